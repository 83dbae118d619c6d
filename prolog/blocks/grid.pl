:- module(grid,
          [ problem_grid/2,             % +Problem, -Grid
            grid_problem/2, grid_slots/2, grid_weeks/2, grid_breaks/2, grid_loads/2, grid_classes/2,
            set_classes_of_grid/3,
            grid_full_load/3,           % +Grid, +Measure, -Load
            grid_start_set/5,           % +Grid, ?P, -Aligned, -Min, -Max
            practical_spans/3,          % +Grid, +P, -Spans
            slot_day/3, day_slot/3, slot_week/3,
            days_slots/3,               % +Grid, +Days, -Slots
            slots_days/3,               % +Grid, +Slots, -Days
            selector_in_slots/3,        % +Grid, +InDays, -InSlots
            units_in_days/3             % +Grid, +InSlots, -InDays
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../engine/bitsets').
:- use_module('../engine/grouping').
:- use_module(classes).
:- use_module(problem).
:- use_module(spans).

/** <module> The primitives in slots, which is what every search works on

A slot is a stretch of days in which no unit and no leave can start or end, and
which lies in one week. Slots are numbered from 0; From-To leaves To out. Searches
give units in slots. The grid has these fields:

  - slots: their number.
  - weeks: an array with the week of each slot.
  - breaks: the slots that come right after a break.
  - classes: the groups with all that concerns each of them alone; see classes.pl.
  - loads: load(Owner, Users, Measure, Lows, Highs) for each owner and measure
    that has a bound. Lows and Highs have a number for each slot; where there is
    no upper bound, it is the load of all groups together.
*/

:- record grid(problem, slots, edges, day_slots, weeks, breaks, spans, start_sets, classes,
               head_counts, loads).

%!  problem_grid(+Problem, -Grid) is det.

problem_grid(Problem, Grid) :-
    Grid = grid(Problem, Slots, Edges, DaySlots, Weeks, Breaks, Spans, StartSets, Classes,
                HeadCounts, Loads),
    problem_practicals(Problem, Practicals),
    maplist(spans_in_days(Problem), Practicals, DaySpans),
    edges(Problem, DaySpans, EdgeList),
    Edges =.. [edges|EdgeList],
    functor(Edges, _, EdgeCount),
    Slots is EdgeCount - 1,
    stretch_numbers(EdgeList, SlotOfDay),
    DaySlots =.. [slots|SlotOfDay],
    week_edges(Problem, WeekDays),
    maplist(day_slot(Grid), WeekDays, WeekEdges),
    stretch_numbers(WeekEdges, WeekOfSlot),
    Weeks =.. [weeks|WeekOfSlot],
    problem_breaks(Problem, BreakDays),
    maplist(day_slot(Grid), BreakDays, Breaks),
    maplist(maplist(span_in_slots(Grid)), DaySpans, SlotSpans),
    Spans =.. [spans|SlotSpans],
    start_sets(Problem, StartSets),
    classes(Grid, Classes),
    foldl(add_heads, Classes, 0-0, HeadCounts),
    loads(Grid, Loads).

edges(Problem, DaySpans, Edges) :-
    week_edges(Problem, WeekEdges),
    append(DaySpans, Spans),
    pairs_keys_values(Spans, Starts, Ends),
    findall(Days, ( problem_primitive(Problem, share(_, _, off(Off))),
                    Changes is Off xor (Off << 1),
                    bits_values(Changes, Days) ), OfLeave),
    append([[0], WeekEdges, Starts, Ends|OfLeave], All),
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

%!  days_slots(+Grid, +Days, -Slots) is det.
%
%   The set of slots that hold any of the set of Days.

days_slots(_, 0, Slots) =>
    Slots = 0.
days_slots(Grid, Days, Slots) =>
    Day is lsb(Days),
    day_slot(Grid, Day, Slot),
    Next is Slot + 1,
    slot_day(Grid, Next, End),
    Later is Days >> End << End,
    days_slots(Grid, Later, Others),
    Slots is Others \/ 1 << Slot.

%!  slots_days(+Grid, +Slots, -Days) is det.
%
%   The set of days in the set of Slots.

slots_days(_, 0, Days) =>
    Days = 0.
slots_days(Grid, Slots, Days) =>
    From is lsb(Slots),
    To is lsb(Slots + (1 << From)),
    slot_day(Grid, From, Start),
    slot_day(Grid, To, End),
    Later is Slots >> To << To,
    slots_days(Grid, Later, Others),
    Days is Others \/ ((1 << End) - (1 << Start)).

%!  practical_spans(+Grid, +P, -Spans) is det.
%
%   The spans From-To that P may take, whichever the group.

practical_spans(Grid, P, Spans) :-
    grid_spans(Grid, All),
    arg(P, All, Spans).

%!  units_in_days(+Grid, +InSlots, -InDays) is det.

units_in_days(Grid, InSlots, InDays) :-
    maplist(unit_in_days(Grid), InSlots, InDays).

unit_in_days(Grid, unit(G, P, Site, From, To), unit(G, P, Site, Start, End)) :-
    slot_day(Grid, From, Start),
    slot_day(Grid, To, End).

                 /*******************************
                 *          START SETS          *
                 *******************************/

%!  grid_start_set(+Grid, ?P, -Aligned, -Min, -Max) is nondet.
%
%   All conditions on the spans that P's units take: Aligned is `true` if they are
%   disjoint, and their number is within Min..Max, which may be `inf`. Fails for
%   a practical that has none. Semidet if P is given.

grid_start_set(Grid, P, Aligned, Min, Max) :-
    grid_start_sets(Grid, Sets),
    (   var(P) -> member(P-Set, Sets) ; memberchk(P-Set, Sets) ),
    Set = start_set(Aligned, Min, Max).

start_sets(Problem, Sets) :-
    findall(P-Condition, problem_primitive(Problem, start_set(_, P, Condition)), Pairs),
    grouped(Pairs, ByPractical),
    maplist(start_set, ByPractical, Sets).

start_set(P-Conditions, P-Set) :-
    foldl(add_condition, Conditions, start_set(false, 0, inf), Set).

add_condition(disjoint, start_set(_, Min, Max), start_set(true, Min, Max)).
add_condition(size(Low, High), start_set(Aligned, Min0, Max0), start_set(Aligned, Min, Max)) :-
    Min is max(Min0, Low),
    (   High < Max0 -> Max = High ; Max = Max0 ).

                 /*******************************
                 *           CLASSES            *
                 *******************************/

classes(Grid, Classes) :-
    grid_problem(Grid, Problem),
    problem_practicals(Problem, Practicals),
    maplist(practical_options(Grid), Practicals, Lists),
    Options =.. [options|Lists],
    problem_primitives(Problem, Primitives),
    convlist(in_slots(Grid), Primitives, Addressed),
    foldl(deliver, Addressed, Common-Own, []-[]),
    problem_group_count(Problem, GroupCount),
    group_classes(GroupCount, Options, Common, Own, Classes).

practical_options(Grid, Practical, Options) :-
    practical_id(Practical, P),
    (   practical_sites(Practical, []) -> Sites = [0] ; practical_sites(Practical, Sites) ),
    practical_spans(Grid, P, Spans),
    findall(option(From, To, Site), ( member(From-To, Spans), member(Site, Sites) ), Unordered),
    sort(Unordered, Options).

deliver(any-Primitive, Common0-Own, After) =>
    Common0 = [Primitive|Common],
    After = Common-Own.
deliver(Groups-Primitive, Common-Own0, After) =>
    foldl(addressed(Primitive), Groups, Own0, Own),
    After = Common-Own.

addressed(Primitive, G, [G-Primitive|Own], Own).

% Who-Primitive, for a primitive about one group that the spans don't obey yet.
in_slots(_, enrolment(_, Who, P, Min, Max), Who-enrolment(P, Min, Max)).
in_slots(Grid, filter(_, Who, InDays), Who-filter(Selector)) :-
    \+ Who-InDays = any-selector([_], any, starting(_)),
    selector_in_slots(Grid, InDays, Selector).
in_slots(Grid, count(_, Who, InDays, Min, Max), Who-count(Selector, Min, Max)) :-
    selector_in_slots(Grid, InDays, Selector).
in_slots(Grid, pair(_, Who, P, Q, InDays), Who-pair(P, Q, Relation)) :-
    (   InDays = spaced(Until) -> spacing_in_slots(Grid, Until, Relation) ; Relation = InDays ).
in_slots(_, next(_, Who, P, Qs), Who-next(P, Qs)).
in_slots(_, share(_, Who, students(Size)), Who-students(Size)).
in_slots(Grid, share(_, Who, off(Days)), Who-off(Slots)) :-
    days_slots(Grid, Days, Slots).

%!  selector_in_slots(+Grid, +InDays, -InSlots) is det.

selector_in_slots(Grid, selector(Ps, Sites, InDays), selector(Ps, Sites, When)) :-
    when_in_slots(InDays, Grid, When).

when_in_slots(any, _, any).
when_in_slots(starting(Days), Grid, starting(Slots)) :-
    bits_values(Days, Starts),
    findall(Slot, ( member(Day, Starts), day_slot(Grid, Day, Slot), slot_day(Grid, Slot, Day) ),
            Firsts),
    values_bits(Firsts, Slots).
when_in_slots(touching(DaySets), Grid, touching(SlotSets)) :-
    maplist(days_slots(Grid), DaySets, SlotSets).

spacing_in_slots(Grid, InDays, spaced(Until)) :-
    grid_slots(Grid, Slots),
    findall(Earliest,
            ( between(1, Slots, To),
              slot_day(Grid, To, End),
              arg(End, InDays, Day),
              Before is Day - 1,
              day_slot(Grid, Before, TooSoon),
              Earliest is TooSoon + 1
            ),
            List),
    Until =.. [until|List].

                 /*******************************
                 *            LOADS             *
                 *******************************/

loads(Grid, Loads) :-
    grid_problem(Grid, Problem),
    problem_primitives(Problem, Primitives),
    convlist(load_bound, Primitives, Bounds),
    grouped(Bounds, ByLoad),
    maplist(load(Grid), ByLoad, Loads).

load_bound(load(_, Owner, Users, Measure, Side, Runs), load(Owner, Users, Measure)-(Side-Runs)).

load(Grid, load(Owner, Users, Measure)-Bounds, load(Owner, Users, Measure, Lows, Highs)) :-
    grid_full_load(Grid, Measure, Full),
    slot_bounds(Grid, Bounds, least, 0, Lows),
    slot_bounds(Grid, Bounds, most, Full, Highs).

%!  grid_full_load(+Grid, +Measure, -Load) is det.
%
%   The load of all groups together.

grid_full_load(Grid, Measure, Load) :-
    grid_head_counts(Grid, Groups-Students),
    (   Measure == students -> Load = Students ; Load = Groups ).

add_heads(Class, Groups0-Students0, Groups-Students) :-
    class_size(Class, Size),
    class_students(Class, Each),
    Groups is Groups0 + Size,
    Students is Students0 + Size * Each.

% A unit covers all of a slot or none of it, so its strictest day decides.
slot_bounds(Grid, Stated, Side, Default, Bounds) :-
    findall(Run, ( member(Side-Runs, Stated), member(Run, Runs) ), Unordered),
    msort(Unordered, Sorted),
    grid_edges(Grid, Edges),
    Edges =.. [_, Start|Ends],
    slot_bounds(Ends, Start, Sorted, Side, Default, Bounds).

slot_bounds([], _, _, _, _, []).
slot_bounds([End|Ends], Start, Runs0, Side, Default, [Bound|Bounds]) :-
    bound_within(Runs0, Start, End, Side, Default, Bound, Runs),
    slot_bounds(Ends, End, Runs, Side, Default, Bounds).

bound_within([run(First, Last, Value)|Runs0], Start, End, Side, Bound0, Bound, Runs) :-
    First < End,
    !,
    (   Last =< Start -> Bound1 = Bound0
    ;   Side == most -> Bound1 is min(Bound0, Value)
    ;   Bound1 is max(Bound0, Value)
    ),
    (   Last > End -> Runs = [run(First, Last, Value)|Later] ; Runs = Later ),
    bound_within(Runs0, Start, End, Side, Bound1, Bound, Later).
bound_within(Runs, _, _, _, Bound, Bound, Runs).
