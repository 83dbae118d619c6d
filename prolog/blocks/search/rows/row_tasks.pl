:- module(row_tasks,
          [ row_tasks/6,                % +Placements, +Bounds, +Counts0, -Tasks, -Counts, -Width
            task_practical/2, task_need/2, task_bit/2, task_previous/2, task_placements/2,
            task_length/2, task_repeats/2, task_ties/2, task_steps/2,
            sole_task/3,                % +Tasks, +P, -Task
            is_required/1,              % +Task
            task_among/2                % +Ps, +Task
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../primitives').
:- use_module(placements).

/** <module> The units that a row must or may have

A _task_ is a unit that is yet to be placed. An enrolment has a task for each unit
that is `required`, and one `optional` task that serves for all further units.

  - bit: its bit in the automaton's state; 0 if it can be taken several times.
  - previous: the bit of the task that has to be taken first. Tasks that are alike
    are taken in order, so that no row is met twice.
  - placements: those that it may have, whichever the group.
  - length: the fewest slots that it takes.
  - repeats: `true` if its practical has other tasks with the same placements.
  - ties, steps: left unbound for transitions.pl.
*/

:- record task(practical, need, bit, previous, placements, length, repeats, ties, steps).

%!  row_tasks(+Placements, +Bounds, +Counts0, -Tasks, -Counts, -Width) is det.
%
%   Bounds has a bounds(P, Min, Max) for each enrolment. Counts is what the tasks
%   leave to be counted, and Width the number of bits that they take.

row_tasks(Placements, Bounds, Counts0, Tasks, Counts, Width) :-
    partition(pins_a_start, Counts0, Pins, Others),
    foldl(enrolment_tasks(Placements, Pins), Bounds, Lists, 0, Width),
    append(Lists, Tasks),
    convlist(most_units(Tasks), Bounds, Limits),
    append(Others, Limits, Counts).

% Such a unit gets a task of its own, which a counter would notice only too late.
pins_a_start(count(selector([_], _, starting(Slots)), 1, inf)) :-
    popcount(Slots) =:= 1.

most_units(Tasks, bounds(P, _, Max), count(selector([P], any, any), 0, Max)) :-
    \+ sole_task(Tasks, P, _).

enrolment_tasks(Placements, Pins, bounds(P, Min, Max), Tasks, Width0, Width) :-
    practical_placements(Placements, P, All),
    findall(Slots-Sites, member(count(selector([P], Sites, starting(Slots)), _, _), Pins), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, ByStart),
    foldl(pinned_task(P, All), ByStart, Pinned, Width0, Width1),
    pairs_keys(ByStart, Starts),
    sum_list(Starts, Taken),
    (   Taken =:= 0 -> Free = All ; exclude(starts_in(Taken), All, Free) ),
    length(Pinned, Count),
    Least is max(0, Min - Count),
    Most is Max - Count,
    free_tasks(P, Least, Most, Free, Others, Width1, Width),
    append(Pinned, Others, Tasks).

pinned_task(P, All, Start-SiteLists, Task, Width0, Width) :-
    include(fits_pins(Start, SiteLists), All, Own),
    task(P, Own, false, required, Task, Width0-0, Width-_).

fits_pins(Start, SiteLists, Placement) :-
    starts_in(Start, Placement),
    Placement = placement(_, _, _, _, Site),
    maplist(among(Site), SiteLists).

starts_in(Slots, placement(_, _, From, _, _)) :-
    getbit(Slots, From) =:= 1.

free_tasks(P, Least, Most, Own, Tasks, Width0, Width) :-
    findall(required, between(1, Least, _), Needs, Optional),
    (   Most > Least -> Optional = [optional] ; Optional = [] ),
    (   Most > 1 -> Repeats = true ; Repeats = false ),
    foldl(task(P, Own, Repeats), Needs, Tasks, Width0-0, Width-_).

task(P, Own, Repeats, Need, Task, Width0-Previous, Width-Bit) :-
    Task = task(P, Need, Bit, Previous, Own, Length, Repeats, _, _),
    (   Need-Repeats == optional-true
    ->  Bit = 0, Width = Width0
    ;   Bit is 1 << Width0, Width is Width0 + 1
    ),
    (   Own == [] -> Length = 1 ; shortest(Own, 0xFFFFFF, Length) ).

shortest([], Length, Length).
shortest([placement(_, _, From, To, _)|Placements], Length0, Length) :-
    Length1 is min(Length0, To - From),
    shortest(Placements, Length1, Length).

%!  sole_task(+Tasks, +P, -Task) is semidet.
%
%   P can be taken only once, so the bit of Task says whether it was.

sole_task(Tasks, P, Task) :-
    Task = task(P, _, _, _, _, _, false, _, _),
    selectchk(Task, Tasks, Others),
    \+ memberchk(task(P, _, _, _, _, _, _, _, _), Others).

%!  is_required(+Task) is semidet.
%!  task_among(+Ps, +Task) is semidet.

is_required(Task) :-
    task_need(Task, required).

task_among(Ps, Task) :-
    task_practical(Task, P),
    memberchk(P, Ps).
