:- module(levels,
          [ bounded//5,                 % +Kind, +Terms, +Low, +High, -Sum
            levels//6,                  % +Steps, +Zero, +Lows, +Highs, +Kind, -Levels
            stretch//5,                 % +Kind, +Steps, +Through, +Before, -Sum
            for_each/3                  % +List, +Value, -Values
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(sums).

/** <module> The sums that the counts model is made of

The grammar rules list each sum that they state: as row(Sum) if it belongs into
the linear relaxation, and as implied(Sum) if it only serves propagation. That is
its Kind. A step(From, To, Amount, Sofar) has two quantities (sums.pl): one for a
span, and the running total up to and with that span.
*/

%!  bounded(+Kind, +Terms, +Low, +High, -Sum)// is semidet.
%
%   Sum is Terms, between two bounds that may be infinite.

bounded(Kind, Terms, Low, High, Sum) -->
    { sum_of(Terms, Sum), restrict(Sum, Low, High), Item =.. [Kind, Sum] },
    [Item].

%!  levels(+Steps, +Zero, +Lows, +Highs, +Kind, -Levels)// is semidet.
%
%   A level(Begun, Ended, Load) for each slot: the sums over the steps that have
%   begun by then, have ended before, and are under way. Load is kept between the
%   slot's bounds. Zero is the total before the first step.

levels(Steps, Zero, Lows, Highs, Kind, Levels) -->
    levels(Lows, Highs, 0, Steps, [], level(Zero, Zero, Zero), Kind, Levels).

levels([], [], _, _, _, _, _, []) --> [].
levels([Low|Lows], [High|Highs], Slot, Steps0, Running0, Level0, Kind, [Level|Levels]) -->
    { Level0 = level(Begun0, Ended0, _),
      (   Running0 = [step(_, Slot, _, Ended)|Running1] -> true
      ;   Running1 = Running0, Ended = Ended0
      ),
      (   Steps0 = [Step|Steps], Step = step(Slot, _, _, Begun)
      ->  append(Running1, [Step], Running)
      ;   Steps = Steps0, Running = Running1, Begun = Begun0
      )
    },
    (   { same_term(Begun, Begun0), same_term(Ended, Ended0) }
    ->  { Level = Level0 }
    ;   { Level = level(Begun, Ended, Sum) },
        stretch(Kind, Running, Begun, Ended, Sum)
    ),
    { Level = level(_, _, Load), restrict(Load, Low, High), Next is Slot + 1 },
    levels(Lows, Highs, Next, Steps, Running, Level, Kind, Levels).

%!  stretch(+Kind, +Steps, +Through, +Before, -Sum)// is semidet.
%
%   The sum of some steps in a row is stated twice. As their sum it bounds each
%   of them; as Through - Before it carries bounds along the whole calendar.

stretch(Kind, Steps, Through, Before, Sum) -->
    { maplist(step_term, Steps, Terms) },
    bounded(Kind, Terms, 0, inf, Sum),
    { Steps = [_, _|_] -> also_sum_of([1*Through, -1*Before], Sum) ; true }.

step_term(step(_, _, Quantity, _), 1*Quantity).

%!  for_each(+List, +Value, -Values) is det.

for_each(List, Value, Values) :-
    same_length(List, Values),
    maplist(=(Value), Values).
