:- module(draft,
          [ units_draft/3,              % +Problem, +Units, -Draft
            put_unit/3,                 % +Unit, +Draft0, -Draft
            draft_timetable/2,
            draft_problem/2,            % +Draft, -Problem
            practical_span/4,           % +Draft, +P, ?Start, ?End
            practical_site/3,           % +Draft, +P, ?Site
            intake/4,                   % +Draft, +G, ?P, -Intake
            open_practical/3,           % +Draft, ?G, ?P
            alternative/3,              % +Draft, ?G, ?P
            can_add/3                   % +Draft, ?G, +Selector
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../engine/bitsets').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module('../spans').
:- use_module('../timetable').

/** <module> An unfinished timetable, and the units that could still be added

Its units may break any rule. A practical is _open_ to a group
that may take one more unit of it, wherever that lies. The _limits_ are the
primitives that can close it: the enrolments, and the counts that weigh all units
of their practicals alike, such as that of a pool.
*/

:- record draft(timetable, spans, limits, open).

%!  units_draft(+Problem, +Units, -Draft) is det.

units_draft(Problem, Units, Draft) :-
    Draft = draft(Timetable, Spans, Limits, Open),
    units_timetable(Problem, Units, Timetable),
    problem_practicals(Problem, Practicals),
    maplist(calendar_spans(Problem), Practicals, Spans),
    problem_primitives(Problem, Primitives),
    include(is_limit, Primitives, Limits),
    problem_groups(Problem, Labels),
    findall(G, nth1(G, Labels, _), Groups),
    empty_assoc(None),
    foldl(note_open(Draft), Groups, None, Open).

is_limit(enrolment(_, _, _, _, _)).
is_limit(count(_, _, selector(_, any, any), _, Max)) :-
    Max \== inf.

%!  put_unit(+Unit, +Draft0, -Draft) is det.

put_unit(Unit, draft(Timetable0, Spans, Limits, Open0), Draft) :-
    Draft = draft(Timetable, Spans, Limits, Open),
    add_unit(Unit, Timetable0, Timetable),
    unit_group(Unit, G),
    note_open(Draft, G, Open0, Open).

% Open maps a group to Ps-BusyDays. Without open practicals it has no entry.
note_open(Draft, G, Open0, Open) :-
    findall(P, intake(Draft, G, P, open), Ps),
    (   Ps \== []
    ->  draft_timetable(Draft, Timetable),
        group_units(Timetable, G, Row),
        foldl(add_days, Row, 0, Busy),
        put_assoc(G, Open0, Ps-Busy, Open)
    ;   del_assoc(G, Open0, _, Fewer) -> Open = Fewer
    ;   Open = Open0
    ).

add_days(unit(_, _, _, Start, End), Days0, Days) :-
    Days is Days0 \/ ((1 << End) - (1 << Start)).

%!  draft_problem(+Draft, -Problem) is det.

draft_problem(Draft, Problem) :-
    draft_timetable(Draft, Timetable),
    timetable_problem(Timetable, Problem).

%!  intake(+Draft, +G, ?P, -Intake) is nondet.
%
%   G is enrolled in P. Intake is `open`, or full(Units) if one of these would have to go first.

intake(draft(Timetable, _, Limits, _), G, P, Intake) :-
    group_units(Timetable, G, Row),
    member(enrolment(_, Who, P, _, Most), Limits),
    among(G, Who),
    (   (   Most == 1, Unit = unit(_, P, _, _, _), memberchk(Unit, Row), Units = [Unit]
        ;   reached([P], Most, Row, Units)
        ;   member(count(_, Whose, selector(Ps, _, _), _, Max), Limits),
            among(P, Ps),
            among(G, Whose),
            reached(Ps, Max, Row, Units)
        )
    ->  Intake = full(Units)
    ;   Intake = open
    ).

reached(Ps, Max, Row, Units) :-
    Max \== inf,
    units_of(Row, Ps, Units),
    length(Units, Count),
    Count >= Max.

%!  open_practical(+Draft, ?G, ?P) is nondet.

open_practical(Draft, G, P) :-
    draft_open(Draft, Open),
    gen_assoc(G, Open, Ps-_),
    member(P, Ps).

%!  alternative(+Draft, ?G, ?P) is nondet.
%
%   P would be open to G if it gave up a unit of another practical.

alternative(Draft, G, P) :-
    draft_limits(Draft, Limits),
    memberchk(count(_, _, _, _, _), Limits),
    draft_problem(Draft, Problem),
    problem_group_count(Problem, Count),
    between(1, Count, G),
    intake(Draft, G, P, full(Units)),
    once(( member(unit(_, Q, _, _, _), Units), Q \== P )).

%!  can_add(+Draft, ?G, +Selector) is nondet.
%
%   The Selector selects a unit of a practical that is open to G, on days that G has free.

can_add(Draft, G, Selector) :-
    Selector = selector(Wanted, Sites, When),
    when_days(When, Days),
    draft_open(Draft, Open),
    gen_assoc(G, Open, Ps-Busy),
    Days /\ \Busy =\= 0,
    once(( member(P, Ps), among(P, Wanted),
           once(( practical_site(Draft, P, Site), among(Site, Sites) )),
           practical_span(Draft, P, Start, End),
           Busy /\ ((1 << End) - (1 << Start)) =:= 0,
           unit_weight(Selector, P, Site, Start, End, Weight),
           Weight > 0
         )).

% Every selected unit has one of these days.
when_days(any, -1).
when_days(starting(Days), Days).
when_days(touching(Sets), Days) :-
    union_bits(Sets, Days).

%!  practical_span(+Draft, +P, ?Start, ?End) is nondet.
%!  practical_site(+Draft, +P, ?Site) is nondet.
%
%   Where a unit of P can be put, whatever the rules say.

practical_span(Draft, P, Start, End) :-
    draft_spans(Draft, Spans),
    nth1(P, Spans, Own),
    member(Start-End, Own).

practical_site(Draft, P, Site) :-
    draft_problem(Draft, Problem),
    problem_practical(Problem, P, Practical),
    practical_sites(Practical, Sites),
    (   Sites == [] -> Site = 0 ; member(Site, Sites) ).
