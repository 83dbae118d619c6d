:- module(rules,
          [ post_rules/1                % +Model
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module('../../engine/propagators/fd_values').
:- use_module('../../engine/propagators/globals').
:- use_module('../../engine/propagators/tasks').
:- use_module('../../engine/shapes').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../primitives').
:- use_module(model_units).

/** <module> The primitives as constraints: the paper's rules 1 to 4 (section 3), and ours

Rule 5 is in the domains (model_units.pl); rules 6 and 7 are in start_numbers.pl.
A unit that is not taken starts after everything, so most constraints hold for it
by themselves.
*/

%!  post_rules(+Model) is semidet.

post_rules(Model) :-
    model_kind(Model, Kind),
    model_grid(Model, Grid),
    model_rows(Model, Rows),
    maplist(post_row(Kind, Grid), Rows),
    grid_loads(Grid, Loads),
    maplist(load(Kind, Model), Loads).

post_row(Kind, Grid, Row) :-
    row_class(Row, Class),
    class_enrolments(Class, Enrolments),
    class_counts(Class, Counts),
    class_pairs(Class, Pairs),
    class_nexts(Class, Nexts),
    maplist(enrolment(Row), Enrolments),
    maplist(count(Kind, Row), Counts),
    maplist(pair(Kind, Row), Pairs),
    maplist(next(Kind, Grid, Row), Nexts),
    row_tasks(Row, Tasks),
    no_overlap(Kind, Tasks).

% Rule 1: a group is a resource of capacity 1.
no_overlap(_, []) =>
    true.
no_overlap(Kind, [Task|Tasks]) =>
    task_absent(Task, Slots),
    findall(1, between(1, Slots, _), Ones),
    maplist(plain_demand, [Task|Tasks], Demands),
    at_most(Kind, Demands, Ones).

% Rule 2, for a practical, a ward, a site or a resource. With `seats`, a unit is
% as high as its group is large.
load(Kind, Model, load(_, Users, Measure, Lows, Highs)) :-
    maplist(user_demands(Model, Measure), Users, Nested),
    append(Nested, Demands),
    foldl(add_height, Demands, 0, Everyone),
    (   ( memberchk(Measure, [present, running]) ; maplist(=<(Everyone), Highs) )
    ->  true
    ;   at_most(Kind, Demands, Highs)
    ),
    (   Measure == running -> When = in_use ; When = always ),
    (   maplist(=:=(0), Lows) -> true ; at_least(Kind, Demands, Lows, When) ).

user_demands(Model, Measure, P-Site, Demands) :-
    model_column(Model, P, Column),
    column_units(Column, Units),
    convlist(demand(Measure, Site), Units, Demands).

demand(Measure, Site, Unit, demand(Task, Height, Off)) :-
    task_at(Site, Unit, Task),
    unit_class(Unit, Class),
    (   Measure == students -> class_students(Class, Height) ; Height = 1 ),
    (   Measure == present -> class_off(Class, Off) ; Off = 0 ).

add_height(demand(_, Height, _), Sum0, Sum) :-
    Sum is Sum0 + Height.

% Rule 3.
before(task(Start, Length, Taken, _, _), task(Later, _, _, _, _)) :-
    (   Taken == 1 -> Start + Length #=< Later ; Taken #==> Start + Length #=< Later ).

% Rule 4: Start + Length = Next, as a table, which passes holes in a domain on.
% Next is the start of one of the units that may follow.
next(Kind, Grid, Row, next(P, Qs)) :-
    row_tasks(Row, [P], Tasks),
    row_tasks(Row, Qs, Followers),
    maplist(task_start, Followers, Starts),
    maplist(task_taken, Followers, Taken),
    sum(Taken, #=, Count),
    Binding #<==> Count #> 0,
    maplist(followed(Kind, Grid, Binding, Starts), Tasks).

followed(Kind, Grid, Binding, Starts, Task) :-
    task_start(Task, Start),
    task_absent(Task, Absent),
    length(Starts, Count),
    Follower in 1..Count,
    Next in 0..Absent,
    findall(Tuple, in_succession(Grid, Task, Tuple), Table),
    fd_relation([Binding, Start, Next], Table),
    elements(Kind, [Follower], Starts, [Next]).

in_succession(Grid, Task, Tuple) :-
    grid_breaks(Grid, Breaks),
    task_absent(Task, Absent),
    task_spans(Task, Spans),
    (   member(From-To, Spans), \+ memberchk(To, [Absent|Breaks]), Tuple = [1, From, To]
    ;   member(From-_, [Absent-_|Spans]), Tuple = [0, From, Absent]
    ;   between(0, Absent, Next), Tuple = [1, Absent, Next]
    ).

% A group's units of one practical are in order of time, those not taken last.
enrolment(Row, enrolment(P, _, _, _)) :-
    row_tasks(Row, [P], [First|Others]),
    foldl(in_order, Others, First, _).

in_order(Task, Earlier, Task) :-
    before(Earlier, Task),
    maplist(task_start, [Earlier, Task], [Start, Later]),
    Start #=< Later.

pair(_, Row, pair(P, Q, before)) =>
    row_tasks(Row, [Q], [First|_]),
    row_tasks(Row, [P], Tasks),
    maplist(before_first(First), Tasks).
pair(_, Row, pair(P, Q, needs)) =>
    row_tasks(Row, [P], [Task|_]),
    row_tasks(Row, [Q], [Needed|_]),
    maplist(task_taken, [Task, Needed], [Taken, Prerequisite]),
    Taken #=< Prerequisite.
pair(_, Row, pair(P, Q, one_site)) =>
    row_units(Row, [P], Units),
    row_units(Row, [Q], Others),
    each_with_each(one_site, Units, Others).
% Two units are far enough apart if they don't overlap once each has its gap added.
pair(Kind, Row, pair(P, Q, spaced(Until))) =>
    row_tasks(Row, [P], Tasks),
    maplist(with_gap(Kind, Until), Tasks, Longer),
    (   P == Q
    ->  no_overlap(Kind, Longer)
    ;   row_tasks(Row, [Q], Others),
        maplist(with_gap(Kind, Until), Others, LongerOthers),
        each_with_each(not_at_once(Kind), Longer, LongerOthers)
    ).

before_first(First, Task) :-
    before(Task, First).

one_site(Unit, Other) :-
    maplist(unit_taken, [Unit, Other], [Taken, OtherTaken]),
    maplist(unit_site, [Unit, Other], [Site, OtherSite]),
    Taken #/\ OtherTaken #==> Site #= OtherSite.

with_gap(Kind, Until, Task, Longer) :-
    task_spans(Task, Spans),
    findall(From-Free, ( member(From-To, Spans), arg(To, Until, Free) ), Extended),
    spans_shape(Extended, Shape),
    task_start(Task, Start),
    task_absent(Task, Absent),
    new_task(Kind, Start, Absent, Shape, Longer).

not_at_once(Kind, Task, Other) :-
    no_overlap(Kind, [Task, Other]).

each_with_each(Goal, Xs, Ys) :-
    maplist(with_each(Goal, Ys), Xs).

with_each(Goal, Ys, X) :-
    maplist(call(Goal, X), Ys).

% The sum of what the group's units weigh, each at those sites that count.
count(Kind, Row, count(selector(Ps, Sites, When), Min, Max)) :-
    row_units(Row, Ps, Units),
    (   Sites == any -> Where = [any] ; Where = Sites ),
    maplist(tasks_at(Units), Where, Nested),
    append(Nested, Tasks),
    maplist(weight(Kind, When), Tasks, Weights),
    sum(Weights, #=, Sum),
    Sum #>= Min,
    (   Max == inf -> true ; Sum #=< Max ).

tasks_at(Units, Site, Tasks) :-
    convlist(task_at(Site), Units, Tasks).

weight(_, any, Task, Weight) =>
    task_taken(Task, Weight).
weight(Kind, When, Task, Weight) =>
    task_spans(Task, Spans),
    findall(From-Own,
            ( member(From-To, Spans), unit_weight(selector(any, any, When), _, _, From, To, Own) ),
            Weights),
    task_start(Task, Start),
    task_absent(Task, Absent),
    lookup(Kind, Start, [Absent-0|Weights], Weight).

row_tasks(Row, Ps, Tasks) :-
    row_units(Row, Ps, Units),
    maplist(unit_task, Units, Tasks).
