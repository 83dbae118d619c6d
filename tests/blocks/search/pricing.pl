:- module(pricing_probe,
          [ cheapest_rows/3             % +Facts, +Seed, -Trials
          ]).
:- use_module('../../../prolog/blocks/facts').
:- use_module('../../../prolog/blocks/grid').
:- use_module('../../../prolog/blocks/search/rows/cheapest_row').
:- use_module('../../../prolog/blocks/search/rows/group_costs').
:- use_module('../../../prolog/blocks/search/rows/group_states').
:- use_module('../../../prolog/blocks/search/rows/placements').
:- use_module('../../../prolog/engine/rng').

/** <module> The pricing problem by itself, with no presolve, at random prices
*/

% Each trial(G, Units, Prices, Kept, Found) keeps some units of the row before. Trials is
% `none` if some group plainly has no row.
cheapest_rows(Facts, Seed, Trials) :-
    facts_problem(Facts, Problem),
    problem_grid(Problem, Grid),
    grid_placements(Grid, Placements),
    group_costs(Grid, [], Costs, _),
    new_rng(Seed, Rng),
    (   subclasses(Grid, Placements, Costs, Subclasses)
    ->  findall(Trial,
                ( member(subclass([G|_], _, Automaton), Subclasses),
                  trial(4, [], search(Grid, Placements, Rng, G, Automaton), Trial)
                ),
                Trials)
    ;   Trials = none
    ).

trial(Left, Kept, Search, Trial) :-
    Left > 0,
    Search = search(_, Placements, Rng, G, Automaton),
    placement_count(Placements, Count),
    findall(Id-Price, ( between(1, Count, Id), draw(Rng, 13, Number), Price is Number - 6 ), Pairs),
    pairs_keys_values(Pairs, Ids, List),
    compound_name_arguments(Prices, prices, List),
    cheapest_row(Automaton, pricing(Prices, 1, 1, 0, 1), Kept, 1000000, 100000, Best, _),
    (   maplist(units(Search), [Ids, Kept], [All, KeptUnits]),
        (   Best = row(Total, Row) -> units(Search, Row, Units), Found = row(Total, Units)
        ;   Found = none
        ),
        Trial = trial(G, All, List, KeptUnits, Found)
    ;   Best = row(_, Row),
        findall(Id, ( member(Id, Row), draw(Rng, 2, 0) ), Some),
        Fewer is Left - 1,
        trial(Fewer, Some, Search, Trial)
    ).

units(search(Grid, Placements, _, G, _), Ids, Units) :-
    findall(unit(G, P, Site, From, To),
            ( member(Id, Ids), placement(Placements, Id, placement(_, P, From, To, Site)) ),
            InSlots),
    units_in_days(Grid, InSlots, Units).
