:- module(bridge,
          [ start/4,                    % +ModuleFile, +Name, +Tuples, -Job
            next_message/3,             % +Job, +Seconds, -Message
            interrupt/1,                % +Job
            finish/1,                   % +Job
            report/1                    % +Event
          ]).
:- encoding(utf8).
:- use_module(library(lists)).

/** <module> Run a goal for a caller that has to stay awake

A _job_ is one call in a thread of its own, which sends messages to a queue
that is named like the job. The caller polls the queue, so it can attend to
Ctrl-C and to progress without ever being called back.

Terms cross as _tuples_: f(A, B) is -(f, A, B).
*/

% In SWI-Prolog 9.2, a new thread refuses integers of more than 1,000 bytes.
:- initialization(thread_initialization(set_prolog_flag(max_integer_size, infinite))).

% Between calls no thread runs, so that the process may fork.
:- initialization(set_prolog_gc_thread(false)).

%!  start(+ModuleFile, +Name, +Tuples, -Job) is det.
%
%   Begin to call Name(Arguments..., Result) in ModuleFile, which is relative
%   to prolog/ and is loaded if need be.

start(ModuleFile, Name, Tuples, Job) :-
    flag(blockplan_job, Number, Number + 1),
    atom_concat(blockplan_job_, Number, Job),
    message_queue_create(_, [alias(Job)]),
    job_thread(Job, Thread),
    Limit is 4 * 1024 ** 3,
    thread_create(work(Job, ModuleFile, Name, Tuples), _,
                  [alias(Thread), stack_limit(Limit), at_exit(thread_send_message(Job, ended))]).

job_thread(Job, Thread) :-
    atom_concat(Job, '_thread', Thread).

work(Job, ModuleFile, Name, Tuples) :-
    nb_setval(blockplan_job, Job),
    catch(answer(Job, ModuleFile, Name, Tuples), Ball, mishap(Job, Ball)).

answer(Job, ModuleFile, Name, Tuples) :-
    loaded(ModuleFile, Module),
    tuple_term(Tuples, Inputs),
    append(Inputs, [Result], Arguments),
    Goal =.. [Name|Arguments],
    (   call(Module:Goal)
    ->  sig_atomic(send(Job, result, Result))
    ;   send(Job, error, 'the goal failed')
    ).

mishap(_, interrupt) :-
    !.
mishap(Job, Ball) :-
    message_to_string(Ball, Text),
    send(Job, error, Text).

send(Job, Kind, Term) :-
    term_tuple(Term, Tuple),
    thread_send_message(Job, Kind-Tuple).

%   Prolog holds signals back while it loads a file, so neither a time limit
%   nor an interruption leaves a module half loaded.

loaded(ModuleFile, Module) :-
    module_property(bridge, file(Bridge)),
    file_directory_name(Bridge, Engine),
    file_directory_name(Engine, Root),
    atomic_list_concat([Root, /, ModuleFile], Base),
    file_name_extension(Base, pl, File),
    use_module(Base, []),
    source_file_property(File, module(Module)).

%!  report(+Event) is det.
%
%   The progress callback for the job's own thread.

report(Event) :-
    nb_getval(blockplan_job, Job),
    send(Job, progress, Event).

%!  next_message(+Job, +Seconds, -Message) is det.
%
%   Message is progress-Event or silence-[] while the job runs, and then one
%   of result-Result, error-Text and interrupted-[].

next_message(Job, Seconds, Message) :-
    (   thread_get_message(Job, Sent, [timeout(Seconds)])
    ->  (   Sent == ended -> Message = interrupted-[] ; Message = Sent )
    ;   Message = silence-[]
    ).

%!  interrupt(+Job) is det.

interrupt(Job) :-
    job_thread(Job, Thread),
    catch(thread_signal(Thread, throw(interrupt)), error(existence_error(_, _), _), true).

%!  finish(+Job) is det.
%
%   End the job if it still runs, and wait until it has.

finish(Job) :-
    interrupt(Job),
    job_thread(Job, Thread),
    thread_join(Thread, _),
    message_queue_destroy(Job).

tuple_term(Atomic, Term), atomic(Atomic) =>
    Term = Atomic.
tuple_term([Tuple|Tuples], List) =>
    List = [Term|Terms],
    tuple_term(Tuple, Term),
    tuple_term(Tuples, Terms).
tuple_term(@(Constant), Term) =>
    Term = Constant.
tuple_term(Tuple, Term) =>
    Tuple =.. [-, Name|Tuples],
    tuple_term(Tuples, Arguments),
    Term =.. [Name|Arguments].

term_tuple(Variable, Tuple), var(Variable) =>
    Tuple = '_'.
term_tuple(Atomic, Tuple), atomic(Atomic) =>
    Tuple = Atomic.
term_tuple([Term|Terms], List) =>
    List = [Tuple|Tuples],
    term_tuple(Term, Tuple),
    term_tuple(Terms, Tuples).
term_tuple(Term, Tuple) =>
    compound_name_arguments(Term, Name, Arguments),
    term_tuple(Arguments, Tuples),
    Tuple =.. [-, Name|Tuples].
