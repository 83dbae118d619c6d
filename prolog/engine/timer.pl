:- module(timer,
          [ call_within/3               % +Seconds, :Goal, +Ball
          ]).
:- encoding(utf8).

/** <module> A time limit that also works in a forked process

library(time) has one thread for all alarms, which a fork leaves behind. Here
each limit has a thread of its own, and none remains afterwards.
*/

:- meta_predicate call_within(+, 0, +).
:- thread_local running/1.

%!  call_within(+Seconds, :Goal, +Ball) is semidet.
%
%   Call Goal once, and throw Ball in it if it takes longer than Seconds.

call_within(Seconds, Goal, Ball) :-
    setup_call_cleanup(start(Seconds, Ball, Queue, Timer), once(Goal), stop(Queue, Timer)).

start(Seconds, Ball, Queue, Timer) :-
    thread_self(Caller),
    message_queue_create(Queue),
    asserta(running(Queue)),
    thread_create(wait(Seconds, Queue, Caller, Ball), Timer, []).

wait(Seconds, Queue, Caller, Ball) :-
    (   thread_get_message(Queue, stop, [timeout(Seconds)])
    ->  true
    ;   thread_signal(Caller, ring(Queue, Ball))
    ).

% The signal may arrive just after the goal has ended.
ring(Queue, Ball) :-
    (   running(Queue) -> throw(Ball) ; true ).

stop(Queue, Timer) :-
    retractall(running(Queue)),
    thread_send_message(Queue, stop),
    thread_join(Timer, _),
    message_queue_destroy(Queue).
