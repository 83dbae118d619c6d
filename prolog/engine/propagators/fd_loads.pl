:- module(fd_loads,
          [ fd_at_most/2,               % +Demands, +Highs
            fd_at_least/3,              % +Demands, +Lows, +When
            fd_area/2                   % +Tasks, +Lanes
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../bitsets').
:- use_module('../grouping').
:- use_module('../shapes').
:- use_module('../tally').
:- use_module(fd_bits).
:- use_module(tasks).

/** <module> Time-table propagation for cumulative loads

Each propagator adds up the tasks that surely or possibly cover a slot, for all
slots at once, and removes starts from anywhere in a domain. globals.pl says what
the arguments mean.

Here the demands are sorted into _batches_ of equal Height and Off, each a
batch(Height, Off, Tasks), and the bounds into _levels_, each a Bound-Slots.
*/

%!  fd_at_most(+Demands, +Highs) is semidet.
%!  fd_at_least(+Demands, +Lows, +When) is semidet.

fd_at_most(Demands, Highs) :-
    batches(Demands, Batches, Starts),
    levels(Highs, Levels),
    propagator(at_most(Batches, Levels), Starts).

fd_at_least(Demands, Lows, When) :-
    batches(Demands, Batches, Starts),
    levels(Lows, Levels),
    propagator(at_least(Batches, Levels, When), Starts).

batches(Demands, Batches, Starts) :-
    maplist(keyed_task, Demands, Pairs, Starts),
    grouped(Pairs, Grouped),
    maplist(batch, Grouped, Batches).

keyed_task(demand(Task, Height, Off), Height-Off-Task, Start) :-
    task_start(Task, Start).

batch(Height-Off-Tasks, batch(Height, Off, Tasks)).

levels(Bounds, Levels) :-
    findall(Bound-Slot, nth0(Slot, Bounds, Bound), Pairs),
    key_sets(Pairs, Levels).

% The slots whose load is above their bound plus Margin, and those where it is not.
compared([], _, _, 0, 0).
compared([Bound-Slots|Levels], Loads, Margin, Above, Others) :-
    compared(Levels, Loads, Margin, Above0, Others0),
    Limit is Bound + Margin,
    tally_above(Loads, Limit, Higher),
    Above is Above0 \/ (Slots /\ Higher),
    Others is Others0 \/ (Slots /\ \Higher).

at_most(Batches, Levels) :-
    foldl(add_sure, Batches, Sures, [], Loads),
    compared(Levels, Loads, 0, 0, _),
    maplist(avoid_full(Levels, Loads), Batches, Sures).

add_sure(batch(Height, _, Tasks), Sures, Loads0, Loads) :-
    sure_slots(Tasks, Sures),
    tally_add(Height, Sures, Loads0, Loads).

sure_slots([], []).
sure_slots([Task|Tasks], [Sure|Sures]) :-
    surely_covered(Task, Sure),
    sure_slots(Tasks, Sures).

avoid_full(Levels, Loads, batch(Height, _, Tasks), Sures) :-
    Margin is -Height,
    compared(Levels, Loads, Margin, Full, _),
    (   Full =:= 0 -> true ; keep_out(Tasks, Sures, Full) ).

keep_out([], [], _).
keep_out([Task|Tasks], [Sure|Sures], Full) :-
    Task = task(Start, _, _, _, _),
    (   integer(Start) -> true ; Others is Full /\ \Sure, avoid_slots(Task, Others) ),
    keep_out(Tasks, Sures, Full).

at_least(Batches, Levels, When) :-
    foldl(add_possible, Batches, Possibles, [], Loads),
    compared(Levels, Loads, -1, _, Short),
    (   When == always -> Short =:= 0, Bound = -1 ; foldl(in_use(Short), Batches, 0, Bound) ),
    maplist(cover_scarce(Levels, Loads, Bound), Batches, Possibles).

add_possible(batch(Height, Off, Tasks), Possibles, Loads0, Loads) :-
    maplist(possible_slots(Off), Tasks, Possibles),
    tally_add(Height, Possibles, Loads0, Loads).

possible_slots(Off, Task, Slots) :-
    possibly_covered(Task, Covered, _),
    Slots is Covered /\ \Off.

% The slots that can't reach their bound stay empty, and those in use must reach it.
in_use(Short, batch(_, _, Tasks), Used0, Used) :-
    foldl(add_used(Short), Tasks, Used0, Used).

add_used(Short, Task, Used0, Used) :-
    avoid_slots(Task, Short),
    surely_covered(Task, Sure),
    Used is Used0 \/ Sure.

% A slot is scarce if it can't do without any one of the batch's tasks that can cover it.
cover_scarce(Levels, Loads, Bound, batch(Height, _, Tasks), Possibles) :-
    Margin is Height - 1,
    compared(Levels, Loads, Margin, _, Tight),
    Scarce is Tight /\ Bound,
    (   Scarce =:= 0 -> true ; maplist(cover(Scarce), Tasks, Possibles) ).

cover(Scarce, task(Start, _, _, _, Shape), Possible) :-
    Needed is Possible /\ Scarce,
    (   ( Needed =:= 0 ; integer(Start) )
    ->  true
    ;   First is 1 << lsb(Needed),
        Last is 1 << msb(Needed),
        starts_touching(Shape, First, Early),
        starts_touching(Shape, Last, Late),
        Allowed is Early /\ Late,
        keep(Start, Allowed)
    ).

%!  fd_area(+Tasks, +Lanes) is semidet.
%
%   What rectangles add to fd_at_most/2, which it does not replace: the tasks
%   need no more cells of the Lanes than they can reach. It only checks. To
%   send a task to a cell that nothing else can fill is the work of `among`.

fd_area(Tasks, Lanes) :-
    maplist(task_start, Tasks, Starts),
    propagator(area(Tasks, Lanes), Starts).

area(Tasks, Lanes) :-
    reach_and_need(Tasks, Possibles, 0, Needed),
    tally(Possibles, Loads),
    reachable_cells(Lanes, Loads, 0, Reachable),
    Needed =< Reachable.

reach_and_need([], [], Area, Area).
reach_and_need([Task|Tasks], [Possible|Possibles], Area0, Area) :-
    possibly_covered(Task, Possible, Length),
    Area1 is Area0 + Length,
    reach_and_need(Tasks, Possibles, Area1, Area).

reachable_cells(Lanes, Loads, Cells0, Cells) :-
    (   Lanes =:= 0
    ->  Cells = Cells0
    ;   Lower is Lanes - 1,
        tally_above(Loads, Lower, Slots),
        Cells1 is Cells0 + popcount(Slots),
        reachable_cells(Lower, Loads, Cells1, Cells)
    ).
