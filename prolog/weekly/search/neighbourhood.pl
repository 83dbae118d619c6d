:- module(neighbourhood,
          [ new_neighbourhood/3,        % +Ejection, -Neighbourhood, -Cost
            shift_task/4,               % +Neighbourhood, +Id, +Slack, -Change
            change_room/4,              % +Neighbourhood, +Id, +Slack, -Change
            ejection_chain/4            % +Neighbourhood, +Id, +Slack, -Change
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../engine/inline').
:- use_module('../../engine/rng').
:- use_module('../weekly_grid').
:- use_module(accounts).
:- use_module(ejection).
:- use_module(obstacles).
:- use_module(occupancy).

/** <module> The steps from one weekly timetable to another

Each step starts from task Id, keeps all rules and makes no further move. It fails, which
undoes it, unless it finds a timetable whose cost is higher by at most Slack. The cheap tests
come first: rivals, then the cost of the times, then rooms, and the other constraints last.

A _mover_ is a task with its account, and with its spots in a random order. The `rotations`
are the ways to go once through that order, each a list that begins at another spot.
*/

:- record neighbourhood(ejection, occupancy, rng, movers).
:- record mover(task, account, rotations, weeks).

% A shift looks at so many times at most, and a chain places so many tasks.
most_spots(64).
longest_chain(12).

%!  new_neighbourhood(+Ejection, -Neighbourhood, -Cost) is det.
%
%   All tasks have a place, and this is the timetable's Cost.

new_neighbourhood(Ejection, neighbourhood(Ejection, Occupancy, Rng, Movers), Cost) :-
    ejection_occupancy(Ejection, Occupancy),
    ejection_rng(Ejection, Rng),
    occupancy_grid(Occupancy, Grid),
    new_accounts(Grid, Accounts),
    all_tasks(Occupancy, Tasks),
    maplist(mover(Accounts, Rng), Tasks, MoverList),
    compound_name_arguments(Movers, movers, MoverList),
    empty_cost(Grid, Empty),
    foldl(charge_mover, MoverList, Empty, Cost).

mover(Accounts, Rng, Task, mover(Task, Account, Rotations, Weeks)) :-
    task_class(Task, Class),
    class_id(Class, K),
    arg(K, Accounts, Account),
    account_times(Account, Times),
    Times =.. [_|Entries],
    exclude(==(closed), Entries, Spots),
    shuffle(Rng, Spots, Shuffled),
    append(Shuffled, Shuffled, Twice),
    foldl(rotation, Shuffled, Lists, Twice, _),
    compound_name_arguments(Rotations, rotations, Lists),
    % A task can change its weeks by itself only if it has no siblings.
    (   task_siblings(Task, []), class_weeks(Class, WeekSets), WeekSets = [_, _|_]
    ->  Weeks = WeekSets
    ;   Weeks = []
    ).

rotation(_, [Spot|Spots], [Spot|Spots], Spots).

charge_mover(mover(Task, Account, _, _), Cost0, Cost) :-
    task_place(Task, Place),
    charge(Account, Place, Cost0, Cost).

                 /*******************************
                 *         ANOTHER TIME         *
                 *******************************/

%!  shift_task(+Neighbourhood, +Id, +Slack, -Change) is semidet.
%
%   Take the first good time that is free, or whose one rival can take the task's own.
%   The task is lifted once for all these, which makes each try cheap.

shift_task(Neighbourhood, Id, Slack, Change) :-
    Neighbourhood = neighbourhood(_, Occupancy, Rng, Movers),
    arg(Id, Movers, Mover),
    Mover = mover(Task, Account, Rotations, WeekSets),
    task_place(Task, Old),
    \+ is_home(Task, Old),
    lift(Occupancy, Task),
    refund(Account, Old, 0, Lifted),
    Old = place(_, _, _, _, OldWeeks),
    (   WeekSets == [] -> Weeks = OldWeeks ; pick(Rng, WeekSets, Weeks) ),
    compound_name_arity(Rotations, _, Count),
    draw(Rng, Count, Before),
    Number is Before + 1,
    arg(Number, Rotations, Spots),
    most_spots(Most),
    Tries is min(Count, Most),
    task_rivals(Task, Rivals),
    task_length(Task, Length),
    occupancy_at(Occupancy, At),
    Shift = shift(Occupancy, Movers, Mover, Old, Weeks, Slack, Lifted),
    first_spot(Spots, Tries, At, Length, Rivals, Shift, Change).

first_spot([Spot|Spots], Tries, At, Length, Rivals, Shift, Change) :-
    (   Spot = spot(Time, _, _, _, _),
        met(Length, Time, At, Rivals, Met),
        try_spot(Met, Spot, Shift, Found)
    ->  Change = Found
    ;   Tries \== 1,
        Left is Tries - 1,
        first_spot(Spots, Left, At, Length, Rivals, Shift, Change)
    ).

% The rivals that are under way in one of Length steps from Time on, in any week.
met(Length, Time, At, Rivals, Met) :-
    (   Length == 1
    ->  Position is Time + 1, arg(Position, At, Running)
    ;   running_in(At, Time, Length, Running)
    ),
    Met is Running /\ Rivals.

try_spot(Met, Spot, Shift, Change) :-
    (   Met == 0
    ->  move_alone(Spot, Shift, Change)
    ;   Shift = shift(Occupancy, Movers, _, _, weeks(_, Phases), _, _),
        (   has_one_phase(Occupancy)
        ->  popcount(Met) =:= 1, Id is msb(Met)
        ;   in_phases(Occupancy, Met, Phases, Rivals),
            (   Rivals = [Rival] -> task_id(Rival, Id) ; Rivals == [], Id = none )
        ),
        (   Id == none
        ->  move_alone(Spot, Shift, Change)
        ;   arg(Id, Movers, Partner), swap(Partner, Spot, Shift, Change)
        )
    ).

move_alone(Spot, shift(Occupancy, _, Mover, Old, Weeks, Slack, Lifted), Change) :-
    Spot = spot(Time, _, _, _, _),
    Old \= place(Time, _, _, _, Weeks),
    Mover = mover(_, Account, _, _),
    charge_time(Account, Spot, Lifted, Timed),
    account_floor(Account, Floor),
    Timed + Floor =< Slack,
    settle(Occupancy, Mover, Spot, Old, Weeks, Slack, Timed, Change).

swap(Partner, Spot, shift(Occupancy, _, Mover, Old, Weeks, Slack, Lifted), Change) :-
    Partner = mover(Other, OtherAccount, _, WeekSets),
    Mover = mover(_, Account, _, _),
    \+ same_term(Account, OtherAccount),
    Spot = spot(Time, _, _, _, _),
    task_place(Other, Its),
    Its = place(Time, _, _, _, ItsWeeks),
    Old = place(OldTime, _, _, _, OldWeeks),
    Position is OldTime + 1,
    account_times(OtherAccount, Times),
    arg(Position, Times, Back),
    Back \== closed,
    (   WeekSets \== [], OldWeeks = weeks(_, Freed), memberchk(weeks(Index, Freed), WeekSets)
    ->  BackWeeks = weeks(Index, Freed)
    ;   BackWeeks = ItsWeeks
    ),
    task_length(Other, Length),
    task_rivals(Other, Rivals),
    occupancy_at(Occupancy, At),
    met(Length, OldTime, At, Rivals, Met),
    (   Met == 0
    ->  true
    ;   \+ has_one_phase(Occupancy),
        BackWeeks = weeks(_, Phases),
        in_phases(Occupancy, Met, Phases, [])
    ),
    \+ is_home(Other, Its),
    refund(OtherAccount, Its, Lifted, BothLifted),
    charge_time(OtherAccount, Back, BothLifted, OneTimed),
    charge_time(Account, Spot, OneTimed, Timed),
    account_floor(Account, Floor),
    account_floor(OtherAccount, OtherFloor),
    Spare is Slack - OtherFloor,
    Timed + Floor =< Spare,
    lift(Occupancy, Other),
    settle(Occupancy, Mover, Spot, Old, Weeks, Spare, Timed, Settled),
    settle(Occupancy, Partner, Back, Its, BackWeeks, Slack, Settled, Change).

% Put the task at the Spot, in the first free room of: its last, its siblings', the cheapest.
settle(Occupancy, mover(Task, Account, _, _), Spot, Old, Weeks, Slack, Cost0, Cost) :-
    Spot = spot(Time, Day, _, _, _),
    task_length(Task, Length),
    running(Occupancy, Time, Length, Running),
    account_used(Account, Used),
    (   Used == [] -> place_entries(Account, Old, _, Last), Known = [Last] ; Known = Used ),
    account_offers(Account, Offers),
    Weeks = weeks(_, Phases),
    Free = free(Occupancy, Running, Time, Phases),
    (   first_free(Known, Free, Offer) -> true ; first_free(Offers, Free, Offer) ),
    charge_room(Account, Offer, Time, Cost0, Cost),
    Cost =< Slack,
    Offer = offer(R, Site, _, _, _),
    Place = place(Time, Day, R, Site, Weeks),
    fits(Occupancy, Task, Place),
    put(Occupancy, Task, Place).

first_free([First|Offers], Free, Offer) :-
    First = offer(R, _, Starts, _, _),
    Free = free(Occupancy, Running, Time, Phases),
    (   room_is_free(Occupancy, Running, R, Phases), getbit(Starts, Time) =:= 1
    ->  Offer = First
    ;   first_free(Offers, Free, Offer)
    ).

                 /*******************************
                 *         ANOTHER ROOM         *
                 *******************************/

%!  change_room(+Neighbourhood, +Id, +Slack, -Change) is semidet.
%
%   Take a sibling's room or any other. If one task is there, it gets this one's room.

change_room(neighbourhood(_, Occupancy, Rng, Movers), Id, Slack, Change) :-
    arg(Id, Movers, Mover),
    Mover = mover(Task, Account, _, _),
    (   draw(Rng, 2, 0) -> account_used(Account, Offers) ; account_offers(Account, Offers) ),
    pick(Rng, Offers, Offer),
    Offer = offer(R, _, _, _, _),
    task_place(Task, Old),
    Old = place(Time, _, OldRoom, _, weeks(_, Phases)),
    R \== OldRoom,
    task_length(Task, Length),
    running(Occupancy, Time, Length, Running),
    occupants(Occupancy, Running, R, Phases, Occupants),
    (   Occupants = [Other]
    ->  task_id(Other, OtherId),
        arg(OtherId, Movers, Partner),
        Changes = [Mover-R, Partner-OldRoom]
    ;   Occupants == [],
        Changes = [Mover-R]
    ),
    foldl(recharge_room, Changes, Places, 0, Change),
    Change =< Slack,
    maplist(lift_from(Occupancy), Places),
    maplist(put_if_it_fits(Occupancy), Places).

recharge_room(mover(Task, Account, _, _)-R, Task-place(Time, Day, R, Site, Weeks), Cost0, Cost) :-
    task_place(Task, Old),
    \+ is_home(Task, Old),
    Old = place(Time, Day, _, _, Weeks),
    place_entries(Account, place(Time, Day, R, _, _), _, Offer),
    Offer = offer(_, Site, Starts, _, _),
    getbit(Starts, Time) =:= 1,
    place_entries(Account, Old, _, Last),
    refund_room(Account, Last, Time, Cost0, Cost1),
    charge_room(Account, Offer, Time, Cost1, Cost).

lift_from(Occupancy, Task-_) :-
    lift(Occupancy, Task).

put_if_it_fits(Occupancy, Task-Place) :-
    fits(Occupancy, Task, Place),
    put(Occupancy, Task, Place).

                 /*******************************
                 *        EJECTION CHAINS       *
                 *******************************/

%!  ejection_chain(+Neighbourhood, +Id, +Slack, -Change) is semidet.
%
%   Force the task into a home or any other place, and place those that it ejects. This is
%   slow, but reaches what the other steps cannot. With fewer moves, any cost will do.

ejection_chain(neighbourhood(Ejection, Occupancy, Rng, Movers), Id, Slack, Change) :-
    arg(Id, Movers, mover(Task, _, _, _)),
    (   \+ is_at_home(Task), \+ draw(Rng, 4, 0), vacant_home(Ejection, Task, Home)
    ->  Place = Home
    ;   random_place(Ejection, Task, Place)
    ),
    occupancy_places(Occupancy, Before),
    lift(Occupancy, Task),
    force(Ejection, Task, Place, Ejected),
    longest_chain(Most),
    place_again(Ejected, Ejection, Most),
    compound_name_arguments(Movers, _, All),
    foldl(changed, All, Before, Changed, []),
    foldl(refund_old, Changed, 0-0, Left-Refunded),
    foldl(charge_new, Changed, 0-Refunded, Returned-Change),
    (   Returned =:= Left -> Change =< Slack ; Returned > Left ).

vacant_home(Ejection, Task, Home) :-
    ejection_occupancy(Ejection, Occupancy),
    task_siblings(Task, Ids),
    some_home(Ejection, Task, Home),
    \+ ( member(Id, Ids), task(Occupancy, Id, Sibling), task_place(Sibling, Home) ).

place_again([], _, _).
place_again([Task|Tasks], Ejection, Most) :-
    length([Task|Tasks], Count),
    Count =< Most,
    place(Ejection, Task, Ejected, []),
    append(Tasks, Ejected, Open),
    Fewer is Most - 1,
    place_again(Open, Ejection, Fewer).

changed(Mover, Old) -->
    (   { mover_task(Mover, Task), task_place(Task, Place), Place == Old } -> [] ; [Mover-Old] ).

refund_old(mover(Task, Account, _, _)-Old, Homes0-Cost0, Homes-Cost) :-
    (   is_home(Task, Old) -> Homes is Homes0 + 1 ; Homes = Homes0 ),
    refund(Account, Old, Cost0, Cost).

charge_new(Mover-_, Homes0-Cost0, Homes-Cost) :-
    mover_task(Mover, Task),
    (   is_at_home(Task) -> Homes is Homes0 + 1 ; Homes = Homes0 ),
    charge_mover(Mover, Cost0, Cost).
