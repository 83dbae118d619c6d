:- module(packing,
          [ span_rooms/3,               % +Spans, +Highs, -Rooms
            most_overlapping/3,         % +Spans, +Highs, -Most
            most_aligned/3              % +Rooms, -Most, -Besides
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> How many units fit into the spans of one practical

Spans come in order, and the one that starts first ends first. Highs has the
capacity of each slot. A room(From, To, N) is a span that holds N units at most.
*/

%!  span_rooms(+Spans, +Highs, -Rooms) is det.

span_rooms(Spans, Highs, Rooms) :-
    span_rooms(Spans, 0, Highs, Rooms).

span_rooms([], _, _, []).
span_rooms([From-To|Spans], Slot, Highs0, [room(From, To, Room)|Rooms]) :-
    skip(Slot, From, Highs0, Highs),
    lowest(From, To, Highs, Room),
    span_rooms(Spans, From, Highs, Rooms).

%!  most_overlapping(+Spans, +Highs, -Most) is det.
%
%   Filling each span in turn is best: a unit moved to an earlier span with room
%   takes nothing from the later ones.

most_overlapping(Spans, Highs, Most) :-
    fill(Spans, 0, Highs, 0, Most).

fill([], _, _, Most, Most).
fill([From-To|Spans], Slot, Highs0, Most0, Most) :-
    skip(Slot, From, Highs0, Highs1),
    lowest(From, To, Highs1, Room),
    (   Room =:= 0 -> Highs = Highs1 ; occupy(From, To, Room, Highs1, Highs) ),
    Most1 is Most0 + Room,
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

%!  most_aligned(+Rooms, -Most, -Besides) is det.
%
%   Most units fit into rooms that don't overlap. Besides says for each room how
%   many fit into such rooms before and after it.

most_aligned(Rooms, Most, Besides) :-
    sweep(Rooms, Queue, Queue, 0, 0, Most, Befores),
    foldl(mirror, Rooms, [], Mirrored),
    sweep(Mirrored, Back, Back, 0, 0, _, Reversed),
    reverse(Reversed, Afters),
    maplist(plus, Befores, Afters, Besides).

mirror(room(From, To, N), Rooms, [room(First, Last, N)|Rooms]) :-
    First is -To,
    Last is -From.

% The queue has To-Total for the rooms that have begun and not yet ended.
sweep([], _, [], _, Most, Most, []).
sweep([room(From, To, N)|Rooms], Queue0, [To-Total|Tail], Before0, Most0, Most, [Before|Befores]) :-
    ended(Queue0, From, Before0, Before, Queue),
    Total is Before + N,
    Most1 is max(Most0, Total),
    sweep(Rooms, Queue, Tail, Before, Most1, Most, Befores).

ended(Queue0, Slot, Best0, Best, Queue) :-
    Queue0 = [To-Total|Later],
    (   To =< Slot
    ->  Best1 is max(Best0, Total), ended(Later, Slot, Best1, Best, Queue)
    ;   Best = Best0, Queue = Queue0
    ).
