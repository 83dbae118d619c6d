:- module(verdict,
          [ with_verdict/4,             % +Parts, +Options, :Search, -Notes
            notes_rank/2                % +Notes, -Rank
          ]).
:- encoding(utf8).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(run).

/** <module> What a search for a timetable reports

A search notes verdict(solved(List)) or verdict(infeasible) in its run. List has
the parts of the timetable, such as its units. These notes mean the same for
every kind of timetable:

    score(S)            higher is better
    bound(B)            no timetable has a higher score
    moves(N)            how many parts of a previous timetable were not kept
    optimal(true)       no timetable has fewer moves, or as many and a higher score
    partial(List)       the best incomplete timetable, while there is no verdict
    pressure(List)      what was most contested, unless there is a timetable
*/

:- meta_predicate with_verdict(+, +, 1, -).

%!  with_verdict(+Parts, +Options, :Search, -Notes) is det.
%
%   As with_run/3. In place of the verdict, Notes has status(solved, infeasible
%   or unknown), and the timetable under the name Parts, as in units(List).

with_verdict(Parts, Options, Search, [status(Status), Timetable|Notes]) :-
    with_run(Options, Search, Noted),
    (   selectchk(verdict(Verdict), Noted, Rest) -> true ; Verdict = unknown, Rest = Noted ),
    verdict(Verdict, Status, List, Outdated),
    Timetable =.. [Parts, List],
    subtract(Rest, Outdated, Notes).

verdict(solved(List), solved, List, [partial(_), pressure(_)]).
verdict(infeasible, infeasible, [], [partial(_)]).
verdict(unknown, unknown, [], []).

%!  notes_rank(+Notes, -Rank) is det.
%
%   Of two results, the better has the higher Rank in the standard order of terms.

notes_rank(Notes, rank(Decided, Kept, Score, Optimal, Placed, Finished)) :-
    (   memberchk(status(unknown), Notes) -> Decided = 0 ; Decided = 1 ),
    option(moves(Moves), Notes, 0),
    Kept is -Moves,
    % A search that was stopped at its first plan has no score yet, and scores can be negative.
    (   memberchk(score(Score), Notes) -> true ; Score is -inf ),
    option(optimal(Optimal), Notes, false),
    option(partial(Partial), Notes, []),
    length(Partial, Placed),
    (   memberchk(stopped(_), Notes) -> Finished = 0 ; Finished = 1 ).
