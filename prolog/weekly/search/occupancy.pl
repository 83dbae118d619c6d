:- module(occupancy,
          [ new_occupancy/2,            % +Grid, -Occupancy
            set_homes/2,                % +Occupancy, +Homes
            occupancy_grid/2, occupancy_at/2, occupancy_in_room/2,
            task_id/2, task_class/2, task_length/2, task_minutes/2, task_place/2, task_rivals/2,
            task_siblings/2, task_checks/2, task_homes/2,
            task/3,                     % +Occupancy, ?Id, -Task
            all_tasks/2,                % +Occupancy, -Tasks
            class_tasks/3,              % +Occupancy, +K, -Tasks
            has_no_place/1,             % +Task
            is_home/2,                  % +Task, +Place
            is_at_home/1,               % +Task
            put/3,                      % +Occupancy, +Task, +Place
            lift/2,                     % +Occupancy, +Task
            on_day/4,                   % +Occupancy, +Set, +Day, -Tasks
            day_set/3,                  % +Occupancy, +Day, -Set
            set_tasks/3,                % +Occupancy, +Set, -Tasks
            running/4,                  % +Occupancy, +Time, +Length, -Set
            running_in/4,               % +At, +Time, +Length, -Set
            has_one_phase/1,            % +Occupancy
            room_is_free/4,             % +Occupancy, +Running, +R, +Phases
            in_phases/4,                % +Occupancy, +Set, +Phases, -Tasks
            occupants/5,                % +Occupancy, +Running, +R, +Phases, -Tasks
            occupancy_places/2,         % +Occupancy, -Places
            adopt_places/2,             % +Occupancy, +Places
            occupancy_meetings/2        % +Occupancy, -Meetings
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../engine/grouping').
:- use_module('../../engine/inline').
:- use_module('../weekly_grid').
:- use_module('../weekly_problem').

/** <module> A timetable under construction, for local search

A _task_ is a meeting that is to be placed. Its `place` is `none` or as in weekly_grid.pl.
Tasks are numbered from 1, and a set of them is a set of bits. The occupancy has the set
of tasks at each time, on each day and in each room, so one AND finds those in the way.
Backtracking undoes all changes.

The `siblings` of a task are the other tasks of its class, and its `rivals` the set of
those that it may never overlap. Its `homes` (weekly_costs.pl) are its class's. Its `checks`
are the other constraints on it:

    same_weeks              days_apart(Days)        pins(Pins), each Starts-R
    follows(Set)            precedes(Set)           travel(Set)
    load(Set, Most)         limit(Sets, Limit), with a set for each person
*/

:- record occupancy(grid, tasks, ids, at, days, in_room, one_phase).
:- record task(id, class, length, minutes, place, rivals, siblings, checks, homes).

%!  new_occupancy(+Grid, -Occupancy) is det.
%
%   No task has a place yet.

new_occupancy(Grid, occupancy(Grid, Tasks, Ids, At, Days, InRoom, OnePhase)) :-
    grid_classes(Grid, ClassTable),
    compound_name_arguments(ClassTable, _, Classes),
    foldl(class_ids, Classes, IdLists, SetList, 0, _),
    compound_name_arguments(Ids, ids, IdLists),
    compound_name_arguments(Sets, sets, SetList),
    grid_constraints(Grid, Constraints),
    maplist(unnamed, Constraints, Unnamed),
    sort(Unnamed, Different),
    findall(K-none, arg(K, Sets, _), Bare),
    foldl(checks(Sets), Different, Pairs, Bare),
    grouped(Pairs, Checks),
    foldl(class_tasks, Classes, IdLists, Checks, TaskList, []),
    compound_name_arguments(Tasks, tasks, TaskList),
    grid_stride(Grid, Stride),
    Times is 7 * Stride,
    grid_problem(Grid, Problem),
    problem_rooms(Problem, Rooms),
    compound_name_arity(Rooms, _, RoomCount),
    maplist(empty_sets, [Times, 7, RoomCount], [At, Days, InRoom]),
    (   forall(member(Class, Classes), class_weeks(Class, [weeks(_, 1)]))
    ->  OnePhase = true
    ;   OnePhase = false
    ).

class_ids(Class, Ids, Set, Before, Last) :-
    class_count(Class, Count),
    First is Before + 1,
    Last is Before + Count,
    numlist(First, Last, Ids),
    Set is ((1 << Count) - 1) << First.

empty_sets(Count, Sets) :-
    length(Zeros, Count),
    maplist(=(0), Zeros),
    compound_name_arguments(Sets, sets, Zeros).

% Persons with the same classes and the same rule need one check.
unnamed(load(_, Ks, Most), Unnamed) => Unnamed = load(Ks, Most).
unnamed(limit(_, Ks, Limit), Unnamed) => Unnamed = limit(Ks, Limit).
unnamed(Constraint, Unnamed) => Unnamed = Constraint.

checks(Sets, load(Ks, Most)) --> shared(Sets, Ks, Set, load(Set, Most)).
checks(Sets, limit(Ks, Limit)) --> shared(Sets, Ks, Set, limit(Set, Limit)).
checks(Sets, travel(Ks)) --> shared(Sets, Ks, Set, travel(Set)).
checks(_, days_apart(K, Days)) --> [K-days_apart(Days)].
checks(_, some(K, Starts, R)) --> [K-pin(Starts-R)].
checks(Sets, precedes(K, Later)) -->
    { arg(K, Sets, First), arg(Later, Sets, Second) },
    [K-precedes(Second), Later-follows(First)].

shared(Sets, Ks, Set, Check) -->
    { foldl(add_class(Sets), Ks, 0, Set) },
    foldl(pair_with(Check), Ks).

add_class(Sets, K, Set0, Set) :-
    arg(K, Sets, Own),
    Set is Set0 \/ Own.

pair_with(Check, K) -->
    [K-Check].

class_tasks(Class, Ids, _-Found, Tasks, Tail) :-
    foldl(merge_check, Found, checks(0, 0, [], []), checks(Rivals, Fellows, Pins, Others)),
    class_weeks(Class, Weeks),
    include(applies(Ids, Weeks), [same_weeks, pins(Pins), travel(Fellows)], Merged),
    partition(is_limit, Others, Limits, Rest),
    findall(Limit-Set, member(limit(Set, Limit), Limits), Pairs),
    grouped(Pairs, ByLimit),
    findall(limit(Sets, Limit), member(Limit-Sets, ByLimit), Grouped),
    append([Merged, Rest, Grouped], Checks),
    foldl(new_task(Class, Ids, Rivals, Checks), Ids, Tasks, Tail).

is_limit(limit(_, _)).

merge_check(Check, checks(Rivals0, Fellows0, Pins, Others), Checks) :-
    (   Check = load(Set, 1)
    ->  Rivals is Rivals0 \/ Set,
        Checks = checks(Rivals, Fellows0, Pins, Others)
    ;   Check = travel(Set)
    ->  Fellows is Fellows0 \/ Set,
        Checks = checks(Rivals0, Fellows, Pins, Others)
    ;   Check = pin(Pin)
    ->  Checks = checks(Rivals0, Fellows0, [Pin|Pins], Others)
    ;   Check == none
    ->  Checks = checks(Rivals0, Fellows0, Pins, Others)
    ;   Checks = checks(Rivals0, Fellows0, Pins, [Check|Others])
    ).

applies([_, _|_], [_, _|_], same_weeks).
applies([_, _|_], _, pins([_|_])).
applies(_, _, travel(Set)) :-
    Set =\= 0.

new_task(Class, Ids, All, Checks, Id, [Task|Tasks], Tasks) :-
    Task = task(Id, Class, Length, Minutes, none, Rivals, Siblings, Checks, []),
    class_length(Class, Length),
    class_minutes(Class, Minutes),
    Rivals is All /\ \(1 << Id),
    selectchk(Id, Ids, Siblings).

%!  set_homes(+Occupancy, +Homes) is det.

set_homes(Occupancy, Homes) :-
    maplist(class_homes(Occupancy), Homes).

class_homes(Occupancy, homes(K, _, Places)) :-
    class_tasks(Occupancy, K, Tasks),
    maplist(set_homes_of_task(Places), Tasks).

%!  task(+Occupancy, ?Id, -Task) is nondet.
%!  all_tasks(+Occupancy, -Tasks) is det.
%!  class_tasks(+Occupancy, +K, -Tasks) is det.

task(Occupancy, Id, Task) :-
    occupancy_tasks(Occupancy, Tasks),
    arg(Id, Tasks, Task).

all_tasks(Occupancy, Tasks) :-
    occupancy_tasks(Occupancy, Table),
    compound_name_arguments(Table, _, Tasks).

class_tasks(Occupancy, K, Tasks) :-
    occupancy_ids(Occupancy, ByClass),
    arg(K, ByClass, Ids),
    maplist(task(Occupancy), Ids, Tasks).

%!  has_no_place(+Task) is semidet.
%!  is_home(+Task, +Place) is semidet.
%!  is_at_home(+Task) is semidet.

has_no_place(Task) :-
    task_place(Task, none).

is_home(Task, Place) :-
    task_homes(Task, Homes),
    Homes \== [],
    \+ \+ memberchk(Place, Homes).

is_at_home(Task) :-
    task_place(Task, Place),
    is_home(Task, Place).

%!  put(+Occupancy, +Task, +Place) is det.
%!  lift(+Occupancy, +Task) is det.
%
%   Give a place to a task that has none, without any check, or take it away.

put(Occupancy, Task, Place) :-
    toggle(Occupancy, Task, Place),
    set_place_of_task(Place, Task).

lift(Occupancy, Task) :-
    task_place(Task, Place),
    toggle(Occupancy, Task, Place),
    set_place_of_task(none, Task).

toggle(occupancy(_, _, _, At, Days, InRoom, _), Task, place(Time, Day, R, _, _)) :-
    task_id(Task, Id),
    task_length(Task, Length),
    Bit is 1 << Id,
    toggle_times(Length, Time, At, Bit),
    toggle_times(1, Day, Days, Bit),
    (   R == 0 -> true ; Before is R - 1, toggle_times(1, Before, InRoom, Bit) ).

toggle_times(Length, Time, Sets, Bit) :-
    Next is Time + 1,
    arg(Next, Sets, Old),
    New is Old xor Bit,
    setarg(Next, Sets, New),
    (   Length == 1 -> true ; Rest is Length - 1, toggle_times(Rest, Next, Sets, Bit) ).

%!  day_set(+Occupancy, +Day, -Set) is det.

day_set(Occupancy, Day, Set) :-
    occupancy_days(Occupancy, Days),
    Position is Day + 1,
    arg(Position, Days, Set).

%!  on_day(+Occupancy, +Set, +Day, -Tasks) is det.
%!  set_tasks(+Occupancy, +Set, -Tasks) is det.
%
%   Those of the Set that are placed on the Day, or all.

on_day(Occupancy, Set, Day, Tasks) :-
    day_set(Occupancy, Day, OnDay),
    Both is Set /\ OnDay,
    set_tasks(Occupancy, Both, Tasks).

set_tasks(Occupancy, Set, Tasks) :-
    occupancy_tasks(Occupancy, Table),
    members(Set, Table, Tasks).

members(Set, Table, Tasks) :-
    (   Set == 0
    ->  Tasks = []
    ;   Id is msb(Set),
        arg(Id, Table, Task),
        Tasks = [Task|More],
        Rest is Set xor (1 << Id),
        members(Rest, Table, More)
    ).

%!  running(+Occupancy, +Time, +Length, -Set) is det.
%!  running_in(+At, +Time, +Length, -Set) is det.
%
%   The tasks that are under way in one of Length steps from Time on, in any week.

running(Occupancy, Time, Length, Set) :-
    occupancy_at(Occupancy, At),
    running(Length, Time, At, 0, Set).

running_in(At, Time, Length, Set) :-
    running(Length, Time, At, 0, Set).

running(0, _, _, Set, Set) :-
    !.
running(Length, Time, At, Set0, Set) :-
    Next is Time + 1,
    arg(Next, At, Here),
    Set1 is Set0 \/ Here,
    Rest is Length - 1,
    running(Rest, Next, At, Set1, Set).

%!  has_one_phase(+Occupancy) is semidet.
%
%   Any two tasks share a week.

has_one_phase(occupancy(_, _, _, _, _, _, true)).

%!  room_is_free(+Occupancy, +Running, +R, +Phases) is semidet.

room_is_free(Occupancy, Running, R, Phases) :-
    Occupancy = occupancy(_, _, _, _, _, InRoom, OnePhase),
    (   arg(R, InRoom, There), Both is Running /\ There, Both \== 0
    ->  OnePhase == false,
        in_phases(Occupancy, Both, Phases, [])
    ;   true
    ).

%!  in_phases(+Occupancy, +Set, +Phases, -Tasks) is det.
%!  occupants(+Occupancy, +Running, +R, +Phases, -Tasks) is det.
%
%   The placed tasks of a set that meet in one of the Phases, and those of them in room R.

in_phases(Occupancy, Set, Phases, Tasks) :-
    set_tasks(Occupancy, Set, All),
    sharing(All, Phases, Tasks).

sharing([], _, []).
sharing([Task|Tasks], Phases, Sharing) :-
    task_place(Task, Place),
    (   Place = place(_, _, _, _, weeks(_, Own)), Own /\ Phases =\= 0
    ->  Sharing = [Task|More]
    ;   Sharing = More
    ),
    sharing(Tasks, Phases, More).

occupants(Occupancy, Running, R, Phases, Tasks) :-
    occupancy_in_room(Occupancy, InRoom),
    (   arg(R, InRoom, There), Both is Running /\ There, Both \== 0
    ->  in_phases(Occupancy, Both, Phases, Tasks)
    ;   Tasks = []
    ).

%!  occupancy_places(+Occupancy, -Places) is det.
%!  adopt_places(+Occupancy, +Places) is det.
%
%   Places has the place of each task, in order.

occupancy_places(Occupancy, Places) :-
    all_tasks(Occupancy, Tasks),
    maplist(task_place, Tasks, Places).

adopt_places(Occupancy, Places) :-
    all_tasks(Occupancy, Tasks),
    maplist(move(Occupancy), Tasks, Places).

move(Occupancy, Task, Place) :-
    (   has_no_place(Task) -> true ; lift(Occupancy, Task) ),
    (   Place == none -> true ; put(Occupancy, Task, Place) ).

%!  occupancy_meetings(+Occupancy, -Meetings) is det.
%
%   The timetable of the tasks that have a place.

occupancy_meetings(Occupancy, Meetings) :-
    occupancy_grid(Occupancy, Grid),
    findall(Meeting,
            ( task(Occupancy, _, Task),
              task_class(Task, Class),
              task_place(Task, Place),
              place_meeting(Grid, Class, Place, Meeting)
            ),
            Found),
    msort(Found, Meetings).
