"""Where a rule stands in an instance, and what a cure's edits make of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from blockplan.calendar import WEEKDAYS
from blockplan.weekly.instance import WeeklyInstance, Window
from blockplan.weekly.plan import Edit, Rule


def owner(about: Rule | Edit) -> tuple[str, str]:
    """Such as ("room", "Hall"). Both are empty for a rule of the whole instance."""
    named = ((noun, getattr(about, noun)) for noun in ("course", "group", "teacher", "room"))
    return next(((noun, name) for noun, name in named if name is not None), ("", ""))


def stated(instance: WeeklyInstance, field: str, about: Rule | Edit) -> Any:
    """What the instance says in this field, or None."""
    noun, name = owner(about)
    if field == "fixed":
        return [pin for pin in instance.fixed if pin.course == name] or None
    if field == "lunch":
        return instance.lunch and instance.lunch.minutes
    if not noun:
        return getattr(instance, field, None)
    record = next((one for one in getattr(instance, f"{noun}s") if one.name == name), None)
    return getattr(record, field, None)


def window(edit: Edit) -> Window:
    return Window((WEEKDAYS.index(edit.day or ""),), _minute(edit.start), _minute(edit.end))


def edited(instance: WeeklyInstance, edits: Iterable[Edit]) -> WeeklyInstance:
    for edit in edits:
        noun, name = owner(edit)
        if noun and edit.field != "fixed":
            records = getattr(instance, f"{noun}s")
            new = {edit.field: _of_owner(stated(instance, edit.field, edit), edit)}
            records = tuple(replace(one, **new) if one.name == name else one for one in records)
            changed: dict[str, Any] = {f"{noun}s": records}
            instance = replace(instance, **changed)
        else:
            instance = _of_instance(instance, edit)
    return instance


def _of_owner(old: Any, edit: Edit) -> Any:
    if edit.field == "closed":
        return tuple(piece for closed in old for piece in _without(closed, window(edit)))
    if edit.field == "times":
        return (*old, window(edit))
    if edit.field == "rooms":
        return (*old, edit.value)
    if edit.field == "after":
        return tuple(name for name in old if name != edit.value)
    return edit.value


def _of_instance(instance: WeeklyInstance, edit: Edit) -> WeeklyInstance:
    value: Any = edit.value
    if edit.field == "fixed":
        pins = (p for p in instance.fixed if (p.course, p.class_number) != (edit.course, value))
        return replace(instance, fixed=tuple(pins))
    if edit.field == "travel":
        ways = (
            replace(way, minutes=value) if set(way.between) == set(edit.sites) else way
            for way in instance.travel
        )
        return replace(instance, travel=tuple(ways))
    if edit.field == "lunch":
        lunch = instance.lunch
        return replace(instance, lunch=replace(lunch, minutes=value) if lunch and value else None)
    if edit.day:
        days = tuple(sorted([*instance.calendar.workdays, WEEKDAYS.index(edit.day)]))
        return replace(instance, calendar=replace(instance.calendar, workdays=days))
    moved = {"start": _minute(edit.start)} if edit.start else {"end": _minute(edit.end)}
    return replace(instance, hours=replace(instance.hours, **moved))


def _without(closed: Window, opened: Window) -> Iterator[Window]:
    (day,) = opened.days
    if day not in closed.days or closed.end <= opened.start or opened.end <= closed.start:
        yield closed
        return
    yield replace(closed, days=tuple(other for other in closed.days if other != day))
    for start, end in (closed.start, opened.start), (opened.end, closed.end):
        if start < end:
            yield Window((day,), start, end)


def _minute(time: str | None) -> int:
    hours, minutes = (time or "").split(":")
    return int(hours) * 60 + int(minutes)
