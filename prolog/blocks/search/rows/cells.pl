:- module(cells,
          [ new_penalties/2,            % +PlacementCount, -Penalties
            penalties_prices/2, penalties_rise/2, penalties_fall/2,
            nb_set_rise_of_penalties/2, nb_set_fall_of_penalties/2,
            new_cell/6,                 % +Subject, +Measure, +Low, +High, +Charged, -Cell
            unbounded_cell/3,           % +Subject, +Charged, -Cell
            cell_load/2, cell_low/2, cell_high/2, cell_over/2, cell_under/2, cell_crowding/2,
            cell_share/2, cell_measure/2, cell_charged/2, cell_subject/2,
            shift_loads/3,              % +Cells, +Units, +Penalties
            set_weights/4,              % +Cell, +Over, +Under, +Penalties
            set_crowding/3,             % +Cell, +Crowding, +Penalties
            set_share/3,                % +Cell, +Share, +Penalties
            broken_cells/3,             % +Cells, -Broken, ?Tail
            shortfall/2,                % +Cell, -Shortfall
            count_in/3,                 % +Ids, +Cell, +Covers
            count_charged/2,            % +Cells, +Covers
            add_to_each/3,              % +Indexes, +Delta, +Array
            array/3                     % +Size, +Value, -Array
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(record)).
:- use_module('../../../engine/inline').

/** <module> Cells: loads that put a price on one more unit

A cell has the load of one subject, such as a ward in one slot, which should stay
within Low..High. A unit of the group that is being placed adds its `share`, and costs

    Crowding * Load
  + Over * Share, if it would overfill the cell
  - Under * Share, while the cell has too few

Over and Under are the cell's _weights_, or multipliers. The penalties say how they
change with the load: past a bound, a weight grows by `rise` for each 1; short of it,
it shrinks by `fall`, down to nothing. A cell's price is kept added into `prices`, for
each placement that it charges. Cells change destructively.
*/

:- record penalties(prices, rise, fall).
:- record cell(load, price, low, high, over, under, crowding, share, measure, charged, subject).

%!  new_penalties(+PlacementCount, -Penalties) is det.

new_penalties(Count, penalties(Prices, 0, 0)) :-
    array(Count, 0, Prices).

%!  new_cell(+Subject, +Measure, +Low, +High, +Charged, -Cell) is det.
%!  unbounded_cell(+Subject, +Charged, -Cell) is det.

new_cell(Subject, Measure, Low, High, Charged, Cell) :-
    Cell = cell(0, 0, Low, High, 0, 0, 0, 1, Measure, Charged, Subject).

unbounded_cell(Subject, Charged, Cell) :-
    new_cell(Subject, groups, 0, 0x40000000, Charged, Cell).

%!  shift_loads(+Cells, +Units, +Penalties) is det.

shift_loads([], _, _).
shift_loads([Cell|Cells], Units, Penalties) :-
    cell_load(Cell, Load0),
    cell_share(Cell, Share),
    Load is Load0 + Units * Share,
    nb_set_load_of_cell(Load, Cell),
    reprice(Cell, Penalties),
    shift_loads(Cells, Units, Penalties).

%!  set_weights(+Cell, +Over, +Under, +Penalties) is det.
%!  set_crowding(+Cell, +Crowding, +Penalties) is det.
%!  set_share(+Cell, +Share, +Penalties) is det.

set_weights(Cell, Over, Under, Penalties) :-
    nb_set_over_of_cell(Over, Cell),
    nb_set_under_of_cell(Under, Cell),
    reprice(Cell, Penalties).

set_crowding(Cell, Crowding, Penalties) :-
    nb_set_crowding_of_cell(Crowding, Cell),
    reprice(Cell, Penalties).

set_share(Cell, Share, Penalties) :-
    (   cell_share(Cell, Share)
    ->  true
    ;   nb_set_share_of_cell(Share, Cell),
        reprice(Cell, Penalties)
    ).

reprice(Cell, penalties(Prices, Rise, Fall)) :-
    Cell = cell(Load, Price0, Low, High, Over, Under, Crowding, Share, Measure, Charged, _),
    Beyond is Load + Share - 1 - High,
    (   Beyond >= 0
    ->  Charge is Crowding * Load + Over * Share + Rise * Beyond
    ;   Charge is Crowding * Load + max(0, Over * Share + Fall * Beyond)
    ),
    (   Low == 0 -> Price = Charge
    ;   Measure == running, Load == 0 -> Price is Charge + Under        % it would have to fill up
    ;   Load < Low -> Price is Charge - Share * (Under + Rise * (Low - 1 - Load))
    ;   Price is Charge - Share * max(0, Under - Fall * (Load + 1 - Low))
    ),
    (   Price == Price0
    ->  true
    ;   nb_set_price_of_cell(Price, Cell),
        Delta is Price - Price0,
        add_to_each(Charged, Delta, Prices)
    ).

%!  broken_cells(+Cells, -Broken, ?Tail) is det.
%
%   Broken has over(Cell) or under(Cell) for each cell outside its bounds.

broken_cells([], Tail, Tail).
broken_cells([Cell|Cells], Broken, Tail) :-
    Cell = cell(Load, _, Low, High, _, _, _, _, _, _, _),
    (   Load > High -> Broken = [over(Cell)|More]
    ;   Load < Low, shortfall(Cell, Shortfall), Shortfall > 0 -> Broken = [under(Cell)|More]
    ;   Broken = More
    ),
    broken_cells(Cells, More, Tail).

%!  shortfall(+Cell, -Shortfall) is det.
%
%   The fewest units that must come or, if the cell may be empty, leave.

shortfall(Cell, Shortfall) :-
    cell_load(Cell, Load),
    cell_low(Cell, Low),
    (   cell_measure(Cell, running)
    ->  Shortfall is min(Load, Low - Load)
    ;   Shortfall is Low - Load
    ).

%!  count_in(+Ids, +Cell, +Covers) is det.
%
%   Enter Cell into the array Covers, which lists the cells that count each placement.

count_in([], _, _).
count_in([Id|Ids], Cell, Covers) :-
    arg(Id, Covers, Cells),
    setarg(Id, Covers, [Cell|Cells]),
    count_in(Ids, Cell, Covers).

%!  count_charged(+Cells, +Covers) is det.
%
%   Let each cell count the placements that it charges.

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
