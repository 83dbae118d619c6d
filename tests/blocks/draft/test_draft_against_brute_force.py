"""What a draft says of tiny random instances, against all their plans."""

from random import Random

import pytest

from blockplan import Draft, Plan
from blockplan.blocks.check import violations
from support import brute, tiny

KINDS = list(tiny.KINDS.values())
SEEDS = range(0, 12 * len(KINDS), 2)


def solvable(seed):
    """An instance with something to place, and all its plans."""
    instance = tiny.instance(seed, **KINDS[seed // 2 % len(KINDS)])
    plans = [set(plan) for plan in brute.plans(instance)]
    return (instance, plans, Random(seed)) if any(plans) else solvable(seed + 1000 * len(KINDS))


def some_unit(draft, random):
    """A group, a practical, and the unit to move or None for a further one."""
    units = [(u.group, u.practical, u) for u in draft.units]
    further = [(g, p, None) for g, left in draft.remaining.items() for p in left.may + left.instead]
    return random.choice(units + further)


def scramble(draft, random, steps):
    """Put some units anywhere in the calendar, whatever the rules say."""
    for _ in range(steps):
        group, practical, unit = some_unit(draft, random)
        on = unit and unit.start
        places = draft.places(group, practical, on=on, search=False)
        if places and unit not in draft.fixed:
            there = random.choice(places).unit
            draft.place(group, practical, there.start, there.site, on=on)


def from_some_plan(instance, plans, random):
    units = sorted(random.choice(plans), key=str)
    kept = units if random.random() < 0.6 else random.sample(units, len(units) // 2)
    return Draft(instance, Plan("unknown", partial=tuple(kept)))


@pytest.mark.parametrize("seed", SEEDS)
def test_each_place_costs_the_fewest_moves_and_is_blocked_only_if_no_plan_has_it(seed):
    instance, plans, random = solvable(seed)
    draft = from_some_plan(instance, plans, random)
    group, practical, lifted = some_unit(draft, random)
    key, on = (group, practical), lifted and lifted.start
    others = [unit for unit in draft.units if unit != lifted]
    for unit in random.sample(others, min(len(others), random.randint(0, 2))):
        draft.pin(unit.group, unit.practical, unit.start)

    bounds = {place.unit: place.cost for place in draft.places(*key, on=on, search=False)}
    places = draft.places(*key, on=on, explain=False)

    for place in places:
        having = [plan for plan in plans if {place.unit, *draft.pinned} <= plan]
        fewest = min((len(set(others) - plan) for plan in having), default=None)
        assert place.cost == fewest
        if fewest is None:
            assert place.reason
        else:
            assert bounds[place.unit] <= fewest
            gone, come = ({getattr(m, end) for m in place.moves} for end in ("before", "after"))
            assert any((set(others) - gone | come) - {None} <= plan for plan in having)
    possible = {unit for plan in plans for unit in plan if (unit.group, unit.practical) == key}
    repeats = {unit.start for unit in others if (unit.group, unit.practical) == key}
    assert {unit for unit in possible if unit.start not in repeats} <= bounds.keys()
    costs = [place.cost for place in places]
    assert costs == sorted(costs, key=lambda cost: (cost is None, cost))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_rest_is_planned_around_the_decisions_or_those_that_clash_are_named(seed):
    instance, plans, random = solvable(seed)
    draft = from_some_plan(instance, plans, random)
    scramble(draft, random, random.randint(1, 3))
    before, decided = set(draft.units), draft.decided
    having = [plan for plan in plans if decided <= plan]

    outcome = draft.plan_rest()

    if having:
        assert set(draft.units) in having
        assert len(outcome.moves) == min(len(before - plan) for plan in having)
    else:
        clash = set(outcome.clash)
        assert (outcome.status, set(draft.units)) == ("infeasible", before)
        assert clash <= decided
        assert not any(clash <= plan for plan in plans)
        for unit in clash:
            assert any(clash - {unit} <= plan for plan in plans)


@pytest.mark.parametrize("seed", range(0, 24 * len(KINDS), 2))
def test_a_draft_is_at_fault_as_the_independent_check_says(seed):
    instance, plans, random = solvable(seed)
    draft = from_some_plan(instance, plans, random)
    for _ in range(4):
        if any(set(draft.units) <= plan for plan in plans):
            assert draft.broken == ()
        for violation in violations(instance, draft.units, partial=True):
            assert draft.broken, violation
        if not any(left.may for left in draft.remaining.values()):
            said = {rule.rule for rule in draft.broken}
            assert said <= {violation.rule for violation in violations(instance, draft.units)}
        is_valid = not violations(instance, draft.units)
        assert is_valid == (not (draft.broken or draft.unplaced or draft.lacking))
        scramble(draft, random, 1)
