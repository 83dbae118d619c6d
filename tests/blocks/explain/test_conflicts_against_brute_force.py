"""Conflicts are true and minimal, their reasons are sound, and cures cure."""

from dataclasses import replace

import pytest

from blockplan import solve
from blockplan.blocks import explain, formats
from blockplan.blocks.explain.edits import edited
from blockplan.blocks.explain.findings import REMARKS
from support import brute, tiny


@pytest.mark.parametrize("kind", tiny.KINDS.values(), ids=tiny.KINDS)
def test_conflicts_are_true_and_minimal_and_cures_cure(kind):
    seeds = range(1, 61, 2)
    cured = 0
    for seed in seeds:
        instance = tiny.instance(seed, **kind)
        found = solve(instance, time_limit=None).conflict
        named = []
        for conflict in (found, *found.others):
            alone = brute.only(instance, conflict.rules)
            assert set(conflict.rules) <= set(brute.rules(instance)), seed
            assert conflict.minimal, seed
            assert not brute.solvable(alone), seed
            assert all(brute.solvable(brute.without(alone, r)) for r in conflict.rules), seed
            named += conflict.rules
        assert len(named) == len(set(named)), seed
        assert len(found.cures) <= 3
        for cure in found.cures:
            after = edited(instance, cure.edits)
            assert brute.solvable(after), seed
            # A file takes the new values. The generator's pins need not be fit for one.
            formats.load(formats.to_dict(replace(after, fixed=())))
        cured += bool(found.cures)
    assert cured >= 0.9 * len(seeds)


@pytest.mark.parametrize("kind", tiny.KINDS.values(), ids=tiny.KINDS)
def test_no_count_refutes_an_instance_that_has_a_plan(kind):
    """Told that there is no plan, the inquiry keeps all rules and tries every count on them."""
    # The one finding that takes the verdict on trust.
    harmless = {*REMARKS, "groups_fit"}
    for seed in range(0, 60, 2):
        conflict = explain.clash(tiny.instance(seed, **kind), [], None)
        assert {reason.kind for reason in conflict.reasons} <= harmless, seed
