:- module(grouping,
          [ grouped/2,                  % +Pairs, -Groups
            grouped_assoc/2             % +Pairs, -Assoc
          ]).
:- encoding(utf8).
:- use_module(library(assoc)).
:- use_module(library(pairs)).

/** <module> Collect the values of each key, from pairs in any order
*/

%!  grouped(+Pairs, -Groups) is det.
%!  grouped_assoc(+Pairs, -Assoc) is det.
%
%   Key-Values for each key, in the order of the keys. The values keep their order.

grouped(Pairs, Groups) :-
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups).

grouped_assoc(Pairs, Assoc) :-
    grouped(Pairs, Groups),
    ord_list_to_assoc(Groups, Assoc).
