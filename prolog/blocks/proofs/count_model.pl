:- module(count_model,
          [ count_model/4               % +Tables, -SpanCounts, -AtWards, -Relaxed
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/tally').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module(count_links).
:- use_module(count_loads).
:- use_module(count_starts).
:- use_module(domains).
:- use_module(implied_counts).
:- use_module(levels).
:- use_module(packing).
:- use_module(sums).
:- use_module(supply).
:- use_module(tables).

/** <module> The counts model: the primitives, stated on how many units take each span

It is an aggregate relaxation. Who goes where is forgotten, so every plan gives a
solution, but not the other way round. Its unknowns are quantities (sums.pl):

    span_count(P, From, To, Count, Sofar, Used)
        the units that take this span, those that take it or an earlier one, and
        whether it is a start day. Used is `none` where no start set asks.
    series(P, SpanCounts, Total, Levels)
        all of one practical, or of the ward P-Site. Levels is as in levels.pl.
*/

%!  count_model(+Tables, -SpanCounts, -AtWards, -Relaxed) is semidet.
%
%   State the model and propagate. AtWards are the quantities for parts of the counts, and
%   Relaxed the sums for the linear relaxation. Fails only if there is no plan.

count_model(Tables, SpanCounts, AtWards, Relaxed) :-
    phrase(model(Tables, AllSeries, AtWards), Stated),
    pairs_values(Stated, Sums),
    settle(Sums),
    convlist(relaxed_sum, Stated, Relaxed),
    foldl(add_span_counts, AllSeries, SpanCounts, []).

relaxed_sum(relaxed-Sum, Sum).

add_span_counts(series(_, Own, _, _), SpanCounts, Tail) :-
    append(Own, Tail, SpanCounts).

model(Tables, AllSeries, AtWards) -->
    { tables_grid(Tables, Grid),
      grid_problem(Grid, Problem),
      findall(P, problem_practical(Problem, P, _), Ps),
      findall(Total, count_total(Grid, Total), Totals)
    },
    foldl(series(Tables), Ps, AllSeries),
    links(Tables, AllSeries),
    foldl(total(Grid, AllSeries), Totals),
    loads(Tables, AllSeries, AtWards).

series(Tables, P, series(P, SpanCounts, Total, Levels)) -->
    { practical_takers(Tables, P, Takers),
      takers_spans(Takers, Spans),
      slot_places(Tables, P, Takers, Highs),
      slot_minima(Tables, P, Lows),
      span_places(Spans, Highs, Places),
      foldl(add_taker, Takers, [[], [], [], []], Tallies),
      takers_units(Takers, groups, Fewest, Most),
      quantity(0, 0, Zero)
    },
    span_counts(Places, Tallies, P, 0-0, Zero, Total, SpanCounts),
    relaxed([1*Total], Fewest, Most, _),
    levels(relaxed, SpanCounts, Zero, Lows, Highs, Levels),
    { tables_grid(Tables, Grid) },
    start_set(Grid, P, Fewest, Lows, SpanCounts).

% For each span: who is sure to take it, who can, whose next unit is due by then,
% and whose next unit can be that early.
add_taker(Class-Domain, Tallies0, Tallies) :-
    Domain = domain(_, Min, Max, Pinned, Starts, _, _),
    (   Min >= popcount(Starts) -> Sure = Starts ; Sure = Pinned ),
    latest_starts(Domain, Min, Latest),
    earliest_starts(Domain, none, Max, Earliest),
    class_size(Class, Size),
    maplist(tally_add(Size), [[Sure], [Starts], [Latest], [Earliest]], Tallies0, Tallies).

span_counts([], _, _, _, Total, Total, []) --> [].
span_counts([places(From, To, N)|Places], Tallies, P, Due0-Ready0, Before, Total,
            [span_count(P, From, To, Count, Sofar, _)|SpanCounts]) -->
    { maplist(count_at(From), Tallies, [Sure, Able, Latest, Earliest]),
      Most is min(Able, N),
      quantity(Sure, Most, Count),
      Due is Due0 + Latest,
      Ready is Ready0 + Earliest
    },
    bounded([1*Before, 1*Count], Due, Ready, Sofar),
    span_counts(Places, Tallies, P, Due-Ready, Sofar, Total, SpanCounts).

count_at(Slot, Tally, Count) :-
    tally_at(Tally, Slot, Count).

total(Grid, AllSeries, _-count(InDays, Min, Max)) -->
    { selector_in_slots(Grid, InDays, Selector),
      foldl(selected_terms(Selector), AllSeries, Terms, [])
    },
    relaxed(Terms, Min, Max, _).

selected_terms(Selector, series(P, SpanCounts, Total, _), Terms0, Terms) :-
    (   Selector = selector(Ps, _, any), among(P, Ps)
    ->  Terms0 = [1*Total|Terms]
    ;   foldl(selected_term(Selector), SpanCounts, Terms0, Terms)
    ).

selected_term(Selector, span_count(P, From, To, Count, _, _), Terms0, Terms) :-
    unit_weight(Selector, P, any, From, To, Weight),
    (   Weight > 0 -> Terms0 = [Weight*Count|Terms] ; Terms0 = Terms ).
