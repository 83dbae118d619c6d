:- module(search_probes,
          [ measured/3                  % +Facts, +Options, -Notes
          ]).
:- use_module('../../../prolog/blocks/facts').
:- use_module('../../../prolog/blocks/problem').
:- use_module('../../../prolog/blocks/search/search').
% Loaded now, so that loading is not counted.
:- use_module('../../../prolog/blocks/proofs/counts', []).
:- use_module('../../../prolog/blocks/search/labelling/complete', []).
:- use_module('../../../prolog/blocks/search/best_score', []).
:- use_module('../../../prolog/blocks/search/fewest_moves', []).

/** <module> The notes of a search, and the inferences that it took
*/

measured(Facts, Options, [inferences(Steps)|Notes]) :-
    facts_problem(Facts, Problem),
    statistics(inferences, Before),
    search(Problem, Options, Notes),
    statistics(inferences, After),
    Steps is After - Before.
