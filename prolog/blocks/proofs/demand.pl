:- module(demand,
          [ grid_demands/2,             % +Grid, -Demands
            groups_present/3,           % +Grid, +Ps, -Counts
            groups_without/4            % +Grid, +P, +Q, -Count
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module('../grid').
:- use_module('../problem').

/** <module> The groups' options, summed up so that no group is told from another
*/

%!  grid_demands(+Grid, -Demands) is det.
%
%   A demand(P, Takers, Musts, Openings) for each practical. Takers is the set
%   of groups that can take it, as bits, and Musts of them must. Each span that
%   one of them can take has an opening(From, To, Takers, Firsts, Lasts, Only),
%   which counts the groups that can take it, those that can take none before
%   it, those that must and can take none after it, and those that must take
%   just this one.

grid_demands(Grid, Demands) :-
    grid_problem(Grid, Problem),
    problem_practicals(Problem, Practicals),
    old_classes(Grid, Classes),
    maplist(demand(Classes), Practicals, Demands).

demand(Classes, Practical, demand(P, Takers, Musts, Openings)) :-
    practical_id(Practical, P),
    convlist(class_entry(P), Classes, Entries),
    foldl(add_takers, Entries, 0-0, Takers-Musts),
    foldl(add_openings, Entries, [], Openings).

class_entry(P, class(Groups, Courses, _), entry(Groups, Size, Musts, Options)) :-
    memberchk(course(P, Need, Options), Courses),
    length(Groups, Size),
    (   Need == must -> Musts = Size ; Options \== [], Musts = 0 ).

add_takers(entry(Groups, _, More, _), Takers0-Musts0, Takers-Musts) :-
    foldl(add_group, Groups, Takers0, Takers),
    Musts is Musts0 + More.

add_group(G, Groups0, Groups) :-
    Groups is Groups0 \/ 1 << G.

add_openings(entry(_, Size, Musts, Options), Openings0, Openings) :-
    own_openings(Options, Size, Size, Musts, Own),
    merge_openings(Own, Openings0, Openings).

own_openings([], _, _, _, []).
own_openings([option(From, To, _)|Options], Size, Firsts, Musts, Openings) :-
    (   Options = [option(From, _, _)|_]
    ->  own_openings(Options, Size, Firsts, Musts, Openings)
    ;   Options == []
    ->  Only is min(Firsts, Musts),
        Openings = [opening(From, To, Size, Firsts, Musts, Only)]
    ;   Openings = [opening(From, To, Size, Firsts, 0, 0)|Later],
        own_openings(Options, Size, 0, Musts, Later)
    ).

merge_openings([], Bs, Merged) => Merged = Bs.
merge_openings(As, [], Merged) => Merged = As.
merge_openings([A|As], [B|Bs], Merged) =>
    A = opening(FromA, To, TakersA, FirstsA, LastsA, OnlyA),
    B = opening(FromB, _, TakersB, FirstsB, LastsB, OnlyB),
    (   FromA < FromB
    ->  Merged = [A|Later], merge_openings(As, [B|Bs], Later)
    ;   FromA > FromB
    ->  Merged = [B|Later], merge_openings([A|As], Bs, Later)
    ;   Takers is TakersA + TakersB, Firsts is FirstsA + FirstsB,
        Lasts is LastsA + LastsB, Only is OnlyA + OnlyB,
        Merged = [opening(FromA, To, Takers, Firsts, Lasts, Only)|Later],
        merge_openings(As, Bs, Later)
    ).

%!  groups_present(+Grid, +Ps, -Counts) is det.
%
%   For each slot, how many groups can be in one of the practicals Ps.

groups_present(Grid, Ps, Counts) :-
    old_classes(Grid, Classes),
    maplist(class_cover(Ps), Classes, Covers),
    grid_slots(Grid, Slots),
    Last is Slots - 1,
    findall(Count, ( between(0, Last, Slot), foldl(add_present(Slot), Covers, 0, Count) ), Counts).

class_cover(Ps, class(Groups, Courses, _), Size-Cover) :-
    length(Groups, Size),
    foldl(course_cover(Ps), Courses, 0, Cover).

course_cover(Ps, course(P, _, Options), Cover0, Cover) :-
    (   memberchk(P, Ps) -> options_cover(Options, Cover0, Cover) ; Cover = Cover0 ).

options_cover([], Cover, Cover).
options_cover([option(From, To, _)|Options], Cover0, Cover) :-
    Cover1 is Cover0 \/ ((1 << To) - (1 << From)),
    options_cover(Options, Cover1, Cover).

add_present(Slot, Size-Cover, Count0, Count) :-
    Count is Count0 + Size * getbit(Cover, Slot).

%!  groups_without(+Grid, +P, +Q, -Count) is det.
%
%   How many groups can take P without taking Q.

groups_without(Grid, P, Q, Count) :-
    old_classes(Grid, Classes),
    foldl(add_without(P, Q), Classes, 0, Count).

add_without(P, Q, class(Groups, Courses, _), Count0, Count) :-
    (   memberchk(course(P, _, [_|_]), Courses),
        \+ memberchk(course(Q, must, _), Courses)
    ->  length(Groups, Size),
        Count is Count0 + Size
    ;   Count = Count0
    ).
