:- module(count_links,
          [ links//2                    % +Tables, +AllSeries
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/grouping').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(levels).
:- use_module(tables).

/** <module> The primitives `before` and `next` in the counts model (count_model.pl)
*/

%!  links(+Tables, +AllSeries)// is semidet.

links(Tables, AllSeries) -->
    { tables_grid(Tables, Grid),
      grid_problem(Grid, Problem),
      problem_primitives(Problem, Primitives)
    },
    foldl(link(Tables, AllSeries), Primitives).

% Whoever has begun Q has ended a unit of P, but for the groups that need not take P.
link(Tables, AllSeries, pair(_, any, P, Q, before)) -->
    !,
    { practical_takers(Tables, Q, Takers),
      aggregate_all(max(Max), ( Max = 1 ; member(_-domain(_, _, Max, _, _, _, _), Takers) ), Most),
      aggregate_all(sum(Units), unbound_units(Tables, Q, [P], Units), Unbound),
      memberchk(series(P, _, _, Levels), AllSeries),
      memberchk(series(Q, SpanCounts, _, _), AllSeries),
      Minus is -Most
    },
    foldl(lead(Levels, Minus, Unbound), SpanCounts).
% As many units of Qs begin as units of P end, in each slot and up to it, but for
% those that need no follower or have no leader.
link(Tables, AllSeries, next(_, any, P, Qs)) -->
    !,
    { aggregate_all(sum(Units), unbound_units(Tables, P, Qs, Units), Unfollowed),
      aggregate_all(sum(Units), unled_units(Tables, P, Qs, Units), Unled),
      Least is -Unled,
      memberchk(series(P, Leaders, _, _), AllSeries),
      foldl(leaving, Leaders, Changes, Coming),
      foldl(series_coming(AllSeries), Qs, Coming, []),
      grouped(Changes, BySlot)
    },
    handovers(BySlot, [], Least, Unfollowed).
link(_, _, _) --> [].

lead(Levels, Minus, Unbound, span_count(_, From, _, _, Begun, _)) -->
    { nth0(From, Levels, level(_, Ended, _)) },
    relaxed([1*Begun, Minus*Ended], -inf, Unbound, _).

% The most units of P in a class that can take P without any of Qs.
unbound_units(Tables, P, Qs, Units) :-
    class_taking(Tables, [P], Class, Domains, Most),
    class_pairs(Class, Pairs),
    \+ ( member(Q, Qs),
         (   memberchk(domain(Q, Min, _, _, _, _, _), Domains), Min > 0
         ;   memberchk(pair(P, Q, needs), Pairs)
         )
       ),
    class_size(Class, Size),
    Units is Size * Most.

unled_units(Tables, P, Qs, Units) :-
    class_taking(Tables, Qs, Class, Domains, Most),
    (   memberchk(domain(P, Leaders, _, _, _, _, _), Domains) -> true ; Leaders = 0 ),
    class_size(Class, Size),
    Units is Size * max(0, Most - Leaders).

class_taking(Tables, Ps, Class, Domains, Most) :-
    tables_by_class(Tables, ByClass),
    member(Class-Domains, ByClass),
    aggregate_all(sum(Max), ( member(P, Ps), memberchk(domain(P, _, Max, _, _, _, _), Domains) ),
                  Most).

leaving(span_count(_, _, To, Count, Sofar, _), [To-change(leader, 1, Count, Sofar)|Tail], Tail).
coming(span_count(Q, From, _, Count, Sofar, _), [From-change(Q, -1, Count, Sofar)|Tail], Tail).

series_coming(AllSeries, Q, Changes, Tail) :-
    memberchk(series(Q, SpanCounts, _, _), AllSeries),
    foldl(coming, SpanCounts, Changes, Tail).

% Totals has the term of the latest running total, for the leader and for each follower.
handovers([], _, _, _) --> [].
handovers([_-Changes|BySlot], Totals0, Least, Most) -->
    { foldl(changed, Changes, Terms, Totals0, Totals), pairs_values(Totals, Running) },
    relaxed(Terms, Least, Most, _),
    bounded(Running, Least, Most, _),
    handovers(BySlot, Totals, Least, Most).

changed(change(Whose, Sign, Count, Sofar), Sign*Count, Totals0, [Whose-Sign*Sofar|Others]) :-
    (   selectchk(Whose-_, Totals0, Others) -> true ; Others = Totals0 ).
