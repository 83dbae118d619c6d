"""An instance as the facts of prolog/weekly/, and meetings to and from their terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from blockplan.calendar import WEEKDAYS
from blockplan.engine.terms import Term
from blockplan.instances import numbered
from blockplan.weekly.instance import Course, Person, WeeklyInstance, Window
from blockplan.weekly.plan import Meeting

NONE, GONE = 0, -1
"""The numbers of no room or site, and of a room that the instance no longer has."""
ANY = "any"


class Terms:
    """Numbers an instance's names from 1, in file order. A day is its rank in the week."""

    def __init__(self, instance: WeeklyInstance) -> None:
        self.instance = instance
        self.group = numbered(group.name for group in instance.groups)
        self.teacher = numbered(teacher.name for teacher in instance.teachers)
        self.room = numbered(room.name for room in instance.rooms)
        self.site = numbered(site.name for site in instance.sites)
        self.course = numbered(course.name for course in instance.courses)

    def facts(self) -> list[Term]:
        return [*self._frame(), *self._rules(), *self._aims()]

    def meeting(self, term: Sequence[Any]) -> Meeting:
        """The meeting that a `meeting/6` term stands for."""
        _, course, number, rank, start, room, weeks = term
        instance = self.instance
        return Meeting(
            instance.courses[course - 1].name,
            number,
            (rank + instance.calendar.first_weekday) % 7,
            start,
            start + instance.courses[course - 1].minutes,
            None if room == NONE else instance.rooms[room - 1].name,
            tuple(weeks),
        )

    def meeting_term(self, meeting: Meeting) -> Term | None:
        """The `meeting/6` term, or None if the instance lacks its class."""
        if meeting.class_key not in self.instance.classes:
            return None
        room = NONE if meeting.room is None else self.room.get(meeting.room, GONE)
        when = self.instance.rank(meeting.day), meeting.start
        of_class = self.course[meeting.course], meeting.class_number
        return ("meeting", *of_class, *when, room, list(meeting.weeks))

    def _frame(self) -> Iterator[Term]:
        instance, hours = self.instance, self.instance.hours
        yield ("title", instance.title)
        yield from (("weekday", instance.rank(day), WEEKDAYS[day]) for day in instance.weekdays)
        # A class may name weeks beyond the calendar, and the rules hold in those too.
        named = (weeks[-1] for one in instance.classes.values() for weeks in one.week_sets if weeks)
        yield ("weeks", max([len(instance.weeks), *named]))
        yield ("hours", hours.start, hours.end, hours.step)
        for noun, numbers in ("group", self.group), ("teacher", self.teacher), ("site", self.site):
            yield from ((noun, number, name) for name, number in numbers.items())
        for number, room in enumerate(instance.rooms, 1):
            yield ("room", number, room.name, self._site(room.site))
        for number, course in enumerate(instance.courses, 1):
            where = "room" if instance.needs_room(course) else ("site", self._site(course.site))
            yield ("course", number, course.name, course.minutes, course.meetings, where)
        for one in instance.classes.values():
            people = _numbers(self.group, one.groups), _numbers(self.teacher, one.teachers)
            week_sets = list(map(list, one.week_sets))
            yield ("class", self.course[one.course.name], one.number, *people, one.size, week_sets)

    def _rules(self) -> Iterator[Term]:
        instance = self.instance
        for noun, people in ("group", instance.groups), ("teacher", instance.teachers):
            for number, person in enumerate(people, 1):
                yield from self._person_rules((noun, number), person)
        for number, room in enumerate(instance.rooms, 1):
            yield from self._closed(("room", number), room.closed)
            if room.seats is not None:
                yield ("seats", number, room.seats)
        for number, course in enumerate(instance.courses, 1):
            yield from self._course_rules(number, course)
        ways = {tuple(sorted(map(self._site, way.between))): way.minutes for way in instance.travel}
        yield from (("travel", *sites, minutes) for sites, minutes in ways.items() if minutes)
        if lunch := instance.lunch:
            yield ("lunch", lunch.start, lunch.end, lunch.minutes)
        for pin in instance.fixed:
            day = ANY if pin.day is None else instance.rank(pin.day)
            place = day, ANY if pin.start is None else pin.start, _or_any(self.room, pin.room)
            yield ("fixed", self.course[pin.course], pin.class_number, *place)

    def _person_rules(self, owner: Term, person: Person) -> Iterator[Term]:
        yield from self._closed(owner, person.closed)
        for rule in "max_days", "max_minutes":
            if (most := getattr(person, rule)) is not None:
                yield (rule, owner, most)

    def _course_rules(self, number: int, course: Course) -> Iterator[Term]:
        yield from self._closed(("course", number), course.closed)
        if course.times is not None:
            yield ("times", number, self._windows(course.times))
        if course.rooms:
            yield ("rooms", number, _numbers(self.room, course.rooms))
        if course.days_apart:
            yield ("days_apart", number, course.days_apart)
        if course.after:
            yield ("after", number, _numbers(self.course, course.after))
        if course.parallel is not None:
            yield ("parallel", number, course.parallel)

    def _closed(self, owner: Term, closed: Iterable[Window]) -> Iterator[Term]:
        if windows := self._windows(closed):
            yield ("closed", owner, windows)

    def _aims(self) -> Iterator[Term]:
        instance = self.instance
        yield from (("aim", aim, weight) for aim, weight in instance.aims.stated.items())
        for number, course in enumerate(instance.courses, 1):
            if course.spread:
                yield ("spread", number, course.spread)
        for wish in instance.wishes:
            yield (
                "wish",
                _or_any(self.course, wish.course),
                _or_any(self.group, wish.group),
                _or_any(self.teacher, wish.teacher),
                _or_any(self.room, wish.room),
                ANY if wish.times is None else self._windows(wish.times),
                wish.weight,
            )

    def _windows(self, windows: Iterable[Window]) -> list[Term]:
        instance = self.instance
        return [
            ("window", instance.rank(day), window.start, window.end)
            for window in windows
            for day in instance.weekdays
            if day in window.days
        ]

    def _site(self, name: str | None) -> int:
        return NONE if name is None else self.site[name]


def _numbers(numbers: dict[str, int], names: Iterable[str]) -> list[int]:
    return sorted(numbers[name] for name in names)


def _or_any(numbers: dict[str, int], name: str | None) -> int | str:
    return ANY if name is None else numbers[name]
