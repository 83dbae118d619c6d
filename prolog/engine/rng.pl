:- module(rng,
          [ new_rng/2,                  % +Seed, -Rng
            draw/3,                     % +Rng, +Count, -Number
            pick/3,                     % +Rng, +List, -Element
            pick_bit/3,                 % +Rng, +Bits, -Position
            shuffle/3                   % +Rng, +List, -Shuffled
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(inline).

/** <module> A seeded generator of random numbers

A search has a generator of its own, so that it neither reads nor disturbs the random
state of its thread, and gives the same plan on every machine.
*/

:- record rng(state).

%!  new_rng(+Seed, -Rng) is det.

new_rng(Seed, rng(State)) :-
    State is (Seed * 2654435761 + 97) mod 2147483646 + 1.

%!  draw(+Rng, +Count, -Number) is det.
%
%   Number is in 0..Count-1. This is the generator of Park and Miller.

draw(Rng, Count, Number) :-
    Rng = rng(State0),
    State is State0 * 48271 mod 2147483647,
    nb_set_state_of_rng(State, Rng),
    Number is State mod Count.

%!  pick(+Rng, +List, -Element) is semidet.

pick(Rng, List, Element) :-
    length(List, Length),
    Length > 0,
    draw(Rng, Length, Index),
    nth0(Index, List, Element).

%!  pick_bit(+Rng, +Bits, -Position) is semidet.

pick_bit(Rng, Bits, Position) :-
    Bits > 0,
    Count is popcount(Bits),
    draw(Rng, Count, Index),
    nth_bit(Index, Bits, 0, Position).

nth_bit(0, Bits, Skipped, Position) :-
    !,
    Position is Skipped + lsb(Bits).
nth_bit(Index, Bits, Skipped0, Position) :-
    Half is (msb(Bits) + 1) >> 1,
    Low is Bits /\ ((1 << Half) - 1),
    Above is Index - popcount(Low),
    (   Above < 0
    ->  nth_bit(Index, Low, Skipped0, Position)
    ;   High is Bits >> Half,
        Skipped is Skipped0 + Half,
        nth_bit(Above, High, Skipped, Position)
    ).

%!  shuffle(+Rng, +List, -Shuffled) is det.

shuffle(Rng, List, Shuffled) :-
    maplist(with_random_key(Rng), List, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Shuffled).

with_random_key(Rng, Element, Key-Element) :-
    draw(Rng, 1048576, Key).
