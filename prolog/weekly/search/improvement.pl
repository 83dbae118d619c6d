:- module(improvement,
          [ improve/3                   % +Ejection, +Homes, +Run
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../engine/run').
:- use_module('../../engine/sharing').
:- use_module('../weekly_costs').
:- use_module('../weekly_grid').
:- use_module('../weekly_problem').
:- use_module(annealing).
:- use_module(ejection).
:- use_module(occupancy).
:- autoload(weekly_complete, [better_places/6]).

/** <module> From a first weekly timetable to the best that can be found

A timetable's _value_ is Moves-Cost, and the lower is the better. Each round anneals four
times as long as the one before. So there is always a good timetable to show, and the rounds
tell when more time has stopped paying. When the time limit comes near, one last round cools
by the clock. Only that round makes the result depend on the machine.

For a small problem each round ends in branch and bound on the CLP(FD) model, which alone
can prove that a timetable above the quick bound is the best.
*/

:- record improver(occupancy, annealer, homes, run, bound, best).

first_sweeps(20).
most_meetings_to_prove(24).

%!  improve(+Ejection, +Homes, +Run) is det.
%
%   All tasks have a place. Note each better timetable, with its score and moves.

improve(Ejection, Homes, Run) :-
    progress(Run, phase(improving)),
    ejection_occupancy(Ejection, Occupancy),
    occupancy_grid(Occupancy, Grid),
    new_annealer(Ejection, Annealer, Cost),
    least_moves(Homes, Fewest),
    least_cost(Grid, Least),
    Improver = improver(Occupancy, Annealer, Homes, Run, Fewest-Least, none),
    (   is_scored_problem(Improver) -> Bound is -Least, note_bound(Run, Bound) ; true ),
    report(Improver, Cost, _),
    first_sweeps(Sweeps),
    rounds(1, Sweeps, 0, Improver, Cost).

% Idle is the number of rounds in a row that have gained next to nothing.
rounds(Round, Sweeps, Idle0, Improver, Cost0) :-
    improver_run(Improver, Run),
    (   is_optimal(Improver)
    ->  note(Run, optimal(true))
    ;   ( is_within_gap(Run) ; run_option(Run, effort(Most), inf), Round > Most )
    ->  true
    ;   improver_best(Improver, Before),
        round(Improver, Sweeps, Cost0, Cost, NextSweeps),
        prove(Improver, Round),
        (   has_gained(Improver, Before) -> Idle = 0 ; Idle is Idle0 + 1 ),
        (   \+ is_optimal(Improver), ( NextSweeps == 0 ; has_stalled(Improver, Sweeps, Idle) )
        ->  true
        ;   Next is Round + 1,
            rounds(Next, NextSweeps, Idle, Improver, Cost)
        )
    ).

is_optimal(Improver) :-
    improver_best(Improver, Value),
    improver_bound(Improver, Value).

has_gained(Improver, Moves0-Cost0) :-
    Improver = improver(_, _, _, _, _-Least, Moves-Cost),
    (   Moves < Moves0 -> true ; (Cost0 - Cost) * 200 > Cost0 - Least ).

% Short rounds say little about what a long one can do for many tasks.
has_stalled(Improver, Sweeps, Idle) :-
    Idle >= 2,
    improver_occupancy(Improver, Occupancy),
    (   is_scored_problem(Improver)
    ->  all_tasks(Occupancy, Tasks),
        exclude(is_at_home, Tasks, Free),
        length(Free, Count),
        Sweeps >= min(5000, 20 * Count)
    ;   true
    ).

is_scored_problem(Improver) :-
    improver_grid(Improver, Grid),
    grid_problem(Grid, Problem),
    is_scored(Problem).

improver_grid(Improver, Grid) :-
    improver_occupancy(Improver, Occupancy),
    occupancy_grid(Occupancy, Grid).

% The next round is the last if the time would not suffice for a much longer one after it.
round(Improver, Sweeps, Cost0, Cost, Next) :-
    Improver = improver(_, Annealer, _, Run, _, _),
    (   seconds_left(Run, Before)
    ->  anneal(Annealer, Sweeps, elapsed(Run, Before), report(Improver), Cost0, Cost),
        seconds_left(Run, After),
        (   elapsed(Run, Before, Share), Share >= 1
        ->  note(Run, stopped(time_limit)), Next = 0
        ;   After < 16 * (Before - After), is_scored_problem(Improver)
        ->  Next is Sweeps << 20
        ;   Next is 4 * Sweeps
        )
    ;   anneal(Annealer, Sweeps, =(0), report(Improver), Cost0, Cost),
        Next is 4 * Sweeps
    ).

% The last sweeps should end just before the limit does.
elapsed(Run, Before, Share) :-
    seconds_left(Run, Now),
    Share is (Before - Now) / max(0.001, 0.99 * Before - 0.05).

report(Improver, Cost, Go) :-
    Improver = improver(Occupancy, _, Homes, _, _, Best),
    foldl(add_moves(Occupancy), Homes, 0, Moves),
    (   ( Best == none ; Moves-Cost @< Best ) -> publish(Improver, Moves-Cost) ; true ),
    improver_run(Improver, Run),
    (   ( is_optimal(Improver) ; is_within_gap(Run) ) -> Go = stop ; Go = on ).

add_moves(Occupancy, homes(K, Wanted, Homes), Moves0, Moves) :-
    class_tasks(Occupancy, K, Tasks),
    foldl(take_home, Tasks, Homes, Vacant),
    length(Homes, Before),
    length(Vacant, After),
    Moves is Moves0 + Wanted - (Before - After).

% A home that needs certain weeks is taken before one that does not.
take_home(Task, Homes, Vacant) :-
    task_place(Task, Place),
    (   ( select(Home, Homes, Rest), Home == Place
        ; select(Home, Homes, Rest), subsumes_term(Home, Place)
        )
    ->  Vacant = Rest
    ;   Vacant = Homes
    ).

publish(Improver, Moves-Cost) :-
    Improver = improver(Occupancy, _, _, Run, _, _),
    occupancy_meetings(Occupancy, Meetings),
    Score is -Cost,
    findall(Figure,
            (   is_scored_problem(Improver), Figure = score(Score)
            ;   run_option(Run, previous([_|_]), []), Figure = moves(Moves)
            ),
            Figures),
    sig_atomic(maplist(note(Run), [verdict(solved(Meetings))|Figures])),
    maplist(progress(Run), Figures),
    nb_set_best_of_improver(Moves-Cost, Improver).

prove(Improver, Round) :-
    improver_grid(Improver, Grid),
    grid_meeting_count(Grid, Count),
    most_meetings_to_prove(Most),
    (   Count =< Most, \+ is_optimal(Improver)
    ->  Improver = improver(_, _, Homes, _, _, Best),
        Limit is 100 << Round,
        better_places(Grid, Homes, Best, Limit, adopt(Improver), Outcome),
        (   Outcome == infeasible
        ->  improver_best(Improver, Value), set_bound_of_improver(Value, Improver)
        ;   true
        )
    ;   true
    ).

% The annealer keeps its own timetable.
adopt(Improver, Value, Places) :-
    improver_occupancy(Improver, Occupancy),
    \+ \+ ( adopt_places(Occupancy, Places), publish(Improver, Value) ).
