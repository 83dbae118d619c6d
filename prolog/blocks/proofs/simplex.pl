:- module(simplex,
          [ new_tableau/3,              % +Priced, +Sums, -Tableau
            dual_simplex/4,             % +Tableau, +Work0, -Work, -Outcome
            tableau_value/3             % +Tableau, +Quantity, -Value
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(sums).

/** <module> The dual simplex method, on quantities that may be fractions

It looks for values within the present bounds of the quantities (sums.pl) that
satisfy their definitions. It works in floating point and so proves nothing:
where it finds no values it gives the weights of a proof, for relaxation.pl.

    tableau(Quantities, Values, Basics, Nonbasics, Table, Costs, Norms)

Quantities are numbered by their tags, and Values has a float for each. The I-th
line of Table says how the I-th of Basics moves with each of Nonbasics, which sit at
one of their bounds; Costs is such a line for the objective, and Norms has the
squared length of each line. Any such table is a good start under any bounds, so
none of this is undone on backtracking.
*/

%!  new_tableau(+Priced, +Sums, -Tableau) is det.
%
%   Priced lists Cost*Quantity for the free quantities, and Sums are sums over them.
%   What is fixed by now must stay so.

new_tableau(Priced, Sums0, Tableau) :-
    Tableau = tableau(Quantities, Values, Basics, Nonbasics, Table, CostLine, Norms),
    new_columns(Priced, 0, Width, Columns, Costs),
    new_sums(Sums0, Width, Count, Sums, Entries, SumValues),
    append(Columns, Sums, All),
    compound_name_arguments(Quantities, quantities, All),
    maplist(low_value, Columns, ColumnValues),
    append(ColumnValues, SumValues, AllValues),
    compound_name_arguments(Values, values, AllValues),
    First is Width + 1,
    findall(Tag, between(First, Count, Tag), SumTags),
    findall(Tag, between(1, Width, Tag), ColumnTags),
    compound_name_arguments(Basics, basics, SumTags),
    compound_name_arguments(Nonbasics, nonbasics, ColumnTags),
    findall(0, between(1, Width, _), Zeros),
    compound_name_arguments(Blank, line, Zeros),
    maplist(table_line(Blank), Entries, Lines, NormList),
    compound_name_arguments(Table, table, Lines),
    compound_name_arguments(CostLine, line, Costs),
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
new_sums([], Count, Count, [], [], []).
new_sums([Sum|Sums0], Count0, Count, Sums, Entries, Values) :-
    quantity_tag(Sum, Tag),
    (   var(Tag),
        expand([1*Sum], 1, Pairs, [], 0, Value),
        Pairs \== []
    ->  Tag is Count0 + 1,
        Sums = [Sum|MoreSums], Entries = [Pairs|MoreEntries], Values = [Value|MoreValues],
        new_sums(Sums0, Tag, Count, MoreSums, MoreEntries, MoreValues)
    ;   new_sums(Sums0, Count0, Count, Sums, Entries, Values)
    ).

% Column-Factor for the columns in Terms, and their value with all at their least.
expand([], _, Pairs, Pairs, Value, Value).
expand([Own*Quantity|Terms], Outer, Pairs0, Pairs, Value0, Value) :-
    Factor is Own * Outer,
    quantity_definition(Quantity, Definition),
    (   Definition == free
    ->  range(Quantity, Low, _),
        Value1 is Value0 + Factor * Low,
        quantity_tag(Quantity, Column),
        (   var(Column) -> Pairs1 = Pairs0 ; Pairs0 = [Column-Factor|Pairs1] )
    ;   expand(Definition, Factor, Pairs0, Pairs1, Value0, Value1)
    ),
    expand(Terms, Outer, Pairs1, Pairs, Value1, Value).

table_line(Blank, Entries, Factors, Norm) :-
    duplicate_term(Blank, Factors),
    add_entries(Entries, 1, Factors, 0, Norm).

% Most entries are 0, and rounding must not fill them with tiny numbers.
add_entries([], _, _, Norm, Norm).
add_entries([Column-Entry|Entries], Factor, Factors, Norm0, Norm) :-
    arg(Column, Factors, Old),
    New is Old + Factor * Entry,
    (   abs(New) < 1.0e-9 -> nb_setarg(Column, Factors, 0) ; nb_setarg(Column, Factors, New) ),
    Norm1 is Norm0 + New * New - Old * Old,
    add_entries(Entries, Factor, Factors, Norm1, Norm).

%!  tableau_value(+Tableau, +Quantity, -Value) is semidet.
%
%   Fails if the quantity is no part of the relaxation.

tableau_value(tableau(_, Values, _, _, _, _, _), Quantity, Value) :-
    quantity_tag(Quantity, Tag),
    integer(Tag),
    arg(Tag, Values, Value).

%!  dual_simplex(+Tableau, +Work0, -Work, -Outcome) is det.
%
%   Outcome is `feasible`, `limit`, or clash(Terms): a sum that the definitions
%   keep constant, and the bounds seem to keep from that constant. Work0 is how
%   many entries of the table may be gone through, and Work what is left of it.

dual_simplex(Tableau, Work0, Work, Outcome) :-
    Tableau = tableau(_, _, _, Nonbasics, _, _, _),
    compound_name_arity(Nonbasics, _, Width),
    to_cheapest_bounds(Width, Tableau),
    pivots(Tableau, Work0, Work, Outcome).

% Each goes to the bound at which it costs least.
to_cheapest_bounds(0, _) :- !.
to_cheapest_bounds(Column, Tableau) :-
    Tableau = tableau(Quantities, Values, _, Nonbasics, _, Costs, _),
    arg(Column, Nonbasics, Tag),
    arg(Tag, Quantities, Quantity),
    arg(Tag, Values, Value),
    arg(Column, Costs, Cost),
    range(Quantity, Low, High),
    (   Cost > 0 -> Bound = Low
    ;   Cost < 0 -> Bound = High
    ;   Bound is max(Low, min(High, Value))
    ),
    (   Bound =:= Value
    ->  true
    ;   Step is Bound - Value,
        move(Tableau, Column, Step, _),
        nb_setarg(Tag, Values, Bound)
    ),
    Next is Column - 1,
    to_cheapest_bounds(Next, Tableau).

% Let the basics follow a nonbasic. Moved lists Line-Entry for those that do.
move(tableau(_, Values, Basics, _, Table, _, _), Column, Step, Moved) :-
    compound_name_arity(Table, _, Height),
    move(Height, Table, Column, Step, Basics, Values, Moved).

move(Line, Table, Column, Step, Basics, Values, Moved) :-
    (   arg(Line, Table, Factors)
    ->  arg(Column, Factors, Entry),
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

pivots(Tableau, Work0, Work, Outcome) :-
    Tableau = tableau(Quantities, Values, Basics, Nonbasics, Table, Costs, Norms),
    worst(1, Basics, Quantities, Values, Norms, worst(0, 0, 0), worst(_, Line, Gap)),
    (   Line =:= 0
    ->  Work = Work0, Outcome = feasible
    ;   Work0 =< 0
    ->  Work = 0, Outcome = limit
    ;   arg(Line, Table, Factors),
        entries(1, Factors, Entries),
        candidates(Entries, Gap, Nonbasics, Quantities, Values, Costs, Candidates0),
        keysort(Candidates0, Candidates),
        Need is abs(Gap),
        (   ratio_test(Candidates, Need, Flips, Column)
        ->  foldl(flip(Tableau), Flips, Gap, Rest),
            pivot(Tableau, Line, Column, Entries, Rest, Spent),
            Work1 is Work0 - Spent,
            pivots(Tableau, Work1, Work, Outcome)
        ;   arg(Line, Basics, Tag),
            arg(Tag, Quantities, Basic),
            maplist(entry_term(Nonbasics, Quantities), Entries, Terms),
            Work = Work0, Outcome = clash([-1*Basic|Terms])
        )
    ).

% worst(Distance, Line, Gap): the basic furthest out of bounds for the length of
% its line (the steepest edge), and the step that brings it in.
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

entries(Column, Factors, Entries) :-
    (   arg(Column, Factors, Entry)
    ->  (   Entry == 0 -> Entries = More ; Entries = [Column-Entry|More] ),
        Next is Column + 1,
        entries(Next, Factors, More)
    ;   Entries = []
    ).

entry_term(Nonbasics, Quantities, Column-Entry, Entry*Quantity) :-
    arg(Column, Nonbasics, Tag),
    arg(Tag, Quantities, Quantity).

% Ratio-candidate(Column, Entry, Step) for the nonbasics that can narrow the gap.
candidates([], _, _, _, _, _, []).
candidates([Column-Entry|Entries], Gap, Nonbasics, Quantities, Values, Costs, Candidates) :-
    arg(Column, Nonbasics, Tag),
    arg(Tag, Quantities, Quantity),
    arg(Tag, Values, Value),
    range(Quantity, Low, High),
    (   Entry * Gap > 0 -> Step is High - Value ; Step is Low - Value ),
    (   abs(Step * Entry) < 1.0e-7
    ->  Candidates = More
    ;   arg(Column, Costs, Cost),
        Ratio is (abs(Cost) + 1.0e-6) / abs(Entry),
        Candidates = [Ratio-candidate(Column, Entry, Step)|More]
    ),
    candidates(Entries, Gap, Nonbasics, Quantities, Values, Costs, More).

% The bound-flipping ratio test: the cheapest go to their other bound, until one is enough.
ratio_test([_-Candidate|Candidates], Need, Flips, Column) :-
    Candidate = candidate(Own, Entry, Step),
    Left is Need - abs(Entry * Step),
    (   Left < 1.0e-6
    ->  Flips = [], Column = Own
    ;   Flips = [Candidate|More],
        ratio_test(Candidates, Left, More, Column)
    ).

flip(Tableau, candidate(Column, Entry, Step), Gap0, Gap) :-
    move_nonbasic(Tableau, Column, Step, _),
    Gap is Gap0 - Entry * Step.

move_nonbasic(Tableau, Column, Step, Moved) :-
    Tableau = tableau(_, Values, _, Nonbasics, _, _, _),
    move(Tableau, Column, Step, Moved),
    arg(Column, Nonbasics, Tag),
    arg(Tag, Values, Old),
    New is Old + Step,
    nb_setarg(Tag, Values, New).

% The basic of Line, brought to its bound, changes places with the nonbasic of Column.
pivot(Tableau, Line, Column, Entries, Gap, Work) :-
    Tableau = tableau(_, Values, Basics, Nonbasics, Table, Costs, Norms),
    arg(Line, Table, Factors),
    arg(Column, Factors, Pivot),
    Step is Gap / Pivot,
    move_nonbasic(Tableau, Column, Step, Moved),
    arg(Line, Basics, Leaving),
    arg(Column, Nonbasics, Entering),
    nb_setarg(Line, Basics, Entering),
    nb_setarg(Column, Nonbasics, Leaving),
    arg(Leaving, Values, Near),
    Bound is round(Near),
    nb_setarg(Leaving, Values, Bound),
    solved_for(Entries, Column, Pivot, Factors, Change),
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

% Factors are rewritten. Change is what another line gains for each 1 that it has in Column.
solved_for([], _, _, _, []).
solved_for([Column-Entry|Entries], PivotColumn, Pivot, Factors, [Column-Gain|Change]) :-
    (   Column =:= PivotColumn
    ->  New is 1 / Pivot, Gain is New - 1
    ;   New is -Entry / Pivot, Gain = New
    ),
    nb_setarg(Column, Factors, New),
    solved_for(Entries, PivotColumn, Pivot, Factors, Change).

substitute([], _, _, _, _).
substitute([Line-Entry|Moved], PivotLine, Change, Table, Norms) :-
    (   Line =:= PivotLine
    ->  true
    ;   arg(Line, Table, Factors),
        arg(Line, Norms, Norm0),
        add_entries(Change, Entry, Factors, Norm0, Norm),
        nb_setarg(Line, Norms, Norm)
    ),
    substitute(Moved, PivotLine, Change, Table, Norms).
