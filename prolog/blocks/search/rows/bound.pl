:- module(bound,
          [ proved_best/2               % +Aims, +Roster
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(roster).
:- use_module(students).
:- use_module(weights).
:- use_module(worth).

/** <module> Prices as a proof that no plan is better

Put any fixed prices on the cells. No plan can then be better than this one by
more than the _gap_: what each group could save by taking its cheapest row, plus
the price of each place that this plan leaves unused, or fills beyond need. Worth
is counted in whole points, so a gap of less than one proves the optimum.

The even load is bounded by its tangent at this plan's loads, and the lowest score
by that of the group that is worst off in this plan. Rules on starts are left out.
*/

%!  proved_best(+Aims, +Roster) is semidet.
%
%   Roster must have no faults. The prices tried are none, and its weights.

proved_best(Aims, Roster) :-
    % The worst-off group's factor would weigh its moves too.
    ( aims_fairness(Aims, 0) -> true ; aims_movable(Aims, 0) ),
    roster_everyone(Roster, Students),
    maplist(student_factor, Students, Factors),
    plain_factors(Aims, Roster, Students),
    (   (   with_weights_kept(Roster, ( level_weights(Roster, 0), gap_is_closed(Aims, Roster) ))
        ;   with_weights_kept(Roster, ( flatten_slope(Roster), gap_is_closed(Aims, Roster) ))
        )
    ->  Proved = true
    ;   Proved = false
    ),
    maplist(set_factor, Students, Factors),
    Proved == true.

plain_factors(Aims, Roster, Students) :-
    aims_factor(Aims, Factor),
    forall(member(Student, Students), set_factor(Student, Factor)),
    (   worst_off(Aims, Roster, Worst)
    ->  aims_fairness(Aims, Fairness),
        Favoured is Factor * (1 + Fairness),
        set_factor(Worst, Favoured)
    ;   true
    ).

gap_is_closed(Aims, Roster) :-
    aims_factor(Aims, Point),
    update_prices(Roster),
    roster_cells(Roster, Cells),
    foldl(less_unused, Cells, Point, Left),
    Left > 0,
    roster_everyone(Roster, Students),
    foldl(less_saving(Roster), Students, Left, _).

% A cell without a least load never pays for being under it.
less_unused(cell(Load, _, Low, High, Over, Under, _, _, _), Left0, Left) :-
    Left is Left0 - Over * (High - Load) - sign(Low) * Under * (Load - Low).

less_saving(Roster, Student, Left0, Left) :-
    student_row(Student, Row),
    row_price(Roster, Student, Row, Price),
    lowest_price(Roster, Student, Price, 5000, Lowest),
    Left is Left0 - (Price - Lowest),
    Left > 0.
