:- module(automaton,
          [ class_rules/4,              % +Grid, +Class, +Costs, -Rules
            automaton/6,                % +Grid, +Placements, +Layout, +Class, +Costs, -Automaton
            automaton_layout/2, automaton_placements/2, automaton_required/2, automaton_pools/2,
            automaton_optional/2, automaton_slots/2, automaton_last_checks/2, automaton_order/2,
            automaton_costs/2, automaton_kinds/2, automaton_need/2,
            automaton_cost/3,           % +Automaton, +Id, -Cost
            automaton_tasks/3,          % +Automaton, +P, -Tasks
            accepts/2,                  % +Automaton, +Row
            row_cost/3                  % +Automaton, +Row, -Cost
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../../engine/inline').
:- use_module('../../classes').
:- use_module('../../grid').
:- use_module(counters).
:- use_module(group_costs).
:- use_module(placements).
:- use_module(prerequisites).
:- use_module(row_tasks).
:- use_module(transitions).

/** <module> The automaton whose paths are the rows of one group

It has the transitions of a layout, but only for the group's own options, and with
its own costs. A task's entries are listed latest first:

    entry(From, To, Step, Id, Cost, Alike)

Alike lists Id-Cost for other sites with the very same step, of which the search needs
to see only the cheapest. A task has no entry before its prerequisites can be over.

  - required: task(Bit, Length, Entries) for each task that a row must have.
  - pools: pool(N, Bits, Length, Tasks), each of the Tasks being Bit-Entries.
  - optional: Bit-Entries for the other tasks.
  - kinds: for each practical, a term that it shares with those that can take its place.
  - need: the lengths of the steps of any row add up to this.
  - slots: slot(At, Time, Wait, Checks) from 0 up to the end, where Time counts the
    usable slots from At on. A whole row passes `last_checks`, those at the end.
  - order: `none`, or order(Idle, Change, Finish) if costs depend on the order of
    units. Finish gives the number of weeks that are over when so many usable slots are.
*/

:- record automaton(grid, placements, layout, by_practical, kinds, costs, required, pools, optional,
                    need, slots, last_checks, order).

%!  class_rules(+Grid, +Class, +Costs, -Rules) is det.
%
%   All that a layout depends on; see row_layout/4.

class_rules(Grid, Class, Costs, rules(Bounds, Counts, Pairs, Nexts, Extras)) :-
    class_enrolments(Class, Enrolments),
    maplist(enrolment_bounds, Enrolments, Bounds),
    class_counts(Class, Counts),
    class_pairs(Class, Pairs),
    class_nexts(Class, Nexts),
    findall(Extra, ( \+ costs_site_change(Costs, 0), Extra = last_site
                   ; \+ costs_idle_week(Costs, 0), has_parts_of_weeks(Grid), Extra = worked
                   ),
            Extras).

has_parts_of_weeks(Grid) :-
    grid_slots(Grid, End),
    \+ slot_week(Grid, End, End).

enrolment_bounds(enrolment(P, Min, Max, _), bounds(P, Min, Max)).

%!  automaton(+Grid, +Placements, +Layout, +Class, +Costs, -Automaton) is det.

automaton(Grid, Placements, Layout, Class, Costs, Automaton) :-
    Automaton = automaton(Grid, Placements, Layout, ByPractical, Kinds, ById, Required, Pools,
                          Optional, Need, Slots, LastChecks, Order),
    placement_count(Placements, Count),
    compound_name_arity(ById, costs, Count),
    layout_tasks(Layout, Tasks),
    map_list_to_pairs(task_practical, Tasks, Keyed),
    group_pairs_by_key(Keyed, Grouped),
    practical_count(Placements, Practicals),
    compound_name_arity(ByPractical, tasks, Practicals),
    compound_name_arity(Kinds, kinds, Practicals),
    layout_counters(Layout, Counters),
    counters_pools(Counters, Stated),
    maplist(enter_practical(Stated, ByPractical, Kinds), Grouped),
    partition(is_required, Tasks, RequiredTasks, Others),
    exclude(in_a_pool(Stated), Others, OptionalTasks),
    class_enrolments(Class, Enrolments),
    foldl(add_covered, Enrolments, 0, Usable),
    Context = context(Automaton, Class, Costs, Usable),
    maplist(required_task(Context), RequiredTasks, Required),
    maplist(pool(Context), Stated, Pools),
    maplist(task_entries(Context), OptionalTasks, AllOptional),
    exclude(subsumes_term(_-[]), AllOptional, Optional),
    foldl(add_need, Required, 0, Compulsory),
    foldl(add_need, Pools, Compulsory, Need),
    layout_slots(Layout, Common),
    slots(Common, Usable, Slots, LastChecks),
    order(Costs, Grid, Usable, Order).

enter_practical(Pools, ByPractical, Kinds, P-Tasks) :-
    arg(P, ByPractical, Tasks),
    (   Tasks = [Task], task_repeats(Task, false)
    ->  task_bit(Task, Bit),
        (   member(pool(_, Bits, _, _), Pools), Bits /\ Bit =\= 0 -> Kind = Bits
        ;   task_need(Task, Kind)
        )
    ;   Kind = repeated
    ),
    arg(P, Kinds, Kind).

add_need(task(_, Length, _), Need0, Need) :- Need is Need0 + Length.
add_need(pool(N, _, Length, _), Need0, Need) :- Need is Need0 + N * Length.

add_covered(enrolment(_, _, _, Options), Slots0, Slots) :-
    covered(Options, 0, 0, Slots0, Slots).

% The options so far end with a run from Start to End, which is not yet among the slots.
covered([], Start, End, Slots0, Slots) :-
    Slots is Slots0 \/ ((1 << End) - (1 << Start)).
covered([option(From, To, _)|Options], Start, End, Slots0, Slots) :-
    (   From > End
    ->  covered([], Start, End, Slots0, Slots1),
        covered(Options, From, To, Slots1, Slots)
    ;   Last is max(End, To),
        covered(Options, Start, Last, Slots0, Slots)
    ).

required_task(Context, Task, task(Bit, Length, Entries)) :-
    task_length(Task, Length),
    task_entries(Context, Task, Bit-Entries).

pool(Context, pool(N, Bits, Length, Tasks), pool(N, Bits, Length, Members)) :-
    maplist(task_entries(Context), Tasks, Members).

task_entries(context(Automaton, Class, Costs, Usable), Task, Bit-Entries) :-
    automaton_grid(Automaton, Grid),
    task_bit(Task, Bit),
    task_practical(Task, P),
    task_placements(Task, Placements),
    automaton_layout(Automaton, Layout),
    layout_prerequisites(Layout, Prerequisites),
    class_enrolment(Class, P, enrolment(_, _, _, All)),
    after_prerequisites(Prerequisites, Bit, Usable, All, Options),
    practical_costs(Grid, Costs, P, Own),
    automaton_costs(Automaton, ById),
    entries(Placements, Options, source(Layout, Task, Own, ById), [], Entries).

% Both lists are in standard order, and either may have what the other lacks.
entries([], _, _, Entries, Entries).
entries([Placement|Placements], Options0, Source, Entries0, Entries) :-
    Placement = placement(Id, _, From, To, Site),
    (   Options0 = [option(From, To, Site)|Options]
    ->  Source = source(Layout, Task, Costs, ById),
        arg(Id, ById, Cost),
        (   var(Cost) -> placement_cost(Costs, Placement, Cost) ; true ),
        steps_at(Layout, Task, Placement, Steps),
        add_entries(Steps, From, To, Id, Cost, Entries0, Entries1),
        entries(Placements, Options, Source, Entries1, Entries)
    ;   Options0 = [Option|Options], Option @< option(From, To, Site)
    ->  entries([Placement|Placements], Options, Source, Entries0, Entries)
    ;   entries(Placements, Options0, Source, Entries0, Entries)
    ).

add_entries([], _, _, _, _, Entries, Entries).
add_entries([Step|Steps], From, To, Id, Cost, Entries0, Entries) :-
    (   Entries0 = [entry(From, To, Same, First, Own, Alike)|Earlier], Same == Step
    ->  Entries1 = [entry(From, To, Same, First, Own, [Id-Cost|Alike])|Earlier]
    ;   Entries1 = [entry(From, To, Step, Id, Cost, [])|Entries0]
    ),
    add_entries(Steps, From, To, Id, Cost, Entries1, Entries).

slots([slot(At, Wait, Checks)|Later], Usable, [slot(At, Time, Wait, Checks)|Slots], Last) :-
    Time is popcount(Usable >> At),
    (   Later == [] -> Slots = [], Last = Checks ; slots(Later, Usable, Slots, Last) ).

order(Costs, Grid, Usable, Order) :-
    costs_idle_week(Costs, Idle),
    costs_site_change(Costs, Change),
    (   Idle + Change =:= 0
    ->  Order = none
    ;   grid_slots(Grid, End),
        findall(Over, ( between(0, End, At), getbit(Usable, At) =:= 1,
                        slot_week(Grid, At, Week), Over is Week + 1 ), Overs),
        compound_name_arguments(Finish, weeks, [0|Overs]),
        Order = order(Idle, Change, Finish)
    ).

%!  automaton_cost(+Automaton, +Id, -Cost) is semidet.
%
%   Fails if the group does not have this placement.

automaton_cost(Automaton, Id, Cost) :-
    automaton_costs(Automaton, ById),
    arg(Id, ById, Known),
    nonvar(Known),
    Cost = Known.

%!  automaton_tasks(+Automaton, +P, -Tasks) is det.

automaton_tasks(Automaton, P, Tasks) :-
    automaton_by_practical(Automaton, ByPractical),
    arg(P, ByPractical, Tasks).

%!  accepts(+Automaton, +Row) is semidet.
%
%   Row, a list of the group's own placements that don't overlap, keeps its rules.

accepts(Automaton, Row) :-
    automaton_layout(Automaton, Layout),
    layout_start(Layout, Start),
    layout_owed(Layout, Owed),
    layout_counters(Layout, Counters),
    counters_overflow(Counters, Overflow),
    automaton_need(Automaton, Need),
    once(run(Row, 0, Start, Need, Automaton, Owed, Overflow)).

run([], _, State, 0, Automaton, Owed, _) :-
    State /\ Owed =:= 0,
    automaton_last_checks(Automaton, Checks),
    (   Checks == none -> true ; passes_checks(Checks, State, 0, _) ).
run([Id|Row], At, State0, Need0, Automaton, Owed, Overflow) :-
    automaton_placements(Automaton, Placements),
    placement(Placements, Id, Placement),
    Placement = placement(_, P, From, To, _),
    (   From == At -> true ; State0 /\ Owed =:= 0 ),
    automaton_tasks(Automaton, P, Tasks),
    (   Tasks = [Task]
    ->  true
    ;   member(Task, Tasks), task_placements(Task, Own), memberchk(Placement, Own)
    ),
    automaton_layout(Automaton, Layout),
    steps_at(Layout, Task, Placement, Steps),
    member(step(Mask, Want, Add, Keep, _, Length, _), Steps),
    State0 /\ Mask =:= Want,
    State is (State0 /\ Keep) + Add,
    State /\ Overflow =:= 0,
    Need is Need0 - Length,
    run(Row, To, State, Need, Automaton, Owed, Overflow).

%!  row_cost(+Automaton, +Row, -Cost) is det.
%
%   Idle weeks are paid as all weeks up to the row's end, less the weeks of each
%   unit (which is in the placements' costs), plus the weeks that two units share.

row_cost(Automaton, Row, Cost) :-
    automaton_costs(Automaton, ById),
    placement_costs(Row, ById, 0, Own),
    (   automaton_order(Automaton, order(Idle, Change, _))
    ->  automaton_grid(Automaton, Grid),
        automaton_placements(Automaton, Placements),
        foldl(in_order(Grid, Placements), Row, so_far(0, 0, 0, 0), AtEnd),
        AtEnd = so_far(Weeks, Shared, _, Changes),
        Cost is Own + Idle * (Weeks + Shared) + Change * Changes
    ;   Cost = Own
    ).

placement_costs([], _, Cost, Cost).
placement_costs([Id|Row], ById, Cost0, Cost) :-
    arg(Id, ById, Own),
    Cost1 is Cost0 + Own,
    placement_costs(Row, ById, Cost1, Cost).

in_order(Grid, Placements, Id, so_far(Weeks0, Shared0, Last0, Changes0), SoFar) :-
    SoFar = so_far(Weeks, Shared, Last, Changes),
    placement(Placements, Id, placement(_, _, From, To, Site)),
    slot_week(Grid, From, First),
    Final is To - 1,
    slot_week(Grid, Final, Week),
    Weeks is Week + 1,
    Shared is Shared0 + max(0, Weeks0 - First),
    (   Site =:= 0 -> Last = Last0 ; Last = Site ),
    Changes is Changes0 + sign(Last0 * abs(Last - Last0)).
