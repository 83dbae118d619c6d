:- module(practical_places,
          [ demands/3,                  % +Grid, +P, -Demands
            supply/4,                   % +Grid, +P, +Demands, -Fields
            places/4,                   % +Grid, +P, +Options, -Places
            slot_places/4,              % +Grid, +P, +Options, -Highs
            option_sites/2,             % +Options, -Sites
            lower_each/3,               % +As, +Bs, -Lower
            owner_highs/3,              % +Grid, +Owner, -Highs
            covered_slots/2,            % +Options, -Slots
            days_in/3                % +Grid, +Slots, -Days
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../grid').
:- use_module('../problem').
:- use_module('../proofs/packing').

/** <module> The places that one practical needs, and the most that it has

A _demand_ is Options-Groups: these groups must take one of these options.
*/

%!  demands(+Grid, +P, -Demands) is det.

demands(Grid, P, Demands) :-
    old_classes(Grid, Classes),
    findall(Options-G,
            ( member(class(Groups, Courses, _), Classes),
              memberchk(course(P, must, Options), Courses),
              member(G, Groups)
            ),
            Pairs),
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Demands).

%!  supply(+Grid, +P, +Demands, -Fields) is det.
%
%   The fields of a finding on the places that P has for these demands.

supply(Grid, P, Demands, [practicals([P]), days(Days), needs(Needs), has(Has), unit(places)]) :-
    pairs_keys_values(Demands, OptionSets, GroupSets),
    ord_union(OptionSets, Options),
    append(GroupSets, Groups),
    length(Groups, Needs),
    places(Grid, P, Options, Has),
    covered_slots(Options, Slots),
    days_in(Grid, Slots, Days).

%!  places(+Grid, +P, +Options, -Places) is det.
%
%   No plan has more than Places units of P on these Options.

places(Grid, P, Options, Places) :-
    slot_places(Grid, P, Options, Highs),
    fitting(Grid, P, Options, _, Highs, Together),
    option_sites(Options, Sites),
    maplist(ward_highs(Grid, P), Sites, WardHighs),
    maplist(fitting(Grid, P, Options), Sites, WardHighs, AtWards),
    sum_list(AtWards, OneByOne),
    Places is min(Together, OneByOne).

%!  slot_places(+Grid, +P, +Options, -Highs) is det.
%
%   For each slot, how many units of P its own capacity, its resources and the
%   sites of the Options can hold.

slot_places(Grid, P, Options, Highs) :-
    owner_highs(Grid, practical(P), Own),
    option_sites(Options, Sites),
    maplist(ward_highs(Grid, P), Sites, WardHighs),
    findall(0, member(_, Own), Nothing),
    foldl(maplist(plus), WardHighs, Nothing, AtWards),
    old_loads(Grid, Loads),
    findall(Shared,
            ( member(load(resource(_), Users, _, Shared), Loads), memberchk(P-_, Users) ),
            Resources),
    foldl(lower_each, [AtWards|Resources], Own, Highs).

%!  option_sites(+Options, -Sites) is det.

option_sites(Options, Sites) :-
    findall(Site, member(option(_, _, Site), Options), Repeated),
    sort(Repeated, Sites).

%!  lower_each(+As, +Bs, -Lower) is det.

lower_each(As, Bs, Lower) :-
    maplist(lower, As, Bs, Lower).

ward_highs(Grid, P, Site, Highs) :-
    owner_highs(Grid, ward(P, Site), Highs).

lower(A, B, Lower) :-
    Lower is min(A, B).

fitting(Grid, P, Options, Site, Highs, Most) :-
    findall(From-To, member(option(From, To, Site), Options), Repeated),
    sort(Repeated, Spans),
    span_places(Spans, Highs, Rooms),
    (   grid_rule(Grid, aligned(P))
    ->  most_aligned(Rooms, Fitting, _)
    ;   most_overlapping(Spans, Highs, Fitting)
    ),
    (   grid_rule(Grid, start_days(P, _, Max))
    ->  sort(3, @>=, Rooms, Largest),
        findall(N, ( nth1(I, Largest, places(_, _, N)), I =< Max ), Sizes),
        sum_list(Sizes, OnMaxDays),
        Most is min(Fitting, OnMaxDays)
    ;   Most = Fitting
    ).

%!  owner_highs(+Grid, +Owner, -Highs) is det.
%
%   The capacity of each slot, or the number of groups where there is none.

owner_highs(Grid, Owner, Highs) :-
    old_loads(Grid, Loads),
    (   memberchk(load(Owner, _, _, Stated), Loads)
    ->  Highs = Stated
    ;   grid_problem(Grid, Problem),
        problem_groups(Problem, Groups),
        length(Groups, Everyone),
        grid_slots(Grid, Slots),
        findall(Everyone, between(1, Slots, _), Highs)
    ).

%!  covered_slots(+Options, -Slots) is det.
%
%   Slots has a bit for each slot that one of the options covers.

covered_slots(Options, Slots) :-
    foldl(cover, Options, 0, Slots).

cover(option(From, To, _), Slots0, Slots) :-
    Slots is Slots0 \/ ((1 << To) - (1 << From)).

%!  days_in(+Grid, +Slots, -Days) is det.

days_in(Grid, Slots, Days) :-
    grid_problem(Grid, Problem),
    problem_horizon(Problem, Horizon),
    Last is Horizon - 1,
    findall(Day,
            ( between(0, Last, Day), day_slot(Grid, Day, Slot), getbit(Slots, Slot) =:= 1 ),
            Days).
