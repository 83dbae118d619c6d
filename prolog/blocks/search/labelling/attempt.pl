:- module(attempt,
          [ attempt/5                   % +Grid, +Phases, +Options, +Counter, -Outcome
          ]).
:- encoding(utf8).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../../model/model').
:- use_module('../../model/model_units').
:- use_module(phases).

/** <module> One try: post the model, bound its objective, and label it
*/

%!  attempt(+Grid, +Phases, +Options, +Counter, -Outcome) is det.
%
%   Outcome is solved(UnitsInSlots, Moves, Score), `infeasible` or `limit`.
%   Options are those of post_model/3 and label_model/5, and two bounds, whose
%   number may be `any`. Without its bound, Moves or Score is `none`.
%
%     - moves_below(PreviousUnitsInDays, N)
%     - score_above(S)

attempt(Grid, Phases, Options, Counter, Outcome) :-
    findall(Found, once(outcome(Grid, Phases, Options, Counter, Found)), [Outcome]).

outcome(Grid, Phases, Options, Counter, Outcome) :-
    moves_bound(Options, Moves, WithMoves),
    score_bound(Options, Score, WithScore),
    append([WithMoves, WithScore, Options], ModelOptions),
    post_model(Grid, ModelOptions, Model),
    label_model(Phases, Model, Options, Counter, Result),
    (   Result == solved
    ->  model_timetable(Model, Units),
        Outcome = solved(Units, Moves, Score)
    ;   Outcome = Result
    ).
outcome(_, _, _, _, infeasible).

moves_bound(Options, Moves, Extra) :-
    (   option(moves_below(Previous, Bound), Options)
    ->  Extra = [moves(Previous, Moves)],
        (   Bound == any -> true ; Moves #< Bound )
    ;   Extra = [], Moves = none
    ).

score_bound(Options, Score, Extra) :-
    (   option(score_above(Bound), Options)
    ->  Extra = [score(Score)],
        (   Bound == any -> true ; Score #> Bound )
    ;   Extra = [], Score = none
    ).
