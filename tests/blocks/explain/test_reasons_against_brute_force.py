"""Each reason is true of the groups, dates and numbers that it quotes."""

import os
from collections import Counter
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from blockplan.blocks.explain import witnesses
from blockplan.blocks.explain.rules import rule_of
from blockplan.blocks.instance import Pin
from blockplan.blocks.past import Past
from blockplan.blocks.plan import Rule
from blockplan.blocks.terms import Terms
from blockplan.engine import runtime
from blockplan.files import data_dir
from support import brute, tiny
from support.brute.findings import is_true

PROBES = os.path.relpath(Path(__file__).with_name("probes"), data_dir("prolog"))
SEEDS = 30
each_kind = pytest.mark.parametrize("kind", tiny.KINDS.values(), ids=tiny.KINDS)


def checked_reasons(instance, label, past=None):
    """The kinds of the reasons for its conflict, once they have proved true."""
    found = runtime.call(PROBES, "conflict_reasons", Terms(instance, past).facts())
    if found == "solved":
        return []
    _, keys, terms = found
    kept = {rule_of(instance, key) for key in keys}
    alone = brute.only(instance, kept)
    begun = past.begun if past else ()
    staying = [pin for pin in begun if Rule("keep_before", pin.group, pin.practical) in kept]
    alone = replace(alone, fixed=(*alone.fixed, *staying))

    def is_past(group, choice):
        start = instance.timeline.days[choice.days.start]
        own = {pin.start for pin in begun if pin.group == group.name}
        return Rule("keep_before", group.name) in kept and start < past.day and start not in own

    reasons = [witnesses.finding(instance, term) for term in terms]
    for reason in reasons:
        assert is_true(alone, reason, is_past, instance), f"{label}: {reason.to_dict()} for {keys}"
    return [reason.kind for reason in reasons] or ["none"]


def random_pin(random, instance, group, practical):
    choice = random.choice(brute.choices(instance, practical))
    start = instance.timeline.days[choice.days.start]
    start, site = random.choice([(start, None), (start, choice.site), (None, choice.site)])
    return Pin(group.name, practical.name, start, site)


def with_pins(random, instance, count):
    """More pins, all of one group on one practical."""
    group = random.choice(instance.groups)
    offered = [p for p in instance.practicals if brute.choices(instance, p)]
    practicals = [p for p in offered if group.name in instance.takers(p)]
    practical = practicals and random.choice(practicals)
    pins = [random_pin(random, instance, group, practical) for _ in range(count) if practical]
    return replace(instance, fixed=(*instance.fixed, *pins))


@each_kind
def test_reasons_are_true_and_most_conflicts_have_one(kind):
    kinds = Counter()
    for seed in range(1, 2 * SEEDS, 2):
        kinds.update(checked_reasons(tiny.instance(seed, **kind), seed))
    assert len(kinds) >= 6
    assert kinds["none"] <= 0.25 * SEEDS


@each_kind
def test_with_several_pins_on_one_unit(kind):
    kinds = Counter()
    for seed in range(0, 2 * SEEDS, 2):
        pinned = with_pins(Random(seed), tiny.instance(seed, **kind), 2 + seed % 4 // 2)
        kinds.update(checked_reasons(pinned, seed))
    assert kinds["pins"] >= 2


@each_kind
def test_with_units_that_have_begun(kind):
    kinds = Counter()
    for seed in range(0, 2 * SEEDS, 2):
        random, original = Random(seed), tiny.instance(seed, **kind)
        previous = next(brute.plans(original))
        past = Past.of(original, previous, random.choice(original.timeline.days))
        for changed in tiny.changed(original, seed), with_pins(random, original, 1):
            kinds.update(checked_reasons(changed, seed, past))
    assert kinds["pin_begun"] >= 1
    assert len(kinds) >= 3
