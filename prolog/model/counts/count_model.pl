:- module(count_model,
          [ count_model/3               % +Grid, -Intakes, -Rows
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../problem').
:- use_module('../grid').
:- use_module(demand).
:- use_module(packing).
:- use_module(sums).

/** <module> The rules, stated on how many units take each span

Who goes where is forgotten, so every plan gives a solution but not the other
way round. An intake(P, From, To, Count, Sofar, Used) has three quantities (see
sums.pl) for one span: the units that take it, those that take it or an earlier
one, and whether it is a start day. Used is `none` where no rule asks.

A series(P, Takers, Intakes, Total, Levels) is one practical. For each slot it
has a level(Begun, Ended, Load): how many of its units have begun by then, have
ended before, and are under way.

The grammar rules list row(Quantity) for the sums that the simplex method is to
keep within bounds, and implied(Quantity) for those that only serve propagation.
*/

%!  count_model(+Grid, -Intakes, -Rows) is semidet.
%
%   State the model and propagate. Fails only if there is no plan.

count_model(Grid, Intakes, Rows) :-
    phrase(model(Grid, AllSeries), Sums),
    maplist(arg(3), AllSeries, ByPractical),
    append(ByPractical, Intakes),
    maplist(arg(1), Sums, Quantities),
    settle(Quantities),
    convlist(row_quantity, Sums, Rows).

row_quantity(row(Quantity), Quantity).

model(Grid, AllSeries) -->
    { grid_demands(Grid, Demands),
      grid_problem(Grid, Problem),
      problem_rules(Problem, Rules),
      problem_pools(Problem, Pools),
      grid_loads(Grid, Loads)
    },
    foldl(series(Grid), Demands, AllSeries),
    foldl(link(Grid, AllSeries), Rules),
    foldl(resource(AllSeries), Loads),
    foldl(pool(AllSeries), Pools),
    no_overlap(Grid, AllSeries).

% A sum of Terms between two bounds, which may be `inf` or -inf.
bounded(Kind, Terms, Low, High, Sum) -->
    { sum_of(Terms, Sum), restrict(Sum, Low, High), Item =.. [Kind, Sum] },
    [Item].

once_each([], []).
once_each([Quantity|Quantities], [1*Quantity|Terms]) :-
    once_each(Quantities, Terms).

                 /*******************************
                 *        ONE PRACTICAL         *
                 *******************************/

series(Grid, demand(P, Takers, Musts, Openings), series(P, Takers, Intakes, Total, Levels)) -->
    { Everyone is popcount(Takers),
      practical_bounds(Grid, P, Everyone, Lows, Highs),
      maplist(opening_span, Openings, Spans),
      span_rooms(Spans, Highs, Rooms),
      quantity(0, 0, Zero)
    },
    intakes(Openings, Rooms, P, 0, 0, Zero, Total, Intakes),
    bounded(row, [1*Total], Musts, Everyone, _),
    { maplist(count_step, Intakes, Steps) },
    levels(Steps, Zero, Lows, Highs, row, Levels),
    start_rules(Grid, P, Musts, Intakes).

opening_span(opening(From, To, _, _, _, _), From-To).

count_step(intake(_, From, To, Count, Sofar, _), step(From, To, Count, Sofar)).

intakes([], [], _, _, _, Total, Total, []) --> [].
intakes([opening(From, To, Takers, Firsts, Lasts, Only)|Openings], [room(_, _, Room)|Rooms], P,
        Due0, Ready0, Before, Total, [intake(P, From, To, Count, Sofar, _)|Intakes]) -->
    { Most is min(Takers, Room),
      quantity(Only, Most, Count),
      Due is Due0 + Lasts,
      Ready is Ready0 + Firsts
    },
    bounded(implied, [1*Before, 1*Count], Due, Ready, Sofar),
    intakes(Openings, Rooms, P, Due, Ready, Sofar, Total, Intakes).

% The bounds for each slot, from the practical's own, its wards' and its resources'.
practical_bounds(Grid, P, Everyone, Lows, Highs) :-
    grid_slots(Grid, Slots),
    findall(0, between(1, Slots, _), Zeros),
    findall(Everyone, between(1, Slots, _), Unbound),
    grid_problem(Grid, Problem),
    once(problem_practical(Problem, P, Practical)),
    practical_sites(Practical, Sites),
    grid_loads(Grid, Loads),
    (   Sites == []
    ->  AtWards = Zeros-Unbound
    ;   foldl(add_ward(Loads, P, Unbound), Sites, Zeros-Zeros, AtWards)
    ),
    foldl(within_load(P), Loads, AtWards, Lows-Highs).

add_ward(Loads, P, Unbound, Site, Lows0-Highs0, Lows-Highs) :-
    (   memberchk(load(ward(P, Site), _, WardLows, WardHighs), Loads)
    ->  maplist(plus, Lows0, WardLows, Lows),
        maplist(plus, Highs0, WardHighs, Highs)
    ;   Lows = Lows0,
        maplist(plus, Highs0, Unbound, Highs)
    ).

within_load(P, load(_, Users, Least, Most), Lows0-Highs0, Lows-Highs) :-
    (   memberchk(P-any, Users)
    ->  maplist(lower, Highs0, Most, Highs),
        (   Users = [_] -> maplist(higher, Lows0, Least, Lows) ; Lows = Lows0 )
    ;   Lows = Lows0, Highs = Highs0
    ).

lower(A, B, Lower) :- Lower is min(A, B).
higher(A, B, Higher) :- Higher is max(A, B).

% Each load is stated twice. As the sum of the spans under way it bounds these;
% as Begun - Ended it carries bounds through the whole calendar.
levels(Steps, Zero, Lows, Highs, Kind, Levels) -->
    levels(Lows, Highs, 0, Steps, [], level(Zero, Zero, Zero), Kind, Levels).

levels([], [], _, _, _, _, _, []) --> [].
levels([Low|Lows], [High|Highs], Slot, Steps0, Running0, Level0, Kind, [Level|Levels]) -->
    { Level0 = level(Begun0, Ended0, _),
      (   Running0 = [step(_, Slot, _, Ended)|Running1] -> true
      ;   Running1 = Running0, Ended = Ended0
      ),
      (   Steps0 = [Step|Steps], Step = step(Slot, _, _, Begun)
      ->  append(Running1, [Step], Running)
      ;   Steps = Steps0, Running = Running1, Begun = Begun0
      )
    },
    (   { same_term(Begun, Begun0), same_term(Ended, Ended0) }
    ->  { Level = Level0 }
    ;   { Level = level(Begun, Ended, Sum) },
        stretch(Kind, Running, Begun, Ended, Sum)
    ),
    { Level = level(_, _, Load), restrict(Load, Low, High), Next is Slot + 1 },
    levels(Lows, Highs, Next, Steps, Running, Level, Kind, Levels).

stretch(Kind, Steps, Through, Before, Sum) -->
    { maplist(step_term, Steps, Terms) },
    bounded(Kind, Terms, 0, inf, Sum),
    { Steps = [_, _|_] -> also_sum_of([1*Through, -1*Before], Sum) ; true }.

step_term(step(_, _, Quantity, _), 1*Quantity).

                 /*******************************
                 *    ALIGNED AND START_DAYS    *
                 *******************************/

start_rules(Grid, P, Musts, Intakes) -->
    { findall(Min-Max, grid_rule(Grid, start_days(P, Min, Max)), Bounds) },
    (   { grid_rule(Grid, aligned(P)), overlapping(Intakes) }
    ->  aligned(Grid, Musts, Bounds, Intakes)
    ;   { Bounds \== [] }
    ->  { maplist(at_least(1), Intakes, Leasts), quantity(0, 0, Zero) },
        start_days(Bounds, Musts, Intakes, Leasts, Zero, _)
    ;   { maplist(unflagged, Intakes) }
    ).

overlapping(Intakes) :-
    nextto(intake(_, _, To, _, _, _), intake(_, From, _, _, _, _), Intakes),
    From < To,
    !.

at_least(Least, _, Least).

unflagged(intake(_, _, _, _, _, none)).

% Unless start days are counted, a span may be used and stay empty. So it is
% enough to try the sets of spans to which no other can be added.
aligned(Grid, Musts, Bounds, Intakes) -->
    { maplist(intake_room, Intakes, Rooms),
      most_aligned(Rooms, _, Besides),
      (   Bounds == [] -> Floor = 0 ; Floor = 1 ),
      maplist(left_over(Musts, Floor), Besides, Leasts),
      grid_slots(Grid, Slots),
      findall(0, between(1, Slots, _), Zeros),
      findall(1, between(1, Slots, _), Ones),
      quantity(0, 0, Zero)
    },
    start_days(Bounds, Musts, Intakes, Leasts, Zero, Steps),
    levels(Steps, Zero, Zeros, Ones, implied, _),
    (   { Bounds == [] } -> foldl(used_or_blocked(Steps, Zero), Steps) ; [] ).

intake_room(intake(_, From, To, Count, _, _), room(From, To, Most)) :-
    range(Count, _, Most).

left_over(Musts, Floor, Besides, Least) :-
    Least is max(Floor, Musts - Besides).

used_or_blocked(Steps, Zero, step(From, To, _, _)) -->
    { overlapping_steps(Steps, From, To, Zero, Before, Overlapping),
      last(Overlapping, step(_, _, _, Through))
    },
    stretch(implied, Overlapping, Through, Before, Sum),
    { restrict(Sum, 1, inf) }.

overlapping_steps([Step|Steps], From, To, Before0, Before, Overlapping) :-
    Step = step(Start, End, _, Sofar),
    Start < To,
    !,
    (   End =< From
    ->  overlapping_steps(Steps, From, To, Sofar, Before, Overlapping)
    ;   Overlapping = [Step|Later],
        overlapping_steps(Steps, From, To, Before0, Before, Later)
    ).
overlapping_steps(_, _, _, Before, Before, []).

start_days(Bounds, Musts, Intakes, Leasts, Zero, Steps) -->
    flags(Intakes, Leasts, Zero, Days, Steps),
    { maplist(intake_room, Intakes, Rooms),
      sort(3, @>=, Rooms, Descending),
      fewest_rooms(Descending, Musts, 0, Fewest),
      foldl(within_bounds, Bounds, Fewest-inf, Min-Max)
    },
    bounded(implied, [1*Days], Min, Max, _).

within_bounds(Min-Max, Low0-High0, Low-High) :-
    Low is max(Low0, Min),
    High is min(High0, Max).

fewest_rooms(Rooms, Units, Taken0, Taken) :-
    (   Units =< 0
    ->  Taken = Taken0
    ;   Rooms = [room(_, _, Room)|Smaller],
        Left is Units - Room,
        Taken1 is Taken0 + 1,
        fewest_rooms(Smaller, Left, Taken1, Taken)
    ).

% Least * Used =< Count =< Most * Used
flags([], [], Days, Days, []) --> [].
flags([intake(_, From, To, Count, _, Used)|Intakes], [Least|Leasts], Before, Days,
      [step(From, To, Used, Sofar)|Steps]) -->
    { range(Count, _, Most), quantity(0, 1, Used), Minus is -Least },
    bounded(implied, [Most*Used, -1*Count], 0, inf, _),
    (   { Least > 0 } -> bounded(implied, [1*Count, Minus*Used], 0, inf, _) ; [] ),
    bounded(implied, [1*Before, 1*Used], 0, inf, Sofar),
    flags(Intakes, Leasts, Sofar, Days, Steps).

                 /*******************************
                 *      SEVERAL PRACTICALS      *
                 *******************************/

link(Grid, AllSeries, after(P, Qs)) -->
    !,
    foldl(after(Grid, AllSeries, P), Qs).
link(_, AllSeries, requires(P, Qs)) -->
    !,
    foldl(ahead(AllSeries, 0, P), Qs).
link(Grid, AllSeries, followed_by(P, Q)) -->
    !,
    followed_by(Grid, AllSeries, P, Q).
link(_, _, _) --> [].

after(Grid, AllSeries, P, Q) -->
    { groups_without(Grid, P, Q, Exempt) },
    ahead(AllSeries, Exempt, P, Q).

% No more units of P have begun than units of Q have ended, but for the Exempt.
ahead(AllSeries, Exempt, P, Q) -->
    { memberchk(series(P, _, Intakes, _, _), AllSeries),
      memberchk(series(Q, _, _, _, Levels), AllSeries)
    },
    foldl(ahead_at(Levels, Exempt), Intakes).

ahead_at(Levels, Exempt, intake(_, From, _, _, Begun, _)) -->
    { nth0(From, Levels, level(_, Ended, _)) },
    bounded(row, [1*Begun, -1*Ended], -inf, Exempt, _).

% As many units of Q begin as units of P end, in each slot and up to it, but for
% the groups that take only one of the two.
followed_by(Grid, AllSeries, P, Q) -->
    { groups_without(Grid, P, Q, OnlyP),
      groups_without(Grid, Q, P, OnlyQ),
      Minus is -OnlyQ,
      memberchk(series(P, _, Firsts, _, _), AllSeries),
      memberchk(series(Q, _, Seconds, _, _), AllSeries),
      quantity(0, 0, Zero)
    },
    handovers(Firsts, Seconds, Zero, Zero, Minus, OnlyP).

handovers([], [], _, _, _, _) --> !.
handovers(Firsts0, Seconds0, Ended0, Begun0, Low, High) -->
    { ( Firsts0 = [intake(_, _, End, _, _, _)|_] -> true ; End = inf ),
      ( Seconds0 = [intake(_, Start, _, _, _, _)|_] -> true ; Start = inf ),
      (   End =< Start
      ->  Firsts0 = [intake(_, _, _, Leaving, Ended, _)|Firsts], Terms = [1*Leaving|Minus]
      ;   Firsts = Firsts0, Ended = Ended0, Terms = Minus
      ),
      (   Start =< End
      ->  Seconds0 = [intake(_, _, _, Coming, Begun, _)|Seconds], Minus = [-1*Coming]
      ;   Seconds = Seconds0, Begun = Begun0, Minus = []
      )
    },
    bounded(row, Terms, Low, High, _),
    bounded(implied, [1*Ended, -1*Begun], Low, High, _),
    handovers(Firsts, Seconds, Ended, Begun, Low, High).

resource(AllSeries, load(resource(_), Users, Lows, Highs)) -->
    { pairs_keys(Users, Ps), Ps \= [_] },
    !,
    { include(series_among(Ps), AllSeries, Sharing) },
    shared_load(Sharing, Lows, Highs, _).
resource(_, _) --> [].

pool(AllSeries, pool(_, _, Ps, Takes)) -->
    { include(series_among(Ps), AllSeries, Offered),
      maplist(arg(4), Offered, Totals),
      once_each(Totals, Terms),
      sum_list(Takes, Wanted)
    },
    bounded(row, Terms, Wanted, Wanted, _).

series_among(Ps, series(P, _, _, _, _)) :-
    memberchk(P, Ps).

% In no slot are more units under way than there are groups. That holds for all
% practicals, and for those whose takers are among the takers of one of them.
no_overlap(Grid, AllSeries) -->
    { maplist(arg(2), AllSeries, Crowds),
      sort([-1|Crowds], Distinct),
      maplist(taken_only_by(AllSeries), Distinct, Sets0),
      sort(Sets0, Sets)
    },
    foldl(one_at_a_time(Grid, AllSeries), Sets).

taken_only_by(AllSeries, Crowd, Ps) :-
    findall(P, ( member(series(P, Takers, _, _, _), AllSeries), Takers /\ \Crowd =:= 0 ), Ps).

one_at_a_time(Grid, AllSeries, Ps) -->
    { groups_present(Grid, Ps, Highs),
      maplist(at_least(0), Highs, Lows),
      include(series_among(Ps), AllSeries, Sharing)
    },
    shared_load(Sharing, Lows, Highs, Loads),
    work_done(Grid, Sharing, Loads),
    { foldl(add_takers, Sharing, 0, Takers),
      Everyone is popcount(Takers),
      maplist(arg(3), Sharing, ByPractical),
      foldl(turns, ByPractical, Turns, []),
      keysort(Turns, Sorted),
      group_pairs_by_key(Sorted, BySlot)
    },
    foldl(changeover(Everyone, Loads), BySlot).

% By the end of each week, the loads so far add up to the work done on all units.
work_done(Grid, Sharing, Loads) -->
    { quantity(0, 0, Zero) },
    work_done(Loads, 1, Grid, Sharing, [1*Zero]).

work_done([_], _, _, _, _) --> !.
work_done([], _, _, _, _) --> [].
work_done([Load|Loads], Next, Grid, Sharing, Before) -->
    { Slot is Next - 1, Later is Next + 1, slot_week(Grid, Slot, Week) },
    (   { slot_week(Grid, Next, Week) }
    ->  work_done(Loads, Later, Grid, Sharing, [Load|Before])
    ;   bounded(implied, [Load|Before], 0, inf, Done),
        { foldl(series_work(Next), Sharing, Terms, []), also_sum_of(Terms, Done) },
        work_done(Loads, Later, Grid, Sharing, [1*Done])
    ).

% Summed by parts, over Sofar: its bounds are closer than those of the counts.
series_work(Until, series(_, _, Intakes, _, _), Terms0, Terms) :-
    work_terms(Intakes, Until, _, Terms0, Terms).

work_terms([intake(_, From, To, _, Sofar, _)|Intakes], Until, Work, Terms0, Terms) :-
    From < Until,
    !,
    Work is min(To, Until) - From,
    work_terms(Intakes, Until, Next, Terms1, Terms),
    Factor is Work - Next,
    (   Factor =:= 0 -> Terms0 = Terms1 ; Terms0 = [Factor*Sofar|Terms1] ).
work_terms(_, _, 0, Terms, Terms).

add_takers(series(_, Own, _, _, _), Takers0, Takers) :-
    Takers is Takers0 \/ Own.

% Slot-turn(Coming, Leaving) for each span, where Leaving is the count of the
% practical's span that ends as this one starts, or `none`.
turns(Intakes, Turns0, Turns) :-
    turns(Intakes, Intakes, Turns0, Turns).

turns([], _, Turns, Turns).
turns([Intake|Intakes], [intake(_, _, To, Count, _, _)|Later], Turns0, Turns) :-
    Intake = intake(_, From, _, Coming, _, _),
    (   To < From
    ->  turns([Intake|Intakes], Later, Turns0, Turns)
    ;   (   To =:= From -> Leaving = Count ; Leaving = none ),
        Turns0 = [From-turn(Coming, Leaving)|Turns1],
        turns(Intakes, [intake(_, _, To, Count, _, _)|Later], Turns1, Turns)
    ).

% Nobody takes a practical twice. So those who leave it, those who come to it
% and those who are in the middle of a unit are all different groups.
changeover(Everyone, Loads, Slot-Turns) -->
    { nth0(Slot, Loads, Load), maplist(less_coming, Turns, Terms) },
    bounded(implied, [Load|Terms], 0, inf, Staying),
    foldl(different_groups(Everyone, Staying), Turns).

less_coming(turn(Coming, _), -1*Coming).

different_groups(_, _, turn(_, none)) --> !.
different_groups(Everyone, Staying, turn(Coming, Leaving)) -->
    bounded(implied, [1*Staying, 1*Coming, 1*Leaving], 0, Everyone, _).

% The loads of all slots add up to the units times their lengths. So a slot can
% fall short of its bound only by as much as the whole calendar has to spare.
shared_load(Sharing, Lows, Highs, Terms) -->
    { maplist(arg(5), Sharing, Levels),
      foldl(add_energy, Sharing, 0-0, Least-Most)
    },
    slot_loads(Lows, Highs, Levels, Terms),
    bounded(implied, Terms, Least, Most, _).

slot_loads([], [], _, []) --> [].
slot_loads([Low|Lows], [High|Highs], Levels, [1*Load|Loads]) -->
    { maplist(first_load, Levels, Terms, Later) },
    bounded(row, Terms, Low, High, Load),
    slot_loads(Lows, Highs, Later, Loads).

first_load([level(_, _, Load)|Levels], 1*Load, Levels).

add_energy(series(_, _, Intakes, Total, _), Least0-Most0, Least-Most) :-
    (   maplist(intake_length, Intakes, Lengths),
        min_list(Lengths, Shortest),
        max_list(Lengths, Longest)
    ->  range(Total, Fewest, Units),
        Least is Least0 + Fewest * Shortest,
        Most is Most0 + Units * Longest
    ;   Least = Least0, Most = Most0
    ).

intake_length(intake(_, From, To, _, _, _), Length) :-
    Length is To - From.
