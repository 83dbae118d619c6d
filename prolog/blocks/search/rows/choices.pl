:- module(choices,
          [ grid_choices/2,             % +Grid, -Choices
            choice_count/2,             % +Choices, -Count
            choice/3,                   % +Choices, +Id, -Choice
            practical_choices/3,        % +Choices, +P, -OfPractical
            collide/2                   % +Choice, +Other
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../grid').
:- use_module('../../problem').

/** <module> All the options of a grid, numbered

A choice(Id, P, From, To, Site) is an option that some group has. Ids count
from 1, by practical and then by option. A _row_ is the list of the ids that one
group takes, in order of time.
*/

%!  grid_choices(+Grid, -Choices) is det.

grid_choices(Grid, choices(ById, ByPractical)) :-
    grid_problem(Grid, Problem),
    problem_practicals(Problem, Practicals),
    old_classes(Grid, Classes),
    foldl(choices_of(Classes), Practicals, Lists, 1, _),
    compound_name_arguments(ByPractical, practicals, Lists),
    append(Lists, All),
    compound_name_arguments(ById, ids, All).

choices_of(Classes, Practical, Choices, Id0, Id) :-
    practical_id(Practical, P),
    convlist(options_of(P), Classes, Lists),
    sort(Lists, Different),
    append(Different, All),
    sort(All, Options),
    numbered(Options, P, Choices, Id0, Id).

options_of(P, class(_, Courses, _), Options) :-
    memberchk(course(P, _, Options), Courses).

numbered([], _, [], Id, Id).
numbered([option(From, To, Site)|Options], P, [choice(Id0, P, From, To, Site)|Choices], Id0, Id) :-
    Id1 is Id0 + 1,
    numbered(Options, P, Choices, Id1, Id).

%!  choice_count(+Choices, -Count) is det.
%!  choice(+Choices, +Id, -Choice) is det.
%!  practical_choices(+Choices, ?P, -OfPractical) is nondet.

choice_count(choices(ById, _), Count) :-
    compound_name_arity(ById, _, Count).

choice(choices(ById, _), Id, Choice) :-
    arg(Id, ById, Choice).

practical_choices(choices(_, ByPractical), P, OfPractical) :-
    arg(P, ByPractical, OfPractical).

%!  collide(+Choice, +Other) is semidet.
%
%   No row has both.

collide(choice(_, P, From, To, _), choice(_, Q, Start, End, _)) :-
    (   P =:= Q -> true ; Start < To, From < End ).
