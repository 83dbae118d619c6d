:- module(partial_plan,
          [ partial_rows/3,             % +Assignment, +Rows, -Partial
            pressure/2                  % +Assignment, -Cells
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../grid').
:- use_module(assignment).
:- use_module(cells).
:- use_module(placements).
:- use_module(start_prices).

/** <module> What can be learnt from a repair that did not succeed
*/

%!  partial_rows(+Assignment, +Rows, -Partial) is det.
%
%   Partial is Rows less the units that overfill a cell or break a rule on
%   starts. Assignment must be empty, and is used up.

partial_rows(Assignment, Rows, Partial) :-
    all_groups(Assignment, Groups),
    maplist(admitted_row(Assignment), Groups, Rows, Partial).

admitted_row(Assignment, Group, Row, Admitted) :-
    price_for(Assignment, Group),
    include(admitted(Assignment), Row, Admitted).

admitted(Assignment, Id) :-
    assignment_covers(Assignment, Covers),
    arg(Id, Covers, Cells),
    maplist(has_a_place, Cells),
    assignment_placements(Assignment, Placements),
    placement(Placements, Id, Placement),
    assignment_start_sets(Assignment, Sets),
    start_is_free(Sets, Placement),
    assignment_penalties(Assignment, Penalties),
    shift_loads(Cells, 1, Penalties).

has_a_place(Cell) :-
    cell_load(Cell, Load),
    cell_high(Cell, High),
    cell_share(Cell, Share),
    Load + Share =< High.

%!  pressure(+Assignment, -Cells) is det.
%
%   The cell(Owner, Start, End, Weight), in days, whose weights have risen
%   most, the highest first.

pressure(Assignment, Pressure) :-
    assignment_grid(Assignment, Grid),
    assignment_cells(Assignment, Cells),
    maplist(weighed(Grid), Cells, Weighed),
    sort(4, @>=, Weighed, Sorted),
    (   last(Sorted, cell(_, _, _, Least)),
        convlist(risen_above(Least), Sorted, Risen)
    ->  Pressure = Risen
    ;   Pressure = []
    ).

weighed(Grid, Cell, cell(Owner, Start, End, Weight)) :-
    cell_subject(Cell, load(Owner, From, To)),
    slot_day(Grid, From, Start),
    slot_day(Grid, To, End),
    cell_over(Cell, Over),
    cell_under(Cell, Under),
    Weight is max(Over, Under).

risen_above(Least, cell(Owner, Start, End, Weight), cell(Owner, Start, End, Rise)) :-
    Rise is Weight - Least,
    Rise > 0.
