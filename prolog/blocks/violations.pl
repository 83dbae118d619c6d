:- module(violations,
          [ violations/3,               % +Problem, +Units, -Violations
            violation/4,                % +Timetable, +Primitive, +Scope, -Violation
            overlap/3,                  % +Timetable, +Scope, -Violation
            load_runs/4,                % +Timetable, +Load, +Scope, -Runs
            unit_weight/3,              % +Selector, +Unit, -Weight
            unit_load/4                 % +Timetable, +Measure, +Unit, -Load
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../engine/bitsets').
:- use_module(primitives).
:- use_module(problem).
:- use_module(timetable).

/** <module> How a timetable in days breaks the primitives

The units must fit the calendar and be of practicals that their groups may take.
An unfinished timetable is judged as it stands, so it misses lower bounds that
more units would reach. In violation(Why, What, Units), Why is that of the primitive.
A Bound is most(N) or least(N).

    What                                Units
    overlap                             two of a group that share a day
    enrolment(G, P, Count, Bound)       G's units of P
    filter(Selector)                    the one that it selects
    count(G, Selector, Sum, Bound)      G's units that it selects
    pair(Relation)                      one of P and one of Q
    needs(G, P, Q)                      G's units of P
    next(Qs)                            the one that none follows, then its group's units of Qs
    load(Owner, Measure, Start, End, Load, Bound)
                                        those under way, which are the same on all these days
    disjoint(P)                         those of two spans that share a day
    start_set(P, Count, Bound)          all of P

A Scope is `all`, or around(G, Start, End) to look only at that group's row and
at the loads on those days.
*/

%!  violations(+Problem, +Units, -Violations) is det.

violations(Problem, Units, Violations) :-
    units_timetable(Problem, Units, Timetable),
    findall(Violation,
            (   overlap(Timetable, all, Violation)
            ;   problem_primitive(Problem, Primitive),
                violation(Timetable, Primitive, all, Violation)
            ),
            Violations).

%!  overlap(+Timetable, +Scope, -Violation) is nondet.

overlap(Timetable, Scope, violation(always(overlap), overlap, [One, Other])) :-
    row(Scope, Timetable, any, _, Row),
    append(_, [One|Later], Row),
    One = unit(_, _, _, Start, End),
    member(Other, Later),
    under_way(Start, End, Other).

%!  violation(+Timetable, +Primitive, +Scope, -Violation) is nondet.

violation(Timetable, Primitive, Scope, violation(Why, What, Units)) :-
    broken(Primitive, Timetable, Scope, What, Units),
    primitive_why(Primitive, Why).

broken(enrolment(_, Who, P, Min, Max), Timetable, Scope, enrolment(G, P, Count, Bound), Units) :-
    row(Scope, Timetable, Who, G, Row),
    units_of(Row, [P], Units),
    length(Units, Count),
    outside(Min, Max, Count, Bound).
broken(filter(_, Who, Selector), Timetable, Scope, filter(Selector), [Unit]) :-
    row(Scope, Timetable, Who, _, Row),
    selected(Row, Selector, Units, 0, _),
    member(Unit, Units).
broken(count(_, Who, Selector, Min, Max), Timetable, Scope, What, Units) :-
    row(Scope, Timetable, Who, G, Row),
    selected(Row, Selector, Units, 0, Sum),
    outside(Min, Max, Sum, Bound),
    What = count(G, Selector, Sum, Bound).
broken(pair(_, Who, P, Q, needs), Timetable, Scope, needs(G, P, Q), Units) :-
    row(Scope, Timetable, Who, G, Row),
    \+ memberchk(unit(_, Q, _, _, _), Row),
    units_of(Row, [P], Units),
    Units \== [].
broken(pair(_, Who, P, Q, Relation), Timetable, Scope, pair(Relation), [One, Other]) :-
    Relation \== needs,
    row(Scope, Timetable, Who, _, Row),
    One = unit(_, P, Site, Start, End),
    Other = unit(_, Q, There, From, To),
    select(One, Row, Others),
    (   Relation == before -> member(Other, Row) ; member(Other, Others) ),   % none precedes itself
    clash(Relation, option(Start, End, Site), option(From, To, There)).
broken(next(_, Who, P, Qs), Timetable, Scope, next(Qs), [Unit|Successors]) :-
    row(Scope, Timetable, Who, _, Row),
    Unit = unit(_, P, _, _, End),
    member(Unit, Row),
    units_of(Row, Qs, Successors),
    Successors \== [],
    timetable_problem(Timetable, Problem),
    problem_breaks(Problem, Breaks),
    \+ ( memberchk(unit(_, _, _, End, _), Successors), \+ memberchk(End, Breaks) ).
broken(load(_, Owner, Users, Measure, Side, Bounds), Timetable, Scope, What, Units) :-
    measured(Timetable, Users, Measure, Bounds, Scope, Drawing, Runs),
    member(run(Start, End, Load, N), Runs),
    (   Side == most -> Load > N, Bound = most(N) ; Load < N, Bound = least(N) ),
    \+ ( Measure == running, Load =:= 0 ),
    include(under_way(Start, End), Drawing, Units),
    What = load(Owner, Measure, Start, End, Load, Bound).
broken(start_set(_, P, disjoint), Timetable, _, disjoint(P), Units) :-
    by_start(Timetable, P, Starts),
    append(_, [Early|Later], Starts),
    Early = [unit(_, _, _, Start, End)|_],
    member(Late, Later),
    Late = [Unit|_],
    under_way(Start, End, Unit),
    append(Early, Late, Units).
broken(start_set(_, P, size(Min, Max)), Timetable, _, start_set(P, Count, Bound), Units) :-
    by_start(Timetable, P, Starts),
    length(Starts, Count),
    outside(Min, Max, Count, Bound),
    append(Starts, Units).

row(around(G, _, _), Timetable, Who, G, Row) :-
    among(G, Who),
    group_units(Timetable, G, Row).
row(all, Timetable, Who, G, Row) :-
    (   Who == any
    ->  timetable_problem(Timetable, Problem),
        problem_group_count(Problem, Count),
        between(1, Count, G)
    ;   member(G, Who)
    ),
    group_units(Timetable, G, Row).

outside(Min, Max, Value, Bound) :-
    (   Value < Min -> Bound = least(Min) ; Max \== inf, Value > Max, Bound = most(Max) ).

under_way(Start, End, unit(_, _, _, From, To)) :-
    From < End,
    Start < To.

selected([], _, [], Sum, Sum).
selected([Unit|Row], Selector, Units0, Sum0, Sum) :-
    Unit = unit(_, P, Site, Start, End),
    unit_weight(Selector, P, Site, Start, End, Weight),
    (   Weight > 0 -> Units0 = [Unit|Units] ; Units0 = Units ),
    Sum1 is Sum0 + Weight,
    selected(Row, Selector, Units, Sum1, Sum).

%!  unit_weight(+Selector, +Unit, -Weight) is det.

unit_weight(Selector, unit(_, P, Site, Start, End), Weight) :-
    unit_weight(Selector, P, Site, Start, End, Weight).

by_start(Timetable, P, Starts) :-
    user_units(Timetable, P-any, Units),
    units_by_start(Units, Starts).

                 /*******************************
                 *             LOADS            *
                 *******************************/

%!  load_runs(+Timetable, +Load, +Scope, -Runs) is det.
%
%   Runs cover the days on which the load primitive has a bound, in order, each
%   as run(Start, End, Load, Bound).

load_runs(Timetable, load(_, _, Users, Measure, _, Bounds), Scope, Runs) :-
    measured(Timetable, Users, Measure, Bounds, Scope, _, Runs).

measured(Timetable, Users, Measure, Bounds, Scope, Units, Runs) :-
    (   Scope = around(_, First, Last)
    ->  true
    ;   timetable_problem(Timetable, Problem),
        First = 0,
        problem_horizon(Problem, Last)
    ),
    maplist(user_units(Timetable), Users, Lists),
    append(Lists, All),
    units_under_way(All, First, Last, Units),
    foldl(load_steps(Timetable, Measure), Units, Steps, []),
    keysort([First-0, Last-0|Steps], Sorted),
    sweep(Sorted, 0, Loads),
    msort(Bounds, InOrder),
    bounded(Loads, InOrder, First, Last, Runs).

% As include/3, which would take most of the time of marking a unit's places.
units_under_way([], _, _, []).
units_under_way([Unit|All], Start, End, Units0) :-
    (   under_way(Start, End, Unit) -> Units0 = [Unit|Units] ; Units0 = Units ),
    units_under_way(All, Start, End, Units).

%!  unit_load(+Timetable, +Measure, +Unit, -Load) is det.
%
%   What the unit adds to a load on a day when its group is there.

unit_load(Timetable, Measure, unit(G, _, _, _, _), Load) :-
    (   Measure == students, group_share(Timetable, G, students(N)) -> Load = N ; Load = 1 ).

% Day-Change for each day on which the unit changes the load.
load_steps(Timetable, Measure, Unit, [Start-Load, End-Relief|Steps0], Steps) :-
    Unit = unit(G, _, _, Start, End),
    unit_load(Timetable, Measure, Unit, Load),
    Relief is -Load,
    (   Measure == present, group_share(Timetable, G, off(Off))
    ->  range_bits(Start, End, Span),
        Missed is Off /\ Span,
        bits_values(Missed, Days),
        foldl(day_off, Days, Steps0, Steps)
    ;   Steps0 = Steps
    ).

day_off(Day, [Day-(-1), Next-1|Steps], Steps) :-
    Next is Day + 1.

sweep([Day-Change, Next-Later|Steps], Load0, Runs0) =>
    Load is Load0 + Change,
    (   Day < Next -> Runs0 = [run(Day, Next, Load)|Runs] ; Runs0 = Runs ),
    sweep([Next-Later|Steps], Load, Runs).
sweep(_, _, Runs) =>
    Runs = [].

% Merges the runs of the load with those of its bounds, within First..Last.
bounded([run(From, To, Load)|Loads], [run(Since, Until, Bound)|Bounds], First, Last, Runs0) =>
    Start is max(First, max(From, Since)),
    End is min(Last, min(To, Until)),
    (   Start < End -> Runs0 = [run(Start, End, Load, Bound)|Runs] ; Runs0 = Runs ),
    (   To < Until
    ->  bounded(Loads, [run(Since, Until, Bound)|Bounds], First, Last, Runs)
    ;   bounded([run(From, To, Load)|Loads], Bounds, First, Last, Runs)
    ).
bounded(_, _, _, _, Runs) =>
    Runs = [].
