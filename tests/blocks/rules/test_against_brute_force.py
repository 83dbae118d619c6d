"""solve() on seeded tiny instances that mix all rules on ragged calendars."""

from random import Random

import pytest

from blockplan import Plan, solve
from blockplan.blocks.check import violations
from support import brute, tiny
from support.tiny import KINDS

every_kind = pytest.mark.parametrize("kind", KINDS)


def solvable(kind, count, **more):
    return {seed: tiny.instance(seed, **KINDS[kind], **more) for seed in range(0, 2 * count, 2)}


def some_plan(instance, seed):
    return Plan("solved", Random(seed).choice(list(brute.plans(instance))))


def test_the_instances_cover_every_rule_and_ragged_calendars():
    instances = [tiny.instance(seed, **kind) for kind in KINDS.values() for seed in range(60)]
    stated = {rule.rule for instance in instances for rule in brute.rules(instance)}
    assert stated == {*brute.UNSTATED, "fixed", "quota"}
    assert any(p.months for i in instances for p in i.practicals)
    assert any(i.calendar.week_starts for i in instances)
    assert any(group.done for i in instances for group in i.groups)
    first_plans = [next(brute.plans(instance), ()) for instance in instances]
    assert sum(len({(u.group, u.practical) for u in plan}) < len(plan) for plan in first_plans) > 10
    assert any(i.timeline.breaks for i in instances)
    assert any(i.timeline.days[0].weekday() > min(i.calendar.workdays) for i in instances)
    assert any(p.capacity == 0 for i in instances for p in i.practicals)
    assert any(
        sum(unit.start < holiday < unit.end for holiday in instance.timeline.holidays) >= 5
        for instance in instances
        for plan in brute.plans(instance)
        for unit in plan
    )


@every_kind
def test_verdicts(kind):
    for seed in range(60):
        instance = tiny.instance(seed, **KINDS[kind])
        plan = solve(instance, seed=seed, explain=False)
        assert plan.status == brute.verdict(instance), seed
        assert plan.status != "solved" or set(plan.units) in map(set, brute.plans(instance)), seed


@every_kind
def test_the_best_score_is_reached_and_proved(kind):
    for seed, instance in solvable(kind, 12, scored=True).items():
        plan = solve(instance, seed=seed, explain=False)
        assert (plan.score, plan.optimal) == (brute.best_score(instance), True), seed


@every_kind
def test_an_unchanged_instance_moves_nothing(kind):
    for seed, instance in [*solvable(kind, 6).items(), *solvable(kind, 6, scored=True).items()]:
        previous = some_plan(instance, seed)
        plan = solve(instance, explain=False, previous=previous)
        assert (set(plan.units), plan.moves) == (set(previous.units), ()), seed


@every_kind
def test_a_change_moves_the_fewest_units(kind):
    moved = []
    for seed, instance in solvable(kind, 20).items():
        previous = some_plan(instance, seed)
        changes = (tiny.changed(instance, 100 * seed + n) for n in range(8))
        if changed := next((c for c in changes if violations(c, previous.units)), None):
            plan = solve(changed, seed=seed, explain=False, previous=previous)
            assert plan.status == "solved", seed
            moved.append(brute.moves(changed, previous.units, plan.units))
            assert moved[-1] == brute.fewest_moves(changed, previous.units), seed
    assert max(moved) >= 2
