:- module(displacement,
          [ displacement/6              % +Problem, +Meetings, +InTheWay, +Held, +Placed, -After
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../engine/rng').
:- use_module('../search/ejection').
:- use_module('../search/occupancy').
:- use_module('../weekly_costs').
:- use_module('../weekly_grid').
:- use_module('../weekly_problem').

/** <module> New places for the meetings that give way, by short chains of ejections

All other meetings begin where they are, whatever they break, and what is not placed stays so.
Each try is random, and the best one counts.
*/

% The short tries together place about so many meetings, and so may a last, long one. A short
% one may place the meetings that it began with twice, and so many more.
placements(400, 24).

%!  displacement(+Problem, +Meetings, +InTheWay, +Held, +Placed, -After) is semidet.
%
%   After is the timetable once those InTheWay have other places. The Held ones stay, and as few
%   as can be found of the Placed ones move. All lists are ordered sets.

displacement(Problem, Meetings, InTheWay, Held, Placed, After) :-
    problem_grid(Problem, Grid),
    new_occupancy(Grid, Occupancy),
    homes(Grid, Meetings, Homes),
    set_homes(Occupancy, Homes),
    new_rng(0, Rng),
    new_ejection(Occupancy, Rng, Ejection),
    maplist(put_meeting(Occupancy), Meetings, Tasks),
    maplist(tasks_of(Meetings, Tasks), [InTheWay, Held, Placed], [Open, Kept, Spared]),
    maplist(lift(Occupancy), Open),
    maplist(outweigh(Ejection, 4), Spared),
    maplist(outweigh(Ejection, 1000), Kept),
    placements(Budget, Spare),
    length(InTheWay, Least),
    Steps is 2 * Least + Spare,
    Tries is max(2, Budget // Steps),
    Try = try(Ejection, Open, Meetings, Held, Placed),
    (   best_try(Tries, Steps, Try, Least, none, _-Found)
    ->  After = Found
    ;   Longer is Steps + Budget,
        once(outcome(Longer, Try, _-After))
    ).

% A meeting that breaks a filter has no place in the grid, but is in the way all the same.
put_meeting(Occupancy, Meeting, Task) :-
    Meeting = meeting(C, N, D, Start, R, Listed),
    occupancy_grid(Occupancy, Grid),
    grid_class_named(Grid, C, N, Class),
    class_id(Class, K),
    class_tasks(Occupancy, K, Tasks),
    include(has_no_place, Tasks, [Task|_]),
    (   meeting_place(Grid, Meeting, _, Place)
    ->  true
    ;   grid_hours(Grid, hours(Opens, _, Step)),
        grid_stride(Grid, Stride),
        Time is D * Stride + (Start - Opens) // Step,
        grid_problem(Grid, Problem),
        meeting_site(Problem, Meeting, Site),
        class_weeks(Class, WeekSets),
        Place = place(Time, D, R, Site, Weeks),
        once(( member(Weeks, WeekSets),
               place_meeting(Grid, Class, Place, meeting(_, _, _, _, _, Listed))
             ))
    ),
    put(Occupancy, Task, Place).

tasks_of(_, _, [], []) :-
    !.
tasks_of([Meeting|Meetings], [Task|Tasks], Wanted, Found) :-
    (   Wanted = [Meeting|Rest] -> Found = [Task|More] ; Rest = Wanted, Found = More ),
    tasks_of(Meetings, Tasks, Rest, More).

best_try(Tries, Steps, Try, Least, Best0, Best) :-
    (   ( Tries == 0 ; Best0 = (_-Least)-_ )
    ->  Best = Best0
    ;   findall(Found, once(outcome(Steps, Try, Found)), Outcomes),
        (   Outcomes = [Better], ( Best0 == none ; Better @< Best0 ) -> true ; Better = Best0 ),
        Left is Tries - 1,
        best_try(Left, Steps, Try, Least, Better, Best)
    ).

outcome(Steps, try(Ejection, Open, Before, Held, Placed), (Undone-Moves)-After) :-
    settle(Open, Steps, Ejection),
    ejection_occupancy(Ejection, Occupancy),
    occupancy_meetings(Occupancy, After),
    ord_subtract(Before, After, Gone),
    ord_disjoint(Gone, Held),
    ord_intersection(Gone, Placed, Decided),
    maplist(length, [Decided, Gone], [Undone, Moves]).

settle([], _, _).
settle([Task|Tasks], Steps, Ejection) :-
    Steps > 0,
    task_class(Task, Class),
    class_venues(Class, [_|_]),
    once(place(Ejection, Task, Ejected, [])),
    append(Tasks, Ejected, Open),
    Left is Steps - 1,
    settle(Open, Left, Ejection).
