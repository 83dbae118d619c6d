:- module(best_score,
          [ best_score/1,               % +Finder
            note_first_bound/2          % +Grid, +Run
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(record)).
:- use_module('../../engine/rng').
:- use_module('../../engine/run').
:- use_module('../../engine/sharing').
:- use_module('../classes').
:- use_module('../grid').
:- use_module(find).
:- use_module(incumbent).
:- use_module(rows/adaptive_penalties).
:- use_module(rows/assignment).
:- use_module(rows/augmented_lagrangian).
:- use_module(rows/evaluation).
:- use_module(rows/group_states).
:- use_module(rows/lagrangian_bound).
:- use_module(rows/min_conflicts).
:- use_module(rows/move_mix).
:- use_module(rows/multipliers).
:- use_module(rows/placements).

/** <module> The rounds in which `auto` looks for a high score, and for a bound on it

Rounds of adaptive_penalties.pl follow a first plan, the first ones short. The search ends
when the score is within the option gap(Percent) of the bound, or when a full round has not paid.
*/

:- record scoring(incumbent, mover, lowest, work).

% round_plan(Round, Length, Fields): later rounds begin with weights that are nearly right.
round_plan(1, Length, Fields) => Length = 1, Fields = [epochs(150), rate(0.1), share(0.25)].
round_plan(2, Length, Fields) => Length = 2, Fields = [epochs(300), rate(0.06), share(0.2)].
round_plan(_, Length, Fields) => Length = 6, Fields = [epochs(600), rate(0.05), share(0.2)].

%!  best_score(+Finder) is det.

best_score(Finder) :-
    finder_run(Finder, Run),
    (   costed_assignment(Finder, [], Aims, Assignment)
    ->  first_bound(Aims, Assignment, Bound, Lowest),
        note_bound(Run, Bound),
        assignment_subclasses(Assignment, Subclasses),
        finder_subclasses(Finder, Subclasses),
        incumbent(Aims, Assignment, Run, Incumbent),
        aims_grain(Aims, Grain),
        mover(Assignment, Grain, Mover),
        assignment_grid(Assignment, Grid),
        base_work(Grid, Work),
        first_plan(Finder, scoring(Incumbent, Mover, Lowest, Work))
    ;   conclude(Finder, infeasible(rows))
    ).

% Where groups have very many options, the first round finds a plan as soon as find.pl would.
first_plan(Finder, Scoring) :-
    scoring_incumbent(Scoring, Incumbent),
    Incumbent = incumbent(Aims, Assignment, _, _, _),
    (   catch_up(Incumbent)
    ->  Next = 1
    ;   has_many_options(Assignment), favourite_rows(Aims, Assignment, placed)
    ->  round(1, Scoring),
        Next = 2
    ;   Next = 1
    ),
    (   has_plan(Incumbent)
    ->  rounds(Next, Scoring)
    ;   find_plan(Finder, solved(_, Units))
    ->  adopt(Incumbent, Units),
        rounds(Next, Scoring)
    ;   true
    ),
    incumbent_run(Incumbent, Run),
    (   noted(Run, score(Best)), noted(Run, bound(Best)) -> note(Run, optimal(true)) ; true ).

has_many_options(Assignment) :-
    assignment_grid(Assignment, Grid),
    model_size(Grid, Options),
    group_count(Assignment, Groups),
    Options > 1000 * Groups.

%!  note_first_bound(+Grid, +Run) is det.
%
%   A bound for the searches that make none of their own.

note_first_bound(Grid, Run) :-
    grid_placements(Grid, Placements),
    new_rng(0, Rng),
    (   aims_assignment(Grid, Placements, [], Rng, Aims, Assignment)
    ->  first_bound(Aims, Assignment, Bound, _),
        note_bound(Run, Bound)
    ;   true
    ).

% A unit gets the more work, the more options its group has to choose from.
base_work(Grid, Work) :-
    grid_classes(Grid, Classes),
    foldl(add_class_work, Classes, 0, Sum),
    Work is truncate(1100 * Sum).

add_class_work(Class, Sum0, Sum) :-
    class_enrolments(Class, Enrolments),
    foldl(add_enrolment, Enrolments, 0-0, Units-Options),
    class_size(Class, Groups),
    Sum is Sum0 + Groups * Units * sqrt(Options).

add_enrolment(enrolment(_, Min, Max, Own), Units0-Options0, Units-Options) :-
    Units is Units0 + (Min + min(Max, Min + 2)) / 2,
    length(Own, Count),
    Options is Options0 + Count.

rounds(Round, Scoring) :-
    scoring_incumbent(Scoring, Incumbent),
    incumbent_run(Incumbent, Run),
    (   \+ is_within_gap(Run), may_run(Run, Round)
    ->  incumbent_value(Incumbent, value(_, Before)),
        round(Round, Scoring),
        (   \+ is_within_gap(Run), none_better(Incumbent, Round)
        ->  incumbent_value(Incumbent, value(_, Best)),
            note_bound(Run, Best)
        ;   true
        ),
        ignore(catch_up(Incumbent)),
        Next is Round + 1,
        (   ( Round < 3 ; has_paid(Incumbent, Before) ) -> rounds(Next, Scoring) ; true )
    ;   true
    ).

round(Number, scoring(Incumbent, Mover, Lowest, Base)) :-
    Incumbent = incumbent(Aims, Assignment, Run, _, _),
    progress(Run, phase(improving)),
    round_plan(Number, Length, Fields),
    Work is Length * Base,
    until(Run, Number, Until),
    make_round([work(Work), run(Run), until(Until)|Fields], Round),
    catch(penalty_round(Aims, Mover, Round, offer_and_stop(Incumbent), Outcome),
          close_enough,
          Outcome = close_enough),
    (   ( Outcome == solved ; Outcome == gave_up, mended(Aims, Assignment) )
    ->  polish(Aims, Assignment),
        offer(Incumbent)
    ;   true
    ),
    (   incumbent_value(Incumbent, value(_, Best)),
        \+ is_within_gap(Run),
        bound_work(Number, Base, Assignment, Run, Allowed)
    ->  progress(Run, phase(bounding)),
        assignment_rows(Assignment, Own),
        incumbent_rows(Incumbent, Rows),
        replace_rows(Assignment, Rows),
        optimised_bound(Aims, Assignment, Lowest, Best, Allowed, note_bound(Run)),
        replace_rows(Assignment, Own)
    ;   true
    ).

% Row repair, blind to the score, is better at a last stubborn fault.
mended(Aims, Assignment) :-
    all_groups(Assignment, Groups),
    maplist(nb_set_factor_of_group(0), Groups),
    with_weights_kept(Assignment, ( level_weights(Assignment, 1024),
                                    repair(Assignment, 300, ignore_record, Outcome) )),
    drop_favours(Aims, Assignment),
    Outcome == solved.

ignore_record(_).

% A round's plans come at its end. So it leaves time for its last faults, and after the
% first none takes more than a third of the time limit.
until(Run, Round, Until) :-
    (   seconds_left(Run, Left)
    ->  run_option(Run, time_limit(Limit), none),
        (   Left > 0.45 * Limit, Round > 1 -> Until is Left - Limit / 3 ; Until is Left / 6 )
    ;   Until = none
    ).

% The bound is worked out once: early where it may well close, and where time may run out.
% With very many options, no row would be sure to be the cheapest.
bound_work(Round, Base, Assignment, Run, Work) :-
    \+ has_many_options(Assignment),
    (   Base < 1_000_000 -> Round =:= 1 ; Base < 5_000_000 -> Round =:= 3 ; Round =:= 2 ),
    Work is max(1_000_000, min(3 * Base // 2, 25_000_000)),
    \+ ( seconds_left(Run, Left), Left < Work / 1_000_000 ).

offer_and_stop(Incumbent) :-
    offer(Incumbent),
    incumbent_run(Incumbent, Run),
    (   is_within_gap(Run) -> throw(close_enough) ; true ).

% A round that gains no more than two of the smallest wishes has not paid.
has_paid(Incumbent, Before) :-
    incumbent_value(Incumbent, value(_, Score)),
    incumbent_aims(Incumbent, Aims),
    aims_grain(Aims, Grain),
    aims_factor(Aims, Point),
    (Score - Before) * Point > 2 * Grain.
