"""The peer means what the rules mean: else the benchmarks would compare two problems."""

import pytest

from blockplan.blocks.check import violations
from support import brute, tiny

pytest.importorskip("ortools", reason="the `bench` extra is not installed")

from bench import peer


@pytest.mark.parametrize(("model", "more"), [("grid", False), ("grid", True), ("interval", False)])
def test_verdicts_are_those_of_brute_force(model, more):
    for seed in range(50):
        instance = tiny.instance(seed, sites=more, electives=more)
        plan = peer.solve(instance, model, workers=1)
        assert plan.status == brute.verdict(instance), seed
        assert plan.status != "solved" or not violations(instance, plan.units), seed


def test_moves_are_the_fewest():
    for seed in range(0, 50, 2):
        instance = tiny.instance(seed, sites=True, electives=True)
        previous, changed = next(brute.plans(instance)), tiny.changed(instance, seed)
        plan = peer.solve(changed, workers=1, previous=previous)
        assert plan.optimal, seed
        assert brute.moves(changed, previous, plan.units) == brute.fewest_moves(changed, previous)
