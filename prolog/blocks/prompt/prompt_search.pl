:- module(prompt_search,
          [ search_posted/4             % +Model, +Options, -Outcome, -Backtracks
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../../engine/labelling').
:- use_module('../../engine/run').
:- use_module('../grid').
:- use_module('../model/model_units').
:- use_module('../search/labelling/phases').
:- use_module('../search/labelling/strategies').
:- use_module('../search/search').

/** <module> Search a model that is posted already, and may have further constraints

These may tell any two groups apart, so the addition `symmetry` is never the
default here. Row repair does not see them, so `auto` offers its timetable to
the model, and turns to the portfolio if the model refuses it.
*/

%!  search_posted(+Model, +Options, -Outcome, -Backtracks) is det.
%
%   Outcome is `solved`, `infeasible` or `unknown`. Options are strategy(auto,
%   paper or s1..s7), time_limit(Seconds), and those of label_model/5.

search_posted(Model, Options, Outcome, Backtracks) :-
    option(strategy(Strategy), Options, auto),
    findall(Single, phases(Single, _), Singles),
    must_be(oneof([auto, paper|Singles]), Strategy),
    option(time_limit(Seconds), Options, 60),
    with_run([time_limit(Seconds)], counted_search(Strategy, Model, Options, Result), Notes),
    option(backtracks(Backtracks), Notes, 0),
    (   ( var(Result) ; Result == limit ) -> Outcome = unknown ; Outcome = Result ).

counted_search(Strategy, Model, Options, Result, Run) :-
    note(Run, backtracks(0)),
    by_strategy(Strategy, Model, Options, Run, Result).

by_strategy(auto, Model, Options, Run, Result) =>
    model_grid(Model, Grid),
    grid_problem(Grid, Problem),
    option(seed(Seed), Options, 0),
    search(Problem, [seed(Seed), improve(false)], Notes),
    (   memberchk(status(infeasible), Notes)
    ->  Result = infeasible
    ;   memberchk(units(Timetable), Notes),
        model_units(Model, Units),
        maplist(adopt(Grid, Timetable), Units),
        try(s3, Model, [], Run, solved)
    ->  Result = solved
    ;   restarts(next_try(Model, Options, Run), Result)
    ).
by_strategy(paper, Model, Options, Run, Result) =>
    restarts(next_try(Model, Options, Run), Result).
by_strategy(Single, Model, Options, Run, Result) =>
    try(Single, Model, Options, Run, Result).

adopt(Grid, Timetable, Unit) :-
    unit_group(Unit, G),
    unit_practical(Unit, P),
    unit_occurrence(Unit, Occurrence),
    findall(Day-At, member(unit(G, P, At, Day, _), Timetable), Places),
    msort(Places, InOrder),
    (   nth1(Occurrence, InOrder, Day-Site)
    ->  day_slot(Grid, Day, Start),
        unit_start(Unit, Start),
        unit_site(Unit, Site)
    ;   unit_taken(Unit, 0)
    ).

next_try(Model, Options, Run, Index, Result) :-
    portfolio_try(Index, Options, _, Strategy, Setting),
    (   model_has_counts(Model) -> Additions = [chain_first] ; Additions = [] ),
    option(additions(Chosen), Options, Additions),
    try(Strategy, Model, [additions(Chosen)|Setting], Run, Result).

try(Strategy, Model, Options, Run, Result) :-
    phases(Strategy, Phases),
    new_counter(Counter),
    label_model(Phases, Model, Options, Counter, Found),
    counted(Counter, Backtracks),
    noted(Run, backtracks(Earlier)),
    Total is Earlier + Backtracks,
    note(Run, backtracks(Total)),
    Result = Found.
