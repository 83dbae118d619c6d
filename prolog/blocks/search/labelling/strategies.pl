:- module(strategies,
          [ phases/2,                   % ?Strategy, ?Phases
            portfolio_try/5             % +Index, +Options, -Round, -Strategy, -Setting
          ]).
:- encoding(utf8).
:- use_module(library(option)).
:- use_module('../../../engine/labelling').

/** <module> The paper's strategies (section 5), and its portfolio of them (section 7)

A phase each(Steps) takes its steps for one unit after the other. A step
assigns the unit's start or start number, or reduces the domain of its start.
*/

%!  phases(?Strategy, ?Phases) is nondet.

phases(s1, [each([assign(start), assign(number)])]).
phases(s2, [each([assign(number)]), each([assign(start)])]).
phases(s3, [each([assign(start)]), each([assign(number)])]).
phases(s4, [each([reduce(start)]), each([assign(number), assign(start)])]).
phases(s5, [each([reduce(start), assign(number)]), each([assign(start)])]).
phases(s6, [each([assign(number), reduce(start)]), each([assign(start)])]).
phases(s7, [each([reduce(start)]), each([assign(number)]), each([assign(start)])]).

%!  portfolio_try(+Index, +Options, -Round, -Strategy, -Setting) is det.
%
%   The portfolio's tries, counted from 0. Each round has a wider limit than
%   the one before. Options may give backtracks(N) for the first round,
%   variant(V) for the tries that are not cheap, seed(N), and order(O) and
%   values(V) for all tries.

portfolio_try(Index, Options, Round, Strategy, Setting) :-
    findall(try(S, E, O), heuristic(S, E, O), Tries),
    restart_setting(Tries, Options, Index, Round, try(Strategy, Effort, OwnOrder), Limits),
    (   Effort == cheap -> Variant = g ; option(variant(Variant), Options, d) ),
    option(order(Order), Options, OwnOrder),
    option(values(Values), Options, emptiest),
    Setting = [variant(Variant), order(Order), values(Values)|Limits].

% A round has both of the paper's families, {S3, S4} and {S1, S2, S5, S6, S7}.
% A fresh try succeeds more often than a longer one, so the round is long, and
% returns to the order that does best.
heuristic(s3, cheap, conflicts).
heuristic(s6, full,  group).
heuristic(s3, cheap, practical).
heuristic(s1, cheap, conflicts).
heuristic(s3, cheap, group).
heuristic(s4, cheap, conflicts).
heuristic(s7, full,  practical).
heuristic(s3, cheap, conflicts).
heuristic(s5, cheap, domain).
heuristic(s1, cheap, conflicts).
heuristic(s1, cheap, group).
heuristic(s3, cheap, conflicts).
