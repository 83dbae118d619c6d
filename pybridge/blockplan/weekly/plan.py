"""What `solve` returns for a weekly timetable."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from blockplan.calendar import WEEKDAYS
from blockplan.errors import Fault
from blockplan.notebook import Bar
from blockplan.plans import CommonConflict, CommonCure, CommonMove, CommonPlan, Sparse, Status
from blockplan.weekly.instance import ClassKey
from blockplan.weekly.times import clock, week_ranges


@dataclass(frozen=True)
class Meeting:
    """A class's weekday, time and room, which are the same in each of its `weeks`.

    `day` is 0 for Monday, and `start` and `end` are minutes after midnight.
    """

    course: str
    class_number: int
    day: int
    start: int
    end: int
    room: str | None
    weeks: tuple[int, ...]

    @property
    def class_key(self) -> ClassKey:
        return self.course, self.class_number

    def to_dict(self) -> dict[str, Any]:
        return {
            "course": self.course,
            "class": self.class_number,
            "day": WEEKDAYS[self.day],
            "start": clock(self.start),
            "end": clock(self.end),
            "room": self.room,
            "weeks": list(self.weeks),
        }


@dataclass(frozen=True)
class Rule(Sparse):
    """A rule of the instance, by its field and by whom it belongs to."""

    rule: str
    course: str | None = None
    group: str | None = None
    teacher: str | None = None
    room: str | None = None


@dataclass(frozen=True)
class Finding(Sparse):
    """A fact about rooms or time, as a sentence and as data. `kind` says what it is about."""

    kind: str
    message: str = ""
    courses: tuple[str, ...] = ()
    classes: tuple[int, ...] = ()
    needs: int | None = None
    has: int | None = None
    unit: str | None = None
    group: str | None = None
    teacher: str | None = None
    rooms: tuple[str, ...] = ()
    weeks: tuple[int, ...] = ()


@dataclass(frozen=True)
class Edit(Sparse):
    """One change to the instance: the `field` of whatever is named gives way.

    `day`, `start` and `end` are written as in an instance file.
    """

    field: str
    course: str | None = None
    group: str | None = None
    teacher: str | None = None
    room: str | None = None
    value: int | str | None = None
    day: str | None = None
    start: str | None = None
    end: str | None = None
    sites: tuple[str, ...] = ()


class Cure(CommonCure[Edit]):
    pass


@dataclass(frozen=True)
class Conflict(CommonConflict):
    rules: tuple[Rule, ...]
    reasons: tuple[Finding, ...] = ()
    cures: tuple[Cure, ...] = ()
    others: tuple[Conflict, ...] = ()


class Move(CommonMove[Meeting]):
    pass


@dataclass(frozen=True, repr=False)
class WeeklyPlan(CommonPlan[Meeting]):
    """A weekly timetable, class by class."""

    kind, part_noun, parts_field = "weekly", "meeting", "meetings"

    status: Status
    meetings: tuple[Meeting, ...] = ()
    conflict: Conflict | None = None
    stats: Mapping[str, Any] = field(default_factory=dict)
    partial: tuple[Meeting, ...] = ()
    score: int | None = None
    optimal: bool = False
    moves: tuple[Move, ...] | None = None
    score_parts: Mapping[str, int] = field(default_factory=dict)
    group_scores: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    no_slack: tuple[Finding, ...] = ()
    bottlenecks: tuple[Finding, ...] = ()
    warnings: tuple[Fault, ...] = ()
    bound: int | None = None

    def rows(self) -> list[dict[str, Any]]:
        return [one.to_dict() | {"weeks": week_ranges(one.weeks)} for one in self.meetings]

    def _drawn(self) -> tuple[list[Bar], dict[int, str]]:
        """The days stand side by side, each from the earliest start to the latest end."""
        first = min(one.start for one in self.meetings)
        length = max(one.end for one in self.meetings) - first
        days = sorted({one.day for one in self.meetings})
        shift = {day: number * length - first for number, day in enumerate(days)}
        bars = [
            Bar(
                f"{one.course} {one.class_number}",
                one.course,
                ", ".join(filter(None, [f"{clock(one.start)}-{clock(one.end)}", one.room])),
                shift[one.day] + one.start,
                shift[one.day] + one.end,
            )
            for one in self.meetings
        ]
        return bars, {shift[day] + first: WEEKDAYS[day].capitalize() for day in days}
