"""The lists on the pages: a group's term from end to end, a practical's visitors, the holidays."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Literal

from blockplan.blocks.instance import Instance
from blockplan.blocks.pages.grid import Grid, Row
from blockplan.blocks.pages.loads import Level, Load
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange, public_holidays
from blockplan.wording import Wording


@dataclass(frozen=True)
class Entry:
    """`days` counts planning days. `off` are the holidays and breaks within a unit."""

    kind: Literal["unit", "away", "free", "break"]
    first: date
    last: date
    days: int = 0
    practical: str | None = None
    site: str | None = None
    off: tuple[DateRange, ...] = ()


@dataclass(frozen=True)
class TimeOff:
    dates: DateRange
    name: str


def time_off(grid: Grid, words: Wording) -> list[TimeOff]:
    """The holidays and the breaks, in order."""
    breaks = [TimeOff(DateRange(at.first, at.last), words.t("Break")) for at in grid.axis.breaks]
    return sorted(_holidays(grid.instance, words) + breaks, key=lambda off: off.dates)


def _holidays(instance: Instance, words: Wording) -> list[TimeOff]:
    """The workdays lost to holidays. Neighbours with one name, or with none, are joined."""
    timeline, region = instance.timeline, instance.calendar.region
    names = dict(timeline.holidays)
    if region and any(names.values()):
        # The package has English for most countries; German it has only where it is spoken.
        dialect = _dialect(region, words.language)
        spoken = public_holidays(region, {day.year for day in names}, dialect)
        names = {day: name and spoken.get(day, name) for day, name in names.items()}

    def stretch(day: date) -> tuple[int, int, str]:
        period = sum(dates.first <= day for dates in instance.calendar.periods)
        return period, bisect_left(timeline.days, day), names[day]

    joined = [list(same) for _, same in groupby(names, stretch)]
    return [
        TimeOff(DateRange(days[0], days[-1]), names[days[0]] or words.t("Day off"))
        for days in joined
    ]


def _dialect(region: str, language: str) -> str | None:
    from holidays import country_holidays

    supported = country_holidays(region.partition("-")[0]).supported_languages
    return next((code for code in supported if code.partition("_")[0] == language), None)


class Agendas:
    def __init__(self, grid: Grid) -> None:
        self._axis = axis = grid.axis
        pauses = [DateRange(pause.first, pause.last) for pause in axis.breaks]
        days_off = [DateRange(off.first, off.last) for off in axis.days_off]
        self._off = sorted(pauses + days_off)
        self._off_days = [dates.first for dates in self._off]

    def of_group(self, row: Row) -> list[Entry]:
        """Units, absences, free time and breaks, in order and with no planning day left out."""
        axis, timeline = self._axis, self._axis.timeline
        entries = []
        free = set(range(len(timeline.days)))
        for unit in row.units:
            days = timeline.within(DateRange(unit.start, unit.end))
            inside = bisect_left(self._off_days, unit.start), bisect_right(self._off_days, unit.end)
            off = tuple(self._off[slice(*inside)])
            entries.append(
                Entry("unit", unit.start, unit.end, len(days), unit.practical, unit.site, off)
            )
            free.difference_update(days)
        for bar in row.bars:
            if bar.unit is None:
                days = timeline.within(DateRange(bar.at.first, bar.at.last))
                entries.append(Entry("away", bar.at.first, bar.at.last, len(days)))
                free.difference_update(days)
        for at in axis.pieces(sorted(free)):
            size = len(timeline.within(DateRange(at.first, at.last)))
            entries.append(Entry("free", at.first, at.last, size))
        entries += [
            Entry("break", pause.first, pause.last)
            for pause in axis.breaks
            if not any(unit.start < pause.first < unit.end for unit in row.units)
        ]
        return sorted(entries, key=lambda entry: entry.first)

    def places(self, load: Load) -> Iterator[tuple[DateRange, Level]]:
        """The term cut at each break, and wherever the load or the bounds change."""
        timeline = self._axis.timeline
        for run, level in load.runs(range(len(timeline.days))):
            for at in self._axis.pieces(run):
                yield DateRange(at.first, at.last), level


def cohorts(units: Iterable[Unit]) -> list[list[Unit]]:
    """The units of one practical, gathered by dates and site."""
    together: dict[tuple[date, date, str], list[Unit]] = defaultdict(list)
    for unit in units:
        together[unit.start, unit.end, unit.site or ""].append(unit)
    return [together[key] for key in sorted(together)]
