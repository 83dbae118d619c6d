:- module(fd_loads,
          [ fd_at_most/2,               % +Tasks, +Highs
            fd_at_least/2,              % +Tasks, +Lows
            fd_area/2                   % +Tasks, +Lanes
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../../engine/bitsets').
:- use_module('../../../engine/propagators/fd_bits').
:- use_module('../../../engine/tally').
:- use_module('../tasks').

/** <module> How many tasks may, or must, cover each slot

Each propagator counts the tasks that surely or possibly cover a slot, for all
slots at once, and removes starts from anywhere in a domain.
*/

%!  fd_at_most(+Tasks, +Highs) is semidet.
%!  fd_at_least(+Tasks, +Lows) is semidet.
%
%   Highs and Lows have a number for each slot, from 0.

fd_at_most(Tasks, Highs) :-
    levels(Highs, Levels),
    task_propagator(at_most(Tasks, Levels), Tasks).

fd_at_least(Tasks, Lows) :-
    levels(Lows, Levels),
    task_propagator(at_least(Tasks, Levels), Tasks).

task_propagator(Goal, Tasks) :-
    maplist(arg(1), Tasks, Starts),
    propagator(Goal, Starts).

% Bound-Slots for each bound that occurs.
levels(Bounds, Levels) :-
    findall(Bound-Slot, nth0(Slot, Bounds, Bound), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    findall(Bound-Bits, ( member(Bound-Slots, Grouped), values_bits(Slots, Bits) ), Levels).

at_most(Tasks, Levels) :-
    sure_slots(Tasks, Sures),
    tally(Sures, Tally),
    full_slots(Levels, Tally, 0, Full),
    (   Full =:= 0 -> true ; avoid_full(Tasks, Sures, Full) ).

sure_slots([], []).
sure_slots([task(Start, _, _, Shape)|Tasks], [Sure|Sures]) :-
    bits(Start, Starts),
    surely_covered(Shape, Starts, Sure),
    sure_slots(Tasks, Sures).

full_slots([], _, Full, Full).
full_slots([High-Slots|Levels], Tally, Full0, Full) :-
    tally_above(Tally, High, Overfull),
    Overfull /\ Slots =:= 0,
    Below is High - 1,
    tally_above(Tally, Below, Reached),
    Full1 is Full0 \/ (Reached /\ Slots),
    full_slots(Levels, Tally, Full1, Full).

avoid_full([], [], _).
avoid_full([task(Start, _, _, Shape)|Tasks], [Sure|Sures], Full) :-
    (   integer(Start)
    ->  true
    ;   Others is Full /\ \Sure,
        starts_covering(Shape, Others, Barred),
        Allowed is \Barred,
        keep(Start, Allowed)
    ),
    avoid_full(Tasks, Sures, Full).

at_least(Tasks, Levels) :-
    possible_slots(Tasks, Possibles, 0, _),
    tally(Possibles, Tally),
    scarce_slots(Levels, Tally, 0, Scarce),
    cover_scarce(Tasks, Possibles, Scarce).

possible_slots([], [], Area, Area).
possible_slots([task(Start, _, _, Shape)|Tasks], [Possible|Possibles], Area0, Area) :-
    bits(Start, Starts),
    possibly_covered(Shape, Starts, Possible),
    least_length(Shape, Starts, Length),
    Area1 is Area0 + Length,
    possible_slots(Tasks, Possibles, Area1, Area).

% The slots that need every task that can cover them.
scarce_slots([], _, Scarce, Scarce).
scarce_slots([Low-Slots|Levels], Tally, Scarce0, Scarce) :-
    Below is Low - 1,
    tally_above(Tally, Below, Enough),
    Enough /\ Slots =:= Slots,
    tally_above(Tally, Low, Spare),
    Scarce1 is Scarce0 \/ (Slots /\ \Spare),
    scarce_slots(Levels, Tally, Scarce1, Scarce).

cover_scarce([], [], _).
cover_scarce([task(Start, _, _, Shape)|Tasks], [Possible|Possibles], Scarce) :-
    Needed is Possible /\ Scarce,
    (   ( Needed =:= 0 ; integer(Start) )
    ->  true
    ;   First is 1 << lsb(Needed),
        Last is 1 << msb(Needed),
        starts_covering(Shape, First, Early),
        starts_covering(Shape, Last, Late),
        Allowed is Early /\ Late,
        keep(Start, Allowed)
    ),
    cover_scarce(Tasks, Possibles, Scarce).

%!  fd_area(+Tasks, +Lanes) is semidet.
%
%   What rectangles add to fd_at_most/2, which it does not replace: the tasks
%   need no more cells of the Lanes than they can reach. It only checks. To
%   send a task to a cell that nothing else can fill is the work of `among`.

fd_area(Tasks, Lanes) :-
    task_propagator(area(Tasks, Lanes), Tasks).

area(Tasks, Lanes) :-
    possible_slots(Tasks, Possibles, 0, Needed),
    tally(Possibles, Tally),
    reachable_cells(Lanes, Tally, 0, Reachable),
    Needed =< Reachable.

reachable_cells(Lanes, Tally, Cells0, Cells) :-
    (   Lanes =:= 0
    ->  Cells = Cells0
    ;   Lower is Lanes - 1,
        tally_above(Tally, Lower, Slots),
        Cells1 is Cells0 + popcount(Slots),
        reachable_cells(Lower, Tally, Cells1, Cells)
    ).
