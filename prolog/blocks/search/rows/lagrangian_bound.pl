:- module(lagrangian_bound,
          [ first_bound/4,              % +Aims, +Assignment, -Bound, -Lowest
            optimised_bound/6,          % +Aims, +Assignment, +Lowest, +Best, +Work, :OnBound
            none_moves_fewer/2          % +Aims, +Assignment
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../classes').
:- use_module(assignment).
:- use_module(cells).
:- use_module(evaluation).
:- use_module(group_states).
:- use_module(lns).
:- use_module(multipliers).
:- use_module(placements).

/** <module> The Lagrangian bound: prices as a proof that no plan is much better

Put any fixed prices on the cells' bounds, in place of the bounds. Then the groups don't
affect each other, and no plan scores more than all their best rows at these prices, plus
the price of all places, less that of all least loads.

The even load is bounded by its tangent at the best plan's loads, and the lowest score by
the most that the poorest group could have alone. Start sets are left out.
*/

:- meta_predicate optimised_bound(+, +, +, +, +, 1).

%!  first_bound(+Aims, +Assignment, -Bound, -Lowest) is det.
%
%   With no prices and no search, on an empty Assignment. No plan scores more than
%   Bound, and none has a lowest score above Lowest.

first_bound(Aims, Assignment, Bound, Lowest) :-
    all_groups(Assignment, Groups),
    aims_factor(Aims, Point),
    maplist(best_alone(Assignment, Point), Groups, Scores),
    sum_list(Scores, Sum),
    (   min_list(Scores, Lowest) -> true ; Lowest = 0 ),
    aims_fairness(Aims, Fairness),
    Bound is Sum + Fairness * Lowest.

best_alone(Assignment, Point, Group, Score) :-
    (   floor_price(Assignment, Group, Price) -> true ; Price = 0 ),      % it has no row at all
    Score is -Price div Point.

%!  optimised_bound(+Aims, +Assignment, +Lowest, +Best, +Work, :OnBound) is det.
%
%   Optimise the prices by the subgradient method, for about so many inferences, and call
%   OnBound with each bound. Assignment has a plan with the score Best, and keeps it.

optimised_bound(Aims, Assignment, Lowest, Best, Work, OnBound) :-
    drop_favours(Aims, Assignment),
    assignment_rows(Assignment, Rows),
    assignment_cells(Assignment, Cells),
    foldl(cell_sides, Cells, Sides, []),
    aims_factor(Aims, Point),
    aims_fairness(Aims, Fairness),
    aims_weeks(Aims, Weeks),
    Floor is Point * Fairness * Lowest,
    foldl(add_tangent, Weeks, Floor, Constant),
    Dual = dual(Assignment, Sides, Constant, Point, Best, OnBound),
    with_weights_kept(Assignment, ( level_weights(Assignment, 0), optimise(Dual, Rows, Work) )).

% The steps search briefly. At the last prices, the rows that are not sure to be the
% cheapest share as much work again.
optimise(Dual, Rows0, Work) :-
    steps(1, Work, Rows0, inf, Dual, Rows, Unsure),
    (   Unsure > 0
    ->  Nodes is min(200_000, Work // (25 * Unsure)),
        bound_at_prices(Dual, Nodes, Rows, _, _, _)
    ;   true
    ).

% A side(Cell, Sign, Bound) has the Sign 1 for an upper bound, and -1 for a lower one.
cell_sides(Cell, Sides0, Sides) :-
    cell_low(Cell, Low),
    cell_high(Cell, High),
    (   cell_measure(Cell, running) -> Sides0 = Sides
    ;   Low > 0 -> Sides0 = [side(Cell, 1, High), side(Cell, -1, Low)|Sides]
    ;   Sides0 = [side(Cell, 1, High)|Sides]
    ).

add_tangent(Cell, Sum0, Sum) :-
    cell_load(Cell, Load),
    cell_crowding(Cell, Weight),
    Sum is Sum0 + Weight * Load * (Load + 1) // 2.

% Polyak's step, ever shorter.
steps(Step, Work0, Rows0, Lowest0, Dual, LastRows, LastUnsure) :-
    Dual = dual(Assignment, Sides, _, Point, Best, _),
    statistics(inferences, Before),
    bound_at_prices(Dual, 1500, Rows0, Rows, Estimate, Unsure),
    Lowest is min(Lowest0, Estimate),
    loads(Assignment, Rows, Units, Students),
    convlist(side_gradient(Units, Students), Sides, Gradient),
    foldl(add_square, Gradient, 0, Norm),
    statistics(inferences, After),
    Work is Work0 - (After - Before),
    (   Lowest div Point > Best, Norm > 0, Step < 60, Work > After - Before
    ->  Length is 0.5 * 0.95 ** Step * (Lowest - Best * Point) / Norm,
        assignment_penalties(Assignment, Penalties),
        maplist(step_side(Penalties, Length), Gradient),
        Next is Step + 1,
        steps(Next, Work, Rows, Lowest, Dual, LastRows, LastUnsure)
    ;   LastRows = Rows, LastUnsure = Unsure
    ).

% Estimate is the bound, as a price, if all the Rows were the cheapest.
bound_at_prices(dual(Assignment, Sides, Constant, Point, _, OnBound), Nodes, Rows0, Rows, Estimate,
                Unsure) :-
    all_groups(Assignment, Groups),
    foldl(add_side_price, Sides, Constant, Paid),
    foldl(less_best_row(Assignment, Nodes), Groups, Rows0, Rows, sums(Paid, Paid, 0), Sums),
    Sums = sums(Proved, Estimate, Unsure),
    Bound is Proved div Point,
    call(OnBound, Bound).

less_best_row(Assignment, Nodes, Group, Known, Row, sums(Proved0, Estimate0, Unsure0), Sums) :-
    Sums = sums(Proved, Estimate, Unsure),
    best_row(Assignment, Group, Known, Nodes, Row, Lowest),
    row_price(Assignment, Group, Row, Price),
    Proved is Proved0 - Lowest,
    Estimate is Estimate0 - Price,
    Unsure is Unsure0 + sign(Price - Lowest).

% The units and the students that the Rows put on each placement.
loads(Assignment, Rows, Units, Students) :-
    all_groups(Assignment, Groups),
    assignment_placements(Assignment, Placements),
    placement_count(Placements, Count),
    maplist(array(Count, 0), [Units, Students]),
    maplist(add_row(Units, Students), Groups, Rows).

add_row(Units, Students, Group, Row) :-
    add_to_each(Row, 1, Units),
    group_class(Group, Class),
    class_students(Class, Size),
    add_to_each(Row, Size, Students).

side_weight(side(Cell, Sign, _), Weight) :-
    (   Sign > 0 -> cell_over(Cell, Weight) ; cell_under(Cell, Weight) ).

add_side_price(Side, Sum0, Sum) :-
    Side = side(_, Sign, Bound),
    side_weight(Side, Weight),
    Sum is Sum0 + Sign * Weight * Bound.

% Fails for a bound that is kept and has no price.
side_gradient(Units, Students, Side, Side-Excess) :-
    Side = side(Cell, Sign, Bound),
    (   cell_measure(Cell, students) -> Counts = Students ; Counts = Units ),
    cell_charged(Cell, Ids),
    sum_at(Ids, Counts, 0, Load),
    Excess is Sign * (Load - Bound),
    (   Excess > 0 -> true ; \+ side_weight(Side, 0) ).

sum_at([], _, Sum, Sum).
sum_at([Id|Ids], Counts, Sum0, Sum) :-
    arg(Id, Counts, Count),
    Sum1 is Sum0 + Count,
    sum_at(Ids, Counts, Sum1, Sum).

add_square(_-Value, Sum0, Sum) :-
    Sum is Sum0 + Value * Value.

step_side(Penalties, Length, Side-Excess) :-
    Side = side(Cell, Sign, _),
    side_weight(Side, Old),
    New is max(0, Old + round(Length * Excess)),
    (   Sign > 0
    ->  cell_under(Cell, Under), set_weights(Cell, New, Under, Penalties)
    ;   cell_over(Cell, Over), set_weights(Cell, Over, New, Penalties)
    ).

%!  none_moves_fewer(+Aims, +Assignment) is semidet.
%
%   Assignment is a plan, and within a point of the bound at no prices or at its weights.
%   So no plan moves fewer units, or as many with a higher score.

none_moves_fewer(Aims, Assignment) :-
    aims_fairness(Aims, 0),
    (   with_weights_kept(Assignment, ( level_weights(Assignment, 0), is_closed(Aims, Assignment) ))
    ->  true
    ;   with_weights_kept(Assignment, ( flatten_slope(Assignment), is_closed(Aims, Assignment) ))
    ).

is_closed(Aims, Assignment) :-
    aims_factor(Aims, Point),
    assignment_cells(Assignment, Cells),
    foldl(add_unused, Cells, 0, Unused),
    Unused < Point,
    all_groups(Assignment, Groups),
    foldl(add_saving_below(Point, Assignment), Groups, Unused, _).

% A cell without a least load never pays for being under it.
add_unused(Cell, Sum0, Sum) :-
    cell_load(Cell, Load),
    cell_low(Cell, Low), cell_under(Cell, Under),
    cell_high(Cell, High), cell_over(Cell, Over),
    Sum is Sum0 + Over * (High - Load) + sign(Low) * Under * (Load - Low).

add_saving_below(Point, Assignment, Group, Gap0, Gap) :-
    group_row(Group, Row),
    best_row(Assignment, Group, Row, 5000, _, Lowest),
    row_price(Assignment, Group, Row, Price),
    Gap is Gap0 + Price - Lowest,
    Gap < Point.
