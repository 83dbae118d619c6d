:- module(search_probes,
          [ measured/3                  % +Facts, +Options, -Notes
          ]).
:- use_module('../../prolog/problem').
:- use_module('../../prolog/search/search').
% Loaded now, so that loading is not counted.
:- use_module('../../prolog/model/counts/counts', []).
:- use_module('../../prolog/search/complete', []).
:- use_module('../../prolog/search/improve', []).

/** <module> The notes of a search, and the inferences that it took
*/

measured(Facts, Options, [inferences(Steps)|Notes]) :-
    facts_problem(Facts, Problem),
    statistics(inferences, Before),
    search(Problem, Options, Notes),
    statistics(inferences, After),
    Steps is After - Before.
