:- module(guide,
          [ guide/5,                    % +Columns, +Rows, +Dice, +Work, -Guide
            guide_allows/1,             % +Guide
            guide_value/3,              % +Guide, +Quantity, -Value
            guide_spent/1               % +Guide
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module('../../engine/rng').
:- use_module(certificate).
:- use_module(relaxation).
:- use_module(sums).

/** <module> The linear relaxation as a guide to the search, within a budget

Propagation looks at one sum at a time, and the relaxation at all together. A
guide is guide(Relaxation, WorkLeft), or `none`, which allows all and says nothing.
*/

%!  guide(+Columns, +Rows, +Dice, +Work, -Guide) is semidet.
%
%   Work counts entries of the table gone through. Fails if the table is too
%   large to get anywhere with that much, or to be kept in memory.

guide(Columns, Rows, Dice, Work, guide(Relaxation, Work)) :-
    include(is_open, Columns, Open),
    length(Open, Width),
    length(Rows, Height),
    Width * Height =< min(Work // 4, 4_000_000),
    maplist(priced(Dice), Open, Priced),
    relaxation(Priced, Rows, Relaxation).

is_open(Quantity) :-
    range(Quantity, Low, High),
    Low < High.

% Any solution will do, but unequal costs keep the method from going in circles.
priced(Dice, Quantity, Cost*Quantity) :-
    roll(Dice, 1000, Face),
    Cost is (Face + 1) / 1000.0.

%!  guide_allows(+Guide) is semidet.
%
%   Fails only if it is proved that the present bounds leave no solution.

guide_allows(none) => true.
guide_allows(Guide) =>
    Guide = guide(Relaxation, Work0),
    catch(relax(Relaxation, Work0, Work, Outcome),
          error(evaluation_error(_), _),            % rounding errors have blown the table up
          ( Work = 0, Outcome = limit )),
    nb_setarg(2, Guide, Work),
    \+ ( Outcome = clash(Weighted), refutes(Weighted) ).

%!  guide_value(+Guide, +Quantity, -Value) is semidet.
%!  guide_spent(+Guide) is semidet.

guide_value(guide(Relaxation, _), Quantity, Value) :-
    relaxed_value(Relaxation, Quantity, Value).

guide_spent(guide(_, Work)) :-
    Work =< 0.
