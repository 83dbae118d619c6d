:- module(labelling,
          [ label_model/5,              % +Phases, +Model, +Options, +Counter, -Outcome
            new_counter/1,              % -Counter
            counted/2                   % +Counter, -Backtracks
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(record)).
:- use_module('../problem').
:- use_module('../model/grid').
:- use_module('../model/model_units').
:- use_module('../model/propagators/bits').
:- use_module('../model/tasks').
:- use_module(orders).

/** <module> Fail-limited labelling

A _decision_ narrows a variable to a part of its domain: one value for an
assignment, several for a reduction. If no timetable follows, the decision is
undone, which is one _backtrack_, and the variable is narrowed to the rest.
That is a conclusion and no decision, so the search is complete up to its limit.
*/

:- record search(model, order, values, seed, symmetry, conflicts, counter, limit).

%!  new_counter(-Counter) is det.
%!  counted(+Counter, -Backtracks) is det.

new_counter(Counter) :-
    duplicate_term(backtracks(0), Counter).

counted(backtracks(Count), Count).

%!  label_model(+Phases, +Model, +Options, +Counter, -Outcome) is det.
%
%   Outcome is `solved`, with Model's variables bound, `infeasible` or `limit`.
%   Options are backtracks(N), order(O), values(V) and seed(N), as in
%   orders.pl, and additions(List), of which two concern the search:
%
%     - chain_first: begin by deciding on which days the aligned practicals
%       start. It needs `counts`.
%     - symmetry: what failed for one group is not tried for a group that is
%       alike, and a chain that is decided is numbered with no gap. Unsound
%       once a constraint of one's own ties particular groups or numbers.

label_model(Phases, Model, Options, Counter, Outcome) :-
    option(order(Order), Options, practical),
    option(values(Values), Options, smallest),
    option(seed(Seed), Options, 0),
    option(backtracks(Limit), Options, 1000),
    option(additions(Additions), Options, []),
    must_be(oneof([practical, group, domain, conflicts]), Order),
    must_be(oneof([smallest, emptiest]), Values),
    must_be(nonneg, Limit),
    (   memberchk(symmetry, Additions) -> Symmetry = true ; Symmetry = false ),
    (   memberchk(chain_first, Additions), model_has_counts(Model)
    ->  All = [chain|Phases]
    ;   All = Phases
    ),
    no_conflicts(Model, Conflicts),
    Search = search(Model, Order, Values, Seed, Symmetry, Conflicts, Counter, Limit),
    ordered_units(Order, Model, Units),
    catch(( maplist(phase(Search, Units), All) -> Outcome = solved ; Outcome = infeasible ),
          backtrack_limit,
          Outcome = limit).

phase(Search, _, chain) =>
    chain_first(Search).
phase(Search, Units, each(Steps)) =>
    each(Units, Steps, Search).

each([], _, _).
each([First|Others], Steps, Search) :-
    search_order(Search, Order),
    search_conflicts(Search, Conflicts),
    next_unit(Order, Conflicts, [First|Others], Unit, Rest),
    maplist(step(Search, Unit), Steps),
    each(Rest, Steps, Search).

step(Search, Unit, assign(number)) =>
    narrow(assign, number, Unit, Search).
step(Search, Unit, assign(start)) =>
    narrow(assign, start, Unit, Search),
    narrow(assign, site, Unit, Search).
step(Search, Unit, reduce(start)) =>
    narrow(reduce, start, Unit, Search).

narrow(How, Field, Unit, Search) :-
    unit_variable(Field, Unit, Var),
    (   \+ fd_var(Var)                  % bound, or a number in a model that has none
    ->  true
    ;   Search = search(Model, _, Values, Seed, _, Conflicts, _, _),
        best_value(Values, Seed, Model, Unit, Field, First),
        part(How, Unit, First, Last),
        (   fd_inf(Var, First), fd_sup(Var, Highest), Highest =< Last
        ->  true
        ;   (   Var in First..Last
            ;   backtrack(Search),
                add_conflict(Conflicts, Unit),
                twins(Search, Unit, Twins),
                maplist(exclude_part(Field, First, Last), [Unit|Twins]),
                narrow(How, Field, Unit, Search)
            )
        )
    ).

% A reduction keeps the starts that lie within the span of the best one. They
% all cover its last slot, which cumulative can then count as taken.
part(assign, _, Value, Value).
part(reduce, Unit, First, Last) :-
    unit_task(Unit, task(_, _, _, Shape)),
    shape_end(Shape, First, End),
    Last is max(First, End - 1).

exclude_part(Field, First, Last, Unit) :-
    unit_variable(Field, Unit, Var),
    Below is First - 1,
    Above is Last + 1,
    Var in inf..Below \/ Above..sup.

backtrack(Search) :-
    search_counter(Search, Counter),
    search_limit(Search, Limit),
    counted(Counter, Count0),
    (   Count0 >= Limit -> throw(backtrack_limit) ; true ),
    Count is Count0 + 1,
    nb_setarg(1, Counter, Count).

                 /*******************************
                 *           SYMMETRY           *
                 *******************************/

% The units of the same practical in the rows that could be swapped with this
% one: same rules, same aims, and the same domains at this point of the search.
twins(Search, Unit, Twins) :-
    (   search_symmetry(Search, true)
    ->  search_model(Search, Model),
        model_rows(Model, Rows),
        model_grid(Model, Grid),
        unit_group(Unit, G),
        once(( select(Row, Rows, Others), row_group(Row, G) )),
        unit_practical(Unit, P),
        convlist(twin(Grid, Row, P), Others, Twins)
    ;   Twins = []
    ).

twin(Grid, Row, P, Other, Twin) :-
    row_class(Row, Class),
    row_class(Other, Class),
    maplist(row_units, [Row, Other], [Units, OtherUnits]),
    maplist(same_domains, Units, OtherUnits),
    maplist(same_likes, Units, OtherUnits),
    maplist(own_aims(Grid), [Row, Other], [Aims, Aims]),
    row_unit(Other, P, Twin).

same_domains(Unit, Other) :-
    maplist(same_domain(Unit, Other), [start, site, number]).

same_domain(Unit, Other, Field) :-
    unit_variable(Field, Unit, Var),
    unit_variable(Field, Other, OtherVar),
    (   var(Var), \+ fd_var(Var)        % no start numbers were posted
    ->  true
    ;   bits(Var, Domain),
        bits(OtherVar, Domain)
    ).

same_likes(Unit, Other) :-
    unit_likes(Unit, Likes),
    unit_likes(Other, Likes).

own_aims(Grid, Row, Own) :-
    grid_problem(Grid, Problem),
    problem_aims(Problem, Aims),
    row_group(Row, G),
    findall(idle(Weight), member(idle_weeks(G, Weight), Aims), Own, Rest),
    findall(changes(Weight), member(site_changes(G, Weight), Aims), Rest).

                 /*******************************
                 *       THE CHAIN FIRST        *
                 *******************************/

chain_first(Search) :-
    search_model(Search, Model),
    model_grid(Model, Grid),
    model_columns(Model, Columns),
    include(starts_in_blocks(Grid), Columns, Aligned),
    maplist(column_counts, Aligned, Nested),
    append(Nested, Blocks),
    search_seed(Search, Seed),
    foldl(ranked_block(Seed), Blocks, Ranked, 0, _),
    keysort(Ranked, InOrder),
    maplist(decide_block(Search), InOrder),
    (   search_symmetry(Search, true) -> maplist(fix_chain, Aligned) ; true ).

starts_in_blocks(Grid, Column) :-
    column_practical(Column, P),
    once(grid_rule(Grid, aligned(P))).

ranked_block(Seed, block(From, To, Count), rank(Shortness, Noise)-Count, Place, Next) :-
    Next is Place + 1,
    Shortness is From - To,
    noise(Seed, Place, Noise).

decide_block(Search, _-Count) :-
    (   fd_inf(Count, 0), var(Count)
    ->  (   Count #> 0
        ;   backtrack(Search),
            Count = 0
        )
    ;   true
    ).

% Any timetable with these starts can be numbered from 1 with no gap.
fix_chain(Column) :-
    column_chain(Column, Chain),
    (   var(Chain)
    ->  true
    ;   column_counts(Column, Blocks),
        findall(From, ( member(block(From, _, Count), Blocks), Count \== 0 ), Starts),
        append(Starts, Unused, Chain),
        column_shape(Column, Shape),
        shape_absent(Shape, Absent),
        maplist(=(Absent), Unused)
    ).
