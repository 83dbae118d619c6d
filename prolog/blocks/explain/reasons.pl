:- module(reasons,
          [ counted_reasons/3,          % +Problem, +Keys, -Findings
            tried_reasons/5             % +Run, +Problem, +Keys, +Counted, -Findings
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module('../grid').
:- use_module('../problem').
:- use_module(key_kinds).
:- use_module('../proofs/presolve').
:- use_module(oracle).
:- use_module(reframing).
:- use_module(row_reasons).
:- use_module(crowding).
:- use_module(slack).
:- use_module(workload).

/** <module> The figures behind a conflict

Findings are drawn from the conflict's own rules alone, so that the reader can
check them against that short list. A finding(Kind, Fields) has some of:

    groups(Gs)  practicals(Ps)  owner(Owner)  site(S)  pool(K)
    days(Days)  needs(N)  has(N)  unit(Unit)

docs/explanations.md lists the kinds.
*/

%!  counted_reasons(+Problem, +Keys, -Findings) is det.
%
%   One count that shows why the rules of Keys have no plan. Where there is
%   none, the findings are remarks on what these rules leave tight.

counted_reasons(Problem, Keys, Findings) :-
    only_keys(Problem, Keys, Conflicting),
    problem_grid(Conflicting, Grid),
    (   (   row_reason(Grid, Finding)
        ;   narrowed(Conflicting, Keys, Grid, Narrowed),
            shortage(Narrowed, Finding)
        )
    ->  Findings = [Finding]
    ;   tight_spots(Grid, Places),
        findall(Remark, time_remark(Grid, Remark), Time),
        append(Places, Time, Findings)
    ).

% The grid as it is, and then with the options that the other rules leave. Keys
% that bind groups together don't change the slots.
narrowed(Problem, Keys, Grid, Narrowed) :-
    shared_keys(Problem, Keys, Shared, Own),
    Shared = [_|More],
    (   Narrowed = Grid
    ;   (   Others = Own
        ;   More \== [],
            limit(12, member(Key, Shared)),
            ord_del_element(Keys, Key, Others)
        ),
        only_keys(Problem, Others, Looser),
        problem_grid(Looser, Loose),
        presolve(Loose, Tight),
        old_classes(Tight, Classes),
        set_old_classes(Classes, Grid, Narrowed)
    ).

time_remark(Grid, finding(workload, [groups(Groups)|Fields])) :-
    grid_measure(Grid, Unit),
    old_classes(Grid, Classes),
    once(( member(Class, Classes),
           time_fields(Grid, Unit, Class, Fields),
           memberchk(needs(Needs), Fields),
           memberchk(has(Has), Fields),
           Needs > 0, Needs >= 0.85 * Has
         )),
    Class = class(Groups, _, _).
time_remark(Grid, finding(breaks, [unit(Unit)])) :-
    grid_breaks(Grid, [_|_]),
    grid_problem(Grid, Problem),
    \+ ( problem_practical(Problem, _, Practical), practical_spans_breaks(Practical, true) ),
    once(( problem_practical(Problem, _, Long),
           practical_length(Long, Length),
           \+ arg(1, Length, 1)
         )),
    grid_measure(Grid, Unit).

%!  tried_reasons(+Run, +Problem, +Keys, +Counted, -Findings) is det.
%
%   Where the Counted findings are only remarks, put one before them that needs
%   no argument, as it was found by planning for fewer groups.

tried_reasons(Run, Problem, Keys, Counted, Findings) :-
    (   forall(member(finding(Kind, _), Counted), memberchk(Kind, [supply, workload, breaks])),
        only_keys(Problem, Keys, Conflicting),
        \+ ( problem_rule(Conflicting, Rule), asks_for_groups(Rule) ),
        problem_grid(Conflicting, Grid),
        old_classes(Grid, Classes),
        tried_reason(Run, Conflicting, Classes, Finding)
    ->  Findings = [Finding|Counted]
    ;   Findings = Counted
    ).

tried_reason(Run, Problem, [class(Groups, _, _)], finding(Kind, Fields)) :-
    length(Groups, Everyone),
    most_groups(Run, Problem, 0-solved([]), Everyone, 1, Most-Outcome),
    Most > 0,
    (   Outcome = solved(_) -> Kind = groups_fit ; Most < Everyone - 1, Kind = groups_bound ),
    Fields = [needs(Everyone), has(Most), unit(groups)].
tried_reason(Run, Problem, Classes, finding(no_fit, [groups([G|Gs])])) :-
    limit(12, member(class([G|Gs], _, _), Classes)),
    only_groups([G], Problem, Alone),
    fair_outcome(Run, Alone, infeasible).

fair_outcome(Run, Problem, Outcome) :-
    fair_effort(Problem, 0, Effort),
    outcome(Run, Problem, Effort, Outcome).

% With such a rule, fewer groups are not always easier to plan.
asks_for_groups(min_load(_, _)).
asks_for_groups(start_days(_, Min, _)) :-
    Min > 0.

% There is no plan for Unfit groups, and Fit have an Outcome that is no refutation.
most_groups(_, _, Fit-Outcome, Unfit, _, Most), Unfit =:= Fit + 1 =>
    Most = Fit-Outcome.
most_groups(Run, Problem, Fit-Known, Unfit, Stride, Most) =>
    Count is max(Unfit - Stride, (Fit + Unfit + 1) // 2),
    numlist(1, Count, Gs),
    only_groups(Gs, Problem, Smaller),
    fair_outcome(Run, Smaller, Outcome),
    Next is 2 * Stride,
    (   Outcome == infeasible
    ->  most_groups(Run, Problem, Fit-Known, Count, Next, Most)
    ;   most_groups(Run, Problem, Count-Outcome, Unfit, Next, Most)
    ).
