:- module(minima,
          [ minimum_count/3             % -Kind, +Grid, -Fields
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../grid').
:- use_module('../proofs/packing').
:- use_module(census).
:- use_module(practical_places).
:- use_module(workload).

/** <module> Counts for the rules that ask for groups: min_load and start_days */

%!  minimum_count(-Kind, +Grid, -Fields) is nondet.
%
%   The fields of a finding that holds for every plan, as in shortages.pl.

minimum_count(bounds, Grid, [owner(Owner), days(Days), needs(Low), has(High), unit(places)]) :-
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
minimum_count(start_days, Grid, [practicals([P]), needs(Min), has(Has), unit(days)]) :-
    grid_rule(Grid, start_days(P, Min, _)),
    offered(Grid, P-any, Options, _),
    findall(From-To, member(option(From, To, _), Options), Repeated),
    sort(Repeated, Spans),
    owner_highs(Grid, practical(P), Highs),
    span_places(Spans, Highs, Rooms),
    findall(places(From, To, 1), ( member(places(From, To, N), Rooms), N > 0 ), Open),
    (   grid_rule(Grid, aligned(P)) -> most_aligned(Open, Apart, _) ; length(Open, Apart) ),
    most_overlapping(Spans, Highs, Fitting),
    Has is min(Apart, Fitting).
minimum_count(starters, Grid, [practicals([P]), needs(Min), has(Takers), unit(groups)]) :-
    grid_rule(Grid, start_days(P, Min, _)),
    offered(Grid, P-any, _, Takers).
minimum_count(forced_starts, Grid,
              [practicals([P]), days(Days), needs(Needs), has(Max), unit(days)]) :-
    grid_rule(Grid, start_days(P, _, Max)),
    demands(Grid, P, Demands),
    setof(Day, forced_start(Grid, Demands, Day), Days),
    length(Days, Needs).
minimum_count(attendance, Grid,
              [owner(Owner), days(Days), needs(Low), has(Present), unit(groups)]) :-
    grid_load(Grid, load(Owner, Users, Lows, _)),
    presence(Grid, Users, Presence),
    pairs_keys_values(Pairs, Lows, Presence),
    distinct(Low-Present, ( member(Low-Present, Pairs), Low > Present )),
    days_where(Grid, Pairs, Low-Present, Days).
minimum_count(cover, Grid, [owner(Owner), days(Days), needs(Needs), has(Takers), unit(groups)]) :-
    grid_load(Grid, load(Owner, [User], Lows, _)),
    offered(Grid, User, Options, Takers),
    fewest_to_cover(Lows, 0, Options, [], Needs),
    asking_slots(Lows, Slots),
    days_in(Grid, Slots, Days).
minimum_count(min_usage, Grid, [owner(Owner), days(Days), needs(Needs), has(Has), unit(Unit)]) :-
    grid_load(Grid, load(Owner, Users, Lows, _)),
    grid_measure(Grid, Unit),
    asking_slots(Lows, Slots),
    weighed(Grid, Unit, Lows, Slots, Needs),
    Needs > 0,
    aggregate_all(sum(Use), most_use(Grid, Unit, Users, Slots, Use), Has),
    days_in(Grid, Slots, Days).
minimum_count(min_loads, Grid,
              [practicals(Ps), days(Days), needs(Needs), has(Has), unit(groups)]) :-
    presence(Grid, everywhere, Presence),
    nth0(Slot, Presence, Has),
    findall(P-Low,
            ( grid_load(Grid, load(practical(P), _, Lows, _)), nth0(Slot, Lows, Low), Low > 0 ),
            Asked),
    pairs_keys_values(Asked, Ps, Least),
    sum_list(Least, Needs),
    Needs > Has,
    Slots is 1 << Slot,
    days_in(Grid, Slots, Days).

forced_start(Grid, Demands, Day) :-
    member([option(From, _, _)|Options]-_, Demands),
    forall(member(option(Other, _, _), Options), Other == From),
    slot_day(Grid, From, Day).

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
