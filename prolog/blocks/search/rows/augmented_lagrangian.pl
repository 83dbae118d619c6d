:- module(augmented_lagrangian,
          [ favourite_rows/3,           % +Aims, +Assignment, -Outcome
            tighten_slowly/5,           % +Aims, +Assignment, +Schedule, :OnPlan, -Outcome
            polish/2                    % +Aims, +Assignment
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module('../../../engine/rng').
:- use_module(assignment).
:- use_module(conflict_selection).
:- use_module(evaluation).
:- use_module(lns).
:- use_module(multipliers).

/** <module> The search for the fewest moves: the augmented Lagrangian method

At first a broken rule costs next to nothing, so each group keeps the row that
it had. From sweep to sweep the _slope_, the price of going one unit
further beyond a bound, rises, and the weights follow the loads. So the places
that are in demand go to the groups that gain most from them. This is the method
of multipliers, with one group's row as the step.
*/

:- meta_predicate tighten_slowly(+, +, +, 0, -).

%!  favourite_rows(+Aims, +Assignment, -Outcome) is det.
%
%   Fill an empty assignment, each group for itself; see first_rows/3.

favourite_rows(Aims, Assignment, Outcome) :-
    aims_grain(Aims, Grain),
    Tolerance is Grain // 8,
    make_limits([tolerance(Tolerance), nodes(150)], Limits),
    first_rows(Assignment, Limits, Outcome).

%!  tighten_slowly(+Aims, +Assignment, +Schedule, :OnPlan, -Outcome) is det.
%
%   Schedule is schedule(Pace, Starts). The slope doubles in every Pace sweeps.
%   Starts is `held` to make the present start dates hard to leave, else `loose`.
%   Outcome is `solved` once no fault is left, and OnPlan has then been called
%   for each plan; or `gave_up`.

tighten_slowly(Aims, Assignment, schedule(Pace, Starts), OnPlan, Outcome) :-
    aims_grain(Aims, Grain),
    First is Grain // 4,
    Steepest is 64 * Grain,
    flatten_slope(Assignment),
    (   Starts == held -> level_start_weights(Assignment, Grain) ; true ),
    Growth is 2 ** (1 / Pace),
    sweeps(First, Growth, Steepest, Aims, Assignment, Outcome),
    (   Outcome == solved
    ->  call(OnPlan),
        polish(Aims, Assignment),
        call(OnPlan)
    ;   true
    ).

sweeps(Exact, Growth, Steepest, Aims, Assignment, Outcome) :-
    Slope is truncate(Exact),
    Step is Slope // 6,
    follow_loads(Assignment, Slope, Step),
    aims_grain(Aims, Grain),
    sweep(Aims, Assignment, Grain),
    group_count(Assignment, Count),
    chase(Count, 10, Assignment, Slope, Grain, Faults),
    (   Faults == []
    ->  Outcome = solved
    ;   Slope > Steepest
    ->  Outcome = gave_up
    ;   Steeper is Exact * Growth,
        sweeps(Steeper, Growth, Steepest, Aims, Assignment, Outcome)
    ).

sweep(Aims, Assignment, Grain) :-
    unsettled(Aims, Assignment, Groups),
    assignment_rng(Assignment, Rng),
    shuffle(Rng, Groups, Shuffled),
    maplist(rethink(Assignment, Grain, 1, []), Shuffled).

% Large says how many moves in ten are large.
rethink(Assignment, Grain, Large, Focus, Group) :-
    assignment_rng(Assignment, Rng),
    draw(Rng, 10, Number),
    (   Number < Large -> Size = 12 ; Size = 6 ),
    Tolerance is Grain // 3,
    make_limits([tolerance(Tolerance), nodes(300)], Limits),
    move(Assignment, Group, Size, Focus, Limits).

% Pass over the faults until the moves or the passes are used up.
chase(Moves, Passes, Assignment, Slope, Grain, Faults) :-
    assignment_faults(Assignment, Now),
    (   ( Now == [] ; Moves =< 0 ; Passes =:= 0 )
    ->  Faults = Now
    ;   length(Now, Count),
        % The last few faults are the stubborn ones. To press many would unsettle the weights.
        (   Count =< 8 -> Large = 5, Raise is Slope // 8 ; Large = 1, Raise = 0 ),
        foldl(chase_fault(Assignment, Grain, Large, Raise), Now, Moves, Left),
        Fewer is Passes - 1,
        chase(Left, Fewer, Assignment, Slope, Grain, Faults)
    ).

chase_fault(Assignment, Grain, Large, Raise, Fault, Moves0, Moves) :-
    (   fault_holds(Fault)
    ->  Moves is Moves0 - 1,
        ignore(( group_to_move(Assignment, Fault, Group, Focus),
                 rethink(Assignment, Grain, Large, Focus, Group) )),
        (   fault_holds(Fault) -> raise_weight(Assignment, Fault, Raise) ; true )
    ;   Moves = Moves0
    ).

%!  polish(+Aims, +Assignment) is det.
%
%   Let each group of an assignment without faults take what is left free.

polish(Aims, Assignment) :-
    aims_grain(Aims, Grain),
    aims_factor(Aims, Point),
    Wall is Grain << 16,
    assignment_rows(Assignment, Before),
    with_weights_kept(Assignment, ( level_weights(Assignment, Wall),
                                sweep(Aims, Assignment, Point),
                                sweep(Aims, Assignment, Point) )),
    % Weights that differ by more than the wall is high could still break a rule.
    (   assignment_faults(Assignment, []) -> true ; replace_rows(Assignment, Before) ).
