:- module(construction,
          [ begin_construction/3,       % +Ejection, +Run, -Construction
            construct/3,                % +Placements, +Construction0, -Construction
            is_complete/1,              % +Construction
            hardest_classes/2           % +Construction, -Pairs
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../engine/run').
:- use_module('../weekly_grid').
:- use_module(ejection).
:- use_module(lectures).
:- use_module(occupancy).

/** <module> Complete a timetable by ejection search

The lectures come first. After that, each _pass_ places all `open` tasks, the hardest
first, and those that it ejects are open in the next.
*/

:- record construction(ejection, run, ranks, open, fewest, placements).

%!  begin_construction(+Ejection, +Run, -Construction) is det.
%
%   Tasks whose homes are free begin there.

begin_construction(Ejection, Run, construction(Ejection, Run, Ranks, Open, inf, 0)) :-
    ejection_occupancy(Ejection, Occupancy),
    all_tasks(Occupancy, Tasks),
    exclude(go_home(Ejection), Tasks, _),
    place_lectures(Ejection, Pairs),
    list_to_assoc(Pairs, Pressures),
    maplist(rank(Pressures), Tasks, RankList),
    compound_name_arguments(Ranks, ranks, RankList),
    include(has_no_place, Tasks, Open).

% A series goes by its pressure (lectures.pl), and after all other tasks.
% Otherwise those with many rivals and few starts come first.
rank(Pressures, Task, rank(Order, Freedom)) :-
    task_id(Task, Id),
    (   get_assoc(Id, Pressures, Pressure) -> Order is 1 / Pressure ; Order = 0 ),
    task_class(Task, Class),
    class_starts(Class, Starts),
    task_length(Task, Length),
    task_rivals(Task, Rivals),
    Freedom is popcount(Starts) / ((1.0 + popcount(Rivals)) * Length).

%!  construct(+Placements, +Construction0, -Construction) is det.
%
%   Go on until no task is open, or about so many more have been placed. The run's
%   notes get the best partial timetable.

construct(Placements, Construction0, Construction) :-
    Construction0 = construction(Ejection, Run, Ranks, Open, Fewest0, Done0),
    (   ( Open == [] ; Placements =< 0 )
    ->  note(Run, placements(Done0)),
        Construction = Construction0
    ;   map_list_to_pairs(task_rank(Ranks), Open, Pairs),
        keysort(Pairs, Sorted),
        pairs_values(Sorted, InOrder),
        foldl(place(Ejection), InOrder, Ejected, []),
        note_partial(Ejection, Run, Ejected, Fewest0, Fewest),
        length(Open, Count),
        Done is Done0 + Count,
        Left is Placements - Count,
        construct(Left, construction(Ejection, Run, Ranks, Ejected, Fewest, Done), Construction)
    ).

task_rank(Ranks, Task, Rank) :-
    task_id(Task, Id),
    arg(Id, Ranks, Rank).

% Each note copies the timetable, so while many tasks are open it takes a clear gain.
note_partial(Ejection, Run, Open, Fewest0, Fewest) :-
    length(Open, Count),
    (   Count > 0, Count + Count // 2 < Fewest0
    ->  ejection_occupancy(Ejection, Occupancy),
        occupancy_meetings(Occupancy, Meetings),
        note(Run, partial(Meetings)),
        progress(Run, overfull(Count)),
        Fewest = Count
    ;   Fewest = Fewest0
    ).

%!  is_complete(+Construction) is semidet.

is_complete(Construction) :-
    construction_open(Construction, []).

%!  hardest_classes(+Construction, -Pairs) is det.
%
%   Ejections-K for each class, those first whose tasks were ejected most.

hardest_classes(Construction, Pairs) :-
    construction_ejection(Construction, Ejection),
    ejection_occupancy(Ejection, Occupancy),
    occupancy_grid(Occupancy, Grid),
    findall(Most-K,
            ( grid_class(Grid, K, _),
              class_tasks(Occupancy, K, Tasks),
              maplist(ejections(Ejection), Tasks, Counts),
              max_list(Counts, Most)
            ),
            Found),
    sort(1, @>=, Found, Pairs).
