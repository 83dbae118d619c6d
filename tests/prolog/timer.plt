:- use_module('../../prolog/engine/timer').

:- begin_tests(timer).

forever :- repeat, fail.

test(gives_the_answer, X == 1) :-
    call_within(60, member(X, [1, 2]), late).

test(fails_with_its_goal, fail) :-
    call_within(60, fail, late).

test(throws_its_ball, throws(late)) :-
    call_within(0.01, forever, late).

test(an_outer_limit_passes_through_an_inner_one, throws(outer)) :-
    call_within(0.01, catch(call_within(60, forever, inner), inner, true), outer).

test(never_rings_once_it_has_returned) :-
    forall(between(1, 300, _),
           ( catch(call_within(0, true, late), late, true), sleep(0.0001) )).

:- end_tests(timer).
