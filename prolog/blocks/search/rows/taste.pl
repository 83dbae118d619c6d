:- module(taste,
          [ indifferent/1,              % -Taste
            group_tastes/4,             % +Grid, +Previous, -Tastes, -MoveCost
            taste_weights/3,            % +Taste, -Idle, -Change
            course_taste/3,             % +Taste, +P, -CourseTaste
            option_cost/4               % +CourseTaste, +Grid, +Option, -Cost
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../../engine/bitsets').
:- use_module('../../grid').
:- use_module('../../problem').

/** <module> What an option is worth to one group

A taste(Likes, Idle, Change) is a group's wishes and the weights of its idle
weeks and changes of site. A like(P, Site, When, Gain) rewards the options that
fit; When is `any`, slots(Bits) or span(From, To). Keeping a unit of the previous
plan is a like too, with a gain that outweighs any difference in score.
*/

%!  indifferent(-Taste) is det.

indifferent(taste([], 0, 0)).

%!  group_tastes(+Grid, +Previous, -Tastes, -MoveCost) is det.
%
%   The G-th argument of Tastes belongs to group G. Previous has units in days.

group_tastes(Grid, Previous, Tastes, MoveCost) :-
    grid_problem(Grid, Problem),
    problem_aims(Problem, Aims),
    move_cost(Problem, MoveCost),
    findall(G-Part, ( member(Aim, Aims), aim_part(Aim, Grid, G, Part) ), Wished),
    findall(G-Part, ( member(Unit, Previous), kept_part(Unit, Grid, MoveCost, G, Part) ), Kept),
    problem_groups(Problem, Groups),
    findall(G-group, nth1(G, Groups, _), Everyone),
    append([[any-group], Everyone, Wished, Kept], Parts),
    msort(Parts, Sorted),
    group_pairs_by_key(Sorted, ByGroup),
    selectchk(any-Common, ByGroup, Own),
    maplist(taste(Common), Own, List),
    compound_name_arguments(Tastes, tastes, List).

aim_part(wish(G, P, Site, any, Gain), _, G, like(P, Site, any, Gain)) :- !.
aim_part(wish(G, P, Site, Days, Gain), Grid, G, like(P, Site, slots(Slots), Gain)) :-
    values_bits(Days, Set),
    days_slots(Grid, Set, Slots).
aim_part(idle_weeks(G, Weight), _, G, idle(Weight)).
aim_part(site_changes(G, Weight), _, G, change(Weight)).

kept_part(unit(G, P, Site, Start, End), Grid, Gain, G, like(P, Site, span(From, To), Gain)) :-
    day_slot(Grid, Start, From),
    slot_day(Grid, From, Start),
    day_slot(Grid, End, To),
    slot_day(Grid, To, End).

taste(Common, _-Own, taste(Likes, Idle, Change)) :-
    append(Common, Own, Parts),
    include(is_like, Parts, Likes),
    (   memberchk(idle(Idle), Parts) -> true ; Idle = 0 ),
    (   memberchk(change(Change), Parts) -> true ; Change = 0 ).

is_like(like(_, _, _, _)).

% More than the scores of two plans can differ by.
move_cost(Problem, Cost) :-
    problem_aims(Problem, Aims),
    problem_groups(Problem, Groups),
    problem_practicals(Problem, Practicals),
    problem_weeks(Problem, Weeks),
    maplist(length, [Groups, Practicals, Weeks], [GroupCount, Most, WeekCount]),
    foldl(add_reach(GroupCount, Most, WeekCount), Aims, 0, Reach),
    (   memberchk(fairness(Fairness), Aims) -> true ; Fairness = 0 ),
    Cost is 1 + Reach * (1 + Fairness).

add_reach(Groups, Units, Weeks, Aim, Reach0, Reach) :-
    reach(Aim, Groups, Units, Weeks, Own),
    Reach is Reach0 + Own.

reach(wish(G, _, _, _, Weight), Groups, Units, _, Reach) :-
    (   G == any -> Reach is abs(Weight) * Units * Groups ; Reach is abs(Weight) * Units ).
reach(idle_weeks(_, Weight), _, _, Weeks, Reach) :- Reach is Weight * Weeks.
reach(site_changes(_, Weight), _, Units, _, Reach) :- Reach is Weight * Units.
reach(even_load(Weight), Groups, Units, Weeks, Reach) :-
    Reach is Weight * Groups * Groups * (Weeks + Units).
reach(fairness(_), _, _, _, 0).

%!  taste_weights(+Taste, -Idle, -Change) is det.

taste_weights(taste(_, Idle, Change), Idle, Change).

%!  course_taste(+Taste, +P, -CourseTaste) is det.

course_taste(taste(Likes, Idle, _), P, Relevant-Idle) :-
    include(concerns(P), Likes, Relevant).

concerns(P, like(Which, _, _, _)) :-
    (   Which == any -> true ; Which == P ).

%!  option_cost(+CourseTaste, +Grid, +Option, -Cost) is det.
%
%   Its gains, and the weeks that it keeps from being idle, as a cost.

option_cost([]-0, _, _, 0) :- !.
option_cost(Likes-Idle, Grid, option(From, To, Site), Cost) :-
    Last is To - 1,
    slot_week(Grid, From, FirstWeek),
    slot_week(Grid, Last, LastWeek),
    Busy is Idle * (FirstWeek - LastWeek - 1),
    less_gains(Likes, From, To, Site, Busy, Cost).

less_gains([], _, _, _, Cost, Cost).
less_gains([like(_, Where, When, Gain)|Likes], From, To, Site, Cost0, Cost) :-
    (   ( Where == any ; Where == Site ), fits(When, From, To)
    ->  Cost1 is Cost0 - Gain
    ;   Cost1 = Cost0
    ),
    less_gains(Likes, From, To, Site, Cost1, Cost).

fits(any, _, _).
fits(slots(Slots), From, To) :- Slots /\ ((1 << To) - (1 << From)) =\= 0.
fits(span(From, To), From, To).
