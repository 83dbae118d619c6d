:- module(accounts,
          [ new_accounts/2,             % +Grid, -Accounts
            account_times/2, account_offers/2, account_used/2, account_floor/2,
            empty_cost/2,               % +Grid, -Cost
            charge/4,                   % +Account, +Place, +Cost0, -Cost
            refund/4,                   % +Account, +Place, +Cost0, -Cost
            charge_time/4,              % +Account, +Spot, +Cost0, -Cost
            charge_room/5,              % +Account, +Offer, +Time, +Cost0, -Cost
            refund_room/5,              % +Account, +Offer, +Time, +Cost0, -Cost
            place_entries/4             % +Account, +Place, -Spot, -Offer
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(library(terms)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/inline').
:- use_module('../weekly_costs').
:- use_module('../weekly_grid').
:- use_module('../weekly_problem').

/** <module> The cost of a weekly timetable, kept up to date as meetings come and go

Each class has an _account_, to which its meetings are charged in two parts: the time,
and then the room. Backtracking undoes all changes. Arithmetic costs SWI-Prolog three times
as much as a look-up, so all that can be is worked out beforehand:

    times       for each time, from 1, `closed` or spot(Time, Day, Weekday, Shape, Wished).
                Weekday is Day + 1, and Wished the cost of the wishes that name no room.
    offers      an offer(R, Site, Starts, Overfull, Wishes) for each venue, the cheapest first
    by_room     for each room, from 0, `closed` or its offer
    floor       no room costs less, but for room_changes

`used` has the offer of each meeting that is charged, and `days` their number on each day.
`weeks` has the week of each of its groups, with an entry for each day. That is Cost-Spans,
and a Shape is span(Steps, Weights). But if all meetings take one step and none can overlap,
a day is the number of its pattern, and a Shape is step(Changes, Patterns): two tables of
what becomes of each pattern when that step is filled or freed.
*/

:- record account(times, offers, by_room, floor, weeks, spread, days, day_count, room_change, used).

% The tables have 2^Steps entries for each step.
most_steps_for_tables(12).

%!  new_accounts(+Grid, -Accounts) is det.
%!  empty_cost(+Grid, -Cost) is det.
%
%   Accounts has an argument for each class. Cost is where the charges begin.

new_accounts(Grid, Accounts) :-
    shapes(Grid, Shapes),
    grid_problem(Grid, Problem),
    problem_groups(Problem, Groups),
    maplist(empty_week(Shapes), Groups, WeekList),
    compound_name_arguments(Weeks, weeks, WeekList),
    grid_classes(Grid, Classes),
    mapargs(account(Grid, Shapes, Weeks), Classes, Accounts).

empty_cost(Grid, Cost) :-
    maplist(aim_weight(Grid), [spread, room_changes], [PerDay, PerRoom]),
    findall(Own,
            ( grid_class(Grid, _, Class),
              class_spread(Grid, Class, Days),
              Own is PerDay * Days - PerRoom
            ),
            Costs),
    sum_list(Costs, Cost).

shapes(Grid, Shapes) :-
    grid_steps(Grid, Steps),
    (   \+ day_weights(Grid, _)
    ->  Shapes = none
    ;   most_steps_for_tables(Most),
        Steps =< Most,
        forall(grid_class(Grid, _, Class),
               ( class_length(Class, 1), class_weeks(Class, [weeks(_, 1)]) ))
    ->  day_weights(Grid, Weights),
        tables(Steps, Weights, Tables),
        Shapes = tables(Tables)
    ;   day_weights(Grid, Weights),
        Shapes = spans(Weights)
    ).

% Pattern number N has the set of steps N - 1.
tables(Steps, Weights, Tables) :-
    Count is 1 << Steps,
    numlist(1, Count, Patterns),
    maplist(pattern_cost(Weights), Patterns, CostList),
    compound_name_arguments(Costs, costs, CostList),
    numlist(1, Steps, Numbers),
    maplist(step_tables(Patterns, Costs), Numbers, Tables).

pattern_cost(Weights, Pattern, Cost) :-
    Busy is Pattern - 1,
    bits_values(Busy, Steps),
    findall(Span, ( member(Step, Steps), Span is 1 << Step ), Spans),
    day_cost(Spans, 0, Weights, Cost).

step_tables(Patterns, Costs, Number, step(Changes, Nexts)) :-
    maplist(toggled(Costs, Number), Patterns, ChangeList, NextList),
    compound_name_arguments(Changes, changes, ChangeList),
    compound_name_arguments(Nexts, patterns, NextList).

toggled(Costs, Number, Pattern, Change, Next) :-
    Next is ((Pattern - 1) xor (1 << (Number - 1))) + 1,
    arg(Pattern, Costs, Before),
    arg(Next, Costs, After),
    Change is After - Before.

empty_week(Shapes, _, Week) :-
    (   Shapes = tables(_) -> Day = 1 ; Day = 0-[] ),
    duplicate_term(week(Day, Day, Day, Day, Day, Day, Day), Week).

account(Grid, Shapes, AllWeeks, Class, Account) :-
    Account = account(Times, Offers, ByRoom, Floor, Weeks, Spread, Days, 0, RoomChange, []),
    class_wishes(Grid, Class, Wishes),
    partition(names_no_room, Wishes, OfTimes, OfRooms),
    class_starts(Class, Starts),
    bits_values(Starts, Open),
    maplist(spot(Grid, Shapes, Class, OfTimes), Open, Spots),
    grid_stride(Grid, Stride),
    TimeCount is 7 * Stride,
    sparse_table(Spots, TimeCount, Times),
    offers(Grid, Class, OfRooms, Offers, ByRoom, Floor),
    class_fact(Class, class(_, _, Gs, _, _, _)),
    (   Shapes == none -> Weeks = [] ; maplist(entry(AllWeeks), Gs, Weeks) ),
    class_spread(Grid, Class, Wanted),
    maplist(aim_weight(Grid), [spread, room_changes], [PerDay, RoomChange]),
    (   Wanted * PerDay =:= 0 -> Spread = none ; Spread = Wanted-PerDay ),
    duplicate_term(days(0, 0, 0, 0, 0, 0, 0), Days).

names_no_room(wish(_, any, _)).

entry(Table, Number, Entry) :-
    arg(Number, Table, Entry).

% Each entry stands after as many others as its first argument says. The rest is `closed`.
sparse_table(Entries, Size, Table) :-
    functor(Table, table, Size),
    maplist(enter(Table), Entries),
    Table =.. [_|All],
    include(var, All, Rest),
    maplist(=(closed), Rest).

enter(Table, Entry) :-
    arg(1, Entry, Before),
    Position is Before + 1,
    arg(Position, Table, Entry).

spot(Grid, Shapes, Class, Wishes, Time, spot(Time, Day, Weekday, Shape, Wished)) :-
    grid_stride(Grid, Stride),
    divmod(Time, Stride, Day, Step),
    Weekday is Day + 1,
    (   Shapes = tables(Tables)
    ->  nth0(Step, Tables, Shape)
    ;   Shapes = spans(Weights)
    ->  class_length(Class, Length),
        Span is ((1 << Length) - 1) << Step,
        Shape = span(Span, Weights)
    ;   Shape = none
    ),
    wished(Wishes, Time, 0, Wished).

wished([], _, Cost, Cost).
wished([wish(Starts, _, Own)|Wishes], Time, Cost0, Cost) :-
    Cost1 is Cost0 + Own * getbit(Starts, Time),
    wished(Wishes, Time, Cost1, Cost).

offers(Grid, Class, Wishes, Offers, ByRoom, Floor) :-
    class_venues(Class, Venues),
    maplist(offer(Grid, Class, Wishes), Venues, Pairs),
    keysort(Pairs, Sorted),
    Sorted = [Floor-_|_],
    pairs_values(Sorted, Offers),
    grid_problem(Grid, Problem),
    problem_rooms(Problem, Rooms),
    compound_name_arity(Rooms, _, Count),
    Size is Count + 1,
    sparse_table(Offers, Size, ByRoom).

offer(Grid, Class, Wishes, venue(R, Site, Starts), Least-offer(R, Site, Starts, Overfull, Own)) :-
    overfull_cost(Grid, Class, R, Overfull),
    findall(wish(Times, R, Cost), member(wish(Times, R, Cost), Wishes), Own),
    findall(Cost, ( member(wish(_, _, Cost), Own), Cost < 0 ), Gains),
    sum_list([Overfull|Gains], Least).

%!  place_entries(+Account, +Place, -Spot, -Offer) is det.

place_entries(account(Times, _, ByRoom, _, _, _, _, _, _, _), place(Time, _, R, _, _), Spot,
              Offer) :-
    Position is Time + 1,
    arg(Position, Times, Found),
    Number is R + 1,
    arg(Number, ByRoom, Offered),
    Spot = Found,
    Offer = Offered.

%!  charge(+Account, +Place, +Cost0, -Cost) is det.
%!  refund(+Account, +Place, +Cost0, -Cost) is det.

charge(Account, Place, Cost0, Cost) :-
    place_entries(Account, Place, Spot, Offer),
    charge_time(Account, Spot, Cost0, Cost1),
    Place = place(Time, _, _, _, _),
    charge_room(Account, Offer, Time, Cost1, Cost).

refund(Account, Place, Cost0, Cost) :-
    place_entries(Account, Place, Spot, Offer),
    refund_time(Account, Spot, Cost0, Cost1),
    Place = place(Time, _, _, _, _),
    refund_room(Account, Offer, Time, Cost1, Cost).

%!  charge_time(+Account, +Spot, +Cost0, -Cost) is det.
%!  refund_time(+Account, +Spot, +Cost0, -Cost) is det.

charge_time(Account, spot(_, _, Weekday, Shape, Wished), Cost0, Cost) :-
    Account = account(_, _, _, _, Weeks, Spread, Days, Count, _, _),
    (   Shape = step(Changes, Patterns)
    ->  toggle(Weeks, Weekday, Changes, Patterns, Cost0, Cost1)
    ;   change_days(Weeks, Weekday, Shape, add, Cost0, Cost1)
    ),
    (   Spread = Wanted-Weight
    ->  arg(Weekday, Days, Before),
        After is Before + 1,
        setarg(Weekday, Days, After),
        (   Before == 0
        ->  More is Count + 1,
            set_day_count_of_account(More, Account),
            (   Count < Wanted -> Cost2 is Cost1 - Weight ; Cost2 = Cost1 )
        ;   Cost2 = Cost1
        )
    ;   Cost2 = Cost1
    ),
    (   Wished == 0 -> Cost = Cost2 ; Cost is Cost2 + Wished ).

refund_time(Account, spot(_, _, Weekday, Shape, Wished), Cost0, Cost) :-
    Account = account(_, _, _, _, Weeks, Spread, Days, Count, _, _),
    (   Shape = step(Changes, Patterns)
    ->  toggle(Weeks, Weekday, Changes, Patterns, Cost0, Cost1)
    ;   change_days(Weeks, Weekday, Shape, remove, Cost0, Cost1)
    ),
    (   Spread = Wanted-Weight
    ->  arg(Weekday, Days, Before),
        After is Before - 1,
        setarg(Weekday, Days, After),
        (   After == 0
        ->  Fewer is Count - 1,
            set_day_count_of_account(Fewer, Account),
            (   Fewer < Wanted -> Cost2 is Cost1 + Weight ; Cost2 = Cost1 )
        ;   Cost2 = Cost1
        )
    ;   Cost2 = Cost1
    ),
    (   Wished == 0 -> Cost = Cost2 ; Cost is Cost2 - Wished ).

toggle([], _, _, _, Cost, Cost).
toggle([Week|Weeks], Weekday, Changes, Patterns, Cost0, Cost) :-
    arg(Weekday, Week, Pattern),
    arg(Pattern, Changes, Change),
    arg(Pattern, Patterns, Next),
    setarg(Weekday, Week, Next),
    Cost1 is Cost0 + Change,
    toggle(Weeks, Weekday, Changes, Patterns, Cost1, Cost).

change_days([], _, _, _, Cost, Cost).
change_days([Week|Weeks], Weekday, Shape, How, Cost0, Cost) :-
    Shape = span(Span, Weights),
    arg(Weekday, Week, Day),
    Day = Before-Spans0,
    (   How == add -> Spans = [Span|Spans0] ; selectchk(Span, Spans0, Spans) ),
    day_cost(Spans, 0, Weights, After),
    setarg(Weekday, Week, After-Spans),
    Cost1 is Cost0 + After - Before,
    change_days(Weeks, Weekday, Shape, How, Cost1, Cost).

%!  charge_room(+Account, +Offer, +Time, +Cost0, -Cost) is det.
%!  refund_room(+Account, +Offer, +Time, +Cost0, -Cost) is det.

charge_room(Account, Offer, Time, Cost0, Cost) :-
    account_used(Account, Used),
    room_cost(Account, Used, Offer, Time, Own),
    set_used_of_account([Offer|Used], Account),
    Cost is Cost0 + Own.

refund_room(Account, Offer, Time, Cost0, Cost) :-
    account_used(Account, Used),
    without(Used, Offer, Others),
    room_cost(Account, Others, Offer, Time, Own),
    set_used_of_account(Others, Account),
    Cost is Cost0 - Own.

without([First|Offers], Offer, Others) :-
    (   First == Offer -> Others = Offers ; Others = [First|More], without(Offers, Offer, More) ).

room_cost(Account, Used, Offer, Time, Cost) :-
    Offer = offer(_, _, _, Overfull, Wishes),
    (   memberchk(Offer, Used)
    ->  Plain = Overfull
    ;   account_room_change(Account, Change), Plain is Overfull + Change
    ),
    wished(Wishes, Time, Plain, Cost).
