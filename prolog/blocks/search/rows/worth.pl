:- module(worth,
          [ aims_roster/6,              % +Grid, +Choices, +Previous, +Dice, -Aims, -Roster
            aims_factor/2, aims_fairness/2, aims_movable/2, aims_grain/2,
            roster_worth/3,             % +Aims, +Roster, -Worth
            unsettled/3,                % +Aims, +Roster, -Students
            worst_off/3                 % +Aims, +Roster, -Student
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../grid').
:- use_module('../../problem').
:- use_module(cells).
:- use_module(choices).
:- use_module(roster).
:- use_module(students).
:- use_module(syllabus).
:- use_module(taste).
:- use_module(wards).

/** <module> What a roster is worth: how few units it moves, and then its score

Worth is worth(Moves, Score). The aims have these fields:

  - factor: the price of one point.
  - grain: the least difference between two plans that is worth a search, as a price.
  - move_cost: what a move costs in points; `movable` counts the units that can move.
  - previous: for each group, the choices that it had in the previous plan.
  - fairness, even_load: their weights. `weeks` has the cells for the latter.
*/

:- record aims(factor, grain, move_cost, movable, previous, fairness, even_load, weeks).

%!  aims_roster(+Grid, +Choices, +Previous, +Dice, -Aims, -Roster) is det.
%
%   Roster is empty, and its groups have their wishes. Previous has units in days.

aims_roster(Grid, Choices, Previous, Dice, Aims, Roster) :-
    Aims = aims(Factor, Grain, MoveCost, Movable, Held, Fairness, EvenLoad, Weeks),
    grid_problem(Grid, Problem),
    problem_aims(Problem, Stated),
    sort(Previous, Different),
    include(still_offered(Problem), Different, Wanted),
    length(Wanted, Movable),
    group_tastes(Grid, Wanted, Tastes, MoveCost),
    Factor = 1024,
    (   Movable > 0 -> Points = MoveCost ; foldl(least_weight, Stated, 1000000, Points) ),
    Grain is Factor * Points,
    cohorts(Grid, Choices, Tastes, Cohorts),
    roster(Grid, Choices, Cohorts, Factor, Dice, Roster),
    compound_name_arguments(Tastes, _, ByGroup),
    maplist(previous_choices(Choices), ByGroup, Held),
    (   memberchk(fairness(Fairness), Stated) -> true ; Fairness = 0 ),
    (   memberchk(even_load(EvenLoad), Stated)
    ->  week_cells(Grid, Choices, Weeks),
        roster_covers(Roster, Covers),
        count_charged(Weeks, Covers),
        roster_tariff(Roster, Tariff),
        Crowd is Factor * EvenLoad,
        forall(member(Cell, Weeks), set_crowd(Cell, Crowd, Tariff))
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

previous_choices(Choices, taste(Likes, _, _), Ids) :-
    findall(Id, ( member(like(P, Site, span(From, To), _), Likes),
                  practical_choices(Choices, P, All),
                  memberchk(choice(Id, P, From, To, Site), All) ), Found),
    sort(Found, Ids).

%!  roster_worth(+Aims, +Roster, -Worth) is det.

roster_worth(Aims, Roster, worth(Moves, Score)) :-
    Aims = aims(_, _, _, Movable, _, Fairness, EvenLoad, Weeks),
    group_scores(Aims, Roster, _, Scores, Kept),
    Moves is Movable - Kept,
    sum_list(Scores, Sum),
    (   min_list(Scores, Lowest) -> true ; Lowest = 0 ),
    foldl(add_pairs, Weeks, 0, Pairs),
    Score is Sum + Fairness * Lowest - EvenLoad * Pairs.

add_pairs(Cell, Pairs0, Pairs) :-
    cell_load(Cell, Load),
    Pairs is Pairs0 + Load * (Load - 1) // 2.

group_scores(Aims, Roster, Students, Scores, Kept) :-
    Aims = aims(_, _, MoveCost, _, Held, _, _, _),
    roster_everyone(Roster, Students),
    foldl(group_score(MoveCost), Students, Held, Scores, 0, Kept).

group_score(MoveCost, Student, Held, Score, Kept0, Kept) :-
    student_row(Student, Row),
    student_syllabus(Student, Syllabus),
    row_cost(Syllabus, Row, Cost),
    intersection(Held, Row, Same),
    length(Same, Own),
    Kept is Kept0 + Own,
    Score is -Cost - Own * MoveCost.

%!  unsettled(+Aims, +Roster, -Students) is det.
%
%   All but those who have just the row that they had in the previous plan.

unsettled(Aims, Roster, Students) :-
    aims_previous(Aims, Held),
    roster_everyone(Roster, Everyone),
    foldl(add_unsettled, Everyone, Held, Students, []).

add_unsettled(Student, Held, Students, Tail) :-
    student_row(Student, Row),
    (   msort(Row, Held) -> Students = Tail ; Students = [Student|Tail] ).

%!  worst_off(+Aims, +Roster, -Student) is semidet.

worst_off(Aims, Roster, Student) :-
    group_scores(Aims, Roster, Students, Scores, _),
    pairs_keys_values(Pairs, Scores, Students),
    keysort(Pairs, [_-Student|_]).
