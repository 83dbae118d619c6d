:- module(cheapest,
          [ cheapest_row/7              % +Syllabus, +Market, +Kept, +Limit, +Budget, -Found, -Spent
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(menu).

/** <module> The cheapest row for one group

A depth-first branch and bound from the first slot to the last, over the states
of syllabus.pl and the offers of menu.pl. A table of the states seen cuts off
all but the cheapest way to each. Inside, failure means "search on", and success
means "stop".
*/

%!  cheapest_row(+Syllabus, +Market, +Kept, +Limit, +Budget, -Found, -Spent) is det.
%
%   Found is row(Price, Row), the cheapest row below Limit that was met within
%   Budget nodes, or `none`. If Spent < Budget, the search was complete: no row
%   is cheaper by the market's margin for each unit or more.

cheapest_row(Syllabus, Market, Kept, Limit, Budget, Found, Spent) :-
    (   menu(Syllabus, Market, Kept, Limit, menu(Floor, State, Goal, Need, Skips, Slots))
    ->  arg(3, Market, Margin),
        Gap is Limit - Floor,
        Size is min(Budget, 100000) * 2 + 1,
        functor(Keys, keys, Size),
        functor(Costs, costs, Size),
        functor(Slots, _, Width),
        Seen = seen(Size, Width, Keys, Costs),
        Search = search(Gap, Budget, none, Goal, Slots, Margin, Seen, Skips),
        (   visit(0, 0, State, Need, 0, 0, [], Search) -> true ; true ),
        Search = search(_, Left, Best, _, _, _, _, _),
        Spent is Budget - Left,
        found(Best, Floor, Found)
    ;   Found = none, Spent = 0
    ).

found(none, _, none).
found(Cost-Path, Floor, row(Price, Row)) :-
    Price is Floor + Cost,
    reverse(Path, Row).

% The row has come from slot Since to slot At. Cost is what it has paid, and Bound
% adds what the courses to come have lost by not having started before Since.
visit(At, Since, State, Need, Cost, Bound0, Path, Search) :-
    Search = search(Limit, Left0, _, Goal, Slots, Margin, Seen, Skips),
    Index is At + 1,
    arg(Index, Slots, Slot),
    Slot = slot(Room, Due, Late, Offers, Outlook),
    Need =< Room,
    State /\ Due =:= Due,
    (   Outlook == none -> Ahead = 0 ; cost_of_order(Outlook, State, Need, Ahead) ),
    (   State /\ Goal =:= Goal
    ->  with_skipped(Skips, State, Cost, Paid),
        Total is Paid + Ahead,
        Total < Limit,
        Better is Total - Margin + 1,
        nb_setarg(1, Search, Better),
        nb_setarg(3, Search, Total-Path),
        Better =< 0
    ;   with_missed(Late, Since, State, Bound0, Bound),
        Bound + Ahead < Limit,
        Seen = seen(Size, Width, Keys, Costs),
        Key is State * Width + At,
        Place is Key mod Size + 1,
        arg(Place, Keys, Known),
        (   Known == Key
        ->  arg(Place, Costs, Before),
            Cost + Margin =< Before
        ;   nb_setarg(Place, Keys, Key)
        ),
        nb_setarg(Place, Costs, Cost),
        Left is Left0 - 1,
        nb_setarg(2, Search, Left),
        (   Left =< 0
        ->  true
        ;   Least is Bound + Ahead,
            try(Offers, State, Least, node(At, Need, Cost, Bound, Path, Outlook), Search)
        )
    ).

with_skipped([], _, Cost, Cost).
with_skipped([Bit-Extra|Skips], State, Cost0, Cost) :-
    Cost1 is Cost0 + Extra * (1 - sign(State /\ Bit)),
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

% The least that idle weeks and changes of site will add; exact for a whole row.
cost_of_order(outlook(Passed, Changes, Others, rates(Idle, Change, _, Finish, KeptWeeks)),
              State, Need, Cost) :-
    Index is Passed + Need + 1,
    arg(Index, Finish, Weeks),
    Cost is Idle * max(Weeks, KeptWeeks) + Changes + Change * sign(State /\ Others).

try([Offer|Offers], State, Least, Node, Search) :-
    Offer = offer(Mask, Want, Regret, _, _),
    (   State /\ Mask =:= Want,
        arg(1, Search, Limit),
        Least + Regret < Limit,
        take(Offer, State, Node, Search)
    ->  true
    ;   try(Offers, State, Least, Node, Search)
    ).

take(offer(_, _, Regret, Extra, Step), State0, Node, Search) :-
    Node = node(At, Need0, Cost0, Bound0, Path, Outlook),
    (   Step = step(_, _, Add, To, Length, Link, Id)
    ->  Need is Need0 - Length,
        (   Link == plain
        ->  State is State0 + Add,
            Cost is Cost0 + Extra,
            Bound is Bound0 + Regret,
            visit(To, At, State, Need, Cost, Bound, [Id|Path], Search)
        ;   Link = link(Keep, Others, Then, _),
            State is (State0 /\ Keep) + Add,
            (   Outlook = outlook(_, _, _, rates(Idle, Change, Worked, _, _))
            ->  ForOrder is Idle * sign(State0 /\ Worked) + Change * sign(State0 /\ Others)
            ;   ForOrder = 0
            ),
            Cost is Cost0 + Extra + ForOrder,
            Bound is Bound0 + Regret + ForOrder,
            (   Then == none
            ->  visit(To, At, State, Need, Cost, Bound, [Id|Path], Search)
            ;   then(Then, Add, To, At, State, Need, Cost, Bound, [Id|Path], Search)
            )
        )
    ;   Step = wait(Next, Keep),
        State is State0 /\ Keep,
        visit(Next, At, State, Need0, Cost0, Bound0, Path, Search)
    ).

% `followed_by`. There is no clause for `never`, a follower cut off by a break.
then(must(Follower), Leader, At, Since, State, Need, Cost, Bound, Path, Search) :-
    follow(Follower, Leader, At, Since, State, Need, Cost, Bound, Path, Search).
then(may(Follower), Leader, At, Since, State, Need, Cost, Bound, Path, Search) :-
    (   follow(Follower, Leader, At, Since, State, Need, Cost, Bound, Path, Search)
    ->  true
    ;   visit(At, Since, State, Need, Cost, Bound, Path, Search)
    ).

follow(Follower, Leader, At, Since, State, Need, Cost, Bound0, Path, Search) :-
    arg(5, Search, Slots),
    Index is At + 1,
    arg(Index, Slots, slot(_, _, Late, Offers, Outlook)),
    with_missed(Late, Since, State, Bound0, Bound),
    AllButLeader is \ (Leader /\ -Leader),
    member(Offer, Offers),
    Offer = offer(Mask, _, _, _, step(_, _, Add, _, _, link(_, _, _, Needs), _)),
    Add /\ Follower =\= 0,
    State /\ Mask /\ AllButLeader =:= Needs /\ AllButLeader,
    take(Offer, State, node(At, Need, Cost, Bound, Path, Outlook), Search),
    !.
