:- module(relaxation,
          [ relaxation/5,               % +Unknowns, +Sums, +Rng, +Work, -Relaxation
            relaxation_allows/1,        % +Relaxation
            relaxed_value/3,            % +Relaxation, +Quantity, -Value
            relaxation_spent/1,         % +Relaxation
            refutes/1                   % +Weighted
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(record)).
:- use_module('../../engine/rng').
:- use_module(simplex).
:- use_module(sums).

/** <module> The linear relaxation as a guide to the search, within a budget

Propagation looks at one sum at a time, and the relaxation at all together. It is a
record with the work that is left, or `none`, which allows all and says nothing.
*/

:- record relaxation(tableau, work).

%!  relaxation(+Unknowns, +Sums, +Rng, +Work, -Relaxation) is semidet.
%
%   Work counts entries of the table gone through. Fails if the table is too
%   large to get anywhere with that much, or to be kept in memory.

relaxation(Unknowns, Sums, Rng, Work, relaxation(Tableau, Work)) :-
    include(is_open, Unknowns, Open),
    length(Open, Width),
    length(Sums, Height),
    Width * Height =< min(Work // 4, 4_000_000),
    maplist(priced(Rng), Open, Priced),
    new_tableau(Priced, Sums, Tableau).

is_open(Quantity) :-
    range(Quantity, Low, High),
    Low < High.

% Any solution will do, but unequal costs keep the method from going in circles.
priced(Rng, Quantity, Cost*Quantity) :-
    draw(Rng, 1000, Number),
    Cost is (Number + 1) / 1000.0.

%!  relaxation_allows(+Relaxation) is semidet.
%
%   Fails only if it is proved that the present bounds leave no solution.

relaxation_allows(none) => true.
relaxation_allows(Relaxation) =>
    Relaxation = relaxation(Tableau, Work0),
    catch(dual_simplex(Tableau, Work0, Work, Outcome),
          error(evaluation_error(_), _),            % rounding errors have blown the table up
          ( Work = 0, Outcome = limit )),
    nb_set_work_of_relaxation(Work, Relaxation),
    \+ ( Outcome = clash(Weighted), refutes(Weighted) ).

%!  relaxed_value(+Relaxation, +Quantity, -Value) is semidet.
%!  relaxation_spent(+Relaxation) is semidet.

relaxed_value(relaxation(Tableau, _), Quantity, Value) :-
    tableau_value(Tableau, Quantity, Value).

relaxation_spent(relaxation(_, Work)) :-
    Work =< 0.

%!  refutes(+Weighted) is semidet.
%
%   Check a Farkas certificate in whole numbers. For a defined quantity, Quantity -
%   Definition is 0, and so is any weighted sum of such differences. If the bounds keep
%   that sum away from 0, there is no solution. That holds for any weights at all, so an
%   error in the floating point can lose a proof, but never make a false one.
%   Weighted lists Weight*Quantity. Quantities that have the same tag are the same.

refutes(Weighted) :-
    differences(Weighted, Terms, Rest, Tagged),
    keysort(Tagged, Sorted),
    collected(Sorted, Rest),
    terms_range(Terms, Low, High),
    (   Low > 0 -> true ; High < 0 ).

differences([], Terms, Terms, []).
differences([Weight*Quantity|Weighted], Terms0, Terms, Tagged0) :-
    quantity_definition(Quantity, Definition),
    (   Definition == free
    ->  Terms1 = Terms0, Tagged = Tagged0
    ;   Factor is round(Weight * (1 << 24)),
        Minus is -Factor,
        Terms0 = [Factor*Quantity|Terms2],
        free_terms(Definition, Minus, Terms2, Terms1, Tagged0, Tagged)
    ),
    differences(Weighted, Terms1, Terms, Tagged).

free_terms([], _, Terms, Terms, Tagged, Tagged).
free_terms([Own*Quantity|More], Outer, Terms0, Terms, Tagged0, Tagged) :-
    Factor is Own * Outer,
    quantity_definition(Quantity, Definition),
    quantity_tag(Quantity, Tag),
    (   Definition \== free
    ->  free_terms(Definition, Factor, Terms0, Terms1, Tagged0, Tagged1)
    ;   var(Tag)
    ->  Terms0 = [Factor*Quantity|Terms1], Tagged1 = Tagged0
    ;   Terms1 = Terms0, Tagged0 = [Tag-(Factor*Quantity)|Tagged1]
    ),
    free_terms(More, Outer, Terms1, Terms, Tagged1, Tagged).

% One term for each quantity, so that its factors cancel.
collected([Tag-(A*Quantity), Tag-(B*_)|Tagged], Terms) =>
    Factor is A + B,
    collected([Tag-(Factor*Quantity)|Tagged], Terms).
collected([_-Term|Tagged], Terms) =>
    Terms = [Term|More],
    collected(Tagged, More).
collected([], Terms) =>
    Terms = [].
