:- module(grid,
          [ problem_grid/2,             % +Problem, -Grid
            grid_problem/2, grid_slots/2, grid_breaks/2, grid_loads/2, grid_classes/2,
            set_classes_of_grid/3,
            grid_rule/2,                % +Grid, ?Rule
            practical_spans/3,          % +Grid, +P, -Spans
            slot_day/3, day_slot/3, slot_week/3,
            days_slots/3,               % +Grid, +Days, -Bits
            units_in_days/3,            % +Grid, +InSlots, -InDays
            draws_on/3                  % +Users, +P, +Site
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(problem).
:- use_module(spans).

/** <module> The problem in slots, which is what every search works on

A slot is a stretch of days in which nothing can start or end, and which lies
in one week. Slots are numbered from 0; From-To leaves To out. Searches give
units in slots. The grid has these fields:

  - slots: their number.
  - breaks: the slots that come right after a break.
  - loads: load(Owner, Users, Lows, Highs) for each owner with a capacity or
    a least load. Users lists P-Site, where Site may be `any`. Lows and Highs
    have a number for each slot; where there is no capacity, it is the number
    of groups.
  - classes: class(Groups, Courses, Takes) for groups that no rule tells
    apart. Courses has a course(P, Need, Options) for each practical that they
    take (Need is `must`) or may take (`may`), by P. Takes has a take(Ps, N)
    for each pool: they take exactly N of the courses Ps, all of which are
    `may`. Options lists option(From, To, Site) in standard order, after all
    rules that concern one unit alone: starts, no_start, away, barred, fixed.
*/

:- record grid(problem, slots, edges, day_slots, weeks, breaks, spans, loads, classes).

%!  problem_grid(+Problem, -Grid) is det.

problem_grid(Problem, Grid) :-
    Grid = grid(Problem, Slots, Edges, DaySlots, Weeks, Breaks, Spans, Loads, Classes),
    problem_practicals(Problem, Practicals),
    maplist(spans_in_days(Problem), Practicals, DaySpans),
    edges(Problem, DaySpans, EdgeList),
    Edges =.. [edges|EdgeList],
    functor(Edges, _, EdgeCount),
    Slots is EdgeCount - 1,
    stretch_numbers(EdgeList, SlotOfDay),
    DaySlots =.. [slots|SlotOfDay],
    problem_weeks(Problem, Firsts),
    maplist(day_slot(Grid), Firsts, FirstSlots),
    append(FirstSlots, [Slots], WeekEdges),
    stretch_numbers(WeekEdges, WeekOfSlot),
    Weeks =.. [weeks|WeekOfSlot],
    problem_breaks(Problem, BreakDays),
    maplist(day_slot(Grid), BreakDays, Breaks),
    maplist(maplist(span_in_slots(Grid)), DaySpans, SlotSpans),
    Spans =.. [spans|SlotSpans],
    loads(Grid, Loads),
    classes(Grid, Classes).

edges(Problem, DaySpans, Edges) :-
    problem_horizon(Problem, Horizon),
    problem_weeks(Problem, Firsts),
    append(DaySpans, Spans),
    pairs_keys_values(Spans, Starts, Ends),
    append([[0, Horizon], Firsts, Starts, Ends], All),
    sort(All, Edges).

% For each point up to the last edge, the number of the stretch that it is in.
stretch_numbers([First|Edges], Numbers) :-
    stretch_numbers(Edges, First, 0, Numbers).

stretch_numbers([], _, Stretch, [Stretch]).
stretch_numbers([Edge|Edges], Point, Stretch, Numbers) :-
    (   Point < Edge
    ->  Numbers = [Stretch|More],
        Next is Point + 1,
        stretch_numbers([Edge|Edges], Next, Stretch, More)
    ;   Next is Stretch + 1,
        stretch_numbers(Edges, Point, Next, Numbers)
    ).

span_in_slots(Grid, Start-End, From-To) :-
    day_slot(Grid, Start, From),
    day_slot(Grid, End, To).

%!  slot_day(+Grid, +Slot, -Day) is det.
%!  day_slot(+Grid, +Day, -Slot) is det.
%!  slot_week(+Grid, +Slot, -Week) is det.
%
%   A slot's first day, a day's slot, and a slot's week, counted from 0.
%   Each also maps the end of the calendar to the end of the calendar.

slot_day(Grid, Slot, Day) :-
    grid_edges(Grid, Edges), Index is Slot + 1, arg(Index, Edges, Day).
day_slot(Grid, Day, Slot) :-
    grid_day_slots(Grid, Slots), Index is Day + 1, arg(Index, Slots, Slot).
slot_week(Grid, Slot, Week) :-
    grid_weeks(Grid, Weeks), Index is Slot + 1, arg(Index, Weeks, Week).

%!  days_slots(+Grid, +Days, -Bits) is det.
%
%   The slots that hold any of Days, as a set of bits.

days_slots(Grid, Days, Bits) :-
    foldl(add_slot_of(Grid), Days, 0, Bits).

add_slot_of(Grid, Day, Slots0, Slots) :-
    day_slot(Grid, Day, Slot),
    Slots is Slots0 \/ 1 << Slot.

%!  practical_spans(+Grid, +P, -Spans) is det.
%
%   The spans From-To that P may take, whichever the group.

practical_spans(Grid, P, Spans) :-
    grid_spans(Grid, All),
    arg(P, All, Spans).

%!  grid_rule(+Grid, ?Rule) is nondet.

grid_rule(Grid, Rule) :-
    grid_problem(Grid, Problem),
    problem_rule(Problem, Rule).

%!  units_in_days(+Grid, +InSlots, -InDays) is det.

units_in_days(Grid, InSlots, InDays) :-
    maplist(unit_in_days(Grid), InSlots, InDays).

unit_in_days(Grid, unit(G, P, Site, From, To), unit(G, P, Site, Start, End)) :-
    slot_day(Grid, From, Start),
    slot_day(Grid, To, End).

                 /*******************************
                 *            LOADS             *
                 *******************************/

loads(Grid, Loads) :-
    findall(Owner-Bound, ( grid_rule(Grid, Bound), bound_owner(Bound, Owner) ), Owned),
    keysort(Owned, Sorted),
    group_pairs_by_key(Sorted, ByOwner),
    maplist(load(Grid), ByOwner, Loads).

bound_owner(capacity(Owner, _), Owner).
bound_owner(min_load(Owner, _), Owner).

load(Grid, Owner-Bounds, load(Owner, Users, Lows, Highs)) :-
    grid_problem(Grid, Problem),
    users(Owner, Problem, Users),
    problem_groups(Problem, Groups),
    length(Groups, Everyone),
    findall(Run, ( member(min_load(_, Runs), Bounds), member(Run, Runs) ), LowRuns),
    findall(Run, ( member(capacity(_, Runs), Bounds), member(Run, Runs) ), HighRuns),
    slot_bounds(Grid, max, 0, LowRuns, Lows),
    slot_bounds(Grid, min, Everyone, HighRuns, Highs).

users(practical(P), _, [P-any]).
users(ward(P, Site), _, [P-Site]).
users(resource(R), Problem, Users) :-
    findall(P-any,
            ( problem_practical(Problem, P, Practical),
              practical_uses(Practical, Resources),
              memberchk(R, Resources)
            ),
            Users).

% A unit covers all of a slot or none of it, so its strictest day decides.
slot_bounds(Grid, Strictest, Default, Runs, Bounds) :-
    grid_edges(Grid, Edges),
    Edges =.. [_, Start|Ends],
    msort(Runs, Sorted),
    slot_bounds(Ends, Start, Sorted, Strictest, Default, Bounds).

slot_bounds([], _, _, _, _, []).
slot_bounds([End|Ends], Start, Runs0, Strictest, Default, [Bound|Bounds]) :-
    bound_within(Runs0, Start, End, Strictest, Default, Bound, Runs),
    slot_bounds(Ends, End, Runs, Strictest, Default, Bounds).

bound_within([run(First, Last, Value)|Runs0], Start, End, Strictest, Bound0, Bound, Runs) :-
    First < End,
    !,
    (   Last =< Start -> Bound1 = Bound0
    ;   Strictest == min -> Bound1 is min(Bound0, Value)
    ;   Bound1 is max(Bound0, Value)
    ),
    (   Last > End -> Runs = [run(First, Last, Value)|Later] ; Runs = Later ),
    bound_within(Runs0, Start, End, Strictest, Bound1, Bound, Later).
bound_within(Runs, _, _, _, Bound, Bound, Runs).

%!  draws_on(+Users, +P, +Site) is semidet.
%
%   A unit of P at Site counts towards the load that has these Users.

draws_on(Users, P, Site) :-
    memberchk(P-Where, Users),
    (   Where == any -> true ; Where == Site ).

                 /*******************************
                 *           CLASSES            *
                 *******************************/

classes(Grid, Classes) :-
    grid_problem(Grid, Problem),
    findall(G-Trait, trait(Grid, Problem, G, Trait), Traits),
    msort(Traits, Sorted),
    group_pairs_by_key(Sorted, ByGroup),
    transpose_pairs(ByGroup, ByTraits),
    group_pairs_by_key(ByTraits, Alike),
    problem_practicals(Problem, Practicals),
    maplist(offer(Grid, Problem), Practicals, Offers),
    maplist(class(Grid, Offers), Alike, Unordered),
    msort(Unordered, Classes).

% All that sets a group apart. Every group has the trait `group`.
trait(_, Problem, G, group) :-
    problem_groups(Problem, Groups),
    nth1(G, Groups, _).
trait(_, Problem, G, enrolled(P)) :-
    problem_practical(Problem, P, Practical),
    \+ open_to_all(Problem, Practical),
    practical_groups(Practical, Groups),
    member(G, Groups).
trait(_, Problem, G, take(Ps, N)) :-
    problem_pools(Problem, Pools),
    member(pool(_, _, Ps, Takes), Pools),
    nth1(G, Takes, N).
trait(Grid, Problem, G, Trait) :-
    problem_rule(Problem, Rule),
    rule_trait(Rule, Grid, G, Trait).

rule_trait(away(G, Days), Grid, G, away(Slots)) :-
    days_slots(Grid, Days, Slots).
rule_trait(barred(G, Wards), _, G, barred(P, Site)) :-
    member(ward(P, Site), Wards).
rule_trait(fixed(G, P, Start, Site), _, G, fixed(P, Start, Site)).

open_to_all(Problem, Practical) :-
    problem_groups(Problem, Everyone),
    practical_groups(Practical, Groups),
    same_length(Everyone, Groups).

offer(Grid, Problem, Practical, offer(P, Open, Options)) :-
    practical_id(Practical, P),
    (   open_to_all(Problem, Practical) -> Open = true ; Open = false ),
    (   practical_sites(Practical, []) -> Sites = [0] ; practical_sites(Practical, Sites) ),
    practical_spans(Grid, P, Spans),
    findall(option(From, To, Site), ( member(From-To, Spans), member(Site, Sites) ), Unordered),
    sort(Unordered, Options).

class(Grid, Offers, Traits-Groups, class(Groups, Courses, Takes)) :-
    convlist(course(Grid, Traits), Offers, Courses),
    convlist(take(Courses), Traits, Takes).

course(Grid, Traits, offer(P, Open, All), course(P, Need, Options)) :-
    (   Open == true -> true ; memberchk(enrolled(P), Traits) ),
    (   member(take(Ps, _), Traits), memberchk(P, Ps), \+ memberchk(fixed(P, _, _), Traits)
    ->  Need = may
    ;   Need = must
    ),
    foldl(restrict(Grid, P), Traits, All, Options).

restrict(_, _, away(Slots), Options0, Options) =>
    exclude(covers_any(Slots), Options0, Options).
restrict(_, P, barred(Which, Site), Options0, Options), ( Which == any ; Which == P ) =>
    exclude(at_site(Site), Options0, Options).
restrict(Grid, P, fixed(P, Start, Site), Options0, Options) =>
    include(as_pinned(Grid, Start, Site), Options0, Options).
restrict(_, _, _, Options0, Options) =>
    Options = Options0.

covers_any(Slots, option(From, To, _)) :-
    Slots /\ ((1 << To) - (1 << From)) =\= 0.

at_site(Site, option(_, _, Site)).

as_pinned(Grid, Start, Pinned, option(From, _, Site)) :-
    (   Start == any -> true ; slot_day(Grid, From, Start) ),
    (   Pinned == any -> true ; Pinned == Site ).

% A pinned elective is a must, and leaves one fewer to choose. N may be negative.
take(Courses, take(Pool, Wanted), take(Ps, N)) :-
    findall(P, ( member(P, Pool), memberchk(course(P, may, _), Courses) ), Ps),
    findall(P, ( member(P, Pool), memberchk(course(P, must, _), Courses) ), Pinned),
    length(Pinned, Taken),
    N is Wanted - Taken.
