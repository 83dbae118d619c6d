:- module(softening,
          [ softened/3,                 % +Lab, +Cure, -Softer
            final_cure/3                % +Lab, +Cure, -Final
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(easing).
:- use_module(lab).

/** <module> Bring dropped rules back as far as there still is a plan */

%!  softened(+Lab, +Cure, -Softer) is det.
%
%   First go the edits that are not needed. Then every level is lowered, before
%   any edit is narrowed to fewer days, which would leave the others less room.

softened(Lab, Cure0, Cure) :-
    Cure0 = cure(Edits, _),
    foldl(spare(Lab), Edits, Cure0, Lean),
    convlist(edit_key, Edits, Keys),
    foldl(lower_level(Lab), Keys, Lean, Low),
    narrowing_tries(Low, Tries),
    Lab = lab(Run, Problem, _),
    lab(Run, Problem, -1, Quick),
    foldl(narrow(Tries, 2, 1, Quick), Keys, Low, Cure).

%!  final_cure(+Lab, +Cure, -Final) is det.
%
%   No rule gives way further than the cure's plan asks, or than is plain to say.

final_cure(Lab, cure(Edits0, Units), cure(Edits, Units)) :-
    framed(Lab, Edits0, Framed),
    convlist(final_edit(Framed, Units), Edits0, Edits).

final_edit(Problem, Units, Edit, Final) :-
    (   edit_key(Edit, Key)
    ->  least_ease(Problem, Units, Key, Least),
        plain_ease(Problem, Units, Least, Final)
    ;   Final = Edit
    ).

spare(Lab, Edit, Cure0, Cure) :-
    Cure0 = cure(Edits, _),
    (   selectchk(Edit, Edits, [First|Others]),
        cured(Lab, [First|Others], Leaner)
    ->  Cure = Leaner
    ;   Cure = Cure0
    ).

% What the cure's plan asks of a rule that the cure edits.
asked(Lab, cure(Edits, Units), Key, Framed, Ease) :-
    once(( member(Edit, Edits), edit_key(Edit, Key) )),
    framed(Lab, Edits, Framed),
    least_ease(Framed, Units, Key, Ease).

with_ease(Ease, cure(Edits0, Units), cure(Edits, Units)) :-
    edit_key(Ease, Key),
    once(( select(Old, Edits0, Ease, Edits), edit_key(Old, Key) )).

cured_with(Lab, Ease, Cure0, Cure) :-
    with_ease(Ease, Cure0, cure(Edits, _)),
    cured(Lab, Edits, Cure).

lower_level(Lab, Key, Cure0, Cure) :-
    (   asked(Lab, Cure0, Key, Framed, Ease),
        ease_levels(Framed, Ease, Levels),
        append(Milder, [Enough], Levels)
    ->  with_ease(Enough, Cure0, Cure1),
        unrefuted(Milder, Lab, Cure1, Hopeful),
        thinned(Hopeful, Few),
        gallop(Few, 1, Lab, Cure1, Cure)
    ;   Cure = Cure0
    ).

% The Eases from the first that counting allows, which is cheap to find.
unrefuted([], _, _, Hopeful) =>
    Hopeful = [].
unrefuted(Eases, lab(Run, Problem, _), Cure, Hopeful) =>
    Counting = lab(Run, Problem, 0),
    length(Eases, Count),
    Half is (Count - 1) // 2,
    length(Milder, Half),
    append(Milder, [Ease|Harsher], Eases),
    with_ease(Ease, Cure, cure(Edits, _)),
    (   tried(Counting, Edits, infeasible)
    ->  unrefuted(Harsher, Counting, Cure, Hopeful)
    ;   unrefuted(Milder, Counting, Cure, Front),
        append(Front, [Ease|Harsher], Hopeful)
    ).

% Among hundreds of places, a few more or less are not worth a search.
thinned([], []).
thinned([First|Others], Few) :-
    First = ease(_, Level, _),
    Step is max(1, Level // 20),
    findall(Ease, ( nth0(N, [First|Others], Ease), N mod Step =:= 0 ), Few).

% The mildest of the Eases that gives a plan: mostly one of the first.
gallop([], _, _, Cure0, Cure) =>
    Cure = Cure0.
gallop(Eases, Stride, Lab, Cure0, Cure) =>
    length(Eases, Count),
    Skip is min(Stride - 1, Count // 2),
    length(Milder, Skip),
    append(Milder, [Ease|Harsher], Eases),
    Next is 2 * Stride,
    (   cured_with(Lab, Ease, Cure0, Cure1)
    ->  gallop(Milder, Next, Lab, Cure1, Cure)
    ;   gallop(Harsher, Next, Lab, Cure0, Cure)
    ).

% A large problem takes long to plan, and is tried less often.
narrowing_tries(cure(_, Units), Tries) :-
    length(Units, Count),
    Tries is min(10, 8000 // (Count + 1)).

% Do without the Nth of some Pieces of the parts: each half, then each quarter.
narrow(Tries, Pieces, N, Lab, Key, Cure0, Cure) :-
    (   asked(Lab, Cure0, Key, _, ease(Key, Level, Parts))
    ->  length(Parts, Count),
        Left is Tries - 1,
        (   ( Tries =:= 0 ; Pieces > min(4, Count) )
        ->  with_ease(ease(Key, Level, Parts), Cure0, Cure)
        ;   findall(Part, ( nth0(I, Parts, Part), Pieces - I * Pieces // Count =\= N ), Fewer),
            cured_with(Lab, ease(Key, Level, Fewer), Cure0, Cure1)
        ->  narrow(Left, 2, 1, Lab, Key, Cure1, Cure)
        ;   next_piece(Pieces-N, Finer-Next),
            narrow(Left, Finer, Next, Lab, Key, Cure0, Cure)
        )
    ;   Cure = Cure0
    ).

next_piece(Pieces-N, Finer-Next) :-
    (   N < Pieces
    ->  Finer = Pieces, Next is N + 1
    ;   Finer is 2 * Pieces, Next = 1
    ).
