:- module(start_prices,
          [ start_sets/4,               % +Grid, +Placements, +Covers, -Sets
            start_set_practical/2,
            set_start_weights/3,        % +Sets, +Weight, +Penalties
            floor_start_weights/3,      % +Sets, +Least, +Penalties
            price_starts/2,             % +Sets, +Penalties
            start_faults/3,             % +Sets, -Faults, ?Tail
            start_fault_holds/1,        % +Fault
            raise_start_weights/3,      % +Fault, +Step, +Penalties
            start_fault_placements/3,   % +Fault, +Rng, -Ids
            start_is_free/2             % +Sets, +Placement
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../../engine/inline').
:- use_module('../../../engine/rng').
:- use_module('../../grid').
:- use_module('../../proofs/packing').
:- use_module(cells).
:- use_module(span_places).

/** <module> The primitive `start_set`, as prices

It concerns the set of a practical's spans that are _open_, that is, taken by some
unit. Each span has a cell that counts its units and, if the spans must be disjoint,
charges those that overlap it. Its surcharge steers towards the right number of open
spans, and away from one that would leave the practical too few places for its demand.
`priced_for` is the set of open spans for which the surcharges were worked out.

A fault is overlap(Set, Span, Span), too_few(Set) or too_many(Set).
*/

:- record start_set(practical, aligned, min, max, demand, spans, weight, priced_for).
:- record span(from, to, places, cell, ids, surcharge).

%!  start_sets(+Grid, +Placements, +Covers, -Sets) is det.

start_sets(Grid, Placements, Covers, Sets) :-
    findall(P, grid_start_set(Grid, P, _, _, _), Ps),
    maplist(start_set(Grid, Placements, Covers), Ps, Sets).

start_set(Grid, Placements, Covers, P, start_set(P, Aligned, Min, Max, Demand, Spans, 0, stale)) :-
    grid_start_set(Grid, P, Aligned, Min, Most),
    practical_places(Grid, Placements, Covers, P, Demand, Places),
    length(Places, Count),
    Max is min(Count, Most),
    maplist(span(Aligned, Places, Covers), Places, Spans).

span(Aligned, Places, Covers, places(From, To, N)-Ids, span(From, To, N, Cell, Ids, 0)) :-
    (   Aligned == true -> overlapping(Places, From, To, Charged) ; Charged = [] ),
    unbounded_cell(start, Charged, Cell),
    count_in(Ids, Cell, Covers).

overlapping([], _, _, []).
overlapping([places(Start, End, _)-Own|Places], From, To, Ids) :-
    (   Start >= To -> Ids = []
    ;   ( End =< From ; Start =:= From ) -> overlapping(Places, From, To, Ids)
    ;   append(Own, More, Ids), overlapping(Places, From, To, More)
    ).

is_open(span(_, _, _, Cell, _, _)) :-
    cell_load(Cell, Load),
    Load > 0.

span_load(span(_, _, _, Cell, _, _), Load) :-
    cell_load(Cell, Load).

open_spans(Set, Open) :-
    start_set_spans(Set, Spans),
    include(is_open, Spans, Open).

                 /*******************************
                 *           WEIGHTS            *
                 *******************************/

%!  set_start_weights(+Sets, +Weight, +Penalties) is det.
%!  floor_start_weights(+Sets, +Least, +Penalties) is det.
%
%   Make all weights equal, or raise those that are below Least.

set_start_weights(Sets, Weight, Penalties) :-
    forall(member(Set, Sets), set_weight(Set, Weight)),
    forall(start_cell(Sets, Cell), set_crowding(Cell, Weight, Penalties)).

floor_start_weights(Sets, Least, Penalties) :-
    forall(( member(Set, Sets), start_set_weight(Set, Weight), Weight < Least ),
           set_weight(Set, Least)),
    forall(( start_cell(Sets, Cell), cell_crowding(Cell, Crowding), Crowding < Least ),
           set_crowding(Cell, Least, Penalties)).

start_cell(Sets, Cell) :-
    member(Set, Sets),
    start_set_spans(Set, Spans),
    member(span(_, _, _, Cell, _, _), Spans).

set_weight(Set, Weight) :-
    nb_set_weight_of_start_set(Weight, Set),
    nb_set_priced_for_of_start_set(stale, Set).

%!  raise_start_weights(+Fault, +Step, +Penalties) is det.

raise_start_weights(overlap(Set, One, Other), Step, Penalties) :-
    raise_span(One, Step, Penalties),
    raise_span(Other, Step, Penalties),
    raise_set(Set, Step).
raise_start_weights(too_few(Set), Step, _) :-
    raise_set(Set, Step).
raise_start_weights(too_many(Set), Step, _) :-
    raise_set(Set, Step).

raise_span(Span, Step, Penalties) :-
    span_cell(Span, Cell),
    cell_crowding(Cell, Crowding0),
    Crowding is Crowding0 + Step,
    set_crowding(Cell, Crowding, Penalties).

raise_set(Set, Step) :-
    start_set_weight(Set, Weight0),
    Weight is Weight0 + Step,
    set_weight(Set, Weight).

                 /*******************************
                 *          SURCHARGES          *
                 *******************************/

%!  price_starts(+Sets, +Penalties) is det.
%
%   Bring the surcharges up to date.

price_starts([], _).
price_starts([Set|Sets], Penalties) :-
    Set = start_set(_, Aligned, Min, Max, Demand, Spans, Weight, PricedFor),
    open_bits(Spans, 0, Open),
    Count is popcount(Open),
    (   Open == PricedFor, Count =< Max
    ->  true
    ;   nb_set_priced_for_of_start_set(Open, Set),
        (   Aligned == true -> places_besides(Spans, Besides) ; Besides = [] ),
        (   Count < Min -> Opening is -Weight ; Count >= Max -> Opening = Weight ; Opening = 0 ),
        (   Count > Max -> Staying = Weight ; Staying = 0 ),
        penalties_prices(Penalties, Prices),
        surcharges(Spans, Besides, rates(Demand, Weight, Opening, Staying), Prices)
    ),
    price_starts(Sets, Penalties).

open_bits([], Bits, Bits).
open_bits([span(_, _, _, Cell, _, _)|Spans], Bits0, Bits) :-
    cell_load(Cell, Load),
    Bits1 is Bits0 << 1 + sign(Load),
    open_bits(Spans, Bits1, Bits).

surcharges([], _, _, _).
surcharges([Span|Spans], Besides0, Rates, Prices) :-
    Span = span(_, _, Places, Cell, Ids, Surcharge0),
    Rates = rates(Demand, Weight, Opening, Staying),
    (   Besides0 = [Elsewhere|Besides] -> true ; Elsewhere = Demand, Besides = [] ),
    cell_load(Cell, Load),
    (   Load =:= 0 -> ForNumber = Opening ; ForNumber is Staying // (Load + 1) ),
    Surcharge is ForNumber + 4 * Weight * max(0, Demand - Places - Elsewhere),
    (   Surcharge =:= Surcharge0
    ->  true
    ;   nb_set_surcharge_of_span(Surcharge, Span),
        Delta is Surcharge - Surcharge0,
        add_to_each(Ids, Delta, Prices)
    ),
    surcharges(Spans, Besides, Rates, Prices).

% For each span, the most places before and after it in spans that respect the open ones.
places_besides(Spans, Besides) :-
    include(is_open, Spans, Open),
    usable(Spans, Open, Usable),
    most_aligned(Usable, _, Besides).

usable([], _, []).
usable([Span|Spans], Open0, [places(From, To, Places)|Usable]) :-
    Span = span(From, To, Own, _, _, _),
    still_open(Open0, From, Open),
    (   Open = [span(Start, _, _, _, _, _)|_], Start < To, \+ is_open(Span)
    ->  Places = 0
    ;   Places = Own
    ),
    usable(Spans, Open, Usable).

still_open(Open0, At, Open) :-
    (   Open0 = [span(_, To, _, _, _, _)|Later], To =< At
    ->  still_open(Later, At, Open)
    ;   Open = Open0
    ).

                 /*******************************
                 *            FAULTS            *
                 *******************************/

%!  start_faults(+Sets, -Faults, ?Tail) is det.

start_faults([], Tail, Tail).
start_faults([Set|Sets], Faults, Tail) :-
    Set = start_set(_, Aligned, Min, Max, _, _, _, _),
    open_spans(Set, Open),
    length(Open, Count),
    (   Count < Min -> Faults = [too_few(Set)|Overlaps]
    ;   Count > Max -> Faults = [too_many(Set)|Overlaps]
    ;   Faults = Overlaps
    ),
    (   Aligned == true -> overlaps(Open, Set, Overlaps, More) ; Overlaps = More ),
    start_faults(Sets, More, Tail).

overlaps([], _, Tail, Tail).
overlaps([One|Open], Set, Faults, Tail) :-
    (   Open = [Other|_], span_to(One, To), span_from(Other, From), From < To
    ->  Faults = [overlap(Set, One, Other)|More]
    ;   Faults = More
    ),
    overlaps(Open, Set, More, Tail).

%!  start_fault_holds(+Fault) is semidet.

start_fault_holds(overlap(_, One, Other)) :-
    is_open(One),
    is_open(Other).
start_fault_holds(too_few(start_set(_, _, Min, _, _, Spans, _, _))) :-
    open_bits(Spans, 0, Open),
    popcount(Open) < Min.
start_fault_holds(too_many(start_set(_, _, _, Max, _, Spans, _, _))) :-
    open_bits(Spans, 0, Open),
    popcount(Open) > Max.

%!  start_fault_placements(+Fault, +Rng, -Ids) is det.
%
%   Placements whose holders could mend the fault by going elsewhere.

start_fault_placements(overlap(_, One, Other), Rng, Ids) :-
    span_load(One, Load),
    span_load(Other, OtherLoad),
    Both is Load + OtherLoad,
    draw(Rng, Both, Number),
    (   Number < Load -> span_ids(Other, Ids) ; span_ids(One, Ids) ).
start_fault_placements(too_few(Set), _, Ids) :-
    start_set_spans(Set, Spans),
    findall(Id, ( member(Span, Spans), span_load(Span, Load), Load > 1,
                  span_ids(Span, Own), member(Id, Own) ), Ids).
start_fault_placements(too_many(Set), Rng, Ids) :-
    open_spans(Set, Open),
    pick(Rng, Open, One),
    pick(Rng, Open, Other),
    start_fault_placements(overlap(Set, One, Other), Rng, Ids).

%!  start_is_free(+Sets, +Placement) is semidet.
%
%   One more unit there would make no overlap and open no span too many.

start_is_free(Sets, placement(_, P, From, To, _)) :-
    (   Set = start_set(P, Aligned, _, Max, _, _, _, _),
        memberchk(Set, Sets),
        open_spans(Set, Open),
        \+ memberchk(span(From, _, _, _, _, _), Open)
    ->  length(Open, Count),
        Count < Max,
        \+ ( Aligned == true, member(span(Start, End, _, _, _, _), Open), Start < To, From < End )
    ;   true
    ).
