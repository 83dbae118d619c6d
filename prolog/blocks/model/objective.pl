:- module(objective,
          [ post_objective/2            % +Model, +Options
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/propagators/fd_bits').
:- use_module('../../engine/propagators/fd_values').
:- use_module('../../engine/propagators/globals').
:- use_module('../../engine/propagators/tasks').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(gains).
:- use_module(model_units).

/** <module> The score of a timetable, and its moves from an earlier one
*/

%!  post_objective(+Model, +Options) is semidet.
%
%   Options are score(Score) and moves(PreviousUnitsInDays, Moves).

post_objective(Model, Options) :-
    model_grid(Model, Grid),
    grid_problem(Grid, Problem),
    (   option(score(_), Options) -> problem_aims(Problem, Aims) ; Aims = [] ),
    (   option(moves(Previous, _), Options) -> true ; Previous = [] ),
    model_rows(Model, Rows),
    maplist(row_gains(Grid, Aims, Previous), Rows),
    (   option(moves(_, Moves), Options) -> moves(Model, Previous, Moves) ; true ),
    (   option(score(Score), Options) -> score(Model, Aims, Score) ; true ).

% A previous unit is a move unless some unit is at its span and site, whichever
% occurrence that is. One of a practical that the group may not take is none.
moves(Model, Previous, Moves) :-
    model_rows(Model, Rows),
    include(may_be_taken(Rows), Previous, Movable),
    length(Movable, Count),
    model_units(Model, Units),
    maplist(unit_gain(kept), Units, Kept),
    Moves in 0..Count,
    fd_sum([Moves|Kept], Count).

may_be_taken(Rows, unit(G, P, _, _, _)) :-
    nth1(G, Rows, Row),
    row_units(Row, [P], [_|_]).

score(Model, Aims, Score) :-
    model_grid(Model, Grid),
    weeks(Grid, Weeks),
    model_rows(Model, Rows),
    maplist(group_score(Grid, Weeks, Aims), Rows, Scores),
    sum(Scores, #=, Sum),
    weighted(Aims, fairness, fairness(Scores), Lowest),
    weighted(Aims, even_load, even_load(Model, Weeks), Pairs),
    Score #= Sum + Lowest - Pairs.

% Part is the aim's weight times what Goal counts. Aim lacks its last argument.
weighted(Aims, Aim, Goal, Part) :-
    Aim =.. Front,
    append(Front, [Weight], Whole),
    Fact =.. Whole,
    (   memberchk(Fact, Aims)
    ->  call(Goal, Count),
        Part #= Weight * Count
    ;   Part = 0
    ).

% The slots of each week, as a set of bits.
weeks(Grid, Weeks) :-
    grid_slots(Grid, Slots),
    Last is Slots - 1,
    findall(Week-Slot, ( between(0, Last, Slot), slot_week(Grid, Slot, Week) ), Pairs),
    key_sets(Pairs, Sets),
    pairs_values(Sets, Weeks).

group_score(Grid, Weeks, Aims, Row, Score) :-
    row_group(Row, G),
    row_units(Row, Units),
    wishes(Units, Earned),
    weighted(Aims, idle_weeks(G), idle_weeks(Grid, Weeks, Units), Idle),
    weighted(Aims, site_changes(G), site_changes(Units), Changes),
    Score #= Earned - Idle - Changes.

wishes(Units, Earned) :-
    maplist(unit_gain(points), Units, Points),
    sum(Points, #=, Earned).

idle_weeks(Grid, Weeks, Units, Idle) :-
    length(Weeks, Count),
    Idle in 0..Count,
    maplist(unit_task, Units, Tasks),
    maplist(task_start, Tasks, Starts),
    propagator(count_idle(Grid, Weeks, Tasks, Idle), Starts-Idle).

% At least the weeks that nothing can fill before the earliest possible finish.
count_idle(Grid, Weeks, Tasks, Idle) :-
    foldl(reach_and_finish, Tasks, 0-0, Reach-Finish),
    (   Finish =:= 0 -> Passed = 0 ; Last is Finish - 1, slot_week(Grid, Last, Passed) ),
    length(Before, Passed),
    append(Before, _, Weeks),
    include(out_of_reach(Reach), Before, Empty),
    length(Empty, Least),
    maplist(task_start, Tasks, Starts),
    at_least_until_ground(Starts, Least, Idle).

reach_and_finish(Task, Reach0-Finish0, Reach-Finish) :-
    possibly_covered(Task, Slots, Length),
    Reach is Reach0 \/ Slots,
    (   Length =:= 0
    ->  Finish = Finish0
    ;   task_start(Task, Start),
        bounds(Start, First, _),
        task_end(Task, First, End),
        Finish is max(Finish0, End)
    ).

out_of_reach(Reach, Week) :-
    Reach /\ Week =:= 0.

site_changes(Units, Changes) :-
    length(Units, Count),
    Changes in 0..Count,
    maplist(unit_start, Units, Starts),
    maplist(unit_site, Units, Sites),
    pairs_keys_values(Places, Starts, Sites),
    propagator(count_changes(Places, Changes), Places-Changes).

% One more unit, wherever it goes, never saves a change.
count_changes(Places, Changes) :-
    include(placed_at_a_site, Places, Placed),
    keysort(Placed, InOrder),
    pairs_values(InOrder, Sites),
    clumped(Sites, Stays),
    length(Stays, Count),
    Least is max(0, Count - 1),
    at_least_until_ground(Places, Least, Changes).

placed_at_a_site(Start-Site) :-
    ground(Start-Site),
    Site > 0.

at_least_until_ground(Term, Least, Count) :-
    (   ground(Term) -> Most = Least ; bounds(Count, _, Most) ),
    keep_between(Count, Least, Most).

fairness([], Lowest) =>
    Lowest = 0.
fairness([Score|Scores], Lowest) =>
    foldl(lower, Scores, Score, Lowest).

lower(Score, Lowest0, Lowest) :-
    Lowest #= min(Lowest0, Score).

even_load(Model, Weeks, Pairs) :-
    model_grid(Model, Grid),
    grid_problem(Grid, Problem),
    findall(P-Site,
            ( problem_practical(Problem, P, Practical),
              practical_sites(Practical, Sites),
              ( Sites == [] -> Site = any ; member(Site, Sites) )
            ),
            Users),
    maplist(ward_pairs(Model, Weeks), Users, Nested),
    append(Nested, Counts),
    sum(Counts, #=, Pairs).

ward_pairs(Model, Weeks, P-Site, Counts) :-
    model_column(Model, P, Column),
    column_units(Column, Units),
    convlist(task_at(Site), Units, Tasks),
    maplist(week_pairs(Tasks), Weeks, Counts).

week_pairs(Tasks, Week, Pairs) :-
    maplist(covers(Week), Tasks, Booleans),
    sum(Booleans, #=, Load),
    Pairs #= Load * max(Load - 1, 0) // 2.
