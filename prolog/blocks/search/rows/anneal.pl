:- module(anneal,
          [ anneal/5,                   % +Aims, +Roster, +Schedule, :OnPlan, -Outcome
            polish/2                    % +Aims, +Roster
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module('../../../engine/rng').
:- use_module(reseat).
:- use_module(roster).
:- use_module(students).
:- use_module(suspects).
:- use_module(weights).
:- use_module(worth).

/** <module> Row repair with wishes: a market that tightens slowly

At first a broken rule costs next to nothing, so each group takes the row that
it likes best. From sweep to sweep the _slope_, the price of going one unit
further beyond a bound, rises, and the weights follow the loads. So the places
that are in demand go to the groups that gain most from them. This is the method
of multipliers, with one group's row as the step.
*/

:- meta_predicate anneal(+, +, +, 0, -).

%!  anneal(+Aims, +Roster, +Schedule, :OnPlan, -Outcome) is det.
%
%   Schedule is schedule(Pace, Starts). The slope doubles in every Pace sweeps.
%   Starts is `held` to make the present start dates hard to leave, else `loose`.
%   Outcome is `solved` once no fault is left, and OnPlan has then been called
%   for each plan; or `gave_up`.

anneal(Aims, Roster, schedule(Pace, Starts), OnPlan, Outcome) :-
    aims_grain(Aims, Grain),
    slopes(Aims, Roster, First, Steepest),
    flatten_slope(Roster),
    (   Starts == held -> level_start_weights(Roster, Grain) ; true ),
    Growth is 2 ** (1 / Pace),
    sweeps(First, Growth, Steepest, Aims, Roster, Outcome),
    (   Outcome == solved
    ->  call(OnPlan),
        polish(Aims, Roster),
        call(OnPlan)
    ;   true
    ).

% With wishes, begin four doublings below the slope that was needed last time.
slopes(Aims, Roster, First, Steepest) :-
    aims_grain(Aims, Grain),
    roster_tariff(Roster, tariff(_, Last, _)),
    (   \+ aims_movable(Aims, 0)
    ->  First is Grain // 4, Steepest is 64 * Grain
    ;   Last =:= 0
    ->  First = Grain, Steepest is 1024 * Grain
    ;   First is max(Grain // 8, min(2 * Grain, Last // 16)), Steepest is 1024 * Grain
    ).

sweeps(Exact, Growth, Steepest, Aims, Roster, Outcome) :-
    Slope is truncate(Exact),
    Step is Slope // 6,
    follow_loads(Roster, Slope, Step),
    favour_worst_off(Aims, Roster),
    aims_grain(Aims, Grain),
    sweep(Aims, Roster, Grain),
    roster_size(Roster, Count),
    chase(Count, 10, Roster, Slope, Grain, Faults),
    (   Faults == []
    ->  Outcome = solved
    ;   Slope > Steepest
    ->  Outcome = gave_up
    ;   Steeper is Exact * Growth,
        sweeps(Steeper, Growth, Steepest, Aims, Roster, Outcome)
    ).

% Whoever was worst off in the last few sweeps shares the weight of fairness.
favour_worst_off(Aims, Roster) :-
    aims_fairness(Aims, Fairness),
    (   Fairness > 0, aims_movable(Aims, 0), worst_off(Aims, Roster, Worst)
    ->  aims_factor(Aims, Factor),
        roster_everyone(Roster, Students),
        maplist(fade_favour(Factor), Students),
        student_factor(Worst, Faded),
        Favoured is Faded + Factor * Fairness // 4,
        set_factor(Worst, Favoured)
    ;   true
    ).

fade_favour(Factor, Student) :-
    student_factor(Student, Own),
    Faded is Factor + (Own - Factor) * 3 // 4,
    set_factor(Student, Faded).

sweep(Aims, Roster, Grain) :-
    unsettled(Aims, Roster, Students),
    roster_dice(Roster, Dice),
    shuffle(Dice, Students, Shuffled),
    maplist(rethink(Roster, Grain, 1, []), Shuffled).

% Large says how many moves in ten are large.
rethink(Roster, Grain, Large, Focus, Student) :-
    roster_dice(Roster, Dice),
    roll(Dice, 10, Face),
    (   Face < Large -> Size = 12 ; Size = 6 ),
    Margin is Grain // 3,
    reseat(Roster, Student, Size, Focus, care(Margin, 0, 300)).

% Pass over the faults until the moves or the passes are used up.
chase(Moves, Passes, Roster, Slope, Grain, Faults) :-
    roster_faults(Roster, Now),
    (   ( Now == [] ; Moves =< 0 ; Passes =:= 0 )
    ->  Faults = Now
    ;   length(Now, Count),
        % The last few faults are the stubborn ones. To press many would unsettle the weights.
        (   Count =< 8 -> Large = 5, Raise is Slope // 8 ; Large = 1, Raise = 0 ),
        foldl(chase_fault(Roster, Grain, Large, Raise), Now, Moves, Left),
        Fewer is Passes - 1,
        chase(Left, Fewer, Roster, Slope, Grain, Faults)
    ).

chase_fault(Roster, Grain, Large, Raise, Fault, Moves0, Moves) :-
    (   fault_holds(Fault)
    ->  Moves is Moves0 - 1,
        ignore(( suspect(Roster, Fault, Student, Focus),
                 rethink(Roster, Grain, Large, Focus, Student) )),
        (   fault_holds(Fault) -> raise_weight(Roster, Fault, Raise) ; true )
    ;   Moves = Moves0
    ).

%!  polish(+Aims, +Roster) is det.
%
%   Let each group of a roster without faults take what is left free.

polish(Aims, Roster) :-
    aims_grain(Aims, Grain),
    aims_factor(Aims, Point),
    Wall is Grain << 16,
    roster_rows(Roster, Before),
    with_weights_kept(Roster, ( level_weights(Roster, Wall),
                                sweep(Aims, Roster, Point),
                                sweep(Aims, Roster, Point) )),
    % Weights that differ by more than the wall is high could still break a rule.
    (   roster_faults(Roster, []) -> true ; replace_rows(Roster, Before) ).
