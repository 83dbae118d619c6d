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
:- use_module('../../problem').
:- use_module('../../model/grid').
:- use_module(cells).
:- use_module(choices).
:- use_module(dice).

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
    practical_choices(Choices, P, All),
    same_spans(All, Stays),
    length(Stays, Count),
    (   grid_rule(Grid, aligned(P)) -> Aligned = true ; Aligned = false ),
    findall(Least-Most, grid_rule(Grid, start_days(P, Least, Most)), Limits),
    foldl(narrower, Limits, 0-Count, Min-Max),
    grid_classes(Grid, Classes),
    foldl(add_takers(P), Classes, 0, Demand),
    maplist(span(Aligned, Stays, Covers, Demand), Stays, Spans).

narrower(Least-Most, Min0-Max0, Min-Max) :-
    Min is max(Min0, Least),
    Max is min(Max0, Most).

add_takers(P, class(Groups, Courses, _), Demand0, Demand) :-
    (   memberchk(course(P, must, _), Courses)
    ->  length(Groups, Size), Demand is Demand0 + Size
    ;   Demand = Demand0
    ).

same_spans([], []).
same_spans([choice(Id, _, From, To, _)|Choices], Stays) :-
    same_spans(Choices, Later),
    (   Later = [stay(From, To, Ids)|Others]
    ->  Stays = [stay(From, To, [Id|Ids])|Others]
    ;   Stays = [stay(From, To, [Id])|Later]
    ).

span(Aligned, Stays, Covers, Demand, stay(From, To, Ids), span(From, To, Room, Cell, Ids, 0)) :-
    foldl(add_room(Covers, Demand), Ids, 0, Room),
    (   Aligned == true -> rivals(Stays, From, To, Rivals) ; Rivals = [] ),
    unbounded_cell(start, Rivals, Cell),
    count_in(Ids, Cell, Covers).

% Sites that share a bound are counted twice, which does no harm to a price.
add_room(Covers, Demand, Id, Room0, Room) :-
    arg(Id, Covers, Cells),
    lowest_high(Cells, Demand, Own),
    Room is Room0 + Own.

lowest_high([], High, High).
lowest_high([Cell|Cells], High0, High) :-
    cell_high(Cell, Own),
    High1 is min(High0, Own),
    lowest_high(Cells, High1, High).

rivals([], _, _, []).
rivals([stay(Start, End, Ids)|Stays], From, To, Rivals) :-
    (   Start >= To -> Rivals = []
    ;   ( End =< From ; Start =:= From ) -> rivals(Stays, From, To, Rivals)
    ;   append(Ids, More, Rivals), rivals(Stays, From, To, More)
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
        (   Aligned == true -> places_with(Spans, Places) ; Places = [] ),
        (   Count < Min -> Opening is -Weight ; Count >= Max -> Opening = Weight ; Opening = 0 ),
        (   Count > Max -> Staying = Weight ; Staying = 0 ),
        arg(1, Tariff, Prices),
        surcharges(Spans, Places, rates(Demand, Weight, Opening, Staying), Prices)
    ),
    price_starts(Rules, Tariff).

open_bits([], Bits, Bits).
open_bits([span(_, _, _, Cell, _, _)|Spans], Bits0, Bits) :-
    arg(1, Cell, Load),
    Bits1 is Bits0 << 1 + sign(Load),
    open_bits(Spans, Bits1, Bits).

surcharges([], _, _, _).
surcharges([Span|Spans], Places0, Rates, Prices) :-
    Span = span(_, _, _, Cell, Ids, Surcharge0),
    Rates = rates(Demand, Weight, Opening, Staying),
    (   Places0 = [Own|Places] -> true ; Own = Demand, Places = [] ),
    arg(1, Cell, Load),
    (   Load =:= 0 -> ForNumber = Opening ; ForNumber is Staying // (Load + 1) ),
    Surcharge is ForNumber + 4 * Weight * max(0, Demand - Own),
    (   Surcharge =:= Surcharge0
    ->  true
    ;   nb_setarg(6, Span, Surcharge),
        Delta is Surcharge - Surcharge0,
        add_to_each(Ids, Delta, Prices)
    ),
    surcharges(Spans, Places, Rates, Prices).

% For each span, the most places in spans that don't overlap each other, if it is
% one of them and the others respect the open ones.
places_with(Spans, Places) :-
    include(is_open, Spans, Open),
    usable(Spans, Open, Forward, [], Backward),
    most_before(Forward, Befores),
    most_before(Backward, Reversed),
    reverse(Reversed, Afters),
    total_places(Spans, Befores, Afters, Places).

usable([], _, [], Backward, Backward).
usable([Span|Spans], Open0, [room(From, To, Room)|Forward], Backward0, Backward) :-
    Span = span(From, To, Own, _, _, _),
    still_open(Open0, From, Open),
    (   Open = [span(Start, _, _, _, _, _)|_], Start < To, \+ is_open(Span)
    ->  Room = 0
    ;   Room = Own
    ),
    MirroredFrom is -To,
    MirroredTo is -From,
    usable(Spans, Open, Forward, [room(MirroredFrom, MirroredTo, Room)|Backward0], Backward).

still_open(Open0, At, Open) :-
    (   Open0 = [span(_, To, _, _, _, _)|Later], To =< At
    ->  still_open(Later, At, Open)
    ;   Open = Open0
    ).

% Spans end in the order in which they start, so those under way form a queue.
most_before(Rooms, Befores) :-
    most_before(Rooms, 0, Queue, Queue, Befores).

most_before([], _, _, _, []).
most_before([room(From, To, Room)|Rooms], Most0, Queue0, Tail0, [Most|Befores]) :-
    ended(Queue0, From, Most0, Queue, Most),
    With is Most + Room,
    Tail0 = [To-With|Tail],
    most_before(Rooms, Most, Queue, Tail, Befores).

ended(Queue0, At, Most0, Queue, Most) :-
    (   nonvar(Queue0), Queue0 = [To-With|Later], To =< At
    ->  Most1 is max(Most0, With),
        ended(Later, At, Most1, Queue, Most)
    ;   Queue = Queue0, Most = Most0
    ).

total_places([], [], [], []).
total_places([span(_, _, Room, _, _, _)|Spans], [Before|Befores], [After|Afters], [Total|Totals]) :-
    Total is Before + Room + After,
    total_places(Spans, Befores, Afters, Totals).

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
