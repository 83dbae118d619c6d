:- module(crowding,
          [ crowding/2                  % +Tables, -Finding
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../../engine/bitsets').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../proofs/domains').
:- use_module('../proofs/knapsacks').
:- use_module('../proofs/scales').
:- use_module('../proofs/sequencing').
:- use_module('../proofs/shortages').
:- use_module('../proofs/supply').
:- use_module('../proofs/tables').

/** <module> Shortages in a part of the calendar, or among some of the groups

These are Hall's conditions, tried on too many sets for presolve. The counts model
proves most of them, but gives no witness.
*/

most_sets(60).

%!  crowding(+Tables, -Finding) is nondet.
%
%   A finding that needs more than it has, as in proofs/shortages.pl.

crowding(Tables, Finding) :-
    (   too_many_minima(Tables, Finding)
    ;   too_many_takers(Tables, Finding)
    ;   too_many_users(Tables, Finding)
    ;   too_many_busy(Tables, Finding)
    ),
    falls_short(Finding).

too_many_minima(Tables, finding(min_loads, Fields)) :-
    findall(P-Lows, ( practical_takers(Tables, P, _), slot_minima(Tables, P, Lows) ), Minima),
    findall(P-any, member(P-_, Minima), Users),
    tables_grid(Tables, Grid),
    grid_loads(Grid, Loads),
    (   memberchk(load(_, _, present, _, _), Loads) -> Measure = present ; Measure = groups ),
    attendance(Tables, Users, Measure, Counts),
    nth0(Slot, Counts, Has),
    findall(P-Low, ( member(P-Lows, Minima), nth0(Slot, Lows, Low), Low > 0 ), Asked),
    pairs_keys_values(Asked, Ps, Each),
    sum_list(Each, Needs),
    Slots is 1 << Slot,
    Fields = [practicals(Ps), slots(Slots), needs(Needs), has(Has), unit(groups)].

too_many_takers(Tables, finding(places, [takers(Some)|Fields])) :-
    compulsory_takers(Tables, P, Takers),
    findall(Part, ( member(Taker, Takers), taker_part(Taker, Part) ), Parts),
    most_sets(Most),
    limit(Most, distinct(Starts-Sites, confinement(Parts, Starts, Sites))),
    include(confined(Starts, Sites), Parts, Some),
    Some \== [],
    member(Measure, [groups, students]),
    places(Tables, P, Some, Measure, Fields).

% Each sure unit by itself, and the others together.
taker_part(Class-domain(P, Min, _, Sure, Starts, Sites, Shape),
           Class-domain(P, Units, Units, 0, Own, Sites, Shape)) :-
    (   bits_values(Sure, Froms), member(From, Froms), Units = 1, Own is 1 << From
    ;   Units is Min - popcount(Sure), Units > 0, Own is Starts /\ \Sure
    ).

% The spans and sites of one taker, or the spans from one's first to another's last.
confinement(Takers, Starts, Sites) :-
    member(_-domain(_, _, _, _, Starts, Sites, _), Takers).
confinement(Takers, Starts, -1) :-
    findall(Own, member(_-domain(_, _, _, _, Own, _, _), Takers), Sets),
    interval(Sets, Starts).

interval(Sets, Interval) :-
    findall(First-Last, ( member(Set, Sets), Set > 0, First is lsb(Set), Last is msb(Set) ), Hulls),
    pairs_keys_values(Hulls, Firsts, Lasts),
    sort(Firsts, Ascending),
    sort(0, @>, Lasts, Descending),
    member(First, Ascending),
    member(Last, Descending),
    First =< Last,
    Interval is (2 << Last) - (1 << First).

confined(Starts, Sites, _-domain(_, _, _, _, Own, There, _)) :-
    Own /\ \Starts =:= 0,
    There /\ \Sites =:= 0.

too_many_users(Tables, Finding) :-
    shared_load(Tables, Load),
    Load = load(Owner, _, Measure, _, Highs),
    findall(Share-Domain, sure_user(Tables, Load, Share, Domain), Users),
    (   findall(Share-Part, ( member(Share-Domain, Users), compulsory_part(Domain, Part) ), Parts),
        slot_sums(Tables, Parts, Sums),
        first_excess(Sums, Highs, Needs-Has, Slots),
        places_or_seats(Measure, Unit),
        Finding = finding(places, [owner(Owner), slots(Slots), needs(Needs), has(Has), unit(Unit)])
    ;   findall(Cover, ( member(_-Domain, Users), domain_cover(Domain, Cover) ), Covers),
        most_sets(Most),
        limit(Most, interval(Covers, Slots)),
        usage(Tables, Load, Slots, Finding)
    ).

too_many_busy(Tables, finding(Kind, [slots(Slots), needs(Needs), has(Has), unit(Unit)])) :-
    tables_scales(Tables, [Scale|_]),
    tables_by_class(Tables, ByClass),
    tables_knapsacks(Tables, Knapsacks),
    maplist(spare_time(Scale), ByClass, Knapsacks, Spares),
    findall(Own, own_places(Tables, Own), [First|Others]),
    foldl(maplist(plus), Others, First, Places),
    (   Kind = crowd, Unit = places,
        findall(Size-Within, member(spare(0, Size, Within), Spares), Busy),
        slot_sums(Tables, Busy, Sums),
        first_excess(Sums, Places, Needs-Has, Slots)
    ;   Kind = crowd_usage,
        scale_period(Scale, Unit),
        aggregate_all(sum(Size), member(spare(_, Size, _), Spares), Everyone),
        slots_where(>(Everyone), Places, Slots),
        foldl(add_use(Scale, Slots), Spares, 0, Needs),
        sum_over_time(Scale, Places, Slots, Has)
    ).

spare_time(Scale, Class-Domains, Knapsacks, spare(Spare, Size, Slots)) :-
    time_needed(Scale, Knapsacks, Domains, Needs, Slots),
    extent(Scale, Slots, Has),
    Spare is Has - Needs,
    class_size(Class, Size).

own_places(Tables, Places) :-
    practical_takers(Tables, P, _),
    usable_places(Tables, [P-any], Places).

add_use(Scale, Among, spare(Spare, Size, Slots), Sum0, Sum) :-
    Within is Among /\ Slots,
    extent(Scale, Within, Length),
    Sum is Sum0 + Size * max(0, Length - Spare).
