:- module(order_costs,
          [ order_costs/6               % +Automaton, +Factor, +Kept, +Need, -Outlooks, -Ahead
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(automaton).
:- use_module(transitions).

/** <module> A lower bound on what idle weeks and changes of site will cost

Each slot has an outlook(Passed, Changes, OtherSites, Rates): the usable slots before
it, the price of the changes of site among the kept units to come, and the sites that
differ from the next of them. Rates is rates(Idle, Change, Worked, Finish, KeptWeeks):
two prices, the state's bit `worked`, the automaton's Finish, and the weeks that are
over when the last kept unit is.
*/

%!  order_costs(+Automaton, +Factor, +Kept, +Need, -Outlooks, -Ahead) is semidet.
%
%   Kept lists From-Step for the kept units, and the row needs at least Need slots.
%   Ahead is the bound at the first slot. There are no Outlooks if order costs nothing.

order_costs(Automaton, Factor, Kept, Need, Outlooks, Ahead) :-
    (   Factor > 0, automaton_order(Automaton, order(IdleCost, ChangeCost, Finish))
    ->  Idle is Factor * IdleCost,
        Change is Factor * ChangeCost,
        automaton_slots(Automaton, Frames),
        Frames = [slot(_, Usable, _, _)|_],
        Need =< Usable,
        kept_weeks(Kept, Frames, Usable, Finish, Weeks),
        automaton_layout(Automaton, Layout),
        layout_worked(Layout, Worked),
        outlooks(Frames, Kept, Usable, rates(Idle, Change, Worked, Finish, Weeks), Outlooks,
                 Changes, _),
        Index is Need + 1,
        arg(Index, Finish, Soonest),
        Ahead is Changes + Idle * max(Weeks, Soonest)
    ;   Outlooks = [], Ahead = 0
    ).

kept_weeks(Kept, Frames, Usable, Finish, Weeks) :-
    (   last(Kept, _-step(_, _, _, _, To, _, _))
    ->  memberchk(slot(To, Time, _, _), Frames),
        Index is Usable - Time + 1,
        arg(Index, Finish, Weeks)
    ;   Weeks = 0
    ).

outlooks([], _, _, _, [], 0, 0).
outlooks([slot(At, Time, _, _)|Frames], Kept0, Usable, Rates,
         [outlook(Passed, Changes, Others, Rates)|Outlooks], Changes, Others) :-
    Passed is Usable - Time,
    (   Kept0 = [At-step(_, _, _, _, _, _, Own)|Kept] -> true ; Own = 0, Kept = Kept0 ),
    outlooks(Frames, Kept, Usable, Rates, Outlooks, LaterChanges, LaterOthers),
    (   Own =:= 0
    ->  Changes = LaterChanges, Others = LaterOthers
    ;   Others = Own,
        (   ( LaterOthers =:= 0 ; LaterOthers =:= Own )
        ->  Changes = LaterChanges
        ;   Rates = rates(_, Change, _, _, _),
            Changes is LaterChanges + Change
        )
    ).
