:- module(salvage,
          [ partial_rows/3,             % +Roster, +Rows, -Partial
            pressure/2                  % +Roster, -Cells
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../grid').
:- use_module(cells).
:- use_module(choices).
:- use_module(roster).
:- use_module(start_rules).

/** <module> What can be learnt from a repair that did not succeed
*/

%!  partial_rows(+Roster, +Rows, -Partial) is det.
%
%   Partial is Rows less the units that overfill a cell or break a rule on
%   starts. Roster must be empty, and is used up.

partial_rows(Roster, Rows, Partial) :-
    maplist(include(admitted(Roster)), Rows, Partial).

admitted(Roster, Id) :-
    roster_covers(Roster, Covers),
    arg(Id, Covers, Cells),
    maplist(has_room, Cells),
    roster_choices(Roster, Choices),
    choice(Choices, Id, Choice),
    roster_starts(Roster, Rules),
    start_is_free(Rules, Choice),
    roster_tariff(Roster, Tariff),
    shift_loads(Cells, 1, Tariff).

has_room(Cell) :-
    cell_load(Cell, Load),
    cell_high(Cell, High),
    Load < High.

%!  pressure(+Roster, -Cells) is det.
%
%   The cell(Owner, Start, End, Weight), in days, whose weights have risen
%   most, the highest first.

pressure(Roster, Pressure) :-
    roster_grid(Roster, Grid),
    roster_cells(Roster, Cells),
    maplist(weighed(Grid), Cells, Weighed),
    sort(4, @>=, Weighed, Sorted),
    (   last(Sorted, cell(_, _, _, Least)),
        convlist(risen_above(Least), Sorted, Risen)
    ->  Pressure = Risen
    ;   Pressure = []
    ).

weighed(Grid, Cell, cell(Owner, Start, End, Weight)) :-
    cell_place(Cell, load(Owner, From, To)),
    slot_day(Grid, From, Start),
    slot_day(Grid, To, End),
    cell_over(Cell, Over),
    cell_under(Cell, Under),
    Weight is max(Over, Under).

risen_above(Least, cell(Owner, Start, End, Weight), cell(Owner, Start, End, Rise)) :-
    Rise is Weight - Least,
    Rise > 0.
