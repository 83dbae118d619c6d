:- module(evaluation,
          [ aims_assignment/6,          % +Grid, +Placements, +Previous, +Rng, -Aims, -Assignment
            aims_factor/2, aims_fairness/2, aims_grain/2, aims_weeks/2,
            assignment_value/3,         % +Aims, +Assignment, -Value
            unsettled/3,                % +Aims, +Assignment, -Groups
            favour_worst_off/2,         % +Aims, +Assignment
            drop_favours/2              % +Aims, +Assignment
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../grid').
:- use_module('../../problem').
:- use_module(assignment).
:- use_module(automaton).
:- use_module(cells).
:- use_module(group_costs).
:- use_module(group_states).
:- use_module(load_cells).
:- use_module(placements).

/** <module> The value of an assignment: how few units it moves, and then its score

Value is value(Moves, Score). The aims have these fields:

  - factor: the price of one point.
  - grain: the least difference between two plans that is worth a search, as a price.
  - move_cost: what a move costs in points; `movable` counts the units that can move.
  - previous: for each group, the placements that it had in the previous plan.
  - fairness, even_load: their weights. `weeks` has the cells for the latter.
*/

:- record aims(factor, grain, move_cost, movable, previous, fairness, even_load, weeks).

%!  aims_assignment(+Grid, +Placements, +Previous, +Rng, -Aims, -Assignment) is semidet.
%
%   Assignment is empty, and its groups have their costs. Previous has units in days.
%   Fails if some group plainly has no row.

aims_assignment(Grid, Placements, Previous, Rng, Aims, Assignment) :-
    Aims = aims(Factor, Grain, MoveCost, Movable, Held, Fairness, EvenLoad, Weeks),
    grid_problem(Grid, Problem),
    problem_aims(Problem, Stated),
    sort(Previous, Different),
    include(still_offered(Problem), Different, Wanted),
    length(Wanted, Movable),
    group_costs(Grid, Wanted, Costs, MoveCost),
    Factor = 1024,
    (   Movable > 0 -> Points = MoveCost ; foldl(least_weight, Stated, 1000000, Points) ),
    Grain is Factor * Points,
    subclasses(Grid, Placements, Costs, Subclasses),
    assignment(Grid, Placements, Subclasses, Factor, Rng, Assignment),
    compound_name_arguments(Costs, _, ByGroup),
    maplist(previous_placements(Placements), ByGroup, Held),
    (   memberchk(fairness(Fairness), Stated) -> true ; Fairness = 0 ),
    (   memberchk(even_load(EvenLoad), Stated)
    ->  week_cells(Grid, Placements, Weeks),
        assignment_covers(Assignment, Covers),
        count_charged(Weeks, Covers),
        assignment_penalties(Assignment, Penalties),
        Crowding is Factor * EvenLoad,
        forall(member(Cell, Weeks), set_crowding(Cell, Crowding, Penalties))
    ;   EvenLoad = 0, Weeks = []
    ).

still_offered(Problem, unit(G, P, _, _, _)) :-
    problem_practical(Problem, P, Practical),
    practical_groups(Practical, Groups),
    memberchk(G, Groups).

least_weight(Aim, Least0, Least) :-
    functor(Aim, Name, Last),
    arg(Last, Aim, Weight),
    (   ( Weight =:= 0 ; Name == fairness ) -> Least = Least0 ; Least is min(Least0, abs(Weight)) ).

previous_placements(Placements, Costs, Ids) :-
    costs_rewards(Costs, Rewards),
    findall(Id, ( member(reward(P, Site, span(From, To), _), Rewards),
                  practical_placements(Placements, P, All),
                  memberchk(placement(Id, P, From, To, Site), All) ), Found),
    sort(Found, Ids).

%!  assignment_value(+Aims, +Assignment, -Value) is det.

assignment_value(Aims, Assignment, value(Moves, Score)) :-
    Aims = aims(_, _, _, Movable, _, Fairness, EvenLoad, Weeks),
    group_scores(Aims, Assignment, _, Scores, Kept),
    Moves is Movable - Kept,
    sum_list(Scores, Sum),
    (   min_list(Scores, Lowest) -> true ; Lowest = 0 ),
    foldl(add_pairs, Weeks, 0, Pairs),
    Score is Sum + Fairness * Lowest - EvenLoad * Pairs.

add_pairs(Cell, Pairs0, Pairs) :-
    cell_load(Cell, Load),
    Pairs is Pairs0 + Load * (Load - 1) // 2.

group_scores(Aims, Assignment, Groups, Scores, Kept) :-
    Aims = aims(_, _, MoveCost, _, Held, _, _, _),
    all_groups(Assignment, Groups),
    foldl(group_score(MoveCost), Groups, Held, Scores, 0, Kept).

group_score(MoveCost, Group, Held, Score, Kept0, Kept) :-
    group_row(Group, Row),
    group_automaton(Group, Automaton),
    row_cost(Automaton, Row, Cost),
    intersection(Held, Row, Same),
    length(Same, Own),
    Kept is Kept0 + Own,
    Score is -Cost - Own * MoveCost.

%!  unsettled(+Aims, +Assignment, -Groups) is det.
%
%   All but those who have just the row that they had in the previous plan.

unsettled(Aims, Assignment, Groups) :-
    aims_previous(Aims, Held),
    all_groups(Assignment, Everyone),
    foldl(add_unsettled, Everyone, Held, Groups, []).

add_unsettled(Group, Held, Groups, Tail) :-
    group_row(Group, Row),
    (   Held \== [], msort(Row, Held) -> Groups = Tail ; Groups = [Group|Tail] ).

%!  favour_worst_off(+Aims, +Assignment) is det.
%!  drop_favours(+Aims, +Assignment) is det.
%
%   Whoever was worst off at the last few calls shares the weight of fairness, as a
%   higher factor on its costs.

favour_worst_off(Aims, Assignment) :-
    aims_fairness(Aims, Fairness),
    (   Fairness > 0,
        group_scores(Aims, Assignment, Groups, Scores, _),
        pairs_keys_values(Pairs, Scores, Groups),
        keysort(Pairs, [_-Worst|_])
    ->  aims_factor(Aims, Factor),
        maplist(fade_favour(Factor), Groups),
        group_factor(Worst, Faded),
        Favoured is Faded + Factor * Fairness // 4,
        nb_set_factor_of_group(Favoured, Worst)
    ;   true
    ).

fade_favour(Factor, Group) :-
    group_factor(Group, Own),
    Faded is Factor + (Own - Factor) * 3 // 4,
    nb_set_factor_of_group(Faded, Group).

drop_favours(Aims, Assignment) :-
    aims_factor(Aims, Factor),
    all_groups(Assignment, Groups),
    maplist(nb_set_factor_of_group(Factor), Groups).
