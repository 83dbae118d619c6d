:- module(min_conflicts,
          [ first_draft/4,              % +Assignment, +Round, +Counts, -Outcome
            repair/4                    % +Assignment, +Patience, :OnRecord, -Outcome
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../../engine/rng').
:- use_module('../../grid').
:- use_module(assignment).
:- use_module(cells).
:- use_module(conflict_selection).
:- use_module(lns).
:- use_module(multipliers).
:- use_module(placements).
:- use_module(span_places).
:- use_module(start_prices).

/** <module> Row repair: min-conflicts with breakout weights, for any plan at all

Give each group its cheapest row, ties going to the emptiest wards. Then, while
there is a fault, give a group that has a part in it its cheapest row again, and
raise the fault's weight if that did not help. Weights never fall, so a fault
lasts only while every way round it is dearer.
*/

:- meta_predicate repair(+, +, 1, -).

price(fault,      1024).                % a unit beyond a bound, at first
price(raise,       256).
price(crowding,    256).                % a slot in a ward that is full; less if it is emptier
price(spreading,  3000).                % the same in a draft for groups with little spare time
price(waste,      1000).                % see span_places.pl
price(uncounted,  8192).                % a start date that the counts model does not use
price(no_spare, 200000).                % the same where no place is spare

% Among many groups, putting off the easy tasks would crowd the last weeks.
row_limits(draft(few),  [tolerance(64),  urgency(32), nodes(70)]).
row_limits(draft(many), [tolerance(64),  urgency(0),  nodes(100)]).
row_limits(move,        [tolerance(128), urgency(32), nodes(400)]).

large_moves_in_ten(few, 8).
large_moves_in_ten(many, 2).

%!  first_draft(+Assignment, +Round, +Counts, -Outcome) is det.
%
%   Fill an empty assignment; see first_rows/3. Counts is `none`, or a solution of
%   the counts model, whose start dates are then preferred.

first_draft(Assignment, Round, Counts, Outcome) :-
    price(fault, Weight),
    level_weights(Assignment, Weight),
    prefer_spans(Assignment, Counts),
    scale(Assignment, Scale),
    once(row_limits(draft(Scale), Fields)),
    Retries is 3 + min(Round, 6) // 2,
    make_limits([retries(Retries)|Fields], Limits),
    assignment_grid(Assignment, Grid),
    (   Scale == few, grid_start_set(Grid, _, true, _, _), has_little_spare_time(Grid)
    ->  % The first groups fix the aligned spans, and the last ones cannot wait for a place.
        prefer_empty(Assignment, spreading),
        first_rows(Assignment, Limits, Outcome),
        prefer_empty(Assignment, crowding)
    ;   prefer_empty(Assignment, crowding),
        first_rows(Assignment, Limits, Outcome)
    ).

prefer_empty(Assignment, Reason) :-
    price(Reason, Full),
    assignment_penalties(Assignment, Penalties),
    assignment_cells(Assignment, Cells),
    maplist(charge_for_load(Full, Penalties), Cells).

charge_for_load(Full, Penalties, Cell) :-
    cell_high(Cell, High),
    cell_subject(Cell, load(_, From, To)),
    Crowding is max(1, Full * (To - From) // max(1, High)),
    set_crowding(Cell, Crowding, Penalties).

prefer_spans(Assignment, Counts) :-
    assignment_grid(Assignment, Grid),
    assignment_placements(Assignment, Placements),
    assignment_covers(Assignment, Covers),
    wasteful_placements(Grid, Placements, Covers, Wasteful),
    surcharge(Assignment, waste, Wasteful),
    (   Counts == none
    ->  true
    ;   assignment_start_sets(Assignment, Sets),
        % For all other practicals, the counts are little more than a guess.
        findall(Id, ( member(Set, Sets), start_set_practical(Set, P),
                      uncounted(Placements, Counts, P, Id) ), WithStartSets),
        surcharge(Assignment, uncounted, WithStartSets),
        findall(Id, ( has_no_spare_place(Grid, Placements, Covers, P),
                      uncounted(Placements, Counts, P, Id) ), WithNoSpare),
        surcharge(Assignment, no_spare, WithNoSpare)
    ).

uncounted(Placements, Counts, P, Id) :-
    practical_placements(Placements, P, All),
    member(placement(Id, _, From, _, _), All),
    \+ memberchk(count(P, From, _, _), Counts).

surcharge(Assignment, Reason, Ids) :-
    assignment_penalties(Assignment, Penalties),
    penalties_prices(Penalties, Prices),
    price(Reason, Surcharge),
    add_to_each(Ids, Surcharge, Prices).

%!  repair(+Assignment, +Patience, :OnRecord, -Outcome) is det.
%
%   Outcome is `solved`, or `gave_up` after Patience moves that brought no new
%   record. OnRecord is called with each: the least excess over the bounds so far.

repair(Assignment, Patience, OnRecord, Outcome) :-
    row_limits(move, Fields),
    make_limits(Fields, Limits),
    passes(Patience, inf, repair(Assignment, Limits, Patience, OnRecord), Outcome).

passes(Moves0, Record0, Repair, Outcome) :-
    Repair = repair(Assignment, Limits, Patience, OnRecord),
    assignment_faults(Assignment, Faults),
    foldl(add_excess, Faults, 0, Excess),
    (   Faults == []
    ->  Outcome = solved
    ;   (   Excess < Record0
        ->  call(OnRecord, Excess),
            Record = Excess, Moves1 = Patience
        ;   Moves0 > 0,
            Record = Record0, Moves1 = Moves0
        )
    ->  assignment_rng(Assignment, Rng),
        shuffle(Rng, Faults, Shuffled),
        foldl(mend(Assignment, Limits), Shuffled, Moves1, Moves),
        passes(Moves, Record, Repair, Outcome)
    ;   Outcome = gave_up
    ).

add_excess(Fault, Sum0, Sum) :-
    (   load_excess(Fault, Excess) -> Sum is Sum0 + Excess ; Sum is Sum0 + 1 ).

mend(Assignment, Limits, Fault, Moves0, Moves) :-
    (   fault_holds(Fault)
    ->  Moves is Moves0 - 1,
        (   move_helps(Assignment, Limits, Fault)
        ->  true
        ;   price(raise, Step),
            raise_weight(Assignment, Fault, Step)
        )
    ;   Moves = Moves0
    ).

% The move stands even if this fails.
move_helps(Assignment, Limits, Fault) :-
    group_to_move(Assignment, Fault, Group, Focus),
    move_size(Assignment, Size),
    (   load_excess(Fault, Before) -> true ; Before = none ),
    move(Assignment, Group, Size, Focus, Limits),
    Before \== none,
    \+ load_excess(Fault, Before).

move_size(Assignment, Size) :-
    scale(Assignment, Scale),
    large_moves_in_ten(Scale, Large),
    assignment_rng(Assignment, Rng),
    draw(Rng, 10, Number),
    (   Number < Large -> Size = 12 ; Size = 5 ).

scale(Assignment, Scale) :-
    group_count(Assignment, Count),
    (   is_many(Count) -> Scale = many ; Scale = few ).
