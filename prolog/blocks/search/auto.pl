:- module(auto,
          [ auto/2                      % +Grid, +Run
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module('../../engine/rng').
:- use_module('../../engine/run').
:- use_module('../grid').
:- use_module('../problem').
:- use_module('../proofs/presolve').
:- use_module(find).
:- use_module(rows/placements).
:- autoload(best_score, [best_score/1]).
:- autoload(fewest_moves, [fewest_moves/2]).

/** <module> The strategy `auto`

Presolve comes first. Then the rounds of find.pl run until there is a verdict or, if some
plans are better than others, those of fewest_moves.pl or best_score.pl until they stall.
Budgets count steps, so a seed gives the same plan unless the time limit interferes.
*/

%!  auto(+Grid, +Run) is det.

auto(Loose, Run) :-
    maplist(note(Run), [backtracks(0), strategy(rows)]),
    (   presolve(Loose, Grid)
    ->  (   may_run(Run, 1) -> search_grid(Grid, Run) ; true )
    ;   maplist(note(Run), [verdict(infeasible), strategy(counting)])
    ).

search_grid(Grid, Run) :-
    run_option(Run, seed(Seed), 0),
    new_rng(Seed, Rng),
    grid_placements(Grid, Placements),
    finder(Grid, Placements, Rng, Run, Finder),
    catch(pursue(Grid, Run, Finder), Ball, ( unless_decided(Finder, Run), throw(Ball) )),
    unless_decided(Finder, Run).

unless_decided(Finder, Run) :-
    (   noted(Run, verdict(_)) -> true ; note_closest(Finder) ).

pursue(Grid, Run, Finder) :-
    grid_problem(Grid, Problem),
    run_option(Run, previous(Previous), []),
    (   run_option(Run, improve(false), true) -> find_plan(Finder, _)
    ;   Previous \== [] -> fewest_moves(Finder, Previous)
    ;   problem_aims(Problem, [_|_]) -> best_score(Finder)
    ;   find_plan(Finder, _)
    ).
