:- module(reasons,
          [ counted_reasons/3,          % +Problem, +Keys, -Findings
            tried_reasons/5             % +Run, +Problem, +Keys, +Counted, -Findings
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module('../proofs/presolve').
:- use_module('../proofs/shortages').
:- use_module('../proofs/tables').
:- use_module(crowding).
:- use_module(findings).
:- use_module(key_kinds).
:- use_module(oracle).
:- use_module(reframing).
:- use_module(row_reasons).
:- use_module(unit_reasons).

/** <module> The figures behind a conflict

Findings (findings.pl) are drawn from the conflict's own rules alone, so that the
reader can check them against that short list. Figures are given only where they
show a shortage.
*/

%!  counted_reasons(+Problem, +Keys, -Findings) is det.
%
%   An argument that shows why the rules of Keys have no plan, or [].

counted_reasons(Problem, Keys, Findings) :-
    only_keys(Problem, Keys, Conflicting),
    problem_grid(Conflicting, Grid),
    (   reasons(Conflicting, Keys, Grid, InSlots)
    ->  maplist(finding_in_days(Grid), InSlots, Findings)
    ;   Findings = []
    ).

reasons(Problem, _, Grid, [Finding]) :-
    grid_classes(Grid, Classes),
    member(Class, Classes),
    class_groups(Class, Groups),
    unit_reason(Problem, Groups, Finding).
reasons(_, _, Grid, Findings) :-
    grid_tables(Grid, Tables),
    row_reasons(Tables, Findings).
reasons(Problem, Keys, Grid, [Finding]) :-
    narrowed(Problem, Keys, Grid, Narrowed),
    grid_tables(Narrowed, Tables),
    (   shortage(Tables, Finding) ; crowding(Tables, Finding) ).

% The grid as it is; with the options that each group's own rules leave; and with
% those that all rules but one leave. Loads and start sets don't change the slots.
narrowed(Problem, Keys, Grid, Narrowed) :-
    shared_keys(Problem, Keys, Shared, _),
    Shared = [_|More],
    (   Narrowed = Grid
    ;   (   Ignored = Shared ; More \== [], limit(12, member(Key, Shared)), Ignored = [Key] ),
        problem_primitives(Problem, Primitives),
        exclude(comes_from(Ignored), Primitives, Others),
        set_problem_fields([primitives(Others)], Problem, Looser),
        problem_grid(Looser, Loose),
        presolve(Loose, Tight),
        grid_classes(Tight, Classes),
        set_classes_of_grid(Classes, Grid, Narrowed)
    ).

comes_from(Keys, Primitive) :-
    primitive_why(Primitive, Why),
    memberchk(Why, Keys).

%!  tried_reasons(+Run, +Problem, +Keys, +Counted, -Findings) is det.
%
%   Where nothing was Counted, a finding that needs no argument, as it was found
%   by planning for fewer groups.

tried_reasons(Run, Problem, Keys, Counted, Findings) :-
    (   Counted == [],
        only_keys(Problem, Keys, Conflicting),
        \+ ( problem_primitive(Conflicting, Primitive), asks_for_groups(Primitive) ),
        problem_grid(Conflicting, Grid),
        grid_classes(Grid, Classes),
        maplist(class_groups, Classes, Alike),
        tried_reason(Run, Conflicting, Keys, Alike, Finding)
    ->  Findings = [Finding]
    ;   Findings = Counted
    ).

tried_reason(Run, Problem, _, [Groups], finding(Kind, Fields)) :-
    length(Groups, Everyone),
    most_groups(Run, Problem, 0-solved([]), Everyone, 1, Most-Outcome),
    Most > 0,
    (   Outcome = solved(_) -> Kind = groups_fit ; Most < Everyone - 1, Kind = groups_bound ),
    Fields = [needs(Everyone), has(Most), unit(groups)].
tried_reason(Run, Problem, Keys, Alike, finding(Kind, [groups([G|Gs])])) :-
    limit(12, member([G|Gs], Alike)),
    only_groups([G], Problem, Alone),
    fair_outcome(Run, Alone, infeasible),
    key_kinds(Problem, Keys, Kinds),
    (   subset(Kinds, [calendar, absence]) -> Kind = no_fit ; Kind = no_timetable ).

fair_outcome(Run, Problem, Outcome) :-
    fair_effort(Problem, 0, Effort),
    outcome(Run, Problem, Effort, Outcome).

% With such a primitive, fewer groups are not always easier to plan.
asks_for_groups(load(_, _, _, _, least, _)).
asks_for_groups(start_set(_, _, size(Min, _))) :-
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
