:- module(shapes,
          [ spans_shape/2,              % +Spans, -Shape
            starts_ends/3,              % +Shape, +Starts, -Ends
            ends_starts/3,              % +Shape, +Ends, -Starts
            starts_cover/3,             % +Shape, +Starts, -Slots
            starts_inside/3,            % +Shape, +Starts, -Slots
            starts_touching/3,          % +Shape, +Slots, -Starts
            starts_beside/3,            % +Shape, +Taken, -Starts
            starts_lengths/3,           % +Shape, +Starts, -Lengths
            starts_spans/3,             % +Shape, +Starts, -Spans
            widen/3                     % +Length, +Set, -Wide
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(bitsets).

/** <module> Sets of spans, as bits

A set of slots is an integer with a bit for each, and a set of spans is the set
of their first slots. The spans that one task may take have a Shape, which lists
Length-Starts for each length in slots; so one shift moves all spans of that length.
*/

%!  spans_shape(+Spans, -Shape) is det.

spans_shape(Spans, Shape) :-
    maplist(length_start, Spans, Pairs),
    key_sets(Pairs, Shape).

length_start(From-To, Length-From) :-
    Length is To - From.

%!  starts_ends(+Shape, +Starts, -Ends) is det.
%!  ends_starts(+Shape, +Ends, -Starts) is det.

starts_ends([], _, 0).
starts_ends([Length-All|Shape], Starts, Ends) :-
    starts_ends(Shape, Starts, Others),
    Ends is Others \/ (Starts /\ All) << Length.

ends_starts([], _, 0).
ends_starts([Length-All|Shape], Ends, Starts) :-
    ends_starts(Shape, Ends, Others),
    Starts is Others \/ (Ends >> Length /\ All).

%!  starts_cover(+Shape, +Starts, -Slots) is det.
%!  starts_inside(+Shape, +Starts, -Slots) is det.
%
%   The slots that one of the spans covers, or covers without starting there.

starts_cover(Shape, Starts, Slots) :-
    starts_inside(Shape, Starts, Inside),
    Slots is Starts \/ Inside.

starts_inside([], _, 0).
starts_inside([Length-All|Shape], Starts, Slots) :-
    starts_inside(Shape, Starts, Others),
    Seconds is (Starts /\ All) << 1,
    Rest is Length - 1,
    widen(Rest, Seconds, Inside),
    Slots is Others \/ Inside.

%!  starts_touching(+Shape, +Slots, -Starts) is det.
%
%   The spans that cover one of the slots.

starts_touching([], _, 0).
starts_touching([Length-All|Shape], Slots, Starts) :-
    starts_touching(Shape, Slots, Others),
    widen(Length, Slots, Wide),
    Starts is Others \/ (Wide >> (Length - 1) /\ All).

%!  starts_beside(+Shape, +Taken, -Starts) is semidet.
%
%   The spans of Taken, and those that overlap none of them. Fails if two of Taken overlap.

starts_beside(_, 0, Starts) =>
    Starts = -1.
starts_beside(Shape, Taken, Starts) =>
    starts_inside(Shape, Taken, Inside),
    Inside /\ Taken =:= 0,
    Covered is Taken \/ Inside,
    starts_touching(Shape, Covered, Overlapping),
    Starts is Taken \/ \Overlapping.

%!  widen(+Length, +Set, -Wide) is det.
%
%   Each member of Set becomes a run of Length members.

widen(0, _, Wide) => Wide = 0.
widen(1, Set, Wide) => Wide = Set.
widen(Length, Set, Wide) =>
    Step is Length // 2,
    Rest is Length - Step,
    Doubled is Set \/ Set << Step,
    widen(Rest, Doubled, Wide).

%!  starts_lengths(+Shape, +Starts, -Lengths) is det.
%
%   The lengths of the spans, shortest first.

starts_lengths([], _, []).
starts_lengths([Length-All|Shape], Starts, Lengths) :-
    (   Starts /\ All =:= 0 -> Lengths = Longer ; Lengths = [Length|Longer] ),
    starts_lengths(Shape, Starts, Longer).

%!  starts_spans(+Shape, +Starts, -Spans) is det.
%
%   The spans as From-To, in order.

starts_spans(Shape, Starts, Spans) :-
    starts_ends(Shape, Starts, Ends),
    pair_off(Starts, Ends, Spans).

% Of two spans of one shape, the one that starts first ends first.
pair_off(0, _, Spans) => Spans = [].
pair_off(Starts, Ends, Spans) =>
    From is lsb(Starts),
    To is lsb(Ends),
    Spans = [From-To|Later],
    LaterStarts is Starts /\ (Starts - 1),
    LaterEnds is Ends /\ (Ends - 1),
    pair_off(LaterStarts, LaterEnds, Later).
