:- module(auto,
          [ auto/2                      % +Grid, +Run
          ]).
:- encoding(utf8).
:- use_module('../../engine/rng').
:- use_module('../../engine/run').
:- use_module('../grid').
:- use_module('../problem').
:- use_module('../proofs/presolve').
:- use_module(find).
:- use_module(rows/placements).
:- autoload(improve, [improver/5, improve_round/3, adopt/2, has_plan/1, has_stalled/2]).

/** <module> The strategy `auto`

Cheap counting checks come first. Then the rounds of find.pl run until there is a
verdict and, if some plans are better than others, those of improve.pl until
they stall. Budgets count steps, so a seed always gives the same plan.
*/

%!  auto(+Grid, +Run) is det.

auto(Loose, Run) :-
    note(Run, backtracks(0)),
    note(Run, strategy(rows)),
    (   presolve(Loose, Grid)
    ->  (   may_run(Run, 1) -> search_grid(Grid, Run) ; true )
    ;   conclude(infeasible(counting), Loose, Run)
    ).

may_run(Run, Round) :-
    run_option(Run, effort(Most), inf),
    Round =< Most.

search_grid(Grid, Run) :-
    run_option(Run, seed(Seed), 0),
    new_rng(Seed, Rng),
    grid_placements(Grid, Placements),
    finder(Grid, Placements, Rng, Run, Finder),
    aim(Grid, Run, Aim),
    catch(pursue(Aim, search(Grid, Placements, Rng, Finder, Run)), Ball,
          ( unless_decided(Finder, Run), throw(Ball) )),
    unless_decided(Finder, Run).

unless_decided(Finder, Run) :-
    (   noted(Run, verdict(_)) -> true ; note_closest(Finder) ).

aim(Grid, Run, Aim) :-
    grid_problem(Grid, Problem),
    (   run_option(Run, improve(false), true) -> Aim = any_plan
    ;   run_option(Run, previous([_|_]), []) -> Aim = fewest_moves
    ;   problem_aims(Problem, [_|_]) -> Aim = best_score
    ;   Aim = any_plan
    ).

pursue(any_plan, Search) :-
    find_rounds(1, Search).
% A first plan is quickly found, and is something to show if time runs out.
pursue(best_score, Search) :-
    Search = search(Grid, Placements, Rng, Finder, Run),
    find_round(Finder, 1, Found),
    conclude(Found, Grid, Run),
    (   Found = infeasible(_)
    ->  true
    ;   improver(Grid, Placements, Rng, Run, Improver),
        (   Found = solved(_, Units) -> adopt(Improver, Units) ; true ),
        improve_rounds(1, 2, Improver, Search)
    ).
% Here the best start is the previous plan.
pursue(fewest_moves, Search) :-
    Search = search(Grid, Placements, Rng, Finder, Run),
    (   early_proof(Finder, Found)
    ->  conclude(Found, Grid, Run)
    ;   improver(Grid, Placements, Rng, Run, Improver)
    ->  improve_rounds(1, 1, Improver, Search)
    ;   conclude(infeasible(rows), Grid, Run)
    ).

find_rounds(Round, Search) :-
    Search = search(Grid, _, _, Finder, Run),
    (   \+ may_run(Run, Round)
    ->  true
    ;   find_round(Finder, Round, Found),
        conclude(Found, Grid, Run),
        Next is Round + 1,
        (   Found == nothing -> find_rounds(Next, Search) ; true )
    ).

% As long as there is no plan, each round is followed by one of find.pl.
improve_rounds(Round, FindRound, Improver, Search) :-
    Search = search(Grid, _, _, Finder, Run),
    improve_round(Improver, Round, Outcome),
    (   has_plan(Improver) -> Found = nothing ; find_round(Finder, FindRound, Found) ),
    (   Found = solved(_, Units) -> adopt(Improver, Units) ; true ),
    Next is Round + 1,
    (   Outcome == optimal
    ->  note(Run, optimal(true))
    ;   Found = infeasible(_)
    ->  conclude(Found, Grid, Run)
    ;   may_run(Run, Next), \+ has_stalled(Improver, Round)
    ->  NextFind is FindRound + 1,
        improve_rounds(Next, NextFind, Improver, Search)
    ;   true
    ).

conclude(nothing, _, _).
conclude(solved(Method, Units), Grid, Run) :-
    units_in_days(Grid, Units, InDays),
    note(Run, verdict(solved(InDays))),
    note(Run, strategy(Method)).
conclude(infeasible(Method), _, Run) :-
    note(Run, verdict(infeasible)),
    note(Run, strategy(Method)).
