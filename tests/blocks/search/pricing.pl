:- module(pricing_probe,
          [ cheapest_rows/3             % +Facts, +Seed, -Trials
          ]).
:- use_module('../../../prolog/blocks/facts').
:- use_module('../../../prolog/blocks/grid').
:- use_module('../../../prolog/blocks/search/rows/cheapest_row').
:- use_module('../../../prolog/blocks/search/rows/group_costs').
:- use_module('../../../prolog/blocks/search/rows/group_states').
:- use_module('../../../prolog/blocks/search/rows/placements').
:- use_module('../../../prolog/blocks/search/rows/relaxed_rows').
:- use_module('../../../prolog/blocks/search/rows/shortest_path').
:- use_module('../../../prolog/engine/rng').

/** <module> The pricing problem by itself, with no presolve, at random prices
*/

% Each trial(G, Units, Prices, Kept, Found, Floor) keeps some units of the row before. Floor is
% the relaxation's best lower bound. Trials is `none` if some group plainly has no row.
cheapest_rows(Facts, Seed, Trials) :-
    facts_problem(Facts, Problem),
    problem_grid(Problem, Grid),
    grid_placements(Grid, Placements),
    group_costs(Grid, [], Costs, _),
    new_rng(Seed, Rng),
    (   subclasses(Grid, Placements, Costs, Subclasses)
    ->  findall(Trial,
                ( member(Subclass, Subclasses),
                  trial(4, [], search(Grid, Placements, Rng, Subclass), Trial)
                ),
                Trials)
    ;   Trials = none
    ).

trial(Left, Kept, Search, Trial) :-
    Left > 0,
    Search = search(_, Placements, Rng, subclass([G|_], _, Automaton)),
    placement_count(Placements, Count),
    findall(Id-Price, ( between(1, Count, Id), draw(Rng, 13, Number), Price is Number - 6 ), Pairs),
    pairs_keys_values(Pairs, Ids, List),
    compound_name_arguments(Prices, prices, List),
    cheapest_row(Automaton, pricing(Prices, 1, 1, 0, 1), Kept, 1000000, 100000, Best, _),
    (   maplist(units(Search), [Ids, Kept], [All, KeptUnits]),
        (   Best = row(Total, Row) -> units(Search, Row, Units), Found = row(Total, Units)
        ;   Found = none
        ),
        relaxed_floor(Search, Prices, Floor),
        Trial = trial(G, All, List, KeptUnits, Found, Floor)
    ;   Best = row(_, Row),
        findall(Id, ( member(Id, Row), draw(Rng, 2, 0) ), Some),
        Fewer is Left - 1,
        trial(Fewer, Some, Search, Trial)
    ).

relaxed_floor(search(Grid, Placements, _, Subclass), Prices, Floor) :-
    path_network(Grid, Placements, Unpriced),
    priced_network(Prices, Unpriced, Network),
    relaxed_row(Network, 1, Subclass, Relaxed),
    foldl(relaxed_step(Network), [6, 6, 4, 4, 3, 3, 2, 2, 2, 2], Floors, Relaxed, _),
    max_list(Floors, Floor).

relaxed_step(Network, Length, Floor, Relaxed0, Relaxed) :-
    relaxed_price(Network, Length, Relaxed0, Relaxed, Floor, _).

units(search(Grid, Placements, _, subclass([G|_], _, _)), Ids, Units) :-
    findall(unit(G, P, Site, From, To),
            ( member(Id, Ids), placement(Placements, Id, placement(_, P, From, To, Site)) ),
            InSlots),
    units_in_days(Grid, InSlots, Units).
