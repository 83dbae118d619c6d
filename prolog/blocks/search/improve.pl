:- module(improve,
          [ improver/5,                 % +Grid, +Placements, +Rng, +Run, -Improver
            improve_round/3,            % +Improver, +Round, -Outcome
            adopt/2,                    % +Improver, +Units
            has_plan/1,                 % +Improver
            has_stalled/2               % +Improver, +Round
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(record)).
:- use_module('../../engine/run').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(find).
:- use_module(rows/assignment).
:- use_module(rows/augmented_lagrangian).
:- use_module(rows/evaluation).
:- use_module(rows/group_states).
:- use_module(rows/lagrangian_bound).
:- use_module(rows/lns).
:- autoload('labelling/complete', [complete_search/3]).

/** <module> The rounds in which `auto` looks for fewer moves and a higher score

Each better plan is noted in the run at once, so that it outlives the time limit.
`best` is its value, or `none`; `rows` are its rows, and `gained` the last round that brought one.
*/

:- record improver(run, aims, assignment, placed, best, rows, round, gained).

%!  improver(+Grid, +Placements, +Rng, +Run, -Improver) is semidet.
%
%   Fails if some group plainly has no row.

improver(Grid, Placements, Rng, Run, improver(Run, Aims, Assignment, Placed, none, none, 0, 0)) :-
    run_option(Run, previous(Previous), []),
    aims_assignment(Grid, Placements, Previous, Rng, Aims, Assignment),
    aims_grain(Aims, Grain),
    Tolerance is Grain // 8,
    make_limits([tolerance(Tolerance), nodes(300)], Limits),
    first_rows(Assignment, Limits, Placed).

%!  has_plan(+Improver) is semidet.
%!  has_stalled(+Improver, +Round) is semidet.

has_plan(Improver) :-
    \+ improver_best(Improver, none).

has_stalled(Improver, Round) :-
    has_plan(Improver),
    improver_gained(Improver, Gained),
    Round >= max(5, Gained + 2).

%!  adopt(+Improver, +Units) is det.
%
%   Take in a plan, in slots, that another search has found. The assignment goes back
%   to its own rows, if it has any: they suit the groups better.

adopt(Improver, Units) :-
    Improver = improver(_, Aims, Assignment, Placed, _, _, _, _),
    assignment_rows(Assignment, Own),
    assignment_placements(Assignment, Placements),
    group_count(Assignment, Count),
    units_rows(Placements, Units, Count, Rows),
    replace_rows(Assignment, Rows),
    offer(Improver),
    polish(Aims, Assignment),
    offer(Improver),
    (   Placed == placed
    ->  replace_rows(Assignment, Own)
    ;   nb_set_placed_of_improver(placed, Improver)
    ).

%!  improve_round(+Improver, +Round, -Outcome) is det.
%
%   Outcome is `optimal` if no plan can be better than the best so far, else `open`.

improve_round(Improver, Round, Outcome) :-
    nb_set_round_of_improver(Round, Improver),
    Improver = improver(Run, _, _, Placed, _, _, _, _),
    progress(Run, phase(improving)),
    (   Placed == placed,
        (   schedule(Improver, Round, Schedule),
            tightened_to_optimum(Improver, Schedule)
        ;   completely(Improver, Round)
        )
    ->  Outcome = optimal
    ;   Outcome = open
    ).

% Wishes reward one slow try, and the fewest moves many quick ones, of which every
% other sets out from the best plan's start dates.
schedule(Improver, Round, schedule(Pace, Starts)) :-
    improver_aims(Improver, Aims),
    (   aims_movable(Aims, 0)
    ->  Pace is 1 << Round,
        Starts = loose
    ;   Pace is max(2, Round - 2),
        Tries is 1 << (Round - 1),
        between(1, Tries, Try),
        (   Try mod 2 =:= 0, improver_rows(Improver, Rows), Rows \== none
        ->  improver_assignment(Improver, Assignment),
            replace_rows(Assignment, Rows),
            Starts = held
        ;   Starts = loose
        )
    ).

tightened_to_optimum(Improver, Schedule) :-
    Improver = improver(_, Aims, Assignment, _, _, _, _, _),
    tighten_slowly(Aims, Assignment, Schedule, offer(Improver), solved),
    assignment_value(Aims, Assignment, Value),
    improver_best(Improver, Value),
    proved_best(Aims, Assignment).

offer(Improver) :-
    Improver = improver(Run, Aims, Assignment, _, Best, _, Round, _),
    assignment_value(Aims, Assignment, Value),
    (   is_better(Value, Best)
    ->  nb_set_best_of_improver(Value, Improver),
        nb_set_gained_of_improver(Round, Improver),
        assignment_rows(Assignment, Rows),
        nb_set_rows_of_improver(Rows, Improver),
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

% Ask the complete search for better plans, until it proves that there is none.
completely(Improver, Round) :-
    has_plan(Improver),
    improver_assignment(Improver, Assignment),
    assignment_grid(Assignment, Grid),
    model_size(Grid, Size),
    Size =< 50 << min(Round, 3),
    Backtracks is 250 << Round,
    none_better(Improver, Grid, Backtracks).

none_better(Improver, Grid, Backtracks) :-
    (   better_than_best(Improver, Grid, Bounds),
        complete_search(Grid, [backtracks(Backtracks)|Bounds], Outcome),
        Outcome \== infeasible
    ->  Outcome = solved(Units),
        improver_best(Improver, Before),
        adopt(Improver, Units),
        \+ improver_best(Improver, Before),
        none_better(Improver, Grid, Backtracks)
    ;   true
    ).

better_than_best(Improver, Grid, Bounds) :-
    Improver = improver(Run, _, _, _, value(Moves, Score), _, _, _),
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
