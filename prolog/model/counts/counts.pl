:- module(counts,
          [ counts_search/3             % +Grid, +Options, -Outcome
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module('../../search/rows/dice').
:- use_module(count_model).
:- use_module(sums).

/** <module> The search on the counts model
*/

counts_search(Grid, Options, Outcome) :-
    findall(Found, once(outcome(Grid, Options, Found)), [Outcome]).

outcome(Grid, Options, Outcome) :-
    (   count_model(Grid, Intakes, _Rows)
    ->  option(nodes(Nodes), Options, 1000),
        option(seed(Seed), Options, 0),
        dice(Seed, Dice),
        restarts(30, Nodes, Intakes, Dice, Outcome)
    ;   Outcome = infeasible
    ).

restarts(Allowed, Left, Intakes, Dice, Outcome) :-
    decisions(Intakes, Dice, Decisions),
    Table =.. [decisions|Decisions],
    restarts(Allowed, Left, Decisions, Table, search(_, []), Intakes, Outcome).

restarts(Allowed, Left, Decisions, Table, Search, Intakes, Outcome) :-
    Now is min(Allowed, Left),
    nb_setarg(1, Search, Now),
    (   label(Decisions, Table, Search)
    ->  convlist(taken, Intakes, Counts),
        Outcome = counts(Counts)
    ;   arg(1, Search, Unspent), Unspent >= 0
    ->  Outcome = infeasible
    ;   Left =< Now
    ->  Outcome = limit
    ;   More is Allowed * 3 // 2, Rest is Left - Now,
        restarts(More, Rest, Decisions, Table, Search, Intakes, Outcome)
    ).

taken(intake(P, From, To, Count, _, _), count(P, From, To, N)) :-
    range(Count, N, _),
    N > 0.

decisions(Intakes, Dice, Decisions) :-
    map_list_to_pairs(arg(1), Intakes, Pairs),
    group_pairs_by_key(Pairs, Grouped),
    pairs_values(Grouped, Series0),
    shuffle(Dice, Series0, Series1),
    map_list_to_pairs(length_of, Series1, Keyed),
    sort(1, @>=, Keyed, Sorted),
    pairs_values(Sorted, Series),
    maplist(flag_decisions(Dice), Series, Flags),
    maplist(pace_decisions, Series, Paces),
    append(Flags, Paces, Lists),
    append(Lists, Decisions),
    foldl(number_decision, Decisions, 0, _).

number_decision(decision(N, _, _), M, N) :- N is M + 1.

length_of([intake(_, From, To, _, _, _)|_], Length) :- Length is To - From.

flag_decisions(Dice, Intakes, Decisions) :-
    convlist(flag_decision, Intakes, InOrder),
    shuffle(Dice, InOrder, Decisions).

flag_decision(intake(_, _, _, _, _, Used), decision(_, Used, 1)) :- Used \== none.

pace_decisions(Intakes, Decisions) :-
    maplist(pace_decision, Intakes, Decisions).

pace_decision(intake(_, _, _, _, Sofar, _), decision(_, Sofar, middle)).

label(Decisions0, Table, Search) :-
    arg(2, Search, Conflicts),
    (   member(N, Conflicts), arg(N, Table, Decision), undecided(Decision)
    ->  branch(Decision, Search),
        label(Decisions0, Table, Search)
    ;   append(_, Decisions, Decisions0), Decisions = [Decision|_], undecided(Decision)
    ->  branch(Decision, Search),
        label(Decisions, Table, Search)
    ;   true
    ).

undecided(decision(_, Quantity, _)) :- range(Quantity, Low, High), Low < High.

branch(decision(N, Quantity, Wish), Search) :-
    range(Quantity, Low, High),
    (   Wish == 1 -> Parts = [1-1, 0-0]
    ;   Middle is (Low + High + N mod 2) // 2, Below is Middle - 1, Above is Middle + 1,
        Parts = [Middle-Middle, Above-High, Low-Below]
    ),
    member(Least-Most, Parts),
    Least =< Most,
    arg(1, Search, Left),
    Left >= 0,
    flag(nodes,K,K+1),
    (   narrow(Quantity, Least, Most)
    ->  true
    ;   Fewer is Left - 1,
        flag(fails,F,F+1),
        nb_setarg(1, Search, Fewer),
        arg(2, Search, Conflicts),
        (   selectchk(N, Conflicts, Others) -> true ; Others = Conflicts ),
        nb_setarg(2, Search, [N|Others]),
        fail
    ).
