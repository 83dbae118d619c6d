:- module(shortages,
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
:- use_module('../../model/counts/packing').
:- use_module('../../model/grid').
:- use_module('../../problem').
:- use_module(places).
:- use_module(workload).

/** <module> Counts that show why the groups together have no plan

Each is a bound that holds for every plan: it needs at least so many, and has
at most so many. Sets of slots are bits.
*/

most_windows(60).

%!  shortage(+Grid, -Finding) is nondet.
%
%   Findings whose `needs` is more than their `has`, the plainest first.

shortage(Grid, finding(Kind, Fields)) :-
    count(Kind, Grid, Fields),
    memberchk(needs(Needs), Fields),
    memberchk(has(Has), Fields),
    Needs > Has.

count(bounds, Grid, [owner(Owner), days(Days), needs(Low), has(High), unit(places)]) :-
    grid_load(Grid, load(Owner, Users, Lows, Own)),
    (   Users = [P-Site]
    ->  offered(Grid, P-Site, [Option|Options], _),
        slot_places(Grid, P, [Option|Options], Allowed),
        lower_each(Own, Allowed, Highs)
    ;   Highs = Own
    ),
    everyone(Grid, Everyone),
    pairs_keys_values(Bounds, Lows, Highs),
    distinct(Low-High, ( member(Low-High, Bounds), Low > High, High < Everyone )),
    days_where(Grid, Bounds, Low-High, Days).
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
    aggregate_all(sum(Use), ( member(Demand, Demands), least_use(Grid, Unit, From, To, Demand, Use) ), Needs),
    findall(Option, ( member(Options-_, Demands), member(Option, Options) ), AllOptions),
    covered_slots(AllOptions, Covered),
    Slots is Covered /\ ((1 << To) - (1 << From)),
    weighed(Grid, Unit, Highs, Slots, Has),
    Needs > Has,
    slots_days(Grid, Slots, Days).
count(start_days, Grid, [practicals([P]), needs(Min), has(Has), unit(days)]) :-
    grid_rule(Grid, start_days(P, Min, _)),
    offered(Grid, P-any, Options, _),
    findall(From-To, member(option(From, To, _), Options), Repeated),
    sort(Repeated, Spans),
    owner_highs(Grid, practical(P), Highs),
    span_rooms(Spans, Highs, Rooms),
    findall(room(From, To, 1), ( member(room(From, To, N), Rooms), N > 0 ), Open),
    (   grid_rule(Grid, aligned(P)) -> most_aligned(Open, Apart, _) ; length(Open, Apart) ),
    most_overlapping(Spans, Highs, Fitting),
    Has is min(Apart, Fitting).
count(starters, Grid, [practicals([P]), needs(Min), has(Takers), unit(groups)]) :-
    grid_rule(Grid, start_days(P, Min, _)),
    offered(Grid, P-any, _, Takers).
count(forced_starts, Grid, [practicals([P]), days(Days), needs(Needs), has(Max), unit(days)]) :-
    grid_rule(Grid, start_days(P, _, Max)),
    demands(Grid, P, Demands),
    setof(Day, forced_start(Grid, Demands, Day), Days),
    length(Days, Needs).
count(attendance, Grid, [owner(Owner), days(Days), needs(Low), has(Present), unit(groups)]) :-
    grid_load(Grid, load(Owner, Users, Lows, _)),
    presence(Grid, Users, Presence),
    pairs_keys_values(Pairs, Lows, Presence),
    distinct(Low-Present, ( member(Low-Present, Pairs), Low > Present )),
    days_where(Grid, Pairs, Low-Present, Days).
count(cover, Grid, [owner(Owner), days(Days), needs(Needs), has(Takers), unit(groups)]) :-
    grid_load(Grid, load(Owner, [User], Lows, _)),
    offered(Grid, User, Options, Takers),
    fewest_to_cover(Lows, 0, Options, [], Needs),
    asking_slots(Lows, Slots),
    slots_days(Grid, Slots, Days).
count(min_usage, Grid, [owner(Owner), days(Days), needs(Needs), has(Has), unit(Unit)]) :-
    grid_load(Grid, load(Owner, Users, Lows, _)),
    grid_measure(Grid, Unit),
    asking_slots(Lows, Slots),
    weighed(Grid, Unit, Lows, Slots, Needs),
    Needs > 0,
    aggregate_all(sum(Use), most_use(Grid, Unit, Users, Slots, Use), Has),
    slots_days(Grid, Slots, Days).
count(min_loads, Grid, [practicals(Ps), days(Days), needs(Needs), has(Has), unit(groups)]) :-
    presence(Grid, everywhere, Presence),
    nth0(Slot, Presence, Has),
    findall(P-Low, ( grid_load(Grid, load(practical(P), _, Lows, _)), nth0(Slot, Lows, Low), Low > 0 ), Asked),
    pairs_keys_values(Asked, Ps, Least),
    sum_list(Least, Needs),
    Needs > Has,
    Slots is 1 << Slot,
    slots_days(Grid, Slots, Days).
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
        aggregate_all(sum(Use), ( member(Crowd, Crowds), crowd_use(Grid, Unit, Scarce, Crowd, Use) ), Needs),
        weighed(Grid, Unit, Places, Scarce, Has),
        slots_days(Grid, Scarce, Days)
    ).

grid_load(Grid, Load) :-
    grid_loads(Grid, Loads),
    member(Load, Loads).

grid_slot(Grid, Slot) :-
    grid_slots(Grid, Count),
    Last is Count - 1,
    between(0, Last, Slot).

everyone(Grid, Everyone) :-
    grid_problem(Grid, Problem),
    problem_groups(Problem, Groups),
    length(Groups, Everyone).

% The days of the slots for which the list has this Value.
days_where(Grid, Values, Value, Days) :-
    aggregate_all(sum(1 << Slot), nth0(Slot, Values, Value), Slots),
    slots_days(Grid, Slots, Days).

% The sum of a figure for each of the Slots, times the slot's length.
weighed(Grid, Unit, Figures, Slots, Sum) :-
    aggregate_all(sum(Figure * Length),
                  ( nth0(From, Figures, Figure),
                    getbit(Slots, From) =:= 1,
                    To is From + 1,
                    length_in(Grid, Unit, From, To, Length)
                  ),
                  Sum).

length_in(_, places, From, To, Length) => Length is To - From.
length_in(Grid, Unit, From, To, Length) => extent(Grid, Unit, From, To, Length).

                 /*******************************
                 *       WHO MUST BE WHERE      *
                 *******************************/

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

forced_start(Grid, Demands, Day) :-
    member([option(From, _, _)|Options]-_, Demands),
    forall(member(option(Other, _, _), Options), Other == From),
    slot_day(Grid, From, Day).

spare_time(Grid, Unit, Size, Slots, Spare) :-
    grid_classes(Grid, Classes),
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

                 /*******************************
                 *       WHO CAN BE WHERE       *
                 *******************************/

% The options that a class has for a load with these Users, or `everywhere`.
class_options(Grid, Users, Size, Own) :-
    grid_classes(Grid, Classes),
    member(class(Groups, Courses, _), Classes),
    length(Groups, Size),
    findall(Options,
            ( member(course(P, _, All), Courses),
              include(counts_for(Users, P), All, Options),
              Options \== []
            ),
            Own).

counts_for(everywhere, _, _) => true.
counts_for(Users, P, option(_, _, Site)) => draws_on(Users, P, Site).

% The options that any group has for a User, P-Site, and how many groups have one.
offered(Grid, User, Options, Takers) :-
    findall(Size-Own, class_options(Grid, [User], Size, [Own]), Pairs),
    pairs_keys_values(Pairs, Sizes, OptionSets),
    sum_list(Sizes, Takers),
    ord_union(OptionSets, Options).

seats(Grid, P, Seats) :-
    offered(Grid, P-any, Options, Takers),
    places(Grid, P, Options, Places),
    Seats is min(Takers, Places).

% For each slot, how many groups can be there.
presence(Grid, Users, Presence) :-
    findall(Size-Slots,
            ( class_options(Grid, Users, Size, Own), append(Own, Options), covered_slots(Options, Slots) ),
            Crowds),
    findall(Present,
            ( grid_slot(Grid, Slot),
              aggregate_all(sum(Size * getbit(Slots, Slot)), member(Size-Slots, Crowds), Present)
            ),
            Presence).

asking_slots(Lows, Slots) :-
    aggregate_all(sum(1 << Slot), ( nth0(Slot, Lows, Low), Low > 0 ), Slots).

% Whatever a slot lacks is best met by units that run as far as can be. Running
% has End-N for those that were added before.
fewest_to_cover([], _, _, Running, Fewest) :-
    pairs_values(Running, Counts),
    sum_list(Counts, Fewest).
fewest_to_cover([Low|Lows], Slot, Options, Running, Fewest) :-
    aggregate_all(sum(N), ( member(End-N, Running), End > Slot ), Present),
    Lacking is Low - Present,
    (   Lacking > 0
    ->  aggregate_all(max(To), ( member(option(From, To, _), Options), From =< Slot ), Furthest),
        More = [Furthest-Lacking|Running]
    ;   More = Running
    ),
    Next is Slot + 1,
    fewest_to_cover(Lows, Next, Options, More, Fewest).

most_use(Grid, Unit, Users, Slots, Use) :-
    class_options(Grid, Users, Size, Own),
    member(Options, Own),
    aggregate_all(max(Length),
                  ( member(option(From, To, _), Options),
                    Within is Slots /\ ((1 << To) - (1 << From)),
                    slots_extent(Grid, Unit, Within, Length)
                  ),
                  Longest),
    Use is Size * Longest.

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
