:- module(reason_probes,
          [ conflict_reasons/2          % +Facts, -Found
          ]).
:- use_module(library(apply)).
:- use_module(library(ordsets)).
:- use_module('../../../prolog/blocks/explain/oracle').
:- use_module('../../../prolog/blocks/explain/reasons').
:- use_module('../../../prolog/blocks/facts').
:- use_module('../../../prolog/engine/run').

/** <module> A minimal conflict and its reasons, without the time that cures take
*/

% Found is `solved` or conflict(Keys, Findings).
conflict_reasons(Facts, Found) :-
    facts_problem(Facts, Problem),
    with_run([], note_conflict(Problem), Notes),
    memberchk(found(Found), Notes).

note_conflict(Problem, Run) :-
    problem_keys(Problem, All),
    (   has_no_plan(Run, Problem, All)
    ->  foldl(drop_if_spare(Run, Problem), All, All, Keys),
        counted_reasons(Problem, Keys, Counted),
        tried_reasons(Run, Problem, Keys, Counted, Findings),
        note(Run, found(conflict(Keys, Findings)))
    ;   note(Run, found(solved))
    ).

drop_if_spare(Run, Problem, Key, Keys0, Keys) :-
    ord_del_element(Keys0, Key, Fewer),
    (   has_no_plan(Run, Problem, Fewer) -> Keys = Fewer ; Keys = Keys0 ).

has_no_plan(Run, Problem, Keys) :-
    only_keys(Problem, Keys, Fewer),
    outcome(Run, Fewer, 4, infeasible).
