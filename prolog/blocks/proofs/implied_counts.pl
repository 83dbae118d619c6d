:- module(implied_counts,
          [ implied_count/3,            % +Domains, +Counts, -Count
            without_sliding/2,          % +Counts, -Fewer
            count_total/2               % +Grid, -Total
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/bitsets').
:- use_module('../grid').
:- use_module('../problem').

/** <module> Sums of counts, which can prove what none of them proves alone

Counts are given as Why-count(Selector, Min, Max), in slots.
*/

%!  implied_count(+Domains, +Counts, -Count) is nondet.
%
%   Sums of one group's counts. Their Why is sliding(Why) for the sum of a window
%   that slides through the calendar, and `sites` for that over a set of sites to
%   which some practical is confined (Hall's condition).

implied_count(_, Counts, sliding(Why)-count(selector(Ps, Sites, touching(Sets)), Min, Max)) :-
    sliding(Counts, like(Why, Ps, Sites, Low, High), Windows),
    foldl(add_if_disjoint, Windows, 0-Disjoint, Covered-[]),
    length(Disjoint, N),
    Min is N * Low,
    (   High == inf
    ->  Rest = [], Max = inf
    ;   last(Windows, Last),
        findall(Set, ( member(Whole, Last), Set is Whole /\ \Covered ), Rest),
        sum_list(Rest, Uncovered),
        Max is N * High + min(High, popcount(Uncovered))
    ),
    append([Rest|Disjoint], Sets).
implied_count(Domains, Counts, sites-count(selector(Ps, Among, any), 0, Max)) :-
    findall(Ps-(Site-High),
            ( member(_-count(selector(Ps, [Site], any), _, High), Counts), High \== inf ),
            Limits),
    group_of(Limits, Ps, Unordered),
    sort(1, @<, Unordered, BySite),
    pairs_keys(BySite, Limited),
    values_bits(Limited, All),
    findall(Set, ( member(domain(_, _, _, _, _, Set, _), Domains), Set /\ \All =:= 0 ), Sets),
    sort([All|Sets], Different),
    member(Sites, Different),
    popcount(Sites) > 1,
    findall(Site-High, ( member(Site-High, BySite), getbit(Sites, Site) =:= 1 ), Chosen),
    pairs_keys_values(Chosen, Among, Highs),
    sum_list(Highs, Max).

% Counts that differ in their slots alone, in the order of time.
sliding(Counts, Like, [First, Second|Later]) :-
    convlist(window, Counts, Windows),
    group_of(Windows, Like, [First, Second|Later]).

window(Why-count(selector(Ps, Sites, touching(Sets)), Min, Max),
       like(Why, Ps, Sites, Min, Max)-Sets).

group_of(Pairs, Key, Values) :-
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    member(Key-Values, Groups).

add_if_disjoint(Sets, Covered0-Disjoint0, Covered-Disjoint) :-
    sum_list(Sets, Slots),
    (   Slots /\ Covered0 =:= 0
    ->  Covered is Covered0 \/ Slots, Disjoint0 = [Sets|Disjoint]
    ;   Covered = Covered0, Disjoint0 = Disjoint
    ).

%!  without_sliding(+Counts, -Fewer) is det.
%
%   Leave out the windows that slide through more than a few positions.

without_sliding(Counts, Fewer) :-
    findall(Like, sliding(Counts, Like, [_, _, _, _|_]), Likes),
    exclude(window_among(Likes), Counts, Fewer).

window_among(Likes, Count) :-
    window(Count, Like-_),
    memberchk(Like, Likes).

%!  count_total(+Grid, -Total) is nondet.
%
%   Total is a count that several groups have, summed over them. It bounds the
%   units of all groups together, at whatever sites. Its selector is still in days.

count_total(Grid, Why-count(selector(Ps, any, When), Min, Max)) :-
    grid_problem(Grid, Problem),
    problem_group_count(Problem, Everyone),
    findall((Why-Selector)-(Who-Low-High),
            problem_primitive(Problem, count(Why, Who, Selector, Low, High)),
            Stated),
    sort(Stated, Different),
    group_of(Different, Why-selector(Ps, Sites, When), Bounds),
    foldl(add_bounds(Everyone), Bounds, 0-0-0, Groups-Min-Most),
    Groups > 1,
    (   Groups =:= Everyone, Sites == any -> Max = Most ; Max = inf ),
    Min-Max \== 0-inf.

add_bounds(Everyone, Who-Low-High, Groups0-Min0-Max0, Groups-Min-Max) :-
    (   Who == any -> Size = Everyone ; length(Who, Size) ),
    Groups is Groups0 + Size,
    Min is Min0 + Size * Low,
    (   memberchk(inf, [High, Max0]) -> Max = inf ; Max is Max0 + Size * High ).
