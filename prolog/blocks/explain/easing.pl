:- module(easing,
          [ eased/3,                    % +Ease, +Problem, -Eased
            least_ease/4,               % +Problem, +Units, +Key, -Ease
            ease_levels/3,              % +Problem, +Ease, -Eases
            plain_ease/4                % +Problem, +Units, +Ease, -Plain
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../lower').
:- use_module('../problem').
:- use_module(daily).
:- use_module(oracle).

/** <module> Ease a rule instead of dropping it

drop(Key) strikes a rule out. ease(Key, Level, Parts) lets it allow the figure
Level, or lifts it, in an ordered set of Parts:

    capacity, min_load          that load on these days
    start_days, max_per_group   that number; Parts is []
    starts, no_start, away      these days; Level is `none`
    after, requires, barred     these entries of its list; Level is `none`
*/

%!  eased(+Ease, +Problem, -Eased) is det.

eased(Ease, Problem, Eased) :-
    arg(1, Ease, Key),
    problem_rules(Problem, Rules0),
    convlist(eased_if(Key, Ease), Rules0, Rules),
    with_rules(Rules, Problem, Eased).

eased_if(Key, Ease, Rule0, Rule) :-
    (   rule_key(Rule0, Key)
    ->  Ease = ease(_, Level, Parts),
        eased_rule(Rule0, Level, Parts, Rule)
    ;   Rule = Rule0
    ).

eased_rule(capacity(Owner, Runs0), Level, Days, Rule) =>
    bounds_set(Runs0, Level, Days, Runs),
    Rule = capacity(Owner, Runs).
eased_rule(min_load(Owner, Runs0), Level, Days, Rule) =>
    bounds_set(Runs0, Level, Days, Runs),
    Rule = min_load(Owner, Runs).
eased_rule(start_days(P, Min0, Max0), Level, _, Rule) =>
    Min is min(Min0, Level),
    Max is max(Max0, Level),
    Rule = start_days(P, Min, Max).
eased_rule(max_per_group(Site, _), Level, _, Rule) =>
    Rule = max_per_group(Site, Level).
eased_rule(starts(P, Days0), _, More, Rule) =>
    sort(Days0, Sorted),
    ord_union(Sorted, More, Days),
    Rule = starts(P, Days).
eased_rule(Listing, _, Parts, Rule) =>
    Listing =.. [Kind, Subject, Entries0],
    subtract(Entries0, Parts, Entries),
    Entries \== [],
    Rule =.. [Kind, Subject, Entries].

bounds_set(Runs0, Level, Days, Runs) :-
    day_bounds(Runs0, Bounds),
    foldl(bound_set(Level), Bounds, Runs, Days, _).

bound_set(Level, Day-Old, run(Day, Next, Bound), Days0, Days) :-
    Next is Day + 1,
    (   Days0 = [Day|Days] -> Bound = Level ; Days = Days0, Bound = Old ).

%!  least_ease(+Problem, +Units, +Key, -Ease) is semidet.
%
%   The least that the rule must give way for Units to keep it. Fails if it need
%   not. A rule that can only be dropped is dropped without a look at the units.

least_ease(Problem, Units, Key, Ease) :-
    (   memberchk(Key, [fixed(_, _), aligned(_), followed_by(_)])
    ->  Ease = drop(Key)
    ;   keyed_rule(Problem, Key, Rule),
        breach(Rule, Problem, Units, Level, Parts),
        Ease = ease(Key, Level, Parts)
    ).

keyed_rule(Problem, Key, Rule) :-
    once(( problem_rule(Problem, Rule), rule_key(Rule, Key) )).

breach(capacity(Owner, Runs), Problem, Units, Level, Days) =>
    days_beyond(>, Problem, Units, Owner, Runs, Days, Loads),
    max_list(Loads, Level).
breach(min_load(Owner, Runs), Problem, Units, Level, Days) =>
    days_beyond(<, Problem, Units, Owner, Runs, Days, Loads),
    min_list(Loads, Level).
breach(start_days(P, Min, Max), _, Units, Level, Parts) =>
    findall(Start, member(unit(_, P, _, Start, _), Units), Starts),
    sort(Starts, Different),
    length(Different, Level),
    \+ between(Min, Max, Level),
    Parts = [].
breach(max_per_group(Site, Most), _, Units, Level, Parts) =>
    findall(G, member(unit(G, _, Site, _, _), Units), Visitors),
    msort(Visitors, Sorted),
    clumped(Sorted, Visits),
    pairs_values(Visits, Counts),
    max_list(Counts, Level),
    Level > Most,
    Parts = [].
breach(Listing, _, Units, Level, Parts) =>
    findall(Part, broken_part(Listing, Units, Part), Found),
    sort(Found, Parts),
    Parts \== [],
    Level = none.

days_beyond(Order, Problem, Units, Owner, Runs, Days, Loads) :-
    unit_tallies(Units, Tallies),
    bounded_days(Problem, Tallies, Owner, Runs, All),
    findall(Day-Load, ( member(day(Day, Bound, Load), All), compare(Order, Load, Bound) ), Pairs),
    pairs_keys_values(Pairs, Days, Loads).

broken_part(starts(P, Days), Units, Start) :-
    member(unit(_, P, _, Start, _), Units),
    \+ memberchk(Start, Days).
broken_part(no_start(P, Days), Units, Start) :-
    member(unit(_, P, _, Start, _), Units),
    memberchk(Start, Days).
broken_part(away(G, Days), Units, Day) :-
    member(unit(G, _, _, Start, End), Units),
    member(Day, Days),
    Start =< Day, Day < End.
broken_part(barred(G, Wards), Units, ward(Which, Site)) :-
    member(unit(G, P, Site, _, _), Units),
    member(ward(Which, Site), Wards),
    memberchk(Which, [any, P]).
broken_part(after(P, Qs), Units, Q) :-
    predecessor(Units, P, Qs, Q, late).
broken_part(requires(P, Qs), Units, Q) :-
    predecessor(Units, P, Qs, Q, _).

predecessor(Units, P, Qs, Q, Fault) :-
    member(Q, Qs),
    findall(G-End, member(unit(G, Q, _, _, End), Units), Pairs),
    list_to_assoc(Pairs, Ends),
    member(unit(G, P, _, Start, _), Units),
    (   get_assoc(G, Ends, End) -> End > Start, Fault = late ; Fault = absent ).

%!  ease_levels(+Problem, +Ease, -Eases) is det.
%
%   The levels from next to the rule's own up to that of Ease, each in all parts
%   to which it makes a difference.

ease_levels(Problem, ease(Key, Level, _), Eases), integer(Level) =>
    keyed_rule(Problem, Key, Rule),
    findall(ease(Key, Milder, Parts), milder(Rule, Level, Milder, Parts), Eases).
ease_levels(_, _, Eases) =>
    Eases = [].

milder(capacity(_, Runs), Level, Milder, Days) :-
    day_bounds(Runs, Bounds),
    pairs_values(Bounds, Figures),
    min_list(Figures, Lowest),
    on_the_way(Lowest, Level, Milder),
    findall(Day, ( member(Day-Bound, Bounds), Bound < Milder ), Days).
milder(min_load(_, Runs), Level, Milder, Days) :-
    day_bounds(Runs, Bounds),
    pairs_values(Bounds, Figures),
    max_list(Figures, Highest),
    on_the_way(Highest, Level, Milder),
    findall(Day, ( member(Day-Bound, Bounds), Bound > Milder ), Days).
milder(start_days(_, Min, Max), Level, Milder, []) :-
    (   Level < Min -> on_the_way(Min, Level, Milder) ; on_the_way(Max, Level, Milder) ).
milder(max_per_group(_, Most), Level, Milder, []) :-
    on_the_way(Most, Level, Milder).

on_the_way(From, To, Between) :-
    Steps is abs(To - From),
    between(1, Steps, Step),
    Between is From + Step * sign(To - From).

%!  plain_ease(+Problem, +Units, +Ease, -Plain) is det.
%
%   Plain allows all that Ease does and is short to say: a bound changes for
%   one period rather than for many scattered ones. A dropped pin becomes
%   unpin(G, P, Starts), with the start that its unit has in Units, if any.

plain_ease(_, Units, drop(fixed(G, P)), Plain) =>
    findall(Start, member(unit(G, P, _, Start, _), Units), Starts),
    Plain = unpin(G, P, Starts).
plain_ease(Problem, _, ease(Key, Level, Days), Plain), integer(Level), scattered(Days) =>
    keyed_rule(Problem, Key, Rule),
    Rule =.. [Kind, _, Runs],
    memberchk(Kind-Order, [capacity-(<), min_load-(>)]),
    day_bounds(Runs, Bounds),
    Days = [First|_],
    last(Days, Last),
    findall(Day,
            ( member(Day-Bound, Bounds), between(First, Last, Day), compare(Order, Bound, Level) ),
            Period),
    Plain = ease(Key, Level, Period).
plain_ease(_, _, Ease, Plain) =>
    Plain = Ease.

scattered(Days) :-
    findall(Day, ( nextto(Day, Next, Days), Next > Day + 1 ), [_, _, _|_]).
