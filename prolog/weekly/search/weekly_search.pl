:- module(weekly_search,
          [ search_facts/3,             % +Facts, +Options, -Notes
            search/3                    % +Problem, +Options, -Notes
          ]).
:- encoding(utf8).
:- use_module(library(error)).
:- use_module(library(option)).
:- use_module('../../engine/race').
:- use_module('../../engine/rng').
:- use_module('../../engine/run').
:- use_module('../../engine/verdict').
:- use_module('../proofs/weekly_counting').
:- use_module('../weekly_costs').
:- use_module('../weekly_facts').
:- use_module('../weekly_grid').
:- use_module('../weekly_problem').
:- use_module(ejection).
:- use_module(occupancy).
:- use_module(weekly_auto).
:- autoload(improvement, [improve/3]).
:- autoload(weekly_paper, [paper/2]).

/** <module> The one way into all searches for a weekly timetable

A search notes its verdict in the run (engine/verdict.pl).
*/

%!  search_facts(+Facts, +Options, -Notes) is det.
%
%   As search/3 on the problem that Facts state, with the options of race/4 too.
%   Workers differ in their seeds.

search_facts(Facts, Options, Notes) :-
    facts_problem(Facts, Problem),
    (   is_improving(Problem, Options) -> Improving = true ; Improving = false ),
    race(search(Problem), no_changes, [improving(Improving)|Options], Notes).

no_changes(_, []).

is_improving(Problem, Options) :-
    option(improve(true), Options, true),
    (   option(previous([_|_]), Options) -> true ; is_scored(Problem) ).

%!  search(+Problem, +Options, -Notes) is det.
%
%   Options are those of with_run/3, and:
%
%     - strategy(auto or paper), backtracks(N), seed(N)
%     - effort(N): give up after N rounds, each about twice as long as the one before.
%       With 0 it only counts. By default it goes on until it has a verdict.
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
    run_option(Run, strategy(Strategy), auto),
    must_be(oneof([auto, paper]), Strategy),
    (   run_option(Run, effort(0), inf)
    ->  ignore(refuted_by_counting(shortage, Grid, Run))
    ;   refuted_by_counting(lone_shortage, Grid, Run)
    ->  true
    ;   ignore(search_grid(Strategy, Grid, Run))
    ).

search_grid(Strategy, Grid, Run) :-
    run_option(Run, previous(Previous), []),
    homes(Grid, Previous, Homes),
    new_occupancy(Grid, Occupancy),
    set_homes(Occupancy, Homes),
    run_option(Run, seed(Seed), 0),
    new_rng(Seed, Rng),
    new_ejection(Occupancy, Rng, Ejection),
    first_timetable(Strategy, Grid, Ejection, Run),
    occupancy_meetings(Occupancy, Meetings),
    note(Run, verdict(solved(Meetings))),
    grid_problem(Grid, Problem),
    run_option(Run, improve(Improve), true),
    is_improving(Problem, [improve(Improve), previous(Previous)]),
    improve(Ejection, Homes, Run).

first_timetable(auto, _, Ejection, Run) :-
    auto(Ejection, Run).
first_timetable(paper, Grid, Ejection, Run) :-
    \+ refuted_by_counting(shortage, Grid, Run),
    paper(Ejection, Run).
