:- module(count_links,
          [ link//3                     % +Grid, +AllSeries, +Rule
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(demand).
:- use_module(levels).
:- use_module(sums).

/** <module> The rules `after`, `requires` and `followed_by` in the counts model
*/

%!  link(+Grid, +AllSeries, +Rule)// is semidet.
%
%   State Rule, if it is one on order.

link(Grid, AllSeries, after(P, Qs)) -->
    !,
    foldl(after(Grid, AllSeries, P), Qs).
link(Grid, AllSeries, requires(P, Qs)) -->
    !,
    foldl(ordered(Grid, AllSeries, 0, P), Qs).
link(Grid, AllSeries, followed_by(P, Q)) -->
    !,
    followed_by(Grid, AllSeries, P, Q).
link(_, _, _) --> [].

after(Grid, AllSeries, P, Q) -->
    { groups_without(Grid, P, Q, OnlyP) },
    ordered(Grid, AllSeries, OnlyP, P, Q).

% No more units of P have begun than units of Q have ended, and no more of Q are
% still to end than of P are still to begin, but for groups that take only one.
% Where both totals are known, the first says it all.
ordered(Grid, AllSeries, OnlyP, P, Q) -->
    { memberchk(series(P, _, Intakes, TotalP, _), AllSeries),
      memberchk(series(Q, _, _, TotalQ, Levels), AllSeries)
    },
    foldl(lead(Levels, OnlyP), Intakes, Leads),
    (   { range(TotalP, UnitsP, UnitsP), range(TotalQ, UnitsQ, UnitsQ) }
    ->  []
    ;   { groups_without(Grid, Q, P, OnlyQ) },
        foldl(backlog([1*TotalQ, -1*TotalP], OnlyQ), Leads)
    ).

lead(Levels, OnlyP, intake(_, From, _, _, Begun, _), Lead) -->
    { nth0(From, Levels, level(_, Ended, _)) },
    bounded(row, [1*Begun, -1*Ended], -inf, OnlyP, Lead).

backlog(Surplus, OnlyQ, Lead) -->
    bounded(row, [1*Lead|Surplus], -inf, OnlyQ, _).

% As many units of Q begin as units of P end, in each slot and up to it, but for
% the groups that take only one of the two.
followed_by(Grid, AllSeries, P, Q) -->
    { groups_without(Grid, P, Q, OnlyP),
      groups_without(Grid, Q, P, OnlyQ),
      Minus is -OnlyQ,
      memberchk(series(P, _, Firsts, _, _), AllSeries),
      memberchk(series(Q, _, Seconds, _, _), AllSeries),
      quantity(0, 0, Zero)
    },
    handovers(Firsts, Seconds, Zero, Zero, Minus, OnlyP).

handovers([], [], _, _, _, _) --> !.
handovers(Firsts0, Seconds0, Ended0, Begun0, Low, High) -->
    { ( Firsts0 = [intake(_, _, End, _, _, _)|_] -> true ; End = inf ),
      ( Seconds0 = [intake(_, Start, _, _, _, _)|_] -> true ; Start = inf ),
      (   End =< Start
      ->  Firsts0 = [intake(_, _, _, Leaving, Ended, _)|Firsts], Terms = [1*Leaving|Minus]
      ;   Firsts = Firsts0, Ended = Ended0, Terms = Minus
      ),
      (   Start =< End
      ->  Seconds0 = [intake(_, _, _, Coming, Begun, _)|Seconds], Minus = [-1*Coming]
      ;   Seconds = Seconds0, Begun = Begun0, Minus = []
      )
    },
    bounded(row, Terms, Low, High, _),
    bounded(implied, [1*Ended, -1*Begun], Low, High, _),
    handovers(Firsts, Seconds, Ended, Begun, Low, High).
