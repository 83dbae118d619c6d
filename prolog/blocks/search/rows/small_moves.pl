:- module(small_moves,
          [ small_moves/6               % +Automaton, +Spots, +Setting, +Tries, +Row0, -Row
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../../engine/inline').
:- use_module(automaton).
:- use_module(spots).

/** <module> A cheap answer to the pricing problem: local search on one row

A small move changes one or two units, or shifts a few. It takes some microseconds,
where cheapest_row.pl takes milliseconds on a long row. Moves are drawn at random,
and taken if they cost no more than a random threshold and the automaton accepts the row.
A unit is here a spot (spots.pl).
*/

:- record walk(automaton, by_start, prices, costs, factor, idle, change, kinds, wanted, noise).

%!  small_moves(+Automaton, +Spots, +Setting, +Tries, +Row0, -Row) is det.
%
%   Setting is setting(Prices, Factor, Wanted, Noise, Seed). Prices must not count
%   Row0. Many moves try to take in one of the sorted spots Wanted, mostly those that
%   look cheapest. Noise is the mean threshold.

small_moves(_, _, _, _, [], Row) =>
    Row = [].
small_moves(Automaton, Spots, Setting, Tries, Row0, Row) =>
    Setting = setting(Prices, Factor, Wanted, Noise, Seed),
    automaton_costs(Automaton, Costs),
    automaton_kinds(Automaton, Kinds),
    (   automaton_order(Automaton, order(IdleCost, ChangeCost, _))
    ->  Idle is Factor * IdleCost, Change is Factor * ChangeCost
    ;   Idle = 0, Change = 0
    ),
    spots_by_start(Spots, ByStart),
    Walk = walk(Automaton, ByStart, Prices, Costs, Factor, Idle, Change, Kinds, Ranked, Noise),
    id_spots(Spots, Row0, Units0),
    order_price(Units0, Walk, Order),
    current(Walk, Units0, Order, Current),
    Current = current(_, _, _, ByPractical, _),
    ranked_spots(Wanted, Units0, ByPractical, rates(Prices, Costs, Factor, Idle, Change), Ranked),
    tries(Tries, Seed, Walk, Current, current(Units, _, _, _, _)),
    maplist(spot_id, Units, Row).

% The row as a list and as an array, its length, a unit of each practical that it has,
% and the price of its order.
current(Walk, Units, Order, current(Units, Array, Count, ByPractical, Order)) :-
    compound_name_arguments(Array, units, Units),
    compound_name_arity(Array, _, Count),
    walk_kinds(Walk, Kinds),
    functor(Kinds, Name, Practicals),
    functor(ByPractical, Name, Practicals),
    enter_units(Units, ByPractical).

enter_units([], _).
enter_units([Unit|Units], ByPractical) :-
    Unit = spot(_, _, _, P, _, _, _),
    arg(P, ByPractical, Own),
    (   var(Own) -> Own = Unit ; true ),
    enter_units(Units, ByPractical).

% The generator of rng.pl, unrolled. A draw has 31 bits, and each use takes its own.
tries(0, _, _, Current, Last) =>
    Last = Current.
tries(Left, Seed0, Walk, Current0, Last) =>
    Draw is Seed0 * 48271 mod 2147483647,
    Seed is Draw * 48271 mod 2147483647,
    Fewer is Left - 1,
    (   try(Draw, Seed, Walk, Current0, Current)
    ->  tries(Fewer, Seed, Walk, Current, Last)
    ;   tries(Fewer, Seed, Walk, Current0, Last)
    ).

try(Draw, Random, Walk, Current0, Current) :-
    Current0 = current(Units0, Array, Count, _, Order0),
    Walk = walk(Automaton, _, _, _, _, Idle, Change, _, _, Noise),
    Index is Draw >> 12 mod Count + 1,
    arg(Index, Array, Unit),
    Kind is Draw /\ 63,
    exchange(Kind, Random, Walk, Current0, Unit, Out, In),
    added_price(In, Walk, 0, Dearer),
    added_price(Out, Walk, 0, Cheaper),
    Allowed is Noise * lsb(Draw >> 6 \/ 64) + Cheaper - Dearer,
    % Most moves fail here, on what their order could save at best.
    (   Allowed + 2 * Change >= 0
    ->  true
    ;   Idle > 0, arg(Count, Array, Last), memberchk(Last, Out)
    ),
    msort(Out, Leaving),
    exchanged(Units0, Leaving, In, Unordered),
    msort(Unordered, Units),
    order_price(Units, Walk, Order),
    Order - Order0 =< Allowed,
    maplist(spot_id, Units, Row),
    accepts(Automaton, Row),
    current(Walk, Units, Order, Current).

exchanged(Units, [], In, Unordered) =>
    append(In, Units, Unordered).
exchanged([Unit|Units], [Gone|Leaving], In, Unordered), Unit == Gone =>
    exchanged(Units, Leaving, In, Unordered).
exchanged([Unit|Units], Leaving, In, Unordered) =>
    Unordered = [Unit|More],
    exchanged(Units, Leaving, In, More).

% Fails if the group does not have one of these placements.
added_price([], _, Price, Price).
added_price([spot(_, _, _, _, Id, _, _)|Spots], Walk, Price0, Price) :-
    Walk = walk(_, _, Prices, Costs, Factor, _, _, _, _, _),
    arg(Id, Costs, Cost),
    nonvar(Cost),
    arg(Id, Prices, Charge),
    Price1 is Price0 + Charge + Factor * Cost,
    added_price(Spots, Walk, Price1, Price).

% As row_cost/3 counts idle weeks and changes of site. Fails if two units overlap.
order_price(Units, Walk, Price) :-
    in_order(Units, 0, 0, 0, 0, Weeks, 0, Changes),
    walk_idle(Walk, Idle),
    walk_change(Walk, Change),
    Price is Idle * Weeks + Change * Changes.

in_order([], _, Over, _, Shared, Weeks, Changes, Changes) :-
    Weeks is Over + Shared.
in_order([spot(From, To, Site, _, _, First, Over)|Units], Free, Over0, Last, Shared0, Weeks,
         Changes0, Changes) :-
    From >= Free,
    (   First < Over0 -> Shared is Shared0 + 1 ; Shared = Shared0 ),
    (   ( Site == Last ; Site == 0 )
    ->  in_order(Units, To, Over, Last, Shared, Weeks, Changes0, Changes)
    ;   Changes1 is Changes0 + sign(Last),
        in_order(Units, To, Over, Site, Shared, Weeks, Changes1, Changes)
    ).

                 /*******************************
                 *           THE MOVES          *
                 *******************************/

% The move takes the units Out from the row, and puts those In. Unit is a random one.
exchange(Kind, Random, Walk, Current, Unit, Out, In) :-
    Current = current(Units, _, _, _, _),
    Unit = spot(From, _, Site, P, _, _, _),
    Walk = walk(_, ByStart, _, _, _, _, _, Kinds, Wanted, _),
    Rest is Random >> 16,
    (   Kind < 28, compound_name_arity(Wanted, _, Count), Count > 0
    ->  Index is (min(64, Count) * (Random /\ 1023) ^ 2) >> 20 + 1,
        arg(Index, Wanted, _-New),
        insertion(New, Rest, Walk, Current, Unit, Out, In)
    ;   Kind /\ 3 < 3, Kind < 56                        % another practical, or site, in its stead
    ->  functor(Kinds, _, Practicals),
        Q is Random mod Practicals + 1,
        spot_near(ByStart, Q, From, Site, Rest, New),
        insertion(New, Rest, Walk, Current, Unit, Out, In)
    ;   Kind < 58                                       % another time
    ->  arg(P, ByStart, Starts),
        functor(Starts, _, Slots),
        Start is Random mod Slots,
        spot_near(ByStart, P, Start, Site, Rest, New),
        insertion(New, Rest, Walk, Current, Unit, Out, In)
    ;   Random /\ 1 =:= 0
    ->  once(append(_, [Unit|Later], Units)),
        along(Kind, Rest, ByStart, 1, Unit, Later, Out, In)
    ;   once(append(Before, [Unit|_], Units)),
        reverse(Before, Earlier),
        along(Kind, Rest, ByStart, -1, Unit, Earlier, Out, In)
    ).

% Half of the time at this Site if P has it, and else at any.
spot_near(ByStart, P, From, Site, Random, Spot) :-
    (   Random /\ 1 =:= 0, spot_at(ByStart, P, From, Site, Same)
    ->  Spot = Same
    ;   spots_from(ByStart, P, From, Spots),
        length(Spots, Count),
        Count > 0,
        Index is Random >> 4 mod Count,
        nth0(Index, Spots, Spot)
    ).

% New takes the place of the row's unit of its practical or, if there is none, of one of
% its kind. A unit that is in its way gets the time that this frees.
insertion(New0, Random, Walk, current(Units, _, _, ByPractical, _), Unit, Out, In) :-
    New0 = spot(From, To, Site, P, _, _, _),
    Walk = walk(_, ByStart, _, _, _, _, _, Kinds, _, _),
    arg(P, Kinds, Kind),
    nonvar(Kind),
    (   in_the_way(Units, From, To, Random, Blocker, Fit)
    ->  (   Fit == alone -> New = New0 ; spot_at(ByStart, P, Fit, Site, New) ),
        replaced(Kind, P, Kinds, ByPractical, Blocker, Unit, Old),
        (   Old == Blocker
        ->  Old \== New, Out = [Old], In = [New]
        ;   Blocker = spot(_, _, OwnSite, Q, _, _, _),
            Old = spot(Freed, _, OldSite, _, _, _, _),
            (   Random /\ 2 =:= 0, spot_at(ByStart, Q, Freed, OldSite, Moved)
            ->  true
            ;   spot_at(ByStart, Q, Freed, OwnSite, Moved)
            ),
            Out = [Old, Blocker], In = [New, Moved]
        )
    ;   replaced(Kind, P, Kinds, ByPractical, Unit, Unit, Old),
        Out = [Old], In = [New0]
    ).

% Of two units in the way one is chosen, and Fit is its start.
in_the_way([Unit|Units], From, To, Random, Blocker, Fit) :-
    Unit = spot(Start, End, _, _, _, _, _),
    (   End =< From
    ->  in_the_way(Units, From, To, Random, Blocker, Fit)
    ;   Start < To,
        (   Units = [Next|_], Next = spot(Later, _, _, _, _, _, _), Later < To
        ->  (   Random /\ 4 =:= 0 -> Blocker = Unit, Fit = Start ; Blocker = Next, Fit = Later )
        ;   Blocker = Unit, Fit = alone
        )
    ).

replaced(Kind, P, Kinds, ByPractical, Blocker, Unit, Old) :-
    arg(P, ByPractical, Own),
    (   nonvar(Own), Kind \== repeated -> Old = Own
    ;   Blocker = spot(_, _, _, Q, _, _, _), arg(Q, Kinds, Kind) -> Old = Blocker
    ;   Unit = spot(_, _, _, Q, _, _, _), arg(Q, Kinds, Kind), Old = Unit
    ).

% Either Unit and its Neighbours at the same site go to another, or it shifts and pushes them.
along(Kind, Random, ByStart, Direction, Unit, Neighbours, [Unit|Out], [New|In]) :-
    Unit = spot(From, To, Site, P, _, _, _),
    (   Kind < 61
    ->  Any is Random \/ 1,
        spot_near(ByStart, P, From, Site, Any, New),
        New = spot(_, _, Other, _, _, _, _),
        Other \== Site,
        Most is Random /\ 15,
        resited(Neighbours, Most, ByStart, Site, Other, Out, In)
    ;   Start is From + Direction * (1 + Random mod (To - From)),
        spot_at(ByStart, P, Start, Site, New),
        pushed(Neighbours, New, Direction, ByStart, Out, In)
    ).

resited(Units, Most, ByStart, Site, Other, Out, In) :-
    (   Most > 0,
        Units = [Unit|Further],
        Unit = spot(From, _, Site, P, _, _, _),
        spot_at(ByStart, P, From, Other, New)
    ->  Out = [Unit|MoreOut], In = [New|MoreIn],
        Fewer is Most - 1,
        resited(Further, Fewer, ByStart, Site, Other, MoreOut, MoreIn)
    ;   Out = [], In = []
    ).

pushed(Units, spot(Start, End, _, _, _, _, _), Direction, ByStart, Out, In) :-
    (   Units = [Unit|Further],
        Unit = spot(From, To, Site, P, _, _, _),
        (   Direction > 0
        ->  From < End, Shifted = End
        ;   To > Start, Shifted is Start - (To - From)
        )
    ->  spot_at(ByStart, P, Shifted, Site, New),
        Out = [Unit|MoreOut], In = [New|MoreIn],
        pushed(Further, New, Direction, ByStart, MoreOut, MoreIn)
    ;   Out = [], In = []
    ).
