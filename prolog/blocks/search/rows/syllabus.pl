:- module(syllabus,
          [ syllabus/5,                 % +Grid, +Choices, +Class, +Taste, -Syllabus
            syllabus_musts/2, syllabus_pools/2, syllabus_start/2, syllabus_goal/2,
            syllabus_counters/2, syllabus_slots/2, syllabus_sequence/2,
            syllabus_entry/3,           % +Syllabus, +Id, -Entry
            row_cost/3                  % +Syllabus, +Row, -Cost
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../grid').
:- use_module(choices).
:- use_module(taste).

/** <module> One group's own rules, compiled for the row search

A row is built from left to right, and all that matters about its past is one
integer, the _state_. From the lowest bit up, it has

  - a bit for each course that was taken;
  - a counter for each pool and for each limited site, which starts so that it
    carries into its top bit when it is used up;
  - a bit for the last site, and one for "has worked in this week", where the
    aims ask for them.

So each option is a step(Mask, Want, Add, To, Length, Link, Id): it can be taken
if `State /\ Mask =:= Want`, which covers `after`, `requires`, pools and limits.
Link is `plain`, or link(Keep, OtherSites, Then, Needs) where the step clears
bits or is tied to a neighbour by `followed_by`. The fields of a syllabus:

  - musts: course(Bit, Length, Entries), Length being the least in slots and
    Entries an entry(Id, From, Slots, Cost, Step) for each option, latest first.
  - pools: pool(Take, Bits, Length, Courses).
  - start, goal, counters: the first state, the bits that a whole row has set,
    and the bits of all counters.
  - slots: slot(At, Room, Wait) for 0 up to the end, where Room counts the
    usable slots from At on, and Wait is the step that leaves it free.
  - sequence: `none`, or the costs that depend on order, as
    sequence(Idle, Change, Worked, Finish, Sites). Finish gives the number of
    weeks that are over when so many usable slots are.
*/

:- record syllabus(musts, pools, entries, start, goal, counters, slots, sequence).
:- record layout(bits, musts, pools, sites, site_shift, site_bits, worked).

%!  syllabus(+Grid, +Choices, +Class, +Taste, -Syllabus) is det.

syllabus(Grid, Choices, class(_, Courses, Takes), Taste, Syllabus) :-
    Syllabus = syllabus(Musts, Pools, Entries, Start, Goal, Counters, Slots, Sequence),
    layout(Grid, Courses, Takes, Taste, Layout, Start, Counters),
    choice_count(Choices, Count),
    compound_name_arity(Entries, entries, Count),
    Context = context(Grid, Choices, Layout, Taste, Entries),
    include(is_must, Courses, MustCourses),
    maplist(must(Context), MustCourses, Musts),
    maplist(pool(Context, Courses), Takes, Pools),
    layout_musts(Layout, MustBits),
    layout_pools(Layout, PoolCounters),
    foldl(add_top_bit, PoolCounters, MustBits, Goal),
    foldl(usable_slots, Musts, 0, Usable0),
    foldl(usable_slots, Pools, Usable0, Usable),
    layout_worked(Layout, Worked),
    grid_slots(Grid, End),
    slots(0, End, Grid, Usable, Worked, Slots),
    sequence(Taste, Grid, Layout, Usable, Sequence).

is_must(course(_, must, _)).

add_top_bit(_-counter(_, Top), Bits0, Bits) :-
    Bits is Bits0 \/ Top.

%!  syllabus_entry(+Syllabus, +Id, -Entry) is semidet.
%
%   Fails if the group does not have this choice.

syllabus_entry(Syllabus, Id, Entry) :-
    syllabus_entries(Syllabus, Entries),
    arg(Id, Entries, Found),
    nonvar(Found),
    Entry = Found.

                 /*******************************
                 *     THE BITS OF A STATE      *
                 *******************************/

layout(Grid, Courses, Takes, Taste, Layout, Start, Counters) :-
    Layout = layout(Bits, Musts, Pools, Sites, SiteShift, SiteBits, Worked),
    foldl(course_bit, Courses, Bits, 0-0, CourseCount-Musts),
    foldl(add_take, Takes, 0, Chosen),
    Size is popcount(Musts) + Chosen,
    findall(Ps-N, member(take(Ps, N), Takes), PoolLimits),
    findall(Site-N, ( grid_rule(Grid, max_per_group(Site, N)), N < Size ), SiteLimits),
    foldl(counter, PoolLimits, Pools, CourseCount-0, AfterPools),
    foldl(counter, SiteLimits, Sites, AfterPools, SiteShift-Start),
    Counters is (1 << SiteShift) - (1 << CourseCount),
    taste_weights(Taste, Idle, Change),
    (   Change > 0,
        aggregate_all(max(Site), ( member(course(_, _, Options), Courses),
                                   member(option(_, _, Site), Options) ), LastSite)
    ->  true
    ;   LastSite = 0
    ),
    SiteBits is ((1 << LastSite) - 1) << SiteShift,
    (   Idle > 0 -> Worked is 1 << (SiteShift + LastSite) ; Worked = 0 ).

course_bit(course(P, Need, _), P-Bit, Position0-Musts0, Position-Musts) :-
    Bit is 1 << Position0,
    Position is Position0 + 1,
    (   Need == must -> Musts is Musts0 \/ Bit ; Musts = Musts0 ).

add_take(take(_, N), Sum0, Sum) :-
    Sum is Sum0 + max(0, N).

counter(Key-Limit, Key-counter(One, Top), Position0-Start0, Position-Start) :-
    Width is msb(max(1, Limit)) + 1,
    One is 1 << Position0,
    Top is One << Width,
    Position is Position0 + Width + 1,
    Start is Start0 + Top - max(0, Limit) * One.

bits_of(Layout, Ps, Bits) :-
    layout_bits(Layout, Table),
    foldl(add_bit(Table), Ps, 0, Bits).

add_bit(Table, P, Bits0, Bits) :-
    (   memberchk(P-Bit, Table) -> Bits is Bits0 \/ Bit ; Bits = Bits0 ).

                 /*******************************
                 *      COURSES AND STEPS       *
                 *******************************/

must(Context, Course, Compiled) :-
    shortest(Course, Length),
    course(Context, counter(0, 0), Length, Course, Compiled).

pool(Context, Courses, take(Ps, Take), pool(Take, Bits, Length, Compiled)) :-
    arg(3, Context, Layout),
    bits_of(Layout, Ps, Bits),
    layout_pools(Layout, Counters),
    memberchk(Ps-Counter, Counters),
    include(on_offer(Ps), Courses, Members),
    maplist(shortest, Members, Lengths),
    (   min_list(Lengths, Length) -> true ; Length = 0 ),
    maplist(course(Context, Counter, Length), Members, Compiled).

on_offer(Ps, course(P, _, [_|_])) :-
    memberchk(P, Ps).

shortest(course(_, _, []), 0) :- !.
shortest(course(_, _, [option(From, To, _)|Options]), Length) :-
    First is To - From,
    shortest(Options, First, Length).

shortest([], Length, Length).
shortest([option(From, To, _)|Options], Length0, Length) :-
    Length1 is min(Length0, To - From),
    shortest(Options, Length1, Length).

course(Context, counter(One, Top), Length, course(P, _, Options), course(Bit, Length, Entries)) :-
    Context = context(Grid, Choices, Layout, Taste, _),
    bits_of(Layout, [P], Bit),
    (   order(Grid, Layout, P, Needs, Bars, Leaders, Then)
    ->  Mask is Needs \/ Bars \/ Leaders \/ Bit \/ Top,
        % A course that must follow its leader is reached by the leader's link alone.
        (   Needs /\ Leaders =:= 0 -> Want = Needs ; Want = -1 ),
        (   Leaders =:= 0, Then == none -> Tie = none ; Tie = tie(Then, Needs) ),
        Add is Bit + One,
        practical_choices(Choices, P, All),
        course_taste(Taste, P, CourseTaste),
        Shape = shape(Mask, Want, Add, Length, Tie, CourseTaste),
        entries(Options, All, Context, Shape, [], Entries)
    ;   Entries = []
    ).

% Needs must have been taken, Bars must not, and Leaders only just now.
% Fails if the group can never take P.
order(Grid, Layout, P, Needs, Bars, Leaders, Then) :-
    findall(Role-Q, role(Grid, P, Role, Q), Roles),
    \+ memberchk(_-P, Roles),
    layout_bits(Layout, Table),
    forall(member(required-Q, Roles), memberchk(Q-_, Table)),
    maplist(role_bits(Layout, Roles), [required, earlier, later, leader, follower],
            [Required, Earlier, Later, Leaders, Follower]),
    layout_musts(Layout, Musts),
    Needs is Required \/ ((Earlier \/ Leaders) /\ Musts),
    Bars is Later \/ Follower,
    Needs /\ Bars =:= 0,
    (   Follower =:= 0 -> Then = none
    ;   Follower /\ Musts =:= 0 -> Then = may(Follower)
    ;   Then = must(Follower)
    ).

role(Grid, P, required, Q) :- grid_rule(Grid, requires(P, Qs)), member(Q, Qs).
role(Grid, P, earlier, Q)  :- grid_rule(Grid, after(P, Qs)), member(Q, Qs).
role(Grid, P, later, Q)    :- grid_rule(Grid, after(Q, Ps)), memberchk(P, Ps).
role(Grid, P, leader, Q)   :- grid_rule(Grid, followed_by(Q, P)).
role(Grid, P, follower, Q) :- grid_rule(Grid, followed_by(P, Q)).

role_bits(_, [], _, 0) :- !.
role_bits(Layout, Roles, Role, Bits) :-
    findall(Q, member(Role-Q, Roles), Qs),
    bits_of(Layout, Qs, Bits).

entries([], _, _, _, Entries, Entries).
entries([Option|Options], [choice(Id, _, From, To, Site)|Choices], Context, Shape,
        Entries0, Entries) :-
    (   Option = option(From, To, Site)
    ->  Context = context(Grid, _, Layout, _, ById),
        step(Shape, Grid, Layout, Id, To, Site, Step),
        arg(6, Shape, CourseTaste),
        option_cost(CourseTaste, Grid, Option, Cost),
        Slots is (1 << To) - (1 << From),
        Entry = entry(Id, From, Slots, Cost, Step),
        arg(Id, ById, Entry),
        entries(Options, Choices, Context, Shape, [Entry|Entries0], Entries)
    ;   entries([Option|Options], Choices, Context, Shape, Entries0, Entries)
    ).

step(shape(Mask, Want, Add, Length, none, _), _, layout(_, _, _, [], _, 0, 0), Id, To, _, Step) :-
    !,
    Step = step(Mask, Want, Add, To, Length, plain, Id).
step(shape(Mask0, Want, Add0, Length, Tie, _), Grid, Layout, Id, To, Site, Step) :-
    Layout = layout(_, _, _, Limits, SiteShift, SiteBits, Worked),
    (   memberchk(Site-counter(One, Top), Limits) -> true ; One = 0, Top = 0 ),
    (   Site > 0, SiteBits > 0
    ->  Here is 1 << (SiteShift + Site - 1),
        Others is SiteBits - Here
    ;   Here = 0, Others = 0
    ),
    (   starts_a_week(Grid, To) -> Working = 0 ; Working = Worked ),
    Mask is Mask0 \/ Top,
    Add is Add0 + One + Here + Working,
    Keep is \ (Here \/ Others \/ Worked),
    (   Tie = tie(Then0, Needs) -> true ; Then0 = none, Needs = Want ),
    grid_breaks(Grid, Breaks),
    (   memberchk(To, Breaks) -> across_a_break(Then0, Then) ; Then = Then0 ),
    Step = step(Mask, Want, Add, To, Length, link(Keep, Others, Then, Needs), Id).

across_a_break(none, none).
across_a_break(may(_), none).
across_a_break(must(_), never).

starts_a_week(Grid, Slot) :-
    Before is Slot - 1,
    slot_week(Grid, Before, Earlier),
    slot_week(Grid, Slot, Week),
    Earlier < Week.

                 /*******************************
                 *             TIME             *
                 *******************************/

usable_slots(pool(_, _, _, Courses), Usable0, Usable) :-
    foldl(usable_slots, Courses, Usable0, Usable).
usable_slots(course(_, _, Entries), Usable0, Usable) :-
    covered(Entries, Usable0, Usable).

covered([], Slots, Slots).
covered([entry(_, _, Own, _, _)|Entries], Slots0, Slots) :-
    Slots1 is Slots0 \/ Own,
    covered(Entries, Slots1, Slots).

slots(End, End, _, _, _, [slot(End, 0, none)]) :- !.
slots(At, End, Grid, Usable, Worked, [slot(At, Room, wait(Next, Keep))|Slots]) :-
    Room is popcount(Usable >> At),
    Next is At + 1,
    (   Worked > 0, starts_a_week(Grid, Next) -> Keep is \ Worked ; Keep = -1 ),
    slots(Next, End, Grid, Usable, Worked, Slots).

sequence(Taste, _, _, _, none) :-
    taste_weights(Taste, 0, 0),
    !.
sequence(Taste, Grid, Layout, Usable, sequence(Idle, Change, Worked, Finish, Sites)) :-
    taste_weights(Taste, Idle, Change),
    layout_worked(Layout, Worked),
    layout_site_bits(Layout, Sites),
    grid_slots(Grid, End),
    findall(Over, ( between(0, End, At), getbit(Usable, At) =:= 1,
                    slot_week(Grid, At, Week), Over is Week + 1 ), Overs),
    compound_name_arguments(Finish, weeks, [0|Overs]).

%!  row_cost(+Syllabus, +Row, -Cost) is det.
%
%   What the row costs by the group's own taste. Idle weeks are paid as all
%   weeks up to the row's end, less the weeks of each unit (which is in the
%   entries' costs), plus the weeks that two units share.

row_cost(Syllabus, Row, Cost) :-
    Syllabus = syllabus(_, _, Entries, _, _, _, Slots, Sequence),
    (   Sequence = sequence(Idle, Change, Worked, Finish, _)
    ->  ordered_cost(Row, Entries, Slots, 0, Idle-Change-Worked, 0, Cost0, Room),
        compound_name_arity(Finish, _, Size),
        Used is Size - Room,
        arg(Used, Finish, Weeks),
        Cost is Cost0 + Idle * Weeks
    ;   entry_costs(Row, Entries, 0, Cost)
    ).

entry_costs([], _, Cost, Cost).
entry_costs([Id|Row], Entries, Cost0, Cost) :-
    arg(Id, Entries, entry(_, _, _, Own, _)),
    Cost1 is Cost0 + Own,
    entry_costs(Row, Entries, Cost1, Cost).

ordered_cost([], _, [slot(_, Room, _)|_], _, _, Cost, Cost, Room).
ordered_cost([Id|Row], Entries, Slots0, State0, Weights, Cost0, Cost, Room) :-
    arg(Id, Entries, entry(_, From, _, Own, step(_, _, Add, To, _, Link, _))),
    wait_until(Slots0, From, State0, State1, Slots1),
    (   Link = link(Keep, Others, _, _) -> true ; Keep = -1, Others = 0 ),
    Weights = Idle-Change-Worked,
    Cost1 is Cost0 + Own + Idle * sign(State1 /\ Worked) + Change * sign(State1 /\ Others),
    State is (State1 /\ Keep) + Add,
    wait_until(Slots1, To, 0, _, Slots),
    ordered_cost(Row, Entries, Slots, State, Weights, Cost1, Cost, Room).

wait_until([Slot|Later], Until, State0, State, Slots) :-
    (   Slot = slot(At, _, wait(_, Keep)), At < Until
    ->  State1 is State0 /\ Keep,
        wait_until(Later, Until, State1, State, Slots)
    ;   State = State0,
        Slots = [Slot|Later]
    ).
