:- module(suspects,
          [ fault_holds/1,              % +Fault
            load_excess/2,              % +Fault, -Excess
            suspect/4                   % +Roster, +Fault, -Student, -Focus
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../../engine/rng').
:- use_module(cells).
:- use_module(choices).
:- use_module(roster).
:- use_module(start_rules).
:- use_module(students).
:- use_module(syllabus).

/** <module> Which group to move for a fault
*/

%!  fault_holds(+Fault) is semidet.
%
%   The moves since it was listed have not mended it.

fault_holds(Fault) :-
    (   load_excess(Fault, Excess) -> Excess > 0 ; start_fault_holds(Fault) ).

%!  load_excess(+Fault, -Excess) is semidet.
%
%   By how many units a cell is now beyond its bound. Fails for a fault of starts.

load_excess(over(Cell), Excess) :-
    cell_load(Cell, Load), cell_high(Cell, High), Excess is Load - High.
load_excess(under(Cell), Excess) :-
    cell_load(Cell, Load), cell_low(Cell, Low), Excess is Low - Load.

%!  suspect(+Roster, +Fault, -Student, -Focus) is semidet.
%
%   A group that might mend the fault, by giving up or by taking the choice in Focus.

suspect(Roster, under(Cell), Student, Focus) =>
    cell_charged(Cell, Ids),
    holders(Roster, Ids, Inside),
    roster_size(Roster, Count),
    Outside is (2 << Count) - 2 - Inside,
    findall(Loss-(G-Id), ( between(1, 6, _), recruit(Roster, Outside, Ids, G, Id, Loss) ), Sample),
    keysort(Sample, [_-(Best-Wanted)|_]),
    roster_students(Roster, Students),
    arg(Best, Students, Student),
    Focus = [Wanted].
suspect(Roster, Fault, Student, Focus) =>
    roster_dice(Roster, Dice),
    (   Fault = over(Cell) -> cell_charged(Cell, Ids) ; start_fault_choices(Fault, Dice, Ids) ),
    holders(Roster, Ids, Inside),
    roster_students(Roster, Students),
    (   pick_bit(Dice, Inside, G)
    ->  arg(G, Students, Student),
        student_row(Student, Row),
        intersection(Row, Ids, Focus)
    ;   roster_everyone(Roster, Everyone),
        pick(Dice, Everyone, Student),
        Focus = []
    ).

% Loss is roughly what it would cost if some group G from outside took the choice Id.
recruit(Roster, Outside, Ids, G, Id, Loss) :-
    roster_dice(Roster, Dice),
    pick_bit(Dice, Outside, G),
    pick(Dice, Ids, Id),
    roster_students(Roster, Students),
    arg(G, Students, student(_, Syllabus, Row, Factor)),
    syllabus_entry(Syllabus, Id, entry(_, _, _, Cost, _)),
    roster_choices(Roster, Choices),
    choice(Choices, Id, Wanted),
    roster_covers(Roster, Covers),
    Own is Factor * Cost,
    foldl(add_loss(Choices, Covers, Wanted), Row, Own, Loss).

add_loss(Choices, Covers, Wanted, Id, Loss0, Loss) :-
    choice(Choices, Id, Held),
    (   collide(Held, Wanted)
    ->  arg(Id, Covers, Cells),
        foldl(add_need, Cells, Loss0, Loss)
    ;   Loss = Loss0
    ).

add_need(cell(Load, _, Low, _, _, Under, _, _, _), Loss0, Loss) :-
    (   Load =< Low -> Loss is Loss0 + Under ; Loss = Loss0 ).
