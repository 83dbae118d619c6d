:- module(key_kinds,
          [ key_kinds/3,                % +Problem, +Keys, -Kinds
            key_batches/3,              % +Problem, +Keys, -Batches
            easiest_first/3,            % +Problem, +Keys, -Batches
            single_group_keys/3,        % +Problem, +Keys, -Single
            shared_keys/4,              % +Problem, +Keys, -Shared, -Own
            suspects/3,                 % +Problem, +Keys, -Suspects
            symmetric_keys/3            % +Problem, +Key, -Keys
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../engine/grouping').
:- use_module('../primitives').
:- use_module('../problem').

/** <module> Rules, told apart by their primitives alone

A key's _kind_ is that of its first primitive. Lists of keys are ordered sets.
*/

%!  key_kinds(+Problem, +Keys, -Kinds) is det.

key_kinds(Problem, Keys, Kinds) :-
    primitives_by_key(Problem, ByKey),
    maplist(key_kind(ByKey), Keys, Kinds).

primitives_by_key(Problem, ByKey) :-
    problem_primitives(Problem, Primitives),
    map_list_to_pairs(primitive_why, Primitives, Pairs),
    grouped_assoc(Pairs, ByKey).

% Days off that only other rules make use of have no primitive of their own.
key_kind(ByKey, Key, Kind) :-
    (   get_assoc(Key, ByKey, [Primitive|_]) -> kind(Primitive, Kind) ; Kind = absence ).

kind(count(_, [_], _, 1, inf), Kind) => Kind = pin.
kind(count(_, _, _, _, _), Kind) => Kind = count.
kind(filter(_, any, selector(_, _, starting(_))), Kind) => Kind = calendar.
kind(filter(_, _, selector(any, _, starting(_))), Kind) => Kind = past.
kind(filter(_, _, selector(_, _, any)), Kind) => Kind = bar.
kind(filter(_, _, _), Kind) => Kind = absence.
kind(share(_, _, _), Kind) => Kind = absence.
kind(pair(_, _, _, _, _), Kind) => Kind = pair.
kind(next(_, _, _, _), Kind) => Kind = next.
kind(load(_, _, _, _, Side, _), Kind) => Kind = load(Side).
kind(start_set(_, _, disjoint), Kind) => Kind = disjoint.
kind(start_set(_, _, size(_, _)), Kind) => Kind = start_count.

%!  key_batches(+Problem, +Keys, -Batches) is det.
%!  easiest_first(+Problem, +Keys, -Batches) is det.
%
%   The keys of one name and kind make a batch. A conflict loses the rules about
%   single groups first, as they are many. A cure starts with what is easy to change.

key_batches(Problem, Keys, Batches) :-
    batches([past, pin, absence, bar, start_count, load(least), count, next, pair, disjoint,
             calendar, load(most)], Problem, Keys, Batches).

easiest_first(Problem, Keys, Batches) :-
    batches([pin, load(most), calendar, disjoint, start_count, load(least), next, pair, count,
             bar, absence, past], Problem, Keys, Batches).

batches(Order, Problem, Keys, Batches) :-
    key_kinds(Problem, Keys, Kinds),
    maplist(ranked(Order), Keys, Kinds, Pairs),
    grouped(Pairs, Groups),
    pairs_values(Groups, Batches).

ranked(Order, Key, Kind, Rank-Name-Key) :-
    once(nth1(Rank, Order, Kind)),
    functor(Key, Name, _).

%!  shared_keys(+Problem, +Keys, -Shared, -Own) is det.
%
%   Without the Shared rules, each group's timetable is its own affair.

shared_keys(Problem, Keys, Shared, Own) :-
    findall(Key, shared(Problem, Key, _), Unordered),
    sort(Unordered, All),
    ord_intersection(Keys, All, Shared),
    ord_subtract(Keys, All, Own).

shared(Problem, Key, Ps) :-
    problem_primitive(Problem, Primitive),
    (   Primitive = start_set(Key, P, _), Ps = [P]
    ;   Primitive = load(Key, _, Users, _, _, _), pairs_keys(Users, Ps)
    ).

%!  single_group_keys(+Problem, +Keys, -Single) is det.
%
%   The rules that are stated for one group at a time.

single_group_keys(Problem, Keys, Single) :-
    key_kinds(Problem, Keys, Kinds),
    pairs_keys_values(Pairs, Keys, Kinds),
    findall(Key, ( member(Key-Kind, Pairs), memberchk(Kind, [past, pin, absence, bar]) ), Single).

%!  suspects(+Problem, +Keys, -Suspects) is nondet.
%
%   A conflict about a single group or practical is the easiest to understand.

suspects(_, _, []).
suspects(Problem, Keys, [First|Others]) :-
    single_group_keys(Problem, Keys, [First|Others]).
suspects(Problem, Keys, Suspects) :-
    shared_keys(Problem, Keys, _, Own),
    (   Suspects = Own
    ;   findall(P-Key, shared(Problem, Key, [P]), Pairs),
        sort(Pairs, Sorted),
        group_pairs_by_key(Sorted, ByPractical),
        member(_-Shared, ByPractical),
        ord_union(Shared, Own, Suspects)
    ).

%!  symmetric_keys(+Problem, +Key, -Keys) is det.
%
%   Groups that no rule tells apart can swap their timetables, so what is needed
%   of one is needed of each. Keys has Key and the same key of such groups.

symmetric_keys(Problem, Key, Keys) :-
    primitives_by_key(Problem, ByKey),
    (   get_assoc(Key, ByKey, Primitives),
        of_one_group(Key, Primitives, G, Name-Rest)
    ->  findall(H-Trait, trait(ByKey, H, Trait), Pairs),
        sort(Pairs, Sorted),
        group_pairs_by_key(Sorted, ByGroup),
        memberchk(G-Traits, ByGroup),
        findall(Alike, ( member(H-Traits, ByGroup), Alike =.. [Name, H|Rest] ), Keys)
    ;   Keys = [Key]
    ).

of_one_group(Key, Primitives, G, Name-Rest) :-
    Key =.. [Name, G|Rest],
    forall(member(Primitive, Primitives), Primitive =.. [_, _, [G]|_]).

% A primitive that is addressed to G, with no mention of G.
trait(ByKey, G, trait(Source, Functor, Arguments)) :-
    gen_assoc(Key, ByKey, Primitives),
    (   Key = always(_) -> Source = always
    ;   of_one_group(Key, Primitives, _, Source) -> true
    ;   Source = Key
    ),
    member(Primitive, Primitives),
    Primitive =.. [Functor, _, Who|Arguments],
    is_list(Who),
    member(G, Who).
