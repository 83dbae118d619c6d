:- module(heaviest_spans,
          [ heaviest_from/3             % +Spans, +End, -Weights
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).

/** <module> Weighted interval scheduling, for the bounds of the row search
*/

%!  heaviest_from(+Spans, +End, -Weights) is det.
%
%   Spans lists span(From, To, Weight). For each slot from 0 to End, Weights has the
%   most that spans from there on weigh together, if they don't overlap.

heaviest_from(Spans, End, Weights) :-
    sort(0, @>, Spans, LatestFirst),
    before(End, LatestFirst, [0], Weights).

before(0, _, Later, Weights) =>
    Weights = Later.
before(Next, Spans0, Later, Weights) =>
    Slot is Next - 1,
    Later = [Waiting|_],
    best_start(Spans0, Slot, Later, Waiting, Best, Spans),
    before(Slot, Spans, [Best|Later], Weights).

best_start([span(Slot, To, Weight)|Spans0], Slot, Later, Best0, Best, Spans) =>
    Length is To - Slot,
    nth1(Length, Later, After),
    Best1 is max(Best0, Weight + After),
    best_start(Spans0, Slot, Later, Best1, Best, Spans).
best_start(Spans0, _, _, Best0, Best, Spans) =>
    Best = Best0,
    Spans = Spans0.
