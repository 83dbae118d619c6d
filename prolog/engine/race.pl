:- module(race,
          [ race/4                      % :Search, :Vary, +Options, -Notes
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(record)).
:- use_module(run).
:- use_module(sharing).
:- use_module(verdict).

/** <module> A parallel portfolio: different searches side by side, each in a thread

The first verdict ends the race. Where there is something to improve, only a
proved optimum does, or a score near enough to a bound; else each _worker_ goes on
until it stalls, and the best timetable wins (verdict.pl). Between its rounds, a
worker may take up the best timetable of the others (sharing.pl).

A race has two queues. `events` wakes the thread that watches, and `results` is
read once all workers have ended, so an interruption loses nothing.
*/

:- meta_predicate race(2, 2, +, -).
:- record race(search, options, events, results).

%!  race(:Search, :Vary, +Options, -Notes) is det.
%
%   Each worker calls Search(Options, Notes), which is built on with_verdict/4.
%   The first has the Options as given. Each other has a seed of its own, and the
%   changes that Vary(Number, Changes) gives. Further options:
%
%     - workers(N): how many. A single one runs in the calling thread.
%     - worker(N): be only the Nth worker, of a race that the caller runs.
%     - deadline(Stamp): the time limit, as a time of get_time/1.
%     - improving(true): some timetables are better than others.
%
%   The calling thread ignores `interrupt` afterwards, so that none can lose the result.

race(Search, Vary, Options0, Notes) :-
    with_time_limit(Options0, Timed),
    with_sharing(Timed, Options, run_workers(Search, Vary, Options, Notes)).

run_workers(Search, Vary, Options, Notes) :-
    option(workers(Count), Options, 1),
    (   option(worker(Number), Options), Number > 1
    ->  varied(Vary, Options, Number, Own),
        call(Search, [last(true)|Own], Notes)
    ;   Count =:= 1
    ->  call(Search, [last(true)|Options], Notes)
    ;   numlist(2, Count, Numbers),
        maplist(varied(Vary, Options), Numbers, Others),
        setup_call_cleanup(
            maplist(message_queue_create, [Events, Results]),
            run_all([Options|Others], race(Search, Options, Events, Results), Notes),
            maplist(message_queue_destroy, [Events, Results]))
    ).

with_time_limit(Options0, Options) :-
    (   selectchk(deadline(Deadline), Options0, Rest)
    ->  get_time(Now),
        Seconds is Deadline - Now,
        Options = [time_limit(Seconds)|Rest]
    ;   Options = Options0
    ).

varied(Vary, Options, Number, Own) :-
    option(seed(Base), Options, 0),
    Seed is Base + 104729 * (Number - 1),
    call(Vary, Number, Changes),
    merge_options([seed(Seed)|Changes], Options, Own).

run_all(Workers, Race, Notes) :-
    race_options(Race, Options),
    length(Workers, Count),
    catch(call_cleanup(once(with_workers(Workers, 1, Race, watch(Count, Race, []))),
                       ignore_interrupts),
          interrupt, Interrupted = true),
    (   Interrupted == true, option(interruptible(false), Options, false)
    ->  throw(interrupt)
    ;   sig_atomic(winner(Race, Best)),
        (   Interrupted == true
        ->  merge_options([stopped(interrupt)], Best, Notes)
        ;   delete(Best, stopped(interrupt), Notes)
        )
    ).

% Call Goal while the workers run. However it ends, none of them is left.
with_workers([], _, _, Goal) :-
    call(Goal).
with_workers([Own|Workers], Number, Race, Goal) :-
    race_events(Race, Events),
    Next is Number + 1,
    setup_call_cleanup(
        thread_create(work(Number, Own, Race), Thread,
                      [at_exit(thread_send_message(Events, ended))]),
        with_workers(Workers, Next, Race, Goal),
        stop(Thread)).

stop(Thread) :-
    catch(thread_signal(Thread, throw(interrupt)), error(existence_error(_, _), _), true),
    thread_join(Thread, _).

work(Number, Own0, race(Search, Options, Events, Results)) :-
    merge_options([interruptible(true), progress(race:tell(Events, Number))], Own0, Own),
    catch(call(Search, [last(true)|Own], Notes), error(Formal, Context), true),
    (   nonvar(Formal)
    ->  thread_send_message(Events, error(Formal, Context))
    ;   thread_send_message(Results, [worker(Number)|Notes]),
        (   decisive(Notes, Options) -> thread_send_message(Events, decided) ; true )
    ).

tell(Events, Number, Event) :-
    thread_send_message(Events, progress(Number, Event)).

decisive(Notes, Options) :-
    (   memberchk(status(infeasible), Notes)
    ;   memberchk(optimal(true), Notes)
    ;   memberchk(status(solved), Notes), option(improving(false), Options, false)
    ),
    !.

% Records holds the best score, the lowest bound and the fewest moves so far.
watch(0, _, _) :-
    !.
watch(Running, Race, Records) :-
    race_events(Race, Events),
    thread_get_message(Events, Message),
    handle(Message, Running, Race, Records).

handle(decided, _, _, _).
handle(error(Formal, Context), _, _, _) :-
    throw(error(Formal, Context)).
handle(ended, Running, Race, Records) :-
    Left is Running - 1,
    watch(Left, Race, Records).
handle(progress(Number, Event), Running, Race, Records0) :-
    race_options(Race, Options),
    (   is_news(Event, Number, Records0)
    ->  forall(option(progress(Callback), Options), ignore(call(Callback, Event))),
        merge_options([Event], Records0, Records)
    ;   Records = Records0
    ),
    (   memberchk(score(Score), Records),
        memberchk(bound(Bound), Records),
        is_within_gap(Score, Bound, Options)
    ->  true
    ;   watch(Running, Race, Records)
    ).

is_news(score(Score), _, Records) =>
    \+ ( memberchk(score(Best), Records), Best >= Score ).
is_news(bound(Bound), _, Records) =>
    \+ ( memberchk(bound(Lowest), Records), Lowest =< Bound ).
is_news(moves(Moves), _, Records) =>
    \+ ( memberchk(moves(Fewest), Records), Fewest =< Moves ).
is_news(_, Number, _) =>
    Number =:= 1.

% If no worker got as far as a result, the notes are those of a search that had no time.
winner(race(Search, _, _, Results), Best) :-
    findall(Rank-Own, ( queued(Results, Own), notes_rank(Own, Rank) ), Ranked),
    (   max_member(_-Notes, Ranked) -> true ; call(Search, [time_limit(0)], Notes) ),
    findall(Bound, ( member(_-Own, Ranked), memberchk(bound(Bound), Own) ), Bounds),
    (   min_list(Bounds, Lowest) -> merge_options([bound(Lowest)], Notes, Best) ; Best = Notes ).

queued(Queue, Message) :-
    message_queue_property(Queue, size(Size)),
    between(1, Size, _),
    thread_get_message(Queue, Message).
