:- module(find,
          [ finder/5,                   % +Grid, +Placements, +Rng, +Run, -Finder
            finder_run/2, finder_subclasses/2,
            costed_assignment/4,        % +Finder, +Previous, -Aims, -Assignment
            may_run/2,                  % +Run, +Round
            conclude/2,                 % +Finder, +Found
            early_proof/2,              % +Finder, -Found
            find_plan/2,                % +Finder, -Found
            find_round/3,               % +Finder, +Round, -Found
            note_closest/1,             % +Finder
            model_size/2                % +Grid, -Size
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(record)).
:- use_module('../../engine/rng').
:- use_module('../../engine/run').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(rows/assignment).
:- use_module(rows/group_states).
:- use_module(rows/min_conflicts).
:- use_module(rows/partial_plan).
:- use_module(rows/span_places).
:- autoload('rows/evaluation', [aims_assignment/6]).
:- autoload('../proofs/counts', [counts_search/3]).
:- autoload('labelling/complete', [complete_search/3]).

/** <module> The rounds in which `auto` looks for a plan, or for a proof that there is none

Row repair, the counts model and the complete search take turns, and each round
is about twice as long as the last. Found is solved(Method, UnitsInSlots) or
infeasible(Method). `subclasses` is bound when a round first needs it.

A finder remembers the rows that came `closest` to a plan, and their `excess` over the bounds.
*/

:- record finder(grid, placements, rng, run, groups, subclasses, closest, excess, counted).

%!  finder(+Grid, +Placements, +Rng, +Run, -Finder) is det.

finder(Grid, Placements, Rng, Run, Finder) :-
    grid_problem(Grid, Problem),
    problem_group_count(Problem, Groups),
    Finder = finder(Grid, Placements, Rng, Run, Groups, _, none, inf, false).

%!  costed_assignment(+Finder, +Previous, -Aims, -Assignment) is semidet.
%
%   As aims_assignment/6, on the finder's grid.

costed_assignment(finder(Grid, Placements, Rng, _, _, _, _, _, _), Previous, Aims, Assignment) :-
    aims_assignment(Grid, Placements, Previous, Rng, Aims, Assignment).

%!  may_run(+Run, +Round) is semidet.

may_run(Run, Round) :-
    run_option(Run, effort(Most), inf),
    Round =< Most.

%!  conclude(+Finder, +Found) is det.
%
%   Note the verdict, if Found is one.

conclude(_, nothing) =>
    true.
conclude(Finder, solved(Method, Units)) =>
    finder_grid(Finder, Grid),
    finder_run(Finder, Run),
    units_in_days(Grid, Units, InDays),
    maplist(note(Run), [verdict(solved(InDays)), strategy(Method)]).
conclude(Finder, infeasible(Method)) =>
    finder_run(Finder, Run),
    maplist(note(Run), [verdict(infeasible), strategy(Method)]).

%!  early_proof(+Finder, -Found) is semidet.
%
%   Propagation in the counts model, which is tried once only.

early_proof(Finder, infeasible(counts)) :-
    finder_counted(Finder, false),
    nb_set_counted_of_finder(true, Finder),
    finder_grid(Finder, Grid),
    counts_search(Grid, [nodes(0)], infeasible).

%!  find_plan(+Finder, -Found) is det.
%
%   Run rounds until one has a verdict, which is noted, or the effort is spent.

find_plan(Finder, Found) :-
    find_plan(Finder, 1, Verdict),
    Found = Verdict.

find_plan(Finder, Round, Found) :-
    find_round(Finder, Round, First),
    conclude(Finder, First),
    Next is Round + 1,
    finder_run(Finder, Run),
    (   First == nothing, may_run(Run, Next) -> find_plan(Finder, Next, Found) ; Found = First ).

%!  find_round(+Finder, +Round, -Found) is det.
%
%   Found is `nothing` if the round has no verdict.

find_round(Finder, Round, Found) :-
    Finder = finder(Grid, Placements, _, _, _, Subclasses, _, _, _),
    (   Round =:= 1, proof_comes_first(Finder), early_proof(Finder, Proof)
    ->  Found = Proof
    ;   ( nonvar(Subclasses) ; subclasses(Grid, Placements, none, Subclasses) )
    ->  (   ( rows_and_counts(Round, Finder, Verdict) ; completely(Finder, Round, Verdict) )
        ->  Found = Verdict
        ;   Found = nothing
        )
    ;   Found = infeasible(rows)
    ).

% So many moves without progress are no sign of trouble yet.
patience(Finder, Moves) :-
    finder_groups(Finder, Groups),
    Moves is 20 + min(Groups, 100 + Groups // 4).

% The counts model costs the same for any number of groups.
proof_comes_first(Finder) :-
    finder_groups(Finder, Groups),
    finder_run(Finder, Run),
    (   is_many(Groups) -> true ; run_option(Run, focus(proof), plans) ).

rows_and_counts(1, Finder, Found) =>
    patience(Finder, Short),
    Long is 2 * Short,
    drafted(Finder, 1, none, Assignment, Drafted),
    (   Drafted == infeasible, Found = infeasible(rows)
    ;   Drafted == placed, repaired(Finder, Assignment, Short, Found)
    ;   early_proof(Finder, Found)
    ;   Drafted == placed, repaired(Finder, Assignment, Long, Found)
    ).
rows_and_counts(Round, Finder, Found) =>
    patience(Finder, Patience),
    Moves is 2 * Patience * 7 ^ Round // 5 ^ Round,
    between(1, Round, Turn),
    turn(Finder, Round, Turn, Moves, Found).

% Every other turn takes its start dates from the counts model.
turn(Finder, Round, Turn, Moves, Found) :-
    (   Turn mod 2 =:= 1
    ->  finder_grid(Finder, Grid),
        finder_run(Finder, Run),
        progress(Run, phase('counting places')),
        seed(Finder, Seed),
        finder_groups(Finder, Groups),
        Nodes is (40 << Round) // Round * (1 + Groups // 250),
        counts_search(Grid, [nodes(Nodes), seed(Seed)], Counted)
    ;   Counted = limit
    ),
    (   Counted == infeasible
    ->  Found = infeasible(counts)
    ;   (   Counted = counts(Counts) -> true ; Counts = none ),
        drafted(Finder, Round, Counts, Assignment, Drafted),
        (   Drafted == infeasible, Found = infeasible(rows)
        ;   Drafted == placed, repaired(Finder, Assignment, Moves, Found)
        )
    ).

seed(Finder, Seed) :-
    finder_rng(Finder, Rng),
    draw(Rng, 1000000, Seed).

drafted(Finder, Round, Counts, Assignment, Outcome) :-
    finder_run(Finder, Run),
    progress(Run, phase('placing groups')),
    empty_assignment(Finder, Assignment),
    catch(first_draft(Assignment, Round, Counts, Drafted), Ball,
          ( remember(Finder, Assignment, 1000000000), throw(Ball) )),
    Outcome = Drafted.

empty_assignment(finder(Grid, Placements, Rng, _, _, Subclasses, _, _, _), Assignment) :-
    assignment(Grid, Placements, Subclasses, 0, Rng, Assignment).

repaired(Finder, Assignment, Moves, solved(rows, Units)) :-
    catch(repair(Assignment, Moves, remember(Finder, Assignment), Outcome), Ball,
          ( note_first_pressure(Finder, Assignment), throw(Ball) )),
    (   Outcome == solved
    ->  assignment_rows(Assignment, Rows),
        finder_placements(Finder, Placements),
        rows_units(Placements, Rows, Units)
    ;   note_pressure(Finder, Assignment),
        fail
    ).

% On a tiny model in every round, and on one that is not huge from the fourth on.
completely(Finder, Round, Found) :-
    finder_grid(Finder, Grid),
    model_size(Grid, Size),
    (   Size =< 300 -> Backtracks is 200 << Round
    ;   Size =< 50000, Round >= 4, Backtracks is 5 << Round
    ),
    finder_run(Finder, Run),
    progress(Run, phase('complete search')),
    seed(Finder, Seed),
    complete_search(Grid, [backtracks(Backtracks), seed(Seed)], Outcome),
    (   Outcome = solved(Units) -> Found = solved(complete, Units)
    ;   Outcome == infeasible, Found = infeasible(complete)
    ).

%!  model_size(+Grid, -Size) is det.
%
%   The options of all groups together, by which the CLP(FD) model grows.

model_size(Grid, Size) :-
    grid_classes(Grid, Classes),
    foldl(add_class_size, Classes, 0, Size).

add_class_size(Class, Size0, Size) :-
    class_enrolments(Class, Enrolments),
    foldl(add_options, Enrolments, 0, Options),
    class_size(Class, Groups),
    Size is Size0 + Groups * Options.

add_options(enrolment(_, _, Max, Options), Count0, Count) :-
    length(Options, Own),
    Count is Count0 + Max * Own.

                 /*******************************
                 *     WHERE THERE IS NO PLAN   *
                 *******************************/

remember(Finder, Assignment, Excess) :-
    finder_excess(Finder, Least),
    (   Excess < Least
    ->  assignment_rows(Assignment, Rows),
        nb_set_closest_of_finder(Rows, Finder),
        nb_set_excess_of_finder(Excess, Finder),
        finder_run(Finder, Run),
        progress(Run, overfull(Excess))
    ;   true
    ).

note_first_pressure(Finder, Assignment) :-
    finder_run(Finder, Run),
    (   noted(Run, pressure(_)) -> true ; note_pressure(Finder, Assignment) ).

note_pressure(Finder, Assignment) :-
    finder_run(Finder, Run),
    (   run_option(Run, quiet(true), false)
    ->  true
    ;   pressure(Assignment, Cells),
        note(Run, pressure(Cells))
    ).

%!  note_closest(+Finder) is det.
%
%   Note the best partial plan, if there is one.

note_closest(Finder) :-
    Finder = finder(Grid, Placements, Rng, Run, _, _, Rows, _, _),
    (   Rows \== none, run_option(Run, quiet(false), false)
    ->  subclasses(Grid, Placements, none, Subclasses),
        assignment(Grid, Placements, Subclasses, 0, Rng, Assignment),
        partial_rows(Assignment, Rows, Partial),
        rows_units(Placements, Partial, InSlots),
        units_in_days(Grid, InSlots, InDays),
        note(Run, partial(InDays))
    ;   true
    ).
