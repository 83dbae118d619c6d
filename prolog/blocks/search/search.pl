:- module(search,
          [ search/3                    % +Problem, +Options, -Notes
          ]).
:- encoding(utf8).
:- use_module('../../engine/run').
:- use_module('../../engine/verdict').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(auto).
:- autoload(best_score, [note_first_bound/2]).
:- autoload('labelling/portfolio', [paper_search/3]).

/** <module> The one way into all searches

A search notes its verdict in the run (engine/verdict.pl), with units in days.
*/

%!  search(+Problem, +Options, -Notes) is det.
%
%   Options are those of with_run/3, and:
%
%     - strategy(auto, paper or s1..s7), variant(a..g), backtracks(N), seed(N)
%     - effort(N): `auto` gives up after N rounds, each about twice as long
%       as the one before. By default it goes on until it has a verdict.
%     - previous(Units): move as few of these units, given in days, as can be.
%     - improve(false): stop at the first plan, whatever its score or moves.
%     - gap(Percent): stop at a score that is so near to the bound.
%
%   Notes always has status(solved, infeasible or unknown) and units(Units),
%   in days. It may have partial(Units), which break no rule but for the ones
%   that ask for more units; pressure(Cells), the most contested first, each
%   cell(Owner, Start, End, Weight); score(S); bound(B), which no score exceeds;
%   moves(N); optimal(true); and
%   figures for the plan's stats, such as strategy(Name) and backtracks(N).

search(Problem, Options, Notes) :-
    with_verdict(units, Options, run_strategy(Problem), Notes).

run_strategy(Problem, Run) :-
    problem_grid(Problem, Grid),
    run_option(Run, strategy(Strategy), auto),
    (   problem_aims(Problem, [_|_]), \+ makes_its_own_bound(Strategy, Run)
    ->  note_first_bound(Grid, Run)
    ;   true
    ),
    (   Strategy == auto -> auto(Grid, Run) ; paper_search(Strategy, Grid, Run) ).

makes_its_own_bound(auto, Run) :-
    run_option(Run, previous([]), []).
