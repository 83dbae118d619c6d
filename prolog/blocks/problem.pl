:- module(problem,
          [ facts_problem/2,            % +Facts, -Problem
            problem_title/2, problem_days/2, problem_weeks/2, problem_breaks/2,
            problem_groups/2, problem_sites/2,
            problem_practicals/2, problem_pools/2, problem_rules/2, problem_aims/2,
            set_rules_of_problem/3, set_aims_of_problem/3,
            set_problem_fields/3, set_practical_fields/3,
            practical_id/2, practical_label/2, practical_length/2, practical_groups/2,
            practical_sites/2, practical_uses/2, practical_spans_breaks/2,
            practical_priority/2,
            problem_horizon/2,          % +Problem, -Days
            problem_practical/3,        % +Problem, ?Id, -Practical
            problem_rule/2              % +Problem, ?Rule
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).

/** <module> The problem: who takes what, under which rules, to what aim

Planning days are numbered from 0, and a stretch Start..End leaves End out.
Groups (G), practicals (P, Q), sites (S), resources (R) and pools are numbered
from 1; site 0 is "no site". Labels are only ever printed. A timetable is a
list of unit(G, P, S, Start, End).

A problem is made from a list of facts. The _frame_ always holds:

    title(Label)
    days(Labels)            one for each planning day
    weeks(Days)             the first planning day of each week
    breaks(Days)            the planning days that come right after a break
    group(G, Label)   site(S, Label)   resource(R, Label)
    practical(P, Label, weeks(N) or days(N), Properties)
                            groups(Gs), sites(Ss), uses(Rs), spans_breaks(true), priority(N)
    pool(K, Label, Ps, Takes)
                            electives: the G-th of Takes says how many of Ps group G takes

The _rules_ are what a conflict is made of: dropping one never loses a plan.
An Owner is practical(P), ward(P, S) or resource(R); Runs is a list of
run(Start, End, Bound), and days outside all runs have no bound.

    capacity(Owner, Runs)   min_load(Owner, Runs)
    after(P, Qs)            requires(P, Qs)         followed_by(P, Q)
    starts(P, Days)         no_start(P, Days)
    aligned(P)              start_days(P, Min, Max)
    away(G, Days)           barred(G, Wards)        each ward(P or any, S)
    max_per_group(S, N)
    fixed(G, P, Start, S)   either may be `any`; Start is `none` if it is no planning day

The _aims_ give the score, which docs/instances.md defines:

    wish(G, P, S, Days, Weight)     all but Weight may be `any`
    idle_weeks(G, Weight)   site_changes(G, Weight)
    even_load(Weight)       fairness(Weight)

In the record, `groups`, `sites` and `resources` are lists of labels.
*/

:- record problem(title, days, weeks, breaks, groups, sites, resources,
                  practicals, pools, rules, aims).
:- record practical(id, label, length, groups, sites=[], uses=[],
                    spans_breaks=false, priority).

%!  facts_problem(+Facts, -Problem) is det.

facts_problem(Facts, Problem) :-
    must_be(list, Facts),
    sort_facts(Facts, Frame, Rules, Aims),
    (   memberchk(title(Title), Frame) -> true ; Title = '' ),
    (   memberchk(breaks(Breaks), Frame) -> true ; Breaks = [] ),
    maplist(needed(Frame), [days(Days), weeks(Weeks)]),
    maplist(labels(Frame), [group, site, resource], [Groups, Sites, Resources]),
    length(Groups, GroupCount),
    findall(G, between(1, GroupCount, G), Everyone),
    findall(P-Practical, practical_fact(Frame, Everyone, P, Practical), Numbered),
    in_order(practical, Numbered, Practicals),
    findall(pool(K, Label, Ps, Takes), member(pool(K, Label, Ps, Takes), Frame), Pools),
    Problem = problem(Title, Days, Weeks, Breaks, Groups, Sites, Resources,
                      Practicals, Pools, Rules, Aims).

sort_facts([], [], [], []).
sort_facts([Fact|Facts], Frame0, Rules0, Aims0) :-
    (   ground(Fact), fact_kind(Fact, Kind) -> true ; domain_error(problem_fact, Fact) ),
    file_under(Kind, Fact, Frame0-Frame, Rules0-Rules, Aims0-Aims),
    sort_facts(Facts, Frame, Rules, Aims).

file_under(frame, Fact, [Fact|F]-F, R-R, A-A).
file_under(rule,  Fact, F-F, [Fact|R]-R, A-A).
file_under(aim,   Fact, F-F, R-R, [Fact|A]-A).

fact_kind(title(_), frame).
fact_kind(days(_), frame).
fact_kind(weeks(_), frame).
fact_kind(breaks(_), frame).
fact_kind(group(_, _), frame).
fact_kind(site(_, _), frame).
fact_kind(resource(_, _), frame).
fact_kind(practical(_, _, _, _), frame).
fact_kind(pool(_, _, _, _), frame).
fact_kind(capacity(_, _), rule).
fact_kind(min_load(_, _), rule).
fact_kind(after(_, _), rule).
fact_kind(requires(_, _), rule).
fact_kind(followed_by(_, _), rule).
fact_kind(starts(_, _), rule).
fact_kind(no_start(_, _), rule).
fact_kind(aligned(_), rule).
fact_kind(start_days(_, _, _), rule).
fact_kind(away(_, _), rule).
fact_kind(barred(_, _), rule).
fact_kind(max_per_group(_, _), rule).
fact_kind(fixed(_, _, _, _), rule).
fact_kind(wish(_, _, _, _, _), aim).
fact_kind(idle_weeks(_, _), aim).
fact_kind(site_changes(_, _), aim).
fact_kind(even_load(_), aim).
fact_kind(fairness(_), aim).

needed(Frame, Fact) :-
    (   memberchk(Fact, Frame) -> true ; existence_error(problem_fact, Fact) ).

labels(Frame, Kind, Labels) :-
    Fact =.. [Kind, Number, Label],
    findall(Number-Label, member(Fact, Frame), Numbered),
    in_order(Kind, Numbered, Labels).

in_order(Kind, Numbered, Values) :-
    keysort(Numbered, Sorted),
    pairs_keys_values(Sorted, Numbers, Values),
    (   foldl(next_number, Numbers, 0, _)
    ->  true
    ;   domain_error(numbered_from_1(Kind), Numbers)
    ).

next_number(Number, Previous, Number) :-
    succ(Previous, Number).

practical_fact(Frame, Everyone, P, Practical) :-
    member(practical(P, Label, Length, Properties), Frame),
    make_practical([id(P), label(Label), length(Length), groups(Everyone), priority(P)], Plain),
    (   set_practical_fields(Properties, Plain, Practical)
    ->  true
    ;   domain_error(practical_properties, Properties)
    ).

%!  problem_horizon(+Problem, -Days) is det.
%
%   The number of planning days.

problem_horizon(Problem, Horizon) :-
    problem_days(Problem, Days),
    length(Days, Horizon).

%!  problem_practical(+Problem, ?P, -Practical) is nondet.

problem_practical(Problem, P, Practical) :-
    problem_practicals(Problem, Practicals),
    nth1(P, Practicals, Practical).

%!  problem_rule(+Problem, ?Rule) is nondet.

problem_rule(Problem, Rule) :-
    problem_rules(Problem, Rules),
    member(Rule, Rules).
