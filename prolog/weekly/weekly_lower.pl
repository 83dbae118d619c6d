:- module(weekly_lower,
          [ with_rules/3,               % +Rules, +Problem0, -Problem
            rule_key/2,                 % +Rule, -Key
            problem_keys/2,             % +Problem, -Keys
            only_keys/3                 % +Problem, +Keys, -Fewer
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(weekly_problem).

/** <module> Each weekly rule as primitives

This is the only module that knows what a rule means. A rule has the name of its
field in an instance, and dropping one never loses a timetable.

    closed(Owner, Windows)      times(C, Windows)       rooms(C, Rs)    seats(R, Seats)
    days_apart(C, Days)         after(C, Cs)            parallel(C, Most)
    max_days(Person, Most)      max_minutes(Person, Most)
    travel(S1, S2, Minutes)     lunch(From, To, Minutes)
    fixed(C, N, D, Start, R)    each of the last three may be `any`
    decided(Meeting)            a draft's planner wants it so; no instance states this

All other modules read only the _primitives_. Why is the key of the rule that one
came from, or always(overlap(Owner)). An Owner is a person, room(R), course(C) or
class(C, N), and stands for its meetings.

    filter(Why, Owner, Test)    each meeting is outside(Windows), within(Windows),
                                in_rooms(Rs), in_weeks(Weeks), or of a class of
                                size_up_to(Students)
    load(Why, Owner, Most)      at most so many meetings overlap
    pair(Why, Owner, Relation)  any two meetings are days_apart(Days), or leave time to
                                travel(Ways), a list of way(S1, S2, Minutes)
    limit(Why, Person, Limit)   each week has at most days(Most) with meetings, at most
                                minutes(Most) on a day, or on each day a break(From, To,
                                Minutes) that starts a whole number of steps after From
    precedes(Why, Class, Later) a meeting of Class ends before any of Later starts
    some(Why, Class, Place)     a meeting is at(D, Start, R), where each may be `any`
*/

%!  with_rules(+Rules, +Problem0, -Problem) is det.
%
%   Problem has the primitives of its frame and of these Rules.

with_rules(Rules, Problem0, Problem) :-
    set_problem_fields([rules(Rules)], Problem0, Stated),
    findall(load(always(overlap(Owner)), Owner, 1), single(Stated, Owner), Frame, OfRules),
    foldl(add_primitives(Stated), Rules, OfRules, []),
    set_problem_fields([primitives(Frame)], Stated, Problem).

add_primitives(Problem, Rule, Primitives, Tail) :-
    (   \+ \+ clause(rule(Rule, _, _, _), _) -> true ; domain_error(problem_fact, Rule) ),
    rule_key(Rule, Why),
    findall(Primitive, rule(Rule, Problem, Why, Primitive), Primitives, Tail).

%!  rule_key(+Rule, -Key) is det.
%
%   A _key_ is a rule without its figures, such as closed(room(2)) or lunch: what a
%   conflict names, and what a planner can strike out.

rule_key(travel(_, _, _), Key) => Key = travel.
rule_key(lunch(_, _, _), Key) => Key = lunch.
rule_key(Rule, Key) =>
    Rule =.. [Kind, Subject|_],
    Key =.. [Kind, Subject].

%!  problem_keys(+Problem, -Keys) is det.
%!  only_keys(+Problem, +Keys, -Fewer) is det.
%
%   Keys is an ordered set. Fewer has only the rules with these keys.

problem_keys(Problem, Keys) :-
    problem_rules(Problem, Rules),
    maplist(rule_key, Rules, All),
    sort(All, Keys).

only_keys(Problem, Keys, Fewer) :-
    problem_rules(Problem, Rules),
    include(has_key(Keys), Rules, Kept),
    with_rules(Kept, Problem, Fewer).

has_key(Keys, Rule) :-
    rule_key(Rule, Key),
    ord_memberchk(Key, Keys).

% Who has one meeting at a time.
single(Problem, Person) :-
    person(Problem, Person).
single(Problem, room(R)) :-
    problem_room(Problem, R, _).
single(Problem, class(C, N)) :-
    problem_course(Problem, C, course(_, _, Meetings, _)),
    Meetings > 1,
    problem_class(Problem, C, N, _).

person(Problem, group(G)) :-
    problem_groups(Problem, Groups),
    nth1(G, Groups, _).
person(Problem, teacher(T)) :-
    problem_teachers(Problem, Teachers),
    nth1(T, Teachers, _).

%   rule(+Rule, +Problem, +Why, -Primitive) is nondet.

% One meeting.
rule(closed(Owner, Windows), _, Why, filter(Why, Owner, outside(Windows))).
rule(times(C, Windows), _, Why, filter(Why, course(C), within(Windows))).
rule(rooms(C, Rs), _, Why, filter(Why, course(C), in_rooms(Rs))).
rule(seats(R, Seats), Problem, Why, filter(Why, room(R), size_up_to(Seats))) :-
    problem_aims(Problem, Aims),
    \+ memberchk(aim(overfull, _), Aims).
% The meetings of a class or of a course.
rule(fixed(C, N, D, Start, R), _, Why, some(Why, class(C, N), at(D, Start, R))).
rule(decided(meeting(C, N, D, Start, R, Weeks)), _, Why, Primitive) :-
    member(Primitive,
           [some(Why, class(C, N), at(D, Start, R)), filter(Why, class(C, N), in_weeks(Weeks))]).
rule(days_apart(C, Days), Problem, Why, pair(Why, class(C, N), days_apart(Days))) :-
    Days > 0,
    problem_course(Problem, C, course(_, _, Meetings, _)),
    Meetings > 1,
    problem_class(Problem, C, N, _).
rule(after(C, Cs), Problem, Why, precedes(Why, class(Earlier, M), class(C, N))) :-
    problem_class(Problem, C, N, class(_, _, Gs, _, _, _)),
    member(Earlier, Cs),
    problem_class(Problem, Earlier, M, class(_, _, Others, _, _, _)),
    ord_intersect(Gs, Others).
rule(parallel(C, Most), _, Why, load(Why, course(C), Most)).
% The meetings of a person.
rule(max_days(Person, Most), _, Why, limit(Why, Person, days(Most))).
rule(max_minutes(Person, Most), _, Why, limit(Why, Person, minutes(Most))).
rule(lunch(From, To, Minutes), Problem, Why, limit(Why, Person, break(From, To, Minutes))) :-
    person(Problem, Person).
% The first of these rules stands for all.
rule(travel(S1, S2, Time), Problem, Why, pair(Why, Person, travel(Ways))) :-
    problem_rules(Problem, Rules),
    findall(way(A, B, Minutes), member(travel(A, B, Minutes), Rules), Ways),
    Ways = [way(S1, S2, Time)|_],
    person(Problem, Person).
