"""The time axis of a grid.

Each week with a planning day gets a column for each of its workdays, so that a holiday shows as a
gap. A break of any length is one narrow stretch. Columns are numbered from 1, as in a CSS grid.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby
from math import ceil

from blockplan.blocks.instance import Instance
from blockplan.calendar import DateRange

# In pixels: what a practical's short name needs, a day's number, and a week with names in full.
_SHORT_NAME, _DAY, _ROOMY_WEEK = 26, 13.5, 62
# How many of these pixels a sheet of A4 or Letter on its side holds, in the smaller type of print.
_PAPER, _LEAST_ZOOM = 1100, 0.75
# And how many a narrow page holds, and a wide one on a laptop.
_NARROW, _LAPTOP = 920, 1120


@dataclass(frozen=True)
class Stretch:
    """Neighbouring columns, and the dates they stand for."""

    column: int
    width: int
    first: date
    last: date

    @property
    def style(self) -> str:
        return f"grid-column:{self.column}/span {self.width}"


class Axis:
    def __init__(self, instance: Instance) -> None:
        self.timeline = timeline = instance.timeline
        self.by_day = any(practical.days for practical in instance.practicals)
        self.by_month = any(practical.months for practical in instance.practicals)
        # Too many weeks for more than a bare number over each.
        self.dense = not self.by_day and len(timeline.weeks) > 18
        self.column: dict[date, int] = {}
        self.weeks: list[Stretch] = []
        self.breaks: list[Stretch] = []
        self.width = 0
        self._instance = instance
        calendar = instance.calendar
        workdays = sorted({(day - calendar.first_weekday) % 7 for day in calendar.workdays})
        for week in timeline.weeks:
            first, last = timeline.days[week[0]], timeline.days[week[-1]]
            begin = calendar.week_of(first)
            if week[0] in timeline.breaks:
                pause = calendar.week_of(self.weeks[-1].last) + timedelta(7), begin - timedelta(1)
                self.breaks.append(self._append(self._break_width(len(workdays)), *pause))
            for column, offset in enumerate(workdays, self.width + 1):
                self.column[begin + timedelta(offset)] = column
            self.weeks.append(self._append(len(workdays), first, last))

    def _append(self, width: int, first: date, last: date) -> Stretch:
        self.width += width
        return Stretch(self.width - width + 1, width, first, last)

    def _break_width(self, week: int) -> int:
        if self.by_day:
            return 1
        return max(1, week * (2 if len(self.timeline.weeks) <= 24 else 4) // 5)

    def midweek(self, day: date) -> date:
        """The day that gives a week its ISO number: one from Sunday has that of its Monday."""
        return self._instance.calendar.week_of(day) + timedelta(3)

    def stretch(self, first: date, last: date) -> Stretch:
        """The columns from one planning day to another."""
        return Stretch(self.column[first], self.column[last] - self.column[first] + 1, first, last)

    def pieces(self, numbers: Sequence[int]) -> Iterator[Stretch]:
        """Ascending planning days as stretches, cut at gaps and at breaks."""
        days, begin = self.timeline.days, 0
        for end, number in enumerate(numbers, 1):
            following = numbers[end] if end < len(numbers) else None
            if following != number + 1 or following in self.timeline.breaks:
                yield self.stretch(days[numbers[begin]], days[number])
                begin = end

    def between(self, first: date, last: date) -> list[Stretch]:
        """The planning days of any range, one stretch for each side of a break."""
        return list(self.pieces(self.timeline.within(DateRange(first, last))))

    @cached_property
    def days_off(self) -> list[Stretch]:
        """Columns that are no planning day: holidays, and days outside the periods."""
        return [self.stretch(day, day) for day in self.column if day not in self.timeline.number]

    @cached_property
    def months(self) -> list[Stretch]:
        """Cut at breaks. Seen by weeks, a week belongs to the month of its first planning day."""

        def month(part: Stretch) -> tuple[int, int, int]:
            breaks_before = sum(pause.column < part.column for pause in self.breaks)
            return part.first.year, part.first.month, breaks_before

        parts = self.weeks
        if self.by_day or self.by_month:
            parts = [self.stretch(day, day) for day in self.column]
        months = []
        for _, same in groupby(parts, month):
            first, *_ = inside = list(same)
            width = inside[-1].column + inside[-1].width - first.column
            months.append(Stretch(first.column, width, first.first, inside[-1].last))
        return months

    @cached_property
    def style(self) -> str:
        """The CSS variables from which every row of a grid draws its columns and its backdrop."""
        lines = [f"{self._at(week.column)} 0/1px 100% var(--rule)" for week in self.weeks]
        pauses = [self._layer(pause, "--pause") for pause in self.breaks]
        shade = [self._layer(day, "--shade") for day in self.days_off]
        variables = {
            "columns": max(1, self.width),
            "least": f"{self._least}px",
            "print-zoom": f"{min(1, _PAPER / self._least):.2f}",
            "backdrop": ",".join(lines + pauses) or "none",
            "days-off": ",".join(shade) or "none",
        }
        return ";".join(f"--{name}:{value}" for name, value in variables.items())

    def _layer(self, stretch: Stretch, image: str) -> str:
        size = f"{100 * stretch.width / self.width:.3f}%"
        return f"{self._at(stretch.column, stretch.width)} 0/{size} 100% var({image})"

    def _at(self, column: int, width: int = 0) -> str:
        # A background's position is a share of the room that the image leaves.
        return f"{100 * (column - 1) / max(1, self.width - width):.3f}%"

    @cached_property
    def sheets(self) -> list[DateRange]:
        """The term in parts that can each be read on a sheet of paper; none if the whole can."""
        count = ceil(_LEAST_ZOOM * self._least / _PAPER)
        if count == 1:
            return []
        size = ceil(len(self.weeks) / count)
        parts = (self.weeks[n : n + size] for n in range(0, len(self.weeks), size))
        return [DateRange(weeks[0].first, weeks[-1].last) for weeks in parts]

    @property
    def layout(self) -> str:
        """The layout of base.html for a page of text that has a grid too."""
        return "narrow" if self._least <= _NARROW else "wide"

    @property
    def fits_laptop(self) -> bool:
        return self._least <= _LAPTOP

    @cached_property
    def _least(self) -> int:
        """Below this many pixels, the grid scrolls."""
        return max(1, round(self.width * self._least_column()))

    def _least_column(self) -> float:
        if self.by_day:
            shortest = min(p.days for p in self._instance.practicals if p.days)
            return max(_DAY, _SHORT_NAME / shortest)
        week = _SHORT_NAME - 4 if self.dense else _ROOMY_WEEK
        return week / (self.weeks[0].width if self.weeks else 1)
