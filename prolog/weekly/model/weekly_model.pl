:- module(weekly_model,
          [ post_model/3,               % +Grid, +Options, -Model
            model_grid/2, model_meetings/2,
            model_class/3,              % +Model, ?K, -Meetings
            model_timetable/2           % +Model, -Meetings
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(library(when)).
:- use_module('../../engine/propagators/fd_bits').
:- use_module('../../engine/propagators/fd_loads').
:- use_module('../../engine/propagators/globals').
:- use_module('../weekly_grid').
:- use_module(model_meetings).

/** <module> The CLP(FD) model of the weekly timetable

model_meetings.pl has the variables, whose domains obey the filters. Here each constraint
of the grid is one clause of constraint/2. Loads and limits hold in each phase by itself, for the
tasks of the week sets that have this phase.
*/

:- record model(grid, kind, classes, meetings).

% The redundant load of a set of rooms pays only while it has at most so many meetings.
most_meetings_to_count(80).

%!  post_model(+Grid, +Options, -Model) is semidet.
%
%   Fails if propagation shows that there is no timetable. Options:
%
%     - classes(Ks): leave out all other classes, which never loses a timetable.
%     - additions([]): cumulative/2 of library(clpfd), in place of a propagator of our own.

post_model(Grid, Options, Model) :-
    findall(K, grid_class(Grid, K, _), All),
    option(classes(Chosen), Options, All),
    sort(Chosen, Ks),
    option(additions(Additions), Options, [propagators]),
    (   memberchk(propagators, Additions) -> Kind = own ; Kind = library ),
    maplist(grid_class(Grid), Ks, Classes),
    maplist(class_meetings(Grid, Kind), Classes, Lists),
    maplist(in_order_of_time, Lists),
    pairs_keys_values(Pairs, Ks, Lists),
    ord_list_to_assoc(Pairs, ByClass),
    append(Lists, Meetings),
    Model = model(Grid, Kind, ByClass, Meetings),
    grid_constraints(Grid, Constraints),
    convlist(restricted(Model), Constraints, Restricted),
    sort(Restricted, Different),
    maplist(post(Model), Different),
    rooms(Model),
    room_sets(Grid, Sets),
    maplist(enough_rooms(Model), Sets).

%!  model_class(+Model, ?K, -Meetings) is nondet.
%!  model_timetable(+Model, -Meetings) is det.
%
%   The variables of a class's meetings, and the timetable of all that are placed.

model_class(Model, K, Meetings) :-
    model_classes(Model, ByClass),
    (   var(K) -> gen_assoc(K, ByClass, Meetings) ; get_assoc(K, ByClass, Meetings) ).

model_timetable(Model, Timetable) :-
    Model = model(Grid, _, _, Meetings),
    findall(Placed,
            ( member(Meeting, Meetings),
              is_placed(Meeting),
              placed_at(Meeting, Place),
              meeting_class(Meeting, Class),
              place_meeting(Grid, Class, Place, Placed)
            ),
            Timetable).

has_class(Model, K) :-
    model_class(Model, K, _).

meetings(Model, Ks, Meetings) :-
    convlist(model_class(Model), Ks, Lists),
    append(Lists, Meetings).

% The part of a constraint that is about the model's classes, without its owner.
restricted(Model, load(_, All, Most), load(Ks, Most)) :-
    some_classes(Model, All, Ks).
restricted(Model, limit(_, All, Limit), limit(Ks, Limit)) :-
    some_classes(Model, All, Ks).
restricted(Model, travel(All), travel(Ks)) :-
    some_classes(Model, All, Ks).
restricted(Model, days_apart(K, Days), days_apart(K, Days)) :-
    has_class(Model, K).
restricted(Model, precedes(K, Later), precedes(K, Later)) :-
    maplist(has_class(Model), [K, Later]).
restricted(Model, some(K, Starts, R), some(K, Starts, R)) :-
    has_class(Model, K).

some_classes(Model, All, Ks) :-
    include(has_class(Model), All, Ks),
    Ks \== [].

% The meetings of a class are alike, so their order is fixed.
in_order_of_time(Meetings) :-
    maplist(meeting_start, Meetings, Starts),
    chain(Starts, #=<).

                 /*******************************
                 *           THE RULES          *
                 *******************************/

post(Model, Constraint) :-
    constraint(Constraint, Model).

% Groups, teachers, classes and `parallel`: cumulative.
constraint(load(Ks, Most), Model) :-
    meetings(Model, Ks, Meetings),
    each_phase(Model, Meetings, cumulative(Model, Most)).
constraint(limit(Ks, Limit), Model) :-
    meetings(Model, Ks, Meetings),
    each_phase(Model, Meetings, limit(Limit, Model)).
% If two meetings share a week, the later starts once the way from the earlier is gone.
constraint(travel(Ks), Model) :-
    meetings(Model, Ks, Meetings),
    model_grid(Model, Grid),
    each_against_the_others(Meetings, leave_time_to_travel(Grid)).
constraint(days_apart(K, Apart), Model) :-
    model_class(Model, K, Meetings),
    maplist(meeting_day, Meetings, [First|Days]),
    foldl(days_later(Apart), Days, First, _).
constraint(precedes(K, Later), Model) :-
    maplist(model_class(Model), [K, Later], [[First|_], [Next|_]]),
    maplist(meeting_start, [First, Next], [Start, NextStart]),
    meeting_length(First, Length),
    Start + Length #=< NextStart.
constraint(some(K, Starts, R), Model) :-
    model_class(Model, K, Meetings),
    maplist(is_at(Starts, R), Meetings, Booleans),
    sum(Booleans, #>=, 1).

days_later(Apart, Day, Before, Day) :-
    Before + Apart #=< Day.

meeting_length(Meeting, Length) :-
    meeting_class(Meeting, Class),
    class_length(Class, Length).

% Call Goal with the Class-InWeeks of each phase, but once for phases that have the same.
each_phase(Model, Meetings, Goal) :-
    foldl(class_tasks, Meetings, Tasks, []),
    model_grid(Model, Grid),
    grid_phases(Grid, Weeks),
    findall(Sets-Phase,
            ( nth0(Phase, Weeks, _),
              findall(Phases,
                      ( member(_-in_weeks(Phases, _, _), Tasks), getbit(Phases, Phase) =:= 1 ),
                      Sets),
              Sets \== []
            ),
            Pairs),
    sort(1, @<, Pairs, Different),
    pairs_values(Different, Chosen),
    maplist(in_phase(Tasks), Chosen, Lists),
    maplist(Goal, Lists).

class_tasks(Meeting) -->
    { meeting_class(Meeting, Class), meeting_tasks(Meeting, Tasks) },
    foldl(class_task(Class), Tasks).

class_task(Class, Task) -->
    [Class-Task].

in_phase(Tasks, Phase, InPhase) :-
    include(has_phase(Phase), Tasks, InPhase).

has_phase(Phase, _-in_weeks(Phases, _, _)) :-
    getbit(Phases, Phase) =:= 1.

cumulative(Model, Most, InPhase) :-
    (   length(InPhase, Count), Count =< Most
    ->  true
    ;   Model = model(Grid, Kind, _, _),
        maplist(time_task, InPhase, Tasks),
        maplist(plain_demand, Tasks, Demands),
        grid_stride(Grid, Stride),
        Times is 7 * Stride,
        length(Highs, Times),
        maplist(=(Most), Highs),
        at_most(Kind, Demands, Highs),
        fd_area(Tasks, Most)
    ).

time_task(_-in_weeks(_, Task, _), Task).

% max_minutes is cumulative over the days, with the minutes as heights.
limit(minutes(Most), Model, InPhase) :-
    maplist(day_demand, InPhase, Demands),
    model_kind(Model, Kind),
    length(Highs, 7),
    maplist(=(Most), Highs),
    at_most(Kind, Demands, Highs).
limit(days(Most), Model, InPhase) :-
    model_grid(Model, Grid),
    grid_days(Grid, Days),
    maplist(day_is_used(InPhase), Days, Booleans),
    sum(Booleans, #=<, Most).
limit(break(From, Count, Step, Minutes), Model, InPhase) :-
    model_grid(Model, Grid),
    maplist(watch_break(Grid, break(From, Count, Step, Minutes), InPhase), InPhase).

day_demand(Class-in_weeks(_, _, DayTask), demand(DayTask, Minutes, 0)) :-
    class_minutes(Class, Minutes).

day_is_used(InPhase, Day, Used) :-
    Only is 1 << Day,
    maplist(is_on(Only), InPhase, Booleans),
    any_of(Booleans, Used).

is_on(Days, _-in_weeks(_, _, DayTask), Boolean) :-
    covers(Days, DayTask, Boolean).

watch_break(Grid, Break, InPhase, _-in_weeks(_, task(Start, _, _, _, _), _)) :-
    when(ground(Start), propagator(keep_a_break(Grid, Break, InPhase, Start), [])).

% On the day of Start, some break is clear of the placed tasks, and no other spoils all these.
keep_a_break(Grid, Break, InPhase, Start) :-
    grid_stride(Grid, Stride),
    Day is Start // Stride,
    (   Day =:= 7
    ->  true
    ;   Break = break(_, Count, _, _),
        All is (1 << Count) - 1,
        foldl(breaks_left(Break, Day, Stride), InPhase, All, Left),
        Left =\= 0,
        maplist(spare_a_break(Break, Day, Stride, Left), InPhase)
    ).

breaks_left(Break, Day, Stride, Class-in_weeks(_, task(Start, _, _, _, _), _), Left0, Left) :-
    (   integer(Start), divmod(Start, Stride, Day, Step)
    ->  class_minutes(Class, Minutes),
        spoilt_breaks(Break, Minutes, Step, Spoilt),
        Left is Left0 /\ \Spoilt
    ;   Left = Left0
    ).

spare_a_break(Break, Day, Stride, Left, Class-in_weeks(_, task(Start, _, _, _, _), _)) :-
    class_minutes(Class, Minutes),
    break_obstacle(Break, Minutes, Left, Steps),
    Allowed is \((Steps /\ ((1 << Stride) - 1)) << (Day * Stride)),
    keep(Start, Allowed).

                 /*******************************
                 *       ROOMS AND TRAVEL       *
                 *******************************/

% Meetings are boxes in time, rooms and weeks, which must not overlap: CHIP's diffn.
rooms(Model) :-
    model_meetings(Model, All),
    exclude(needs_no_room, All, Meetings),
    each_against_the_others(Meetings, leave_the_room).

needs_no_room(Meeting) :-
    meeting_room(Meeting, Room),
    Room == 0.

enough_rooms(Model, Rs-Ks) :-
    meetings(Model, Ks, Meetings),
    length(Meetings, Count),
    (   most_meetings_to_count(Most), Count =< Most
    ->  length(Rs, Rooms),
        each_phase(Model, Meetings, cumulative(Model, Rooms))
    ;   true
    ).

% Once a meeting is placed, call Rule(Class, Place, Other) for each other meeting.
each_against_the_others(Meetings, Rule) :-
    maplist(against_the_others(Meetings, Rule), Meetings).

against_the_others(Meetings, Rule, Meeting) :-
    when_placed(Meeting, apply_to_others(Meetings, Rule, Meeting)).

apply_to_others(Meetings, Rule, Meeting) :-
    meeting_class(Meeting, Class),
    placed_at(Meeting, Place),
    maplist(unless_same(Meeting, call(Rule, Class, Place)), Meetings).

unless_same(Meeting, Goal, Other) :-
    (   same_term(Meeting, Other) -> true ; call(Goal, Other) ).

leave_the_room(Class, place(Time, _, R, _, weeks(_, Phases)), Other) :-
    class_length(Class, Length),
    meeting_length(Other, Its),
    around(Time, Its, Length, Starts),
    bar(Other, Phases, room(R), Starts).

leave_time_to_travel(Grid, Class, Place, Other) :-
    meeting_class(Other, OtherClass),
    class_venues(OtherClass, Venues),
    findall(Site, member(venue(_, Site, _), Venues), Listed),
    sort(Listed, Sites),
    maplist(leave_time_to_reach(Grid, Class, Place, Other), Sites).

leave_time_to_reach(Grid, Class, place(Time, _, _, Here, weeks(_, Phases)), Other, There) :-
    meeting_class(Other, OtherClass),
    maplist(class_minutes, [Class, OtherClass], [Minutes, Its]),
    (   clearance(Grid, Its, There, Here, Before)
    ->  clearance(Grid, Minutes, Here, There, After),
        around(Time, Before, After, Starts),
        bar(Other, Phases, site(There), Starts)
    ;   true
    ).

% The times less than Before steps before Time, or less than After steps after it.
around(Time, Before, After, Starts) :-
    Starts is (1 << (Time + After)) - (1 << max(0, Time - Before + 1)).
