:- module(fewest_moves,
          [ fewest_moves/2              % +Finder, +Previous
          ]).
:- encoding(utf8).
:- use_module('../../engine/run').
:- use_module(find).
:- use_module(incumbent).
:- use_module(rows/assignment).
:- use_module(rows/augmented_lagrangian).
:- use_module(rows/evaluation).
:- use_module(rows/lagrangian_bound).

/** <module> The rounds in which `auto` looks for the plan that moves the fewest units

The search sets out from the previous plan. Each round makes twice as many quick tries
as the last. While there is no plan, each is followed by a round of find.pl.
*/

%!  fewest_moves(+Finder, +Previous) is det.

fewest_moves(Finder, Previous) :-
    finder_run(Finder, Run),
    (   early_proof(Finder, Found)
    ->  conclude(Finder, Found)
    ;   costed_assignment(Finder, Previous, Aims, Assignment)
    ->  incumbent(Aims, Assignment, Run, Incumbent),
        favourite_rows(Aims, Assignment, Placed),
        rounds(1, 0, Placed, Finder, Incumbent)
    ;   conclude(Finder, infeasible(rows))
    ).

% Gained is the last round that brought a better plan.
rounds(Round, Gained0, Placed0, Finder, Incumbent) :-
    finder_run(Finder, Run),
    progress(Run, phase(improving)),
    incumbent_value(Incumbent, Before),
    (   Placed0 == placed,
        ( schedule(Incumbent, Round, Schedule), reaches_optimum(Incumbent, Schedule)
        ; none_better(Incumbent, Round)
        )
    ->  note(Run, optimal(true))
    ;   (   has_plan(Incumbent) -> Found = nothing ; find_round(Finder, Round, Found) ),
        taken_in(Found, Incumbent, Placed0, Placed),
        (   incumbent_value(Incumbent, Before) -> Gained = Gained0 ; Gained = Round ),
        Next is Round + 1,
        (   Found = infeasible(_)
        ->  conclude(Finder, Found)
        ;   may_run(Run, Next), \+ ( has_plan(Incumbent), Round >= max(5, Gained + 2) )
        ->  rounds(Next, Gained, Placed, Finder, Incumbent)
        ;   true
        )
    ).

% The assignment goes back to its own rows, if it has any: they are nearer to the previous plan.
taken_in(solved(_, Units), Incumbent, Placed0, Placed) =>
    incumbent_assignment(Incumbent, Assignment),
    assignment_rows(Assignment, Own),
    adopt(Incumbent, Units),
    (   Placed0 == placed -> replace_rows(Assignment, Own) ; true ),
    Placed = placed.
taken_in(_, _, Placed0, Placed) =>
    Placed = Placed0.

% Every other try sets out from the best plan's start dates.
schedule(Incumbent, Round, schedule(Pace, Starts)) :-
    Pace is max(2, Round - 2),
    Tries is 1 << (Round - 1),
    between(1, Tries, Try),
    (   Try mod 2 =:= 0, incumbent_rows(Incumbent, Rows), Rows \== none
    ->  incumbent_assignment(Incumbent, Assignment),
        replace_rows(Assignment, Rows),
        Starts = held
    ;   Starts = loose
    ).

reaches_optimum(Incumbent, Schedule) :-
    incumbent_aims(Incumbent, Aims),
    incumbent_assignment(Incumbent, Assignment),
    tighten_slowly(Aims, Assignment, Schedule, offer(Incumbent), solved),
    assignment_value(Aims, Assignment, Value),
    incumbent_value(Incumbent, Value),
    none_moves_fewer(Aims, Assignment).
