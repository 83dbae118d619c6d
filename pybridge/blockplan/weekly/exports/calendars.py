"""Calendar files for groups, teachers, rooms and courses.

Each date on which a meeting is held is an event of its own, so holidays and breaks need no
exceptions. Its UID is made of the term, the owner of the calendar, the class, the meeting's number
in the week and the week's position among its weeks. So it stays the same when the meeting moves.
"""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from blockplan.publishing import ical
from blockplan.weekly.exports.zones import zone_of
from blockplan.weekly.pages.schedule import Entry, Noun, Schedule
from blockplan.weekly.phrases import Phrases


class Calendars:
    def __init__(self, schedule: Schedule, say: Phrases) -> None:
        self._schedule, self._say = schedule, say
        instance = schedule.instance
        self._term = instance.title, str(min(instance.calendar.periods).first)
        zone, days = zone_of(instance.calendar), instance.timeline.days
        self._zone = None if zone is None else ZoneInfo(zone)
        self._definition = b"" if zone is None else ical.time_zone(zone, days[0], days[-1])
        # Events share most of their lines, and the library is slow: it writes each line once.
        self._time, self._text = cache(self._time_line), cache(self._text_lines)
        self._version = ical.version()

    def files(self) -> Iterator[tuple[str, bytes]]:
        schedule = self._schedule
        for noun, owners in schedule.of.items():
            for name, entries in owners.items():
                events = (event for entry in entries for event in self._events(noun, name, entry))
                title = self._say.group(name) if noun == "group" else name
                file = ical.calendar(title, schedule.instance.title, events, self._definition)
                yield f"{schedule.links[noun][name]}.ics", file

    def _events(self, noun: Noun, name: str, entry: Entry) -> Iterator[bytes]:
        meeting, text = entry.meeting, self._text(entry, noun != "group")
        for position, day, held in self._schedule.dates(meeting.day, meeting.weeks):
            if held:
                key = self._term, noun, name, *meeting.class_key, entry.number, position
                ends = (
                    self._time("dtstart", day, meeting.start),
                    self._time("dtend", day, meeting.end),
                )
                yield ical.event(key, self._version, *ends, text)

    def _time_line(self, name: str, day: date, minutes: int) -> bytes:
        """Adding to a time in a zone counts on its clocks, whenever summer time begins."""
        moment = datetime.combine(day, time(), self._zone) + timedelta(minutes=minutes)
        return ical.lines(**{name: moment})

    def _text_lines(self, entry: Entry, with_groups: bool) -> bytes:
        course, groups = entry.meeting.course, self._say.groups(entry.of.groups)
        return ical.lines(
            summary=f"{course}: {groups}" if with_groups and groups else course,
            location=", ".join(filter(None, [entry.meeting.room, entry.site])) or None,
            description="\n".join(filter(None, [", ".join(entry.of.teachers), groups])) or None,
        )
