:- module(count_model,
          [ count_model/3               % +Grid, -Intakes, -Rows
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../grid').
:- use_module('../problem').
:- use_module(count_links).
:- use_module(count_loads).
:- use_module(count_series).
:- use_module(demand).
:- use_module(levels).
:- use_module(sums).

/** <module> The rules, stated on how many units take each span

Who goes where is forgotten, so every plan gives a solution but not the other
way round. An intake(P, From, To, Count, Sofar, Used) has three quantities (see
sums.pl) for one span: the units that take it, those that take it or an earlier
one, and whether it is a start day. Used is `none` where no rule asks.
*/

%!  count_model(+Grid, -Intakes, -Rows) is semidet.
%
%   State the model and propagate. Rows are the sums for its linear relaxation.
%   Fails only if there is no plan.

count_model(Grid, Intakes, Rows) :-
    phrase(model(Grid, AllSeries), Sums),
    maplist(arg(3), AllSeries, ByPractical),
    append(ByPractical, Intakes),
    maplist(arg(1), Sums, Quantities),
    settle(Quantities),
    convlist(row_quantity, Sums, Rows).

row_quantity(row(Quantity), Quantity).

model(Grid, AllSeries) -->
    { grid_demands(Grid, Demands),
      grid_problem(Grid, Problem),
      problem_rules(Problem, Rules),
      problem_pools(Problem, Pools),
      old_loads(Grid, Loads)
    },
    foldl(series(Grid), Demands, AllSeries),
    foldl(link(Grid, AllSeries), Rules),
    foldl(resource(AllSeries), Loads),
    foldl(pool(AllSeries), Pools),
    no_overlap(Grid, AllSeries).

pool(AllSeries, pool(_, _, Ps, Takes)) -->
    { include(series_among(Ps), AllSeries, Offered),
      maplist(total_term, Offered, Terms),
      sum_list(Takes, Wanted)
    },
    bounded(row, Terms, Wanted, Wanted, _).

total_term(series(_, _, _, Total, _), 1*Total).
