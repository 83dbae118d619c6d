:- module(wards,
          [ load_cells/3,               % +Grid, +Choices, -Cells
            week_cells/3                % +Grid, +Choices, -Cells
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module('../../grid').
:- use_module('../../problem').
:- use_module(cells).
:- use_module(choices).

/** <module> The cells that count the load on wards and resources

Each of these cells charges the very choices that it counts.
*/

%!  load_cells(+Grid, +Choices, -Cells) is det.
%
%   A cell for each stretch in which no unit of a load can start or end, unless
%   its bounds can't be broken. Its place is load(Owner, From, To).

load_cells(Grid, Choices, Cells) :-
    old_loads(Grid, Loads),
    grid_slots(Grid, End),
    grid_problem(Grid, Problem),
    problem_groups(Problem, Groups),
    length(Groups, Everyone),
    foldl(cells_of_load(Choices, End, Everyone), Loads, Cells, []).

cells_of_load(Choices, End, Everyone, load(Owner, Users, Lows, Highs), Cells, Tail) :-
    foldl(drawing(Choices), Users, Unordered, []),
    msort(Unordered, Stays),
    stretches(0, End, Stays, [], Lows, Highs, Owner-Everyone, Cells, Tail).

drawing(Choices, P-Where, Stays, Tail) :-
    practical_choices(Choices, P, All),
    stays_at(All, Where, Stays, Tail).

stays_at([], _, Stays, Stays).
stays_at([choice(Id, _, From, To, Site)|Choices], Where, Stays, Tail) :-
    (   ( Where == any ; Where == Site ) -> Stays = [stay(From, To, Id)|More] ; Stays = More ),
    stays_at(Choices, Where, More, Tail).

stretches(End, End, _, _, _, _, _, Cells, Tail) :-
    !,
    Cells = Tail.
stretches(From, End, Coming0, Present0, Lows0, Highs0, Owner-Everyone, Cells, Tail) :-
    arrive(Coming0, From, End, Present0, Coming, Present1, NextStart),
    remain(Present1, From, Present, Ids, NextStart, To),
    strictest(From, To, Lows0, Highs0, 0-Everyone, Low-High, Lows, Highs),
    (   Low =:= 0, ( High =:= Everyone ; Ids == [] )
    ->  Cells = More
    ;   new_cell(load(Owner, From, To), Low, High, Ids, Cell),
        Cells = [Cell|More]
    ),
    stretches(To, End, Coming, Present, Lows, Highs, Owner-Everyone, More, Tail).

arrive([], _, End, Present, [], Present, End).
arrive([Stay|Stays], At, End, Present0, Coming, Present, NextStart) :-
    arg(1, Stay, From),
    (   From =:= At
    ->  arrive(Stays, At, End, [Stay|Present0], Coming, Present, NextStart)
    ;   Coming = [Stay|Stays], Present = Present0, NextStart = From
    ).

remain([], _, [], [], Until, Until).
remain([Stay|Stays], At, Present, Ids, Until0, Until) :-
    Stay = stay(_, To, Id),
    (   To > At
    ->  Present = [Stay|More], Ids = [Id|MoreIds], Until1 is min(Until0, To)
    ;   Present = More, Ids = MoreIds, Until1 = Until0
    ),
    remain(Stays, At, More, MoreIds, Until1, Until).

strictest(To, To, Lows, Highs, Bounds, Bounds, Lows, Highs) :-
    !.
strictest(At, To, [Low|Lows0], [High|Highs0], Low0-High0, Bounds, Lows, Highs) :-
    Low1 is max(Low0, Low),
    High1 is min(High0, High),
    Next is At + 1,
    strictest(Next, To, Lows0, Highs0, Low1-High1, Bounds, Lows, Highs).

%!  week_cells(+Grid, +Choices, -Cells) is det.
%
%   A cell without bounds for each practical, site and week, for the aim `even_load`.

week_cells(Grid, Choices, Cells) :-
    choice_count(Choices, Count),
    findall(week(P, Site, Week)-Id,
            ( between(1, Count, Id),
              choice(Choices, Id, choice(_, P, From, To, Site)),
              Last is To - 1,
              slot_week(Grid, From, FirstWeek),
              slot_week(Grid, Last, LastWeek),
              between(FirstWeek, LastWeek, Week)
            ),
            Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, ByPlace),
    maplist(week_cell, ByPlace, Cells).

week_cell(Place-Ids, Cell) :-
    unbounded_cell(Place, Ids, Cell).
