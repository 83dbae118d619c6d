:- module(completion,
          [ completion/5                % +Problem, +Loose, +Held, +Options, -Outcome
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../lower').
:- use_module('../problem').
:- use_module('../search/search').
:- use_module(draft).
:- use_module(faults).

/** <module> From an unfinished timetable to a whole one

The planner's decisions reach the search as `fixed` rules, so it cannot
backtrack over them.
*/

%!  completion(+Problem, +Loose, +Held, +Options, -Outcome) is det.
%
%   Find a plan with all the Held units and as many of the Loose as can be.
%   Options are those of search/3. Outcome is one of:
%
%     - solved(Units, Fewest, Bound): Fewest is `true` if no plan moves fewer. Bound is `none`,
%       or limits the score of plans with the Held units, and the Loose too if none has moved.
%     - infeasible(Units): no plan has all these of the Held units.
%     - stopped, if it was interrupted before it had a plan; else unknown.

completion(Problem, Loose, Held, Options, Outcome) :-
    append(Held, Loose, Units),
    units_draft(Problem, Units, Draft),
    draft_faults(Draft, Faults, Lacks),
    (   Faults == [], Lacks == []
    ->  Outcome = solved(Units, true, none)
    ;   least_moves(Faults, Held, stuck(Fault))
    ->  fault_units(Fault, Involved),
        intersection(Involved, Held, Suspects),
        Outcome = infeasible(Suspects)
    ;   Faults == [], Loose \== [],
        around(Problem, Units, Options, Outcome)
    ->  true
    ;   (   Loose == [] -> Keeping = Options ; Keeping = [previous(Loose)|Options] ),
        search_holding(Problem, Held, Keeping, Notes),
        (   memberchk(status(infeasible), Notes)
        ->  Outcome = infeasible(Held)
        ;   outcome(Notes, Loose, Outcome)
        )
    ).

% Mostly the gaps can be filled with nothing moved. Fails if a short try says no.
around(Problem, Units, Options, Outcome) :-
    search_holding(Problem, Units, [effort(1), improve(false)|Options], Tried),
    (   memberchk(stopped(_), Tried)
    ->  Notes = Tried
    ;   memberchk(status(solved), Tried),
        (   problem_aims(Problem, [])
        ->  Notes = Tried
        ;   search_holding(Problem, Units, Options, Improved),
            (   memberchk(status(solved), Improved) -> Notes = Improved ; Notes = Tried )
        )
    ),
    outcome(Notes, [], Outcome).

search_holding(Problem, Units, Options, Notes) :-
    maplist(pin, Units, Pins),
    problem_rules(Problem, Rules),
    append(Rules, Pins, All),
    with_rules(All, Problem, Pinned),
    search(Pinned, Options, Notes).

pin(unit(G, P, Site, Start, _), fixed(G, P, Start, Where)) :-
    (   Site == 0 -> Where = any ; Where = Site ).

outcome(Notes, Loose, Outcome) :-
    (   memberchk(status(solved), Notes)
    ->  memberchk(units(Units), Notes),
        (   ( Loose == [] ; memberchk(optimal(true), Notes) ) -> Fewest = true ; Fewest = false ),
        option(bound(Bound), Notes, none),
        Outcome = solved(Units, Fewest, Bound)
    ;   memberchk(stopped(_), Notes)
    ->  Outcome = stopped
    ;   Outcome = unknown
    ).
