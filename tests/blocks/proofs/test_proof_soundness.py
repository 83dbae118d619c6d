"""The proofs against brute force: they lose no plan, and they do refute what has none."""

from collections import Counter
from itertools import islice

import pytest

from blockplan.blocks.terms import Terms
from support import brute, tiny

SOLVABLE = range(0, 100, 2)
INFEASIBLE = range(1, 100, 2)
THOROUGH = [("nodes", 1000)]


@pytest.fixture(params=tiny.KINDS.values(), ids=tiny.KINDS)
def instances(request):
    return lambda seeds: ((seed, tiny.instance(seed, **request.param)) for seed in seeds)


def plan_terms(instance):
    terms = Terms(instance)
    return ([terms.unit_term(unit) for unit in plan] for plan in brute.plans(instance))


def varies(instance):
    """Whether some group takes some practical other than just once."""
    return any(p.times for p in instance.practicals) or any(g.done for g in instance.groups)


def test_presolve_removes_options_but_none_that_a_plan_uses(probe, instances):
    narrowed = 0
    for seed, instance in instances(SOLVABLE):
        left = probe("options_left", instance)
        assert left != "infeasible", seed
        _, before, after, enrolments = left
        plans = list(plan_terms(instance))
        used = {unit for plan in plans for unit in plan}
        assert used <= set(after) <= set(before), seed
        for plan in plans:
            taken = Counter(unit[1:3] for unit in plan)
            assert all(low <= taken[g, p] <= high for _, g, p, low, high in enrolments), seed
        narrowed += len(after) < len(before)
    assert narrowed >= len(SOLVABLE) // 3


def test_the_counts_of_every_plan_satisfy_the_counts_model(probe, instances):
    for seed, instance in instances(SOLVABLE):
        plans = list(islice(plan_terms(instance), 0, None, 3))
        assert probe("counts_admitted", instance, plans) == len(plans), seed


@pytest.mark.parametrize("tighten", ["true", "false"])
def test_the_search_finds_counts_where_there_is_a_plan(probe, instances, tighten):
    for seed, instance in instances(SOLVABLE):
        outcome = probe("counts_outcome", instance, tighten, [*THOROUGH, ("seed", seed)])
        assert outcome[0] == "counts", seed
        if not (instance.electives or varies(instance)):
            units = Counter()
            for _, practical, _, _, count in outcome[1]:
                units[practical] += count
            takers = [len(instance.takers(practical)) for practical in instance.practicals]
            assert units == Counter(dict(enumerate(takers, 1))), seed


def test_a_search_that_is_cut_short_proves_nothing(probe, instances):
    for seed, instance in instances(SOLVABLE):
        assert probe("counts_outcome", instance, "false", [("nodes", 0)]) != "infeasible", seed


def test_nearly_all_without_a_plan_are_refuted(probe, instances):
    by_counting = by_both = 0
    for _, instance in instances(INFEASIBLE):
        by_counting += probe("options_left", instance) == "infeasible"
        by_both += probe("counts_outcome", instance, "true", THOROUGH) == "infeasible"
    assert by_counting >= 0.75 * len(INFEASIBLE)
    assert by_both >= 0.9 * len(INFEASIBLE)
