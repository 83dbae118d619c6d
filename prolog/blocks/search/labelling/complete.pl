:- module(complete,
          [ complete_search/3           % +Grid, +Options, -Outcome
          ]).
:- encoding(utf8).
:- use_module(library(lists)).
:- use_module('../../../engine/labelling').
:- use_module(attempt).

/** <module> The strongest setting of the CLP(FD) model, for proofs
*/

%!  complete_search(+Grid, +Options, -Outcome) is det.
%
%   Outcome is solved(UnitsInSlots), `infeasible` or `limit`. Options:
%
%     - backtracks(N), by default 1000; seed(N)
%     - score_above(S): only timetables with a higher score count.
%     - moves_below(PreviousUnitsInDays, N): only those that move fewer units.

complete_search(Grid, Options, Outcome) :-
    append(Options,
           [ variant(none), order(conflicts), values(emptiest), shaving(true),
             additions([propagators, counts, rows, symmetry, chain_first])
           ],
           Setting),
    new_counter(Counter),
    attempt(Grid, [each([assign(start)])], Setting, Counter, Found),
    (   Found = solved(Units, _, _) -> Outcome = solved(Units) ; Outcome = Found ).
