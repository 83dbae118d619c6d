:- module(certificate,
          [ refutes/1                   % +Weighted
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(sums).

/** <module> Checks in whole numbers that some sums cannot keep their bounds

For a defined quantity, Quantity - Definition is 0. So is any weighted sum of
such differences. If the bounds keep that sum away from 0, there is no solution
(Farkas' lemma). That holds for any weights at all, so an error in the floating
point that suggested them can lose a proof, but never make a false one.
*/

%!  refutes(+Weighted) is semidet.
%
%   Weighted lists Weight*Quantity, with weights that may be floats. Quantities
%   that have the same tag are taken to be the same.

refutes(Weighted) :-
    differences(Weighted, Terms, Rest, Tagged),
    keysort(Tagged, Sorted),
    collected(Sorted, Rest),
    terms_range(Terms, Low, High),
    (   Low > 0 -> true ; High < 0 ).

differences([], Terms, Terms, []).
differences([Weight*Quantity|Weighted], Terms0, Terms, Tagged0) :-
    definition(Quantity, Definition),
    (   Definition == free
    ->  Terms1 = Terms0, Tagged = Tagged0
    ;   Factor is round(Weight * (1 << 24)),
        Minus is -Factor,
        Terms0 = [Factor*Quantity|Terms2],
        free_terms(Definition, Minus, Terms2, Terms1, Tagged0, Tagged)
    ),
    differences(Weighted, Terms1, Terms, Tagged).

free_terms([], _, Terms, Terms, Tagged, Tagged).
free_terms([Own*Quantity|More], Outer, Terms0, Terms, Tagged0, Tagged) :-
    Factor is Own * Outer,
    definition(Quantity, Definition),
    quantity_tag(Quantity, Tag),
    (   Definition \== free
    ->  free_terms(Definition, Factor, Terms0, Terms1, Tagged0, Tagged1)
    ;   var(Tag)
    ->  Terms0 = [Factor*Quantity|Terms1], Tagged1 = Tagged0
    ;   Terms1 = Terms0, Tagged0 = [Tag-(Factor*Quantity)|Tagged1]
    ),
    free_terms(More, Outer, Terms1, Terms, Tagged1, Tagged).

% One term for each quantity, so that its factors cancel.
collected([Tag-(A*Quantity), Tag-(B*_)|Tagged], Terms) =>
    Factor is A + B,
    collected([Tag-(Factor*Quantity)|Tagged], Terms).
collected([_-Term|Tagged], Terms) =>
    Terms = [Term|More],
    collected(Tagged, More).
collected([], Terms) =>
    Terms = [].
