:- module(tables,
          [ grid_tables/2,              % +Grid, -Tables
            with_domains/3,             % +ByClass, +Tables0, -Tables
            tables_grid/2, tables_scales/2, tables_by_class/2,
            practical_takers/3,         % +Tables, ?P, -Takers
            user_loads/3,               % +Tables, +User, -Loads
            user_domain/3,              % +Users, +Domains, -Domain
            slot_sums/3,                % +Tables, +Weighted, -Sums
            first_excess/4,             % +Lows, +Highs, -Excess, -Slots
            slots_where/3               % :Test, +Figures, -Slots
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../engine/grouping').
:- use_module('../../engine/shapes').
:- use_module('../../engine/tally').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(domains).
:- use_module(scales).

/** <module> The grid, laid out for counting

  - by_class: Class-Domains for each class (domains.pl).
  - takers: for each practical, Class-Domain for each class that may take it.
  - loads: the loads, by their users.
  - scales: see scales.pl.
*/

:- meta_predicate slots_where(1, +, -).

:- record tables(grid, scales, loads, by_class, takers).

%!  grid_tables(+Grid, -Tables) is det.
%!  with_domains(+ByClass, +Tables0, -Tables) is det.

grid_tables(Grid, Tables) :-
    grid_problem(Grid, Problem),
    problem_practicals(Problem, Practicals),
    maplist(practical_shape(Grid), Practicals, ShapeList),
    Shapes =.. [shapes|ShapeList],
    grid_classes(Grid, Classes),
    maplist(class_domains(Shapes), Classes, Domains),
    pairs_keys_values(ByClass, Classes, Domains),
    grid_scales(Grid, Scales),
    grid_loads(Grid, Loads),
    foldl(by_user, Loads, Pairs, []),
    grouped(Pairs, ByUser),
    ord_list_to_assoc(ByUser, Index),
    with_domains(ByClass, tables(Grid, Scales, Index, _, _), Tables).

with_domains(ByClass, Tables0, Tables) :-
    foldl(by_practical, ByClass, Pairs, []),
    grouped(Pairs, Takers),
    set_tables_fields([by_class(ByClass), takers(Takers)], Tables0, Tables).

practical_shape(Grid, Practical, Shape) :-
    practical_id(Practical, P),
    practical_spans(Grid, P, Spans),
    spans_shape(Spans, Shape).

by_user(Load, Pairs0, Pairs) :-
    Load = load(_, Users, _, _, _),
    foldl(keyed(Load), Users, Pairs0, Pairs).

keyed(Value, Key, [Key-Value|Pairs], Pairs).

by_practical(Class-Domains, Pairs0, Pairs) :-
    foldl(taker(Class), Domains, Pairs0, Pairs).

taker(Class, Domain, Pairs0, Pairs) :-
    Domain = domain(P, Min, Max, _, _, _, _),
    (   Min + Max > 0 -> Pairs0 = [P-(Class-Domain)|Pairs] ; Pairs0 = Pairs ).

%!  practical_takers(+Tables, ?P, -Takers) is nondet.
%
%   If P is not given, only for the practicals that have some.

practical_takers(Tables, P, Takers) :-
    tables_takers(Tables, All),
    (   var(P) -> member(P-Takers, All) ; memberchk(P-Own, All) -> Takers = Own ; Takers = [] ).

%!  user_loads(+Tables, +User, -Loads) is det.
%
%   The loads that have this very P-Site among their users.

user_loads(Tables, User, Loads) :-
    tables_loads(Tables, Index),
    (   get_assoc(User, Index, Own) -> Loads = Own ; Loads = [] ).

%!  user_domain(+Users, +Domains, -Domain) is nondet.
%
%   One of the Domains whose units can draw on a load with these Users.

user_domain(Users, Domains, Domain) :-
    member(P-Site, Users),
    Domain = domain(P, _, Max, _, _, Sites, _),
    memberchk(Domain, Domains),
    Max > 0,
    (   Site == any -> true ; getbit(Sites, Site) =:= 1 ).

%!  slot_sums(+Tables, +Weighted, -Sums) is det.
%
%   Weighted lists Weight-Slots. Sums has, for each slot, the weight of the sets that hold it.

slot_sums(Tables, Weighted, Sums) :-
    foldl(add_weighted, Weighted, [], Tally),
    tables_grid(Tables, Grid),
    grid_slots(Grid, Count),
    Last is Count - 1,
    findall(Sum, ( between(0, Last, Slot), tally_at(Tally, Slot, Sum) ), Sums).

add_weighted(Weight-Slots, Tally0, Tally) :-
    tally_add(Weight, [Slots], Tally0, Tally).

%!  first_excess(+Lows, +Highs, -Excess, -Slots) is semidet.
%
%   Excess is Low-High for the first slot whose Low is higher, and Slots have just these.

first_excess(Lows, Highs, Low-High, Slots) :-
    pairs_keys_values(Pairs, Lows, Highs),
    once(( member(Low-High, Pairs), Low > High )),
    slots_where(==(Low-High), Pairs, Slots).

%!  slots_where(:Test, +Figures, -Slots) is det.
%
%   The set of slots whose figure passes the Test.

slots_where(_, [], 0) :- !.
slots_where(Test, [Figure|Figures], Slots) :-
    slots_where(Test, Figures, Later),
    (   call(Test, Figure) -> Slots is Later << 1 \/ 1 ; Slots is Later << 1 ).
