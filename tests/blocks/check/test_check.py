"""check() names every broken rule, in a sentence that a planner can act on."""

from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest

from blockplan import Plan, Unit, check
from blockplan.blocks.check import violations
from blockplan.blocks.instance import Bar, Change, Group, MinMax, Pin, Pool, Resource, Site, Ward
from blockplan.calendar import DaySet
from support import brute, tiny
from support.sketch import day, days, instance, practical, units, week

A, B = practical("A"), practical("B")
SITES = (Site("North"), Site("South"))
AT_NORTH = practical("A", sites=(Ward(name="North"),))
POOL = (Pool("Pool", ("A", "B")),)
G1_A = "Group G1 has A from 2027-01-04 to 2027-01-08"
G1_A_NORTH = "Group G1 has A at North from 2027-01-04 to 2027-01-08"

BROKEN = [
    ("missing", instance(1, 2, A), "G1 A 11 15", "A is missing for group G2."),
    ("unknown", instance(1, 1, A), "G1 A 11 15, G9 A 11 15", "the instance has no group G9"),
    ("unknown", instance(2, 1, A), "G1 A 11 15, G1 Z 21 25", "the instance has no practical Z"),
    ("doubled", instance(2, 1, A), "G1 A 11 15, G1 A 21 25", "already has it from 2027-01-04"),
    ("doubled", instance(1, 1, practical("A", capacity=1)), "G1 A 11 15, G1 A 11 15", "already"),
    ("groups", instance(1, 1, practical("A", groups=())), "G1 A 11 15", "not among its groups"),
    ("calendar", instance(1, 1, A), "G1 A 11 16", "2027-01-09 is not a planning day"),
    ("calendar", instance(1, 1, A), "G1 A 15 11", "which ends before it starts"),
    ("calendar", instance(1, 1, A), "G1 A 31 35", "with no planning day"),
    ("length", instance(2, 1, A), "G1 A 11 25", "which is 2 weeks, but it lasts 1 week."),
    ("length", instance(1, 1, A), "G1 A 12 15", "whole weeks, here from 2027-01-04 to 2027-01-08"),
    (
        "length",
        instance(1, 1, practical("A", days=3), off=[days(12)]),
        "G1 A 11 13",
        "which is 2 planning days, but it lasts 3",
    ),
    (
        "spans_breaks",
        instance(3, 1, practical("A", days=2), off=[week(2)]),
        "G1 A 15 31",
        "the break between 2027-01-08 and 2027-01-18",
    ),
    (
        "overlap",
        instance(1, 1, A, practical("B", days=1)),
        "G1 A 11 15, G1 B 13 13",
        "Group G1 has B on 2027-01-06, but also has A on 2027-01-06.",
    ),
    (
        "away",
        instance(1, [Group("G1", (days(14, 23),))], A),
        "G1 A 11 15",
        f"{G1_A}, but is away from 2027-01-07 to 2027-01-08.",
    ),
    (
        "capacity",
        instance(1, 2, practical("A", changes=(Change(days(12, 13), 1),))),
        "G1 A 11 15, G2 A 11 15",
        "A has 2 groups from 2027-01-05 to 2027-01-06, but has room for 1.",
    ),
    (
        "min_load",
        instance(2, 1, practical("A", min_load=1)),
        "G1 A 11 15",
        "A has no groups from 2027-01-11 to 2027-01-15, but needs at least 1.",
    ),
    (
        "capacity",
        instance(
            1, 1, practical("A", uses=("Lab",)), resources=(Resource(name="Lab", capacity=0),)
        ),
        "G1 A 11 15",
        "Lab has 1 group",
    ),
    (
        "capacity",
        instance(1, 1, practical("A", sites=(Ward(name="North", capacity=0),)), sites=SITES),
        "G1 A 11 15 North",
        "A at North has 1 group",
    ),
    (
        "after",
        instance(2, 1, practical("A", after=("B",)), B),
        "G1 A 11 15, G1 B 21 25",
        f"{G1_A}, but it must come after B, which ends on 2027-01-15.",
    ),
    (
        "requires",
        instance(1, 1, practical("A", requires=("B",)), B, electives=POOL),
        "G1 A 11 15",
        "does not take B, which it requires",
    ),
    (
        "followed_by",
        instance(3, 1, practical("A", followed_by="B"), B),
        "G1 A 11 15, G1 B 31 35",
        "starts on 2027-01-18",
    ),
    (
        "followed_by",
        instance(3, 1, practical("A", followed_by="B"), B, off=[week(2)]),
        "G1 A 11 15, G1 B 31 35",
        "a break lies between them",
    ),
    (
        "starts",
        instance(1, 1, practical("A", starts=DaySet())),
        "G1 A 11 15",
        "2027-01-04 is not among its start days",
    ),
    (
        "no_start",
        instance(1, 1, practical("A", no_start=DaySet(weekdays=(0,)))),
        "G1 A 11 15",
        "it may not start on 2027-01-04",
    ),
    (
        "aligned",
        instance(1, 2, practical("A", days=2, aligned=True)),
        "G1 A 11 12, G2 A 12 13",
        "group G2 starts it on 2027-01-05, while group G1 has it",
    ),
    (
        "start_days",
        instance(2, 1, practical("A", start_days=MinMax(2))),
        "G1 A 11 15",
        "A starts on 1 day, but must start on at least 2.",
    ),
    (
        "start_days",
        instance(2, 2, practical("A", start_days=MinMax(0, 1))),
        "G1 A 11 15, G2 A 21 25",
        "may start on at most 1",
    ),
    (
        "fixed",
        instance(2, 1, A, fixed=(Pin("G1", "A", day(21)),)),
        "G1 A 11 15",
        "pinned to start on 2027-01-11",
    ),
    (
        "fixed",
        instance(1, 1, A, B, electives=POOL, fixed=(Pin("G1", "B"),)),
        "G1 A 11 15",
        "B is pinned for group G1, but is not planned.",
    ),
    (
        "sites",
        instance(1, 1, AT_NORTH, sites=SITES),
        "G1 A 11 15",
        f"{G1_A}, but must take it at North.",
    ),
    ("sites", instance(1, 1, A), "G1 A 11 15 North", f"{G1_A_NORTH}, but A has no sites."),
    (
        "barred",
        instance(1, [Group("G1", barred=(Bar("North"),))], AT_NORTH, sites=SITES),
        "G1 A 11 15 North",
        f"{G1_A_NORTH}, but is barred from North.",
    ),
    (
        "max_per_group",
        instance(1, 1, AT_NORTH, sites=(Site("North", 0),)),
        "G1 A 11 15 North",
        "1 practical at North, but may have at most 0",
    ),
    (
        "electives",
        instance(2, 1, A, B, electives=POOL),
        "G1 A 11 15, G1 B 21 25",
        "2 electives from Pool (A and B), but must take 1",
    ),
    ("electives", instance(2, 1, A, B, electives=POOL), "", "no electives from Pool"),
]


@pytest.mark.parametrize(("rule", "rules", "plan", "words"), BROKEN, ids=[row[0] for row in BROKEN])
def test_one_broken_rule_is_named_once(rule, rules, plan, words):
    (violation,) = check(rules, Plan("solved", units(plan)))
    assert violation.rule == rule
    assert words in str(violation)


def test_one_fault_hides_no_other():
    rules = instance(2, 3, practical("A", capacity=1), practical("B", after=("A",)))
    plan = units("G1 A 21 25, G1 B 11 14, G2 A 21 25, G2 B 21 25, G9 B 11 15")
    assert {(v.rule, v.group, v.practical) for v in violations(rules, plan)} == {
        ("unknown", "G9", "B"),
        ("missing", "G3", "A"),
        ("missing", "G3", "B"),
        ("length", "G1", "B"),
        ("after", "G1", "B"),
        ("after", "G2", "B"),
        ("overlap", "G2", "B"),
        ("capacity", None, "A"),
    }


def test_a_plan_without_a_timetable_is_not_valid():
    (violation,) = check(instance(1, 1, A), Plan("infeasible"))
    assert str(violation) == "The plan holds no timetable: it is infeasible."


@pytest.mark.parametrize("curricula", [False, True])
def test_every_part_of_a_valid_plan_is_a_valid_partial_plan(curricula):
    for seed in range(0, 60, 2):
        rules = tiny.instance(seed, sites=True, electives=True, curricula=curricula)
        plan = next(brute.plans(rules))
        for kept in range(len(plan)):
            part = Random(seed).sample(plan, kept)
            assert violations(rules, part, partial=True) == [], seed
            assert violations(rules, part), seed


def test_a_partial_plan_may_not_overfill():
    rules, plan = instance(1, 3, practical("A", capacity=1)), units("G1 A 11 15, G2 A 11 15")
    assert [violation.rule for violation in violations(rules, plan, partial=True)] == ["capacity"]


@pytest.mark.parametrize("kind", tiny.KINDS)
def test_it_accepts_just_the_plans_that_brute_force_finds(kind):
    verdicts = []
    for seed in range(0, 60, 2):
        rules, random = tiny.instance(seed, **tiny.KINDS[kind]), Random(seed)
        plans = list(brute.plans(rules))
        valid = {frozenset(plan) for plan in plans}
        for _ in range(80):
            plan = mutated(random, rules, random.choice(plans))
            verdicts.append(frozenset(plan) in valid and len(set(plan)) == len(plan))
            assert (violations(rules, plan) == []) == verdicts[-1], (seed, plan)
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9


def test_it_names_the_rule_whose_removal_allowed_the_plan():
    named = set()
    for seed in range(1, 60, 2):
        rules = tiny.instance(seed, sites=True, electives=True)
        for rule in brute.rules(rules):
            if plan := next(brute.plans(brute.without(rules, rule)), None):
                assert {v.rule for v in violations(rules, plan)} == {rule.rule}, (seed, rule)
                named.add(rule.rule)
    assert len(named) >= 8


def mutated(random, rules, plan):
    """The plan with one unit placed anew, added, dropped, or with a date shifted by a day."""
    plan, dates = list(plan), rules.timeline.days
    old = plan.pop(random.randrange(len(plan))) if plan and random.random() < 0.9 else None
    if old and random.random() < 0.15:
        end = random.choice(["start", "end"])
        return [*plan, replace(old, **{end: getattr(old, end) + timedelta(random.choice([-1, 1]))})]
    taken = random.choice(rules.practicals)
    if old and random.random() < 0.8:
        taken = next(p for p in rules.practicals if p.name == old.practical)
    unruled = replace(taken, starts=None, no_start=DaySet(), spans_breaks=True)
    if (choices := brute.choices(rules, unruled)) and random.random() < 0.9:
        _, site, span = random.choice(choices)
        group = old.group if old else random.choice(rules.groups).name
        plan.append(Unit(group, taken.name, dates[span[0]], dates[span[-1]], site))
    return plan
