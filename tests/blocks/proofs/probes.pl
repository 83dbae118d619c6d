:- module(proof_probes,
          [ options_left/2,             % +Facts, -Units
            counts_outcome/4,           % +Facts, +Tighten, +Options, -Outcome
            counts_admitted/3,          % +Facts, +Plans, -Admitted
            inferences/3                % +Facts, +Options, -Steps
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../../prolog/blocks/facts').
:- use_module('../../../prolog/blocks/grid').
:- use_module('../../../prolog/blocks/problem').
:- use_module('../../../prolog/blocks/proofs/count_model').
:- use_module('../../../prolog/blocks/proofs/counting').
:- use_module('../../../prolog/blocks/proofs/counts').
:- use_module('../../../prolog/blocks/proofs/flows').
:- use_module('../../../prolog/blocks/proofs/stages').
:- use_module('../../../prolog/blocks/proofs/sums').

/** <module> What the Python tests of the proofs ask of them, in days
*/

facts_grid(Facts, Grid) :-
    facts_problem(Facts, Problem),
    problem_grid(Problem, Grid).

% left(Before, After) lists the units on offer, or it is `infeasible`.
options_left(Facts, Left) :-
    facts_grid(Facts, Grid),
    (   tighten(Grid, Tighter)
    ->  maplist(on_offer, [Grid, Tighter], [Before, After]),
        Left = left(Before, After)
    ;   Left = infeasible
    ).

on_offer(Grid, InDays) :-
    old_classes(Grid, Classes),
    findall(unit(G, P, Site, From, To),
            ( member(class(Groups, Courses, _), Classes), member(G, Groups),
              member(course(P, _, Options), Courses), member(option(From, To, Site), Options)
            ),
            InSlots),
    units_in_days(Grid, InSlots, InDays).

counts_outcome(Facts, Tighten, Options, Outcome) :-
    facts_grid(Facts, Loose),
    (   ( Tighten == true -> tighten(Loose, Grid) ; Grid = Loose )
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

% For how many of the plans the model, with both networks, allows their counts.
counts_admitted(Facts, Plans, Admitted) :-
    facts_grid(Facts, Grid),
    (   count_model(Grid, Intakes, _),
        maplist(with_flows(Grid, Intakes), [coarse, fine])
    ->  aggregate_all(count,
                      ( member(Units, Plans), maplist(as_in(Grid, Units), Intakes) ),
                      Admitted)
    ;   Admitted = 0
    ).

with_flows(Grid, Intakes, Detail) :-
    practical_kinds(Grid, Detail, Kinds),
    (   stage_networks(Grid, Intakes, Kinds, 10000, Networks)
    ->  post_flows(Networks, Intakes, _, _)
    ;   true
    ).

as_in(Grid, Units, intake(P, From, _, Count, _, _)) :-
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
    (   tighten(Loose, Grid) -> true ; Verdict = counting ),
    statistics(inferences, Middle),
    (   var(Verdict)
    ->  counts_search(Grid, Options, Outcome), functor(Outcome, Verdict, _)
    ;   true
    ),
    statistics(inferences, End),
    Tightening is Middle - Start,
    Searching is End - Middle.
