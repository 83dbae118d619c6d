:- module(weekly_problem,
          [ make_problem/2, set_problem_fields/3,
            problem_title/2, problem_weekdays/2, problem_weeks/2, problem_hours/2,
            problem_groups/2, problem_teachers/2, problem_sites/2, problem_rooms/2,
            problem_rules/2, problem_primitives/2, problem_aims/2,
            problem_room/3,             % +Problem, ?R, -Room
            problem_course/3,           % +Problem, ?C, -Course
            problem_class/4,            % +Problem, ?C, ?N, -Class
            only_classes/3,             % +Names, +Problem, -Fewer
            problem_primitive/2,        % +Problem, ?Primitive
            class_owner/2,              % +Class, ?Owner
            class_person/2,             % +Class, ?Person
            meeting_site/3,             % +Problem, +Meeting, -Site
            is_scored/1                 % +Problem
          ]).
:- encoding(utf8).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- autoload(library(terms), [mapargs/3]).

/** <module> The weekly problem: which classes meet, under which rules, to what aim

Groups (G), teachers (T), sites (S), rooms (R) and courses (C) are numbered from 1,
and so are the classes (N) of a course. Room 0 and site 0 are "none". A day (D) is
its place in the week, from 0. Times are minutes after midnight, and Windows is a
list of window(D, From, To). A _person_ is group(G) or teacher(T).

A timetable is a list of meeting(C, N, D, Start, R, Weeks), where Weeks is the one
of its class's WeekSets that the class takes.

weekly_facts.pl makes a problem from a list of facts. The _frame_ always holds:

    title(Label)            weeks(Count)            hours(From, To, Step)
    weekday(D, Label)       one for each workday
    group(G, Label)         teacher(T, Label)       site(S, Label)      room(R, Label, S)
    course(C, Label, Minutes, Meetings, Where)      Where is `room`, or site(S) if it needs none
    class(C, N, Gs, Ts, Size, WeekSets)             WeekSets is a list of lists of weeks

The _aims_ give the score:

    aim(Name, Weight)       spread(C, Days)
    wish(C, G, T, R, Windows, Weight)               all but Weight may be `any`

All other facts are _rules_, which weekly_lower.pl lists and turns into `primitives`.
No other module looks into a rule.

In the record, `weekdays` lists D-Label, and `groups`, `teachers` and `sites` list
labels. The others have one argument for each number: `rooms` a room(Label, S, Seats),
where Seats may be `inf`; `courses` a course(Label, Minutes, Meetings, Where); and
`classes` a term with the class/6 facts of that course, or `none` for one that is left out.
*/

:- record problem(title, weekdays, weeks, hours, groups, teachers, sites, rooms, courses, classes,
                  rules, primitives, aims).

%!  problem_room(+Problem, ?R, -Room) is nondet.
%!  problem_course(+Problem, ?C, -Course) is nondet.
%!  problem_class(+Problem, ?C, ?N, -Class) is nondet.
%!  problem_primitive(+Problem, ?Primitive) is nondet.

problem_room(Problem, R, Room) :-
    problem_rooms(Problem, Rooms),
    arg(R, Rooms, Room).

problem_course(Problem, C, Course) :-
    problem_courses(Problem, Courses),
    arg(C, Courses, Course).

problem_class(Problem, C, N, Class) :-
    problem_classes(Problem, ByCourse),
    arg(C, ByCourse, Classes),
    arg(N, Classes, Class),
    Class \== none.

problem_primitive(Problem, Primitive) :-
    problem_primitives(Problem, Primitives),
    member(Primitive, Primitives).

%!  only_classes(+Names, +Problem, -Fewer) is det.
%
%   Fewer has only the classes that the list names as class(C, N), under their old numbers.

only_classes(Names, Problem, Fewer) :-
    findall(Name-kept, member(Name, Names), Pairs),
    list_to_assoc(Pairs, Kept),
    problem_classes(Problem, ByCourse),
    mapargs(mapargs(kept_class(Kept)), ByCourse, Left),
    set_classes_of_problem(Left, Problem, Fewer).

kept_class(Kept, Class, Left) :-
    (   Class = class(C, N, _, _, _, _), get_assoc(class(C, N), Kept, _)
    ->  Left = Class
    ;   Left = none
    ).

%!  class_owner(+Class, ?Owner) is nondet.
%!  class_person(+Class, ?Person) is nondet.
%
%   All meetings of the class are the Owner's: its own, its course's, and its persons'.

class_owner(class(C, N, _, _, _, _), class(C, N)).
class_owner(class(C, _, _, _, _, _), course(C)).
class_owner(Class, Person) :-
    class_person(Class, Person).

class_person(class(_, _, Gs, _, _, _), group(G)) :-
    member(G, Gs).
class_person(class(_, _, _, Ts, _, _), teacher(T)) :-
    member(T, Ts).

%!  meeting_site(+Problem, +Meeting, -Site) is det.

meeting_site(Problem, meeting(C, _, _, _, R, _), Site) :-
    (   problem_room(Problem, R, room(_, S, _)) -> Site = S
    ;   problem_course(Problem, C, course(_, _, _, site(S))) -> Site = S
    ;   Site = 0
    ).

%!  is_scored(+Problem) is semidet.

is_scored(Problem) :-
    problem_aims(Problem, Aims),
    \+ forall(member(Aim, Aims), Aim = spread(_, _)).
