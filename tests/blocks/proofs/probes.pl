:- module(proof_probes,
          [ options_left/2,             % +Facts, -Units
            counts_outcome/4,           % +Facts, +Presolve, +Options, -Outcome
            counts_admitted/3,          % +Facts, +Plans, -Admitted
            inferences/3                % +Facts, +Options, -Steps
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../../prolog/blocks/classes').
:- use_module('../../../prolog/blocks/facts').
:- use_module('../../../prolog/blocks/grid').
:- use_module('../../../prolog/blocks/problem').
:- use_module('../../../prolog/blocks/proofs/count_model').
:- use_module('../../../prolog/blocks/proofs/presolve').
:- use_module('../../../prolog/blocks/proofs/counts').
:- use_module('../../../prolog/blocks/proofs/flows').
:- use_module('../../../prolog/blocks/proofs/tables').
:- use_module('../../../prolog/blocks/proofs/sums').

/** <module> What the Python tests of the proofs ask of them, in days
*/

facts_grid(Facts, Grid) :-
    facts_problem(Facts, Problem),
    problem_grid(Problem, Grid).

% left(Before, After, Enrolments) lists the units on offer, and how many each group
% takes; or it is `infeasible`.
options_left(Facts, Left) :-
    facts_grid(Facts, Grid),
    (   presolve(Grid, Tighter)
    ->  maplist(on_offer, [Grid, Tighter], [Before, After]),
        findall(takes(G, P, Min, Max), enrolled(Tighter, G, enrolment(P, Min, Max, _)), Takes),
        Left = left(Before, After, Takes)
    ;   Left = infeasible
    ).

enrolled(Grid, G, Enrolment) :-
    grid_classes(Grid, Classes),
    member(Class, Classes),
    class_groups(Class, Groups),
    member(G, Groups),
    class_enrolment(Class, _, Enrolment).

on_offer(Grid, InDays) :-
    findall(unit(G, P, Site, From, To),
            ( enrolled(Grid, G, enrolment(P, _, _, Options)),
              member(option(From, To, Site), Options)
            ),
            InSlots),
    units_in_days(Grid, InSlots, InDays).

counts_outcome(Facts, Presolve, Options, Outcome) :-
    facts_grid(Facts, Loose),
    (   ( Presolve == true -> presolve(Loose, Grid) ; Grid = Loose )
    ->  counts_search(Grid, Options, Found),
        (   Found = counts(InSlots)
        ->  maplist(count_in_days(Grid), InSlots, InDays), Outcome = counts(InDays)
        ;   Outcome = Found
        )
    ;   Outcome = infeasible
    ).

count_in_days(Grid, count(P, From, To, N), count(P, Start, End, N)) :-
    slot_day(Grid, From, Start),
    slot_day(Grid, To, End).

% For how many of the plans the model, with its flows, allows their counts.
counts_admitted(Facts, Plans, Admitted) :-
    facts_grid(Facts, Grid),
    (   grid_tables(Grid, Tables),
        count_model(Tables, SpanCounts, _, _),
        post_flows(Tables, SpanCounts, 10000, _)
    ->  aggregate_all(count,
                      ( member(Units, Plans), maplist(as_in(Grid, Units), SpanCounts) ),
                      Admitted)
    ;   Admitted = 0
    ).

as_in(Grid, Units, span_count(P, From, _, Count, _, _)) :-
    slot_day(Grid, From, Start),
    aggregate_all(count, member(unit(_, P, _, Start, _), Units), N),
    narrow(Count, N, N).

% steps(Verdict, Tightening, Searching), counted in a second run so that all is loaded.
inferences(Facts, Options, Steps) :-
    facts_grid(Facts, Grid),
    steps(Grid, Options, _),
    steps(Grid, Options, Steps).

steps(Loose, Options, steps(Verdict, Tightening, Searching)) :-
    statistics(inferences, Start),
    (   presolve(Loose, Grid) -> true ; Verdict = counting ),
    statistics(inferences, Middle),
    (   var(Verdict)
    ->  counts_search(Grid, Options, Outcome), functor(Outcome, Verdict, _)
    ;   true
    ),
    statistics(inferences, End),
    Tightening is Middle - Start,
    Searching is End - Middle.
