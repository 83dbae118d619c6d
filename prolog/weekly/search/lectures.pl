:- module(lectures,
          [ place_lectures/2            % +Ejection, -Pressures
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/grouping').
:- use_module('../weekly_grid').
:- use_module(ejection).
:- use_module(obstacles).
:- use_module(occupancy).

/** <module> Place the lectures where they leave the most time for the seminars

A _series_ is a course with several classes, of which only so many may meet at once. Here
a _lecture_ is any task that keeps all classes of some series from meeting. A series'
_pressure_ is its number of tasks over the number that fit into the time left to it.
Each lecture takes the free place with the lowest pressures: the least constraining value.
Ejection alone is slow to find this, as a lecture that moves ejects a whole semester.

A series that needs most of its time is then told which starts waste none of it.
*/

% A lecture is placed at most so many times, each time at the best of so many free places.
sweeps(4).
samples(9).
high_pressure(0.8).

%!  place_lectures(+Ejection, -Pressures) is det.
%
%   Place those that have no place and can get a free one. Pressures then has
%   Id-Pressure for each task of a series.

place_lectures(Ejection, Pressures) :-
    ejection_occupancy(Ejection, Occupancy),
    occupancy_grid(Occupancy, Grid),
    grid_constraints(Grid, Constraints),
    convlist(series(Occupancy), Constraints, AllSeries),
    foldl(blockers(Occupancy), AllSeries, Pairs, []),
    grouped(Pairs, Lectures),
    sweeps(0, Ejection, Lectures),
    foldl(review(Ejection), AllSeries, Pressures, []).

% A lecture is placed again as long as one of its series is under high pressure.
sweeps(Done, Ejection, Lectures) :-
    sweeps(Most),
    (   Done < Most, Lectures \== []
    ->  maplist(place_lecture(Ejection), Lectures),
        ejection_occupancy(Ejection, Occupancy),
        pairs_values(Lectures, Lists),
        append(Lists, Blocked),
        sort(Blocked, Different),
        include(is_tight(Occupancy), Different, Tight),
        include(blocks_any(Tight), Lectures, Again),
        Next is Done + 1,
        sweeps(Next, Ejection, Again)
    ;   true
    ).

is_tight(Occupancy, Series) :-
    daily_capacity(Occupancy, Series, Capacities),
    pressure(Series, Capacities, Pressure),
    high_pressure(High),
    Pressure > High.

blocks_any(Tight, _-Blocked) :-
    member(Series, Blocked),
    memberchk(Series, Tight),
    !.

series(Occupancy, load(course(_), Ks, Most), series(Ids, Most)) :-
    Ks = [_, _|_],
    findall(Id,
            ( member(K, Ks), class_tasks(Occupancy, K, Tasks), member(Task, Tasks),
              task_id(Task, Id)
            ),
            Ids).

% The lectures with the fewest starts come first.
blockers(Occupancy, Series, Pairs, Tail) :-
    Series = series(Ids, _),
    foldl(common_rivals(Occupancy), Ids, -1, Set),
    set_tasks(Occupancy, Set, Tasks),
    findall((Count-Id)-Series,
            ( member(Task, Tasks),
              has_no_place(Task),
              task_id(Task, Id),
              task_class(Task, Class),
              class_starts(Class, Starts),
              Count is popcount(Starts)
            ),
            Pairs, Tail).

common_rivals(Occupancy, Id, Set0, Set) :-
    task(Occupancy, Id, Task),
    task_rivals(Task, Rivals),
    Set is Set0 /\ Rivals.

place_lecture(Ejection, (_-Id)-Blocked) :-
    ejection_occupancy(Ejection, Occupancy),
    task(Occupancy, Id, Task),
    task_place(Task, Old),
    (   Old == none -> true ; lift(Occupancy, Task) ),
    maplist(daily_capacity(Occupancy), Blocked, AllCapacities),
    pairs_keys_values(All, Blocked, AllCapacities),
    include(is_at_risk(Occupancy), All, AtRisk),
    samples(Count),
    findall(Strain-Place,
            ( ( limit(Count, free_place(Ejection, Task, Place)) ; Old \== none, Place = Old ),
              put(Occupancy, Task, Place),
              Place = place(_, Day, _, _, _),
              foldl(add_strain(Occupancy, Day), AtRisk, 0, Strain)
            ),
            Pairs),
    (   keysort(Pairs, [_-Best|_]) -> put(Occupancy, Task, Best) ; true ).

% Any other series would have time enough even without its best day.
is_at_risk(Occupancy, Series-Capacities) :-
    (   follows_a_class(Occupancy, Series)
    ->  true
    ;   sort(2, @>=, Capacities, [_|Others]),
        pressure(Series, Others, Pressure),
        high_pressure(High),
        Pressure > High
    ).

% The high power lets the tightest series decide.
add_strain(Occupancy, Day, Series-Before, Sum0, Sum) :-
    (   follows_a_class(Occupancy, Series)
    ->  daily_capacity(Occupancy, Series, After)
    ;   capacity(Occupancy, Series, Day, Count),
        selectchk(Day-_, Before, Day-Count, After)
    ),
    pressure(Series, After, Pressure),
    Sum is Sum0 + Pressure ** 6.

% Then a lecture can take whole days from it.
follows_a_class(Occupancy, series([Id|_], _)) :-
    task(Occupancy, Id, Task),
    task_checks(Task, Checks),
    memberchk(follows(_), Checks).

daily_capacity(Occupancy, Series, Capacities) :-
    occupancy_grid(Occupancy, Grid),
    grid_days(Grid, Days),
    findall(Day-Count, ( member(Day, Days), capacity(Occupancy, Series, Day, Count) ), Capacities).

capacity(Occupancy, Series, Day, Count) :-
    free_starts(Occupancy, Series, Day, Free, Length, Lanes),
    most_in_a_row(Free, Length, InARow),
    Count is InARow * Lanes.

% An estimate, for which one task of the series stands for all.
free_starts(Occupancy, series(Ids, Most), Day, Free, Length, Lanes) :-
    (   member(Id, Ids),
        task(Occupancy, Id, Task),
        has_no_place(Task),
        task_class(Task, Class),
        class_venues(Class, [venue(R, Site, _)|_])
    ->  class_weeks(Class, WeekSets),
        WeekSets = [Weeks|_],
        class_starts(Class, Starts),
        occupancy_grid(Occupancy, Grid),
        day_steps(Grid, Day, Starts, Open),
        free_steps(Occupancy, Task, place(_, Day, R, Site, Weeks), Open, Free),
        task_length(Task, Length),
        length(WeekSets, Choices),
        Lanes is Most * Choices
    ;   Free = 0, Length = 1, Lanes = 0
    ).

pressure(series(Ids, _), Capacities, Pressure) :-
    length(Ids, Need),
    pairs_values(Capacities, Counts),
    sum_list(Counts, Total),
    Pressure is Need / (Total + 0.5).

review(Ejection, Series, Pairs, Tail) :-
    ejection_occupancy(Ejection, Occupancy),
    daily_capacity(Occupancy, Series, Capacities),
    pressure(Series, Capacities, Pressure),
    Series = series(Ids, _),
    findall(Id-Pressure, member(Id, Ids), Pairs, Tail),
    (   Pressure > 0.5, Pressure < 1
    ->  foldl(add_thrifty(Occupancy, Series), Capacities, 0, Starts),
        maplist(prefer(Ejection, Starts), Ids)
    ;   true
    ).

add_thrifty(Occupancy, Series, Day-_, Starts0, Starts) :-
    free_starts(Occupancy, Series, Day, Free, Length, _),
    most_in_a_row(Free, Length, Most),
    bits_values(Free, Steps),
    include(loses_none(Free, Length, Most), Steps, Thrifty),
    values_bits(Thrifty, Set),
    occupancy_grid(Occupancy, Grid),
    grid_stride(Grid, Stride),
    Starts is Starts0 \/ Set << (Day * Stride).

% With a task at Step, as many still fit into the day.
loses_none(Free, Length, Most, Step) :-
    Others is Free /\ \((1 << (Step + Length)) - (1 << max(0, Step - Length + 1))),
    most_in_a_row(Others, Length, Count),
    Count + 1 =:= Most.
