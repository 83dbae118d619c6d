:- module(count_starts,
          [ start_set//5                % +Grid, +P, +Units, +Lows, +SpanCounts
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../grid').
:- use_module(levels).
:- use_module(packing).
:- use_module(sums).

/** <module> Start sets in the counts model (count_model.pl): a flag for each span in use
*/

%!  start_set(+Grid, +P, +Units, +Lows, +SpanCounts)// is semidet.
%
%   Bind Used in each span count. P has at least so many Units, and Lows has its
%   least load for each slot. Unless the spans are counted, one may be used and
%   stay empty, which leaves the search less to choose.

start_set(Grid, P, Units, Lows, SpanCounts) -->
    { grid_start_set(Grid, P, Disjoint, Min, Max),
      (   Min-Max == 0-inf -> Floor = 0 ; Floor = 1 ),
      maplist(span_places_left, SpanCounts, Places),
      (   Disjoint == true, nextto(places(_, To, _), places(From, _, _), Places), From < To
      ->  most_aligned(Places, _, Besides),
          AtOnce = 1
      ;   Floor =:= 1,
          findall(Units, member(_, Places), Besides),
          AtOnce = inf
      )
    },
    !,
    { quantity(0, 0, Zero) },
    flags(SpanCounts, Besides, Units-Floor, Zero, Spans, Flags),
    { sort(3, @>=, Places, Descending),
      fewest_spans(Descending, Units, Fewest),
      Least is max(Min, Fewest),
      findall(Flag, ( member(Low, Lows), Flag is sign(Low) ), Asked),
      findall(AtOnce, member(_, Lows), Allowed)
    },
    bounded([1*Spans], Least, Max, _),
    levels(bounded, Flags, Zero, Asked, Allowed, _).
start_set(_, _, _, _, SpanCounts) -->
    { maplist(unflagged, SpanCounts) }.

unflagged(span_count(_, _, _, _, _, none)).

span_places_left(span_count(_, From, To, Count, _, _), places(From, To, Most)) :-
    range(Count, _, Most).

fewest_spans(Places, Units, Spans) :-
    (   Units =< 0
    ->  Spans = 0
    ;   Places = [places(_, _, N)|Smaller],
        Left is Units - N,
        fewest_spans(Smaller, Left, Others),
        Spans is Others + 1
    ).

% Least * Used =< Count =< Most * Used, where Least is what doesn't fit Beside the span.
flags([], [], _, Spans, Spans, []) --> [].
flags([span_count(_, From, To, Count, _, Used)|SpanCounts], [Beside|Besides], Units-Floor, Before,
      Spans, [span_count(flag, From, To, Used, Sofar, none)|Flags]) -->
    { range(Count, _, Most), quantity(0, 1, Used), Minus is -max(Floor, Units - Beside) },
    bounded([Most*Used, -1*Count], 0, inf, _),
    (   { Minus < 0 } -> bounded([1*Count, Minus*Used], 0, inf, _) ; [] ),
    bounded([1*Before, 1*Used], 0, inf, Sofar),
    flags(SpanCounts, Besides, Units-Floor, Sofar, Spans, Flags).
