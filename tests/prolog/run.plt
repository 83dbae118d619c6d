:- use_module('../../prolog/engine/run').
:- autoload(library(varnumbers), [max_var_number/3]).

% The autoloader announces each predicate before it loads it.
user:message_hook(autoload(_:max_var_number/3, _), _, _) :-
    thread_self(Thread),
    thread_signal(Thread, throw(interrupt)),
    fail.

highest(Number, _Run) :-
    max_var_number('$VAR'(3), 0, Number).

:- begin_tests(run).

test(an_interruption_of_the_autoloader_loses_no_predicate, Notes-N == [stopped(interrupt)]-3) :-
    with_run([interruptible(true)], highest(_), Notes),
    with_run([], highest(N), _).

:- end_tests(run).
