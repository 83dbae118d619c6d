:- module(weekly_complete,
          [ complete_search/5,          % +Grid, +Ks, +Counter, +Options, -Outcome
            better_places/6             % +Grid, +Homes, +Value, +Limit, :Found, -Outcome
          ]).
:- encoding(utf8).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module('../../engine/labelling').
:- use_module('../model/weekly_model').
:- use_module('../model/weekly_objective').
:- use_module(meeting_labelling).

/** <module> Complete searches on the CLP(FD) model of the weekly timetable
*/

:- meta_predicate better_places(+, +, +, +, 2, -).

%!  complete_search(+Grid, +Ks, +Counter, +Options, -Outcome) is det.
%
%   Place the classes Ks, as if there were no others. Outcome is solved(Places), `limit`, or
%   `infeasible`, which then holds for the whole problem too. Options are those of
%   restart_setting/6, and bound the longest try.

complete_search(Grid, Ks, Counter, Options, Outcome) :-
    findall(Found, once(search_model(Grid, Ks, Counter, Options, Found)), [Outcome]).

search_model(Grid, Ks, Counter, Options, Outcome) :-
    post_model(Grid, [classes(Ks)], Model),
    new_labelling(Grid, Counter, [], Labelling),
    model_meetings(Model, Meetings),
    restarts(short_tries_first(Labelling, Meetings, Options), Result),
    (   Result == solved
    ->  model_places(Model, Places), Outcome = solved(Places)
    ;   Outcome = Result
    ).
search_model(_, _, _, _, infeasible).

% Two short tries teach the third which meetings to begin with.
short_tries_first(Labelling, Meetings, Options, Index, Outcome) :-
    Index < 3,
    selectchk(backtracks(Most), Options, Others),
    (   Index < 2 -> Limit is Most // 8 ; Limit = Most ),
    labelling_try(Labelling, Meetings, Index, [backtracks(Limit)|Others], Outcome).

%!  better_places(+Grid, +Homes, +Value, +Limit, :Found, -Outcome) is det.
%
%   Branch and bound, from a known Value, which is Moves-Cost. Found(Value, Places) is called
%   for each better timetable. Outcome is `infeasible` if none is better than the last, or
%   `limit` after about so many backtracks.

better_places(Grid, Homes, Value, Limit, Found, Outcome) :-
    findall(K-Places, member(homes(K, _, Places), Homes), Hints),
    new_counter(Counter),
    new_labelling(Grid, Counter, Hints, Labelling),
    findall(Result,
            ( post_model(Grid, [], Model),
              model_moves(Model, Homes, Moves),
              model_cost(Model, Cost),
              descend(Value, bound(Model, Moves-Cost, Labelling, Counter, Limit, Found), Result)
            ),
            [Outcome|_]).

descend(Best, Bound, Outcome) :-
    Bound = bound(Model, Value, Labelling, Counter, Limit, Found),
    counted(Counter, Used),
    Left is max(0, Limit - Used),
    findall(Result, once(better(Model, Value, Best, Labelling, Left, Result)), [First]),
    (   First = solved(Better, Places)
    ->  call(Found, Better, Places),
        descend(Better, Bound, Outcome)
    ;   Outcome = First
    ).

better(Model, Moves-Cost, Fewest-Least, Labelling, Limit, Outcome) :-
    ( Moves #< Fewest ; Moves #= Fewest, Cost #< Least ),
    model_meetings(Model, Meetings),
    restarts(short_tries_first(Labelling, Meetings, [backtracks(Limit)]), Result),
    Result \== infeasible,
    (   Result == solved
    ->  model_places(Model, Places), Outcome = solved(Moves-Cost, Places)
    ;   Outcome = limit
    ).
better(_, _, _, _, _, infeasible).
