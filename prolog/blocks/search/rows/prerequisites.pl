:- module(prerequisites,
          [ task_prerequisites/4,       % +Tasks, +Pairs, +Pools, -Prerequisites
            after_prerequisites/5,      % +Prerequisites, +Bit, +Usable, +Options0, -Options
            deadlines/4                 % +Prerequisites, +Tasks, +Gap, -Deadlines
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(row_tasks).

/** <module> Deadlines that a task hands down to its prerequisites

The search for a row goes forward in time. It would notice that a task has missed its cheapest
start only when it is too late to take the prerequisites. So these inherit what is at stake
(priority inheritance), which puts them first in the order of trial.
*/

%!  task_prerequisites(+Tasks, +Pairs, +Pools, -Prerequisites) is det.
%
%   A needs(Bit, Bits, Length) for each task that can only follow the tasks Bits, which take
%   at least Length slots together. That is endless if one of the Pools can't hold them all.

task_prerequisites(Tasks, Pairs, Pools, Prerequisites) :-
    findall(P-Q, prerequisite(Tasks, Pairs, P, Q), Edges),
    pairs_keys(Edges, Keys),
    sort(Keys, Ps),
    convlist(needs(Tasks, Pools, Edges), Ps, Prerequisites).

prerequisite(_, Pairs, P, Q) :-
    member(pair(P, Q, needs), Pairs).
prerequisite(Tasks, Pairs, P, Q) :-
    member(pair(Q, P, before), Pairs),
    sole_task(Tasks, Q, Task),
    is_required(Task).

reachable(Edges, Known, All) :-
    (   member(P-Q, Edges), memberchk(P, Known), \+ memberchk(Q, Known)
    ->  reachable(Edges, [Q|Known], All)
    ;   All = Known
    ).

needs(Tasks, Pools, Edges, P, needs(Bit, Bits, Length)) :-
    sole_task(Tasks, P, Task),
    task_bit(Task, Bit),
    reachable(Edges, [P], All),
    selectchk(P, All, Qs),
    convlist(sole_task(Tasks), Qs, Earlier),
    foldl(add_task, Earlier, 0-0, Bits-Time),
    (   member(pool(N, Members, _, _), Pools), popcount((Bit \/ Bits) /\ Members) > N
    ->  Length = 0xFFFFFF
    ;   Length = Time
    ).

add_task(Task, Bits0-Time0, Bits-Time) :-
    task_bit(Task, Bit),
    task_length(Task, Length),
    Bits is Bits0 \/ Bit,
    Time is Time0 + Length.

%!  after_prerequisites(+Prerequisites, +Bit, +Usable, +Options0, -Options) is det.
%
%   Those options of the task Bit that leave enough of the Usable slots before them.

after_prerequisites(Prerequisites, Bit, Usable, Options0, Options) :-
    (   memberchk(needs(Bit, _, Length), Prerequisites),
        Options0 = [option(From, _, _)|Later],
        popcount(Usable /\ ((1 << From) - 1)) < Length
    ->  after_prerequisites(Prerequisites, Bit, Usable, Later, Options)
    ;   Options = Options0
    ).

%!  deadlines(+Prerequisites, +Tasks, +Gap, -Deadlines) is det.
%
%   Tasks are those of arcs.pl. A deadline(Bits, From, To, Loss) says that a row loses so much,
%   up to Gap, unless the tasks Bits end by To. They are urgent from From on, which leaves
%   them twice the time that they need.

deadlines(Prerequisites, Tasks, Gap, Deadlines) :-
    convlist(deadline(Tasks, Gap), Prerequisites, Deadlines).

deadline(Tasks, Gap, needs(Bit, Bits, Length), deadline(Bits, From, To, Loss)) :-
    memberchk(task(Bit, Lowest, Skip, Priced), Tasks),
    (   Skip == never -> Otherwise is Lowest + Gap ; Otherwise is min(Skip, Lowest + Gap) ),
    last_cheapest(Priced, Lowest, Otherwise, To, Later),
    Loss is Later - Lowest,
    Loss > 0,
    From is To - 2 * Length.

% The latest start at the Lowest price, and the lowest price of the starts after it.
last_cheapest([priced(Price, _, From, _)|Earlier], Lowest, Later0, Start, Later) :-
    (   Price == Lowest
    ->  Start = From, Later = Later0
    ;   Later1 is min(Later0, Price),
        last_cheapest(Earlier, Lowest, Later1, Start, Later)
    ).
