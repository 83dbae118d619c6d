:- module(explain,
          [ why_not/3,                  % +Problem, +Options, -Notes
            facts_why_not/3             % +Facts, +Options, -Notes
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../engine/explain/inquiry').
:- use_module('../facts').
:- use_module('../lower').
:- use_module(absences).
:- use_module(easing).
:- use_module(key_kinds).
:- use_module(oracle).
:- use_module(reasons).
:- use_module(reframing).

/** <module> Why block practicals have no plan

This module is their domain for engine/explain/, which calls what is defined or
imported here.
*/

most_rules_tried(12).

%!  why_not(+Problem, +Options, -Notes) is det.
%!  facts_why_not(+Facts, +Options, -Notes) is det.
%
%   See inquiry/4. Options may have seed(N), and longer(Terms) for reframing.pl.

why_not(Problem, Options, Notes) :-
    inquiry(explain, Problem, Options, Notes).

facts_why_not(Facts, Options, Notes) :-
    facts_problem(Facts, Problem),
    why_not(Problem, Options, Notes).

:- public edited/4, rule_candidates/3, frame_candidates/5.

edited(Run, Edits, Problem0, Problem) :-
    foldl(edit(Run), Edits, Problem0, Changed),
    lowered(Changed, Problem).

edit(_, drop(Key), Problem0, Problem) => dropped(Key, Problem0, Problem).
edit(_, ease(Key, Level, Parts), Problem0, Problem) => eased(Key, Level, Parts, Problem0, Problem).
edit(_, retake(G, P, Start), Problem0, Problem) => retaken(G, P, Start, Problem0, Problem).
edit(Run, Edit, Problem0, Problem) => reframed(Run, Edit, Problem0, Problem).

% So that the cures differ, each kind of rule has its turn before any has a second.
rule_candidates(Problem, Keys, Candidates) :-
    more_leave(Problem, Keys, OfLeave),
    easiest_first(Problem, Keys, Batches),
    most_rules_tried(Most),
    findall([[Edit]],
            limit(Most, ( order_by([asc(Turn)], ( member(Batch, Batches), nth1(Turn, Batch, Key) )),
                          lifting(Problem, Key, Edit) )),
            OfRules),
    append(OfLeave, OfRules, Candidates).

frame_candidates(Run, Problem, Keys, Reasons, frame(Retakes, [Longer], Lighter)) :-
    findall(Candidate, retaking(Run, Problem, Keys, Candidate), Retakes),
    findall([Edit], longer_term(Run, Edit), Longer),
    lighter_curricula(Problem, Reasons, All),
    exclude(changes_the_past(Problem), All, Lighter).
