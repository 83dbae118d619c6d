:- module(workers,
          [ search_facts/3              % +Facts, +Options, -Notes
          ]).
:- encoding(utf8).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../../engine/race').
:- use_module('../facts').
:- use_module('../problem').
:- use_module(search).

/** <module> What `solve` calls, and how its workers differ
*/

%!  search_facts(+Facts, +Options, -Notes) is det.
%
%   As search/3 on the problem that Facts state, with the options of race/4 too.

search_facts(Facts, Options, Notes) :-
    facts_problem(Facts, Problem),
    option(strategy(Strategy), Options, auto),
    (   improving(Problem, Options) -> Improving = true ; Improving = false ),
    race(search(Problem), method(Strategy, Improving, Problem),
         [improving(Improving)|Options], Notes).

improving(Problem, Options) :-
    option(improve(true), Options, true),
    (   option(previous(_), Options) -> true ; \+ problem_aims(Problem, []) ).

% The options by which a worker differs from the first, beside its seed.
method(auto, false, Problem, Number, Changes), Number mod 4 =:= 3, suits_portfolio(Problem) =>
    Changes = [strategy(paper)].
method(auto, false, _, Number, Changes), Number mod 4 =:= 2 =>
    Changes = [focus(proof)].
method(Strategy, _, _, _, Changes), memberchk(Strategy, [auto, paper]) =>
    Changes = [].
method(_Single, _, _, Number, Changes) =>
    Place is Number mod 3,
    nth0(Place, [domain, practical, group], Order),
    Changes = [order(Order), values(emptiest)].

% Beyond some hundred units, posting the model costs more than it can gain.
suits_portfolio(Problem) :-
    problem_group_count(Problem, Groups),
    problem_practicals(Problem, Practicals),
    length(Practicals, Count),
    Groups * Count =< 400.
