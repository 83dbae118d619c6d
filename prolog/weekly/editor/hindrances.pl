:- module(hindrances,
          [ numbered_timetable/3,       % +Problem, +Meetings, -Timetable
            timetable_problem/2,
            class_bonds/4,              % +Timetable, +Lifted, +Class, -Bonds
            room_bonds/4,               % +Timetable, +Lifted, +R, -Bonds
            bond_scope/2,               % +Bond, -Scope
            class_probe/6,              % +Problem, +Class, ?D, ?R, +Weeks, -Probe
            hindrances/3,               % +Probe, +Bonds, -Hindrances
            meeting_demands/3           % +Timetable, +Meeting, -Demands
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/grouping').
:- use_module('../../engine/inline').
:- use_module('../weekly_problem').
:- use_module('../weekly_violations').

/** <module> Which meetings would have to give way to a further one, at each start of a day

A _probe_ is that further meeting, with all but its start. bond(Primitive, Others, Theirs) is a
primitive that concerns it, with the other meetings of its owner and, for an order, those of the
second class. Meetings are numbered from 0, and a set of them is a set of bits.

A _hindrance_ is Steps-Demand. At these steps of the day the probe breaks a primitive, as
weekly_violations.pl judges it, unless the demand is met. demand(Excess, Parts, Why) lists
Weight-Set, and is met once the sets that have wholly gone weigh Excess together.

The search's obstacles.pl answers a simpler question: it names some culprits, and no rule.
*/

:- record timetable(problem, primitives, by_owner, numbers).
:- record probe(problem, class, minutes, count, day, room, weeks).
:- record other(bit, day, start, end, room, site, weeks).

%!  numbered_timetable(+Problem, +Meetings, -Timetable) is det.
%
%   The Meetings must all differ.

numbered_timetable(Problem, Meetings, timetable(Problem, Primitives, ByOwner, Numbers)) :-
    findall(Owner-Own, ( problem_primitive(Problem, Stated), owned(Stated, Owner, Own) ), Owned),
    grouped_assoc(Owned, Primitives),
    meetings_by_owner(Problem, Meetings, ByOwner),
    findall(Meeting-Number, nth0(Number, Meetings, Meeting), Pairs),
    list_to_assoc(Pairs, Numbers).

% An order concerns two classes, and each sees it from its own side.
owned(precedes(Why, Class, Later), Owner, Order) =>
    member(Owner-Order, [Class-before(Why, Class, Later), Later-behind(Why, Later, Class)]).
owned(Primitive, Owner, Own) =>
    Primitive =.. [_, _, Owner, _],
    Own = Primitive.

%!  class_bonds(+Timetable, +Lifted, +Class, -Bonds) is det.
%!  room_bonds(+Timetable, +Lifted, +R, -Bonds) is det.
%
%   As if the Lifted meetings were not in the timetable.

class_bonds(Timetable, Lifted, Class, Bonds) :-
    findall(Owner, class_owner(Class, Owner), Owners),
    foldl(bonds(Timetable, Lifted), Owners, Bonds, []).

room_bonds(Timetable, Lifted, R, Bonds) :-
    bonds(Timetable, Lifted, room(R), Bonds, []).

bonds(Timetable, Lifted, Owner) -->
    (   { timetable_primitives(Timetable, ByOwner), get_assoc(Owner, ByOwner, Primitives) }
    ->  { others(Timetable, Lifted, Owner, Others) },
        foldl(bond(Timetable, Lifted, Others), Primitives)
    ;   []
    ).

bond(Timetable, Lifted, Others, Primitive) -->
    {   ( Primitive = before(_, _, Partner) ; Primitive = behind(_, _, Partner) )
    ->  others(Timetable, Lifted, Partner, Theirs)
    ;   Theirs = []
    },
    [bond(Primitive, Others, Theirs)].

% In order of time.
others(timetable(Problem, _, ByOwner, Numbers), Lifted, Owner, Others) :-
    (   get_assoc(Owner, ByOwner, All) -> subtract(All, Lifted, Meetings) ; Meetings = [] ),
    maplist(other(Problem, Numbers), Meetings, Others).

other(Problem, Numbers, Meeting, other(Bit, D, Start, End, R, Site, Weeks)) :-
    Meeting = meeting(C, _, D, Start, R, Listed),
    get_assoc(Meeting, Numbers, Number),
    Bit is 1 << Number,
    problem_course(Problem, C, course(_, Minutes, _, _)),
    End is Start + Minutes,
    meeting_site(Problem, Meeting, Site),
    values_bits(Listed, Weeks).

%!  bond_scope(+Bond, -Scope) is det.
%
%   What the hindrances of a class's bond depend on, besides the day and the weeks.

bond_scope(bond(filter(_, _, in_rooms(_)), _, _), Scope) => Scope = room.
bond_scope(bond(some(_, _, _), _, _), Scope) => Scope = room.
bond_scope(bond(pair(_, _, travel(_)), _, _), Scope) => Scope = site.
bond_scope(_, Scope) => Scope = time.

%!  class_probe(+Problem, +Class, ?D, ?R, +Weeks, -Probe) is det.
%!  hindrances(+Probe, +Bonds, -Hindrances) is det.

class_probe(Problem, Class, D, R, Listed, probe(Problem, Class, Minutes, Count, D, R, Weeks)) :-
    Class = class(C, _, _, _, _, _),
    problem_course(Problem, C, course(_, Minutes, Count, _)),
    values_bits(Listed, Weeks).

% Groups that share a lecture have the same hindrances, and one stands for all.
hindrances(Probe, Bonds, Hindrances) :-
    findall((Steps-Excess-Parts)-(Steps-demand(Excess, Parts, Why)),
            ( member(bond(Primitive, Others, Theirs), Bonds),
              hindrance(Primitive, Probe, Others, Theirs, Steps, Excess, Parts),
              Steps =\= 0,
              Primitive =.. [_, Why|_]
            ),
            Pairs),
    sort(1, @<, Pairs, Different),
    pairs_values(Different, Hindrances).

%!  meeting_demands(+Timetable, +Meeting, -Demands) is det.
%
%   Those that a Meeting of the timetable makes on the others.

meeting_demands(Timetable, Meeting, Demands) :-
    timetable_problem(Timetable, Problem),
    Meeting = meeting(C, N, D, Start, R, Weeks),
    problem_class(Problem, C, N, Class),
    class_bonds(Timetable, [Meeting], Class, OfClass),
    room_bonds(Timetable, [Meeting], R, OfRoom),
    append(OfClass, OfRoom, Bonds),
    class_probe(Problem, Class, D, R, Weeks, Probe),
    hindrances(Probe, Bonds, Hindrances),
    starts(Probe, Start, Start, Step),
    findall(Demand, ( member(Steps-Demand, Hindrances), Steps /\ Step =\= 0 ), Demands).

%   hindrance(+Primitive, +Probe, +Others, +Theirs, -Steps, -Excess, -Parts) is nondet.

hindrance(filter(_, _, Test), Probe, _, _, Steps, 1, []) :-
    failing(Test, Probe, Steps).
hindrance(load(_, _, Most), Probe, Others, _, Steps, Excess, Parts) :-
    include(is_met(Probe), Others, Met),
    overload(Most, Probe, Met, Steps, Excess, Parts).
hindrance(pair(_, _, Relation), Probe, Others, _, Steps, 1, [1-Bit]) :-
    member(Other, Others),
    too_close(Relation, Probe, Other, Steps),
    other_bit(Other, Bit).
hindrance(limit(_, _, Limit), Probe, Others, _, Steps, Excess, Parts) :-
    (   Limit = days(_) -> Counted = Others ; include(is_met(Probe), Others, Counted) ),
    in_a_week(Probe, Counted, InWeek),
    exceeding(Limit, Probe, InWeek, Steps, Excess, Parts),
    Excess > 0.
% A class that lacks a meeting may yet keep these rules, so any one of its meetings may go.
hindrance(some(_, _, at(D, Start, R)), Probe, Siblings, _, Steps, 1, Parts) :-
    is_last(Probe, Siblings),
    \+ ( member(other(_, Day, Time, _, Room, _, _), Siblings),
         maplist(matches, [D, Start, R], [Day, Time, Room])
       ),
    Probe = probe(_, _, _, _, OwnDay, OwnRoom, _),
    (   \+ maplist(matches, [D, R], [OwnDay, OwnRoom])
    ->  Steps = -1
    ;   Start \== any,
        starts(Probe, Start, Start, Wanted),
        Steps is \Wanted
    ),
    maplist(part, Siblings, Parts).
hindrance(before(_, Class, Next), Probe, Siblings, Later, Steps, 1, Parts) :-
    is_last(Probe, Siblings),
    (   Next == Class
    ->  Steps = -1, Culprits = Siblings
    ;   member(Other, Later),
        Other = other(_, D, Start, _, _, _, _),
        \+ ( Siblings = [other(_, Day, _, End, _, _, _)|_], Day-End @=< D-Start ),
        probe_minutes(Probe, Minutes),
        Latest is Start - Minutes,
        starts_until(Probe, D, Latest, InTime),
        Steps is \InTime,
        Culprits = [Other|Siblings]
    ),
    maplist(part, Culprits, Parts).
hindrance(behind(_, _, class(C, _)), Probe, _, Earlier, Steps, 1, Parts) :-
    probe_problem(Probe, Problem),
    problem_course(Problem, C, course(_, _, Count, _)),
    length(Earlier, Count),
    Earlier = [other(_, D, _, End, _, _, _)|_],
    Last is End - 1,
    starts_until(Probe, D, Last, Steps),
    maplist(part, Earlier, Parts).

part(Other, 1-Bit) :-
    other_bit(Other, Bit).

is_last(Probe, Siblings) :-
    probe_count(Probe, Count),
    length([_|Siblings], Count).

failing(outside(Windows), Probe, Steps) :-
    probe_day(Probe, D),
    member(window(D, From, To), Windows),
    touching(Probe, From, To, Steps).
failing(within(Windows), Probe, Steps) :-
    Probe = probe(_, _, Minutes, _, D, _, _),
    findall(Own,
            ( member(window(D, From, To), Windows),
              Last is To - Minutes,
              starts(Probe, From, Last, Own)
            ),
            Sets),
    union_bits(Sets, Open),
    Steps is \Open.
failing(in_rooms(Rs), Probe, -1) :-
    probe_room(Probe, R),
    \+ memberchk(R, Rs).
failing(size_up_to(Seats), Probe, -1) :-
    probe_class(Probe, class(_, _, _, _, Size, _)),
    Size > Seats.

overload(1, Probe, Met, Steps, 1, [1-Bit]) :-
    !,
    member(other(Bit, _, From, To, _, _, _), Met),
    touching(Probe, From, To, Steps).
overload(Most, Probe, Met, Steps, Excess, Parts) :-
    in_a_week(Probe, Met, InWeek),
    findall(Time, ( member(other(_, _, S, E, _, _, _), InWeek), member(Time, [S, E]) ), Times),
    sort([0, 1440|Times], Changes),
    nextto(From, To, Changes),
    findall(1-Bit, ( member(other(Bit, _, S, E, _, _, _), InWeek), S =< From, From < E ), Parts),
    length(Parts, Load),
    Excess is Load + 1 - Most,
    Excess > 0,
    touching(Probe, From, To, Steps).

too_close(days_apart(Days), Probe, Other, -1) :-
    probe_day(Probe, D),
    other_day(Other, Its),
    abs(D - Its) < Days.
too_close(travel(Ways), Probe, Other, Steps) :-
    is_met(Probe, Other),
    Probe = probe(Problem, class(C, _, _, _, _, _), _, _, _, R, _),
    meeting_site(Problem, meeting(C, _, _, _, R, _), Here),
    Other = other(_, _, Start, End, _, There, _),
    once(( memberchk(way(Here, There, Way), Ways) ; memberchk(way(There, Here, Way), Ways) )),
    From is Start - Way,
    To is End + Way,
    touching(Probe, From, To, Near),
    touching(Probe, Start, End, Overlapping),
    Steps is Near /\ \Overlapping.

exceeding(days(Most), Probe, Others, -1, Excess, Parts) :-
    probe_day(Probe, Own),
    findall(D-Bit, ( member(other(Bit, D, _, _, _, _, _), Others), D =\= Own ), Pairs),
    group_pairs_by_key(Pairs, Days),
    findall(1-Set, ( member(_-Bits, Days), union_bits(Bits, Set) ), Parts),
    length(Parts, Count),
    Excess is Count + 1 - Most.
exceeding(minutes(Most), Probe, Others, -1, Excess, Parts) :-
    findall(Length-Bit, ( member(other(Bit, _, S, E, _, _, _), Others), Length is E - S ), Parts),
    pairs_keys(Parts, Lengths),
    probe_minutes(Probe, Minutes),
    sum_list([Minutes|Lengths], Sum),
    Excess is Sum - Most.
% Each start of the break that the probe leaves alone is a part: those who are in its way.
exceeding(break(From, To, Length), Probe, Others, Steps, 1, Parts) :-
    probe_problem(Probe, Problem),
    problem_hours(Problem, hours(_, _, Step)),
    breaks(From, To, Length, Step, Probe, Others, Breaks),
    (   Breaks == []
    ->  Steps = -1, Parts = []
    ;   touching(Probe, From, To, Near),
        foldl(spoiling, Breaks, Near, Spoiling),
        bits_values(Spoiling, Numbers),
        member(Number, Numbers),
        Steps is 1 << Number,
        breaks_left(Breaks, Steps, Left),
        sort(Left, Parts)
    ).

% Touching-Set for each start of the break: the probe's steps that spoil it, and who else does.
breaks(Start, To, Length, Step, Probe, Others, Breaks) :-
    End is Start + Length,
    (   End > To
    ->  Breaks = []
    ;   touching(Probe, Start, End, Touching),
        running(Others, Start, End, 0, Set),
        Breaks = [Touching-Set|Later],
        Next is Start + Step,
        breaks(Next, To, Length, Step, Probe, Others, Later)
    ).

running([], _, _, Set, Set).
running([other(Bit, _, Start, End, _, _, _)|Others], From, To, Set0, Set) :-
    (   Start < To, From < End -> Set1 is Set0 \/ Bit ; Set1 = Set0 ),
    running(Others, From, To, Set1, Set).

spoiling(Touching-Set, Steps0, Steps) :-
    (   Set == 0 -> Steps is Steps0 /\ Touching ; Steps = Steps0 ).

breaks_left([], _, []).
breaks_left([Touching-Set|Breaks], Step, Parts) :-
    (   Touching /\ Step =:= 0 -> Parts = [1-Set|More] ; Parts = More ),
    breaks_left(Breaks, Step, More).

                 /*******************************
                 *        WEEKS AND STEPS       *
                 *******************************/

is_met(probe(_, _, _, _, D, _, Weeks), other(_, D, _, _, _, _, Its)) :-
    Weeks /\ Its =\= 0.

% The others of one of the probe's weeks. Weeks that have the same count once.
in_a_week(Probe, Others, InWeek) :-
    probe_weeks(Probe, Weeks),
    Weeks =\= 0,
    sharing(Others, Weeks, InWeek).

sharing([], _, []).
sharing([Other|Others], Weeks, InWeek) :-
    other_weeks(Other, Its),
    (   Left is Weeks /\ Its, InWeek = [Other|More]
    ;   Left is Weeks /\ \Its, InWeek = More
    ),
    Left =\= 0,
    sharing(Others, Left, More).

% The steps that begin from minute First to minute Last.
starts(Probe, First, Last, Steps) :-
    probe_problem(Probe, Problem),
    problem_hours(Problem, hours(Opens, _, Step)),
    From is max(0, (First - Opens + Step - 1) div Step),
    To is max(From, (Last - Opens) div Step + 1),
    Steps is (1 << To) - (1 << From).

% Those that are not later in the week than minute Last of day D.
starts_until(Probe, D, Last, Steps) :-
    probe_day(Probe, Own),
    (   Own < D -> Steps = -1
    ;   Own > D -> Steps = 0
    ;   starts(Probe, 0, Last, Steps)
    ).

touching(Probe, From, To, Steps) :-
    probe_minutes(Probe, Minutes),
    First is From - Minutes + 1,
    Last is To - 1,
    starts(Probe, First, Last, Steps).
