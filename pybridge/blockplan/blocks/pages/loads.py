"""How many groups or students are there on each planning day, against the bounds of that day."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, repeat

from blockplan.blocks.instance import Bounded, Instance
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange
from blockplan.publishing.names import by_name

_GROUP_BOUNDS = ("capacity", "min_load", "min_to_run")


@dataclass(frozen=True)
class Level:
    """Groups that are `on_leave` keep their place in the load, but are no cover for `min_load`."""

    load: int
    capacity: int | None
    min_load: int = 0
    on_leave: int = 0
    min_to_run: int = 0

    @property
    def free(self) -> int | None:
        return None if self.capacity is None else max(0, self.capacity - self.load)

    @property
    def state(self) -> str:
        """Only a draft can be "over" or "under"."""
        if self.capacity is not None and self.load > self.capacity:
            return "over"
        if self.load - self.on_leave < self.min_load or 0 < self.load < self.min_to_run:
            return "under"
        if self.capacity == 0:
            return "closed"
        return "full" if self.load == self.capacity else "open"


@dataclass(frozen=True)
class Load:
    """A level for each planning day: of a practical, a practical at a site, a site or a resource.

    It sets groups against the capacity or, if it is `in_students`, students against the seats.
    """

    levels: tuple[Level, ...]
    practical: str | None = None
    site: str | None = None
    resource: str | None = None
    in_students: bool = False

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
    """Each practical followed by its wards, then the sites that have bounds, then the resources."""
    counter = _Counter(instance)
    under_way: dict[tuple[str | None, str | None], list[Unit]] = defaultdict(list)
    for unit in units:
        under_way[unit.practical, None].append(unit)
        if unit.site is not None:
            under_way[unit.practical, unit.site].append(unit)
            under_way[None, unit.site].append(unit)
    result = []
    for practical in instance.practicals:
        name = practical.name
        wards = [
            load
            for ward in by_name(practical.sites)
            for load in counter.loads(ward, under_way[name, ward.name], name, ward.name)
        ]
        seated = bool(practical.sites) and all(_states(ward, "seats") for ward in practical.sites)
        for total in counter.loads(practical, under_way[name, None], name, seated=seated):
            alike = [ward.levels for ward in wards if ward.in_students == total.in_students]
            if alike and len(alike) == len(practical.sites):
                total = replace(total, levels=tuple(map(_within_sites, total.levels, *alike)))
            result.append(total)
        result += wards
    for site in by_name(instance.sites):
        if _states(site, "seats", *_GROUP_BOUNDS):
            result += counter.loads(site, under_way[None, site.name], site=site.name)
    for resource in instance.resources:
        users = [p.name for p in instance.practicals if resource.name in p.uses]
        own = [unit for name in users for unit in under_way[name, None]]
        result += counter.loads(resource, own, resource=resource.name)
    return result


def _within_sites(total: Level, *sites: Level) -> Level:
    """A practical has no more places than its sites have together."""
    if any(site.capacity is None for site in sites):
        return total
    places = sum(site.capacity or 0 for site in sites)
    return replace(
        total, capacity=places if total.capacity is None else min(places, total.capacity)
    )


def _states(owner: Bounded, *bounds: str) -> bool:
    unbounded = Bounded(name="")
    return any(
        getattr(owner, bound) != getattr(unbounded, bound)
        or any(getattr(change, bound, None) is not None for change in owner.changes)
        for bound in bounds
    )


class _Counter:
    def __init__(self, instance: Instance) -> None:
        self._timeline = timeline = instance.timeline
        self._sizes = {group.name: group.head_count for group in instance.groups}
        self._leave = {group.name: timeline.among(group.leave) for group in instance.groups}

    def loads(
        self,
        owner: Bounded,
        units: Sequence[Unit],
        practical: str | None = None,
        site: str | None = None,
        resource: str | None = None,
        seated: bool = False,
    ) -> Iterator[Load]:
        """In groups, unless seats are its only bound; and in students, if it has seats.

        A practical is `seated` if each of its wards has seats.
        """
        timeline, has_seats = self._timeline, seated or _states(owner, "seats")
        if not has_seats or _states(owner, *_GROUP_BOUNDS):
            min_load = [least or 0 for least in owner.daily("min_load", timeline)]
            levels = map(
                Level,
                self._totals(units, lambda group: 1),
                owner.daily("capacity", timeline),
                min_load,
                self._on_leave(units) if any(min_load) else repeat(0),
                repeat(owner.min_to_run),
            )
            yield Load(tuple(levels), practical, site, resource)
        if has_seats:
            students = self._totals(units, self._sizes.__getitem__)
            levels = map(Level, students, owner.daily("seats", timeline))
            yield Load(tuple(levels), practical, site, resource, in_students=True)

    def _totals(self, units: Iterable[Unit], weight: Callable[[str], int]) -> Iterator[int]:
        steps = [0] * (len(self._timeline.days) + 1)
        for unit in units:
            if days := self._timeline.within(DateRange(unit.start, unit.end)):
                steps[days.start] += weight(unit.group)
                steps[days.stop] -= weight(unit.group)
        return accumulate(steps)

    def _on_leave(self, units: Iterable[Unit]) -> list[int]:
        days = self._timeline.days
        counts = [0] * len(days)
        for unit in units:
            for day in self._leave[unit.group]:
                counts[day] += unit.start <= days[day] <= unit.end
        return counts
