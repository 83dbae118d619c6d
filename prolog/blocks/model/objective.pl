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
:- use_module('../grid').
:- use_module('../problem').
:- use_module(globals).
:- use_module(model_units).
:- use_module(tasks).

/** <module> The score of a timetable, and its moves from an earlier one

A unit's `likes` has like(From, Site, Kept, Gain) for each of its places, not
being taken included: how many previous units it keeps there, and what its
wishes earn. With no objective it is empty.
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
    maplist(row_likes(Grid, Aims, Previous), Rows),
    (   option(moves(_, Moves), Options) -> moves(Model, Previous, Moves) ; true ),
    (   option(score(Score), Options) -> score(Model, Aims, Score) ; true ).

row_likes(Grid, Aims, Previous, Row) :-
    row_group(Row, G),
    findall(wish(P, Site, Slots, Weight),
            ( member(wish(Who, P, Site, Days, Weight), Aims),
              fits(Who, G),
              wished_slots(Grid, Days, Slots)
            ),
            Wishes),
    findall(unit(G, P, Site, Start, End), member(unit(G, P, Site, Start, End), Previous), Own),
    row_units(Row, Units),
    maplist(likes(Grid, Wishes, Own), Units).

fits(any, _) => true.
fits(Wanted, Actual) => Wanted == Actual.

wished_slots(_, any, Slots) =>
    Slots = -1.
wished_slots(Grid, Days, Slots) =>
    maplist(day_slot(Grid), Days, List),
    values_bits(List, Slots).

likes(_, [], [], Unit) =>
    unit_likes(Unit, []).
likes(Grid, Wishes, Previous, Unit) =>
    unit_practical(Unit, P),
    include(wish_about(P), Wishes, Own),
    unit_options(Unit, Options),
    maplist(like(Grid, Own, Previous, P), Options, Likes),
    grid_slots(Grid, Absent),
    unit_likes(Unit, [like(Absent, 0, 0, 0)|Likes]).

wish_about(P, wish(Which, _, _, _)) :-
    fits(Which, P).

like(Grid, Wishes, Previous, P, option(From, To, Site), like(From, Site, Kept, Gain)) :-
    slot_day(Grid, From, Start),
    slot_day(Grid, To, End),
    findall(G, member(unit(G, P, Site, Start, End), Previous), Same),
    length(Same, Kept),
    Covered is (1 << To) - (1 << From),
    foldl(earn(Site, Covered), Wishes, 0, Gain).

earn(Site, Covered, wish(_, Where, Slots, Weight), Gain0, Gain) :-
    (   fits(Where, Site), Slots /\ Covered =\= 0 -> Gain is Gain0 + Weight ; Gain = Gain0 ).

% Value is the Field-th argument of the like at the unit's place.
liked(Field, Unit, Value) :-
    unit_likes(Unit, Likes),
    findall(place(From, Site, Worth),
            ( member(Like, Likes), Like = like(From, Site, _, _), arg(Field, Like, Worth) ),
            Places),
    maplist(arg(3), Places, Worths),
    min_list([0|Worths], Low),
    max_list([0|Worths], High),
    Value in Low..High,
    unit_start(Unit, Start),
    unit_site(Unit, At),
    (   Low =:= High -> true ; propagator(worth(Places, Start, At, Value), Start-At-Value) ).

worth(Places, Start, Site, Value) :-
    bits(Start, Starts),
    bits(Site, Sites),
    bounds(Value, Low, High),
    include(open_place(Starts, Sites, Low, High), Places, Open),
    maplist(place_parts, Open, Froms, Ats, Worths),
    values_bits(Froms, KeptStarts),
    keep(Start, KeptStarts),
    values_bits(Ats, KeptSites),
    keep(Site, KeptSites),
    min_list(Worths, Least),
    max_list(Worths, Most),
    keep_between(Value, Least, Most).

open_place(Starts, Sites, Low, High, place(From, Site, Worth)) :-
    getbit(Starts, From) /\ getbit(Sites, Site) =:= 1,
    between(Low, High, Worth).

place_parts(place(From, Site, Worth), From, Site, Worth).

% A previous unit that the group can no longer take at all is no move.
moves(Model, Previous, Moves) :-
    model_units(Model, Units),
    findall(G-P,
            ( member(Unit, Units),
              unit_group(Unit, G),
              unit_practical(Unit, P),
              member(unit(G, P, _, _, _), Previous)
            ),
            Movable),
    length(Movable, Count),
    maplist(liked(3), Units, Kept),
    Moves in 0..Count,
    fd_sum([Moves|Kept], Count).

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
    group_pairs_by_key(Pairs, Grouped),
    pairs_values(Grouped, Lists),
    maplist(values_bits, Lists, Weeks).

group_score(Grid, Weeks, Aims, Row, Score) :-
    row_group(Row, G),
    row_units(Row, Units),
    wishes(Units, Earned),
    weighted(Aims, idle_weeks(G), idle_weeks(Grid, Weeks, Units), Idle),
    weighted(Aims, site_changes(G), site_changes(Units), Changes),
    Score #= Earned - Idle - Changes.

wishes(Units, Earned) :-
    maplist(liked(4), Units, Gains),
    sum(Gains, #=, Earned).

idle_weeks(Grid, Weeks, Units, Idle) :-
    length(Weeks, Count),
    Idle in 0..Count,
    maplist(unit_task, Units, Tasks),
    maplist(arg(1), Tasks, Starts),
    propagator(count_idle(Grid, Weeks, Tasks, Idle), Starts-Idle).

% At least the weeks that nothing can fill before the earliest possible finish.
count_idle(Grid, Weeks, Tasks, Idle) :-
    foldl(reach_and_finish, Tasks, 0-0, Reach-Finish),
    (   Finish =:= 0 -> Passed = 0 ; Last is Finish - 1, slot_week(Grid, Last, Passed) ),
    length(Before, Passed),
    append(Before, _, Weeks),
    include(out_of_reach(Reach), Before, Empty),
    length(Empty, Least),
    maplist(arg(1), Tasks, Starts),
    at_least_until_ground(Starts, Least, Idle).

reach_and_finish(task(Start, _, _, Shape), Reach0-Finish0, Reach-Finish) :-
    bits(Start, Starts),
    possibly_covered(Shape, Starts, Slots),
    Reach is Reach0 \/ Slots,
    (   least_length(Shape, Starts, 0)
    ->  Finish = Finish0
    ;   First is lsb(Starts),
        shape_end(Shape, First, End),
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
    maplist(user_tasks(Model), Users, Wards),
    maplist(ward_pairs(Weeks), Wards, Nested),
    append(Nested, Counts),
    sum(Counts, #=, Pairs).

ward_pairs(Weeks, Tasks, Counts) :-
    maplist(week_pairs(Tasks), Weeks, Counts).

week_pairs(Tasks, Week, Pairs) :-
    maplist(covers(Week), Tasks, Booleans),
    sum(Booleans, #=, Load),
    Pairs #= Load * max(Load - 1, 0) // 2.
