:- module(lns,
          [ first_rows/3,               % +Assignment, +Limits, -Outcome
            move/5,                     % +Assignment, +Group, +Size, +Focus, +Limits
            best_row/5,                 % +Assignment, +Group, +Known, +Nodes, -Row
            floor_price/3,              % +Assignment, +Group, -Floor
            make_limits/2               % +Fields, -Limits
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../../engine/rng').
:- use_module('../../classes').
:- use_module(assignment).
:- use_module(cells).
:- use_module(cheapest_row).
:- use_module(group_states).
:- use_module(placements).
:- use_module(reduced_costs).

/** <module> The one move of the row search: large neighbourhood search (LNS) on one row

A move frees some of a group's units, and gives it the cheapest row that keeps the
others. Its limits are the tolerance and the urgency of arcs.pl, the nodes of
cheapest_row.pl, and how often these are quadrupled for a group that has no row yet.
*/

:- record limits(tolerance=1, urgency=0, nodes, retries=3).

%!  first_rows(+Assignment, +Limits, -Outcome) is det.
%
%   Give the groups their first rows. Outcome is `placed`, `infeasible` if one of
%   them has no row at all, or `gave_up`.

first_rows(Assignment, Limits, Outcome) :-
    assignment_subclasses(Assignment, Subclasses),
    % Those who are like few others tend to have the fewest rows.
    map_list_to_pairs(subclass_size, Subclasses, Sized),
    keysort(Sized, Sorted),
    findall(G, ( member(_-subclass(Numbers, _, _), Sorted), member(G, Numbers) ), InOrder),
    maplist(assignment_group(Assignment), InOrder, Groups),
    place_each(Groups, none, Assignment, Limits, Outcome).

subclass_size(subclass(Numbers, _, _), Size) :-
    length(Numbers, Size).

place_each([], _, _, _, placed).
place_each([Group|Groups], Before, Assignment, Limits, Outcome) :-
    price_for(Assignment, Group),
    first_row(Assignment, Group, Before, Limits, Found),
    (   Found = row(_, Row)
    ->  put_placements(Assignment, Group, Row, Row),
        place_each(Groups, Group, Assignment, Limits, Outcome)
    ;   Found == none
    ->  Outcome = infeasible
    ;   Outcome = gave_up
    ).

% The row of a group that is alike bounds the search, and serves if it finds no better.
first_row(Assignment, Group, Before, Limits, Found) :-
    (   Before \== none,
        group_automaton(Group, Automaton),
        group_automaton(Before, Same),
        same_term(Automaton, Same)
    ->  group_row(Before, Known),
        cheaper_row(Assignment, Group, Known, [], Limits, Row),
        Found = row(_, Row)
    ;   any_row(Assignment, Group, Limits, Found)
    ).

any_row(Assignment, Group, Limits, Found) :-
    search_row(Assignment, Group, [], 0x100000000000000, Limits, First),
    Limits = limits(Tolerance, Urgency, Nodes, Retries),
    (   First == gave_up, Retries > 0
    ->  Left is Retries - 1,
        More is Nodes * 4,
        any_row(Assignment, Group, limits(Tolerance, Urgency, More, Left), Found)
    ;   Found = First
    ).

cheaper_row(Assignment, Group, Known, Kept, Limits, Row) :-
    row_price(Assignment, Group, Known, Price),
    % An equally cheap row will do: the search must be able to drift.
    Limit is Price + 1,
    search_row(Assignment, Group, Kept, Limit, Limits, Found),
    (   Found = row(_, Row) -> true ; Row = Known ).

% Found is the cheapest row(Price, Row) that was met below Limit, `none` if there is no
% such row, or `gave_up`.
search_row(Assignment, Group, Kept, Limit, Limits, Found) :-
    assignment_rng(Assignment, Rng),
    draw(Rng, 1000003, TieBreak),
    pricing(Assignment, Group, Limits, TieBreak, Pricing),
    group_automaton(Group, Automaton),
    limits_nodes(Limits, Nodes),
    cheapest_row(Automaton, Pricing, Kept, Limit, Nodes, Best, Spent),
    (   Best == none, Spent >= Nodes -> Found = gave_up ; Found = Best ).

pricing(Assignment, Group, limits(Tolerance, Urgency, _, _), TieBreak, Pricing) :-
    assignment_penalties(Assignment, Penalties),
    penalties_prices(Penalties, Prices),
    group_factor(Group, Factor),
    Pricing = pricing(Prices, Factor, Tolerance, Urgency, TieBreak).

%!  best_row(+Assignment, +Group, +Known, +Nodes, -Row) is semidet.
%
%   No row is cheaper than Row, which may be the Known one. Fails if so many Nodes don't
%   suffice to be sure.

best_row(Assignment, Group, Known, Nodes, Row) :-
    price_for(Assignment, Group),
    row_price(Assignment, Group, Known, Limit),
    make_limits([nodes(Nodes)], Exact),
    pricing(Assignment, Group, Exact, 1, Pricing),
    group_automaton(Group, Automaton),
    cheapest_row(Automaton, Pricing, [], Limit, Nodes, Best, Spent),
    Spent < Nodes,
    (   Best = row(_, Row) -> true ; Row = Known ).

%!  floor_price(+Assignment, +Group, -Floor) is semidet.
%
%   As row_floor/3, at the present prices.

floor_price(Assignment, Group, Floor) :-
    make_limits([], Limits),
    pricing(Assignment, Group, Limits, 1, Pricing),
    group_automaton(Group, Automaton),
    row_floor(Automaton, Pricing, Floor).

%!  move(+Assignment, +Group, +Size, +Focus, +Limits) is det.
%
%   Free Size of the row's units. Those in the way of the placements in the list
%   Focus are among them.

move(Assignment, Group, Size, Focus, Limits) :-
    group_row(Group, Old),
    kept(Size, Focus, Assignment, Group, Kept),
    less_kept(Old, Kept, Freed),
    lift_placements(Assignment, Group, Freed),
    price_for(Assignment, Group),
    cheaper_row(Assignment, Group, Old, Kept, Limits, Row),
    less_kept(Row, Kept, Taken),
    put_placements(Assignment, Group, Taken, Row).

less_kept(Row, [], Row) :-
    !.
less_kept([Id|Row], Kept0, Others) :-
    (   Kept0 = [Id|Kept] -> Others = More ; Kept = Kept0, Others = [Id|More] ),
    less_kept(Row, Kept, More).

kept(Size, Focus, Assignment, Group, Kept) :-
    group_row(Group, Row),
    length(Row, Length),
    (   Length =< Size
    ->  Kept = []
    ;   assignment_placements(Assignment, Placements),
        maplist(placement(Placements), Focus, Wanted),
        assignment_rng(Assignment, Rng),
        draw(Rng, 2, Together),
        draw(Rng, Length, Centre),
        group_class(Group, Class),
        foldl(distance(Placements, Class, Rng, Wanted, Together, Centre), Row, Keyed, 0, _),
        keysort(Keyed, Sorted),
        length(Freed, Size),
        append(Freed, Rest, Sorted),
        exclude(is_in_the_way, Rest, Others),
        pairs_values(Others, Timed),
        keysort(Timed, InOrder),
        pairs_values(InOrder, Kept)
    ).

% Half of the time the freed units are neighbours, so that they can change length and site.
distance(Placements, Class, Rng, Wanted, Together, Centre, Id, Distance-(Index-Id), Index, Next) :-
    Next is Index + 1,
    placement(Placements, Id, Placement),
    (   member(Other, Wanted), hinders(Class, Placement, Other)
    ->  Distance = -1
    ;   draw(Rng, 64, Random),
        Distance is Random + Together * 32 * abs(Index - Centre)
    ).

is_in_the_way(-1-_).

hinders(Class, Held, Wanted) :-
    (   competes(Class, Held, Wanted)
    ->  true
    ;   Held = placement(_, P, _, _, _),
        Wanted = placement(_, Q, _, _, _),
        class_pairs(Class, Pairs),
        ( memberchk(pair(P, Q, one_site), Pairs) ; memberchk(pair(Q, P, one_site), Pairs) )
    ).
