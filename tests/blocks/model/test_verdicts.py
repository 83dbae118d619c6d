"""The CLP(FD) model and its searches, against brute force."""

from itertools import product
from random import Random

import pytest

import blockplan
from blockplan import arguments
from blockplan.blocks import formats
from blockplan.blocks.terms import Terms
from blockplan.engine import runtime
from support import brute, tiny

PAIRS = list(product(arguments.SINGLE_STRATEGIES, arguments.VARIANTS))
NO_LIMIT = 10**9
with_and_without_curricula = pytest.mark.parametrize("curricula", [False, True])


def mixed(seed, *, curricula=False, scored=False):
    """Every other pair of seeds has sites, and every third electives."""
    pair = seed // 2
    return tiny.instance(
        seed, sites=pair % 2 == 1, electives=pair % 3 == 2, curricula=curricula, scored=scored
    )


def solve(instance, strategy, variant="d", **options):
    return blockplan.solve(instance, strategy, variant, time_limit=None, explain=False, **options)


@pytest.mark.parametrize(("strategy", "variant"), PAIRS)
def test_each_pair_gives_the_verdict_of_brute_force(strategy, variant):
    number = PAIRS.index((strategy, variant))
    random = Random(number)
    for turn, seed in enumerate(range(2 * number, 2 * number + 6)):
        if turn < 2:  # the paper's own setting, on the library's constraints
            setting = {"additions": []}
        elif turn < 4:
            setting = {}
        else:
            setting = {
                "additions": random.sample(arguments.ADDITIONS, 4),
                "order": random.choice(arguments.ORDERS),
                "values": random.choice(arguments.VALUES),
            }
        instance = mixed(seed, curricula=(number + turn // 2) % 2 == 1)
        plan = solve(instance, strategy, variant, backtracks=NO_LIMIT, **setting)
        assert plan.status == brute.verdict(instance), (seed, setting)


COUNT = """
    current_prolog_flag(argv, Words), append(_, [variant, Variant|Files], Words),
    forall(( member(File, Files), member(More, [[], [counts, rows]]) ),
           ( use_instance(File),
             aggregate_all(count,
                           ( post([variant(Variant), additions([propagators|More])]),
                             variables(start, _, _, Starts), label(Starts),
                             variables(site, _, _, Sites), label(Sites),
                             variables(number, _, _, Numbers), once(label(Numbers))
                           ),
                           Count),
             writeln(Count)
           ))
"""


@with_and_without_curricula
@pytest.mark.parametrize("variant", arguments.VARIANTS)
def test_no_redundant_constraint_loses_or_adds_a_plan(swipl, tmp_path, variant, curricula):
    first = 12 * arguments.VARIANTS.index(variant)
    seeds = range(first, first + 12, 2)
    instances = {tmp_path / f"{seed}.pl": mixed(seed, curricula=curricula) for seed in seeds}
    for file, instance in instances.items():
        formats.save(instance, file)
    done = swipl(
        "-g", COUNT, "-t", "halt", "prolog/blockplan.pl", "--", "variant", variant, *instances
    )
    wanted = [len(list(brute.plans(instance))) for instance in instances.values()]
    found = list(map(int, done.stdout.split()))
    assert (found[::2], found[1::2]) == (wanted, wanted), done.stderr


def complete(instance, *options):
    problem = runtime.call("blocks/facts", "facts_problem", Terms(instance).facts())
    grid = runtime.call("blocks/grid", "problem_grid", problem)
    options = [("backtracks", NO_LIMIT), *options]
    outcome = runtime.call("blocks/search/labelling/complete", "complete_search", grid, options)
    return outcome if isinstance(outcome, str) else outcome[0]


@with_and_without_curricula
@pytest.mark.parametrize("seed", range(60))
def test_the_complete_search_proves_the_verdict_and_the_best_score(seed, curricula):
    instance = mixed(seed, curricula=curricula, scored=True)
    assert complete(instance) == brute.verdict(instance)
    if (best := brute.best_score(instance)) is not None:
        assert complete(instance, ("score_above", best - 1)) == "solved"
        assert complete(instance, ("score_above", best)) == "infeasible"


def replanned(seed, **kind):
    """A changed instance, and a plan of the original that needs the most moves of the first 8."""
    original = mixed(seed, **kind)
    changed = tiny.changed(original, seed)
    plans = [units for _, units in zip(range(8), brute.plans(original), strict=False)]
    return changed, max(plans, key=lambda units: brute.fewest_moves(changed, units))


@with_and_without_curricula
def test_the_complete_search_proves_the_fewest_moves(curricula):
    most = 0
    for seed in range(0, 50, 2):
        instance, units = replanned(seed, curricula=curricula)
        previous = list(map(Terms(instance).unit_term, units))
        fewest = brute.fewest_moves(instance, units)
        assert complete(instance, ("moves_below", previous, fewest + 1)) == "solved", seed
        assert complete(instance, ("moves_below", previous, fewest)) == "infeasible", seed
        most = max(most, fewest)
    assert most >= 2


@pytest.mark.parametrize("seed", range(0, 24, 2))
def test_the_portfolio_moves_fewest_and_then_scores_best(seed):
    instance, units = replanned(seed, scored=True)
    plan = solve(instance, "paper", previous=blockplan.Plan("solved", units))

    def rank(found):
        return brute.moves(instance, units, found), -brute.score(instance, found).total

    assert rank(plan.units) == min(map(rank, brute.plans(instance)))
    assert plan.stats["tries"][-1]["outcome"] == "infeasible"  # the proof that none is better
