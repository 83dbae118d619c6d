"""How many units are under way on each planning day, against the bounds of that day."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby

from blockplan.blocks.instance import Bounded, Instance
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange, Timeline


@dataclass(frozen=True)
class Level:
    load: int
    capacity: int | None
    min_load: int

    @property
    def free(self) -> int | None:
        return None if self.capacity is None else max(0, self.capacity - self.load)

    @property
    def state(self) -> str:
        """Only a draft can be "over" or "under"."""
        if self.capacity is not None and self.load > self.capacity:
            return "over"
        if self.load < self.min_load:
            return "under"
        if self.capacity == 0:
            return "closed"
        return "full" if self.load == self.capacity else "open"


@dataclass(frozen=True)
class Load:
    """Of a practical, of a practical at one site, or of a resource: a level per planning day."""

    levels: tuple[Level, ...]
    practical: str | None = None
    site: str | None = None
    resource: str | None = None

    @property
    def name(self) -> str:
        return self.site or self.practical or self.resource or ""

    @property
    def capacities(self) -> list[int]:
        """The different capacities that it has while it is open, ascending."""
        return sorted({level.capacity for level in self.levels if level.capacity})

    def runs(self, numbers: range) -> Iterator[tuple[range, Level]]:
        """The days cut wherever the level changes."""
        for level, same in groupby(numbers, self.levels.__getitem__):
            days = list(same)
            yield range(days[0], days[-1] + 1), level


def loads(instance: Instance, units: Iterable[Unit]) -> list[Load]:
    """Each practical followed by its sites, then the resources."""
    timeline = instance.timeline
    taking: dict[str, list[Unit]] = defaultdict(list)
    for unit in units:
        taking[unit.practical].append(unit)
    result = []
    for practical in instance.practicals:
        own = taking[practical.name]
        wards = [
            Load(
                _levels(timeline, ward, (unit for unit in own if unit.site == ward.name)),
                practical.name,
                ward.name,
            )
            for ward in practical.sites
        ]
        total = _levels(timeline, practical, own)
        if wards:
            total = tuple(map(_within_sites, total, *(ward.levels for ward in wards)))
        result += [Load(total, practical.name), *wards]
    for resource in instance.resources:
        users = (u for p in instance.practicals if resource.name in p.uses for u in taking[p.name])
        result.append(Load(_levels(timeline, resource, users), resource=resource.name))
    return result


def _within_sites(total: Level, *sites: Level) -> Level:
    """A practical has no more places than its sites have together."""
    if any(site.capacity is None for site in sites):
        return total
    places = sum(site.capacity or 0 for site in sites)
    capacity = places if total.capacity is None else min(places, total.capacity)
    return Level(total.load, capacity, total.min_load)


def _levels(timeline: Timeline, bounded: Bounded, units: Iterable[Unit]) -> tuple[Level, ...]:
    size = len(timeline.days)
    steps = [0] * (size + 1)
    for unit in units:
        if days := timeline.within(DateRange(unit.start, unit.end)):
            steps[days.start] += 1
            steps[days.stop] -= 1
    capacity, min_load = [bounded.capacity] * size, [bounded.min_load] * size
    for change in bounded.changes:
        for day in timeline.within(change.dates):
            if change.capacity is not None:
                capacity[day] = change.capacity
            if change.min_load is not None:
                min_load[day] = change.min_load
    return tuple(map(Level, accumulate(steps), capacity, min_load))
