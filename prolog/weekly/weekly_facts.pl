:- module(weekly_facts,
          [ facts_problem/2             % +Facts, -Problem
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../engine/fact_lists').
:- use_module('../engine/grouping').
:- use_module(weekly_lower).
:- use_module(weekly_problem).

/** <module> From a list of facts to the weekly problem that they state

weekly_problem.pl and weekly_lower.pl say what the facts mean.
*/

%!  facts_problem(+Facts, -Problem) is det.

facts_problem(Facts, Problem) :-
    split_facts(Facts, frame_fact, aim_fact, Frame, Rules, Aims),
    Hours = hours(_, _, _),
    maplist(needed(Frame), [weeks(Weeks), Hours]),
    option(title(Title), Frame, ''),
    findall(D-Label, member(weekday(D, Label), Frame), Days),
    sort(Days, Weekdays),
    maplist(labels(Frame), [group, teacher, site], [Groups, Teachers, Sites]),
    findall(R-room(Label, S, Seats),
            ( member(room(R, Label, S), Frame),
              (   memberchk(seats(R, Stated), Rules) -> Seats = Stated ; Seats = inf )
            ),
            NumberedRooms),
    table(room, NumberedRooms, Rooms),
    findall(C-course(Label, Minutes, Meetings, Where),
            member(course(C, Label, Minutes, Meetings, Where), Frame),
            NumberedCourses),
    table(course, NumberedCourses, Courses),
    classes(Frame, Courses, Classes),
    make_problem([ title(Title), weekdays(Weekdays), weeks(Weeks), hours(Hours), groups(Groups),
                   teachers(Teachers), sites(Sites), rooms(Rooms), courses(Courses),
                   classes(Classes), aims(Aims)
                 ],
                 Bare),
    with_rules(Rules, Bare, Problem).

frame_fact(title(_)).
frame_fact(weekday(_, _)).
frame_fact(weeks(_)).
frame_fact(hours(_, _, _)).
frame_fact(group(_, _)).
frame_fact(teacher(_, _)).
frame_fact(site(_, _)).
frame_fact(room(_, _, _)).
frame_fact(course(_, _, _, _, _)).
frame_fact(class(_, _, _, _, _, _)).

aim_fact(aim(_, _)).
aim_fact(spread(_, _)).
aim_fact(wish(_, _, _, _, _, _)).

table(Kind, Numbered, Table) :-
    in_order(Kind, Numbered, Values),
    compound_name_arguments(Table, Kind, Values).

classes(Frame, Courses, Table) :-
    findall(C-[], arg(C, Courses, _), None),
    findall(C-[N-class(C, N, Gs, Ts, Size, WeekSets)],
            ( member(class(C, N, Groups, Teachers, Size, Listed), Frame),
              maplist(sort, [Groups, Teachers|Listed], [Gs, Ts|Sets]),
              list_to_set(Sets, WeekSets)
            ),
            Pairs, None),
    grouped(Pairs, ByCourse),
    maplist(course_classes, ByCourse, Numbered),
    table(course, Numbered, Table).

course_classes(C-Lists, C-Classes) :-
    append(Lists, Numbered),
    table(class, Numbered, Classes).
