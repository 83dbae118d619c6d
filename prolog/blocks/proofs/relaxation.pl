:- module(relaxation,
          [ relaxation/3,               % +Priced, +Rows, -Relaxation
            relax/4,                    % +Relaxation, +Work0, -Work, -Outcome
            relaxed_value/3             % +Relaxation, +Quantity, -Value
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(sums).

/** <module> The dual simplex method, on quantities that may be fractions

It looks for values within the present bounds of the quantities (sums.pl) that
satisfy their definitions. It works in floating point and so proves nothing:
where it finds no values it gives the weights of a proof, for certificate.pl.

    relaxation(Quantities, Values, Basics, Others, Table, Costs, Norms)

Quantities are numbered by their tags, and Values has a float for each. The I-th
row of Table says how the I-th of Basics moves with each of Others, which sit at
one of their bounds; Costs is such a row for the objective, and Norms has the
squared length of each row. Any such table is a good start under any bounds, so
none of this is undone on backtracking.
*/

%!  relaxation(+Priced, +Rows, -Relaxation) is det.
%
%   Priced lists Cost*Quantity for the free quantities, and Rows are sums over them.
%   What is fixed by now must stay so.

relaxation(Priced, Rows0, Relaxation) :-
    Relaxation = relaxation(Quantities, Values, Basics, Others, Table, CostRow, Norms),
    new_columns(Priced, 0, Width, Columns, Costs),
    new_rows(Rows0, Width, Count, Rows, Entries, RowValues),
    append(Columns, Rows, All),
    compound_name_arguments(Quantities, quantities, All),
    maplist(low_value, Columns, ColumnValues),
    append(ColumnValues, RowValues, AllValues),
    compound_name_arguments(Values, values, AllValues),
    First is Width + 1,
    findall(Tag, between(First, Count, Tag), RowTags),
    findall(Tag, between(1, Width, Tag), ColumnTags),
    compound_name_arguments(Basics, basics, RowTags),
    compound_name_arguments(Others, others, ColumnTags),
    findall(0, between(1, Width, _), Zeros),
    compound_name_arguments(Blank, row, Zeros),
    maplist(table_row(Blank), Entries, TableRows, NormList),
    compound_name_arguments(Table, table, TableRows),
    compound_name_arguments(CostRow, row, Costs),
    compound_name_arguments(Norms, norms, NormList).

% Leaves out what is fixed or listed twice.
new_columns([], Count, Count, [], []).
new_columns([Cost*Quantity|Priced], Count0, Count, Columns, Costs) :-
    quantity_tag(Quantity, Tag),
    range(Quantity, Low, High),
    (   var(Tag), Low < High
    ->  Tag is Count0 + 1,
        Columns = [Quantity|MoreColumns], Costs = [Cost|MoreCosts],
        new_columns(Priced, Tag, Count, MoreColumns, MoreCosts)
    ;   new_columns(Priced, Count0, Count, Columns, Costs)
    ).

low_value(Quantity, Low) :-
    range(Quantity, Low, _).

% Leaves out what is free, listed twice, or fixed through its columns.
new_rows([], Count, Count, [], [], []).
new_rows([Row|Rows0], Count0, Count, Rows, Entries, Values) :-
    quantity_tag(Row, Tag),
    (   var(Tag),
        expand([1*Row], 1, Pairs, [], 0, Value),
        Pairs \== []
    ->  Tag is Count0 + 1,
        Rows = [Row|MoreRows], Entries = [Pairs|MoreEntries], Values = [Value|MoreValues],
        new_rows(Rows0, Tag, Count, MoreRows, MoreEntries, MoreValues)
    ;   new_rows(Rows0, Count0, Count, Rows, Entries, Values)
    ).

% Column-Factor for the columns in Terms, and their value with all at their least.
expand([], _, Pairs, Pairs, Value, Value).
expand([Own*Quantity|Terms], Outer, Pairs0, Pairs, Value0, Value) :-
    Factor is Own * Outer,
    definition(Quantity, Definition),
    (   Definition == free
    ->  range(Quantity, Low, _),
        Value1 is Value0 + Factor * Low,
        quantity_tag(Quantity, Column),
        (   var(Column) -> Pairs1 = Pairs0 ; Pairs0 = [Column-Factor|Pairs1] )
    ;   expand(Definition, Factor, Pairs0, Pairs1, Value0, Value1)
    ),
    expand(Terms, Outer, Pairs1, Pairs, Value1, Value).

table_row(Blank, Entries, Row, Norm) :-
    duplicate_term(Blank, Row),
    add_entries(Entries, 1, Row, 0, Norm).

% Most entries are 0, and rounding must not fill them with dust.
add_entries([], _, _, Norm, Norm).
add_entries([Column-Entry|Entries], Factor, Row, Norm0, Norm) :-
    arg(Column, Row, Old),
    New is Old + Factor * Entry,
    (   abs(New) < 1.0e-9 -> nb_setarg(Column, Row, 0) ; nb_setarg(Column, Row, New) ),
    Norm1 is Norm0 + New * New - Old * Old,
    add_entries(Entries, Factor, Row, Norm1, Norm).

%!  relaxed_value(+Relaxation, +Quantity, -Value) is semidet.
%
%   Fails if the quantity is no part of the relaxation.

relaxed_value(relaxation(_, Values, _, _, _, _, _), Quantity, Value) :-
    quantity_tag(Quantity, Tag),
    integer(Tag),
    arg(Tag, Values, Value).

%!  relax(+Relaxation, +Work0, -Work, -Outcome) is det.
%
%   Outcome is `feasible`, `limit`, or clash(Terms): a sum that the definitions
%   keep constant, and the bounds seem to keep from that constant. Work0 is how
%   many entries of the table may be gone through, and Work what is left of it.

relax(Relaxation, Work0, Work, Outcome) :-
    Relaxation = relaxation(_, _, _, Others, _, _, _),
    compound_name_arity(Others, _, Width),
    seat_others(Width, Relaxation),
    pivots(Relaxation, Work0, Work, Outcome).

% Each goes to the bound at which it costs least.
seat_others(0, _) :- !.
seat_others(Column, Relaxation) :-
    Relaxation = relaxation(Quantities, Values, _, Others, _, Costs, _),
    arg(Column, Others, Tag),
    arg(Tag, Quantities, Quantity),
    arg(Tag, Values, Value),
    arg(Column, Costs, Cost),
    range(Quantity, Low, High),
    (   Cost > 0 -> Seat = Low
    ;   Cost < 0 -> Seat = High
    ;   Seat is max(Low, min(High, Value))
    ),
    (   Seat =:= Value
    ->  true
    ;   Step is Seat - Value,
        move(Relaxation, Column, Step, _),
        nb_setarg(Tag, Values, Seat)
    ),
    Next is Column - 1,
    seat_others(Next, Relaxation).

% Let the basics follow one of the others. Moved lists Line-Entry for those that do.
move(relaxation(_, Values, Basics, _, Table, _, _), Column, Step, Moved) :-
    compound_name_arity(Table, _, Height),
    move(Height, Table, Column, Step, Basics, Values, Moved).

move(Line, Table, Column, Step, Basics, Values, Moved) :-
    (   arg(Line, Table, Row)
    ->  arg(Column, Row, Entry),
        (   Entry == 0
        ->  Moved = More
        ;   Moved = [Line-Entry|More],
            arg(Line, Basics, Tag),
            arg(Tag, Values, Old),
            New is Old + Entry * Step,
            nb_setarg(Tag, Values, New)
        ),
        Next is Line - 1,
        move(Next, Table, Column, Step, Basics, Values, More)
    ;   Moved = []
    ).

pivots(Relaxation, Work0, Work, Outcome) :-
    Relaxation = relaxation(Quantities, Values, Basics, Others, Table, Costs, Norms),
    worst(1, Basics, Quantities, Values, Norms, worst(0, 0, 0), worst(_, Line, Gap)),
    (   Line =:= 0
    ->  Work = Work0, Outcome = feasible
    ;   Work0 =< 0
    ->  Work = 0, Outcome = limit
    ;   arg(Line, Table, Row),
        entries(1, Row, Entries),
        remedies(Entries, Gap, Others, Quantities, Values, Costs, Remedies0),
        keysort(Remedies0, Remedies),
        Need is abs(Gap),
        (   enough(Remedies, Need, Flips, Column)
        ->  foldl(flip(Relaxation), Flips, Gap, Rest),
            pivot(Relaxation, Line, Column, Entries, Rest, Spent),
            Work1 is Work0 - Spent,
            pivots(Relaxation, Work1, Work, Outcome)
        ;   arg(Line, Basics, Tag),
            arg(Tag, Quantities, Basic),
            maplist(entry_term(Others, Quantities), Entries, Terms),
            Work = Work0, Outcome = clash([-1*Basic|Terms])
        )
    ).

% worst(Distance, Line, Gap): the basic furthest out of bounds for the length of
% its row (the steepest edge), and the step that brings it in.
worst(Line, Basics, Quantities, Values, Norms, Worst0, Worst) :-
    (   arg(Line, Basics, Tag)
    ->  arg(Tag, Values, Value),
        arg(Tag, Quantities, Quantity),
        range(Quantity, Low, High),
        (   (   Value < Low - 1.0e-6 -> Gap is Low - Value
            ;   Value > High + 1.0e-6, Gap is High - Value
            ),
            arg(Line, Norms, Norm),
            Distance is Gap * Gap / (1 + abs(Norm)),
            Worst0 = worst(Furthest, _, _),
            Distance > Furthest
        ->  Worst1 = worst(Distance, Line, Gap)
        ;   Worst1 = Worst0
        ),
        Next is Line + 1,
        worst(Next, Basics, Quantities, Values, Norms, Worst1, Worst)
    ;   Worst = Worst0
    ).

entries(Column, Row, Entries) :-
    (   arg(Column, Row, Entry)
    ->  (   Entry == 0 -> Entries = More ; Entries = [Column-Entry|More] ),
        Next is Column + 1,
        entries(Next, Row, More)
    ;   Entries = []
    ).

entry_term(Others, Quantities, Column-Entry, Entry*Quantity) :-
    arg(Column, Others, Tag),
    arg(Tag, Quantities, Quantity).

% Price-remedy(Column, Entry, Step) for the others that can narrow the gap.
remedies([], _, _, _, _, _, []).
remedies([Column-Entry|Entries], Gap, Others, Quantities, Values, Costs, Remedies) :-
    arg(Column, Others, Tag),
    arg(Tag, Quantities, Quantity),
    arg(Tag, Values, Value),
    range(Quantity, Low, High),
    (   Entry * Gap > 0 -> Step is High - Value ; Step is Low - Value ),
    (   abs(Step * Entry) < 1.0e-7
    ->  Remedies = More
    ;   arg(Column, Costs, Cost),
        Price is (abs(Cost) + 1.0e-6) / abs(Entry),
        Remedies = [Price-remedy(Column, Entry, Step)|More]
    ),
    remedies(Entries, Gap, Others, Quantities, Values, Costs, More).

% The cheapest remedies go all the way to their other bound, until one is enough.
enough([_-Remedy|Remedies], Need, Flips, Column) :-
    Remedy = remedy(Own, Entry, Step),
    Left is Need - abs(Entry * Step),
    (   Left < 1.0e-6
    ->  Flips = [], Column = Own
    ;   Flips = [Remedy|More],
        enough(Remedies, Left, More, Column)
    ).

flip(Relaxation, remedy(Column, Entry, Step), Gap0, Gap) :-
    move_other(Relaxation, Column, Step, _),
    Gap is Gap0 - Entry * Step.

move_other(Relaxation, Column, Step, Moved) :-
    Relaxation = relaxation(_, Values, _, Others, _, _, _),
    move(Relaxation, Column, Step, Moved),
    arg(Column, Others, Tag),
    arg(Tag, Values, Old),
    New is Old + Step,
    nb_setarg(Tag, Values, New).

% The basic of Line, brought to its bound, changes places with the other of Column.
pivot(Relaxation, Line, Column, Entries, Gap, Work) :-
    Relaxation = relaxation(_, Values, Basics, Others, Table, Costs, Norms),
    arg(Line, Table, Row),
    arg(Column, Row, Pivot),
    Step is Gap / Pivot,
    move_other(Relaxation, Column, Step, Moved),
    arg(Line, Basics, Leaving),
    arg(Column, Others, Entering),
    nb_setarg(Line, Basics, Entering),
    nb_setarg(Column, Others, Leaving),
    arg(Leaving, Values, Near),
    Bound is round(Near),
    nb_setarg(Leaving, Values, Bound),
    solved_for(Entries, Column, Pivot, Row, Change),
    arg(Column, Costs, Cost),
    add_entries(Change, Cost, Costs, 0, _),
    arg(Line, Norms, Norm0),
    Norm is (Norm0 + 1) / (Pivot * Pivot) - 1,
    nb_setarg(Line, Norms, Norm),
    substitute(Moved, Line, Change, Table, Norms),
    length(Moved, Height),
    length(Entries, Width),
    compound_name_arity(Values, _, Scanned),
    Work is Height * Width + Scanned.

% Row is rewritten. Change is what another row gains for each 1 that it has in Column.
solved_for([], _, _, _, []).
solved_for([Column-Entry|Entries], PivotColumn, Pivot, Row, [Column-Gain|Change]) :-
    (   Column =:= PivotColumn
    ->  New is 1 / Pivot, Gain is New - 1
    ;   New is -Entry / Pivot, Gain = New
    ),
    nb_setarg(Column, Row, New),
    solved_for(Entries, PivotColumn, Pivot, Row, Change).

substitute([], _, _, _, _).
substitute([Line-Entry|Moved], PivotLine, Change, Table, Norms) :-
    (   Line =:= PivotLine
    ->  true
    ;   arg(Line, Table, Row),
        arg(Line, Norms, Norm0),
        add_entries(Change, Entry, Row, Norm0, Norm),
        nb_setarg(Line, Norms, Norm)
    ),
    substitute(Moved, PivotLine, Change, Table, Norms).
