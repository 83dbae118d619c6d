"""Full-size curricula that each need one of the arguments, and what they may cost in inferences."""

from datetime import date, timedelta

import pytest

import blockplan

NEW_YEAR, SUMMER, AUTUMN = date(2027, 1, 4), date(2027, 4, 12), date(2027, 7, 5)


def weeks(first, count, skip=0):
    monday = first + timedelta(weeks=skip)
    return {"from": str(monday), "to": str(monday + timedelta(weeks=count, days=-3))}


def curriculum(groups, periods, practicals):
    named = [{"name": f"P{n}", **fields} for n, fields in enumerate(practicals, 1)]
    return blockplan.load({"calendar": {"periods": periods}, "groups": groups, "practicals": named})


def term(*practicals):
    return curriculum(20, [weeks(NEW_YEAR, 8), weeks(SUMMER, 8)], practicals)


def block(length, capacity, short_week=None):
    """An aligned practical; in `short_week` of the term it has one place less."""
    fields = {"weeks": length, "capacity": capacity, "aligned": length > 1}
    if short_week is not None:
        dates = weeks(SUMMER if short_week >= 8 else NEW_YEAR, 1, short_week % 8)
        fields["changes"] = [dates | {"capacity": capacity - 1}]
    return fields


def year(groups, places):
    """The last turn of P2 ends too late for so many to take P3 after it."""
    return curriculum(
        groups,
        [weeks(NEW_YEAR, 24), weeks(AUTUMN, 24)],
        [
            {"weeks": 8, "capacity": 38 * places},
            block(6, 29 * places) | {"changes": [weeks(AUTUMN, 1, 12) | {"capacity": 20 * places}]},
            {"weeks": 2, "capacity": 10 * places, "after": ["P2"]},
        ],
    )


THREE_WEEKS = [block(3, 6), block(3, 5), block(3, 5)]
AFTER_FIRST = block(1, 3) | {"after": ["P1"]}
NOT_AT_FIRST = block(1, 2) | {"no_start": [str(NEW_YEAR)]}
EVERY_WEEK = block(1, 2) | {"start_days": {"min": 16}}

NEEDS_COUNTING = term(block(3, 4), block(2, 3), block(1, 2))
# Whoever takes EVERY_WEEK in the second week has nothing that fits the first.
NEEDS_CHANGEOVERS = term(block(3, 6), *[block(2, 3)] * 5, AFTER_FIRST, EVERY_WEEK, NOT_AT_FIRST)
NEEDS_FLOWS = term(
    block(3, 6),
    *[block(2, 3)] * 4,
    *[AFTER_FIRST, EVERY_WEEK, NOT_AT_FIRST],
    *[block(1, 2) | {"followed_by": "P10"}, block(1, 2)],
)
NEEDS_RELAXATION = term(*THREE_WEEKS, block(2, 3), block(2, 3, 4), *[EVERY_WEEK] * 3)
SOLVABLE = term(*THREE_WEEKS[:2], block(2, 3, 14), *[block(2, 3)] * 3, AFTER_FIRST, NOT_AT_FIRST)


@pytest.mark.parametrize(
    ("instance", "nodes", "verdict", "most"),
    [
        (NEEDS_COUNTING, 0, "counting", 2_500),
        (NEEDS_CHANGEOVERS, 0, "infeasible", 150_000),
        (NEEDS_FLOWS, 0, "infeasible", 300_000),
        (NEEDS_RELAXATION, 100, "infeasible", 750_000),
        (SOLVABLE, 100, "counts", 400_000),
        (year(200, 1), 0, "infeasible", 65_000),
        (year(2000, 10), 0, "infeasible", 80_000),
    ],
    ids=[
        "counting",
        "changeovers",
        "flows",
        "relaxation",
        "solvable",
        "200 students",
        "2000 students",
    ],
)
def test_steps(probe, instance, nodes, verdict, most):
    _, found, tightening, searching = probe("inferences", instance, [("nodes", nodes)])
    assert found == verdict
    assert tightening <= 15_000
    assert tightening + searching <= most


def test_with_no_nodes_there_is_no_search(probe):
    assert probe("counts_outcome", NEEDS_RELAXATION, "true", [("nodes", 0)]) == "limit"


def test_counting_grows_with_the_groups_no_faster_than_they_do(probe):
    def steps(groups):
        students = [
            {"name": f"S{n}", "away": [weeks(NEW_YEAR, 1, n % 24), weeks(AUTUMN, 1, n // 24)]}
            for n in range(groups)
        ]
        practicals = [block(4, groups), block(3, groups), block(2, groups) | {"after": ["P1"]}]
        instance = curriculum(students, [weeks(NEW_YEAR, 24), weeks(AUTUMN, 24)], practicals)
        _, found, tightening, _ = probe("inferences", instance, [("nodes", 0)])
        assert found == "limit"
        return tightening

    assert steps(480) <= 10 * steps(48)


def test_the_proofs_grow_with_the_sites_no_faster_than_they_do(probe):
    def steps(count):
        names = [f"S{n}" for n in range(count)]
        wards = [{"name": name, "capacity": 1, "seats": 3} for name in names]
        instance = blockplan.load(
            {
                "calendar": {"periods": [weeks(NEW_YEAR, 12)]},
                "groups": 30,
                "sites": [{"name": name, "max_per_group": 1, "capacity": 1} for name in names],
                "practicals": [{"name": name, "weeks": 2, "sites": wards} for name in "AB"],
            }
        )
        _, found, *parts = probe("inferences", instance, [("nodes", 0)])
        assert found == "limit"
        return sum(parts)

    assert steps(400) <= 10 * steps(40)
