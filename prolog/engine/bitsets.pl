:- module(bitsets,
          [ values_bits/2,              % +Values, -Bits
            key_sets/2,                 % +Pairs, -Sets
            bits_values/2,              % +Bits, -Values
            union_bits/2,               % +Sets, -Union
            run_edges/2,                % +Bits, -Edges
            range_bits/3,               % +From, +To, -Bits
            ranges_bits/2               % +Ranges, -Bits
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(grouping).

/** <module> Sets of small natural numbers, as integers with one bit for each
*/

%!  values_bits(+Values, -Bits) is det.

values_bits(Values, Bits) :-
    add_values(Values, 0, Bits).

add_values([], Bits, Bits).
add_values([Value|Values], Bits0, Bits) :-
    Bits1 is Bits0 \/ 1 << Value,
    add_values(Values, Bits1, Bits).

%!  union_bits(+Sets, -Union) is det.

union_bits(Sets, Union) :-
    foldl(add_set, Sets, 0, Union).

add_set(Set, Union0, Union) :-
    Union is Union0 \/ Set.

%!  key_sets(+Pairs, -Sets) is det.
%
%   Sets has Key-Bits for each key of Pairs, in order, with all of that key's values.

key_sets(Pairs, Sets) :-
    grouped(Pairs, Grouped),
    maplist(key_set, Grouped, Sets).

key_set(Key-Values, Key-Bits) :-
    values_bits(Values, Bits).

%!  bits_values(+Bits, -Values) is det.
%
%   Values are in ascending order.

bits_values(0, Values) =>
    Values = [].
bits_values(Bits, Values) =>
    Value is lsb(Bits),
    Values = [Value|Higher],
    Rest is Bits /\ (Bits - 1),
    bits_values(Rest, Higher).

%!  run_edges(+Bits, -Edges) is det.
%
%   The first and the last of each run of numbers in a row.

run_edges(Bits, Edges) :-
    Edges is Bits /\ \(Bits << 1 /\ Bits >> 1).

%!  range_bits(+From, +To, -Bits) is det.
%
%   The numbers from From up to To, which is left out.

range_bits(From, To, Bits) :-
    Bits is (1 << To) - (1 << From).

%!  ranges_bits(+Ranges, -Bits) is det.
%
%   The numbers in any of the ranges From-To.

ranges_bits(Ranges, Bits) :-
    foldl(add_range, Ranges, 0, Bits).

add_range(From-To, Bits0, Bits) :-
    Bits is Bits0 \/ ((1 << To) - (1 << From)).
