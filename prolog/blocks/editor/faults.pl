:- module(faults,
          [ draft_faults/3,             % +Draft, -Faults, -Lacks
            group_checks/3,             % +Draft, +G, -Checks
            unit_checks/4,              % +Checks, +P, +Site, -Fewer
            own_faults/4,               % +Draft, +Checks, +Unit, -Faults
            fault_units/2,              % +Fault, -Units
            least_moves/3               % +Faults, +Held, -Least
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../engine/bitsets').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module('../timetable').
:- use_module('../violations').
:- use_module(draft).

/** <module> What is wrong with a draft, and who has to give way

A violation that further units could mend is a _lack_. Any other is a _fault_:
fault(Violation, Parts, Excess). Parts is a list of Weight-Units, and the fault
stays until parts that weigh Excess together have moved, each with all its units.
Where no unit in particular is to blame, Parts is [] and Excess is 0.
*/

%!  draft_faults(+Draft, -Faults, -Lacks) is det.

draft_faults(Draft, Faults, Lacks) :-
    draft_problem(Draft, Problem),
    findall(Judged,
            (   misfit(Draft, Judged)
            ;   judged(Draft, overlap, all, Judged)
            ;   problem_primitive(Problem, Primitive),
                judged(Draft, Primitive, all, Judged)
            ),
            All),
    partition(is_fault, All, Faults, Lacks).

is_fault(fault(_, _, _)).

% A draft that was saved when weeks began on another day may have such units.
misfit(Draft, fault(violation(always(length), length, [Unit]), [], 0)) :-
    draft_timetable(Draft, Timetable),
    draft_problem(Draft, Problem),
    problem_practical(Problem, P, _),
    findall(Start-End, practical_span(Draft, P, Start, End), Spans),
    user_units(Timetable, P-any, Units),
    member(Unit, Units),
    Unit = unit(_, _, _, From, To),
    \+ memberchk(From-To, Spans).

% Judged is a fault, or else the violation itself.
judged(Draft, overlap, Scope, Judged) =>
    draft_timetable(Draft, Timetable),
    overlap(Timetable, Scope, Violation),
    one_must_move(Violation, [], Judged).
judged(Draft, Primitive, Scope, Judged) =>
    draft_timetable(Draft, Timetable),
    violation(Timetable, Primitive, Scope, Violation),
    Violation = violation(Why, What, Units),
    (   excess(What, Timetable, Units, Parts, Excess)
    ->  Judged = fault(Violation, Parts, Excess)
    ;   ( Why = always(_) ; mender(Draft, Primitive, Violation, _) )
    ->  Judged = Violation
    ;   once(wanted(What, Units, Primitive, Draft, G, selector(Ps, _, _))),
        nonvar(G),
        \+ ( open_practical(Draft, G, P), among(P, Ps) )
    ->  findall(Unit, ( intake(Draft, G, P, full(Full)), among(P, Ps), member(Unit, Full) ), Taken),
        one_must_move(Violation, Taken, Judged)
    ;   Judged = fault(Violation, [], 0)
    ).

one_must_move(Violation, Others, fault(Violation, Parts, Excess)) :-
    Violation = violation(_, _, Units),
    append(Units, Others, All),
    list_to_set(All, Suspects),
    maplist(single, Suspects, Parts),
    (   Parts == [] -> Excess = 0 ; Excess = 1 ).

single(Unit, 1-[Unit]).

%   excess(+What, +Timetable, +Units, -Parts, -Excess) is semidet.
%
%   Fails for the violations that ask for more units.

excess(filter(_), _, Units, [1-Units], 1).
excess(pair(_), _, Units, Parts, 1) :-
    maplist(single, Units, Parts).
excess(enrolment(_, _, Count, most(Most)), _, Units, Parts, Excess) :-
    maplist(single, Units, Parts),
    Excess is Count - Most.
excess(count(_, Selector, Sum, most(Most)), _, Units, Parts, Excess) :-
    maplist(weighed(unit_weight(Selector)), Units, Parts),
    Excess is Sum - Most.
excess(load(_, Measure, _, _, Load, most(Most)), Timetable, Units, Parts, Excess) :-
    maplist(weighed(unit_load(Timetable, Measure)), Units, Parts),
    Excess is Load - Most.
excess(disjoint(_), _, Units, Parts, 1) :-
    starting_together(Units, Parts).
excess(start_set(_, Count, most(Most)), _, Units, Parts, Excess) :-
    starting_together(Units, Parts),
    Excess is Count - Most.

weighed(Scales, Unit, Weight-[Unit]) :-
    call(Scales, Unit, Weight).

starting_together(Units, Parts) :-
    units_by_start(Units, Starts),
    findall(1-Together, member(Together, Starts), Parts).

% G could add a unit that goes some way to mend the violation.
mender(Draft, Primitive, violation(_, What, Units), G) :-
    wanted(What, Units, Primitive, Draft, G, Selector),
    can_add(Draft, G, Selector).

%   wanted(+What, +Units, +Primitive, +Draft, ?G, -Selector) is nondet.
%
%   The violation asks for such a unit of G, or of any group if G stays unbound.

wanted(count(G, Selector, _, _), _, _, _, G, Selector).
wanted(needs(G, _, Q), _, _, _, G, selector([Q], any, any)).
wanted(next(Qs), [unit(G, _, _, _, End)|_], _, Draft, G, selector(Qs, any, starting(Day))) :-
    draft_problem(Draft, Problem),
    problem_breaks(Problem, Breaks),
    (   memberchk(End, Breaks) -> Day = 0 ; Day is 1 << End ).
wanted(load(_, _, Start, _, _, _), _, load(_, _, Users, _, _, _), _, _, Selector) :-
    member(P-Site, Users),
    (   Site == any -> Sites = any ; Sites = [Site] ),
    Day is 1 << Start,
    Selector = selector([P], Sites, touching([Day])).
wanted(start_set(P, _, _), Units, _, Draft, _, selector([P], any, starting(Days))) :-
    findall(Start,
            ( practical_span(Draft, P, Start, _), \+ memberchk(unit(_, _, _, Start, _), Units) ),
            Unused),
    values_bits(Unused, Days).

%!  fault_units(+Fault, -Units) is det.

fault_units(fault(violation(_, _, Involved), Parts, _), Units) :-
    (   Parts == [] -> Units = Involved ; pairs_values(Parts, Lists), append(Lists, Units) ).

                 /*******************************
                 *     THE FAULTS OF ONE UNIT   *
                 *******************************/

%!  group_checks(+Draft, +G, -Checks) is det.
%!  unit_checks(+Checks, +P, +Site, -Fewer) is det.
%
%   Checks are the primitives that a further unit of G could turn into faults, and
%   Fewer those for a unit of P at Site. Picking them once saves work for each of
%   its places. A check is near(Primitive), or everywhere(Load) for a load that is
%   too low and that only G can raise: then it matters where the unit does not go.

group_checks(Draft, G, Checks) :-
    draft_problem(Draft, Problem),
    problem_primitives(Problem, Primitives),
    convlist(group_check(Draft, G), Primitives, Checks).

group_check(Draft, G, Primitive, Check) :-
    (   primitive_who(Primitive, Who)
    ->  among(G, Who),
        Check = near(Primitive)
    ;   depends_on(Draft, G, Primitive)
    ->  Check = everywhere(Primitive)
    ;   Check = near(Primitive)
    ).

primitive_who(enrolment(_, Who, _, _, _), Who).
primitive_who(filter(_, Who, _), Who).
primitive_who(count(_, Who, _, _, _), Who).
primitive_who(pair(_, Who, _, _, _), Who).
primitive_who(next(_, Who, _, _), Who).

depends_on(Draft, G, Load) :-
    Load = load(_, _, Users, _, least, _),
    once(( open_practical(Draft, G, P), memberchk(P-_, Users) )),
    draft_timetable(Draft, Timetable),
    violation(Timetable, Load, all, Violation),
    \+ ( mender(Draft, Load, Violation, Other), Other \== G ),
    mender(Draft, Load, Violation, G).

unit_checks(Checks, P, Site, Fewer) :-
    include(bears_on(P, Site), Checks, Fewer).

bears_on(_, _, everywhere(_)).
bears_on(P, Site, near(Primitive)) :-
    involves(Primitive, P, Site).

% Any unit can take the last days on which its group could mend a lack.
involves(enrolment(_, _, P, _, _), P, _).
involves(filter(_, _, selector(Ps, Sites, _)), P, Site) :-
    among(P, Ps),
    among(Site, Sites).
involves(count(_, _, selector(Ps, Sites, _), Min, _), P, Site) :-
    (   Min > 0 -> true ; among(P, Ps), among(Site, Sites) ).
involves(pair(_, _, One, Other, Relation), P, _) :-
    (   Relation == needs -> true ; memberchk(P, [One, Other]) ).
involves(next(_, _, _, _), _, _).
involves(load(_, _, Users, _, _, _), P, Site) :-
    draws_on(Users, P, Site).
involves(start_set(_, P, _), P, _).

%!  own_faults(+Draft, +Checks, +Unit, -Faults) is det.
%
%   The faults among the Checks in which this unit of the draft has a part, or
%   for which no unit in particular is to blame.

own_faults(Draft, Checks, Unit, Faults) :-
    Unit = unit(G, _, _, Start, End),
    findall(Fault,
            ( member(Check, [near(overlap)|Checks]),
              (   Check = near(Primitive) -> Scope = around(G, Start, End)
              ;   Check = everywhere(Primitive), Scope = all
              ),
              judged(Draft, Primitive, Scope, Fault),
              Fault = fault(_, Parts, _),
              once(( Parts == [] ; member(_-Units, Parts), memberchk(Unit, Units) ))
            ),
            Faults).

                 /*******************************
                 *        WHO GIVES WAY         *
                 *******************************/

%!  least_moves(+Faults, +Held, -Least) is det.
%
%   Least is a lower bound on the number of units that must move to mend the
%   faults, or stuck(Fault) for one that stays as long as the units in the
%   list Held do. Faults that share no unit add up.

least_moves(Faults, Held, Least) :-
    maplist(repair(Held), Faults, Repairs),
    (   memberchk(stuck(Fault), Repairs)
    ->  Least = stuck(Fault)
    ;   Faults == []
    ->  Least = 0
    ;   msort(Repairs, Narrowest),
        foldl(add_if_disjoint, Narrowest, 0-[], Sum-_),
        foldl(highest, Repairs, 1, Highest),
        Least is max(Sum, Highest)
    ).

% Parts differ in size or in weight, never in both, so the greedy choice is the best.
repair(Held, Fault, Repair) :-
    Fault = fault(_, Parts, Excess),
    exclude(has_held(Held), Parts, Movable),
    findall(Size-Relief,
            ( member(Weight-Part, Movable), length(Part, Size), Relief is -Weight ),
            Choices),
    msort(Choices, BestFirst),
    (   moves_to_mend(BestFirst, Excess, 0, Moves)
    ->  pairs_values(Movable, Lists),
        append(Lists, All),
        sort(All, Units),
        length(Units, Width),
        Repair = repair(Width, Moves, Units)
    ;   Repair = stuck(Fault)
    ).

moves_to_mend(Choices, Excess, Moves0, Moves) :-
    (   Excess =< 0
    ->  Moves = Moves0
    ;   Choices = [Size-Relief|Others],
        Left is Excess + Relief,
        Moves1 is Moves0 + Size,
        moves_to_mend(Others, Left, Moves1, Moves)
    ).

has_held(Held, _-Units) :-
    member(Unit, Units),
    memberchk(Unit, Held),
    !.

add_if_disjoint(repair(_, Moves, Units), Sum0-Used0, Sum-Used) :-
    (   ord_disjoint(Units, Used0)
    ->  Sum is Sum0 + Moves,
        ord_union(Used0, Units, Used)
    ;   Sum-Used = Sum0-Used0
    ).

highest(repair(_, Moves, _), Highest0, Highest) :-
    Highest is max(Highest0, Moves).
