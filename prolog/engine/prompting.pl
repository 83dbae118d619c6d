:- module(prompting,
          [ set_posted_model/2,         % +Kind, +Model
            posted_model/2,             % +Kind, -Model
            name_number/4,              % +What, ?Name, +Labels, -Number
            print_outcome/2,            % +Status, +Notes
            print_domain/2,             % +Field, ?Var
            print_hints/2               % +Title, +Hints
          ]).
:- encoding(utf8).
:- use_module(library(clpfd)).
:- use_module(library(lists)).

/** <module> What the prompt does alike for every kind of timetable

blockplan.pl words the slips that are thrown here.
*/

%!  set_posted_model(+Kind, +Model) is det.
%!  posted_model(+Kind, -Model) is det.
%
%   The model lasts until backtracking, as its constraints do.

set_posted_model(Kind, Model) :-
    b_setval(blockplan_model, posted(Kind, Model)).

posted_model(Kind, Model) :-
    (   nb_current(blockplan_model, posted(Kind, Model))
    ->  true
    ;   throw(blockplan(no_model))
    ).

%!  name_number(+What, ?Name, +Labels, -Number) is det.
%
%   An unbound Name leaves Number unbound.

name_number(What, Name, Labels, Number) :-
    (   var(Name)
    ->  true
    ;   format(atom(Label), '~w', [Name]),
        nth1(Number, Labels, Label)
    ->  true
    ;   throw(blockplan(no_such(What, Name, Labels)))
    ).

%!  print_outcome(+Status, +Notes) is det.
%!  print_domain(+Field, ?Var) is det.
%!  print_hints(+Title, +Hints) is det.
%
%   Hints lists Query-Meaning.

print_outcome(Status, Notes) :-
    write(Status),
    forall(( member(Name, [backtracks, score, moves, optimal, stopped]),
             Note =.. [Name, Value],
             memberchk(Note, Notes)
           ),
           format(', ~w: ~w', [Name, Value])),
    nl.

print_domain(Field, Var) :-
    (   integer(Var) -> format('  ~w = ~d', [Field, Var])
    ;   fd_var(Var) -> fd_dom(Var, Domain), format('  ~w in ~W', [Field, Domain, [module(clpfd)]])
    ;   true
    ).

print_hints(Title, Hints) :-
    format('~w~n', [Title]),
    forall(member(Query-Meaning, Hints), format('  ?- ~w.~n       ~w~n', [Query, Meaning])).
