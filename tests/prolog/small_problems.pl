:- module(small_problems,
          [ small_grid/4,               % +Weeks, +Groups, +Facts, -Grid
            timetables/4                % +Weeks, +Groups, +Facts, -Timetables
          ]).
:- use_module(library(clpfd)).
:- use_module('../../prolog/blocks/facts').
:- use_module('../../prolog/blocks/grid').
:- use_module('../../prolog/blocks/model/model').
:- use_module('../../prolog/blocks/model/model_units').
:- use_module('../../prolog/blocks/problem').

/** <module> Problems of a few days, for the tests of the model

Weeks has the number of planning days of each week. In Facts, p(P, Length) and
p(P, Length, Properties) are short for a practical. There are two sites.
*/

small_grid(Weeks, Groups, Facts, Grid) :-
    foldl(week, Weeks, Firsts, 0, Horizon),
    numlist(1, Horizon, Days),
    findall(group(G, G), between(1, Groups, G), Everyone),
    maplist(in_full, Facts, Full),
    append([[days(Days), weeks(Firsts), site(1, north), site(2, south)], Everyone, Full], All),
    facts_problem(All, Problem),
    problem_grid(Problem, Grid).

week(Days, First, First, Next) :-
    Next is First + Days.

in_full(p(P, Length), Fact) => Fact = practical(P, P, Length, []).
in_full(p(P, Length, Properties), Fact) => Fact = practical(P, P, Length, Properties).
in_full(Other, Fact) => Fact = Other.

%!  timetables(+Weeks, +Groups, +Facts, -Timetables) is semidet.
%
%   All solutions of the model, in standard order. Each lists its units by
%   group and practical: as Day, Day/Site, or `-` if not taken. Fails unless
%   the literal model, the own propagators and the counts all agree.

timetables(Weeks, Groups, Facts, Timetables) :-
    small_grid(Weeks, Groups, Facts, Grid),
    maplist(solutions(Grid),
            [ [variant(d)],
              [redundant([]), additions([propagators])],
              [variant(c), additions([propagators, counts, rows])],
              [variant(none), additions([propagators])]
            ],
            [Timetables|Others]),
    maplist(==(Timetables), Others).

solutions(Grid, Options, Timetables) :-
    findall(Timetable, solution(Grid, Options, Timetable), Unordered),
    msort(Unordered, Timetables).

solution(Grid, Options, Timetable) :-
    post_model(Grid, Options, Model),
    model_units(Model, Units),
    maplist(unit_start, Units, Starts),
    maplist(unit_site, Units, Sites),
    maplist(label, [Starts, Sites]),
    maplist(unit_number, Units, Numbers),
    include(fd_var, Numbers, Open),
    once(label(Open)),
    maplist(place(Grid), Starts, Sites, Timetable).

place(Grid, Start, Site, Place) :-
    slot_day(Grid, Start, Day),
    (   grid_slots(Grid, Start) -> Place = (-)
    ;   Site =:= 0 -> Place = Day
    ;   Place = Day/Site
    ).
