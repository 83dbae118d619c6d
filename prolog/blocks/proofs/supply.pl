:- module(supply,
          [ open_starts/5,              % +Grid, +Shapes, +Crowds, -Supplies, -Open
            enough_places/2             % +Grid, +Supplies
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../grid').
:- use_module('../problem').
:- use_module('../shapes').
:- use_module(packing).

/** <module> The places that practicals offer, against the units that need one

A crowd is Size-Windows: that many groups with the same windows (windows.pl).
A unit is _settled_ if it is a must and has one span left. Each practical has

    demand(P, Shape, Settled, Musts, Mays, Starts)

where Settled lists room(From, To, N) for its settled units, and the rest is
about the others: how many there must be, how many more there may be, and the
spans that any of them can take. A supply(Demand, Most) adds how many of these
others fit at most.
*/

%!  open_starts(+Grid, +Shapes, +Crowds, -Supplies, -Open) is semidet.
%
%   The P-th argument of Open is the set of spans left for P's unsettled units.
%   Fails if some practical cannot hold those who must take it.

open_starts(Grid, Shapes, Crowds, Supplies, Open) :-
    Shapes =.. [_|ShapeList],
    foldl(demand, ShapeList, Demands, 1-Crowds, _),
    old_loads(Grid, Loads),
    convlist(shared_places(Demands), Loads, Shared),
    maplist(supply(Grid, Shared), Demands, Supplies, Starts),
    Open =.. [open|Starts].

demand(Shape, demand(P, Shape, Settled, Musts, Mays, Starts), P-Crowds0, Next-Crowds) :-
    Next is P + 1,
    tally(Crowds0, P, Crowds, Singles, 0, Musts, 0, Mays, 0, Starts),
    maplist(settled_room(Shape), Singles, Settled).

tally([], _, [], [], Musts, Musts, Mays, Mays, Starts, Starts).
tally([Size-Windows0|Crowds0], P, [Size-Windows|Crowds], Singles0, Musts0, Musts, Mays0, Mays,
      Starts0, Starts) :-
    (   Windows0 = [window(P, Need, Own)|Windows] -> true ; Windows = Windows0, Own = 0 ),
    (   Own =:= 0
    ->  Singles0 = Singles, Musts1 = Musts0, Mays1 = Mays0, Starts1 = Starts0
    ;   Need == may
    ->  Singles0 = Singles, Musts1 = Musts0, Mays1 is Mays0 + Size, Starts1 is Starts0 \/ Own
    ;   popcount(Own) =:= 1
    ->  Singles0 = [Own-Size|Singles], Musts1 = Musts0, Mays1 = Mays0, Starts1 = Starts0
    ;   Singles0 = Singles, Musts1 is Musts0 + Size, Mays1 = Mays0, Starts1 is Starts0 \/ Own
    ),
    tally(Crowds0, P, Crowds, Singles, Musts1, Musts, Mays1, Mays, Starts1, Starts).

settled_room(Shape, Start-Size, room(From, To, Size)) :-
    starts_spans(Shape, Start, [From-To]).

% What the settled units leave of a capacity that binds at all sites.
shared_places(Demands, load(Owner, Users, _, Highs), Users-Left) :-
    Owner \= ward(_, _),
    findall(Room,
            ( member(P-_, Users),
              memberchk(demand(P, _, Settled, _, _, _), Demands),
              member(Room, Settled)
            ),
            Rooms),
    foldl(take_places, Rooms, Highs, Left).

take_places(room(From, To, N), Highs, Left) :-
    foldl(take_place(From, To, N), Highs, Left, 0, _).

take_place(From, To, N, High, Left, Slot, Next) :-
    Next is Slot + 1,
    (   From =< Slot, Slot < To -> Left is High - N ; Left = High ).

supply(Grid, Shared, Demand, supply(Demand, Most), Open) :-
    Demand = demand(P, Shape, Settled, Musts, Mays, Starts),
    places(Grid, Shared, Demand, Places),
    (   once(grid_rule(Grid, aligned(P))) -> Aligned = true ; Aligned = false ),
    foldl(add_start, Settled, 0, Begun),
    (   Aligned == true -> clear_of(Shape, Begun, Starts, Clear) ; Clear = Starts ),
    starts_spans(Shape, Clear, Spans),
    span_rooms(Spans, Places, Rooms),
    (   Aligned == true
    ->  most_aligned(Rooms, Fitting, Besides),
        foldl(add_if_enough(Musts), Rooms, Besides, 0, Roomy)
    ;   most_overlapping(Spans, Places, Fitting),
        exclude(full_room, Rooms, Usable),
        foldl(add_start, Usable, 0, Roomy)
    ),
    Fitting >= Musts,
    Most is min(Fitting, Musts + Mays),
    findall(Min-Max, grid_rule(Grid, start_days(P, Min, Max)), Bounds),
    foldl(start_days(Aligned, Rooms, Begun, Musts-Most), Bounds, Roomy, Open).

% For each slot, the places that the practical has for its unsettled units.
places(Grid, Shared, demand(P, _, Settled, Musts, Mays, _), Places) :-
    findall(Left, ( member(Users-Left, Shared), memberchk(P-_, Users) ), Limits0),
    (   ward_places(Grid, P, Highs)
    ->  foldl(take_places, Settled, Highs, AtWards),
        Limits = [AtWards|Limits0]
    ;   Limits = Limits0
    ),
    (   Limits = [First|Others]
    ->  foldl(maplist(lower), Others, First, Places),
        min_list([0|Places], 0)
    ;   grid_slots(Grid, Slots),
        Everyone is Musts + Mays,
        findall(Everyone, between(1, Slots, _), Places)
    ).

ward_places(Grid, P, Places) :-
    grid_problem(Grid, Problem),
    once(problem_practical(Problem, P, Practical)),
    practical_sites(Practical, Sites),
    old_loads(Grid, Loads),
    maplist(ward_highs(Loads, P), Sites, [First|Others]),
    foldl(maplist(plus), Others, First, Places).

ward_highs(Loads, P, Site, Highs) :-
    memberchk(load(ward(P, Site), _, _, Highs), Loads).

lower(A, B, Lower) :-
    Lower is min(A, B).

add_start(room(From, _, _), Starts0, Starts) :-
    Starts is Starts0 \/ 1 << From.

% The spans of an aligned practical that overlap none of the Begun but themselves.
clear_of(Shape, Begun, Starts, Clear) :-
    starts_inside(Shape, Begun, Inside),
    Inside /\ Begun =:= 0,
    Taken is Begun \/ Inside,
    starts_touching(Shape, Taken, Overlapping),
    Clear is Starts /\ (Begun \/ \Overlapping).

full_room(room(_, _, 0)).

add_if_enough(Musts, room(From, _, N), Beside, Starts0, Starts) :-
    (   N > 0, N + Beside >= Musts
    ->  Starts is Starts0 \/ 1 << From
    ;   Starts = Starts0
    ).

start_days(Aligned, Rooms, Begun, Musts-Most, Min-Max, Open0, Open) :-
    Spare is Max - popcount(Begun),
    Min =< Max, Spare >= 0,
    (   Spare =:= 0 -> Open is Open0 /\ Begun ; Open = Open0 ),
    partition(room_among(Begun), Rooms, Old, Others),
    include(room_among(Open), Others, New),
    maplist(single_room, New, Singles),
    (   Aligned == true -> most_aligned(Singles, Fresh, _) ; length(Singles, Fresh) ),
    popcount(Begun) + min(Fresh, Most) >= Min,
    sort(3, @>=, New, Descending),
    findall(N, ( member(room(_, _, N), Old) ; nth1(I, Descending, room(_, _, N)), I =< Spare ), Ns),
    sum_list(Ns, Places),
    Places >= Musts.

room_among(Starts, room(From, _, _)) :-
    getbit(Starts, From) =:= 1.

single_room(room(From, To, _), room(From, To, 1)).

%!  enough_places(+Grid, +Supplies) is semidet.
%
%   The pools can seat those who choose from them, and each load can be kept
%   within its bounds, summed over time.

enough_places(Grid, Supplies) :-
    grid_problem(Grid, Problem),
    problem_pools(Problem, Pools),
    maplist(pool_seats(Supplies), Pools),
    old_loads(Grid, Loads),
    maplist(load_energy(Supplies), Loads).

pool_seats(Supplies, pool(_, _, Ps, Takes)) :-
    foldl(add_seats(Supplies), Ps, 0, Seats),
    sum_list(Takes, Wanted),
    Wanted =< Seats.

add_seats(Supplies, P, Seats0, Seats) :-
    memberchk(supply(demand(P, _, Settled, _, _, _), Most), Supplies),
    foldl(add_units, Settled, Most, Own),
    Seats is Seats0 + Own.

add_units(room(_, _, N), Units0, Units) :-
    Units is Units0 + N.

load_energy(Supplies, load(Owner, Users, Lows, Highs)) :-
    foldl(add_energy(Supplies), Users, energy(0, 0, 0), energy(Least, Most, Cover)),
    bounds_within(Lows, Highs, Cover, 0, Asked, 0, Offered),
    Asked =< Most,
    (   Owner = ward(_, _) -> true ; Least =< Offered ).

add_energy(Supplies, P-_, energy(Least0, Most0, Cover0), energy(Least, Most, Cover)) :-
    memberchk(supply(demand(P, Shape, Settled, Musts, _, Starts), Fitting), Supplies),
    foldl(add_start, Settled, Starts, All),
    starts_cover(Shape, All, Own),
    Cover is Cover0 \/ Own,
    (   starts_lengths(Shape, All, [Shortest|Longer])
    ->  last([Shortest|Longer], Longest),
        foldl(add_units, Settled, 0, Units),
        Least is Least0 + (Units + Musts) * Shortest,
        Most is Most0 + (Units + Fitting) * Longest
    ;   Least = Least0, Most = Most0
    ).

bounds_within([], [], _, Asked, Asked, Offered, Offered).
bounds_within([Low|Lows], [High|Highs], Cover, Asked0, Asked, Offered0, Offered) :-
    Usable is High * (Cover /\ 1),
    Low =< Usable,
    Asked1 is Asked0 + Low,
    Offered1 is Offered0 + Usable,
    Later is Cover >> 1,
    bounds_within(Lows, Highs, Later, Asked1, Asked, Offered1, Offered).
