:- module(improve,
          [ improver/5,                 % +Grid, +Choices, +Dice, +Run, -Improver
            improve_round/3,            % +Improver, +Round, -Outcome
            adopt/2,                    % +Improver, +Units
            has_plan/1,                 % +Improver
            has_stalled/2               % +Improver, +Round
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(record)).
:- use_module('../../engine/run').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(find).
:- use_module(rows/anneal).
:- use_module(rows/bound).
:- use_module(rows/reseat).
:- use_module(rows/roster).
:- use_module(rows/students).
:- use_module(rows/worth).
:- autoload('labelling/complete', [complete_search/3]).

/** <module> The rounds in which `auto` looks for fewer moves and a higher score

Each better plan is noted in the run at once, so that it outlives the time limit.
`best` is its worth, or `none`; `rows` are its rows, and `gained` the last round that brought one.
*/

:- record improver(run, aims, roster, seated, best, rows, round, gained).

%!  improver(+Grid, +Choices, +Dice, +Run, -Improver) is det.

improver(Grid, Choices, Dice, Run, improver(Run, Aims, Roster, Seated, none, none, 0, 0)) :-
    run_option(Run, previous(Previous), []),
    aims_roster(Grid, Choices, Previous, Dice, Aims, Roster),
    aims_grain(Aims, Grain),
    Margin is Grain // 8,
    seat_all(Roster, care(Margin, 0, 300), Seated).

%!  has_plan(+Improver) is semidet.
%!  has_stalled(+Improver, +Round) is semidet.

has_plan(Improver) :-
    \+ improver_best(Improver, none).

has_stalled(Improver, Round) :-
    has_plan(Improver),
    improver_gained(Improver, Gained),
    Round >= max(5, Gained + 2).

%!  adopt(+Improver, +Units) is det.
%
%   Take in a plan, in slots, that another search has found. The roster goes back
%   to its own rows, if it has any: they suit the groups better.

adopt(Improver, Units) :-
    Improver = improver(_, Aims, Roster, Seated, _, _, _, _),
    roster_rows(Roster, Own),
    roster_choices(Roster, Choices),
    roster_students(Roster, Students),
    units_rows(Choices, Units, Students, Rows),
    replace_rows(Roster, Rows),
    offer(Improver),
    polish(Aims, Roster),
    offer(Improver),
    (   Seated == seated
    ->  replace_rows(Roster, Own)
    ;   nb_set_seated_of_improver(seated, Improver)
    ).

%!  improve_round(+Improver, +Round, -Outcome) is det.
%
%   Outcome is `optimal` if no plan can be better than the best so far, else `open`.

improve_round(Improver, Round, Outcome) :-
    nb_set_round_of_improver(Round, Improver),
    Improver = improver(Run, _, _, Seated, _, _, _, _),
    progress(Run, phase(improving)),
    (   Seated == seated,
        (   schedule(Improver, Round, Schedule),
            annealed_to_optimum(Improver, Schedule)
        ;   completely(Improver, Round)
        )
    ->  Outcome = optimal
    ;   Outcome = open
    ).

% Wishes reward one slow try, and the fewest moves many quick ones, of which every
% other sets out from the best plan's start dates.
schedule(Improver, Round, schedule(Pace, Starts)) :-
    improver_aims(Improver, Aims),
    (   aims_movable(Aims, 0)
    ->  Pace is 1 << Round,
        Starts = loose
    ;   Pace is max(2, Round - 2),
        Tries is 1 << (Round - 1),
        between(1, Tries, Try),
        (   Try mod 2 =:= 0, improver_rows(Improver, Rows), Rows \== none
        ->  improver_roster(Improver, Roster),
            replace_rows(Roster, Rows),
            Starts = held
        ;   Starts = loose
        )
    ).

annealed_to_optimum(Improver, Schedule) :-
    Improver = improver(_, Aims, Roster, _, _, _, _, _),
    anneal(Aims, Roster, Schedule, offer(Improver), solved),
    roster_worth(Aims, Roster, Worth),
    improver_best(Improver, Worth),
    proved_best(Aims, Roster).

offer(Improver) :-
    Improver = improver(Run, Aims, Roster, _, Best, _, Round, _),
    roster_worth(Aims, Roster, Worth),
    (   is_better(Worth, Best)
    ->  nb_set_best_of_improver(Worth, Improver),
        nb_set_gained_of_improver(Round, Improver),
        roster_rows(Roster, Rows),
        nb_set_rows_of_improver(Rows, Improver),
        note_plan(Roster, Rows, Worth, Run)
    ;   true
    ).

is_better(_, none).
is_better(worth(Moves, Score), worth(BestMoves, BestScore)) :-
    (   Moves < BestMoves -> true ; Moves =:= BestMoves, Score > BestScore ).

note_plan(Roster, Rows, worth(Moves, Score), Run) :-
    roster_choices(Roster, Choices),
    rows_units(Choices, Rows, InSlots),
    roster_grid(Roster, Grid),
    units_in_days(Grid, InSlots, InDays),
    findall(Figure, ( is_scored(Grid), Figure = score(Score)
                    ; run_option(Run, previous([_|_]), []), Figure = moves(Moves)
                    ),
            Figures),
    sig_atomic(maplist(note(Run), [verdict(solved(InDays)), strategy(rows)|Figures])),
    maplist(progress(Run), Figures).

is_scored(Grid) :-
    grid_problem(Grid, Problem),
    problem_aims(Problem, [_|_]).

% Ask the complete search for better plans, until it proves that there is none.
completely(Improver, Round) :-
    has_plan(Improver),
    improver_roster(Improver, Roster),
    roster_grid(Roster, Grid),
    model_size(Grid, Size),
    Size =< 50 << min(Round, 3),
    Backtracks is 250 << Round,
    none_better(Improver, Grid, Backtracks).

none_better(Improver, Grid, Backtracks) :-
    (   better_than_best(Improver, Grid, Bounds),
        complete_search(Grid, [backtracks(Backtracks)|Bounds], Outcome),
        Outcome \== infeasible
    ->  Outcome = solved(Units),
        improver_best(Improver, Before),
        adopt(Improver, Units),
        \+ improver_best(Improver, Before),
        none_better(Improver, Grid, Backtracks)
    ;   true
    ).

better_than_best(Improver, Grid, Bounds) :-
    Improver = improver(Run, _, _, _, worth(Moves, Score), _, _, _),
    run_option(Run, previous(Previous), []),
    (   Moves > 0,
        Bounds = [moves_below(Previous, Moves)]
    ;   is_scored(Grid),
        Limit is Moves + 1,
        (   Previous == []
        ->  Bounds = [score_above(Score)]
        ;   Bounds = [score_above(Score), moves_below(Previous, Limit)]
        )
    ).
