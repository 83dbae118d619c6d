"""Verdicts, best scores and fewest moves on tiny instances. WEEKLY_SEEDS=500 tries more."""

import os
from itertools import islice
from random import Random

import pytest

import blockplan
from support.weekly import brute, tiny

SEEDS = int(os.environ.get("WEEKLY_SEEDS", "24"))
STRATEGIES = ("auto", "paper")


def solve(data, strategy, **options):
    return blockplan.solve(data, strategy=strategy, explain=False, time_limit=30, **options)


def test_verdicts():
    verdicts = []
    for seed in range(3 * SEEDS):
        data = tiny.instance(seed)
        verdicts.append("solved" if brute.has_plan(data) else "infeasible")
        for strategy in STRATEGIES:
            assert solve(data, strategy, seed=seed).status == verdicts[-1], (seed, strategy)
    assert 0.2 < verdicts.count("solved") / len(verdicts) < 0.8


def test_best_scores():
    compared = 0
    for seed in range(SEEDS):
        data = tiny.instance(seed, scored=True)
        if best := brute.best(data):
            plan = solve(data, STRATEGIES[seed % 2])
            assert (plan.score, plan.optimal) == (best[1], True), seed
            compared += 1
    assert compared > SEEDS / 5


@pytest.mark.parametrize("scored", [False, True])
def test_fewest_moves_and_then_the_best_score(scored):
    """The previous timetable knew nothing of pins, closed times or the persons' limits."""
    moved = 0
    for seed in range(SEEDS):
        data = tiny.instance(1000 + seed, scored)
        if not brute.has_plan(data):
            continue
        previous = Random(seed).choice(list(islice(brute.plans(_loosened(data)), 300)))
        plan = solve(data, STRATEGIES[seed % 2], previous=brute.as_plan(data, previous))
        moves = brute.moves(data, previous, brute.of_plan(plan))
        assert (moves, plan.score or 0) == brute.best(data, previous), seed
        assert len(plan.moves) == plan.stats["moves"] == moves, seed
        assert plan.optimal or scored, seed
        moved += moves > 0
    assert moved > SEEDS / 10


def _loosened(data):
    dropped = {"fixed", "lunch", "travel", "closed", "after", "max_days", "max_minutes", "parallel"}
    if isinstance(data, dict):
        return {key: _loosened(value) for key, value in data.items() if key not in dropped}
    return list(map(_loosened, data)) if isinstance(data, list) else data
