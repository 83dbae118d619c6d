:- module(inline,
          [ inline_records/0
          ]).
:- encoding(utf8).
:- use_module(library(lists)).
:- use_module(library(record)).

/** <module> Named fields at the price of arg/3

In a module that imports this one, the compiler replaces these predicates of
library(record) by the built-in that they stand for:

    cell_load(Cell, Load)               arg(1, Cell, Load)
    set_load_of_cell(Load, Cell)        setarg(1, Cell, Load)
    nb_set_load_of_cell(Load, Cell)     nb_setarg(1, Cell, Load)

That saves a call in the innermost loops. The record must exist already, and an
accessor no longer fails for a term of another kind.
*/

%!  inline_records is det.
%
%   Marks the modules that import it.

inline_records.

inlined(Name, [Record, Value], Module, arg(Position, Record, Value)) :-
    field(Module, Name, Type, Field, Position),
    atomic_list_concat([Type, '_', Field], Name).
inlined(Name, [Value, Record], Module, Goal) :-
    member(Prefix-Setter, [set_-setarg, nb_set_-nb_setarg]),
    sub_atom(Name, 0, _, _, Prefix),
    field(Module, Name, Type, Field, Position),
    atomic_list_concat([Prefix, Field, '_of_', Type], Name),
    Goal =.. [Setter, Position, Record, Value].

% The fields of the records in the module that defines Name/2.
field(Module, Name, Type, Field, Position) :-
    current_predicate(Module:Name/2),
    functor(Head, Name, 2),
    predicate_property(Module:Head, implementation_module(Home)),
    current_record(Type, Home:Declaration),
    arg(Position, Declaration, Declared),
    (   Declared = (Field = _Default) -> true ; Field = Declared ),
    atom(Field).

:- multifile system:goal_expansion/2.

system:goal_expansion(Goal, Inlined) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [First, Second]),
    prolog_load_context(module, Module),
    current_predicate(Module:inline_records/0),
    predicate_property(Module:inline_records, imported_from(inline)),
    once(inlined(Name, [First, Second], Module, Inlined)).
