:- module(weekly_grid,
          [ problem_grid/2,             % +Problem, -Grid
            grid_problem/2, grid_hours/2, grid_steps/2, grid_stride/2, grid_days/2, grid_phases/2,
            grid_classes/2, grid_constraints/2,
            class_id/2, class_fact/2, class_minutes/2, class_length/2, class_count/2,
            class_starts/2, class_venues/2, class_weeks/2,
            grid_class/3,               % +Grid, ?K, -Class
            grid_class_named/4,         % +Grid, +C, +N, -Class
            grid_meeting_count/2,       % +Grid, -Count
            room_sets/2,                % +Grid, -Sets
            window_starts/4,            % +Grid, +Minutes, +Windows, -Starts
            day_steps/4,                % +Grid, +Day, +Times, -Steps
            clearance/5,                % +Grid, +Minutes, +Site, +OtherSite, -Steps
            spoilt_breaks/4,            % +Break, +Minutes, +Step, -Spoilt
            break_obstacle/4,           % +Break, +Minutes, +Left, -Steps
            most_in_a_row/3,            % +Starts, +Length, -Count
            place_meeting/4,            % +Grid, +Class, +Place, -Meeting
            meeting_place/4             % +Grid, +Meeting, -Class, -Place
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../engine/bitsets').
:- use_module('../engine/grouping').
:- use_module(weekly_problem).

/** <module> The weekly problem in steps, as all searches see it

A day has so many `steps`, and a _time_ is Day * Stride + Step. The `stride` leaves a
margin after each day, which no travel can cross. A set of times or steps is a set of
bits. A meeting's _length_ is the steps that it uses at least in part, so two overlap
in minutes just if they do in steps.

A _phase_ stands for weeks that have the same meetings in any timetable, such as the odd
weeks of the first half. Weeks whose meetings all recur in another week need none. The
grid's `phases` list one week for each, and Phases is a set of their positions.

Classes are numbered through (K), and the filters have gone into them:

    starts      the times at which a meeting may start
    venues      a venue(R, Site, Starts) for each room that it may have, the smallest
                first, or one for room 0. A site from which no travel counts is 0.
    weeks       a weeks(Index, Phases) for each week set that it may have

A meeting's _place_ is place(Time, Day, R, Site, Weeks). The other primitives become
`constraints` on ordered lists of classes. That a room has one meeting at a time is left unsaid.

    load(Owner, Ks, Most)       travel(Ks)              limit(Person, Ks, Limit)
    days_apart(K, Days)         precedes(K, Later)      some(K, Starts, R or any)

A Limit is days(Most), minutes(Most) or break(From, Count, Step, Minutes): the break has
Count starts, Step minutes apart, the first From minutes after the day's first step.
*/

:- record grid(problem, hours, steps, stride, days, phases, ways, numbers, classes, constraints).
:- record class(id, fact, minutes, length, count, starts, venues, weeks).

%!  problem_grid(+Problem, -Grid) is det.

problem_grid(Problem, Grid) :-
    problem_hours(Problem, Hours),
    Hours = hours(From, To, Step),
    Steps is max(1, (To - From + Step - 1) // Step),
    ways(Problem, Ways),
    findall(Minutes, member(way(_, _, Minutes), Ways), Journeys),
    max_list([0|Journeys], Longest),
    Stride is Steps + 1 + min(Steps, (Longest + Step - 1) // Step),
    problem_weekdays(Problem, Weekdays),
    pairs_keys(Weekdays, Days),
    findall(Fact, problem_class(Problem, _, _, Fact), Facts),
    phases(Facts, Phases),
    findall(Owner-K, ( nth1(K, Facts, Fact), class_owner(Fact, Owner) ), Owned),
    grouped_assoc(Owned, Numbers),
    Grid = grid(Problem, Hours, Steps, Stride, Days, Phases, Ways, Numbers, Classes, Constraints),
    classes(Grid, Facts, Classes),
    findall(Constraint,
            ( problem_primitive(Problem, Primitive), constraint(Primitive, Grid, Constraint) ),
            Found),
    sort(Found, Constraints).

ways(Problem, Ways) :-
    (   problem_primitive(Problem, pair(_, _, travel(Stated))) -> true ; Stated = [] ),
    findall(way(A, B, Minutes),
            ( member(way(S1, S2, Minutes), Stated), Minutes > 0, member(A-B, [S1-S2, S2-S1]) ),
            Ways).

phases(Facts, Phases) :-
    findall(Weeks, ( member(class(_, _, _, _, _, Sets), Facts), member(Weeks, Sets) ), All),
    sort(All, WeekSets),
    findall(Week-Index, ( nth0(Index, WeekSets, Weeks), member(Week, Weeks) ), Pairs),
    key_sets(Pairs, ByWeek),
    sort(2, @<, ByWeek, Different),
    findall(Week,
            ( member(Week-Own, Different),
              \+ ( member(_-More, Different), More =\= Own, More /\ Own =:= Own )
            ),
            Phases).

constraint(load(_, Owner, Most), Grid, load(Owner, Ks, Most)) :-
    owned(Grid, Owner, Ks).
constraint(pair(_, Person, travel(_)), Grid, travel(Ks)) :-
    grid_ways(Grid, [_|_]),
    owned(Grid, Person, Ks).
constraint(pair(_, Class, days_apart(Days)), Grid, days_apart(K, Days)) :-
    owned(Grid, Class, [K]).
constraint(limit(_, Person, Stated), Grid, limit(Person, Ks, Limit)) :-
    owned(Grid, Person, Ks),
    limit(Stated, Grid, Limit).
constraint(precedes(_, Class, Later), Grid, precedes(K, L)) :-
    maplist(owned(Grid), [Class, Later], [[K], [L]]).
constraint(some(_, Class, at(D, Start, R)), Grid, some(K, Starts, R)) :-
    owned(Grid, Class, [K]),
    starts_at(Grid, D, Start, Starts).

owned(Grid, Owner, Ks) :-
    grid_numbers(Grid, Numbers),
    get_assoc(Owner, Numbers, Ks).

limit(break(From, To, Minutes), Grid, Limit) =>
    grid_hours(Grid, hours(Opens, _, Step)),
    First is From - Opens,
    Count is max(0, (To - Minutes - From) div Step + 1),
    Limit = break(First, Count, Step, Minutes).
limit(Stated, _, Limit) =>
    Limit = Stated.

                 /*******************************
                 *            CLASSES           *
                 *******************************/

classes(Grid, Facts, Table) :-
    grid_problem(Grid, Problem),
    findall(Owner-Test, ( problem_primitive(Problem, Primitive), test(Primitive, Owner, Test) ),
            Pairs),
    grouped_assoc(Pairs, Tests),
    findall(Minutes, problem_course(Problem, _, course(_, Minutes, _, _)), All),
    sort(All, Durations),
    maplist(rooms(Grid, Tests), Durations, Rooms),
    empty_assoc(None),
    foldl(class(Grid, Tests, Rooms), Facts, Classes, 1-None, _),
    compound_name_arguments(Table, classes, Classes).

% A meeting can break the other primitives all by itself, too.
test(filter(_, Owner, Test), Owner, Test).
test(load(_, Owner, 0), Owner, alone(minutes(0))).
test(limit(_, Person, Limit), Person, alone(Limit)).
test(precedes(_, Class, Class), Class, within([])).
test(some(_, Class, Place), Class, Place).

tests(Tests, Owner, Own) :-
    (   get_assoc(Owner, Tests, Found) -> Own = Found ; Own = [] ).

% Seats-Venue for each room that is ever open for so many Minutes.
rooms(Grid, Tests, Minutes, Minutes-Rooms) :-
    grid_problem(Grid, Problem),
    starts_within(Grid, Minutes, [window(_, 0, 1440)], Open),
    findall(Order-(Seats-venue(R, Site, Starts)),
            ( problem_room(Problem, R, room(_, S, Order)),
              tests(Tests, room(R), Own),
              (   memberchk(size_up_to(Most), Own) -> Seats = Most ; Seats = inf ),
              foldl(narrow(Grid, Minutes), Own, Open, Starts),
              site(Grid, S, Site)
            ),
            Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Rooms).

site(Grid, S, Site) :-
    grid_ways(Grid, Ways),
    (   memberchk(way(S, _, _), Ways) -> Site = S ; Site = 0 ).

class(Grid, Tests, Rooms, Fact, class(K, Fact, Minutes, Length, Count, Starts, Venues, Weeks),
      K-Known0, Next-Known) :-
    Next is K + 1,
    Fact = class(C, _, _, _, Size, WeekSets),
    grid_problem(Grid, Problem),
    problem_course(Problem, C, course(_, Minutes, Count, Where)),
    grid_hours(Grid, hours(_, _, Step)),
    Length is (Minutes + Step - 1) // Step,
    findall(Test, ( class_owner(Fact, Owner), tests(Tests, Owner, Own), member(Test, Own) ), All),
    sort(All, Different),
    findall(weeks(Index, Phases),
            ( nth1(Index, WeekSets, Set),
              forall(member(in_weeks(Wanted), Different), Wanted == Set),
              weeks_phases(Grid, Set, Phases)
            ),
            Weeks),
    include(binds(Count, Weeks), Different, Binding),
    Alike = alike(Minutes, Where, Size, Binding),
    (   get_assoc(Alike, Known0, Venues-Starts)
    ->  Known = Known0
    ;   venues(Alike, Grid, Rooms, Venues),
        foldl(add_starts, Venues, 0, Starts),
        put_assoc(Alike, Known0, Venues-Starts, Known)
    ).

venues(alike(Minutes, Where, Size, Binding), Grid, Rooms, Venues) :-
    starts_within(Grid, Minutes, [window(_, 0, 1440)], Open),
    foldl(narrow(Grid, Minutes), Binding, Open, Allowed),
    (   Where = site(S)
    ->  site(Grid, S, Site),
        Offered = [inf-venue(0, Site, Open)]
    ;   memberchk(Minutes-Offered, Rooms)
    ),
    convlist(venue(Binding, Size, Allowed), Offered, Venues).

weeks_phases(Grid, Weeks, Phases) :-
    grid_phases(Grid, All),
    findall(Phase, ( nth0(Phase, All, Week), memberchk(Week, Weeks) ), Positions),
    values_bits(Positions, Phases).

binds(Count, _, at(_, _, _)) => Count =:= 1.
binds(_, Weeks, alone(_)) => \+ memberchk(weeks(_, 0), Weeks).
binds(_, _, _) => true.

venue(Tests, Size, Allowed, Seats-venue(R, Site, Open), venue(R, Site, Starts)) :-
    (   Seats == inf -> true ; Size =< Seats ),
    Starts is Open /\ Allowed,
    Starts =\= 0,
    \+ ( member(Test, Tests), bars(Test, R) ).

bars(in_rooms(Rs), R) :- \+ memberchk(R, Rs).
bars(at(_, _, Wanted), R) :- \+ memberchk(Wanted, [any, R]).

add_starts(venue(_, _, Starts), Union0, Union) :-
    Union is Union0 \/ Starts.

narrow(Grid, Minutes, Test, Starts0, Starts) :-
    (   passing(Test, Grid, Minutes, Passing) -> Starts is Starts0 /\ Passing ; Starts = Starts0 ).

passing(outside(Windows), Grid, Minutes, Starts) :-
    window_starts(Grid, Minutes, Windows, Touching),
    Starts is \Touching.
passing(within(Windows), Grid, Minutes, Starts) :-
    starts_within(Grid, Minutes, Windows, Starts).
passing(at(D, Start, _), Grid, _, Starts) :-
    starts_at(Grid, D, Start, Starts).
passing(alone(days(0)), _, _, 0).
passing(alone(minutes(Most)), _, Minutes, 0) :-
    Minutes > Most.
passing(alone(break(From, To, Length)), Grid, Minutes, Starts) :-
    limit(break(From, To, Length), Grid, break(_, Count, Step, _)),
    Last is From + (Count - 1) * Step,
    FirstEnds is From + Length,
    (   Count =:= 0
    ->  Starts = 0
    ;   passing(outside([window(_, Last, FirstEnds)]), Grid, Minutes, Starts)
    ).

                 /*******************************
                 *       MINUTES AND STEPS      *
                 *******************************/

%!  window_starts(+Grid, +Minutes, +Windows, -Starts) is det.
%
%   The times from which a meeting of so many Minutes touches one of the windows.

window_starts(Grid, Minutes, Windows, Starts) :-
    findall(D-First-Last,
            ( member(window(D, From, To), Windows), First is From - Minutes + 1, Last is To - 1 ),
            Ranges),
    foldl(add_range(Grid), Ranges, 0, Starts).

starts_within(Grid, Minutes, Windows, Starts) :-
    grid_hours(Grid, hours(_, Closes, _)),
    findall(D-From-Last,
            ( member(window(D, From, To), Windows), Last is min(To, Closes) - Minutes ),
            Ranges),
    foldl(add_range(Grid), Ranges, 0, Starts).

starts_at(Grid, D, Start, Starts) :-
    (   D == any -> true ; Day = D ),
    (   Start == any -> Range = Day-0-1440 ; Range = Day-Start-Start ),
    add_range(Grid, Range, 0, Starts).

% Add the times from minute First to minute Last of day D, or of all days if D is unbound.
add_range(Grid, D-First-Last, Times0, Times) :-
    Grid = grid(_, hours(Opens, _, Step), Steps, Stride, Days, _, _, _, _, _),
    From is max(0, (First - Opens + Step - 1) div Step),
    To is max(From, min(Steps, (Last - Opens) div Step + 1)),
    range_bits(From, To, Range),
    findall(Shift, ( member(D, Days), Shift is D * Stride ), Shifts),
    values_bits(Shifts, Mornings),
    Times is Times0 \/ Range * Mornings.

%!  day_steps(+Grid, +Day, +Times, -Steps) is det.

day_steps(Grid, Day, Times, Steps) :-
    Grid = grid(_, _, Count, Stride, _, _, _, _, _, _),
    Steps is Times >> (Day * Stride) /\ ((1 << Count) - 1).

%!  clearance(+Grid, +Minutes, +Site, +OtherSite, -Steps) is semidet.
%
%   After the start of a meeting of so many Minutes at Site, its persons can start one
%   at OtherSite so many Steps later. Fails if the way takes no time.

clearance(Grid, Minutes, Site, OtherSite, Clearance) :-
    Grid = grid(_, hours(_, _, Step), Steps, _, _, _, Ways, _, _, _),
    memberchk(way(Site, OtherSite, Way), Ways),
    Clearance is min(Steps, (Minutes + Way + Step - 1) // Step).

%!  spoilt_breaks(+Break, +Minutes, +Step, -Spoilt) is det.
%!  break_obstacle(+Break, +Minutes, +Left, -Steps) is det.
%
%   Spoilt is the set of the break's starts, counted from 0, at which a meeting of so many
%   Minutes from Step would touch it. From Steps it would spoil all that are Left.

spoilt_breaks(Break, Minutes, Step, Spoilt) :-
    break_offsets(Break, Minutes, Before, After),
    Break = break(_, Count, _, _),
    Spoilt is ((1 << max(0, min(Count, Step + 1 - Before))) - 1) /\ -1 << max(0, Step + 1 - After).

break_obstacle(Break, Minutes, Left, Steps) :-
    (   Left =:= 0
    ->  Steps = -1
    ;   break_offsets(Break, Minutes, Before, After),
        Steps is ((1 << max(0, lsb(Left) + After)) - 1) /\ -1 << max(0, msb(Left) + Before)
    ).

% The meeting touches the break at its I-th start just if I + Before =< Step < I + After.
break_offsets(break(From, _, Step, Length), Minutes, Before, After) :-
    Before is (From - Minutes) div Step + 1,
    After is (From + Length - 1) div Step + 1.

%!  most_in_a_row(+Starts, +Length, -Count) is det.
%
%   How many meetings of this Length can have one of the Starts without overlapping.

most_in_a_row(Starts, Length, Count) :-
    (   Starts == 0
    ->  Count = 0
    ;   Later is Starts >> (lsb(Starts) + Length),
        most_in_a_row(Later, Length, Others),
        Count is Others + 1
    ).

%!  grid_class(+Grid, ?K, -Class) is nondet.
%!  grid_class_named(+Grid, +C, +N, -Class) is semidet.
%!  grid_meeting_count(+Grid, -Count) is det.

grid_class(Grid, K, Class) :-
    grid_classes(Grid, Classes),
    arg(K, Classes, Class).

grid_class_named(Grid, C, N, Class) :-
    owned(Grid, class(C, N), [K]),
    grid_class(Grid, K, Class).

grid_meeting_count(Grid, Total) :-
    findall(Count, ( grid_class(Grid, _, Class), class_count(Class, Count) ), Counts),
    sum_list(Counts, Total).

%!  room_sets(+Grid, -Sets) is det.
%
%   Rs-Ks for the rooms that some class may have, and for all that any may have.
%   Ks are the classes that must meet in these rooms.

room_sets(Grid, Sets) :-
    findall(Set-K,
            ( grid_class(Grid, K, Class),
              class_venues(Class, Venues),
              findall(R, member(venue(R, _, _), Venues), Rs),
              values_bits(Rs, Set),
              Set > 1
            ),
            Pairs),
    pairs_keys(Pairs, Own),
    union_bits(Own, All),
    sort([All|Own], Different),
    findall(Rs-Ks,
            ( member(Set, Different),
              Set > 0,
              bits_values(Set, Rs),
              findall(K, ( member(Within-K, Pairs), Within /\ \Set =:= 0 ), Ks)
            ),
            Sets).

%!  place_meeting(+Grid, +Class, +Place, -Meeting) is det.
%!  meeting_place(+Grid, +Meeting, -Class, -Place) is nondet.
%
%   A Meeting has no place if the filters rule it out. If its weeks are none of the
%   week sets of its class, it has a place for each of these.

place_meeting(Grid, Class, place(Time, D, R, _, weeks(Index, _)), Meeting) :-
    class_fact(Class, class(C, N, _, _, _, WeekSets)),
    nth1(Index, WeekSets, Weeks),
    grid_stride(Grid, Stride),
    grid_hours(Grid, hours(Opens, _, Step)),
    Start is Opens + Time mod Stride * Step,
    Meeting = meeting(C, N, D, Start, R, Weeks).

meeting_place(Grid, meeting(C, N, D, Start, R, Listed), Class, place(Time, D, R, Site, Weeks)) :-
    grid_class_named(Grid, C, N, Class),
    Class = class(_, class(_, _, _, _, _, WeekSets), _, _, _, _, Venues, Choices),
    memberchk(venue(R, Site, Starts), Venues),
    starts_at(Grid, D, Start, At),
    At /\ Starts =\= 0,
    Time is lsb(At),
    sort(Listed, Set),
    Weeks = weeks(Index, _),
    (   nth1(Number, WeekSets, Set) -> Index = Number ; true ),
    member(Weeks, Choices).
