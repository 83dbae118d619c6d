:- module(timetable,
          [ units_timetable/3,          % +Problem, +Units, -Timetable
            add_unit/3,                 % +Unit, +Timetable0, -Timetable
            timetable_problem/2,
            group_units/3,              % +Timetable, +G, -Units
            user_units/3,               % +Timetable, +User, -Units
            group_share/3,              % +Timetable, +G, ?Share
            units_of/3,                 % +Units, +Ps, -Fewer
            units_by_start/2,           % +Units, -Lists
            unit_group/2, unit_practical/2, unit_site/2, unit_start/2, unit_end/2
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../engine/grouping').
:- use_module(problem).

/** <module> A timetable in days, indexed by group, by practical and by site

It may be unfinished, and its units may break any rule.
*/

:- record timetable(problem, index, shares).
:- record unit(group, practical, site, start, end).

%!  units_timetable(+Problem, +Units, -Timetable) is det.

units_timetable(Problem, Units, timetable(Problem, Index, Shares)) :-
    foldl(index_entries, Units, Entries, []),
    grouped_assoc(Entries, Index),
    findall(G-Share, problem_primitive(Problem, share(_, [G], Share)), Pairs),
    grouped_assoc(Pairs, Shares).

index_entries(Unit, [G-Unit, (P-any)-Unit|Entries0], Entries) :-
    Unit = unit(G, P, Site, _, _),
    (   Site =:= 0 -> Entries0 = Entries ; Entries0 = [(P-Site)-Unit|Entries] ).

listed(Key, Assoc, List) :-
    (   get_assoc(Key, Assoc, Found) -> List = Found ; List = [] ).

%!  add_unit(+Unit, +Timetable0, -Timetable) is det.

add_unit(Unit, timetable(Problem, Index0, Shares), timetable(Problem, Index, Shares)) :-
    index_entries(Unit, Entries, []),
    foldl(add_entry, Entries, Index0, Index).

add_entry(Key-Unit, Index0, Index) :-
    listed(Key, Index0, Units),
    put_assoc(Key, Index0, [Unit|Units], Index).

%!  group_units(+Timetable, +G, -Units) is det.
%!  user_units(+Timetable, +User, -Units) is det.
%
%   The units of a group, and those of P-Site, where Site may be `any`.

group_units(timetable(_, Index, _), G, Units) :-
    listed(G, Index, Units).

user_units(timetable(_, Index, _), User, Units) :-
    listed(User, Index, Units).

%!  group_share(+Timetable, +G, ?Share) is semidet.
%
%   A share primitive says this of the group.

group_share(timetable(_, _, Shares), G, Share) :-
    get_assoc(G, Shares, Own),
    memberchk(Share, Own).

%!  units_of(+Units, +Ps, -Fewer) is det.
%
%   Those of the practicals Ps, which is a list or `any`.

units_of([], _, []).
units_of([Unit|Row], Ps, Units0) :-
    Unit = unit(_, P, _, _, _),
    (   ( Ps == any ; memberchk(P, Ps) ) -> Units0 = [Unit|Units] ; Units0 = Units ),
    units_of(Row, Ps, Units).

%!  units_by_start(+Units, -Lists) is det.
%
%   Each of the Lists has the units that start together, and the earliest comes first.

units_by_start(Units, Lists) :-
    map_list_to_pairs(unit_start, Units, Keyed),
    grouped(Keyed, Grouped),
    pairs_values(Grouped, Lists).
