"""For each rule of real curricula, a tiny case in which it alone decides the answer, both ways."""

from datetime import timedelta

import pytest

from blockplan import check, load, solve
from support import brute
from support.sketch import day


def dates(first, last=None):
    return {"from": day(first), "to": day(last or first)}


def week(number):
    return dates(10 * number + 1, 10 * number + 5)


def term(weeks, *practicals, groups=({},), calendar=None, **more):
    """The practicals are A, B and C, of one week unless told otherwise; the groups G1, G2, ..."""
    return {
        "calendar": {"periods": [dates(11, 10 * weeks + 5)], **(calendar or {})},
        "groups": [{"name": f"G{n}", **group} for n, group in enumerate(groups, 1)],
        "sites": ["North", "South"],
        "practicals": [
            {"name": name, **({} if {"days", "months"} & own.keys() else {"weeks": 1}), **own}
            for name, own in zip("ABC", practicals, strict=False)
        ],
        **more,
    }


def quota(**fields):
    return [{"name": "Quota", **fields}]


def pins(*starts):
    return [{"group": "G1", "practical": name, "start": day(n)} for name, n in starts]


def gap(name, **length):
    return {"apart": [{"practical": name, **length}]}


TWICE, ANY_NUMBER = {"times": 2}, {"times": {"min": 0}}
NORTH, SOUTH, BOTH = ({"sites": s} for s in (["North"], ["South"], ["North", "South"]))
THREE_AND_FOUR = [{"size": 3}, {"members": [f"Student {letter}" for letter in "ABCD"]}]

# name: the rule, an instance for each value, a value with a plan, and a value with none
CASES = {
    "times": ("times", lambda n: term(2, {"times": n}), 2, 3),
    "repeats share one capacity": (
        "capacity",
        lambda n: term(3, TWICE | {"capacity": n}, groups=[{}, {}]),
        2,
        1,
    ),
    "the most times": (
        "times",
        lambda n: term(3, {"times": {"max": n}, "min_load": 1}),
        3,
        2,
    ),
    "a pool counts units": (
        "times",
        lambda n: term(
            2,
            {"times": {"max": n}},
            {"capacity": 0},
            electives=[{"name": "Pool", "practicals": ["A", "B"], "take": 2}],
        ),
        2,
        1,
    ),
    "one group's repeats give several start days": (
        "start_days",
        lambda n: term(3, TWICE | {"start_days": n}),
        2,
        1,
    ),
    "after waits for all units": (
        "after",
        lambda after: term(3, TWICE, {"after": after}, fixed=pins(("B", 21))),
        [],
        ["A"],
    ),
    "several pins on a practical": (
        "fixed",
        lambda starts: term(3, TWICE, fixed=pins(*(("A", n) for n in starts))),
        (11, 31, 31),
        (11, 21, 31),
    ),
    "apart in weeks": ("apart", lambda n: term(4, gap("B", weeks=n), {}), 2, 3),
    "apart in days, from itself": (
        "apart",
        lambda n: term(1, TWICE | {"days": 1} | gap("A", days=n)),
        3,
        4,
    ),
    "apart in either order": (
        "apart",
        lambda n: term(3, gap("B", weeks=n), {}, fixed=pins(("A", 31))),
        1,
        2,
    ),
    "apart counts whole weeks": (
        "apart",
        lambda unit: term(2, {"days": 1} | gap("B", **{unit: 1}), {"days": 1}),
        "days",
        "weeks",
    ),
    "a break is no gap": (
        "apart",
        lambda off: term(3, gap("B", weeks=1), {}, calendar={"holidays": [off]}),
        dates(21, 24),
        week(2),
    ),
    "same_site": (
        "same_site",
        lambda names: term(2, NORTH | {"same_site": names}, SOUTH),
        [],
        ["B"],
    ),
    "same_site with itself": (
        "same_site",
        lambda names: term(
            2,
            TWICE | BOTH | {"same_site": names},
            sites=[{"name": name, "max_per_group": 1} for name in ("North", "South")],
        ),
        [],
        ["A"],
    ),
    "followed_by any of a list": (
        "followed_by",
        lambda names: term(3, {"followed_by": names}, {}, {}, fixed=pins(("B", 11))),
        ["B", "C"],
        ["B"],
    ),
    "followed_by after each unit": (
        "followed_by",
        lambda names: term(4, TWICE | {"followed_by": names}, {}, {}),
        ["B", "C"],
        ["B"],
    ),
    "leave may take half a unit": (
        "leave",
        lambda last: term(1, {}, groups=[{"leave": [dates(11, last)]}]),
        12,
        13,
    ),
    "leave on a weekday": (
        "leave",
        lambda off: term(1, {"days": 1}, groups=[{"leave": [off]}], fixed=pins(("A", 12))),
        "wed",
        "tue",
    ),
    "max_leave": (
        "max_leave",
        lambda n: term(1, {"max_leave": n}, groups=[{"leave": [dates(11, 14)]}]),
        4,
        3,
    ),
    "leave is no cover": (
        "min_load",
        lambda off: term(1, {"min_load": 1}, groups=[{"leave": ["tue"]}, {"leave": [off]}]),
        "wed",
        "tue",
    ),
    "a group on leave keeps its place": (
        "capacity",
        lambda n: term(
            1, {"changes": [dates(12) | {"capacity": n}]}, groups=[{"leave": ["tue"]}, {}]
        ),
        2,
        1,
    ),
    "min_days": (
        "min_days",
        lambda n: term(1, {"min_days": n}, calendar={"holidays": [dates(11, 12)]}),
        3,
        4,
    ),
    "min_days does not count leave": (
        "min_days",
        lambda n: term(1, {"min_days": n}, groups=[{"leave": ["fri"]}]),
        4,
        5,
    ),
    "a unit has a day that is no leave": (
        "min_days",
        lambda more: term(1, {"max_leave": 5, **more}, groups=[{"leave": [week(1)]}]),
        {"min_days": 0},
        {},
    ),
    "done counts towards times": (
        "times",
        lambda n: term(1, {"times": 3}, groups=[{"done": ["A"] * n}]),
        2,
        1,
    ),
    "done meets requires": (
        "requires",
        lambda done: term(1, {"requires": ["B"]}, {"groups": []}, groups=[{"done": done}]),
        ["B"],
        [],
    ),
    "done binds same_site": (
        "same_site",
        lambda site: term(
            1,
            NORTH,
            BOTH | {"same_site": ["A"]},
            groups=[{"done": [{"practical": "B", "site": site}]}],
        ),
        "North",
        "South",
    ),
    "done counts towards max_per_group": (
        "max_per_group",
        lambda site: term(
            1,
            NORTH,
            BOTH,
            groups=[{"done": [{"practical": "B", "site": site}]}],
            sites=[{"name": "North", "max_per_group": 1}, "South"],
        ),
        "South",
        "North",
    ),
    "the past alone is no fault": (
        "quota",
        lambda names: term(
            1, {}, {}, groups=[{"done": ["A"] * 3}], quotas=quota(practicals=names, max=1)
        ),
        ["A"],
        ["A", "B"],
    ),
    "the least units of a quota": (
        "quota",
        lambda n: term(2, ANY_NUMBER, quotas=quota(min=n)),
        2,
        3,
    ),
    "a quota in weeks": (
        "quota",
        lambda n: term(3, {"weeks": 2}, {}, quotas=quota(count="weeks", max=n)),
        3,
        2,
    ),
    "a past unit counts its weeks": (
        "quota",
        lambda n: term(
            1, {"weeks": 4}, {}, groups=[{"done": ["A"]}], quotas=quota(count="weeks", min=n)
        ),
        5,
        6,
    ),
    "a quota with dates": (
        "quota",
        lambda on: term(2, {}, quotas=quota(dates=[on], max=0)),
        week(1),
        dates(15, 21),
    ),
    "a quota with dates ignores done": (
        "quota",
        lambda n: term(
            1, ANY_NUMBER, groups=[{"done": ["A"]}], quotas=quota(dates=[week(1)], min=n)
        ),
        1,
        2,
    ),
    "a quota at a site": (
        "quota",
        lambda site: term(1, NORTH, quotas=quota(sites=[site], min=1)),
        "North",
        "South",
    ),
    "a quota for some groups": (
        "quota",
        lambda name: term(
            1, {"groups": ["G1"]}, groups=[{}, {}], quotas=quota(groups=[name], min=1)
        ),
        "G1",
        "G2",
    ),
    "the most in a window": (
        "quota",
        lambda n: term(4, {"times": 3}, quotas=quota(count="weeks", window=n, max=2)),
        3,
        4,
    ),
    "the least in a window": (
        "quota",
        lambda n: term(4, {"weeks": 2}, quotas=quota(window=n, min=1)),
        2,
        1,
    ),
    "seats": ("seats", lambda n: term(1, {"seats": n}, groups=THREE_AND_FOUR), 7, 6),
    "a change of seats": (
        "seats",
        lambda n: term(1, {"changes": [dates(13) | {"seats": n}]}, groups=THREE_AND_FOUR),
        7,
        6,
    ),
    "a group is not split between wards": (
        "seats",
        lambda n: term(
            1,
            {"sites": [{"name": "North", "seats": 3}, {"name": "South", "seats": n}]},
            groups=[{"size": 4}],
        ),
        4,
        3,
    ),
    "seats of a resource": (
        "seats",
        lambda n: term(
            1,
            *({"groups": [name], "uses": ["Lab"]} for name in ("G1", "G2")),
            groups=THREE_AND_FOUR,
            resources=[{"name": "Lab", "seats": n}],
        ),
        7,
        6,
    ),
    "min_to_run": (
        "min_to_run",
        lambda n: term(3, {"min_to_run": n, "capacity": 3}, groups=[{}] * 4),
        2,
        3,
    ),
    **{
        f"{rule} of a whole site": (
            rule,
            lambda n, rule=rule: term(
                1,
                NORTH | {"groups": ["G1"]},
                NORTH | {"groups": ["G2"]},
                groups=THREE_AND_FOUR,
                sites=[{"name": "North", rule: n}],
            ),
            *values,
        )
        for rule, values in {
            "capacity": (2, 1),
            "min_load": (2, 3),
            "seats": (7, 6),
            "min_to_run": (2, 3),
        }.items()
    },
    "months": (
        "capacity",
        lambda n: term(8, {"months": 1, "capacity": n}, groups=[{}] * 3),
        2,
        1,
    ),
    "a month with no planning day is a break": (
        "spans_breaks",
        lambda spans: term(
            9, {"months": 2, "spans_breaks": spans}, calendar={"holidays": [dates(51, 85)]}
        ),
        True,
        False,
    ),
    "week_starts": (
        "length",
        lambda first: term(1, {"weeks": 2}, calendar={"week_starts": first}),
        "wed",
        "mon",
    ),
}


@pytest.mark.filterwarnings("ignore::blockplan.InputWarning")
@pytest.mark.parametrize("strategy", ["auto", "paper"])
@pytest.mark.parametrize("name", CASES)
def test_the_rule_decides(name, strategy):
    rule, build, *values = CASES[name]
    loose, strict = (load(build(value)) for value in values)
    assert (brute.verdict(loose), brute.verdict(strict)) == ("solved", "infeasible")
    plan = solve(loose, strategy, explain=False)
    assert plan.status == "solved"
    assert solve(strict, strategy, explain=False).status == "infeasible"
    assert rule in {violation.rule for violation in check(strict, plan)}


def test_weeks_run_from_sunday_if_sunday_is_a_workday():
    def from_sunday(groups):
        calendar = {"periods": [dates(10, 44)], "workdays": ["sun", "mon", "tue", "wed", "thu"]}
        return solve(term(4, {"capacity": 1}, groups=[{}] * groups, calendar=calendar))

    assert from_sunday(5).status == "infeasible"
    weeks = {(day(10 * n), day(10 * n) + timedelta(4)) for n in range(1, 5)}
    assert {(unit.start, unit.end) for unit in from_sunday(4).units} == weeks
