:- module(conflict_selection,
          [ fault_holds/1,              % +Fault
            load_excess/2,              % +Fault, -Excess
            group_to_move/4             % +Assignment, +Fault, -Group, -Focus
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../../engine/rng').
:- use_module('../../classes').
:- use_module(assignment).
:- use_module(automaton).
:- use_module(cells).
:- use_module(group_states).
:- use_module(placements).
:- use_module(start_prices).

/** <module> Which group to move for a fault
*/

%!  fault_holds(+Fault) is semidet.
%
%   The moves since it was listed have not mended it.

fault_holds(Fault) :-
    (   load_excess(Fault, Excess) -> Excess > 0 ; start_fault_holds(Fault) ).

%!  load_excess(+Fault, -Excess) is semidet.
%
%   By how much a cell is now beyond its bound. Fails for a fault of starts.

load_excess(over(Cell), Excess) :-
    cell_load(Cell, Load),
    cell_high(Cell, High),
    Excess is Load - High.
load_excess(under(Cell), Excess) :-
    shortfall(Cell, Excess).

%!  group_to_move(+Assignment, +Fault, -Group, -Focus) is semidet.
%
%   A group that might mend the fault, by giving up or by taking the placement in Focus.

group_to_move(Assignment, under(Cell), Group, Focus), \+ is_to_empty(Assignment, Cell) =>
    cell_charged(Cell, Ids),
    holders(Assignment, Ids, Inside),
    group_count(Assignment, Count),
    Outside is (2 << Count) - 2 - Inside,
    findall(Loss-(G-Id), ( between(1, 6, _), newcomer(Assignment, Cell, Outside, G, Id, Loss) ),
            Sample),
    keysort(Sample, [_-(Best-Wanted)|_]),
    assignment_group(Assignment, Best, Group),
    Focus = [Wanted].
group_to_move(Assignment, Fault, Group, Focus) =>
    assignment_rng(Assignment, Rng),
    (   ( Fault = over(Cell) ; Fault = under(Cell) )
    ->  cell_charged(Cell, Ids)
    ;   start_fault_placements(Fault, Rng, Ids)
    ),
    holders(Assignment, Ids, Inside),
    (   pick_bit(Rng, Inside, G)
    ->  assignment_group(Assignment, G, Group),
        group_row(Group, Row),
        intersection(Row, Ids, Focus)
    ;   all_groups(Assignment, Groups),
        pick(Rng, Groups, Group),
        Focus = []
    ).

% A cell that may be empty is the more likely to be emptied, the fewer it has.
is_to_empty(Assignment, Cell) :-
    cell_measure(Cell, running),
    cell_load(Cell, Load),
    cell_low(Cell, Low),
    assignment_rng(Assignment, Rng),
    draw(Rng, Low, Number),
    Number >= Load.

% Loss is roughly what it would cost if some group G from outside took the placement Id.
newcomer(Assignment, Cell, Outside, G, Id, Loss) :-
    assignment_rng(Assignment, Rng),
    pick_bit(Rng, Outside, G),
    cell_charged(Cell, Ids),
    pick(Rng, Ids, Id),
    assignment_group(Assignment, G, group(_, Class, Automaton, Row, Factor)),
    automaton_cost(Automaton, Id, Cost),
    cell_measure(Cell, Measure),
    cell_subject(Cell, load(_, From, _)),
    \+ class_share(Class, Measure, From, 0),
    assignment_placements(Assignment, Placements),
    placement(Placements, Id, Wanted),
    assignment_covers(Assignment, Covers),
    Own is Factor * Cost,
    foldl(add_loss(Placements, Class, Covers, Wanted), Row, Own, Loss).

add_loss(Placements, Class, Covers, Wanted, Id, Loss0, Loss) :-
    placement(Placements, Id, Held),
    (   competes(Class, Held, Wanted)
    ->  arg(Id, Covers, Cells),
        foldl(add_need, Cells, Loss0, Loss)
    ;   Loss = Loss0
    ).

add_need(Cell, Loss0, Loss) :-
    cell_load(Cell, Load),
    cell_low(Cell, Low),
    (   Load =< Low -> cell_under(Cell, Under), Loss is Loss0 + Under ; Loss = Loss0 ).
