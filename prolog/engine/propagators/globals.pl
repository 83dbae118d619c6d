:- module(globals,
          [ new_task/5,                 % +Kind, ?Start, +Absent, +Shape, -Task
            taken/3,                    % ?Start, +Absent, ?Taken
            covers/3,                   % +Slots, +Task, -Boolean
            is_among/3,                 % ?Var, +Set, ?Boolean
            lookup/4,                   % +Kind, ?Key, +Pairs, ?Value
            elements/4,                 % +Kind, +Indexes, +List, +Values
            plain_demand/2,             % +Task, -Demand
            at_most/3,                  % +Kind, +Demands, +Highs
            at_least/4,                 % +Kind, +Demands, +Lows, +When
            among/3,                    % +Kind, +Vars, +Counts
            diffn/3,                    % +Kind, +Tasks, +Lanes
            same_order/3                % +Kind, +Xs, +Ys
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../bitsets').
:- use_module('../shapes').
:- use_module(fd_bits).
:- use_module(fd_loads).
:- use_module(fd_values).
:- use_module(tasks).

/** <module> The global constraints that the paper takes from CHIP

Each comes in two kinds with the same solutions: `library` is the literal
translation to library(clpfd), and `own` a propagator on sets of bits.

A demand(Task, Height, Off) adds Height to the load of each slot that the Task
covers. Towards a lower bound, it adds nothing in the set of slots Off.
*/

%!  new_task(+Kind, ?Start, +Absent, +Shape, -Task) is semidet.
%
%   Start has its domain already. The length may depend on it.

new_task(Kind, Start, Absent, Shape, Task) :-
    Task = task(Start, Length, Taken, Absent, Shape),
    taken(Start, Absent, Taken),
    (   Shape = [] -> Length = 1
    ;   Shape = [Length-_] -> true
    ;   Shape = [Least-_|_],
        task_spans(Task, Spans),
        findall(From-Slots, ( member(From-To, Spans), Slots is To - From ), Lengths),
        lookup(Kind, Start, [Absent-Least|Lengths], Length)
    ).

%!  taken(?Start, +Absent, ?Taken) is semidet.
%!  covers(+Slots, +Task, -Boolean) is det.
%
%   Taken is 1 if Start is not Absent; Boolean, if Task covers any of the set Slots.

taken(Start, Absent, Taken) :-
    range_bits(0, Absent, Starts),
    is_among(Start, Starts, Taken).

covers(Slots, task(Start, _, _, _, Shape), Boolean) :-
    starts_touching(Shape, Slots, Starts),
    is_among(Start, Starts, Boolean).

%!  is_among(?Var, +Set, ?Boolean) is semidet.

is_among(Var, Set, Boolean) :-
    bits(Var, Domain),
    Others is Domain /\ \Set,
    (   Others =:= 0 -> Boolean = 1
    ;   Others =:= Domain -> Boolean = 0
    ;   in_bits(Boolean, 0b11), fd_lookup(Var, [0-Others, 1-Set], Boolean)
    ).

%!  lookup(+Kind, ?Key, +Pairs, ?Value) is semidet.
%
%   Key-Value is one of Pairs, which are numbers: CHIP's element/3.

lookup(Kind, Key, Pairs, Value) :-
    pairs_keys_values(Pairs, Keys, Values),
    maplist(values_bits, [Keys, Values], Domains),
    maplist(in_bits, [Key, Value], Domains),
    (   sort(Values, [_])
    ->  true
    ;   Kind == library
    ->  element(Index, Keys, Key),
        element(Index, Values, Value)
    ;   transpose_pairs(Pairs, ByValue),
        key_sets(ByValue, Table),
        fd_lookup(Key, Table, Value)
    ).

%!  elements(+Kind, +Indexes, +List, +Values) is semidet.
%
%   Each of Values is the entry of List at its index: CHIP's element/5.

elements(library, Indexes, List, Values) :-
    maplist(element_of(List), Indexes, Values).
elements(own, Indexes, List, Values) :-
    fd_elements(Indexes, List, Values).

element_of(List, Index, Value) :-
    element(Index, List, Value).

%!  plain_demand(+Task, -Demand) is det.

plain_demand(Task, demand(Task, 1, 0)).

%!  at_most(+Kind, +Demands, +Highs) is semidet.
%
%   No slot, counted from 0, has a higher load than its number in Highs: CHIP's
%   cumulative. Dummy tasks block the capacity that a slot lacks.

at_most(library, Demands, Highs) :-
    max_list([1|Highs], Limit),         % cumulative/2 fails under limit(0)
    clumped(Highs, Runs),
    foldl(dummy_task(Limit), Runs, Blocks, 0, _),
    exclude(blocks_nothing, Blocks, Dummies),
    maplist(library_task, Demands, Real),
    append(Real, Dummies, All),
    cumulative(All, [limit(Limit)]).
at_most(own, Demands, Highs) :-
    fd_at_most(Demands, Highs).

dummy_task(Limit, High-Length, task(From, Length, To, Blocked, dummy), From, To) :-
    To is From + Length,
    Blocked is Limit - High.

blocks_nothing(task(_, _, _, 0, _)).

library_task(demand(Task, Height, _), task(Start, Length, _, Use, real)) :-
    Task = task(Start, Length, Taken, _, _),
    Use #= Height * Taken.

%!  at_least(+Kind, +Demands, +Lows, +When) is semidet.
%
%   No slot has a lower load than its number in Lows. When is `always`, or
%   `in_use` if a load of 0 is allowed too.

at_least(library, Demands, Lows, When) :-
    foldl(at_least_in_slot(Demands, When), Lows, 0, _).
at_least(own, Demands, Lows, When) :-
    fd_at_least(Demands, Lows, When).

at_least_in_slot(Demands, When, Low, Slot, Next) :-
    Next is Slot + 1,
    (   Low =:= 0
    ->  true
    ;   maplist(share_in_slot(Slot), Demands, Heights, Booleans),
        scalar_product(Heights, Booleans, #=, Load),
        (   When == always -> Load #>= Low ; Load in 0 \/ Low..sup )
    ).

share_in_slot(Slot, demand(Task, Height, Off), Height, Boolean) :-
    Slots is 1 << Slot /\ \Off,
    covers(Slots, Task, Boolean).

%!  among(+Kind, +Vars, +Counts) is semidet.
%
%   Counts has Value-Count for every value that Vars can take: one of CHIP's
%   among constraints for each value, and the sum of the counts.

among(library, Vars, Counts) :-
    global_cardinality(Vars, Counts, [consistency(value)]),
    pairs_values(Counts, Numbers),
    length(Vars, Total),
    sum(Numbers, #=, Total).
among(own, Vars, Counts) :-
    fd_among(Vars, Counts).

%!  diffn(+Kind, +Tasks, +Lanes) is semidet.
%
%   The tasks are rectangles of height 1 that fit into Lanes lanes. Lanes can
%   always be found where at_most/3 holds, so no search assigns them, and the
%   own propagator needs no variables for them.

diffn(library, Tasks, Lanes) :-
    foldl(rectangle(Lanes), Tasks, Rectangles, Lanes, _),
    disjoint2(Rectangles).
diffn(own, Tasks, Lanes) :-
    fd_area(Tasks, Lanes).

% A task that is not taken gets a spare lane to itself.
rectangle(Lanes, task(Start, Length, Taken, _, _), r(Start, Length, Lane, 1), Last, Spare) :-
    Spare is Last + 1,
    Lane in 1..Lanes \/ Spare,
    Taken #<==> Lane #\= Spare.

%!  same_order(+Kind, +Xs, +Ys) is semidet.
%
%   Xi < Xj if and only if Yi < Yj: CHIP's conditional constraints.

same_order(library, Xs, Ys) :-
    pairs_keys_values(Points, Xs, Ys),
    ordered_alike(Points).
same_order(own, Xs, Ys) :-
    fd_same_order(Xs, Ys).

ordered_alike([]).
ordered_alike([Point|Points]) :-
    maplist(ordered_alike(Point), Points),
    ordered_alike(Points).

ordered_alike(X1-Y1, X2-Y2) :-
    X1 #< X2 #<==> Y1 #< Y2,
    X2 #< X1 #<==> Y2 #< Y1.
