:- module(domains,
          [ class_domains/3,            % +Shapes, +Class, -Domains
            narrowed_class/4,           % +Class0, +Domains0, +Domains, -Class
            settled_domain/2,           % +Domain0, -Domain
            cut_domains/3,              % +Cuts, +Domains0, -Domains
            either_domain/3,            % +One, +Other, -Domain
            earliest_starts/4,          % +Domain, +Until, +Most, -Starts
            latest_starts/3,            % +Domain, +Most, -Starts
            domain_cover/2              % +Domain, -Slots
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../engine/shapes').
:- use_module('../classes').

/** <module> What is known of the units that a group takes of one practical

    domain(P, Min, Max, Sure, Starts, Sites, Shape)

This is the domain of a set variable. The group takes Min to Max units of P: all
spans of the set Sure, and none outside Starts. Sites is the set of sites that it
may use, and Shape is that of P (shapes.pl). With Max 0 it can't take P.

A _cut_ narrows a domain. It is P-starts(Set), P-sites(Set), P-at_least(N) or
P-at_most(N), or else `impossible`.
*/

%!  class_domains(+Shapes, +Class, -Domains) is det.
%
%   A domain for each enrolment, just as it is stated. The P-th argument of Shapes
%   is P's shape.

class_domains(Shapes, Class, Domains) :-
    class_enrolments(Class, Enrolments),
    class_counts(Class, Counts),
    maplist(enrolment_domain(Shapes, Counts), Enrolments, Domains).

enrolment_domain(Shapes, Counts, enrolment(P, Fewest, Most, Options), Domain) :-
    Domain = domain(P, Min, Max, Sure, Starts, Sites, Shape),
    arg(P, Shapes, Shape),
    option_sets(Options, 0, Starts, 0, Sites),
    (   Most > 1 -> foldl(add_pin(P), Counts, 0, Sure) ; Sure = 0 ),
    Min is max(Fewest, popcount(Sure)),
    Max is Most * sign(Starts).

option_sets([], Starts, Starts, Sites, Sites).
option_sets([option(From, _, Site)|Options], Starts0, Starts, Sites0, Sites) :-
    Starts1 is Starts0 \/ 1 << From,
    Sites1 is Sites0 \/ 1 << Site,
    option_sets(Options, Starts1, Starts, Sites1, Sites).

add_pin(P, Count, Sure0, Sure) :-
    (   Count = count(selector([P], _, starting(Starts)), Min, _), Min >= popcount(Starts)
    ->  Sure is Sure0 \/ Starts
    ;   Sure = Sure0
    ).

%!  narrowed_class(+Class0, +Domains0, +Domains, -Class) is det.
%
%   Class0 has Domains0, and Class keeps only what Domains allow.

narrowed_class(Class0, Domains0, Domains, Class) :-
    class_enrolments(Class0, Enrolments0),
    maplist(narrowed_enrolment, Domains0, Domains, Enrolments0, Enrolments),
    class_pairs(Class0, Pairs0),
    include(open_pair(Domains), Pairs0, Pairs),
    class_nexts(Class0, Nexts0),
    convlist(open_next(Domains), Nexts0, Nexts),
    set_class_fields([enrolments(Enrolments), pairs(Pairs), nexts(Nexts)], Class0, Class).

narrowed_enrolment(Domain0, domain(P, Min, Most, _, Starts, Sites, _),
                   enrolment(P, _, _, Options0), enrolment(P, Min, Max, Options)) :-
    Max is max(1, Most),
    (   Domain0 = domain(_, _, _, _, Starts, Sites, _)
    ->  Options = Options0
    ;   options_among(Options0, Starts, Sites, Options)
    ).

options_among([], _, _, []).
options_among([Option|Options], Starts, Sites, Kept0) :-
    Option = option(From, _, Site),
    (   getbit(Starts, From) + getbit(Sites, Site) =:= 2 -> Kept0 = [Option|Kept] ; Kept0 = Kept ),
    options_among(Options, Starts, Sites, Kept).

open_pair(Domains, pair(P, Q, _)) :-
    is_open(Domains, P),
    is_open(Domains, Q).

open_next(Domains, next(P, Qs0), next(P, [Q|Qs])) :-
    is_open(Domains, P),
    include(is_open(Domains), Qs0, [Q|Qs]).

is_open(Domains, P) :-
    \+ memberchk(domain(P, _, 0, _, _, _, _), Domains).

%!  cut_domains(+Cuts, +Domains0, -Domains) is semidet.
%
%   Fails if the group has no timetable within the Cuts.

cut_domains([], Domains, Domains).
cut_domains([P-Cut|Cuts], Domains0, Domains) :-
    Old = domain(P, _, _, _, _, _, _),
    (   memberchk(Old, Domains0), cut(Cut, Old, Narrower), Narrower \== Old
    ->  settled_domain(Narrower, New),
        selectchk(Old, Domains0, New, Domains1)
    ;   Domains1 = Domains0
    ),
    cut_domains(Cuts, Domains1, Domains).

cut(starts(Set), domain(P, Min, Max, Sure, Starts0, Sites, Shape),
    domain(P, Min, Max, Sure, Starts, Sites, Shape)) :-
    Starts is Starts0 /\ Set.
cut(sites(Set), domain(P, Min, Max, Sure, Starts, Sites0, Shape),
    domain(P, Min, Max, Sure, Starts, Sites, Shape)) :-
    Sites is Sites0 /\ Set.
cut(at_least(N), domain(P, Min0, Max, Sure, Starts, Sites, Shape),
    domain(P, Min, Max, Sure, Starts, Sites, Shape)) :-
    Min is max(Min0, N).
cut(at_most(N), domain(P, Min, Max0, Sure, Starts, Sites, Shape),
    domain(P, Min, Max, Sure, Starts, Sites, Shape)) :-
    Max is min(Max0, N).

%!  settled_domain(+Domain0, -Domain) is semidet.
%
%   Let the parts of a domain narrow each other. Fails if nothing is left of it.

settled_domain(domain(P, Min, Max0, Sure0, Starts0, Sites, Shape), Domain) :-
    Domain = domain(P, Min, Max, Sure, Starts, Sites, Shape),
    Most is Max0 * sign(Sites),
    starts_beside(Shape, Sure0, Beside),
    Sure0 /\ \Starts0 =:= 0,
    (   Most =< popcount(Sure0) -> Starts = Sure0 ; Starts is Starts0 /\ Beside ),
    earliest_starts(Domain, none, Most, Fitting),
    Max is popcount(Fitting),
    Min =< Max,
    (   Min =:= popcount(Starts) -> Sure = Starts, starts_beside(Shape, Sure, _) ; Sure = Sure0 ).

%!  either_domain(+One, +Other, -Domain) is det.

either_domain(domain(P, MinA, MaxA, SureA, StartsA, SitesA, Shape),
              domain(P, MinB, MaxB, SureB, StartsB, SitesB, Shape),
              domain(P, Min, Max, Sure, Starts, Sites, Shape)) :-
    Min is min(MinA, MinB),
    Max is max(MaxA, MaxB),
    Sure is SureA /\ SureB,
    Starts is StartsA \/ StartsB,
    Sites is SitesA \/ SitesB.

%!  earliest_starts(+Domain, +Until, +Most, -Starts) is det.
%!  latest_starts(+Domain, +Most, -Starts) is det.
%
%   As many spans as one group can take, up to Most, each as early or as late as
%   can be. Until is `none`, or that of a `spaced` pair, whose gaps they keep.

earliest_starts(domain(_, _, _, _, Open, _, Shape), Until, Most, Starts) :-
    earliest_starts(Open, Shape, Until, Most, Starts).

earliest_starts(Open, Shape, Until, Most, Starts) :-
    First is Open /\ -Open,
    (   ( Most =< 1 ; Open =:= 0 )
    ->  Starts is First * max(0, sign(Most))
    ;   starts_ends(Shape, First, Ends),
        To is lsb(Ends),
        (   Until == none -> Free = To ; arg(To, Until, Free) ),
        Later is Open >> Free << Free,
        Fewer is Most - 1,
        earliest_starts(Later, Shape, Until, Fewer, Others),
        Starts is First \/ Others
    ).

latest_starts(domain(_, _, _, _, Open, _, Shape), Most, Starts) :-
    latest_starts(Open, Shape, Most, Starts).

latest_starts(Open, Shape, Most, Starts) :-
    (   ( Most =< 0 ; Open =:= 0 )
    ->  Starts = 0
    ;   Until is (2 << msb(Open)) - 1,
        ends_starts(Shape, Until, InTime),
        Earlier is Open /\ InTime,
        Fewer is Most - 1,
        latest_starts(Earlier, Shape, Fewer, Others),
        Starts is Others \/ 1 << msb(Open)
    ).

%!  domain_cover(+Domain, -Slots) is det.
%
%   The slots in which the group can be in this practical.

domain_cover(domain(_, _, _, _, Starts, _, Shape), Slots) :-
    starts_cover(Shape, Starts, Slots).
