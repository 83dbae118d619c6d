:- module(obstacles,
          [ obstacles/4,                % +Occupancy, +Task, +Place, -Obstacles
            room_obstacles/4,           % +Occupancy, +Task, +Place, -Obstacles
            free_steps/5,               % +Occupancy, +Task, +Place, +Open, -Free
            blocked_steps/2,            % +Obstacles, -Steps
            passes_checks/3,            % +Occupancy, +Task, +Place
            fits/3                      % +Occupancy, +Task, +Place
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/grouping').
:- use_module('../../engine/inline').
:- use_module('../weekly_grid').
:- use_module(occupancy).

/** <module> What keeps a task from starting at each step of a day

An _obstacle_ is Steps-Culprits: the task cannot start at these Steps while all these
placed tasks stay. Lifting one of them may leave another obstacle. With no culprits,
nothing helps. The task itself must have no place, and the filters are not looked at.
*/

%!  obstacles(+Occupancy, +Task, +Place, -Obstacles) is det.
%!  room_obstacles(+Occupancy, +Task, +Place, -Obstacles) is det.
%
%   For Place with any time of its day: all but who is in the room, or only that.

obstacles(Occupancy, Task, Place, Obstacles) :-
    task_rivals(Task, Rivals),
    task_checks(Task, Checks),
    all_checks([load(Rivals, 1)|Checks], Occupancy, Task, Place, Obstacles, []).

room_obstacles(Occupancy, Task, Place, Obstacles) :-
    Place = place(_, _, R, _, _),
    occupancy_in_room(Occupancy, InRoom),
    (   arg(R, InRoom, There)
    ->  check(load(There, 1), Occupancy, Task, Place, Obstacles, [])
    ;   Obstacles = []
    ).

%!  free_steps(+Occupancy, +Task, +Place, +Open, -Free) is det.
%
%   Those of the Open steps that are clear of all that obstacles/4 gives.

free_steps(Occupancy, Task, Place, Open, Free) :-
    task_rivals(Task, Rivals),
    task_checks(Task, Checks),
    narrow([load(Rivals, 1)|Checks], Occupancy, Task, Place, Open, Free).

narrow(Checks, Occupancy, Task, Place, Open, Free) :-
    (   Open \== 0, Checks = [Check|Others]
    ->  check(Check, Occupancy, Task, Place, Obstacles, []),
        blocked_steps(Obstacles, Blocked),
        Left is Open /\ \Blocked,
        narrow(Others, Occupancy, Task, Place, Left, Free)
    ;   Free = Open
    ).

%!  blocked_steps(+Obstacles, -Steps) is det.

blocked_steps(Obstacles, Steps) :-
    blocked_steps(Obstacles, 0, Steps).

blocked_steps([], Steps, Steps).
blocked_steps([Own-_|Obstacles], Steps0, Steps) :-
    Steps1 is Steps0 \/ Own,
    blocked_steps(Obstacles, Steps1, Steps).

%!  fits(+Occupancy, +Task, +Place) is semidet.
%!  passes_checks(+Occupancy, +Task, +Place) is semidet.
%
%   There is no obstacle at the place, or none but rivals and the room's occupants.

fits(Occupancy, Task, Place) :-
    Place = place(Time, _, R, _, weeks(_, Phases)),
    task_length(Task, Length),
    running(Occupancy, Time, Length, Running),
    task_rivals(Task, Rivals),
    Met is Running /\ Rivals,
    (   Met == 0 -> true ; in_phases(Occupancy, Met, Phases, []) ),
    room_is_free(Occupancy, Running, R, Phases),
    passes_checks(Occupancy, Task, Place).

passes_checks(Occupancy, Task, Place) :-
    task_checks(Task, Checks),
    (   Checks == []
    ->  true
    ;   step(Occupancy, Place, Step),
        Bit is 1 << Step,
        narrow(Checks, Occupancy, Task, Place, Bit, Free),
        Free \== 0
    ).

all_checks([], _, _, _) --> [].
all_checks([Check|Checks], Occupancy, Task, Place) -->
    check(Check, Occupancy, Task, Place),
    all_checks(Checks, Occupancy, Task, Place).

check(load(Set, Most), Occupancy, Task, place(_, Day, _, _, weeks(_, Phases))) -->
    { on_day(Occupancy, Set, Day, Others),
      task_length(Task, Length),
      first_time(Occupancy, Day, Morning)
    },
    (   { Most == 1 }
    ->  overlaps(Others, Phases, Morning, Length)
    ;   { by_phase(Phases, Others, Lists) },
        foldl(full_loads(Most, Morning, Length), Lists)
    ).
check(travel(Set), Occupancy, Task, Place) -->
    { Place = place(_, Day, _, _, _), on_day(Occupancy, Set, Day, Others) },
    foldl(journey(Occupancy, Task, Place), Others).
check(limit(Sets, Limit), Occupancy, Task, Place) -->
    limit(Limit, Sets, Occupancy, Task, Place).
check(same_weeks, Occupancy, Task, place(_, _, _, _, Weeks)) -->
    { placed_siblings(Occupancy, Task, Siblings, _) },
    foldl(other_weeks(Weeks), Siblings).
check(days_apart(Days), Occupancy, Task, place(_, Day, _, _, _)) -->
    { placed_siblings(Occupancy, Task, Siblings, _) },
    foldl(near_day(Days, Day), Siblings).
check(pins(Pins), Occupancy, Task, Place) -->
    { placed_siblings(Occupancy, Task, Siblings, Unplaced),
      exclude(is_met(Siblings), Pins, Open),
      maplist(pin_steps(Occupancy, Place), Open, StepSets)
    },
    pins(StepSets, Unplaced, Siblings).
check(follows(Set), Occupancy, _, place(_, Day, _, _, _)) -->
    (   { set_tasks(Occupancy, Set, Earlier), earliest(Earlier, Time, First) }
    ->  { task_length(First, Length),
          first_time(Occupancy, Day, Morning),
          Steps is (1 << max(0, Time + Length - Morning)) - 1
        },
        [Steps-[First]]
    ;   []
    ).
check(precedes(Set), Occupancy, Task, place(_, Day, _, _, _)) -->
    (   { placed_siblings(Occupancy, Task, Siblings, []) }
    ->  { set_tasks(Occupancy, Set, Later),
          task_length(Task, Length),
          first_time(Occupancy, Day, Morning)
        },
        foldl(too_late(Siblings, Length, Morning), Later)
    ;   []
    ).

task_time(Task, Time) :-
    task_place(Task, Place),
    Place = place(Time, _, _, _, _).

first_time(Occupancy, Day, Time) :-
    occupancy_grid(Occupancy, Grid),
    grid_stride(Grid, Stride),
    Time is Day * Stride.

step(Occupancy, place(Time, Day, _, _, _), Step) :-
    first_time(Occupancy, Day, Morning),
    Step is Time - Morning.

% The steps from From up to To, which is left out.
between_steps(From, To, Culprits) -->
    (   { To > max(0, From) }
    ->  { Steps is (1 << To) - (1 << max(0, From)) },
        [Steps-Culprits]
    ;   []
    ).

all_day(Culprits) -->
    [-1-Culprits].

% For each of the phases, the tasks that meet in it. Most often all phases have the same.
by_phase(Phases, Tasks, Lists) :-
    (   Phases == 0
    ->  Lists = []
    ;   Phase is Phases /\ -Phases,
        in_phase(Tasks, Phase, InPhase, Phases, Alike),
        Lists = [InPhase|More],
        Rest is Phases xor Alike,
        by_phase(Rest, Tasks, More)
    ).

in_phase([], _, [], Alike, Alike).
in_phase([Task|Tasks], Phase, InPhase, Alike0, Alike) :-
    task_place(Task, Place),
    Place = place(_, _, _, _, weeks(_, Own)),
    (   Own /\ Phase =:= 0
    ->  InPhase = More, Alike1 is Alike0 /\ \Own
    ;   InPhase = [Task|More], Alike1 is Alike0 /\ Own
    ),
    in_phase(Tasks, Phase, More, Alike1, Alike).

                 /*******************************
                 *       LOADS AND TRAVEL       *
                 *******************************/

overlaps([], _, _, _) --> [].
overlaps([Other|Others], Phases, Morning, Length) -->
    { task_place(Other, Place), Place = place(Time, _, _, _, weeks(_, Own)) },
    (   { Own /\ Phases =:= 0 }
    ->  []
    ;   { task_length(Other, Its),
          Steps is (1 << (Time - Morning + Its)) - (1 << max(0, Time - Morning - Length + 1))
        },
        [Steps-[Other]]
    ),
    overlaps(Others, Phases, Morning, Length).

% A load above 1 is that of a course, so all its tasks have one length.
full_loads(0, _, _, _) -->
    !,
    all_day([]).
full_loads(Most, Morning, Length, Tasks) -->
    { map_list_to_pairs(task_time, Tasks, Pairs),
      keysort(Pairs, Sorted),
      pairs_values(Sorted, InOrder)
    },
    full_runs(InOrder, Most, Morning, Length).

full_runs(Tasks, Most, Morning, Length) -->
    (   { length(Run, Most), append(Run, _, Tasks) }
    ->  { Tasks = [First|Later], last(Run, Last), task_time(First, Began), task_time(Last, Full) },
        (   { Full < Began + Length }
        ->  { From is Full - Morning - Length + 1, To is Began - Morning + Length },
            between_steps(From, To, Run)
        ;   []
        ),
        full_runs(Later, Most, Morning, Length)
    ;   []
    ).

journey(Occupancy, Task, place(_, _, _, Site, weeks(_, Phases)), Other) -->
    (   { task_place(Other, Place),
          Place = place(_, _, _, There, weeks(_, Own)),
          Own /\ Phases =\= 0,
          occupancy_grid(Occupancy, Grid),
          task_minutes(Task, Minutes),
          clearance(Grid, Minutes, Site, There, Before)
        }
    ->  { task_minutes(Other, Its),
          clearance(Grid, Its, There, Site, After),
          step(Occupancy, Place, Step),
          From is Step - Before + 1,
          To is Step + After
        },
        between_steps(From, To, [Other])
    ;   []
    ).

                 /*******************************
                 *            LIMITS            *
                 *******************************/

limit(days(Most), Sets, Occupancy, _, place(_, Day, _, _, weeks(_, Phases))) -->
    !,
    { foldl(phase_lists(Occupancy, Phases), Sets, Lists, []) },
    foldl(further_day(Most, Day), Lists).
% Persons who have the same tasks on the day count once.
limit(Limit, Sets, Occupancy, Task, place(_, Day, _, _, weeks(_, Phases))) -->
    { day_set(Occupancy, Day, OnDay),
      each_within(Sets, OnDay, All),
      sort(All, Different),
      foldl(phase_lists(Occupancy, Phases), Different, Lists, []),
      task_minutes(Task, Minutes),
      first_time(Occupancy, Day, Morning)
    },
    daily_limits(Lists, Limit, Morning, Minutes).

each_within([], _, []).
each_within([Set|Sets], Other, [Both|More]) :-
    Both is Set /\ Other,
    each_within(Sets, Other, More).

phase_lists(Occupancy, Phases, Set, Lists, Tail) :-
    in_phases(Occupancy, Set, Phases, Tasks),
    by_phase(Phases, Tasks, Own),
    append(Own, Tail, Lists).

daily_limits([], _, _, _) --> [].
daily_limits([Tasks|Lists], Limit, Morning, Minutes) -->
    daily_limit(Limit, Morning, Minutes, Tasks),
    daily_limits(Lists, Limit, Morning, Minutes).

% A further day takes the place of the one with the fewest tasks.
further_day(Most, Day, Tasks) -->
    { map_list_to_pairs(task_day, Tasks, Pairs),
      grouped(Pairs, Days),
      length(Days, Count)
    },
    (   { Count >= Most, \+ memberchk(Day-_, Days) }
    ->  { pairs_values(Days, Lists),
          map_list_to_pairs(length, Lists, Sized)
        },
        (   { keysort(Sized, [_-Fewest|_]) } -> foldl(must_go, Fewest) ; all_day([]) )
    ;   []
    ).

must_go(Task) -->
    all_day([Task]).

task_day(Task, Day) :-
    task_place(Task, place(_, Day, _, _, _)).

daily_limit(minutes(Most), _, Minutes, Tasks) -->
    { add_minutes(Tasks, Minutes, Sum) },
    (   { Sum > Most } -> all_day(Tasks) ; [] ).
daily_limit(break(From, Count, Step, Length), Morning, Minutes, Tasks) -->
    { Break = break(From, Count, Step, Length),
      All is (1 << Count) - 1,
      breaks_left(Tasks, Morning, Break, All, Left, Culprits),
      break_obstacle(Break, Minutes, Left, Steps)
    },
    (   { Steps == 0 } -> [] ; [Steps-Culprits] ).

add_minutes([], Sum, Sum).
add_minutes([Task|Tasks], Sum0, Sum) :-
    task_minutes(Task, Minutes),
    Sum1 is Sum0 + Minutes,
    add_minutes(Tasks, Sum1, Sum).

breaks_left([], _, _, Left, Left, []).
breaks_left([Task|Tasks], Morning, Break, Left0, Left, Culprits) :-
    task_minutes(Task, Minutes),
    task_time(Task, Time),
    Step is Time - Morning,
    spoilt_breaks(Break, Minutes, Step, Spoilt),
    (   Spoilt == 0
    ->  Culprits = More, Left1 = Left0
    ;   Culprits = [Task|More], Left1 is Left0 /\ \Spoilt
    ),
    breaks_left(Tasks, Morning, Break, Left1, Left, More).

                 /*******************************
                 *       A CLASS AS A WHOLE     *
                 *******************************/

placed_siblings(Occupancy, Task, Placed, Unplaced) :-
    task_siblings(Task, Ids),
    maplist(task(Occupancy), Ids, Siblings),
    partition(has_no_place, Siblings, Lifted, Placed),
    Unplaced = Lifted.

other_weeks(Weeks, Sibling) -->
    (   { task_place(Sibling, place(_, _, _, _, Weeks)) } -> [] ; all_day([Sibling]) ).

near_day(Days, Day, Sibling) -->
    (   { task_day(Sibling, Its), abs(Its - Day) < Days } -> all_day([Sibling]) ; [] ).

is_met(Siblings, Starts-Wanted) :-
    member(Sibling, Siblings),
    task_place(Sibling, place(Time, _, R, _, _)),
    getbit(Starts, Time) =:= 1,
    memberchk(Wanted, [any, R]).

pin_steps(Occupancy, place(_, Day, R, _, _), Starts-Wanted, Steps) :-
    occupancy_grid(Occupancy, Grid),
    (   memberchk(Wanted, [any, R]) -> day_steps(Grid, Day, Starts, Steps) ; Steps = 0 ).

% While pins are open a task must meet one of them, and the last of its class all.
pins([], _, _) -->
    [].
pins([Steps|StepSets], Unplaced, Siblings) -->
    { foldl(union_and_common, StepSets, Steps-Steps, Union-Common),
      MeetsNone is \Union,
      MissesOne is \Common
    },
    [MeetsNone-[]],
    (   { Unplaced == [] } -> [MissesOne-Siblings] ; [] ).

union_and_common(Steps, Union0-Common0, Union-Common) :-
    Union is Union0 \/ Steps,
    Common is Common0 /\ Steps.

% Fails unless all have a place.
earliest(Tasks, Time, First) :-
    map_list_to_pairs(task_time, Tasks, Pairs),
    keysort(Pairs, [Time-First|_]).

too_late(Siblings, Length, Morning, Later) -->
    (   { task_time(Later, Time),
          \+ ( member(Sibling, Siblings), task_time(Sibling, Own), Own + Length =< Time )
        }
    ->  { Steps is -1 << max(0, Time - Length - Morning + 1) },
        [Steps-[Later]]
    ;   []
    ).
