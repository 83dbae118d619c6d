:- module(redundant,
          [ variant/2,                  % ?Variant, ?Constraints
            post_redundant/2,           % +Model, +Constraint
            start_counts/4,             % +Kind, +Grid, +Column, -Counts
            critical/2                  % +Model, +Column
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
:- use_module(start_numbers).

/** <module> The paper's redundant constraints (section 4) and its variants (section 6)
*/

%!  variant(?Variant, ?Constraints) is nondet.

variant(a, [cumulative_on_numbers, disjoint, pairs]).
variant(b, [cumulative_on_numbers, among_on_critical, disjoint, pairs]).
variant(c, [cumulative_on_numbers, among_on_starts, disjoint, pairs]).
variant(d, [cumulative_on_numbers, among_on_numbers, disjoint, pairs]).
variant(e, [cumulative_on_numbers, among_on_numbers, disjoint]).
variant(f, [cumulative_on_numbers, among_on_numbers, pairs]).
variant(g, [cumulative_on_numbers, among_on_numbers]).

%!  post_redundant(+Model, +Constraint) is semidet.

post_redundant(Model, Constraint) :-
    model_columns(Model, Columns),
    maplist(on_column(Constraint, Model), Columns),
    model_rows(Model, Rows),
    (   Constraint == disjoint -> maplist(disjoint_in_group(Model), Rows) ; true ).

on_column(cumulative_on_numbers, Model, Column) :- cumulative_on_numbers(Model, Column).
on_column(disjoint, Model, Column)              :- disjoint(Model, Column).
on_column(among_on_critical, Model, Column)     :- among_on_critical(Model, Column).
on_column(among_on_starts, Model, Column)       :- among_on_starts(Model, Column).
on_column(among_on_numbers, Model, Column)      :- among_on_numbers(Model, Column).
on_column(pairs, Model, Column)                 :- pairs(Model, Column).

% Units with the same start number run at once.
cumulative_on_numbers(Model, Column) :-
    model_kind(Model, Kind),
    number_tasks(Column, Tasks),
    column_chain(Column, Chain),
    column_most(Column, Most),
    findall(Most, member(_, [0|Chain]), Highs),
    maplist(plain_demand, Tasks, Demands),
    at_most(Kind, Demands, Highs).

% Each unit is a rectangle in one of MaxPar lanes, over starts and over numbers.
disjoint(Model, Column) :-
    model_kind(Model, Kind),
    column_most(Column, Lanes),
    column_tasks(Column, Tasks),
    diffn(Kind, Tasks, Lanes),
    number_tasks(Column, NumberTasks),
    diffn(Kind, NumberTasks, Lanes).

disjoint_in_group(Model, Row) :-
    model_kind(Model, Kind),
    row_tasks(Row, Tasks),
    diffn(Kind, Tasks, 1).

among_on_critical(Model, Column) :-
    (   critical(Model, Column) -> among_on_starts(Model, Column) ; true ).

%!  critical(+Model, +Column) is semidet.
%
%   The practical must run in nine slots out of ten: even at full capacity, or
%   to reach its least number of start days.

critical(Model, Column) :-
    column_most(Column, Most),
    column_spans(Column, Spans),
    spans_shape(Spans, [Length-_|_]),
    column_units(Column, Units),
    include(surely_taken, Units, Taken),
    length(Taken, Count),
    model_grid(Model, Grid),
    grid_slots(Grid, Slots),
    Most > 0,
    Turns is (Count + Most - 1) // Most,
    column_practical(Column, P),
    (   grid_start_set(Grid, P, _, Min, _) -> true ; Min = 0 ),
    10 * Length * max(Turns, Min) >= 9 * Slots.

surely_taken(Unit) :-
    unit_taken(Unit, Taken),
    Taken == 1.

among_on_starts(Model, Column) :-
    model_kind(Model, Kind),
    model_grid(Model, Grid),
    start_counts(Kind, Grid, Column, _).

%!  start_counts(+Kind, +Grid, +Column, -Counts) is semidet.
%
%   For each span of the practical, how many units take it.

start_counts(Kind, Grid, Column, Counts) :-
    column_spans(Column, Spans),
    pairs_keys(Spans, Froms),
    pairs_keys_values(Pairs, Froms, Counts),
    column_most(Column, Most),
    Counts ins 0..Most,
    column_units(Column, Units),
    length(Units, Everyone),
    Missing in 0..Everyone,
    grid_slots(Grid, Absent),
    maplist(unit_start, Units, Starts),
    among(Kind, Starts, [Absent-Missing|Pairs]).

among_on_numbers(Model, Column) :-
    model_kind(Model, Kind),
    number_counts(Kind, Column, _).

% Starts and start numbers are in the same order.
pairs(Model, Column) :-
    model_kind(Model, Kind),
    column_units(Column, Units),
    maplist(unit_start, Units, Starts),
    maplist(unit_number, Units, Numbers),
    same_order(Kind, Starts, Numbers).

column_tasks(Column, Tasks) :-
    column_units(Column, Units),
    maplist(unit_task, Units, Tasks).
