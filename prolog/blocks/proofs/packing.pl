:- module(packing,
          [ span_places/3,              % +Spans, +Highs, -Places
            most_overlapping/3,         % +Spans, +Highs, -Most
            most_aligned/3              % +Places, -Most, -Besides
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> How many units fit into the spans of one practical

Spans come in order, and the one that starts first ends first. Highs has the
capacity of each slot. A places(From, To, N) is a span that holds N units at most.
*/

%!  span_places(+Spans, +Highs, -Places) is det.

span_places(Spans, Highs, Places) :-
    span_places(Spans, 0, Highs, Places).

span_places([], _, _, []).
span_places([From-To|Spans], Slot, Highs0, [places(From, To, N)|Places]) :-
    skip(Slot, From, Highs0, Highs),
    lowest(From, To, Highs, N),
    span_places(Spans, From, Highs, Places).

%!  most_overlapping(+Spans, +Highs, -Most) is det.
%
%   Filling each span in turn is best: a unit moved to an earlier span that has a
%   place takes nothing from the later ones.

most_overlapping(Spans, Highs, Most) :-
    fill(Spans, 0, Highs, 0, Most).

fill([], _, _, Most, Most).
fill([From-To|Spans], Slot, Highs0, Most0, Most) :-
    skip(Slot, From, Highs0, Highs1),
    lowest(From, To, Highs1, N),
    (   N =:= 0 -> Highs = Highs1 ; occupy(From, To, N, Highs1, Highs) ),
    Most1 is Most0 + N,
    fill(Spans, From, Highs, Most1, Most).

skip(Slot, To, Highs0, Highs) :-
    (   Slot < To
    ->  Highs0 = [_|Highs1], Next is Slot + 1, skip(Next, To, Highs1, Highs)
    ;   Highs = Highs0
    ).

lowest(From, To, [High|Highs], Lowest) :-
    Next is From + 1,
    (   Next < To, High > 0
    ->  lowest(Next, To, Highs, Later), Lowest is min(High, Later)
    ;   Lowest = High
    ).

occupy(From, To, N, [High0|Highs0], [High|Highs]) :-
    High is High0 - N,
    Next is From + 1,
    (   Next < To -> occupy(Next, To, N, Highs0, Highs) ; Highs = Highs0 ).

%!  most_aligned(+Places, -Most, -Besides) is det.
%
%   Most units fit into spans that don't overlap. Besides says for each span how
%   many fit into such spans before and after it.

most_aligned(Places, Most, Besides) :-
    sweep(Places, Queue, Queue, 0, 0, Most, Befores),
    foldl(mirror, Places, [], Mirrored),
    sweep(Mirrored, Back, Back, 0, 0, _, Reversed),
    reverse(Reversed, Afters),
    maplist(plus, Befores, Afters, Besides).

mirror(places(From, To, N), Places, [places(First, Last, N)|Places]) :-
    First is -To,
    Last is -From.

% The queue has To-Total for the spans that have begun and not yet ended.
sweep([], _, [], _, Most, Most, []).
sweep([places(From, To, N)|Places], Queue0, [To-Total|Tail], Before0, Most0, Most,
      [Before|Befores]) :-
    ended(Queue0, From, Before0, Before, Queue),
    Total is Before + N,
    Most1 is max(Most0, Total),
    sweep(Places, Queue, Tail, Before, Most1, Most, Befores).

ended(Queue0, Slot, Best0, Best, Queue) :-
    Queue0 = [To-Total|Later],
    (   To =< Slot
    ->  Best1 is max(Best0, Total), ended(Later, Slot, Best1, Best, Queue)
    ;   Best = Best0, Queue = Queue0
    ).
