:- module(weekly_auto,
          [ auto/2                      % +Ejection, +Run
          ]).
:- encoding(utf8).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/run').
:- use_module('../proofs/weekly_counting').
:- use_module('../weekly_grid').
:- use_module(construction).
:- use_module(ejection).
:- use_module(occupancy).
:- autoload('../../engine/labelling', [new_counter/1, counted/2]).
:- autoload(weekly_complete, [complete_search/5]).

/** <module> The strategy `auto`, up to a first weekly timetable

Ejection search goes first, as it solves most problems in its first round. If it does not,
counting looks for a proof that there is no timetable. After that, each round has twice the
budget of the one before, for ejection and for the complete search.

The complete search takes the classes that were ejected most: first a few, then more. If they
have no timetable among themselves, the whole problem has none. In the end it takes them all.
*/

%!  auto(+Ejection, +Run) is semidet.
%
%   Give all tasks a place. If that fails, the run has the verdict `infeasible`, or none.

auto(Ejection, Run) :-
    note(Run, strategy(ejection)),
    begin_construction(Ejection, Run, Construction),
    rounds(1, Ejection, Run, Construction).

rounds(Round, Ejection, Run, Construction0) :-
    ejection_occupancy(Ejection, Occupancy),
    occupancy_grid(Occupancy, Grid),
    grid_meeting_count(Grid, Count),
    progress(Run, phase('placing meetings')),
    Placements is (Count + 10) << Round,
    construct(Placements, Construction0, Construction),
    (   is_complete(Construction)
    ->  true
    ;   hardest_classes(Construction, Hardest),
        note_pressure(Grid, Hardest, Run),
        \+ ( Round == 1, refuted_by_counting(shortage, Grid, Run) ),
        pairs_values(Hardest, Ks),
        search_hardest(2, Ks, Round, Grid, Run, Outcome),
        (   Outcome = solved(Places)
        ->  note(Run, strategy(labelling)),
            adopt_places(Occupancy, Places)
        ;   Outcome == infeasible
        ->  note(Run, strategy(labelling)),
            note(Run, verdict(infeasible)),
            fail
        ;   run_option(Run, effort(Most), inf),
            Round < Most,
            Next is Round + 1,
            rounds(Next, Ejection, Run, Construction)
        )
    ).

note_pressure(Grid, Hardest, Run) :-
    findall(class(C, N, Ejections),
            ( member(Ejections-K, Hardest),
              Ejections > 0,
              grid_class(Grid, K, Class),
              class_fact(Class, class(C, N, _, _, _, _))
            ),
            Classes),
    note(Run, pressure(Classes)).

search_hardest(Size, Ks, Round, Grid, Run, Outcome) :-
    length(Hardest, Size),
    (   append(Hardest, [_|_], Ks)
    ->  search_classes(Hardest, Round, Grid, Run, Found),
        (   Found == infeasible
        ->  Outcome = infeasible
        ;   Size < 4 << Round
        ->  Larger is 2 * Size,
            search_hardest(Larger, Ks, Round, Grid, Run, Outcome)
        ;   Outcome = limit
        )
    ;   search_classes(Ks, Round, Grid, Run, Outcome)
    ).

search_classes(Ks, Round, Grid, Run, Outcome) :-
    progress(Run, phase('complete search')),
    new_counter(Counter),
    run_option(Run, seed(Base), 0),
    Seed is Base + Round,
    Limit is 25 << Round,
    complete_search(Grid, Ks, Counter, [backtracks(Limit), seed(Seed)], Outcome),
    counted(Counter, Backtracks),
    noted(Run, backtracks(Before)),
    Total is Before + Backtracks,
    note(Run, backtracks(Total)).
