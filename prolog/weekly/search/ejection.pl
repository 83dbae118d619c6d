:- module(ejection,
          [ new_ejection/3,             % +Occupancy, +Rng, -Ejection
            ejection_occupancy/2, ejection_rng/2,
            ejections/3,                % +Ejection, +Task, -Count
            prefer/3,                   % +Ejection, +Starts, +Id
            outweigh/3,                 % +Ejection, +Factor, +Task
            place//2,                   % +Ejection, +Task
            free_place/3,               % +Ejection, +Task, -Place
            go_home/2,                  % +Ejection, +Task
            some_home/3,                % +Ejection, +Task, -Place
            random_place/3,             % +Ejection, +Task, -Place
            force/4                     % +Ejection, +Task, +Place, -Ejected
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/grouping').
:- use_module('../../engine/inline').
:- use_module('../../engine/rng').
:- use_module('../weekly_grid').
:- use_module(obstacles).
:- use_module(occupancy).

/** <module> Ejection search: place each task, if need be by lifting others

A task takes a free place that touches a neighbour, so that no time is wasted between
them. If there is none, it takes the place where the tasks in its way weigh least, and
_ejects_ them. Each ejection adds to a task's weight, so the search does not go round in
circles, and the weights come to show which tasks are hard to place. The tasks that have
a place never break a rule. The method is known as iterative forward search.

A _zone_ is a list of a class's venues that have the same obstacles but for their occupants.
A task's _thrifty_ starts are those that waste no time of its course, by default all.
*/

:- record ejection(occupancy, rng, zones, weights, thrifty).

% An ejection weighs the starts of so many choices, and the rooms at so many of the best.
shortlists(10, 6).

%!  new_ejection(+Occupancy, +Rng, -Ejection) is det.

new_ejection(Occupancy, Rng, ejection(Occupancy, Rng, Zones, Weights, Thrifty)) :-
    all_tasks(Occupancy, Tasks),
    maplist(zones, Tasks, ZoneList),
    maplist(first_weight, Tasks, WeightList),
    findall(-1, member(_, Tasks), Anywhere),
    maplist(table, [ZoneList, WeightList, Anywhere], [Zones, Weights, Thrifty]).

table(Values, Table) :-
    compound_name_arguments(Table, table, Values).

zones(Task, Zones) :-
    task_class(Task, Class),
    class_venues(Class, Venues),
    task_checks(Task, Checks),
    (   memberchk(pins(_), Checks) -> Field = 1 ; Field = 2 ),
    map_list_to_pairs(arg(Field), Venues, Pairs),
    grouped(Pairs, Grouped),
    pairs_values(Grouped, Zones).

% A lecture is much harder to place again than a seminar.
first_weight(Task, Weight) :-
    task_class(Task, Class),
    class_fact(Class, class(_, _, Groups, _, _, _)),
    length(Groups, Count),
    Weight is max(1, Count).

%!  ejections(+Ejection, +Task, -Count) is det.
%
%   How often the task has been ejected, or has found no place at all.

ejections(Ejection, Task, Count) :-
    ejection_weights(Ejection, Weights),
    entry(Weights, Task, Weight),
    first_weight(Task, First),
    Count is Weight // First - 1.

% To eject a task from its home makes a move, so others are tried many times before.
ejection_weight(Ejection, Task, Weight) :-
    ejection_weights(Ejection, Weights),
    entry(Weights, Task, Own),
    (   is_at_home(Task) -> Weight is 6 * Own ; Weight = Own ).

entry(Table, Task, Entry) :-
    task_id(Task, Id),
    arg(Id, Table, Entry).

%!  outweigh(+Ejection, +Factor, +Task) is det.
%
%   Make the task so many times as hard to eject.

outweigh(Ejection, Factor, Task) :-
    ejection_weights(Ejection, Weights),
    entry(Weights, Task, Weight),
    More is Factor * Weight,
    task_id(Task, Id),
    setarg(Id, Weights, More).

%!  prefer(+Ejection, +Starts, +Id) is det.
%
%   At any other start, task Id wastes time that others need. It would rather eject a light task.

prefer(Ejection, Starts, Id) :-
    ejection_thrifty(Ejection, Thrifty),
    setarg(Id, Thrifty, Starts).

thrifty_steps(Ejection, Task, Day, Steps) :-
    Ejection = ejection(Occupancy, _, _, _, Thrifty),
    occupancy_grid(Occupancy, Grid),
    entry(Thrifty, Task, Starts),
    day_steps(Grid, Day, Starts, Steps).

%!  place(+Ejection, +Task)// is det.
%
%   Give a place to a task that has none. The list has the tasks that are ejected, or the
%   task itself if nothing can make way for it.

place(Ejection, Task, Ejected, Tail) :-
    go_home(Ejection, Task),
    !,
    Ejected = Tail.
place(Ejection, Task, Ejected, Tail) :-
    ejection_occupancy(Ejection, Occupancy),
    choices(Ejection, Task, Choices),
    (   wanders(Ejection, Task),
        random_place(Ejection, Task, Place),
        force(Ejection, Task, Place, Lifted)
    ->  append(Lifted, Tail, Ejected)
    ;   member(Choice, Choices), free_place(Ejection, Task, Choice, Place)
    ->  put(Occupancy, Task, Place),
        Ejected = Tail
    ;   cheapest_place(Ejection, Task, Choices, Place)
    ->  clear(Ejection, Task, Place, Ejected, Tail),
        put(Occupancy, Task, Place)
    ;   add_weight(Ejection, Task),
        Ejected = [Task|Tail]
    ).

% Weights alone can lead round a cycle for ever, so now and then chance decides.
wanders(Ejection, Task) :-
    ejections(Ejection, Task, Count),
    Count >= 8,
    ejection_rng(Ejection, Rng),
    draw(Rng, 32, 0).

%!  go_home(+Ejection, +Task) is semidet.
%!  some_home(+Ejection, +Task, -Place) is nondet.
%
%   Put a task that has no place at a home that is free. Its homes, in random order.

go_home(Ejection, Task) :-
    ejection_occupancy(Ejection, Occupancy),
    some_home(Ejection, Task, Place),
    fits(Occupancy, Task, Place),
    !,
    put(Occupancy, Task, Place).

some_home(Ejection, Task, place(Time, Day, R, Site, Weeks)) :-
    task_homes(Task, Homes),
    Homes \== [],
    ejection_rng(Ejection, Rng),
    shuffle(Rng, Homes, Shuffled),
    member(place(Time, Day, R, Site, Before), Shuffled),
    task_class(Task, Class),
    class_weeks(Class, WeekSets),
    (   var(Before) -> shuffle(Rng, WeekSets, Any), member(Weeks, Any) ; Weeks = Before ).

%!  random_place(+Ejection, +Task, -Place) is det.
%
%   One that passes the filters, whatever is in the way.

random_place(Ejection, Task, place(Time, Day, R, Site, Weeks)) :-
    Ejection = ejection(Occupancy, Rng, _, _, _),
    task_class(Task, Class),
    class_venues(Class, Venues),
    class_weeks(Class, WeekSets),
    maplist(pick(Rng), [Venues, WeekSets], [venue(R, Site, Starts), Weeks]),
    pick_bit(Rng, Starts, Time),
    occupancy_grid(Occupancy, Grid),
    grid_stride(Grid, Stride),
    Day is Time // Stride.

% Each day, zone and week set, in random order.
choices(Ejection, Task, Choices) :-
    Ejection = ejection(Occupancy, Rng, ZoneTable, _, _),
    occupancy_grid(Occupancy, Grid),
    grid_days(Grid, Days),
    entry(ZoneTable, Task, Zones),
    task_class(Task, Class),
    class_weeks(Class, WeekSets),
    class_starts(Class, Starts),
    findall(choice(Day, Open, Number, Weeks),
            ( member(Day, Days),
              day_steps(Grid, Day, Starts, Open),
              Open =\= 0,
              nth1(Number, Zones, _),
              member(Weeks, WeekSets)
            ),
            Numbered),
    maplist(with_zone(Zones), Numbered, All),
    shuffle(Rng, All, Choices).

with_zone(Zones, choice(Day, Open, Number, Weeks), choice(Day, Open, Zone, Weeks)) :-
    nth1(Number, Zones, Zone).

choice_place(choice(Day, _, [venue(R, Site, _)|_], Weeks), place(_, Day, R, Site, Weeks)).

%!  free_place(+Ejection, +Task, -Place) is nondet.
%
%   In random order, at most one for each day, zone and week set.

free_place(Ejection, Task, Place) :-
    choices(Ejection, Task, Choices),
    member(Choice, Choices),
    once(free_place(Ejection, Task, Choice, Place)).

free_place(Ejection, Task, Choice, Place) :-
    Ejection = ejection(Occupancy, Rng, _, _, _),
    Choice = choice(Day, Open, Zone, Weeks),
    choice_place(Choice, Sample),
    thrifty_steps(Ejection, Task, Day, Thrifty),
    Wanted is Open /\ Thrifty,
    free_steps(Occupancy, Task, Sample, Wanted, Clear),
    Clear \== 0,
    occupancy_grid(Occupancy, Grid),
    member(venue(R, Site, Starts), Zone),
    Place = place(Time, Day, R, Site, Weeks),
    room_obstacles(Occupancy, Task, Place, Occupants),
    blocked_steps(Occupants, Occupied),
    day_steps(Grid, Day, Starts, InRoom),
    Free is InRoom /\ Clear /\ \Occupied,
    run_edges(Free, Edges),
    pick_bit(Rng, Edges, Step),
    grid_stride(Grid, Stride),
    Time is Day * Stride + Step.

cheapest_place(Ejection, Task, Choices, Place) :-
    shortlists(ChoiceCount, Count),
    length(Few, ChoiceCount),
    (   append(Few, _, Choices) -> Sample = Few ; Sample = Choices ),
    foldl(priced_starts(Ejection, Task), Sample, Priced, []),
    keysort(Priced, Sorted),
    cheapest_room(Sorted, Count, Ejection, Task, none, _-Place).

% The starts at which an obstacle or the open time begins or ends, and one more by chance.
priced_starts(Ejection, Task, Choice, Priced, Tail) :-
    Ejection = ejection(Occupancy, Rng, _, _, _),
    choice_place(Choice, Sample),
    obstacles(Occupancy, Task, Sample, Obstacles),
    Choice = choice(Day, Open, Zone, Weeks),
    pick(Rng, Zone, venue(R, Site, _)),
    room_obstacles(Occupancy, Task, place(_, Day, R, Site, Weeks), Occupants),
    pick_bit(Rng, Open, Any),
    thrifty_steps(Ejection, Task, Day, Thrifty),
    maplist(run_edges, [Open, Thrifty], [OpenEdges, ThriftyEdges]),
    Rim is 1 << Any \/ OpenEdges \/ ThriftyEdges,
    foldl(add_edges, Obstacles, Rim, Some),
    foldl(add_edges, Occupants, Some, Edges),
    Candidates is Open /\ Edges,
    bits_values(Candidates, Steps),
    maplist(priced_obstacle(Ejection), Obstacles, Prices),
    foldl(priced_start(Rng, Choice, Thrifty, Prices), Steps, Priced, Tail).

add_edges(Steps-_, Edges0, Edges) :-
    Edges is Edges0 \/ ((Steps << 1 \/ Steps >> 1) /\ \Steps).

priced_obstacle(Ejection, Steps-Culprits, Price) :-
    (   lightest(Ejection, Culprits, Weight, Task)
    ->  task_id(Task, Id),
        Price = price(Steps, Id, Weight)
    ;   Price = price(Steps, 0, never)
    ).

lightest(Ejection, Tasks, Weight, Task) :-
    (   Tasks = [Task]
    ->  ejection_weight(Ejection, Task, Weight)
    ;   map_list_to_pairs(ejection_weight(Ejection), Tasks, Pairs),
        keysort(Pairs, [Weight-Task|_])
    ).

priced_start(Rng, Choice, Thrifty, Prices, Step, Priced, Tail) :-
    Bit is 1 << Step,
    (   Thrifty /\ Bit =:= 0 -> Waste = 2 ; Waste = 0 ),
    (   price(Prices, Bit, [], Ids, Waste, Weight)
    ->  draw(Rng, 1024, Chance),
        Price is Weight << 10 + Chance,
        Priced = [Price-start(Choice, Step, Ids)|Tail]
    ;   Priced = Tail
    ).

% A task that is in the way twice counts once.
price([], _, Ids, Ids, Sum, Sum).
price([price(Steps, Id, Weight)|Prices], Bit, Ids0, Ids, Sum0, Sum) :-
    (   Steps /\ Bit =:= 0
    ->  price(Prices, Bit, Ids0, Ids, Sum0, Sum)
    ;   Weight \== never,
        (   memberchk(Id, Ids0) -> Sum1 = Sum0 ; Sum1 is Sum0 + Weight ),
        price(Prices, Bit, [Id|Ids0], Ids, Sum1, Sum)
    ).

cheapest_room([Price-Start|Priced], Count, Ejection, Task, Best0, Best) :-
    \+ ( Best0 = Least-_, ( Count =< 0 ; Least =< Price ) ),
    !,
    Start = start(choice(Day, _, Zone, Weeks), Step, Ids),
    ejection_occupancy(Ejection, Occupancy),
    occupancy_grid(Occupancy, Grid),
    grid_stride(Grid, Stride),
    Time is Day * Stride + Step,
    task_length(Task, Length),
    running(Occupancy, Time, Length, Running),
    values_bits(Ids, Leaving),
    Staying is Running /\ \Leaving,
    cheapest_venue(Zone, Ejection, Staying, Price, at(Time, Day, Weeks), Best0, Best1),
    Rest is Count - 1,
    cheapest_room(Priced, Rest, Ejection, Task, Best1, Best).
cheapest_room(_, _, _, _, Best, Best).

cheapest_venue([], _, _, _, _, Best, Best).
cheapest_venue([venue(R, Site, Starts)|Venues], Ejection, Staying, Price, At, Best0, Best) :-
    At = at(Time, Day, Weeks),
    (   getbit(Starts, Time) =:= 1,
        Weeks = weeks(_, Phases),
        ejection_occupancy(Ejection, Occupancy),
        occupants(Occupancy, Staying, R, Phases, Occupants),
        foldl(add_price(Ejection), Occupants, Price, Total),
        \+ ( Best0 = Least-_, Least =< Total )
    ->  Best1 = Total-place(Time, Day, R, Site, Weeks)
    ;   Best1 = Best0
    ),
    (   Best1 = Price-_
    ->  Best = Best1
    ;   cheapest_venue(Venues, Ejection, Staying, Price, At, Best1, Best)
    ).

add_price(Ejection, Task, Price0, Price) :-
    ejection_weight(Ejection, Task, Weight),
    Price is Price0 + Weight << 10.

%!  force(+Ejection, +Task, +Place, -Ejected) is semidet.
%
%   Put a task that has no place at Place, which passes its filters.

force(Ejection, Task, Place, Ejected) :-
    ejection_occupancy(Ejection, Occupancy),
    clear(Ejection, Task, Place, Ejected, []),
    fits(Occupancy, Task, Place),
    put(Occupancy, Task, Place).

% Obstacles with one culprit go first, as that may remove those with a choice.
clear(Ejection, Task, Place, Ejected, Tail) :-
    ejection_occupancy(Ejection, Occupancy),
    room_obstacles(Occupancy, Task, Place, Occupants),
    obstacles(Occupancy, Task, Place, Others),
    append(Occupants, Others, Obstacles),
    Place = place(Time, _, _, _, _),
    occupancy_grid(Occupancy, Grid),
    grid_stride(Grid, Stride),
    Bit is 1 << (Time mod Stride),
    (   member(Culprits, [[_], [_, _|_]]),
        member(Steps-Culprits, Obstacles),
        Steps /\ Bit =\= 0
    ->  lightest(Ejection, Culprits, _, Culprit),
        lift(Occupancy, Culprit),
        add_weight(Ejection, Culprit),
        Ejected = [Culprit|More],
        clear(Ejection, Task, Place, More, Tail)
    ;   Ejected = Tail
    ).

add_weight(Ejection, Task) :-
    ejection_weights(Ejection, Weights),
    task_id(Task, Id),
    arg(Id, Weights, Weight),
    first_weight(Task, First),
    More is Weight + First,
    setarg(Id, Weights, More).
