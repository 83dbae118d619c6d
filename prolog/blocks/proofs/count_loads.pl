:- module(count_loads,
          [ resource//2,                % +AllSeries, +Load
            no_overlap//2               % +Grid, +AllSeries
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../grid').
:- use_module(count_series).
:- use_module(demand).
:- use_module(levels).
:- use_module(sums).

/** <module> What several practicals share in the counts model: resources and the groups' time
*/

%!  resource(+AllSeries, +Load)// is semidet.
%
%   State Load, unless it bounds one practical only.

resource(AllSeries, load(resource(_), Users, Lows, Highs)) -->
    { pairs_keys(Users, Ps), Ps \= [_] },
    !,
    { include(series_among(Ps), AllSeries, Sharing) },
    shared_load(Sharing, Lows, Highs, _).
resource(_, _) --> [].

%!  no_overlap(+Grid, +AllSeries)// is semidet.
%
%   In no slot are more units under way than there are groups. That holds for all
%   practicals, and for those whose takers are among the takers of one of them.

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
      for_each(Highs, 0, Lows),
      include(series_among(Ps), AllSeries, Sharing)
    },
    shared_load(Sharing, Lows, Highs, Loads),
    work_done(Grid, Sharing, Loads),
    changeovers(Sharing, Loads).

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

% Nobody takes a practical twice. So whoever comes to one was idle in the slot
% before or has just left another, and likewise for whoever leaves one. That says
% little unless the groups have at most one slot free.
changeovers(Sharing, Loads) -->
    { foldl(add_takers, Sharing, 0, Takers),
      Everyone is popcount(Takers),
      foldl(add_energy, Sharing, 0-0, _-Work),
      length(Loads, Slots)
    },
    (   { Work >= Everyone * (Slots - 1) }
    ->  { maplist(arg(3), Sharing, ByPractical),
          append(ByPractical, Intakes),
          foldl(turns, Intakes, Turns, []),
          keysort(Turns, Sorted),
          group_pairs_by_key(Sorted, BySlot)
        },
        foldl(changeover(Everyone, Loads), BySlot)
    ;   []
    ).

add_takers(series(_, Own, _, _, _), Takers0, Takers) :-
    Takers is Takers0 \/ Own.

turns(intake(P, From, To, Count, _, _), [From-coming(P-Count), To-leaving(P-Count)|Turns], Turns).

changeover(Everyone, Loads, Slot-Turns) -->
    (   { succ(Previous, Slot), nth0(Previous, Loads, Before), nth0(Slot, Loads, After) }
    ->  { convlist(turn(coming), Turns, Coming), convlist(turn(leaving), Turns, Leaving) },
        foldl(from_others(Everyone, Before, Leaving), Coming),
        foldl(from_others(Everyone, After, Coming), Leaving)
    ;   []
    ).

turn(Direction, Turn, Units) :-
    Turn =.. [Direction, Units].

from_others(Everyone, Load, Opposite, P-Count) -->
    (   { selectchk(P-_, Opposite, Others) }
    ->  { maplist(negative_term, Others, Terms) },
        bounded(implied, [1*Count, Load|Terms], 0, Everyone, _)
    ;   []
    ).

negative_term(_-Count, -1*Count).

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
