:- module(knapsacks,
          [ tables_knapsacks/2,         % +Tables, -ByClass
            count_knapsacks/3,          % +Domains, +Counts, -Knapsacks
            span_weights/3,             % +When, +Shape, -Weights
            balance/4,                  % +Scales, +Knapsacks, +Domains, -Balance
            time_needed/5,              % +Scale, +Knapsacks, +Domains, -Needs, -Slots
            balance_cut/2,              % +Balance, -Cut
            balance_practicals/2        % +Balance, -Ps
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/shapes').
:- use_module('../../engine/tally').
:- use_module('../classes').
:- use_module(domains).
:- use_module(implied_counts).
:- use_module(scales).
:- use_module(tables).

/** <module> One group's counts and its time, as knapsack constraints

A knapsack(Why, Items, Min, Max) bounds the total weight of a group's units. An
item(P, Sites, Weights) says what a unit of P weighs at one of the set of Sites:
Weights is like a shape (shapes.pl), with a weight for each set of spans.

A balance(Side, Why, Needs, Has, Parts) holds what a knapsack needs against what it
has, so there is no timetable if Needs is the larger. On the Side `least`, its Min
is needed. On the Side `most` it has its Max, and needs what the units weigh that
the group must take: for its enrolments, and to fill the other knapsacks. The Why of a
count is paired with its selector's When; that of the time is time(Period, Slots, Extent).
*/

%!  tables_knapsacks(+Tables, -ByClass) is det.
%
%   The knapsacks of each class. The sum of a sliding window stands in for its many
%   positions, and the classes share the knapsacks and weights that are Known by now.

tables_knapsacks(Tables, Knapsacks) :-
    tables_by_class(Tables, ByClass),
    empty_assoc(Known),
    foldl(class_knapsacks, ByClass, Knapsacks, Known, _).

class_knapsacks(Class-Domains, Knapsacks, Known0, Known) :-
    class_counts(Class, Stated),
    findall(Sites, ( Stated \== [], member(domain(_, _, _, _, _, Sites, _), Domains) ), Sets),
    (   get_assoc(Stated-Sets, Known0, Knapsacks)
    ->  Known = Known0
    ;   findall(none-Count, member(Count, Stated), Counts),
        without_sliding(Counts, Fewer),
        findall(Implied, implied_count(Domains, Counts, Implied), All, Fewer),
        foldl(knapsack(Domains), All, Knapsacks, Known0, Known1),
        put_assoc(Stated-Sets, Known1, Knapsacks, Known)
    ).

%!  count_knapsacks(+Domains, +Counts, -Knapsacks) is det.
%
%   Counts lists Why-count(Selector, Min, Max).

count_knapsacks(Domains, Counts, Knapsacks) :-
    empty_assoc(Known),
    foldl(knapsack(Domains), Counts, Knapsacks, Known, _).

knapsack(Domains, Why-count(selector(Ps, Where, When), Min, Max), Knapsack, Known0, Known) :-
    (   Where == any -> Sites = -1 ; values_bits(Where, Sites) ),
    foldl(item(Domains, Sites, When), Ps, Items, Known0, Known),
    Knapsack = knapsack(Why-When, Items, Min, Max).

item(Domains, Sites, When, P, item(P, Sites, Weights), Known0, Known) :-
    (   get_assoc(P-When, Known0, Weights)
    ->  Known = Known0
    ;   memberchk(domain(P, _, _, _, _, _, Shape), Domains),
        span_weights(When, Shape, Weights),
        put_assoc(P-When, Known0, Weights, Known)
    ).

%!  span_weights(+When, +Shape, -Weights) is det.
%
%   Weights has Weight-Starts for each weight from 0 up.

span_weights(any, _, [0-0, 1-(-1)]).
span_weights(starting(Starts), _, [0-Others, 1-Starts]) :-
    Others is \Starts.
span_weights(touching(Sets), Shape, Weights) :-
    maplist(starts_touching(Shape), Sets, Touching),
    tally(Touching, Tally),
    weights_from(0, -1, Tally, Weights).

weights_from(Weight, Starts, Tally, [Weight-Exactly|Weights]) :-
    tally_above(Tally, Weight, Heavier),
    Exactly is Starts /\ \Heavier,
    Next is Weight + 1,
    (   Heavier =:= 0 -> Weights = [] ; weights_from(Next, Heavier, Tally, Weights) ).

%!  balance(+Scales, +Knapsacks, +Domains, -Balance) is nondet.

balance(_, Knapsacks, Domains, balance(least, Why, Min, Has, Parts)) :-
    member(knapsack(Why, Items, Min, _), Knapsacks),
    Min > 0,
    convlist(heaviest_part(Domains), Items, Parts),
    foldl(add_part, Parts, 0, Has).
balance(Scales, Knapsacks, Domains, balance(most, Why, Needs, Max, Parts-Extras)) :-
    include(asks, Knapsacks, Asking),
    (   member(Knapsack, Knapsacks) ; member(Scale, Scales), time(Scale, Domains, Knapsack) ),
    Knapsack = knapsack(Why, Items, _, Max),
    Max \== inf,
    least_weight(Items, Asking, Domains, Needs, Parts, Extras).

asks(knapsack(_, _, Min, _)) :-
    Min > 0.

%!  time_needed(+Scale, +Knapsacks, +Domains, -Needs, -Slots) is det.
%
%   The group is busy for at least Needs, and only within Slots.

time_needed(Scale, Knapsacks, Domains, Needs, Slots) :-
    time(Scale, Domains, knapsack(time(_, Slots, _), Items, _, _)),
    include(asks, Knapsacks, Asking),
    least_weight(Items, Asking, Domains, Needs, _, _).

least_weight(Items, Asking, Domains, Needs, Parts, Extras) :-
    convlist(lightest_part(Domains), Items, Parts),
    foldl(add_part, Parts, 0, Enrolled),
    exclude(has_items(Items), Asking, Others),
    convlist(extra_weight(Domains, Parts), Others, Each),
    sort(1, @>=, Each, Descending),
    disjoint_extras(Descending, 0, Extras, Enrolled, Needs).

has_items(Items, knapsack(_, Own, _, _)) :-
    same_term(Own, Items).

% In a part(Item, Domain, Each, All), one unit weighs Each, and all of them All.
add_part(part(_, _, _, All), Sum0, Sum) :-
    Sum is Sum0 + All.

heaviest_part(Domains, Item, part(Item, Domain, Heaviest, All)) :-
    selected(Domains, Item, Domain, Selected, Heaviest),
    Domain = domain(P, Min, Max, Sure, _, Sites, Shape),
    earliest_starts(domain(P, Min, Max, Sure, Selected, Sites, Shape), none, Max, Fitting),
    All is Heaviest * popcount(Fitting).

% Fails unless the group can take a unit that has a weight.
selected(Domains, item(P, Where, Weights), Domain, Selected, Heaviest) :-
    Domain = domain(P, _, _, _, Starts, Sites, _),
    memberchk(Domain, Domains),
    Sites /\ Where =\= 0,
    Weights = [0-Weightless|_],
    Selected is Starts /\ \Weightless,
    starts_lengths(Weights, Selected, Ascending),
    last(Ascending, Heaviest).

lightest_part(Domains, Item, part(Item, Domain, Lightest, All)) :-
    Item = item(P, Where, Weights),
    Domain = domain(P, Min, Max, Sure, Starts, Sites, _),
    memberchk(Domain, Domains),
    Max > 0,
    Free is Starts /\ \Sure,
    lightest(Item, Free, Sites, Lightest),
    (   Sure =\= 0, Sites /\ \Where =:= 0 -> weight_of(Weights, Sure, Known) ; Known = 0 ),
    All is Known + (Min - popcount(Sure)) * Lightest.

lightest(item(_, Where, Weights), Starts, Sites, Lightest) :-
    (   Sites /\ \Where =:= 0, starts_lengths(Weights, Starts, [Least|_])
    ->  Lightest = Least
    ;   Lightest = 0
    ).

weight_of([], _, 0).
weight_of([Weight-Spans|Weights], Starts, Sum) :-
    weight_of(Weights, Starts, Others),
    Sum is Others + Weight * popcount(Starts /\ Spans).

% What it adds to the Parts, at least, to fill another knapsack up to its Min: the
% greedy bound of the fractional knapsack. Ps is the set of the other's practicals.
extra_weight(Domains, Parts, knapsack(_, Items, Min, _), Extra-Ps) :-
    foldl(add_offers(Domains, Parts), Items, Min-Offers, Lacking-[]),
    Lacking > 0,
    keysort(Offers, CheapestFirst),
    fill(CheapestFirst, Lacking, Extra),
    Extra > 0,
    foldl(add_practical, Items, 0, Ps).

add_practical(item(P, _, _), Ps0, Ps) :-
    Ps is Ps0 \/ 1 << P.

% The units that the group takes anyway are in the Parts already, at their lightest.
add_offers(Domains, Parts, Item, Lacking0-Offers0, Lacking-Offers) :-
    Item = item(P, Where, Weights),
    (   selected(Domains, Item, domain(P, Min, Max, Sure, _, Sites, _), Selected, Gain)
    ->  weight_of(Weights, Sure, Known),
        Lacking is Lacking0 - Known,
        Free is Selected /\ \Sure,
        There is Sites /\ Where,
        (   Own = item(P, _, _), memberchk(part(Own, _, Lightest, _), Parts)
        ->  lightest(Own, Free, There, Cost)
        ;   Lightest = 0, Cost = 0
        ),
        Units is min(Max - popcount(Sure), popcount(Free)),
        Anyway is min(Min - popcount(Sure), Units),
        Surplus is max(0, Cost - Lightest),
        maplist(offer(Gain), [Anyway, Units - Anyway], [Surplus, Cost], [First, Second]),
        Offers0 = [First, Second|Offers]
    ;   Lacking = Lacking0, Offers0 = Offers
    ).

offer(Gain, Units, Cost, Rate-Amount) :-
    Rate is Cost rdiv Gain,
    Amount is Units * Gain.

fill([], _, 0).
fill([Rate-Amount|Offers], Lacking, Cost) :-
    (   Lacking =< Amount
    ->  Cost is ceiling(Lacking * Rate)
    ;   Left is Lacking - Amount,
        fill(Offers, Left, Others),
        Cost is Others + Amount * Rate
    ).

% Extras add up only if no unit can serve two of them.
disjoint_extras([], _, [], Needs, Needs).
disjoint_extras([Extra-Ps|Each], Used0, Extras0, Needs0, Needs) :-
    (   Ps /\ Used0 =:= 0
    ->  Extras0 = [Extra-Ps|Extras], Used is Used0 \/ Ps, Needs1 is Needs0 + Extra
    ;   Extras0 = Extras, Used = Used0, Needs1 = Needs0
    ),
    disjoint_extras(Each, Used, Extras, Needs1, Needs).

% The calendar falls into stretches that no span leaves, such as the terms on either
% side of a break or an absence. What fills one is a subset sum of lengths.
time(Scale, Domains, knapsack(time(Period, Slots, Extent), Items, 0, Fillable)) :-
    reach(Domains, Scale, Items, 0, Firsts, 0, Inside, 1, Sums),
    Slots is Firsts \/ Inside,
    extent(Scale, Slots, Extent),
    Heads is Firsts /\ \Inside,
    fillable(Heads, Inside, Scale, Sums, Fillable),
    scale_period(Scale, Period).

reach([], _, [], Firsts, Firsts, Inside, Inside, Sums, Sums).
reach([Domain|Domains], Scale, Items0, Firsts0, Firsts, Inside0, Inside, Sums0, Sums) :-
    Domain = domain(P, _, Max, _, Starts, _, Shape),
    (   scale_lengths(Scale, P, Weights)
    ->  Items0 = [item(P, -1, Weights)|Items],
        starts_inside(Shape, Starts, Own),
        Firsts1 is Firsts0 \/ Starts,
        Inside1 is Inside0 \/ Own,
        starts_lengths(Weights, Starts, Lengths),
        add_units(Max, Lengths, Sums0, Sums1)
    ;   Items0 = Items, Firsts1 = Firsts0, Inside1 = Inside0, Sums1 = Sums0
    ),
    reach(Domains, Scale, Items, Firsts1, Firsts, Inside1, Inside, Sums1, Sums).

add_units(0, _, Sums0, Sums) => Sums = Sums0.
add_units(Units, Lengths, Sums0, Sums) =>
    add_one_of(Lengths, Sums0, Sums1),
    Fewer is Units - 1,
    add_units(Fewer, Lengths, Sums1, Sums).

add_one_of([], Sums, Sums).
add_one_of([Length|Lengths], Sums0, Sums) :-
    add_one_of(Lengths, Sums0, Others),
    Sums is Others \/ Sums0 << Length.

fillable(0, _, _, _, Fillable) => Fillable = 0.
fillable(Heads, Inside, Scale, Sums, Fillable) =>
    Head is Heads /\ -Heads,
    Stretch is (Inside \/ Head) /\ \(Inside + 2 * Head),
    extent(Scale, Stretch, Extent),
    Later is Heads xor Head,
    fillable(Later, Inside, Scale, Sums, Others),
    Fillable is Others + msb(Sums /\ ((2 << Extent) - 1)).

%!  balance_cut(+Balance, -Cut) is nondet.
%
%   No practical can use up more than the balance has to spare.

balance_cut(balance(Side, _, Needs, Has, Parts), Cut) :-
    Spare is Has - Needs,
    (   Spare < 0 -> Cut = impossible ; spare_cut(Side, Parts, Spare, Cut) ).

spare_cut(least, Parts, Spare, P-Cut) :-
    member(part(item(P, Where, [0-Weightless|_]), Domain, Heaviest, All), Parts),
    All > Spare,
    Units is (All - Spare + Heaviest - 1) // Heaviest,
    (   Cut = at_least(Units)
    ;   Domain = domain(_, _, Units, _, _, _, _),
        Selected is \Weightless,
        member(Cut, [starts(Selected), sites(Where)])
    ).
spare_cut(most, Parts-Extras, Common, P-Cut) :-
    member(part(item(P, Where, Weights), Domain, Lightest, _), Parts),
    Domain = domain(_, Min, Max, Sure, Starts, Sites, _),
    (   member(Extra-Ps, Extras), getbit(Ps, P) =:= 1 -> Spare is Common + Extra ; Spare = Common ),
    (   Lightest > 0,
        Most is Min + Spare // Lightest,
        Most < Max,
        Cut = at_most(Most)
    ;   Limit is Spare + Lightest * sign(Min - popcount(Sure)),
        light_enough(Weights, Limit, Sure, Light),
        Starts /\ \Light =\= 0,
        (   Sites /\ \Where =:= 0
        ->  Cut = starts(Light)
        ;   Starts /\ Light =:= 0, Elsewhere is \Where, Cut = sites(Elsewhere)
        )
    ).

light_enough([], _, Light, Light).
light_enough([Weight-Starts|Weights], Limit, Light0, Light) :-
    (   Weight =< Limit -> Light1 is Light0 \/ Starts ; Light1 = Light0 ),
    light_enough(Weights, Limit, Light1, Light).

%!  balance_practicals(+Balance, -Ps) is det.
%
%   The practicals whose units make up what is needed on the side `most`.

balance_practicals(balance(most, _, _, _, Parts-Extras), Ps) :-
    findall(P,
            ( member(part(item(P, Where, _), domain(_, _, _, _, _, Sites, _), _, All), Parts),
              Sites /\ Where =\= 0,
              once(( All > 0 ; member(_-Among, Extras), getbit(Among, P) =:= 1 ))
            ),
            Ps).
