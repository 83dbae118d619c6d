:- module(explain,
          [ why_not/3,                  % +Problem, +Options, -Notes
            facts_why_not/3             % +Facts, +Options, -Notes
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module('../../engine/run').
:- use_module('../facts').
:- use_module('../problem').
:- use_module(conflict).
:- use_module(cures).
:- use_module(oracle).
:- use_module(reasons).

/** <module> Why a problem has no plan, and what would give it one

Every step notes what it has, so a run that is cut short still has a true
conflict. The steps go from cheap to dear: a conflict that is all but certain to
be minimal, its reasons, cures, further conflicts, and only then the long
searches that its last doubtful rules may need.
*/

most_others(4).

% Seconds for the reasons of a conflict that the run was cut short in shrinking.
grace(0.3).

%!  why_not(+Problem, +Options, -Notes) is det.
%
%   Problem must have been proved to have no plan. Options are those of
%   with_run/3, seed(N), and longer(Terms) and only_drop(Keys) for cures.pl.
%   Notes has:
%
%     - conflict(Keys, Minimal, Reasons): see oracle.pl and reasons.pl.
%     - cures(Cures): see cures.pl.
%     - others(Conflicts): more such conflict/3 terms, with no key in common.
%     - stopped(Why), if the run was cut short.

why_not(Problem, Options, [Conflict, cures(Cures), others(Others)|Stopped]) :-
    with_run(Options, inquire(Problem), Noted),
    (   memberchk(core(Core), Noted) -> true ; problem_keys(Problem, All), Core = core([], All) ),
    core_keys(Core, Keys),
    (   memberchk(reasons(Keys, _), Noted)
    ->  Described = Noted
    ;   grace(Seconds),
        with_run([time_limit(Seconds), interruptible(true)], note_reasons(Problem, Keys), Described)
    ),
    (   memberchk(reasons(Keys, Reasons), Described) -> true ; Reasons = [] ),
    core_conflict(Core, Reasons, Conflict),
    option(cures(Cures), Noted, []),
    option(others(Others), Noted, []),
    findall(stopped(Why), member(stopped(Why), Noted), Stopped).

%!  facts_why_not(+Facts, +Options, -Notes) is det.

facts_why_not(Facts, Options, Notes) :-
    facts_problem(Facts, Problem),
    why_not(Problem, Options, Notes).

core_conflict(Core, Reasons, conflict(Keys, Minimal, Reasons)) :-
    core_keys(Core, Keys),
    (   Core = core(_, []) -> Minimal = true ; Minimal = false ).

inquire(Problem, Run) :-
    progress(Run, phase(conflict)),
    first_core(Run, Problem, note_core(Run), _),
    maplist(fair_effort(Problem), [-1, 0, 1], [Low, Fair, High]),
    numlist(Low, Fair, Efforts),
    with_share_of_time(Run, 0.5, shrink_with(Run, Problem, Efforts)),
    count_reasons(Problem, Run),
    noted(Run, reasons(Keys, Reasons)),
    progress(Run, phase(cures)),
    cures(Run, Problem, Keys, Reasons, note_cures(Run)),
    progress(Run, phase(conflict)),
    other_conflicts(Run, Problem, Efforts, Keys, []),
    try_reasons(Problem, Run),
    shrink_from(High, Run, Problem),
    count_reasons(Problem, Run),
    (   noted(Run, reasons(Keys, _)) -> true ; try_reasons(Problem, Run) ).

note_core(Run, Core) :-
    note(Run, core(Core)).

note_cures(Run, Cures) :-
    note(Run, cures(Cures)).

% So that a conflict that is hard to shrink leaves time for the cures.
with_share_of_time(Run, Share, Goal) :-
    run_option(Run, time_limit(Seconds), none),
    (   Seconds == none -> Limit = none ; Limit is Share * Seconds ),
    with_run([time_limit(Limit)], Goal, _).

shrink_with(Run, Problem, Efforts, _Inner) :-
    forall(member(Effort, Efforts), shrink_noted(Run, Problem, Effort)).

shrink_from(Effort, Run, Problem) :-
    (   noted(Run, core(core(_, [])))
    ->  true
    ;   shrink_noted(Run, Problem, Effort),
        Next is Effort + 1,
        shrink_from(Next, Run, Problem)
    ).

shrink_noted(Run, Problem, Effort) :-
    noted(Run, core(Core)),
    shrink(Run, Problem, note_core(Run), Effort, Core, _).

count_reasons(Problem, Run) :-
    noted(Run, core(Core)),
    core_keys(Core, Keys),
    (   noted(Run, reasons(Keys, _)) -> true ; note_reasons(Problem, Keys, Run) ).

try_reasons(Problem, Run) :-
    noted(Run, reasons(Keys, Counted)),
    tried_reasons(Run, Problem, Keys, Counted, Reasons),
    note(Run, reasons(Keys, Reasons)).

note_reasons(Problem, Keys, Run) :-
    counted_reasons(Problem, Keys, Reasons),
    note(Run, reasons(Keys, Reasons)).

% Only those that counting proves: a search of the whole would cost every run
% its time, and the cures allow for further conflicts anyway.
other_conflicts(Run, Problem, Efforts, Named, Found0) :-
    problem_keys(Problem, All),
    ord_subtract(All, Named, Left),
    only_keys(Problem, Left, Rest),
    length(Found0, Count),
    (   Named \== [],
        \+ most_others(Count),
        outcome(Run, Rest, 0, infeasible),
        first_core(Run, Rest, unheard, Counted),
        foldl(shrink(Run, Rest, unheard), Efforts, Counted, Core),
        core_keys(Core, Keys),
        Keys \== []
    ->  counted_reasons(Rest, Keys, Reasons),
        core_conflict(Core, Reasons, Conflict),
        append(Found0, [Conflict], Found),
        note(Run, others(Found)),
        other_conflicts(Run, Rest, Efforts, Keys, Found)
    ;   true
    ).
