:- module(rng,
          [ dice/2,                     % +Seed, -Dice
            roll/3,                     % +Dice, +Sides, -Face
            pick/3,                     % +Dice, +List, -Element
            pick_bit/3,                 % +Dice, +Bits, -Position
            shuffle/3                   % +Dice, +List, -Shuffled
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).

/** <module> Seeded chance

A search has dice of its own, so that it neither reads nor disturbs the random
state of its thread, and gives the same plan on every machine.
*/

%!  dice(+Seed, -Dice) is det.

dice(Seed, dice(State)) :-
    State is (Seed * 2654435761 + 97) mod 2147483646 + 1.

%!  roll(+Dice, +Sides, -Face) is det.
%
%   Face is in 0..Sides-1. This is the generator of Park and Miller.

roll(Dice, Sides, Face) :-
    arg(1, Dice, State0),
    State is State0 * 48271 mod 2147483647,
    nb_setarg(1, Dice, State),
    Face is State mod Sides.

%!  pick(+Dice, +List, -Element) is semidet.

pick(Dice, List, Element) :-
    length(List, Length),
    Length > 0,
    roll(Dice, Length, Index),
    nth0(Index, List, Element).

%!  pick_bit(+Dice, +Bits, -Position) is semidet.

pick_bit(Dice, Bits, Position) :-
    Bits > 0,
    Count is popcount(Bits),
    roll(Dice, Count, Index),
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

%!  shuffle(+Dice, +List, -Shuffled) is det.

shuffle(Dice, List, Shuffled) :-
    maplist(with_lot(Dice), List, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Shuffled).

with_lot(Dice, Element, Lot-Element) :-
    roll(Dice, 1048576, Lot).
