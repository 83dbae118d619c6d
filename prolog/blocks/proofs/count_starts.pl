:- module(count_starts,
          [ start_rules//5              % +Grid, +P, +Musts, +Lows, +Intakes
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../grid').
:- use_module(levels).
:- use_module(packing).
:- use_module(sums).

/** <module> The rules `aligned` and `start_days` in the counts model
*/

%!  start_rules(+Grid, +P, +Musts, +Lows, +Intakes)// is semidet.
%
%   Bind Used in each intake. Musts groups must take P, and Lows has its least
%   load for each slot.

start_rules(Grid, P, Musts, Lows, Intakes) -->
    { findall(Min-Max, grid_rule(Grid, start_days(P, Min, Max)), Bounds) },
    (   { grid_rule(Grid, aligned(P)), overlapping(Intakes) }
    ->  aligned(Musts, Lows, Bounds, Intakes)
    ;   { Bounds \== [] }
    ->  { for_each(Intakes, 1, Leasts), quantity(0, 0, Zero) },
        start_days(Bounds, Musts, Intakes, Leasts, Zero, Steps),
        (   { sum_list(Lows, 0) } -> [] ; spans_in_use(Steps, Zero, Lows, inf) )
    ;   { maplist(unflagged, Intakes) }
    ).

% A slot with a least load lies in some used span, and each slot in Most at most.
spans_in_use(Steps, Zero, Lows, Most) -->
    { maplist(one_at_most, Lows, Fewest), for_each(Lows, Most, Mosts) },
    levels(Steps, Zero, Fewest, Mosts, implied, _).

one_at_most(Number, Capped) :-
    Capped is min(1, Number).

overlapping(Intakes) :-
    nextto(intake(_, _, To, _, _, _), intake(_, From, _, _, _, _), Intakes),
    From < To,
    !.

unflagged(intake(_, _, _, _, _, none)).

% Unless start days are counted, a span may be used and stay empty. So it is
% enough to try the sets of spans to which no other can be added.
aligned(Musts, Lows, Bounds, Intakes) -->
    { maplist(intake_room, Intakes, Rooms),
      most_aligned(Rooms, _, Besides),
      (   Bounds == [] -> Floor = 0 ; Floor = 1 ),
      maplist(left_over(Musts, Floor), Besides, Leasts),
      quantity(0, 0, Zero)
    },
    start_days(Bounds, Musts, Intakes, Leasts, Zero, Steps),
    spans_in_use(Steps, Zero, Lows, 1),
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
