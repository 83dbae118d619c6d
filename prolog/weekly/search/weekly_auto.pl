:- module(weekly_auto, [auto/2]).
:- use_module('../../engine/rng').
:- use_module('../../engine/run').
:- use_module(ejection).
:- use_module(occupancy).

auto(Grid, Run) :-
    run_option(Run, seed(Seed), 0),
    new_rng(Seed, Rng),
    new_occupancy(Grid, Occupancy),
    new_ejection(Occupancy, Rng, Ejection),
    all_tasks(Occupancy, Tasks),
    note(Run, strategy(ejection)),
    passes(Tasks, Ejection, 20000, Left),
    (   Left > 0
    ->  Placements is 20000 - Left,
        note(Run, placements(Placements)),
        occupancy_meetings(Occupancy, Meetings),
        note(Run, verdict(solved(Meetings)))
    ;   true
    ).

passes(Tasks, Ejection, Left0, Left) :-
    (   ( Tasks == [] ; Left0 =< 0 )
    ->  Left = Left0
    ;   hardest_first(Ejection, Tasks, Sorted),
        place_all(Ejection, Sorted, Ejected, Left0, Left1),
        passes(Ejected, Ejection, Left1, Left)
    ).
