"""The meetings of a plan as readers look them up, with their real dates."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from typing import Literal, NamedTuple

from blockplan.publishing.names import addresses
from blockplan.weekly.instance import Class, WeeklyInstance
from blockplan.weekly.plan import Meeting

Noun = Literal["group", "teacher", "room", "course"]


class Date(NamedTuple):
    """A meeting's day in the `position`-th of its weeks. It is not `held` on a holiday."""

    position: int
    day: date
    held: bool


@dataclass(frozen=True, eq=False)
class Entry:
    """The `number`-th meeting in the week of the class `of`."""

    meeting: Meeting
    of: Class
    number: int
    site: str | None


class Schedule:
    """`entries` are in the order of the week, and so are those `of` each noun and name.

    `links` has each one's address within the site, less `.html` or `.ics`.
    """

    def __init__(self, instance: WeeklyInstance, meetings: Iterable[Meeting]) -> None:
        self.instance = instance
        names: dict[Noun, list[str]] = {
            "group": [group.name for group in instance.groups],
            "teacher": [teacher.name for teacher in instance.teachers],
            "room": [room.name for room in instance.rooms],
            "course": [course.name for course in instance.courses],
        }
        self.links = {noun: addresses(f"{noun}s", own) for noun, own in names.items()}
        self.of: dict[Noun, dict[str, list[Entry]]] = {
            noun: {name: [] for name in own} for noun, own in names.items()
        }
        self.entries: list[Entry] = []
        self.of_class: dict[tuple[str, int], list[Entry]] = defaultdict(list)
        for meeting in sorted(meetings, key=lambda one: (instance.rank(one.day), one.start)):
            self._enter(meeting)
        timeline, week_of = instance.timeline, instance.calendar.week_of
        self.week_begins = [week_of(timeline.days[week.start]) for week in timeline.weeks]
        self.dates = cache(self._dates)

    def _enter(self, meeting: Meeting) -> None:
        of, siblings = self.instance.classes[meeting.class_key], self.of_class[meeting.class_key]
        site = self.instance.site_of(of.course, meeting.room)
        entry = Entry(meeting, of, len(siblings) + 1, site)
        owners = [
            *(self.of["group"][name] for name in of.groups),
            *(self.of["teacher"][name] for name in of.teachers),
            *([] if meeting.room is None else [self.of["room"][meeting.room]]),
        ]
        for entries in self.entries, siblings, self.of["course"][meeting.course], *owners:
            entries.append(entry)

    def _dates(self, day: int, weeks: tuple[int, ...]) -> list[Date]:
        """Days outside the calendar's periods are left out."""
        timeline, offset = self.instance.timeline, timedelta(self.instance.rank(day))
        days = (self.week_begins[n - 1] + offset for n in weeks if n <= len(self.week_begins))
        return [
            Date(position, one, one in timeline.number)
            for position, one in enumerate(days)
            if one in timeline.number or one in timeline.holidays
        ]
