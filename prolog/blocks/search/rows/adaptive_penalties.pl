:- module(adaptive_penalties,
          [ penalty_round/5,            % +Aims, +Mover, +Round, :OnPlan, -Outcome
            make_round/2                % +Fields, -Round
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../../engine/run').
:- use_module(assignment).
:- use_module(evaluation).
:- use_module(move_mix).
:- use_module(multipliers).

/** <module> The search for a high score: breakout local search with smoothing

Groups improve their own rows at the present prices, and so break some bounds. After
each _epoch_ of moves, the weight of each fault grows by a fraction, and all other weights
shrink by a smaller one. A weight thus settles at what it costs to keep its bound, and the
group that loses least keeps it. The two fractions balance at some number of faults, which
falls to none in the course of a round. A round has these fields:

  - epochs, work: how many epochs, and the work of them all (move_mix.pl).
  - rate: the fraction by which a weight grows.
  - share: of the bounds that have a price, so many are to be broken at first.
  - kept: the fraction of the weights so far that it begins with.
  - run, until: it hurries so as to end when the run has `until` seconds left, if given.
*/

:- meta_predicate penalty_round(+, +, +, 0, -).

:- record round(epochs, work, rate, share, kept, run, until=none).

%!  penalty_round(+Aims, +Mover, +Round, :OnPlan, -Outcome) is det.
%
%   OnPlan is called whenever an epoch ends with no fault. Outcome is `solved` if the
%   last one did, else `gave_up`.

penalty_round(Aims, Mover, Round, OnPlan, Outcome) :-
    aims_grain(Aims, Grain),
    Floor is Grain // 8,
    mover_assignment(Mover, Assignment),
    round_kept(Round, Kept),
    steepen(Assignment, Kept, Floor, Raised),
    round_run(Round, Run),
    (   seconds_left(Run, Seconds) -> true ; Seconds = none ),
    Search = search(Aims, Mover, Round, Floor, Seconds, OnPlan),
    epochs(1, Search, 0-Raised, State),
    % What the last faults do to the weights would mislead the next round.
    round_epochs(Round, Epochs),
    extra_epochs(Round, Extra),
    Latest is 1 + Extra / Epochs,
    with_weights_kept(Assignment, epochs(Latest, Search, State, _)),
    (   assignment_faults(Assignment, []) -> Outcome = solved ; Outcome = gave_up ).

% So many may follow the round's end, for its last faults.
extra_epochs(Round, Extra) :-
    round_epochs(Round, Epochs),
    Extra is max(60, Epochs // 4).

% Go on until so much of the round is Done, or there is a plan after its end. Raised has
% the faults, broken or not, whose weight is above the floor.
epochs(Until, Search, Epoch-Raised0, State) :-
    Search = search(Aims, Mover, Round, Floor, Seconds, OnPlan),
    mover_assignment(Mover, Assignment),
    assignment_faults(Assignment, Faults),
    (   Faults == [] -> call(OnPlan) ; true ),
    progress_of(Round, Seconds, Epoch, Done),
    (   ( Done >= Until ; Done >= 1, Faults == [] )
    ->  State = Epoch-Raised0
    ;   foldl(add_if_new(Floor), Faults, Raised0, Weighed),
        length(Weighed, Count),
        fractions(Round, Done, Count, Growth, Decay),
        adapt_weights(Assignment, Weighed, Growth, Decay, Floor, Raised),
        (   Epoch mod 8 =:= 0 -> favour_worst_off(Aims, Assignment) ; true ),
        Next is Epoch + 1,
        Round = round(All, Work, _, _, _, _, _),
        Slice is Work // All,
        moves(Mover, Faults, Slice, is_late(Round, Seconds, Next)),
        epochs(Until, Search, Next-Raised, State)
    ).

add_if_new(Floor, Fault, Raised0, Raised) :-
    (   fault_weight(Fault, Weight), Weight > Floor
    ->  Raised = Raised0
    ;   Raised = [Fault|Raised0]
    ).

% The last seventh of a round hovers about one fault, and so meets many plans. If faults are
% left after its end, all weights grow, so that the score counts less and less. A fault's
% own grows little faster, or a group would mend it at the price of two others.
fractions(Round, Done, Count, Growth, Decay) :-
    round_rate(Round, Rate),
    round_share(Round, Share),
    (   Done < 1
    ->  Growth = Rate,
        Wanted is 0.5 + Share * Count * max(0, 1 - Done / 0.85) ** 2,
        Decay is Rate * Wanted / max(Count, Wanted)
    ;   extra_epochs(Round, Extra),
        Decay is -5 / Extra,
        Growth is 0.07 - Decay
    ).

% How much of the round is over, by its epochs or, if it is behind, by the clock.
progress_of(Round, Seconds, Epoch, Done) :-
    round_epochs(Round, Epochs),
    time_used(Round, Seconds, Used),
    Done is max(Epoch / Epochs, Used).

is_late(Round, Seconds, Epoch) :-
    round_epochs(Round, Epochs),
    time_used(Round, Seconds, Used),
    Used > (Epoch + 3) / Epochs,
    round_run(Round, Run),
    (   noted(Run, stopped(_)) -> true ; note(Run, stopped(time_limit)) ).

time_used(round(_, _, _, _, _, Run, Until), Seconds, Used) :-
    (   Until == none
    ->  Used = 0
    ;   seconds_left(Run, Left),
        Used is (Seconds - Left) / max(0.001, Seconds - Until)
    ).
