:- module(auto,
          [ auto/2                      % +Grid, +Run
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../model/counts/counting').
:- use_module('../model/grid').
:- use_module(rows/choices).
:- use_module(rows/dice).
:- use_module(rows/repair).
:- use_module(rows/roster).
:- use_module(rows/salvage).
:- use_module(rows/students).
:- use_module(run).
:- autoload(complete, [complete_search/3]).

/** <module> The strategy `auto`
*/

auto(Loose, Run) :-
    note(Run, backtracks(0)),
    note(Run, strategy(counting)),
    (   tighten(Loose, Grid)
    ->  run_option(Run, seed(Seed), 0),
        dice(Seed, Dice),
        grid_choices(Grid, Choices),
        cohorts(Grid, Choices, indifferent, Cohorts),
        rounds(1, s(Grid, Choices, Cohorts, Dice), Run)
    ;   note(Run, verdict(infeasible))
    ).

rounds(Round, _, Run) :-
    run_option(Run, effort(Most), inf),
    Round > Most,
    !.
rounds(Round, Setting, Run) :-
    Setting = s(Grid, Choices, Cohorts, Dice),
    roster(Grid, Choices, Cohorts, 0, Dice, Roster),
    roster_students(Roster, Students),
    functor(Students, _, Count),
    Moves is 5 * Count << Round,
    note(Run, strategy(rows)),
    repair(Roster, none, Moves, Outcome),
    students_rows(Students, Rows),
    (   Outcome == solved
    ->  rows_units(Choices, Rows, Units),
        verdict(solved(Units), Grid, Run)
    ;   Outcome == infeasible
    ->  verdict(infeasible, Grid, Run)
    ;   pressure(Roster, Pressure),
        note(Run, pressure(Pressure)),
        roster(Grid, Choices, Cohorts, 0, Dice, Empty),
        partial_rows(Empty, Rows, Partial),
        rows_units(Choices, Partial, InSlots),
        units_in_days(Grid, InSlots, InDays),
        note(Run, partial(InDays)),
        (   Count =< 2 << Round,
            Backtracks is 100 << Round,
            complete_search(Grid, [backtracks(Backtracks), seed(Round)], Found),
            Found \== limit
        ->  note(Run, strategy(complete)),
            verdict(Found, Grid, Run)
        ;   Next is Round + 1,
            rounds(Next, Setting, Run)
        )
    ).

verdict(solved(Units), Grid, Run) :-
    units_in_days(Grid, Units, InDays),
    note(Run, verdict(solved(InDays))).
verdict(infeasible, _, Run) :-
    note(Run, verdict(infeasible)).
