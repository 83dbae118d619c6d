:- module(group_costs,
          [ no_costs/1,                 % -Costs
            group_costs/4,              % +Grid, +Previous, -ByGroup, -MoveCost
            costs_rewards/2, costs_idle_week/2, costs_site_change/2,
            practical_costs/4,          % +Grid, +Costs, +P, -OfPractical
            placement_cost/3            % +OfPractical, +Placement, -Cost
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../../engine/bitsets').
:- use_module('../../classes').
:- use_module('../../grid').
:- use_module('../../problem').

/** <module> The score of one group, as costs

A group's costs are its rewards, and the points that it loses for an idle week and
for a change of site. A reward(P, Site, When, Points) goes to each unit that fits;
When is `any`, slots(Set) or span(From, To). A wish is a reward, and so is keeping
a unit of the previous plan, with more points than any difference in score.
*/

:- record costs(rewards, idle_week, site_change).

%!  no_costs(-Costs) is det.

no_costs(costs([], 0, 0)).

%!  group_costs(+Grid, +Previous, -ByGroup, -MoveCost) is det.
%
%   The G-th argument of ByGroup belongs to group G. Previous has units in days.

group_costs(Grid, Previous, ByGroup, MoveCost) :-
    grid_problem(Grid, Problem),
    problem_aims(Problem, Aims),
    move_cost(Grid, MoveCost),
    findall(G-Part, ( member(Aim, Aims), aim_part(Aim, Grid, G, Part) ), Wished),
    findall(G-Part, ( member(Unit, Previous), kept_part(Unit, Grid, MoveCost, G, Part) ), Kept),
    problem_groups(Problem, Groups),
    findall(G-group, nth1(G, Groups, _), Everyone),
    append([[any-group], Everyone, Wished, Kept], Parts),
    msort(Parts, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    selectchk(any-Common, Grouped, Own),
    maplist(costs(Common), Own, List),
    compound_name_arguments(ByGroup, costs, List).

aim_part(wish(G, P, Site, Days, Points), Grid, G, reward(P, Site, When, Points)) :-
    (   Days == any
    ->  When = any
    ;   values_bits(Days, Set),
        days_slots(Grid, Set, Slots),
        When = slots(Slots)
    ).
aim_part(idle_weeks(G, Weight), _, G, idle(Weight)).
aim_part(site_changes(G, Weight), _, G, change(Weight)).

kept_part(unit(G, P, Site, Start, End), Grid, Points, G, reward(P, Site, span(From, To), Points)) :-
    day_slot(Grid, Start, From),
    slot_day(Grid, From, Start),
    day_slot(Grid, End, To),
    slot_day(Grid, To, End).

costs(Common, _-Own, costs(Rewards, Idle, Change)) :-
    append(Common, Own, Parts),
    include(subsumes_term(reward(_, _, _, _)), Parts, Rewards),
    (   memberchk(idle(Idle), Parts) -> true ; Idle = 0 ),
    (   memberchk(change(Change), Parts) -> true ; Change = 0 ).

% More than the scores of two plans can differ by.
move_cost(Grid, Cost) :-
    grid_problem(Grid, Problem),
    problem_aims(Problem, Aims),
    problem_group_count(Problem, Groups),
    problem_weeks(Problem, Firsts),
    length(Firsts, Weeks),
    grid_classes(Grid, Classes),
    foldl(most_units, Classes, 0, Units),
    foldl(add_range(Groups, Units, Weeks), Aims, 0, Range),
    (   memberchk(fairness(Fairness), Aims) -> true ; Fairness = 0 ),
    Cost is 1 + Range * (1 + Fairness).

most_units(Class, Most0, Most) :-
    aggregate_all(sum(Max), class_enrolment(Class, _, enrolment(_, _, Max, _)), Units),
    Most is max(Most0, Units).

add_range(Groups, Units, Weeks, Aim, Sum0, Sum) :-
    range(Aim, Groups, Units, Weeks, Range),
    Sum is Sum0 + Range.

range(wish(G, _, _, _, Weight), Groups, Units, _, Range) :-
    (   G == any -> Range is abs(Weight) * Units * Groups ; Range is abs(Weight) * Units ).
range(idle_weeks(_, Weight), _, _, Weeks, Range) :- Range is Weight * Weeks.
range(site_changes(_, Weight), _, Units, _, Range) :- Range is Weight * Units.
range(even_load(Weight), Groups, Units, Weeks, Range) :-
    Range is Weight * Groups * Groups * (Weeks + Units) * Units.
range(fairness(_), _, _, _, 0).

%!  practical_costs(+Grid, +Costs, +P, -OfPractical) is det.

practical_costs(Grid, costs(Rewards, Idle, _), P, OfPractical) :-
    include(concerns(P), Rewards, Relevant),
    (   Relevant-Idle == []-0
    ->  OfPractical = none
    ;   partition(is_undated, Relevant, Undated, Dated),
        grid_problem(Grid, Problem),
        problem_sites(Problem, Sites),
        same_length([nowhere|Sites], Unknown),
        compound_name_arguments(BySite, sites, Unknown),
        grid_weeks(Grid, Weeks),
        OfPractical = costs(Undated, BySite, Dated, Idle, Weeks)
    ).

concerns(P, reward(Which, _, _, _)) :-
    (   Which == any -> true ; Which == P ).

is_undated(reward(_, _, any, _)).

%!  placement_cost(+OfPractical, +Placement, -Cost) is det.
%
%   Its rewards, and the weeks that it keeps from being idle, as a negative cost. The
%   undated rewards are added up once for each site.

placement_cost(none, _, 0).
placement_cost(costs(Undated, BySite, Dated, Idle, Weeks), placement(_, _, From, To, Site), Cost) :-
    Place is Site + 1,
    arg(Place, BySite, Base),
    (   var(Base) -> less_rewards(Undated, From, To, Site, 0, Base) ; true ),
    Index is From + 1,
    arg(Index, Weeks, FirstWeek),
    arg(To, Weeks, LastWeek),
    Busy is Base + Idle * (FirstWeek - LastWeek - 1),
    less_rewards(Dated, From, To, Site, Busy, Cost).

less_rewards([], _, _, _, Cost, Cost).
less_rewards([reward(_, Where, When, Points)|Rewards], From, To, Site, Cost0, Cost) :-
    (   ( Where == any ; Where == Site ), fits(When, From, To)
    ->  Cost1 is Cost0 - Points
    ;   Cost1 = Cost0
    ),
    less_rewards(Rewards, From, To, Site, Cost1, Cost).

fits(any, _, _).
fits(slots(Slots), From, To) :- Slots /\ ((1 << To) - (1 << From)) =\= 0.
fits(span(From, To), From, To).
