:- module(census,
          [ grid_load/2,                % +Grid, ?Load
            grid_slot/2,                % +Grid, -Slot
            everyone/2,                 % +Grid, -Count
            days_where/4,               % +Grid, +Values, +Value, -Days
            weighed/5,                  % +Grid, +Unit, +Figures, +Slots, -Sum
            length_in/5,                % +Grid, +Unit, +From, +To, -Length
            class_options/4,            % +Grid, +Users, -Size, -OptionLists
            offered/4,                  % +Grid, +User, -Options, -Takers
            presence/3                  % +Grid, +Users, -Presence
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../grid').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module(practical_places).
:- use_module(workload).

/** <module> Who can be where, and sums over slots

Lists of figures have one for each slot, and sets of slots are bits.
*/

grid_load(Grid, Load) :-
    old_loads(Grid, Loads),
    member(Load, Loads).

grid_slot(Grid, Slot) :-
    grid_slots(Grid, Count),
    Last is Count - 1,
    between(0, Last, Slot).

everyone(Grid, Everyone) :-
    grid_problem(Grid, Problem),
    problem_groups(Problem, Groups),
    length(Groups, Everyone).

% The days of the slots for which the list has this Value.
days_where(Grid, Values, Value, Days) :-
    aggregate_all(sum(1 << Slot), nth0(Slot, Values, Value), Slots),
    days_in(Grid, Slots, Days).

% The sum of a figure for each of the Slots, times the slot's length.
weighed(Grid, Unit, Figures, Slots, Sum) :-
    aggregate_all(sum(Figure * Length),
                  ( nth0(From, Figures, Figure),
                    getbit(Slots, From) =:= 1,
                    To is From + 1,
                    length_in(Grid, Unit, From, To, Length)
                  ),
                  Sum).

length_in(_, places, From, To, Length) => Length is To - From.
length_in(Grid, Unit, From, To, Length) => extent(Grid, Unit, From, To, Length).

% The options that a class has for a load with these Users, or `everywhere`.
class_options(Grid, Users, Size, Own) :-
    old_classes(Grid, Classes),
    member(class(Groups, Courses, _), Classes),
    length(Groups, Size),
    findall(Options,
            ( member(course(P, _, All), Courses),
              include(counts_for(Users, P), All, Options),
              Options \== []
            ),
            Own).

counts_for(everywhere, _, _) => true.
counts_for(Users, P, option(_, _, Site)) => draws_on(Users, P, Site).

% The options that any group has for a User, P-Site, and how many groups have one.
offered(Grid, User, Options, Takers) :-
    findall(Size-Own, class_options(Grid, [User], Size, [Own]), Pairs),
    pairs_keys_values(Pairs, Sizes, OptionSets),
    sum_list(Sizes, Takers),
    ord_union(OptionSets, Options).

% For each slot, how many groups can be there.
presence(Grid, Users, Presence) :-
    findall(Size-Slots,
            ( class_options(Grid, Users, Size, Own),
              append(Own, Options),
              covered_slots(Options, Slots)
            ),
            Crowds),
    findall(Present,
            ( grid_slot(Grid, Slot),
              aggregate_all(sum(Size * getbit(Slots, Slot)), member(Size-Slots, Crowds), Present)
            ),
            Presence).
