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

Rounds of adaptive_penalties.pl follow a first plan. Each meets its plans at its end, so they
begin short and grow. The search ends when the score is within the option gap(Percent) of the
bound, or when a further full round has not paid.
*/

:- record scoring(incumbent, mover, lowest, work).

% round_plan(Round, Length, Epochs, Rate, Share, Kept): a short round leaves weights that are
% too high, and a long one weights that are nearly right.
round_plan(-1, 1/12,  60, 0.14, 0.25, 0).
round_plan( 0, 1/4,  100, 0.08, 0.25, 0.3).
round_plan( 1, 1,    150, 0.08, 0.25, 0.3).
round_plan( 2, 2,    300, 0.06, 0.2,  1).
round_plan( 3, 6,    600, 0.05, 0.2,  1).

% Where round 1 takes seconds, shorter ones come before it.
first_round(Scoring, Round) :-
    scoring_work(Scoring, Work),
    (   Work > 18_000_000 -> Round = -1 ; Work > 8_000_000 -> Round = 0 ; Round = 1 ).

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

% Where groups have very many options, a short round finds a plan sooner than find.pl would.
first_plan(Finder, Scoring) :-
    scoring_incumbent(Scoring, Incumbent),
    Incumbent = incumbent(Aims, Assignment, _, _, _),
    first_round(Scoring, First),
    (   catch_up(Incumbent)
    ->  Next = First
    ;   First < 1, has_many_options(Assignment), favourite_rows(Aims, Assignment, placed)
    ->  round(First, Scoring),
        Next is First + 1
    ;   Next = First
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
    Next is Round + 1,
    (   ( is_within_gap(Run) ; \+ may_run(Run, Round) )
    ->  true
    ;   % Two hurried rounds would be worse than one.
        Round =:= 0, scoring_work(Scoring, Work), work_left(Run, Left), Left < Work // 2
    ->  rounds(Next, Scoring)
    ;   incumbent_value(Incumbent, value(_, Before)),
        round(Round, Scoring),
        (   Round =:= 1 -> lower_the_bound(Scoring) ; true ),
        (   Round >= 1, \+ is_within_gap(Run), none_better(Incumbent, Round)
        ->  incumbent_value(Incumbent, value(_, Best)),
            note_bound(Run, Best)
        ;   true
        ),
        ignore(catch_up(Incumbent)),
        (   ( Round < 4 ; has_paid(Incumbent, Before) ) -> rounds(Next, Scoring) ; true )
    ).

% A guess, at five million inferences a second.
work_left(Run, Work) :-
    (   seconds_left(Run, Left) -> Work is truncate(5_000_000 * max(Left, 0.001)) ; Work = inf ).

round(Number, scoring(Incumbent, Mover, _, Base)) :-
    Incumbent = incumbent(Aims, Assignment, Run, _, _),
    progress(Run, phase(improving)),
    Planned is min(Number, 3),
    round_plan(Planned, Length, Epochs, Rate, Share, Kept),
    Work is truncate(Length * Base),
    until(Run, Number, Epochs, Until),
    make_round([ epochs(Epochs), work(Work), rate(Rate), share(Share), kept(Kept), run(Run),
                 until(Until)
               ],
               Round),
    catch(penalty_round(Aims, Mover, Round, offer_and_stop(Incumbent), Outcome),
          close_enough,
          Outcome = close_enough),
    (   ( Outcome == solved ; Outcome == gave_up, mended(Aims, Assignment) )
    ->  offer(Incumbent),
        % The first short round is only there to have a plan soon.
        (   Number < 0 -> true ; polish(Aims, Assignment), offer(Incumbent) )
    ;   true
    ).

% The bound is worked out once, and leaves most of the time to the later rounds.
lower_the_bound(scoring(Incumbent, _, Lowest, Base)) :-
    Incumbent = incumbent(Aims, Assignment, Run, value(_, Best), Rows),
    (   is_within_gap(Run)
    ->  true
    ;   progress(Run, phase(bounding)),
        Wanted is max(2_000_000, min(Base // 2, 30_000_000)),
        work_left(Run, Left),
        (   Left < 3 * Wanted -> Work is Left // 3 ; Work = Wanted ),
        assignment_rows(Assignment, Own),
        replace_rows(Assignment, Rows),
        optimised_bound(Aims, Assignment, Lowest, Best, Work, note_bound(Run)),
        replace_rows(Assignment, Own)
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

% A round leaves time for the epochs that its last faults take. After round 1, none takes
% half of the time limit.
until(Run, Round, Epochs, Until) :-
    (   seconds_left(Run, Left)
    ->  run_option(Run, time_limit(Limit), none),
        (   Left > 0.55 * Limit, Round > 1
        ->  Until is Left - Limit / 3
        ;   Until is Left * max(0.1, 35 / (Epochs + 35))
        )
    ;   Until = none
    ).

offer_and_stop(Incumbent) :-
    offer(Incumbent),
    incumbent_run(Incumbent, Run),
    (   is_within_gap(Run) -> throw(close_enough) ; true ).

% A round has paid if it gains more than a percent, and more than two of the smallest wishes.
has_paid(Incumbent, Before) :-
    incumbent_value(Incumbent, value(_, Score)),
    incumbent_aims(Incumbent, Aims),
    aims_grain(Aims, Grain),
    aims_factor(Aims, Point),
    Score - Before > max(abs(Score) / 100, 2 * Grain / Point).
