:- module(cheapest_row,
          [ cheapest_row/7      % +Automaton, +Pricing, +Kept, +Limit, +Nodes, -Found, -Spent
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../../engine/inline').
:- use_module(automaton).
:- use_module(counters).
:- use_module(reduced_costs).
:- use_module(transitions).

/** <module> The pricing problem: the cheapest row for one group

A depth-first branch and bound from the first slot to the last, over the states of
transitions.pl and the arcs of arcs.pl. A transposition table cuts off all but the
cheapest way to each state. Inside, failure means "search on", and success "stop".
*/

:- record search(limit, nodes, best, slots, tolerance, table, ending).

%!  cheapest_row(+Automaton, +Pricing, +Kept, +Limit, +Nodes, -Found, -Spent) is det.
%
%   Found is row(Price, Row), the cheapest row below Limit that was met within so
%   many Nodes, or `none`. If Spent < Nodes, the search was complete: no row is
%   cheaper by the tolerance for each unit, or more.

cheapest_row(Automaton, Pricing, Kept, Limit, Nodes, Found, Spent) :-
    (   reduced_costs(Automaton, Pricing, Kept, Limit, Network)
    ->  Network = network(Floor, State, Need, Paid, Skips, Slots),
        Gap is Limit - Floor,
        pricing_tolerance(Pricing, Tolerance),
        empty_table(Nodes, Slots, Table),
        ending(Automaton, Skips, Ending),
        Search = search(Gap, Nodes, none, Slots, Tolerance, Table, Ending),
        (   visit(0, 0, State, Need, Paid, 0, [], Search) -> true ; true ),
        search_nodes(Search, Left),
        Spent is Nodes - Left,
        search_best(Search, Best),
        found(Best, Floor, Found)
    ;   Found = none, Spent = 0
    ).

empty_table(Nodes, Slots, table(Size, Width, Keys, Costs)) :-
    Size is min(Nodes, 100000) * 2 + 1,
    functor(Keys, keys, Size),
    functor(Costs, costs, Size),
    functor(Slots, _, Width).

ending(Automaton, Skips, ending(Owed, Checks, Skips, Optional)) :-
    automaton_layout(Automaton, Layout),
    layout_owed(Layout, Owed),
    automaton_last_checks(Automaton, Checks),
    automaton_optional(Automaton, Optional).

found(none, _, none).
found(Cost-Path, Floor, row(Price, Row)) :-
    Price is Floor + Cost,
    reverse(Path, Row).

% The row has come from slot Since to slot At, and needs Need more slots. Cost is what it
% has paid, and Bound adds what the tasks to come have lost by not starting before Since.
visit(At, Since, State, Need, Cost, Bound0, Path, Search) :-
    Search = search(Limit, Nodes, _, Slots, Tolerance, Table, Ending),
    Index is At + 1,
    arg(Index, Slots, Slot),
    Slot = slot(Time, Due, Late, Arcs, Outlook, Checks),
    Need =< Time,
    State /\ Due =:= Due,
    (   Outlook == none -> Ahead = 0 ; cost_of_order(Outlook, State, Need, Ahead) ),
    (   Need == 0, is_good_enough(Ending, State, Cost, Ahead, Path, Search)
    ->  true
    ;   (   Need == 0 -> Ending = ending(_, _, _, [_|_]) ; true ),
        with_missed(Late, Since, State, Bound0, Bound),
        Least is Bound + Ahead,
        Least < Limit,
        (   Checks == none
        ->  Relevant = State
        ;   Spare is Time - Need,
            passes_checks(Checks, State, Spare, Relevant)
        ),
        Table = table(Size, Width, Keys, Costs),
        Key is Relevant * Width + At,
        Place is Key mod Size + 1,
        arg(Place, Keys, Known),
        (   Known == Key
        ->  arg(Place, Costs, Before),
            Cost + Tolerance =< Before
        ;   nb_setarg(Place, Keys, Key)
        ),
        nb_setarg(Place, Costs, Cost),
        Left is Nodes - 1,
        nb_set_nodes_of_search(Left, Search),
        (   Left =< 0
        ->  true
        ;   try(Arcs, State, Least, node(At, Need, Cost, Bound, Path, Outlook), Search)
        )
    ).

% Note the row if it may end here and is the best so far. Succeed if none can be better.
is_good_enough(ending(Owed, Checks, Skips, _), State, Cost, Ahead, Path, Search) :-
    State /\ Owed =:= 0,
    (   Checks == none -> true ; passes_checks(Checks, State, 0, _) ),
    with_skipped(Skips, State, Cost, Paid),
    Total is Paid + Ahead,
    search_limit(Search, Limit),
    Total < Limit,
    search_tolerance(Search, Tolerance),
    Better is Total - Tolerance + 1,
    nb_set_limit_of_search(Better, Search),
    nb_set_best_of_search(Total-Path, Search),
    Better =< 0.

with_skipped([], _, Cost, Cost).
with_skipped([Bit-Reduced|Skips], State, Cost0, Cost) :-
    Cost1 is Cost0 + Reduced * (1 - sign(State /\ Bit)),
    with_skipped(Skips, State, Cost1, Cost).

with_missed(Late, Since, State, Bound0, Bound) :-
    (   Late = [late(At, Bit, Rise)|Earlier], At >= Since
    ->  (   State /\ Bit =:= 0
        ->  Bound1 is Bound0 + Rise,
            with_missed(Earlier, Since, State, Bound1, Bound)
        ;   with_missed(Earlier, Since, State, Bound0, Bound)
        )
    ;   Bound = Bound0
    ).

% The least that idle weeks and changes of site will add; exact for a row that ends here.
cost_of_order(outlook(Passed, Changes, Others, rates(Idle, Change, _, Finish, KeptWeeks)),
              State, Need, Cost) :-
    Index is Passed + Need + 1,
    arg(Index, Finish, Weeks),
    Cost is Idle * max(Weeks, KeptWeeks) + Changes + Change * sign(State /\ Others).

try([Arc|Arcs], State, Least, Node, Search) :-
    Arc = arc(Mask, Want, Regret, _, _, _),
    (   State /\ Mask =:= Want,
        search_limit(Search, Limit),
        Least + Regret < Limit,
        take(Arc, State, Node, Search)
    ->  true
    ;   try(Arcs, State, Least, Node, Search)
    ).

take(arc(_, _, Regret, Reduced, Id, Step), State0, Node, Search) :-
    Node = node(At, Need0, Cost0, Bound0, Path, Outlook),
    (   Step = step(_, _, Add, Keep, To, Length, OtherSites)
    ->  Need is Need0 - Length,
        State is (State0 /\ Keep) + Add,
        (   Outlook = outlook(_, _, _, rates(Idle, Change, Worked, _, _))
        ->  ForOrder is Idle * sign(State0 /\ Worked) + Change * sign(State0 /\ OtherSites),
            Cost is Cost0 + Reduced + ForOrder,
            Bound is Bound0 + Regret + ForOrder
        ;   Cost is Cost0 + Reduced,
            Bound is Bound0 + Regret
        ),
        visit(To, At, State, Need, Cost, Bound, [Id|Path], Search)
    ;   Step = wait(Next, Keep),
        State is State0 /\ Keep,
        visit(Next, At, State, Need0, Cost0, Bound0, Path, Search)
    ).
