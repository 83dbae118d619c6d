:- module(reframing,
          [ reframed/4,                 % +Run, +Edit, +Problem, -Reframed
            only_groups/3,              % +Gs, +Problem, -Smaller
            longer_term/2,              % +Run, -Edit
            lighter_curricula/3         % +Problem, +Reasons, -Candidates
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module('../../engine/run').
:- use_module('../facts').
:- use_module('../problem').

/** <module> Changes to the frame, which no conflict lists but a cure may need

    longer(Weeks)       the term ends later
    spans_breaks(P)     length(P, Length)
    times(P, N)         its bounds are widened to N units
    excuse(Gs, P)       these groups don't take P
    take(K, N)          no group takes more than N from pool K

Prolog knows no dates, so the caller offers the longer terms whole, as the run
option longer(Terms), with a term(Weeks, Facts) for each.
*/

%!  reframed(+Run, +Edit, +Problem, -Reframed) is det.
%
%   Reframed has yet to be lowered.

reframed(Run, longer(Weeks), _, Reframed) =>
    run_option(Run, longer(Terms), []),
    memberchk(term(Weeks, Facts), Terms),
    facts_problem(Facts, Reframed).
reframed(_, spans_breaks(P), Problem, Reframed) =>
    with_property(P, spans_breaks(true), Problem, Reframed).
reframed(_, length(P, Length), Problem, Reframed) =>
    with_property(P, length(Length), Problem, Reframed).
reframed(_, times(P, N), Problem, Reframed) =>
    stated_times(Problem, P, Min0-Max0),
    Min is min(Min0, N),
    (   Max0 < N -> Max = N ; Max = Max0 ),
    with_property(P, times(Min-Max), Problem, Reframed).
reframed(_, excuse(Gs, P), Problem, Reframed) =>
    takers(Problem, P, Takers),
    subtract(Takers, Gs, Left),
    with_property(P, groups(Left), Problem, Reframed).
reframed(_, take(K, Most), Problem, Reframed) =>
    problem_pools(Problem, Pools0),
    selectchk(pool(K, Label, Ps, Takes0), Pools0, pool(K, Label, Ps, Takes), Pools),
    maplist(at_most(Most), Takes0, Takes),
    set_problem_fields([pools(Pools)], Problem, Reframed).

with_property(P, Property, Problem, Reframed) :-
    problem_practicals(Problem, Practicals0),
    nth1(P, Practicals0, Old, Others),
    set_practical_fields([Property], Old, New),
    nth1(P, Practicals, New, Others),
    set_problem_fields([practicals(Practicals)], Problem, Reframed).

takers(Problem, P, Takers) :-
    problem_practical(Problem, P, Practical),
    practical_groups(Practical, Takers).

stated_times(Problem, P, Min-Max) :-
    problem_practical(Problem, P, Practical),
    practical_times(Practical, Min-Max).

at_most(Most, N0, N) :-
    N is min(Most, N0).

%!  only_groups(+Gs, +Problem, -Smaller) is det.
%
%   The problem in which the groups outside the ordered set Gs take nothing.
%   It must not be lowered again.

only_groups(Gs, Problem, Smaller) :-
    problem_primitives(Problem, All),
    maplist(addressed_to(Gs), All, Primitives),
    set_problem_fields([primitives(Primitives)], Problem, Smaller).

% A filter asks for no unit, and those that hold for everyone make the slots.
addressed_to(Gs, Primitive0, Primitive) :-
    Primitive0 =.. [Name, Why, Who0|Rest],
    (   memberchk(Name, [enrolment, count])
    ->  (   Who0 == any -> Who = Gs ; ord_intersection(Who0, Gs, Who) ),
        Primitive =.. [Name, Why, Who|Rest]
    ;   Primitive = Primitive0
    ).

%!  longer_term(+Run, -Edit) is nondet.
%
%   The longer terms on offer, the shortest first.

longer_term(Run, longer(Weeks)) :-
    run_option(Run, longer(Terms), []),
    member(term(Weeks, _), Terms).

%!  lighter_curricula(+Problem, +Reasons, -Candidates) is det.
%
%   Changes to what is taught that aim at the Reasons.

lighter_curricula(Problem, Reasons, Candidates) :-
    findall(P, limit(2, distinct(P, at_issue(Problem, Reasons, P))), Ps),
    findall(Alternatives,
            ( lighter(Problem, Reasons, Ps, Edits), bagof([E], member(E, Edits), Alternatives) ),
            Candidates).

at_issue(_, Reasons, P) :-
    member(finding(Kind, Fields), Reasons),
    Kind \== cycle,
    memberchk(practicals(Ps), Fields),
    member(P, Ps).
at_issue(Problem, Reasons, P) :-
    \+ memberchk(finding(cycle, _), Reasons),
    \+ ( member(finding(_, Fields), Reasons), memberchk(practicals(_), Fields) ),
    order_by([desc(Days)], about_days(Problem, P, Days)).

about_days(Problem, P, Days) :-
    problem_practical(Problem, P, Practical),
    practical_length(Practical, Length),
    memberchk(Length-Each, [days(N)-1, weeks(N)-5, months(N)-21]),
    (   practical_times(Practical, Times-_) -> true ; Times = 1 ),
    Days is Times * N * Each.

lighter(Problem, _, Ps, [spans_breaks(P)]) :-
    problem_breaks(Problem, [_|_]),
    member(P, Ps),
    problem_practical(Problem, P, Practical),
    practical_spans_breaks(Practical, false),
    practical_length(Practical, Length),
    \+ memberchk(Length, [days(1), weeks(1), months(1)]).
lighter(Problem, Reasons, _, Edits) :-
    member(finding(_, Fields), Reasons),
    memberchk(pool(K), Fields),
    problem_pools(Problem, Pools),
    memberchk(pool(K, _, _, Takes), Pools),
    max_list(Takes, Most),
    findall(take(K, N), fewer(Most, N), Edits).
lighter(Problem, _, Ps, Edits) :-
    member(P, Ps),
    stated_times(Problem, P, Min-_),
    findall(times(P, N), fewer(Min, N), Edits).
lighter(Problem, _, Ps, Edits) :-
    member(P, Ps),
    stated_times(Problem, P, _-Max),
    integer(Max),
    findall(times(P, N), ( between(1, 3, More), N is Max + More ), Edits).
lighter(Problem, [finding(Kind, Fields)|_], [P|_], [excuse(Gs, P)]) :-
    takers(Problem, P, Takers),
    (   memberchk(groups(Concerned), Fields) -> true ; Concerned = Takers ),
    (   Kind == places
    ->  memberchk(needs(Needs), Fields), memberchk(has(Has), Fields), Surplus is Needs - Has
    ;   length(Concerned, Surplus)
    ),
    between(1, 3, Surplus),
    length(Gs, Surplus),
    once(append(_, Gs, Concerned)),
    subset(Gs, Takers),
    \+ same_length(Gs, Takers).
lighter(_, [finding(too_long, Fields)|_], [P|_], [length(P, Longest)]) :-
    subset([needs(Needs), has(Has), unit(Unit)], Fields),
    Has > 0,
    \+ fewer(Needs, Has),
    Longest =.. [Unit, Has].
lighter(Problem, _, Ps, Edits) :-
    member(P, Ps),
    problem_practical(Problem, P, Practical),
    practical_length(Practical, Length),
    Length =.. [Unit, N],
    findall(length(P, Shorter), ( fewer(N, Less), Shorter =.. [Unit, Less] ), Edits).

fewer(N, Less) :-
    between(1, 3, Step),
    Less is N - Step,
    Less > 0.
