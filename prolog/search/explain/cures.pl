:- module(cures,
          [ cures/5                     % +Run, +Problem, +Keys, +Reasons, :Report
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../problem').
:- use_module('../run').
:- use_module(conflict).
:- use_module(easing).
:- use_module(oracle).
:- use_module(reframing).

/** <module> Small changes that give the whole problem a plan

A cure(Edits, Units) has edits of easing.pl and reframing.pl, and a plan of the
problem so edited. It opens with one edit against the conflict at hand, drops a
rule of each further conflict until there is a plan, and is then softened: each
dropped rule comes back as far as a plan can still be found.

A lab(Run, Problem, Effort) says what is tried, and how hard.
*/

:- meta_predicate cures(+, +, +, +, 1).

most_cures(3).
most_edits(6).
most_rule_openings(6).

%!  cures(+Run, +Problem, +Keys, +Reasons, :Report) is det.
%
%   Look for cures of the conflict Keys, and call Report with each better list
%   of them. Under the run option only_drop(Keys), cures drop these and no more.

cures(Run, Problem, Keys, Reasons, Report) :-
    openings(Run, Problem, Keys, Reasons, Openings),
    (   member(Effort, [2, 4]),
        Lab = lab(Run, Problem, Effort),
        rough_cures(Lab, Openings, Report, Rough),
        Rough \== []
    ->  soften_each(Rough, [], Lab, Report)
    ;   true
    ).

report(lab(_, Problem, _), Report, Cures) :-
    maplist(plain_cure(Problem), Cures, Plain),
    call(Report, Plain).

plain_cure(Problem, cure(Edits, Units), cure(Plain, Units)) :-
    maplist(plain_ease(Problem, Units), Edits, Plain).

                 /*******************************
                 *           OPENINGS           *
                 *******************************/

% An opening lists edits of one sort, the mildest first. So that the cures
% differ, each kind of rule has its turn before any has a second.
openings(Run, Problem, Keys, Reasons, Openings) :-
    droppable(Run, Keys, Kinds),
    findall([drop(Key)], member([Key|_], Kinds), Firsts),
    findall(N-[drop(Key)], ( member([_|Others], Kinds), nth1(N, Others, Key) ), Numbered),
    most_rule_openings(Most),
    findall(Opening, limit(Most, order_by([asc(N)], member(N-Opening, Numbered))), Seconds),
    (   run_option(Run, only_drop(all), all)
    ->  longer_terms(Run, Longer),
        lighter_curricula(Problem, Reasons, Lighter),
        append([Firsts, [Longer], Seconds, Lighter], Openings)
    ;   append(Firsts, Seconds, Openings)
    ).

% By kind, and first what a planner can change most easily.
droppable(Run, Keys, Kinds) :-
    run_option(Run, only_drop(Allowed), all),
    (   Allowed == all -> Free = Keys ; intersection(Keys, Allowed, Free) ),
    keys_by_kind([fixed, capacity, no_start, starts, aligned, start_days, min_load, followed_by,
                  after, max_per_group, barred, requires, away], Free, Kinds).

                 /*******************************
                 *         ROUGH CURES          *
                 *******************************/

% Cures of several edits are worth their cost only where no single rule helps.
rough_cures(Lab, Openings, Report, Cures) :-
    foldl(gather(Lab, Report, single), Openings, [], Singles),
    (   member(cure([Edit], _), Singles), edit_key(Edit, _)
    ->  Cures = Singles
    ;   findall(Opening, limit(5, untaken(Openings, Singles, Opening)), Likeliest),
        foldl(gather(Lab, Report, several), Likeliest, Singles, Cures)
    ).

untaken(Openings, Singles, Opening) :-
    member(Opening, Openings),
    \+ ( member(Edit, Opening), memberchk(cure([Edit], _), Singles) ).

gather(Lab, Report, Way, Opening, Cures0, Cures) :-
    length(Cures0, Count),
    (   \+ most_cures(Count),
        opened(Way, Lab, Count, Opening, Cure)
    ->  append(Cures0, [Cure], Cures),
        report(Lab, Report, Cures)
    ;   Cures = Cures0
    ).

opened(single, Lab, _, Opening, Cure) :-
    member(Edit, Opening),
    tried(Lab, [Edit], Cure).
opened(several, Lab, Turn, [Edit|_], Cure) :-
    completed(Lab, Turn, [Edit], Cure).

% Each Turn prefers another rule of a further conflict, so that the cures differ.
completed(Lab, Turn, Edits, Cure) :-
    Lab = lab(Run, _, Effort),
    edited(Lab, Edits, Edited),
    outcome(Run, Edited, Effort, Outcome),
    (   Outcome = solved(Units)
    ->  fitted(Lab, Edits, Units, Cure)
    ;   Outcome == infeasible,
        length(Edits, Count),
        \+ most_edits(Count),
        further_conflict(Run, Edited, Effort, Keys),
        droppable(Run, Keys, Kinds),
        append(Kinds, [First|Others]),
        length([First|Others], Choices),
        Choice is Turn mod Choices,
        nth0(Choice, [First|Others], Key),
        append(Edits, [drop(Key)], More),
        completed(Lab, Turn, More, Cure)
    ).

further_conflict(Run, Problem, Effort, Keys) :-
    first_core(Run, Problem, unheard, Counted),
    (   outcome(Run, Problem, 0, infeasible)
    ->  Core = Counted
    ;   shrink(Run, Problem, unheard, Effort, Counted, Core)
    ),
    core_keys(Core, Keys).

                 /*******************************
                 *            TRYING            *
                 *******************************/

tried(Lab, Edits, Cure) :-
    Lab = lab(Run, _, Effort),
    edited(Lab, Edits, Edited),
    outcome(Run, Edited, Effort, solved(Units)),
    fitted(Lab, Edits, Units, Cure).

edited(lab(Run, Problem, _), Edits, Edited) :-
    foldl(edit(Run), Edits, Problem, Edited).

edit(Run, Edit, Problem0, Problem) :-
    (   edit_key(Edit, _)
    ->  eased(Edit, Problem0, Problem)
    ;   reframed(Run, Edit, Problem0, Problem)
    ).

edit_key(drop(Key), Key).
edit_key(ease(Key, _, _), Key).

% No rule gives way further than the plan that was found asks of it.
fitted(Lab, Edits0, Units, cure(Edits, Units)) :-
    framed(Lab, Edits0, Framed),
    convlist(fitted_edit(Framed, Units), Edits0, Edits).

fitted_edit(Problem, Units, Edit0, Edit) :-
    (   edit_key(Edit0, Key) -> least_ease(Problem, Units, Key, Edit) ; Edit = Edit0 ).

framed(Lab, Edits, Framed) :-
    findall(Edit, ( member(Edit, Edits), \+ edit_key(Edit, _) ), OfFrame),
    edited(Lab, OfFrame, Framed).

                 /*******************************
                 *          SOFTENING           *
                 *******************************/

soften_each([], Done, Lab, Report) :-
    findall(Cure, order_by([asc(Size)], sized(Done, Size, Cure)), Shortest),
    report(Lab, Report, Shortest).
soften_each([Rough|Later], Done0, Lab, Report) :-
    Rough = cure(Edits, _),
    foldl(spare(Lab), Edits, Rough, Lean),
    convlist(edit_key, Edits, Keys),
    foldl(soften(Lab), Keys, Lean, Soft),
    (   member(Earlier, Done0), same_remedy(Earlier, Soft)
    ->  Done = Done0
    ;   append(Done0, [Soft], Done)
    ),
    append(Done, Later, Cures),
    report(Lab, Report, Cures),
    soften_each(Later, Done, Lab, Report).

sized(Cures, Size, cure(Edits, Units)) :-
    member(cure(Edits, Units), Cures),
    length(Edits, Size).

same_remedy(cure(Edits, _), cure(Others, _)) :-
    maplist(edit_subject, Edits, Subjects),
    maplist(edit_subject, Others, OtherSubjects),
    msort(Subjects, Same),
    msort(OtherSubjects, Same).

edit_subject(Edit, Subject) :-
    (   edit_key(Edit, Key) -> Subject = Key ; Subject = Edit ).

spare(Lab, Edit, Cure0, Cure) :-
    edit_subject(Edit, Subject),
    Cure0 = cure(Edits, _),
    (   select(Present, Edits, [First|Others]),
        edit_subject(Present, Subject),
        tried(Lab, [First|Others], Leaner)
    ->  Cure = Leaner
    ;   Cure = Cure0
    ).

soften(Lab, Key, Cure0, Cure) :-
    Cure0 = cure(Edits, _),
    (   memberchk(ease(Key, Level, Parts), Edits)
    ->  framed(Lab, Edits, Framed),
        milder_eases(Framed, ease(Key, Level, Parts), Milder),
        gallop(Milder, 1, Lab, Cure0, Cure1),
        narrowing_tries(Cure1, Tries),
        narrow(Tries, 2, 1, Lab, Key, Cure1, Cure)
    ;   Cure = Cure0
    ).

% A large problem takes long to plan, and is tried less often.
narrowing_tries(cure(_, Units), Tries) :-
    length(Units, Count),
    Tries is max(1, min(10, 8000 // (Count + 1))).

% The mildest of the Eases that gives a plan: mostly one of the first.
gallop([], _, _, Cure0, Cure) =>
    Cure = Cure0.
gallop(Eases, Stride, Lab, Cure0, Cure) =>
    length(Eases, Count),
    Skip is min(Stride - 1, Count // 2),
    length(Milder, Skip),
    append(Milder, [Ease|Harsher], Eases),
    Next is 2 * Stride,
    (   tried_with(Lab, Ease, Cure0, Cure1)
    ->  gallop(Milder, Next, Lab, Cure1, Cure)
    ;   gallop(Harsher, Next, Lab, Cure0, Cure)
    ).

% Do without the Nth of some Pieces of the parts: each half, then each quarter.
narrow(Tries, Pieces, N, Lab, Key, Cure0, Cure) :-
    Cure0 = cure(Edits, _),
    (   Tries > 0, Pieces =< 4,
        memberchk(ease(Key, Level, Parts), Edits),
        length(Parts, Count),
        Count >= Pieces
    ->  findall(Part, ( nth0(I, Parts, Part), Pieces - I * Pieces // Count =\= N ), Fewer),
        Left is Tries - 1,
        (   tried_with(Lab, ease(Key, Level, Fewer), Cure0, Cure1)
        ->  narrow(Left, 2, 1, Lab, Key, Cure1, Cure)
        ;   N < Pieces
        ->  Next is N + 1,
            narrow(Left, Pieces, Next, Lab, Key, Cure0, Cure)
        ;   Finer is 2 * Pieces,
            narrow(Left, Finer, 1, Lab, Key, Cure0, Cure)
        )
    ;   Cure = Cure0
    ).

tried_with(Lab, ease(Key, Level, Parts), cure(Edits0, _), Cure) :-
    selectchk(ease(Key, _, _), Edits0, ease(Key, Level, Parts), Edits),
    tried(Lab, Edits, Cure).
