:- module(shortest_path,
          [ path_network/3,             % +Grid, +Placements, -Network
            network_wards/2,
            placement_ward/3,           % +Network, +Id, -Ward
            priced_network/3,           % +Prices, +Network0, -Network
            shortest_path/5             % +Network, +PathCosts, +Least, -Price, -Path
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../../engine/grouping').
:- use_module('../../grid').
:- use_module(placements).

/** <module> The cheapest placements that don't overlap, by dynamic programming

A _path_ is a row that need obey no other rule. It pays for its placements, for each change of
site, and for the weeks up to its end. All groups share one network:

  - wards: for each site, ward(Number, P, Site, Ids) for the practicals that it has.
  - ward_of: the number of each placement's ward.
  - slots: slot(From, Weeks, Starts), latest first. So many Weeks have begun before From.
    Starts has starts(End, Arcs) for each site. Its Price-arc(Id, Ward, To) end at End or later.
    They are in order of the network's `prices`, so a group need look at the first few only.

What a group adds to the prices is

    path_costs(Open, Costs, Factor, Surcharges, Change, Idle, Soonest)

Its placements start in the set of slots Open. Each costs Factor times its entry in Costs, which
is unbound for those that it lacks, plus its ward's entry in Surcharges. The weeks cost Idle each,
and together at least Soonest.
*/

:- record network(wards, ward_of, slots, prices).

%!  path_network(+Grid, +Placements, -Network) is det.

path_network(Grid, Placements, network(Wards, WardOf, Slots, none)) :-
    findall(Own, practical_placements(Placements, _, Own), Lists),
    append(Lists, All),
    findall(Site-P-Id, member(placement(Id, P, _, _, Site), All), Named),
    grouped(Named, ByWard),
    placement_count(Placements, Count),
    compound_name_arity(WardOf, wards, Count),
    foldl(numbered_ward(WardOf), ByWard, Numbered, 1, _),
    group_pairs_by_key(Numbered, BySite),
    pairs_keys_values(BySite, Sites, Wards),
    maplist(arc(WardOf), All, Arcs),
    grouped(Arcs, Starts),
    grid_slots(Grid, End),
    numlist(0, End, Froms),
    foldl(slot(Grid, Sites), Froms, InOrder, Starts, []),
    reverse(InOrder, Slots).

numbered_ward(WardOf, Site-P-Ids, Site-ward(Ward, P, Site, Ids), Ward, Next) :-
    maplist(has_ward(WardOf, Ward), Ids),
    Next is Ward + 1.

has_ward(WardOf, Ward, Id) :-
    arg(Id, WardOf, Ward).

arc(WardOf, placement(Id, _, From, To, Site), From-Site-(0-arc(Id, Ward, To))) :-
    arg(Id, WardOf, Ward).

slot(Grid, Sites, From, slot(From, Weeks, Own), Starts0, Starts) :-
    Last is From - 1,
    (   Last >= 0 -> slot_week(Grid, Last, Week), Weeks is Week + 1 ; Weeks = 0 ),
    foldl(site_arcs(From), Sites, Own, Starts0, Starts).

site_arcs(From, Site, starts(End, Arcs), Starts0, Starts) :-
    (   Starts0 = [From-Site-Arcs|Starts]
    ->  aggregate_all(min(To), member(_-arc(_, _, To), Arcs), End)
    ;   End = none, Arcs = [], Starts = Starts0
    ).

%!  placement_ward(+Network, +Id, -Ward) is det.

placement_ward(network(_, WardOf, _, _), Id, Ward) :-
    arg(Id, WardOf, Ward).

%!  priced_network(+Prices, +Network0, -Network) is det.

priced_network(Prices, Network0, Network) :-
    Network0 = network(Wards, WardOf, Slots0, Known),
    (   Known == Prices
    ->  Network = Network0
    ;   duplicate_term(Prices, Copy),
        maplist(priced_slot(Prices), Slots0, Slots),
        Network = network(Wards, WardOf, Slots, Copy)
    ).

priced_slot(Prices, slot(From, Weeks, Starts0), slot(From, Weeks, Starts)) :-
    maplist(cheapest_first(Prices), Starts0, Starts).

cheapest_first(Prices, starts(End, Arcs0), starts(End, Arcs)) :-
    priced_arcs(Arcs0, Prices, Priced),
    keysort(Priced, Arcs).

priced_arcs([], _, []).
priced_arcs([_-Arc|Arcs], Prices, [Price-Arc|Priced]) :-
    Arc = arc(Id, _, _),
    arg(Id, Prices, Price),
    priced_arcs(Arcs, Prices, Priced).

%!  shortest_path(+Network, +PathCosts, +Least, -Price, -Path) is det.
%
%   Least has for each site a sum of cost and surcharge that no placement there is below.

shortest_path(network(Wards, _, Slots, _), PathCosts, Least, Price, Path) :-
    length(Slots, Count),
    functor(BySlot, slots, Count),
    findall(0x80000000000000-[], member(_, Wards), None),
    back_in_time(Slots, None, Least, PathCosts, BySlot, First),
    (   keysort(First, [Price-Path|_]) -> true ; Price = 0, Path = [] ).

% A slot has a Price-Path for each site: the cheapest way on for a group that was last there.
back_in_time([], Ways, _, _, _, Ways).
back_in_time([slot(From, Weeks, Starts)|Slots], Later, Least, PathCosts, BySlot, First) :-
    PathCosts = path_costs(Open, _, _, _, Change, Idle, Soonest),
    Ending is max(Idle * Weeks, Soonest),
    (   getbit(Open, From) =:= 1
    ->  at_own_site(Starts, Later, Least, 1, PathCosts, BySlot, Own, Ending-[], Price-Path),
        Elsewhere is Price + Change,
        (   Elsewhere < Ending -> Other = Elsewhere-Path ; Other = Ending-[] )
    ;   Own = Later, Other = Ending-[]
    ),
    cheaper_ways(Own, Other, Ways),
    compound_name_arguments(BySite, sites, Ways),
    Index is From + 1,
    arg(Index, BySlot, BySite),
    back_in_time(Slots, Ways, Least, PathCosts, BySlot, First).

at_own_site([], _, _, _, _, _, [], Best, Best).
at_own_site([starts(End, Arcs)|Starts], [Waiting|Later], [Least|Leasts], Site, PathCosts, BySlot,
            [Way|Ways], Best0, Best) :-
    (   End == none
    ->  Way = Waiting
    ;   way_on(BySlot, End, Site, Rest-_),
        Floor is Least + Rest,
        cheapest_arc(Arcs, Floor, Site, PathCosts, BySlot, Waiting, Way)
    ),
    Way = Price-_,
    Best0 = Lowest-_,
    (   Price < Lowest -> Best1 = Way ; Best1 = Best0 ),
    Next is Site + 1,
    at_own_site(Starts, Later, Leasts, Next, PathCosts, BySlot, Ways, Best1, Best).

cheapest_arc(Arcs0, Floor, Site, PathCosts, BySlot, Way0, Way) :-
    Way0 = Lowest-_,
    (   Arcs0 = [Price-arc(Id, Ward, To)|Arcs], Price + Floor < Lowest
    ->  PathCosts = path_costs(_, Costs, Factor, Surcharges, _, _, _),
        arg(Id, Costs, Cost),
        arg(Ward, Surcharges, Surcharge),
        (   nonvar(Cost),
            way_on(BySlot, To, Site, Rest-Path),
            Total is Price + Factor * Cost + Surcharge + Rest,
            Total < Lowest
        ->  cheapest_arc(Arcs, Floor, Site, PathCosts, BySlot, Total-[Id|Path], Way)
        ;   cheapest_arc(Arcs, Floor, Site, PathCosts, BySlot, Way0, Way)
        )
    ;   Way = Way0
    ).

way_on(BySlot, Slot, Site, Way) :-
    Index is Slot + 1,
    arg(Index, BySlot, BySite),
    arg(Site, BySite, Way).

cheaper_ways([], _, []).
cheaper_ways([Own|Owns], Other, [Way|Ways]) :-
    Own = Price-_,
    Other = Elsewhere-_,
    (   Elsewhere < Price -> Way = Other ; Way = Own ),
    cheaper_ways(Owns, Other, Ways).
