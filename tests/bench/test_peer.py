"""The peer means what the rules mean: else the benchmarks would compare two problems."""

from random import Random

import pytest

from bench.families import generate
from bench.pinching import pinched
from blockplan import load
from blockplan.blocks.check import violations
from support import brute, tiny

pytest.importorskip("ortools", reason="the `bench` extra is not installed")

from bench import peer


@pytest.mark.parametrize("kind", tiny.KINDS)
def test_verdicts_are_those_of_brute_force(kind):
    for seed in range(50):
        instance = tiny.instance(seed, **tiny.KINDS[kind])
        for model in ["grid", "interval"] if peer.Interval.can_state(instance) else ["grid"]:
            plan = peer.solve(instance, model, workers=1)
            assert plan.status == brute.verdict(instance), (seed, model)
            assert plan.status != "solved" or not violations(instance, plan.units), (seed, model)


@pytest.mark.parametrize("curricula", [False, True])
def test_moves_are_the_fewest(curricula):
    for seed in range(0, 50, 2):
        instance = tiny.instance(seed, sites=True, electives=True, curricula=curricula)
        previous, changed = next(brute.plans(instance)), tiny.changed(instance, seed)
        plan = peer.solve(changed, workers=1, previous=previous)
        assert plan.optimal, seed
        assert brute.moves(changed, previous, plan.units) == brute.fewest_moves(changed, previous)


def test_pinching_keeps_the_plan():
    kept = 0
    for seed in range(20):
        data = generate("curricula", seed)
        if units := peer.solve(load(data), workers=1, time_limit=2).units:
            assert brute.is_plan(load(pinched(Random(seed), data, units)), units), seed
            assert not brute.is_plan(load(data), (*units, units[0])), seed
            kept += 1
    assert kept >= 5
