:- module(closures,
          [ closures/2,                 % +Tables, -Closures
            closed_option/5,            % +Closures, +Class, +P, +Option, -Closure
            without_closed/3            % +Closures, +Class0, -Class
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../../engine/grouping').
:- use_module('../classes').
:- use_module('../grid').
:- use_module(supply).
:- use_module(tables).

/** <module> Options that a load rules out, whatever the other groups do

A closure(Load, Students, Slots, Figures) closes the load's users in the set of
Slots, for groups of so many students or more. There the load has no place, too few
seats, or too few groups to run at all. Figures has that number for each slot.
*/

%!  closures(+Tables, -Closures) is det.
%
%   Closures lists P-BySite, where BySite is an assoc of lists of closures.

closures(Tables, Closures) :-
    tables_grid(Tables, Grid),
    grid_classes(Grid, Classes),
    maplist(class_students, Classes, Each),
    sort(Each, Sizes),
    grid_loads(Grid, Loads),
    findall(P-(Site-closure(Load, Students, Slots, Figures)),
            ( member(Load, Loads),
              closing(Load, Tables, Sizes, Students, Least, Figures),
              min_list(Figures, Lowest),
              Lowest < Least,
              slots_where(>(Least), Figures, Slots),
              Load = load(_, Users, _, _, _),
              member(P-Site, Users)
            ),
            Pairs),
    grouped(Pairs, ByPractical),
    maplist(by_site, ByPractical, Closures).

closing(load(_, _, groups, _, Highs), _, _, 0, 1, Highs).
closing(load(_, _, students, _, Highs), _, Sizes, Students, Students, Highs) :-
    member(Students, Sizes).
closing(load(_, Users, running, [Least|_], _), Tables, _, 0, Least, Figures) :-
    usable_places(Tables, Users, Figures).

by_site(P-Pairs, P-BySite) :-
    grouped(Pairs, Groups),
    ord_list_to_assoc(Groups, BySite).

%!  closed_option(+Closures, +Class, +P, +Option, -Closure) is nondet.

closed_option(Closures, Class, P, option(From, To, Site), Closure) :-
    memberchk(P-BySite, Closures),
    (   get_assoc(any, BySite, Own) ; get_assoc(Site, BySite, Own) ),
    Closure = closure(_, Least, Slots, _),
    member(Closure, Own),
    Slots /\ ((1 << To) - (1 << From)) =\= 0,
    class_students(Class, Students),
    Students >= Least.

%!  without_closed(+Closures, +Class0, -Class) is det.

without_closed(Closures, Class0, Class) :-
    class_enrolments(Class0, Enrolments0),
    maplist(open_enrolment(Closures, Class0), Enrolments0, Enrolments),
    set_enrolments_of_class(Enrolments, Class0, Class).

open_enrolment(Closures, Class, enrolment(P, Min, Max, All), enrolment(P, Min, Max, Open)) :-
    (   memberchk(P-_, Closures)
    ->  exclude(is_closed(Closures, Class, P), All, Open)
    ;   Open = All
    ).

is_closed(Closures, Class, P, Option) :-
    closed_option(Closures, Class, P, Option, _).
