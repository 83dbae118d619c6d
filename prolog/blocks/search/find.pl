:- module(find,
          [ finder/5,                   % +Grid, +Choices, +Dice, +Run, -Finder
            early_proof/2,              % +Finder, -Found
            find_round/3,               % +Finder, +Round, -Found
            note_closest/1,             % +Finder
            model_size/2                % +Grid, -Size
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(record)).
:- use_module('../../engine/rng').
:- use_module('../../engine/run').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(rows/repair).
:- use_module(rows/roster).
:- use_module(rows/salvage).
:- use_module(rows/students).
:- autoload('../proofs/counts', [counts_search/3]).
:- autoload('labelling/complete', [complete_search/3]).

/** <module> The rounds in which `auto` looks for a plan, or for a proof that there is none

Row repair, the counts model and the complete search take turns, and each round
is about twice as long as the last. Found is solved(Method, UnitsInSlots) or
infeasible(Method); a predicate that finds neither fails.

A finder remembers closest(Faults, Rows), the rows that had the fewest faults.
*/

:- record finder(grid, choices, dice, run, groups, cohorts, closest, counted).

%!  finder(+Grid, +Choices, +Dice, +Run, -Finder) is det.

finder(Grid, Choices, Dice, Run, finder(Grid, Choices, Dice, Run, Groups, _, Closest, false)) :-
    grid_problem(Grid, Problem),
    problem_groups(Problem, Labels),
    length(Labels, Groups),
    duplicate_term(closest(inf, none), Closest).

%!  early_proof(+Finder, -Found) is semidet.
%
%   Propagation in the counts model, which is tried once only.

early_proof(Finder, infeasible(counts)) :-
    finder_counted(Finder, false),
    nb_set_counted_of_finder(true, Finder),
    finder_grid(Finder, Grid),
    counts_search(Grid, [nodes(0)], infeasible).

%!  find_round(+Finder, +Round, -Found) is semidet.

find_round(Finder, 1, Found) =>
    (   proof_comes_first(Finder), early_proof(Finder, Found)
    ->  true
    ;   with_cohorts(Finder),
        first_round(Finder, Found)
    ).
find_round(Finder, Round, Found) =>
    with_cohorts(Finder),
    patience(Finder, Patience),
    Moves is 2 * Patience * 7 ^ Round // 5 ^ Round,
    (   between(1, Round, Turn),
        turn(Finder, Round, Turn, Moves, Found)
    ;   Round >= 4,
        Backtracks is 5 << Round,
        completely(Finder, 50000, Backtracks, Found)
    ;   Backtracks is 200 << Round,
        completely(Finder, 300, Backtracks, Found)
    ),
    !.

% So many moves without progress are no sign of trouble yet.
patience(Finder, Moves) :-
    finder_groups(Finder, Groups),
    Moves is 20 + min(Groups, 100 + Groups // 4).

% The counts model costs the same for any number of groups.
proof_comes_first(Finder) :-
    finder_groups(Finder, Groups),
    finder_run(Finder, Run),
    (   Groups >= 50 -> true ; run_option(Run, focus(proof), plans) ).

% Kept for good: rounds fail, and failure would undo a binding.
with_cohorts(Finder) :-
    Finder = finder(Grid, Choices, _, _, _, Known, _, _),
    (   nonvar(Known)
    ->  true
    ;   cohorts(Grid, Choices, indifferent, Cohorts),
        nb_set_cohorts_of_finder(Cohorts, Finder)
    ).

first_round(Finder, Found) :-
    patience(Finder, Short),
    Long is 2 * Short,
    drafted(Finder, none, Roster, Drafted),
    (   Drafted == infeasible, Found = infeasible(rows)
    ;   Drafted == seated, repaired(Finder, Roster, Short, Found)
    ;   early_proof(Finder, Found)
    ;   Drafted == seated, repaired(Finder, Roster, Long, Found)
    ;   completely(Finder, 300, 400, Found)
    ),
    !.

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
        drafted(Finder, Counts, Roster, seated),
        repaired(Finder, Roster, Moves, Found)
    ).

seed(Finder, Seed) :-
    finder_dice(Finder, Dice),
    roll(Dice, 1000000, Seed).

drafted(Finder, Counts, Roster, Outcome) :-
    finder_run(Finder, Run),
    progress(Run, phase('placing groups')),
    empty_roster(Finder, Roster),
    catch(first_draft(Roster, Counts, Drafted), Ball,
          ( remember(Finder, Roster, 1000000000), throw(Ball) )),
    Outcome = Drafted.

empty_roster(finder(Grid, Choices, Dice, _, _, Cohorts, _, _), Roster) :-
    roster(Grid, Choices, Cohorts, 0, Dice, Roster).

repaired(Finder, Roster, Moves, solved(rows, Units)) :-
    catch(repair(Roster, Moves, remember(Finder, Roster), Outcome), Ball,
          ( note_first_pressure(Finder, Roster), throw(Ball) )),
    (   Outcome == solved
    ->  roster_rows(Roster, Rows),
        finder_choices(Finder, Choices),
        rows_units(Choices, Rows, Units)
    ;   note_pressure(Finder, Roster),
        fail
    ).

completely(Finder, Largest, Backtracks, Found) :-
    finder_grid(Finder, Grid),
    model_size(Grid, Size),
    Size =< Largest,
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
    old_classes(Grid, Classes),
    foldl(add_class_size, Classes, 0, Size).

add_class_size(class(Groups, Courses, _), Size0, Size) :-
    foldl(add_options, Courses, 0, Options),
    length(Groups, Count),
    Size is Size0 + Count * Options.

add_options(course(_, _, Options), Count0, Count) :-
    length(Options, Own),
    Count is Count0 + Own.

                 /*******************************
                 *     WHERE THERE IS NO PLAN   *
                 *******************************/

remember(Finder, Roster, Faults) :-
    finder_closest(Finder, Closest),
    arg(1, Closest, Fewest),
    (   Faults < Fewest
    ->  roster_rows(Roster, Rows),
        nb_setarg(2, Closest, Rows),
        nb_setarg(1, Closest, Faults),
        finder_run(Finder, Run),
        progress(Run, overfull(Faults))
    ;   true
    ).

note_first_pressure(Finder, Roster) :-
    finder_run(Finder, Run),
    (   noted(Run, pressure(_)) -> true ; note_pressure(Finder, Roster) ).

note_pressure(Finder, Roster) :-
    finder_run(Finder, Run),
    (   run_option(Run, quiet(true), false)
    ->  true
    ;   pressure(Roster, Cells),
        note(Run, pressure(Cells))
    ).

%!  note_closest(+Finder) is det.
%
%   Note the best partial plan, if there is one.

note_closest(Finder) :-
    Finder = finder(Grid, Choices, _, Run, _, _, closest(_, Rows), _),
    (   Rows \== none, run_option(Run, quiet(false), false)
    ->  empty_roster(Finder, Roster),
        partial_rows(Roster, Rows, Partial),
        rows_units(Choices, Partial, InSlots),
        units_in_days(Grid, InSlots, InDays),
        note(Run, partial(InDays))
    ;   true
    ).
