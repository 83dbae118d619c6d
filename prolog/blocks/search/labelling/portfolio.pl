:- module(portfolio,
          [ paper_search/3              % +Strategy, +Grid, +Run
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../../../engine/labelling').
:- use_module('../../../engine/run').
:- use_module('../../../engine/sharing').
:- use_module('../../grid').
:- use_module('../../problem').
:- use_module(attempt).
:- use_module(strategies).

/** <module> The paper's searches: one strategy, or its portfolio (section 7)

The portfolio allows each try few backtracks and then turns to another
heuristic. After a round of tries it doubles the limit.

With a score or previous units, each timetable found becomes the bound of the
next try: first on the moves, then on the score. When a try proves that there
is nothing better, the last timetable is optimal.
*/

%!  paper_search(+Strategy, +Grid, +Run) is det.
%
%   Strategy is `paper` or s1..s7. Beside the options of search/3, the run may
%   have order(O), values(V) and additions(List); see phases.pl and model.pl.
%   Notes tries(List), each try(Strategy, Variant, Order, Values, Limit,
%   Backtracks, Outcome), and their backtracks(N), inferences(N) and cpu_seconds(F).

paper_search(Strategy, Grid, Run) :-
    findall(Single, phases(Single, _), Singles),
    must_be(oneof([paper|Singles]), Strategy),
    maplist(note(Run), [strategy(Strategy), tries([]), backtracks(0)]),
    aims(Grid, Run, Aims),
    statistics(inferences, Inferences),
    statistics(cputime, Seconds),
    call_cleanup(first_timetable(job(Strategy, Grid, Run), Aims),
                 note_effort(Run, Inferences, Seconds)).

note_effort(Run, Inferences0, Seconds0) :-
    statistics(inferences, Inferences1),
    statistics(cputime, Seconds1),
    Inferences is Inferences1 - Inferences0,
    Seconds is Seconds1 - Seconds0,
    maplist(note(Run), [inferences(Inferences), cpu_seconds(Seconds)]).

% What is to be improved, the most important first, with no bounds yet.
aims(Grid, Run, Aims) :-
    run_option(Run, previous(Previous), none),
    (   Previous == none -> Aims = Scored ; Aims = [moves_below(Previous, any)|Scored] ),
    grid_problem(Grid, Problem),
    (   problem_aims(Problem, []) -> Scored = [] ; Scored = [score_above(any)] ).

first_timetable(Job, Aims) :-
    Job = job(_, _, Run),
    restarts(next_try(Job, Aims, inf), Outcome),
    (   Outcome = solved(_, _, _)
    ->  note_timetable(Job, Outcome),
        (   Aims \== [], run_option(Run, improve(true), true)
        ->  improve(Aims, [], Job, Outcome)
        ;   true
        )
    ;   Outcome == infeasible
    ->  note(Run, verdict(infeasible))
    ;   true
    ).

% Settled holds the bounds that keep the aims already proved best.
improve([], _, job(_, _, Run), _) :-
    note(Run, optimal(true)).
improve([_|_], _, job(_, _, Run), _) :-
    is_within_gap(Run),
    !,
    (   noted(Run, score(Best)), noted(Run, bound(Best)) -> note(Run, optimal(true)) ; true ).
improve([Aim|Aims], Settled, Job, Best) :-
    bound(Aim, Best, 0, Better),
    append(Settled, [Better|Aims], Bounds),
    rounds_to_improve(Rounds),
    restarts(next_try(Job, Bounds, Rounds), Outcome),
    (   Outcome = solved(_, _, _)
    ->  note_timetable(Job, Outcome),
        improve([Aim|Aims], Settled, Job, Outcome)
    ;   bound(Aim, Best, 1, AsGood),
        (   Outcome == infeasible -> improve(Aims, [AsGood|Settled], Job, Best) ; true )
    ).

rounds_to_improve(3).

bound(moves_below(Previous, _), solved(_, Moves, _), Slack, moves_below(Previous, Bound)) :-
    Bound is Moves + Slack.
bound(score_above(_), solved(_, _, Score), Slack, score_above(Bound)) :-
    Bound is Score - Slack.

note_timetable(job(_, Grid, Run), solved(InSlots, Moves, Score)) :-
    units_in_days(Grid, InSlots, Units),
    exclude(not_wanted, [moves(Moves), score(Score)], Figures),
    sig_atomic(maplist(note(Run), [verdict(solved(Units))|Figures])),
    maplist(progress(Run), Figures).

not_wanted(moves(none)).
not_wanted(score(none)).

% Fails once the Rounds are over.
next_try(Job, Bounds, Rounds, Index, Outcome) :-
    setting(Job, Index, Round, Strategy, Setting),
    Round < Rounds,
    append(Bounds, Setting, Options),
    try(Job, Strategy, Options, Outcome).

setting(job(paper, _, Run), Index, Round, Strategy, Setting) =>
    convlist(given(Run), [variant(_), backtracks(_), seed(_), order(_), values(_)], Options),
    portfolio_try(Index, Options, Round, Strategy, Switches),
    chosen(Run, additions([propagators, counts, rows, symmetry, chain_first]), Additions),
    Setting = [Additions|Switches].
setting(job(Single, _, Run), Index, Round, Strategy, Setting) =>
    Index =:= 0,
    Round = 0,
    Strategy = Single,
    maplist(chosen(Run),
            [ variant(d), backtracks(1000), seed(0),
              order(practical), values(smallest), additions([propagators])
            ],
            Setting).

given(Run, Option, Option) :-
    run_option(Run, Option, unset),
    \+ Option =.. [_, unset].

chosen(Run, Default, Option) :-
    Default =.. [Name, Value],
    Option =.. [Name, _],
    run_option(Run, Option, Value).

try(job(_, Grid, Run), Strategy, Options, Outcome) :-
    phases(Strategy, Phases),
    new_counter(Counter),
    setup_call_catcher_cleanup(true,
                               attempt(Grid, Phases, Options, Counter, Outcome),
                               Catcher,
                               note_try(Run, Strategy, Options, Counter, Catcher, Outcome)),
    noted(Run, backtracks(Total)),
    progress(Run, backtracks(Total)).

note_try(Run, Strategy, Options, Counter, Catcher, Outcome) :-
    (   Catcher == exit -> functor(Outcome, Name, _) ; Name = stopped ),
    maplist(is_in(Options), [variant(Variant), order(Order), values(Values), backtracks(Limit)]),
    counted(Counter, Backtracks),
    noted(Run, tries(Earlier)),
    append(Earlier, [try(Strategy, Variant, Order, Values, Limit, Backtracks, Name)], Tries),
    noted(Run, backtracks(Total0)),
    Total is Total0 + Backtracks,
    maplist(note(Run), [tries(Tries), backtracks(Total)]).

is_in(Options, Option) :-
    option(Option, Options).
