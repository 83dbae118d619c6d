:- module(primitives,
          [ primitive_why/2,            % +Primitive, -Why
            among/2,                    % +Number, +Numbers
            unit_weight/6,              % +Selector, +P, +Site, +From, +To, -Weight
            draws_on/3,                 % +Users, +P, +Site
            clash/3                     % +Relation, +One, +Other
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).

/** <module> The few constraints that all rules come down to

lower.pl turns each rule into some of these, and all other modules read only
these. Why is the key of the rule that a primitive came from, such as away(7),
or always(What) if it belongs to the frame. Who is `any` or an ordered list of
groups, for each of which the primitive holds by itself.

About one group:

    enrolment(Why, Who, P, Min, Max)        it takes so many units of P; without one, none
    filter(Why, Who, Selector)              it has no unit that the Selector selects
    count(Why, Who, Selector, Min, Max)     its units' weights add up to so much
    pair(Why, Who, P, Q, Relation)          see below
    next(Why, Who, P, Qs)                   if it takes any of Qs, one of them starts as
                                            each unit of P ends, with no break between
    share(Why, Who, Share)                  its part in a load: students(N), or off(Days)

Across groups:

    load(Why, Owner, Users, Measure, Side, Runs)
    start_set(Why, P, Condition)            the spans that P's units take are `disjoint`,
                                            or their number is within size(Min, Max)

Any Max may be `inf`. Days, and each of Sets below, is a set of bits.

A selector(Ps, Sites, When) gives each unit a weight, and selects those whose
weight is not 0. Ps and Sites are `any` or ordered lists. When is `any`;
starting(Days); or touching(Sets), which weighs a unit by the number of Sets
that it has a day in.

The Relation of a pair binds each unit of P with each other unit of Q:

    before          that of P ends before that of Q starts
    spaced(Until)   if the first of them ends at End, the other starts no earlier
                    than the End-th argument of Until
    one_site        they are at the same site
    needs           whoever takes P takes Q; always beside a pair that puts Q before P

A load is the sum of a Measure over the units of Users that are under way on a
day. Users lists P-Site, where Site may be `any`. Runs lists run(Start, End,
Bound), and Side says whether the Bound is the `most` or the `least`.

    groups          each unit counts 1
    students        it counts its group's students, by default 1
    present         it counts 1, but not on the days that its group is off
    running         it counts 1, and a load of 0 keeps any bound

grid.pl restates the primitives in slots, for which the predicates here serve too.
*/

%!  primitive_why(+Primitive, -Why) is det.

primitive_why(Primitive, Why) :-
    Primitive =.. [_, Why|_].

%!  among(+Number, +Numbers) is semidet.
%
%   Numbers is `any` or a list.

among(Number, Numbers) :-
    (   Numbers == any -> true ; memberchk(Number, Numbers) ).

%!  unit_weight(+Selector, +P, +Site, +From, +To, -Weight) is det.

unit_weight(selector(Ps, Sites, When), P, Site, From, To, Weight) :-
    (   among(P, Ps), among(Site, Sites) -> span_weight(When, From, To, Weight) ; Weight = 0 ).

span_weight(any, _, _, 1).
span_weight(starting(Days), From, _, Weight) :-
    Weight is getbit(Days, From).
span_weight(touching(Sets), From, To, Weight) :-
    Span is (1 << To) - (1 << From),
    touched(Sets, Span, 0, Weight).

touched([], _, Count, Count).
touched([Set|Sets], Span, Count0, Count) :-
    Count1 is Count0 + sign(Set /\ Span),
    touched(Sets, Span, Count1, Count).

%!  draws_on(+Users, +P, +Site) is semidet.
%
%   A unit of P at Site counts towards the load that has these Users.

draws_on(Users, P, Site) :-
    memberchk(P-Where, Users),
    (   Where == any -> true ; Where == Site ).

%!  clash(+Relation, +One, +Other) is semidet.
%
%   A unit of P and another of Q, each given as option(From, To, Site), break the pair.

clash(before, option(_, To, _), option(From, _, _)) :-
    From < To.
clash(spaced(Until), option(From, To, _), option(Start, End, _)) :-
    arg(To, Until, AfterOne),
    arg(End, Until, AfterOther),
    Start < AfterOne,
    From < AfterOther.
clash(one_site, option(_, _, Site), option(_, _, Other)) :-
    Site \== Other.
