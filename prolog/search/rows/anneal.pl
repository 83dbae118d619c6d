:- module(anneal,
          [ anneal/5,                   % +Aims, +Roster, +Pace, :OnPlan, -Outcome
            polish/2                    % +Aims, +Roster
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(dice).
:- use_module(knobs).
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

%!  anneal(+Aims, +Roster, +Pace, :OnPlan, -Outcome) is det.
%
%   The slope doubles in every Pace sweeps. Outcome is `solved` once no fault is
%   left, and OnPlan has then been called; or `gave_up`.

anneal(Aims, Roster, Pace, OnPlan, Outcome) :-
    aims_grain(Aims, Grain),
    flatten_slope(Roster),
    (   aims_movable(Aims, 0) -> knob(rho0, R0), knob(top, Top) ; knob(rrho0, R0), knob(rtop, Top) ),
    Slope is Grain * R0,
    Growth is 2 ** (1 / Pace),
    Steepest is Grain * Top,
    sweeps(Slope, Growth, Steepest, Aims, Roster, Outcome),
    (   Outcome == solved
    ->  call(OnPlan),
        polish(Aims, Roster),
        call(OnPlan)
    ;   true
    ).

sweeps(Exact, Growth, Steepest, Aims, Roster, Outcome) :-
    Slope is truncate(Exact),
    knob(learn, Learn), Step is truncate(Slope * Learn),
    follow_loads(Roster, Slope, Step),
    favour_worst_off(Aims, Roster),
    aims_grain(Aims, Grain),
    sweep(Aims, Roster, Grain),
    roster_students(Roster, Students),
    compound_name_arity(Students, _, Count),
    knob(push, Push), Raise is truncate(Slope * Push),
    knob(chase, Chase), Moves is Count * Chase,
    chase(Moves, Roster, Raise, Grain, Faults),
    (   knob(trace, 1) -> length(Faults, N), roster_worth(Aims, Roster, W), statistics(cputime, T), format("~2f slope ~w faults ~w ~w~n", [T, Slope, N, W]) ; true ),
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
    maplist(rethink(Roster, Grain, []), Shuffled).

rethink(Roster, Grain, Focus, Student) :-
    roster_dice(Roster, Dice),
    roll(Dice, 100, Face),
    knob(iwhole, Whole), knob(ipart, Small), knob(ibig, Big),
    (   Face < Whole -> Size = Big ; Size = Small ),
    knob(imargin, M), knob(ibudget, Budget),
    Margin is truncate(Grain * M),
    reseat(Roster, Student, Size, Focus, care(Margin, 0, Budget)).

% Passes over the faults, ten at most, until the moves are used up.
chase(Moves, Roster, Raise, Grain, Faults) :-
    chase(Moves, 10, Roster, Raise, Grain, Faults).

chase(Moves, Passes, Roster, Raise, Grain, Faults) :-
    roster_faults(Roster, Now),
    (   ( Now == [] ; Moves =< 0 ; Passes =:= 0 )
    ->  Faults = Now
    ;   foldl(chase_fault(Roster, Raise, Grain), Now, Moves, Left),
        Fewer is Passes - 1,
        chase(Left, Fewer, Roster, Raise, Grain, Faults)
    ).

chase_fault(Roster, Raise, Grain, Fault, Moves0, Moves) :-
    (   fault_holds(Fault)
    ->  Moves is Moves0 - 1,
        (   suspect(Roster, Fault, Student, Focus) -> rethink(Roster, Grain, Focus, Student) ; true ),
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
