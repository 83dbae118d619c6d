:- module(spots,
          [ spots/3,                    % +Grid, +Placements, -Spots
            spots_by_start/2,
            id_spots/3,                 % +Spots, +Ids, -List
            spot_id/2,                  % +Spot, -Id
            spots_from/4,               % +ByStart, +P, +From, -List
            spot_at/5,                  % +ByStart, +P, +From, +Site, -Spot
            ranked_spots/5              % +Wanted, +Units, +ByPractical, +Rates, -Ranked
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../grid').
:- use_module(placements).

/** <module> Placements as the small moves look them up

A placement is here a spot(From, To, Site, P, Id, FirstWeek, WeeksOver), so that a sorted
list of them is in order of time.
*/

:- record spots(by_id, by_start).

%!  spots(+Grid, +Placements, -Spots) is det.

spots(Grid, Placements, spots(ById, ByStart)) :-
    findall(Own, practical_placements(Placements, _, Own), Lists),
    maplist(maplist(spot(Grid)), Lists, ByPractical),
    append(ByPractical, All),
    compound_name_arguments(ById, ids, All),
    grid_slots(Grid, Slots),
    maplist(by_start(Slots), ByPractical, Arrays),
    compound_name_arguments(ByStart, practicals, Arrays).

spot(Grid, placement(Id, P, From, To, Site), spot(From, To, Site, P, Id, First, Over)) :-
    slot_week(Grid, From, First),
    Last is To - 1,
    slot_week(Grid, Last, Week),
    Over is Week + 1.

% For each slot, counted from 1, the spots that start there.
by_start(Slots, Spots, Array) :-
    map_list_to_pairs(start_index, Spots, Pairs),
    group_pairs_by_key(Pairs, Groups),
    findall(Own, ( between(1, Slots, I), ( memberchk(I-Own, Groups) -> true ; Own = [] ) ), Lists),
    compound_name_arguments(Array, starts, Lists).

start_index(spot(From, _, _, _, _, _, _), Index) :-
    Index is From + 1.

%!  id_spots(+Spots, +Ids, -List) is det.
%!  spot_id(+Spot, -Id) is det.

id_spots(spots(ById, _), Ids, List) :-
    maplist(id_spot(ById), Ids, List).

id_spot(ById, Id, Spot) :-
    arg(Id, ById, Spot).

spot_id(spot(_, _, _, _, Id, _, _), Id).

%!  spot_at(+ByStart, +P, +From, +Site, -Spot) is semidet.
%!  spots_from(+ByStart, +P, +From, -List) is semidet.

spot_at(ByStart, P, From, Site, Spot) :-
    spots_from(ByStart, P, From, Spots),
    at_site(Spots, Site, Spot).

at_site([First|Spots], Site, Spot) :-
    First = spot(_, _, Own, _, _, _, _),
    (   Own == Site -> Spot = First ; at_site(Spots, Site, Spot) ).

spots_from(ByStart, P, From, Spots) :-
    From >= 0,
    arg(P, ByStart, Starts),
    Index is From + 1,
    arg(Index, Starts, Spots).

%!  ranked_spots(+Wanted, +Units, +ByPractical, +Rates, -Ranked) is det.
%
%   Ranked is an array of Guess-Spot, lowest first: roughly what it would cost to take a spot of
%   Wanted into the row Units. Both are in order of time. It leaves out those that the group lacks,
%   or that have two units in their way. ByPractical has a unit of each practical in the row, and
%   Rates is rates(Prices, Costs, Factor, Idle, Change).

ranked_spots(Wanted, Units, ByPractical, Rates, Ranked) :-
    guesses(Wanted, spot(0, 0, 0, 0, 0, 0, 0), Units, ByPractical, Rates, Guesses),
    keysort(Guesses, Sorted),
    compound_name_arguments(Ranked, wanted, Sorted).

guesses([], _, _, _, _, []).
guesses([New|Wanted], Before, Units, ByPractical, Rates, Guesses) :-
    New = spot(From, _, _, _, _, _, _),
    (   Units = [Unit|Later], Unit = spot(_, End, _, _, _, _, _), End =< From
    ->  guesses([New|Wanted], Unit, Later, ByPractical, Rates, Guesses)
    ;   guess(New, Before, Units, ByPractical, Rates, Guess)
    ->  Guesses = [Guess-New|More],
        guesses(Wanted, Before, Units, ByPractical, Rates, More)
    ;   guesses(Wanted, Before, Units, ByPractical, Rates, Guesses)
    ).

% New replaces the row's unit of its practical, or else the one in its way.
guess(New, spot(_, _, Last, _, _, _, Weeks), Units, ByPractical, Rates, Guess) :-
    New = spot(_, To, Site, P, Id, _, Over),
    Rates = rates(Prices, Costs, Factor, Idle, Change),
    arg(Id, Costs, Cost),
    nonvar(Cost),
    (   Units = [spot(Start, _, Here, _, Blocker, _, _)|Later], Start < To
    ->  arg(Blocker, Prices, Lost)
    ;   Later = Units, Here = Last, Blocker = Id, Lost = 0
    ),
    (   Later = [spot(Then, _, Next, _, _, _, _)|_] -> Then >= To, Longer = 0
    ;   Next = 0, ( Units == [] -> Longer is Over - Weeks ; Longer = 0 )
    ),
    arg(P, ByPractical, Own),
    (   nonvar(Own), Own = spot(_, _, _, _, Old, _, _), Old \== Blocker
    ->  arg(Old, Prices, Left)
    ;   Old = Blocker, Left = 0
    ),
    arg(Id, Prices, Charge),
    arg(Old, Costs, Saved),
    Changes is sign(Last * abs(Site - Last)) + sign(Next * abs(Site - Next))
             - sign(Last * abs(Here - Last)) - sign(Next * abs(Here - Next)),
    Guess is Charge - Lost - Left + Factor * (Cost - Saved) + Change * Changes + Idle * Longer.
