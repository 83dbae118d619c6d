:- module(tallies,
          [ post_tallies/1              % +Model
          ]).
:- encoding(utf8).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module('../../engine/propagators/fd_bits').
:- use_module('../../engine/propagators/fd_values').
:- use_module('../../engine/tally').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(model_units).
:- use_module(propagators/fd_blocks).
:- use_module(redundant).
:- use_module(tasks).

/** <module> The addition `counts`: the rules once more, on how many units take each span

Counts see what no single unit does, such as a week that has more groups than
places. They also state `aligned` and `start_days` in full, so a search that
assigns no start numbers can leave those out.

    tally(User, Blocks, Total, Loads)

is about the units of User (P-any, or P-Site for a ward). Blocks has a
block(From, To, Count) for each span, and Loads the number under way in each slot.
*/

%!  post_tallies(+Model) is semidet.
%
%   Binds the counts of each column to its Blocks.

post_tallies(Model) :-
    model_grid(Model, Grid),
    model_columns(Model, Columns),
    maplist(column_tally(Model), Columns, Whole),
    old_loads(Grid, Loads),
    findall(P-Site, member(load(ward(P, Site), _, _, _), Loads), Wards),
    maplist(tally(Model), Wards, Parts),
    maplist(wards_add_up(Model, Parts), Whole),
    append(Whole, Parts, Tallies),
    maplist(bound_load(Tallies), Loads),
    grid_problem(Grid, Problem),
    problem_rules(Problem, Rules),
    maplist(count_rule(Model, Whole), Rules),
    one_unit_a_group(Model, Whole).

column_tally(Model, Column, Tally) :-
    column_practical(Column, P),
    tally(Model, P-any, Tally),
    Tally = tally(_, Blocks, _, _),
    column_counts(Column, Blocks).

tally(Model, P-Site, tally(P-Site, Blocks, Total, Loads)) :-
    model_column(Model, P, Column),
    user_tasks(Model, P-Site, Tasks),
    start_counts(own, Column, Tasks, Counts),
    once(append(Real, [_-Missing], Counts)),
    column_shape(Column, Shape),
    maplist(block(Shape), Real, Blocks),
    maplist(arg(3), Tasks, Taken),
    total(Taken, Total),
    length(Tasks, Everyone),
    Total + Missing #= Everyone,
    slots(Model, Slots),
    maplist(slot_load(Blocks), Slots, Loads).

block(Shape, From-Count, block(From, To, Count)) :-
    shape_end(Shape, From, To).

slots(Model, Slots) :-
    model_grid(Model, Grid),
    grid_slots(Grid, Count),
    Last is Count - 1,
    findall(Slot, between(0, Last, Slot), Slots).

slot_load(Blocks, Slot, Load) :-
    convlist(count_over(Slot), Blocks, Counts),
    total(Counts, Load).

count_over(Slot, block(From, To, Count), Count) :-
    From =< Slot, Slot < To.

total([Count], Total) =>
    Total = Count.
total(Counts, Total) =>
    foldl(add_highest, Counts, 0, Most),
    Total in 0..Most,
    fd_sum(Counts, Total).

add_highest(Count, Sum0, Sum) :-
    bounds(Count, _, High),
    Sum is Sum0 + High.

% Lists of the same length, added place by place.
totals([], Totals) =>
    maplist(=(0), Totals).
totals(Lists, Totals) =>
    transpose(Lists, Places),
    maplist(total, Places, Totals).

wards_add_up(Model, Parts, tally(P-_, Blocks, _, _)) :-
    include(ward_of(P), Parts, Wards),
    model_grid(Model, Grid),
    grid_problem(Grid, Problem),
    problem_practical(Problem, P, Practical),
    practical_sites(Practical, Sites),
    (   Sites \== [], same_length(Sites, Wards)
    ->  maplist(arg(2), Wards, WardBlocks),
        maplist(maplist(arg(3)), [Blocks|WardBlocks], [Counts|WardCounts]),
        totals(WardCounts, Counts)
    ;   true
    ).

ward_of(P, tally(P-_, _, _, _)).

bound_load(Tallies, load(_, Users, Lows, Highs)) :-
    maplist(user_loads(Tallies), Users, Lists),
    same_length(Lows, Loads),
    totals(Lists, Loads),
    maplist(load_within, Loads, Lows, Highs).

user_loads(Tallies, User, Loads) :-
    memberchk(tally(User, _, _, Loads), Tallies).

load_within(Load, Low, High) :-
    Load in Low..High.

count_rule(_, Tallies, aligned(P)) =>
    memberchk(tally(P-any, Blocks, Total, _), Tallies),
    fd_blocks(Blocks, Total).
count_rule(_, Tallies, start_days(P, Min, Max)) =>
    memberchk(tally(P-any, Blocks, Total, _), Tallies),
    maplist(in_use, Blocks, Used),
    total(Used, Days),
    Days in Min..Max,
    Days #=< Total,
    maplist(arg(3), Blocks, Counts),
    foldl(highest, Counts, 0, Most),
    Total #=< Days * Most.
count_rule(Model, Tallies, Rule), ( Rule = after(P, Qs) ; Rule = requires(P, Qs) ) =>
    include(comes_with(Model, P), Qs, Sure),
    maplist(count_after(Tallies, P), Sure).
count_rule(Model, Tallies, followed_by(P, Q)), comes_with(Model, P, Q), comes_with(Model, Q, P) =>
    memberchk(tally(P-any, Blocks, _, _), Tallies),
    memberchk(tally(Q-any, Next, _, _), Tallies),
    maplist(count_followed(Next), Blocks).
count_rule(_, _, _) =>
    true.

in_use(block(_, _, Count), Used) :-
    Used #<==> Count #> 0.

highest(Count, Most0, Most) :-
    bounds(Count, _, High),
    Most is max(Most0, High).

% Every group that may take P surely takes Q.
comes_with(Model, P, Q) :-
    model_rows(Model, Rows),
    forall(( member(Row, Rows), row_unit(Row, P, _) ),
           ( row_unit(Row, Q, Unit), unit_taken(Unit, Taken), Taken == 1 )).

% At any time, no more units of P have started than units of Q have ended.
count_after(Tallies, P, Q) :-
    memberchk(tally(P-any, Blocks, _, _), Tallies),
    memberchk(tally(Q-any, Earlier, Total, _), Tallies),
    maplist(started_after(Blocks, Earlier, Total), Blocks).

started_after(Blocks, Earlier, Total, block(Slot, _, _)) :-
    convlist(started_by(Slot), Blocks, Started),
    convlist(running_after(Slot), Earlier, Unfinished),
    append(Started, Unfinished, Counts),
    total(Counts, Groups),
    Groups #=< Total.

started_by(Slot, block(From, _, Count), Count) :-
    From =< Slot.

running_after(Slot, block(_, To, Count), Count) :-
    To > Slot.

count_followed(Next, block(_, To, Count)) :-
    (   memberchk(block(To, _, Following), Next) -> Count #= Following ; Count = 0 ).

% A slot holds no more units than there are groups to take them, and all slots
% together hold all units: so with little free time, each must be nearly full.
one_unit_a_group(Model, Tallies) :-
    model_rows(Model, Rows),
    maplist(row_reach, Rows, Reaches, Lengths),
    tally(Reaches, Available),
    slots(Model, Slots),
    same_length(Slots, Busy),
    maplist(arg(4), Tallies, Lists),
    totals(Lists, Busy),
    maplist(busy_within(Available), Slots, Busy),
    total(Busy, Work),
    sum_list(Lengths, Least),
    Work #>= Least.

row_reach(Row, Reach, Length) :-
    row_units(Row, Units),
    foldl(unit_reach, Units, 0-0, Reach-Required),
    row_takes(Row, Takes),
    foldl(elective_length(Row), Takes, Required, Length).

unit_reach(Unit, Reach0-Length0, Reach-Length) :-
    unit_task(Unit, task(Start, _, _, Shape)),
    bits(Start, Starts),
    possibly_covered(Shape, Starts, Slots),
    least_length(Shape, Starts, Own),
    Reach is Reach0 \/ Slots,
    Length is Length0 + Own.

% The electives still to be chosen are at least as long as the shortest.
elective_length(Row, take(Ps, N), Length0, Length) :-
    maplist(row_unit(Row), Ps, Units),
    maplist(unit_task, Units, Tasks),
    aggregate_all(count, ( member(task(_, _, Taken, _), Tasks), Taken == 1 ), Chosen),
    findall(Least, ( member(task(_, Own, Taken, _), Tasks), var(Taken), fd_inf(Own, Least) ), Open),
    (   min_list(Open, Shortest)
    ->  Length is Length0 + (N - Chosen) * Shortest
    ;   Length = Length0
    ).

busy_within(Available, Slot, Busy) :-
    tally_at(Available, Slot, Groups),
    Busy #=< Groups.
