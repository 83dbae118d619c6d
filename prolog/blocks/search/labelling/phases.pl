:- module(phases,
          [ label_model/5               % +Phases, +Model, +Options, +Counter, -Outcome
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(error)).
:- use_module(library(option)).
:- use_module(library(record)).
:- use_module('../../../engine/labelling').
:- use_module('../../../engine/propagators/tasks').
:- use_module('../../model/model_units').
:- use_module(chain_first).
:- use_module(orders).
:- use_module(symmetry).

/** <module> Label the model, phase by phase

engine/labelling.pl says what a decision and a backtrack are.
*/

:- record search(model, order, values, seed, symmetry, conflicts, counter).

%!  label_model(+Phases, +Model, +Options, +Counter, -Outcome) is det.
%
%   Outcome is `solved`, with Model's variables bound, `infeasible` or `limit`.
%   Options are backtracks(N), order(O), values(V) and seed(N), as in
%   orders.pl, and additions(List), of which two concern the search:
%
%     - chain_first: begin by deciding on which days the aligned practicals
%       start (chain_first.pl).
%     - symmetry: what failed for one group is not tried for a group that is
%       alike, and a chain that is decided is numbered with no gap. Unsound
%       once a constraint of one's own ties particular groups or numbers.
%
%   With shaving(true), a search that does not end soon begins again with shaved
%   starts, if there are no more of these than it may have backtracks. What one
%   group can't do is then refuted once, and not under each decision on the others.

label_model(Phases, Model, Options, Counter, Outcome) :-
    option(order(Order), Options, practical),
    option(values(Values), Options, smallest),
    option(seed(Seed), Options, 0),
    option(backtracks(Limit), Options, 1000),
    option(additions(Additions), Options, []),
    must_be(oneof([practical, group, domain, conflicts]), Order),
    must_be(oneof([smallest, emptiest]), Values),
    (   memberchk(symmetry, Additions) -> Symmetry = true ; Symmetry = false ),
    (   memberchk(chain_first, Additions), model_has_counts(Model)
    ->  All = [chain|Phases]
    ;   All = Phases
    ),
    no_conflicts(Model, Conflicts),
    Search = search(Model, Order, Values, Seed, Symmetry, Conflicts, Counter),
    ordered_units(Order, Model, Units),
    Labelling = maplist(phase(Search, Units), All),
    maplist(unit_start, Units, Starts),
    (   option(shaving(true), Options), foldl(add_size, Starts, 0, Size), Size =< Limit
    ->  Short is Size // 4,
        fail_limited(Counter, Short, Labelling, First),
        (   First == limit
        ->  fail_limited(Counter, Limit, ( maplist(shave, Starts), Labelling ), Outcome)
        ;   Outcome = First
        )
    ;   fail_limited(Counter, Limit, Labelling, Outcome)
    ).

add_size(Var, Size0, Size) :-
    fd_size(Var, Own),
    Size is Size0 + Own.

phase(Search, _, chain) =>
    search_model(Search, Model),
    search_seed(Search, Seed),
    chain_counts(Model, Seed, Counts),
    search_counter(Search, Counter),
    maplist(decide_start_day(Counter), Counts),
    (   search_symmetry(Search, true) -> number_chains(Model) ; true ).
phase(Search, Units, each(Steps)) =>
    each(Units, Steps, Search).

decide_start_day(Counter, Count) :-
    (   var(Count), fd_inf(Count, 0) -> decide(Counter, Count #> 0, Count = 0) ; true ).

each([], _, _).
each([First|Others], Steps, Search) :-
    search_order(Search, Order),
    search_conflicts(Search, Conflicts),
    next_unit(Order, Conflicts, [First|Others], Unit, Rest),
    maplist(step(Search, Unit), Steps),
    each(Rest, Steps, Search).

step(Search, Unit, assign(number)) =>
    label_field(Search, Unit, assign, number).
step(Search, Unit, assign(start)) =>
    label_field(Search, Unit, assign, start),
    label_field(Search, Unit, assign, site).
step(Search, Unit, reduce(start)) =>
    label_field(Search, Unit, reduce, start).

label_field(Search, Unit, How, Field) :-
    search_counter(Search, Counter),
    unit_variable(Field, Unit, Var),
    narrow(Counter, Var, part(Search, Unit, How, Field), undone(Search, Unit, Field)).

% A reduction keeps the starts that lie within the span of the best one. They
% all cover its last slot, which cumulative can then count as taken.
part(Search, Unit, How, Field, First..Last) :-
    search_model(Search, Model),
    search_values(Search, Values),
    search_seed(Search, Seed),
    best_value(Values, Seed, Model, Unit, Field, First),
    (   How == assign
    ->  Last = First
    ;   unit_task(Unit, Task),
        task_end(Task, First, End),
        Last is max(First, End - 1)
    ).

undone(Search, Unit, Field, Range) :-
    search_conflicts(Search, Conflicts),
    add_conflict(Conflicts, Unit),
    search_model(Search, Model),
    (   search_symmetry(Search, true) -> symmetric_units(Model, Unit, Alike) ; Alike = [] ),
    maplist(unit_variable(Field), Alike, Vars),
    maplist(exclude_range(Range), Vars).
