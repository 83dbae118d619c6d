:- module(start_numbers,
          [ post_start_numbers/2,       % +Model, +Column
            number_tasks/2,             % +Column, -Tasks
            number_counts/3             % +Kind, +Column, -Counts
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/propagators/globals').
:- use_module('../../engine/shapes').
:- use_module('../grid').
:- use_module(model_units).

/** <module> Start numbers, and the paper's rules 6 and 7 (section 3)

The _chain_ X1..Xn holds the different starts of a practical, ascending, and
each unit's Start is the X at its StartNr. The paper's Xi + D =< Xi+1 loses
plans, so it is mended in two ways: an X that is not needed lies at the end of
the calendar, and the next X waits for this one's own end. A unit that is not
taken has the number n + 1.
*/

%!  post_start_numbers(+Model, +Column) is semidet.

post_start_numbers(Model, Column) :-
    model_kind(Model, Kind),
    model_grid(Model, Grid),
    column_practical(Column, P),
    column_spans(Column, Spans),
    grid_slots(Grid, Absent),
    (   grid_start_set(Grid, P, Aligned, Min, Max) -> true ; Aligned = false, Min = 0, Max = inf ),
    steps(Aligned, Spans, Steps),
    chain_length(Column, Steps, Max, N),
    chain(Kind, Absent, Steps, N, Chain),
    column_chain(Column, Chain),
    start_numbers(Kind, Absent, Column),
    enough_starts(Kind, Column, Min).

% A step From-To says that after an X at From, the next is at To or later.
% Rule 6 is that no unit starts while others are under way.
steps(true, Spans, Spans).
steps(false, Spans, Steps) :-
    findall(From-Next, ( member(From-_, Spans), Next is From + 1 ), Steps).

% The paper's n. The upper bound of rule 7 is simply a shorter chain.
chain_length(Column, Steps, Max, N) :-
    foldl(step_if_free, Steps, 0-0, Longest-_),
    column_units(Column, Units),
    length(Units, Count),
    min_list([Longest, Count, Max], N).

step_if_free(From-To, Count0-Free0, Count-Free) :-
    (   From >= Free0 -> Count is Count0 + 1, Free = To ; Count = Count0, Free = Free0 ).

% Where there is a link for every start, the paper's chain is right as printed.
chain(_, _, Steps, N, Chain), length(Steps, N) =>
    pairs_keys(Steps, Chain).
chain(Kind, Unused, Steps, N, Chain) =>
    length(Chain, N),
    foldl(link(Kind, [Unused-Unused|Steps]), Chain, 0, _).

link(Kind, Steps, X, Earliest, Next) :-
    lookup(Kind, X, Steps, Next),
    X #>= Earliest.

start_numbers(Kind, Absent, Column) :-
    column_chain(Column, Chain),
    append(Chain, [Absent], Entries),
    length(Entries, None),
    column_units(Column, Units),
    maplist(start_number(None), Units, Numbers),
    maplist(unit_start, Units, Starts),
    elements(Kind, Numbers, Entries, Starts).

start_number(None, Unit, Number) :-
    unit_number(Unit, Number),
    unit_taken(Unit, Taken),
    Number in 1..None,
    taken(Number, None, Taken).

% The lower bound of rule 7: at most n - Min of the counts N1..Nn are 0.
enough_starts(_, _, 0) =>
    true.
enough_starts(Kind, Column, Min) =>
    number_counts(Kind, Column, Counts),
    length(Counts, N),
    Spare is N - Min,
    Zeros in 0..Spare,
    column_most(Column, Most),
    findall(Size-_, between(1, Most, Size), Others),
    pairs_values(Others, Frequencies),
    Frequencies ins 0..N,
    among(Kind, Counts, [0-Zeros|Others]).

%!  number_counts(+Kind, +Column, -Counts) is semidet.
%
%   Counts is the paper's N1..Nn: how many units have each start number.

number_counts(Kind, Column, Counts) :-
    column_chain(Column, Chain),
    same_length(Chain, Counts),
    column_most(Column, Most),
    Counts ins 0..Most,
    column_units(Column, Units),
    length(Units, Everyone),
    Absent in 0..Everyone,
    append(Counts, [Absent], All),
    length(All, None),
    numlist(1, None, Keys),
    pairs_keys_values(Pairs, Keys, All),
    maplist(unit_number, Units, Numbers),
    among(Kind, Numbers, Pairs).

%!  number_tasks(+Column, -Tasks) is det.
%
%   The units as tasks of length 1 that start at their start numbers.

number_tasks(Column, Tasks) :-
    column_chain(Column, Chain),
    length(Chain, N),
    findall(K-Next, ( between(1, N, K), Next is K + 1 ), Spans),
    None is N + 1,
    spans_shape(Spans, Shape),
    column_units(Column, Units),
    maplist(number_task(None, Shape), Units, Tasks).

number_task(None, Shape, Unit, task(Number, 1, Taken, None, Shape)) :-
    unit_number(Unit, Number),
    unit_taken(Unit, Taken).
