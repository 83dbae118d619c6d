:- module(fd_blocks,
          [ fd_blocks/2                 % +Blocks, ?Total
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../../engine/propagators/fd_bits').

/** <module> The counts of an aligned practical

A block is all the units that share a span. Blocks in use do not overlap, so
the most units that fit is a longest path through the calendar.
*/

%!  fd_blocks(+Blocks, ?Total) is semidet.
%
%   Blocks lists block(From, To, Count) by start and by end. No two with a
%   positive Count overlap, and Total is the sum of the counts.

fd_blocks(Blocks, Total) :-
    maplist(arg(3), Blocks, Counts),
    propagator(blocks(Blocks, Total), Total-Counts).

blocks(Blocks, Total) :-
    foldl(add_used, Blocks, 0, Used),
    usable(Blocks, Used, Usable),
    before(Usable, Usable, 0),
    reverse(Usable, Backward),
    after(Backward, Backward, 0),
    foldl(longest, Usable, 0, Most),
    keep_between(Total, 0, Most),
    bounds(Total, Needed, _),
    maplist(enough(Usable, Needed), Usable).

add_used(block(From, To, Count), Used0, Used) :-
    bounds(Count, Low, _),
    (   Low =:= 0
    ->  Used = Used0
    ;   Slots is (1 << To) - (1 << From),
        Used0 /\ Slots =:= 0,
        Used is Used0 \/ Slots
    ).

% step(From, To, Count, High, Before, After): the last two are the most units
% that fit before and after the block.
usable([], _, []).
usable([block(From, To, Count)|Blocks], Used, Usable) :-
    bounds(Count, Low, High),
    (   High =:= 0
    ->  Usable = More
    ;   Low =:= 0, Used /\ ((1 << To) - (1 << From)) =\= 0
    ->  keep_between(Count, 0, 0),
        Usable = More
    ;   Usable = [step(From, To, Count, High, _, _)|More]
    ),
    usable(Blocks, Used, More).

before([], _, _).
before([Step|Steps], [step(_, To, _, High, Before, _)|Later], Most) :-
    (   arg(1, Step, From), To =< From
    ->  More is max(Most, Before + High),
        before([Step|Steps], Later, More)
    ;   arg(5, Step, Most),
        before(Steps, [step(_, To, _, High, Before, _)|Later], Most)
    ).

after([], _, _).
after([Step|Steps], [step(From, _, _, High, _, After)|Earlier], Most) :-
    (   arg(2, Step, To), From >= To
    ->  More is max(Most, High + After),
        after([Step|Steps], Earlier, More)
    ;   arg(6, Step, Most),
        after(Steps, [step(From, _, _, High, _, After)|Earlier], Most)
    ).

longest(step(_, _, _, High, Before, After), Most0, Most) :-
    Most is max(Most0, Before + High + After).

% A block in use must bring the total within reach; it must be in use if no
% block that overlaps it could do so instead.
enough(Steps, Needed, step(From, To, Count, High, Before, After)) :-
    Least is Needed - Before - After,
    (   Least =< 0
    ->  true
    ;   Least > High
    ->  keep_between(Count, 0, 0)
    ;   \+ ( member(step(Start, End, _, Other, Earlier, Later), Steps),
             Start =\= From, Start < To, From < End,
             Earlier + Other + Later >= Needed
           )
    ->  keep_between(Count, Least, High)
    ;   Allowed is 1 \/ -(1 << Least),
        keep(Count, Allowed)
    ).
