:- module(reasons,
          [ counted_reasons/3,          % +Problem, +Keys, -Findings
            tried_reasons/4             % +Run, +Problem, +Keys, -Findings
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module('../../model/counts/counting').
:- use_module('../../model/grid').
:- use_module('../../problem').
:- use_module(oracle).
:- use_module(reframing).
:- use_module(row_reasons).
:- use_module(shortages).
:- use_module(slack).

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
%   none, the findings say what these rules leave tight.

counted_reasons(Problem, Keys, Findings) :-
    only_keys(Problem, Keys, Conflicting),
    problem_grid(Conflicting, Grid),
    (   row_reason(Grid, Finding)
    ->  Findings = [Finding]
    ;   \+ ( member(Key, Keys), binds_groups_together(Key) )
    ->  no_fit(Grid, Findings)
    ;   narrowed(Conflicting, Keys, Grid, Narrowed),
        shortage(Narrowed, Finding)
    ->  Findings = [Finding]
    ;   tight_spots(Grid, Findings)
    ).

% The grid as it is, and then with the options that the other rules leave. Keys
% that bind groups together don't change the slots.
narrowed(_, _, Grid, Grid).
narrowed(Problem, Keys, Grid, Narrowed) :-
    partition(binds_groups_together, Keys, Shared, Own),
    (   Others = Own
    ;   Shared = [_, _|_],
        limit(12, member(Key, Shared)),
        ord_del_element(Keys, Key, Others)
    ),
    only_keys(Problem, Others, Looser),
    problem_grid(Looser, Loose),
    tighten(Loose, Tight),
    grid_classes(Tight, Classes),
    set_classes_of_grid(Classes, Grid, Narrowed).

% Some group has no timetable. Which is plain only if all are alike.
no_fit(Grid, [finding(no_fit, Fields)]) :-
    (   grid_classes(Grid, [Class])
    ->  Class = class(Groups, _, _),
        Fields = [groups(Groups)]
    ;   Fields = []
    ).

%!  tried_reasons(+Run, +Problem, +Keys, -Findings) is det.
%
%   Where all groups are alike, how many of them the rules of Keys can hold:
%   a figure that needs no argument, as so many were planned and one more was
%   refuted. A rule that asks for groups, such as a least load, spoils it.

tried_reasons(Run, Problem, Keys, Findings) :-
    only_keys(Problem, Keys, Conflicting),
    (   memberchk(capacity(_), Keys),
        \+ ( member(Key, Keys), functor(Key, Kind, _), \+ eases_with_fewer_groups(Kind) ),
        problem_grid(Conflicting, Grid),
        grid_classes(Grid, [class(Groups, _, _)]),
        length(Groups, Everyone),
        most_groups(Run, Conflicting, 0, Everyone, 1, Most),
        Most > 0
    ->  Findings = [finding(groups_fit, [needs(Everyone), has(Most), unit(groups)])]
    ;   Findings = []
    ).

eases_with_fewer_groups(Kind) :-
    memberchk(Kind, [capacity, aligned, after, requires, followed_by, starts, no_start,
                     max_per_group]).

% There is a plan for Fit groups, and none for Unfit.
most_groups(_, _, Fit, Unfit, _, Most), Unfit =:= Fit + 1 =>
    Most = Fit.
most_groups(Run, Problem, Fit, Unfit, Stride, Most) =>
    Count is max(Unfit - Stride, (Fit + Unfit) // 2),
    first_groups(Count, Problem, Smaller),
    outcome(Run, Smaller, 2, Outcome),
    Next is 2 * Stride,
    (   Outcome = solved(_)
    ->  most_groups(Run, Problem, Count, Unfit, Next, Most)
    ;   Outcome == infeasible,
        most_groups(Run, Problem, Fit, Count, Next, Most)
    ).
