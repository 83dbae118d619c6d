:- module(clearing,
          [ clearing/3                  % +Demands, +Held, -Clearing
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).

/** <module> The fewest meetings whose going meets some demands

hindrances.pl says what a demand is. This is a hitting set problem. Demands that share no
meeting are met one by one, and the others by branching on a meeting that they share.
*/

% After so many branchings in a row, a shared meeting simply goes. Real weeks need two or three.
most_branchings(8).

%!  clearing(+Demands, +Held, -Clearing) is det.
%
%   Clearing is gone(Set), with none of the set Held. If there is no such set it is stuck(Set, Why),
%   with the held meetings of a demand that can't be met. One that has none goes first.

clearing(Demands, Held, Clearing) :-
    (   holding(Demands, Held, Open)
    ->  most_branchings(Depth),
        fewest(Open, Depth, Set),
        Clearing = gone(Set)
    ;   member(Culprits, [0, Held]),
        member(Demand, Demands),
        \+ holding([Demand], Culprits, _)
    ->  Demand = demand(_, Parts, Why),
        foldl(add_part, Parts, 0, Concerned),
        Set is Concerned /\ Culprits,
        Clearing = stuck(Set, Why)
    ).

% Without the parts that can't go. Fails if the rest is too light.
holding([], _, []).
holding([demand(Excess, Parts, Why)|Demands], Held, [demand(Excess, Free, Why)|Open]) :-
    free_parts(Parts, Held, Free, 0, Weight),
    Weight >= Excess,
    holding(Demands, Held, Open).

free_parts([], _, [], Sum, Sum).
free_parts([Weight-Set|Parts], Held, Free, Sum0, Sum) :-
    (   Set /\ Held =:= 0
    ->  Free = [Weight-Set|More], Sum1 is Sum0 + Weight
    ;   Free = More, Sum1 = Sum0
    ),
    free_parts(Parts, Held, More, Sum1, Sum).

% What is left of the demands once the set has Gone.
after([], _, []).
after([demand(Excess0, Parts0, _)|Demands], Gone, Open) :-
    parts_left(Parts0, Gone, Parts, Excess0, Excess),
    (   Excess > 0 -> Open = [demand(Excess, Parts, any)|More] ; Open = More ),
    after(Demands, Gone, More).

parts_left([], _, [], Excess, Excess).
parts_left([Weight-Set|Parts], Gone, Left, Excess0, Excess) :-
    Rest is Set /\ \Gone,
    (   Rest == 0
    ->  Left = More, Excess1 is Excess0 - Weight
    ;   Left = [Weight-Rest|More], Excess1 = Excess0
    ),
    parts_left(Parts, Gone, More, Excess1, Excess).

fewest(Demands, Depth, Set) :-
    foldl(add_forced, Demands, 0, Forced),
    after(Demands, Forced, Left),
    sort(Left, Open),
    foldl(join, Open, [], Components),
    foldl(add_component(Depth), Components, Forced, Set).

add_forced(demand(_, Parts, _), Set0, Set) :-
    (   Parts = [_-Only] -> Set is Set0 \/ Only ; Set = Set0 ).

% A component is component(Concerned, Shared, Demands). Shared are in several of its demands.
join(Demand, Components0, [Joined|Apart]) :-
    Demand = demand(_, Parts, _),
    foldl(add_part, Parts, 0, Own),
    partition(meets(Own), Components0, Met, Apart),
    foldl(merge, Met, component(Own, 0, [Demand]), Joined).

add_part(_-Part, Set0, Set) :-
    Set is Set0 \/ Part.

meets(Own, component(Concerned, _, _)) :-
    Own /\ Concerned =\= 0.

merge(component(A, SharedA, As), component(B, SharedB, Bs), component(Both, Shared, All)) :-
    Both is A \/ B,
    Shared is SharedA \/ SharedB \/ (A /\ B),
    append(As, Bs, All).

add_component(Depth, component(_, Shared, Demands), Set0, Set) :-
    (   Demands = [Demand] -> greedy(Demand, Own) ; branch(Demands, Shared, Depth, Own) ),
    Set is Set0 \/ Own.

% Of one demand, either all parts are single meetings or all weigh the same.
greedy(demand(Excess, Parts, _), Set) :-
    map_list_to_pairs(price, Parts, Pairs),
    keysort(Pairs, Sorted),
    foldl(take, Sorted, Excess-0, _-Set).

price(Weight-Set, Price) :-
    Price is popcount(Set) / Weight.

take(_-(Weight-Part), Excess0-Set0, Excess-Set) :-
    (   Excess0 > 0 -> Excess is Excess0 - Weight, Set is Set0 \/ Part ; Excess = 0, Set = Set0 ).

branch(Demands, Shared, Depth, Set) :-
    most_shared(Demands, Shared, 0-0, _-Bit),
    Deeper is Depth - 1,
    after(Demands, Bit, Left),
    fewest(Left, Deeper, Others),
    (   Others \== 0, Depth > 0,
        holding(Demands, Bit, Open),
        fewest(Open, Deeper, Instead),
        popcount(Instead) =< popcount(Others)
    ->  Set = Instead
    ;   Set is Others \/ Bit
    ).

most_shared(Demands, Shared, Most0-Best0, Best) :-
    (   Shared == 0
    ->  Best = Most0-Best0
    ;   Bit is 1 << msb(Shared),
        include(concerns(Bit), Demands, Concerned),
        length(Concerned, Count),
        (   Count > Most0 -> Best1 = Count-Bit ; Best1 = Most0-Best0 ),
        Rest is Shared xor Bit,
        most_shared(Demands, Rest, Best1, Best)
    ).

concerns(Bit, demand(_, Parts, _)) :-
    member(_-Set, Parts),
    Set /\ Bit =\= 0,
    !.
