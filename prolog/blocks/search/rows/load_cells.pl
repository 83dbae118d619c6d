:- module(load_cells,
          [ load_cells/3,               % +Grid, +Placements, -Cells
            week_cells/3                % +Grid, +Placements, -Cells
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../classes').
:- use_module('../../grid').
:- use_module(cells).
:- use_module(placements).

/** <module> The primitive `load`, as cells

Each of these cells charges the very placements that it counts.
*/

%!  load_cells(+Grid, +Placements, -Cells) is det.
%
%   A cell for each stretch in which no unit of a load can start or end and no group's
%   share changes, unless its bounds can't be broken. Its subject is load(Owner, From, To).

load_cells(Grid, Placements, Cells) :-
    grid_loads(Grid, Loads),
    findall(P, ( member(load(_, Users, _, _, _), Loads), member(P-Site, Users), Site \== any ), Ps),
    sort(Ps, WithWards),
    foldl(ward_placements(Placements), WithWards, Wards, []),
    ord_list_to_assoc(Wards, ByWard),
    grid_classes(Grid, Classes),
    foldl(add_changes, Classes, 0, Changes),
    foldl(cells_of_load(Grid, Placements, ByWard, Changes), Loads, Cells, []).

ward_placements(Placements, P, Wards, Tail) :-
    practical_placements(Placements, P, All),
    map_list_to_pairs(ward, All, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Own),
    append(Own, Tail, Wards).

ward(placement(_, P, _, _, Site), P-Site).

% The slots in which some group goes off or comes back.
add_changes(Class, Changes0, Changes) :-
    class_off(Class, Off),
    Changes is Changes0 \/ (Off xor (Off << 1)).

cells_of_load(Grid, Placements, ByWard, Changes, Load, Cells, Tail) :-
    Load = load(Owner, Users, Measure, Lows, Highs),
    maplist(user_placements(Placements, ByWard), Users, Lists),
    append(Lists, Unordered),
    sort(3, @=<, Unordered, Coming),
    grid_slots(Grid, End),
    (   Measure == present -> Cuts is Changes \/ 1 << End ; Cuts is 1 << End ),
    grid_full_load(Grid, Measure, Full),
    stretches(Lows, Highs, 0, Coming, [], load(Owner, Measure, Full, Cuts), Cells, Tail).

user_placements(Placements, _, P-any, Own) =>
    practical_placements(Placements, P, Own).
user_placements(_, ByWard, Ward, Own) =>
    (   get_assoc(Ward, ByWard, Found) -> Own = Found ; Own = [] ).

stretches([], _, _, _, _, _, Cells, Tail) =>
    Cells = Tail.
stretches(Lows0, Highs0, From, Coming0, Present0, Load, Cells, Tail) =>
    Load = load(Owner, Measure, Full, Cuts),
    arrive(Coming0, From, Present0, Coming, Arrived),
    Cut is From + 1 + lsb(Cuts >> (From + 1)),
    (   Coming = [placement(_, _, Next, _, _)|_] -> Until is min(Cut, Next) ; Until = Cut ),
    remain(Arrived, From, Present, Ids, Until, To),
    strictest(From, To, Lows0, Highs0, 0-Full, Low-High, Lows, Highs),
    (   Low =:= 0, ( High =:= Full ; Ids == [] )
    ->  Cells = More
    ;   new_cell(load(Owner, From, To), Measure, Low, High, Ids, Cell),
        Cells = [Cell|More]
    ),
    stretches(Lows, Highs, To, Coming, Present, Load, More, Tail).

arrive(Coming0, At, Present0, Coming, Present) :-
    (   Coming0 = [Placement|Later], Placement = placement(_, _, At, _, _)
    ->  arrive(Later, At, [Placement|Present0], Coming, Present)
    ;   Coming = Coming0, Present = Present0
    ).

remain([], _, [], [], Until, Until).
remain([Placement|Placements], At, Present, Ids, Until0, Until) :-
    Placement = placement(Id, _, _, To, _),
    (   To > At
    ->  Present = [Placement|More], Ids = [Id|MoreIds], Until1 is min(Until0, To)
    ;   Present = More, Ids = MoreIds, Until1 = Until0
    ),
    remain(Placements, At, More, MoreIds, Until1, Until).

strictest(To, To, Lows, Highs, Bounds, Bounds, Lows, Highs) :-
    !.
strictest(At, To, [Low|Lows0], [High|Highs0], Low0-High0, Bounds, Lows, Highs) :-
    Low1 is max(Low0, Low),
    High1 is min(High0, High),
    Next is At + 1,
    strictest(Next, To, Lows0, Highs0, Low1-High1, Bounds, Lows, Highs).

%!  week_cells(+Grid, +Placements, -Cells) is det.
%
%   A cell without bounds for each practical, site and week, for the aim `even_load`.

week_cells(Grid, Placements, Cells) :-
    placement_count(Placements, Count),
    findall(week(P, Site, Week)-Id,
            ( between(1, Count, Id),
              placement(Placements, Id, placement(_, P, From, To, Site)),
              Last is To - 1,
              slot_week(Grid, From, FirstWeek),
              slot_week(Grid, Last, LastWeek),
              between(FirstWeek, LastWeek, Week)
            ),
            Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, BySubject),
    maplist(week_cell, BySubject, Cells).

week_cell(Subject-Ids, Cell) :-
    unbounded_cell(Subject, Ids, Cell).
