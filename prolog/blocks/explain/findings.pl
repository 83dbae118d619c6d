:- module(findings,
          [ finding_in_days/3,          % +Grid, +InSlots, -InDays
            practical_supply/3          % +Grid, ?P, -Fields
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../engine/bitsets').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../proofs/shortages').
:- use_module('../proofs/tables').

/** <module> Findings, as Python gets them

docs/explanations.md lists the kinds. A finding(Kind, Fields) has some of:

    groups(Gs)  practicals(Ps)  owner(Owner)  site(S)  pool(K)  days(Days)
    needs(N)  has(N)  unit(Word)  rules(Keys)  pin(Key)  spans(Spans)

The witnesses of the proofs have slots(Set) or starts(Set) for the days,
takers(Takers) for the groups, and why(Why) for a pool or a rule.
*/

%!  finding_in_days(+Grid, +InSlots, -InDays) is det.

finding_in_days(Grid, finding(Kind, InSlots), finding(Kind, InDays)) :-
    maplist(field(Grid), InSlots, InDays).

field(Grid, slots(Slots), Field) =>
    slots_days(Grid, Slots, Set),
    bits_values(Set, Days),
    Field = days(Days).
field(Grid, starts(Set), Field) =>
    bits_values(Set, Starts),
    maplist(slot_day(Grid), Starts, Days),
    Field = days(Days).
field(_, takers(Takers), Field) =>
    pairs_keys(Takers, Classes),
    maplist(class_groups, Classes, Lists),
    ord_union(Lists, Groups),
    Field = groups(Groups).
field(_, why(always(take(K))), Field) => Field = pool(K).
field(_, why(Key), Field) => Field = rules([Key]).
field(_, owner(practicals(Ps)), Field) => Field = practicals(Ps).
field(_, Other, Field) => Field = Other.

%!  practical_supply(+Grid, ?P, -Fields) is nondet.
%
%   The places that a practical needs in every plan, and the most that it has.

practical_supply(Grid, P, Fields) :-
    grid_tables(Grid, Tables),
    compulsory_takers(Tables, P, Takers),
    places(Tables, P, Takers, groups, InSlots),
    maplist(field(Grid), InSlots, Fields).
