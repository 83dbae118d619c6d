:- module(counts,
          [ counts_search/3             % +Grid, +Options, -Outcome
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../engine/rng').
:- use_module(count_model).
:- use_module(flows).
:- use_module(relaxation).
:- use_module(sums).
:- use_module(tables).

/** <module> Proofs and start dates: a search with restarts on the counts model

The flags of the start sets are chosen first, the longest practical first; then the
counts, in the order of time; then the flows. But a decision that has led to a dead
end goes before all these, the latest first. This is conflict ordering search: it
turns to the part of the model that is to blame, and stays there after a restart.
With the linear relaxation, the flags that it uses go before the other flags, and the
amounts that it gives as fractions before the other amounts.

The aim of a decision is used(Count) for the flag of that count, or `amount`.
*/

% The first two fields survive backtracking.
:- record search(dead_ends, blamed, decisions, relaxation, rng).
:- record decision(number, quantity, aim).

%!  counts_search(+Grid, +Options, -Outcome) is det.
%
%   Outcome is `infeasible`, which is proved; `limit`; or counts(Counts), with a
%   count(P, From, To, N) for each span that N > 0 units take. There need be no
%   plan with these counts. Options:
%
%     - nodes(N): give up after about N dead ends; 0 is propagation alone. A
%       larger N also pays for a closer model: more flows, a larger relaxation.
%     - seed(N): other seeds lead to other counts.

counts_search(Grid, Options, Outcome) :-
    option(nodes(Nodes), Options, 100),
    option(seed(Seed), Options, 0),
    new_rng(Seed, Rng),
    findall(Found, outcome(Grid, Nodes, Rng, Found), [Outcome]).

outcome(Grid, Nodes, Rng, Outcome) :-
    grid_tables(Grid, Tables),
    Stages is max(200, Nodes // 2),
    (   count_model(Tables, SpanCounts, AtWards, Sums),
        post_flows(Tables, SpanCounts, Stages, Flows)
    ->  (   Nodes =:= 0
        ->  Found = limit
        ;   labelled(SpanCounts, AtWards, Flows, Sums, Nodes, Rng, Found)
        ),
        (   Found == found
        ->  convlist(taken, SpanCounts, Counts), Outcome = counts(Counts)
        ;   Outcome = Found
        )
    ;   Outcome = infeasible
    ).

taken(span_count(P, From, To, Count, _, _), count(P, From, To, N)) :-
    range(Count, N, _),
    N > 0.

% Most instances need only a few dead ends, which cost less than the relaxation. Flows
% would make its table dense, so from then on they are left to propagation.
labelled(SpanCounts, AtWards, Flows, Sums, Nodes, Rng, Outcome) :-
    convlist(flag_decision, SpanCounts, ByLength),
    sort(2, @=<, SpanCounts, InTime),
    maplist(count_decision, InTime, Whole),
    maplist(amount_decision, AtWards, Parts),
    append(Whole, Parts, Counts),
    maplist(amount_decision, Flows, Moves),
    pairs_values(ByLength, Flags),
    append([Flags, Counts, Moves], All),
    foldl(numbered, All, 0, _),
    compound_name_arguments(Decisions, decisions, All),
    Few is min(Nodes, 5 + Nodes // 10),
    append(Counts, Moves, Amounts),
    restarts(20, Few, ByLength, Amounts, search(0, [], Decisions, none, Rng), First),
    (   First == limit
    ->  maplist(decision_quantity, Counts, Unknowns),
        Work is 5000 * Nodes,
        (   relaxation(Unknowns, Sums, Rng, Work, Relaxed) -> true ; Relaxed = none ),
        (   relaxation_allows(Relaxed)
        ->  restarts(20, Nodes, ByLength, Counts, search(0, [], Decisions, Relaxed, Rng), Outcome)
        ;   Outcome = infeasible
        )
    ;   Outcome = First
    ).

flag_decision(span_count(_, From, To, Count, _, Used), Length-decision(_, Used, used(Count))) :-
    Used \== none,
    Length is To - From.

count_decision(span_count(_, _, _, Count, _, _), Decision) :-
    amount_decision(Count, Decision).

amount_decision(Quantity, decision(_, Quantity, amount)).

numbered(decision(Number, _, _), Previous, Number) :-
    Number is Previous + 1.

restarts(Wanted, Left, ByLength, Amounts, Search, Outcome) :-
    Allowed is min(Wanted, Left),
    nb_set_dead_ends_of_search(Allowed, Search),
    search_rng(Search, Rng),
    shuffle(Rng, ByLength, Shuffled),
    sort(1, @>=, Shuffled, LongestFirst),
    pairs_values(LongestFirst, Flags),
    append(Flags, Amounts, Decisions),
    (   label(Decisions, Search)
    ->  Outcome = found
    ;   \+ given_up(Search)
    ->  Outcome = infeasible
    ;   ( Left =< Allowed ; is_spent(Search) )
    ->  Outcome = limit
    ;   More is Wanted * 3 // 2,
        Rest is Left - Allowed,
        restarts(More, Rest, ByLength, Amounts, Search, Outcome)
    ).

given_up(Search) :-
    search_dead_ends(Search, Left),
    (   Left < 0 -> true ; is_spent(Search) ).

is_spent(Search) :-
    search_relaxation(Search, Relaxation),
    relaxation_spent(Relaxation).

label([], _).
label([First|Later], Search) :-
    (   is_open(First)
    ->  once(( preferred(Search, [First|Later], Decision), is_open(Decision) ; Decision = First )),
        branch(Decision, Search),
        label([First|Later], Search)
    ;   label(Later, Search)
    ).

is_open(decision(_, Quantity, _)) :-
    range(Quantity, Low, High),
    Low < High.

preferred(Search, _, Decision) :-
    search_blamed(Search, Numbers),
    search_decisions(Search, Decisions),
    member(Number, Numbers),
    arg(Number, Decisions, Decision).
preferred(Search, Decisions, Decision) :-
    search_relaxation(Search, Relaxation),
    Relaxation \== none,
    Decisions = [decision(_, _, First)|_],
    member(Decision, Decisions),
    (   First = used(_)
    ->  Decision = decision(_, _, used(Count)),
        relaxed_value(Relaxation, Count, Value),
        Value > 0.001
    ;   decision_quantity(Decision, Quantity),
        relaxed_value(Relaxation, Quantity, Value),
        abs(Value - round(Value)) > 0.001
    ).

branch(decision(Number, Quantity, Aim), Search) :-
    range(Quantity, Least, Most),
    search_relaxation(Search, Relaxation),
    (   Aim = used(_)
    ->  Value = Most
    ;   relaxed_value(Relaxation, Quantity, Relaxed)
    ->  Value is max(Least, min(Most, round(Relaxed)))
    ;   search_rng(Search, Rng), draw(Rng, 2, Up), Value is (Least + Most + Up) // 2
    ),
    part(Least, Value, Most, Low, High),
    \+ given_up(Search),
    (   narrow(Quantity, Low, High), relaxation_allows(Relaxation)
    ->  true
    ;   blame(Number, Search), fail
    ).

part(_, Value, _, Value, Value).
part(_, Value, Most, Above, Most) :- Value < Most, Above is Value + 1.
part(Least, Value, _, Least, Below) :- Least < Value, Below is Value - 1.

blame(Number, Search) :-
    Search = search(Left, Blamed, _, _, _),
    Fewer is Left - 1,
    nb_set_dead_ends_of_search(Fewer, Search),
    (   selectchk(Number, Blamed, Others) -> true ; Others = Blamed ),
    nb_set_blamed_of_search([Number|Others], Search).
