:- module(classes,
          [ group_classes/5,            % +GroupCount, +Options, +Common, +Own, -Classes
            class_groups/2, class_enrolments/2, class_pairs/2, class_nexts/2, class_counts/2,
            class_students/2, class_off/2,
            set_enrolments_of_class/3, set_class_fields/3,
            class_enrolment/3,          % +Class, ?P, -Enrolment
            class_size/2,               % +Class, -Groups
            class_share/4               % +Class, +Measure, +Slot, -Share
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(primitives).

/** <module> Classes of groups that no primitive tells apart

Groups of one class can swap timetables. A class has its primitives in slots,
without Why and Who:

  - groups: an ordered list.
  - enrolments: enrolment(P, Min, Max, Options) for each practical that they may
    take, by P. Max is a number, and at least 1 and Min. Options lists
    option(From, To, Site) in standard order. It is empty if they can't take P.
  - counts: count(Selector, Min, Max), where the selector's Ps is a list.
  - pairs: pair(P, Q, Relation), and nexts: next(P, Qs). All of these practicals
    have options. Only `spaced` and `one_site` pair a practical with itself.
  - students, off: their size, and the set of slots in which they are not present.

Whatever concerns a single unit is in the options and nowhere else: each filter,
and each count that amounts to one, such as a pin on a practical that is taken once.
*/

:- record class(groups, enrolments, counts, pairs, nexts, students, off).

%!  group_classes(+GroupCount, +Options, +Common, +Own, -Classes) is det.
%
%   The P-th argument of Options has all options of P. Common lists the primitives
%   that hold for every group, and Own has G-Primitive for the others.

group_classes(GroupCount, Options0, Common, Own, Classes) :-
    findall(G-group, between(1, GroupCount, G), Everyone, Own),
    sort(Everyone, Sorted),
    group_pairs_by_key(Sorted, ByGroup),
    transpose_pairs(ByGroup, ByPrimitives),
    group_pairs_by_key(ByPrimitives, Alike),
    partition(is_filter, Common, Filters, Others),
    Options0 =.. [options|Lists0],
    foldl(filtered_options(Filters), Lists0, Lists, 1, _),
    Options =.. [options|Lists],
    maplist(class(Options, Others), Alike, Unordered),
    msort(Unordered, Classes).

is_filter(filter(_)).

filtered_options(Filters, Options0, Options, P, Next) :-
    foldl(filtered(P), Filters, Options0, Options),
    Next is P + 1.

filtered(P, filter(Selector), Options0, Options) :-
    Selector = selector(Ps, _, _),
    (   among(P, Ps) -> weighing(Options0, Selector, P, 0, 0, Options) ; Options = Options0 ).

% The options whose weight is within Min..Max.
weighing([], _, _, _, _, []).
weighing([Option|Options], Selector, P, Min, Max, Kept0) :-
    Option = option(From, To, Site),
    unit_weight(Selector, P, Site, From, To, Weight),
    (   Selector = selector(_, any, _)
    ->  same_span(Options, From, To, Alike, Tail, Later)
    ;   Alike = Tail, Later = Options
    ),
    (   Weight >= Min, Weight =< Max -> Kept0 = [Option|Alike], Kept = Tail ; Kept0 = Kept ),
    weighing(Later, Selector, P, Min, Max, Kept).

% The other sites of a span weigh as much.
same_span(Options0, From, To, Alike, Tail, Later) :-
    (   Options0 = [Option|Options], Option = option(From, To, _)
    ->  Alike = [Option|More],
        same_span(Options, From, To, More, Tail, Later)
    ;   Alike = Tail, Later = Options0
    ).

class(Options, Common, Own-Groups, Class) :-
    Class = class(Groups, Enrolments, Counts, Pairs, Nexts, Students, Off),
    append(Common, Own, Primitives),
    include(is_filter, Own, Filters),
    convlist(enrolment(Options, Filters), Primitives, Unordered),
    msort(Unordered, Enrolments0),
    convlist(count_on(Enrolments0), Primitives, Counts0),
    partition(is_total, Counts0, Totals, Counts1),
    foldl(bound_total, Totals, Enrolments0, Enrolments1),
    foldl(count_as_filter, Counts1, Enrolments1-Counts2, Enrolments2-[]),
    without_impossible(Primitives, Enrolments2, Enrolments3),
    maplist(capped, Enrolments3, Enrolments),
    exclude(always_holds(Enrolments), Counts2, Counts),
    findall(Next, binding_next(Primitives, Enrolments, Next), AllNexts),
    sort(AllNexts, Nexts),
    findall(Pair, binding_pair(Primitives, Nexts, Enrolments, Pair), AllPairs),
    sort(AllPairs, Pairs),
    (   memberchk(students(Students), Primitives) -> true ; Students = 1 ),
    (   memberchk(off(Off), Primitives) -> true ; Off = 0 ).

enrolment(All, Filters, enrolment(P, Min, Max), enrolment(P, Min, Max, Options)) :-
    arg(P, All, Options0),
    foldl(filtered(P), Filters, Options0, Options).

% No more units fit than spans that don't overlap.
capped(enrolment(P, Min, Max0, Options), enrolment(P, Min, Max, Options)) :-
    (   Max0 == 1
    ->  Max = 1
    ;   foldl(take_if_free, Options, 0-0, Fitting-_),
        Max is max(max(1, Min), min(Max0, Fitting))
    ).

take_if_free(option(From, To, _), Count0-Free0, Count-Free) :-
    (   From >= Free0 -> Count is Count0 + 1, Free = To ; Count = Count0, Free = Free0 ).

                 /*******************************
                 *            COUNTS            *
                 *******************************/

count_on(Enrolments, count(selector(Wanted, Sites, When), Min, Max), Count) :-
    findall(P, ( member(enrolment(P, _, _, _), Enrolments), among(P, Wanted) ), Ps),
    Count = count(selector(Ps, Sites, When), Min, Max).

is_total(count(selector([_], any, any), _, _)).

bound_total(count(selector([P], _, _), Low, High), Enrolments0, Enrolments) :-
    selectchk(enrolment(P, Min0, Max0, Options0), Enrolments0,
              enrolment(P, Min, Max, Options), Enrolments),
    Min is max(Min0, Low),
    (   High == inf -> Most = Max0 ; Most is min(Max0, High) ),
    (   Most >= max(1, Min) -> Max = Most, Options = Options0 ; Max is max(1, Min), Options = [] ).

count_as_filter(count(Selector, 0, 0), Enrolments0-Counts0, After) =>
    maplist(without_selected(Selector), Enrolments0, Enrolments),
    After = Enrolments-Counts0.
count_as_filter(count(Selector, Low, High), Enrolments0-Counts0, After),
        Selector = selector([P], _, _), memberchk(enrolment(P, _, 1, _), Enrolments0) =>
    selectchk(enrolment(P, Min0, 1, Options0), Enrolments0,
              enrolment(P, Min, 1, Options), Enrolments),
    Min is max(Min0, sign(Low)),
    weighing(Options0, Selector, P, Low, High, Options),
    After = Enrolments-Counts0.
count_as_filter(Count, Enrolments-Counts0, After) =>
    Counts0 = [Count|Counts],
    After = Enrolments-Counts.

without_selected(Selector, enrolment(P, Min, Max, Options0), enrolment(P, Min, Max, Options)) :-
    filtered(P, filter(Selector), Options0, Options).

always_holds(Enrolments, count(selector(Ps, _, When), 0, High)) :-
    (   When = touching(Sets) -> length(Sets, Heaviest) ; Heaviest = 1 ),
    foldl(add_most(Ps), Enrolments, 0, Units),
    Units * Heaviest =< High.

add_most(Ps, enrolment(P, _, Max, _), Units0, Units) :-
    (   ord_memberchk(P, Ps) -> Units is Units0 + Max ; Units = Units0 ).

                 /*******************************
                 *             PAIRS            *
                 *******************************/

% Nobody can take what comes before itself, or needs what can't be had.
without_impossible(Primitives, Enrolments0, Enrolments) :-
    (   member(Primitive, Primitives),
        impossible(Primitive, Enrolments0, P),
        selectchk(enrolment(P, Min, Max, [_|_]), Enrolments0, enrolment(P, Min, Max, []), Fewer)
    ->  without_impossible(Primitives, Fewer, Enrolments)
    ;   Enrolments = Enrolments0
    ).

impossible(pair(P, P, before), _, P).
impossible(next(P, [P]), _, P).
impossible(pair(P, Q, needs), Enrolments, P) :-
    \+ is_open(Enrolments, Q).

is_open(Enrolments, P) :-
    memberchk(enrolment(P, _, _, [_|_]), Enrolments).

binding_next(Primitives, Enrolments, next(P, Qs)) :-
    member(next(P, Wanted), Primitives),
    is_open(Enrolments, P),
    include(is_open(Enrolments), Wanted, Qs),
    Qs \== [].

binding_pair(Primitives, _, Enrolments, pair(P, Q, Relation)) :-
    member(pair(P, Q, Relation), Primitives),
    is_open(Enrolments, P),
    memberchk(enrolment(Q, Min, Max, [_|_]), Enrolments),
    (   Relation == needs -> Min =:= 0, P \== Q ; ( P \== Q ; Max > 1 ) ).
% Implied, and a help to every search: the only unit that can follow comes last.
binding_pair(_, Nexts, Enrolments, pair(P, Q, before)) :-
    member(next(P, [Q]), Nexts),
    P \== Q,
    memberchk(enrolment(Q, _, 1, _), Enrolments).

                 /*******************************
                 *            ACCESS            *
                 *******************************/

%!  class_enrolment(+Class, ?P, -Enrolment) is nondet.
%
%   Semidet if P is given.

class_enrolment(Class, P, Enrolment) :-
    class_enrolments(Class, Enrolments),
    Found = enrolment(P, _, _, _),
    (   var(P) -> member(Found, Enrolments) ; memberchk(Found, Enrolments) ),
    Enrolment = Found.

%!  class_size(+Class, -Groups) is det.

class_size(Class, Size) :-
    class_groups(Class, Groups),
    length(Groups, Size).

%!  class_share(+Class, +Measure, +Slot, -Share) is det.
%
%   What one unit of the class adds to a load in this Slot.

class_share(Class, students, _, Share) => class_students(Class, Share).
class_share(Class, present, Slot, Share) => class_off(Class, Off), Share is 1 - getbit(Off, Slot).
class_share(_, _, _, Share) => Share = 1.
