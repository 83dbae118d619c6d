:- module(group_states,
          [ subclasses/4,               % +Grid, +Placements, +Costs, -Subclasses
            group_states/3,             % +Subclasses, +Factor, -Groups
            group_number/2, group_class/2, group_automaton/2, group_row/2, group_factor/2,
            nb_set_row_of_group/2, nb_set_factor_of_group/2,
            rows_units/3,               % +Placements, +Rows, -Units
            units_rows/4                % +Placements, +Units, +GroupCount, -Rows
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../classes').
:- use_module('../../grid').
:- use_module(automaton).
:- use_module(group_costs).
:- use_module(placements).
:- use_module(transitions).

/** <module> The groups, as the row search sees them

A subclass(Numbers, Class, Automaton) has the groups of a class that share their
costs too. A group's state has its present row, and the factor by which its own costs
count against the prices. Groups is an array by group number, and Rows a list in the
same order.
*/

:- record group(number, class, automaton, row, factor).

%!  subclasses(+Grid, +Placements, +Costs, -Subclasses) is semidet.
%
%   Costs is an array by group, or `none`. Fails if some group plainly has no row.

subclasses(Grid, Placements, Costs, Subclasses) :-
    grid_classes(Grid, Classes),
    maplist(by_costs(Costs), Classes, Lists),
    append(Lists, Parts),
    empty_assoc(Layouts),
    foldl(subclass(Grid, Placements), Parts, Subclasses, Layouts, _).

by_costs(Costs, Class, Parts) :-
    class_groups(Class, Numbers),
    map_list_to_pairs(costs_of(Costs), Numbers, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, ByCosts),
    maplist(part(Class), ByCosts, Parts).

costs_of(none, _, Own) => no_costs(Own).
costs_of(Costs, G, Own) => arg(G, Costs, Own).

part(Class, Costs-Numbers, part(Numbers, Class, Costs)).

% Classes that differ only in their options share a layout, and so its transitions.
subclass(Grid, Placements, part(Numbers, Class, Costs), Subclass, Layouts0, Layouts) :-
    Subclass = subclass(Numbers, Class, Automaton),
    class_rules(Grid, Class, Costs, Rules),
    (   get_assoc(Rules, Layouts0, Layout)
    ->  Layouts = Layouts0
    ;   row_layout(Grid, Placements, Rules, Layout),
        put_assoc(Rules, Layouts0, Layout, Layouts)
    ),
    automaton(Grid, Placements, Layout, Class, Costs, Automaton).

%!  group_states(+Subclasses, +Factor, -Groups) is det.
%
%   All rows are empty.

group_states(Subclasses, Factor, Groups) :-
    foldl(add_size, Subclasses, 0, Count),
    compound_name_arity(Groups, groups, Count),
    maplist(enter_subclass(Factor, Groups), Subclasses).

add_size(subclass(Numbers, _, _), Count0, Count) :-
    length(Numbers, Size),
    Count is Count0 + Size.

enter_subclass(Factor, Groups, subclass(Numbers, Class, Automaton)) :-
    maplist(enter_group(Factor, Groups, Class, Automaton), Numbers).

enter_group(Factor, Groups, Class, Automaton, G) :-
    arg(G, Groups, group(G, Class, Automaton, [], Factor)).

%!  rows_units(+Placements, +Rows, -Units) is det.
%!  units_rows(+Placements, +Units, +GroupCount, -Rows) is det.
%
%   Units are in slots.

rows_units(Placements, Rows, Units) :-
    findall(unit(G, P, Site, From, To),
            ( nth1(G, Rows, Row),
              member(Id, Row),
              placement(Placements, Id, placement(_, P, From, To, Site))
            ),
            Units).

units_rows(Placements, Units, Count, Rows) :-
    maplist(timed_placement(Placements), Units, Timed),
    msort(Timed, Sorted),
    findall(G, between(1, Count, G), Numbers),
    foldl(take_row, Numbers, Rows, Sorted, []).

timed_placement(Placements, unit(G, P, Site, From, To), timed(G, From, Id)) :-
    practical_placements(Placements, P, All),
    memberchk(placement(Id, P, From, To, Site), All).

take_row(G, Row, Timed0, Timed) :-
    (   Timed0 = [timed(G, _, Id)|Later]
    ->  Row = [Id|More],
        take_row(G, More, Later, Timed)
    ;   Row = [], Timed = Timed0
    ).
