:- module(bench_proofs,
          [ proof/3                     % +Facts, +Witness, -Proof
          ]).
:- encoding(utf8).
:- use_module(library(lists)).
:- use_module('../../prolog/blocks/classes').
:- use_module('../../prolog/blocks/facts').
:- use_module('../../prolog/blocks/grid').
:- use_module('../../prolog/blocks/problem').
:- use_module('../../prolog/blocks/proofs/presolve').
:- use_module('../../prolog/blocks/proofs/counts').

/** <module> The proofs on their own

In `auto`, row repair may find a plan before a wrong proof gets its turn.
*/

%!  proof(+Facts, +Witness, -Proof) is det.
%
%   Proof is `counting` or `counts` if that refutes the problem, else `none`.
%   It is `removed` if counting takes away a unit of Witness, a valid plan.

proof(Facts, Witness, Proof) :-
    facts_problem(Facts, Problem),
    problem_grid(Problem, Grid),
    (   presolve(Grid, Tighter)
    ->  (   member(Unit, Witness), \+ offered(Tighter, Unit)
        ->  Proof = removed
        ;   counts_search(Tighter, [nodes(200), seed(0)], Outcome), Outcome == infeasible
        ->  Proof = counts
        ;   Proof = none
        )
    ;   Proof = counting
    ).

offered(Grid, unit(G, P, Site, Start, End)) :-
    day_slot(Grid, Start, From),
    day_slot(Grid, End, To),
    grid_classes(Grid, Classes),
    member(Class, Classes),
    class_groups(Class, Groups),
    memberchk(G, Groups),
    class_enrolment(Class, P, enrolment(_, _, _, Options)),
    memberchk(option(From, To, Site), Options).
