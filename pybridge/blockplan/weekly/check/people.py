"""The rules about the week of a group, a teacher or a room."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from blockplan.violations import counted, group_title, listed
from blockplan.weekly.check.timetable import Timetable, by_day, by_weeks, shared, too_close, touches
from blockplan.weekly.check.violation import DAYS, Violation, between, in_weeks, windows
from blockplan.weekly.instance import Lunch, Person
from blockplan.weekly.plan import Meeting

_MOST_NAMES = 4

Faults = Iterator[tuple[str, Meeting | None, str]]
"""Each broken rule, the meeting that it is about, and its sentence from the word after "has"."""


def people_violations(table: Timetable) -> Iterator[Violation]:
    """Groups that share a fault, as they do with a lecture, share its sentence too."""
    instance = table.instance
    ways = {frozenset(way.between): way.minutes for way in instance.travel}
    for noun, people in ("group", instance.groups), ("teacher", instance.teachers):
        concerned: dict[tuple[str, Meeting | None, str], list[str]] = defaultdict(list)
        for person in people:
            own = table.of_owner[noun, person.name]
            faults = *_clashes(table, own, ways), *_closed(table, person, own)
            for fault in *faults, *_days(table, person, own):
                concerned[fault].append(person.name)
        for (rule, meeting, has), names in concerned.items():
            key = (None, None) if meeting is None else meeting.class_key
            who = (names[0], None) if noun == "group" else (None, names[0])
            yield Violation(rule, f"{_subject(noun, names)} {has}.", *key, *who)


def room_violations(table: Timetable) -> Iterator[Violation]:
    for room in table.instance.rooms:
        for earlier, later in too_close(table.of_owner["room", room.name]):
            message = f"{room.name} has {_both(table, earlier, later)}."
            yield Violation("overlap", message, *later.class_key, room=room.name)


def _subject(noun: str, names: Sequence[str]) -> str:
    if len(names) == 1:
        return f"{group_title(names[0], 'Group') if noun == 'group' else names[0]} has"
    if len(names) > _MOST_NAMES:
        names = [*names[: _MOST_NAMES - 1], f"{len(names) - _MOST_NAMES + 1} more"]
    return f"{'Groups ' if noun == 'group' else ''}{listed(names, 'and')} have"


def _both(table: Timetable, earlier: Meeting, later: Meeting) -> str:
    when = f"on {DAYS[later.day]} {in_weeks(shared(earlier, later))}"
    return f"both {table.timed(earlier)} and {table.timed(later)} {when}"


def _clashes(table: Timetable, own: list[Meeting], ways: dict[frozenset[str], int]) -> Faults:
    def site(meeting: Meeting) -> str | None:
        course = table.instance.classes[meeting.class_key].course
        return table.instance.site_of(course, meeting.room)

    def travel(one: Meeting, other: Meeting) -> int:
        return ways.get(frozenset((site(one) or "", site(other) or "")), 0) if ways else 0

    for earlier, later in too_close(own, travel):
        both = _both(table, earlier, later)
        if later.start < earlier.end:
            yield "overlap", later, both
        else:
            way = f"from {site(earlier)} to {site(later)}"
            takes = counted(travel(earlier, later), "minute")
            yield "travel", later, f"{both}, but the way {way} takes {takes}"


def _closed(table: Timetable, person: Person, own: list[Meeting]) -> Faults:
    for meeting in own if person.closed else ():
        if window := touches(meeting, person.closed):
            has = f"{table.timed(meeting)} on {DAYS[meeting.day]}"
            yield "closed", meeting, f"{has}, but can't come {windows([window])}"


def _days(table: Timetable, person: Person, own: list[Meeting]) -> Faults:
    """What holds in each week by itself."""
    lunch, step = table.instance.lunch, table.instance.hours.step
    if lunch is None and person.max_days is None and person.max_minutes is None:
        return
    weeks_of: dict[tuple[str, str, str], list[int]] = defaultdict(list)
    for weeks, held in by_weeks(own):
        days = by_day(held)
        if person.max_days is not None and len(days) > person.max_days:
            has = f"meetings on {counted(len(days), 'day')}"
            weeks_of["max_days", has, f", but the most is {person.max_days}"] += weeks
        for day, meetings in days.items():
            minutes = sum(meeting.end - meeting.start for meeting in meetings)
            if person.max_minutes is not None and minutes > person.max_minutes:
                has = f"{counted(minutes, 'minute')} of meetings on {DAYS[day]}"
                weeks_of["max_minutes", has, f", but the most is {person.max_minutes}"] += weeks
            if lunch and not _has_lunch(lunch, step, meetings):
                free = f"no {lunch.minutes} minutes for lunch {between(lunch.start, lunch.end)}"
                weeks_of["lunch", f"{free} on {DAYS[day]}", ""] += weeks
    for (rule, has, but), weeks in weeks_of.items():
        yield rule, None, f"{has} {in_weeks(weeks)}{but}"


def _has_lunch(lunch: Lunch, step: int, meetings: list[Meeting]) -> bool:
    """Lunch is put off past each meeting that is in its way. The meetings come in order."""
    start = lunch.start
    for meeting in meetings:
        if meeting.start < start + lunch.minutes and start < meeting.end:
            start = meeting.end + (lunch.start - meeting.end) % step
    return start + lunch.minutes <= lunch.end
