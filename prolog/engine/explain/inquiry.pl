:- module(inquiry,
          [ inquiry/4                   % +Domain, +Problem, +Options, -Notes
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module('../run').
:- use_module(conflict).
:- use_module(cures).
:- use_module(trial).

/** <module> Why a problem has no plan, and what would give it one

Every step notes what it has, so a run that is cut short still has a true
conflict. The cheap steps come first: a conflict that is all but certain to be
minimal, its reasons, cures, further conflicts, and only then the long searches
that its last doubtful rules may need. The domain (see trial.pl) has:

    counted_reasons(+Problem, +Keys, -Reasons)      takes no search
    tried_reasons(+Run, +Problem, +Keys, +Counted, -Reasons)
*/

most_others(4).

% Seconds for the reasons of a conflict that the run was cut short in shrinking.
grace(0.3).

%!  inquiry(+Domain, +Problem, +Options, -Notes) is det.
%
%   Problem must have been proved to have no plan. Options are those of
%   with_run/3, of cures/4 and of the domain. Notes has:
%
%     - conflict(Keys, Minimal, Reasons)
%     - cures(Cures): see cures.pl.
%     - others(Conflicts): more such conflict/3 terms, with no key in common.
%     - stopped(Why), if the run was cut short.

inquiry(Domain, Problem, Options, [Conflict, cures(Cures), others(Others)|Stopped]) :-
    with_run(Options, inquire(Domain, Problem), Noted),
    (   memberchk(core(Core), Noted)
    ->  true
    ;   Domain:problem_keys(Problem, All),
        Core = core([], All)
    ),
    core_keys(Core, Keys),
    (   memberchk(reasons(Keys, _), Noted)
    ->  Described = Noted
    ;   grace(Seconds),
        Briefly = [time_limit(Seconds), interruptible(true)],
        with_run(Briefly, note_reasons(Domain, Problem, Keys), Described)
    ),
    (   memberchk(reasons(Keys, Reasons), Described) -> true ; Reasons = [] ),
    core_conflict(Core, Reasons, Conflict),
    option(cures(Cures), Noted, []),
    option(others(Others), Noted, []),
    findall(stopped(Why), member(stopped(Why), Noted), Stopped).

core_conflict(Core, Reasons, conflict(Keys, Minimal, Reasons)) :-
    core_keys(Core, Keys),
    (   Core = core(_, []) -> Minimal = true ; Minimal = false ).

inquire(Domain, Problem, Run) :-
    make_trial([domain(Domain), run(Run), problem(Problem)], Trial),
    progress(Run, phase(conflict)),
    first_core(Trial, note_core(Run), _),
    maplist(Domain:fair_effort(Problem), [-1, 0, 1], [Low, Fair, High]),
    numlist(Low, Fair, Efforts),
    in_half_the_time(Run, shrink_with(Trial, Efforts)),
    count_reasons(Domain, Problem, Run),
    noted(Run, reasons(Keys, Reasons)),
    progress(Run, phase(cures)),
    cures(Trial, Keys, Reasons, note_cures(Run)),
    progress(Run, phase(conflict)),
    other_conflicts(Trial, Efforts, Keys, []),
    try_reasons(Domain, Problem, Run),
    shrink_until_minimal(Trial, High),
    count_reasons(Domain, Problem, Run),
    (   noted(Run, reasons(Keys, _)) -> true ; try_reasons(Domain, Problem, Run) ).

note_core(Run, Core) :-
    note(Run, core(Core)).

note_cures(Run, Cures) :-
    note(Run, cures(Cures)).

% So that a conflict that is hard to shrink leaves time for the cures.
in_half_the_time(Run, Goal) :-
    run_option(Run, time_limit(Seconds), none),
    (   Seconds == none -> Limit = none ; Limit is Seconds / 2 ),
    with_run([time_limit(Limit)], Goal, _).

shrink_with(Trial, Efforts, _Inner) :-
    maplist(shrink_noted(Trial), Efforts).

shrink_until_minimal(Trial, Effort) :-
    trial_run(Trial, Run),
    (   noted(Run, core(core(_, [])))
    ->  true
    ;   shrink_noted(Trial, Effort),
        Next is Effort + 1,
        shrink_until_minimal(Trial, Next)
    ).

shrink_noted(Trial, Effort) :-
    trial_run(Trial, Run),
    noted(Run, core(Core)),
    shrink(Trial, note_core(Run), Effort, Core, _).

count_reasons(Domain, Problem, Run) :-
    noted(Run, core(Core)),
    core_keys(Core, Keys),
    (   noted(Run, reasons(Keys, _)) -> true ; note_reasons(Domain, Problem, Keys, Run) ).

note_reasons(Domain, Problem, Keys, Run) :-
    Domain:counted_reasons(Problem, Keys, Reasons),
    note(Run, reasons(Keys, Reasons)).

try_reasons(Domain, Problem, Run) :-
    noted(Run, reasons(Keys, Counted)),
    Domain:tried_reasons(Run, Problem, Keys, Counted, Reasons),
    note(Run, reasons(Keys, Reasons)).

% Only those that counting proves: a search of the whole would cost every run
% its time, and the cures allow for further conflicts anyway.
other_conflicts(Trial0, Efforts, Named, Found0) :-
    trial_problem(Trial0, Problem),
    ask(Trial0, problem_keys(Problem, All)),
    ord_subtract(All, Named, Left),
    with_keys(Left, Trial0, Trial),
    length(Found0, Count),
    (   Named \== [],
        \+ most_others(Count),
        trial_outcome(Trial, infeasible),
        first_core(Trial, no_report, Counted),
        foldl(shrink(Trial, no_report), Efforts, Counted, Core),
        core_keys(Core, Keys),
        Keys \== []
    ->  ask(Trial, counted_reasons(Problem, Keys, Reasons)),
        core_conflict(Core, Reasons, Conflict),
        append(Found0, [Conflict], Found),
        trial_run(Trial, Run),
        note(Run, others(Found)),
        other_conflicts(Trial, Efforts, Keys, Found)
    ;   true
    ).
