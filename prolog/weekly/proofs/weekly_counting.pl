:- module(weekly_counting,
          [ lone_shortage/2,            % +Grid, -Witness
            shortage/2,                 % +Grid, -Witness
            refuted_by_counting/3       % :Proofs, +Grid, +Run
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/grouping').
:- use_module('../../engine/run').
:- use_module('../../engine/shapes').
:- use_module('../weekly_grid').

/** <module> Proofs by counting that there is no weekly timetable

Each proof gives a _witness_, in which a Class is class(C, N):

    no_place(Class)         no start and room passes its filters, or one of its pins
    days(Class, Needs, Has) it needs so many days that are far enough apart
    short(Owner, Classes, Weeks, Measure, Needs, Has)

In the last, the Classes need more than their Owner has at the times that are open to them,
which is Hall's condition. The Owner is that of a load, or rooms(Rs). The Measure is
`meetings`, `minutes`, or `steps` for minutes that are rounded up to whole steps; all but
the first are given in minutes. Both figures are sums over these Weeks, which are one week,
or one of each phase if classes have a choice of weeks.
*/

:- meta_predicate refuted_by_counting(2, +, +).

%!  refuted_by_counting(:Proofs, +Grid, +Run) is semidet.
%
%   Proofs is one of the two below. Note the verdict and its witness.

refuted_by_counting(Proofs, Grid, Run) :-
    once(call(Proofs, Grid, Witness)),
    maplist(note(Run), [strategy(counting), witness(Witness), verdict(infeasible)]).

%!  lone_shortage(+Grid, -Witness) is nondet.
%
%   The proofs that look at one class, and take next to no time.

lone_shortage(Grid, no_place(Name)) :-
    grid_class(Grid, _, Class),
    ( class_venues(Class, []) -> true ; class_weeks(Class, []) ),
    class_name(Class, Name).
lone_shortage(Grid, Witness) :-
    grid_constraints(Grid, Constraints),
    member(Constraint, Constraints),
    beyond_reach(Constraint, Grid, Witness).

beyond_reach(some(K, Wanted, Room), Grid, no_place(Name)) :-
    grid_class(Grid, K, Class),
    class_venues(Class, Venues),
    \+ ( member(venue(R, _, Starts), Venues), memberchk(Room, [any, R]), Starts /\ Wanted =\= 0 ),
    class_name(Class, Name).
beyond_reach(days_apart(K, Apart), Grid, days(Name, Needs, Has)) :-
    grid_class(Grid, K, Class),
    class_starts(Class, Starts),
    grid_days(Grid, Days),
    findall(Day, ( member(Day, Days), day_steps(Grid, Day, Starts, Steps), Steps =\= 0 ), Open),
    values_bits(Open, Set),
    most_in_a_row(Set, Apart, Has),
    class_count(Class, Needs),
    Needs > Has,
    class_name(Class, Name).

class_name(Class, class(C, N)) :-
    class_fact(Class, class(C, N, _, _, _, _)).

%!  shortage(+Grid, -Witness) is nondet.
%
%   All proofs, those about one class first.

shortage(Grid, Witness) :-
    lone_shortage(Grid, Witness).
shortage(Grid, Witness) :-
    grid_constraints(Grid, Constraints),
    findall(Person-Limit, member(limit(Person, _, Limit), Constraints), Pairs),
    group_pairs_by_key(Pairs, Grouped),
    ord_list_to_assoc(Grouped, ByPerson),
    findall(load(Ks, Most, Limits)-Owner,
            ( member(load(Owner, Ks, Most), Constraints),
              (   get_assoc(Owner, ByPerson, Limits) -> true ; Limits = [] )
            ),
            Loads),
    sort(1, @<, Loads, Different),
    member(load(Ks, Most, Limits)-Owner, Different),
    maplist(grid_class(Grid), Ks, All),
    confined(All, Classes),
    maplist(offer, Classes, Offers),
    short(Grid, Owner, Classes, [Most-Offers], Limits, Witness).
shortage(Grid, Witness) :-
    room_sets(Grid, Sets),
    member(Rs-Ks, Sets),
    maplist(grid_class(Grid), Ks, All),
    confined(All, Classes),
    findall(R-(Starts-Length),
            ( member(Class, Classes), class_venues(Class, Venues),
              member(venue(R, _, Starts), Venues), class_length(Class, Length)
            ),
            Pairs),
    grouped(Pairs, ByRoom),
    findall(1-Offers, member(_-Offers, ByRoom), Supplies),
    short(Grid, rooms(Rs), Classes, Supplies, [], Witness).

offer(Class, Starts-Length) :-
    class_starts(Class, Starts),
    class_length(Class, Length).

% Those that can only meet within the times that one of them can cover, or all.
confined(All, Classes) :-
    map_list_to_pairs(class_cover, All, Pairs),
    pairs_keys(Pairs, Covers),
    sort([-1|Covers], [_|Different]),
    (   length(Different, Count), Count =< 64, member(Cover, Different),
        convlist(covers_within(Cover), Pairs, Classes),
        \+ same_length(Classes, All)
    ;   Classes = All
    ).

class_cover(Class, Cover) :-
    offer(Class, Offer),
    add_offer(Offer, 0-0, _-Cover).

covers_within(Cover, Own-Class, Class) :-
    Own /\ \Cover =:= 0.

add_offer(Own-Length, Starts0-Cover0, Starts-Cover) :-
    widen(Length, Own, Covered),
    Starts is Starts0 \/ Own,
    Cover is Cover0 \/ Covered.

% Each of Supplies is Most-Offers: so many can meet at once, each at some Starts-Length.
short(Grid, Owner, Classes, Supplies, Limits, short(Owner, Names, Weeks, Measure, Needs, Has)) :-
    maplist(class_minutes, Classes, Durations),
    min_list(Durations, Shortest),
    maplist(supply(Grid, Limits, Shortest), Supplies, Amounts),
    member(Measure, [minutes, steps, meetings]),
    foldl(add_amount(Measure), Amounts, 0, InAWeek),
    some_phases(Grid, Phases, Weeks),
    foldl(add_need(Grid, Measure, Phases), Classes, 0, Needs),
    Has is InAWeek * popcount(Phases),
    Needs > Has,
    maplist(class_name, Classes, Names).

add_amount(Measure, Amounts, Sum0, Sum) :-
    memberchk(Measure-Amount, Amounts),
    Sum is Sum0 + Amount.

some_phases(Grid, Phases, Weeks) :-
    grid_phases(Grid, All),
    (   nth0(Phase, All, Week), Phases is 1 << Phase, Weeks = [Week]
    ;   length(All, Count), Count > 1, Phases is (1 << Count) - 1, msort(All, Weeks)
    ).

add_need(Grid, Measure, Phases, Class, Sum0, Sum) :-
    class_weeks(Class, WeekSets),
    Most is popcount(Phases),
    foldl(fewer_phases(Phases), WeekSets, Most, Least),
    class_count(Class, Count),
    size(Measure, Grid, Class, Size),
    Sum is Sum0 + Least * Count * Size.

fewer_phases(Phases, weeks(_, Own), Least0, Least) :-
    Least is min(Least0, popcount(Phases /\ Own)).

size(meetings, _, _, 1).
size(minutes, _, Class, Minutes) :-
    class_minutes(Class, Minutes).
size(steps, Grid, Class, Minutes) :-
    grid_hours(Grid, hours(_, _, Step)),
    class_length(Class, Length),
    Minutes is Length * Step.

% Measure-Amount for each measure, over the best days of a week.
supply(Grid, Limits, Shortest, Most-Offers, Amounts) :-
    foldl(add_offer, Offers, 0-0, Open),
    pairs_values(Offers, Lengths),
    min_list(Lengths, Length),
    grid_days(Grid, Days),
    maplist(day_supply(Grid, Limits, Shortest-Length, Open), Days, Daily),
    findall(Measure-Amount,
            ( member(Measure, [minutes, steps, meetings]),
              maplist(entry(Measure), Daily, Figures),
              sort(0, @>=, Figures, Best),
              findall(Figure,
                      ( nth1(Rank, Best, Figure), \+ ( member(days(Max), Limits), Rank > Max ) ),
                      Counted),
              sum_list(Counted, Sum),
              Amount is Most * Sum
            ),
            Amounts).

entry(Key, Pairs, Value) :-
    memberchk(Key-Value, Pairs).

day_supply(Grid, Limits, Shortest-Length, Starts-Cover, Day, Amounts) :-
    maplist(day_steps(Grid, Day), [Starts, Cover], [DayStarts, DayCover]),
    findall(InARow-Covered,
            ( beside_break(Limits, Shortest, Barred, Resting),
              Left is DayStarts /\ \Barred,
              most_in_a_row(Left, Length, InARow),
              Covered is popcount(DayCover /\ \Resting)
            ),
            Pairs),
    pairs_keys_values([0-0|Pairs], Counts, Covers),
    maplist(max_list, [Counts, Covers], [Count, Steps]),
    grid_hours(Grid, hours(_, _, Step)),
    Open is Steps * Step,
    (   memberchk(minutes(Most), Limits) -> true ; Most = Open ),
    Minutes is min(Most, Open),
    Meetings is min(Count, Minutes // Shortest),
    Amounts = [minutes-Minutes, steps-Open, meetings-Meetings].

% For each time of the break, the starts that it bars and the steps that no meeting can use.
beside_break(Limits, Shortest, Barred, Resting) :-
    Break = break(_, Count, _, _),
    (   memberchk(Break, Limits)
    ->  between(1, Count, Number),
        Only is 1 << (Number - 1),
        break_obstacle(Break, Shortest, Only, Barred),
        break_obstacle(Break, 1, Only, Resting)
    ;   Barred = 0, Resting = 0
    ).
