:- module(repair,
          [ first_draft/3,              % +Roster, +Counts, -Outcome
            repair/4                    % +Roster, +Patience, :OnRecord, -Outcome
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../../engine/rng').
:- use_module(cells).
:- use_module(choices).
:- use_module(places).
:- use_module(reseat).
:- use_module(roster).
:- use_module(suspects).
:- use_module(weights).

/** <module> Row repair: find a plan, whatever its score

Give each group its cheapest row, ties going to the emptiest wards. Then, while
there is a fault, give a group that has a part in it its cheapest row again, and
raise the fault's weight if that did not help. Weights never fall, so a fault
lasts only while every way round it is dearer.
*/

:- meta_predicate repair(+, +, 1, -).

price(fault,     1024).                 % a unit beyond a bound, at first
price(raise,      256).
price(crowd,      256).                 % a slot in a ward that is full; less if it is emptier
price(waste,     1000).                 % see places.pl
price(uncounted, 8192).                 % a start date that the counts model does not use
price(crammed, 200000).                 % the same where no place is spare

% Among many groups, putting off the easy courses would crowd the last weeks.
care(draft(few),  care(64, 32, 100)).
care(draft(many), care(64, 0, 100)).
care(move,        care(128, 32, 400)).

% In ten moves. Among many groups, one of them can usually help with a small one.
large_moves(few, 8).
large_moves(many, 2).

%!  first_draft(+Roster, +Counts, -Outcome) is det.
%
%   Fill an empty roster; see seat_all/3. Counts is `none`, or a solution of the
%   counts model, whose start dates are then preferred.

first_draft(Roster, Counts, Outcome) :-
    price(fault, Weight),
    level_weights(Roster, Weight),
    roster_tariff(Roster, Tariff),
    roster_cells(Roster, Cells),
    maplist(prefer_empty(Tariff), Cells),
    prefer_spans(Roster, Counts),
    scale(Roster, Scale),
    once(care(draft(Scale), Care)),
    seat_all(Roster, Care, Outcome).

prefer_empty(Tariff, Cell) :-
    cell_high(Cell, High),
    cell_place(Cell, load(_, From, To)),
    price(crowd, Full),
    Crowd is Full * (To - From) // max(1, High),
    set_crowd(Cell, Crowd, Tariff).

prefer_spans(Roster, Counts) :-
    roster_grid(Roster, Grid),
    roster_choices(Roster, Choices),
    roster_covers(Roster, Covers),
    wasteful_choices(Grid, Choices, Covers, Wasteful),
    surcharge(Roster, waste, Wasteful),
    (   Counts == none
    ->  true
    ;   roster_starts(Roster, Rules),
        % For all other practicals, the counts are little more than a guess.
        findall(Id, ( member(Rule, Rules), arg(1, Rule, P), uncounted(Choices, Counts, P, Id) ),
                AgainstRules),
        surcharge(Roster, uncounted, AgainstRules),
        findall(Id, ( crammed(Grid, Choices, Covers, P), uncounted(Choices, Counts, P, Id) ),
                WithoutRoom),
        surcharge(Roster, crammed, WithoutRoom)
    ).

uncounted(Choices, Counts, P, Id) :-
    practical_choices(Choices, P, All),
    member(choice(Id, _, From, _, _), All),
    \+ memberchk(count(P, From, _, _), Counts).

surcharge(Roster, Reason, Ids) :-
    roster_tariff(Roster, tariff(Prices, _, _)),
    price(Reason, Surcharge),
    add_to_each(Ids, Surcharge, Prices).

%!  repair(+Roster, +Patience, :OnRecord, -Outcome) is det.
%
%   Outcome is `solved`, or `gave_up` after Patience moves that brought no new
%   record. OnRecord is called with each: the fewest units beyond bounds so far.

repair(Roster, Patience, OnRecord, Outcome) :-
    passes(Patience, inf, Roster, Patience, OnRecord, Outcome).

passes(Moves0, Record0, Roster, Patience, OnRecord, Outcome) :-
    roster_faults(Roster, Faults),
    foldl(add_excess, Faults, 0, Excess),
    (   Faults == []
    ->  Outcome = solved
    ;   (   Excess < Record0
        ->  call(OnRecord, Excess),
            Record = Excess, Moves1 = Patience
        ;   Moves0 > 0,
            Record = Record0, Moves1 = Moves0
        )
    ->  roster_dice(Roster, Dice),
        shuffle(Dice, Faults, Shuffled),
        foldl(mend(Roster), Shuffled, Moves1, Moves),
        passes(Moves, Record, Roster, Patience, OnRecord, Outcome)
    ;   Outcome = gave_up
    ).

add_excess(Fault, Sum0, Sum) :-
    (   load_excess(Fault, Excess) -> Sum is Sum0 + Excess ; Sum is Sum0 + 1 ).

mend(Roster, Fault, Moves0, Moves) :-
    (   fault_holds(Fault)
    ->  Moves is Moves0 - 1,
        (   eased(Roster, Fault)
        ->  true
        ;   price(raise, Step),
            raise_weight(Roster, Fault, Step)
        )
    ;   Moves = Moves0
    ).

% Makes a move even if it fails.
eased(Roster, Fault) :-
    suspect(Roster, Fault, Student, Focus),
    move_size(Roster, Size),
    care(move, Care),
    (   load_excess(Fault, Before)
    ->  reseat(Roster, Student, Size, Focus, Care),
        \+ load_excess(Fault, Before)
    ;   reseat(Roster, Student, Size, Focus, Care),
        fail
    ).

move_size(Roster, Size) :-
    scale(Roster, Scale),
    large_moves(Scale, Tenths),
    roster_dice(Roster, Dice),
    roll(Dice, 10, Face),
    (   Face < Tenths -> Size = 12 ; Size = 5 ).

scale(Roster, Scale) :-
    roster_size(Roster, Count),
    (   Count < 50 -> Scale = few ; Scale = many ).
