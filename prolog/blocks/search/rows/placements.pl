:- module(placements,
          [ grid_placements/2,          % +Grid, -Placements
            placement_count/2,          % +Placements, -Count
            practical_count/2,          % +Placements, -Count
            placement/3,                % +Placements, +Id, -Placement
            practical_placements/3,     % +Placements, ?P, -OfPractical
            competes/3                  % +Class, +Placement, +Other
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../classes').
:- use_module('../../grid').
:- use_module('../../problem').

/** <module> All the options of a grid, numbered

A placement(Id, P, From, To, Site) is an option that some group has for P. Ids
count from 1, by practical and then by option. A _row_ is one group's timetable:
the ids of its units' placements, in order of time.
*/

%!  grid_placements(+Grid, -Placements) is det.

grid_placements(Grid, placements(ById, ByPractical)) :-
    grid_problem(Grid, Problem),
    problem_practicals(Problem, Practicals),
    grid_classes(Grid, Classes),
    foldl(placements_of(Classes), Practicals, Lists, 1, _),
    compound_name_arguments(ByPractical, practicals, Lists),
    append(Lists, All),
    compound_name_arguments(ById, ids, All).

placements_of(Classes, Practical, Placements, Id0, Id) :-
    practical_id(Practical, P),
    convlist(options_of(P), Classes, Lists),
    sort(Lists, Different),
    append(Different, All),
    sort(All, Options),
    foldl(numbered(P), Options, Placements, Id0, Id).

options_of(P, Class, Options) :-
    class_enrolment(Class, P, enrolment(_, _, _, Options)).

numbered(P, option(From, To, Site), placement(Id, P, From, To, Site), Id, Next) :-
    Next is Id + 1.

%!  placement_count(+Placements, -Count) is det.
%!  practical_count(+Placements, -Count) is det.
%!  placement(+Placements, +Id, -Placement) is det.
%!  practical_placements(+Placements, ?P, -OfPractical) is nondet.

placement_count(placements(ById, _), Count) :-
    compound_name_arity(ById, _, Count).

practical_count(placements(_, ByPractical), Count) :-
    compound_name_arity(ByPractical, _, Count).

placement(placements(ById, _), Id, Placement) :-
    arg(Id, ById, Placement).

practical_placements(placements(_, ByPractical), P, OfPractical) :-
    arg(P, ByPractical, OfPractical).

%!  competes(+Class, +Placement, +Other) is semidet.
%
%   No row of the class has both: they overlap, or are of a practical that is taken once.

competes(Class, placement(_, P, From, To, _), placement(_, Q, Start, End, _)) :-
    (   Start < To, From < End -> true ; P == Q, class_enrolment(Class, P, enrolment(_, _, 1, _)) ).
