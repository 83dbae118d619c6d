:- module(strategies,
          [ phases/2                    % ?Strategy, ?Phases
          ]).
:- encoding(utf8).

/** <module> The paper's strategies (section 5)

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
