:- module(softening,
          [ softened/3,                 % +Trial, +Cure, -Softer
            final_cure/3                % +Trial, +Cure, -Final
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(trial).

/** <module> Bring dropped rules back as far as there still is a plan

The domain (see trial.pl) has these, where Problem has all of a cure's edits but
the one in question:

    least_edit(+Problem, +Plan, +Edit, -Least)  as much of it as Plan asks; fails if nothing
    milder_eases(+Problem, +Ease, -Eases)       the levels up to that of Ease, in all parts
    plain_edit(+Problem, +Edit, -Plain)         allows no less, and is fit to be reported
*/

%!  softened(+Trial, +Cure, -Softer) is det.
%
%   First go the edits that are not needed. Then every level is lowered, before
%   any edit is narrowed to fewer parts, which would leave the others less freedom.

softened(Trial, Cure0, Cure) :-
    Cure0 = cure(Edits, _),
    foldl(leave_out(Trial), Edits, Cure0, Lean),
    convlist(edit_key, Edits, Keys),
    foldl(lower_level(Trial), Keys, Lean, Low),
    % A large problem takes long to plan, and is tried less often.
    Low = cure(_, Plan),
    length(Plan, Size),
    Tries is min(10, 8000 // (Size + 1)),
    with_fair_effort(-1, Trial, Quick),
    foldl(narrow(Quick, Tries), Keys, Low, Cure).

%!  final_cure(+Trial, +Cure, -Final) is det.
%
%   No rule gives way further than the cure's plan asks, or than is plain to say.

final_cure(Trial, cure(Edits0, Plan), cure(Edits, Plan)) :-
    convlist(edit_key, Edits0, Keys),
    foldl(final_edit(Trial, Plan), Keys, Edits0, Edits).

final_edit(Trial, Plan, Key, Edits0, Edits) :-
    (   asked(Trial, cure(Edits0, Plan), Key, Problem, Least)
    ->  ask(Trial, plain_edit(Problem, Least, Plain)),
        with_edit(Plain, Edits0, Edits)
    ;   exclude(edit_of(Key), Edits0, Edits)
    ).

edit_of(Key, Edit) :-
    edit_key(Edit, Key).

% What the cure's plan asks of a rule that the cure edits.
asked(Trial, cure(Edits, Plan), Key, Problem, Least) :-
    partition(edit_of(Key), Edits, [Edit], Others),
    with_edits(Others, Trial, Restored),
    trial_problem(Restored, Problem),
    ask(Trial, least_edit(Problem, Plan, Edit, Least)).

with_edit(Edit, Edits0, Edits) :-
    edit_key(Edit, Key),
    once(( select(Old, Edits0, Edit, Edits), edit_key(Old, Key) )).

cured_with(Trial, Edit, cure(Edits0, _), Cure) :-
    with_edit(Edit, Edits0, Edits),
    cured(Trial, Edits, Cure).

leave_out(Trial, Edit, Cure0, Cure) :-
    Cure0 = cure(Edits, _),
    (   selectchk(Edit, Edits, [First|Others]),
        cured(Trial, [First|Others], Leaner)
    ->  Cure = Leaner
    ;   Cure = Cure0
    ).

lower_level(Trial, Key, Cure0, Cure) :-
    (   asked(Trial, Cure0, Key, Problem, Ease),
        ask(Trial, milder_eases(Problem, Ease, Levels)),
        append(Milder, [Enough], Levels)
    ->  Cure0 = cure(Edits0, Plan),
        with_edit(Enough, Edits0, Edits),
        set_effort_of_trial(0, Trial, Counting),
        unrefuted(Milder, Counting, Edits, Hopeful),
        gallop(Hopeful, 1, Trial, cure(Edits, Plan), Cure)
    ;   Cure = Cure0
    ).

% The Eases from the first that counting allows, by binary search.
unrefuted([], _, _, Hopeful) =>
    Hopeful = [].
unrefuted(Eases, Counting, Edits0, Hopeful) =>
    length(Eases, Count),
    Half is (Count - 1) // 2,
    length(Milder, Half),
    append(Milder, [Ease|Harsher], Eases),
    with_edit(Ease, Edits0, Edits),
    with_edits(Edits, Counting, Edited),
    (   trial_outcome(Edited, infeasible)
    ->  unrefuted(Harsher, Counting, Edits0, Hopeful)
    ;   unrefuted(Milder, Counting, Edits0, Front),
        append(Front, [Ease|Harsher], Hopeful)
    ).

% The mildest of the Eases that gives a plan, by galloping: it is mostly one of the first.
gallop([], _, _, Cure0, Cure) =>
    Cure = Cure0.
gallop(Eases, Stride, Trial, Cure0, Cure) =>
    length(Eases, Count),
    Skip is min(Stride - 1, Count // 2),
    length(Milder, Skip),
    append(Milder, [Ease|Harsher], Eases),
    Next is 2 * Stride,
    (   cured_with(Trial, Ease, Cure0, Cure1)
    ->  gallop(Milder, Next, Trial, Cure1, Cure)
    ;   gallop(Harsher, Next, Trial, Cure0, Cure)
    ).

% Try to do without each half of the parts, and then without each quarter.
narrow(Trial, Tries, Key, Cure0, Cure) :-
    (   asked(Trial, Cure0, Key, _, ease(Key, Level, Parts))
    ->  (   fewer_parts(Parts, Tries, Fewer, Left),
            cured_with(Trial, ease(Key, Level, Fewer), Cure0, Cure1)
        ->  narrow(Trial, Left, Key, Cure1, Cure)
        ;   Cure0 = cure(Edits0, Plan),
            with_edit(ease(Key, Level, Parts), Edits0, Edits),
            Cure = cure(Edits, Plan)
        )
    ;   Cure = Cure0
    ).

% The later pieces are left out first.
fewer_parts(Parts, Tries, Fewer, Left) :-
    length(Parts, Count),
    nth1(Try, [2-1, 2-2, 4-1, 4-2, 4-3, 4-4], Pieces-Piece),
    Try =< Tries,
    Pieces =< Count,
    Left is Tries - Try,
    findall(Part, ( nth0(I, Parts, Part), Pieces - I * Pieces // Count =\= Piece ), Fewer).
