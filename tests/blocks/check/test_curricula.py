"""What check() says of repeats, quotas, leave, the past, head counts and other weeks."""

from dataclasses import replace

import pytest

from blockplan import load, solve
from blockplan.blocks.check import violations
from blockplan.blocks.instance import Gap, Group, MinMax, PastUnit, Pin, Quota, Site, Ward
from blockplan.calendar import Calendar, DaySet
from support.published import unit
from support.sketch import day, days, instance, practical, units

A, B = practical("A"), practical("B")
OFTEN = practical("A", times=MinMax(0, None))
BOTH = (Ward(name="North"), Ward(name="South"))
SITES = (Site("North"), Site("South"))
OFF = [Group("G1", leave=DaySet((days(11, 13),)))]
DONE = [Group("G1", done=(PastUnit("A", "North"),))]
TWICE = "G1 A 11 15, G1 A 21 25"

BROKEN = [
    (
        "times",
        instance(2, DONE, practical("A", times=MinMax(0, 2))),
        TWICE,
        "has 2 units of A, besides 1 done before, but may have at most 2.",
    ),
    ("times", instance(2, 1, practical("A", times=MinMax(3))), TWICE, "but needs at least 3."),
    ("done", instance(1, DONE, A), "G1 A 11 15", "but has done it before."),
    (
        "leave",
        instance(1, OFF, A),
        "G1 A 11 15",
        "3 days of leave, but may miss at most 2 of its 5",
    ),
    ("max_leave", instance(1, OFF, practical("A", max_leave=2)), "G1 A 11 15", "at most 2"),
    (
        "min_days",
        instance(1, OFF, practical("A", max_leave=5, min_days=3)),
        "G1 A 11 15",
        "which is 2 planning days without leave, but it needs at least 3.",
    ),
    (
        "length",
        instance(5, 1, practical("A", weeks=None, months=1)),
        "G1 A 11 35",
        "whole months, here from 2027-01-04 to 2027-01-29",
    ),
    (
        "same_site",
        instance(2, 1, replace(OFTEN, sites=BOTH, same_site=("A",)), sites=SITES),
        "G1 A 11 15 North, G1 A 21 25 South",
        "but it must be at the site of its A, North.",
    ),
    (
        "same_site",
        instance(1, DONE, replace(A, same_site=("B",)), replace(B, sites=BOTH), sites=SITES),
        "G1 B 11 15 South",
        "at the site of its earlier A, North.",
    ),
    (
        "apart",
        instance(2, 1, replace(OFTEN, apart=(Gap("A", weeks=1),))),
        TWICE,
        "with no whole weeks between it and A from 2027-01-04 to 2027-01-08, but needs at least 1.",
    ),
    (
        "apart",
        instance(3, 1, replace(A, apart=(Gap("B", days=6),)), B),
        "G1 A 11 15, G1 B 31 35",
        "with 5 planning days between it and B",
    ),
    (
        "followed_by",
        instance(3, 1, replace(OFTEN, followed_by=("B", "C")), B, practical("C", groups=())),
        f"{TWICE}, G1 B 31 35",
        "but B or C must follow on the next planning day and starts on 2027-01-18.",
    ),
    (
        "fixed",
        instance(3, 1, OFTEN, fixed=(Pin("G1", "A", day(11)), Pin("G1", "A", day(31)))),
        TWICE,
        "to start on 2027-01-18, but none of its 2 units fits that.",
    ),
    (
        "quota",
        instance(3, 1, OFTEN, quotas=(Quota("Heavy", count="weeks", window=2, max=1),)),
        TWICE,
        "has 2 weeks for the quota Heavy from 2027-01-04 to 2027-01-15, but may have at most 1.",
    ),
    (
        "quota",
        instance(3, DONE, OFTEN, quotas=(Quota("Late", dates=(days(31),), min=1),)),
        TWICE,
        "has no units for the quota Late, but needs at least 1.",
    ),
    (
        "seats",
        instance(1, [Group("G1", size=8)], replace(A, sites=BOTH), sites=(Site("North", seats=6),)),
        "G1 A 11 15 North",
        "North has 8 students from 2027-01-04 to 2027-01-08, but has seats for 6.",
    ),
    ("min_to_run", instance(2, 1, replace(A, min_to_run=2)), "G1 A 11 15", "only with 2 or more."),
    (
        "min_load",
        instance(1, OFF, replace(A, max_leave=3, min_load=1)),
        "G1 A 11 15",
        "has no groups from 2027-01-04 to 2027-01-06 besides 1 on leave, but needs at least 1.",
    ),
]


@pytest.mark.parametrize(("rule", "problem", "plan", "words"), BROKEN, ids=[b[0] for b in BROKEN])
def test_each_rule_has_its_sentence(rule, problem, plan, words):
    (violation,) = violations(problem, units(plan))
    assert violation.rule == rule
    assert words in violation.message


def test_what_a_further_repeat_could_mend_is_no_fault_of_a_partial_plan():
    practicals = replace(B, followed_by="A"), OFTEN
    problem = instance(4, 1, *practicals, fixed=(Pin("G1", "A", day(41)),))
    plan = units("G1 A 11 15, G1 B 31 35")
    assert {violation.rule for violation in violations(problem, plan)} == {"fixed", "followed_by"}
    assert violations(problem, plan, partial=True) == []


def test_a_plan_with_monday_weeks_on_a_sunday_calendar_is_offered_them():
    calendar = {"periods": ["2027-07-04 to 2027-07-15"], "workdays": "sun-thu"}
    data = {"calendar": calendar, "groups": 2, "practicals": [{"name": "A", "weeks": 1}]}
    plan = [unit("1", "A", "2027-07-05", "2027-07-11")]
    missing, length = sorted(violations(load(data), plan), key=lambda one: one.rule == "length")
    assert "week_starts: mon" in length.message
    assert "week_starts" not in missing.message
    calendar["week_starts"] = "mon"
    with_monday = load(data | {"groups": 1})
    assert violations(with_monday, plan) == []


def test_four_weeks_from_sunday_to_thursday_do_not_hold_five_groups():
    calendar = {"periods": ["2027-01-03 to 2027-01-28"], "workdays": "sun-thu"}
    surgery = {"name": "Surgery", "weeks": 1, "capacity": 1}
    data = {"calendar": calendar, "groups": 5, "practicals": [surgery]}
    assert solve(data, explain=False).status == "infeasible"
    assert {one.start.weekday() for one in solve(data | {"groups": 4}).units} == {6}


@pytest.mark.parametrize(
    ("workdays", "first"),
    [((0, 1, 2, 3, 4), 0), ((0, 1, 2, 3, 6), 6), ((0, 1, 2, 5, 6), 5), (tuple(range(7)), 0)],
)
def test_the_day_on_which_weeks_begin_by_default(workdays, first):
    assert Calendar((), workdays).first_weekday == first
