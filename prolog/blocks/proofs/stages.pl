:- module(stages,
          [ practical_kinds/3,          % +Grid, +Detail, -Kinds
            cohort_stages/6             % +Grid, +Kinds, +Spans, +Musts, +Most, -Stages
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../grid').
:- use_module('../problem').

/** <module> All ways through the calendar for one group, as a network

A group's _stage_ is Slot-Left: where it is in the calendar, and how many
practicals of each kind it has yet to take. A kind is a list of practicals that
the network does not tell apart, which keeps it small. Left is one number, with
a digit for each kind. Every timetable is a path from the first stage to one
with nothing left.
*/

%!  practical_kinds(+Grid, +Detail, -Kinds) is det.
%
%   With Detail `fine` each practical is a kind of its own. With `coarse`, those
%   are one kind that have the same spans and takers, and no rule on order.

practical_kinds(Grid, Detail, Kinds) :-
    grid_problem(Grid, Problem),
    problem_practicals(Problem, Practicals),
    maplist(likeness(Grid, Detail), Practicals, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    pairs_values(Grouped, Kinds).

likeness(Grid, Detail, Practical, Key-P) :-
    practical_id(Practical, P),
    (   ( Detail == fine ; precedes(Grid, P, _) ; precedes(Grid, _, P) )
    ->  Key = P
    ;   practical_spans(Grid, P, Spans),
        old_classes(Grid, Classes),
        findall(G,
                ( member(class([G|_], Courses, _), Classes), memberchk(course(P, must, _), Courses) ),
                Takers),
        Key = Spans-Takers
    ).

precedes(Grid, First, Second) :-
    grid_rule(Grid, Rule),
    rule_order(Rule, First, Second).

rule_order(after(P, Qs), Q, P) :- member(Q, Qs).
rule_order(requires(P, Qs), Q, P) :- member(Q, Qs).
rule_order(followed_by(P, Q), P, Q).

%!  cohort_stages(+Grid, +Kinds, +Spans, +Musts, +Most, -Stages) is semidet.
%
%   The network for groups that must take the practicals Musts, where Spans
%   lists span(P, From, To). Stages has a Stage-Moves for each stage that lies
%   on a path and has something left, earlier ones first. A move is What-Next,
%   where What is `idle` or a kind's first practical. Fails if more than Most
%   stages have to be looked at.

cohort_stages(Grid, Kinds, Spans, Musts, Most, Stages) :-
    include(first_among(Musts), Kinds, Own),
    foldl(digit(Spans), Own, Digits, 1, Beyond),
    maplist(errand(Grid, Digits), Digits, Errands),
    foldl(add_work, Digits, 0, Work),
    grid_slots(Grid, Slots),
    Spare is Slots - Work,
    Left is Beyond - 1,
    grid_breaks(Grid, Breaks),
    setup_call_cleanup(trie_new(Seen),
                       visit(0-Left, Spare, map(Errands, Breaks, Seen), _, Most, _, [], Stages),
                       trie_destroy(Seen)).

first_among(Musts, [P|_]) :-
    memberchk(P, Musts).

% The digit of a kind is Left // Unit mod Base.
digit(Spans, Kind, digit(P, Unit, Base, Shortest, Own), Unit, Next) :-
    Kind = [P|_],
    length([_|Kind], Base),
    Next is Unit * Base,
    findall(From-To, ( member(Q, Kind), member(span(Q, From, To), Spans) ), All),
    sort(All, Own),
    findall(Length, ( member(From-To, Own), Length is To - From ), Lengths),
    (   min_list(Lengths, Shortest) -> true ; Shortest = 0 ).

add_work(digit(_, _, Base, Shortest, _), Work0, Work) :-
    Work is Work0 + (Base - 1) * Shortest.

% Earlier has the units of the kinds that come before it, and Leaders of those
% that it follows at once. Such kinds have one practical, and so a binary digit.
errand(Grid, Digits, Digit, errand(Digit, Earlier, Leaders)) :-
    arg(1, Digit, P),
    findall(Unit, ( precedes(Grid, Q, P), memberchk(digit(Q, Unit, _, _, _), Digits) ), Earlier),
    findall(Unit,
            ( grid_rule(Grid, followed_by(Q, P)), memberchk(digit(Q, Unit, _, _, _), Digits) ),
            Leaders).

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

move(map(Errands, Breaks, _), Slot-Left, Move, Waste) :-
    (   member(Errand, Errands), is_due(Errand, Left)
    ->  \+ memberchk(Slot, Breaks),
        take(Errand, Slot, Left, Move, Waste)
    ;   (   member(Errand, Errands), take(Errand, Slot, Left, Move, Waste)
        ;   Next is Slot + 1, Move = idle-(Next-Left), Waste = 1
        )
    ).

is_due(errand(digit(_, Own, _, _, _), _, Leaders), Left) :-
    member(Unit, Leaders),
    Left // Unit mod 2 =:= 0,
    Left // Own mod 2 =:= 1.

take(errand(digit(P, Unit, Base, Shortest, Spans), Earlier, _), Slot, Left, P-(To-Rest), Waste) :-
    Left // Unit mod Base > 0,
    memberchk(Slot-To, Spans),
    \+ ( member(Other, Earlier), Left // Other mod 2 =:= 1 ),
    Rest is Left - Unit,
    Waste is To - Slot - Shortest.
