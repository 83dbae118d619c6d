:- module(cures,
          [ cures/4                     % +Trial, +Keys, +Reasons, :Report
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../run').
:- use_module(conflict).
:- use_module(softening).
:- use_module(trial).

/** <module> Small changes that give the whole problem a plan

A cure starts from a _candidate_ against the conflict at hand, drops a rule of each
further conflict until there is a plan, and is then softened. A candidate lists
alternatives of one sort, the mildest first, and each is a list of edits. The
domain (see trial.pl) has them, with what a planner can change most easily first:

    rule_candidates(+Problem, +Keys, -Candidates)
    frame_candidates(+Run, +Problem, +Keys, +Reasons, -Frame)

Frame is frame(Expected, Mild, Drastic). A planner looks for the Expected ones even
if they take further edits, and for the Drastic ones only if little else helps.
*/

:- meta_predicate cures(+, +, +, 1).

most_cures(3).
most_edits(6).

%!  cures(+Trial, +Keys, +Reasons, :Report) is det.
%
%   Look for cures of the conflict Keys, and call Report with each better list
%   of them. Under the run option only_drop(Keys), cures edit these and no more.

cures(Trial, Keys, Reasons, Report) :-
    stages(Trial, Keys, Reasons, Stages),
    foldl(stage(Trial, Report), Stages, [], Rough),
    with_fair_effort(0, Trial, Fair),
    soften_each(Rough, [], Fair, Report).

% A stage(When, How, Offset, Candidates) is skipped unless there are too few cures,
% or none that eases a rule, or none at all. It tries each candidate `alone` or
% `completed` by more edits, with the fair effort plus Offset.
stages(Trial, Keys, Reasons, Stages) :-
    candidates(Trial, Keys, OfRules),
    trial_run(Trial, Run),
    trial_problem(Trial, Problem),
    (   run_option(Run, only_drop(all), all)
    ->  ask(Trial, frame_candidates(Run, Problem, Keys, Reasons, Frame))
    ;   Frame = frame([], [], [])
    ),
    Frame = frame(Expected, Mild, Drastic),
    split(2, OfRules, Best, Others),
    split(3, Others, Next, Unlikely),
    append(Best, Mild, Likeliest),
    Stages = [ stage(too_few, alone, 0, Expected),
               stage(too_few, completed, 0, Expected),
               stage(too_few, alone, 0, Likeliest),
               stage(too_few, alone, 0, Next),
               stage(too_few, alone, 1, Best),
               stage(no_rule, alone, 0, Unlikely),
               stage(no_rule, completed, 0, Likeliest),
               stage(no_rule, alone, 2, OfRules),
               stage(too_few, alone, 0, Drastic),
               stage(none, completed, 0, Drastic)
             ].

candidates(Trial, Keys, Candidates) :-
    trial_run(Trial, Run),
    trial_problem(Trial, Problem),
    run_option(Run, only_drop(Allowed), all),
    (   Allowed == all -> Free = Keys ; intersection(Keys, Allowed, Free) ),
    ask(Trial, rule_candidates(Problem, Free, Candidates)).

split(Most, List, Front, Back) :-
    (   length(Front, Most), append(Front, Back, List) -> true ; Front = List, Back = [] ).

stage(Trial0, Report, stage(When, How, Offset, Candidates), Found0, Found) :-
    (   lacking(When, Found0)
    ->  with_fair_effort(Offset, Trial0, Trial),
        foldl(add_cure(How, Trial, Report), Candidates, Found0, Found)
    ;   Found = Found0
    ).

lacking(too_few, _).
lacking(no_rule, Found) :-
    \+ ( member(found(_, cure(Edits, _)), Found), member(Edit, Edits), edit_key(Edit, _) ).
lacking(none, []).

% Each of Found is found(Cure, Final): as it was tried, and as it is reported.
add_cure(How, Trial, Report, Candidate, Found0, Found) :-
    length(Found0, Count),
    (   \+ most_cures(Count),
        \+ ( member(Edits, Candidate), memberchk(found(cure(Edits, _), _), Found0) ),
        candidate_cure(How, Trial, Count, Candidate, Cure)
    ->  final_cure(Trial, Cure, Final),
        append(Found0, [found(Cure, Final)], Found),
        report(Report, Found)
    ;   Found = Found0
    ).

candidate_cure(alone, Trial, _, Candidate, Cure) :-
    member(Edits, Candidate),
    cured(Trial, Edits, Cure).
candidate_cure(completed, Trial, Turn, Candidate, Cure) :-
    once(( member(Edits, Candidate), \+ frame_has_no_plan(Trial, Edits) )),
    completed(Trial, Turn, Edits, Cure).

frame_has_no_plan(Trial, Edits) :-
    with_edits(Edits, Trial, Edited),
    with_keys([], Edited, Bare),
    trial_outcome(Bare, infeasible).

% Edits gave no plan yet, so one more rule gives way: one that ends the matter,
% or else another for each Turn, so that the cures differ. Without a proof that
% more is needed, only a few are tried.
completed(Trial, Turn, Edits, Cure) :-
    length(Edits, Count),
    most_edits(Most),
    Count < Most,
    with_edits(Edits, Trial, Edited),
    trial_outcome(Edited, Outcome),
    % Where counting finds no conflict, the core has all rules.
    first_core(Edited, no_report, Core),
    core_keys(Core, Keys),
    candidates(Edited, Keys, Candidates),
    convlist(extended(Edits), Candidates, Extensions),
    length(Extensions, Choices),
    Choices > 0,
    (   Outcome == infeasible -> Tries = Choices ; Tries = 3 ),
    (   limit(Tries, member(More, Extensions)),
        cured(Trial, More, Found)
    ->  Cure = Found
    ;   Outcome == infeasible,
        Choice is Turn mod Choices,
        nth0(Choice, Extensions, More),
        completed(Trial, Turn, More, Cure)
    ).

extended(Edits, [Further|_], More) :-
    append(Edits, Further, More),
    maplist(edit_subject, More, Subjects),
    is_set(Subjects).

edit_subject(Edit, Subject) :-
    (   edit_key(Edit, Key) -> Subject = Key ; Subject = Edit ).

soften_each([], _, _, _).
soften_each([found(Rough, _)|Later], Done0, Trial, Report) :-
    softened(Trial, Rough, Soft),
    final_cure(Trial, Soft, Final),
    append(Done0, [found(Soft, Final)], Done),
    append(Done, Later, Found),
    report(Report, Found),
    soften_each(Later, Done, Trial, Report).

% The shortest first, and no two that edit the same things.
report(Report, Found) :-
    findall(Cure,
            order_by([asc(Size)], distinct(Subjects, reported(Found, Cure, Subjects, Size))),
            Cures),
    call(Report, Cures).

reported(Found, cure(Edits, Plan), Subjects, Size) :-
    member(found(_, cure(Edits, Plan)), Found),
    maplist(edit_subject, Edits, Unordered),
    msort(Unordered, Subjects),
    length(Edits, Size).
