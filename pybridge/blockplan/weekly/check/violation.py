"""A broken rule, and the phrases that its sentence is made of."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from blockplan.violations import CommonViolation, listed
from blockplan.weekly.instance import Window
from blockplan.weekly.times import MIDNIGHT, clock, week_ranges

DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


@dataclass(frozen=True)
class Violation(CommonViolation):
    """A broken rule, and whom it concerns.

    `rule` is the instance field that states it, or `missing`, `doubled`, `unknown` or `overlap`.
    """

    course: str | None = None
    class_number: int | None = None
    group: str | None = None
    teacher: str | None = None
    room: str | None = None

    def to_dict(self) -> dict[str, object]:
        return {key.removesuffix("_number"): value for key, value in vars(self).items()}


def between(start: int, end: int) -> str:
    return f"from {clock(start)} to {clock(end)}"


def in_weeks(weeks: Collection[int]) -> str:
    return f"in week{'s' * (len(weeks) > 1)} {week_ranges(weeks)}" if weeks else "in no week"


def windows(items: Iterable[Window]) -> str:
    """Such as "on Monday and Friday from 08:00 to 13:00, or on Tuesday"."""

    def phrase(window: Window) -> str:
        days = [DAYS[day] for day in window.days]
        on = "on any day" if len(days) == 7 else f"on {listed(days or ['no day'], 'and')}"
        all_day = (window.start, window.end) == (0, MIDNIGHT)
        return on if all_day else f"{on} {between(window.start, window.end)}"

    return ", or ".join(map(phrase, items)) or "at no time"
