:- module(count_model,
          [ count_model/3               % +Tables, -SpanCounts, -Relaxed
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/tally').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module(changeovers).
:- use_module(count_links).
:- use_module(count_starts).
:- use_module(domains).
:- use_module(implied_counts).
:- use_module(knapsacks).
:- use_module(levels).
:- use_module(packing).
:- use_module(scales).
:- use_module(shortages).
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
        all of one practical. Levels is as in levels.pl.
*/

%!  count_model(+Tables, -SpanCounts, -Relaxed) is semidet.
%
%   State the model and propagate. Relaxed are the sums for its linear relaxation.
%   Fails only if there is no plan.

count_model(Tables, SpanCounts, Relaxed) :-
    phrase(model(Tables, AllSeries), Stated),
    pairs_values(Stated, Sums),
    settle(Sums),
    convlist(relaxed_sum, Stated, Relaxed),
    foldl(add_span_counts, AllSeries, SpanCounts, []).

relaxed_sum(relaxed-Sum, Sum).

add_span_counts(series(_, Own, _, _), SpanCounts, Tail) :-
    append(Own, Tail, SpanCounts).

model(Tables, AllSeries) -->
    { tables_grid(Tables, Grid),
      grid_problem(Grid, Problem),
      findall(P, problem_practical(Problem, P, _), Ps),
      findall(Total, count_total(Grid, Total), Totals),
      findall(Load, shared_load(Tables, Load), Shared),
      grid_loads(Grid, Loads)
    },
    foldl(series(Tables), Ps, AllSeries),
    links(Tables, AllSeries),
    foldl(total(Grid, AllSeries), Totals),
    foldl(shared_places(Tables, AllSeries), Shared),
    foldl(minimum(AllSeries), Loads),
    no_overlap(Tables, AllSeries).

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
    { maplist(count_step, SpanCounts, Steps) },
    levels(relaxed, Steps, Zero, Lows, Highs, Levels),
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

count_step(span_count(_, From, To, Count, Sofar, _), step(From, To, Count, Sofar)).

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

% Only practicals count whose units all draw on the load, each with its smallest share.
shared_places(Tables, AllSeries, load(_, Users, Measure, _, Highs)) -->
    { convlist(whole_user(Tables, AllSeries, Measure), Users, Sharing) },
    (   { Sharing = [_, _|_] } -> shared(Sharing, none, Highs, _) ; [] ).

whole_user(Tables, AllSeries, Measure, P-Site, Least*Series) :-
    practical_takers(Tables, P, Takers),
    \+ ( integer(Site), member(_-domain(_, _, _, _, _, Sites, _), Takers), Sites =\= 1 << Site ),
    aggregate_all(min(Share), ( member(Class-_, Takers), class_share(Class, Measure, 0, Share) ),
                  Least),
    Least > 0,
    user_series(AllSeries, P-Site, _*Series).

user_series(AllSeries, P-_, 1*Series) :-
    Series = series(P, _, _, _),
    memberchk(Series, AllSeries).

minimum(AllSeries, load(_, Users, Measure, Lows, Highs)) -->
    { maplist(user_series(AllSeries), Users, Sharing) },
    (   { Measure == running }
    ->  (   { forall(member(_-Site, Users), Site == any) }
        ->  shared(Sharing, none, Highs, Loads),
            foldl(none_or_enough, Lows, Loads)
        ;   []
        )
    ;   { Users = [_] ; max_list(Lows, 0) }
    ->  []
    ;   { findall(inf, member(_, Lows), Unbound) },
        shared(Sharing, Lows, Unbound, _)
    ).

% Least * Runs =< Load =< Most * Runs
none_or_enough(Least, 1*Load) -->
    { range(Load, _, High), Most is max(1, High), quantity(0, 1, Runs), Minus is -Least },
    bounded([Most*Runs, -1*Load], 0, inf, _),
    bounded([1*Load, Minus*Runs], 0, inf, _).

% No slot has more units than groups, and all slots together hold the groups' work.
no_overlap(_, []) --> !.
no_overlap(Tables, AllSeries) -->
    { findall(P-any, member(series(P, _, _, _), AllSeries), Users),
      maplist(user_series(AllSeries), Users, Sharing),
      attendance(Tables, Users, groups, Highs),
      tables_scales(Tables, [Scale|_]),
      tables_knapsacks(Tables, Knapsacks),
      tables_by_class(Tables, ByClass),
      foldl(add_time(Scale), Knapsacks, ByClass, 0, Work)
    },
    shared(Sharing, none, Highs, Loads),
    { foldl(over_time(Scale), Loads, Terms, 1, _) },
    bounded(Terms, Work, inf, _),
    changeovers(Tables, AllSeries, Loads).

add_time(Scale, Knapsacks, Class-Domains, Work0, Work) :-
    time_needed(Scale, Knapsacks, Domains, Needs, _),
    class_size(Class, Size),
    Work is Work0 + Size * Needs.

over_time(Scale, 1*Load, Extent*Load, Slot, Next) :-
    extent(Scale, Slot, Extent),
    Next is Slot << 1.

% Sharing lists Share*Series. The loads of all slots add up to the units times their
% lengths, so a slot can fall short of full only by what the whole calendar has to spare.
shared(Sharing, Lows, Highs, Loads) -->
    { maplist(series_levels, Sharing, Levels),
      foldl(add_energy, Sharing, 0-0, Least-Most)
    },
    slot_loads(Highs, Lows, Levels, Loads),
    bounded(Loads, Least, Most, _).

series_levels(Share*series(_, _, _, Levels), Share*Levels).

slot_loads([], _, _, []) --> [].
slot_loads([High|Highs], Lows0, Levels, [1*Load|Loads]) -->
    { (   Lows0 = [Low|Lows] -> true ; Low = 0, Lows = none ),
      maplist(first_load, Levels, Terms, Later)
    },
    relaxed(Terms, Low, High, Load),
    slot_loads(Highs, Lows, Later, Loads).

first_load(Share*[level(_, _, Load)|Levels], Share*Load, Share*Levels).

add_energy(Share*series(_, SpanCounts, Total, _), Least0-Most0, Least-Most) :-
    (   maplist(span_length, SpanCounts, Lengths),
        min_list(Lengths, Shortest),
        max_list(Lengths, Longest)
    ->  range(Total, Fewest, Units),
        Least is Least0 + Share * Fewest * Shortest,
        Most is Most0 + Share * Units * Longest
    ;   Least = Least0, Most = Most0
    ).

span_length(span_count(_, From, To, _, _, _), Length) :-
    Length is To - From.
