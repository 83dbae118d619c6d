:- module(incumbent,
          [ incumbent/4,                % +Aims, +Assignment, +Run, -Incumbent
            incumbent_aims/2, incumbent_assignment/2, incumbent_run/2, incumbent_value/2,
            incumbent_rows/2,
            has_plan/1,                 % +Incumbent
            offer/1,                    % +Incumbent
            adopt/2,                    % +Incumbent, +Units
            catch_up/1,                 % +Incumbent
            none_better/2               % +Incumbent, +Round
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(record)).
:- use_module('../../engine/run').
:- use_module('../../engine/sharing').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(find).
:- use_module(rows/assignment).
:- use_module(rows/augmented_lagrangian).
:- use_module(rows/evaluation).
:- use_module(rows/group_states).
:- autoload('labelling/complete', [complete_search/3]).

/** <module> The best plan so far

It has a value(Moves, Score) and rows, or `none` for both. Each better plan is noted in
the run at once, so that it outlives the time limit.
*/

:- record incumbent(aims, assignment, run, value, rows).

%!  incumbent(+Aims, +Assignment, +Run, -Incumbent) is det.
%!  has_plan(+Incumbent) is semidet.

incumbent(Aims, Assignment, Run, incumbent(Aims, Assignment, Run, none, none)).

has_plan(Incumbent) :-
    \+ incumbent_value(Incumbent, none).

%!  offer(+Incumbent) is det.
%
%   Take the assignment's rows, which have no fault, if they are better.

offer(Incumbent) :-
    Incumbent = incumbent(Aims, Assignment, Run, Best, _),
    assignment_value(Aims, Assignment, Value),
    (   is_better(Value, Best)
    ->  assignment_rows(Assignment, Rows),
        nb_set_value_of_incumbent(Value, Incumbent),
        nb_set_rows_of_incumbent(Rows, Incumbent),
        note_plan(Assignment, Rows, Value, Run)
    ;   true
    ).

is_better(_, none).
is_better(value(Moves, Score), value(BestMoves, BestScore)) :-
    (   Moves < BestMoves -> true ; Moves =:= BestMoves, Score > BestScore ).

note_plan(Assignment, Rows, value(Moves, Score), Run) :-
    assignment_placements(Assignment, Placements),
    rows_units(Placements, Rows, InSlots),
    assignment_grid(Assignment, Grid),
    units_in_days(Grid, InSlots, InDays),
    findall(Figure, ( is_scored(Grid), Figure = score(Score)
                    ; run_option(Run, previous([_|_]), []), Figure = moves(Moves)
                    ),
            Figures),
    sig_atomic(maplist(note(Run), [verdict(solved(InDays)), strategy(rows)|Figures])),
    maplist(progress(Run), Figures).

is_scored(Grid) :-
    grid_problem(Grid, Problem),
    problem_aims(Problem, [_|_]).

%!  adopt(+Incumbent, +Units) is det.
%
%   Put a plan, in slots, that another search has found into the assignment, and polish it.

adopt(Incumbent, Units) :-
    Incumbent = incumbent(Aims, Assignment, _, _, _),
    assignment_placements(Assignment, Placements),
    group_count(Assignment, Count),
    units_rows(Placements, Units, Count, Rows),
    replace_rows(Assignment, Rows),
    offer(Incumbent),
    polish(Aims, Assignment),
    offer(Incumbent).

%!  catch_up(+Incumbent) is semidet.
%
%   Offer the best plan to the other workers, and adopt a better one of theirs, if there is any.

catch_up(Incumbent) :-
    Incumbent = incumbent(_, Assignment, Run, _, _),
    exchange(Run, InDays),
    assignment_grid(Assignment, Grid),
    maplist(unit_in_slots(Grid), InDays, Units),
    adopt(Incumbent, Units).

unit_in_slots(Grid, unit(G, P, Site, Start, End), unit(G, P, Site, From, To)) :-
    day_slot(Grid, Start, From),
    day_slot(Grid, End, To).

%!  none_better(+Incumbent, +Round) is semidet.
%
%   On a tiny model, ask the complete search for better plans, until it proves that there is none.

none_better(Incumbent, Round) :-
    has_plan(Incumbent),
    incumbent_assignment(Incumbent, Assignment),
    assignment_grid(Assignment, Grid),
    model_size(Grid, Size),
    Size =< 50 << min(Round, 3),
    Backtracks is 250 << Round,
    none_better(Incumbent, Grid, Backtracks).

none_better(Incumbent, Grid, Backtracks) :-
    (   better_than_best(Incumbent, Grid, Bounds),
        complete_search(Grid, [backtracks(Backtracks)|Bounds], Outcome),
        Outcome \== infeasible
    ->  Outcome = solved(Units),
        incumbent_value(Incumbent, Before),
        adopt(Incumbent, Units),
        \+ incumbent_value(Incumbent, Before),
        none_better(Incumbent, Grid, Backtracks)
    ;   true
    ).

better_than_best(incumbent(_, _, Run, value(Moves, Score), _), Grid, Bounds) :-
    run_option(Run, previous(Previous), []),
    (   Moves > 0,
        Bounds = [moves_below(Previous, Moves)]
    ;   is_scored(Grid),
        Limit is Moves + 1,
        (   Previous == []
        ->  Bounds = [score_above(Score)]
        ;   Bounds = [score_above(Score), moves_below(Previous, Limit)]
        )
    ).
