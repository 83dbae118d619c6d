:- module(slack,
          [ findings/4,                 % +Facts, +Question, +Options, -Findings
            tight_spots/2               % +Grid, -Findings
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../engine/run').
:- use_module('../facts').
:- use_module('../grid').
:- use_module('../lower').
:- use_module('../problem').
:- use_module(daily).
:- use_module(practical_places).

/** <module> Where a problem or a plan is tight

Nothing here searches, as it follows every run and may come after the time
limit. Findings are those of reasons.pl.
*/

most_findings(5).

%!  findings(+Facts, +Question, +Options, -Findings) is det.
%
%   Options are those of with_run/3; there are no findings if it is cut short.
%   Question is one of:
%
%     - no_slack(Units): practicals that have no place to spare in any plan;
%       and in this one, the days on which a load is at its bound, and the
%       groups with no free day.
%     - bottlenecks(Cells, Partial): where the pressure of a search without a
%       verdict lies, which practicals are tight, and what its partial plan lacks.

findings(Facts, Question, Options, Findings) :-
    with_run(Options, answer(Facts, Question), Notes),
    option(findings(Findings), Notes, []).

answer(Facts, Question, Run) :-
    facts_problem(Facts, Problem),
    (   Question = no_slack(Units)
    ->  no_slack(Problem, Units, Findings)
    ;   Question = bottlenecks(Cells, Partial),
        bottlenecks(Problem, Cells, Partial, Findings)
    ),
    note(Run, findings(Findings)).

no_slack(Problem, Units, Findings) :-
    common_grid(Problem, Grid),
    findall(finding(supply, Fields), supplied(Grid, 1.0, Fields), Supplies),
    unit_tallies(Units, Tallies),
    findall(Share-Finding, at_bound(Problem, Tallies, Share, Finding), Bounds),
    highest_first(Bounds, AtBounds),
    findall(G, without_free_day(Problem, Units, G), Busy),
    (   Busy == [] -> Groups = [] ; Groups = [finding(busy, [groups(Busy)])] ),
    append([Supplies, AtBounds, Groups], Findings).

% Without the rules about single groups, which would make it slow to build.
common_grid(Problem, Grid) :-
    problem_rules(Problem, Rules),
    exclude(about_one_group, Rules, Common),
    with_rules(Common, Problem, Plain),
    problem_grid(Plain, Grid).

about_one_group(away(_, _)).
about_one_group(barred(_, _)).
about_one_group(fixed(_, _, _, _)).

% A practical that needs at least this Share of its places.
supplied(Grid, Share, Fields) :-
    old_loads(Grid, Loads),
    findall(P, ( member(load(_, Users, _, _), Loads), member(P-_, Users) ), Bounded),
    sort(Bounded, Ps),
    member(P, Ps),
    demands(Grid, P, Demands),
    supply(Grid, P, Demands, Fields),
    memberchk(needs(Needs), Fields),
    memberchk(has(Has), Fields),
    Needs > 0,
    Needs >= Share * Has,
    limited(Grid, P, Needs).

% Its places are few for want of capacity, and not just of dates.
limited(Grid, P, Needs) :-
    old_loads(Grid, Loads),
    member(load(_, Users, _, Highs), Loads),
    memberchk(P-_, Users),
    member(High, Highs),
    High =< Needs,
    !.

at_bound(Problem, Tallies, Share, finding(Kind, Fields)) :-
    (   Kind = full, problem_rule(Problem, capacity(Owner, Runs))
    ;   Kind = at_minimum, problem_rule(Problem, min_load(Owner, Runs))
    ),
    bounded_days(Problem, Tallies, Owner, Runs, Bounded),
    findall(Day, ( member(day(Day, Bound, Bound), Bounded), Bound > 0 ), Days),
    length(Days, Tight),
    Tight > 0,
    problem_horizon(Problem, Horizon),
    Share is Tight / Horizon,
    Fields = [owner(Owner), days(Days), needs(Tight), has(Horizon), unit(days)].

without_free_day(Problem, Units, G) :-
    findall(G-Days, ( member(unit(G, _, _, Start, End), Units), Days is End - Start ), Working),
    findall(G-Days, ( problem_rule(Problem, away(G, Away)), length(Away, Days) ), Absent),
    append(Working, Absent, Taken),
    keysort(Taken, Sorted),
    group_pairs_by_key(Sorted, ByGroup),
    problem_horizon(Problem, Horizon),
    member(G-Stretches, ByGroup),
    sum_list(Stretches, Horizon).

highest_first(Pairs, Values) :-
    sort(1, @>=, Pairs, Sorted),
    pairs_values(Sorted, Values).

%!  tight_spots(+Grid, -Findings) is det.
%
%   The practicals with the fewest places to spare, the tightest first.

tight_spots(Grid, Findings) :-
    findall(Share-finding(supply, Fields),
            ( supplied(Grid, 0.85, Fields),
              memberchk(needs(Needs), Fields),
              memberchk(has(Has), Fields),
              Share is float(Needs) / max(1, Has)
            ),
            Shares),
    the_highest(Shares, Findings).

the_highest(Pairs, Values) :-
    highest_first(Pairs, All),
    most_findings(Most),
    findall(Value, ( nth1(N, All, Value), N =< Most ), Values).

bottlenecks(Problem, Cells, Partial, Findings) :-
    contested(Cells, Contested),
    common_grid(Problem, Grid),
    tight_spots(Grid, Tight),
    findall(Finding, ( Partial \== [], unplaced(Problem, Partial, Finding) ), Unplaced),
    append([Contested, Tight, Unplaced], Findings).

% An owner's hot days weigh at least half as much as its hottest.
contested(Cells, Findings) :-
    findall(Owner-run(Start, End, Weight), member(cell(Owner, Start, End, Weight), Cells), Owned),
    keysort(Owned, Sorted),
    group_pairs_by_key(Sorted, ByOwner),
    findall(Peak-finding(contested, [owner(Owner), days(Days)]),
            ( member(Owner-Runs, ByOwner),
              day_bounds(Runs, Weights),
              pairs_values(Weights, Figures),
              max_list(Figures, Peak),
              findall(Day, ( member(Day-Weight, Weights), 2 * Weight >= Peak ), Hot),
              sort(Hot, Days)
            ),
            Peaks),
    the_highest(Peaks, Findings).

unplaced(Problem, Partial, finding(unplaced, Fields)) :-
    findall(P-G, member(unit(G, P, _, _, _), Partial), Pairs),
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, ByPractical),
    ord_list_to_assoc(ByPractical, Placed),
    problem_pools(Problem, Pools),
    problem_practical(Problem, P, Practical),
    \+ ( member(pool(_, _, Electives, _), Pools), memberchk(P, Electives) ),
    practical_groups(Practical, Takers),
    (   get_assoc(P, Placed, Have) -> true ; Have = [] ),
    ord_subtract(Takers, Have, [First|Others]),
    length(Takers, Needs),
    length(Have, Has),
    Fields = [practicals([P]), groups([First|Others]), needs(Needs), has(Has), unit(groups)].
