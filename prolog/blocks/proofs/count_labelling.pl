:- module(count_labelling,
          [ count_decisions/3,          % +Intakes, +Flows, -Decisions
            without_flows/2,            % +Decisions, -Fewer
            label_counts/5              % +Decisions, +Guide, +Dice, +DeadEnds, -Outcome
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(clpfd), [(in)/2, op(700, xfx, in), op(450, xfx, ..)]).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/rng').
:- use_module('../../engine/propagators/fd_bits', [bounds/3, keep_between/3, propagator/2]).
:- use_module(guide).
:- use_module(sums).

/** <module> The fail-limited search on the counts model

Start days, counts and flows are CLP(FD) variables, and the sums between them
are one global constraint whose propagator is sums.pl.

Start days are chosen first, the longest practical first; then the counts, in
the order of time; then the flows. But a variable that has led to a dead end
goes before all these, the latest first (conflict ordering). So the search turns
to the part of the model that is to blame, and stays there after a restart.
With a guide (guide.pl), the start days that it uses go before the others, and
so do the amounts that it gives as fractions.

    decision(Number, Variable, Aim)     Aim is used(Count) or amount(Quantity)
    search(DeadEndsLeft, Blamed, Numbered, Guide, Dice)
                                        the first two survive backtracking
*/

%!  count_decisions(+Intakes, +Flows, -Decisions) is det.
%
%   Give each open quantity among them its CLP(FD) variable.

count_decisions(Intakes, Flows, decisions(Starts, Counts, Moves, Numbered)) :-
    convlist(start_decision, Intakes, Starts),
    sort(2, @=<, Intakes, InTime),
    maplist(arg(4), InTime, Quantities),
    convlist(amount_decision, Quantities, Counts),
    convlist(amount_decision, Flows, Moves),
    pairs_values(Starts, Flags),
    append([Flags, Counts, Moves], All),
    foldl(number_decision, All, 0, _),
    compound_name_arguments(Numbered, decisions, All).

start_decision(intake(_, From, To, Count, _, Used), Length-decision(_, Variable, used(Count))) :-
    Used \== none,
    Length is To - From,
    open_variable(Used, Variable).

amount_decision(Quantity, decision(_, Variable, amount(Quantity))) :-
    open_variable(Quantity, Variable).

open_variable(Quantity, Variable) :-
    range(Quantity, Low, High),
    Low < High,
    Variable in Low..High,
    on_change(Quantity, to_variable(Quantity, Variable)),
    propagator(to_quantity(Variable, Quantity), Variable).

to_variable(Quantity, Variable) :-
    range(Quantity, Low, High),
    keep_between(Variable, Low, High).

to_quantity(Variable, Quantity) :-
    bounds(Variable, Low, High),
    narrow(Quantity, Low, High).

number_decision(decision(Number, _, _), Previous, Number) :-
    Number is Previous + 1.

%!  without_flows(+Decisions, -Fewer) is det.

without_flows(decisions(Starts, Counts, _, Numbered), decisions(Starts, Counts, [], Numbered)).

%!  label_counts(+Decisions, +Guide, +Dice, +DeadEnds, -Outcome) is det.
%
%   Outcome is `found`, with all quantities fixed, `infeasible` or `limit`.

label_counts(decisions(Starts, Counts, Moves, Numbered), Guide, Dice, DeadEnds, Outcome) :-
    append(Counts, Moves, Amounts),
    (   guide_allows(Guide)
    ->  restarts(20, DeadEnds, Starts, Amounts, search(0, [], Numbered, Guide, Dice), Outcome)
    ;   Outcome = infeasible
    ).

restarts(Wanted, Left, Starts, Amounts, Search, Outcome) :-
    Search = search(_, _, _, Guide, Dice),
    Allowed is min(Wanted, Left),
    nb_setarg(1, Search, Allowed),
    shuffle(Dice, Starts, Shuffled),
    sort(1, @>=, Shuffled, LongestFirst),
    pairs_values(LongestFirst, Flags),
    (   label(Flags, Amounts, Search)
    ->  Outcome = found
    ;   \+ given_up(Search)
    ->  Outcome = infeasible
    ;   ( Left =< Allowed ; guide_spent(Guide) )
    ->  Outcome = limit
    ;   More is Wanted * 3 // 2,
        Rest is Left - Allowed,
        restarts(More, Rest, Starts, Amounts, Search, Outcome)
    ).

given_up(search(Left, _, _, Guide, _)) :-
    (   Left < 0 -> true ; guide_spent(Guide) ).

label(Flags0, Amounts0, Search) :-
    undecided_on(Flags0, Flags),
    undecided_on(Amounts0, Amounts),
    (   next_decision(Flags, Amounts, Search, Decision)
    ->  branch(Decision, Search),
        label(Flags, Amounts, Search)
    ;   true
    ).

undecided_on(Decisions0, Decisions) :-
    (   Decisions0 = [decision(_, Variable, _)|Later], integer(Variable)
    ->  undecided_on(Later, Decisions)
    ;   Decisions = Decisions0
    ).

next_decision(_, _, search(_, Blamed, Numbered, _, _), Decision) :-
    member(Number, Blamed),
    arg(Number, Numbered, Decision),
    Decision = decision(_, Variable, _),
    var(Variable).
next_decision(Flags, _, search(_, _, _, Guide, _), Decision) :-
    Guide \== none,
    member(Decision, Flags),
    Decision = decision(_, Variable, used(Count)),
    var(Variable),
    guide_value(Guide, Count, Value),
    Value > 0.001.
next_decision([Decision|_], _, _, Decision).
next_decision(_, Amounts, search(_, _, _, Guide, _), Decision) :-
    Guide \== none,
    member(Decision, Amounts),
    Decision = decision(_, Variable, amount(Quantity)),
    var(Variable),
    guide_value(Guide, Quantity, Value),
    abs(Value - round(Value)) > 0.001.
next_decision(_, [Decision|_], _, Decision).

branch(decision(Number, Variable, Aim), Search) :-
    Search = search(_, _, _, Guide, Dice),
    bounds(Variable, Least, Most),
    aim_value(Aim, Least, Most, Guide, Dice, Wanted),
    Value is max(Least, min(Most, Wanted)),
    part(Least, Value, Most, Low, High),
    \+ given_up(Search),
    (   Variable in Low..High, guide_allows(Guide) -> true ; blame(Number, Search), fail ).

aim_value(used(_), _, _, _, _, 1).
aim_value(amount(Quantity), Least, Most, Guide, Dice, Value) :-
    (   guide_value(Guide, Quantity, Relaxed)
    ->  Value is round(Relaxed)
    ;   roll(Dice, 2, Up),
        Value is (Least + Most + Up) // 2
    ).

part(_, Value, _, Value, Value).
part(_, Value, Most, Above, Most) :- Value < Most, Above is Value + 1.
part(Least, Value, _, Least, Below) :- Least < Value, Below is Value - 1.

blame(Number, Search) :-
    Search = search(Left, Blamed, _, _, _),
    Fewer is Left - 1,
    nb_setarg(1, Search, Fewer),
    (   selectchk(Number, Blamed, Others) -> true ; Others = Blamed ),
    nb_setarg(2, Search, [Number|Others]).
