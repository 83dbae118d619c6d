:- module(multipliers,
          [ level_weights/2,            % +Assignment, +Weight
            level_start_weights/2,      % +Assignment, +Weight
            raise_weight/3,             % +Assignment, +Fault, +Step
            follow_loads/3,             % +Assignment, +Slope, +Step
            steepen/4,                  % +Assignment, +Kept, +Floor, -Raised
            fault_weight/2,             % +Fault, -Weight
            adapt_weights/6,            % +Assignment, +Faults, +Rate, +Decay, +Floor, -Raised
            flatten_slope/1,            % +Assignment
            with_weights_kept/2         % +Assignment, :Goal
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../../engine/inline').
:- use_module(assignment).
:- use_module(cells).
:- use_module(conflict_selection).
:- use_module(start_prices).

/** <module> The ways in which the weights, or multipliers, of an assignment change

The _slope_ is the price of going one further beyond a bound: the `rise` of cells.pl.
*/

:- meta_predicate with_weights_kept(+, 0).

%!  level_weights(+Assignment, +Weight) is det.
%
%   Each unit beyond a bound costs Weight, and within the bounds all is free.

level_weights(Assignment, Weight) :-
    Cliff is Weight << 12,
    set_slopes(Assignment, Weight, Cliff, Penalties),
    assignment_cells(Assignment, Cells),
    forall(member(Cell, Cells), set_weights(Cell, Weight, Weight, Penalties)),
    level_start_weights(Assignment, Weight).

% They take effect in a cell when its weights are next set.
set_slopes(Assignment, Rise, Fall, Penalties) :-
    assignment_penalties(Assignment, Penalties),
    nb_set_rise_of_penalties(Rise, Penalties),
    nb_set_fall_of_penalties(Fall, Penalties).

%!  level_start_weights(+Assignment, +Weight) is det.

level_start_weights(Assignment, Weight) :-
    assignment_penalties(Assignment, Penalties),
    assignment_start_sets(Assignment, Sets),
    set_start_weights(Sets, Weight, Penalties).

%!  raise_weight(+Assignment, +Fault, +Step) is det.

raise_weight(Assignment, Fault, Step) :-
    assignment_penalties(Assignment, Penalties),
    raise(Fault, Step, Penalties).

raise(over(Cell), Step, Penalties) =>
    shift_weights(Cell, Step, 0, 0, Penalties).
raise(under(Cell), Step, Penalties) =>
    shift_weights(Cell, 0, Step, 0, Penalties).
raise(Fault, Step, Penalties) =>
    raise_start_weights(Fault, Step, Penalties).

shift_weights(Cell, ForOver, ForUnder, Least, Penalties) :-
    cell_over(Cell, Over0),
    cell_under(Cell, Under0),
    Over is max(Least, Over0 + ForOver),
    Under is max(Least, Under0 + ForUnder),
    set_weights(Cell, Over, Under, Penalties).

%!  follow_loads(+Assignment, +Slope, +Step) is det.
%
%   The step of the method of multipliers: a weight rises by Step for each 1
%   beyond its bound, and falls for each short of it, but not below Slope.

follow_loads(Assignment, Slope, Step) :-
    set_slopes(Assignment, Slope, Slope, Penalties),
    assignment_cells(Assignment, Cells),
    follow(Cells, Slope, Step, Penalties),
    assignment_start_sets(Assignment, Sets),
    floor_start_weights(Sets, Slope, Penalties).

follow([], _, _, _).
follow([Cell|Cells], Slope, Step, Penalties) :-
    cell_load(Cell, Load),
    cell_high(Cell, High),
    shortfall(Cell, Shortfall),
    ForOver is Step * (Load - High),
    ForUnder is Step * Shortfall,
    shift_weights(Cell, ForOver, ForUnder, Slope, Penalties),
    follow(Cells, Slope, Step, Penalties).

%!  steepen(+Assignment, +Kept, +Floor, -Raised) is det.
%
%   Within the bounds all is free. The cells keep the fraction Kept of their weights, but no
%   weight is below Floor. Raised has a fault for each weight of a cell that is above it.

steepen(Assignment, Kept, Floor, Raised) :-
    Cliff is Floor << 18,
    set_slopes(Assignment, Floor, Cliff, Penalties),
    assignment_cells(Assignment, Cells),
    forall(member(Cell, Cells), scale_weights(Cell, Kept, Floor, Penalties)),
    foldl(raised(Floor), Cells, Raised, []),
    assignment_start_sets(Assignment, Sets),
    floor_start_weights(Sets, Floor, Penalties).

scale_weights(Cell, Factor, Least, Penalties) :-
    cell_over(Cell, Over0),
    cell_under(Cell, Under0),
    Over is max(Least, round(Factor * Over0)),
    Under is max(Least, round(Factor * Under0)),
    set_weights(Cell, Over, Under, Penalties).

raised(Floor, Cell, Raised, Tail) :-
    include(is_above(Floor), [over(Cell), under(Cell)], Own),
    append(Own, Tail, Raised).

is_above(Floor, Fault) :-
    fault_weight(Fault, Weight),
    Weight > Floor.

%!  fault_weight(+Fault, -Weight) is semidet.
%
%   Fails for a fault of starts.

fault_weight(over(Cell), Weight)  :- cell_over(Cell, Weight).
fault_weight(under(Cell), Weight) :- cell_under(Cell, Weight).

%!  adapt_weights(+Assignment, +Faults, +Rate, +Decay, +Floor, -Raised) is det.
%
%   The weight of each of Faults grows by the fraction Rate if it holds, and else shrinks
%   by the fraction Decay. Raised are the faults of cells that then weigh more than Floor.

adapt_weights(Assignment, Faults, Rate, Decay, Floor, Raised) :-
    assignment_penalties(Assignment, Penalties),
    adapt(Faults, Rate, Decay, Floor, Penalties, Raised).

adapt([], _, _, _, _, []).
adapt([Fault|Faults], Rate, Decay, Floor, Penalties, Raised0) :-
    (   fault_weight(Fault, Weight)
    ->  load_excess(Fault, Excess),
        (   Excess > 0
        ->  Wanted is ceiling(Rate * (Weight + 24 * Floor))
        ;   Wanted is max(Floor - Weight, -round(Decay * Weight))
        ),
        Step is min(Wanted, Floor << 16 - Weight),
        (   Weight + Step > Floor -> Raised0 = [Fault|Raised] ; Raised0 = Raised )
    ;   Step is ceiling(Rate * 128 * Floor),
        Raised0 = Raised
    ),
    (   Step == 0 -> true ; raise(Fault, Step, Penalties) ),
    adapt(Faults, Rate, Decay, Floor, Penalties, Raised).

%!  flatten_slope(+Assignment) is det.
%
%   Leave of each weight only what it has above the slope. The price of a cell then
%   no longer depends on its load. A cell that may be empty has no such price.

flatten_slope(Assignment) :-
    assignment_penalties(Assignment, Penalties),
    penalties_rise(Penalties, Slope),
    set_slopes(Assignment, 0, 0, _),
    Down is -Slope,
    assignment_cells(Assignment, Cells),
    forall(member(Cell, Cells),
           (   cell_measure(Cell, running)
           ->  set_weights(Cell, 0, 0, Penalties)
           ;   shift_weights(Cell, Down, Down, 0, Penalties)
           )),
    level_start_weights(Assignment, 0).

%!  with_weights_kept(+Assignment, :Goal) is semidet.
%
%   Call Goal once, and put the cells' weights back whether or not it succeeds.

with_weights_kept(Assignment, Goal) :-
    assignment_penalties(Assignment, Penalties),
    penalties_rise(Penalties, Rise),
    penalties_fall(Penalties, Fall),
    assignment_cells(Assignment, Cells),
    maplist(cell_over, Cells, Overs),
    maplist(cell_under, Cells, Unders),
    (   call(Goal) -> Succeeded = true ; Succeeded = false ),
    set_slopes(Assignment, Rise, Fall, _),
    maplist(put_back(Penalties), Cells, Overs, Unders),
    Succeeded == true.

put_back(Penalties, Cell, Over, Under) :-
    set_weights(Cell, Over, Under, Penalties).
