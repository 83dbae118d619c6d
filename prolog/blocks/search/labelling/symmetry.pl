:- module(symmetry,
          [ symmetric_units/3           % +Model, +Unit, -Units
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module('../../../engine/propagators/fd_bits').
:- use_module('../../grid').
:- use_module('../../model/model_units').
:- use_module('../../problem').

/** <module> The addition `symmetry`: what failed for one group fails for its like

This is symmetry breaking during search (SBDS), for swaps of two groups.
*/

%!  symmetric_units(+Model, +Unit, -Units) is det.
%
%   Unit's counterparts in the rows that could be swapped with its own: same class,
%   same aims, and the same domains at this point of the search.

symmetric_units(Model, Unit, Units) :-
    model_rows(Model, Rows),
    model_grid(Model, Grid),
    unit_group(Unit, G),
    nth1(G, Rows, Row, Others),
    convlist(counterpart(Grid, Row, Unit), Others, Units).

counterpart(Grid, Row, Unit, Other, Counterpart) :-
    maplist(row_class, [Row, Other], [Class, OtherClass]),
    same_term(Class, OtherClass),
    maplist(row_units, [Row, Other], [Units, OtherUnits]),
    maplist(same_domains, Units, OtherUnits),
    maplist(same_gains, Units, OtherUnits),
    maplist(own_aims(Grid), [Row, Other], [Aims, Aims]),
    unit_practical(Unit, P),
    unit_occurrence(Unit, Occurrence),
    row_units(Other, [P], Occurrences),
    nth1(Occurrence, Occurrences, Counterpart).

same_domains(Unit, Other) :-
    maplist(same_domain(Unit, Other), [start, site, number]).

same_domain(Unit, Other, Field) :-
    unit_variable(Field, Unit, Var),
    unit_variable(Field, Other, OtherVar),
    (   var(Var), \+ fd_var(Var)        % no start numbers were posted
    ->  true
    ;   bits(Var, Domain),
        bits(OtherVar, Domain)
    ).

same_gains(Unit, Other) :-
    unit_gains(Unit, Gains),
    unit_gains(Other, Gains).

own_aims(Grid, Row, Own) :-
    grid_problem(Grid, Problem),
    problem_aims(Problem, Aims),
    row_group(Row, G),
    findall(idle(Weight), member(idle_weeks(G, Weight), Aims), Own, Rest),
    findall(changes(Weight), member(site_changes(G, Weight), Aims), Rest).
