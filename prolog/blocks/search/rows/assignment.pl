:- module(assignment,
          [ assignment/6,       % +Grid, +Placements, +Subclasses, +Factor, +Rng, -Assignment
            assignment_grid/2, assignment_placements/2, assignment_subclasses/2,
            assignment_penalties/2, assignment_cells/2, assignment_start_sets/2,
            assignment_covers/2, assignment_rng/2,
            assignment_group/3,         % +Assignment, +G, -Group
            all_groups/2,               % +Assignment, -Groups
            group_count/2,              % +Assignment, -Count
            assignment_rows/2,          % +Assignment, -Rows
            replace_rows/2,             % +Assignment, +Rows
            lift_placements/3,          % +Assignment, +Group, +Ids
            put_placements/4,           % +Assignment, +Group, +Ids, +Row
            price_for/2,                % +Assignment, +Group
            row_price/4,                % +Assignment, +Group, +Row, -Price
            assignment_faults/2,        % +Assignment, -Faults
            holders/3                   % +Assignment, +Ids, -Numbers
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(record)).
:- use_module('../../../engine/inline').
:- use_module('../../classes').
:- use_module(automaton).
:- use_module(cells).
:- use_module(group_states).
:- use_module(load_cells).
:- use_module(placements).
:- use_module(start_prices).

/** <module> A timetable in the making: a row for each group, and the prices they cause

Each row obeys all primitives that concern its group alone. Those that tie groups
together may be broken: a _fault_ is over(Cell), under(Cell) or one of those in
start_prices.pl. `covers` has the cells that count each placement, and `holders` the
groups that have it, as bits. `weighted` are the cells in which groups have different
shares; they are set for the class that `served` describes. An assignment changes
destructively.
*/

:- record assignment(grid, placements, subclasses, groups, penalties, cells, weighted, served,
                     start_sets, covers, holders, rng).

%!  assignment(+Grid, +Placements, +Subclasses, +Factor, +Rng, -Assignment) is det.
%
%   All rows are empty, and all weights 0.

assignment(Grid, Placements, Subclasses, Factor, Rng, Assignment) :-
    Assignment = assignment(Grid, Placements, Subclasses, Groups, Penalties, Cells, Weighted, none,
                            StartSets, Covers, Holders, Rng),
    placement_count(Placements, Count),
    new_penalties(Count, Penalties),
    array(Count, 0, Holders),
    array(Count, [], Covers),
    group_states(Subclasses, Factor, Groups),
    load_cells(Grid, Placements, Cells),
    include(is_weighted, Cells, Weighted),
    count_charged(Cells, Covers),
    start_sets(Grid, Placements, Covers, StartSets).

is_weighted(Cell) :-
    cell_measure(Cell, Measure),
    memberchk(Measure, [students, present]).

%!  assignment_group(+Assignment, +G, -Group) is det.
%!  all_groups(+Assignment, -Groups) is det.
%!  group_count(+Assignment, -Count) is det.

assignment_group(Assignment, G, Group) :-
    assignment_groups(Assignment, Groups),
    arg(G, Groups, Group).

all_groups(Assignment, Groups) :-
    assignment_groups(Assignment, Array),
    compound_name_arguments(Array, _, Groups).

group_count(Assignment, Count) :-
    assignment_groups(Assignment, Groups),
    compound_name_arity(Groups, _, Count).

%!  assignment_rows(+Assignment, -Rows) is det.
%!  replace_rows(+Assignment, +Rows) is det.

assignment_rows(Assignment, Rows) :-
    all_groups(Assignment, Groups),
    maplist(group_row, Groups, Rows).

replace_rows(Assignment, Rows) :-
    all_groups(Assignment, Groups),
    maplist(replace_row(Assignment), Groups, Rows).

replace_row(Assignment, Group, Row) :-
    group_row(Group, Old),
    (   Old == Row
    ->  true
    ;   lift_placements(Assignment, Group, Old),
        put_placements(Assignment, Group, Row, Row)
    ).

%!  lift_placements(+Assignment, +Group, +Ids) is det.
%!  put_placements(+Assignment, +Group, +Ids, +Row) is det.
%
%   Stop counting a part of a group's row, and count the part that makes it Row.

lift_placements(Assignment, Group, Ids) :-
    count_units(Assignment, Group, Ids, -1).

put_placements(Assignment, Group, Ids, Row) :-
    nb_set_row_of_group(Row, Group),
    count_units(Assignment, Group, Ids, 1).

count_units(Assignment, Group, Ids, Delta) :-
    set_shares(Assignment, Group),
    group_number(Group, G),
    Bit is Delta << G,
    assignment_holders(Assignment, Holders),
    add_to_each(Ids, Bit, Holders),
    assignment_covers(Assignment, Covers),
    assignment_penalties(Assignment, Penalties),
    count_in_cells(Ids, Covers, Delta, Penalties).

count_in_cells([], _, _, _).
count_in_cells([Id|Ids], Covers, Delta, Penalties) :-
    arg(Id, Covers, Cells),
    shift_loads(Cells, Delta, Penalties),
    count_in_cells(Ids, Covers, Delta, Penalties).

set_shares(Assignment, Group) :-
    assignment_weighted(Assignment, Cells),
    group_class(Group, Class),
    class_students(Class, Students),
    class_off(Class, Off),
    (   ( Cells == [] ; assignment_served(Assignment, Students-Off) )
    ->  true
    ;   nb_set_served_of_assignment(Students-Off, Assignment),
        assignment_penalties(Assignment, Penalties),
        set_shares(Cells, Class, Penalties)
    ).

set_shares([], _, _).
set_shares([Cell|Cells], Class, Penalties) :-
    cell_measure(Cell, Measure),
    cell_subject(Cell, load(_, From, _)),
    class_share(Class, Measure, From, Share),
    set_share(Cell, Share, Penalties),
    set_shares(Cells, Class, Penalties).

%!  price_for(+Assignment, +Group) is det.
%
%   Make the prices those of one more unit of Group. Until then they may lag behind the rows.

price_for(Assignment, Group) :-
    set_shares(Assignment, Group),
    assignment_start_sets(Assignment, Sets),
    assignment_penalties(Assignment, Penalties),
    price_starts(Sets, Penalties).

%!  row_price(+Assignment, +Group, +Row, -Price) is det.

row_price(Assignment, Group, Row, Price) :-
    group_factor(Group, Factor),
    group_automaton(Group, Automaton),
    (   Factor =:= 0 -> Cost = 0 ; row_cost(Automaton, Row, Cost) ),
    Own is Factor * Cost,
    assignment_penalties(Assignment, Penalties),
    penalties_prices(Penalties, Prices),
    add_prices(Row, Prices, Own, Price).

add_prices([], _, Price, Price).
add_prices([Id|Row], Prices, Price0, Price) :-
    arg(Id, Prices, Charge),
    Price1 is Price0 + Charge,
    add_prices(Row, Prices, Price1, Price).

%!  assignment_faults(+Assignment, -Faults) is det.

assignment_faults(Assignment, Faults) :-
    assignment_start_sets(Assignment, Sets),
    start_faults(Sets, Faults, Broken),
    assignment_cells(Assignment, Cells),
    broken_cells(Cells, Broken, []).

%!  holders(+Assignment, +Ids, -Numbers) is det.
%
%   The set of groups that have one of these placements.

holders(Assignment, Ids, Numbers) :-
    assignment_holders(Assignment, Holders),
    holders(Ids, Holders, 0, Numbers).

holders([], _, Numbers, Numbers).
holders([Id|Ids], Holders, Numbers0, Numbers) :-
    arg(Id, Holders, Own),
    Numbers1 is Numbers0 \/ Own,
    holders(Ids, Holders, Numbers1, Numbers).
