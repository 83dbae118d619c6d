:- module(stages,
          [ practical_kinds/2,          % +Tables, -Kinds
            compulsory_units/2,         % +Domains, -Compulsory
            kind_units/3,               % +Compulsory, +Kind, -Count
            stages/6                    % +Grid, +Kinds, +Spans, +Compulsory, +Most, -Stages
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/grouping').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(tables).

/** <module> All ways through the calendar for one group, as a layered network

A group's _stage_ is Slot-Left: where it is in the calendar, and how many compulsory
units of each kind it has yet to take. A _kind_ is a list of practicals that the
network does not tell apart, which keeps it small. Left is one number, with a digit
for each kind. Every timetable is a path from the first stage to one with nothing
left, on which its other units count as idle time.
*/

%!  practical_kinds(+Tables, -Kinds) is det.
%
%   Practicals are of one kind if they have the same spans, are compulsory for the
%   same groups, and come in no set order.

practical_kinds(Tables, Kinds) :-
    tables_grid(Tables, Grid),
    grid_problem(Grid, Problem),
    findall(Key-P, ( problem_practical(Problem, P, _), likeness(Tables, P, Key) ), Pairs),
    grouped(Pairs, Grouped),
    pairs_values(Grouped, Kinds).

likeness(Tables, P, Key) :-
    tables_grid(Tables, Grid),
    (   ( ordered(Grid, P, _, _) ; ordered(Grid, _, P, _) )
    ->  Key = P
    ;   practical_spans(Grid, P, Spans),
        tables_by_class(Tables, ByClass),
        findall(N,
                ( nth1(N, ByClass, _-Domains),
                  memberchk(domain(P, Min, _, _, _, _, _), Domains),
                  Min > 0
                ),
                Classes),
        Key = Spans-Classes
    ).

ordered(Grid, P, Q, How) :-
    grid_problem(Grid, Problem),
    (   problem_primitive(Problem, pair(_, any, P, Q, before)), How = before
    ;   problem_primitive(Problem, next(_, any, P, [Q])), How = next
    ).

%!  compulsory_units(+Domains, -Compulsory) is det.
%
%   Compulsory has P-exactly(N) or P-at_least(N) for each practical that must be taken.

compulsory_units(Domains, Compulsory) :-
    convlist(compulsory, Domains, Compulsory).

compulsory(domain(P, Min, Max, _, _, _, _), P-Units) :-
    Min > 0,
    (   Min =:= Max -> Units = exactly(Min) ; Units = at_least(Min) ).

%!  kind_units(+Compulsory, +Kind, -Count) is det.

kind_units(Compulsory, Kind, Count) :-
    aggregate_all(sum(N),
                  ( member(P, Kind), memberchk(P-Units, Compulsory), Units =.. [_, N] ),
                  Count).

%!  stages(+Grid, +Kinds, +Spans, +Compulsory, +Most, -Stages) is semidet.
%
%   The network for groups with these Compulsory units, where Spans lists
%   span(P, From, To). Stages has a Stage-Moves for each stage that lies on a path
%   and has something left, earlier ones first. A move is What-Next, where What is
%   `idle` or a kind's first practical. Fails if more than Most stages have to be
%   looked at.

stages(Grid, Kinds, Spans, Compulsory, Most, Stages) :-
    include(is_compulsory(Compulsory), Kinds, Own),
    foldl(digit(Spans, Compulsory), Own, Digits, 1, Beyond),
    maplist(with_order(Grid, Compulsory, Digits), Digits, Ordered),
    aggregate_all(sum((Base - 1) * Least), member(digit(_, _, Base, Least, _), Digits), Work),
    grid_slots(Grid, Slots),
    Spare is Slots - Work,
    Left is Beyond - 1,
    grid_breaks(Grid, Breaks),
    setup_call_cleanup(trie_new(Seen),
                       visit(0-Left, Spare, map(Ordered, Breaks, Seen), _, Most, _, [], Stages),
                       trie_destroy(Seen)).

is_compulsory(Compulsory, [P|_]) :-
    memberchk(P-_, Compulsory).

% The digit of a kind is Left // Power mod Base.
digit(Spans, Compulsory, Kind, digit(P, Power, Base, Shortest, Own), Power, Next) :-
    Kind = [P|_],
    kind_units(Compulsory, Kind, Count),
    Base is Count + 1,
    Next is Power * Base,
    findall(From-To, ( member(Q, Kind), member(span(Q, From, To), Spans) ), All),
    sort(All, Own),
    (   Own == [] -> Shortest = 0 ; aggregate_all(min(To - From), member(From-To, Own), Shortest) ).

has_left(Left, digit(_, Power, Base, _, _)) :-
    Left // Power mod Base > 0.

% Earlier has the digits of the kinds that come before it, and Leaders of those that
% it follows at once. A `next` says so much only if both are taken just once.
with_order(Grid, Compulsory, Digits, Digit, kind(Digit, Earlier, Leaders)) :-
    Digit = digit(Q, _, _, _, _),
    findall(How-Other,
            ( ordered(Grid, P, Q, How),
              (   How == next -> subset([P-exactly(1), Q-exactly(1)], Compulsory) ; true ),
              Other = digit(P, _, _, _, _),
              memberchk(Other, Digits)
            ),
            Pairs),
    pairs_values(Pairs, Earlier),
    findall(Leader, member(next-Leader, Pairs), Leaders).

% Spare is how many slots the group can still leave unused.
visit(Stage, Spare, Map, Live, Most0, Most, Stages0, Stages) :-
    Map = map(_, _, Seen),
    (   Stage = _-0
    ->  Live = true, Most = Most0, Stages = Stages0
    ;   trie_lookup(Seen, Stage, Live)
    ->  Most = Most0, Stages = Stages0
    ;   Most0 > 0,
        Most1 is Most0 - 1,
        findall(Move-Rest,
                ( move(Map, Stage, Move, Waste), Rest is Spare - Waste, Rest >= 0 ),
                Tries),
        live_moves(Tries, Map, Moves, Most1, Most, Stages0, Later),
        (   Moves == []
        ->  Live = false, Stages = Later
        ;   Live = true, Stages = [Stage-Moves|Later]
        ),
        trie_insert(Seen, Stage, Live)
    ).

live_moves([], _, [], Most, Most, Stages, Stages).
live_moves([What-Next-Spare|Tries], Map, Moves, Most0, Most, Stages0, Stages) :-
    visit(Next, Spare, Map, Live, Most0, Most1, Stages0, Stages1),
    (   Live == true -> Moves = [What-Next|More] ; Moves = More ),
    live_moves(Tries, Map, More, Most1, Most, Stages1, Stages).

move(map(Kinds, Breaks, _), Slot-Left, Move, Waste) :-
    (   member(Kind, Kinds), is_due(Kind, Left)
    ->  \+ memberchk(Slot, Breaks),
        take(Kind, Slot, Left, Move, Waste)
    ;   (   member(Kind, Kinds), take(Kind, Slot, Left, Move, Waste)
        ;   Next is Slot + 1, Move = idle-(Next-Left), Waste = 1
        )
    ).

is_due(kind(Digit, _, Leaders), Left) :-
    member(Leader, Leaders),
    \+ has_left(Left, Leader),
    has_left(Left, Digit).

take(kind(Digit, Earlier, _), Slot, Left, P-(To-Rest), Waste) :-
    has_left(Left, Digit),
    Digit = digit(P, Power, _, Shortest, Spans),
    memberchk(Slot-To, Spans),
    \+ ( member(Other, Earlier), has_left(Left, Other) ),
    Rest is Left - Power,
    Waste is To - Slot - Shortest.
