:- module(counters,
          [ counters/6,                 % +Grid, +Tasks, +Counts, +Shift, -Counters, -End
            counters_start/2, counters_pools/2, counters_overflow/2,
            in_a_pool/2,                % +Pools, +Task
            counts_alike/2,             % +Counters, +Task
            counted/5,                  % +Counters, +Task, +Placement, -Full, -Add
            slot_checks/4,              % +Counters, +Slot, +Past, -Checks
            passes_checks/4,            % +Checks, +State, +Spare, -Relevant
            needed_time/3               % +Checks, +State, -Slots
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(record)).
:- use_module('../../grid').
:- use_module('../../primitives').
:- use_module('../../problem').
:- use_module(heaviest_spans).
:- use_module(row_tasks).

/** <module> The primitive `count`, as fields in the automaton's state

Each count has a field of bits, which starts so high that it carries into its top
bit at the upper bound. If no unit weighs more than 1, the top bit means "full",
and is tested before a unit is taken. Else it means "too much", and is tested after.

If the required tasks weigh the same wherever they go, they are counted in advance,
and the counter is about the `optional` tasks alone. A _pool_ is such a counter
that asks for exactly N of some tasks with no repeats: pool(N, Bits, Shortest, Tasks).

Other lower bounds are checked at each slot. What a counter lacks must be within
its _reach_, the most that units can add from there on. And the optional units
that are lacking must fit into the time that the required ones leave.
*/

:- record counters(start, pools, at_any_site, by_site, overflow, lower, expiring, families).
:- record counter(selector, about, min, max, heaviest, reach, shift, top, start).

%!  counters(+Grid, +Tasks, +Counts, +Shift, -Counters, -End) is semidet.
%
%   The fields take the bits from Shift up to End. Fails if some count is
%   plainly out of reach.

counters(Grid, Tasks, Counts, Shift, Counters, End) :-
    Counters = counters(Start, Pools, AtAnySite, BySite, Overflow, Lower, Expiring, Families),
    maplist(counter(Grid, Tasks), Counts, Stated),
    exclude(always_holds, Stated, All),
    foldl(field, All, Shift, End),
    aggregate_all(sum(Own << At), ( member(C, All), counter_start(C, Own), counter_shift(C, At) ),
                  Start),
    aggregate_all(sum(Top << At), ( member(C, All), \+ counter_heaviest(C, 1),
                                    counter_top(C, Top), counter_shift(C, At) ), Overflow),
    partition(at_any_site, All, AtAnySite, AtSomeSites),
    by_site(Grid, AtSomeSites, BySite),
    exclude(has_no_min, All, Asking),
    foldl(pool_or_lower(Tasks), Asking, []-[], Pools-Lower),
    include(expires, All, Expiring),
    families(Tasks, Pools, Lower, Families).

counter(Grid, Tasks, count(Selector, Min0, Max0), Counter) :-
    Counter = counter(Selector, About, Min, Max, Heaviest, Reach, _, _, _),
    Selector = selector(Ps, Sites, When),
    include(task_among(Ps), Tasks, Own),
    partition(is_required, Own, Required, Optional),
    (   foldl(add_constant_weight(Selector), Required, 0, Sure)
    ->  About = optional, Adding = Optional
    ;   About = all, Adding = Own, Sure = 0
    ),
    Min is max(0, Min0 - Sure),
    (   When == any, Adding \== [], ( Min =:= 0 ; Sites == any )
    ->  Heaviest = 1,
        grid_slots(Grid, End),          % a rough reach will do, and is much cheaper
        findall(Left, ( between(0, End, Slot), Left is End - Slot ), Reach)
    ;   reach(Grid, Selector, Adding, Heaviest, Reach)
    ),
    Reach = [Most|_],
    (   Max0 < Most + Sure -> Max is Max0 - Sure ; Max = Most ),
    Min =< Max.

add_constant_weight(selector(_, any, any), _, Sum0, Sum) =>
    Sum is Sum0 + 1.
add_constant_weight(Selector, Task, Sum0, Sum) =>
    task_placements(Task, [First|Others]),
    weight(Selector, First, Weight),
    maplist(has_weight(Selector, Weight), Others),
    Sum is Sum0 + Weight.

has_weight(Selector, Weight, Placement) :-
    weight(Selector, Placement, Weight).

weight(Selector, placement(_, P, From, To, Site), Weight) :-
    unit_weight(Selector, P, Site, From, To, Weight).

reach(Grid, Selector, Tasks, Heaviest, Reach) :-
    findall(span(From, To, Weight), weighed_span(Selector, Tasks, From, To, Weight), Spans),
    aggregate_all(max(Weight), ( Weight = 1 ; member(span(_, _, Weight), Spans) ), Heaviest),
    grid_slots(Grid, End),
    heaviest_from(Spans, End, Reach).

weighed_span(Selector, Tasks, From, To, Weight) :-
    maplist(task_placements, Tasks, Repeated),
    sort(Repeated, Lists),
    member(Placements, Lists),
    member(Placement, Placements),
    weight(Selector, Placement, Weight),
    Weight > 0,
    Placement = placement(_, _, From, To, _).

always_holds(counter(_, _, 0, Max, _, [Max|_], _, _, _)).

has_no_min(Counter)   :- counter_min(Counter, 0).
expires(Counter)      :- \+ counter_selector(Counter, selector(_, _, any)).
at_any_site(Counter)  :- counter_selector(Counter, selector(_, any, _)).

field(counter(_, _, _, Max, Heaviest, _, Shift, Top, Start), Shift, End) :-
    (   Heaviest =:= 1 -> Carry = Max ; Carry is Max + 1 ),
    Width is msb(max(Carry, Heaviest)) + 1,
    Top is 1 << Width,
    Start is Top - Carry,
    End is Shift + Width + 1.

% So that a unit meets only the counters of its own site, however many sites there are.
by_site(_, [], BySite) =>
    BySite = none.
by_site(Grid, Counters, BySite) =>
    grid_problem(Grid, Problem),
    problem_sites(Problem, Sites),
    findall([], member(_, Sites), Empty),
    compound_name_arguments(BySite, sites, Empty),
    maplist(enter_at_sites(BySite), Counters).

enter_at_sites(BySite, Counter) :-
    counter_selector(Counter, selector(_, Sites, _)),
    maplist(enter_at_site(BySite, Counter), Sites).

enter_at_site(BySite, Counter, Site) :-
    arg(Site, BySite, Others),
    setarg(Site, BySite, [Counter|Others]).

pool_or_lower(Tasks, Counter, Pools-Lower, After) :-
    (   Counter = counter(selector(Ps, any, any), optional, N, N, _, _, _, _, _),
        include(task_among(Ps), Tasks, Own),
        exclude(is_required, Own, Members),
        forall(member(Task, Members), ( task_repeats(Task, false), \+ in_a_pool(Pools, Task) ))
    ->  maplist(task_bit, Members, Bits),
        sum_list(Bits, All),
        maplist(task_length, Members, Lengths),
        min_list(Lengths, Shortest),
        After = [pool(N, All, Shortest, Members)|Pools]-Lower
    ;   After = Pools-[Counter|Lower]
    ).

%!  in_a_pool(+Pools, +Task) is semidet.

in_a_pool(Pools, Task) :-
    task_bit(Task, Bit),
    member(pool(_, Bits, _, _), Pools),
    Bits /\ Bit =\= 0,
    !.

% A family is counters that no unit adds to twice, so the time that they need adds up.
% Each counter is one, and so are the narrowest that go together.
families(Tasks, Pools, Lower, Families) :-
    convlist(lack(Tasks, Pools), Lower, Lacks),
    keysort(Lacks, Narrowest),
    foldl(add_if_disjoint, Narrowest, []-[], _-Together),
    findall([Lack], ( member(_-(_-Lack), Lacks), \+ memberchk(Lack, Together) ), Alone),
    (   Together == [] -> Families = [] ; Families = [Together|Alone] ).

% The time of a pool's units is known already, so a counter that they add to is left out.
lack(Tasks, Pools, Counter, Count-(Ps-lack(Shift, Mask, Target, Slots, Weight))) :-
    Counter = counter(Selector, optional, Min, _, _, _, Shift, Top, Start),
    Selector = selector(Ps, _, _),
    include(task_among(Ps), Tasks, Own),
    exclude(is_required, Own, Optional),
    \+ ( member(Task, Optional), in_a_pool(Pools, Task) ),
    length(Optional, Count),
    Mask is 2 * Top - 1,
    Target is Start + Min,
    aggregate_all(min(Ratio, Length-W),
                  ( weighed_span(Selector, Optional, From, To, W),
                    Length is To - From,
                    Ratio is Length / W
                  ),
                  min(_, Slots-Weight)).

add_if_disjoint(_-(Ps-Lack), Used0-Lacks0, Used-Lacks) :-
    (   ord_disjoint(Ps, Used0)
    ->  ord_union(Used0, Ps, Used), Lacks = [Lack|Lacks0]
    ;   Used-Lacks = Used0-Lacks0
    ).

%!  counts_alike(+Counters, +Task) is semidet.
%
%   What Task adds does not depend on its time.

counts_alike(Counters, Task) :-
    counters_expiring(Counters, Expiring),
    \+ ( member(Counter, Expiring),
         counter_selector(Counter, selector(Ps, _, _)),
         task_among(Ps, Task)
       ).

%!  counted(+Counters, +Task, +Placement, -Full, -Add) is det.
%
%   The bits Full must be clear for this unit to be taken, and it adds Add.

counted(Counters, Task, Placement, Full, Add) :-
    counters_at_any_site(Counters, AtAnySite),
    counters_by_site(Counters, BySite),
    task_need(Task, Need),
    foldl(add_to_counter(Need, Placement), AtAnySite, 0-0, Sums),
    Placement = placement(_, _, _, _, Site),
    (   BySite \== none, arg(Site, BySite, Here) -> true ; Here = [] ),
    foldl(add_to_counter(Need, Placement), Here, Sums, Full-Add).

add_to_counter(Need, Placement, Counter, Full0-Add0, Full-Add) :-
    Counter = counter(Selector, About, _, _, Heaviest, _, Shift, Top, _),
    (   About-Need \== optional-required,
        weight(Selector, Placement, Weight),
        Weight > 0
    ->  Add is Add0 + Weight << Shift,
        (   Heaviest =:= 1 -> Full is Full0 \/ Top << Shift ; Full = Full0 )
    ;   Full-Add = Full0-Add0
    ).

%!  slot_checks(+Counters, +Slot, +Past, -Checks) is det.
%
%   What a state must pass at Slot, or `none`. Past are other bits of the state
%   that no longer matter there.

slot_checks(counters(_, _, _, _, 0, [], [], _), _, 0, Checks) =>
    Checks = none.
slot_checks(counters(_, _, _, _, Overflow, Lower, Expiring, Families), Slot, Past, Checks) =>
    convlist(least_value(Slot), Lower, Leasts),
    foldl(add_if_expired(Slot), Expiring, Past, Irrelevant),
    Relevant is \Irrelevant,
    Checks = checks(Overflow, Leasts, Families, Relevant).

least_value(Slot, Counter, least(Shift, Mask, Least)) :-
    Counter = counter(_, _, Min, _, _, Reach, Shift, Top, Start),
    nth0(Slot, Reach, Ahead),
    Ahead < Min,
    Mask is 2 * Top - 1,
    Least is Start + Min - Ahead.

add_if_expired(Slot, counter(_, _, _, _, _, Reach, Shift, Top, _), Bits0, Bits) :-
    (   nth0(Slot, Reach, 0) -> Bits is Bits0 \/ (2 * Top - 1) << Shift ; Bits = Bits0 ).

%!  passes_checks(+Checks, +State, +Spare, -Relevant) is semidet.
%
%   The counts can still be met, with Spare slots for optional units. Relevant is
%   the part of State on which the rest of the row depends.

passes_checks(checks(Overflow, Leasts, Families, Mask), State, Spare, Relevant) :-
    State /\ Overflow =:= 0,
    within_reach(Leasts, State),
    fit_into(Families, State, Spare),
    Relevant is State /\ Mask.

fit_into([], _, _).
fit_into([Family|Families], State, Spare) :-
    family_time(Family, State, 0, Slots),
    Slots =< Spare,
    fit_into(Families, State, Spare).

within_reach([], _).
within_reach([least(Shift, Mask, Least)|Leasts], State) :-
    State >> Shift /\ Mask >= Least,
    within_reach(Leasts, State).

%!  needed_time(+Checks, +State, -Slots) is det.
%
%   The optional units that the counts still ask for take at least so many Slots.

needed_time(none, _, 0).
needed_time(checks(_, _, Families, _), State, Slots) :-
    findall(Own, ( member(Family, Families), family_time(Family, State, 0, Own) ), Times),
    max_list([0|Times], Slots).

family_time([], _, Slots, Slots).
family_time([lack(Shift, Mask, Target, Length, Weight)|Lacks], State, Slots0, Slots) :-
    Slots1 is Slots0 - min(0, (State >> Shift /\ Mask) - Target) * Length div Weight,
    family_time(Lacks, State, Slots1, Slots).
