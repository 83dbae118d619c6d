"""Full terms whose rules are drawn tight around a known plan, so that no proof may succeed.

Tiny instances seldom get as far as the flows and the relaxation; these do.
"""

from collections import Counter
from datetime import date, timedelta
from itertools import accumulate, pairwise
from random import Random

import pytest

import blockplan
from bench.families import generate
from bench.pinching import pinched
from blockplan.blocks.terms import Terms
from support import tiny

HALF = 7
MONDAYS = [date(2027, 1, 4) + timedelta(weeks=n + 2 * (n >= HALF)) for n in range(2 * HALF)]
LENGTHS = [[3, 3, 2, 2, 2, 1, 1], [3, 2, 2, 2, 2, 1, 1, 1], [4, 3, 2, 2, 1, 1]]


def dates(first, last):
    return {"from": str(MONDAYS[first]), "to": str(MONDAYS[last] + timedelta(4))}


def random_rows(random, lengths, groups):
    """The first week of each practical, for each group. P1 and P2 are aligned, P4 is after P3."""
    rows = []
    while len(rows) < groups:
        pieces = [*enumerate(lengths), *[(None, 1)] * (2 * HALF - sum(lengths))]
        random.shuffle(pieces)
        firsts = [0, *accumulate(length for _, length in pieces)]
        row = {p: first for (p, _), first in zip(pieces, firsts, strict=False)}
        aligned = all(
            row[p] == other[p] or abs(row[p] - other[p]) >= lengths[p]
            for p in (0, 1)
            for other in rows
        )
        if HALF in firsts and aligned and row[2] < row[3]:
            rows.append(row)
    return rows


def tight_practical(random, p, length, rows):
    starts = sorted({row[p] for row in rows})
    loads = Counter(row[p] + week for row in rows for week in range(length))
    bound = random.choice(["capacity", "capacity", "min_load"])
    return {
        "name": f"P{p + 1}",
        "weeks": length,
        "capacity": max(loads.values()),
        "aligned": all(later - first >= length for first, later in pairwise(starts)),
        "after": ["P3"] if p == 3 else [],
        "start_days": random.choice([None, len(starts)]),
        "changes": [dates(w, w) | {bound: loads[w]} for w in random.sample(range(2 * HALF), 6)],
    }


@pytest.mark.parametrize("seed", range(15))
def test_a_term_with_a_plan_is_not_refuted(probe, seed):
    random = Random(seed)
    lengths = LENGTHS[seed % len(LENGTHS)]
    rows = random_rows(random, lengths, random.randint(6, 16))
    instance = blockplan.load(
        {
            "calendar": {"periods": [dates(0, HALF - 1), dates(HALF, 2 * HALF - 1)]},
            "groups": len(rows),
            "practicals": [tight_practical(random, *each, rows) for each in enumerate(lengths)],
        }
    )
    options = [("nodes", 400 if seed % 5 == 0 else 60), ("seed", seed)]
    assert probe("counts_outcome", instance, "true", options) != "infeasible"


def assert_no_proof_loses(probe, instance, units):
    plan = list(map(Terms(instance).unit_term, units))
    left = probe("options_left", instance)
    assert left != "infeasible"
    assert set(plan) <= set(left[2])
    assert probe("counts_admitted", instance, [plan]) == 1
    assert probe("counts_outcome", instance, "true", [("nodes", 60)]) != "infeasible"


@pytest.mark.parametrize("seed", range(60))
def test_a_plan_under_dozens_of_rules_is_kept(probe, seed):
    instance, units = tiny.planted(seed)
    assert_no_proof_loses(probe, instance, units)
    assert blockplan.solve(instance, explain=False).status == "solved"


@pytest.mark.filterwarnings("ignore::blockplan.InputWarning")
@pytest.mark.parametrize("family", ["residency", "heads"])
def test_a_curriculum_that_is_drawn_tight_around_its_plan_keeps_it(probe, family):
    data = {"quotas": []} | generate(family, 1)
    units = blockplan.solve(data, explain=False).units
    assert_no_proof_loses(probe, blockplan.load(pinched(Random(1), data, units)), units)
