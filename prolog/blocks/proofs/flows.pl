:- module(flows,
          [ stage_networks/5,           % +Grid, +Intakes, +Kinds, +Most, -Networks
            post_flows/4                % +Networks, +Intakes, -Columns, -Rows
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../grid').
:- use_module(stages).
:- use_module(sums).

/** <module> Counts that groups can walk: flows through the network of stages

The counts alone allow one group to fill every odd week with the same practical.
Here each move between two stages (stages.pl) has a number of groups that make
it; as many leave a stage as reach it, and the moves add up to the counts. The
size still does not depend on the number of groups.
*/

%!  stage_networks(+Grid, +Intakes, +Kinds, +Most, -Networks) is semidet.
%
%   A network for each set of practicals that some groups must take. Time spent
%   on an elective counts as idle. They share Most stages, and one that needs
%   more than its share is left out. Fails if all are.

stage_networks(Grid, Intakes, Kinds, Most, networks(Kinds, Outside, Cohorts)) :-
    old_classes(Grid, Classes),
    convlist(class_musts, Classes, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, ByMusts),
    length(ByMusts, Count),
    Count > 0,
    Each is Most // Count,
    convlist(open_span, Intakes, Spans),
    convlist(cohort(Grid, Kinds, Spans, Each), ByMusts, Built),
    pairs_keys_values(Built, Covered, Cohorts),
    Cohorts \== [],
    findall(P, taken_outside(Classes, Covered, P), Ps),
    sort(Ps, Outside).

% Some units of P are in no network.
taken_outside(Classes, Covered, P) :-
    member(Class, Classes),
    Class = class(_, Courses, _),
    (   class_musts(Class, Musts-_), memberchk(Musts, Covered)
    ->  member(course(P, may, _), Courses)
    ;   member(course(P, _, _), Courses)
    ).

class_musts(class(Groups, Courses, _), Musts-Size) :-
    findall(P, member(course(P, must, _), Courses), Musts),
    Musts \== [],
    length(Groups, Size).

open_span(intake(P, From, To, Count, _, _), span(P, From, To)) :-
    range(Count, _, Most),
    Most > 0.

cohort(Grid, Kinds, Spans, Most, Musts-Sizes, Musts-(Size-Stages)) :-
    sum_list(Sizes, Size),
    cohort_stages(Grid, Kinds, Spans, Musts, Most, Stages).

%!  post_flows(+Networks, +Intakes, -Columns, -Rows) is semidet.
%
%   Columns are the new free quantities, and Rows the sums over them. Networks
%   may be `none`. Fails only if there is no plan.

post_flows(none, _, [], []).
post_flows(networks(Kinds, Outside, Cohorts), Intakes, Columns, Rows) :-
    maplist(cohort_moves, Cohorts, ByCohort),
    maplist(cohort_counts(Kinds), Cohorts, ByCohort, Made, Totals),
    maplist(intake_term(Kinds), Intakes, Counts),
    append([Counts|Made], Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, BySpan),
    maplist(add_up(Kinds, Outside), BySpan, Balances),
    append(ByCohort, Moves),
    pairs_values(Moves, Flows),
    partition(is_free, Flows, Columns, Defined),
    append(Defined, Balances, Rows),
    append([Rows|Totals], Sums),
    settle(Sums).

is_free(Quantity) :-
    definition(Quantity, free).

% Moves has (What-Slot)-Flow for each move.
cohort_moves(Size-Stages, Moves) :-
    Stages = [First-_|_],
    quantity(Size, Size, Everyone),
    list_to_assoc([First-[1*Everyone]], Arrivals),
    phrase(stage_flows(Stages, Size, Arrivals), Moves).

stage_flows([], _, _) --> [].
stage_flows([Stage-Moves|Stages], Size, Arrivals0) -->
    { get_assoc(Stage, Arrivals0, Coming), Stage = Slot-_ },
    leave(Moves, Slot, Size, Coming, Arrivals0, Arrivals),
    stage_flows(Stages, Size, Arrivals).

% The last move takes those whom the others leave, which saves an equation.
leave([What-Next|Moves], Slot, Size, Present, Arrivals0, Arrivals) -->
    [(What-Slot)-Flow],
    (   { Moves == [] }
    ->  { sum_of(Present, Flow),
          restrict(Flow, 0, Size),
          arrive(Next, Flow, Arrivals0, Arrivals)
        }
    ;   { quantity(0, Size, Flow), arrive(Next, Flow, Arrivals0, Arrivals1) },
        leave(Moves, Slot, Size, [-1*Flow|Present], Arrivals1, Arrivals)
    ).

arrive(Stage, Flow, Arrivals0, Arrivals) :-
    (   get_assoc(Stage, Arrivals0, Others) -> true ; Others = [] ),
    put_assoc(Stage, Arrivals0, [1*Flow|Others], Arrivals).

intake_term(Kinds, intake(P, From, _, Count, _, _), (First-From)-(1*Count)) :-
    member(Kind, Kinds),
    memberchk(P, Kind),
    !,
    Kind = [First|_].

% What one network adds to each count, as (First-Slot)-(-1*Units). That these
% make up all of its units follows from the flows, but not by propagation.
cohort_counts(Kinds, Size-_, Moves, Made, Totals) :-
    convlist(move_term, Moves, Terms),
    keysort(Terms, Sorted),
    group_pairs_by_key(Sorted, BySpan),
    maplist(span_units, BySpan, Made, Parts),
    group_pairs_by_key(Parts, ByKind),
    maplist(kind_total(Kinds, Size), ByKind, Totals).

move_term(Span-Flow, Span-(1*Flow)) :-
    Span \= idle-_.

span_units((First-Slot)-Terms, (First-Slot)-(-1*Units), First-(1*Units)) :-
    sum_of(Terms, Units).

kind_total(Kinds, Size, First-Terms, Total) :-
    memberchk([First|Others], Kinds),
    length([First|Others], Practicals),
    Units is Size * Practicals,
    sum_of(Terms, Total),
    restrict(Total, Units, Units).

add_up(Kinds, Outside, (First-_)-Terms, Balance) :-
    memberchk([First|Others], Kinds),
    (   member(P, [First|Others]), memberchk(P, Outside) -> Most = inf ; Most = 0 ),
    sum_of(Terms, Balance),
    restrict(Balance, 0, Most).
