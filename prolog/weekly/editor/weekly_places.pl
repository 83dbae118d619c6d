:- module(weekly_places,
          [ best_places/5               % +Timetable, +Lifted, +Held, +Wanted, -Places
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/bitsets').
:- use_module('../weekly_problem').
:- use_module(clearing).
:- use_module(hindrances).

/** <module> Where a further meeting can go, and who would have to give way

The hindrances of a day are worked out once for each set of weeks, site and room, and not for
each start. A _site_ is site(Weeks, Hindrances, Rooms), where Rooms has a room(R, Hindrances,
Steps) for each room there, with the further hindrances that it has at those Steps.
*/

%!  best_places(+Timetable, +Lifted, +Held, +Wanted, -Places) is det.
%
%   Wanted is wanted(C, N, Days, Starts, Rs, WeekSets). For each of its days and starts, Places
%   has a place(D, Start, R, Weeks, Verdict) with the room and the weeks that move the fewest.
%   Among equals, those that are listed first are preferred. The Verdict is one of these, where
%   a set has the numbers of meetings, and the set Held can't move:
%
%     - gone(Set, Whys): nothing is broken once these have gone. Whys has one of each kind.
%     - stuck(Set, Why): these are in the way and held. With none, the rule alone bars it.

best_places(Timetable, Lifted, Held, wanted(C, N, Days, Starts, Rs, WeekSets), Places) :-
    timetable_problem(Timetable, Problem),
    problem_class(Problem, C, N, Class),
    class_bonds(Timetable, Lifted, Class, Bonds),
    maplist(scoped(Bonds), [time, site, room], [OfTime, OfSite, OfRoom]),
    maplist(room_bonds(Timetable, Lifted), Rs, RoomBonds),
    maplist(append(OfRoom), RoomBonds, Joined),
    pairs_keys_values(Rooms, Rs, Joined),
    include(is_suitable(Class), Rooms, Suitable),
    (   Suitable == [] -> Offered = Rooms ; Offered = Suitable ),
    by_site(Problem, C, Offered, BySite),
    problem_hours(Problem, hours(Opens, _, Step)),
    findall(place(D, Start, R, Weeks, Verdict),
            ( member(D, Days),
              foldl(sites(Problem, Class, D, OfTime, OfSite, BySite), WeekSets, Sites, []),
              member(Start, Starts),
              Bit is 1 << ((Start - Opens) // Step),
              foldl(at_site(Bit, Held), Sites, none, best(_, R, Weeks, Clearing, Demands)),
              verdict(Clearing, Demands, Verdict)
            ),
            Places).

scoped(Bonds, Scope, Own) :-
    include(has_scope(Scope), Bonds, Own).

has_scope(Scope, Bond) :-
    bond_scope(Bond, Own),
    Own == Scope.

% That the hall is taken says more than that another room is too small.
is_suitable(class(_, _, _, _, Size, _), R-Bonds) :-
    \+ ( member(bond(filter(_, _, Test), _, _), Bonds),
         ( Test = in_rooms(Rs), \+ memberchk(R, Rs) ; Test = size_up_to(Seats), Size > Seats )
       ).

by_site(_, _, [], []).
by_site(Problem, C, [First|Rooms], [[First|Near]|BySite]) :-
    room_site(Problem, C, Site, First),
    partition(room_site(Problem, C, Site), Rooms, Near, Far),
    by_site(Problem, C, Far, BySite).

room_site(Problem, C, Site, R-_) :-
    meeting_site(Problem, meeting(C, _, _, _, R, _), Own),
    Own = Site.

sites(Problem, Class, D, OfTime, OfSite, BySite, Weeks) -->
    { class_probe(Problem, Class, D, _, Weeks, Probe), hindrances(Probe, OfTime, Common) },
    foldl(site(Problem, Class, D, Weeks, Common, OfSite), BySite).

site(Problem, Class, D, Weeks, Common, OfSite, Rooms) -->
    { Rooms = [R-_|_],
      class_probe(Problem, Class, D, R, Weeks, Probe),
      hindrances(Probe, OfSite, Own),
      append(Common, Own, Hindrances),
      maplist(room(Problem, Class, D, Weeks), Rooms, Hindered)
    },
    [site(Weeks, Hindrances, Hindered)].

room(Problem, Class, D, Weeks, R-Bonds, room(R, Hindrances, Steps)) :-
    class_probe(Problem, Class, D, R, Weeks, Probe),
    hindrances(Probe, Bonds, Hindrances),
    pairs_keys(Hindrances, Sets),
    union_bits(Sets, Steps).

% No room can cost less than its site does.
at_site(Bit, Held, site(Weeks, Hindrances, Rooms), Best0, Best) :-
    (   Best0 = best(0, _, _, _, _)
    ->  Best = Best0
    ;   demands_at(Hindrances, Bit, Demands, []),
        clearing(Demands, Held, Clearing),
        cost(Clearing, Least),
        (   ( Clearing = stuck(_, _) ; member(room(R, _, Steps), Rooms), Steps /\ Bit =:= 0 )
        ->  ignore(Rooms = [room(R, _, _)|_]),
            better(best(Least, R, Weeks, Clearing, Demands), Best0, Best)
        ;   foldl(in_room(Bit, Held, Weeks, Demands, Least), Rooms, Best0, Best)
        )
    ).

in_room(Bit, Held, Weeks, Common, Least, room(R, Hindrances, _), Best0, Best) :-
    (   Best0 = best(Cost0, _, _, _, _), Cost0 =< Least
    ->  Best = Best0
    ;   demands_at(Hindrances, Bit, Demands, Common),
        clearing(Demands, Held, Clearing),
        cost(Clearing, Cost),
        better(best(Cost, R, Weeks, Clearing, Demands), Best0, Best)
    ).

demands_at([], _) --> [].
demands_at([Steps-Demand|Hindrances], Bit) -->
    (   { Steps /\ Bit =:= 0 } -> [] ; [Demand] ),
    demands_at(Hindrances, Bit).

cost(gone(Set), Cost) :-
    Cost is popcount(Set).
cost(stuck(_, _), inf).

better(New, Old, Best) :-
    New = best(Cost, _, _, _, _),
    (   Old = best(Least, _, _, _, _), Least =< Cost -> Best = Old ; Best = New ).

verdict(stuck(Set, Why), _, stuck(Set, Why)).
verdict(gone(Set), Demands, gone(Set, Whys)) :-
    findall(Kind-Why, ( member(demand(_, _, Why), Demands), kind(Why, Kind) ), Pairs),
    sort(1, @<, Pairs, Different),
    pairs_values(Different, Whys).

kind(Why, Kind) :-
    (   Why = always(overlap(Owner)) -> functor(Owner, Kind, _) ; functor(Why, Kind, _) ).
