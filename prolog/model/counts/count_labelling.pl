:- module(count_labelling,
          [ label_counts/5              % +Intakes, +Flows, +Dice, +DeadEnds, -Outcome
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(clpfd), [(in)/2, op(700, xfx, in), op(450, xfx, ..)]).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../search/rows/dice').
:- use_module('../propagators/bits', [bounds/3, keep_between/3, propagator/2]).
:- use_module(sums).

/** <module> The fail-limited search on the counts model

Start days, counts and flows are CLP(FD) variables, and the sums between them
are one global constraint whose propagator is sums.pl.

Start days are chosen first, the longest practical first; then the counts, in
the order of time; then the flows. But a variable that has led to a dead end
goes before all these, the latest first (conflict ordering), so the search turns
to the part of the model that is to blame and stays there, also after a restart.

    decision(Number, Variable, Aim)     Aim is `high` or `middle`
    search(DeadEndsLeft, Blamed)        both survive backtracking
*/

%!  label_counts(+Intakes, +Flows, +Dice, +DeadEnds, -Outcome) is det.
%
%   Outcome is `found`, with all quantities fixed, `infeasible` or `limit`.

label_counts(Intakes, Flows, Dice, DeadEnds, Outcome) :-
    convlist(start_decision, Intakes, Starts),
    sort(2, @=<, Intakes, InTime),
    convlist(count_decision, InTime, Counts),
    convlist(decision(middle), Flows, Moves),
    pairs_values(Starts, StartDecisions),
    append([StartDecisions, Counts, Moves], All),
    foldl(number_decision, All, 0, _),
    compound_name_arguments(Numbered, decisions, All),
    append(Counts, Moves, Later),
    restarts(20, DeadEnds, Starts-Later, Numbered, Dice, search(_, []), Outcome).

start_decision(intake(_, From, To, _, _, Used), Length-Decision) :-
    Used \== none,
    Length is To - From,
    decision(high, Used, Decision).

count_decision(intake(_, _, _, Count, _, _), Decision) :-
    decision(middle, Count, Decision).

decision(Aim, Quantity, decision(_, Variable, Aim)) :-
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

restarts(Wanted, Left, Starts-Later, Numbered, Dice, Search, Outcome) :-
    Allowed is min(Wanted, Left),
    nb_setarg(1, Search, Allowed),
    shuffle(Dice, Starts, Shuffled),
    sort(1, @>=, Shuffled, LongestFirst),
    pairs_values(LongestFirst, First),
    append(First, Later, Decisions),
    (   label(Decisions, Numbered, Dice, Search)
    ->  Outcome = found
    ;   \+ given_up(Search)
    ->  Outcome = infeasible
    ;   Left =< Allowed
    ->  Outcome = limit
    ;   More is Wanted * 3 // 2,
        Rest is Left - Allowed,
        restarts(More, Rest, Starts-Later, Numbered, Dice, Search, Outcome)
    ).

given_up(search(Left, _)) :-
    Left < 0.

label(Decisions0, Numbered, Dice, Search) :-
    Search = search(_, Blamed),
    (   member(Number, Blamed),
        arg(Number, Numbered, Decision),
        undecided(Decision)
    ->  branch(Decision, Dice, Search),
        label(Decisions0, Numbered, Dice, Search)
    ;   append(_, [Decision|Decisions], Decisions0),
        undecided(Decision)
    ->  branch(Decision, Dice, Search),
        label([Decision|Decisions], Numbered, Dice, Search)
    ;   true
    ).

undecided(decision(_, Variable, _)) :-
    var(Variable).

branch(decision(Number, Variable, Aim), Dice, Search) :-
    bounds(Variable, Least, Most),
    first_value(Aim, Least, Most, Dice, Value),
    part(Least, Value, Most, Low, High),
    \+ given_up(Search),
    (   Variable in Low..High -> true ; blame(Number, Search), fail ).

first_value(high, _, Most, _, Most).
first_value(middle, Least, Most, Dice, Value) :-
    roll(Dice, 2, Up),
    Value is (Least + Most + Up) // 2.

part(_, Value, _, Value, Value).
part(_, Value, Most, Above, Most) :- Value < Most, Above is Value + 1.
part(Least, Value, _, Least, Below) :- Least < Value, Below is Value - 1.

blame(Number, Search) :-
    Search = search(Left, Blamed),
    Fewer is Left - 1,
    nb_setarg(1, Search, Fewer),
    (   selectchk(Number, Blamed, Others) -> true ; Others = Blamed ),
    nb_setarg(2, Search, [Number|Others]).
