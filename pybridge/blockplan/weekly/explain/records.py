"""The terms of prolog/weekly/explain/ as the records of a plan, still without their messages."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from blockplan.calendar import WEEKDAYS
from blockplan.engine.terms import Term
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.plan import Edit, Finding, Meeting, Rule
from blockplan.weekly.times import clock

_MOST_CONTESTED = 3


def rule(instance: WeeklyInstance, key: Term) -> Rule:
    field, owner = _key(instance, key)
    return Rule(field, **owner)


def edits(instance: WeeklyInstance, term: Term) -> Iterator[Edit]:
    """One for each part of an ease/3 term."""
    match term:
        case ("begins", minute):
            yield Edit("hours", start=clock(minute))
        case ("ends", minute):
            yield Edit("hours", end=clock(minute))
        case ("workday", rank):
            yield Edit("workdays", day=_day(instance, rank))
        case ("ease", key, level, parts):
            field, owner = _key(instance, key)
            yield from (Edit(field, **owner, **_part(instance, field, level, p)) for p in parts)


def reason(instance: WeeklyInstance, term: Term) -> Finding:
    if term[0] != "short":
        kind, (_, course, number), *figures = term
        own = (_name(instance, "course", course),)
        counted = dict(
            zip(("needs", "has", "unit"), (*figures, kind), strict=True) if figures else ()
        )
        return Finding(kind, courses=own, classes=(number,), **counted)
    _, (noun, subject, *number), classes, weeks, measure, needs, has = term
    whose: dict[str, Any] = {"classes": tuple(number)}
    if noun == "rooms":
        whose["rooms"] = tuple(_name(instance, "room", room) for room in subject)
    elif noun in ("group", "teacher"):
        whose[noun] = _name(instance, noun, subject)
    courses = tuple(dict.fromkeys(_name(instance, "course", course) for _, course, _ in classes))
    return Finding(
        "time", courses=courses, weeks=tuple(weeks), needs=needs, has=has, unit=measure, **whose
    )


def unplaced(instance: WeeklyInstance, partial: Iterable[Meeting]) -> Iterator[Finding]:
    placed = Counter(meeting.class_key for meeting in partial)
    counts: dict[str, list[int]] = {course.name: [] for course in instance.courses}
    for key in instance.classes:
        counts[key[0]].append(placed[key])
    for course in instance.courses:
        own = counts[course.name]
        if lacking := tuple(n for n, count in enumerate(own, 1) if count < course.meetings):
            needs, has = course.meetings * len(own), sum(own)
            yield Finding("unplaced", "", (course.name,), lacking, needs, has, "meetings")


def contested(instance: WeeklyInstance, pressure: Iterable[Term]) -> Iterator[Finding]:
    ejections: Counter[int] = Counter()
    for _, course, _, count in pressure:
        ejections[course] += count
    if most := ejections.most_common(_MOST_CONTESTED):
        yield Finding("contested", courses=tuple(_name(instance, "course", c) for c, _ in most))


def _key(instance: WeeklyInstance, key: Term) -> tuple[str, dict[str, Any]]:
    if isinstance(key, str):
        return key, {}
    field, owner = key
    if isinstance(owner, int):
        owner = "room" if field == "seats" else "course", owner
    return field, {owner[0]: _name(instance, *owner)}


def _part(instance: WeeklyInstance, field: str, level: Term, part: Term) -> dict[str, Any]:
    if field in ("closed", "times"):
        _, rank, start, end = part
        return {"day": _day(instance, rank), "start": clock(start), "end": clock(end)}
    if field in ("rooms", "after"):
        return {"value": _name(instance, "room" if field == "rooms" else "course", part)}
    if field == "travel":
        return {"value": level, "sites": tuple(_name(instance, "site", s) for s in part[1:])}
    return {"value": part if field == "fixed" else level}


def _name(instance: WeeklyInstance, noun: str, number: int) -> str:
    return str(getattr(instance, f"{noun}s")[number - 1].name)


def _day(instance: WeeklyInstance, rank: int) -> str:
    return WEEKDAYS[(rank + instance.calendar.first_weekday) % 7]
