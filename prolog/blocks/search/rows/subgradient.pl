:- module(subgradient,
          [ multiplier/4,               % +Low, +High, +Value, -Multiplier
            multiplier_value/2,
            multiplier_charge/2,        % +Multiplier, -Charge
            stepped/4                   % +Length, +Load, +Multiplier0, -Multiplier
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(record)).

/** <module> Lagrange multipliers, and the subgradient step

A multiplier stands for the condition that some load is within Low..High. Its value is the
price of one more: above 0 while High binds, and below 0 while Low does.

The step is that of Adam. Each multiplier follows the running `mean` of its subgradients,
divided by the root of their running mean `square`. So loads of all sizes settle equally fast.
*/

:- record multiplier(low, high, value, mean, square).

%!  multiplier(+Low, +High, +Value, -Multiplier) is det.

multiplier(Low, High, Value, multiplier(Low, High, Value, 0, 0)).

%!  multiplier_charge(+Multiplier, -Charge) is det.
%
%   The most that a load within the bounds can pay.

multiplier_charge(multiplier(Low, High, Value, _, _), Charge) :-
    Charge is max(Value * Low, Value * High).

%!  stepped(+Length, +Load, +Multiplier0, -Multiplier) is det.

stepped(Length, Load, Multiplier0, Multiplier) :-
    Multiplier0 = multiplier(Low, High, Value0, Mean0, Square0),
    (   ( Value0 > 0 ; Value0 == 0, Load > High ) -> Excess is Load - High, Side = 1
    ;   ( Value0 < 0 ; Load < Low ) -> Excess is Load - Low, Side = -1
    ),
    !,
    Mean is 0.7 * Mean0 + 0.3 * Excess,
    Square is 0.9 * Square0 + 0.1 * Excess * Excess,
    Moved is Value0 + round(Length * Mean / sqrt(Square + 0.1)),
    (   Low == High -> Value = Moved ; Value is Side * max(0, Side * Moved) ),
    Multiplier = multiplier(Low, High, Value, Mean, Square).
stepped(_, _, Multiplier, Multiplier).
