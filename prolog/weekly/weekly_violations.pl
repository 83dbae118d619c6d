:- module(weekly_violations,
          [ violations/3,               % +Problem, +Meetings, -Violations
            matches/2,                  % +Wanted, +Value
            meetings_by_owner/3,        % +Problem, +Meetings, -ByOwner
            violation/4                 % +Problem, +ByOwner, +Primitive, -Violation
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(weekly_problem).

/** <module> How a weekly timetable breaks the primitives

The meetings must lie on the grid of the hours, and have weeks that their classes may
take. In an unfinished timetable, `precedes` and `some` are judged only once the class
that could meet them has all its meetings. In violation(Why, What, Meetings), Why is
that of the primitive.

    What                            Meetings
    filter(Owner, Test)             the one that fails the test
    load(Owner, Most)               more than Most that overlap
    pair(Owner, Relation)           the two, the earlier first
    limit(Person, Limit, Found)     those of a week or of its day; Found is the days or the
                                    minutes that they come to, or 0 for a break
    precedes(Class, Later)          the first of Class, and the first of Later
    some(Class, Place)              all of the class
*/

%!  violations(+Problem, +Meetings, -Violations) is det.

violations(Problem, Meetings, Violations) :-
    meetings_by_owner(Problem, Meetings, ByOwner),
    findall(Violation,
            ( problem_primitive(Problem, Primitive),
              violation(Problem, ByOwner, Primitive, Violation)
            ),
            Found),
    list_to_set(Found, Violations).

%!  meetings_by_owner(+Problem, +Meetings, -ByOwner) is det.
%
%   ByOwner is an assoc from each owner to its meetings, in order of time.

meetings_by_owner(Problem, Meetings, ByOwner) :-
    findall(Owner-((D-Start)-Meeting),
            ( member(Meeting, Meetings),
              Meeting = meeting(C, N, D, Start, R, _),
              problem_class(Problem, C, N, Class),
              ( class_owner(Class, Owner) ; R > 0, Owner = room(R) )
            ),
            Pairs),
    msort(Pairs, Sorted),
    findall(Owner-Meeting, member(Owner-(_-Meeting), Sorted), InOrder),
    group_pairs_by_key(InOrder, Grouped),
    ord_list_to_assoc(Grouped, ByOwner).

%!  violation(+Problem, +ByOwner, +Primitive, -Violation) is nondet.
%
%   One that holds in several weeks may come several times.

violation(Problem, ByOwner, Primitive, violation(Why, What, Meetings)) :-
    Primitive =.. [Kind, Why, Owner, Condition],
    get_assoc(Owner, ByOwner, Own),
    broken(Kind, Problem-ByOwner, Owner, Condition, Own, What, Meetings).

broken(filter, Problem-_, Owner, Test, Own, filter(Owner, Test), [Meeting]) :-
    member(Meeting, Own),
    \+ passes(Test, Problem, Meeting).
broken(load, Problem-_, Owner, Most, Own, load(Owner, Most), Running) :-
    in_a_week(Own, InWeek),
    member(meeting(_, _, D, Start, _, _), InWeek),
    Next is Start + 1,
    include(touches(Problem, [window(D, Start, Next)]), InWeek, Running),
    length(Running, Load),
    Load > Most.
broken(pair, Problem-_, Owner, Relation, Own, pair(Owner, Relation), [One, Other]) :-
    append(_, [One|Later], Own),
    member(Other, Later),
    too_close(Relation, Problem, One, Other).
broken(limit, Problem-_, Person, Limit, Own, limit(Person, Limit, Found), Meetings) :-
    in_a_week(Own, InWeek),
    map_list_to_pairs(day, InWeek, Pairs),
    group_pairs_by_key(Pairs, Days),
    exceeds(Limit, Problem, Days, Found, Meetings).
broken(precedes, Problem-ByOwner, Class, Later, Own, precedes(Class, Later), [First, Next]) :-
    is_complete(Problem, Own),
    Own = [First|_],
    get_assoc(Later, ByOwner, [Next|_]),
    span(Problem, First, D, _, End),
    span(Problem, Next, NextDay, Start, _),
    D-End @> NextDay-Start.
broken(some, Problem-_, Class, Place, Own, some(Class, Place), Own) :-
    is_complete(Problem, Own),
    Place = at(D, Start, R),
    \+ ( member(meeting(_, _, Day, Time, Room, _), Own),
         maplist(matches, [D, Start, R], [Day, Time, Room])
       ).

%!  matches(+Wanted, +Value) is semidet.
%
%   A part of at(D, Start, R) allows the Value.

matches(Wanted, Value) :-
    memberchk(Wanted, [any, Value]).

is_complete(Problem, Meetings) :-
    Meetings = [meeting(C, _, _, _, _, _)|_],
    problem_course(Problem, C, course(_, _, Count, _)),
    length(Meetings, Count).

day(meeting(_, _, D, _, _, _), D).

span(Problem, meeting(C, _, D, Start, _, _), D, Start, End) :-
    problem_course(Problem, C, course(_, Minutes, _, _)),
    End is Start + Minutes.

touches(Problem, Windows, Meeting) :-
    span(Problem, Meeting, D, Start, End),
    once(( member(window(D, From, To), Windows), From < End, Start < To )).

% The meetings of some week. Weeks that have the same ones count once.
in_a_week(Meetings, InWeek) :-
    findall(Weeks, member(meeting(_, _, _, _, _, Weeks), Meetings), All),
    sort(All, WeekSets),
    append(WeekSets, Listed),
    sort(Listed, Numbers),
    findall(Sets, ( member(Week, Numbers), include(memberchk(Week), WeekSets, Sets) ), Found),
    sort(Found, Different),
    member(Sets, Different),
    include(has_weeks(Sets), Meetings, InWeek).

has_weeks(Sets, meeting(_, _, _, _, _, Weeks)) :-
    memberchk(Weeks, Sets).

passes(outside(Windows), Problem, Meeting) :-
    \+ touches(Problem, Windows, Meeting).
passes(within(Windows), Problem, Meeting) :-
    span(Problem, Meeting, D, Start, End),
    once(( member(window(D, From, To), Windows), From =< Start, End =< To )).
passes(in_rooms(Rs), _, meeting(_, _, _, _, R, _)) :-
    memberchk(R, Rs).
passes(in_weeks(Weeks), _, meeting(_, _, _, _, _, Weeks)).
passes(size_up_to(Seats), Problem, meeting(C, N, _, _, _, _)) :-
    problem_class(Problem, C, N, class(_, _, _, _, Size, _)),
    Size =< Seats.

too_close(days_apart(Days), _, One, Other) :-
    maplist(day, [One, Other], [D, Later]),
    Later - D < Days.
% Two that overlap break a load already.
too_close(travel(Ways), Problem, One, Other) :-
    span(Problem, One, D, _, End),
    span(Problem, Other, D, Start, _),
    End =< Start,
    maplist(meeting_site(Problem), [One, Other], [From, To]),
    once(( memberchk(way(From, To, Minutes), Ways) ; memberchk(way(To, From, Minutes), Ways) )),
    Start < End + Minutes,
    once(in_a_week([One, Other], [_, _])).

exceeds(days(Most), _, Days, Count, Meetings) :-
    length(Days, Count),
    Count > Most,
    pairs_values(Days, Lists),
    append(Lists, Meetings).
exceeds(minutes(Most), Problem, Days, Sum, Meetings) :-
    member(_-Meetings, Days),
    foldl(add_minutes(Problem), Meetings, 0, Sum),
    Sum > Most.
exceeds(break(From, To, Minutes), Problem, Days, 0, Meetings) :-
    member(D-OfDay, Days),
    problem_hours(Problem, hours(_, _, Step)),
    Last is (To - Minutes - From) div Step,
    forall(between(0, Last, Steps),
           ( Start is From + Steps * Step,
             End is Start + Minutes,
             include(touches(Problem, [window(D, Start, End)]), OfDay, [_|_])
           )),
    (   Last < 0 -> Meetings = OfDay
    ;   include(touches(Problem, [window(D, From, To)]), OfDay, Meetings)
    ).

add_minutes(Problem, Meeting, Sum0, Sum) :-
    span(Problem, Meeting, _, Start, End),
    Sum is Sum0 + End - Start.
