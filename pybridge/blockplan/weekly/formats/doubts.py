"""What shows only in the whole instance: its size, and rules that are probably not meant.

A rule that has no effect or can't hold is no fault: it gets a warning, and the search a verdict.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from blockplan.formats import limits
from blockplan.formats.common_fields import warn_about_members
from blockplan.formats.kinds import Reader
from blockplan.formats.scalars import shown
from blockplan.weekly.instance import ClassEntry, Course, OneOf, WeeklyInstance, Window
from blockplan.weekly.times import clock, week_ranges

Doubts = Iterator[tuple[str, str, str]]
"""Each field that is in doubt, with the message and the cure."""

_REMOVE = "Correct it, or remove it."


def examine(instance: WeeklyInstance, reader: Reader) -> None:
    _refuse_if_too_large(instance, reader)
    _pins(instance, reader)
    warn_about_members(instance.groups, reader)
    _travel(instance, reader)
    _lunch(instance, reader)
    _wishes(instance, reader)
    for course in instance.courses:
        for doubt in _no_effect, _classes, _weeks:
            for key, message, cure in doubt(instance, course):
                reader.warn(key, course, key, f"{shown(course.name)} {message}", cure)
    _after(instance, reader)
    _idle(instance, reader)
    owners: list[Any] = [*instance.groups, *instance.teachers, *instance.rooms, *instance.courses]
    for owner in owners:
        for key in "closed", "times":
            if any(_is_outside(instance, window) for window in getattr(owner, key, None) or ()):
                message = f"A window of {shown(owner.name)} lies outside the hours and workdays."
                reader.warn("window", owner, key, message, _REMOVE)


def _refuse_if_too_large(instance: WeeklyInstance, reader: Reader) -> None:
    """Counted before the classes are made, as a short file can stand for very many."""
    meetings = attendances = 0
    for course in instance.courses:
        takers = len(instance.groups if course.groups is None else course.groups)
        if isinstance(course.classes, str):
            classes, people = takers if course.classes == "each" else 1, takers
            people += classes * len(course.teachers)
        else:
            classes = len(course.classes)
            people = sum(
                (takers if one.groups is None else len(one.groups))
                + len(course.teachers if one.teachers is None else one.teachers)
                for one in course.classes
            )
        meetings += classes * course.meetings
        attendances += people * course.meetings
        for count, most, what in (
            (meetings, limits.MEETINGS, "meetings in a week"),
            (attendances, limits.ATTENDANCES, "meetings of all groups and teachers added up"),
        ):
            if count > most:
                message = f"With {shown(course.name)}, there are more than {most:,} {what}."
                reader.refuse(course, None, message, "That is the limit: split the instance.")
                reader.document.raise_faults()


def _pins(instance: WeeklyInstance, reader: Reader) -> None:
    counts = Counter(course for course, _ in instance.classes)
    hours = instance.hours
    for pin in instance.fixed:
        if pin.class_number > counts[pin.course]:
            message = f"{shown(pin.course)} has no class {pin.class_number}."
            cure = f"Its classes are numbered from 1, and it has {counts[pin.course]}."
            reader.refuse(pin, "class", message, cure)
        elif (pin.day, pin.start, pin.room) == (None, None, None):
            cure = "Give its “day”, its “start” or its “room”."
            reader.warn("empty pin", pin, None, "This pin fixes nothing.", cure)
        elif pin.start is not None and pin.start not in range(hours.start, hours.end, hours.step):
            message = f"No meeting can start at {clock(pin.start)}."
            cure = f"Meetings start every {hours.step} minutes from {clock(hours.start)}."
            reader.warn("pin start", pin, "start", message, cure)


def _travel(instance: WeeklyInstance, reader: Reader) -> None:
    used = {room.site for room in instance.rooms} | {course.site for course in instance.courses}
    seen = set()
    for way in instance.travel:
        if (sites := frozenset(way.between)) in seen:
            message = f"The way between {' and '.join(map(shown, way.between))} is listed twice."
            reader.warn("way twice", way, None, message, "This one counts. Remove the other.")
        elif used == {None}:
            message = "No room and no course has a site, so nobody takes this way."
            reader.warn("empty site", way, None, message, "Give the rooms their “site”.")
        seen.add(sites)


def _lunch(instance: WeeklyInstance, reader: Reader) -> None:
    lunch, hours = instance.lunch, instance.hours
    if lunch is None:
        return
    if lunch.start + lunch.minutes > lunch.end:
        message = f"A lunch of {lunch.minutes} minutes does not fit between its times."
        reader.warn("lunch", lunch, "minutes", message, "Shorten it, or widen the times.")
    elif lunch.start + lunch.minutes <= hours.start or hours.end <= lunch.start:
        message = "Lunch can always be taken outside the hours, so it has no effect."
        reader.warn("lunch", lunch, None, message, _REMOVE)


def _wishes(instance: WeeklyInstance, reader: Reader) -> None:
    for wish in instance.wishes:
        if wish.room is None and wish.times is None:
            message = "This wish counts the same in every plan."
            reader.warn("idle wish", wish, None, message, "Give its “times” or its “room”.")
        elif wish.times is not None and all(_is_outside(instance, one) for one in wish.times):
            message = "No meeting can touch the times of this wish."
            reader.warn("idle wish", wish, "times", message, _REMOVE)
    if instance.aims.spread and not any(course.spread > 1 for course in instance.courses):
        message = "The aim “spread” has no effect, as no course has a “spread” of 2 or more."
        reader.warn("idle aim", instance.aims, "spread", message, "Give the courses one.")


def _no_effect(instance: WeeklyInstance, course: Course) -> Doubts:
    if course.days_apart and course.meetings == 1:
        cure = "Give it more “meetings”, or remove the rule."
        yield "days_apart", "meets once a week, so “days_apart” has no effect.", cure
    if course.spread and instance.aims.spread is None:
        yield "spread", "has a “spread”, but no aim counts it.", "Add “spread” to the aims."
    if course.site is not None and instance.needs_room(course):
        cure = "List the “rooms” that it may have, or write “rooms: []” if it needs none."
        yield "site", "is at the site of its room, so its own “site” has no effect.", cure


def _classes(instance: WeeklyInstance, course: Course) -> Doubts:
    if (course.name, 1) not in instance.classes:
        yield "classes", "has no class, so it never meets.", "Give it groups or classes."
    elif not isinstance(course.classes, str) and course.groups is not None:
        listed = [course.groups if one.groups is None else one.groups for one in course.classes]
        if left_out := sorted(set(course.groups).difference(*listed)):
            cure = "Add it to one of the “classes”, or take it out of “groups”."
            yield "classes", f"has no class for the group {shown(left_out[0])}.", cure


def _weeks(instance: WeeklyInstance, course: Course) -> Doubts:
    entries: tuple[ClassEntry, ...] = () if isinstance(course.classes, str) else course.classes
    count = len(instance.weeks)
    for stated in dict.fromkeys([course.weeks, *(entry.weeks for entry in entries)]):
        for weeks in (stated.one_of or [()]) if isinstance(stated, OneOf) else [stated]:
            if weeks == () or (weeks == "even" and count < 2):
                yield "weeks", "has no week to meet in.", _REMOVE
            elif isinstance(weeks, tuple) and weeks[-1] > count:
                beyond = week_ranges(week for week in weeks if week > count)
                cure = "Weeks are numbered from 1 within the calendar, not within the year."
                yield "weeks", f"names week {beyond}, but the calendar has {count}.", cure


def _after(instance: WeeklyInstance, reader: Reader) -> None:
    takers: dict[str, set[str]] = {course.name: set() for course in instance.courses}
    for one in instance.classes.values():
        takers[one.course.name].update(one.groups)
    for course in instance.courses:
        for name in course.after:
            if takers[name].isdisjoint(takers[course.name]):
                message = f"{shown(course.name)} shares no group with {shown(name)}."
                cure = "“after” binds only the groups that take both."
                reader.warn("after", course, "after", message, cure)


def _idle(instance: WeeklyInstance, reader: Reader) -> None:
    taught = {name for one in instance.classes.values() for name in one.groups}
    for group in instance.groups:
        if group.name not in taught:
            cure = "Add it to the “groups” of its courses, or remove it."
            reader.warn("idle group", group, None, f"{shown(group.name)} has no course.", cure)


def _is_outside(instance: WeeklyInstance, window: Window) -> bool:
    hours = instance.hours
    is_empty = min(window.end, hours.end) <= max(window.start, hours.start)
    return is_empty or set(window.days).isdisjoint(instance.calendar.workdays)
