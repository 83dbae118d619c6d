:- module(lagrangian_bound,
          [ first_bound/4,              % +Aims, +Assignment, -Bound, -Lowest
            optimised_bound/6,          % +Aims, +Assignment, +Lowest, +Best, +Work, :OnBound
            none_moves_fewer/2          % +Aims, +Assignment
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../../engine/inline').
:- use_module('../../classes').
:- use_module(assignment).
:- use_module(cells).
:- use_module(evaluation).
:- use_module(group_states).
:- use_module(lns).
:- use_module(multipliers).
:- use_module(placements).
:- use_module(relaxed_rows).
:- use_module(shortest_path).
:- use_module(subgradient).

/** <module> The Lagrangian bound: prices as a proof that no plan is much better

Put any fixed prices on the cells' bounds, in place of the bounds. Then the groups don't
affect each other, and no plan scores more than all their best rows at these prices, plus
the price of all places, less that of all least loads. Where the search for a best row takes
too long, the lower bound of relaxed_rows.pl stands in for it.

The even load is bounded by its tangent at the best plan's loads, and the lowest score by
the most that the poorest group could have alone. Start sets are left out.

A dual(Assignment, Cells, Constant, Point, Best, OnBound) has what stays the same in all steps.
Its prices(Multipliers, Network, Relaxed) are a multiplier for each of the Cells, the network of
shortest_path.pl, and a relaxed row for each subclass.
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
    assignment_cells(Assignment, All),
    exclude(may_be_empty, All, Cells),
    aims_factor(Aims, Point),
    aims_fairness(Aims, Fairness),
    aims_weeks(Aims, Weeks),
    Floor is Point * Fairness * Lowest,
    foldl(add_tangent, Weeks, Floor, Constant),
    Dual = dual(Assignment, Cells, Constant, Point, Best, OnBound),
    with_weights_kept(Assignment, ( level_weights(Assignment, 0), optimise(Dual, Work) )).

may_be_empty(Cell) :-
    cell_measure(Cell, running).

cell_multiplier(Cell, Multiplier) :-
    cell_low(Cell, Low),
    cell_high(Cell, High),
    multiplier(Low, High, 0, Multiplier).

add_tangent(Cell, Sum0, Sum) :-
    cell_load(Cell, Load),
    cell_crowding(Cell, Weight),
    Sum is Sum0 + Weight * Load * (Load + 1) // 2.

% The first step is as long as the gap for each unit. With more work, the rows are searched too:
% at the last prices, and at none, which is better where paths are much cheaper than rows.
optimise(Dual, Work) :-
    Dual = dual(Assignment, _, _, Point, Best, _),
    first_prices(Dual, First),
    step(Dual, 0, First, _, Bound),
    assignment_rows(Assignment, Rows),
    append(Rows, Units),
    length(Units, Count),
    Length is Point * (Bound - Best) / max(1, Count),
    statistics(inferences, Start),
    steps(0, Start, Work, Length, Dual, First, Last),
    statistics(inferences, Now),
    Until is Now + min(Work, 8_000_000),
    First = prices(Zeros, _, _),
    Last = prices(_, Network, Relaxed),
    maplist(searched_bound(Dual, Until), [Last, prices(Zeros, Network, Relaxed)]).

first_prices(dual(Assignment, Cells, _, Point, _, _), prices(Multipliers, Network, Relaxed)) :-
    maplist(cell_multiplier, Cells, Multipliers),
    assignment_grid(Assignment, Grid),
    assignment_placements(Assignment, Placements),
    path_network(Grid, Placements, Network),
    assignment_subclasses(Assignment, Subclasses),
    maplist(relaxed_row(Network, Point), Subclasses, Relaxed).

% The steps shrink until there have been 150, the Work is done, or the gap has closed.
steps(Step, Start, Work, Longest, Dual, Prices0, Prices) :-
    Dual = dual(_, _, _, _, Best, _),
    statistics(inferences, Now),
    Left is max(0, 1 - max(Step / 150, (Now - Start) / Work)),
    Length is Longest * Left ** 1.3,
    step(Dual, Length, Prices0, Prices1, Bound),
    (   Left > 0, Bound > Best
    ->  Next is Step + 1,
        steps(Next, Start, Work, Longest, Dual, Prices1, Prices)
    ;   Prices = Prices1
    ).

% Bound is that of the prices before the step.
step(Dual, Length, Prices0, prices(Multipliers, Network, Relaxed), Bound) :-
    Dual = dual(Assignment, Cells, _, _, _, _),
    shortest_paths(Dual, Length, Prices0, Network, Relaxed, Paths, Proved),
    tell_bound(Dual, Proved, Bound),
    loads(Assignment, Paths, Units, Students),
    Prices0 = prices(Multipliers0, _, _),
    step_cells(Cells, Multipliers0, Length, Units, Students, Multipliers).

tell_bound(dual(_, _, _, Point, _, OnBound), Proved, Bound) :-
    Bound is Proved div Point,
    call(OnBound, Bound).

% Paths has a path(Group, Count, Price, Ids) for each subclass: Count groups like this one have
% no row below that Price. Proved is the bound, as a price.
shortest_paths(Dual, Length, prices(Multipliers, Network0, Relaxed0), Network, Relaxed, Paths,
               Proved) :-
    Dual = dual(Assignment, Cells, Constant, _, _, _),
    assignment_penalties(Assignment, Penalties),
    price_cells(Cells, Multipliers, Penalties, Constant, Paid),
    assignment_subclasses(Assignment, Subclasses),
    foldl(subclass_path(Assignment, Length), Subclasses, Relaxed0, Pairs, Network0, Network),
    pairs_keys_values(Pairs, Relaxed, Paths),
    foldl(less_path, Paths, Paid, Proved).

subclass_path(Assignment, Length, subclass([G|Others], _, _), Relaxed0,
              Relaxed-path(Group, Count, Price, Ids), Network0, Network) :-
    length([G|Others], Count),
    assignment_group(Assignment, G, Group),
    price_for(Assignment, Group),
    assignment_penalties(Assignment, Penalties),
    penalties_prices(Penalties, Prices),
    priced_network(Prices, Network0, Network),
    relaxed_price(Network, Length, Relaxed0, Relaxed, Price, Ids).

less_path(path(_, Count, Price, _), Sum0, Sum) :-
    Sum is Sum0 - Count * Price.

% Short rows come first, since their searches are the most likely to finish.
searched_bound(Dual, Until, Prices) :-
    Dual = dual(Assignment, _, _, _, _, _),
    shortest_paths(Dual, 0, Prices, _, _, Paths, Relaxed),
    map_list_to_pairs(row_length, Paths, Keyed),
    keysort(Keyed, Sorted),
    foldl(less_excess(Assignment, Until), Sorted, Relaxed, Proved),
    tell_bound(Dual, Proved, _).

row_length(path(Group, _, _, _), Length) :-
    group_row(Group, Row),
    length(Row, Length).

less_excess(Assignment, Until, _-path(Group, Count, Price, _), Sum0, Sum) :-
    statistics(inferences, Now),
    group_row(Group, Known),
    (   Now < Until, best_row(Assignment, Group, Known, 20_000, Row)
    ->  row_price(Assignment, Group, Row, Exact),
        Sum is Sum0 - Count * (Exact - Price)
    ;   Sum = Sum0
    ).

price_cells([], [], _, Paid, Paid).
price_cells([Cell|Cells], [Multiplier|Multipliers], Penalties, Paid0, Paid) :-
    multiplier_value(Multiplier, Value),
    Over is max(0, Value),
    Under is max(0, -Value),
    (   cell_over(Cell, Over), cell_under(Cell, Under)
    ->  true
    ;   set_weights(Cell, Over, Under, Penalties)
    ),
    multiplier_charge(Multiplier, Charge),
    Paid1 is Paid0 + Charge,
    price_cells(Cells, Multipliers, Penalties, Paid1, Paid).

% The units and the students that the Paths put on each placement.
loads(Assignment, Paths, Units, Students) :-
    assignment_placements(Assignment, Placements),
    placement_count(Placements, Count),
    maplist(array(Count, 0), [Units, Students]),
    maplist(add_path(Units, Students), Paths).

add_path(Units, Students, path(Group, Count, _, Ids)) :-
    add_to_each(Ids, Count, Units),
    group_class(Group, Class),
    class_students(Class, Size),
    Heads is Count * Size,
    add_to_each(Ids, Heads, Students).

step_cells([], [], _, _, _, []).
step_cells([Cell|Cells], [Old|Olds], Length, Units, Students, [New|News]) :-
    (   cell_measure(Cell, students) -> Counts = Students ; Counts = Units ),
    cell_charged(Cell, Ids),
    sum_at(Ids, Counts, 0, Load),
    stepped(Length, Load, Old, New),
    step_cells(Cells, Olds, Length, Units, Students, News).

sum_at([], _, Sum, Sum).
sum_at([Id|Ids], Counts, Sum0, Sum) :-
    arg(Id, Counts, Count),
    Sum1 is Sum0 + Count,
    sum_at(Ids, Counts, Sum1, Sum).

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
    (   best_row(Assignment, Group, Row, 5000, Best)
    ->  row_price(Assignment, Group, Best, Lowest)
    ;   floor_price(Assignment, Group, Lowest)
    ),
    row_price(Assignment, Group, Row, Price),
    Gap is Gap0 + Price - Lowest,
    Gap < Point.
