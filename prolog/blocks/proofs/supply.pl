:- module(supply,
          [ slot_places/4,              % +Tables, +P, +Takers, -Highs
            slot_minima/3,              % +Tables, +P, -Lows
            users_places/3,             % +Tables, +Users, -Highs
            usable_places/3,            % +Tables, +Users, -Highs
            attendance/4,               % +Tables, +Users, +Measure, -Counts
            supply/6,                   % +Tables, +P, +Takers, +Measure, -Most, -Slots
            takers_spans/2,             % +Takers, -Spans
            takers_units/4,             % +Takers, +Measure, -Fewest, -Most
            open_starts/4               % +Tables, +P, +Takers, -Starts
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/shapes').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(domains).
:- use_module(packing).
:- use_module(tables).

/** <module> The places that a practical has for its takers

Takers are some of those in tables.pl. A Measure is `groups`, to count places, or
`students`, to count seats. A bound in one of them is also a bound in the other, by
way of the smallest groups or the largest.
*/

%!  slot_places(+Tables, +P, +Takers, -Highs) is det.
%
%   For each slot, how many units of the Takers all loads on P allow.

slot_places(Tables, P, Takers, Highs) :-
    takers_sites(Takers, Sites),
    highs(Tables, P, Sites, Takers, groups, Highs, _).

% AtSites has Highs-N if N of the Sites have these Highs, unless some site has no bound.
highs(Tables, P, Sites, Takers, Measure, Highs, AtSites) :-
    maplist(taker_size, Takers, Unordered),
    msort(Unordered, Sizes),
    tables_grid(Tables, Grid),
    grid_problem(Grid, Problem),
    problem_group_count(Problem, Groups),
    bound(groups, Measure, Sizes, Groups, Everyone),
    grid_slots(Grid, Slots),
    user_loads(Tables, P-any, Loads),
    (   selectchk(load(_, _, Measure, _, Stated), Loads, Rest)
    ->  true
    ;   findall(Everyone, between(1, Slots, _), Stated), Rest = Loads
    ),
    foldl(within_load(Measure, Sizes), Rest, Stated, Whole),
    bits_values(Sites, Numbers),
    (   maplist(ward_highs(Tables, P, Measure, Sizes, Whole), Numbers, [First|Others])
    ->  foldl(maplist(plus), Others, First, Together),
        maplist(lower, Together, Whole, Highs),
        msort([First|Others], Sorted),
        clumped(Sorted, AtSites)
    ;   Highs = Whole, AtSites = []
    ).

taker_size(Class-_, Students-Groups) :-
    class_students(Class, Students),
    class_size(Class, Groups).

ward_highs(Tables, P, Measure, Sizes, Whole, Site, Highs) :-
    user_loads(Tables, P-Site, [Load|Loads]),
    foldl(within_load(Measure, Sizes), [Load|Loads], Whole, Highs).

within_load(Measure, Sizes, load(_, _, Own, _, Stated), Highs0, Highs) :-
    (   Own == Measure
    ->  maplist(lower, Highs0, Stated, Highs)
    ;   maplist(bound(Own, Measure, Sizes), Stated, Converted)
    ->  maplist(lower, Highs0, Converted, Highs)
    ;   Highs = Highs0
    ).

bound(groups, groups, _, High, High) :- !.
bound(groups, students, Sizes, High, Seats) :-
    last([0-0|Sizes], Largest-_),
    Seats is High * Largest.
bound(students, groups, Sizes, High, Places) :-
    seated(Sizes, High, Places).

% The smallest groups first. Once all are seated, the seats are no bound.
seated([], _, inf).
seated([Students-Groups|Larger], Seats, Places) :-
    Left is Seats - Students * Groups,
    (   Left < 0 -> Places is Seats // Students
    ;   seated(Larger, Left, Others), Others \== inf -> Places is Groups + Others
    ;   Places = inf
    ).

lower(A, B, Lower) :- ( A =< B -> Lower = A ; Lower = B ).
higher(A, B, Higher) :- Higher is max(A, B).

%!  slot_minima(+Tables, +P, -Lows) is det.
%
%   For each slot, how many units of P the loads that it has to itself ask for.

slot_minima(Tables, P, Lows) :-
    slot_sums(Tables, [], Zeros),
    practical_takers(Tables, P, Takers),
    takers_sites(Takers, Sites),
    bits_values(Sites, Numbers),
    maplist(user_minima(Tables, P, Zeros), [any|Numbers], [Whole|AtSites]),
    foldl(maplist(plus), AtSites, Zeros, Together),
    maplist(higher, Whole, Together, Lows).

user_minima(Tables, P, Zeros, Site, Lows) :-
    user_loads(Tables, P-Site, Loads),
    findall(Own, ( member(load(_, [_], Measure, Own, _), Loads), Measure \== running ), All),
    foldl(maplist(higher), All, Zeros, Lows).

%!  users_places(+Tables, +Users, -Highs) is semidet.
%!  usable_places(+Tables, +Users, -Highs) is semidet.
%
%   For each slot, how many units these Users of a load can have at once. Usable
%   places also have a group that can come. Fails if there are no Users.

users_places(Tables, Users, Highs) :-
    maplist(user_places(Tables), Users, [First|Others]),
    foldl(maplist(plus), Others, First, Together),
    Users = [User|_],
    user_loads(Tables, User, Loads),
    findall(Own, member(load(_, Users, groups, _, Own), Loads), Shared),
    foldl(maplist(lower), Shared, Together, Highs).

usable_places(Tables, Users, Highs) :-
    users_places(Tables, Users, Places),
    attendance(Tables, Users, groups, Counts),
    maplist(lower, Places, Counts, Highs).

user_places(Tables, P-Site, Highs) :-
    practical_takers(Tables, P, Takers),
    (   Site == any -> takers_sites(Takers, Sites) ; Sites is 1 << Site ),
    highs(Tables, P, Sites, Takers, groups, Highs, _).

%!  attendance(+Tables, +Users, +Measure, -Counts) is det.
%
%   For each slot, how many groups can count towards a load with these Users.

attendance(Tables, Users, Measure, Counts) :-
    tables_by_class(Tables, ByClass),
    maplist(class_attendance(Users, Measure), ByClass, Weighted),
    slot_sums(Tables, Weighted, Counts).

class_attendance(Users, Measure, Class-Domains, Size-Slots) :-
    findall(Cover, ( user_domain(Users, Domains, Domain), domain_cover(Domain, Cover) ), Covers),
    foldl(add_set, Covers, 0, Covered),
    (   Measure == present -> class_off(Class, Off), Slots is Covered /\ \Off ; Slots = Covered ),
    class_size(Class, Size).

add_set(Set, Union0, Union) :-
    Union is Union0 \/ Set.

%!  takers_spans(+Takers, -Spans) is det.
%!  takers_units(+Takers, +Measure, -Fewest, -Most) is det.
%
%   The spans that any of them can take, and how many units they take in all.

takers_spans([], []).
takers_spans([Taker|Takers], Spans) :-
    foldl(add_starts, [Taker|Takers], 0, Starts),
    Taker = _-domain(_, _, _, _, _, _, Shape),
    starts_spans(Shape, Starts, Spans).

takers_sites(Takers, Sites) :-
    foldl(add_sites, Takers, 0, Sites).

takers_units(Takers, Measure, Fewest, Most) :-
    foldl(add_units(Measure), Takers, 0-0, Fewest-Most).

add_starts(_-domain(_, _, _, _, Own, _, _), Starts0, Starts) :- Starts is Starts0 \/ Own.
add_sites(_-domain(_, _, _, _, _, Own, _), Sites0, Sites) :- Sites is Sites0 \/ Own.

add_units(Measure, Class-domain(_, Min, Max, _, _, _, _), Fewest0-Most0, Fewest-Most) :-
    class_size(Class, Size),
    class_share(Class, Measure, 0, Share),
    Fewest is Fewest0 + Size * Share * Min,
    Most is Most0 + Size * Share * Max.

%!  supply(+Tables, +P, +Takers, +Measure, -Most, -Slots) is det.
%
%   No plan has more than Most places or seats for the Takers, which lie in Slots.

supply(Tables, P, Takers, Measure, Most, Slots) :-
    takers_sites(Takers, Sites),
    highs(Tables, P, Sites, Takers, Measure, Highs, AtSites),
    takers_spans(Takers, Spans),
    tables_grid(Tables, Grid),
    fitting(Grid, P, Spans, Highs, Together),
    (   AtSites = [_, _|_]
    ->  aggregate_all(sum(N * Own), ( member(Its-N, AtSites), fitting(Grid, P, Spans, Its, Own) ),
                      OneByOne),
        Most is min(Together, OneByOne)
    ;   Most = Together
    ),
    ranges_bits(Spans, Slots).

fitting(Grid, P, Spans, Highs, Most) :-
    (   grid_start_set(Grid, P, Aligned, _, Max)
    ->  span_places(Spans, Highs, Places),
        (   Aligned == true -> most_aligned(Places, All, _) ; most_overlapping(Spans, Highs, All) ),
        sort(3, @>=, Places, Largest),
        (   integer(Max), length(Used, Max), append(Used, _, Largest)
        ->  aggregate_all(sum(N), member(places(_, _, N), Used), OnFewDays),
            Most is min(All, OnFewDays)
        ;   Most = All
        )
    ;   most_overlapping(Spans, Highs, Most)
    ).

%!  open_starts(+Tables, +P, +Takers, -Starts) is semidet.
%
%   The spans of P that its sure units leave for the others. A span of an aligned
%   practical goes if too few units fit in it and around it. Fails if they don't fit.

open_starts(Tables, P, Takers, Open) :-
    Takers = [_-domain(_, _, _, _, _, _, Shape)|_],
    slot_places(Tables, P, Takers, Highs),
    takers_units(Takers, groups, Units, _),
    foldl(take_sure, Takers, left(Highs, Units, 0, 0), left(Left, Unplaced, Begun, Free)),
    min_list([0|Left], 0),
    tables_grid(Tables, Grid),
    (   grid_start_set(Grid, P, Aligned, _, Max) -> true ; Aligned = false, Max = inf ),
    (   Aligned == true -> starts_beside(Shape, Begun, Beside) ; Beside = -1 ),
    (   popcount(Begun) < Max -> Usable is Free /\ Beside ; Usable is Free /\ Begun ),
    starts_spans(Shape, Usable, Spans),
    span_places(Spans, Left, Places),
    (   Aligned == true
    ->  most_aligned(Places, _, Besides),
        foldl(add_if_enough(Unplaced), Places, Besides, 0, Open)
    ;   (   Begun =:= 0 -> true ; most_overlapping(Spans, Left, Fitting), Fitting >= Unplaced ),
        foldl(add_if_open, Places, 0, Open)
    ).

take_sure(Class-domain(_, _, Max, Sure, Starts, _, Shape), left(Highs0, Units0, Begun0, Free0),
          left(Highs, Units, Begun, Free)) :-
    (   Max > popcount(Sure) -> Free is Free0 \/ (Starts xor Sure) ; Free = Free0 ),
    (   Sure =:= 0
    ->  Highs = Highs0, Units = Units0, Begun = Begun0
    ;   class_size(Class, Size),
        starts_cover(Shape, Sure, Slots),
        foldl(take_place(Size), Highs0, Highs, Slots, _),
        Units is Units0 - Size * popcount(Sure),
        Begun is Begun0 \/ Sure
    ).

take_place(Size, High, Left, Slots, Later) :-
    Left is High - Size * (Slots /\ 1),
    Later is Slots >> 1.

add_if_enough(Units, Places, Beside, Starts0, Starts) :-
    Places = places(_, _, N),
    (   N + Beside >= Units -> add_if_open(Places, Starts0, Starts) ; Starts = Starts0 ).

add_if_open(places(From, _, N), Starts0, Starts) :-
    Starts is Starts0 \/ sign(N) << From.
