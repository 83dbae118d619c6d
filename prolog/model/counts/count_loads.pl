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
