:- module(row_reasons,
          [ row_reasons/2               % +Tables, -Findings
          ]).
:- encoding(utf8).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../../engine/shapes').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module('../proofs/closures').
:- use_module('../proofs/domains').
:- use_module('../proofs/implied_counts').
:- use_module('../proofs/knapsacks').
:- use_module('../proofs/sequencing').
:- use_module('../proofs/tables').
:- use_module(unit_reasons).

/** <module> Why one group has no timetable, whatever the others do

Each reason is an argument of presolve, put to the domains as they are stated. So
its figures rest on no chain of conclusions that the reader would have to guess.
*/

%!  row_reasons(+Tables, -Findings) is nondet.
%
%   The plainest reasons come first.

row_reasons(Tables, Findings) :-
    count_reason(Tables, Finding),
    Findings = [Finding].
row_reasons(Tables, Findings) :-
    tables_by_class(Tables, ByClass),
    tables_knapsacks(Tables, Knapsacks),
    pairs_keys_values(Pairs, ByClass, Knapsacks),
    member(Argument, [sequence, time, closure, breaks]),
    member((Class-Domains)-Own, Pairs),
    reasons(Argument, Tables, Class-Domains, Own, Found),
    class_groups(Class, Groups),
    findall(finding(Kind, [groups(Groups)|Fields]), member(Kind-Fields, Found), Findings).

reasons(sequence, Tables, Class-Domains, _, [Kind-Fields]) :-
    tables_grid(Tables, Grid),
    sequence_reason(Kind, Grid, Class, Domains, Fields).
reasons(closure, Tables, Class-_, _, Found) :-
    closures(Tables, Closures),
    class_enrolment(Class, P, enrolment(P, Min, _, Options)),
    Min > 0,
    tables_grid(Tables, Grid),
    grid_problem(Grid, Problem),
    closure_reasons(Problem, Closures, Class, P, Options, Found).
reasons(Kind, Tables, _-Domains, Knapsacks, Found) :-
    memberchk(Kind, [time, breaks]),
    tables_scales(Tables, Scales),
    balance(Scales, Knapsacks, Domains, balance(most, time(Period, Slots, Extent), Needs, Most, _)),
    Fields = [slots(Slots), needs(Needs), has(Has), unit(Period)],
    (   Kind == time
    ->  Has = Extent, Found = [time-Fields]
    ;   Has = Most, Found = [no_fit-[], breaks-Fields]
    ),
    Needs > Has.

                 /*******************************
                 *           SEQUENCE           *
                 *******************************/

sequence_reason(Kind, _, Class, Domains, [practicals([P]), needs(Min), has(Has), unit(units)]) :-
    member(Domain, Domains),
    Domain = domain(P, Min, _, _, _, _, _),
    class_pairs(Class, Pairs),
    (   Kind = repeats, Until = none ; Kind = gaps, member(pair(P, P, spaced(Until)), Pairs) ),
    earliest_starts(Domain, Until, Min, Starts),
    Has is popcount(Starts),
    Min > Has,
    Has > 0.
sequence_reason(overlap, _, _, Domains, [practicals([P, Q]), slots(Both)]) :-
    once(( member(domain(_, Min, _, Sure, Starts, _, _), Domains),
           ( Sure > 0 ; Min >= popcount(Starts), Min > 0 ) )),
    findall(R-Slots, ( member(Domain, Domains), unit_part(Domain, R, Slots) ), Parts),
    append(_, [P-Own|Later], Parts),
    member(Q-Others, Later),
    Both is Own /\ Others,
    Both =\= 0.
sequence_reason(Kind, _, Class, Domains, Fields) :-
    class_pairs(Class, Pairs),
    member(Pair, Pairs),
    Pair = pair(P, Q, Relation),
    maplist(compulsory(Domains), [P, Q], [First, Second]),
    findall(Q-Cut, pair_cut(Pair, First, Second, Cut), Cuts),
    \+ cut_domains(Cuts, [Second], _),
    pair_reason(Relation, First, Second, Kind, Fields).
sequence_reason(follower, Grid, Class, Domains, [practicals([P|Qs])]) :-
    class_nexts(Class, Nexts),
    member(next(P, Qs), Nexts),
    compulsory(Domains, P, Leader),
    grid_breaks(Grid, Breaks),
    findall(P-Cut, next_cut(Breaks, next(P, Qs), Domains, P-Cut), Cuts),
    \+ cut_domains(Cuts, [Leader], _).

unit_part(Domain, P, Slots) :-
    Domain = domain(P, _, _, Sure, _, _, Shape),
    (   Sure =:= 0
    ->  compulsory_part(Domain, Slots)
    ;   starts_spans(Shape, Sure, Spans),
        member(From-To, Spans),
        Slots is (1 << To) - (1 << From)
    ).

compulsory(Domains, P, Domain) :-
    Domain = domain(P, Min, _, _, _, _, _),
    memberchk(Domain, Domains),
    Min > 0,
    settled_domain(Domain, _).

pair_reason(before, First, Second, order, [practicals([Q, P]), slots(Between)]) :-
    maplist(practical, [First, Second], [P, Q]),
    first_end(First, End),
    last_start(Second, Start),
    Start < End,
    Between is (1 << End) - (1 << Start).
pair_reason(spaced(_), First, Second, gap, [practicals(Ps)]) :-
    maplist(practical, [First, Second], Ps).
pair_reason(one_site, First, Second, no_common_site, [practicals(Ps)]) :-
    maplist(practical, [First, Second], Ps).

practical(domain(P, _, _, _, _, _, _), P).

                 /*******************************
                 *           CLOSURES           *
                 *******************************/

% Every option has too few seats, or lies where too few groups can come for it to run.
closure_reasons(Problem, Closures, Class, P, Options, [Kind-[practicals([P])|Fields]]) :-
    maplist(fewest_seats(Closures, Class, P), Options, Each),
    max_list(Each, Has),
    (   setof(Site, From^To^member(option(From, To, Site), Options), [Only])
    ->  Sites = [Only]
    ;   problem_practical(Problem, P, Practical),
        practical_sites(Practical, Sites)
    ),
    (   maplist(never_more_seats(Problem, P, Has), Sites)
    ->  Kind = seats
    ;   Kind = seats_throughout
    ),
    findall(site(Site), ( Sites = [Site], Site > 0 ), Where),
    class_students(Class, Students),
    Fields = [needs(Students), has(Has), unit(students)|Where].
closure_reasons(_, Closures, Class, P, Options, [First|Others]) :-
    forall(member(Option, Options), closed_option(Closures, Class, P, Option, _)),
    Closure = closure(load(Owner, _, running, [Least|_], _), _, Slots, Figures),
    findall(too_few_to_run-[owner(Owner), slots(Slots), needs(Least), has(Has), unit(groups)],
            limit(5, ( distinct(Owner, ( member(Option, Options),
                                         closed_option(Closures, Class, P, Option, Closure) )),
                       aggregate_all(max(N), ( member(N, Figures), N < Least ), Has) )),
            [First|Others]).

fewest_seats(Closures, Class, P, Option, Fewest) :-
    Option = option(From, To, _),
    Closure = closure(load(_, _, students, _, _), _, _, Figures),
    aggregate_all(min(Seats),
                  ( closed_option(Closures, Class, P, Option, Closure),
                    nth0(Slot, Figures, Seats), From =< Slot, Slot < To
                  ),
                  Fewest).

never_more_seats(Problem, P, Most, Site) :-
    problem_primitive(Problem, load(_, _, Users, students, most, Runs)),
    draws_on(Users, P, Site),
    aggregate_all(sum(End - Start), ( member(run(Start, End, Seats), Runs), Seats =< Most ), Days),
    problem_horizon(Problem, Days).

                 /*******************************
                 *            COUNTS            *
                 *******************************/

% A class has lost the Why of its counts, and turned some into options. So the counts
% come from the primitives here, and the domains from a grid that has none.
count_reason(Tables, finding(Kind, [groups(Groups), needs(Needs), has(Has)|Fields])) :-
    tables_grid(Tables, Grid),
    grid_problem(Grid, Problem),
    problem_primitives(Problem, Primitives),
    partition(subsumes_term(count(_, _, _, _, _)), Primitives, [First|Others], Rest),
    set_problem_fields([primitives(Rest)], Problem, Uncounted),
    problem_grid(Uncounted, Loose),
    grid_tables(Loose, LooseTables),
    tables_by_class(LooseTables, ByClass),
    grid_classes(Grid, Classes),
    member(Class, Classes),
    class_groups(Class, [G|Gs]),
    once(( member(Wider-Stated, ByClass), class_groups(Wider, Members), memberchk(G, Members) )),
    compulsory_practicals(Problem, G, Compulsory),
    findall(P-at_least(1), member(P, Compulsory), Cuts),
    cut_domains(Cuts, Stated, Domains),
    convlist(own_count(Loose, G, Domains), [First|Others], Own),
    findall(Implied, implied_count(Domains, Own, Implied), Sums),
    append(Own, Sums, Counts),
    count_knapsacks(Domains, Counts, Knapsacks),
    Balance = balance(Side, Why, Needs, Has, _),
    balance([], Knapsacks, Domains, Balance),
    Needs > Has,
    count_fields(Why, Side, Balance, Kind, Fields),
    include(same_counts([First|Others], G), [G|Gs], Groups).

own_count(Grid, G, Domains, count(Why, Who, InDays, Min, Max), Why-count(Selector, Min, Max)) :-
    among(G, Who),
    selector_in_slots(Grid, InDays, selector(Wanted, Sites, When)),
    findall(P, ( member(domain(P, _, _, _, _, _, _), Domains), among(P, Wanted) ), Ps),
    Selector = selector(Ps, Sites, When).

same_counts(Counts, G, Other) :-
    forall(( member(count(_, Who, _, _, _), Counts), among(G, Who) ), among(Other, Who)).

count_fields(always(Take)-_, Side, _, Kind, Fields) =>
    memberchk(Side-Kind, [least-choice, most-pinned_choice]),
    Fields = [why(always(Take))].
count_fields(sliding(Key)-_, Side, _, Kind, Fields) =>
    memberchk(Side-Kind, [least-windows_min, most-windows_max]),
    Fields = [why(Key)].
count_fields(sites-_, _, Balance, Kind, Fields) =>
    balance_practicals(Balance, Ps),
    Kind = sites,
    Fields = [practicals(Ps)].
count_fields(Key-When, Side, Balance, Kind, Fields) =>
    functor(Key, _, 1),
    (   When = touching(Sets) -> sum_list(Sets, Slots) ; Slots = 0 ),
    (   Side == least
    ->  Kind = quota_min, Ps = []
    ;   Kind = quota_max, balance_practicals(Balance, Ps)
    ),
    Fields = [why(Key), practicals(Ps), slots(Slots)].
