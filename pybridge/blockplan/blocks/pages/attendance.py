"""Attendance sheets: the students who come together, against their days."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from blockplan.blocks.pages.grid import Grid
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange

# What one sheet of A4 or Letter holds, with boxes that can still be ticked.
MOST_LINES, MOST_COLUMNS = 45, 30


@dataclass(frozen=True)
class Line:
    """One student. `name` is None where it has to be filled in by hand."""

    group: str
    name: str | None
    id: str | None
    on_leave: Sequence[bool]


@dataclass(frozen=True)
class Attendance:
    """Each column has its first day, and stands for a day, a week or a month."""

    columns: Sequence[date]
    measure: str
    sheets: Sequence[Sequence[Line]]


def attendance(grid: Grid, cohort: Sequence[Unit]) -> Attendance:
    timeline = grid.axis.timeline
    days = timeline.within(DateRange(cohort[0].start, cohort[0].end))
    measure, columns = "day", [[day] for day in days]
    for longer, spans in ("week", timeline.weeks), ("month", timeline.months):
        if len(columns) > MOST_COLUMNS:
            inside = ([day for day in span if day in days] for span in spans)
            measure, columns = longer, [column for column in inside if column]
    lines = [line for unit in cohort for line in _lines(grid, unit.group, columns)]
    sheets = [lines[n : n + MOST_LINES] for n in range(0, len(lines) or 1, MOST_LINES)]
    return Attendance([timeline.days[column[0]] for column in columns], measure, sheets)


def _lines(grid: Grid, name: str, columns: Sequence[Sequence[int]]) -> Iterator[Line]:
    group = grid.groups[name]
    on_leave = [grid.leave[name].issuperset(column) for column in columns]
    for member in group.members:
        yield Line(name, member.name, member.id, on_leave)
    for _ in range(min(MOST_LINES, group.head_count - len(group.members))):
        yield Line(name, None, None, on_leave)
