:- module(rules,
          [ post_rules/1                % +Model
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module('../../engine/propagators/fd_values').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(globals).
:- use_module(model_units).
:- use_module(tasks).

/** <module> The paper's rules 1 to 4 (section 3), and ours

Rule 5 is in the domains (model_units.pl); rules 6 and 7 are in start_numbers.pl.
*/

%!  post_rules(+Model) is semidet.

post_rules(Model) :-
    model_grid(Model, Grid),
    model_rows(Model, Rows),
    grid_problem(Grid, Problem),
    problem_rules(Problem, Rules),
    include(binds_each_group, Rules, RowRules),
    maplist(post_row(Model, RowRules), Rows),
    old_loads(Grid, Loads),
    maplist(post_load(Model), Loads).

binds_each_group(after(_, _)).
binds_each_group(requires(_, _)).
binds_each_group(followed_by(_, _)).
binds_each_group(max_per_group(_, _)).

post_row(Model, Rules, Row) :-
    row_takes(Row, Takes),
    maplist(take(Row), Takes),
    model_grid(Model, Grid),
    maplist(post_rule(Grid, Row), Rules),
    no_overlap(Model, Row).

post_rule(_, Row, after(P, Qs)) =>
    maplist(after(Row, P), Qs).
post_rule(_, Row, requires(P, Qs)) =>
    maplist(requires(Row, P), Qs).
post_rule(Grid, Row, followed_by(P, Q)) =>
    followed_by(Grid, Row, P, Q).
post_rule(_, Row, max_per_group(Site, Most)) =>
    max_per_group(Row, Site, Most).

post_load(Model, load(_, Users, Lows, Highs)) :-
    maplist(user_tasks(Model), Users, Nested),
    append(Nested, Tasks),
    model_kind(Model, Kind),
    capacity(Kind, Tasks, Highs),
    min_load(Kind, Tasks, Lows).

% Rule 1: a group is a resource of capacity 1.
no_overlap(Model, Row) :-
    model_grid(Model, Grid),
    grid_slots(Grid, Slots),
    length(Ones, Slots),
    maplist(=(1), Ones),
    row_units(Row, Units),
    maplist(unit_task, Units, Tasks),
    model_kind(Model, Kind),
    capacity(Kind, Tasks, Ones).

% Rule 2, for a practical, a ward or a resource.
capacity(Kind, Tasks, Highs) :-
    length(Tasks, Count),
    (   maplist(=<(Count), Highs) -> true ; at_most(Kind, Tasks, Highs) ).

min_load(Kind, Tasks, Lows) :-
    (   maplist(=:=(0), Lows) -> true ; at_least(Kind, Tasks, Lows) ).

% Rule 3. If P is not taken, it starts after everything.
after(Row, P, Q) :-
    (   row_task(Row, P, task(Later, _, _, _)),
        row_task(Row, Q, task(Start, Length, Taken, _))
    ->  (   P == Q -> Taken = 0
        ;   Taken == 1 -> Start + Length #=< Later
        ;   Taken #==> Start + Length #=< Later
        )
    ;   true
    ).

requires(Row, P, Q) :-
    taken(Row, P, Taken),
    taken(Row, Q, Prerequisite),
    Taken #=< Prerequisite,
    after(Row, P, Q).

% Rule 4: Start + Length = Next, as a table, which passes holes in a domain on.
followed_by(Grid, Row, P, Q) :-
    (   row_task(Row, P, task(Start, _, Taken, Shape)),
        row_task(Row, Q, task(Next, _, _, NextShape))
    ->  (   P == Q
        ->  Taken = 0
        ;   findall(Pair, starts_in_a_row(Grid, Shape, NextShape, Pair), Pairs),
            fd_relation([Start, Next], Pairs)
        )
    ;   true
    ).

starts_in_a_row(Grid, Shape, _, [From, To]) :-
    grid_breaks(Grid, Breaks),
    shape_spans(Shape, Spans),
    member(From-End, Spans),
    (   To = End, \+ memberchk(End, Breaks) ; shape_absent(Shape, To) ).
starts_in_a_row(_, _, NextShape, [Absent, Next]) :-
    shape_absent(NextShape, Absent),
    shape_spans(NextShape, Spans),
    member(Next-_, [Absent-Absent|Spans]).

% Electives.
take(Row, take(Ps, N)) :-
    maplist(taken(Row), Ps, Taken),
    sum(Taken, #=, N).

max_per_group(Row, Site, Most) :-
    row_units(Row, Units),
    maplist(at_site(Site), Units, There),
    sum(There, #=<, Most).

at_site(Site, Unit, There) :-
    unit_site(Unit, Own),
    There #<==> Own #= Site.

row_task(Row, P, Task) :-
    row_unit(Row, P, Unit),
    unit_task(Unit, Task).

taken(Row, P, Taken) :-
    (   row_unit(Row, P, Unit) -> unit_taken(Unit, Taken) ; Taken = 0 ).
