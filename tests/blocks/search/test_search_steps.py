"""What `auto` may cost at full size, in inferences, and what it must reach for that."""

import os
from dataclasses import replace
from itertools import permutations
from pathlib import Path
from statistics import geometric_mean

import pytest

import blockplan
from bench.families import generate
from bench.families.parts import NEW_YEAR, Weeks
from blockplan.blocks.check import violations
from blockplan.blocks.instance import Change
from blockplan.blocks.score import score
from blockplan.blocks.terms import Terms
from blockplan.calendar import DateRange
from blockplan.engine import runtime
from blockplan.files import data_dir
from support.brute import moves

PROBES = os.path.relpath(Path(__file__).with_name("probes"), data_dir("prolog"))


def searched(instance, *options):
    """The notes by name, with a plan that has passed the check."""
    terms = Terms(instance)
    notes = dict(runtime.call(PROBES, "measured", terms.facts(), list(options)))
    notes["units"] = [terms.unit(unit) for unit in notes["units"]]
    if notes["status"] == "solved":
        assert violations(instance, notes["units"]) == []
    return notes


def generated(family, seed, groups=None):
    return blockplan.load(generate(family, seed, groups))


# The seeds that have no plan. Version 0.1.0 proved the same.
NO_PLAN = {"term": (2, 3, 4, 6, 7, 8, 10, 12), "days": (4, 6), "subsets": (1,), "full": (1, 3)}


@pytest.mark.parametrize(
    ("family", "count", "most"),
    [
        ("term", 12, 350_000),
        ("days", 6, 800_000),
        ("year", 2, 5_000_000),
        ("starts", 3, 250_000),
        ("minload", 3, 500_000),
        ("resources", 3, 800_000),
        ("subsets", 3, 1_700_000),
        ("full", 3, 150_000),
        ("fulldays", 3, 400_000),
        ("half", 3, 1_800_000),
        ("forty", 3, 2_500_000),
    ],
)
def test_inferences_to_a_plan(family, count, most):
    runs = [searched(generated(family, seed), ("effort", 6)) for seed in range(1, count + 1)]
    refuted = NO_PLAN.get(family, ())
    expected = ["infeasible" if seed in refuted else "solved" for seed in range(1, count + 1)]
    assert [run["status"] for run in runs] == expected
    steps = [run["inferences"] for run in runs if run["status"] == "solved"]
    assert geometric_mean(steps) <= most


def test_four_times_the_students_take_about_four_times_the_steps():
    few, many = (searched(generated("year", 2, groups), ("effort", 2)) for groups in (200, 800))
    assert (few["status"], many["status"]) == ("solved", "solved")
    assert many["inferences"] <= 6 * few["inferences"]


def test_two_rounds_of_improving_win_most_wishes():
    instance = blockplan.load(data_dir("instances") / "hospitals.yaml")
    improved = searched(instance, ("effort", 2))
    assert improved["score"] == score(instance, improved["units"]).total
    assert improved["score"] >= 375
    assert improved["inferences"] <= 16_000_000


def test_a_ward_fills_as_early_as_its_prerequisites_allow():
    weeks = Weeks((NEW_YEAR, 12))
    names = [f"P{number}" for number in range(1, 13)]
    practicals = [{"name": name, "weeks": 1, "capacity": 30} for name in names]
    practicals[-1] |= {"requires": names[7:11], "changes": [weeks.dates(4) | {"min_load": 20}]}
    groups = [{"name": f"S{number}", "take": {"All": 4 + number % 8}} for number in range(60)]
    data = weeks.instance(groups, practicals, electives=[{"name": "All", "practicals": names}])
    found = searched(blockplan.load(data), ("effort", 1))
    assert found["status"] == "solved"
    assert found["inferences"] <= 1_000_000


def test_a_long_year_has_a_plan_before_its_first_full_round():
    found = searched(generated("cover", 5, 20), ("gap", 50))
    assert found["status"] == "solved"
    assert found["inferences"] <= 12_000_000


def test_the_bound_is_close_where_rows_are_too_long_to_search():
    found = searched(generated("cover", 1, 10), ("effort", 1))
    assert found["score"] <= found["bound"] <= 1.03 * found["score"]
    assert found["inferences"] <= 14_000_000


def closures_that_one_move_mends(instance, units):
    """A ward closed for one of its units, if that unit can take the dates of another."""
    for lost, other in permutations(units, 2):
        if lost.practical != other.practical:
            continue
        closure = (Change(DateRange(lost.start, lost.end), capacity=0),)
        wards = [
            replace(ward, changes=ward.changes + closure) if ward.name == lost.practical else ward
            for ward in instance.practicals
        ]
        changed = replace(instance, practicals=tuple(wards))
        moved = replace(lost, start=other.start, end=other.end)
        if not violations(changed, [moved if unit == lost else unit for unit in units]):
            yield changed


def test_a_ward_closed_for_one_unit_moves_that_unit_alone():
    instance = blockplan.load(data_dir("instances") / "charite.yaml")
    published = searched(instance)["units"]
    changed = next(closures_that_one_move_mends(instance, published))
    previous = [Terms(changed).unit_term(unit) for unit in published]
    again = searched(changed, ("previous", previous), ("effort", 2))
    assert again["moves"] == moves(changed, published, again["units"]) == 1
    assert again["optimal"] == "true"
    assert again["inferences"] <= 600_000


def test_effort_0_is_counting_alone():
    assert searched(generated("term", 1), ("effort", 0))["status"] == "unknown"
    assert searched(generated("term", 2), ("effort", 0))["status"] == "infeasible"


def test_the_reference_instances_get_their_known_verdicts():
    folder = Path(__file__).parents[2] / "bench" / "reference"
    known = dict(line.split() for line in (folder / "verdicts.tsv").read_text().splitlines())
    del known["year-06-2000"]  # the benchmark has the time for it
    found = {
        name: searched(blockplan.load(folder / f"{name}.json"), ("effort", 4))["status"]
        for name in known
    }
    assert found == known
