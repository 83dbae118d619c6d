:- module(weights,
          [ level_weights/2,            % +Roster, +Weight
            level_start_weights/2,      % +Roster, +Weight
            raise_weight/3,             % +Roster, +Fault, +Step
            follow_loads/3,             % +Roster, +Slope, +Step
            flatten_slope/1,            % +Roster
            with_weights_kept/2         % +Roster, :Goal
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(cells).
:- use_module(roster).
:- use_module(start_rules).

/** <module> The ways in which the weights of a roster change
*/

:- meta_predicate with_weights_kept(+, 0).

%!  level_weights(+Roster, +Weight) is det.
%
%   Each unit beyond a bound costs Weight, and within the bounds all is free.

level_weights(Roster, Weight) :-
    Cliff is Weight << 12,
    set_slopes(Roster, Weight, Cliff),
    roster_tariff(Roster, Tariff),
    roster_cells(Roster, Cells),
    forall(member(Cell, Cells), set_weights(Cell, Weight, Weight, Tariff)),
    level_start_weights(Roster, Weight).

%!  level_start_weights(+Roster, +Weight) is det.

level_start_weights(Roster, Weight) :-
    roster_tariff(Roster, Tariff),
    roster_starts(Roster, Rules),
    set_start_weights(Rules, Weight, Tariff).

%!  raise_weight(+Roster, +Fault, +Step) is det.

raise_weight(Roster, Fault, Step) :-
    roster_tariff(Roster, Tariff),
    raise(Fault, Step, Tariff).

raise(over(Cell), Step, Tariff) =>
    shift_weights(Cell, Step, 0, 0, Tariff).
raise(under(Cell), Step, Tariff) =>
    shift_weights(Cell, 0, Step, 0, Tariff).
raise(Fault, Step, Tariff) =>
    raise_start_weights(Fault, Step, Tariff).

shift_weights(Cell, ForOver, ForUnder, Least, Tariff) :-
    cell_over(Cell, Over0),
    cell_under(Cell, Under0),
    Over is max(Least, Over0 + ForOver),
    Under is max(Least, Under0 + ForUnder),
    set_weights(Cell, Over, Under, Tariff).

%!  follow_loads(+Roster, +Slope, +Step) is det.
%
%   The step of the method of multipliers: a weight rises by Step for each unit
%   beyond its bound, and falls for each short of it, but not below Slope.

follow_loads(Roster, Slope, Step) :-
    set_slopes(Roster, Slope, Slope),
    roster_tariff(Roster, Tariff),
    roster_cells(Roster, Cells),
    follow(Cells, Slope, Step, Tariff),
    roster_starts(Roster, Rules),
    floor_start_weights(Rules, Slope, Tariff).

follow([], _, _, _).
follow([Cell|Cells], Slope, Step, Tariff) :-
    Cell = cell(Load, _, Low, High, _, _, _, _, _),
    ForOver is Step * (Load - High),
    ForUnder is Step * (Low - Load),
    shift_weights(Cell, ForOver, ForUnder, Slope, Tariff),
    follow(Cells, Slope, Step, Tariff).

%!  flatten_slope(+Roster) is det.
%
%   Leave of each weight only what it has above the slope. The price of a cell
%   then no longer depends on its bounds being reached.

flatten_slope(Roster) :-
    roster_tariff(Roster, Tariff),
    arg(2, Tariff, Slope),
    set_slopes(Roster, 0, 0),
    Down is -Slope,
    roster_cells(Roster, Cells),
    forall(member(Cell, Cells), shift_weights(Cell, Down, Down, 0, Tariff)),
    level_start_weights(Roster, 0).

%!  with_weights_kept(+Roster, :Goal) is semidet.
%
%   Call Goal once, and put the cells' weights back whether or not it succeeds.

with_weights_kept(Roster, Goal) :-
    roster_tariff(Roster, Tariff),
    Tariff = tariff(_, Rise, Fall),
    roster_cells(Roster, Cells),
    maplist(cell_over, Cells, Overs),
    maplist(cell_under, Cells, Unders),
    (   call(Goal) -> Succeeded = true ; Succeeded = false ),
    set_slopes(Roster, Rise, Fall),
    maplist(put_back(Tariff), Cells, Overs, Unders),
    Succeeded == true.

put_back(Tariff, Cell, Over, Under) :-
    set_weights(Cell, Over, Under, Tariff).
