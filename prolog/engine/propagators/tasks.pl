:- module(tasks,
          [ task_start/2, task_length/2, task_taken/2, task_absent/2,
            task_end/3,                 % +Task, +From, -To
            task_spans/2,               % +Task, -Spans
            surely_covered/2,           % +Task, -Slots
            possibly_covered/3,         % +Task, -Slots, -LeastLength
            avoid_slots/2               % +Task, +Slots
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(record)).
:- use_module('../bitsets').
:- use_module('../shapes').
:- use_module(fd_bits).

/** <module> Tasks: what the global constraints place

A task's `start`, `length` and `taken` (0 or 1) are domain variables. Its `shape`
(shapes.pl) gives the length for each start; a later start never ends earlier. A
task that is not taken starts at `absent`, which lies past all its spans, and
covers nothing. Slots below is a set of bits.
*/

:- record task(start, length, taken, absent, shape).

%!  task_end(+Task, +From, -To) is det.
%
%   Where Task ends if it starts at From.

task_end(task(_, _, _, _, Shape), From, To) :-
    shape_end(Shape, From, To).

shape_end([], Absent, Absent).
shape_end([Length-Starts|Shape], From, To) :-
    (   getbit(Starts, From) =:= 1 -> To is From + Length ; shape_end(Shape, From, To) ).

%!  task_spans(+Task, -Spans) is det.
%
%   The spans From-To that it can still take.

task_spans(task(Start, _, _, Absent, Shape), Spans) :-
    bits(Start, Domain),
    Starts is Domain /\ \(1 << Absent),
    bits_values(Starts, Froms),
    maplist(span(Shape), Froms, Spans).

span(Shape, From, From-To) :-
    shape_end(Shape, From, To).

%!  surely_covered(+Task, -Slots) is det.
%
%   Its compulsory part: the slots that it covers wherever it starts.

surely_covered(task(Start, _, _, _, Shape), Slots) :-
    bounds(Start, First, Last),
    shape_end(Shape, First, End),
    (   Last < End -> Slots is (1 << End) - (1 << Last) ; Slots = 0 ).

%!  possibly_covered(+Task, -Slots, -LeastLength) is det.
%
%   The slots that it covers from some start, and how many of them it needs at least.

possibly_covered(task(Start, _, _, Absent, Shape), Slots, Least) :-
    bits(Start, Starts),
    covered(Shape, Starts, Slots, Shortest),
    (   Starts >> Absent =:= 0 -> Least = Shortest ; Least = 0 ).

covered([], _, 0, 0).
covered([Length-Own|Shape], Starts, Slots, Shortest) :-
    Firsts is Own /\ Starts,
    (   Firsts =:= 0
    ->  covered(Shape, Starts, Slots, Shortest)
    ;   covered(Shape, Starts, Others, _),
        widen(Length, Firsts, Covered),
        Slots is Others \/ Covered,
        Shortest = Length
    ).

%!  avoid_slots(+Task, +Slots) is semidet.
%
%   Within a propagator, remove the starts from which it would cover any of Slots.

avoid_slots(task(Start, _, _, _, Shape), Slots) :-
    starts_touching(Shape, Slots, Barred),
    Allowed is \Barred,
    keep(Start, Allowed).
