"""Units laid out on the time axis, ready for the macros of html/blocks/grid.html."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property

from blockplan.blocks.instance import Group, Instance, Practical
from blockplan.blocks.pages.axis import Axis, Stretch
from blockplan.blocks.pages.loads import Level, Load, loads
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange
from blockplan.publishing.looks import looks, short_names
from blockplan.publishing.names import by_name


@dataclass(frozen=True)
class Bar:
    """A unit, or its part on one side of a break. With no unit, the group is away."""

    at: Stretch
    unit: Unit | None = None


@dataclass(frozen=True)
class Row:
    """A group's units, its bars and its days of leave, each in order of time."""

    group: str
    units: tuple[Unit, ...]
    bars: tuple[Bar, ...]
    leave: tuple[Stretch, ...] = ()


@dataclass(frozen=True)
class Gauge:
    """Days of one week with one level. `height` is in per cent."""

    at: Stretch
    level: Level
    height: int


class Grid:
    """The units need not be a valid plan, but their groups and practicals must exist."""

    def __init__(self, instance: Instance, units: Iterable[Unit]) -> None:
        self.instance = instance
        self.units = sorted(units, key=lambda unit: unit.start)
        self.axis = Axis(instance)
        self.looks = looks(practical.name for practical in instance.practicals)
        self.short_sites = short_names(
            dict.fromkeys(
                ward.name for ward in by_name(ward for p in instance.practicals for ward in p.sites)
            )
        )
        self._between = cache(self.axis.between)

    @cached_property
    def rows(self) -> list[Row]:
        own: dict[str, list[Unit]] = {group.name: [] for group in self.instance.groups}
        for unit in self.units:
            own[unit.group].append(unit)
        return [self._row(group, own[group.name]) for group in self.instance.groups]

    def _row(self, group: Group, units: list[Unit]) -> Row:
        bars = [Bar(at, unit) for unit in units for at in self._between(unit.start, unit.end)]
        bars += map(Bar, self.axis.pieces(self.axis.timeline.numbers(group.away)))
        bars.sort(key=lambda bar: bar.at.column)
        leave = self.axis.pieces(sorted(self.leave[group.name]))
        return Row(group.name, tuple(units), tuple(bars), tuple(leave))

    @cached_property
    def groups(self) -> dict[str, Group]:
        return {group.name: group for group in self.instance.groups}

    @cached_property
    def leave(self) -> dict[str, frozenset[int]]:
        """The numbers of the planning days on which each group is on leave."""
        among = self.axis.timeline.among
        return {group.name: frozenset(among(group.leave)) for group in self.instance.groups}

    @cached_property
    def has_head_counts(self) -> bool:
        return any(group.head_count != 1 for group in self.instance.groups)

    def students(self, units: Iterable[Unit]) -> int:
        return sum(self.groups[unit.group].head_count for unit in units)

    @cached_property
    def longest_name(self) -> int:
        """Of the groups, in letters."""
        return max((len(group.name) for group in self.instance.groups), default=0)

    @cached_property
    def columns(self) -> dict[str, list[Unit]]:
        """Each practical's units, in the order of the groups."""
        columns: dict[str, list[Unit]] = {name: [] for name in self.looks}
        for row in self.rows:
            for unit in row.units:
                columns[unit.practical].append(unit)
        return columns

    @cached_property
    def loads(self) -> list[Load]:
        return loads(self.instance, self.units)

    def loads_of(self, practical: Practical) -> list[Load]:
        """Its own and its wards', and those of the whole sites and resources that it shares."""
        sites = {ward.name for ward in practical.sites}
        return [
            load
            for load in self.loads
            if load.practical == practical.name
            or load.resource in practical.uses
            or (load.practical is None and load.site in sites)
        ]

    @cached_property
    def sheets(self) -> list[Grid]:
        """For print, a grid for each of the axis's sheets."""
        return [self._within(dates) for dates in self.axis.sheets]

    def _within(self, dates: DateRange) -> Grid:
        calendar = self.instance.calendar
        periods = tuple(
            DateRange(max(period.first, dates.first), min(period.last, dates.last))
            for period in calendar.periods
            if period.first <= dates.last and dates.first <= period.last
        )
        return Grid(replace(self.instance, calendar=replace(calendar, periods=periods)), self.units)

    def gauges(self, load: Load) -> Iterator[Gauge]:
        days = self.axis.timeline.days
        peak = max((level.load for level in load.levels), default=0)
        for week in self.axis.timeline.weeks:
            for run, level in load.runs(week):
                height = min(100, round(100 * level.load / (level.capacity or peak or 1)))
                yield Gauge(self.axis.stretch(days[run[0]], days[run[-1]]), level, height)
