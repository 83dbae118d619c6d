:- module(windows,
          [ grid_links/2,               % +Grid, -Links
            narrow_windows/5,           % +Shapes, +Links, +Takes, +Windows0, -Windows
            narrow_by_cases/6           % +Shapes, +Links, +Takes, +Most, +Windows0, -Windows
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- autoload(library(solution_sequences), [limit/2]).
:- use_module('../grid').
:- use_module('../shapes').

/** <module> What one group's own timetable leaves for each of its courses

A group has a window(P, Need, Starts) for each course, where Starts is a set of
spans (see shapes.pl). An elective that it cannot take has none, and one that
it cannot do without becomes a `must`. The P-th argument of Shapes is P's shape.
*/

%!  grid_links(+Grid, -Links) is det.
%
%   The rules between two practicals: after(P, Q), requires(P, Q) and
%   followed_by(P, Q, Breaks), with the breaks as a set.

grid_links(Grid, Links) :-
    grid_breaks(Grid, Slots),
    numbers_set(Slots, Breaks),
    findall(Link, ( grid_rule(Grid, Rule), rule_link(Rule, Breaks, Link) ), Links).

rule_link(after(P, Qs), _, after(P, Q)) :-
    member(Q, Qs).
rule_link(requires(P, Qs), _, requires(P, Q)) :-
    member(Q, Qs).
rule_link(followed_by(P, Q), Breaks, followed_by(P, Q, Breaks)).

%!  narrow_windows(+Shapes, +Links, +Takes, +Windows0, -Windows) is semidet.
%
%   Fails if the group has no timetable. A cycle of links narrows its windows
%   round after round, until one is empty.

narrow_windows(Shapes, Links, Takes, Windows0, Windows) :-
    foldl(take, Takes, Windows0, Windows1),
    foldl(link(Shapes), Links, Windows1, Windows2),
    surely_busy(Windows2, Shapes, 0, Busy, Cores),
    (   Busy =:= 0
    ->  Windows3 = Windows2
    ;   maplist(avoid(Shapes, Busy), Cores, Windows2, Windows3)
    ),
    (   Windows3 == Windows0
    ->  Windows = Windows0,
        courses_fit(Shapes, Takes, Windows)
    ;   narrow_windows(Shapes, Links, Takes, Windows3, Windows)
    ).

%!  narrow_by_cases(+Shapes, +Links, +Takes, +Most, +Windows0, -Windows) is semidet.
%
%   A link binds only those who take both practicals. So if there are at most
%   Most ways to choose the electives, try each, and keep what one of them leaves.

narrow_by_cases(Shapes, Links, Takes, Most, Windows0, Windows) :-
    TooMany is Most + 1,
    (   links_an_elective(Links, Windows0),
        findall(Way, limit(TooMany, way(Takes, Windows0, Way)), Ways),
        \+ length(Ways, TooMany)
    ->  convlist(narrow_windows(Shapes, Links, Takes), Ways, [First|Others]),
        foldl(maplist(either), Others, First, Windows)
    ;   Windows = Windows0
    ).

links_an_elective(Links, Windows) :-
    member(Link, Links),
    (   arg(1, Link, P) ; arg(2, Link, P) ),
    memberchk(window(P, may, _), Windows),
    !.

way(Takes, Windows0, Windows) :-
    foldl(take, Takes, Windows0, Windows1),
    (   member(window(P, may, Starts), Windows1), Starts =\= 0
    ->  (   oblige(P, Windows1, Windows2) ; keep(0, P, Windows1, Windows2) ),
        way(Takes, Windows2, Windows)
    ;   Windows = Windows1
    ).

either(window(P, NeedA, StartsA), window(P, NeedB, StartsB), window(P, Need, Starts)) :-
    (   NeedA == NeedB -> Need = NeedA ; Need = may ),
    Starts is StartsA \/ StartsB.

take(take(Ps, N), Windows0, Windows) :-
    findall(P, ( member(P, Ps), memberchk(window(P, must, _), Windows0) ), Taken),
    findall(P, ( member(P, Ps), memberchk(window(P, may, Starts), Windows0), Starts =\= 0 ), Open),
    length(Taken, Least),
    length(Open, More),
    Least =< N, N =< Least + More,
    (   N =:= Least -> foldl(keep(0), Open, Windows0, Windows)
    ;   N =:= Least + More -> foldl(oblige, Open, Windows0, Windows)
    ;   Windows = Windows0
    ).

link(Shapes, Link, Windows0, Windows) :-
    arg(1, Link, P),
    arg(2, Link, Q),
    (   memberchk(window(P, NeedP, StartsP), Windows0),
        StartsP =\= 0
    ->  (   memberchk(window(Q, NeedQ, StartsQ), Windows0),
            StartsQ =\= 0
        ->  arg(P, Shapes, ShapeP),
            arg(Q, Shapes, ShapeQ),
            supports(Link, ShapeP-StartsP, ShapeQ-StartsQ, ForP, ForQ),
            (   ( NeedQ == must ; Link = requires(_, _) )
            ->  keep(ForP, P, Windows0, Windows1)
            ;   Windows1 = Windows0
            ),
            (   NeedP == must -> keep(ForQ, Q, Windows1, Windows2) ; Windows2 = Windows1 ),
            (   NeedP == must, Link = requires(_, _)
            ->  oblige(Q, Windows2, Windows)
            ;   Windows = Windows2
            )
        ;   Link = requires(_, _)
        ->  keep(0, P, Windows0, Windows)
        ;   Windows = Windows0
        )
    ;   Windows = Windows0
    ).

% The spans of each that go with some span of the other.
supports(followed_by(_, _, Breaks), ShapeP-StartsP, _-StartsQ, ForP, ForQ) =>
    starts_ends(ShapeP, StartsP, Ends),
    ForQ is Ends /\ StartsQ /\ \Breaks,
    ends_starts(ShapeP, ForQ, ForP).
supports(_, _-StartsP, ShapeQ-StartsQ, ForP, ForQ) =>
    starts_ends(ShapeQ, StartsQ, Ends),
    ForP is -1 << lsb(Ends),
    InTime is (2 << msb(StartsP)) - 1,
    ends_starts(ShapeQ, InTime, ForQ).

keep(Allowed, P, [Window0|Windows0], [Window|Windows]) :-
    (   Window0 = window(P, Need, Starts0)
    ->  Starts is Starts0 /\ Allowed,
        (   Starts =:= 0 -> Need == may ; true ),
        Window = window(P, Need, Starts),
        Windows = Windows0
    ;   Window = Window0,
        keep(Allowed, P, Windows0, Windows)
    ).

oblige(P, Windows0, Windows) :-
    selectchk(window(P, _, Starts), Windows0, window(P, must, Starts), Windows).

% A course's core is the slots that it covers wherever it starts.
surely_busy([], _, Busy, Busy, []).
surely_busy([window(P, Need, Starts)|Windows], Shapes, Busy0, Busy, [Core|Cores]) :-
    (   Need == must
    ->  Starts =\= 0,
        arg(P, Shapes, Shape),
        starts_ends(Shape, Starts, Ends),
        Core is max(0, (1 << lsb(Ends)) - (1 << msb(Starts)))
    ;   Core = 0
    ),
    Busy0 /\ Core =:= 0,
    Busy1 is Busy0 \/ Core,
    surely_busy(Windows, Shapes, Busy1, Busy, Cores).

avoid(Shapes, Busy, Core, window(P, Need, Starts0), window(P, Need, Starts)) :-
    arg(P, Shapes, Shape),
    ByOthers is Busy xor Core,
    starts_touching(Shape, ByOthers, Clashing),
    Starts is Starts0 /\ \Clashing.

                 /*******************************
                 *            ENERGY            *
                 *******************************/

% The calendar falls into stretches that no span leaves, such as the terms on
% either side of a break or an absence. What fills one is a sum of lengths.
courses_fit(Shapes, Takes, Windows) :-
    reach(Windows, Shapes, 0, Firsts, 0, Inside, 1, Sums, 0, Compulsory),
    foldl(shortest_choice(Shapes, Windows), Takes, Compulsory, Needed),
    Heads is Firsts /\ \Inside,
    fillable(Heads, Inside, Sums, 0, Fillable),
    Needed =< Fillable.

reach([], _, Firsts, Firsts, Inside, Inside, Sums, Sums, Needed, Needed).
reach([window(P, Need, Starts)|Windows], Shapes, Firsts0, Firsts, Inside0, Inside,
      Sums0, Sums, Needed0, Needed) :-
    arg(P, Shapes, Shape),
    starts_inside(Shape, Starts, Own),
    Firsts1 is Firsts0 \/ Starts,
    Inside1 is Inside0 \/ Own,
    starts_lengths(Shape, Starts, Lengths),
    add_one_of(Lengths, Sums0, Sums1),
    (   Need == must -> Lengths = [Shortest|_], Needed1 is Needed0 + Shortest ; Needed1 = Needed0 ),
    reach(Windows, Shapes, Firsts1, Firsts, Inside1, Inside, Sums1, Sums, Needed1, Needed).

add_one_of([], Sums, Sums).
add_one_of([Length|Lengths], Sums0, Sums) :-
    add_one_of(Lengths, Sums0, Others),
    Sums is Others \/ Sums0 << Length.

shortest_choice(Shapes, Windows, take(Ps, N), Needed0, Needed) :-
    findall(Length,
            ( member(P, Ps),
              memberchk(window(P, Need, Starts), Windows),
              arg(P, Shapes, Shape),
              starts_lengths(Shape, Starts, [Shortest|_]),
              (   Need == must -> Length = 0 ; Length = Shortest )     % a must is counted already
            ),
            Lengths),
    msort(Lengths, Ascending),
    length(Chosen, N),
    append(Chosen, _, Ascending),
    sum_list([Needed0|Chosen], Needed).

fillable(0, _, _, Slots0, Slots) => Slots = Slots0.
fillable(Heads, Inside, Sums, Slots0, Slots) =>
    Tail is Inside >> (lsb(Heads) + 1),
    Length is lsb(Tail + 1) + 1,
    Slots1 is Slots0 + msb(Sums /\ ((2 << Length) - 1)),
    Later is Heads /\ (Heads - 1),
    fillable(Later, Inside, Sums, Slots1, Slots).
