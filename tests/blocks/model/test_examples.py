"""The six examples after the paper, and the searches at that size."""

import json
from dataclasses import replace

import pytest

import blockplan
from blockplan.blocks.check import violations
from blockplan.files import data_dir

NUMBERS = (11, 12, 13, 21, 22, 23)


def example(number):
    return blockplan.load(data_dir("instances") / "paper" / f"bsp-{number}.yaml")


def solve(number, *arguments, **options):
    return blockplan.solve(example(number), *arguments, explain=False, **options)


@pytest.mark.parametrize("number", NUMBERS)
def test_the_portfolio_solves_it_in_its_first_round(number):
    plan = solve(number, "paper", time_limit=None)
    assert plan.status == "solved"
    assert {attempt["limit"] for attempt in plan.stats["tries"]} == {100}


@pytest.mark.parametrize("number", NUMBERS)
def test_weeks_around_a_break(number):
    timeline = example(number).timeline
    before = sum(week.start < timeline.breaks[0] for week in timeline.weeks)
    assert (before, len(timeline.weeks)) == ((6, 14) if number < 20 else (8, 16))


@pytest.mark.parametrize(("split", "whole"), [(11, 12), (11, 13), (21, 23)])
def test_a_plan_with_split_practicals_serves_the_whole_ones(split, whole):
    units = [
        replace(unit, practical=unit.practical.removesuffix(" A").removesuffix(" B"))
        for unit in solve(split).units
    ]
    assert not violations(example(whole), units)


def test_one_priority_parts_12_from_13_and_decides_the_search():
    pairs = zip(example(12).practicals, example(13).practicals, strict=True)
    [(one, other)] = [pair for pair in pairs if pair[0] != pair[1]]
    assert replace(one, priority=other.priority) == other
    plans = [solve(number, "S4", backtracks=20, values="emptiest") for number in (12, 13)]
    assert [plan.status for plan in plans] == ["unknown", "solved"]
    assert plans[0].stats["backtracks"] == 20


def test_every_try_is_in_the_stats():
    stats = solve(13, "paper", backtracks=3, additions=["propagators"], time_limit=None).stats
    *failed, last = tries = json.loads(json.dumps(stats["tries"]))
    assert {attempt["outcome"] for attempt in failed} == {"limit"}
    assert last["outcome"] == "solved"
    assert (tries[0]["strategy"], tries[0]["variant"], tries[1]["variant"]) == ("S3", "g", "d")
    assert stats["backtracks"] == sum(attempt["backtracks"] for attempt in tries)


def test_the_time_limit_stops_the_posting():
    """Posting this one with the library's constraints would take minutes."""
    year = {
        "calendar": {"periods": [{"from": "2027-01-04", "to": "2027-12-17"}]},
        "groups": 200,
        "practicals": [{"name": f"P{n}", "days": 9, "capacity": 20} for n in range(10)],
    }
    plan = blockplan.solve(year, "S1", additions=[], time_limit=0.7, explain=False)
    assert (plan.status, plan.stats["stopped"]) == ("unknown", "time_limit")
    assert plan.stats["backtracks"] == 0
