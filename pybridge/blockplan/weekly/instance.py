"""What a planner asks for, as frozen records. Fields are named as in the instance file.

A time is in minutes after midnight, and a day is a weekday, with 0 for Monday.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from blockplan.calendar import Calendar
from blockplan.errors import Fault
from blockplan.instances import CommonInstance, Students
from blockplan.weekly.times import MIDNIGHT

Weeks = tuple[int, ...] | Literal["odd", "even"]
ClassKey = tuple[str, int]
"""A class by its course and its number."""


@dataclass(frozen=True)
class WeeklyCalendar(Calendar):
    """`timezone` is that of the calendar files."""

    timezone: str | None = None


@dataclass(frozen=True)
class Window:
    """The same stretch of time on each of some weekdays."""

    days: tuple[int, ...] = (0, 1, 2, 3, 4, 5, 6)
    start: int = 0
    end: int = MIDNIGHT


@dataclass(frozen=True)
class Hours:
    """A meeting starts a whole number of steps after `start`, and is over by `end`."""

    start: int
    end: int
    step: int = 15


@dataclass(frozen=True)
class Lunch:
    """On each day, every group and teacher has so many free `minutes` between the two times."""

    start: int
    end: int
    minutes: int


@dataclass(frozen=True)
class Site:
    """A campus."""

    name: str


@dataclass(frozen=True)
class Travel:
    """The minutes that a group or a teacher needs from either site to the other."""

    between: tuple[str, ...]
    minutes: int


@dataclass(frozen=True)
class Person:
    """A group or a teacher. `max_minutes` are those of one day."""

    name: str
    closed: tuple[Window, ...] = ()
    max_days: int | None = None
    max_minutes: int | None = None


@dataclass(frozen=True)
class Group(Person, Students):
    """Students who have the same timetable."""


@dataclass(frozen=True)
class Teacher(Person):
    """One teacher, or a team that can give one meeting at a time."""


@dataclass(frozen=True)
class Room:
    name: str
    seats: int | None = None
    site: str | None = None
    closed: tuple[Window, ...] = ()


@dataclass(frozen=True)
class OneOf:
    """Sets of weeks, of which the search picks one for each class."""

    one_of: tuple[Weeks, ...]


@dataclass(frozen=True)
class ClassEntry:
    """A class as the planner lists it. What is None is as its course says."""

    groups: tuple[str, ...] | None = None
    teachers: tuple[str, ...] | None = None
    size: int | None = None
    weeks: Weeks | OneOf | None = None


@dataclass(frozen=True)
class Course:
    """`groups`, `weeks`, `rooms` and `times` restrict nothing if they are None.

    With no room to choose from, it needs none and is at `site`.
    """

    name: str
    minutes: int
    meetings: int = 1
    groups: tuple[str, ...] | None = None
    classes: Literal["together", "each"] | tuple[ClassEntry, ...] = "together"
    teachers: tuple[str, ...] = ()
    size: int | None = None
    weeks: Weeks | OneOf | None = None
    rooms: tuple[str, ...] | None = None
    site: str | None = None
    times: tuple[Window, ...] | None = None
    closed: tuple[Window, ...] = ()
    days_apart: int = 0
    after: tuple[str, ...] = ()
    parallel: int | None = None
    spread: int = 0


@dataclass(frozen=True)
class Class:
    """A course for one set of groups, with every default filled in.

    It meets in the weeks of one of its `week_sets`.
    """

    course: Course
    number: int
    groups: tuple[str, ...]
    teachers: tuple[str, ...]
    size: int
    week_sets: tuple[tuple[int, ...], ...]

    @property
    def key(self) -> ClassKey:
        return self.course.name, self.number


@dataclass(frozen=True)
class Pin:
    """Some meeting of the class has the day, the start and the room that are given."""

    course: str
    class_number: int = 1
    day: int | None = None
    start: int | None = None
    room: str | None = None


@dataclass(frozen=True)
class Wish:
    """Each meeting that fits all given fields earns `weight`. It fits `times` if it touches one."""

    course: str | None = None
    group: str | None = None
    teacher: str | None = None
    room: str | None = None
    times: tuple[Window, ...] | None = None
    weight: int = 1


@dataclass(frozen=True)
class Aims:
    """The points that are lost for each thing that score.py counts. None is not stated.

    Stating `overfull`, even as 0, lets a class meet in a room that is too small.
    """

    gaps: int | None = None
    isolated: int | None = None
    days: int | None = None
    spread: int | None = None
    room_changes: int | None = None
    overfull: int | None = None

    @property
    def stated(self) -> dict[str, int]:
        return {aim: weight for aim, weight in vars(self).items() if weight is not None}


@dataclass(frozen=True)
class WeeklyInstance(CommonInstance):
    """Weekly courses to plan."""

    kind = "weekly"

    calendar: WeeklyCalendar
    hours: Hours
    groups: tuple[Group, ...]
    courses: tuple[Course, ...]
    title: str = ""
    lunch: Lunch | None = None
    sites: tuple[Site, ...] = ()
    travel: tuple[Travel, ...] = ()
    teachers: tuple[Teacher, ...] = ()
    rooms: tuple[Room, ...] = ()
    fixed: tuple[Pin, ...] = ()
    wishes: tuple[Wish, ...] = ()
    aims: Aims = field(default_factory=Aims)
    warnings: tuple[Fault, ...] = field(default=(), compare=False, repr=False)

    @property
    def is_scored(self) -> bool:
        """Whether any wish or aim is stated, so that plans have a score."""
        return bool(self.wishes or self.aims.stated)

    def for_students(self) -> WeeklyInstance:
        groups = tuple(replace(group.with_public_members(), closed=()) for group in self.groups)
        teachers = tuple(Teacher(teacher.name) for teacher in self.teachers)
        return replace(self, groups=groups, teachers=teachers, wishes=(), aims=Aims())

    @cached_property
    def weeks(self) -> tuple[int, ...]:
        """The numbers of the calendar's planning weeks."""
        return tuple(range(1, len(self.timeline.weeks) + 1))

    @cached_property
    def weekdays(self) -> tuple[int, ...]:
        """The workdays, in the order of the week."""
        return tuple(sorted(self.calendar.workdays, key=self.rank))

    def rank(self, day: int) -> int:
        """A weekday's place in the week, from 0."""
        return (day - self.calendar.first_weekday) % 7

    @cached_property
    def room(self) -> Mapping[str, Room]:
        return {room.name: room for room in self.rooms}

    @cached_property
    def classes(self) -> Mapping[ClassKey, Class]:
        """Course by course."""
        heads = {group.name: group.head_count for group in self.groups}
        return {one.key: one for course in self.courses for one in self._classes(course, heads)}

    def needs_room(self, course: Course) -> bool:
        return bool(self.rooms if course.rooms is None else course.rooms)

    def site_of(self, course: Course, room: str | None) -> str | None:
        """Where a meeting of the course in this room is."""
        return course.site if room is None else self.room[room].site

    def _classes(self, course: Course, heads: Mapping[str, int]) -> Iterator[Class]:
        takers = tuple(heads) if course.groups is None else course.groups
        entries = course.classes
        if isinstance(entries, str):
            each = entries == "each"
            entries = tuple(ClassEntry((name,)) for name in takers) if each else (ClassEntry(),)
        for number, entry in enumerate(entries, 1):
            groups = takers if entry.groups is None else entry.groups
            size = course.size if entry.size is None else entry.size
            yield Class(
                course,
                number,
                groups,
                course.teachers if entry.teachers is None else entry.teachers,
                sum(heads[name] for name in groups) if size is None else size,
                self.week_sets(course.weeks if entry.weeks is None else entry.weeks),
            )

    def week_sets(self, weeks: Weeks | OneOf | None) -> tuple[tuple[int, ...], ...]:
        """The numbers that a field `weeks` stands for, for each of its choices."""
        if weeks is None:
            return (self.weeks,)
        if isinstance(weeks, OneOf):
            return tuple(dict.fromkeys(self.week_sets(option)[0] for option in weeks.one_of))
        return (self.weeks[weeks == "even" :: 2] if isinstance(weeks, str) else weeks,)
