:- module(fd_rows,
          [ fd_rows/2                   % +Rows, +Precedences
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module(fd_bits).
:- use_module(tasks).

/** <module> Keep only the starts that are part of some whole row

A row is a list of tasks that don't overlap. This is dynamic programming over
subsets, for all subsets at once. With the open tasks numbered from 0, a _subset_
of them is a number, and a _family_ of subsets has a bit for each subset.
Adding task I to all subsets of a family is then one shift by 2^I.
A pass forward finds the subsets that can be done by each slot, a pass backward
those from which the rest can still be done. A start stays if it joins the two.
*/

% A family of 14 tasks takes 2 KB; each further task doubles the work.
most_open_tasks(14).

% What was last worked out, until backtracking.
:- record cache(entry=none).

%!  fd_rows(+Rows, +Precedences) is semidet.
%
%   The Rows have tasks of the same shapes. Precedences lists I-J: if both are
%   taken, a row's I-th task comes before its J-th. That, and that the tasks don't
%   overlap, must be posted as well.

fd_rows(Rows, Precedences) :-
    default_cache(Shared),
    maplist(fd_row(Precedences, Shared), Rows).

fd_row(Precedences, Shared, Tasks) :-
    maplist(task_start, Tasks, Starts),
    default_cache(Own),
    propagator(row(Starts, Tasks, Precedences, Shared, Own), Starts).

row(Starts, Tasks, Precedences, Shared, Own) :-
    maplist(bits, Starts, Domains),
    (   cache_entry(Own, Domains)
    ->  true
    ;   (   cache_entry(Shared, Domains-Supported)
        ->  true
        ;   supported(Domains, Tasks, Precedences, Supported),
            set_entry_of_cache(Domains-Supported, Shared)
        ),
        set_entry_of_cache(Supported, Own),
        maplist(keep, Starts, Supported)
    ).

supported(Domains, Tasks, Precedences, Supported) :-
    number_open(Domains, Numbers, 0, Count),
    most_open_tasks(Most),
    (   between(2, Most, Count)
    ->  Tasks = [Task|_],
        task_absent(Task, Slots),
        foldl(open_task(Count, Numbers, Precedences), Numbers, Domains, Tasks, Open, 1, _),
        supported_starts(Open, Count, Slots, Supported)
    ;   Supported = Domains
    ).

number_open([], [], Count, Count).
number_open([Domain|Domains], [Number|Numbers], Count0, Count) :-
    (   popcount(Domain) =:= 1
    ->  Number = fixed, Count1 = Count0
    ;   Number = Count0, Count1 is Count0 + 1
    ),
    number_open(Domains, Numbers, Count1, Count).

% Ready is the family of the subsets that this task can be added to.
open_task(Count, Numbers, Precedences, Number, Domain, Task, Entry, Place, Next) :-
    Next is Place + 1,
    (   Number == fixed
    ->  Entry = fixed(Domain)
    ;   lacking(Count, Number, Lacking),
        foldl(wait_for(Place, Count, Numbers), Precedences, Lacking, Ready),
        Shift is 1 << Number,
        Entry = open(Domain, Task, Shift, Lacking, Ready)
    ).

wait_for(Place, Count, Numbers, Before-After, Ready0, Ready) :-
    (   After =:= Place,
        nth1(Before, Numbers, Number),
        Number \== fixed
    ->  lacking(Count, Number, Lacking),
        Ready is Ready0 /\ \Lacking
    ;   Ready = Ready0
    ).

% The family of the subsets of Count tasks that lack task Number.
term_expansion(lacking_table, Table) :-
    most_open_tasks(Most),
    findall(lacking_fact(Key, Family),
            ( between(1, Most, Count),
              Last is Count - 1,
              between(0, Last, Number),
              Key is Count * Most + Number,
              Family is ((1 << (1 << Count)) - 1) // ((1 << (1 << Number)) + 1)
            ),
            Table).

lacking_table.

lacking(Count, Number, Family) :-
    most_open_tasks(Most),
    Key is Count * Most + Number,
    lacking_fact(Key, Family).

supported_starts(Open, Count, Slots, Supported) :-
    foldl(moves(Slots), Open, Candidates, Moves, []),
    sort(1, @=<, Moves, ByStart),
    sort(2, @>=, Moves, ByEnd),
    foldl(may_skip(Slots), Open, 1, Skipped),
    reverse(ByEnd, Arrivals),
    forward(ByStart, Arrivals, Skipped),
    reverse(ByStart, Departures),
    Everything is 1 << ((1 << Count) - 1),
    backward(ByEnd, Departures, Everything, Viable),
    Beginnings is Skipped /\ Viable,
    Beginnings =\= 0,
    maplist(kept_starts(Slots, Beginnings), Open, Candidates, Supported).

% move(From, To, Shift, Ready, Done, Viable): the passes bind the last two, the
% subsets that can be done before the move and those that it leads on from.
moves(Slots, Entry, Own, Moves0, Moves) :-
    (   Entry = open(Domain, Task, Shift, _, Ready)
    ->  Starts is Domain /\ \(1 << Slots),
        task_moves(Starts, Task, Shift, Ready, Own),
        append(Own, Moves, Moves0)
    ;   Own = [], Moves0 = Moves
    ).

task_moves(Starts, Task, Shift, Ready, Moves) :-
    (   Starts =:= 0
    ->  Moves = []
    ;   From is lsb(Starts),
        task_end(Task, From, To),
        Moves = [move(From, To, Shift, Ready, _, _)|More],
        Rest is Starts /\ (Starts - 1),
        task_moves(Rest, Task, Shift, Ready, More)
    ).

% A task that is not taken counts as done from the beginning.
may_skip(Slots, Entry, Family0, Family) :-
    (   Entry = open(Domain, _, Shift, _, _),
        Domain >> Slots =\= 0
    ->  Family is Family0 \/ Family0 << Shift
    ;   Family = Family0
    ).

forward([], _, _).
forward([Move|Moves], Arrivals, Family) :-
    Move = move(From, _, _, Ready, Done, _),
    (   Arrivals = [move(_, To, Shift, _, Before, _)|Later],
        To =< From
    ->  Grown is Family \/ Before << Shift,
        forward([Move|Moves], Later, Grown)
    ;   Done is Family /\ Ready,
        forward(Moves, Arrivals, Family)
    ).

backward([], Departures, Family0, Family) :-
    foldl(depart, Departures, Family0, Family).
backward([Move|Moves], Departures, Family0, Family) :-
    Move = move(_, To, Shift, _, Done, Viable),
    (   Departures = [move(From, _, _, _, _, Onward)|Earlier],
        From >= To
    ->  Grown is Family0 \/ Onward,
        backward([Move|Moves], Earlier, Grown, Family)
    ;   Viable is (Family0 >> Shift) /\ Done,
        backward(Moves, Departures, Family0, Family)
    ).

depart(move(_, _, _, _, _, Onward), Family0, Family) :-
    Family is Family0 \/ Onward.

kept_starts(Slots, Beginnings, Entry, Moves, Kept) :-
    (   Entry = open(_, _, _, Lacking, _)
    ->  (   Beginnings /\ Lacking =:= Beginnings -> Absent = 0 ; Absent is 1 << Slots ),
        viable_starts(Moves, Absent, Kept)
    ;   Entry = fixed(Kept)
    ).

viable_starts([], Starts, Starts).
viable_starts([move(From, _, _, _, _, Viable)|Moves], Starts0, Starts) :-
    (   Viable == 0 -> Starts1 = Starts0 ; Starts1 is Starts0 \/ 1 << From ),
    viable_starts(Moves, Starts1, Starts).
