"""Conflicts, reasons and cures on tiny instances. WEEKLY_SEEDS=500 tries more."""

import os
from copy import deepcopy

import blockplan
from support.weekly import brute, tiny

SEEDS = 2 * int(os.environ.get("WEEKLY_SEEDS", "24"))
FIELDS = {
    "course": ("times", "closed", "rooms", "days_apart", "after", "parallel"),
    "group": ("closed", "max_days", "max_minutes"),
    "teacher": ("closed", "max_days", "max_minutes"),
    "room": ("closed", "seats"),
}


def with_only(data, rules):
    """`rooms: []` is no rule: it says that the course needs no room."""
    data = deepcopy(data)
    for noun, fields in FIELDS.items():
        for owner in data[f"{noun}s"]:
            for field in fields:
                if {"rule": field, noun: owner["name"]} not in rules and owner.get(field) != []:
                    owner.pop(field, None)
    for field in "lunch", "travel":
        if {"rule": field} not in rules:
            data.pop(field, None)
    pins = data.get("fixed", [])
    data["fixed"] = [pin for pin in pins if {"rule": "fixed", "course": pin["course"]} in rules]
    return data


def with_edits(data, edits):
    """As the manual tells a planner to make them."""
    data = deepcopy(data)
    for edit in edits:
        field, value = edit["field"], edit.get("value")
        named = (o for noun in FIELDS for o in data[f"{noun}s"] if o["name"] == edit.get(noun))
        owner = next(named, None)
        if field == "hours":
            data["hours"] |= {"from": edit["start"]} if "start" in edit else {"to": edit["end"]}
        elif field == "workdays":
            data["calendar"]["workdays"].append(edit["day"])
        elif field == "lunch":
            lunch = data.pop("lunch") | {"minutes": value}
            data |= {"lunch": lunch} if value else {}
        elif field == "travel":
            (way,) = (way for way in data["travel"] if set(way["between"]) == set(edit["sites"]))
            way["minutes"] = value
        elif field == "fixed":
            released = edit["course"], value
            data[field] = [p for p in data[field] if (p["course"], p.get("class", 1)) != released]
        elif field == "closed":
            owner[field] = [piece for window in owner[field] for piece in opened(window, edit)]
        elif field == "times":
            owner[field].append({"days": [edit["day"]], "from": edit["start"], "to": edit["end"]})
        elif field == "rooms":
            owner[field].append(value)
        elif field == "after":
            owner[field].remove(value)
        else:
            owner[field] = value
    return data


def opened(window, edit):
    days = window.get("days", brute.WEEKDAYS)
    if others := [day for day in days if day != edit["day"]]:
        yield window | {"days": others}
    before = {"to": min(window["to"], edit["start"])}
    after = {"from": max(window["from"], edit["end"])}
    for piece in window | before, window | after:
        if edit["day"] in days and piece["from"] < piece["to"]:
            yield piece | {"days": [edit["day"]]}


def without_other_courses(data, reason):
    """A reason holds for the courses that it names, whatever becomes of the others."""
    courses = [course for course in data["courses"] if course["name"] in reason["courses"]]
    for course in courses:
        course["after"] = [name for name in course.get("after", []) if name in reason["courses"]]
    pins = [pin for pin in data["fixed"] if pin["course"] in reason["courses"]]
    return data | {"courses": courses, "fixed": pins}


def test_conflicts_are_true_and_minimal_and_cures_cure():
    conflicts, cured, reasons, fields = 0, 0, set(), set()
    for seed in range(SEEDS):
        data = tiny.instance(seed)
        plan = blockplan.solve(data, seed=seed, time_limit=60)
        if plan.status == "solved":
            continue
        conflict = plan.to_dict()["conflict"]
        assert blockplan.load_plan(plan.to_dict()).conflict == plan.conflict, seed
        for one in conflict, *conflict["others"]:
            rules = one["rules"]
            assert one["minimal"], seed
            assert not brute.has_plan(with_only(data, rules)), seed
            for rule in rules:
                assert brute.has_plan(with_only(data, [r for r in rules if r != rule])), seed
            for reason in one["reasons"]:
                assert reason.get("needs", 1) > reason.get("has", 0), seed
                named = without_other_courses(with_only(data, rules), reason)
                assert not brute.has_plan(named), seed
                reasons.add(reason["kind"])
        for cure in conflict["cures"]:
            assert brute.has_plan(with_edits(data, cure["edits"])), (seed, cure)
            fields |= {edit["field"] for edit in cure["edits"]}
        conflicts += 1
        cured += bool(conflict["cures"])
    assert cured > 0.8 * conflicts > SEEDS / 5
    assert {"time", "no_place", "days"} <= reasons
    assert {"closed", "times", "seats", "max_minutes", "fixed", "hours", "workdays"} <= fields
