:- module(repair,
          [ repair/4                    % +Roster, +Counts, +Passes, -Outcome
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(cells).
:- use_module(dice).
:- use_module(knobs).
:- use_module(reseat).
:- use_module(roster).
:- use_module(start_rules).
:- use_module(students).
:- use_module(syllabus).

repair(Roster, Counts, Moves, Outcome) :-
    first_weights(Roster, Counts),
    knob(margin0, Margin), knob(urge, Urge), knob(budget0, Budget),
    seat_all(Roster, care(Margin, Urge, Budget), Seated),
    (   Seated == seated -> mend(Roster, Moves, Outcome) ; Outcome = Seated ).

first_weights(Roster, Counts) :-
    knob(rise, Rise), knob(first, First), knob(start, Start), knob(guide, Guide),
    set_slopes(Roster, Rise, 0x10000000),
    roster_tariff(Roster, Tariff),
    roster_cells(Roster, Cells),
    maplist(first_cell_weights(First, Tariff), Cells),
    roster_starts(Roster, Rules),
    forall(member(Rule, Rules),
           ( set_start_weights(Rule, Start, Tariff),
             ( Counts == none -> true ; favour_starts(Rule, Counts, Guide, Tariff) ) )).

first_cell_weights(Weight, Tariff, Cell) :-
    cell_high(Cell, High),
    cell_place(Cell, load(_, From, To)),
    knob(smooth, Smooth),
    Crowd is Smooth * (To - From) // max(1, High),
    set_crowd(Cell, Crowd, Tariff),
    set_weights(Cell, Weight, Weight, Tariff).

mend(Roster, Moves0, Outcome) :-
    roster_faults(Roster, Faults),
    (   knob(trace, 1) -> length(Faults, N), roster_effort(Roster, E), format("~w ~w faults ~w~n", [Moves0, E, N]) ; true ),
    (   Faults == []
    ->  Outcome = solved
    ;   Moves0 =< 0
    ->  Outcome = gave_up
    ;   roster_dice(Roster, Dice),
        shuffle(Dice, Faults, Shuffled),
        foldl(mend_fault(Roster), Shuffled, Moves0, Moves),
        mend(Roster, Moves, Outcome)
    ).

mend_fault(Roster, Fault, Moves0, Moves) :-
    (   fault_holds(Fault)
    ->  Moves is Moves0 - 1,
        roster_tariff(Roster, Tariff),
        knob(step, Step),
        raise(Fault, Step, Tariff),
        (   suspect(Roster, Fault, Student, Focus)
        ->  knob(margin, Margin), knob(budget, Budget), knob(urge, Urge), knob(part, Small), knob(whole, Whole), roster_dice(Roster, Dice), roll(Dice, 100, Face),
            ( Face < Whole -> Part = 12 ; Part = Small ),
            reseat(Roster, Student, part(Part, Focus), care(Margin, Urge, Budget))
        ;   true
        )
    ;   Moves = Moves0
    ).

raise(over(Cell), Step, Tariff) =>
    cell_over(Cell, Over0), cell_under(Cell, Under),
    Over is Over0 + Step,
    set_weights(Cell, Over, Under, Tariff).
raise(under(Cell), Step, Tariff) =>
    cell_over(Cell, Over), cell_under(Cell, Under0),
    Under is Under0 + Step,
    set_weights(Cell, Over, Under, Tariff).
raise(Fault, Step, Tariff) =>
    raise_start_weights(Fault, Step, Tariff).
