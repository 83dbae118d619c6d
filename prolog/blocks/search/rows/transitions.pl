:- module(transitions,
          [ row_layout/4,               % +Grid, +Placements, +Rules, -Layout
            layout_tasks/2, layout_counters/2, layout_start/2, layout_at_once/2, layout_owed/2,
            layout_worked/2, layout_slots/2, layout_prerequisites/2,
            steps_at/4                  % +Layout, +Task, +Placement, -Steps
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../../engine/bitsets').
:- use_module('../../../engine/inline').
:- use_module('../../grid').
:- use_module('../../problem').
:- use_module(counters).
:- use_module(prerequisites).
:- use_module(row_tasks).

/** <module> The states and transitions of a row's automaton

A row is built from the first slot to the last, and all that matters about its
past is one integer, the _state_. It has only those of these bits that its rules need:

    a task's bit        the task was taken (row_tasks.pl)
    a counter           see counters.pl
    taken(P)            some unit of P was taken
    starts(P)           for each slot: P may not start there, for lack of a gap
    sites(P)            for each site: P may not go there, as its pair is elsewhere
    owed(P)             a unit of P has just ended, and one of its followers must start
    unfollowed(P)       a unit of P had no follower, so the group can take none
    last_site           for each site: the last unit with a site was there
    worked              the group has worked in this week

Taking a unit is a step(Mask, Want, Add, Keep, To, Length, OtherSites). It is allowed
if `State /\ Mask =:= Want`, and leads to `State /\ Keep + Add` in slot To. So the
search knows no primitive. Length is by how much the slots that the row needs get
fewer. OtherSites are the bits of last_site from which the step is a change of site.
Leaving a slot free is a wait(Next, Keep).
*/

:- record layout(grid, sites, tasks, counters, fields, start, at_once, owed, worked, slots,
                 prerequisites).

%!  row_layout(+Grid, +Placements, +Rules, -Layout) is semidet.
%
%   Rules is rules(Bounds, Counts, Pairs, Nexts, Extras), as a class has them. Extras
%   lists `last_site` and `worked` if its costs need them. Fails if there is plainly
%   no row. The field `at_once` has the bits that don't depend on the order of units,
%   and `slots` has a slot(At, Wait, Checks) from 0 up to the end.

row_layout(Grid, Placements, Rules, Layout) :-
    Rules = rules(Bounds, AllCounts, Pairs, _, _),
    Layout = layout(Grid, SiteCount, Tasks, Counters, Fields, Start, AtOnce, Owed, Worked, Slots,
                    Prerequisites),
    grid_problem(Grid, Problem),
    problem_sites(Problem, SiteLabels),
    length(SiteLabels, SiteCount),
    row_tasks(Placements, Bounds, AllCounts, Tasks, Counts, TasksEnd),
    counters(Grid, Tasks, Counts, TasksEnd, Counters, CountersEnd),
    counters_start(Counters, Start),
    counters_pools(Counters, Pools),
    task_prerequisites(Tasks, Pairs, Pools, Prerequisites),
    findall(Name, field_wanted(Rules, Tasks, Name), Repeated),
    sort(Repeated, Names),
    foldl(field(Layout), Names, Fields, CountersEnd, _),
    maplist(field_bits(Layout), [owed(_), worked, sites(_)], [Owed, Worked, Sites]),
    task_bits(Tasks, has_repeats, Repeats),
    range_bits(TasksEnd, CountersEnd, Counted),
    AtOnce is Counted \/ Sites \/ Repeats,
    maplist(tie_task(Rules, Layout), Tasks),
    grid_slots(Grid, End),
    numlist(0, End, Numbers),
    maplist(slot(Layout, End), Numbers, Slots).

field_wanted(rules(_, _, Pairs, _, _), Tasks, Name) :-
    member(pair(One, Other, Relation), Pairs),
    member(P, [One, Other]),
    (   Relation = spaced(_) -> Name = starts(P)
    ;   Relation == one_site -> Name = sites(P)
    ;   \+ sole_task(Tasks, P, _), Name = taken(P)
    ).
field_wanted(rules(Bounds, _, _, Nexts, _), Tasks, Name) :-
    member(next(P, Qs), Nexts),
    (   Name = owed(P)
    ;   can_do_without(Bounds, P, Qs),
        (   Name = unfollowed(P) ; member(Q, Qs), \+ sole_task(Tasks, Q, _), Name = taken(Q) )
    ).
field_wanted(rules(_, _, _, _, Extras), _, Name) :-
    member(Name, Extras).

can_do_without(Bounds, P, Followers) :-
    forall(member(Q, Followers), ( Q \== P, memberchk(bounds(Q, 0, _), Bounds) )).

field(Layout, Name, field(Name, Shift, Bits), Shift, End) :-
    (   Name = starts(_)
    ->  layout_grid(Layout, Grid),
        grid_slots(Grid, Width)
    ;   ( Name = sites(_) ; Name == last_site )
    ->  layout_sites(Layout, Width)
    ;   Width = 1
    ),
    End is Shift + Width,
    range_bits(Shift, End, Bits).

% The bits of all fields whose name fits.
field_bits(Layout, Name, Bits) :-
    layout_fields(Layout, Fields),
    aggregate_all(sum(Own), member(field(Name, _, Own), Fields), Bits).

field_shift(Layout, Name, Shift) :-
    layout_fields(Layout, Fields),
    memberchk(field(Name, Shift, _), Fields).

task_bits(Tasks, Test, Bits) :-
    aggregate_all(sum(Bit), ( member(Task, Tasks), call(Test, Task), task_bit(Task, Bit) ), Bits).

has_repeats(Task) :-
    task_repeats(Task, true).

is_required_of(P, Task) :-
    task_practical(Task, P),
    is_required(Task).

taken_bit(Layout, P, Bit) :-
    layout_tasks(Layout, Tasks),
    (   sole_task(Tasks, P, Task) -> task_bit(Task, Bit) ; field_bits(Layout, taken(P), Bit) ).

                 /*******************************
                 *       THE TIES OF A TASK     *
                 *******************************/

tie_task(Rules, Layout, Task) :-
    task_practical(Task, P),
    findall(Tie, tie(Rules, Layout, P, Tie), Found),
    task_bit(Task, Bit),
    task_previous(Task, Previous),
    maplist(tied(Found), [needs, bars, sets, clears], [Previous, Bit, Bit, 0],
            [Needs, Bars, Sets, Clears]),
    exclude(subsumes_term(always(_)), Found, ByPlacement),
    task_ties(Task, ties(Needs, Bars, Sets, Clears, ByPlacement)),
    task_placements(Task, Placements),
    (   Placements == [] -> true ; known_steps(Layout, Task, ByPlacement, Placements) ).

% Most tasks have the same steps at all times, but for their ends. Those are cached by site.
known_steps(Layout, Task, ByPlacement, [Placement|Later]) :-
    layout_counters(Layout, Counters),
    (   \+ ( member(Tie, ByPlacement), depends_on_time(Tie) ), counts_alike(Counters, Task)
    ->  layout_sites(Layout, Sites),
        Size is Sites + 1,
        Known = by_site(Cache)
    ;   Placement = placement(First, _, _, _, _),
        last([Placement|Later], placement(Last, _, _, _, _)),
        Size is Last - First + 1,
        Known = by_placement(First, Cache)
    ),
    functor(Cache, steps, Size),
    task_steps(Task, Known).

depends_on_time(leads(_, _)).
depends_on_time(gap(_, _)).
depends_on_time(start_is_open(_)).
depends_on_time(worked(_)).

% Either the task always needs, bars, sets or clears some bits, or effect/4 says which.
tie(rules(_, _, Pairs, _, _), Layout, P, Tie) :-
    member(Pair, Pairs),
    pair_tie(Pair, Layout, P, Tie).
tie(rules(Bounds, _, _, Nexts, _), Layout, P, Tie) :-
    member(Next, Nexts),
    next_tie(Next, Bounds, Layout, P, Tie).
tie(_, Layout, P, Tie) :-
    layout_fields(Layout, Fields),
    member(field(Name, Shift, Bits), Fields),
    field_tie(Name, Shift, Bits, P, Tie).

pair_tie(pair(P, Q, before), Layout, P, always(bars(Taken))) :-
    taken_bit(Layout, Q, Taken).
pair_tie(pair(Q, P, before), Layout, P, always(needs(Required))) :-
    layout_tasks(Layout, Tasks),
    task_bits(Tasks, is_required_of(Q), Required).
pair_tie(pair(P, Q, needs), Layout, P, always(needs(Taken))) :-
    taken_bit(Layout, Q, Taken).
pair_tie(pair(One, Other, spaced(Until)), Layout, P, gap(Shift, Until)) :-
    partner(One, Other, P, Q),
    field_shift(Layout, starts(Q), Shift).
pair_tie(pair(One, Other, one_site), Layout, P, only_here(Shift, Bits)) :-
    partner(One, Other, P, Q),
    field_shift(Layout, sites(Q), Shift),
    field_bits(Layout, sites(Q), Bits).

partner(P, Q, P, Q).
partner(Q, P, P, Q) :- P \== Q.

next_tie(next(Leader, Qs), _, Layout, P, Tie) :-
    field_bits(Layout, owed(Leader), Owed),
    (   memberchk(P, Qs)
    ->  field_bits(Layout, unfollowed(Leader), Unfollowed),
        member(Tie, [always(clears(Owed)), always(bars(Unfollowed))])
    ;   Tie = always(bars(Owed))
    ).
next_tie(next(P, Qs), Bounds, Layout, P, leads(Owed, Otherwise)) :-
    field_bits(Layout, owed(P), Owed),
    (   can_do_without(Bounds, P, Qs)
    ->  maplist(taken_bit(Layout), Qs, Bits),
        sum_list(Bits, Followers),
        field_bits(Layout, unfollowed(P), Unfollowed),
        Otherwise = unfollowed(Followers, Unfollowed)
    ;   Otherwise = none
    ).

field_tie(taken(P), _, Bit, P, always(sets(Bit))).
field_tie(starts(P), Shift, _, P, start_is_open(Shift)).
field_tie(sites(P), Shift, _, P, site_is_open(Shift)).
field_tie(last_site, Shift, Bits, _, last_site(Shift, Bits)).
field_tie(worked, _, Bit, _, worked(Bit)).

% The bits of all ties of one Kind, added to Own.
tied([], _, Own, Own) :-
    !.
tied(Ties, Kind, Own, Bits) :-
    Tie =.. [Kind, More],
    findall(More, member(always(Tie), Ties), All),
    union_bits([Own|All], Bits).

                 /*******************************
                 *            STEPS             *
                 *******************************/

%!  steps_at(+Layout, +Task, +Placement, -Steps) is det.
%
%   The ways to take Task there: mostly one, but a unit may have to choose whether
%   it is followed. They are worked out once for all groups that share the Layout.

steps_at(Layout, Task, Placement, Steps) :-
    task_steps(Task, Known),
    Placement = placement(Id, _, _, To, Site),
    (   Known = by_site(Cache)
    ->  Index is Site + 1,
        arg(Index, Cache, Any),
        (   nonvar(Any) -> true ; new_steps(Layout, Task, Placement, Any) ),
        (   Any = [step(Mask, Want, Add, Keep, _, Length, OtherSites)]
        ->  Steps = [step(Mask, Want, Add, Keep, To, Length, OtherSites)]
        ;   Steps = []
        )
    ;   Known = by_placement(First, Cache),
        Index is Id - First + 1,
        arg(Index, Cache, Steps),
        (   nonvar(Steps) -> true ; new_steps(Layout, Task, Placement, Steps) )
    ).

new_steps(Layout, Task, Placement, Steps) :-
    task_ties(Task, ties(Needs, Bars0, Sets, Clears, Ties)),
    layout_counters(Layout, Counters),
    counted(Counters, Task, Placement, Full, Counts),
    Bars is Bars0 \/ Full,
    layout_grid(Layout, Grid),
    effects(Ties, Grid, Placement, effect(Bars, Sets, Clears, 0), Effects, []),
    Placement = placement(_, _, _, To, _),
    step_length(Layout, Task, Length),
    convlist(step(Needs, Counts, To, Length), Effects, Steps).

% All units of a pool count as its shortest, and other optional units are not needed.
step_length(Layout, Task, Length) :-
    layout_counters(Layout, Counters),
    counters_pools(Counters, Pools),
    task_bit(Task, Bit),
    (   is_required(Task) -> task_length(Task, Length)
    ;   member(pool(_, Bits, Shortest, _), Pools), Bits /\ Bit =\= 0 -> Length = Shortest
    ;   Length = 0
    ).

step(Needs, Counts, To, Length, effect(Bars, Sets, Clears, OtherSites), Step) :-
    Needs /\ Bars =:= 0,
    Mask is Needs \/ Bars,
    Add is Counts + Sets,
    Keep is \ (Sets \/ Clears),
    Step = step(Mask, Needs, Add, Keep, To, Length, OtherSites).

effects([], _, _, Effect, [Effect|Tail], Tail).
effects([Tie|Ties], Grid, Placement, Effect0, Effects, Tail) :-
    Effect0 = effect(Bars0, Sets0, Clears0, Others0),
    (   Tie = leads(Owed, Otherwise)
    ->  leads(Owed, Otherwise, Grid, Placement, Effect0, Ways),
        foldl(effects(Ties, Grid, Placement), Ways, Effects, Tail)
    ;   effect(Tie, Grid, Placement, effect(MoreBars, MoreSets, MoreClears, MoreOthers)),
        Bars is Bars0 \/ MoreBars,
        Sets is Sets0 \/ MoreSets,
        Clears is Clears0 \/ MoreClears,
        Others is Others0 \/ MoreOthers,
        effects(Ties, Grid, Placement, effect(Bars, Sets, Clears, Others), Effects, Tail)
    ).

leads(Owed, Otherwise, Grid, placement(_, _, _, To, _), Effect, Ways) :-
    Effect = effect(Bars0, Sets0, Clears, Others),
    grid_breaks(Grid, Breaks),
    (   memberchk(To, Breaks)
    ->  Ways = Alone
    ;   Owing is Sets0 \/ Owed,
        Ways = [effect(Bars0, Owing, Clears, Others)|Alone]
    ),
    (   Otherwise = unfollowed(Followers, Unfollowed)
    ->  Bars is Bars0 \/ Followers,
        Sets is Sets0 \/ Unfollowed,
        Alone = [effect(Bars, Sets, Clears, Others)]
    ;   Alone = []
    ).

effect(start_is_open(Shift), _, placement(_, _, From, _, _), effect(Bar, 0, 0, 0)) :-
    Bar is 1 << (Shift + From).
effect(gap(Shift, Until), _, placement(_, _, _, To, _), effect(0, TooSoon, 0, 0)) :-
    arg(To, Until, Earliest),
    TooSoon is ((1 << Earliest) - (1 << To)) << Shift.
effect(site_is_open(Shift), _, placement(_, _, _, _, Site), effect(Bar, 0, 0, 0)) :-
    Bar is 1 << (Shift + Site - 1).
effect(only_here(Shift, All), _, placement(_, _, _, _, Site), effect(0, Elsewhere, 0, 0)) :-
    Elsewhere is All - 1 << (Shift + Site - 1).
effect(last_site(Shift, All), _, placement(_, _, _, _, Site), effect(0, Here, Others, Others)) :-
    (   Site > 0 -> Here is 1 << (Shift + Site - 1), Others is All - Here ; Here = 0, Others = 0 ).
effect(worked(Bit), Grid, placement(_, _, _, To, _), effect(0, Working, Bit, 0)) :-
    (   starts_a_week(Grid, To) -> Working = 0 ; Working = Bit ).

starts_a_week(Grid, Slot) :-
    Before is Slot - 1,
    slot_week(Grid, Before, Earlier),
    slot_week(Grid, Slot, Week),
    Earlier < Week.

slot(Layout, End, At, slot(At, Wait, Checks)) :-
    Layout = layout(Grid, _, _, Counters, Fields, _, _, _, Worked, _, _),
    Next is At + 1,
    (   At =:= End -> Wait = none
    ;   Worked > 0, starts_a_week(Grid, Next) -> Keep is \ Worked, Wait = wait(Next, Keep)
    ;   Wait = wait(Next, -1)
    ),
    foldl(add_past_starts(At), Fields, 0, Past),
    slot_checks(Counters, At, Past, Checks).

add_past_starts(Slot, field(Name, Shift, _), Past0, Past) :-
    (   Name = starts(_) -> Past is Past0 \/ ((1 << Slot) - 1) << Shift ; Past = Past0 ).
