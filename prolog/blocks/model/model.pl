:- module(model,
          [ post_model/3                % +Grid, +Options, -Model
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../grid').
:- use_module(model_units).
:- use_module(objective).
:- use_module(propagators/fd_row).
:- use_module(redundant).
:- use_module(rules).
:- use_module(start_numbers).
:- use_module(tallies).

/** <module> The CLP(FD) model, posted apart from any search

Its solutions are exactly the timetables, whichever options are given.
*/

%!  post_model(+Grid, +Options, -Model) is semidet.
%
%   Fails if propagation alone shows that there is no timetable. Options:
%
%     - variant(a..g), or redundant(Constraints): see redundant.pl.
%       variant(none) posts no start numbers, and leaves rules 6 and 7 to `counts`.
%     - additions(List): `propagators` in place of the library's global
%       constraints, `counts` (tallies.pl) and `rows` (fd_row.pl). The others
%       concern the search; `chain_first` brings `counts` with it.
%     - score(Score), moves(Previous, Moves): see objective.pl.

post_model(Grid, Options, Model) :-
    option(additions(Additions), Options, []),
    must_be(list(oneof([propagators, counts, rows, symmetry, chain_first])), Additions),
    (   memberchk(propagators, Additions) -> Kind = own ; Kind = library ),
    grid_units(Kind, Grid, Model),
    post_rules(Model),
    (   needs_counts(Options, Additions) -> post_tallies(Model) ; true ),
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

whole_rows(Model) :-
    model_grid(Model, Grid),
    findall(Q-P,
            ( ( grid_rule(Grid, after(P, Qs)) ; grid_rule(Grid, requires(P, Qs)) ),
              member(Q, Qs)
            ; grid_rule(Grid, followed_by(Q, P))
            ),
            Precedences),
    old_classes(Grid, Classes),
    findall(memo(none), member(_, Classes), Memos),
    model_rows(Model, Rows),
    maplist(whole_row(Precedences, Memos), Rows).

whole_row(Precedences, Memos, Row) :-
    row_class(Row, Class),
    nth1(Class, Memos, Memo),
    row_units(Row, Units),
    maplist(unit_practical, Units, Ps),
    findall(I-J, ( member(Q-P, Precedences), nth1(I, Ps, Q), nth1(J, Ps, P) ), Places),
    maplist(unit_task, Units, Tasks),
    fd_row(Tasks, Places, Memo).
