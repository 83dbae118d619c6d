:- module(lab,
          [ lab/4,                      % +Run, +Problem, +Offset, -Lab
            edited/3,                   % +Lab, +Edits, -Edited
            framed/3,                   % +Lab, +Edits, -Framed
            tried/3,                    % +Lab, +Edits, -Outcome
            cured/3,                    % +Lab, +Edits, -Cure
            edit_key/2                  % +Edit, -Key
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(easing).
:- use_module(oracle).
:- use_module(reframing).

/** <module> Try edits on the whole problem

A lab(Run, Problem, Effort) says what is edited, and how hard a plan is looked
for. Edits are those of easing.pl and reframing.pl, the latter first. A
cure(Edits, Units) has a plan of the problem so edited.
*/

%!  lab(+Run, +Problem, +Offset, -Lab) is det.
%
%   Offset is that of fair_effort/3.

lab(Run, Problem, Offset, lab(Run, Problem, Effort)) :-
    fair_effort(Problem, Offset, Effort).

%!  edited(+Lab, +Edits, -Edited) is det.
%!  framed(+Lab, +Edits, -Framed) is det.
%
%   The problem after all the edits, or after those of the frame alone.

edited(lab(Run, Problem, _), Edits, Edited) :-
    foldl(edit(Run), Edits, Problem, Edited).

edit(Run, Edit, Problem0, Problem) :-
    (   of_a_rule(Edit)
    ->  eased(Edit, Problem0, Problem)
    ;   reframed(Run, Edit, Problem0, Problem)
    ).

framed(Lab, Edits, Framed) :-
    exclude(of_a_rule, Edits, OfFrame),
    edited(Lab, OfFrame, Framed).

of_a_rule(Edit) :-
    edit_key(Edit, _).

%!  edit_key(+Edit, -Key) is semidet.
%
%   Fails for an edit of the frame.

edit_key(drop(Key), Key).
edit_key(ease(Key, _, _), Key).

%!  tried(+Lab, +Edits, -Outcome) is det.
%!  cured(+Lab, +Edits, -Cure) is semidet.

tried(Lab, Edits, Outcome) :-
    Lab = lab(Run, _, Effort),
    edited(Lab, Edits, Edited),
    outcome(Run, Edited, Effort, Outcome).

cured(Lab, Edits, cure(Edits, Units)) :-
    tried(Lab, Edits, solved(Units)).
