:- use_module('../../prolog/engine/race').
:- use_module('../../prolog/engine/run').
:- use_module('../../prolog/engine/sharing').
:- use_module('../../prolog/engine/verdict').

:- begin_tests(sharing).

raced(Work, Options, Notes) :-
    thread_self(Self),
    thread_create(( race(searching(Work), numbered, [improving(true)|Options], Own),
                    thread_send_message(Self, raced(Own)) ),
                  Thread),
    thread_join(Thread),
    thread_get_message(raced(Notes)).

numbered(Number, [number(Number)]).

searching(Work, Options, Notes) :-
    option(number(Number), Options, 1),
    with_verdict(units, [time_limit(20)|Options], call(Work, Number), Notes).

found(Run, List, Score) :-
    maplist(note(Run), [verdict(solved(List)), score(Score)]),
    progress(Run, score(Score)).

% The first has a plan, the second builds on it, and only the third has a bound. None ends.
building(1, Run) :- found(Run, [a], 1), repeat, ignore(exchange(Run, _)), sleep(0.01), fail.
building(2, Run) :- repeat, sleep(0.01), exchange(Run, List), found(Run, [b|List], 2), fail.
building(3, Run) :- note_bound(Run, 2), repeat, sleep(0.01), fail.

test(workers_build_on_each_other_and_stop_when_the_gap_closes) :-
    raced(building, [workers(3)], Notes),
    assertion(subset([units([b, a]), score(2), bound(2)], Notes)),
    assertion(\+ memberchk(stopped(_), Notes)).

resuming(_, Run) :- exchange(Run, List), found(Run, List, 5), \+ exchange(Run, _).

test(a_search_sets_out_from_the_start_that_it_is_given) :-
    raced(resuming, [start(best(5, [a])), bound(9)], Notes),
    assertion(subset([units([a]), bound(9)], Notes)).

:- end_tests(sharing).
