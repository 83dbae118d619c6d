:- module(reframing,
          [ reframed/4,                 % +Run, +Edit, +Problem, -Reframed
            only_groups/3,              % +Gs, +Problem, -Smaller
            longer_terms/2,             % +Run, -Edits
            lighter_curricula/3         % +Problem, +Reasons, -Choices
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module('../../engine/run').
:- use_module('../facts').
:- use_module('../lower').
:- use_module('../problem').

/** <module> Changes to the frame, which no conflict lists but a cure may need

    longer(Weeks)       the term ends later
    spans_breaks(P)     length(P, weeks(N) or days(N))
    excuse(Gs, P)       these groups don't take P
    take(K, N)          no group takes more than N from pool K

Prolog knows no dates, so the caller offers the longer terms whole, as the run
option longer(Terms), with a term(Weeks, Facts) for each.
*/

%!  reframed(+Run, +Edit, +Problem, -Reframed) is det.

reframed(Run, longer(Weeks), _, Reframed) =>
    run_option(Run, longer(Terms), []),
    memberchk(term(Weeks, Facts), Terms),
    facts_problem(Facts, Reframed).
reframed(_, spans_breaks(P), Problem, Reframed) =>
    with_property(P, spans_breaks(true), Problem, Reframed).
reframed(_, length(P, Length), Problem, Reframed) =>
    with_property(P, length(Length), Problem, Reframed).
reframed(_, excuse(Gs, P), Problem, Reframed) =>
    takers(Problem, P, Takers),
    subtract(Takers, Gs, Left),
    with_property(P, groups(Left), Problem, Reframed).
reframed(_, take(K, Most), Problem, Reframed) =>
    problem_pools(Problem, Pools0),
    selectchk(pool(K, Label, Ps, Takes0), Pools0, pool(K, Label, Ps, Takes), Pools),
    maplist(at_most(Most), Takes0, Takes),
    set_problem_fields([pools(Pools)], Problem, Changed),
    lowered(Changed, Reframed).

with_property(P, Property, Problem, Reframed) :-
    problem_practicals(Problem, Practicals0),
    nth1(P, Practicals0, Old, Others),
    set_practical_fields([Property], Old, New),
    nth1(P, Practicals, New, Others),
    set_problem_fields([practicals(Practicals)], Problem, Changed),
    lowered(Changed, Reframed).

takers(Problem, P, Takers) :-
    problem_practical(Problem, P, Practical),
    practical_groups(Practical, Takers).

at_most(Most, N0, N) :-
    N is min(Most, N0).

%!  only_groups(+Gs, +Problem, -Smaller) is det.
%
%   The problem in which the groups outside the ordered set Gs take nothing.

only_groups(Gs, Problem, Smaller) :-
    problem_practicals(Problem, Practicals0),
    maplist(only_takers(Gs), Practicals0, Practicals),
    problem_pools(Problem, Pools0),
    maplist(only_choosers(Gs), Pools0, Pools),
    problem_rules(Problem, Rules0),
    exclude(pins_another(Gs), Rules0, Rules),
    set_problem_fields([practicals(Practicals), pools(Pools), rules(Rules)], Problem, Changed),
    lowered(Changed, Smaller).

only_takers(Gs, Practical0, Practical) :-
    practical_groups(Practical0, All),
    ord_intersection(All, Gs, Takers),
    set_practical_fields([groups(Takers)], Practical0, Practical).

only_choosers(Gs, pool(K, Label, Ps, All), pool(K, Label, Ps, Takes)) :-
    findall(N, ( nth1(G, All, Own), ( ord_memberchk(G, Gs) -> N = Own ; N = 0 ) ), Takes).

pins_another(Gs, fixed(G, _, _, _)) :-
    \+ ord_memberchk(G, Gs).

%!  longer_terms(+Run, -Edits) is det.
%
%   The longer terms on offer, the shortest first.

longer_terms(Run, Edits) :-
    run_option(Run, longer(Terms), []),
    findall(longer(Weeks), member(term(Weeks, _), Terms), Edits).

%!  lighter_curricula(+Problem, +Reasons, -Choices) is det.
%
%   Changes to what is taught that aim at the Reasons. Each choice lists edits
%   of one sort, the mildest first.

lighter_curricula(Problem, Reasons, Choices) :-
    findall(P, limit(2, distinct(P, at_issue(Problem, Reasons, P))), Ps),
    findall(Edits, ( lighter(Problem, Reasons, Ps, Edits), Edits \== [] ), Choices).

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
    (   Length = weeks(N) -> Days is 5 * N ; Length = days(Days) ).

lighter(Problem, _, Ps, [spans_breaks(P)]) :-
    problem_breaks(Problem, [_|_]),
    member(P, Ps),
    problem_practical(Problem, P, Practical),
    practical_spans_breaks(Practical, false),
    practical_length(Practical, Length),
    \+ arg(1, Length, 1).
lighter(Problem, Reasons, _, Edits) :-
    member(finding(_, Fields), Reasons),
    memberchk(pool(K), Fields),
    problem_pools(Problem, Pools),
    memberchk(pool(K, _, _, Takes), Pools),
    max_list(Takes, Most),
    findall(take(K, N), fewer(Most, N), Edits).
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
    \+ same_length(Gs, Takers),
    \+ ( member(G, Gs), problem_rule(Problem, fixed(G, P, _, _)) ).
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
