:- module(count_series,
          [ series//3,                  % +Grid, +Demand, -Series
            series_among/2              % +Ps, +Series
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module('../grid').
:- use_module('../problem').
:- use_module(count_starts).
:- use_module(levels).
:- use_module(packing).
:- use_module(sums).

/** <module> One practical in the counts model: its units, capacity and least load

    series(P, Takers, Intakes, Total, Levels)

Takers is a set of groups (demand.pl), Intakes has an intake/6 for each span
(count_model.pl), Total counts all units, and Levels is as in levels.pl.
*/

%!  series(+Grid, +Demand, -Series)// is semidet.

series(Grid, demand(P, Takers, Musts, Openings), series(P, Takers, Intakes, Total, Levels)) -->
    { Everyone is popcount(Takers),
      practical_bounds(Grid, P, Everyone, Lows, Highs),
      maplist(opening_span, Openings, Spans),
      span_rooms(Spans, Highs, Rooms),
      quantity(0, 0, Zero)
    },
    intakes(Openings, Rooms, P, 0, 0, Zero, Total, Intakes),
    bounded(row, [1*Total], Musts, Everyone, _),
    { maplist(count_step, Intakes, Steps) },
    levels(Steps, Zero, Lows, Highs, row, Levels),
    start_rules(Grid, P, Musts, Lows, Intakes).

opening_span(opening(From, To, _, _, _, _), From-To).

count_step(intake(_, From, To, Count, Sofar, _), step(From, To, Count, Sofar)).

intakes([], [], _, _, _, Total, Total, []) --> [].
intakes([opening(From, To, Takers, Firsts, Lasts, Only)|Openings], [room(_, _, Room)|Rooms], P,
        Due0, Ready0, Before, Total, [intake(P, From, To, Count, Sofar, _)|Intakes]) -->
    { Most is min(Takers, Room),
      quantity(Only, Most, Count),
      Due is Due0 + Lasts,
      Ready is Ready0 + Firsts
    },
    bounded(implied, [1*Before, 1*Count], Due, Ready, Sofar),
    intakes(Openings, Rooms, P, Due, Ready, Sofar, Total, Intakes).

% The bounds for each slot, from the practical's own, its wards' and its resources'.
practical_bounds(Grid, P, Everyone, Lows, Highs) :-
    grid_slots(Grid, Slots),
    findall(0, between(1, Slots, _), Zeros),
    findall(Everyone, between(1, Slots, _), Unbound),
    grid_problem(Grid, Problem),
    once(problem_practical(Problem, P, Practical)),
    practical_sites(Practical, Sites),
    old_loads(Grid, Loads),
    (   Sites == []
    ->  AtWards = Zeros-Unbound
    ;   foldl(add_ward(Loads, P, Unbound), Sites, Zeros-Zeros, AtWards)
    ),
    foldl(within_load(P), Loads, AtWards, Lows-Highs).

add_ward(Loads, P, Unbound, Site, Lows0-Highs0, Lows-Highs) :-
    (   memberchk(load(ward(P, Site), _, WardLows, WardHighs), Loads)
    ->  maplist(plus, Lows0, WardLows, Lows),
        maplist(plus, Highs0, WardHighs, Highs)
    ;   Lows = Lows0,
        maplist(plus, Highs0, Unbound, Highs)
    ).

within_load(P, load(_, Users, Least, Most), Lows0-Highs0, Lows-Highs) :-
    (   memberchk(P-any, Users)
    ->  maplist(lower, Highs0, Most, Highs),
        (   Users = [_] -> maplist(higher, Lows0, Least, Lows) ; Lows = Lows0 )
    ;   Lows = Lows0, Highs = Highs0
    ).

lower(A, B, Lower) :- Lower is min(A, B).
higher(A, B, Higher) :- Higher is max(A, B).

%!  series_among(+Ps, +Series) is semidet.

series_among(Ps, series(P, _, _, _, _)) :-
    memberchk(P, Ps).
