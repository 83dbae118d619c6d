:- module(model,
          [ post_model/3                % +Grid, +Options, -Model
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module('../../engine/grouping').
:- use_module('../../engine/propagators/fd_rows').
:- use_module('../classes').
:- use_module(model_units).
:- use_module(objective).
:- use_module(redundant).
:- use_module(rules).
:- use_module(span_counts).
:- use_module(start_numbers).

/** <module> The CLP(FD) model, posted apart from any search

Its solutions are exactly the timetables, whichever options are given.

model_units.pl makes the variables, rules.pl and start_numbers.pl state the rules,
and redundant.pl has the paper's variants. The global constraints that they post,
such as `cumulative`, are in engine/propagators/globals.pl.
*/

%!  post_model(+Grid, +Options, -Model) is semidet.
%
%   Fails if propagation alone shows that there is no timetable. Options:
%
%     - variant(a..g), or redundant(Constraints): see redundant.pl.
%       variant(none) posts no start numbers, and leaves rules 6 and 7 to `counts`.
%     - additions(List): `propagators` in place of the library's global
%       constraints, `counts` (span_counts.pl) and `rows` (fd_rows.pl). The others
%       concern the search; `chain_first` brings `counts` with it.
%     - score(Score), moves(Previous, Moves): see objective.pl.

post_model(Grid, Options, Model) :-
    option(additions(Additions), Options, []),
    must_be(list(oneof([propagators, counts, rows, symmetry, chain_first])), Additions),
    (   memberchk(propagators, Additions) -> Kind = own ; Kind = library ),
    grid_units(Kind, Grid, Model),
    post_rules(Model),
    (   needs_counts(Options, Additions) -> post_span_counts(Model) ; true ),
    (   option(variant(none), Options)
    ->  true
    ;   model_columns(Model, Columns),
        maplist(post_start_numbers(Model), Columns),
        redundant_constraints(Options, Constraints),
        maplist(post_redundant(Model), Constraints)
    ),
    (   memberchk(rows, Additions) -> whole_rows(Model) ; true ),
    post_objective(Model, Options).

needs_counts(Options, Additions) :-
    (   option(variant(none), Options)
    ;   memberchk(counts, Additions)
    ;   memberchk(chain_first, Additions)
    ).

redundant_constraints(Options, Constraints) :-
    (   option(redundant(Constraints), Options)
    ->  findall(Known, ( variant(_, Some), member(Known, Some) ), All),
        sort(All, Names),
        must_be(list(oneof(Names)), Constraints)
    ;   option(variant(Variant), Options, d),
        findall(Known, variant(Known, _), Variants),
        must_be(oneof(Variants), Variant),
        variant(Variant, Constraints)
    ).

% The rows of one class share what the propagator has last worked out.
whole_rows(Model) :-
    model_rows(Model, Rows),
    map_list_to_pairs(first_of_class, Rows, Keyed),
    grouped(Keyed, ByClass),
    pairs_values(ByClass, Alike),
    maplist(like_rows, Alike).

first_of_class(Row, G) :-
    row_class(Row, Class),
    class_groups(Class, [G|_]).

like_rows([Row|Rows]) :-
    row_class(Row, Class),
    class_pairs(Class, Pairs),
    row_units(Row, Units),
    findall(I-J, ( nth1(I, Units, Unit), nth1(J, Units, Later), precedes(Pairs, Unit, Later) ),
            Precedences),
    maplist(row_tasks, [Row|Rows], TaskLists),
    fd_rows(TaskLists, Precedences).

precedes(Pairs, Unit, Later) :-
    unit_practical(Unit, P),
    unit_practical(Later, Q),
    (   P == Q
    ->  unit_occurrence(Unit, Occurrence),
        unit_occurrence(Later, LaterOccurrence),
        Occurrence < LaterOccurrence
    ;   memberchk(pair(P, Q, before), Pairs)
    ).
