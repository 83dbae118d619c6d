:- module(counts,
          [ counts_search/3             % +Grid, +Options, -Outcome
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../../engine/rng').
:- use_module(count_model).
:- use_module(flows).
:- use_module(stages).
:- use_module(sums).
% Most proofs need no search, and so need not wait for clpfd to load.
:- autoload(count_labelling, [count_decisions/3, without_flows/2, label_counts/5]).
:- autoload(guide, [guide/5]).

/** <module> Proofs and start dates from the counts model
*/

%!  counts_search(+Grid, +Options, -Outcome) is det.
%
%   Outcome is `infeasible`, which is proved; `limit`; or counts(Counts), with a
%   count(P, From, To, N) for each span that N > 0 units take. There need be no
%   plan with these counts. Options:
%
%     - nodes(N): give up after about N dead ends; 0 is propagation alone. A
%       larger N also pays for a closer model: more stages, a larger relaxation.
%     - seed(N): other seeds lead to other counts.

counts_search(Grid, Options, Outcome) :-
    option(nodes(Nodes), Options, 100),
    option(seed(Seed), Options, 0),
    dice(Seed, Dice),
    findall(Found, outcome(Grid, Nodes, Dice, Found), [Outcome]).

outcome(Grid, Nodes, Dice, Outcome) :-
    (   count_model(Grid, Intakes, Rows)
    ->  Model = model(Grid, Intakes, Rows, Nodes, Dice),
        (   networks(Model, coarse, Coarse) -> true ; Coarse = none ),
        attempt(Model, Coarse, quick, First),
        refined(First, Model, Coarse, Outcome)
    ;   Outcome = infeasible
    ).

networks(model(Grid, Intakes, _, Nodes, _), Detail, Networks) :-
    practical_kinds(Grid, Detail, Kinds),
    Stages is max(200, Nodes // 2),
    stage_networks(Grid, Intakes, Kinds, Stages, Networks).

% With dead ends to spare, look for counts that groups are sure to be able to walk.
refined(First, Model, Coarse, Outcome) :-
    (   First \== infeasible,
        Coarse \== none,
        Model = model(_, _, _, Nodes, _),
        Nodes >= 400,
        (   networks(Model, fine, Networks) -> true ; Networks = Coarse ),
        attempt(Model, Networks, thorough, Second),
        Second \== limit
    ->  Outcome = Second
    ;   Outcome = First
    ).

% Leaves the model as it was.
attempt(Model, Networks, Manner, Outcome) :-
    findall(Found, searched(Model, Networks, Manner, Found), [Outcome]).

searched(Model, Networks, Manner, Outcome) :-
    Model = model(_, Intakes, _, Nodes, _),
    (   post_flows(Networks, Intakes, Flows, FlowRows)
    ->  (   Nodes =:= 0 -> Found = limit ; labelled(Manner, Model, Flows, FlowRows, Found) ),
        (   Found == found
        ->  convlist(taken, Intakes, Counts), Outcome = counts(Counts)
        ;   Outcome = Found
        )
    ;   Outcome = infeasible
    ).

% Most instances need only a few dead ends, which cost less than the relaxation.
% Flows make its table dense: the quick manner leaves them to propagation, and the
% thorough one gives up where they are many.
labelled(Manner, model(_, Intakes, Rows, Nodes, Dice), Flows, FlowRows, Outcome) :-
    count_decisions(Intakes, Flows, Decisions),
    Few is min(Nodes, 5 + Nodes // 10),
    label_counts(Decisions, none, Dice, Few, First),
    (   First == limit,
        maplist(arg(4), Intakes, Counts),
        (   Manner == quick
        ->  without_flows(Decisions, Wanted), Columns = Counts, Sums = Rows
        ;   length(Flows, Moves), Moves =< Nodes // 8,
            Wanted = Decisions, append(Counts, Flows, Columns), append(Rows, FlowRows, Sums)
        )
    ->  Work is 5000 * Nodes,
        (   guide(Columns, Sums, Dice, Work, Guide) -> true ; Guide = none ),
        label_counts(Wanted, Guide, Dice, Nodes, Outcome)
    ;   Outcome = First
    ).

taken(intake(P, From, To, Count, _, _), count(P, From, To, N)) :-
    range(Count, N, _),
    N > 0.
