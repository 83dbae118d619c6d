:- module(race,
          [ race/3                      % +Facts, +Options, -Notes
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../../engine/run').
:- use_module('../facts').
:- use_module('../problem').
:- use_module(search).

/** <module> Different searches side by side, each in a thread

The first verdict ends the race. Where there is something to improve, only a
proved optimum does; else each _runner_ goes on until it stalls, and the best
timetable wins.

A race has two queues. _Events_ wakes the thread that watches, and _Results_
is read once all runners have ended, so an interruption loses nothing.
*/

%!  race(+Facts, +Options, -Notes) is det.
%
%   As search/3 on the problem that Facts state. Two more options:
%
%     - workers(N): the number of runners. One runs in the calling thread.
%     - deadline(Stamp): the time limit, as a time of get_time/1.
%
%   The calling thread ignores `interrupt` afterwards, so that none can lose the result.

race(Facts, Options0, Notes) :-
    facts_problem(Facts, Problem),
    with_time_limit(Options0, Options),
    option(workers(Workers), Options, 1),
    (   Workers =:= 1
    ->  search(Problem, [last(true)|Options], Notes)
    ;   numlist(1, Workers, Numbers),
        maplist(runner_options(Problem, Options), Numbers, Runners),
        setup_call_cleanup(
            maplist(message_queue_create, [Events, Results]),
            run_all(Runners, race(Problem, Options, Events, Results), Notes),
            maplist(message_queue_destroy, [Events, Results]))
    ).

with_time_limit(Options0, Options) :-
    (   selectchk(deadline(Deadline), Options0, Rest)
    ->  get_time(Now),
        Seconds is Deadline - Now,
        Options = [time_limit(Seconds)|Rest]
    ;   Options = Options0
    ).

% The first runner is the search that one worker would make.
runner_options(_, Options, 1, Own) =>
    Own = Options.
runner_options(Problem, Options, Number, Own) =>
    option(seed(Base), Options, 0),
    Seed is Base + 104729 * (Number - 1),
    option(strategy(Strategy), Options, auto),
    method(Strategy, Number, Problem, Options, Method),
    merge_options([seed(Seed)|Method], Options, Own).

method(auto, Number, Problem, Options, Method) =>
    (   Number mod 4 =:= 3, \+ improving(Problem, Options), suits_portfolio(Problem)
    ->  Method = [strategy(paper)]
    ;   Number mod 4 =:= 2, \+ improving(Problem, Options)
    ->  Method = [focus(proof)]
    ;   Method = []
    ).
method(paper, _, _, _, Method) =>
    Method = [].
method(_Single, Number, _, _, Method) =>
    Place is Number mod 3,
    nth0(Place, [domain, practical, group], Order),
    Method = [order(Order), values(emptiest)].

improving(Problem, Options) :-
    option(improve(true), Options, true),
    (   option(previous(_), Options) -> true ; \+ problem_aims(Problem, []) ).

% Beyond some hundred units, posting the model costs more than it can gain.
suits_portfolio(Problem) :-
    problem_groups(Problem, Groups),
    problem_practicals(Problem, Practicals),
    length(Groups, GroupCount),
    length(Practicals, PracticalCount),
    GroupCount * PracticalCount =< 400.

run_all(Runners, Race, Notes) :-
    Race = race(_, Options, _, Results),
    length(Runners, Count),
    catch(call_cleanup(once(with_runners(Runners, 1, Race, watch(Count, Race, []))),
                       ignore_interrupts),
          interrupt, Interrupted = true),
    (   Interrupted == true, option(interruptible(false), Options, false)
    ->  throw(interrupt)
    ;   sig_atomic(winner(Results, Best)),
        (   Interrupted == true
        ->  merge_options([stopped(interrupt)], Best, Notes)
        ;   Notes = Best
        )
    ).

% Call Goal while the runners run. However it ends, none of them is left.
with_runners([], _, _, Goal) :-
    call(Goal).
with_runners([Own|Runners], Number, Race, Goal) :-
    Race = race(_, _, Events, _),
    Next is Number + 1,
    setup_call_cleanup(
        thread_create(run(Number, Own, Race), Thread,
                      [at_exit(thread_send_message(Events, ended))]),
        with_runners(Runners, Next, Race, Goal),
        stop(Thread)).

stop(Thread) :-
    catch(thread_signal(Thread, throw(interrupt)), error(existence_error(_, _), _), true),
    thread_join(Thread, _).

run(Number, Own, race(Problem, Options, Events, Results)) :-
    merge_options([interruptible(true), progress(race:tell(Events, Number))], Own, Runner),
    catch(search(Problem, [last(true)|Runner], Notes), error(Formal, Context), true),
    (   nonvar(Formal)
    ->  thread_send_message(Events, error(Formal, Context))
    ;   thread_send_message(Results, [worker(Number)|Notes]),
        (   decisive(Notes, Problem, Options) -> thread_send_message(Events, decided) ; true )
    ).

tell(Events, Number, Event) :-
    thread_send_message(Events, progress(Number, Event)).

decisive(Notes, Problem, Options) :-
    (   memberchk(status(infeasible), Notes)
    ;   memberchk(optimal(true), Notes)
    ;   memberchk(status(solved), Notes), \+ improving(Problem, Options)
    ),
    !.

% Records holds the best score and the fewest moves that were passed on so far.
watch(0, _, _) :-
    !.
watch(Running, Race, Records) :-
    Race = race(_, _, Events, _),
    thread_get_message(Events, Message),
    heed(Message, Running, Race, Records).

heed(decided, _, _, _).
heed(error(Formal, Context), _, _, _) :-
    throw(error(Formal, Context)).
heed(ended, Running, Race, Records) :-
    Left is Running - 1,
    watch(Left, Race, Records).
heed(progress(Number, Event), Running, Race, Records0) :-
    Race = race(_, Options, _, _),
    (   option(progress(Callback), Options), is_news(Event, Number, Records0)
    ->  ignore(call(Callback, Event)),
        merge_options([Event], Records0, Records)
    ;   Records = Records0
    ),
    watch(Running, Race, Records).

is_news(score(Score), _, Records) =>
    \+ ( memberchk(score(Best), Records), Best >= Score ).
is_news(moves(Moves), _, Records) =>
    \+ ( memberchk(moves(Fewest), Records), Fewest =< Moves ).
is_news(_, Number, _) =>
    Number =:= 1.

winner(Results, Best) :-
    findall(Merit-Notes, ( queued(Results, Notes), merit(Notes, Merit) ), Ranked),
    (   max_member(_-Best, Ranked) -> true ; Best = [status(unknown), units([])] ).

queued(Queue, Message) :-
    message_queue_property(Queue, size(Size)),
    between(1, Size, _),
    thread_get_message(Queue, Message).

% The higher in the standard order of terms, the better.
merit(Notes, merit(Decided, Kept, Score, Optimal, Placed, Finished)) :-
    (   memberchk(status(unknown), Notes) -> Decided = 0 ; Decided = 1 ),
    option(moves(Moves), Notes, 0),
    Kept is -Moves,
    % A runner that was stopped at its first plan has no score yet, and scores can be negative.
    (   memberchk(score(Score), Notes) -> true ; Score is -inf ),
    option(optimal(Optimal), Notes, false),
    option(partial(Partial), Notes, []),
    length(Partial, Placed),
    (   memberchk(stopped(_), Notes) -> Finished = 0 ; Finished = 1 ).
