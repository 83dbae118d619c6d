:- module(roster,
          [ roster/6,                   % +Grid, +Choices, +Cohorts, +Factor, +Dice, -Roster
            roster_grid/2, roster_choices/2, roster_cohorts/2, roster_students/2,
            roster_tariff/2, roster_cells/2, roster_starts/2, roster_covers/2, roster_dice/2,
            roster_everyone/2,          % +Roster, -Students
            roster_size/2,              % +Roster, -Groups
            set_slopes/3,               % +Roster, +Rise, +Fall
            put_row/3,                  % +Roster, +Student, +Row
            roster_rows/2,              % +Roster, -Rows
            replace_rows/2,             % +Roster, +Rows
            lift_choices/3,             % +Roster, +Student, +Ids
            put_choices/4,              % +Roster, +Student, +Ids, +Row
            update_prices/1,            % +Roster
            row_price/4,                % +Roster, +Student, +Row, -Price
            search_row/6,               % +Roster, +Student, +Kept, +Limit, +Care, -Found
            lowest_price/5,             % +Roster, +Student, +Known, +Budget, -Lowest
            roster_faults/2,            % +Roster, -Faults
            holders/3                   % +Roster, +Ids, -Groups
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(record)).
:- use_module('../../../engine/rng').
:- use_module(cells).
:- use_module(cheapest).
:- use_module(choices).
:- use_module(start_rules).
:- use_module(students).
:- use_module(syllabus).
:- use_module(wards).

/** <module> A timetable in the making: a row for each group, and the prices they cause

Each row obeys all rules that concern its group alone. The rules that tie groups
together may be broken: a fault is over(Cell), under(Cell) or one of those in
start_rules.pl. `covers` has the cells that count each choice, and `holders` the
groups that have it, as bits. A roster changes destructively.
*/

:- record roster(grid, choices, cohorts, students, tariff, cells, starts, covers, holders, dice).

%!  roster(+Grid, +Choices, +Cohorts, +Factor, +Dice, -Roster) is det.
%
%   All rows are empty, and all weights 0.

roster(Grid, Choices, Cohorts, Factor, Dice, Roster) :-
    Roster = roster(Grid, Choices, Cohorts, Students, tariff(Prices, 0, 0), Cells, Starts, Covers,
                    Holders, Dice),
    choice_count(Choices, Count),
    array(Count, 0, Prices),
    array(Count, 0, Holders),
    array(Count, [], Covers),
    enrol(Cohorts, Factor, Students),
    load_cells(Grid, Choices, Cells),
    count_charged(Cells, Covers),
    start_rules(Grid, Choices, Covers, Starts).

%!  roster_everyone(+Roster, -Students) is det.
%
%   The students as a list.

roster_everyone(Roster, Students) :-
    roster_students(Roster, Array),
    compound_name_arguments(Array, _, Students).

%!  roster_size(+Roster, -Groups) is det.

roster_size(Roster, Groups) :-
    roster_students(Roster, Students),
    compound_name_arity(Students, _, Groups).

%!  set_slopes(+Roster, +Rise, +Fall) is det.
%
%   See cells.pl. They take effect in a cell when its weights are next set.

set_slopes(Roster, Rise, Fall) :-
    roster_tariff(Roster, Tariff),
    nb_setarg(2, Tariff, Rise),
    nb_setarg(3, Tariff, Fall).

%!  put_row(+Roster, +Student, +Row) is det.
%
%   Give a student that has none a row.

put_row(Roster, Student, Row) :-
    put_choices(Roster, Student, Row, Row).

%!  roster_rows(+Roster, -Rows) is det.
%!  replace_rows(+Roster, +Rows) is det.

roster_rows(Roster, Rows) :-
    roster_everyone(Roster, Students),
    maplist(student_row, Students, Rows).

replace_rows(Roster, Rows) :-
    roster_everyone(Roster, Students),
    maplist(replace_row(Roster), Students, Rows).

replace_row(Roster, Student, Row) :-
    student_row(Student, Old),
    (   Old == Row -> true ; lift_choices(Roster, Student, Old), put_row(Roster, Student, Row) ).

%!  lift_choices(+Roster, +Student, +Ids) is det.
%!  put_choices(+Roster, +Student, +Ids, +Row) is det.
%
%   Stop counting a part of a student's row, and count the part that makes it Row.

lift_choices(Roster, Student, Ids) :-
    count_row(Roster, Student, Ids, -1).

put_choices(Roster, Student, Ids, Row) :-
    set_row(Student, Row),
    count_row(Roster, Student, Ids, 1).

count_row(Roster, Student, Row, Delta) :-
    Roster = roster(_, _, _, _, Tariff, _, _, Covers, Holders, _),
    student_group(Student, G),
    Bit is Delta << G,
    add_to_each(Row, Bit, Holders),
    count_choices(Row, Covers, Delta, Tariff).

count_choices([], _, _, _).
count_choices([Id|Row], Covers, Delta, Tariff) :-
    arg(Id, Covers, Cells),
    shift_loads(Cells, Delta, Tariff),
    count_choices(Row, Covers, Delta, Tariff).

%!  row_price(+Roster, +Student, +Row, -Price) is det.

row_price(Roster, Student, Row, Price) :-
    roster_tariff(Roster, tariff(Prices, _, _)),
    student_factor(Student, Factor),
    student_syllabus(Student, Syllabus),
    (   Factor =:= 0 -> Cost = 0 ; row_cost(Syllabus, Row, Cost) ),
    Own is Factor * Cost,
    add_prices(Row, Prices, Own, Price).

add_prices([], _, Price, Price).
add_prices([Id|Row], Prices, Price0, Price) :-
    arg(Id, Prices, Charge),
    Price1 is Price0 + Charge,
    add_prices(Row, Prices, Price1, Price).

%!  update_prices(+Roster) is det.
%
%   The prices of the rules on starts lag behind the rows until this is called.

update_prices(Roster) :-
    Roster = roster(_, _, _, _, Tariff, _, Starts, _, _, _),
    price_starts(Starts, Tariff).

%!  search_row(+Roster, +Student, +Kept, +Limit, +Care, -Found) is det.
%
%   Found is the cheapest row(Price, Row) that was met below Limit, `none` if there
%   is no such row, or `gave_up`. See reseat.pl for Care.

search_row(Roster, Student, Kept, Limit, care(Margin, Urge, Budget), Found) :-
    roster_tariff(Roster, tariff(Prices, _, _)),
    Student = student(_, Syllabus, _, Factor),
    roster_dice(Roster, Dice),
    roll(Dice, 1000003, Salt),
    Market = market(Prices, Factor, Margin, Urge, Salt),
    cheapest_row(Syllabus, Market, Kept, Limit, Budget, Best, Spent),
    (   Best == none, Spent >= Budget -> Found = gave_up ; Found = Best ).

%!  lowest_price(+Roster, +Student, +Known, +Budget, -Lowest) is semidet.
%
%   The exact price of the cheapest row, given that of some row. Fails if
%   Budget does not suffice to be sure.

lowest_price(Roster, student(_, Syllabus, _, Factor), Known, Budget, Lowest) :-
    roster_tariff(Roster, tariff(Prices, _, _)),
    cheapest_row(Syllabus, market(Prices, Factor, 1, 0, 1), [], Known, Budget, Best, Spent),
    Spent < Budget,
    (   Best = row(Lowest, _) -> true ; Lowest = Known ).

%!  roster_faults(+Roster, -Faults) is det.

roster_faults(Roster, Faults) :-
    Roster = roster(_, _, _, _, _, Cells, Starts, _, _, _),
    start_faults(Starts, Faults, Broken),
    broken_cells(Cells, Broken, []).

%!  holders(+Roster, +Ids, -Groups) is det.
%
%   Groups has a bit for each group that holds one of these choices.

holders(Roster, Ids, Groups) :-
    roster_holders(Roster, Holders),
    holders(Ids, Holders, 0, Groups).

holders([], _, Groups, Groups).
holders([Id|Ids], Holders, Groups0, Groups) :-
    arg(Id, Holders, Own),
    Groups1 is Groups0 \/ Own,
    holders(Ids, Holders, Groups1, Groups).
