:- module(start_rules,
          [ start_rules/4,              % +Grid, +Choices, +Covers, -Rules
            set_start_weights/3,        % +Rules, +Weight, +Tariff
            floor_start_weights/3,      % +Rules, +Least, +Tariff
            price_starts/2,             % +Rules, +Tariff
            start_faults/3,             % +Rules, -Faults, ?Tail
            start_fault_holds/1,        % +Fault
            raise_start_weights/3,      % +Fault, +Step, +Tariff
            start_fault_choices/3,      % +Fault, +Dice, -Ids
            start_is_free/2             % +Rules, +Choice
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../../engine/rng').
:- use_module('../../grid').
:- use_module('../../proofs/packing').
:- use_module(cells).
:- use_module(places).

/** <module> Prices for `aligned` and `start_days`

These rules concern the set of a practical's spans that are _open_, that is,
taken by some unit. A practical that has either of them has a

    rule(P, Aligned, Min, Max, Demand, Spans, Weight, PricedFor)

with a span(From, To, Room, Cell, Ids, Surcharge) for each of its spans. The
cell counts the span's units, and under `aligned` it charges the spans that
overlap it. The surcharge steers towards the right number of open spans, and
away from one that would leave an aligned practical too few places for the
Demand. PricedFor tells whether the surcharges are up to date.

A fault is overlap(Rule, Span, Span), too_few(Rule) or too_many(Rule).
*/

%!  start_rules(+Grid, +Choices, +Covers, -Rules) is det.

start_rules(Grid, Choices, Covers, Rules) :-
    findall(P, ( grid_rule(Grid, aligned(P)) ; grid_rule(Grid, start_days(P, _, _)) ), Ps),
    sort(Ps, Different),
    maplist(start_rule(Grid, Choices, Covers), Different, Rules).

start_rule(Grid, Choices, Covers, P, rule(P, Aligned, Min, Max, Demand, Spans, 0, stale)) :-
    practical_places(Grid, Choices, Covers, P, Demand, Places),
    length(Places, Count),
    (   grid_rule(Grid, aligned(P)) -> Aligned = true ; Aligned = false ),
    findall(Least-Most, grid_rule(Grid, start_days(P, Least, Most)), Limits),
    foldl(narrower, Limits, 0-Count, Min-Max),
    maplist(span(Aligned, Places, Covers), Places, Spans).

narrower(Least-Most, Min0-Max0, Min-Max) :-
    Min is max(Min0, Least),
    Max is min(Max0, Most).

span(Aligned, Places, Covers, room(From, To, Room)-Ids, span(From, To, Room, Cell, Ids, 0)) :-
    (   Aligned == true -> rivals(Places, From, To, Rivals) ; Rivals = [] ),
    unbounded_cell(start, Rivals, Cell),
    count_in(Ids, Cell, Covers).

rivals([], _, _, []).
rivals([room(Start, End, _)-Ids|Places], From, To, Rivals) :-
    (   Start >= To -> Rivals = []
    ;   ( End =< From ; Start =:= From ) -> rivals(Places, From, To, Rivals)
    ;   append(Ids, More, Rivals), rivals(Places, From, To, More)
    ).

is_open(span(_, _, _, Cell, _, _)) :-
    arg(1, Cell, Load),
    Load > 0.

span_load(span(_, _, _, Cell, _, _), Load) :-
    cell_load(Cell, Load).

                 /*******************************
                 *           WEIGHTS            *
                 *******************************/

%!  set_start_weights(+Rules, +Weight, +Tariff) is det.
%!  floor_start_weights(+Rules, +Least, +Tariff) is det.
%
%   Make all weights equal, or raise those that are below Least.

set_start_weights(Rules, Weight, Tariff) :-
    forall(member(Rule, Rules), set_rule_weight(Rule, Weight)),
    forall(rules_cell(Rules, Cell), set_crowd(Cell, Weight, Tariff)).

floor_start_weights(Rules, Least, Tariff) :-
    forall(( member(Rule, Rules), arg(7, Rule, Weight), Weight < Least ),
           set_rule_weight(Rule, Least)),
    forall(( rules_cell(Rules, Cell), cell_crowd(Cell, Crowd), Crowd < Least ),
           set_crowd(Cell, Least, Tariff)).

rules_cell(Rules, Cell) :-
    member(rule(_, _, _, _, _, Spans, _, _), Rules),
    member(span(_, _, _, Cell, _, _), Spans).

set_rule_weight(Rule, Weight) :-
    nb_setarg(7, Rule, Weight),
    nb_setarg(8, Rule, stale).

%!  raise_start_weights(+Fault, +Step, +Tariff) is det.

raise_start_weights(overlap(Rule, One, Other), Step, Tariff) :-
    raise_span(One, Step, Tariff),
    raise_span(Other, Step, Tariff),
    raise_rule(Rule, Step).
raise_start_weights(too_few(Rule), Step, _) :-
    raise_rule(Rule, Step).
raise_start_weights(too_many(Rule), Step, _) :-
    raise_rule(Rule, Step).

raise_span(span(_, _, _, Cell, _, _), Step, Tariff) :-
    cell_crowd(Cell, Crowd0),
    Crowd is Crowd0 + Step,
    set_crowd(Cell, Crowd, Tariff).

raise_rule(Rule, Step) :-
    arg(7, Rule, Weight0),
    Weight is Weight0 + Step,
    set_rule_weight(Rule, Weight).

                 /*******************************
                 *          SURCHARGES          *
                 *******************************/

%!  price_starts(+Rules, +Tariff) is det.
%
%   Bring the surcharges up to date.

price_starts([], _).
price_starts([Rule|Rules], Tariff) :-
    Rule = rule(_, Aligned, Min, Max, Demand, Spans, Weight, PricedFor),
    open_bits(Spans, 0, Open),
    Count is popcount(Open),
    (   Open == PricedFor, Count =< Max
    ->  true
    ;   nb_setarg(8, Rule, Open),
        (   Aligned == true -> places_besides(Spans, Besides) ; Besides = [] ),
        (   Count < Min -> Opening is -Weight ; Count >= Max -> Opening = Weight ; Opening = 0 ),
        (   Count > Max -> Staying = Weight ; Staying = 0 ),
        arg(1, Tariff, Prices),
        surcharges(Spans, Besides, rates(Demand, Weight, Opening, Staying), Prices)
    ),
    price_starts(Rules, Tariff).

open_bits([], Bits, Bits).
open_bits([span(_, _, _, Cell, _, _)|Spans], Bits0, Bits) :-
    arg(1, Cell, Load),
    Bits1 is Bits0 << 1 + sign(Load),
    open_bits(Spans, Bits1, Bits).

surcharges([], _, _, _).
surcharges([Span|Spans], Besides0, Rates, Prices) :-
    Span = span(_, _, Room, Cell, Ids, Surcharge0),
    Rates = rates(Demand, Weight, Opening, Staying),
    (   Besides0 = [Elsewhere|Besides] -> true ; Elsewhere = Demand, Besides = [] ),
    arg(1, Cell, Load),
    (   Load =:= 0 -> ForNumber = Opening ; ForNumber is Staying // (Load + 1) ),
    Surcharge is ForNumber + 4 * Weight * max(0, Demand - Room - Elsewhere),
    (   Surcharge =:= Surcharge0
    ->  true
    ;   nb_setarg(6, Span, Surcharge),
        Delta is Surcharge - Surcharge0,
        add_to_each(Ids, Delta, Prices)
    ),
    surcharges(Spans, Besides, Rates, Prices).

% For each span, the most places before and after it in spans that respect the open ones.
places_besides(Spans, Besides) :-
    include(is_open, Spans, Open),
    usable(Spans, Open, Rooms),
    most_aligned(Rooms, _, Besides).

usable([], _, []).
usable([Span|Spans], Open0, [room(From, To, Room)|Rooms]) :-
    Span = span(From, To, Own, _, _, _),
    still_open(Open0, From, Open),
    (   Open = [span(Start, _, _, _, _, _)|_], Start < To, \+ is_open(Span)
    ->  Room = 0
    ;   Room = Own
    ),
    usable(Spans, Open, Rooms).

still_open(Open0, At, Open) :-
    (   Open0 = [span(_, To, _, _, _, _)|Later], To =< At
    ->  still_open(Later, At, Open)
    ;   Open = Open0
    ).

                 /*******************************
                 *            FAULTS            *
                 *******************************/

%!  start_faults(+Rules, -Faults, ?Tail) is det.

start_faults([], Tail, Tail).
start_faults([Rule|Rules], Faults, Tail) :-
    Rule = rule(_, Aligned, Min, Max, _, Spans, _, _),
    include(is_open, Spans, Open),
    length(Open, Count),
    (   Count < Min -> Faults = [too_few(Rule)|Overlaps]
    ;   Count > Max -> Faults = [too_many(Rule)|Overlaps]
    ;   Faults = Overlaps
    ),
    (   Aligned == true -> overlaps(Open, Rule, Overlaps, More) ; Overlaps = More ),
    start_faults(Rules, More, Tail).

overlaps([], _, Tail, Tail).
overlaps([One|Open], Rule, Faults, Tail) :-
    (   Open = [Other|_], arg(2, One, To), arg(1, Other, From), From < To
    ->  Faults = [overlap(Rule, One, Other)|More]
    ;   Faults = More
    ),
    overlaps(Open, Rule, More, Tail).

%!  start_fault_holds(+Fault) is semidet.

start_fault_holds(overlap(_, One, Other)) :-
    is_open(One),
    is_open(Other).
start_fault_holds(too_few(rule(_, _, Min, _, _, Spans, _, _))) :-
    open_bits(Spans, 0, Open),
    popcount(Open) < Min.
start_fault_holds(too_many(rule(_, _, _, Max, _, Spans, _, _))) :-
    open_bits(Spans, 0, Open),
    popcount(Open) > Max.

%!  start_fault_choices(+Fault, +Dice, -Ids) is det.
%
%   Choices whose holders could mend the fault by going elsewhere.

start_fault_choices(overlap(_, One, Other), Dice, Ids) :-
    span_load(One, Load),
    span_load(Other, OtherLoad),
    Sides is Load + OtherLoad,
    roll(Dice, Sides, Face),
    (   Face < Load -> arg(5, Other, Ids) ; arg(5, One, Ids) ).
start_fault_choices(too_few(Rule), _, Ids) :-
    arg(6, Rule, Spans),
    findall(Id, ( member(Span, Spans), span_load(Span, Load), Load > 1,
                  arg(5, Span, Own), member(Id, Own) ), Ids).
start_fault_choices(too_many(Rule), Dice, Ids) :-
    arg(6, Rule, Spans),
    include(is_open, Spans, Open),
    pick(Dice, Open, One),
    pick(Dice, Open, Other),
    start_fault_choices(overlap(Rule, One, Other), Dice, Ids).

%!  start_is_free(+Rules, +Choice) is semidet.
%
%   One more unit on Choice would make no overlap and open no span too many.

start_is_free(Rules, choice(_, P, From, To, _)) :-
    (   memberchk(rule(P, Aligned, _, Max, _, Spans, _, _), Rules),
        include(is_open, Spans, Open),
        \+ memberchk(span(From, _, _, _, _, _), Open)
    ->  length(Open, Count),
        Count < Max,
        \+ ( Aligned == true, member(span(Start, End, _, _, _, _), Open), Start < To, From < End )
    ;   true
    ).
