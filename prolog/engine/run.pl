:- module(run,
          [ with_run/3,                 % +Options, :Goal, -Notes
            ignore_interrupts/0,
            run_option/3,               % +Run, ?Option, +Default
            seconds_left/2,             % +Run, -Seconds
            note/2,                     % +Run, +Note
            noted/2,                    % +Run, ?Note
            progress/2                  % +Run, +Event
          ]).
:- encoding(utf8).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(record)).
:- use_module(timer).

/** <module> One run of a search: its options, its time limit and its notes

A search writes what it has found so far into the run's notes, which outlive
backtracking, the time limit and an interruption. Only this module reads the
clock. Runs nest: the limit of an outer run passes through an inner one.
*/

:- meta_predicate with_run(+, 1, -).
:- record run(options, began, notes).

% An exception in the autoloader leaves the predicate undefined for the life of
% the process. So the time limit and interruptions wait until it is loaded.
:- multifile user:exception/3.

user:exception(undefined_predicate, Predicate, retry) :-
    current_prolog_flag(autoload, true),
    strip_module(user:Predicate, Module, Indicator),
    sig_atomic('$autoload'(Module:Indicator)).

%!  with_run(+Options, :Goal, -Notes) is semidet.
%
%   Call Goal once with a new run. Notes gains stopped(Why) if Goal was cut
%   short, where Why is `time_limit`, `interrupt` or `memory`. Options:
%
%     - time_limit(Seconds)
%     - interruptible(true): end at the exception `interrupt`, which
%       another thread sends with thread_signal/2.
%     - last(true): the thread has nothing to do after this run but to hand
%       in its notes, so a late `interrupt` is ignored.
%     - progress(:Callback): called with each event of progress/2.

with_run(Options, Goal, Notes) :-
    get_time(Now),
    Run = run(Options, Now, _),
    nb_set_notes_of_run([], Run),
    flag(blockplan_run, Id, Id + 1),
    catch(call_cleanup(within_time(Run, Id, Goal), ended(Run)), Ball, stopped(Ball, Id, Run)),
    run_notes(Run, Notes).

ended(Run) :-
    (   run_option(Run, last(true), false) -> ignore_interrupts ; true ).

%!  ignore_interrupts is det.
%
%   For the rest of this thread's life.

ignore_interrupts :-
    sig_block(_:throw(interrupt)).

within_time(Run, Id, Goal) :-
    run_option(Run, time_limit(Seconds), none),
    (   Seconds == none
    ->  once(call(Goal, Run))
    ;   Seconds =< 0
    ->  throw(time_is_up(Id))
    ;   call_within(Seconds, call(Goal, Run), time_is_up(Id))
    ).

stopped(time_is_up(Id), Id, Run) =>
    note(Run, stopped(time_limit)).
stopped(interrupt, _, Run), run_option(Run, interruptible(true), false) =>
    note(Run, stopped(interrupt)).
stopped(error(resource_error(_), _), _, Run) =>
    note(Run, stopped(memory)).
stopped(Ball, _, _) =>
    throw(Ball).

%!  run_option(+Run, ?Option, +Default) is semidet.

run_option(run(Options, _, _), Option, Default) :-
    option(Option, Options, Default).

%!  seconds_left(+Run, -Seconds) is semidet.
%
%   Fails if the run has no time limit of its own.

seconds_left(Run, Seconds) :-
    run_option(Run, time_limit(Limit), none),
    Limit \== none,
    run_began(Run, Began),
    get_time(Now),
    Seconds is Began + Limit - Now.

%!  note(+Run, +Note) is det.
%
%   Keep a copy of Note, in place of an earlier one with the same functor.

note(Run, Note) :-
    run_notes(Run, Notes),
    functor(Note, Name, Arity),
    functor(Earlier, Name, Arity),
    (   selectchk(Earlier, Notes, Others) -> true ; Others = Notes ),
    nb_set_notes_of_run([Note|Others], Run).

%!  noted(+Run, ?Note) is semidet.

noted(run(_, _, Notes), Note) :-
    memberchk(Note, Notes).

%!  progress(+Run, +Event) is det.
%
%   Tell whoever is watching. Event is phase(Name), overfull(Cells),
%   backtracks(N), score(S), bound(B) or moves(N).

progress(Run, Event) :-
    run_option(Run, progress(Callback), none),
    (   Callback == none -> true ; ignore(call(Callback, Event)) ).
