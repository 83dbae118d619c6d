:- module(row_reasons,
          [ row_reason/2,               % +Grid, -Finding
            time_fields/4               % +Grid, +Unit, +Class, -Fields
          ]).
:- encoding(utf8).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../grid').
:- use_module('../problem').
:- use_module('../spans').
:- use_module(practical_places).
:- use_module(workload).

/** <module> Why one group has no timetable, whatever the others do */

%!  row_reason(+Grid, -Finding) is nondet.
%
%   The plainest reasons come first.

row_reason(Grid, finding(Kind, [groups(Groups)|Fields])) :-
    member(Argument, [cycle, no_option, choice, overlap, order, time, sites]),
    old_classes(Grid, Classes),
    member(Class, Classes),
    Class = class(Groups, _, _),
    argument(Argument, Grid, Class, Kind, Fields).

argument(cycle, Grid, class(_, Courses, _), cycle, [practicals(Cycle)]) :-
    findall(P-Q, ( follows(Grid, P, Q), bound_to(Grid, Courses, P, Q) ), Links),
    findall(Length-Round, shortest_round(Links, Round, Length), Rounds),
    keysort(Rounds, [_-Cycle|_]),
    once(( member(P, Cycle), memberchk(course(P, must, _), Courses) )).
argument(no_option, Grid, class([G|_], Courses, _), Kind, [practicals([P])|Fields]) :-
    member(course(P, must, []), Courses),
    once(no_option(Grid, G, P, Kind, Fields)).
argument(choice, Grid, class([G|_], Courses, _), Kind, [pool(K), needs(Needs), has(Has)]) :-
    grid_problem(Grid, Problem),
    problem_pools(Problem, Pools),
    member(pool(K, _, Ps, Takes), Pools),
    nth1(G, Takes, Wanted),
    aggregate_all(count, ( member(P, Ps), memberchk(course(P, _, [_|_]), Courses) ), Open),
    aggregate_all(count, ( member(P, Ps), memberchk(course(P, must, _), Courses) ), Pinned),
    (   Wanted > Open
    ->  Kind = choice, Needs = Wanted, Has = Open
    ;   Pinned > Wanted,
        Kind = pinned_choice, Needs = Pinned, Has = Wanted
    ).
argument(overlap, Grid, class([G|_], Courses, _), overlap, [practicals([P, Q]), days(Days)]) :-
    once(grid_rule(Grid, fixed(G, _, _, _))),
    findall(P-Slots, ( member(course(P, must, Own), Courses), sure_slots(Own, Slots) ), Sure),
    append(_, [P-Slots|Later], Sure),
    member(Q-Others, Later),
    Both is Slots /\ Others,
    Both =\= 0,
    days_in(Grid, Both, Days).
argument(order, Grid, class(_, Courses, _), order, [practicals([P, Q]), days(Days)]) :-
    follows(Grid, P, Q),
    memberchk(course(P, must, Options), Courses),
    memberchk(course(Q, must, [option(_, EarliestEnd, _)|_]), Courses),
    last(Options, option(LatestStart, _, _)),
    LatestStart < EarliestEnd,
    Between is (1 << EarliestEnd) - (1 << LatestStart),
    days_in(Grid, Between, Days).
argument(time, Grid, Class, time, Fields) :-
    grid_measure(Grid, Finest),
    member(Unit, [Finest, weeks]),
    time_fields(Grid, Unit, Class, Fields),
    memberchk(needs(Needs), Fields),
    memberchk(has(Has), Fields),
    Needs > Has.
argument(sites, Grid, class(_, Courses, _), sites,
         [practicals(Ps), needs(Needs), has(Has)|Where]) :-
    findall(P-Sites,
            ( member(course(P, must, Options), Courses), option_sites(Options, Sites) ),
            Own),
    findall(Site, grid_rule(Grid, max_per_group(Site, _)), Unordered),
    sort(Unordered, Limited),
    (   member(_-Among, Own), ord_subset(Among, Limited) ; Among = Limited ),
    findall(P, ( member(P-Sites, Own), ord_subset(Sites, Among) ), Ps),
    length(Ps, Needs),
    aggregate_all(sum(Most),
                  ( member(Site, Among), grid_rule(Grid, max_per_group(Site, Most)) ),
                  Has),
    Needs > Has,
    (   Among = [Only] -> Where = [site(Only)] ; Where = [] ).

%!  time_fields(+Grid, +Unit, +Class, -Fields) is det.
%
%   The fields of a finding on the time that a group of the class has.

time_fields(Grid, Unit, Class, [days(Days), needs(Needs), has(Has), unit(Unit)]) :-
    workload(Grid, Unit, Class, Needs, Slots),
    slots_extent(Grid, Unit, Slots, Has),
    days_in(Grid, Slots, Days).

% The slots that all options cover.
sure_slots([option(From, End, Site)|Options], Slots) :-
    last([option(From, End, Site)|Options], option(Start, _, _)),
    Start < End,
    Slots is (1 << End) - (1 << Start).

                 /*******************************
                 *            CYCLES            *
                 *******************************/

follows(Grid, P, Q) :-
    (   grid_rule(Grid, after(P, Qs)) ; grid_rule(Grid, requires(P, Qs)) ),
    member(Q, Qs).
follows(Grid, P, Q) :-
    grid_rule(Grid, followed_by(Q, P)).

% Whenever the group takes P, it takes Q.
bound_to(Grid, Courses, P, Q) :-
    (   memberchk(course(Q, must, _), Courses)
    ->  true
    ;   grid_rule(Grid, requires(P, Qs)), memberchk(Q, Qs)
    ).

% Each practical of a Round follows the next, and the last follows the first.
shortest_round(Links, Round, Length) :-
    setof(P, Q^member(P-Q, Links), Ps),
    member(First, Ps),
    way_back([[First]], [First], Links, First, Reversed),
    reverse(Reversed, Round),
    length(Round, Length).

way_back([[P|Before]|Ways0], Seen0, Links, First, Way) :-
    (   memberchk(P-First, Links)
    ->  Way = [P|Before]
    ;   findall(Q, ( member(P-Q, Links), \+ memberchk(Q, Seen0) ), Qs),
        findall([Q, P|Before], member(Q, Qs), Longer),
        append(Ways0, Longer, Ways),
        append(Qs, Seen0, Seen),
        way_back(Ways, Seen, Links, First, Way)
    ).

                 /*******************************
                 *   A UNIT WITH NOWHERE TO GO  *
                 *******************************/

no_option(Grid, _, P, too_long, Fields) :-
    practical_of(Grid, P, Problem, Practical),
    calendar_spans(Problem, Practical, []),
    longest_stretch(Problem, Practical, [], Fields).
no_option(Grid, G, P, pin_day_off, []) :-
    grid_rule(Grid, fixed(G, P, none, _)).
no_option(Grid, G, P, Kind, [days([Start])]) :-
    grid_rule(Grid, fixed(G, P, Start, _)),
    integer(Start),
    practical_of(Grid, P, Problem, Practical),
    calendar_spans(Problem, Practical, Fitting),
    spans_in_days(Problem, Practical, Allowed),
    \+ memberchk(Start-_, Allowed),
    (   memberchk(Start-_, Fitting) -> Kind = pin_start ; Kind = pin_calendar ).
no_option(Grid, _, P, no_start, []) :-
    practical_spans(Grid, P, []).
no_option(Grid, G, P, pin_away, [days(Days)]) :-
    grid_rule(Grid, fixed(G, P, Start, _)),
    practical_of(Grid, P, Problem, Practical),
    spans_in_days(Problem, Practical, Spans),
    memberchk(Start-End, Spans),
    days_away(Grid, G, [Start-End], Days).
no_option(Grid, G, P, absence, [days(Days)|Fields]) :-
    practical_of(Grid, P, Problem, Practical),
    spans_in_days(Problem, Practical, Spans),
    forall(member(Span, Spans), days_away(Grid, G, [Span], _)),
    days_away(Grid, G, Spans, Days),
    grid_rule(Grid, away(G, Away)),
    (   longest_stretch(Problem, Practical, Away, Fields) -> true ; Fields = [] ).
no_option(Grid, G, P, barred, Where) :-
    grid_rule(Grid, barred(G, Wards)),
    practical_of(Grid, P, _, Practical),
    (   grid_rule(Grid, fixed(G, P, _, Pinned)), integer(Pinned)
    ->  Sites = [Pinned]
    ;   practical_sites(Practical, Sites), Sites \== []
    ),
    forall(member(Site, Sites), ( member(Which, [any, P]), memberchk(ward(Which, Site), Wards) )),
    (   Sites = [Only] -> Where = [site(Only)] ; Where = [] ).

practical_of(Grid, P, Problem, Practical) :-
    grid_problem(Grid, Problem),
    problem_practical(Problem, P, Practical).

days_away(Grid, G, Spans, [First|Others]) :-
    grid_rule(Grid, away(G, Away)),
    include(in_a_span(Spans), Away, [First|Others]).

in_a_span(Spans, Day) :-
    member(Start-End, Spans),
    Start =< Day, Day < End,
    !.

% The longest stretch without a break or a day Away, if it is too short.
longest_stretch(Problem, Practical, Away, [needs(Needs), has(Has), unit(Unit)]) :-
    practical_length(Practical, Length),
    Length =.. [Unit, Needs],
    problem_horizon(Problem, Horizon),
    (   Unit == weeks
    ->  problem_weeks(Problem, Firsts), append(Firsts, [Horizon], Edges)
    ;   numlist(0, Horizon, Edges)
    ),
    findall(Start-End, nextto(Start, End, Edges), Steps),
    (   practical_spans_breaks(Practical, true) -> Breaks = [] ; problem_breaks(Problem, Breaks) ),
    foldl(stretch(Breaks, Away), Steps, Lengths, 0, _),
    max_list([0|Lengths], Has),
    Has < Needs.

stretch(Breaks, Away, Start-End, Length, Before, Length) :-
    (   member(Day, Away), in_a_span([Start-End], Day) -> Length = 0
    ;   memberchk(Start, Breaks) -> Length = 1
    ;   Length is Before + 1
    ).
