:- module(crowding,
          [ shortage/2                  % +Grid, -Finding
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../grid').
:- use_module('../problem').
:- use_module(census).
:- use_module(minima).
:- use_module(practical_places).
:- use_module(workload).

/** <module> Counts that show why the groups together have no plan

Each is a bound that holds for every plan: it needs at least so many, and has
at most so many. Sets of slots are bits.
*/

most_windows(60).

%!  shortage(+Grid, -Finding) is nondet.
%
%   Findings whose `needs` is more than their `has`.

shortage(Grid, finding(Kind, Fields)) :-
    (   minimum_count(Kind, Grid, Fields) ; count(Kind, Grid, Fields) ),
    memberchk(needs(Needs), Fields),
    memberchk(has(Has), Fields),
    Needs > Has.

count(places, Grid, Fields) :-
    grid_problem(Grid, Problem),
    problem_practical(Problem, P, _),
    demands(Grid, P, All),
    most_windows(Most),
    limit(Most, distinct(Demands, confined(All, Demands))),
    supply(Grid, P, Demands, Counted),
    (   Demands == All
    ->  Fields = Counted
    ;   pairs_values(Demands, GroupSets),
        ord_union(GroupSets, Groups),
        Fields = [groups(Groups)|Counted]
    ).
count(pool_places, Grid, [pool(K), needs(Needs), has(Has), unit(places)]) :-
    grid_problem(Grid, Problem),
    problem_pools(Problem, Pools),
    member(pool(K, _, Ps, Takes), Pools),
    sum_list(Takes, Needs),
    aggregate_all(sum(Seats), ( member(P, Ps), seats(Grid, P, Seats) ), Has).
count(Kind, Grid, [owner(resource(R)), days(Days), needs(Needs), has(Has), unit(Unit)]) :-
    grid_load(Grid, load(resource(R), Users, _, Highs)),
    findall(Demand, ( member(P-_, Users), demands(Grid, P, Own), member(Demand, Own) ), Demands),
    most_windows(Most),
    (   Kind = places, Unit = places, grid_slot(Grid, From), To is From + 1
    ;   Kind = usage, grid_measure(Grid, Unit), limit(Most, window(Demands, From, To))
    ),
    maplist(least_use(Grid, Unit, From, To), Demands, Uses),
    sum_list(Uses, Needs),
    findall(Option, ( member(Options-_, Demands), member(Option, Options) ), AllOptions),
    covered_slots(AllOptions, Covered),
    Slots is Covered /\ ((1 << To) - (1 << From)),
    weighed(Grid, Unit, Highs, Slots, Has),
    Needs > Has,
    days_in(Grid, Slots, Days).
count(Kind, Grid, [days(Days), needs(Needs), has(Has), unit(Unit)]) :-
    grid_measure(Grid, Measure),
    findall(Size-Slots-Spare, spare_time(Grid, Measure, Size, Slots, Spare), Crowds),
    open_places(Grid, Places),
    (   Kind = crowd, Unit = places,
        findall(Busy-Open,
                ( nth0(Slot, Places, Open),
                  aggregate_all(sum(Size * getbit(Slots, Slot)), member(Size-Slots-0, Crowds), Busy)
                ),
                Pairs),
        member(Needs-Has, Pairs),
        Needs > Has,
        days_where(Grid, Pairs, Needs-Has, Days)
    ;   Kind = crowd_usage, Unit = Measure,
        everyone(Grid, Everyone),
        aggregate_all(sum(1 << Slot), ( nth0(Slot, Places, Open), Open < Everyone ), Scarce),
        maplist(crowd_use(Grid, Unit, Scarce), Crowds, Uses),
        sum_list(Uses, Needs),
        weighed(Grid, Unit, Places, Scarce, Has),
        days_in(Grid, Scarce, Days)
    ).

% All the demands, those within the options of one, or those within a window.
confined(All, All) :-
    All \== [].
confined(All, Demands) :-
    member(Among-_, All),
    findall(Options-Groups, ( member(Options-Groups, All), ord_subset(Options, Among) ), Demands).
confined(All, [First|Others]) :-
    window(All, From, To),
    include(within(From, To), All, [First|Others]).

window(Demands, From, To) :-
    findall(Start-End, ( member(Demand, Demands), hull(Demand, Start, End) ), Hulls),
    pairs_keys_values(Hulls, Starts, Ends),
    sort(Starts, Froms),
    sort(0, @>, Ends, Tos),
    member(From, Froms),
    member(To, Tos),
    From < To.

hull([option(From, End, Site)|Options]-_, From, To) :-
    last([option(From, End, Site)|Options], option(_, To, _)).

within(From, To, Demand) :-
    hull(Demand, Start, End),
    From =< Start, End =< To.

least_use(Grid, Unit, From, To, Options-Groups, Use) :-
    aggregate_all(min(Length),
                  ( member(option(Start, End, _), Options),
                    First is max(From, Start),
                    Last is max(First, min(To, End)),
                    length_in(Grid, Unit, First, Last, Length)
                  ),
                  Least),
    length(Groups, Size),
    Use is Size * Least.

spare_time(Grid, Unit, Size, Slots, Spare) :-
    old_classes(Grid, Classes),
    member(Class, Classes),
    Class = class(Groups, _, _),
    length(Groups, Size),
    workload(Grid, Unit, Class, Needs, Slots),
    slots_extent(Grid, Unit, Slots, Has),
    Spare is Has - Needs.

crowd_use(Grid, Unit, Among, Size-Slots-Spare, Use) :-
    Within is Among /\ Slots,
    slots_extent(Grid, Unit, Within, Length),
    Use is Size * max(0, Length - Spare).

seats(Grid, P, Seats) :-
    offered(Grid, P-any, Options, Takers),
    places(Grid, P, Options, Places),
    Seats is min(Takers, Places).

% For each slot, how many groups all practicals together can hold.
open_places(Grid, Places) :-
    grid_problem(Grid, Problem),
    findall(Own, ( problem_practical(Problem, P, _), own_places(Grid, P, Own) ), [First|Others]),
    foldl(maplist(plus), Others, First, Places).

own_places(Grid, P, Places) :-
    presence(Grid, [P-any], Presence),
    offered(Grid, P-any, Options, _),
    slot_places(Grid, P, Options, Highs),
    lower_each(Presence, Highs, Places).
