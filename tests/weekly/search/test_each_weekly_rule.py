"""For each rule, an instance with a timetable, and none once that rule is a little tighter."""

import pytest

import blockplan
from support.weekly import brute


def week(*courses, until="10:00", days=("mon",), groups=({},), **rest):
    """Steps of an hour from 08:00. Courses K, L, ... take an hour, and groups are A, B, ..."""
    return {
        "calendar": {"periods": [{"from": "2027-04-12", "to": "2027-04-23"}], "workdays": [*days]},
        "hours": {"from": "08:00", "to": until, "step": 60},
        "sites": ["North", "South"],
        "groups": [{"name": name} | own for name, own in zip("ABC", groups, strict=False)],
        "courses": [
            {"name": name, "minutes": 60} | own for name, own in zip("KLM", courses, strict=False)
        ],
        **rest,
    }


TWO, THREE = ({}, {}), ({}, {}, {})
EACH = {"classes": "each"}
HALL = {"name": "Hall"}
MON_WED = ("mon", "wed")

# name: (the instance for a figure, a figure that leaves a timetable, one that leaves none)
CASES = {
    "a group's overlap": (lambda m: week({"minutes": m}, {}), 60, 61),
    "a teacher's overlap": (
        lambda t: week(EACH | {"teachers": t}, groups=THREE, teachers=[{"name": "T"}]), [], ["T"]),
    "a room's overlap": (lambda g: week(EACH, groups=g, rooms=[HALL]), TWO, THREE),
    "a class's overlap": (lambda n: week({"groups": [], "meetings": n}), 2, 3),
    "weeks": (
        lambda w: week({"weeks": "odd"}, {"weeks": w}, until="09:00"), "even", [1]),
    "one_of": (
        lambda n: week(*[{"weeks": {"one_of": ["odd", "even"]}}] * n, until="09:00"), 2, 3),
    "a closed group": (
        lambda t: week({}, groups=[{"closed": [{"to": t}]}]), "09:00", "09:01"),
    "a closed teacher": (
        lambda t: week({"teachers": ["T"]}, teachers=[{"name": "T", "closed": [{"from": t}]}]),
        "09:00", "08:59"),
    "a closed room": (
        lambda t: week({}, rooms=[HALL | {"closed": [{"to": t}]}]), "09:00", "09:01"),
    "a closed course": (lambda t: week({"closed": [{"to": t}]}), "09:00", "09:01"),
    "times": (
        lambda t: week({"minutes": 120, "times": [{"to": t}, {"from": "09:00"}]}),
        "10:00", "09:00"),
    "rooms": (
        lambda r: week(EACH | {"rooms": r}, groups=THREE, rooms=[HALL, {"name": "Room"}]),
        ["Hall", "Room"], ["Hall"]),
    "seats": (lambda n: week({}, groups=[{"size": 20}], rooms=[HALL | {"seats": n}]), 20, 19),
    "overfull": (
        lambda a: week({}, groups=[{"size": 20}], rooms=[HALL | {"seats": 5}], aims=a),
        {"overfull": 0}, {"days": 1}),
    "days_apart": (lambda n: week({"meetings": 2, "days_apart": n}, days=MON_WED), 2, 3),
    "after": (
        lambda t: week({}, {"after": ["K"]}, fixed=[{"course": "K", "start": t}]),
        "08:00", "09:00"),
    "after, whatever the weeks": (
        lambda t: week({"weeks": "odd"}, {"weeks": "even", "after": ["K"]}, until=t),
        "10:00", "09:00"),
    "parallel": (
        lambda n: week(EACH | {"parallel": n}, groups=THREE, until="09:00"), 3, 2),
    "max_days": (
        lambda n: week({"meetings": 3}, days=MON_WED, groups=[{"max_days": n}]), 2, 1),
    "max_minutes": (
        lambda n: week({}, {"minutes": 45}, groups=[{"max_minutes": n}]), 105, 104),
    "travel": (
        lambda n: week({"minutes": 45, "site": "North"}, {"site": "South"},
                       travel=[{"between": ["North", "South"], "minutes": n}]), 15, 16),
    "lunch": (
        lambda n: week({"minutes": 30}, {}, lunch={"from": "08:30", "to": "10:00", "minutes": n}),
        30, 31),
    "fixed": (
        lambda t: week({}, {}, fixed=[{"course": "K", "start": "08:00"},
                                      {"course": "L", "start": t}]), "09:00", "08:00"),
    "two pins on one meeting": (
        lambda d: week({"meetings": 2}, days=("mon", "tue", "wed"),
                       fixed=[{"course": "K", "day": "mon"}, {"course": "K", "day": "tue"},
                              {"course": "K", "start": "09:00", "day": d}]), "mon", "wed"),
}  # fmt: skip


@pytest.mark.parametrize("strategy", ["auto", "paper"])
@pytest.mark.parametrize("rule", CASES)
def test_the_rule_alone_decides(rule, strategy):
    build, loose, tight = CASES[rule]
    for figure, status in (loose, "solved"), (tight, "infeasible"):
        assert brute.has_plan(build(figure)) == (status == "solved")
        assert blockplan.solve(build(figure), strategy=strategy, explain=False).status == status
