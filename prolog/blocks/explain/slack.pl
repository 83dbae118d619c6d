:- module(slack,
          [ findings/4                  % +Facts, +Question, +Options, -Findings
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../engine/grouping').
:- use_module('../../engine/run').
:- use_module('../facts').
:- use_module('../grid').
:- use_module('../problem').
:- use_module('../spans').
:- use_module('../timetable').
:- use_module('../violations').
:- use_module(findings).
:- use_module(key_kinds).
:- use_module(oracle).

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
    units_timetable(Problem, Units, Timetable),
    findall(Days-Finding, at_bound(Timetable, Days, Finding), Bounds),
    highest_first(Bounds, AtBounds),
    findall(G, without_free_day(Problem, Units, G), Busy),
    (   Busy == [] -> Groups = [] ; Groups = [finding(busy, [groups(Busy)])] ),
    append([Supplies, AtBounds, Groups], Findings).

% Without the rules about single groups, which would make it slow to build.
common_grid(Problem, Grid) :-
    problem_keys(Problem, Keys),
    single_group_keys(Problem, Keys, Single),
    ord_subtract(Keys, Single, Common),
    only_keys(Problem, Common, Plain),
    problem_grid(Plain, Grid).

% A practical that needs at least this Share of its places.
supplied(Grid, Share, Fields) :-
    practical_supply(Grid, P, Fields),
    memberchk(needs(Needs), Fields),
    memberchk(has(Has), Fields),
    Needs > 0,
    Needs >= Share * Has,
    limited(Grid, P, Needs).

% Its places are few for want of capacity, and not just of dates.
limited(Grid, P, Needs) :-
    grid_loads(Grid, Loads),
    member(load(_, Users, groups, _, Highs), Loads),
    memberchk(P-_, Users),
    member(High, Highs),
    High =< Needs,
    !.

% The days on which a load has no place for one more group, or none to lose.
at_bound(Timetable, Count, finding(Kind, Fields)) :-
    timetable_problem(Timetable, Problem),
    smallest_group(Problem, Smallest),
    Primitive = load(_, Owner, _, Measure, Side, _),
    problem_primitive(Problem, Primitive),
    once(bound_kind(Measure, Side, Kind)),
    (   Measure == students -> Step = Smallest ; Step = 1 ),
    load_runs(Timetable, Primitive, all, Runs),
    findall(Day,
            ( member(run(Start, End, Load, Bound), Runs),
              Load > 0,
              abs(Bound - Load) < Step,
              day_of(Start, End, Day)
            ),
            Days),
    length(Days, Count),
    Count > 0,
    problem_horizon(Problem, Horizon),
    Fields = [owner(Owner), days(Days), needs(Count), has(Horizon), unit(days)].

bound_kind(students, most, seats_taken).
bound_kind(running, least, just_running).
bound_kind(_, most, full).
bound_kind(_, least, at_minimum).

smallest_group(Problem, Smallest) :-
    problem_sizes(Problem, Sizes),
    problem_groups(Problem, Groups),
    (   same_length(Sizes, Groups), aggregate_all(min(Size), member(_-Size, Sizes), Least)
    ->  Smallest is max(1, Least)
    ;   Smallest = 1
    ).

without_free_day(Problem, Units, G) :-
    findall(G-Days, ( member(unit(G, _, _, Start, End), Units), Days is End - Start ), Working),
    findall(G-Days,
            ( problem_primitive(Problem, filter(_, [G], selector(any, any, touching([Away])))),
              Days is popcount(Away)
            ),
            Absent),
    append(Working, Absent, Taken),
    grouped(Taken, ByGroup),
    problem_horizon(Problem, Horizon),
    member(G-Stretches, ByGroup),
    sum_list(Stretches, Horizon).

highest_first(Pairs, Values) :-
    sort(1, @>=, Pairs, Sorted),
    pairs_values(Sorted, Values).

% The practicals with the fewest places to spare, the tightest first.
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

contested(Cells, Findings) :-
    findall(Owner-run(Start, End, Weight), member(cell(Owner, Start, End, Weight), Cells), Owned),
    grouped(Owned, ByOwner),
    findall(Peak-finding(contested, [owner(Owner), days(Days)]),
            ( member(Owner-Runs, ByOwner),
              aggregate_all(max(Weight), member(run(_, _, Weight), Runs), Peak),
              setof(Day, hot_day(Runs, Peak, Day), Days)
            ),
            Peaks),
    the_highest(Peaks, Findings).

% It weighs at least half as much as the owner's hottest.
hot_day(Runs, Peak, Day) :-
    member(run(Start, End, Weight), Runs),
    2 * Weight >= Peak,
    day_of(Start, End, Day).

unplaced(Problem, Partial, finding(unplaced, Fields)) :-
    violations(Problem, Partial, Violations),
    setof(G, lacks(Violations, P, G), Lacking),
    problem_practical(Problem, P, Practical),
    practical_groups(Practical, Takers),
    length(Takers, Needs),
    length(Lacking, Count),
    Has is Needs - Count,
    Fields = [practicals([P]), groups(Lacking), needs(Needs), has(Has), unit(groups)].

lacks(Violations, P, G) :-
    member(violation(_, enrolment(G, P, _, least(_)), _), Violations).
