:- module(relaxed_rows,
          [ relaxed_row/4,              % +Network, +Factor, +Subclass, -Relaxed
            relaxed_price/6             % +Network, +Length, +Relaxed0, -Relaxed, -Price, -Path
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../../engine/inline').
:- use_module('../../classes').
:- use_module('../../primitives').
:- use_module(automaton).
:- use_module(cells).
:- use_module(order_costs).
:- use_module(shortest_path).
:- use_module(subgradient).

/** <module> A lower bound for the pricing problem: Lagrangian relaxation of one group's rules

A path of shortest_path.pl may take a practical too often, or too few electives. So each
enrolment, each pair `needs`, and each count that does not depend on time gets a multiplier,
which is charged on the wards. The other rules are left out. The terms are

    relaxed(Rules, Counted, Cheapest, PathCosts)
    rule(Weights, Multiplier)

A rule bounds the sum of its Weights, each a Ward-Weight, over the units of a path. Counted has
the same weights by ward, as RuleNumber-Weight. Cheapest has for each site a Ward-Price for the
group's wards there: the least that a unit costs, without the surcharge.
*/

%!  relaxed_row(+Network, +Factor, +Subclass, -Relaxed) is det.

relaxed_row(Network, Factor, subclass(_, Class, Automaton), Relaxed) :-
    Relaxed = relaxed(Rules, Counted, Cheapest, PathCosts),
    PathCosts = path_costs(Open, Costs, Factor, Surcharges, Change, Idle, Soonest),
    automaton_costs(Automaton, Costs),
    class_enrolments(Class, Enrolments),
    foldl(add_starts, Enrolments, 0, Open),
    network_wards(Network, BySite),
    maplist(convlist(own_ward(Costs, Factor)), BySite, Own),
    maplist(maplist(ward_price), Own, Cheapest),
    order_prices(Automaton, Factor, BySite, Change, Idle, Soonest),
    append(BySite, All),
    length(All, Count),
    array(Count, 0, Surcharges),
    array(Count, [], Counted),
    findall(Bounds, rule_bounds(Class, Bounds), Stated),
    maplist(rule(Own, Surcharges), Stated, Rules),
    foldl(enter_rule(Counted), Rules, 1, _).

add_starts(enrolment(_, _, _, Options), Slots0, Slots) :-
    option_starts(Options, Slots0, Slots).

option_starts([], Slots, Slots).
option_starts([option(From, _, _)|Options], Slots0, Slots) :-
    (   getbit(Slots0, From) =:= 1 -> Slots1 = Slots0 ; Slots1 is Slots0 \/ 1 << From ),
    option_starts(Options, Slots1, Slots).

own_ward(Costs, Factor, ward(Ward, P, Site, Ids), ward(Ward, P, Site, Price)) :-
    least_cost(Ids, Costs, none, Cost),
    Cost \== none,
    Price is Factor * Cost.

least_cost([], _, Least, Least).
least_cost([Id|Ids], Costs, Least0, Least) :-
    arg(Id, Costs, Cost),
    (   nonvar(Cost), Cost @< Least0 -> Least1 = Cost ; Least1 = Least0 ),
    least_cost(Ids, Costs, Least1, Least).

ward_price(ward(Ward, _, _, Price), Ward-Price).

% A unit without a site is no change of site, but a path would pay for it. So changes are
% then left out.
order_prices(Automaton, Factor, BySite, Change, Idle, Soonest) :-
    automaton_need(Automaton, Need),
    (   automaton_order(Automaton, order(IdleCost, ChangeCost, _)),
        order_costs(Automaton, Factor, [], Need, _, Soonest)
    ->  Idle is Factor * IdleCost,
        (   BySite = [[ward(_, _, 0, _)|_]|_] -> Change = 0 ; Change is Factor * ChangeCost )
    ;   Change = 0, Idle = 0, Soonest = 0
    ).

% Each bounds(Terms, Sites, Min, Max) is on the units at these Sites, with a P-Weight for each
% practical that counts. They come in the order in which their first values are chosen.
rule_bounds(Class, bounds(Terms, Sites, Min, Max)) :-
    class_counts(Class, Counts),
    (   Sites = any, member(count(selector(Ps, any, any), Min, Most), Counts)
    ;   Sites = any, class_enrolment(Class, P, enrolment(_, Min, Most, [_|_])), Ps = [P]
    ;   member(count(selector(Ps, Sites, any), Min, Most), Counts), Sites \== any
    ),
    findall(Q-1, member(Q, Ps), Terms),
    aggregate_all(sum(Own), ( member(Q, Ps), class_enrolment(Class, Q, enrolment(_, _, Own, _)) ),
                  All),
    (   Most < All -> Max = Most ; Max = All ).
rule_bounds(Class, bounds([P-1, Q-Weight], any, Min, 0)) :-
    class_pairs(Class, Pairs),
    member(pair(P, Q, needs), Pairs),
    maplist(class_enrolment(Class), [P, Q], [enrolment(_, _, OfP, _), enrolment(_, _, OfQ, _)]),
    Weight is -OfP,
    Min is Weight * OfQ.

rule(BySite, Surcharges, bounds(Terms, Sites, Min, Max), rule(Weights, Multiplier)) :-
    include(is_among(Sites), BySite, Selected),
    append(Selected, Wards),
    weights(Wards, Terms, Surcharges, Weights, Gains),
    first_value(Gains, Min, Max, Value),
    add_weighted(Weights, Value, Surcharges),
    multiplier(Min, Max, Value, Multiplier).

is_among(Sites, [ward(_, _, Site, _)|_]) :-
    among(Site, Sites).

weights([], _, _, [], []).
weights([ward(Ward, P, _, Price)|Wards], Terms, Surcharges, Weights0, Gains0) :-
    (   memberchk(P-Weight, Terms)
    ->  arg(Ward, Surcharges, Surcharge),
        Gain is -Price - Surcharge,
        Weights0 = [Ward-Weight|Weights], Gains0 = [P-Gain|Gains]
    ;   Weights0 = Weights, Gains0 = Gains
    ),
    weights(Wards, Terms, Surcharges, Weights, Gains).

% The surcharge at which just so many practicals are worth taking as the rule allows.
first_value(Gains, Min, Max, Value) :-
    sort(2, @>=, Gains, BestFirst),
    sort(1, @<, BestFirst, OnePerPractical),
    pairs_values(OnePerPractical, Unordered),
    sort(0, @>=, Unordered, Best),
    (   nth_or_last(Max, Best, Gain), Gain > 0 -> Value = Gain
    ;   nth_or_last(Min, Best, Gain), Gain < 0 -> Value = Gain
    ;   Value = 0
    ).

nth_or_last(N, List, Element) :-
    N > 0,
    (   nth1(N, List, Element) -> true ; last(List, Element) ).

add_weighted([], _, _).
add_weighted([Index-Weight|Weights], Amount, Array) :-
    arg(Index, Array, Old),
    New is Old + Weight * Amount,
    nb_setarg(Index, Array, New),
    add_weighted(Weights, Amount, Array).

enter_rule(Counted, rule(Weights, _), Number, Next) :-
    maplist(enter_weight(Counted, Number), Weights),
    Next is Number + 1.

enter_weight(Counted, Number, Ward-Weight) :-
    arg(Ward, Counted, Others),
    setarg(Ward, Counted, [Number-Weight|Others]).

%!  relaxed_price(+Network, +Length, +Relaxed0, -Relaxed, -Price, -Path) is det.
%
%   No row of the group is cheaper than Price, at the Network's prices. The multipliers then
%   take a step of this Length, for the rules that the shortest Path breaks.

relaxed_price(Network, Length, relaxed(Rules0, Counted, Cheapest, PathCosts),
              relaxed(Rules, Counted, Cheapest, PathCosts), Price, Path) :-
    PathCosts = path_costs(_, _, _, Surcharges, _, _, _),
    maplist(least_at_site(Surcharges), Cheapest, Least),
    shortest_path(Network, PathCosts, Least, Paid, Path),
    length(Rules0, Count),
    array(Count, 0, Loads),
    count_path(Path, Network, Counted, Loads),
    compound_name_arguments(Loads, _, List),
    step_rules(Rules0, List, Length, Surcharges, Rules, Paid, Price).

least_at_site(Surcharges, Wards, Least) :-
    least_at_site(Wards, Surcharges, 0x80000000000000, Least).

least_at_site([], _, Least, Least).
least_at_site([Ward-Price|Wards], Surcharges, Least0, Least) :-
    arg(Ward, Surcharges, Surcharge),
    Least1 is min(Least0, Price + Surcharge),
    least_at_site(Wards, Surcharges, Least1, Least).

count_path([], _, _, _).
count_path([Id|Path], Network, Counted, Loads) :-
    placement_ward(Network, Id, Ward),
    arg(Ward, Counted, Weights),
    add_weighted(Weights, 1, Loads),
    count_path(Path, Network, Counted, Loads).

step_rules([], [], _, _, [], Price, Price).
step_rules([rule(Weights, Old)|Rules0], [Load|Loads], Length, Surcharges,
           [rule(Weights, New)|Rules], Price0, Price) :-
    multiplier_charge(Old, Charge),
    Price1 is Price0 - Charge,
    stepped(Length, Load, Old, New),
    multiplier_value(Old, Before),
    multiplier_value(New, After),
    (   After == Before -> true ; Rise is After - Before, add_weighted(Weights, Rise, Surcharges) ),
    step_rules(Rules0, Loads, Length, Surcharges, Rules, Price1, Price).
