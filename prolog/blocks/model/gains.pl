:- module(gains,
          [ row_gains/4,                % +Grid, +Aims, +Previous, +Row
            unit_gain/3,                % +What, +Unit, -Value
            open_gains/2                % +Unit, -Gains
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/propagators/fd_bits').
:- use_module('../classes').
:- use_module('../grid').
:- use_module(model_units).

/** <module> What each option of a unit adds to the objective

A unit's `gains` has gain(From, Site, Kept, Points) for each of its options, and
for not being taken: how many previous units it keeps there, and what its wishes
earn. The list is empty if the group has neither wishes nor previous units.
*/

%!  row_gains(+Grid, +Aims, +Previous, +Row) is det.
%
%   Bind the gains of its units. Previous is a timetable in days.

row_gains(Grid, Aims, Previous, Row) :-
    row_group(Row, G),
    findall(wish(P, Site, Slots, Weight),
            ( member(wish(Who, P, Site, Days, Weight), Aims),
              fits(Who, G),
              wished_slots(Grid, Days, Slots)
            ),
            Wishes),
    include(subsumes_term(unit(G, _, _, _, _)), Previous, Own),
    row_units(Row, Units),
    maplist(gains(Grid, Wishes, Own), Units).

fits(any, _) => true.
fits(Wanted, Actual) => Wanted == Actual.

wished_slots(_, any, Slots) =>
    Slots = -1.
wished_slots(Grid, Days, Slots) =>
    values_bits(Days, Set),
    days_slots(Grid, Set, Slots).

gains(_, [], [], Unit) =>
    unit_gains(Unit, []).
gains(Grid, Wishes, Previous, Unit) =>
    unit_practical(Unit, P),
    include(wish_about(P), Wishes, Own),
    unit_class(Unit, Class),
    class_enrolment(Class, P, enrolment(_, _, _, Options)),
    maplist(gain(Grid, Own, Previous, P), Options, Gains),
    grid_slots(Grid, Absent),
    unit_gains(Unit, [gain(Absent, 0, 0, 0)|Gains]).

wish_about(P, wish(Which, _, _, _)) :-
    fits(Which, P).

gain(Grid, Wishes, Previous, P, option(From, To, Site), gain(From, Site, Kept, Points)) :-
    slot_day(Grid, From, Start),
    slot_day(Grid, To, End),
    include(subsumes_term(unit(_, P, Site, Start, End)), Previous, Same),
    length(Same, Kept),
    range_bits(From, To, Covered),
    foldl(earn(Site, Covered), Wishes, 0, Points).

earn(Site, Covered, wish(_, Where, Slots, Weight), Points0, Points) :-
    (   fits(Where, Site), Slots /\ Covered =\= 0
    ->  Points is Points0 + Weight
    ;   Points = Points0
    ).

%!  open_gains(+Unit, -Gains) is det.
%
%   Those of the options that are left to Unit.

open_gains(Unit, Gains) :-
    unit_start(Unit, Start),
    unit_site(Unit, Site),
    bits(Start, Starts),
    bits(Site, Sites),
    unit_gains(Unit, All),
    include(is_open(Starts, Sites), All, Gains).

is_open(Starts, Sites, gain(From, Site, _, _)) :-
    getbit(Starts, From) /\ getbit(Sites, Site) =:= 1.

%!  unit_gain(+What, +Unit, -Value) is semidet.
%
%   Value is a variable for the `kept` or the `points` of the option that Unit takes.

unit_gain(What, Unit, Value) :-
    unit_gains(Unit, Gains),
    maplist(gain_parts(What), Gains, _, _, Values),
    min_list([0|Values], Low),
    max_list([0|Values], High),
    Value in Low..High,
    unit_start(Unit, Start),
    unit_site(Unit, Site),
    (   Low =:= High -> true ; propagator(gain_within(What, Unit, Value), Start-Site-Value) ).

gain_parts(kept, gain(From, Site, Kept, _), From, Site, Kept).
gain_parts(points, gain(From, Site, _, Points), From, Site, Points).

gain_within(What, Unit, Value) :-
    open_gains(Unit, Open),
    bounds(Value, Low, High),
    include(gains_between(What, Low, High), Open, Fitting),
    maplist(gain_parts(What), Fitting, Froms, Sites, Values),
    maplist(keep_values(Unit), [start, site], [Froms, Sites]),
    min_list(Values, Least),
    max_list(Values, Most),
    keep_between(Value, Least, Most).

gains_between(What, Low, High, Gain) :-
    gain_parts(What, Gain, _, _, Value),
    between(Low, High, Value).

keep_values(Unit, Field, Values) :-
    unit_variable(Field, Unit, Var),
    values_bits(Values, Bits),
    keep(Var, Bits).
