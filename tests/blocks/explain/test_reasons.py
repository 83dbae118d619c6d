"""Each kind of reason on an instance that has it for its only fault, in a planner's words."""

from dataclasses import replace

import pytest

from blockplan import solve
from blockplan.blocks import explain
from blockplan.blocks.explain import changes, findings, phrases, rules
from blockplan.blocks.instance import (
    Bar,
    Change,
    Gap,
    Group,
    MinMax,
    PastUnit,
    Pin,
    Pool,
    Quota,
    Resource,
    Site,
    Ward,
)
from blockplan.calendar import DaySet
from blockplan.explain.phrases import WEEKDAYS
from blockplan.wording import catalogue
from support.sketch import day, days, instance, practical, week

A, B = practical("A"), practical("B")
NORTH, SOUTH = Ward(name="North"), Ward(name="South")
BOTH = NORTH, SOUTH
ANY = MinMax(0)
SITES = (Site("North"), Site("South"))
LAB = Resource(name="Lab", capacity=1)


def a(**fields):
    return practical("A", **fields)


def b(**fields):
    return practical("B", **fields)


def pins(*starts, name="A"):
    return tuple(Pin(f"G{n}", name, day(start)) for n, start in enumerate(starts, 1))


def times(n):
    return MinMax(n, n)


def on_leave(*dates):
    return Group("G1", leave=DaySet(dates))


def sized(*sizes):
    return [Group(f"G{n}", size=size) for n, size in enumerate(sizes, 1)]


def at_sites(*parts, **fields):
    return instance(*parts, sites=SITES, **fields)


CASES = {
    "too_long": (
        instance(5, 1, a(weeks=3), off=[week(3)]),
        "A needs 3 weeks in a row, and the calendar has at most 2.",
    ),
    "no_start": (
        instance(2, 1, a(starts=DaySet(weekdays=(2,)))),
        "A can’t start anywhere: it fits on none of the days on which it may start.",
    ),
    "absence": (
        instance(2, [Group("G1", (week(1),))], a(starts=DaySet((week(1),)))),
        "G1 is away from 4 to 8 January, which leaves no room for A.",
    ),
    "pin_day_off": (
        instance(2, 1, A, fixed=pins(16)),
        "A is pinned for G1 to a day that is no planning day.",
    ),
    "pin_calendar": (
        instance(2, 1, a(weeks=2), fixed=pins(21)),
        "A is pinned for G1 to start on 11 January, where it can’t: it would begin in the middle "
        "of a week, or run into a break or past the end of the term.",
    ),
    "pin_start": (
        instance(2, 1, a(no_start=DaySet((days(21),))), fixed=pins(21)),
        "A is pinned for G1 to start on 11 January, a day on which it may not start.",
    ),
    "pin_away": (
        instance(2, [Group("G1", (days(13),))], A, fixed=pins(11)),
        "G1 is away on 6 January, while it is pinned to A.",
    ),
    "barred": (
        instance(1, [Group("G1", barred=(Bar("North"),))], a(sites=(NORTH,)), sites=SITES),
        "G1 must take A at North, but is barred from there.",
    ),
    "cycle": (
        instance(4, 2, a(followed_by="B", after=("C",)), B, practical("C", requires=("B",))),
        "The order goes round in a cycle: A comes after C, C comes after B and B comes after A.",
    ),
    "cycle, of one": (
        instance(2, 1, a(after=("A",))),
        "The order goes round in a cycle: A comes after itself.",
    ),
    "overlap": (
        instance(4, 2, a(weeks=2), B, fixed=pins(11) + pins(21, name="B")),
        "G1 would have both A and B from 11 to 15 January.",
    ),
    "order": (
        instance(4, 2, a(after=("B",)), B, fixed=pins(21) + pins(31, name="B")),
        "G1 must take A after B. But A must start by 11 January, "
        "and B can’t end before 22 January.",
    ),
    "time": (
        instance(3, 2, a(weeks=2), b(weeks=2)),
        "Every group needs at least 4 weeks for its practicals and has 3.",
    ),
    "no_fit": (
        instance(7, 1, *(practical(name, weeks=2) for name in "ABC"), off=[week(4)]),
        "The practicals don’t fit into the calendar for G1, in any order.",
    ),
    "choice": (
        instance(3, 1, A, b(weeks=4), electives=(Pool("Extras", ("A", "B"), 2),)),
        "G1 must choose 2 from Extras, and can take 1 of them.",
    ),
    "pinned_choice": (
        instance(
            3,
            1,
            A,
            B,
            electives=(Pool("Extras", ("A", "B")),),
            fixed=(Pin("G1", "A"), Pin("G1", "B")),
        ),
        "G1 is pinned to 2 from Extras, but takes only 1.",
    ),
    "sites": (
        instance(3, 2, a(sites=(NORTH,)), b(sites=(NORTH,)), sites=(Site("North", 1),)),
        "Every group must take A and B at North, where it may take only 1.",
    ),
    "places": (
        instance(8, 20, a(weeks=3, capacity=9, aligned=True)),
        "A needs 20 places and has 18 from 4 January to 26 February.",
    ),
    "places, for pinned groups": (
        instance(8, 5, a(weeks=2, capacity=2), fixed=pins(11, 21, 21, 71)),
        "A needs 3 places and has 2 from 4 to 22 January, "
        "when each of the groups G1, G2 and G3 must take it.",
    ),
    "places, at wards": (
        instance(
            2, 7, a(sites=(replace(NORTH, capacity=1), replace(SOUTH, capacity=2))), sites=SITES
        ),
        "A needs 7 places and has 6 from 4 to 15 January.",
    ),
    "places, after another": (
        instance(4, 4, a(capacity=1, after=("B",)), B),
        "A needs 4 places and has 3 from 11 to 29 January.",
    ),
    "pool_places": (
        instance(2, 5, a(capacity=1), b(capacity=1), electives=(Pool("Extras", ("A", "B")),)),
        "The electives of Extras need 5 places and have 4.",
    ),
    "usage": (
        instance(5, 3, a(uses=("Lab",)), b(uses=("Lab",)), resources=(LAB,)),
        "Lab needs 6 place-weeks and has 5 from 4 January to 5 February.",
    ),
    "bounds": (
        instance(3, 4, a(min_load=1, changes=(Change(week(2), capacity=0),))),
        "A must have at least 1 place filled from 11 to 15 January, and has none.",
    ),
    "start_days": (
        instance(5, 4, a(weeks=2, aligned=True, start_days=MinMax(3))),
        "A must start on 3 different days, and at most 2 can be used.",
    ),
    "start_days, none": (
        instance(2, 1, a(groups=(), start_days=MinMax(1, 1)), B),
        "A must have a start day, and no group can start it.",
    ),
    "absence, throughout": (
        instance(1, [Group("G1", away=(week(1),))], A),
        "G1 is away from 4 to 8 January, which leaves no room for A.",
    ),
    "starters": (
        instance(5, 2, a(start_days=MinMax(3))),
        "A must start on 3 different days, but only 2 groups can take it.",
    ),
    "forced_starts": (
        instance(3, 2, a(start_days=MinMax(0, 1)), fixed=pins(11, 31)),
        "A has to start on 4 January and on 18 January: that is 2 days, and it may use only 1.",
    ),
    "attendance": (
        instance(2, [Group("G1", (week(1),)), Group("G2")], a(changes=(Change(week(1), None, 2),))),
        "A needs at least 2 groups from 4 to 8 January, and 1 can be there.",
    ),
    "cover": (
        instance(5, 2, a(weeks=2, min_load=1)),
        "To keep its minimum load from 4 January to 5 February, A needs 3 groups and can get 2.",
    ),
    "min_usage": (
        instance(
            3, 1, a(uses=("Lab",)), b(uses=("Lab",)), resources=(Resource(name="Lab", min_load=1),)
        ),
        "To keep its minimum load from 4 to 22 January, Lab needs 3 place-weeks and can get 2.",
    ),
    "min_loads": (
        instance(3, 3, *(practical(n, changes=(Change(week(2), None, 2),)) for n in "AB")),
        "A and B together need at least 4 groups from 11 to 15 January, and 3 can be there.",
    ),
    "crowd": (
        instance(
            3, 4, *(practical(name, changes=(Change(week(2), capacity=1),)) for name in "ABC")
        ),
        "The groups that have no time to spare need 4 places from 11 to 15 January, "
        "and all practicals together have 3.",
    ),
    "crowd_usage": (
        instance(
            4, 7, *(practical(name, changes=(Change(days(11, 25), capacity=1),)) for name in "ABC")
        ),
        "Even with all their free time put there, the groups need 7 place-weeks "
        "from 4 to 15 January, and all practicals together have 6.",
    ),
    "groups_fit": (
        instance(
            15,
            3,
            *(practical(name, weeks=2, uses=("Lab",)) for name in "AB"),
            off=map(week, (4, 8, 12)),
            resources=(LAB,),
        ),
        "These rules leave room for 2 of the 3 groups.",
    ),
    "prerequisite": (
        instance(2, 2, a(groups=("G2",)), b(requires=("A",))),
        "G1 takes B but not A, which B requires.",
    ),
    "pins": (
        instance(3, 1, A, fixed=pins(11) + pins(21)),
        "G1 is pinned to 2 different turns of A, and takes only 1.",
    ),
    "pins, on two sites": (
        at_sites(
            2,
            1,
            a(sites=BOTH),
            fixed=(Pin("G1", "A", site="North"), Pin("G1", "A", day(11), "South")),
        ),
        "G1 is pinned to 2 different turns of A, and takes only 1.",
    ),
    "overlap, of repeats": (
        instance(5, 1, a(weeks=2, times=times(2)), fixed=pins(11) + pins(21)),
        "G1 would have two turns of A from 11 to 15 January.",
    ),
    "leave": (
        instance(2, [on_leave(days(11, 13), days(21, 24))], A),
        "G1 has at least 3 days of leave in any turn of A, which allows 2.",
    ),
    "leave, in a pinned unit": (
        instance(2, [on_leave(days(12))], a(max_leave=0), fixed=pins(11)),
        "G1 has 1 day of leave in its turn of A from 4 to 8 January, which allows none.",
    ),
    "min_days": (
        instance(2, 1, a(min_days=5), off=[days(11), days(21, 22)]),
        "A turn of A needs 5 days, and none has more than 4.",
    ),
    "days_present": (
        instance(2, [on_leave(days(11), days(21))], a(min_days=5)),
        "A turn of A needs 5 days, and its leave gives G1 at most 4.",
    ),
    "earlier_site": (
        at_sites(
            1,
            [Group("G1", done=(PastUnit("B", "South"),))],
            a(sites=(NORTH,), same_site=("B",)),
            b(sites=BOTH),
        ),
        "G1 must take A at North, but what it has done ties it to another site.",
    ),
    "no_common_site": (
        at_sites(2, 1, a(sites=(NORTH,), same_site=("B",)), b(sites=(SOUTH,))),
        "G1 must take A and B at one site, and none is open to it for both.",
    ),
    "repeats": (
        instance(5, 1, a(weeks=2, times=times(3))),
        "G1 must take 3 turns of A, and has time for only 2.",
    ),
    "gaps": (
        instance(6, 1, a(times=times(3), apart=(Gap("A", weeks=2),))),
        "G1 must take 3 turns of A, and with the gaps between them has time for 2.",
    ),
    "gap": (
        instance(3, 1, a(apart=(Gap("B", weeks=2),)), B),
        "G1 must take A and B, and the gap between them fits in neither order.",
    ),
    "follower": (
        instance(3, 1, a(followed_by=("B", "C")), B, practical("C"), fixed=pins(31)),
        "For G1, B or C can’t directly follow each turn of A.",
    ),
    "places, for repeats": (
        instance(5, 3, a(times=times(2), capacity=1)),
        "A needs 6 places and has 5 from 4 January to 5 February.",
    ),
    "seats": (
        at_sites(
            2, [Group("G7", size=8)], a(sites=(replace(NORTH, seats=6), replace(SOUTH, seats=4)))
        ),
        "G7 has 8 students, and no ward of A has more than 6 seats.",
    ),
    "seats_throughout": (
        instance(1, sized(8), a(seats=9, changes=(Change(days(13), seats=6),))),
        "G1 has 8 students, and wherever it can take A, some day has no more than 6 seats.",
    ),
    "places, in seats": (
        instance(2, sized(4, 4, 3), a(seats=5)),
        "A needs 11 seats and has 10 from 4 to 15 January.",
    ),
    "large_groups": (
        instance(2, sized(4, 4, 4, 1), a(seats=7)),
        "Groups as large as G1, G2 and G3 need 3 places in A, "
        "whose seats give them 2 from 4 to 15 January.",
    ),
    "seat_usage": (
        instance(
            3,
            sized(3, 2),
            a(uses=("Lab",)),
            b(uses=("Lab",)),
            resources=(Resource(name="Lab", seats=3),),
        ),
        "Lab needs 10 seat-weeks and has 9 from 4 to 22 January.",
    ),
    "usage, of whole sites": (
        instance(
            3, 4, a(sites=BOTH), b(sites=BOTH), sites=tuple(replace(s, capacity=1) for s in SITES)
        ),
        "A and B need 8 place-weeks from 4 to 22 January, and their sites have 6.",
    ),
    "too_few_to_run": (
        instance(2, 4, a(capacity=2, min_to_run=3)),
        "A runs only with at least 3 groups, and can have 2 from 4 to 15 January.",
    ),
    "attendance, with leave": (
        instance(1, [on_leave(days(13)), Group("G2")], a(min_load=2)),
        "A needs at least 2 groups on 6 January, and 1 can be there.",
    ),
    "quota_min": (
        instance(3, 1, a(weeks=2), quotas=(Quota(name="Late", dates=(week(5),), min=1),)),
        "G1 needs 1 turn for the quota “Late”, and can get none.",
    ),
    "quota_max": (
        instance(6, 2, a(weeks=2), b(weeks=2), quotas=(Quota(name="Heavy", count="weeks", max=3),)),
        "Every group must take at least 4 weeks under the quota “Heavy”, which leaves it 3.",
    ),
    "quota_max, against another": (
        instance(
            4,
            1,
            a(times=ANY),
            b(times=ANY),
            quotas=(Quota(name="Much", practicals=("A",), min=3), Quota(name="Few", max=2)),
        ),
        "G1 must take at least 3 turns under the quota “Few”, which leaves it 2.",
    ),
    "time, for a quota": (
        instance(
            4, 1, a(weeks=2, times=ANY), b(weeks=2, times=ANY), quotas=(Quota(name="Much", min=3),)
        ),
        "G1 needs at least 6 weeks for its practicals and has 4.",
    ),
    "windows_max": (
        instance(
            8, 1, a(times=times(5)), quotas=(Quota(name="Heavy", count="weeks", window=4, max=2),)
        ),
        "Added up window by window, G1 must take at least 5 weeks under the quota “Heavy”, "
        "which allows 4.",
    ),
    "quota_places": (
        instance(
            4,
            3,
            a(capacity=1),
            b(capacity=1),
            quotas=(Quota(name="Early", dates=(week(1),), min=1),),
        ),
        "All groups together need 3 turns for the quota “Early”, and can get 2.",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_reason(case, caplog):
    problem, sentence = CASES[case]
    plan = solve(problem, time_limit=None)
    reason = plan.conflict.reasons[0]
    assert (reason.kind, reason.message) == (case.split(",")[0], sentence)
    assert plan.conflict.message.startswith(sentence)
    assert plan.conflict.minimal
    assert explain.text(problem, plan, width=1000).startswith(f"There is no plan. {sentence}")
    german = explain.text(problem, plan, "de", width=1000)
    assert german.startswith("Es gibt keinen Plan. ")
    assert not {"the", "and", "from", "January"} & set(german.split())
    assert caplog.records == []


def test_a_pin_and_a_unit_that_has_begun():
    before = solve(instance(4, 1, A, fixed=pins(11)))
    again = solve(instance(4, 1, A, fixed=pins(31)), previous=before, keep_before=day(21))
    assert again.conflict.message == (
        "The pin of G1 on A and the turn that has begun exclude each other. "
        "G1 is pinned to start A on 18 January. G1 has begun A, which stays."
    )


def test_no_figure_is_quoted_unless_it_shows_a_shortage():
    """Three times 30 days fill a quarter, but February is too short to start the next on time."""
    firsts = ["2027-01-01", "2027-02-01", "2027-03-01"]
    months = {
        "calendar": {"periods": [{"from": firsts[0], "to": "2027-03-31"}], "workdays": "Mo-So"},
        "groups": ["G1"],
        "practicals": [{"name": name, "days": 30, "starts": firsts} for name in "ABC"],
    }
    reasons = solve(months).conflict.reasons
    assert [(reason.kind, reason.needs) for reason in reasons] == [("no_fit", None)]


def test_lengths_that_dont_fill_the_stretches_between_breaks():
    _, remark = solve(CASES["no_fit"][0]).conflict.reasons
    assert (remark.kind, remark.needs, remark.has, remark.unit) == ("breaks", 6, 4, "weeks")


def test_the_tables_of_sentences_have_their_german():
    texts = {
        *findings.SENTENCES.values(),
        *findings.OF_SEVERAL.values(),
        *(text for text in changes.OF_THE_FRAME.values() if isinstance(text, str)),
        *(text for rule in rules.RULES.values() for text in rule[:3] if isinstance(text, str)),
        *(
            text
            for forms in (
                *findings.USAGE.values(),
                *findings.SEAT_USAGE.values(),
                *phrases.AMOUNTS.values(),
            )
            for text in forms
        ),
        WEEKDAYS,
    }
    assert texts - set(catalogue("de")) == set()


def test_the_cure_for_start_days_that_nobody_can_use():
    conflict = solve(CASES["start_days, none"][0]).conflict
    assert conflict.cures[0].message == "Don’t ask for any start day of A."


def test_names_stay_as_typed():
    problem = instance(1, [Group("{who} 100%"), Group("b")], practical("iPad {0}  lab", capacity=1))
    conflict = solve(problem).conflict
    assert conflict.message == (
        "iPad {0}  lab needs 2 places and has 1 from 4 to 8 January. "
        "iPad {0}  lab takes at most 1 group at a time."
    )
