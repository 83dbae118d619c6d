:- module(counts,
          [ counts_search/3             % +Grid, +Options, -Outcome
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../../search/rows/dice').
:- use_module(count_model).
:- use_module(flows).
:- use_module(stages).
:- use_module(sums).
:- autoload(count_labelling, [label_counts/5]).    % it loads clpfd, which most proofs do without

/** <module> Proofs and start dates from the counts model
*/

%!  counts_search(+Grid, +Options, -Outcome) is det.
%
%   Outcome is `infeasible`, which is proved; `limit`; or counts(Counts), with a
%   count(P, From, To, N) for each span that N > 0 units take. There need be no
%   plan with these counts. Options:
%
%     - nodes(N): give up after about N dead ends. More of them also allow a
%       larger network of stages, and with it a closer model.
%     - seed(N): other seeds lead to other counts.

counts_search(Grid, Options, Outcome) :-
    option(nodes(Nodes), Options, 100),
    option(seed(Seed), Options, 0),
    dice(Seed, Dice),
    findall(Found, outcome(Grid, Nodes, Dice, Found), [Outcome]).

outcome(Grid, Nodes, Dice, Outcome) :-
    (   count_model(Grid, Intakes, _)
    ->  practical_kinds(Grid, coarse, Coarse),
        practical_kinds(Grid, fine, Fine),
        Stages is max(200, Nodes),
        (   stage_networks(Grid, Intakes, Coarse, Stages, Rough)
        ->  attempt(Intakes, Rough, Nodes, Dice, First),
            (   First \== infeasible,
                Nodes >= 200,
                \+ same_length(Coarse, Fine),
                stage_networks(Grid, Intakes, Fine, Stages, Exact),
                attempt(Intakes, Exact, Nodes, Dice, Second),
                Second \== limit
            ->  Outcome = Second
            ;   Outcome = First
            )
        ;   attempt(Intakes, none, Nodes, Dice, Outcome)
        )
    ;   Outcome = infeasible
    ).

% Leaves the model as it was.
attempt(Intakes, Networks, Nodes, Dice, Outcome) :-
    findall(Found, labelled(Intakes, Networks, Nodes, Dice, Found), [Outcome]).

labelled(Intakes, Networks, Nodes, Dice, Outcome) :-
    (   ( Networks == none -> Flows = [] ; post_flows(Networks, Intakes, Flows, _) )
    ->  label_counts(Intakes, Flows, Dice, Nodes, Found),
        (   Found == found
        ->  convlist(taken, Intakes, Counts), Outcome = counts(Counts)
        ;   Outcome = Found
        )
    ;   Outcome = infeasible
    ).

taken(intake(P, From, To, Count, _, _), count(P, From, To, N)) :-
    range(Count, N, _),
    N > 0.
