"""The pricing problem against brute force: "no row" is a proof, and its optimum a bound."""

import os
from pathlib import Path

import pytest

from blockplan.blocks.score import score
from blockplan.blocks.terms import Terms
from blockplan.engine import runtime
from blockplan.files import data_dir
from support import brute, tiny

PROBE = os.path.relpath(Path(__file__).with_name("pricing"), data_dir("prolog"))


def rows(instance, group):
    return {
        frozenset(brute.unit(instance, group.name, choice) for choice in row)
        for row in brute.rows(instance, group)
    }


def compare(instance, seed):
    terms = Terms(instance)
    trials = runtime.call(PROBE, "cheapest_rows", terms.facts(), seed)
    own_rows = [rows(instance, group) for group in instance.groups]
    if trials == "none":
        assert not all(own_rows)
        return
    for _, number, units, prices, kept, found, floor in trials:
        name = instance.groups[number - 1].name
        price = dict(zip(map(terms.unit, units), prices, strict=True))
        costs = {
            row: sum(map(price.get, row)) - score(instance, tuple(row)).groups[name].total
            for row in own_rows[number - 1]
            if row >= set(map(terms.unit, kept))
        }
        if found == "none":
            assert not costs
        else:
            _, total, row = found
            assert total == costs[frozenset(map(terms.unit, row))] == min(costs.values())
            assert floor <= total


@pytest.mark.parametrize("kind", tiny.KINDS)
def test_the_row_found_is_the_cheapest_that_keeps_the_kept_units(kind):
    for seed in range(24):
        compare(tiny.instance(seed, scored=True, **tiny.KINDS[kind]), seed)
