:- module(unit_reasons,
          [ unit_reason/3,              % +Problem, +Groups, -Finding
            compulsory_practicals/3     % +Problem, +G, -Ps
          ]).
:- encoding(utf8).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../engine/bitsets').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module('../spans').

/** <module> Why a unit that a group must take can't be taken at all

These reasons are read off the primitives, in days, so that they can name the rule
to blame. A _pin_ is a count whose key names a group and a practical; pin(Key, P,
Sites, When) has the parts of its selector.
*/

%!  unit_reason(+Problem, +Groups, -Finding) is nondet.
%
%   Groups are those of a class. A reason that rests on what is stated of one group
%   names only the first.

unit_reason(Problem, [G|Gs], finding(Kind, [groups(Groups)|Fields])) :-
    own_primitives(Problem, G, Primitives, Pins),
    compulsory_practicals(Problem, G, Compulsory),
    reason(Kind, Problem, Primitives, Pins, Compulsory, Fields),
    (   ( Pins = [_|_] ; memberchk(filter(_, [_], _), Primitives) )
    ->  Groups = [G]
    ;   Groups = [G|Gs]
    ).

%!  compulsory_practicals(+Problem, +G, -Ps) is det.
%
%   The practicals that G must take or is pinned to, and all that these need.

compulsory_practicals(Problem, G, Ps) :-
    own_primitives(Problem, G, Primitives, Pins),
    findall(P, ( member(enrolment(_, _, P, Min, _), Primitives), Min > 0
               ; member(pin(_, P, _, _), Pins)
               ),
            Stated),
    with_prerequisites(Stated, Primitives, [], Ps).

own_primitives(Problem, G, Primitives, Pins) :-
    problem_primitives(Problem, All),
    include(holds_for(G), All, Primitives),
    convlist(pin(G), Primitives, Pins).

holds_for(G, Primitive) :-
    Primitive =.. [Name, _, Who|_],
    \+ memberchk(Name, [load, start_set]),
    among(G, Who).

pin(G, count(Key, _, selector([P], Sites, When), _, _), pin(Key, P, Sites, When)) :-
    Key =.. [_, G, P].

with_prerequisites([], _, Ps, Ps).
with_prerequisites([P|Later], Primitives, Ps0, Ps) :-
    findall(Q, ( \+ memberchk(P, Ps0), member(pair(_, _, P, Q, needs), Primitives) ), Qs, Later),
    ord_add_element(Ps0, P, Ps1),
    with_prerequisites(Qs, Primitives, Ps1, Ps).

reason(cycle, _, Primitives, _, Compulsory, [practicals(Cycle)]) :-
    findall(P-Q, ( follows(Primitives, P, Q), subset([P, Q], Compulsory) ), Links),
    aggregate_all(min(Length, Round), shortest_round(Links, Round, Length), min(_, Cycle)).
reason(pins, _, Primitives, Pins, Compulsory, Fields) :-
    member(P, Compulsory),
    setof(Sites-When, Key^member(pin(Key, P, Sites, When), Pins), Places),
    fewest_units(Places, Needs),
    (   memberchk(enrolment(_, _, P, _, Has), Primitives) -> true ; Has = 0 ),
    Needs > Has,
    findall(Key, member(pin(Key, P, _, _), Pins), Keys),
    Fields = [practicals([P]), rules(Keys), needs(Needs), has(Has), unit(units)].
reason(prerequisite, _, Primitives, _, Compulsory, [practicals([P, Q])]) :-
    member(pair(_, _, P, Q, needs), Primitives),
    ord_memberchk(P, Compulsory),
    memberchk(enrolment(_, _, P, _, _), Primitives),
    \+ memberchk(enrolment(_, _, Q, _, _), Primitives).
reason(Kind, Problem, Primitives, Pins, Compulsory, [practicals([P])|Fields]) :-
    member(P, Compulsory),
    problem_practical(Problem, P, Practical),
    calendar_spans(Problem, Practical, Spans),
    (   practical_sites(Practical, []) -> Sites = [0] ; practical_sites(Practical, Sites) ),
    findall(Key-Selector, member(filter(Key, _, Selector), Primitives), Filters),
    (   Spans == []
    ->  Kind = too_long, longest_stretch(Problem, Practical, 0, Fields)
    ;   member(pin(Key, P, Where, When), Pins),
        Fields = [pin(Key)|Others],
        include(within(selector([P], any, When), P), Spans, Pinned),
        findall(Site, ( member(Site, Sites), among(Site, Where) ), There),
        pin_reason(Kind, When, unit(Problem, Practical, Pinned, There), Filters, Others)
    ;   Kind = no_option,
        emptied(unit(Problem, Practical, Spans, Sites), Filters, Fields)
    ).

% One unit can fit a pin on its day and another on its site.
fewest_units(Places, Units) :-
    findall(Sites-When, ( member(Sites-When, Places), Sites \== any, When \== any ), Full),
    aggregate_all(count, ( member(any-When, Places), \+ memberchk(_-When, [_-any|Full]) ), Days),
    aggregate_all(count, ( member(Sites-any, Places), \+ memberchk(Sites-_, [any-_|Full]) ), Wards),
    length(Full, Both),
    Units is max(1, Both + max(Days, Wards)).

pin_reason(pin_day_off, starting(0), _, _, []).
pin_reason(pin_calendar, starting(Set), unit(_, _, [], _), _, [days(Days)]) :-
    bits_values(Set, Days).
pin_reason(Kind, When, Unit, Filters, Fields) :-
    Unit = unit(_, _, [_|_], _),
    emptied(Unit, Filters, Fields),
    (   When == any -> Kind = no_option ; Kind = pin_blocked ).

                 /*******************************
                 *            FILTERS           *
                 *******************************/

% The Filters leave the unit no span at any site. If one rule takes all that the
% other rules on starts leave, the Fields name it.
emptied(Unit, Filters, Fields) :-
    Unit = unit(Problem, Practical, Spans, Sites),
    practical_id(Practical, P),
    \+ ( member(Span, Spans), is_left(Filters, P, Sites, Span) ),
    (   member(Key-Selector, Filters),
        findall(Key-Own, member(Key-Own, Filters), Blamed),
        findall(Other-Own,
                ( problem_primitive(Problem, filter(Other, any, Own)), Other \== Key ),
                Common),
        include(is_left(Common, P, Sites), Spans, [First|Later]),
        \+ ( member(Span, [First|Later]), is_left(Blamed, P, Sites, Span) )
    ->  figures(Selector, unit(Problem, Practical, [First|Later], Sites), Figures),
        Fields = [rules([Key]), spans([First|Later])|Figures]
    ;   Fields = [rules([]), spans(Spans)]
    ).

is_left(Filters, P, Sites, Start-End) :-
    member(Site, Sites),
    \+ ( member(_-Selector, Filters), \+ unit_weight(Selector, P, Site, Start, End, 0) ),
    !.

within(Selector, P, Start-End) :-
    \+ unit_weight(Selector, P, any, Start, End, 0).

figures(selector(_, _, touching([Set])), unit(Problem, Practical, Spans, _), Fields) =>
    ranges_bits(Spans, Covered),
    Within is Set /\ Covered,
    bits_values(Within, Days),
    (   longest_stretch(Problem, Practical, Set, Figures) -> true ; Figures = [] ),
    Fields = [days(Days)|Figures].
figures(selector(_, [_|_], any), unit(_, _, _, [Site]), Fields) => Fields = [site(Site)].
figures(_, _, Fields) => Fields = [].

% The longest stretch without a break or a day of the set Away, if it is too short.
longest_stretch(Problem, Practical, Away, [needs(Needs), has(Has), unit(Period)]) :-
    practical_length(Practical, Length),
    Length =.. [Period, Needs],
    \+ has_span(Problem, Practical, Away),
    (   between(1, Needs, Less),
        Has is Needs - Less,
        Shorter =.. [Period, Has],
        set_practical_fields([length(Shorter)], Practical, Cut),
        (   Has =:= 0 ; has_span(Problem, Cut, Away) )
    ->  true
    ).

has_span(Problem, Practical, Away) :-
    calendar_spans(Problem, Practical, Spans),
    member(Start-End, Spans),
    range_bits(Start, End, Days),
    Days /\ Away =:= 0.

                 /*******************************
                 *            CYCLES            *
                 *******************************/

follows(Primitives, P, Q) :-
    (   member(pair(_, _, Q, P, before), Primitives) ; member(next(_, _, Q, [P]), Primitives) ).

% Each practical of a Round follows the next, and the last follows the first.
shortest_round(Links, Round, Length) :-
    setof(P, Q^member(P-Q, Links), Ps),
    member(First, Ps),
    way_back([[First]], [First], Links, First, Reversed),
    reverse(Reversed, Round),
    length(Round, Length).

way_back([[P|Before]|Ways0], Seen0, Links, First, Way) :-
    (   memberchk(P-First, Links)
    ->  Way = [P|Before]
    ;   findall(Q, ( member(P-Q, Links), \+ memberchk(Q, Seen0) ), Qs),
        findall([Q, P|Before], member(Q, Qs), Longer),
        append(Ways0, Longer, Ways),
        append(Qs, Seen0, Seen),
        way_back(Ways, Seen, Links, First, Way)
    ).
