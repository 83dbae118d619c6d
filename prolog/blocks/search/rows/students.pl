:- module(students,
          [ cohorts/4,                  % +Grid, +Choices, +Tastes, -Cohorts
            enrol/3,                    % +Cohorts, +Factor, -Students
            student_group/2, student_syllabus/2, student_row/2, student_factor/2,
            set_row/2, set_factor/2,
            rows_units/3,               % +Choices, +Rows, -Units
            units_rows/4                % +Choices, +Units, +Students, -Rows
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../grid').
:- use_module(choices).
:- use_module(syllabus).
:- use_module(taste).

/** <module> The groups, as the row search sees them

A cohort(Groups, Syllabus) has the groups that share all rules and wishes. A
student is one group with its present row, and with the factor by which its own
costs count against the prices. Students is an array by group number, and Rows a
list in the same order.
*/

:- record student(group, syllabus, row, factor).

%!  cohorts(+Grid, +Choices, +Tastes, -Cohorts) is det.
%
%   Tastes is an array by group, or `indifferent`.

cohorts(Grid, Choices, Tastes, Cohorts) :-
    old_classes(Grid, Classes),
    foldl(class_cohorts(Grid, Choices, Tastes), Classes, Cohorts, []).

class_cohorts(Grid, Choices, Tastes, Class, Cohorts, Tail) :-
    Class = class(Groups, _, _),
    (   Tastes == indifferent
    ->  indifferent(Taste),
        ByTaste = [Taste-Groups]
    ;   map_list_to_pairs(taste_of(Tastes), Groups, Pairs),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, ByTaste)
    ),
    foldl(cohort(Grid, Choices, Class), ByTaste, Cohorts, Tail).

taste_of(Tastes, G, Taste) :-
    arg(G, Tastes, Taste).

cohort(Grid, Choices, Class, Taste-Groups, [cohort(Groups, Syllabus)|Tail], Tail) :-
    syllabus(Grid, Choices, Class, Taste, Syllabus).

%!  enrol(+Cohorts, +Factor, -Students) is det.

enrol(Cohorts, Factor, Students) :-
    foldl(add_size, Cohorts, 0, Count),
    compound_name_arity(Students, students, Count),
    maplist(enrol_cohort(Factor, Students), Cohorts).

add_size(cohort(Groups, _), Count0, Count) :-
    length(Groups, Size),
    Count is Count0 + Size.

enrol_cohort(Factor, Students, cohort(Groups, Syllabus)) :-
    maplist(enrol_group(Factor, Students, Syllabus), Groups).

enrol_group(Factor, Students, Syllabus, G) :-
    arg(G, Students, student(G, Syllabus, [], Factor)).

%!  set_row(+Student, +Row) is det.
%!  set_factor(+Student, +Factor) is det.

set_row(Student, Row) :-
    nb_setarg(3, Student, Row).

set_factor(Student, Factor) :-
    nb_setarg(4, Student, Factor).

%!  rows_units(+Choices, +Rows, -Units) is det.
%!  units_rows(+Choices, +Units, +Students, -Rows) is det.
%
%   Units are in slots.

rows_units(Choices, Rows, Units) :-
    findall(unit(G, P, Site, From, To),
            ( nth1(G, Rows, Row),
              member(Id, Row),
              choice(Choices, Id, choice(_, P, From, To, Site))
            ),
            Units).

units_rows(Choices, Units, Students, Rows) :-
    maplist(timed_choice(Choices), Units, Timed),
    msort(Timed, Sorted),
    compound_name_arity(Students, _, Count),
    findall(G, between(1, Count, G), Groups),
    foldl(take_row, Groups, Rows, Sorted, []).

timed_choice(Choices, unit(G, P, Site, From, To), timed(G, From, Id)) :-
    practical_choices(Choices, P, All),
    memberchk(choice(Id, P, From, To, Site), All).

take_row(G, Row, Timed0, Timed) :-
    (   Timed0 = [timed(G, _, Id)|Later]
    ->  Row = [Id|More],
        take_row(G, More, Later, Timed)
    ;   Row = [], Timed = Timed0
    ).
