:- module(sharing,
          [ with_sharing/3,             % +Options0, -Options, :Goal
            exchange/2,                 % +Run, -Better
            note_bound/2,               % +Run, +Bound
            is_within_gap/1,            % +Run
            is_within_gap/3             % +Score, +Bound, +Options
          ]).
:- encoding(utf8).
:- use_module(library(option)).
:- use_module(run).

/** <module> The best score and the best bound, which the workers of a race share

A _bound_ is a proved upper limit on the score. The _gap_ between the two is in percent of
whichever is further from 0. Where moves from a previous timetable count first, a gap says
nothing about when to stop.
*/

:- meta_predicate with_sharing(+, -, 0).
:- dynamic best/3, bound/2.

%!  with_sharing(+Options0, -Options, :Goal) is semidet.
%
%   The runs that Goal makes with Options share. They set out from what an earlier
%   search has found, if Options0 has start(best(Score, Timetable)) or bound(Bound).

with_sharing(Options0, [sharing(Key)|Options0], Goal) :-
    flag(blockplan_sharing, Key, Key + 1),
    setup_call_cleanup(
        (   forall(option(start(best(Score, List)), Options0), assertz(best(Key, Score, List))),
            forall(option(bound(Bound), Options0), assertz(bound(Key, Bound)))
        ),
        once(Goal),
        ( retractall(best(Key, _, _)), retractall(bound(Key, _)) )).

%!  exchange(+Run, -Better) is semidet.
%
%   Offer the run's timetable and bound to the others, and note the lowest bound of all.
%   Fails unless one of them has a Better timetable.

exchange(Run, Better) :-
    run_option(Run, sharing(Key), none),
    Key \== none,
    with_mutex(blockplan_sharing, sig_atomic(offer(Key, Run))),
    forall(bound(Key, Bound), note_bound(Run, Bound)),
    with_mutex(blockplan_sharing, best(Key, Score, Better)),
    \+ ( noted(Run, score(Own)), Own >= Score ).

offer(Key, Run) :-
    (   noted(Run, score(Score)), \+ ( best(Key, Best, _), Best >= Score )
    ->  noted(Run, verdict(solved(List))),
        retractall(best(Key, _, _)),
        assertz(best(Key, Score, List))
    ;   true
    ),
    (   noted(Run, bound(Bound)), \+ ( bound(Key, Known), Known =< Bound )
    ->  assertz(bound(Key, Bound))
    ;   true
    ).

%!  note_bound(+Run, +Bound) is det.
%
%   Unless the run has one as low.

note_bound(Run, Bound) :-
    (   noted(Run, bound(Known)), Known =< Bound
    ->  true
    ;   note(Run, bound(Bound)),
        progress(Run, bound(Bound))
    ).

%!  is_within_gap(+Run) is semidet.
%!  is_within_gap(+Score, +Bound, +Options) is semidet.
%
%   The score is as near to the bound as the option gap(Percent) asks, by default 0.

is_within_gap(Run) :-
    noted(Run, score(Score)),
    noted(Run, bound(Bound)),
    run_option(Run, gap(Percent), 0),
    run_option(Run, previous(Previous), []),
    is_within_gap(Score, Bound, [gap(Percent), previous(Previous)]).

is_within_gap(Score, Bound, Options) :-
    option(previous([]), Options, []),
    option(gap(Percent), Options, 0),
    100 * (Bound - Score) =< Percent * max(abs(Bound), abs(Score)).
