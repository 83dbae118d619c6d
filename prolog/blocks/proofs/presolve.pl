:- module(presolve,
          [ presolve/2                  % +Grid, -Tighter
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- autoload(library(solution_sequences), [limit/2]).
:- use_module('../classes').
:- use_module('../grid').
:- use_module(closures).
:- use_module(domains).
:- use_module(knapsacks).
:- use_module(sequencing).
:- use_module(shortages).
:- use_module(supply).
:- use_module(tables).

/** <module> Presolve: cheap propagation and counting, before any search

First the options go that a load rules out by itself (closures.pl). Then two kinds
of propagation take turns until neither narrows a domain (domains.pl): within one
group's timetable (sequencing.pl, knapsacks.pl), and among the takers of one practical
(supply.pl). At last, supply is held against demand (shortages.pl).
*/

%!  presolve(+Grid, -Tighter) is semidet.
%
%   Tighter has the plans of Grid. Its enrolments have lost options that no plan
%   uses, and their Min and Max are closer. Fails only if there is no plan.

presolve(Grid0, Grid) :-
    open_tables(Grid0, Tables0),
    tables_by_class(Tables0, Stated),
    tables_knapsacks(Tables0, Knapsacks),
    maplist(settled_class, Stated, Settled),
    maplist(within_group(Tables0), Knapsacks, Settled, Narrowed),
    length(Narrowed, Count),
    Probes is 64 // max(1, Count),
    maplist(probed(Tables0, Probes), Knapsacks, Narrowed, Probed),
    among_takers(Probed, Knapsacks, Tables0, Tables),
    \+ shortage(Tables, _),
    tables_by_class(Tables, ByClass),
    maplist(tighter_class, Stated, ByClass, Classes),
    set_classes_of_grid(Classes, Grid0, Grid).

open_tables(Grid0, Tables) :-
    grid_tables(Grid0, Tables0),
    closures(Tables0, Closures),
    (   Closures == []
    ->  Tables = Tables0
    ;   grid_classes(Grid0, Classes0),
        maplist(without_closed(Closures), Classes0, Classes),
        set_classes_of_grid(Classes, Grid0, Grid),
        grid_tables(Grid, Tables)
    ).

settled_class(Class-Domains0, Class-Domains) :-
    maplist(settled_domain, Domains0, Domains).

tighter_class(Class0-Domains0, _-Domains, Class) :-
    narrowed_class(Class0, Domains0, Domains, Class).

% The knapsacks cost more, so they wait until the other cuts have run out.
within_group(Tables, Knapsacks, Class-Domains0, Narrowed) :-
    tables_grid(Tables, Grid),
    grid_breaks(Grid, Breaks),
    findall(Cut, sequencing_cut(Breaks, Class, Domains0, Cut), Cuts),
    cut_domains(Cuts, Domains0, Domains1),
    (   Domains1 == Domains0
    ->  tables_scales(Tables, Scales),
        findall(Cut, ( balance(Scales, Knapsacks, Domains0, Balance), balance_cut(Balance, Cut) ),
                More),
        cut_domains(More, Domains0, Domains)
    ;   Domains = Domains1
    ),
    (   Domains == Domains0
    ->  Narrowed = Class-Domains
    ;   within_group(Tables, Knapsacks, Class-Domains, Narrowed)
    ).

% A pair binds only those who take both practicals. So try an elective in a pair both
% ways, and keep what either leaves. The classes share a few such probes.
probed(Tables, Probes, Knapsacks, Class-Domains0, Class-Domains) :-
    findall(P, limit(Probes, paired_elective(Class, Domains0, P)), Electives),
    foldl(probe(Tables, Knapsacks, Class), Electives, Domains0, Domains).

paired_elective(Class, Domains, P) :-
    class_pairs(Class, Pairs),
    member(domain(P, 0, Max, _, _, _, _), Domains),
    Max > 0,
    once(( member(pair(P, _, _), Pairs) ; member(pair(_, P, _), Pairs) )).

probe(Tables, Knapsacks, Class, P, Domains0, Domains) :-
    findall(Left,
            ( member(Cut, [at_least(1), at_most(0)]),
              cut_domains([P-Cut], Domains0, Case),
              within_group(Tables, Knapsacks, Class-Case, _-Left)
            ),
            [First|Others]),
    foldl(maplist(either_domain), Others, First, Domains).

among_takers(ByClass0, Knapsacks, Tables0, Tables) :-
    with_domains(ByClass0, Tables0, Tables1),
    findall(P-Open,
            ( practical_takers(Tables1, P, Takers),
              (   open_starts(Tables1, P, Takers, Starts) -> Open = Starts ; Open = none )
            ),
            Opens),
    \+ memberchk(_-none, Opens),
    maplist(within_open(Tables1, Opens), Knapsacks, ByClass0, ByClass),
    (   ByClass == ByClass0
    ->  Tables = Tables1
    ;   among_takers(ByClass, Knapsacks, Tables1, Tables)
    ).

within_open(Tables, Opens, Knapsacks, Class-Domains0, Narrowed) :-
    convlist(open_cut(Opens), Domains0, Cuts),
    (   Cuts == []
    ->  Narrowed = Class-Domains0
    ;   cut_domains(Cuts, Domains0, Domains),
        within_group(Tables, Knapsacks, Class-Domains, Narrowed)
    ).

open_cut(Opens, domain(P, _, _, Sure, Starts, _, _), P-starts(Left)) :-
    memberchk(P-Open, Opens),
    Left is Open \/ Sure,
    Starts /\ \Left =\= 0.
