:- module(model_units,
          [ grid_units/3,               % +Kind, +Grid, -Model
            model_kind/2, model_grid/2, model_rows/2, model_columns/2,
            model_units/2,              % +Model, -Units
            model_column/3,             % +Model, +P, -Column
            row_group/2, row_class/2, row_units/2, row_takes/2,
            row_unit/3,                 % +Row, +P, -Unit
            column_practical/2, column_shape/2, column_units/2, column_most/2,
            column_chain/2, column_counts/2,
            unit_group/2, unit_practical/2, unit_task/2, unit_site/2, unit_options/2,
            unit_number/2, unit_likes/2,
            unit_start/2, unit_taken/2,
            unit_variable/3,            % +Field, +Unit, -Var
            model_has_counts/1,         % +Model
            user_tasks/3,               % +Model, +User, -Tasks
            model_timetable/2           % +Model, -Timetable
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../engine/propagators/fd_values').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(globals).
:- use_module(tasks).

/** <module> The variables of the model

There is a _unit_ for each practical that a group takes or may take. Its task
(see tasks.pl) holds the paper's Start, a slot, and its length in slots. An
elective that is not taken starts at the end of the calendar, at site 0.
`number` is the paper's StartNr, and `wards` has a Site-Task for each site,
taken if the unit goes there.

A _row_ is the units of one group, and a _column_ those of one practical.
`most` is the paper's MaxPar. The fields `number`, `likes`, `chain` and `counts`
stay unbound until the part of the model that they belong to is posted.
*/

:- record model(kind, grid, rows, columns).
:- record row(group, class, units, takes).
:- record column(practical, shape, units, most, chain, counts).
:- record unit(group, practical, task, site, options, wards, number, likes).

%!  grid_units(+Kind, +Grid, -Model) is semidet.
%
%   Make the variables. Their domains are the grid's options, and so already
%   obey `starts`, `no_start`, `away`, `barred` and `fixed`. Kind is that of
%   the global constraints.

grid_units(Kind, Grid, model(Kind, Grid, Rows, Columns)) :-
    grid_problem(Grid, Problem),
    problem_practicals(Problem, Practicals),
    maplist(empty_column(Grid), Practicals, Columns),
    old_classes(Grid, Classes),
    foldl(class_rows(Kind, Columns), Classes, ClassRows, 1, _),
    append(ClassRows, Unordered),
    sort(1, @<, Unordered, Rows),
    maplist(fill_column(Grid, Rows), Columns).

empty_column(Grid, Practical, Column) :-
    practical_id(Practical, P),
    practical_spans(Grid, P, Spans),
    grid_slots(Grid, Slots),
    spans_shape(Spans, Slots, Shape),
    make_column([practical(P), shape(Shape)], Column).

fill_column(Grid, Rows, column(P, _, Units, Most, _, _)) :-
    convlist(unit_of(P), Rows, Units),
    length(Units, Count),
    old_loads(Grid, Loads),
    findall(High,
            ( member(load(_, Users, _, Highs), Loads),
              memberchk(P-any, Users),
              max_list(Highs, High)
            ),
            Capacities),
    min_list([Count|Capacities], Most).

unit_of(P, Row, Unit) :-
    row_unit(Row, P, Unit).

class_rows(Kind, Columns, class(Groups, Courses, Takes), Rows, Class, Next) :-
    Next is Class + 1,
    maplist(group_row(Kind, Columns, Class, Courses, Takes), Groups, Rows).

group_row(Kind, Columns, Class, Courses, Takes, G, row(G, Class, Units, Takes)) :-
    maplist(course_unit(Kind, Columns, G), Courses, Units).

course_unit(Kind, Columns, G, course(P, Need, Options), Unit) :-
    Unit = unit(G, P, Task, Site, Options, Wards, _, _),
    nth1(P, Columns, Column),
    column_shape(Column, Shape),
    shape_absent(Shape, Absent),
    findall([From, At], member(option(From, _, At), Options), Places),
    (   Need == may -> Rows = [[Absent, 0]|Places] ; Rows = Places ),
    Rows \== [],
    transpose(Rows, [Starts, Sites]),
    maplist(one_of, [Start, Site], [Starts, Sites]),
    Task = task(Start, Length, _, Shape),
    taken(Task),
    task_length(Kind, Shape, Start, Length),
    wards(Task, Site, Rows, Wards).

one_of(Var, Values) :-
    values_domain(Values, Domain),
    Var in Domain.

taken(task(Start, _, Taken, Shape)) :-
    shape_absent(Shape, Absent),
    (   fd_sup(Start, Last), Last < Absent -> Taken = 1 ; Taken #<==> Start #\= Absent ).

% Holidays, and the slots of other practicals, make the length depend on the start.
task_length(Kind, Shape, Start, Length) :-
    shape_lengths(Shape, Lengths),
    (   Lengths = [] -> Length = 1
    ;   Lengths = [Length] -> true
    ;   Lengths = [Least|_],
        shape_spans(Shape, Spans),
        shape_absent(Shape, Absent),
        findall(From-Slots, ( member(From-To, Spans), Slots is To - From ), Pairs),
        lookup(Kind, Start, [Absent-Least|Pairs], Length)
    ).

wards(Task, Site, _, Wards), integer(Site) =>
    Wards = [Site-Task].
wards(task(Start, Length, _, Shape), Site, Rows, Wards) =>
    findall(At, ( member([_, At], Rows), At > 0 ), Ats),
    sort(Ats, Sites),
    shape_absent(Shape, Absent),
    maplist(ward_row(Absent, Sites), Rows, Table),
    same_length(Sites, Starts),
    Starts ins 0..Absent,
    fd_relation([Start, Site|Starts], Table),
    maplist(ward_task(Length, Shape), Starts, Tasks),
    pairs_keys_values(Wards, Sites, Tasks).

ward_row(Absent, Sites, [From, At], [From, At|Starts]) :-
    findall(Start,
            ( member(Site, Sites), ( Site == At -> Start = From ; Start = Absent ) ),
            Starts).

ward_task(Length, Shape, Start, Task) :-
    Task = task(Start, Length, _, Shape),
    taken(Task).

%!  model_units(+Model, -Units) is det.
%!  model_column(+Model, +P, -Column) is det.
%!  row_unit(+Row, +P, -Unit) is semidet.

model_units(Model, Units) :-
    model_rows(Model, Rows),
    maplist(row_units, Rows, Nested),
    append(Nested, Units).

model_column(Model, P, Column) :-
    model_columns(Model, Columns),
    nth1(P, Columns, Column).

row_unit(Row, P, Unit) :-
    row_units(Row, Units),
    Unit = unit(_, P, _, _, _, _, _, _),
    memberchk(Unit, Units).

unit_start(Unit, Start) :-
    unit_task(Unit, task(Start, _, _, _)).

unit_taken(Unit, Taken) :-
    unit_task(Unit, task(_, _, Taken, _)).

%!  unit_variable(+Field, +Unit, -Var) is det.

unit_variable(start, Unit, Start)   :- unit_start(Unit, Start).
unit_variable(length, Unit, Length) :- unit_task(Unit, task(_, Length, _, _)).
unit_variable(taken, Unit, Taken)   :- unit_taken(Unit, Taken).
unit_variable(site, Unit, Site)     :- unit_site(Unit, Site).
unit_variable(number, Unit, Number) :- unit_number(Unit, Number).

%!  model_has_counts(+Model) is semidet.

model_has_counts(Model) :-
    model_columns(Model, Columns),
    forall(member(Column, Columns), ( column_counts(Column, Counts), nonvar(Counts) )).

%!  user_tasks(+Model, +User, -Tasks) is det.
%
%   The tasks of User, which is P-Site or P-any.

user_tasks(Model, P-Site, Tasks) :-
    model_column(Model, P, Column),
    column_units(Column, Units),
    convlist(task_at(Site), Units, Tasks).

task_at(any, Unit, Task) =>
    unit_task(Unit, Task).
task_at(Site, Unit, Task) =>
    unit_wards(Unit, Wards),
    memberchk(Site-Task, Wards).

%!  model_timetable(+Model, -Timetable) is det.
%
%   The units that have a start and a site, as unit(G, P, Site, From, To).

model_timetable(Model, Timetable) :-
    model_units(Model, Units),
    convlist(placed, Units, Timetable).

placed(unit(G, P, task(From, _, Taken, Shape), Site, _, _, _, _), unit(G, P, Site, From, To)) :-
    Taken == 1,
    ground(From-Site),
    shape_end(Shape, From, To).
