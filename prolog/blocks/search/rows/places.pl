:- module(places,
          [ practical_places/6,         % +Grid, +Choices, +Covers, +P, -Demand, -Places
            crammed/4,                  % +Grid, +Choices, +Covers, -P
            wasteful_choices/4          % +Grid, +Choices, +Covers, -Ids
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../grid').
:- use_module('../../proofs/packing').
:- use_module(cells).
:- use_module(choices).

/** <module> How many places the spans of a practical have

These are estimates, good enough for a price: sites that share a bound count twice.
*/

%!  practical_places(+Grid, +Choices, +Covers, +P, -Demand, -Places) is det.
%
%   Demand groups must take P. Places has room(From, To, N)-Ids for each of its
%   spans, in order, where Ids are the span's choices.

practical_places(Grid, Choices, Covers, P, Demand, Places) :-
    old_classes(Grid, Classes),
    foldl(add_takers(P), Classes, 0, Demand),
    practical_choices(Choices, P, All),
    places(All, Covers, Demand, Places).

add_takers(P, class(Groups, Courses, _), Demand0, Demand) :-
    (   memberchk(course(P, must, _), Courses)
    ->  length(Groups, Size), Demand is Demand0 + Size
    ;   Demand = Demand0
    ).

places([], _, _, []).
places([choice(Id, _, From, To, _)|Choices], Covers, Demand, Places) :-
    arg(Id, Covers, Cells),
    lowest_high(Cells, Demand, Own),
    places(Choices, Covers, Demand, Later),
    (   Later = [room(From, To, AtOtherSites)-Ids|Others]
    ->  Room is Own + AtOtherSites,
        Places = [room(From, To, Room)-[Id|Ids]|Others]
    ;   Places = [room(From, To, Own)-[Id]|Later]
    ).

lowest_high([], High, High).
lowest_high([Cell|Cells], High0, High) :-
    cell_high(Cell, Own),
    High1 is min(High0, Own),
    lowest_high(Cells, High1, High).

%!  crammed(+Grid, +Choices, +Covers, -P) is nondet.
%
%   Many groups take P, and hardly one place in a hundred is spare.

crammed(Grid, Choices, Covers, P) :-
    practical_choices(Choices, P, _),
    practical_places(Grid, Choices, Covers, P, Demand, Places),
    Demand >= 50,
    pairs_keys(Places, Rooms),
    most_aligned(Rooms, Most, _),
    100 * Demand >= 99 * Most.

%!  wasteful_choices(+Grid, +Choices, +Covers, -Ids) is det.
%
%   The choices that leave a gap in a busy ward. Three units of eight weeks fit
%   into 24 one after the other, but only two if the first starts in week 2. And
%   a gap in a practical that others wait for takes time from those.

wasteful_choices(Grid, Choices, Covers, Ids) :-
    findall(Id, wasteful(Grid, Choices, Covers, Id), Found),
    sort(Found, Ids).

wasteful(Grid, Choices, Covers, Id) :-
    practical_choices(Choices, P, _),
    practical_places(Grid, Choices, Covers, P, Demand, Places),
    pairs_keys(Places, Rooms),
    most_aligned(Rooms, Most, Besides),
    10 * Demand > 7 * Most,
    (   \+ grid_rule(Grid, aligned(P)),     % or start_rules.pl sees to it
        pairs_keys_values(Pairs, Besides, Places),
        member(Elsewhere-(room(_, _, Room)-Ids), Pairs),
        2 * (Most - Room - Elsewhere) > Room
    ;   Demand >= 50,                       % fewer can still be shifted afterwards
        is_awaited(Grid, P),
        after_a_gap(Places, 0, Ids)
    ),
    member(Id, Ids).

is_awaited(Grid, P) :-
    ( grid_rule(Grid, after(_, Earlier)) ; grid_rule(Grid, requires(_, Earlier)) ),
    memberchk(P, Earlier),
    !.

after_a_gap([room(From, To, _)-Own|Places], Free, Ids) :-
    (   From >= Free
    ->  after_a_gap(Places, To, Ids)
    ;   ( Ids = Own ; after_a_gap(Places, Free, Ids) )
    ).
