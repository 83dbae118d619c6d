:- module(model_units,
          [ grid_units/3,               % +Kind, +Grid, -Model
            model_kind/2, model_grid/2, model_rows/2, model_columns/2,
            model_units/2,              % +Model, -Units
            model_column/3,             % +Model, +P, -Column
            model_has_counts/1,         % +Model
            model_timetable/2,          % +Model, -Timetable
            row_group/2, row_class/2, row_units/2, row_tasks/2,
            row_units/3,                % +Row, +Ps, -Units
            column_practical/2, column_spans/2, column_units/2, column_most/2,
            column_chain/2, column_counts/2,
            unit_group/2, unit_class/2, unit_practical/2, unit_occurrence/2, unit_task/2,
            unit_site/2, unit_number/2, unit_gains/2,
            unit_start/2, unit_taken/2,
            unit_variable/3,            % +Field, +Unit, -Var
            task_at/3                   % +Site, +Unit, -Task
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/propagators/fd_bits').
:- use_module('../../engine/propagators/fd_values').
:- use_module('../../engine/propagators/globals').
:- use_module('../../engine/propagators/tasks').
:- use_module('../../engine/shapes').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../problem').

/** <module> The variables of the model

There is a _unit_ for each time that a group takes, or may take, a practical. Its
`occurrence` counts these from 1 in order of time. Its `task` (tasks.pl) holds the
paper's Start, a slot, and its length in slots. A unit that is not taken starts at
the end of the calendar, at site 0. `number` is the paper's StartNr. `wards` maps
each site to a task that is taken if the unit goes there.

A _row_ has the units of one group, and a _column_ those of one practical. `most`
is the paper's MaxPar. The fields `number`, `gains`, `chain` and `counts` stay
unbound until the part of the model that they belong to is posted.
*/

:- record model(kind, grid, rows, columns).
:- record row(group, class, units).
:- record column(practical, spans, units, most, chain, counts).
:- record unit(group, class, practical, occurrence, task, site, wards, number, gains).

%!  grid_units(+Kind, +Grid, -Model) is semidet.
%
%   Make the variables. Their domains are the classes' options, and so obey every
%   filter, the paper's rule 5 among them. Kind is that of the global constraints.

grid_units(Kind, Grid, model(Kind, Grid, Rows, Columns)) :-
    grid_classes(Grid, Classes),
    maplist(class_rows(Kind, Grid), Classes, ClassRows),
    append(ClassRows, Unordered),
    map_list_to_pairs(row_group, Unordered, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Rows),
    grid_problem(Grid, Problem),
    problem_practicals(Problem, Practicals),
    maplist(column(Grid, Rows), Practicals, Columns).

class_rows(Kind, Grid, Class, Rows) :-
    findall(Blueprint, blueprint(Grid, Class, Blueprint), Blueprints),
    class_groups(Class, Groups),
    maplist(row(Kind, Class, Blueprints), Groups, Rows).

% What a unit has in common with its like in the class's other groups. Places lists
% Site-Starts, where Starts is a set, and Optional is 1 if it need not be taken.
blueprint(Grid, Class, blueprint(P, Occurrence, Optional, Places, Absent, Shape)) :-
    grid_slots(Grid, Absent),
    class_enrolment(Class, P, enrolment(P, Min, Max, Options)),
    practical_spans(Grid, P, Spans),
    spans_shape(Spans, Shape),
    findall(Site-From, member(option(From, _, Site), Options), Pairs),
    key_sets(Pairs, Places),
    between(1, Max, Occurrence),
    (   Occurrence > Min -> Optional = 1 ; Optional = 0 ).

row(Kind, Class, Blueprints, G, row(G, Class, Units)) :-
    maplist(unit(Kind, Class, G), Blueprints, Units).

unit(Kind, Class, G, blueprint(P, Occurrence, Optional, Places, Absent, Shape), Unit) :-
    Unit = unit(G, Class, P, Occurrence, Task, Site, Wards, _, _),
    foldl(add_place, Places, Optional-(Optional << Absent), Sites-Starts),
    in_bits(Site, Sites),
    in_bits(Start, Starts),
    new_task(Kind, Start, Absent, Shape, Task),
    wards(Places, Task, Site, Pairs),
    ord_list_to_assoc(Pairs, Wards).

add_place(Site-Own, Sites0-Starts0, Sites-Starts) :-
    Sites is Sites0 \/ 1 << Site,
    Starts is Starts0 \/ Own.

wards([Only-_], Task, Site, Wards) =>
    task_taken(Task, Taken),
    Site #= Only * Taken,
    Wards = [Only-Task].
wards(Places, task(Start, Length, _, Absent, Shape), Site, Wards) =>
    maplist(ward(Length, Absent, Shape), Places, Wards, Alternatives),
    fd_alternative(Start, Absent, Site, Alternatives).

ward(Length, Absent, Shape, Site-Starts, Site-Task, Site-Start) :-
    in_bits(Start, Starts \/ 1 << Absent),
    Task = task(Start, Length, Taken, Absent, Shape),
    taken(Start, Absent, Taken).

column(Grid, Rows, Practical, column(P, Spans, Units, Most, _, _)) :-
    practical_id(Practical, P),
    practical_spans(Grid, P, Spans),
    maplist(units_among([P]), Rows, ByGroup),
    append(ByGroup, Units),
    exclude(==([]), ByGroup, Takers),
    length(Takers, Groups),
    grid_loads(Grid, Loads),
    findall(High,
            ( member(load(_, Users, groups, _, Highs), Loads),
              memberchk(P-any, Users),
              max_list(Highs, High)
            ),
            Capacities),
    min_list([Groups|Capacities], Most).

units_among(Ps, Row, Units) :-
    row_units(Row, Ps, Units).

%!  row_units(+Row, +Ps, -Units) is det.
%
%   Its units of these practicals, by practical and occurrence.

row_units(Row, Ps, Units) :-
    row_units(Row, All),
    include(unit_among(Ps), All, Units).

unit_among(Ps, Unit) :-
    unit_practical(Unit, P),
    memberchk(P, Ps).

%!  row_tasks(+Row, -Tasks) is det.

row_tasks(Row, Tasks) :-
    row_units(Row, Units),
    maplist(unit_task, Units, Tasks).

%!  model_units(+Model, -Units) is det.
%!  model_column(+Model, +P, -Column) is det.
%!  model_has_counts(+Model) is semidet.

model_units(Model, Units) :-
    model_rows(Model, Rows),
    maplist(row_units, Rows, Nested),
    append(Nested, Units).

model_column(Model, P, Column) :-
    model_columns(Model, Columns),
    nth1(P, Columns, Column).

model_has_counts(Model) :-
    model_columns(Model, Columns),
    forall(member(Column, Columns), ( column_counts(Column, Counts), nonvar(Counts) )).

%!  unit_variable(+Field, +Unit, -Var) is det.

unit_variable(start, Unit, Start)   :- unit_start(Unit, Start).
unit_variable(length, Unit, Length) :- unit_task(Unit, Task), task_length(Task, Length).
unit_variable(taken, Unit, Taken)   :- unit_taken(Unit, Taken).
unit_variable(site, Unit, Site)     :- unit_site(Unit, Site).
unit_variable(number, Unit, Number) :- unit_number(Unit, Number).

unit_start(unit(_, _, _, _, task(Start, _, _, _, _), _, _, _, _), Start).
unit_taken(unit(_, _, _, _, task(_, _, Taken, _, _), _, _, _, _), Taken).

%!  task_at(+Site, +Unit, -Task) is semidet.
%
%   The task that is taken if Unit goes to Site, which may be `any`. Fails if it can't go there.

task_at(any, Unit, Task) =>
    unit_task(Unit, Task).
task_at(Site, Unit, Task) =>
    unit_wards(Unit, Wards),
    get_assoc(Site, Wards, Task).

%!  model_timetable(+Model, -Timetable) is det.
%
%   The units that have a start and a site, as unit(G, P, Site, From, To).

model_timetable(Model, Timetable) :-
    model_units(Model, Units),
    convlist(placed, Units, Timetable).

placed(Unit, unit(G, P, Site, From, To)) :-
    unit_task(Unit, Task),
    unit_site(Unit, Site),
    task_start(Task, From),
    ground(From-Site),
    task_taken(Task, 1),
    unit_group(Unit, G),
    unit_practical(Unit, P),
    task_end(Task, From, To).
