:- module(tasks,
          [ spans_shape/3,              % +Spans, +Absent, -Shape
            shape_spans/2, shape_absent/2,
            shape_end/3,                % +Shape, +From, -To
            shape_lengths/2,            % +Shape, -Lengths
            least_length/3,             % +Shape, +Starts, -Length
            surely_covered/3,           % +Shape, +Starts, -Slots
            possibly_covered/3,         % +Shape, +Starts, -Slots
            starts_covering/3           % +Shape, +Slots, -Starts
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module('../shapes').

/** <module> What the global constraints place: tasks and their shapes

    task(Start, Length, Taken, Shape)

Start, Length and Taken (0 or 1) are domain variables. Shape gives the end for
each start; a later start never ends earlier. A task that is not taken starts
at the shape's `absent` value, which lies past all its spans, and covers
nothing. Starts and Slots below are sets of bits.
*/

%!  spans_shape(+Spans, +Absent, -Shape) is det.

spans_shape(Spans, Absent, shape(Spans, Absent, Ends, ByLength)) :-
    Size is Absent + 1,
    functor(Ends, ends, Size),
    maplist(record_end(Ends), [Absent-Absent|Spans]),
    term_variables(Ends, NoStarts),
    maplist(=(none), NoStarts),
    spans_shape(Spans, ByLength).

record_end(Ends, From-To) :-
    Index is From + 1,
    arg(Index, Ends, To).

shape_spans(shape(Spans, _, _, _), Spans).
shape_absent(shape(_, Absent, _, _), Absent).

%!  shape_end(+Shape, +From, -To) is det.

shape_end(shape(_, _, Ends, _), From, To) :-
    Index is From + 1,
    arg(Index, Ends, To).

%!  shape_lengths(+Shape, -Lengths) is det.

shape_lengths(shape(_, _, _, ByLength), Lengths) :-
    pairs_keys(ByLength, Lengths).

%!  least_length(+Shape, +Starts, -Length) is det.
%
%   How many slots a task with these Starts covers at least.

least_length(shape(_, Absent, _, ByLength), Starts, Length) :-
    (   Starts >> Absent =:= 0 -> first_length(ByLength, Starts, Length) ; Length = 0 ).

first_length([Length0-Its|ByLength], Starts, Length) :-
    (   Its /\ Starts =\= 0 -> Length = Length0 ; first_length(ByLength, Starts, Length) ).

%!  surely_covered(+Shape, +Starts, -Slots) is det.
%!  possibly_covered(+Shape, +Starts, -Slots) is det.
%
%   The slots that all of the Starts cover, and those that any of them covers.

surely_covered(shape(_, _, Ends, _), Starts, Slots) :-
    Index is lsb(Starts) + 1,
    arg(Index, Ends, FirstEnd),
    LastStart is msb(Starts),
    (   LastStart < FirstEnd -> Slots is (1 << FirstEnd) - (1 << LastStart) ; Slots = 0 ).

possibly_covered(shape(_, _, _, ByLength), Starts, Slots) :-
    possibly_covered(ByLength, Starts, 0, Slots).

possibly_covered([], _, Slots, Slots).
possibly_covered([Length-Its|ByLength], Starts, Slots0, Slots) :-
    First is Its /\ Starts,
    widen(Length, First, Covered),
    Slots1 is Slots0 \/ Covered,
    possibly_covered(ByLength, Starts, Slots1, Slots).

%!  starts_covering(+Shape, +Slots, -Starts) is det.
%
%   The starts whose spans meet any of the Slots.

starts_covering(shape(_, _, _, ByLength), Slots, Starts) :-
    starts_touching(ByLength, Slots, Starts).
