:- module(globals,
          [ lookup/4,                   % +Kind, ?Key, +Pairs, ?Value
            elements/4,                 % +Kind, +Indexes, +List, +Values
            at_most/3,                  % +Kind, +Tasks, +Highs
            at_least/3,                 % +Kind, +Tasks, +Lows
            among/3,                    % +Kind, +Vars, +Counts
            diffn/3,                    % +Kind, +Tasks, +Lanes
            same_order/3,               % +Kind, +Xs, +Ys
            values_domain/2,            % +Values, -Domain
            covers/3                    % +Slots, +Task, -Boolean
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/propagators/fd_bits').
:- use_module('../../engine/propagators/fd_values').
:- use_module(propagators/fd_loads).
:- use_module(tasks).

/** <module> The global constraints that the paper takes from CHIP

Each comes in two kinds with the same solutions: `library` is the literal
translation to library(clpfd), and `own` a propagator on sets of bits.
*/

%!  lookup(+Kind, ?Key, +Pairs, ?Value) is semidet.
%
%   Key-Value is one of Pairs, which are numbers: CHIP's element/3.

lookup(Kind, Key, Pairs, Value) :-
    pairs_keys_values(Pairs, Keys, Values),
    values_domain(Keys, KeyDomain),
    values_domain(Values, ValueDomain),
    Key in KeyDomain,
    Value in ValueDomain,
    (   Kind == library
    ->  element(Index, Keys, Key),
        element(Index, Values, Value)
    ;   findall([K, V], member(K-V, Pairs), Rows),
        fd_relation([Key, Value], Rows)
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

%!  at_most(+Kind, +Tasks, +Highs) is semidet.
%
%   No slot is covered by more tasks than its number in Highs: CHIP's
%   cumulative. Dummy units block the capacity that a slot lacks.

at_most(library, Tasks, Highs) :-
    max_list([1|Highs], Limit),         % cumulative/2 fails under limit(0)
    clumped(Highs, Runs),
    foldl(dummy_unit(Limit), Runs, Blocks, 0, _),
    exclude(blocks_nothing, Blocks, Dummies),
    maplist(library_task, Tasks, Real),
    append(Real, Dummies, All),
    cumulative(All, [limit(Limit)]).
at_most(own, Tasks, Highs) :-
    fd_at_most(Tasks, Highs).

dummy_unit(Limit, High-Length, task(From, Length, To, Blocked, dummy), From, To) :-
    To is From + Length,
    Blocked is Limit - High.

blocks_nothing(task(_, _, _, 0, _)).

library_task(task(Start, Length, Taken, _), task(Start, Length, _, Taken, unit)).

%!  at_least(+Kind, +Tasks, +Lows) is semidet.

at_least(library, Tasks, Lows) :-
    foldl(at_least_in_slot(Tasks), Lows, 0, _).
at_least(own, Tasks, Lows) :-
    fd_at_least(Tasks, Lows).

at_least_in_slot(Tasks, Low, Slot, Next) :-
    Next is Slot + 1,
    (   Low =:= 0
    ->  true
    ;   Slots is 1 << Slot,
        maplist(covers(Slots), Tasks, Booleans),
        sum(Booleans, #>=, Low)
    ).

%!  covers(+Slots, +Task, -Boolean) is det.
%
%   Boolean is 1 if Task covers any of Slots, a set of bits.

covers(Slots, task(Start, _, _, Shape), Boolean) :-
    starts_covering(Shape, Slots, Starts),
    Boolean in 0..1,
    propagator(reflect(Start, Starts, Boolean), Start-Boolean).

reflect(Var, Set, Boolean) :-
    bits(Var, Domain),
    (   Boolean == 1 -> keep(Var, Set)
    ;   Boolean == 0 -> Others is \Set, keep(Var, Others)
    ;   Domain /\ Set =:= 0 -> Boolean = 0
    ;   Domain /\ Set =:= Domain -> Boolean = 1
    ;   true
    ).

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
rectangle(Lanes, task(Start, Length, Taken, _), r(Start, Length, Lane, 1), Last, Spare) :-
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

%!  values_domain(+Values, -Domain) is semidet.
%
%   Fails if there are no Values.

values_domain(Values, Domain) :-
    Values \== [],
    list_to_fdset(Values, Set),
    fdset_to_range(Set, Domain).
