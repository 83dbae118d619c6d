:- module(weekly_search,
          [ search_facts/3,             % +Facts, +Options, -Notes
            search/3                    % +Problem, +Options, -Notes
          ]).
:- encoding(utf8).
:- use_module(library(option)).
:- use_module('../../engine/race').
:- use_module('../../engine/run').
:- use_module('../../engine/verdict').
:- use_module('../weekly_facts').
:- use_module('../weekly_grid').
:- use_module('../weekly_problem').
:- use_module(weekly_auto).

/** <module> The one way into all searches for a weekly timetable

A search notes its verdict in the run (engine/verdict.pl).
*/

%!  search_facts(+Facts, +Options, -Notes) is det.
%
%   As search/3 on the problem that Facts state, with the options of race/4 too.
%   Workers differ in their seeds.

search_facts(Facts, Options, Notes) :-
    facts_problem(Facts, Problem),
    (   option(improve(true), Options, true),
        ( option(previous([_|_]), Options) ; is_scored(Problem) )
    ->  Improving = true
    ;   Improving = false
    ),
    race(search(Problem), no_changes, [improving(Improving)|Options], Notes).

no_changes(_, []).

%!  search(+Problem, +Options, -Notes) is det.
%
%   Options are those of with_run/3, and:
%
%     - strategy(auto or paper), backtracks(N), seed(N)
%     - effort(N): give up after N rounds, each about twice as long as the one before.
%       With 0, `auto` only counts. By default it goes on until it has a verdict.
%     - previous(Meetings): keep as many of these as can be.
%     - improve(false): stop at the first timetable, whatever its score or moves.
%
%   Notes always has status(solved, infeasible or unknown) and meetings(Meetings). It may
%   have partial(Meetings), which break no rule; score(S); moves(N); optimal(true);
%   witness(Witness), of weekly_counting.pl; pressure(Classes), a class(C, N, Weight) for
%   those that were ejected most; and figures such as strategy(Name) and backtracks(N).

search(Problem, Options, Notes) :-
    with_verdict(meetings, Options, run_strategy(Problem), Notes).

run_strategy(Problem, Run) :-
    note(Run, backtracks(0)),
    problem_grid(Problem, Grid),
    auto(Grid, Run).
