:- module(count_loads,
          [ loads//3                    % +Tables, +AllSeries, -AtWards
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../classes').
:- use_module('../grid').
:- use_module(changeovers).
:- use_module(knapsacks).
:- use_module(levels).
:- use_module(scales).
:- use_module(shortages).
:- use_module(sums).
:- use_module(supply).
:- use_module(tables).

/** <module> What several practicals share in the counts model: loads, and the groups' time

count_model.pl says what a series is, and states the loads that one has to itself.
*/

%!  loads(+Tables, +AllSeries, -AtWards)// is semidet.
%
%   AtWards are the new quantities for how many units of a span are at one ward.

loads(Tables, AllSeries, AtWards) -->
    { findall(Load, shared_load(Tables, Load), Shared) },
    foldl(shared_places(Tables, AllSeries), Shared),
    minima(Tables, AllSeries, AtWards),
    no_overlap(Tables, AllSeries).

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

user_series(AllSeries, P-Site, 1*Series) :-
    once(( member(Key, [P-Site, P]), Series = series(Key, _, _, _), memberchk(Series, AllSeries) )).

% A ward that a lower bound draws on gets counts of its own, unless there are very many.
minima(Tables, AllSeries, AtWards) -->
    { tables_grid(Tables, Grid),
      grid_loads(Grid, Loads),
      include(has_minimum, Loads, Asking),
      findall(P-Site,
              ( member(load(_, Users, _, _, _), Asking), member(P-Site, Users), Site \== any ),
              Each),
      sort(Each, All),
      (   length(All, Count), Count =< 24 -> Wards = All ; Wards = [] )
    },
    foldl(ward_series(Tables, AllSeries), Wards, WardSeries),
    foldl(within_counts(WardSeries), AllSeries),
    { append(WardSeries, AllSeries, Series) },
    foldl(minimum(Series), Asking),
    { foldl(series_counts, WardSeries, AtWards, []) }.

has_minimum(load(_, _, _, Lows, _)) :-
    \+ max_list(Lows, 0).

series_counts(series(_, SpanCounts, _, _), Counts, Tail) :-
    foldl(add_count, SpanCounts, Counts, Tail).

add_count(span_count(_, _, _, Count, _, _), [Count|Tail], Tail).

ward_series(Tables, AllSeries, P-Site, series(P-Site, Parts, Total, Levels)) -->
    { memberchk(series(P, SpanCounts, _, _), AllSeries),
      usable_places(Tables, [P-Site], Highs),
      findall(0, member(_, Highs), Zeros),
      quantity(0, 0, Zero)
    },
    ward_counts(SpanCounts, Parts, Zero, Total),
    levels(bounded, Parts, Zero, Zeros, Highs, Levels).

ward_counts([], [], Total, Total) --> [].
ward_counts([span_count(P, From, To, Count, _, _)|SpanCounts],
            [span_count(P, From, To, Part, Sofar, none)|Parts], Before, Total) -->
    { range(Count, _, Most), quantity(0, Most, Part) },
    bounded([1*Before, 1*Part], 0, inf, Sofar),
    ward_counts(SpanCounts, Parts, Sofar, Total).

within_counts(WardSeries, series(P, SpanCounts, _, _)) -->
    { convlist(parts_of(P), WardSeries, ByWard) },
    (   { ByWard == [] } -> [] ; parts_within(SpanCounts, ByWard) ).

parts_of(P, series(P-_, Parts, _, _), Parts).

parts_within([], _) --> [].
parts_within([span_count(_, _, _, Count, _, _)|SpanCounts], ByWard) -->
    { maplist(first_part, ByWard, Terms, Later) },
    bounded([1*Count|Terms], 0, inf, _),
    parts_within(SpanCounts, Later).

first_part([span_count(_, _, _, Part, _, _)|Parts], -1*Part, Parts).

% A whole practical may stand for its ward in a least load, but not in one that may be 0.
minimum(Series, load(_, Users, Measure, Lows, Highs)) -->
    { maplist(user_series(Series), Users, Sharing) },
    (   { Measure \== running }
    ->  { findall(inf, member(_, Lows), Unbound) },
        (   { Users = [_-any] } -> [] ; shared(Sharing, Lows, Unbound, _) )
    ;   { forall(member(User, Users), ( User = _-any ; memberchk(series(User, _, _, _), Series) )) }
    ->  shared(Sharing, none, Highs, Loads),
        foldl(none_or_enough, Lows, Loads)
    ;   []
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
