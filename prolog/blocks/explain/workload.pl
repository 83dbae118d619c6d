:- module(workload,
          [ grid_measure/2,             % +Grid, -Unit
            extent/5,                   % +Grid, +Unit, +From, +To, -Extent
            slots_extent/4,             % +Grid, +Unit, +Slots, -Extent
            workload/5                  % +Grid, +Unit, +Class, -Needs, -Slots
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../grid').
:- use_module('../problem').
:- use_module(practical_places).

/** <module> Time, in the weeks or days that a planner would count */

%!  grid_measure(+Grid, -Unit) is det.
%
%   Unit is `weeks` if all practicals go by weeks, so that each slot is a week.

grid_measure(Grid, Unit) :-
    grid_problem(Grid, Problem),
    (   problem_practical(Problem, _, Practical), practical_length(Practical, days(_))
    ->  Unit = days
    ;   Unit = weeks
    ).

%!  extent(+Grid, +Unit, +From, +To, -Extent) is det.
%
%   The length of some slots, which are whole weeks if Unit is `weeks`.

extent(Grid, weeks, From, To, Weeks) =>
    slot_week(Grid, From, First),
    slot_week(Grid, To, End),
    Weeks is End - First.
extent(Grid, days, From, To, Days) =>
    slot_day(Grid, From, First),
    slot_day(Grid, To, End),
    Days is End - First.

%!  slots_extent(+Grid, +Unit, +Slots, -Extent) is det.
%
%   The same for a set of slots, as bits.

slots_extent(_, _, 0, Extent) =>
    Extent = 0.
slots_extent(Grid, Unit, Slots, Extent) =>
    From is lsb(Slots),
    To is From + 1,
    extent(Grid, Unit, From, To, First),
    Later is Slots /\ (Slots - 1),
    slots_extent(Grid, Unit, Later, Rest),
    Extent is First + Rest.

%!  workload(+Grid, +Unit, +Class, -Needs, -Slots) is det.
%
%   A group of the class is busy for at least Needs, and only within Slots.
%   Counted in weeks, its practicals that go by days are left out.

workload(Grid, Unit, class(_, Courses, Takes), Needs, Slots) :-
    maplist(course_load(Grid, Unit), Courses, Loads),
    findall(Least, member(load(_, must, Least, _), Loads), Musts),
    maplist(lightest_choice(Loads), Takes, Chosen),
    append([Musts|Chosen], All),
    sum_list(All, Needs),
    foldl(add_cover, Loads, 0, Slots).

course_load(Grid, Unit, course(P, Need, Options), load(P, Need, Least, Slots)) :-
    grid_problem(Grid, Problem),
    problem_practical(Problem, P, Practical),
    (   ( Options == [] ; Unit == weeks, practical_length(Practical, days(_)) )
    ->  Least = 0, Slots = 0
    ;   findall(N, ( member(option(From, To, _), Options), extent(Grid, Unit, From, To, N) ), Ns),
        min_list(Ns, Least),
        covered_slots(Options, Slots)
    ).

lightest_choice(Loads, take(Ps, N), Chosen) :-
    findall(Least, ( member(P, Ps), memberchk(load(P, _, Least, _), Loads) ), Unordered),
    msort(Unordered, Ascending),
    findall(Least, ( nth1(I, Ascending, Least), I =< N ), Chosen).

add_cover(load(_, _, _, Own), Slots0, Slots) :-
    Slots is Slots0 \/ Own.
