:- module(model_meetings,
          [ class_meetings/4,           % +Grid, +Kind, +Class, -Meetings
            meeting_class/2, meeting_start/2, meeting_day/2, meeting_room/2, meeting_weeks/2,
            meeting_tasks/2,
            is_placed/1,                % +Meeting
            placed_at/2,                % +Meeting, ?Place
            is_at/4,                    % +Starts, +R, +Meeting, -Boolean
            any_of/2,                   % +Booleans, -Boolean
            when_placed/2,              % +Meeting, :Goal
            bar/4                       % +Meeting, +Phases, +Where, +Starts
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module(library(when)).
:- use_module('../../engine/propagators/fd_bits').
:- use_module('../../engine/propagators/fd_values').
:- use_module('../../engine/propagators/globals').
:- use_module('../weekly_grid').

/** <module> The variables of a meeting

    start       its time (weekly_grid.pl)
    day         the day of that time
    room        its room, or 0
    weeks       the number of its week set, which the meetings of a class share

For each week set a meeting has an optional task, which starts with the meeting if that set
is chosen, and is absent otherwise. `tasks` lists in_weeks(Phases, Task, DayTask), where the
DayTask takes up one whole day.

A table constraint ties weeks, room and start together. Its `rows` are row(Weeks, Venue),
and rules about rooms and travel strike starts from them as other meetings get their place.
*/

:- meta_predicate when_placed(+, 0).
:- record meeting(class, start, day, room, weeks, tasks, rows).

%!  class_meetings(+Grid, +Kind, +Class, -Meetings) is semidet.
%
%   Kind is that of globals.pl.

class_meetings(Grid, Kind, Class, Meetings) :-
    class_count(Class, Count),
    length(Meetings, Count),
    maplist(new_meeting(Grid, Kind, Class, _Weeks), Meetings).

new_meeting(Grid, Kind, Class, Weeks, Meeting) :-
    Meeting = meeting(Class, Start, Day, Room, Weeks, Tasks, Rows),
    class_weeks(Class, WeekSets),
    class_venues(Class, Venues),
    findall(row(Set, Venue), ( member(Set, WeekSets), member(Venue, Venues) ), Rows),
    supports(Rows, -1, -1, -1, 0-0-0, WeekBits-RoomBits-StartBits),
    maplist(in_bits, [Weeks, Room, Start], [WeekBits, RoomBits, StartBits]),
    propagator(keep_supported(Meeting), [Weeks, Room, Start]),
    day_of(Grid, Start, Day),
    tasks(WeekSets, Grid, Kind, Meeting, Tasks).

% An absent task starts on day 7.
day_of(Grid, Start, Day) :-
    grid_stride(Grid, Stride),
    bits(Start, Starts),
    findall(D-Times,
            ( between(0, 7, D), Times is Starts /\ ((1 << Stride) - 1) << (D * Stride), Times > 0 ),
            Table),
    in_bits(Day, 0xff),
    fd_lookup(Start, Table, Day).

tasks([weeks(_, Phases)], Grid, Kind, Meeting, Tasks) =>
    Meeting = meeting(Class, Start, Day, _, _, _, _),
    in_weeks(Grid, Kind, Class, Phases, Start, Day, Task),
    Tasks = [Task].
tasks(WeekSets, Grid, Kind, Meeting, Tasks) =>
    Meeting = meeting(Class, Start, _, _, Weeks, _, _),
    absent(Grid, Absent),
    maplist(optional_task(Grid, Kind, Class), WeekSets, Alternatives, Tasks),
    fd_alternative(Start, Absent, Weeks, Alternatives).

absent(Grid, Time) :-
    grid_stride(Grid, Stride),
    Time is 7 * Stride.

optional_task(Grid, Kind, Class, weeks(Index, Phases), Index-Start, Task) :-
    class_starts(Class, Starts),
    absent(Grid, Absent),
    in_bits(Start, Starts \/ 1 << Absent),
    day_of(Grid, Start, Day),
    in_weeks(Grid, Kind, Class, Phases, Start, Day, Task).

in_weeks(Grid, Kind, Class, Phases, Start, Day, in_weeks(Phases, Task, DayTask)) :-
    class_starts(Class, Starts),
    class_length(Class, Length),
    absent(Grid, Absent),
    new_task(Kind, Start, Absent, [Length-Starts], Task),
    new_task(Kind, Day, 7, [1-0x7f], DayTask).

keep_supported(meeting(_, Start, _, Room, Weeks, _, Rows)) :-
    maplist(bits, [Weeks, Room, Start], [WeekDomain, RoomDomain, Starts]),
    supports(Rows, WeekDomain, RoomDomain, Starts, 0-0-0, WeekBits-RoomBits-StartBits),
    maplist(keep, [Weeks, Room, Start], [WeekBits, RoomBits, StartBits]).

supports([], _, _, _, Supported, Supported).
supports([row(weeks(Index, _), venue(R, _, Open))|Rows], Weeks, Rooms, Starts, Before, After) :-
    (   Rooms >> R /\ Weeks >> Index /\ 1 =:= 1, Both is Open /\ Starts, Both \== 0
    ->  Before = Weeks0-Rooms0-Starts0,
        Weeks1 is Weeks0 \/ 1 << Index,
        Rooms1 is Rooms0 \/ 1 << R,
        Starts1 is Starts0 \/ Both,
        supports(Rows, Weeks, Rooms, Starts, Weeks1-Rooms1-Starts1, After)
    ;   supports(Rows, Weeks, Rooms, Starts, Before, After)
    ).

%!  is_placed(+Meeting) is semidet.
%!  placed_at(+Meeting, ?Place) is semidet.
%
%   The Place of a meeting that is placed, or put the meeting at that Place.

is_placed(meeting(_, Start, _, Room, Weeks, _, _)) :-
    integer(Start), integer(Room), integer(Weeks).

placed_at(meeting(Class, Start, Day, Room, Index, _, _), place(Start, Day, Room, Site, Weeks)) :-
    class_venues(Class, Venues),
    memberchk(venue(Room, Site, _), Venues),
    class_weeks(Class, WeekSets),
    Weeks = weeks(Index, _),
    memberchk(Weeks, WeekSets).

%!  is_at(+Starts, +R, +Meeting, -Boolean) is semidet.
%!  any_of(+Booleans, -Boolean) is semidet.
%
%   The meeting has one of the Starts, and room R unless that is `any`. One of Booleans is 1.

is_at(Starts, R, meeting(_, Start, _, Room, _, _, _), Boolean) :-
    is_among(Start, Starts, InTime),
    (   R == any -> Boolean = InTime ; Boolean #<==> InTime #/\ Room #= R ).

any_of(Booleans, Boolean) :-
    length(Booleans, Count),
    Sum in 0..Count,
    fd_sum(Booleans, Sum),
    is_among(Sum, -2, Boolean).

%!  when_placed(+Meeting, :Goal) is semidet.
%
%   CHIP's conditional constraint: Goal runs as a propagator, once the meeting is placed.

when_placed(meeting(_, Start, _, Room, Weeks, _, _), Goal) :-
    when(ground(Start-Room-Weeks), propagator(Goal, [])).

%!  bar(+Meeting, +Phases, +Where, +Starts) is semidet.
%
%   Within a propagator: if the meeting is in one of the Phases, and in room(R) or at
%   site(S), then it has none of the Starts.

bar(Meeting, Phases, Where, Starts) :-
    Meeting = meeting(_, Start, _, _, _, _, Rows0),
    bits(Start, Domain),
    (   Domain /\ Starts =:= 0
    ->  true
    ;   (   Where = room(R) -> Venue = venue(R, _, _) ; Where = site(S), Venue = venue(_, S, _) ),
        barred_rows(Rows0, Phases, Venue, Starts, Rows),
        set_rows_of_meeting(Rows, Meeting),
        keep_supported(Meeting)
    ).

barred_rows([], _, _, _, []).
barred_rows([Row0|Rows0], Phases, Where, Starts, [Row|Rows]) :-
    Row0 = row(Weeks, Venue),
    (   \+ Venue \= Where, Weeks = weeks(_, Own), Own /\ Phases =\= 0
    ->  Venue = venue(R, Site, Open),
        Left is Open /\ \Starts,
        Row = row(Weeks, venue(R, Site, Left))
    ;   Row = Row0
    ),
    barred_rows(Rows0, Phases, Where, Starts, Rows).
