"""The rules about one meeting: its time, its weeks and its room."""

from __future__ import annotations

from collections.abc import Iterator

from blockplan.violations import counted, listed
from blockplan.weekly.check.timetable import Timetable, touches
from blockplan.weekly.check.violation import DAYS, Violation, between, in_weeks, windows
from blockplan.weekly.instance import Class, WeeklyInstance
from blockplan.weekly.plan import Meeting
from blockplan.weekly.times import clock

Faults = Iterator[tuple[str, str]]
"""Each broken rule, with the end of its sentence."""


def meeting_violations(table: Timetable) -> Iterator[Violation]:
    instance = table.instance
    for meeting in table.meetings:
        of = instance.classes[meeting.class_key]
        for rule, why in _time(instance, of, meeting):
            yield table.about(meeting, rule, why)
        for rule, why in _room(instance, of, meeting):
            yield table.about(meeting, rule, why, meeting.room)


def _time(instance: WeeklyInstance, of: Class, meeting: Meeting) -> Faults:
    course, hours = of.course, instance.hours
    if meeting.day not in instance.calendar.workdays:
        yield "calendar", f"but {DAYS[meeting.day]} is not a workday"
    if meeting.start < hours.start or meeting.end > hours.end:
        yield "hours", f"but the hours are {between(hours.start, hours.end)}"
    elif (meeting.start - hours.start) % hours.step:
        step = counted(hours.step, "minute")
        yield "hours", f"but meetings start in steps of {step} from {clock(hours.start)}"
    if meeting.end - meeting.start != course.minutes:
        yield "minutes", f"but it takes {counted(course.minutes, 'minute')}"
    if tuple(sorted(set(meeting.weeks))) not in of.week_sets:
        allowed = " or ".join(map(in_weeks, of.week_sets)) or "in one of an empty list of weeks"
        yield "weeks", f"{in_weeks(meeting.weeks)}, but it must meet {allowed}"
    if course.times is not None and not any(
        meeting.day in window.days and window.start <= meeting.start and meeting.end <= window.end
        for window in course.times
    ):
        yield "times", f"but it may meet only {windows(course.times)}"
    if window := touches(meeting, course.closed):
        yield "closed", f"but it can't meet {windows([window])}"


def _room(instance: WeeklyInstance, of: Class, meeting: Meeting) -> Faults:
    course, needs_room = of.course, instance.needs_room(of.course)
    if meeting.room is None:
        if needs_room:
            yield "rooms", "but has no room"
        return
    room = instance.room[meeting.room]
    if not needs_room:
        yield "rooms", "but it is to have no room"
    elif course.rooms is not None and room.name not in course.rooms:
        yield "rooms", f"but it may meet only in {listed(course.rooms, 'or')}"
    if instance.aims.overfull is None and room.seats is not None and room.seats < of.size:
        yield "seats", f"which has {counted(room.seats, 'seat')} for {counted(of.size, 'student')}"
    if window := touches(meeting, room.closed):
        yield "closed", f"but the room is closed {windows([window])}"
