:- module(lower,
          [ with_rules/3,               % +Rules, +Problem0, -Problem
            lowered/2,                  % +Problem0, -Problem
            rule_key/2,                 % +Rule, -Key
            rule_figure/5,              % ?Name, +Rule0, -Old, ?New, -Rule
            unstated_rule/2             % +Key, -Rule
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module('../engine/bitsets').
:- use_module('../engine/grouping').
:- use_module(primitives).
:- use_module(problem).
:- use_module(spans).

/** <module> Each rule as primitives

This is the only module that knows what a rule means. A rule has the name of its
field in docs/instances.md, and dropping one never loses a plan.

    starts(P, Days)         no_start(P, Days)
    away(G, Days)           barred(G, Wards)        each ward(P or any, S)
    leave(G, Days)          max_leave(P, N)         min_days(P, N)
    after(P, Qs)            requires(P, Qs)         followed_by(P, Q or Qs)
    apart(P, Gaps)          each gap(Q, days(N) or weeks(N))
    same_site(P, Qs)        max_per_group(S, N)
    quota(K, Label, Properties)
                            groups(Gs), practicals(Ps), sites(Ss), dates(Days),
                            count(units or weeks), window(Weeks), min(N), max(N)
    fixed(G, P, Start, S)   either may be `any`; Start is `none` if it is no planning day
    keep_before(G, P, Start, S)     a unit that has begun
    keep_before(G, Days)            the days of the past on which it began none
    capacity(Owner, Runs)   min_load(Owner, Runs)   seats(Owner, Runs)
    min_to_run(Owner, N)    aligned(P)              start_days(P, Min, Max)

An Owner is practical(P), ward(P, S), resource(R) or site(S). Runs is a list of
run(Start, End, Bound), and days outside all runs have no bound. Days is a list.
*/

%!  with_rules(+Rules, +Problem0, -Problem) is det.
%!  lowered(+Problem0, -Problem) is det.
%
%   Problem has the primitives of its frame and of these Rules, or of its own.

with_rules(Rules, Problem0, Problem) :-
    set_problem_fields([rules(Rules)], Problem0, Stated),
    lowered(Stated, Problem).

lowered(Problem0, Problem) :-
    problem_rules(Problem0, Rules),
    findall(Primitive, frame(Problem0, Primitive), Primitives, OfRules),
    foldl(add_primitives(Problem0), Rules, OfRules, []),
    set_problem_fields([primitives(Primitives)], Problem0, Problem).

add_primitives(Problem, Rule, Primitives, Tail) :-
    (   \+ \+ clause(rule(Rule, _, _, _), _) -> true ; domain_error(problem_fact, Rule) ),
    rule_key(Rule, Why),
    findall(Primitive, rule(Rule, Problem, Why, Primitive), Primitives, Tail).

%!  rule_key(+Rule, -Key) is det.
%
%   A _key_ is a rule without its figures, such as capacity(practical(2)), away(7)
%   or fixed(7, 2): what a conflict names, and what a planner can strike out.

rule_key(Rule, Key) :-
    (   Rule =.. [Kind, G, P, _Start, _Site]
    ->  Key =.. [Kind, G, P]
    ;   Rule =.. [Kind, Subject|_],
        Key =.. [Kind, Subject]
    ).

%!  rule_figure(?Name, +Rule0, -Old, ?New, -Rule) is nondet.
%
%   Rule has New in place of the figure Old of Rule0. The figure named `max` is an
%   upper bound, and any other a lower one. A rule min_... or max_... needs no clause.

rule_figure(min, start_days(P, Old, Max), Old, New, start_days(P, New, Max)).
rule_figure(max, start_days(P, Min, Old), Old, New, start_days(P, Min, New)).
rule_figure(Name, quota(K, Label, Properties0), Old, New, quota(K, Label, Properties)) :-
    member(Name-Stated-Changed, [min-min(Old)-min(New), max-max(Old)-max(New)]),
    selectchk(Stated, Properties0, Changed, Properties).
rule_figure(gap(I, Q), apart(P, Gaps0), Old, New, apart(P, Gaps)) :-
    nth1(I, Gaps0, gap(Q, Stated), Others),
    member(Stated-Changed, [days(Old)-days(New), weeks(Old)-weeks(New)]),
    nth1(I, Gaps, gap(Q, Changed), Others).
rule_figure(Name, Rule0, Old, New, Rule) :-
    Rule0 =.. [Kind, Subject, Old],
    integer(Old),
    member(Name, [min, max]),
    sub_atom(Kind, 0, _, _, Name),
    Rule =.. [Kind, Subject, New].

%!  unstated_rule(+Key, -Rule) is semidet.
%
%   The strictest form of a rule whose default a cure may have to replace.

unstated_rule(max_leave(P), max_leave(P, 0)).

%   rule(+Rule, +Problem, +Why, -Primitive) is nondet.

% One unit.
rule(starts(P, Days), Problem, Why, filter(Why, any, selector([P], any, starting(Others)))) :-
    all_days(Problem, All),
    values_bits(Days, Allowed),
    Others is All /\ \Allowed.
rule(no_start(P, Days), _, Why, filter(Why, any, selector([P], any, starting(Set)))) :-
    values_bits(Days, Set).
rule(away(G, Days), _, Why, filter(Why, [G], selector(any, any, touching([Set])))) :-
    values_bits(Days, Set).
rule(barred(G, Wards), _, Why, filter(Why, [G], selector(Ps, [Site], any))) :-
    member(ward(P, Site), Wards),
    one_or_any(P, Ps).
rule(leave(G, Days), Problem, Why, Primitive) :-
    values_bits(Days, Off),
    (   once(stated(Problem, min_load(_, _))),
        Primitive = share(Why, [G], off(Off))
    ;   problem_practical(Problem, P, _),
        (   ever_stated(Problem, max_leave(P, Most)) -> true ; Most = 0 ),
        (   ever_stated(Problem, min_days(P, 0)) -> Least = 0 ; Least = 1 ),
        spoilt(Problem, P, Off, defaults_or(Most, Least), Selector),
        Primitive = filter(Why, [G], Selector)
    ).
rule(max_leave(P, Most), Problem, Why, filter(Why, [G], Selector)) :-
    on_leave(Problem, G, Off),
    spoilt(Problem, P, Off, more_than(Most), Selector).
rule(min_days(P, Least), Problem, Why, filter(Why, Who, Selector)) :-
    (   Who = any, Off = 0
    ;   Who = [G], on_leave(Problem, G, Off)
    ),
    spoilt(Problem, P, Off, leaves_fewer_than(Least), Selector).
% Two units of a group.
rule(after(P, Qs), _, Why, pair(Why, any, Q, P, before)) :-
    member(Q, Qs).
rule(requires(P, Qs), Problem, Why, Primitive) :-
    member(Q, Qs),
    (   Primitive = pair(Why, any, Q, P, before)
    ;   past(Problem, any, [Q], any, units, Who, 0),
        Primitive = pair(Why, Who, P, Q, needs)
    ).
rule(followed_by(P, Wanted), _, Why, next(Why, any, P, Qs)) :-
    (   is_list(Wanted) -> sort(Wanted, Qs) ; Qs = [Wanted] ).
rule(apart(P, Gaps), Problem, Why, pair(Why, any, P, Q, spaced(Until))) :-
    member(gap(Q, Length), Gaps),
    memberchk(Length, [days(N), weeks(N)]), N > 0,
    problem_horizon(Problem, Horizon),
    week_edges(Problem, Edges),
    numlist(1, Horizon, Ends),
    maplist(gap_end(Length, Edges, Horizon), Ends, Days),
    Until =.. [until|Days].
rule(same_site(P, Qs), Problem, Why, Primitive) :-
    member(Q, Qs),
    (   maplist(offered_at(Problem), [P, Q], [[_|_], [_|_]]),
        Primitive = pair(Why, any, P, Q, one_site)
    ;   sort([P-Q, Q-P], Ways),
        member(Past-Coming, Ways),
        elsewhere_than_before(Problem, Past, Coming, G, Selector),
        Primitive = filter(Why, [G], Selector)
    ).
% All units of a group.
rule(max_per_group(Site, Most), Problem, Why, Count) :-
    count_after_past(Problem, Why, any, selector(any, [Site], any), units, 0-Most, Count).
rule(quota(_, _, Properties), Problem, Why, Count) :-
    quota(Properties, Problem, Why, Count).
rule(fixed(G, P, Start, Site), _, Why, count(Why, [G], selector([P], Sites, When), 1, inf)) :-
    one_or_any(Site, Sites),
    (   Start == any -> When = any
    ;   Start == none -> When = starting(0)
    ;   Day is 1 << Start, When = starting(Day)
    ).
rule(keep_before(G, P, Start, Site), Problem, Why, Primitive) :-
    rule(fixed(G, P, Start, Site), Problem, Why, Primitive).
rule(keep_before(G, Days), _, Why, filter(Why, [G], selector(any, any, starting(Set)))) :-
    values_bits(Days, Set).
% Across groups.
rule(capacity(Owner, Runs), Problem, Why, load(Why, Owner, Users, groups, most, Runs)) :-
    users(Owner, Problem, Users).
rule(seats(Owner, Runs), Problem, Why, load(Why, Owner, Users, students, most, Runs)) :-
    users(Owner, Problem, Users).
rule(min_load(Owner, Runs), Problem, Why, load(Why, Owner, Users, Measure, least, Runs)) :-
    users(Owner, Problem, Users),
    (   stated(Problem, leave(_, _)) -> Measure = present ; Measure = groups ).
rule(min_to_run(Owner, Least), Problem, Why, load(Why, Owner, Users, running, least, [Run])) :-
    Least > 1,
    users(Owner, Problem, Users),
    problem_horizon(Problem, Horizon),
    Run = run(0, Horizon, Least).
rule(aligned(P), _, Why, start_set(Why, P, disjoint)).
rule(start_days(P, Min, Max), _, Why, start_set(Why, P, size(Min, Max))).

%   frame(+Problem, -Primitive) is nondet.

frame(Problem, enrolment(always(times(P)), Who, P, Min, Max)) :-
    problem_practical(Problem, P, Practical),
    practical_groups(Practical, Groups),
    problem_groups(Problem, Everyone),
    (   same_length(Groups, Everyone) -> Takers = any ; Takers = Groups ),
    times(Problem, Practical, Times),
    past(Problem, Takers, [P], any, units, Who, Used),
    left(Times, Used, Min-Max),
    Max \== 0.
frame(Problem, Count) :-
    problem_pools(Problem, Pools),
    member(pool(K, _, Ps, Takes), Pools),
    findall(N-G, nth1(G, Takes, N), Pairs),
    grouped(Pairs, ByNumber),
    (   ByNumber = [N-_] -> Who = any ; member(N-Who, ByNumber) ),
    count_after_past(Problem, always(take(K)), Who, selector(Ps, any, any), units, N-N, Count).
frame(Problem, share(always(size(G)), [G], students(Size))) :-
    once(stated(Problem, seats(_, _))),
    problem_sizes(Problem, Sizes),
    member(G-Size, Sizes).

times(Problem, Practical, Times) :-
    practical_id(Practical, P),
    problem_pools(Problem, Pools),
    (   practical_times(Practical, Min-Max) -> Times = Min-Max
    ;   member(pool(_, _, Ps, _), Pools), memberchk(P, Ps) -> Times = 0-1
    ;   Times = 1-1
    ).

stated(Problem, Rule) :-
    problem_rules(Problem, Rules),
    member(Rule, Rules).

one_or_any(any, Numbers) => Numbers = any.
one_or_any(Number, Numbers) => Numbers = [Number].

all_days(Problem, Days) :-
    problem_horizon(Problem, Horizon),
    range_bits(0, Horizon, Days).

% The first Day on which a unit may start, if the one before the gap ends at End.
gap_end(days(N), _, Horizon, End, Day) :-
    Day is min(Horizon, End + N).
gap_end(weeks(N), Edges, Horizon, End, Day) :-
    exclude(>(End), Edges, Later),
    (   nth0(N, Later, Edge) -> Day = Edge ; Day = Horizon ).

offered_at(Problem, P, Sites) :-
    problem_practical(Problem, P, Practical),
    practical_sites(Practical, Unordered),
    sort(Unordered, Sites).

users(practical(P), _, [P-any]).
users(ward(P, Site), _, [P-Site]).
users(resource(R), Problem, Users) :-
    findall(P-any,
            ( problem_practical(Problem, P, Practical),
              practical_uses(Practical, Resources),
              memberchk(R, Resources)
            ),
            Users).
users(site(Site), Problem, Users) :-
    findall(P-Site,
            ( problem_practical(Problem, P, Practical),
              practical_sites(Practical, Sites),
              memberchk(Site, Sites)
            ),
            Users).

                 /*******************************
                 *             LEAVE            *
                 *******************************/

% A rule that is looser than its default stays in force when it is set aside.
ever_stated(Problem, Rule) :-
    (   stated(Problem, Rule) ; problem_set_aside(Problem, Rules), member(Rule, Rules) ).

on_leave(Problem, G, Off) :-
    stated(Problem, leave(G, Days)),
    values_bits(Days, Off).

% The units of P that would miss too many days for being Off. Fails if there are none.
spoilt(Problem, P, Off, Test, selector([P], any, starting(Set))) :-
    problem_practical(Problem, P, Practical),
    calendar_spans(Problem, Practical, Spans),
    findall(Start,
            ( member(Start-End, Spans),
              Length is End - Start,
              Missed is popcount(Off >> Start /\ ((1 << Length) - 1)),
              too_many_missed(Test, Missed, Length)
            ),
            Starts),
    Starts \== [],
    values_bits(Starts, Set).

too_many_missed(more_than(Most), Missed, _) :- Missed > Most.
too_many_missed(leaves_fewer_than(Least), Missed, Length) :- Length - Missed < Least.
too_many_missed(defaults_or(Most, Least), Missed, Length) :-
    Missed > min(Length - Least, max(Most, Length // 2)).

                 /*******************************
                 *            QUOTAS            *
                 *******************************/

quota(Properties, Problem, Why, Count) :-
    maplist(quota_list(Properties), [groups(Who), practicals(Ps), sites(Sites)]),
    option(count(Counted), Properties, units),
    option(min(Min), Properties, 0),
    option(max(Max), Properties, inf),
    (   option(dates(Dates), Properties) -> values_bits(Dates, Days) ; all_days(Problem, Days) ),
    week_sets(Problem, Days, Weeks),
    (   ( option(dates(_), Properties) ; option(window(_), Properties) )
    ->  option(window(Width), Properties, inf),
        findall(When, ( window(Width, Weeks, Window), quota_when(Counted, Window, When) ), Whens),
        sort(Whens, Different),
        member(When, Different),
        Count = count(Why, Who, selector(Ps, Sites, When), Min, Max)
    ;   (   Counted == units -> When = any ; When = touching(Weeks) ),
        count_after_past(Problem, Why, Who, selector(Ps, Sites, When), Counted, Min-Max, Count)
    ).

quota_list(Properties, Property) :-
    Property =.. [Name, Numbers],
    Stated =.. [Name, Unordered],
    (   memberchk(Stated, Properties) -> sort(Unordered, Numbers) ; Numbers = any ).

% For each week, those of Days that lie in it.
week_sets(Problem, Days, Sets) :-
    week_edges(Problem, Edges),
    findall(Set, ( nextto(Start, End, Edges), Set is Days /\ ((1 << End) - (1 << Start)) ), Sets).

window(Width, Weeks, Window) :-
    length(Weeks, Count),
    (   Width >= Count
    ->  Window = Weeks
    ;   length(Window, Width),
        append([_, Window, _], Weeks)
    ).

quota_when(units, Weeks, touching([Days])) :-
    sum_list(Weeks, Days).
quota_when(weeks, Weeks, touching(Sets)) :-
    exclude(==(0), Weeks, Sets).

                 /*******************************
                 *           THE PAST           *
                 *******************************/

count_after_past(Problem, Why, Groups, Selector, Counted, Bounds, Count) :-
    Selector = selector(Ps, Sites, _),
    past(Problem, Groups, Ps, Sites, Counted, Who, Used),
    left(Bounds, Used, Min-Max),
    Count = count(Why, Who, Selector, Min, Max).

left(Min0-Max0, Used, Min-Max) :-
    Min is max(0, Min0 - Used),
    (   Max0 == inf -> Max = inf ; Max is max(0, Max0 - Used) ).

% Who are those of Groups that have done just Used units or weeks of Ps at the Sites.
past(Problem, Groups, Ps, Sites, Counted, Who, Used) :-
    problem_done(Problem, Done),
    findall(G-Amount,
            ( member(done(G, P, Site), Done), among(P, Ps), among(Site, Sites),
              past_amount(Counted, Problem, P, Amount)
            ),
            Amounts),
    (   Amounts == []
    ->  Who = Groups, Used = 0
    ;   grouped(Amounts, ByGroup),
        problem_groups(Problem, Labels),
        (   Groups == any -> findall(G, nth1(G, Labels, _), Gs) ; Gs = Groups ),
        maplist(past_total(ByGroup), Gs, Totals),
        grouped(Totals, ByTotal),
        member(Used-Who, ByTotal)
    ).

past_amount(Counted, Problem, P, Amount) :-
    (   Counted == weeks,
        problem_practical(Problem, P, Practical),
        practical_length(Practical, weeks(Weeks))
    ->  Amount = Weeks
    ;   Amount = 1
    ).

past_total(ByGroup, G, Total-G) :-
    (   memberchk(G-Amounts, ByGroup) -> sum_list(Amounts, Total) ; Total = 0 ).

% The units of Coming at another site than one at which G has done Past.
elsewhere_than_before(Problem, Past, Coming, G, selector([Coming], Others, any)) :-
    offered_at(Problem, Coming, Sites),
    problem_done(Problem, Done),
    member(done(G, Past, Site), Done),
    Site > 0,
    ord_del_element(Sites, Site, Others),
    Others \== [].
