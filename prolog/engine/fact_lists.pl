:- module(fact_lists,
          [ split_facts/6,              % +Facts, :IsFrame, :IsAim, -Frame, -Rules, -Aims
            needed/2,                   % +Facts, ?Fact
            labels/3,                   % +Facts, +Kind, -Labels
            in_order/3                  % +Kind, +Numbered, -Values
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).

/** <module> Read the list of facts that states a problem of any kind
*/

:- meta_predicate split_facts(+, 1, 1, -, -, -).

%!  split_facts(+Facts, :IsFrame, :IsAim, -Frame, -Rules, -Aims) is det.

split_facts(Facts, IsFrame, IsAim, Frame, Rules, Aims) :-
    must_be(list, Facts),
    partition(fact_kind(IsFrame, IsAim), Facts, Frame, Rules, Aims).

% partition/6 takes the three kinds as <, = and >.
fact_kind(IsFrame, IsAim, Fact, Kind) :-
    (   \+ ground(Fact) -> domain_error(problem_fact, Fact)
    ;   call(IsFrame, Fact) -> Kind = (<)
    ;   call(IsAim, Fact) -> Kind = (>)
    ;   Kind = (=)
    ).

%!  needed(+Facts, ?Fact) is det.

needed(Facts, Fact) :-
    (   memberchk(Fact, Facts) -> true ; existence_error(problem_fact, Fact) ).

%!  labels(+Facts, +Kind, -Labels) is det.
%
%   The labels of the facts Kind(Number, Label), in the order of their numbers.

labels(Facts, Kind, Labels) :-
    Fact =.. [Kind, Number, Label],
    findall(Number-Label, member(Fact, Facts), Numbered),
    in_order(Kind, Numbered, Labels).

%!  in_order(+Kind, +Numbered, -Values) is det.
%
%   Numbered has a Number-Value for each number from 1 on.

in_order(Kind, Numbered, Values) :-
    keysort(Numbered, Sorted),
    pairs_keys_values(Sorted, Numbers, Values),
    (   foldl(next_number, Numbers, 0, _)
    ->  true
    ;   domain_error(numbered_from_1(Kind), Numbers)
    ).

next_number(Number, Previous, Number) :-
    succ(Previous, Number).
