:- module(tally,
          [ tally/2,                    % +Sets, -Tally
            tally_add/4,                % +Weight, +Sets, +Tally0, -Tally
            tally_at/3,                 % +Tally, +Value, -Count
            tally_above/3               % +Tally, +Count, -Bits
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).

/** <module> Bit-sliced counters: in how many sets each value is, for all values at once

The K-th set of a tally holds the values whose count has its K-th binary digit set.
*/

%!  tally(+Sets, -Tally) is det.
%!  tally_add(+Weight, +Sets, +Tally0, -Tally) is det.
%
%   The second counts each of the Sets Weight times. The empty tally is [].

tally(Sets, Tally) :-
    add_sets(Sets, [], Tally).

tally_add(Weight, Sets, Tally0, Tally) :-
    (   Weight /\ 1 =:= 1 -> add_sets(Sets, Tally0, Tally1) ; Tally1 = Tally0 ),
    (   Weight < 2
    ->  Tally = Tally1
    ;   (   Tally1 = [Digit|Digits0] -> true ; Digit = 0, Digits0 = [] ),
        Half is Weight >> 1,
        Tally = [Digit|Digits],
        tally_add(Half, Sets, Digits0, Digits)
    ).

add_sets([], Tally, Tally).
add_sets([Set|Sets], Tally0, Tally) :-
    (   Set =:= 0 -> Tally1 = Tally0 ; carry(Tally0, Set, Tally1) ),
    add_sets(Sets, Tally1, Tally).

carry([], Set, [Set]).
carry([Digit0|Digits0], Set, [Digit|Digits]) :-
    Digit is Digit0 xor Set,
    Carry is Digit0 /\ Set,
    (   Carry =:= 0 -> Digits = Digits0 ; carry(Digits0, Carry, Digits) ).

%!  tally_at(+Tally, +Value, -Count) is det.

tally_at([], _, 0).
tally_at([Digit|Digits], Value, Count) :-
    tally_at(Digits, Value, Half),
    Count is 2 * Half + getbit(Digit, Value).

%!  tally_above(+Tally, +Count, -Bits) is det.
%
%   The values that were counted more than Count times: all, if Count is negative.

tally_above(Tally, Count, Bits) :-
    (   Count < 0 -> Bits = -1 ; above(Tally, Count, 0, Bits) ).

above([], Count, Bits0, Bits) :-
    (   Count =:= 0 -> Bits = Bits0 ; Bits = 0 ).
above([Digit|Digits], Count, Bits0, Bits) :-
    (   Count /\ 1 =:= 1 -> Bits1 is Bits0 /\ Digit ; Bits1 is Bits0 \/ Digit ),
    Half is Count >> 1,
    above(Digits, Half, Bits1, Bits).
