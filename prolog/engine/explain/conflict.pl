:- module(conflict,
          [ first_core/3,               % +Trial, :Report, -Core
            shrink/5,                   % +Trial, :Report, +Effort, +Core0, -Core
            core_keys/2,                % +Core, -Keys
            no_report/1                 % +Core
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(trial).

/** <module> Shrink a set of rules that has no plan

As in QuickXplain, rules are dropped many at a time, and a batch that can't go is
halved. Unlike there, a search may end undecided.

A core(Needed, Open) is two ordered sets of keys whose rules together are proved
to have no plan. Without any one of Needed there is a plan; as dropping a rule
never loses one, that stays true while the core shrinks. So a core is minimal
once Open is empty. Report is called with each better core. The domain has:

    suspects(+Problem, +Keys, -Suspects)    nondet: subsets that make a simple conflict
    key_batches(+Problem, +Keys, -Batches)  ordered sets, in the order to drop them
    symmetric_keys(+Problem, +Key, -Keys)   those that are needed if Key is, Key too
*/

:- meta_predicate
    first_core(+, 1, -),
    shrink(+, 1, +, +, -).

%!  core_keys(+Core, -Keys) is det.

core_keys(core(Needed, Open), Keys) :-
    ord_union(Needed, Open, Keys).

%!  no_report(+Core) is det.

no_report(_).

%!  first_core(+Trial, :Report, -Core) is det.
%
%   As small a core as counting alone can prove. The problem must have no plan.

first_core(Trial, Report, Core) :-
    set_effort_of_trial(0, Trial, Counting),
    trial_problem(Trial, Problem),
    ask(Trial, problem_keys(Problem, Keys)),
    (   trial_outcome(Counting, infeasible)
    ->  once(( ask(Trial, suspects(Problem, Keys, Suspects)),
               outcome_of(Counting, Suspects, infeasible)
             ; Suspects = Keys
             )),
        call(Report, core([], Suspects)),
        shrink(Trial, Report, 0, core([], Suspects), Core)
    ;   Core = core([], Keys),
        call(Report, Core)
    ).

outcome_of(Trial, Keys, Outcome) :-
    with_keys(Keys, Trial, Fewer),
    trial_outcome(Fewer, Outcome).

%!  shrink(+Trial, :Report, +Effort, +Core0, -Core) is det.
%
%   Try to drop each open rule. A rule stays open if a search of this Effort
%   can't tell whether it is needed.

shrink(Trial0, Report, Effort, Core0, Core) :-
    set_effort_of_trial(Effort, Trial0, Trial),
    trial_problem(Trial, Problem),
    Core0 = core(_, Open),
    ask(Trial, key_batches(Problem, Open, Batches)),
    foldl(drop_batch(Trial, Report), Batches, Core0, Core).

drop_batch(Trial, Report, Keys, Core0, Core) :-
    Core0 = core(Needed, Open0),
    ord_intersection(Keys, Open0, Batch),
    ord_subtract(Open0, Batch, Open),
    core_keys(core(Needed, Open), Others),
    (   Batch == [] -> Outcome = nothing_to_drop
    ;   one_by_one(Trial, Batch) -> Outcome = untried
    ;   outcome_of(Trial, Others, Outcome)
    ),
    (   Outcome == infeasible
    ->  Core = core(Needed, Open),
        call(Report, Core)
    ;   Batch = [_, _|_]
    ->  pieces(Batch, Pieces),
        foldl(drop_batch(Trial, Report), Pieces, Core0, Core)
    ;   Batch = [Key],
        (   Outcome = solved(_) -> true ; whole_has_plan_without(Trial, Key, Others) )
    ->  mark_needed(Trial, Key, Core0, Core),
        call(Report, Core)
    ;   Core = Core0
    ).

% Rules that a short search left open are mostly needed.
one_by_one(Trial, Batch) :-
    trial_effort(Trial, Effort),
    Effort > 2,
    length(Batch, Count),
    between(2, 12, Count).

% The last piece comes first, so that what remains is early in the file.
pieces(Batch, Pieces) :-
    length(Batch, Count),
    (   Count =< 6
    ->  findall([Key], member(Key, Batch), InOrder),
        reverse(InOrder, Pieces)
    ;   Half is Count // 2,
        length(Front, Half),
        append(Front, Back, Batch),
        Pieces = [Back, Front]
    ).

% More rules can guide the search, and a plan that keeps them keeps the Fewer too.
whole_has_plan_without(Trial, Key, Fewer) :-
    \+ trial_effort(Trial, 0),
    trial_problem(Trial, Problem),
    ask(Trial, problem_keys(Problem, All)),
    ord_del_element(All, Key, Others),
    Others \== Fewer,
    outcome_of(Trial, Others, solved(_)).

mark_needed(Trial, Key, core(Needed0, Open0), core(Needed, Open)) :-
    core_keys(core(Needed0, Open0), Keys),
    with_keys(Keys, Trial, Conflicting),
    trial_problem(Conflicting, Problem),
    ask(Trial, symmetric_keys(Problem, Key, Alike)),
    ord_union(Needed0, Alike, Needed),
    ord_subtract(Open0, Alike, Open).
