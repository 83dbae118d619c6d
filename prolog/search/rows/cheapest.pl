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
        Search = search(Gap, Budget, none, Goal, Slots, seen(Size, Width, Margin, Keys, Costs), Skips),
        (   visit(0, State, Need, 0, [], Search) -> true ; true ),
        Search = search(_, Left, Best, _, _, _, _),
        Spent is Budget - Left,
        found(Best, Floor, Found)
    ;   Found = none, Spent = 0
    ).

found(none, _, none).
found(Cost-Path, Floor, row(Price, Row)) :-
    Price is Floor + Cost,
    reverse(Path, Row).

visit(At, State, Need, Cost, Path, Search) :-
    Search = search(Limit, Left0, _, Goal, Slots, Seen, Skips),
    Index is At + 1,
    arg(Index, Slots, slot(_, Room, Due, Late, Offers, Outlook)),
    Need =< Room,
    (   Outlook == none -> Least = Cost ; with_order(Outlook, State, Need, Cost, Least) ),
    (   State /\ Goal =:= Goal
    ->  with_missed(Skips, State, Least, Total),
        Total < Limit,
        arg(3, Seen, Margin),
        Better is Total - Margin + 1,
        nb_setarg(1, Search, Better),
        nb_setarg(3, Search, Total-Path),
        Better =< 0
    ;   State /\ Due =:= Due,
        with_missed(Late, State, Least, Bound),
        Bound < Limit,
        first_or_cheaper(Seen, At, State, Cost),
        Left is Left0 - 1,
        nb_setarg(2, Search, Left),
        (   Left =< 0
        ->  true
        ;   try(Offers, State, Need, Cost, Bound, Outlook, Path, Search)
        )
    ).

with_missed([], _, Cost, Cost).
with_missed([Bit-Extra|Others], State, Cost0, Cost) :-
    (   State /\ Bit =:= 0
    ->  Cost1 is Cost0 + Extra,
        with_missed(Others, State, Cost1, Cost)
    ;   with_missed(Others, State, Cost0, Cost)
    ).

% The least that idle weeks and changes of site will add; exact for a whole row.
with_order(outlook(Passed, Changes, Others, rates(Idle, Change, _, Finish, KeptWeeks)),
           State, Need, Cost0, Cost) :-
    Index is Passed + Need + 1,
    arg(Index, Finish, Weeks),
    Cost is Cost0 + Idle * max(Weeks, KeptWeeks) + Changes + Change * sign(State /\ Others).

first_or_cheaper(seen(Size, Width, Margin, Keys, Costs), At, State, Cost) :-
    Key is State * Width + At,
    Index is Key mod Size + 1,
    arg(Index, Keys, Known),
    (   Known == Key
    ->  arg(Index, Costs, Before),
        Cost + Margin =< Before
    ;   nb_setarg(Index, Keys, Key)
    ),
    nb_setarg(Index, Costs, Cost).

try([offer(Mask, Want, Regret, Extra, Step)|Offers], State, Need, Cost0, Bound, Outlook, Path,
    Search) :-
    (   State /\ Mask =:= Want,
        arg(1, Search, Limit),
        Bound + Regret < Limit,
        Cost is Cost0 + Extra,
        take(Step, State, Need, Cost, Outlook, Path, Search)
    ->  true
    ;   try(Offers, State, Need, Cost0, Bound, Outlook, Path, Search)
    ).

take(wait(Next, Keep), State0, Need, Cost, _, Path, Search) :-
    State is State0 /\ Keep,
    visit(Next, State, Need, Cost, Path, Search).
take(step(_, _, Add, To, Length, Link, Id), State0, Need0, Cost0, Outlook, Path, Search) :-
    Need is Need0 - Length,
    (   Link == plain
    ->  State is State0 + Add,
        visit(To, State, Need, Cost0, [Id|Path], Search)
    ;   Link = link(Keep, Others, Then, _),
        State is (State0 /\ Keep) + Add,
        (   Outlook = outlook(_, _, _, rates(Idle, Change, Worked, _, _))
        ->  Cost is Cost0 + Idle * sign(State0 /\ Worked) + Change * sign(State0 /\ Others)
        ;   Cost = Cost0
        ),
        then(Then, Add, To, State, Need, Cost, [Id|Path], Search)
    ).

% `followed_by`. There is no clause for `never`, a follower cut off by a break.
then(none, _, At, State, Need, Cost, Path, Search) :-
    visit(At, State, Need, Cost, Path, Search).
then(must(Follower), Leader, At, State, Need, Cost, Path, Search) :-
    follow(Follower, Leader, At, State, Need, Cost, Path, Search).
then(may(Follower), Leader, At, State, Need, Cost, Path, Search) :-
    (   follow(Follower, Leader, At, State, Need, Cost, Path, Search)
    ->  true
    ;   visit(At, State, Need, Cost, Path, Search)
    ).

follow(Follower, Leader, At, State, Need, Cost0, Path, Search) :-
    arg(5, Search, Slots),
    Index is At + 1,
    arg(Index, Slots, slot(_, _, _, _, Offers, Outlook)),
    AllButLeader is \ (Leader /\ -Leader),
    member(offer(Mask, _, _, Extra, Step), Offers),
    Step = step(_, _, Add, _, _, link(_, _, _, Needs), _),
    Add /\ Follower =\= 0,
    State /\ Mask /\ AllButLeader =:= Needs /\ AllButLeader,
    Cost is Cost0 + Extra,
    take(Step, State, Need, Cost, Outlook, Path, Search),
    !.
