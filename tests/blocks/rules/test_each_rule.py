"""For each rule, a tiny case in which it alone decides the answer, both ways."""

from dataclasses import replace
from typing import NamedTuple

import pytest

from blockplan import check, solve
from blockplan.blocks.instance import (
    Bar,
    Change,
    Group,
    Instance,
    MinMax,
    Pin,
    Pool,
    Resource,
    Site,
    Ward,
)
from blockplan.calendar import DaySet
from support.sketch import day, days, instance, practical, units, week

A, B, C = map(practical, "ABC")
NORTH, SOUTH = Ward(name="North"), Ward(name="South")
SITES = (Site("North"), Site("South"))
A_OR_B = (Pool("Pool", ("A", "B")),)


class Case(NamedTuple):
    """`loose` has a plan and `strict` has none. In `strict`, that plan breaks `rule`."""

    rule: str
    loose: Instance
    strict: Instance


def case(rule, build, loose, strict):
    return Case(rule, build(loose), build(strict))


def pin(group, name, start=None, site=None):
    return (Pin(group, name, start and day(start), site),)


def lab(**bounds):
    return (Resource(name="Lab", **bounds),)


def in_lab(*names):
    return [practical(name, uses=("Lab",)) for name in names]


CASES = {
    "away": case(
        "away",
        lambda away: instance(3, [Group("G1", (days(away),))], practical("A", weeks=2)),
        loose=12,
        strict=22,
    ),
    "away on a day off has no effect": case(
        "away",
        lambda away: instance(1, [Group("G1", (days(away),))], A, off=[days(13)]),
        loose=13,
        strict=14,
    ),
    "capacity": case(
        "capacity", lambda n: instance(2, 3, practical("A", capacity=n)), loose=2, strict=1
    ),
    "capacity counts days, not starts": case(
        "capacity", lambda n: instance(1, 2, practical("A", days=3, capacity=n)), loose=2, strict=1
    ),
    "a change on one day closes the week": case(
        "capacity",
        lambda n: instance(2, 2, practical("A", capacity=1, changes=(Change(days(23), n),))),
        loose=1,
        strict=0,
    ),
    "the later change wins": case(
        "capacity",
        lambda order: instance(
            1, 1, practical("A", changes=tuple(Change(week(1), n) for n in order))
        ),
        loose=(0, 1),
        strict=(1, 0),
    ),
    "min_load": case(
        "min_load", lambda n: instance(3, 3, practical("A", min_load=n)), loose=1, strict=2
    ),
    "a change of min_load": case(
        "min_load",
        lambda n: instance(
            2, 2, practical("A", min_load=1, changes=(Change(days(22), min_load=n),))
        ),
        loose=1,
        strict=2,
    ),
    "capacity of a resource": case(
        "capacity",
        lambda n: instance(3, 2, *in_lab("A", "B"), resources=lab(capacity=n)),
        loose=2,
        strict=1,
    ),
    "min_load of a resource": case(
        "min_load",
        lambda n: instance(4, 2, *in_lab("A", "B"), resources=lab(min_load=n)),
        loose=1,
        strict=2,
    ),
    "after": case(
        "after",
        lambda after: instance(2, 1, A, practical("B", after=after), fixed=pin("G1", "A", 21)),
        loose=(),
        strict=("A",),
    ),
    "a cycle of after": case(
        "after",
        lambda after: instance(3, 1, practical("A", after=after), practical("B", after=("A",))),
        loose=(),
        strict=("B",),
    ),
    "followed_by": case(
        "followed_by",
        lambda name: instance(3, [Group("G1", (week(2),))], practical("A", followed_by=name), B),
        loose=None,
        strict="B",
    ),
    "followed_by over a holiday, but not over a break": case(
        "followed_by",
        lambda off: instance(
            3,
            1,
            practical("A", days=5, followed_by="B"),
            B,
            off=[off],
            fixed=pin("G1", "B", 31),
        ),
        loose=days(21, 24),
        strict=week(2),
    ),
    "spans_breaks": case(
        "spans_breaks",
        lambda spans: instance(3, 1, practical("A", weeks=2, spans_breaks=spans), off=[week(2)]),
        loose=True,
        strict=False,
    ),
    "starts on a weekday": case(
        "starts",
        lambda weekday: instance(1, 1, practical("A", days=3, starts=DaySet(weekdays=(weekday,)))),
        loose=2,
        strict=3,
    ),
    "a week starts on its first planning day": case(
        "starts",
        lambda start: instance(1, 1, practical("A", starts=DaySet((days(start),))), off=[days(11)]),
        loose=12,
        strict=11,
    ),
    "no_start": case(
        "no_start",
        lambda last: instance(1, 1, practical("A", days=3, no_start=DaySet((days(11, last),)))),
        loose=12,
        strict=13,
    ),
    "aligned": case(
        "aligned",
        lambda aligned: instance(
            3,
            [Group("G1", (week(1),)), Group("G2", (week(3),))],
            practical("A", weeks=2, aligned=aligned),
        ),
        loose=False,
        strict=True,
    ),
    "least start_days": case(
        "start_days",
        lambda n: instance(2, 3, practical("A", start_days=MinMax(n))),
        loose=2,
        strict=3,
    ),
    "most start_days": case(
        "start_days",
        lambda n: instance(4, 3, practical("A", capacity=1, start_days=MinMax(0, n))),
        loose=3,
        strict=2,
    ),
    "a pin on a day on which no unit starts": case(
        "fixed", lambda start: instance(2, 1, A, fixed=pin("G1", "A", start)), loose=21, strict=22
    ),
    "a pin on a day off": case(
        "fixed",
        lambda start: instance(2, 1, practical("A", days=1), fixed=pin("G1", "A", start)),
        loose=15,
        strict=16,
    ),
    "capacity of a site": case(
        "capacity",
        lambda n: instance(
            1,
            3,
            practical("A", sites=(replace(NORTH, capacity=1), replace(SOUTH, capacity=n))),
            sites=SITES,
        ),
        loose=2,
        strict=1,
    ),
    "a practical's capacity counts all its sites": case(
        "capacity",
        lambda n: instance(1, 2, practical("A", capacity=n, sites=(NORTH, SOUTH)), sites=SITES),
        loose=2,
        strict=1,
    ),
    "min_load of a site": case(
        "min_load",
        lambda n: instance(
            1,
            3,
            practical("A", sites=(replace(NORTH, min_load=1), replace(SOUTH, min_load=n))),
            sites=SITES,
        ),
        loose=2,
        strict=3,
    ),
    "barred": case(
        "barred",
        lambda name: instance(
            2,
            [Group("G1", barred=(Bar("North", name),))],
            practical("A", sites=(NORTH,)),
            practical("B", sites=(NORTH, SOUTH)),
            sites=SITES,
        ),
        loose="B",
        strict=None,
    ),
    "max_per_group": case(
        "max_per_group",
        lambda n: instance(
            2,
            1,
            practical("A", sites=(NORTH,)),
            practical("B", sites=(NORTH, SOUTH)),
            sites=(Site("North", 1), Site("South", n)),
        ),
        loose=1,
        strict=0,
    ),
    "a pin on a site": case(
        "fixed",
        lambda site: instance(
            1,
            1,
            practical("A", sites=(NORTH, replace(SOUTH, capacity=0))),
            sites=SITES,
            fixed=pin("G1", "A", site=site),
        ),
        loose="North",
        strict="South",
    ),
    "electives": case(
        "electives",
        lambda n: instance(2, 1, A, B, C, electives=(Pool("Pool", ("A", "B", "C"), n),)),
        loose=2,
        strict=3,
    ),
    "a group's own number of electives": case(
        "electives",
        lambda n: instance(1, [Group("G1", take=(("Pool", n),))], A, B, electives=A_OR_B),
        loose=0,
        strict=2,
    ),
    "a pin on an elective": case(
        "fixed",
        lambda name: instance(
            1, 1, A, practical("B", capacity=0), electives=A_OR_B, fixed=pin("G1", name)
        ),
        loose="A",
        strict="B",
    ),
    "requires, where after would not bind": case(
        "requires",
        lambda rule: instance(
            2, 1, practical("A", capacity=0), practical("B", **{rule: ("A",)}), electives=A_OR_B
        ),
        loose="after",
        strict="requires",
    ),
    "requires puts in order": case(
        "requires",
        lambda names: instance(2, 1, A, practical("B", requires=names), fixed=pin("G1", "B", 11)),
        loose=(),
        strict=("A",),
    ),
}

both_searches = pytest.mark.parametrize("strategy", ["auto", "paper"])


@both_searches
@pytest.mark.parametrize("name", CASES)
def test_the_rule_decides(name, strategy):
    rule, loose, strict = CASES[name]
    plan = solve(loose, strategy, explain=False)
    assert plan.status == "solved"
    assert solve(strict, strategy, explain=False).status == "infeasible"
    assert rule in {violation.rule for violation in check(strict, plan)}


@both_searches
def test_after_binds_only_groups_that_take_both(strategy):
    last_term = instance(
        1, 2, practical("A", groups=("G2",)), practical("B", after=("A",), groups=("G1",))
    )
    assert solve(last_term, strategy).units == units("G1 B 11 15, G2 A 11 15")


@both_searches
def test_followed_by_binds_only_groups_that_take_both(strategy):
    apart = instance(
        1, 2, practical("A", groups=("G1",), followed_by="B"), practical("B", groups=("G2",))
    )
    assert solve(apart, strategy).units == units("G1 A 11 15, G2 B 11 15")


@both_searches
def test_units_of_a_group_do_not_overlap(strategy):
    def status(length):
        both = instance(1, 1, practical("A", days=3), practical("B", days=length))
        return solve(both, strategy, explain=False).status

    assert (status(2), status(3)) == ("solved", "infeasible")


@both_searches
def test_holidays_shorten_a_week_practical_and_stretch_a_day_practical(strategy):
    off = [days(11), days(14, 22)]
    assert solve(instance(2, 1, practical("A", weeks=2), off=off), strategy).units == units(
        "G1 A 12 25"
    )
    assert solve(instance(2, 1, practical("A", days=5), off=off), strategy).units == units(
        "G1 A 12 25"
    )
    too_long = instance(2, 1, practical("A", days=6), off=off)
    assert solve(too_long, strategy, explain=False).status == "infeasible"
