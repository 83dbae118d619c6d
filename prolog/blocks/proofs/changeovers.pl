:- module(changeovers,
          [ changeovers//3              % +Tables, +AllSeries, +Loads
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../engine/grouping').
:- use_module('../classes').
:- use_module(levels).
:- use_module(sums).
:- use_module(tables).

/** <module> Who goes from one practical to the next, in the counts model (count_model.pl)

If nobody takes a practical twice, whoever comes to it was idle in the slot before or
has just left another one, and likewise for whoever leaves it.
*/

%!  changeovers(+Tables, +AllSeries, +Loads)// is semidet.
%
%   Loads has a term for the units under way in each slot. The argument says
%   little, and is left out, if the groups have more than one slot free.

changeovers(Tables, AllSeries, Loads) -->
    { tables_by_class(Tables, ByClass),
      aggregate_all(sum(Size), ( member(Class-[_|_], ByClass), class_size(Class, Size) ), Everyone),
      aggregate_all(sum(Work), ( member(Series, AllSeries), most_work(Series, Work) ), Most),
      length(Loads, Slots),
      Most >= Everyone * (Slots - 1)
    },
    !,
    { findall(P, is_repeated(Tables, P), Repeated),
      foldl(series_changes, AllSeries, Changes, []),
      grouped(Changes, BySlot)
    },
    foldl(changeover(Everyone, Repeated, Loads), BySlot).
changeovers(_, _, _) --> [].

most_work(series(_, SpanCounts, Total, _), Work) :-
    aggregate_all(max(Length),
                  ( member(span_count(_, From, To, _, _, _), SpanCounts), Length is To - From ),
                  Longest),
    range(Total, _, Units),
    Work is Units * Longest.

is_repeated(Tables, P) :-
    practical_takers(Tables, P, Takers),
    once(( member(_-domain(_, _, Max, _, _, _, _), Takers), Max > 1 )).

series_changes(series(_, SpanCounts, _, _), Changes, Tail) :-
    foldl(changes, SpanCounts, Changes, Tail).

changes(span_count(P, From, To, N, _, _), [From-coming(P-N), To-leaving(P-N)|Tail], Tail).

changeover(Everyone, Repeated, Loads, Slot-Changes) -->
    (   { succ(Previous, Slot), nth0(Previous, Loads, Before), nth0(Slot, Loads, After) }
    ->  { convlist(change(coming), Changes, Coming), convlist(change(leaving), Changes, Leaving) },
        foldl(from_others(Everyone, Repeated, Before, Leaving), Coming),
        foldl(from_others(Everyone, Repeated, After, Coming), Leaving)
    ;   []
    ).

change(Direction, Change, Units) :-
    Change =.. [Direction, Units].

from_others(Everyone, Repeated, Load, Opposite, P-Count) -->
    (   { \+ memberchk(P, Repeated), selectchk(P-_, Opposite, Others) }
    ->  { maplist(negative_term, Others, Terms) },
        bounded([1*Count, Load|Terms], 0, Everyone, _)
    ;   []
    ).

negative_term(_-Count, -1*Count).
