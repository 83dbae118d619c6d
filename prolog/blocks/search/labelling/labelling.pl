:- module(labelling,
          [ label_model/5,              % +Phases, +Model, +Options, +Counter, -Outcome
            new_counter/1,              % -Counter
            counted/2                   % +Counter, -Backtracks
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(error)).
:- use_module(library(option)).
:- use_module(library(record)).
:- use_module('../../model/model_units').
:- use_module('../../model/tasks').
:- use_module(chain).
:- use_module(orders).
:- use_module(twins).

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
%       start (chain.pl).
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
    search_model(Search, Model),
    search_seed(Search, Seed),
    chain_counts(Model, Seed, Counts),
    maplist(decide_block(Search), Counts),
    (   search_symmetry(Search, true) -> number_chains(Model) ; true ).
phase(Search, Units, each(Steps)) =>
    each(Units, Steps, Search).

decide_block(Search, Count) :-
    (   var(Count), fd_inf(Count, 0)
    ->  (   Count #> 0
        ;   backtrack(Search),
            Count = 0
        )
    ;   true
    ).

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
    ;   Search = search(Model, _, Values, Seed, Symmetry, Conflicts, _, _),
        best_value(Values, Seed, Model, Unit, Field, First),
        part(How, Unit, First, Last),
        (   fd_inf(Var, First), fd_sup(Var, Highest), Highest =< Last
        ->  true
        ;   (   Var in First..Last
            ;   backtrack(Search),
                add_conflict(Conflicts, Unit),
                (   Symmetry == true -> twins(Model, Unit, Twins) ; Twins = [] ),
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
