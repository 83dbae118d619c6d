:- module(repair,
          [ first_draft/3,              % +Roster, +Counts, -Outcome
            repair/4                    % +Roster, +Moves, :OnPass, -Outcome
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(cells).
:- use_module(choices).
:- use_module(dice).
:- use_module(knobs).
:- use_module(reseat).
:- use_module(roster).
:- use_module(weights).

/** <module> Row repair: find a plan, whatever its score

Give each group its cheapest row, ties going to the emptiest wards. Then, while
there is a fault, raise its weight, and give a group that has a part in it its
cheapest row again. Weights never fall, so no fault can last unless all ways
round it have been made dearer.
*/

:- meta_predicate repair(+, +, 1, -).

%!  first_draft(+Roster, +Counts, -Outcome) is det.
%
%   Fill an empty roster; see seat_all/3. Counts is `none`, or a solution of the
%   counts model, whose spans are then preferred.

first_draft(Roster, Counts, Outcome) :-
    knob(first, First),
    level_weights(Roster, First),
    roster_tariff(Roster, Tariff),
    roster_cells(Roster, Cells),
    maplist(prefer_empty(Tariff), Cells),
    (   Counts == none -> true ; prefer_counted(Roster, Counts) ),
    knob(margin0, Margin), knob(urge, Urge), knob(budget0, Budget),
    seat_all(Roster, care(Margin, Urge, Budget), Outcome).

prefer_empty(Tariff, Cell) :-
    cell_high(Cell, High),
    cell_place(Cell, load(_, From, To)),
    knob(smooth, Smooth),
    Crowd is Smooth * (To - From) // max(1, High),
    set_crowd(Cell, Crowd, Tariff).

prefer_counted(Roster, Counts) :-
    roster_choices(Roster, Choices),
    roster_starts(Roster, Rules),
    roster_tariff(Roster, tariff(Prices, _, _)),
    choice_count(Choices, Count),
    knob(guide, Guide), knob(hint, Hint),
    forall(( between(1, Count, Id),
             choice(Choices, Id, choice(_, P, From, _, _)),
             \+ memberchk(count(P, From, _, _), Counts)
           ),
           (   memberchk(rule(P, _, _, _, _, _, _, _), Rules)
           ->  add_to_each([Id], Guide, Prices)
           ;   add_to_each([Id], Hint, Prices)
           )).

%!  repair(+Roster, +Moves, :OnPass, -Outcome) is det.
%
%   Outcome is `solved`, or `gave_up` after about so many moves. OnPass is called
%   with the number of faults before each pass over them.

repair(Roster, Moves0, OnPass, Outcome) :-
    roster_faults(Roster, Faults),
    length(Faults, Count),
    (   Count =:= 0
    ->  Outcome = solved
    ;   call(OnPass, Count),
        Moves0 > 0
    ->  roster_dice(Roster, Dice),
        shuffle(Dice, Faults, Shuffled),
        foldl(mend(Roster), Shuffled, Moves0, Moves),
        repair(Roster, Moves, OnPass, Outcome)
    ;   Outcome = gave_up
    ).

mend(Roster, Fault, Moves0, Moves) :-
    (   fault_holds(Fault)
    ->  Moves is Moves0 - 1,
        knob(step, Step),
        raise_weight(Roster, Fault, Step),
        (   suspect(Roster, Fault, Student, Focus)
        ->  knob(margin, Margin), knob(budget, Budget), knob(urge, Urge), knob(part, Small), knob(whole, Whole),
            roster_dice(Roster, Dice), roll(Dice, 100, Face),
            ( Face < Whole -> Part = 12 ; Part = Small ),
            reseat(Roster, Student, part(Part, Focus), care(Margin, Urge, Budget))
        ;   true
        )
    ;   Moves = Moves0
    ).
