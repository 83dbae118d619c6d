:- module(arcs,
          [ arcs/6                      % +Tasks, +Optional, +Gap, +Order, +Frames, -Slots
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(counters).

/** <module> The arcs that leave each slot, in the order in which to try them

The result is an array, from slot 0, of

    slot(Time, Due, Late, Arcs, Outlook, Checks)

Due are the bits of the tasks that have no placement from here on. Late lists
late(At, Bit, Rise), latest first: a task that has not started by At has missed
cheap placements, and will cost Rise more. Arcs lists arc(Mask, Want, Regret,
Reduced, Id, Step), where Regret is what taking it adds to a row's lower bound.
Outlook is that of order_costs.pl; Time and Checks are the automaton's.
*/

%!  arcs(+Tasks, +Optional, +Gap, +Order, +Frames, -Slots) is det.
%
%   Tasks lists task(Bit, Lowest, Skip, Priced), where Skip is the price of leaving it
%   out or `never`, and Priced lists priced(Price, Id, From, Step), latest first. Arcs
%   with a reduced cost of Gap or more are left out. Order is order(Tolerance, Urgency,
%   TieBreak, Deadlines): differences below Tolerance don't count, each cheap placement that
%   a task has later puts its arc back by Urgency, and a deadline (prerequisites.pl) forward.

arcs(Tasks, optional(Optional, Earnings), Gap, Order, frames(Frames, Outlooks, Start), Slots) :-
    Order = order(Tolerance, Urgency, _, _),
    WaitRank is 0x80000000 + Tolerance + 20 * Urgency,
    task_events(Tasks, Gap, Order, Events, OfOptional),
    Start = start(_, _, Kept, Owed),
    (   Optional == []
    ->  OfOptional = [], Busy = Kept
    ;   (   has_no_spare_time(Frames, Start)
        ->  usable_slots(Frames, Busy), rank_as_required(Optional, Order, Rank)
        ;   Busy = Kept, Rank = WaitRank        % so that a row has no needless units
        ),
        optional_events(Optional, Gap, Rank, Order, OfOptional, OfEarnings),
        missed_earnings(Earnings, 0, OfEarnings)
    ),
    keysort(Events, Sorted),
    Wait is WaitRank << 6,
    slots(Frames, Outlooks, Sorted, waits(Wait, Busy, Owed), 0, [], List),
    compound_name_arguments(Slots, slots, List).

% An event is an arc, or what passing a slot does to Due or Late. Its key is
% `Slot << 40 + Rank << 6 + Random`, so that one sort orders them all. Rank is
% 0x80000000 for an arc that is neither urgent nor to be regretted.
task_events([], _, _, Events, Events).
task_events([task(Bit, Lowest, Skip, Priced)|Tasks], Gap, Order, Events, Tail) :-
    Order = order(Tolerance, Urgency, TieBreak, Deadlines),
    Ceiling is Lowest + Gap,
    (   Skip \== never, Skip < Ceiling -> Level is Skip - Lowest ; Level = never ),
    Task = task(Bit, Lowest, Ceiling, Tolerance, Urgency, TieBreak),
    (   Deadlines \== [], include(is_due(Bit), Deadlines, Own), Own \== []
    ->  events(Priced, Task, Level, 0, Unhurried, []),
        hurried(Unhurried, Own, Events, More)
    ;   events(Priced, Task, Level, 0, Events, More)
    ),
    task_events(Tasks, Gap, Order, More, Tail).

is_due(Bit, deadline(Bits, _, _, _)) :-
    Bit /\ Bits =\= 0.

hurried([], _, Events, Events).
hurried([Key0-Event|Events0], Deadlines, [Key-Event|Events], Tail) :-
    (   Event = arc(_, _, _, _, _, step(_, _, _, _, End, _, _))
    ->  Start is Key0 >> 40,
        at_stake(Deadlines, Start, End, 0, Loss),
        Key is Key0 - min(Loss, Key0 >> 6 /\ 0xFFFFFFFF) << 6
    ;   Key = Key0
    ),
    hurried(Events0, Deadlines, Events, Tail).

at_stake([], _, _, Loss, Loss).
at_stake([deadline(_, From, To, Own)|Deadlines], Start, End, Loss0, Loss) :-
    (   Start >= From, End =< To -> Loss1 is max(Loss0, Own) ; Loss1 = Loss0 ),
    at_stake(Deadlines, Start, End, Loss1, Loss).

% Going back in time. Later is what the bound charges the task from the next slot on.
% It falls in steps of Tolerance, to keep the events few. Ease grows with the cheap
% placements to come, so that a task that has few of them left is tried first.
events([], _, _, _, Events, Events).
events([priced(Price, Id, From, Step)|Priced], Task, Later, Ease0, Events, Tail) :-
    Task = task(Bit, Lowest, Ceiling, Tolerance, Urgency, TieBreak),
    (   Price >= Ceiling
    ->  events(Priced, Task, Later, Ease0, Events, Tail)
    ;   Step = step(Mask, Want, _, _, _, _, _),
        Reduced is Price - Lowest,
        (   Priced = [priced(_, _, From, _)|_]
        ->  lowest_from(Priced, From, Price, AtAnySite),
            Least is AtAnySite - Lowest
        ;   Least = Reduced
        ),
        (   Later == never
        ->  Level is Least - Least mod Tolerance,
            Rank is min(0xFFFFFFFF, 0x80000000 * sign(Reduced - Least) + Reduced - Least),
            Passed is (From + 1) << 40 - 1,
            Events = [Key-Arc, Passed-due(Bit)|More]
        ;   (   Reduced =:= Least -> Against = Later ; Against is min(Later, Least) ),
            Rank is max(0, min(0xFFFFFFFF, 0x80000000 + Reduced - Against + Ease0)),
            (   Least >= Later
            ->  Level = Later,
                Events = [Key-Arc|More]
            ;   Level is Least - Least mod Tolerance,
                Rise is Later - Level,
                Passed is (From + 1) << 40 - 1,
                Events = [Key-Arc, Passed-late(From, Bit, Rise)|More]
            )
        ),
        Key is From << 40 + Rank << 6 + Id * TieBreak mod 61,
        Regret is Reduced - Level,
        Arc = arc(Mask, Want, Regret, Reduced, Id, Step),
        (   Reduced < 32 * Urgency -> Ease is min(16 * Urgency, Ease0 + Urgency) ; Ease = Ease0 ),
        events(Priced, Task, Level, Ease, More, Tail)
    ).

lowest_from(Priced, From, Lowest0, Lowest) :-
    (   Priced = [priced(Price, _, From, _)|Earlier]
    ->  Lowest1 is min(Lowest0, Price),
        lowest_from(Earlier, From, Lowest1, Lowest)
    ;   Lowest = Lowest0
    ).

has_no_spare_time([slot(_, Time, _, Checks)|_], start(State, Need, _, _)) :-
    needed_time(Checks, State, Needed),
    Needed > 0,
    Need + Needed >= Time.

usable_slots(Frames, Slots) :-
    aggregate_all(sum((Time - Later) << At),
                  nextto(slot(At, Time, _, _), slot(_, Later, _, _), Frames),
                  Slots).

rank_as_required(Optional, order(_, Urgency, _, _), Rank) :-
    aggregate_all(min(Price), member(priced(Price, _, _, _), Optional), Lowest),
    Rank is 0x80000000 + 8 * Urgency - Lowest.

optional_events([], _, _, _, Events, Events).
optional_events([priced(Price, Id, From, Step)|Priced], Gap, Base, Order, Events, Tail) :-
    (   Price < Gap
    ->  Order = order(_, _, TieBreak, _),
        Rank is max(0, min(0xFFFFFFFF, Base + Price)),
        Key is From << 40 + Rank << 6 + Id * TieBreak mod 61,
        Step = step(Mask, Want, _, _, _, _, _),
        Events = [Key-arc(Mask, Want, Price, Price, Id, Step)|More]
    ;   Events = More
    ),
    optional_events(Priced, Gap, Base, Order, More, Tail).

missed_earnings([_], _, []) :-
    !.
missed_earnings([Here, Later|Earnings], Slot, Events) :-
    Next is Slot + 1,
    Rise is Here - Later,
    Passed is Next << 40 - 1,
    (   Rise > 0 -> Events = [Passed-late(Slot, 0, Rise)|More] ; Events = More ),
    missed_earnings([Later|Earnings], Next, More).

slots([], _, _, _, _, _, []).
slots([slot(At, Time, Wait, Checks)|Frames], Outlooks0, Events0, Waits, Due0, Late0,
      [slot(Time, Due0, Late0, Arcs, Outlook, Checks)|Slots]) :-
    Waits = waits(WaitRank, Busy, Owed),
    (   Outlooks0 = [Outlook|Outlooks] -> true ; Outlook = none, Outlooks = [] ),
    (   Wait \== none, getbit(Busy, At) =:= 0
    ->  Waiting = [arc(Owed, 0, 0, 0, none, Wait)]
    ;   Waiting = []
    ),
    Passed is (At + 1) << 40 - 1,
    (   Events0 = [Key-_|_], Key =< Passed
    ->  (   Waiting == [] -> Until = Passed ; Until is At << 40 + WaitRank ),
        slot_arcs(Events0, Until, Passed, Waiting, Arcs, Events1),
        passed(Events1, Passed, Events, Due0, Due, Late0, Late),
        slots(Frames, Outlooks, Events, Waits, Due, Late, Slots)
    ;   Arcs = Waiting,
        slots(Frames, Outlooks, Events0, Waits, Due0, Late0, Slots)
    ).

% The arcs with a key below Until, then Waiting, then the slot's other arcs.
slot_arcs(Events0, Until, Passed, Waiting, Arcs, Events) :-
    (   Events0 = [Key-Arc|Later], Key < Until
    ->  Arcs = [Arc|More],
        slot_arcs(Later, Until, Passed, Waiting, More, Events)
    ;   Waiting = [Wait]
    ->  Arcs = [Wait|More],
        slot_arcs(Events0, Passed, Passed, [], More, Events)
    ;   Arcs = [], Events = Events0
    ).

passed(Events0, Passed, Events, Due0, Due, Late0, Late) :-
    (   Events0 = [Passed-Event|Later]
    ->  (   Event = due(Bit)
        ->  Due1 is Due0 \/ Bit,
            passed(Later, Passed, Events, Due1, Due, Late0, Late)
        ;   passed(Later, Passed, Events, Due0, Due, [Event|Late0], Late)
        )
    ;   Events = Events0, Due = Due0, Late = Late0
    ).
