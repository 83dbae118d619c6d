:- module(weekly_costs,
          [ aim_weight/3,               % +Grid, +Aim, -Weight
            class_spread/3,             % +Grid, +Class, -Days
            class_wishes/3,             % +Grid, +Class, -Wishes
            overfull_cost/4,            % +Grid, +Class, +R, -Cost
            day_weights/2,              % +Grid, -Weights
            day_cost/4,                 % +Spans, +Fillable, +Weights, -Cost
            group_classes/2,            % +Grid, -Groups
            homes/3,                    % +Grid, +Previous, -Homes
            least_moves/2,              % +Homes, -Moves
            least_cost/2                % +Grid, -Cost
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../engine/grouping').
:- use_module(weekly_grid).
:- use_module(weekly_problem).

/** <module> The score in steps, and the moves

The _cost_ of a timetable is minus its score. It has a part for each meeting (wishes,
overfull), for each class (spread, room_changes) and for each group's day (gaps, isolated,
days). No aim has a negative weight.

A _home_ is where a meeting of a previous timetable was, if its class may still be there.
It is a place, whose weeks are unbound if any will do.
*/

%!  aim_weight(+Grid, +Aim, -Weight) is det.
%!  class_spread(+Grid, +Class, -Days) is det.

aim_weight(Grid, Aim, Weight) :-
    (   aim(Grid, aim(Aim, Stated)) -> Weight = Stated ; Weight = 0 ).

class_spread(Grid, Class, Days) :-
    class_fact(Class, class(C, _, _, _, _, _)),
    (   aim(Grid, spread(C, Stated)) -> Days = Stated ; Days = 0 ).

aim(Grid, Aim) :-
    grid_problem(Grid, Problem),
    problem_aims(Problem, Aims),
    memberchk(Aim, Aims).

%!  class_wishes(+Grid, +Class, -Wishes) is det.
%
%   A meeting of the class has the Cost of each wish(Starts, R or any, Cost) that it fits.

class_wishes(Grid, Class, Wishes) :-
    grid_problem(Grid, Problem),
    problem_aims(Problem, Aims),
    class_fact(Class, class(C, _, Gs, Ts, _, _)),
    class_minutes(Class, Minutes),
    class_starts(Class, All),
    findall(wish(Starts, R, Cost),
            ( member(wish(Course, G, T, R, Windows, Weight), Aims),
              memberchk(Course, [any, C]),
              memberchk(G, [any|Gs]),
              memberchk(T, [any|Ts]),
              (   Windows == any -> Wished = All ; window_starts(Grid, Minutes, Windows, Wished) ),
              Starts is Wished /\ All,
              Cost is -Weight
            ),
            Wishes).

%!  overfull_cost(+Grid, +Class, +R, -Cost) is det.

overfull_cost(Grid, Class, R, Cost) :-
    grid_problem(Grid, Problem),
    class_fact(Class, class(_, _, _, _, Size, _)),
    (   problem_room(Problem, R, room(_, _, Seats)), Seats \== inf, Seats < Size
    ->  aim_weight(Grid, overfull, Weight),
        Cost is Weight * (Size - Seats)
    ;   Cost = 0
    ).

%!  day_weights(+Grid, -Weights) is semidet.
%!  day_cost(+Spans, +Fillable, +Weights, -Cost) is det.
%
%   Spans has the set of steps of each meeting that a group has on a day. Further meetings
%   within the steps Fillable cannot bring it below Cost. There are no Weights if such a day
%   never costs anything.

day_weights(Grid, weights(Gaps, Isolated, Days)) :-
    maplist(aim_weight(Grid), [gaps, isolated, days], [Gaps, Isolated, Days]),
    Gaps + Isolated + Days > 0.

day_cost([], _, _, 0).
day_cost([Span|Spans], Fillable, weights(Gaps, Isolated, Days), Cost) :-
    busy(Spans, Span, Busy),
    Filled is Busy \/ Fillable,
    (   Isolated == 0 -> Alone = 0 ; isolated([Span|Spans], Filled, 0, Alone) ),
    Free is popcount(((2 << msb(Busy)) - (Busy /\ -Busy)) /\ \Filled),
    Cost is Days + Gaps * Free + Isolated * Alone.

busy([], Busy, Busy).
busy([Span|Spans], Busy0, Busy) :-
    Busy1 is Busy0 \/ Span,
    busy(Spans, Busy1, Busy).

isolated([], _, Count, Count).
isolated([Span|Spans], Busy, Count0, Count) :-
    (   (Span << 1 \/ Span >> 1) /\ Busy /\ \Span =:= 0 -> Count1 is Count0 + 1 ; Count1 = Count0 ),
    isolated(Spans, Busy, Count1, Count).

%!  group_classes(+Grid, -Groups) is det.
%
%   Ks-Count for each list of classes that Count groups have, and no others.

group_classes(Grid, Groups) :-
    grid_constraints(Grid, Constraints),
    findall(Ks, member(load(group(_), Ks, _), Constraints), All),
    msort(All, Sorted),
    clumped(Sorted, Groups).

%!  homes(+Grid, +Previous, -Homes) is det.
%
%   Homes has homes(K, Wanted, Places) for each class with Previous meetings. Its moves are
%   Wanted less the number of its meetings that are each at another of the Places.

homes(Grid, Previous, Homes) :-
    findall(K-Found,
            ( member(Meeting, Previous),
              Meeting = meeting(C, N, _, _, _, _),
              grid_class_named(Grid, C, N, Class),
              class_id(Class, K),
              findall(Place, meeting_place(Grid, Meeting, _, Place), Places),
              home(Places, Found)
            ),
            Pairs),
    grouped(Pairs, ByClass),
    maplist(class_homes(Grid), ByClass, Homes).

home(Places, Found) :-
    (   Places = [place(Time, Day, R, Site, _), _|_]
    ->  Found = [place(Time, Day, R, Site, _)]
    ;   Found = Places
    ).

class_homes(Grid, K-Lists, homes(K, Wanted, Places)) :-
    grid_class(Grid, K, Class),
    class_count(Class, Count),
    length(Lists, Before),
    Wanted is min(Count, Before),
    append(Lists, Places).

%!  least_moves(+Homes, -Moves) is det.
%!  least_cost(+Grid, -Cost) is det.
%
%   Quick bounds: no timetable has fewer moves, or costs less.

least_moves(Homes, Moves) :-
    findall(Lost,
            ( member(homes(_, Wanted, Places), Homes),
              length(Places, Count),
              Lost is max(0, Wanted - Count)
            ),
            Numbers),
    sum_list(Numbers, Moves).

least_cost(Grid, Cost) :-
    findall(Least, ( grid_class(Grid, _, Class), least_class_cost(Grid, Class, Least) ), Costs),
    group_classes(Grid, Groups),
    pairs_values(Groups, Counts),
    maplist(sum_list, [Costs, Counts], [OfClasses, Busy]),
    aim_weight(Grid, days, Weight),
    Cost is OfClasses + Weight * Busy.

least_class_cost(Grid, Class, Cost) :-
    class_wishes(Grid, Class, Wishes),
    findall(Gain, ( member(wish(Starts, _, Gain), Wishes), Starts =\= 0, Gain < 0 ), Gains),
    sum_list(Gains, Wished),
    class_venues(Class, Venues),
    last(Venues, venue(Largest, _, _)),
    overfull_cost(Grid, Class, Largest, Overfull),
    class_count(Class, Count),
    class_spread(Grid, Class, Spread),
    grid_days(Grid, Days),
    length(Days, Week),
    aim_weight(Grid, spread, Weight),
    Cost is Count * (Wished + Overfull) + Weight * max(0, Spread - min(Count, Week)).
