:- module(reduced_costs,
          [ reduced_costs/5,            % +Automaton, +Pricing, +Kept, +Limit, -Network
            row_floor/3,                % +Automaton, +Pricing, -Least
            pricing_tolerance/2
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../../engine/inline').
:- use_module(arcs).
:- use_module(automaton).
:- use_module(heaviest_spans).
:- use_module(order_costs).
:- use_module(placements).
:- use_module(prerequisites).
:- use_module(row_tasks).
:- use_module(transitions).

/** <module> Reduced costs and a lower bound for one group's pricing problem

Each required task is first charged its lowest price, and the sum is the _floor_.
What a placement costs beyond that is its reduced cost. A task of a pool has one
more option, to be left out, at the price of the dearest task that the cheapest
selection includes. Other optional units add to the floor the most that they
could earn together. The result is

    network(Floor, State, Need, Paid, Skips, Slots)

with the first state, the slots that a row needs at least, what it owes from the
start, Bit-Reduced for leaving a task out, and the slots of arcs.pl.
*/

:- record pricing(prices, factor, tolerance, urgency, tie_break).

%!  reduced_costs(+Automaton, +Pricing, +Kept, +Limit, -Network) is semidet.
%
%   A placement's price is its entry in `prices`, plus `factor` times its cost. For
%   the other fields of Pricing, see arcs.pl. All rows have the placements in Kept,
%   a part of a valid row. Placements that no row cheaper than Limit can have are
%   left out. Fails if that leaves no row.

reduced_costs(Automaton, Pricing, Kept, Limit, network(Floor, State, Need, Paid, Skips, Slots)) :-
    charged(Automaton, Pricing, Kept, Floor, Ahead, Parts),
    Parts = parts(Tasks, Optional, Skips, Outlooks, Start),
    Start = start(State, Need, _, _),
    Optional = optional(_, [Paid|_]),
    Gap is Limit - Floor - Ahead,
    Gap > 0,
    Pricing = pricing(_, _, Tolerance, Urgency, TieBreak),
    automaton_slots(Automaton, Frames),
    automaton_layout(Automaton, Layout),
    layout_prerequisites(Layout, Prerequisites),
    deadlines(Prerequisites, Tasks, Gap, Deadlines),
    Order = order(Tolerance, Urgency, TieBreak, Deadlines),
    arcs(Tasks, Optional, Gap, Order, frames(Frames, Outlooks, Start), Slots).

%!  row_floor(+Automaton, +Pricing, -Least) is semidet.
%
%   No row is cheaper. It takes no search, and fails only if there is no row.

row_floor(Automaton, Pricing, Least) :-
    charged(Automaton, Pricing, [], Floor, Ahead, _),
    Least is Floor + Ahead.

charged(Automaton, pricing(Prices, Factor, _, _, _), Kept, Floor, Ahead, Parts) :-
    Parts = parts(Tasks, optional(Optional, Earnings), Skips, Outlooks,
                  start(State, Need, Blocked, Owed)),
    automaton_layout(Automaton, Layout),
    layout_start(Layout, Start),
    layout_owed(Layout, Owed),
    keep(Kept, Automaton, Prices-Factor, kept(Start, 0, 0), kept(State, Bits, Blocked), KeptSteps,
         Tasks, Tasks1, 0-0, Sums1),
    free_stretches(KeptSteps, 0, [], Free),
    Rest = rest(Bits, Free, Prices, Factor),
    automaton_required(Automaton, Required),
    required(Required, Rest, Tasks1, Tasks2, Sums1, Sums2),
    automaton_pools(Automaton, Pools),
    pools(Pools, Rest, Tasks2, [], Skips, Sums2, Charged-Need),
    automaton_optional(Automaton, OptionalTasks),
    optional(OptionalTasks, Rest, Optional),
    automaton_slots(Automaton, Frames),
    earnings(Optional, Frames, Earnings),
    Earnings = [Most|_],
    Floor is Charged - Most,
    order_costs(Automaton, Factor, KeptSteps, Need, Outlooks, Ahead).

% Each unit that is kept takes the first task that it can, and has no other placement.
keep([], _, _, Kept, Kept, [], Tasks, Tasks, Sums, Sums).
keep([Id|Ids], Automaton, Prices-Factor, kept(State0, Bits0, Blocked0), Kept, [From-First|Steps],
     [task(InTime, Price, never, Priced)|Tasks], Tail, Floor0-Need0, Sums) :-
    automaton_placements(Automaton, Placements),
    placement(Placements, Id, Placement),
    Placement = placement(_, P, From, To, _),
    automaton_tasks(Automaton, P, Own),
    free_task(Own, Bits0, Placement, Task, Bit),
    automaton_layout(Automaton, Layout),
    steps_at(Layout, Task, Placement, [First|Others]),
    % What does not depend on order counts at once, so that earlier units allow for it.
    layout_at_once(Layout, AtOnce),
    First = step(_, _, Add, Keep, _, _, _),
    State is (State0 /\ (Keep \/ \AtOnce)) + (Add /\ AtOnce),
    InTime is Bit /\ \AtOnce,
    automaton_cost(Automaton, Id, Cost),
    arg(Id, Prices, Charge),
    Price is Charge + Factor * Cost,
    kept_steps([First|Others], AtOnce, Price, Id, From, Priced),
    Bits is Bits0 \/ Bit,
    Blocked is Blocked0 \/ ((1 << To) - (1 << From)),
    Floor is Floor0 + Price,
    Need is Need0 + To - From,
    keep(Ids, Automaton, Prices-Factor, kept(State, Bits, Blocked), Kept, Steps, Tasks, Tail,
         Floor-Need, Sums).

% The stretches From-To around the kept units, latest first.
free_stretches([], From, Earlier, [From-0xFFFFFF|Earlier]).
free_stretches([Start-step(_, _, _, _, End, _, _)|Kept], From, Earlier, Free) :-
    (   From == Start, From > 0
    ->  free_stretches(Kept, End, Earlier, Free)
    ;   free_stretches(Kept, End, [From-Start|Earlier], Free)
    ).

free_task([First|Others], Used, Placement, Task, Bit) :-
    task_bit(First, Own),
    (   (   Others == []
        ;   Own /\ Used =:= 0, task_placements(First, Placements), memberchk(Placement, Placements)
        )
    ->  Task = First, Bit = Own
    ;   free_task(Others, Used, Placement, Task, Bit)
    ).

kept_steps([], _, _, _, _, []).
kept_steps([step(Mask0, Want0, Add0, Keep0, To, _, OtherSites)|Steps], AtOnce, Price, Id, From,
           [priced(Price, Id, From, step(Mask, Want, Add, Keep, To, Length, OtherSites))|Priced]) :-
    Mask is Mask0 /\ \AtOnce,
    Want is Want0 /\ \AtOnce,
    Add is Add0 /\ \AtOnce,
    Keep is Keep0 \/ AtOnce,
    Length is To - From,
    kept_steps(Steps, AtOnce, Price, Id, From, Priced).

required([], _, Tasks, Tasks, Sums, Sums).
required([task(Bit, Length, Entries)|Required], Rest, Tasks, Tail, Floor0-Need0, Sums) :-
    (   is_kept(Bit, Rest)
    ->  Tasks = More, Floor = Floor0, Need = Need0
    ;   priced(Entries, Rest, Priced, Lowest),
        Tasks = [task(Bit, Lowest, never, Priced)|More],
        Floor is Floor0 + Lowest,
        Need is Need0 + Length
    ),
    required(Required, Rest, More, Tail, Floor-Need, Sums).

is_kept(Bit, rest(Kept, _, _, _)) :-
    Bit /\ Kept =\= 0.

pools([], _, Tasks, Tasks, [], Sums, Sums).
pools([pool(N, Bits, Length, Members)|Pools], Rest, Tasks, Tail, Skips, Floor0-Need0, Sums) :-
    Rest = rest(Kept, _, _, _),
    Open is N - popcount(Bits /\ Kept),
    (   Open =:= 0
    ->  Tasks = More, Skips = MoreSkips, Floor = Floor0
    ;   convlist(priced_task(Rest), Members, Priced),
        keysort(Priced, Cheapest),
        nth1(Open, Cheapest, Skip-_),
        Base is Floor0 + Open * Skip,
        pool_tasks(Cheapest, Skip, Tasks, More, Skips, MoreSkips, Base, Floor)
    ),
    Need is Need0 + Open * Length,
    pools(Pools, Rest, More, Tail, MoreSkips, Floor-Need, Sums).

priced_task(Rest, Bit-Entries, Lowest-(Bit-Priced)) :-
    \+ is_kept(Bit, Rest),
    priced(Entries, Rest, Priced, Lowest).

pool_tasks([], _, Tasks, Tasks, Skips, Skips, Floor, Floor).
pool_tasks([Price-(Bit-Priced)|Members], Skip, [task(Bit, Lowest, Skip, Priced)|Tasks], Tail,
           Skips, SkipTail, Floor0, Floor) :-
    Lowest is min(Price, Skip),
    Reduced is Skip - Lowest,
    (   Reduced > 0 -> Skips = [Bit-Reduced|More] ; Skips = More ),
    Floor1 is Floor0 - Reduced,
    pool_tasks(Members, Skip, Tasks, Tail, More, SkipTail, Floor1, Floor).

optional([], _, []).
optional([Task|Tasks], Rest, Optional) :-
    (   priced_task(Rest, Task, _-(_-Priced)) -> append(Priced, More, Optional) ; Optional = More ),
    optional(Tasks, Rest, More).

% Fails if the kept units block every placement.
priced(Entries, rest(_, Free, Prices, Factor), Priced, Lowest) :-
    priced(Entries, Free, Prices, Factor, Priced, 0xFFFFFFFFFFFFFF, Lowest),
    Priced \== [].

priced([], _, _, _, [], Lowest, Lowest).
priced([Entry|Entries], Free, Prices, Factor, Priced, Lowest0, Lowest) :-
    Entry = entry(From, To, Step, First, Cost, Alike),
    Free = [Start-End|Earlier],
    (   To > End
    ->  priced(Entries, Free, Prices, Factor, Priced, Lowest0, Lowest)
    ;   From < Start
    ->  priced([Entry|Entries], Earlier, Prices, Factor, Priced, Lowest0, Lowest)
    ;   arg(First, Prices, Charge),
        Own is Charge + Factor * Cost,
        (   Alike == []
        ->  Priced = [priced(Own, First, From, Step)|More],
            Lowest1 is min(Lowest0, Own)
        ;   cheapest_site(Alike, Prices, Factor, Own, First, Price, Id),
            Priced = [priced(Price, Id, From, Step)|More],
            Lowest1 is min(Lowest0, Price)
        ),
        priced(Entries, Free, Prices, Factor, More, Lowest1, Lowest)
    ).

cheapest_site([], _, _, Price, Id, Price, Id).
cheapest_site([Other-Cost|Alike], Prices, Factor, Price0, Id0, Price, Id) :-
    arg(Other, Prices, Charge),
    (   Charge + Factor * Cost < Price0
    ->  Lower is Charge + Factor * Cost,
        cheapest_site(Alike, Prices, Factor, Lower, Other, Price, Id)
    ;   cheapest_site(Alike, Prices, Factor, Price0, Id0, Price, Id)
    ).

% For each slot, the most that optional units with a negative price can earn from there on.
earnings(Optional, Frames, Earnings) :-
    convlist(earning, Optional, Spans),
    (   Spans == []
    ->  Earnings = [0]
    ;   last(Frames, slot(End, _, _, _)),
        heaviest_from(Spans, End, Earnings)
    ).

earning(priced(Price, _, From, step(_, _, _, _, To, _, _)), span(From, To, Amount)) :-
    Price < 0,
    Amount is -Price.
