"""Which meetings an instance has, and where they can be put, whatever the rules say."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from blockplan.drafting.file import Hold
from blockplan.drafting.sentences import MOST_NAMED
from blockplan.errors import DraftError
from blockplan.formats.date_kinds import Weekday
from blockplan.formats.document import Document
from blockplan.formats.kinds import Kind, Reader
from blockplan.formats.scalars import BadValue
from blockplan.weekly.draft.records import Meetings
from blockplan.weekly.draft.sentences import Sentences
from blockplan.weekly.formats.kinds import Time, WeekSet
from blockplan.weekly.instance import Class, ClassKey, WeeklyInstance
from blockplan.weekly.plan import Meeting
from blockplan.weekly.times import clock

Day = int | str
"""A weekday from 0 for Monday, or its name."""
Start = int | str
"""Minutes after midnight, or a time such as "08:15"."""
Weeks = Sequence[int] | str
"""Numbers, or text such as "odd" or "1-7"."""


@cache
def _reader() -> Reader:
    return Reader(Document({}))


def _parser(kind: Kind) -> Callable[[object], Any]:
    return lambda value: kind.read(value, (), _reader())


parse_day, parse_time, _parse_weeks = map(_parser, (Weekday(), Time(), WeekSet()))


class Catalogue:
    def __init__(self, instance: WeeklyInstance, say: Sentences) -> None:
        self._instance, self._say, self._words = instance, say, say.words
        self._courses = {course.name for course in instance.courses}
        self._groups = {group.name for group in instance.groups}
        for of in instance.classes.values():
            # Nothing would keep its meetings from being one and the same.
            if of.course.meetings > 1 and () in of.week_sets:
                text = "{name} meets in no week. Give it weeks, or take it out of your file."
                raise DraftError(self._words.t(text, name=of.course.name))

    def check_course(self, name: str) -> None:
        if not isinstance(name, str) or name not in self._courses:
            message = self._words.t("There is no course {name}.", name=repr(name))
            raise DraftError(self._say.with_suggestion(message, name, self._courses))

    def check_group(self, name: str) -> None:
        if not isinstance(name, str) or name not in self._groups:
            message = self._words.t("There is no group {name}.", name=repr(name))
            raise DraftError(self._say.with_suggestion(message, name, self._groups))

    def of(self, course: str, number: int) -> Class:
        self.check_course(course)
        if not isinstance(number, int) or (course, number) not in self._instance.classes:
            keys = [key for key in self._instance.classes if key[0] == course][:MOST_NAMED]
            known = "; ".join(f"{key[1]}: {self._say.name(key)}" for key in keys)
            text = "{name} has no class {n}. Give its number, as in {known}."
            raise DraftError(self._words.t(text, name=course, n=repr(number), known=known or 1))
        return self._instance.classes[course, number]

    def day(self, given: Day) -> int:
        day: int = given if type(given) is int else self._read(parse_day, given)
        if day not in self._instance.weekdays:
            days = ", ".join(map(self._say.phrases.short_day, self._instance.weekdays))
            raise DraftError(self._words.t("Choose one of these days: {days}.", days=days))
        return day

    def time(self, given: Start) -> int:
        return given if type(given) is int else int(self._read(parse_time, given))

    def starts(self, of: Class) -> range:
        hours = self._instance.hours
        return range(hours.start, hours.end - of.course.minutes + 1, hours.step)

    def start(self, of: Class, given: Start) -> int:
        start, starts = self.time(given), self.starts(of)
        if start in starts:
            return start
        message = self._words.t(
            "{name} can't start at {time}.", name=of.course.name, time=clock(start)
        )
        if starts:
            nearest = clock(min(starts, key=lambda other: abs(other - start)))
            message += " " + self._words.t("The nearest start is {day}.", day=nearest)
        raise DraftError(message)

    def rooms(self, of: Class, own: Iterable[Meeting] = ()) -> list[str | None]:
        """Those of its `own` meetings first, and then the smallest that seats the class."""
        if not self._instance.needs_room(of.course):
            return [None]

        def misfit(name: str) -> tuple[bool, float]:
            seats = self._instance.room[name].seats
            spare = float("inf") if seats is None else seats - of.size
            return spare < 0, abs(spare)

        usual = sorted(of.course.rooms or self._instance.room, key=misfit)
        return list(dict.fromkeys([*(meeting.room for meeting in own), *usual]))

    def room(self, of: Class, name: str) -> str:
        if not self._instance.needs_room(of.course):
            raise DraftError(self._words.t("{name} needs no room.", name=of.course.name))
        if not isinstance(name, str) or name not in self._instance.room:
            message = self._words.t("There is no room {name}.", name=repr(name))
            raise DraftError(self._say.with_suggestion(message, name, self._instance.room))
        return name

    def weeks(self, of: Class, given: Weeks) -> tuple[int, ...]:
        (weeks,) = self._instance.week_sets(self._read(_parse_weeks, given))
        if weeks not in of.week_sets:
            options = "; ".join(map(self._say.weeks, of.week_sets))
            text = "{name} meets in one of these: {weeks}."
            raise DraftError(self._words.t(text, name=self._say.name(of.key), weeks=options))
        return weeks

    def _read(self, parse: Callable[[object], Any], given: object) -> Any:
        try:
            return parse(given)
        except BadValue as error:
            raise DraftError(" ".join(filter(None, error.args))) from None

    def fixed(self, meetings: Iterable[Meeting]) -> frozenset[Meeting]:
        """Those that keep a pin which gives the day and the start."""
        pins = {(p.course, p.class_number, p.day, p.start, p.room) for p in self._instance.fixed}
        return frozenset(
            one
            for one in meetings
            if pins
            and any((*one.class_key, one.day, one.start, r) in pins for r in (None, one.room))
        )

    def fit(self, saved: Iterable[tuple[Meeting, Hold]]) -> tuple[dict[Meeting, Hold], Meetings]:
        """The meetings as the instance has them today, and those that it has no place for."""
        holds: dict[Meeting, Hold] = {}
        of_class: dict[ClassKey, list[Meeting]] = defaultdict(list)
        left_out = []
        for meeting, hold in saved:
            if fitted := self._fitted(meeting, of_class[meeting.class_key]):
                holds[fitted] = hold
                of_class[meeting.class_key].append(fitted)
            else:
                left_out.append(meeting)
        return holds, tuple(left_out)

    def _fitted(self, meeting: Meeting, siblings: Sequence[Meeting]) -> Meeting | None:
        instance = self._instance
        of = instance.classes.get(meeting.class_key)
        if of is None or not of.week_sets or len(siblings) == of.course.meetings:
            return None
        room = meeting.room if instance.needs_room(of.course) else None
        if (
            meeting.day not in instance.weekdays
            or meeting.start not in self.starts(of)
            or (instance.needs_room(of.course) and room not in instance.room)
            or any((one.day, one.start) == (meeting.day, meeting.start) for one in siblings)
        ):
            return None
        # A longer term, or a week off, gives each class other weeks.
        nearest = min(of.week_sets, key=lambda weeks: len({*weeks} ^ {*meeting.weeks}))
        weeks = siblings[0].weeks if siblings else nearest
        return replace(meeting, end=meeting.start + of.course.minutes, room=room, weeks=weeks)
