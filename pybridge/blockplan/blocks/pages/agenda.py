"""The lists on the pages: a group's term from end to end, and a practical's visitors."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Literal

from blockplan.blocks.pages.grid import Grid, Row
from blockplan.blocks.pages.loads import Level, Load
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange
from blockplan.publishing.names import natural_order


@dataclass(frozen=True)
class Leave:
    """A group's leave within one unit. `weekly` has one date for each weekday of leave."""

    days: int
    weekly: tuple[date, ...]
    dates: tuple[DateRange, ...]


@dataclass(frozen=True)
class Entry:
    """`days` counts planning days, less leave. `off` and `leave` are the days off within a unit."""

    kind: Literal["unit", "away", "leave", "free", "break"]
    first: date
    last: date
    days: int = 0
    practical: str | None = None
    site: str | None = None
    off: tuple[DateRange, ...] = ()
    leave: Leave | None = None


class Agendas:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._axis = axis = grid.axis
        pauses = [DateRange(pause.first, pause.last) for pause in axis.breaks]
        days_off = [DateRange(off.first, off.last) for off in axis.days_off]
        self._off = sorted(pauses + days_off)
        self._off_days = [dates.first for dates in self._off]

    def of_group(self, row: Row) -> list[Entry]:
        """Units, absences, leave, free time and breaks, in order, with no planning day left out."""
        axis, timeline = self._axis, self._axis.timeline
        entries = []
        free = set(range(len(timeline.days)))
        for unit in row.units:
            days = timeline.within(DateRange(unit.start, unit.end))
            inside = bisect_left(self._off_days, unit.start), bisect_right(self._off_days, unit.end)
            off = tuple(self._off[slice(*inside)])
            leave = self.leave(unit)
            size = len(days) - (leave.days if leave else 0)
            entries.append(
                Entry("unit", unit.start, unit.end, size, unit.practical, unit.site, off, leave)
            )
            free.difference_update(days)
        for bar in row.bars:
            if bar.unit is None:
                days = timeline.within(DateRange(bar.at.first, bar.at.last))
                entries.append(Entry("away", bar.at.first, bar.at.last, len(days)))
                free.difference_update(days)
        # Leave on a weekday would cut free time into shreds, so only dated leave is listed there.
        on_leave = free.intersection(timeline.numbers(self._grid.groups[row.group].leave.dates))
        for at in (*axis.pieces(sorted(on_leave)), *axis.pieces(sorted(free - on_leave))):
            days = timeline.within(DateRange(at.first, at.last))
            is_leave = days[0] in on_leave
            entries.append(Entry("leave" if is_leave else "free", at.first, at.last, len(days)))
        entries += [
            Entry("break", pause.first, pause.last)
            for pause in axis.breaks
            if not any(unit.start < pause.first < unit.end for unit in row.units)
        ]
        return sorted(entries, key=lambda entry: entry.first)

    def leave(self, unit: Unit) -> Leave | None:
        if not (all_leave := self._grid.leave[unit.group]):
            return None
        timeline, stated = self._axis.timeline, self._grid.groups[unit.group].leave
        days = all_leave.intersection(timeline.within(DateRange(unit.start, unit.end)))
        if not days:
            return None
        by_weekday = {timeline.days[day].weekday(): timeline.days[day] for day in sorted(days)}
        weekly = tuple(by_weekday[weekday] for weekday in stated.weekdays if weekday in by_weekday)
        dated = self._axis.pieces([day for day in timeline.numbers(stated.dates) if day in days])
        return Leave(len(days), weekly, tuple(DateRange(at.first, at.last) for at in dated))

    def places(self, load: Load) -> Iterator[tuple[DateRange, Level]]:
        """The term cut at each break, and wherever the load or the bounds change."""
        timeline = self._axis.timeline
        for run, level in load.runs(range(len(timeline.days))):
            for at in self._axis.pieces(run):
                yield DateRange(at.first, at.last), level


def cohorts(units: Iterable[Unit]) -> list[list[Unit]]:
    """The units that are taken together: of one practical, with the same dates and site."""
    together: dict[tuple[date, date, str, str], list[Unit]] = defaultdict(list)
    for unit in units:
        together[unit.start, unit.end, unit.site or "", unit.practical].append(unit)
    return [
        together[key]
        for key in sorted(together, key=lambda k: (*k[:2], *map(natural_order, k[2:])))
    ]
