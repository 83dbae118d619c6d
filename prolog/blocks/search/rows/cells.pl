:- module(cells,
          [ new_cell/5,                 % +Place, +Low, +High, +Charged, -Cell
            unbounded_cell/3,           % +Place, +Charged, -Cell
            cell_load/2, cell_low/2, cell_high/2, cell_over/2, cell_under/2,
            cell_crowd/2, cell_charged/2, cell_place/2,
            shift_loads/3,              % +Cells, +Delta, +Tariff
            set_weights/4,              % +Cell, +Over, +Under, +Tariff
            set_crowd/3,                % +Cell, +Crowd, +Tariff
            broken_cells/3,             % +Cells, -Broken, ?Tail
            count_in/3,                 % +Ids, +Cell, +Covers
            count_charged/2,            % +Cells, +Covers
            add_to_each/3,              % +Indexes, +Delta, +Array
            array/3                     % +Size, +Value, -Array
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(record)).

/** <module> Cells: counters of units that put a price on one more

A cell counts the units in one place, such as a ward in one slot, and should
stay within Low..High. What one more unit costs there is

    Crowd * Load
  + Over, once the cell is full
  - Under, while it has too few

A Tariff is tariff(Prices, Rise, Fall). Past a bound, its weight grows by Rise
for each unit; short of it, it shrinks by Fall, down to nothing. The cell's
price is kept added into the array Prices for each choice that it charges.
Cells change destructively.
*/

:- record cell(load, price, low, high, over, under, crowd, charged, place).

%!  new_cell(+Place, +Low, +High, +Charged, -Cell) is det.

new_cell(Place, Low, High, Charged, cell(0, 0, Low, High, 0, 0, 0, Charged, Place)).

%!  unbounded_cell(+Place, +Charged, -Cell) is det.

unbounded_cell(Place, Charged, Cell) :-
    new_cell(Place, 0, 0x40000000, Charged, Cell).

%!  shift_loads(+Cells, +Delta, +Tariff) is det.

shift_loads([], _, _).
shift_loads([Cell|Cells], Delta, Tariff) :-
    arg(1, Cell, Load0),
    Load is Load0 + Delta,
    nb_setarg(1, Cell, Load),
    reprice(Cell, Tariff),
    shift_loads(Cells, Delta, Tariff).

%!  set_weights(+Cell, +Over, +Under, +Tariff) is det.
%!  set_crowd(+Cell, +Crowd, +Tariff) is det.

set_weights(Cell, Over, Under, Tariff) :-
    nb_setarg(5, Cell, Over),
    nb_setarg(6, Cell, Under),
    reprice(Cell, Tariff).

set_crowd(Cell, Crowd, Tariff) :-
    nb_setarg(7, Cell, Crowd),
    reprice(Cell, Tariff).

reprice(Cell, tariff(Prices, Rise, Fall)) :-
    Cell = cell(Load, Price0, Low, High, Over, Under, Crowd, Charged, _),
    (   Load >= High
    ->  Charge is Crowd * Load + Over + Rise * (Load - High)
    ;   Charge is Crowd * Load + max(0, Over - Fall * (High - Load))
    ),
    (   Low =:= 0 -> Price = Charge
    ;   Load < Low -> Price is Charge - Under - Rise * (Low - 1 - Load)
    ;   Price is Charge - max(0, Under - Fall * (Load + 1 - Low))
    ),
    (   Price =:= Price0
    ->  true
    ;   nb_setarg(2, Cell, Price),
        Delta is Price - Price0,
        add_to_each(Charged, Delta, Prices)
    ).

%!  broken_cells(+Cells, -Broken, ?Tail) is det.
%
%   Broken has over(Cell) or under(Cell) for each cell outside its bounds.

broken_cells([], Tail, Tail).
broken_cells([Cell|Cells], Broken, Tail) :-
    Cell = cell(Load, _, Low, High, _, _, _, _, _),
    (   Load > High -> Broken = [over(Cell)|More]
    ;   Load < Low -> Broken = [under(Cell)|More]
    ;   Broken = More
    ),
    broken_cells(Cells, More, Tail).

%!  count_in(+Ids, +Cell, +Covers) is det.
%
%   Enter Cell into the array Covers, which lists the cells that count each choice.

count_in([], _, _).
count_in([Id|Ids], Cell, Covers) :-
    arg(Id, Covers, Cells),
    setarg(Id, Covers, [Cell|Cells]),
    count_in(Ids, Cell, Covers).

%!  count_charged(+Cells, +Covers) is det.
%
%   Let each cell count the choices that it charges.

count_charged([], _).
count_charged([Cell|Cells], Covers) :-
    cell_charged(Cell, Ids),
    count_in(Ids, Cell, Covers),
    count_charged(Cells, Covers).

%!  add_to_each(+Indexes, +Delta, +Array) is det.

add_to_each([], _, _).
add_to_each([Index|Indexes], Delta, Array) :-
    arg(Index, Array, Value0),
    Value is Value0 + Delta,
    nb_setarg(Index, Array, Value),
    add_to_each(Indexes, Delta, Array).

%!  array(+Size, +Value, -Array) is det.

array(Size, Value, Array) :-
    length(Values, Size),
    fill(Values, Value),
    compound_name_arguments(Array, array, Values).

fill([], _).
fill([Value|Values], Value) :-
    fill(Values, Value).
