:- module(lagrangian_bound,
          [ proved_best/2               % +Aims, +Assignment
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(assignment).
:- use_module(cells).
:- use_module(evaluation).
:- use_module(group_states).
:- use_module(lns).
:- use_module(multipliers).

/** <module> The Lagrangian bound: prices as a proof that no plan is better

Put any fixed prices on the cells. No plan can then be better than this one by
more than the _gap_: what each group could save by taking its cheapest row, plus
the price of each place that this plan leaves unused, or fills beyond need. A score
is counted in whole points, so a gap of less than one proves the optimum.

The even load is bounded by its tangent at this plan's loads, and the lowest score
by that of the group that is worst off in this plan. Rules on starts are left out.
*/

%!  proved_best(+Aims, +Assignment) is semidet.
%
%   Assignment must have no faults. The prices tried are none, and its weights.

proved_best(Aims, Assignment) :-
    % The worst-off group's factor would weigh its moves too.
    ( aims_fairness(Aims, 0) -> true ; aims_movable(Aims, 0) ),
    all_groups(Assignment, Groups),
    maplist(group_factor, Groups, Factors),
    plain_factors(Aims, Assignment, Groups),
    (   (   with_weights_kept(Assignment, ( level_weights(Assignment, 0), gap_is_closed(Aims, Assignment) ))
        ;   with_weights_kept(Assignment, ( flatten_slope(Assignment), gap_is_closed(Aims, Assignment) ))
        )
    ->  Proved = true
    ;   Proved = false
    ),
    maplist(nb_set_factor_of_group, Factors, Groups),
    Proved == true.

plain_factors(Aims, Assignment, Groups) :-
    aims_factor(Aims, Factor),
    forall(member(Group, Groups), nb_set_factor_of_group(Factor, Group)),
    (   worst_off(Aims, Assignment, Worst)
    ->  aims_fairness(Aims, Fairness),
        Favoured is Factor * (1 + Fairness),
        nb_set_factor_of_group(Favoured, Worst)
    ;   true
    ).

gap_is_closed(Aims, Assignment) :-
    aims_factor(Aims, Point),
    assignment_cells(Assignment, Cells),
    foldl(less_unused, Cells, Point, Left),
    Left > 0,
    all_groups(Assignment, Groups),
    foldl(less_saving(Assignment), Groups, Left, _).

% A cell without a least load never pays for being under it.
less_unused(Cell, Left0, Left) :-
    cell_load(Cell, Load),
    cell_low(Cell, Low), cell_under(Cell, Under),
    cell_high(Cell, High), cell_over(Cell, Over),
    Left is Left0 - Over * (High - Load) - sign(Low) * Under * (Load - Low).

less_saving(Assignment, Group, Left0, Left) :-
    price_for(Assignment, Group),
    group_row(Group, Row),
    row_price(Assignment, Group, Row, Price),
    lowest_price(Assignment, Group, Price, 5000, Lowest),
    Left is Left0 - (Price - Lowest),
    Left > 0.
