:- module(daily,
          [ unit_tallies/2,             % +Units, -Tallies
            bounded_days/5,             % +Problem, +Tallies, +Owner, +Runs, -Days
            day_bounds/2                % +Runs, -Bounds
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../problem').

/** <module> The loads of a timetable, day by day */

%!  unit_tallies(+Units, -Tallies) is det.
%
%   Tallies has stay(P, Site, Start, End)-N where N units are alike.

unit_tallies(Units, Tallies) :-
    maplist(unit_stay, Units, Stays),
    msort(Stays, Sorted),
    clumped(Sorted, Tallies).

unit_stay(unit(_, P, Site, Start, End), stay(P, Site, Start, End)).

%!  day_bounds(+Runs, -Bounds) is det.
%
%   Day-Bound for each day of the runs, in order.

day_bounds(Runs, Bounds) :-
    findall(Day-Bound,
            ( member(run(Start, End, Bound), Runs), Last is End - 1, between(Start, Last, Day) ),
            Unordered),
    keysort(Unordered, Bounds).

%!  bounded_days(+Problem, +Tallies, +Owner, +Runs, -Days) is det.
%
%   day(Day, Bound, Load) for each day of the runs, in order.

bounded_days(Problem, Tallies, Owner, Runs, Days) :-
    findall(Step,
            ( user(Owner, Problem, P, Site),
              member(stay(P, Site, Start, End)-N, Tallies),
              ( Step = Start-N ; Fewer is -N, Step = End-Fewer )
            ),
            Unordered),
    keysort(Unordered, Steps),
    day_bounds(Runs, Bounds),
    foldl(bounded_day, Bounds, Days, Steps-0, _).

user(practical(P), _, P, _).
user(ward(P, Site), _, P, Site).
user(resource(R), Problem, P, _) :-
    problem_practical(Problem, P, Practical),
    practical_uses(Practical, Resources),
    memberchk(R, Resources).

bounded_day(Day-Bound, day(Day, Bound, Load), Steps0-Load0, Steps-Load) :-
    steps_until(Steps0, Day, Load0, Load, Steps).

steps_until([When-N|Later], Day, Load0, Load, Steps), When =< Day =>
    Load1 is Load0 + N,
    steps_until(Later, Day, Load1, Load, Steps).
steps_until(Later, _, Load0, Load, Steps) =>
    Load = Load0,
    Steps = Later.
