:- module(trial,
          [ make_trial/2, trial_run/2, trial_problem/2, trial_effort/2,
            set_effort_of_trial/3,
            ask/2,                      % +Trial, +Goal
            with_fair_effort/3,         % +Offset, +Trial0, -Trial
            with_keys/3,                % +Keys, +Trial0, -Trial
            with_edits/3,               % +Edits, +Trial0, -Trial
            trial_outcome/2,            % +Trial, -Outcome
            cured/3,                    % +Trial, +Edits, -Cure
            edit_key/2                  % +Edit, -Key
          ]).
:- encoding(utf8).
:- use_module(library(record)).

/** <module> Ask the search about a problem with fewer rules, or with edits

A _trial_ is a problem and the effort with which a plan for it is looked for.
Effort 0 only counts, and each further step is about twice as long a search.

A _key_ names a rule. An _edit_ is drop(Key); ease(Key, Level, Parts), which lets
the rule give way as far as Level in a list of Parts, such as days; or any other
term, which changes the frame. A cure(Edits, Plan) has a plan for the problem so edited.

The trial's _domain_ is the module that knows one kind of timetable. It has:

    problem_keys(+Problem, -Keys)               an ordered set
    only_keys(+Problem, +Keys, -Fewer)          this must never lose a plan
    edited(+Run, +Edits, +Problem, -Edited)
    outcome(+Run, +Problem, +Effort, -Outcome)  solved(Plan), infeasible or unknown
    fair_effort(+Problem, +Offset, -Effort)     Offset more than one of dozens can afford

The other modules of this folder each list what else they ask of it.
*/

:- record trial(domain, run, problem, effort=0).

%!  ask(+Trial, +Goal) is nondet.
%
%   Call Goal in the domain.

ask(Trial, Goal) :-
    trial_domain(Trial, Domain),
    call(Domain:Goal).

%!  with_fair_effort(+Offset, +Trial0, -Trial) is det.
%!  with_keys(+Keys, +Trial0, -Trial) is det.
%!  with_edits(+Edits, +Trial0, -Trial) is det.

with_fair_effort(Offset, Trial0, Trial) :-
    trial_problem(Trial0, Problem),
    ask(Trial0, fair_effort(Problem, Offset, Effort)),
    set_effort_of_trial(Effort, Trial0, Trial).

with_keys(Keys, Trial0, Trial) :-
    trial_problem(Trial0, Problem),
    ask(Trial0, only_keys(Problem, Keys, Fewer)),
    set_problem_of_trial(Fewer, Trial0, Trial).

with_edits(Edits, Trial0, Trial) :-
    Trial0 = trial(_, Run, Problem, _),
    ask(Trial0, edited(Run, Edits, Problem, Edited)),
    set_problem_of_trial(Edited, Trial0, Trial).

%!  trial_outcome(+Trial, -Outcome) is det.
%!  cured(+Trial, +Edits, -Cure) is semidet.

trial_outcome(Trial, Outcome) :-
    Trial = trial(_, Run, Problem, Effort),
    ask(Trial, outcome(Run, Problem, Effort, Found)),
    Outcome = Found.

cured(Trial, Edits, cure(Edits, Plan)) :-
    with_edits(Edits, Trial, Edited),
    trial_outcome(Edited, solved(Plan)).

%!  edit_key(+Edit, -Key) is semidet.
%
%   Fails for an edit of the frame.

edit_key(drop(Key), Key).
edit_key(ease(Key, _, _), Key).
