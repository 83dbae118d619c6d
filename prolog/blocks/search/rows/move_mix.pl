:- module(move_mix,
          [ mover/3,                    % +Assignment, +Grain, -Mover
            mover_assignment/2,
            moves/4                     % +Mover, +Faults, +Work, :IsLate
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../../engine/rng').
:- use_module('../../grid').
:- use_module('../../problem').
:- use_module(assignment).
:- use_module(cells).
:- use_module(conflict_selection).
:- use_module(group_states).
:- use_module(lns).
:- use_module(small_moves).
:- use_module(spots).

/** <module> Small moves and large ones, in a fixed ratio

Where all practicals are equally long, units can trade places, and small moves do best.
Where they are not, most of the work goes to large moves (lns.pl). Work is counted in
inferences, which makes it the same in every run. `owed` is the work by which the large
moves are behind their `share`, and `last` the group whose turn it was.
*/

:- meta_predicate moves(+, +, +, 0).

:- record mover(assignment, spots, grain, share, owed, last).

%!  mover(+Assignment, +Grain, -Mover) is det.
%
%   Grain is the least difference in price that is worth a search.

mover(Assignment, Grain, mover(Assignment, Spots, Grain, Share, 0, 0)) :-
    assignment_grid(Assignment, Grid),
    assignment_placements(Assignment, Placements),
    spots(Grid, Placements, Spots),
    grid_problem(Grid, Problem),
    problem_practicals(Problem, Practicals),
    maplist(practical_length, Practicals, Lengths),
    (   sort(Lengths, [_]) -> Share = 0.05 ; Share = 0.75 ).

%!  moves(+Mover, +Faults, +Work, :IsLate) is det.
%
%   Make moves, at least one, until the Work is done or IsLate succeeds.

moves(Mover, Faults, Work, IsLate) :-
    findall(Id, ( member(under(Cell), Faults), cell_charged(Cell, Ids), member(Id, Ids) ), Lacking),
    mover_spots(Mover, Spots),
    id_spots(Spots, Lacking, Unordered),
    sort(Unordered, Wanted),
    moves(Mover, Faults, Wanted, Work, IsLate).

moves(Mover, Faults, Wanted, Work0, IsLate) :-
    mover_owed(Mover, Owed0),
    large_share(Mover, Faults, Share),
    statistics(inferences, Before),
    (   Owed0 > 0
    ->  large_move(Mover, Faults),
        Weight = 2,                     % such an inference takes about twice as long
        Part is Share - 1
    ;   visit(Mover, Wanted),
        Weight = 1,
        Part = Share
    ),
    statistics(inferences, After),
    % A process's first moves take a few inferences more, which should not change the plan.
    Spent is Weight * ((After - Before) // 256 * 256 + 128),
    Owed is Owed0 + Part * Spent,
    nb_set_owed_of_mover(Owed, Mover),
    Work is Work0 - Spent,
    (   ( Work =< 0 ; call(IsLate) ) -> true ; moves(Mover, Faults, Wanted, Work, IsLate) ).

% The last few faults often need a large move.
large_share(Mover, Faults, Share) :-
    mover_share(Mover, Usual),
    length(Faults, Count),
    (   between(1, 3, Count) -> Share is max(0.2, Usual) ; Share = Usual ).

% The groups take turns.
visit(Mover, Wanted) :-
    Mover = mover(Assignment, Spots, Grain, _, _, Last),
    group_count(Assignment, Count),
    G is Last mod Count + 1,
    nb_set_last_of_mover(G, Mover),
    assignment_group(Assignment, G, Group),
    Group = group(_, _, Automaton, Old, Factor),
    lift_placements(Assignment, Group, Old),
    price_for(Assignment, Group),
    assignment_penalties(Assignment, Penalties),
    penalties_prices(Penalties, Prices),
    assignment_rng(Assignment, Rng),
    draw(Rng, 2147483646, Number),
    Seed is Number * 69069 mod 2147483646 + 1,
    Noise is Grain // 5,
    length(Old, Units),
    Tries is 5 * Units,
    small_moves(Automaton, Spots, setting(Prices, Factor, Wanted, Noise, Seed), Tries, Old, Row),
    put_placements(Assignment, Group, Row, Row).

large_move(Mover, Faults) :-
    mover_assignment(Mover, Assignment),
    assignment_rng(Assignment, Rng),
    (   draw(Rng, 4, Turn), Turn > 0,
        pick(Rng, Faults, Fault),
        fault_holds(Fault),
        group_to_move(Assignment, Fault, Group, Focus)
    ->  true
    ;   group_count(Assignment, Count),
        draw(Rng, Count, Before),
        G is Before + 1,
        assignment_group(Assignment, G, Group),
        Focus = []
    ),
    pick(Rng, [4, 4, 4, 4, 6, 6, 6, 6, 6, 12], Size),
    mover_grain(Mover, Grain),
    Tolerance is Grain // 8,
    make_limits([tolerance(Tolerance), nodes(300)], Limits),
    move(Assignment, Group, Size, Focus, Limits).
