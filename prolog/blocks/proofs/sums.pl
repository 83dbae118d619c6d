:- module(sums,
          [ quantity/3,                 % +Low, +High, -Quantity
            sum_of/2,                   % +Terms, -Quantity
            also_sum_of/2,              % +Terms, +Quantity
            range/3,                    % +Quantity, -Low, -High
            restrict/3,                 % +Quantity, +Low, +High
            settle/1,                   % +Quantities
            narrow/3,                   % +Quantity, +Low, +High
            on_change/2,                % +Quantity, :Goal
            terms_range/3,              % +Terms, -Low, -High
            quantity_definition/2, quantity_tag/2
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(record)).
:- use_module('../../engine/inline').

/** <module> Bounds propagation over sums of whole numbers

A quantity is an unknown between two bounds, whose definition is `free` or a sum of
earlier ones, a list of terms Factor*Quantity. Its tag is for the caller to bind.
Bounds shrink in place, and grow again on backtracking.
Quantities and equations point at each other, so they must not be copied.
A proof on these needs no library(clpfd), which takes longer to load than most proofs.

The form of an equation is plus(A, B, Sum); zero(Terms), with factors of 1 and -1;
weighted(Terms); or report(Goal).
*/

:- meta_predicate on_change(+, 0).

:- record quantity(low, high, equations, definition, tag).
:- record equation(waiting, form).

%!  quantity(+Low, +High, -Quantity) is semidet.

quantity(Low, High, quantity(Low, High, [], free, _)) :-
    Low =< High.

%!  range(+Quantity, -Low, -High) is det.

range(quantity(Low, High, _, _, _), Low, High).

%!  sum_of(+Terms, -Quantity) is det.
%!  also_sum_of(+Terms, +Quantity) is det.
%
%   Define a quantity, or state another equation for it that follows from the
%   definitions.

sum_of([1*Only], Quantity) =>
    Quantity = Only.
sum_of(Terms, Quantity) =>
    terms_range(Terms, Low, High),
    Quantity = quantity(Low, High, [], Terms, _),
    also_sum_of(Terms, Quantity).

also_sum_of(Terms, Quantity) :-
    equation_form(Terms, Quantity, Form),
    watch([1*Quantity|Terms], equation(false, Form)).

equation_form([1*A, 1*B], Sum, Form) => Form = plus(A, B, Sum).
equation_form([1*Sum, -1*A], B, Form) => Form = plus(A, B, Sum).
equation_form(Terms, Sum, Form), unit_factors(Terms) => Form = zero([-1*Sum|Terms]).
equation_form(Terms, Sum, Form) => Form = weighted([-1*Sum|Terms]).

unit_factors([]).
unit_factors([Factor*_|Terms]) :-
    abs(Factor) =:= 1,
    unit_factors(Terms).

%!  on_change(+Quantity, :Goal) is det.
%
%   Call Goal after the bounds of Quantity have shrunk.

on_change(Quantity, Goal) :-
    watch([1*Quantity], equation(false, report(Goal))).

watch([], _).
watch([_*Quantity|Terms], Equation) :-
    Quantity = quantity(_, _, Equations, _, _),
    set_equations_of_quantity([Equation|Equations], Quantity),
    watch(Terms, Equation).

%!  terms_range(+Terms, -Low, -High) is det.

terms_range(Terms, Low, High) :-
    terms_range(Terms, 0, Low, 0, High).

terms_range([], Low, Low, High, High).
terms_range([Factor*quantity(Least, Most, _, _, _)|Terms], Low0, Low, High0, High) :-
    (   Factor > 0
    ->  Low1 is Low0 + Factor * Least, High1 is High0 + Factor * Most
    ;   Low1 is Low0 + Factor * Most, High1 is High0 + Factor * Least
    ),
    terms_range(Terms, Low1, Low, High1, High).

%!  restrict(+Quantity, +Low, +High) is semidet.
%!  settle(+Quantities) is semidet.
%
%   While a model is being stated, restrict/3 shrinks bounds and draws no
%   conclusions. At the end, settle/1 draws them all at once.

restrict(Quantity, Low, High) :-
    Quantity = quantity(Low0, High0, _, _, _),
    max(Low, Low0) =< min(High, High0),
    (   Low > Low0 -> set_low_of_quantity(Low, Quantity) ; true ),
    (   High < High0 -> set_high_of_quantity(High, Quantity) ; true ).

settle(Quantities) :-
    wake_all(Quantities, Queue, Tail),
    propagate(Queue, Tail).

wake_all([], Tail, Tail).
wake_all([quantity(_, _, Equations, _, _)|Quantities], Tail0, Tail) :-
    wake(Equations, Tail0, Tail1),
    wake_all(Quantities, Tail1, Tail).

%!  narrow(+Quantity, +Low, +High) is semidet.
%
%   Shrink the bounds, and then all others that follow.

narrow(Quantity, Low, High) :-
    shrink(Quantity, Low, High, Queue, Tail),
    propagate(Queue, Tail).

shrink(Quantity, Low, High, Tail0, Tail) :-
    Quantity = quantity(Low0, High0, Equations, _, _),
    (   Low > Low0
    ->  Low =< High0,
        set_low_of_quantity(Low, Quantity),
        (   High < High0 -> Low =< High, set_high_of_quantity(High, Quantity) ; true ),
        wake(Equations, Tail0, Tail)
    ;   High < High0
    ->  Low0 =< High,
        set_high_of_quantity(High, Quantity),
        wake(Equations, Tail0, Tail)
    ;   Tail = Tail0
    ).

wake([], Tail, Tail).
wake([Equation|Equations], Tail0, Tail) :-
    Equation = equation(Waiting, _),
    (   Waiting == true
    ->  wake(Equations, Tail0, Tail)
    ;   set_waiting_of_equation(true, Equation),
        Tail0 = [Equation|Tail1],
        wake(Equations, Tail1, Tail)
    ).

% The queue is a list that ends in the variable Tail.
propagate(Queue, Tail0) :-
    (   var(Queue)
    ->  true
    ;   Queue = [Equation|Later],
        Equation = equation(_, Form),
        revise(Form, Tail0, Tail),
        set_waiting_of_equation(false, Equation),
        propagate(Later, Tail)
    ).

revise(plus(A, B, Sum), Tail0, Tail) :-
    A = quantity(LowA, HighA, _, _, _),
    B = quantity(LowB, HighB, _, _, _),
    Sum = quantity(Low, High, _, _, _),
    (   Low - HighB =< LowA, High - LowB >= HighA
    ->  Tail1 = Tail0
    ;   LeastA is Low - HighB, MostA is High - LowB,
        shrink(A, LeastA, MostA, Tail0, Tail1)
    ),
    (   Low - HighA =< LowB, High - LowA >= HighB
    ->  Tail2 = Tail1
    ;   LeastB is Low - HighA, MostB is High - LowA,
        shrink(B, LeastB, MostB, Tail1, Tail2)
    ),
    (   LowA + LowB =< Low, HighA + HighB >= High
    ->  Tail = Tail2
    ;   Least is LowA + LowB, Most is HighA + HighB,
        shrink(Sum, Least, Most, Tail2, Tail)
    ).
revise(zero(Terms), Tail0, Tail) :-
    terms_range(Terms, 0, Low, 0, High),
    confine(Terms, Low, High, Tail0, Tail).
revise(weighted(Terms), Tail0, Tail) :-
    terms_range(Terms, 0, Low, 0, High),
    confine_again(Terms, Low, High, Tail0, Tail).
revise(report(Goal), Tail, Tail) :-
    call(Goal).

% Where bounds are rounded, one pass may not find all.
confine_again(Terms, Low0, High0, Tail0, Tail) :-
    confine(Terms, Low0, High0, Tail0, Tail1),
    terms_range(Terms, 0, Low, 0, High),
    (   High - Low =:= High0 - Low0
    ->  Tail = Tail1
    ;   confine_again(Terms, Low, High, Tail1, Tail)
    ).

confine(Terms, Low, Fall, Tail0, Tail) :-
    Low =< 0, Fall >= 0,
    Rise is -Low,
    Tolerance is min(Rise, Fall),
    confine(Terms, Rise, Fall, Tolerance, Tail0, Tail).

% No term may lie more than Rise above its least, or Fall below its most.
confine([], _, _, _, Tail, Tail).
confine([Factor*Quantity|Terms], Rise, Fall, Tolerance, Tail0, Tail) :-
    Quantity = quantity(Low0, High0, _, _, _),
    (   abs(Factor) * (High0 - Low0) =< Tolerance
    ->  Tail1 = Tail0
    ;   (   Factor > 0
        ->  Low is High0 - Fall // Factor, High is Low0 + Rise // Factor
        ;   Low is High0 + Rise // Factor, High is Low0 - Fall // Factor
        ),
        shrink(Quantity, Low, High, Tail0, Tail1)
    ),
    confine(Terms, Rise, Fall, Tolerance, Tail1, Tail).
