:- module(twins,
          [ twins/3                     % +Model, +Unit, -Twins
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
*/

%!  twins(+Model, +Unit, -Twins) is det.
%
%   The units of the same practical in the rows that could be swapped with
%   Unit's: same rules, same aims, and the same domains at this point of the search.

twins(Model, Unit, Twins) :-
    model_rows(Model, Rows),
    model_grid(Model, Grid),
    unit_group(Unit, G),
    once(( select(Row, Rows, Others), row_group(Row, G) )),
    unit_practical(Unit, P),
    convlist(twin(Grid, Row, P), Others, Twins).

twin(Grid, Row, P, Other, Twin) :-
    row_class(Row, Class),
    row_class(Other, Class),
    maplist(row_units, [Row, Other], [Units, OtherUnits]),
    maplist(same_domains, Units, OtherUnits),
    maplist(same_likes, Units, OtherUnits),
    maplist(own_aims(Grid), [Row, Other], [Aims, Aims]),
    row_unit(Other, P, Twin).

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

same_likes(Unit, Other) :-
    unit_likes(Unit, Likes),
    unit_likes(Other, Likes).

own_aims(Grid, Row, Own) :-
    grid_problem(Grid, Problem),
    problem_aims(Problem, Aims),
    row_group(Row, G),
    findall(idle(Weight), member(idle_weeks(G, Weight), Aims), Own, Rest),
    findall(changes(Weight), member(site_changes(G, Weight), Aims), Rest).
