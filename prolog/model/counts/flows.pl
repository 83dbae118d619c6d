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
%   on an elective counts as idle. Fails if they are larger than Most stages.

stage_networks(Grid, Intakes, Kinds, Most, networks(Kinds, Electives, Cohorts)) :-
    grid_classes(Grid, Classes),
    convlist(class_musts, Classes, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, ByMusts),
    length(ByMusts, Count),
    Count > 0,
    Each is Most // Count,
    convlist(open_span, Intakes, Spans),
    maplist(cohort(Grid, Kinds, Spans, Each), ByMusts, Cohorts),
    findall(P, ( member(class(_, Courses, _), Classes), member(course(P, may, _), Courses) ), Ps),
    sort(Ps, Electives).

class_musts(class(Groups, Courses, _), Musts-Size) :-
    findall(P, member(course(P, must, _), Courses), Musts),
    Musts \== [],
    length(Groups, Size).

open_span(intake(P, From, To, Count, _, _), span(P, From, To)) :-
    range(Count, _, Most),
    Most > 0.

cohort(Grid, Kinds, Spans, Most, Musts-Sizes, Size-Stages) :-
    sum_list(Sizes, Size),
    cohort_stages(Grid, Kinds, Spans, Musts, Most, Stages).

%!  post_flows(+Networks, +Intakes, -Columns, -Rows) is semidet.
%
%   Columns are the new free quantities, and Rows the sums over them. Networks
%   may be `none`. Fails only if there is no plan.

post_flows(none, _, [], []).
post_flows(networks(Kinds, Electives, Cohorts), Intakes, Columns, Rows) :-
    phrase(foldl(cohort_flow, Cohorts), Moves),
    maplist(intake_term(Kinds), Intakes, Counts),
    convlist(move_term, Moves, Made),
    append(Counts, Made, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, BySpan),
    maplist(add_up(Kinds, Electives), BySpan, Balances),
    pairs_values(Moves, Flows),
    partition(is_free, Flows, Columns, Defined),
    append(Defined, Balances, Rows),
    settle(Rows).

is_free(Quantity) :-
    definition(Quantity, free).

% Lists (What-Slot)-Flow for each move.
cohort_flow(Size-Stages) -->
    { Stages = [First-_|_],
      quantity(Size, Size, Everyone),
      list_to_assoc([First-[1*Everyone]], Arrivals)
    },
    stage_flows(Stages, Size, Arrivals).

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

move_term(Span-Flow, Span-(-1*Flow)) :-
    Span \= idle-_.

add_up(Kinds, Electives, (First-_)-Terms, Balance) :-
    memberchk([First|Others], Kinds),
    (   member(P, [First|Others]), memberchk(P, Electives) -> Most = inf ; Most = 0 ),
    sum_of(Terms, Balance),
    restrict(Balance, 0, Most).
