:- module(shortages,
          [ shortage/2,                 % +Tables, -Finding
            compulsory_takers/3,        % +Tables, ?P, -Takers
            places_or_seats/2,          % +Measure, -Word
            places/5,                   % +Tables, +P, +Takers, +Measure, -Fields
            shared_load/2,              % +Tables, -Load
            sure_user/4,                % +Tables, +Load, -Share, -Domain
            usage/4,                    % +Tables, +Load, +Slots, -Finding
            falls_short/1               % +Finding
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- autoload(library(solution_sequences), [limit/2]).
:- use_module('../../engine/bitsets').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module(domains).
:- use_module(implied_counts).
:- use_module(knapsacks).
:- use_module(packing).
:- use_module(scales).
:- use_module(supply).
:- use_module(tables).

/** <module> Supply against demand, across the groups

Each argument gives its witness, a finding(Kind, Fields): every plan needs(N) at
least and has(N) at most. docs/explanations.md lists the kinds, and reasons.pl
the fields.
*/

%!  shortage(+Tables, -Finding) is nondet.
%!  falls_short(+Finding) is semidet.
%
%   A finding that needs more than it has, so that there is no plan.

shortage(Tables, Finding) :-
    (   too_few_groups(Tables, Finding) ; too_few_places(Tables, Finding) ),
    falls_short(Finding).

falls_short(finding(_, Fields)) :-
    memberchk(needs(Needs), Fields),
    memberchk(has(Has), Fields),
    Needs > Has.

                 /*******************************
                 *         UPPER BOUNDS         *
                 *******************************/

too_few_places(Tables, finding(Kind, Fields)) :-
    compulsory_takers(Tables, P, Takers),
    (   setof(Students, taker_size(Takers, Students), [_, Second|Larger])
    ->  Measures = [students, groups], reverse([Second|Larger], Thresholds)
    ;   Measures = [groups], Thresholds = []
    ),
    (   Kind = places,
        member(Measure, Measures),
        places(Tables, P, Takers, Measure, Fields)
    ;   Kind = large_groups,
        limit(3, member(Least, Thresholds)),
        include(as_large_as(Least), Takers, Large),
        places(Tables, P, Large, groups, Figures),
        Fields = [takers(Large)|Figures]
    ).
too_few_places(Tables, finding(pool_places, [why(Why), needs(Needs), has(Has), unit(places)])) :-
    tables_grid(Tables, Grid),
    count_total(Grid, Why-count(InDays, Needs, _)),
    Needs > 0,
    selector_in_slots(Grid, InDays, Selector),
    aggregate_all(sum(Most), most_weight(Tables, Selector, Most), Has).
too_few_places(Tables, Finding) :-
    shared_load(Tables, Load),
    usage(Tables, Load, -1, Finding).

%!  compulsory_takers(+Tables, ?P, -Takers) is nondet.

compulsory_takers(Tables, P, [Taker|Takers]) :-
    practical_takers(Tables, P, All),
    include(must_take, All, [Taker|Takers]).

must_take(_-domain(_, Min, _, _, _, _, _)) :-
    Min > 0.

taker_size(Takers, Students) :-
    member(Class-_, Takers),
    class_students(Class, Students).

as_large_as(Least, Class-_) :-
    class_students(Class, Students),
    Students >= Least.

%!  places(+Tables, +P, +Takers, +Measure, -Fields) is det.
%
%   The places or seats that the Takers need in P, and the most that it has for them.

places(Tables, P, Takers, Measure, [practicals([P]), slots(Slots), needs(Needs), has(Has), Unit]) :-
    takers_units(Takers, Measure, Needs, _),
    supply(Tables, P, Takers, Measure, Has, Slots),
    places_or_seats(Measure, Word),
    Unit = unit(Word).

%!  places_or_seats(+Measure, -Word) is det.

places_or_seats(groups, places).
places_or_seats(students, seats).

most_weight(Tables, selector(Ps, _, When), Most) :-
    practical_takers(Tables, P, All),
    among(P, Ps),
    All = [_-domain(_, _, _, _, _, _, Shape)|_],
    span_weights(When, Shape, Weights),
    Weights = [0-Weightless|_],
    last(Weights, Heaviest-_),
    convlist(taker_without(Weightless), All, Takers),
    takers_units(Takers, groups, _, Wanted),
    supply(Tables, P, Takers, groups, Places, _),
    Most is Heaviest * min(Wanted, Places).

taker_without(Spans, Class-domain(P, Min, Max, _, Starts0, Sites, Shape),
              Class-domain(P, Min, Max, 0, Starts, Sites, Shape)) :-
    Starts is Starts0 /\ \Spans,
    Starts =\= 0.

%!  shared_load(+Tables, -Load) is nondet.
%
%   A load that has upper bounds and several users. That of a set of sites is the
%   sum of theirs. Its owner is practicals(Ps), for those that are held nowhere else.

shared_load(Tables, Load) :-
    tables_grid(Tables, Grid),
    grid_loads(Grid, Loads),
    member(Measure, [groups, students]),
    Load = load(_, [_, _|_], Measure, _, _),
    (   member(Load, Loads)
    ;   findall(Site-Highs, member(load(site(Site), _, Measure, _, Highs), Loads), [One, Two|More]),
        grid_problem(Grid, Problem),
        sites_load(Problem, [One, Two|More], Load)
    ).

sites_load(Problem, BySite, load(practicals(Ps), Users, _, Zeros, Highs)) :-
    pairs_keys(BySite, Sites),
    values_bits(Sites, Bounded),
    findall(Set-P, ( offered_at(Problem, P, Set), Set =\= 0, Set /\ \Bounded =:= 0 ), Offered),
    pairs_keys(Offered, Sets),
    sort([Bounded|Sets], Different),
    member(Among, Different),
    findall(P-any, ( member(Set-P, Offered), Set /\ \Among =:= 0 ), Users),
    pairs_keys(Users, Ps),
    findall(Own, ( member(Site-Own, BySite), getbit(Among, Site) =:= 1 ), [First, Second|Others]),
    findall(0, member(_, First), Zeros),
    foldl(maplist(plus), [Second|Others], First, Highs).

offered_at(Problem, P, Set) :-
    problem_practical(Problem, P, Practical),
    practical_sites(Practical, Sites),
    values_bits(Sites, Set).

%!  usage(+Tables, +Load, +Slots, -Finding) is nondet.
%
%   Energetic reasoning: what the units must take of the Load within Slots, on each scale.

usage(Tables, Load, Within, finding(Kind, Fields)) :-
    Load = load(Owner, _, Measure, _, Highs),
    tables_scales(Tables, Scales),
    member(Scale, Scales),
    findall(Use-Cover, least_use(Tables, Scale, Load, Within, Use, Cover), Uses),
    foldl(add_use, Uses, 0-0, Needs-Covered),
    Slots is Covered /\ Within,
    sum_over_time(Scale, Highs, Slots, Has),
    scale_period(Scale, Period),
    (   Measure == students -> Kind = seat_usage ; Kind = usage ),
    Fields = [owner(Owner), slots(Slots), needs(Needs), has(Has), unit(Period)].

least_use(Tables, Scale, Load, Within, Use, Cover) :-
    sure_user(Tables, Load, Share, Domain),
    domain_extents(Scale, Domain, Within, [Least|_]),
    Domain = domain(_, Min, _, _, _, _, _),
    Use is Share * Min * Least,
    domain_cover(Domain, Cover).

%!  sure_user(+Tables, +Load, -Share, -Domain) is nondet.
%
%   A class must take units that draw on the Load, and one for each group adds Share.

sure_user(Tables, load(_, Users, Measure, _, _), Share, Domain) :-
    member(P-Site, Users),
    compulsory_takers(Tables, P, Takers),
    member(Class-Domain, Takers),
    Domain = domain(_, _, _, _, _, Sites, _),
    (   Site == any -> true ; Sites =:= 1 << Site ),
    class_size(Class, Size),
    class_share(Class, Measure, 0, Each),
    Share is Size * Each.

add_use(Use-Cover, Sum0-Covered0, Sum-Covered) :-
    Sum is Sum0 + Use,
    Covered is Covered0 \/ Cover.

                 /*******************************
                 *         LOWER BOUNDS         *
                 *******************************/

too_few_groups(Tables, finding(Kind, [practicals([P])|Fields])) :-
    tables_grid(Tables, Grid),
    grid_start_set(Grid, P, Aligned, Min, Max),
    practical_takers(Tables, P, Takers),
    start_set_figures(Kind, Tables, P-Takers, Aligned, Min-Max, Fields).
too_few_groups(Tables, finding(Kind, [owner(Owner), slots(Slots)|Fields])) :-
    tables_grid(Tables, Grid),
    grid_loads(Grid, Loads),
    member(Load, Loads),
    Load = load(Owner, _, Measure, Lows, _),
    Measure \== running,
    \+ max_list(Lows, 0),
    minimum_figures(Kind, Tables, Load, Slots, Fields).

start_set_figures(start_days, Tables, P-Takers, Aligned, Min-_, Fields) :-
    Min > 0,
    takers_spans(Takers, Spans),
    slot_places(Tables, P, Takers, Highs),
    span_places(Spans, Highs, Places),
    findall(places(From, To, 1), ( member(places(From, To, N), Places), N > 0 ), Open),
    (   Aligned == true -> most_aligned(Open, Usable, _) ; length(Open, Usable) ),
    most_overlapping(Spans, Highs, Fitting),
    Has is min(Usable, Fitting),
    Fields = [needs(Min), has(Has), unit(days)].
start_set_figures(starters, _, _-Takers, _, Min-_, [needs(Min), has(Units), unit(Unit)]) :-
    Min > 0,
    takers_units(Takers, groups, _, Units),
    counted_in(Takers, Unit).
start_set_figures(forced_starts, _, _-Takers, _, _-Max, Fields) :-
    Max \== inf,
    foldl(add_forced, Takers, 0, Forced),
    Needs is popcount(Forced),
    Fields = [starts(Forced), needs(Needs), has(Max), unit(days)].

add_forced(_-domain(_, Min, _, Sure, Starts, _, _), Forced0, Forced) :-
    (   Min >= popcount(Starts) -> Forced is Forced0 \/ Starts ; Forced is Forced0 \/ Sure ).

% Units are groups unless some group takes several.
counted_in(Takers, Unit) :-
    (   member(_-domain(_, _, Max, _, _, _, _), Takers), Max > 1 -> Unit = units ; Unit = groups ).

minimum_figures(bounds, Tables, Load, Slots, [needs(Low), has(High), unit(places)]) :-
    Load = load(_, Users, _, Lows, _),
    users_places(Tables, Users, Highs),
    tables_grid(Tables, Grid),
    grid_problem(Grid, Problem),
    problem_group_count(Problem, Everyone),
    first_excess(Lows, Highs, Low-High, Slots),
    High < Everyone.
minimum_figures(attendance, Tables, Load, Slots, [needs(Low), has(Count), unit(groups)]) :-
    Load = load(_, Users, Measure, Lows, _),
    attendance(Tables, Users, Measure, Counts),
    first_excess(Lows, Counts, Low-Count, Slots).
minimum_figures(cover, Tables, Load, Slots, [needs(Needs), has(Has), unit(Unit)]) :-
    Load = load(_, [P-Site], _, Lows, _),
    practical_takers(Tables, P, All),
    include(can_draw_on(P-Site), All, Takers),
    takers_spans(Takers, Spans),
    fewest_to_cover(Lows, 0, Spans, [], Needs),
    takers_units(Takers, groups, _, Has),
    counted_in(Takers, Unit),
    slots_where(<(0), Lows, Slots).
minimum_figures(min_usage, Tables, Load, Slots, [needs(Needs), has(Has), unit(Period)]) :-
    Load = load(_, Users, Measure, Lows, _),
    (   Measure == present
    ->  tables_grid(Tables, Grid), grid_scale(Grid, days, Scale)
    ;   Users \= [_], tables_scales(Tables, [Scale|_])
    ),
    slots_where(<(0), Lows, Slots),
    sum_over_time(Scale, Lows, Slots, Needs),
    aggregate_all(sum(Use), most_use(Tables, Scale, Load, Slots, Use), Has),
    scale_period(Scale, Period).

can_draw_on(User, _-Domain) :-
    user_domain([User], [Domain], _).

% Whatever a slot lacks is best met by units that run as far as can be. Running has
% End-N for those that are under way.
fewest_to_cover([], _, _, _, 0).
fewest_to_cover([Low|Lows], Slot, Spans0, Running0, Fewest) :-
    begun_last(Spans0, Slot, Spans),
    exclude(ended_by(Slot), Running0, Running1),
    pairs_values(Running1, Counts),
    sum_list(Counts, Present),
    Lacking is max(0, Low - Present),
    (   Lacking > 0 -> Spans = [_-End|_], Running = [End-Lacking|Running1] ; Running = Running1 ),
    Next is Slot + 1,
    fewest_to_cover(Lows, Next, Spans, Running, Later),
    Fewest is Lacking + Later.

begun_last(Spans0, Slot, Spans) :-
    (   Spans0 = [_, From-To|Later], From =< Slot -> Spans = [From-To|Later] ; Spans = Spans0 ).

ended_by(Slot, End-_) :-
    End =< Slot.

most_use(Tables, Scale, load(_, Users, Measure, _, _), Asked, Use) :-
    tables_by_class(Tables, ByClass),
    member(Class-Domains, ByClass),
    (   Measure == present -> class_off(Class, Off), Slots is Asked /\ \Off ; Slots = Asked ),
    user_domain(Users, Domains, Domain),
    domain_extents(Scale, Domain, Slots, Extents),
    last(Extents, Longest),
    takers_units([Class-Domain], groups, _, Units),
    Use is Units * Longest.
