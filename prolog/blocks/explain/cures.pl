:- module(cures,
          [ cures/5                     % +Run, +Problem, +Keys, +Reasons, :Report
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../engine/run').
:- use_module(conflict).
:- use_module(lab).
:- use_module(oracle).
:- use_module(reframing).
:- use_module(softening).

/** <module> Small changes that give the whole problem a plan

A cure (see lab.pl) opens with one edit against the conflict at hand, drops a
rule of each further conflict until there is a plan, and is then softened.
An _opening_ lists edits of one sort, the mildest first.
*/

:- meta_predicate cures(+, +, +, +, 1).

most_cures(3).
most_edits(6).
most_rules_tried(12).

%!  cures(+Run, +Problem, +Keys, +Reasons, :Report) is det.
%
%   Look for cures of the conflict Keys, and call Report with each better list
%   of them. Under the run option only_drop(Keys), cures drop these and no more.

cures(Run, Problem, Keys, Reasons, Report) :-
    ways(Run, Problem, Keys, Reasons, Ways),
    lab(Run, Problem, 0, Lab),
    foldl(go(Report), Ways, [], Rough),
    soften_each(Rough, [], Lab, Report).

% A way(When, How, Lab, Openings) is gone as long as cures are lacking; but the
% dear ones only while no cure eases a rule, or while there is none at all.
ways(Run, Problem, Keys, Reasons, Ways) :-
    drops(Run, Keys, Drops),
    findall([Drop], member(Drop, Drops), OfRules),
    (   run_option(Run, only_drop(all), all)
    ->  longer_terms(Run, Longer),
        lighter_curricula(Problem, Reasons, Lighter)
    ;   Longer = [], Lighter = []
    ),
    split(2, OfRules, Best, Others),
    split(3, Others, Next, Unlikely),
    append(Best, [Longer], Likeliest),
    maplist(lab(Run, Problem), [0, 1, 2], [Fair, Harder, Hardest]),
    Ways = [ way(too_few, single, Fair, Likeliest),
             way(too_few, single, Fair, Next),
             way(too_few, single, Harder, Best),
             way(no_rule, single, Fair, Unlikely),
             way(no_rule, several, Fair, Likeliest),
             way(no_rule, single, Hardest, OfRules),
             way(too_few, single, Fair, Lighter),
             way(none, several, Fair, Lighter)
           ].

split(Most, List, Front, Back) :-
    (   length(Front, Most), append(Front, Back, List) -> true ; Front = List, Back = [] ).

go(Report, way(When, How, Lab, Openings), Cures0, Cures) :-
    (   lacking(When, Cures0)
    ->  findall(Opening, untaken(Openings, Cures0, Opening), Untaken),
        foldl(add_cure(How, Lab, Report), Untaken, Cures0, Cures)
    ;   Cures = Cures0
    ).

lacking(too_few, _).
lacking(no_rule, Cures) :-
    \+ ( member(cure(Edits, _), Cures), member(Edit, Edits), edit_key(Edit, _) ).
lacking(none, []).

untaken(Openings, Cures, Opening) :-
    member(Opening, Openings),
    \+ ( member(Edit, Opening), memberchk(cure([Edit], _), Cures) ).

% First what a planner can change most easily; but so that the cures differ,
% each kind of rule has its turn before any has a second.
drops(Run, Keys, Drops) :-
    run_option(Run, only_drop(Allowed), all),
    (   Allowed == all -> Free = Keys ; intersection(Keys, Allowed, Free) ),
    keys_by_kind([fixed, capacity, no_start, starts, aligned, start_days, min_load, followed_by,
                  after, max_per_group, barred, requires, away], Free, Kinds),
    most_rules_tried(Most),
    findall(drop(Key),
            limit(Most, order_by([asc(Turn)], ( member(Kind, Kinds), nth1(Turn, Kind, Key) ))),
            Drops).

add_cure(How, Lab, Report, Opening, Cures0, Cures) :-
    length(Cures0, Count),
    (   \+ most_cures(Count),
        opened(How, Lab, Count, Opening, Cure)
    ->  append(Cures0, [Cure], Cures),
        report(Lab, Report, Cures)
    ;   Cures = Cures0
    ).

opened(single, Lab, _, Opening, Cure) :-
    member(Edit, Opening),
    cured(Lab, [Edit], Cure).
opened(several, Lab, Turn, [Edit|_], Cure) :-
    completed(Lab, Turn, [Edit], Cure).

% Edits gave no plan yet, so one more rule is dropped: one that ends the matter,
% or else another for each Turn, so that the cures differ. Without a proof that
% more is needed, only a few are tried.
completed(Lab, Turn, Edits, Cure) :-
    length(Edits, Count),
    \+ most_edits(Count),
    tried(Lab, Edits, Outcome),
    further_drops(Lab, Edits, Drops),
    length(Drops, Choices),
    Choices > 0,
    (   Outcome == infeasible -> Tries = Choices ; Tries = 3 ),
    (   limit(Tries, member(Drop, Drops)),
        append(Edits, [Drop], More),
        cured(Lab, More, Found)
    ->  Cure = Found
    ;   Outcome == infeasible,
        Choice is Turn mod Choices,
        nth0(Choice, Drops, Drop),
        append(Edits, [Drop], More),
        completed(Lab, Turn, More, Cure)
    ).

% Where counting finds no conflict, any rule may be the one.
further_drops(Lab, Edits, Drops) :-
    Lab = lab(Run, _, _),
    edited(Lab, Edits, Edited),
    first_core(Run, Edited, unheard, Core),
    core_keys(Core, Keys),
    drops(Run, Keys, Drops).

soften_each([], _, _, _).
soften_each([Rough|Later], Done0, Lab, Report) :-
    softened(Lab, Rough, Soft),
    append(Done0, [Soft], Done),
    append(Done, Later, Cures),
    report(Lab, Report, Cures),
    soften_each(Later, Done, Lab, Report).

% The shortest first, and no two that edit the same things.
report(Lab, Report, Cures) :-
    maplist(final_cure(Lab), Cures, Finals),
    findall(Cure,
            order_by([asc(Size)], distinct(Subjects, edits(Finals, Cure, Subjects, Size))),
            Best),
    call(Report, Best).

edits(Cures, cure(Edits, Units), Subjects, Size) :-
    member(cure(Edits, Units), Cures),
    maplist(edit_subject, Edits, Unordered),
    msort(Unordered, Subjects),
    length(Edits, Size).

edit_subject(unpin(G, P, _), Subject) => Subject = fixed(G, P).
edit_subject(Edit, Subject), edit_key(Edit, Key) => Subject = Key.
edit_subject(Edit, Subject) => Subject = Edit.
