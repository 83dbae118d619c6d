:- module(faults,
          [ board_faults/2,             % +Board, -Faults
            own_faults/3,               % +Board, +Units, -Faults
            least_moves/3               % +Faults, +Held, -Least
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../problem').
:- use_module(board).

/** <module> What is wrong with an unfinished timetable, and who has to give way

A fault is one that no further unit could mend: fault(What, Sides, Need).
Sides is a list of lists of units, and the fault stays until all the units of
Need of the sides have moved. Where something is lacking, no unit is to blame:
Sides is [] and Need is 0. What is one of:

    starts   no_start   away(Day)   barred   fixed(Start, Site)
    overlap    after    requires followed_by            aligned
    electives(Pool, N)           max_per_group(Site, N)
    capacity(Owner, Start, End, Bound)      min_load(Owner, Start, End, Bound)
    start_days(P, Min, Max)      lacks(G, Q, requires(P) or fixed)
*/

%!  board_faults(+Board, -Faults) is det.

board_faults(Board, Faults) :-
    findall(Fault, fault(Board, all, Fault), Found),
    sort(Found, Faults).

%!  own_faults(+Board, +Units, -Faults) is det.
%
%   The faults in which these units of the board have a part, and what their
%   groups and practicals lack.

own_faults(Board, Units, Faults) :-
    findall(Fault, ( fault(Board, Units, Fault), concerns(Fault, Units) ), Found),
    sort(Found, Faults).

concerns(fault(_, [], _), _) =>
    true.
concerns(fault(_, Sides, _), Units) =>
    once(( member(Unit, Units), member(Side, Sides), memberchk(Unit, Side) )).

% Scope is `all` or a list of units. It only saves work.
fault(Board, Scope, Fault) :-
    scope_row(Scope, Board, G, Row),
    row_fault(Board, G, Row, Fault).
fault(Board, Scope, Fault) :-
    board_problem(Board, Problem),
    problem_rule(Problem, Rule),
    broken(Rule, Board, Scope, Fault).

scope_row(Scope, Board, G, Row) :-
    (   Scope == all -> true ; member(unit(G, _, _, _, _), Scope) ),
    board_row(Board, G, Row).

scope_unit(Scope, Board, G, P, Unit) :-
    Unit = unit(G, P, _, _, _),
    (   Scope == all, var(G)
    ->  board_column(Board, P, Units)
    ;   scope_row(Scope, Board, G, Units)
    ),
    member(Unit, Units).

% Choosing an elective also decides against the others of its pool.
in_scope(all, _, _) =>
    true.
in_scope(Units, Board, Owner) =>
    board_problem(Board, Problem),
    problem_pools(Problem, Pools),
    once(( owner_practical(Board, Owner, P),
           member(unit(_, Q, _, _, _), Units),
           (   P == Q
           ;   member(pool(_, _, Ps, _), Pools), memberchk(P, Ps), memberchk(Q, Ps)
           ) )).

                 /*******************************
                 *     WHAT ALWAYS HOLDS        *
                 *******************************/

row_fault(_, _, Row, fault(overlap, [[One], [Other]], 1)) :-
    append(_, [One|Later], Row),
    One = unit(_, _, _, Start, End),
    member(Other, Later),
    covers(Start, End, Other).
row_fault(Board, G, Row, Fault) :-
    board_problem(Board, Problem),
    problem_pools(Problem, Pools),
    member(pool(K, _, Ps, Takes), Pools),
    nth1(G, Takes, N),
    findall([Unit], ( member(Unit, Row), arg(2, Unit, P), memberchk(P, Ps) ), Sides),
    too_many(electives(K, N), Sides, N, Fault).

covers(Start, End, unit(_, _, _, First, Last)) :-
    First < End,
    Start < Last.

too_many(What, Sides, Most, fault(What, Sides, Need)) :-
    length(Sides, Count),
    Need is Count - Most,
    Need > 0.

                 /*******************************
                 *           THE RULES          *
                 *******************************/

broken(starts(P, Days), Board, Scope, fault(starts, [[Unit]], 1)) :-
    scope_unit(Scope, Board, _, P, Unit),
    arg(4, Unit, Start),
    \+ memberchk(Start, Days).
broken(no_start(P, Days), Board, Scope, fault(no_start, [[Unit]], 1)) :-
    scope_unit(Scope, Board, _, P, Unit),
    arg(4, Unit, Start),
    memberchk(Start, Days).
broken(away(G, Days), Board, Scope, fault(away(Day), [[Unit]], 1)) :-
    scope_unit(Scope, Board, G, _, Unit),
    Unit = unit(_, _, _, Start, End),
    once(( member(Day, Days), Start =< Day, Day < End )).
broken(barred(G, Wards), Board, Scope, fault(barred, [[Unit]], 1)) :-
    scope_unit(Scope, Board, G, P, Unit),
    arg(3, Unit, Site),
    member(ward(Which, Site), Wards),
    any_or(Which, P).
broken(fixed(G, P, Start, Site), Board, Scope, fault(fixed(Start, Site), [[Unit]], 1)) :-
    scope_unit(Scope, Board, G, P, Unit),
    Unit = unit(_, _, At, First, _),
    \+ ( any_or(Start, First), any_or(Site, At) ).
broken(fixed(G, P, _, _), Board, Scope, fault(lacks(G, P, fixed), [], 0)) :-
    scope_row(Scope, Board, G, _),
    never_takes(Board, G, P).
broken(after(P, Qs), Board, Scope, fault(after, Sides, 1)) :-
    too_early(Board, Scope, P, Qs, Sides).
broken(requires(P, Qs), Board, Scope, fault(requires, Sides, 1)) :-
    too_early(Board, Scope, P, Qs, Sides).
broken(requires(P, Qs), Board, Scope, fault(lacks(G, Q, requires(P)), [], 0)) :-
    scope_unit(Scope, Board, G, P, _),
    member(Q, Qs),
    never_takes(Board, G, Q).
broken(followed_by(P, Q), Board, Scope, fault(followed_by, [[First], [Second]], 1)) :-
    both(Board, Scope, P, Q, First, Second),
    arg(5, First, End),
    board_problem(Board, Problem),
    problem_breaks(Problem, Breaks),
    \+ ( arg(4, Second, End), \+ memberchk(End, Breaks) ).
broken(max_per_group(Site, N), Board, Scope, Fault) :-
    scope_row(Scope, Board, _, Row),
    findall([Unit], ( member(Unit, Row), arg(3, Unit, Site) ), Sides),
    too_many(max_per_group(Site, N), Sides, N, Fault).
broken(aligned(P), Board, Scope, fault(aligned, [Early, Late], 1)) :-
    cohorts(Board, Scope, P, Cohorts),
    append(_, [Early|Later], Cohorts),
    Early = [unit(_, _, _, Start, End)|_],
    member(Late, Later),
    Late = [Unit|_],
    covers(Start, End, Unit).
broken(start_days(P, Min, Max), Board, Scope, Fault) :-
    cohorts(Board, Scope, P, Cohorts),
    (   too_many(start_days(P, Min, Max), Cohorts, Max, Fault)
    ;   length(Cohorts, Count),
        Count < Min,
        \+ board_open(Board, _, P),
        Fault = fault(start_days(P, Min, Max), [], 0)
    ).
broken(capacity(Owner, Runs), Board, Scope, Fault) :-
    in_scope(Scope, Board, Owner),
    owner_units(Board, Owner, Units),
    scope_days(Scope, Board, First, Last),
    load_and_bound(Units, First, Last, Runs, Start, End, Load, Bound),
    Load > Bound,
    % Those under way on one day: others may have relieved them on a later one.
    findall(Day, entry_day(Units, Start, End, Day), Days),
    sort(Days, Entries),
    append(_, [From|Next], Entries),
    (   Next = [To|_] -> true ; To = End ),
    findall([Unit], ( member(Unit, Units), covers(From, To, Unit) ), Sides),
    too_many(capacity(Owner, From, To, Bound), Sides, Bound, Fault).
broken(min_load(Owner, Runs), Board, Scope, fault(min_load(Owner, Start, End, Bound), [], 0)) :-
    in_scope(Scope, Board, Owner),
    \+ ( owner_practical(Board, Owner, P), board_open(Board, _, P) ),
    owner_units(Board, Owner, Units),
    scope_days(all, Board, First, Last),
    load_and_bound(Units, First, Last, Runs, Start, End, Load, Bound),
    Load < Bound.

any_or(Wanted, Value) :-
    (   Wanted == any -> true ; Wanted == Value ).

never_takes(Board, G, P) :-
    board_row(Board, G, Row),
    \+ memberchk(unit(_, P, _, _, _), Row),
    \+ board_open(Board, G, P).

both(Board, Scope, P, Q, One, Other) :-
    scope_unit(Scope, Board, G, P, One),
    board_row(Board, G, Row),
    Other = unit(G, Q, _, _, _),
    memberchk(Other, Row).

too_early(Board, Scope, P, Qs, [[First], [Second]]) :-
    member(Q, Qs),
    both(Board, Scope, P, Q, Second, First),
    arg(5, First, End),
    arg(4, Second, Start),
    Start < End.

% The units of P that start together, earliest first.
cohorts(Board, Scope, P, Cohorts) :-
    in_scope(Scope, Board, practical(P)),
    board_column(Board, P, Units),
    map_list_to_pairs(arg(4), Units, ByStart),
    keysort(ByStart, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Cohorts).

scope_days(all, Board, Start, End) =>
    board_problem(Board, Problem),
    Start = 0,
    problem_horizon(Problem, End).
scope_days(Units, _, Start, End) =>
    member(unit(_, _, _, Start, End), Units).

load_and_bound(Units, First, Last, Runs, Start, End, Load, Bound) :-
    load_runs(Units, First, Last, Loads),
    member(run(BoundStart, BoundEnd, Bound), Runs),
    member(run(LoadStart, LoadEnd, Load), Loads),
    Start is max(BoundStart, LoadStart),
    End is min(BoundEnd, LoadEnd),
    Start < End.

entry_day(_, Start, _, Start).
entry_day(Units, Start, End, Day) :-
    member(unit(_, _, _, Day, _), Units),
    Start < Day, Day < End.

                 /*******************************
                 *        WHO GIVES WAY         *
                 *******************************/

%!  least_moves(+Faults, +Held, -Least) is det.
%
%   Least is a lower bound on the number of units that must move to mend the
%   faults, or stuck(Fault) for one that stays as long as the units in the
%   list Held do. Faults that share no unit add up.

least_moves(Faults, Held, Least) :-
    maplist(price(Held), Faults, Prices),
    (   memberchk(stuck(Fault), Prices)
    ->  Least = stuck(Fault)
    ;   Faults == []
    ->  Least = 0
    ;   msort(Prices, Narrowest),
        foldl(add_if_apart, Narrowest, 0-[], Sum-_),
        foldl(highest, Prices, 1, Highest),
        Least is max(Sum, Highest)
    ).

price(Held, Fault, Price) :-
    Fault = fault(_, Sides, Need),
    exclude(has_held(Held), Sides, Movable),
    maplist(length, Movable, Sizes),
    msort(Sizes, Ascending),
    (   length(Smallest, Need),
        append(Smallest, _, Ascending)
    ->  sum_list(Smallest, Moves),
        append(Movable, All),
        sort(All, Units),
        length(Units, Width),
        Price = price(Width, Moves, Units)
    ;   Price = stuck(Fault)
    ).

has_held(Held, Side) :-
    member(Unit, Side),
    memberchk(Unit, Held),
    !.

add_if_apart(price(_, Moves, Units), Sum0-Used0, Sum-Used) :-
    (   ord_disjoint(Units, Used0)
    ->  Sum is Sum0 + Moves,
        ord_union(Used0, Units, Used)
    ;   Sum-Used = Sum0-Used0
    ).

highest(price(_, Moves, _), Highest0, Highest) :-
    Highest is max(Highest0, Moves).
