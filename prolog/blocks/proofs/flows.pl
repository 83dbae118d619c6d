:- module(flows,
          [ post_flows/4                % +Tables, +SpanCounts, +Stages, -Flows
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/grouping').
:- use_module('../classes').
:- use_module(levels).
:- use_module(stages).
:- use_module(sums).
:- use_module(tables).

/** <module> Counts that groups can walk: an integer flow through the network of stages

The counts alone allow one group to fill every odd week with the same practical.
Here each move between two stages (stages.pl) has a number of groups that make
it; as many leave a stage as reach it, and the moves add up to the counts. The
size still does not depend on the number of groups.
*/

%!  post_flows(+Tables, +SpanCounts, +Stages, -Flows) is semidet.
%
%   Add a network for each set of compulsory units that some groups have. They share
%   so many Stages, and one that needs more than its share is left out. Flows are the
%   quantities of all moves. Fails only if there is no plan.

post_flows(Tables, SpanCounts, Stages, Flows) :-
    tables_by_class(Tables, ByClass),
    convlist(class_compulsory, ByClass, Pairs),
    grouped(Pairs, Alike),
    length(Alike, Count),
    Share is Stages // max(1, Count),
    tables_grid(Tables, Grid),
    practical_kinds(Tables, Kinds),
    convlist(open_span, SpanCounts, Spans),
    convlist(network(Grid, Kinds, Spans, Share), Alike, Networks),
    findall(P, taken_outside(ByClass, Networks, P), Outside),
    phrase(flows(Networks, Kinds, Outside, SpanCounts, Flows), Stated),
    pairs_values(Stated, Sums),
    settle(Sums).

class_compulsory(Class-Domains, [First|Others]-Size) :-
    compulsory_units(Domains, [First|Others]),
    class_size(Class, Size).

open_span(span_count(P, From, To, Count, _, _), span(P, From, To)) :-
    range(Count, _, Most),
    Most > 0.

network(Grid, Kinds, Spans, Most, Compulsory-Sizes, network(Compulsory, Size, Stages)) :-
    sum_list(Sizes, Size),
    stages(Grid, Kinds, Spans, Compulsory, Most, Stages).

% Some units of P may be in no network.
taken_outside(ByClass, Networks, P) :-
    Networks \== [],
    member(_-Domains, ByClass),
    compulsory_units(Domains, Compulsory),
    member(domain(P, Min, Max, _, _, _, _), Domains),
    (   memberchk(network(Compulsory, _, _), Networks) -> Max > Min ; Max > 0 ).

flows([], _, _, _, []) --> !.
flows(Networks, Kinds, Outside, SpanCounts, Flows) -->
    foldl(network_flows(Kinds), Networks, ByNetwork, Made),
    { append(ByNetwork, Flows),
      maplist(count_term(Kinds), SpanCounts, Counts),
      append([Counts|Made], Pairs),
      grouped(Pairs, BySpan)
    },
    foldl(add_up(Kinds, Outside), BySpan).

% Made has what the network adds to each count, as (First-Slot)-(-1*Units). That these
% make up all of its units follows from the flows, but not by propagation.
network_flows(Kinds, network(Compulsory, Size, Stages), Flows, Made) -->
    { Stages = [First-_|_],
      quantity(Size, Size, Everyone),
      list_to_assoc([First-[1*Everyone]], Arrivals),
      phrase(stage_flows(Stages, Size, Arrivals), Moves),
      pairs_values(Moves, Flows),
      convlist(move_term, Moves, Terms),
      grouped(Terms, BySpan)
    },
    foldl(stated, Flows),
    spans_units(BySpan, Made, Parts),
    { group_pairs_by_key(Parts, ByKind) },
    foldl(kind_total(Kinds, Compulsory, Size), ByKind).

stage_flows([], _, _) --> [].
stage_flows([Stage-Moves|Stages], Size, Arrivals0) -->
    { get_assoc(Stage, Arrivals0, Coming), Stage = Slot-_ },
    leave(Moves, Slot, Size, Coming, Arrivals0, Arrivals),
    stage_flows(Stages, Size, Arrivals).

% The last move takes those whom the others leave, which saves an equation.
leave([What-Next|Moves], Slot, Size, Present, Arrivals0, Arrivals) -->
    [(What-Slot)-Flow],
    (   { Moves == [] }
    ->  { sum_of(Present, Flow),
          restrict(Flow, 0, Size),
          arrive(Next, Flow, Arrivals0, Arrivals)
        }
    ;   { quantity(0, Size, Flow), arrive(Next, Flow, Arrivals0, Arrivals1) },
        leave(Moves, Slot, Size, [-1*Flow|Present], Arrivals1, Arrivals)
    ).

arrive(Stage, Flow, Arrivals0, Arrivals) :-
    (   get_assoc(Stage, Arrivals0, Others) -> true ; Others = [] ),
    put_assoc(Stage, Arrivals0, [1*Flow|Others], Arrivals).

move_term(Span-Flow, Span-(1*Flow)) :-
    Span \= idle-_.

stated(Sum) --> [propagated-Sum].

spans_units([], [], []) --> [].
spans_units([(First-Slot)-Terms|BySpan], [(First-Slot)-(-1*Units)|Made], [First-1*Units|Parts]) -->
    bounded(Terms, 0, inf, Units),
    spans_units(BySpan, Made, Parts).

kind_total(Kinds, Compulsory, Size, First-Terms) -->
    { memberchk([First|Others], Kinds),
      kind_units(Compulsory, [First|Others], Each),
      Units is Size * Each
    },
    bounded(Terms, Units, Units, _).

count_term(Kinds, span_count(P, From, _, Count, _, _), (First-From)-(1*Count)) :-
    once(( member(Kind, Kinds), memberchk(P, Kind) )),
    Kind = [First|_].

add_up(Kinds, Outside, (First-_)-Terms) -->
    { memberchk([First|Others], Kinds),
      (   member(P, [First|Others]), memberchk(P, Outside) -> Most = inf ; Most = 0 )
    },
    bounded(Terms, 0, Most, _).
