:- module(levels,
          [ bounded//4,                 % +Terms, +Low, +High, -Sum
            relaxed//4,                 % +Terms, +Low, +High, -Sum
            levels//6                   % +State, +SpanCounts, +Zero, +Lows, +Highs, -Levels
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(sums).

/** <module> The sums that the counts model is made of

The grammar rules list each sum that they state: as relaxed-Sum if it also belongs
into the linear relaxation, else as propagated-Sum.
*/

%!  bounded(+Terms, +Low, +High, -Sum)// is semidet.
%!  relaxed(+Terms, +Low, +High, -Sum)// is semidet.
%
%   Sum is Terms, between two bounds that may be infinite.

bounded(Terms, Low, High, Sum) -->
    { sum_of(Terms, Sum), restrict(Sum, Low, High) },
    [propagated-Sum].

relaxed(Terms, Low, High, Sum) -->
    { sum_of(Terms, Sum), restrict(Sum, Low, High) },
    [relaxed-Sum].

%!  levels(+State, +SpanCounts, +Zero, +Lows, +Highs, -Levels)// is semidet.
%
%   A level(Begun, Ended, Load) for each slot: the sums over the spans that have
%   begun by then, have ended before, and are under way. Load is kept between the
%   slot's bounds. Zero is the total before the first span. State is
%   `bounded` or `relaxed`.
%
%   Each load is stated twice. As the sum of its spans it bounds each of them; as
%   Begun - Ended it carries bounds along the whole calendar.

levels(State, SpanCounts, Zero, Lows, Highs, Levels) -->
    levels(Lows, Highs, State, 0, SpanCounts, [], level(Zero, Zero, Zero), Levels).

levels([], [], _, _, _, _, _, []) --> [].
levels([Low|Lows], [High|Highs], State, Slot, SpanCounts0, Running0, Level0, [Level|Levels]) -->
    { Level0 = level(Begun0, Ended0, _),
      (   Running0 = [span_count(_, _, Slot, _, Ended, _)|Running1] -> true
      ;   Running1 = Running0, Ended = Ended0
      ),
      (   SpanCounts0 = [SpanCount|SpanCounts], SpanCount = span_count(_, Slot, _, _, Begun, _)
      ->  append(Running1, [SpanCount], Running)
      ;   SpanCounts = SpanCounts0, Running = Running1, Begun = Begun0
      )
    },
    (   { same_term(Begun, Begun0), same_term(Ended, Ended0) }
    ->  { Level = Level0 }
    ;   { Level = level(Begun, Ended, Sum) },
        { maplist(count_term, Running, Terms) },
        call(State, Terms, 0, inf, Sum),
        { Running = [_, _|_] -> also_sum_of([1*Begun, -1*Ended], Sum) ; true }
    ),
    { Level = level(_, _, Load), restrict(Load, Low, High), Next is Slot + 1 },
    levels(Lows, Highs, State, Next, SpanCounts, Running, Level, Levels).

count_term(span_count(_, _, _, Quantity, _, _), 1*Quantity).
