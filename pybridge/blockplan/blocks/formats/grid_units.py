"""From the cells of a grid to units: neighbours are joined, and open days are chosen."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from blockplan.blocks.instance import Bounded, Instance, Practical
from blockplan.calendar import Timeline
from blockplan.formats.document import Document
from blockplan.formats.scalars import shown

_ROUNDS = 6


@dataclass(frozen=True)
class Stay:
    """A cell says that the group is in the practical on some of these planning days."""

    group: str
    practical: str
    site: str | None
    days: range
    place: str


def units_of(instance: Instance, stays: Sequence[Stay], document: Document) -> list[dict[str, Any]]:
    """The units as a plan file has them. Each whose days had to be chosen gets a warning."""
    practicals = {practical.name: practical for practical in instance.practicals}
    dates = instance.timeline.days
    units = [
        (run[0], choices)
        for run in _runs(stays)
        for choices in _choices(practicals[run[0].practical], run, instance.timeline)
    ]
    entries = []
    for (stay, choices), days in zip(units, _Chooser(instance, units).chosen(), strict=True):
        first, last = dates[days[0]], dates[days[-1]]
        if len(choices) > 1:
            message = (
                f"The cell leaves open on which days {shown(stay.group)} has "
                f"{shown(stay.practical)}. They are taken to be {first} to {last}."
            )
            cure = f"Add the days, as in {shown(f'{stay.practical} ({first:%a}-{last:%a})')}."
            document.warn("open days", stay.place, message, cure)
        wards = practicals[stay.practical].sites
        site = stay.site or (wards[0].name if len(wards) == 1 else None)
        names = {"group": stay.group, "practical": stay.practical, "site": site}
        entries.append(names | {"start": first, "end": last})
    return entries


def _runs(stays: Sequence[Stay]) -> list[list[Stay]]:
    """The stays of one group, practical and site that follow each other without a gap."""
    runs: list[list[Stay]] = []
    latest: dict[tuple[str, str], list[Stay]] = {}
    for stay in stays:
        run = latest.get((stay.group, stay.practical))
        # A site is often named in a unit's first cell only.
        adjoins = run and run[-1].days.start <= stay.days.start <= run[-1].days.stop
        if run and adjoins and stay.site in (None, run[0].site):
            run.append(stay)
        else:
            runs.append([stay])
            latest[stay.group, stay.practical] = runs[-1]
    return runs


def _choices(practical: Practical, run: list[Stay], timeline: Timeline) -> Iterator[list[range]]:
    """For each unit in the run, the days that it may have. What can't be right is left whole."""
    days = range(run[0].days.start, max(stay.days.stop for stay in run))
    if length := practical.days:
        if practical.times and len(days) % length == 0 and len(run[0].days) <= length:
            yield from ([days[n : n + length]] for n in range(0, len(days), length))
            return
        starts = range(max(days.start, run[-1].days.start - length + 1), run[0].days.stop)
        choices = [range(start, start + length) for start in starts if start + length <= days.stop]
        if practical.times and len(run) > 1 and all(length <= len(stay.days) for stay in run):
            for stay in run:
                yield from _choices(practical, [stay], timeline)
        else:
            yield choices or [days]
        return
    if length := practical.weeks:
        cut = (range(max(days.start, w.start), min(days.stop, w.stop)) for w in timeline.weeks)
        parts = list(filter(None, cut))
    else:
        # A week that two months share stands for either.
        length = practical.months or 1
        parts = [
            month for month in timeline.months if 2 * sum(n in days for n in month) > len(month)
        ]
    if not parts or len(parts) % length:
        yield [days]
        return
    for n in range(0, len(parts), length):
        yield [range(parts[n].start, parts[n + length - 1].stop)]


class _Chooser:
    """Picks open days that break the fewest of the plainest rules, so as not to invent faults.

    Each unit in turn takes its best days given the others (min-conflicts). The check judges them.
    """

    def __init__(self, instance: Instance, units: Sequence[tuple[Stay, list[range]]]) -> None:
        self._units, self._timeline = units, instance.timeline
        self._practicals = {practical.name: practical for practical in instance.practicals}
        self._away = {g.name: set(self._timeline.numbers(g.away)) for g in instance.groups}
        self._pinned = {(pin.group, pin.practical, pin.start) for pin in instance.fixed}
        self._loads: Counter[tuple[object, int]] = Counter()
        self._capacity: dict[object, Sequence[int | None]] = {}
        self._owners: dict[tuple[str, str | None], list[object]] = defaultdict(list)
        resources = {resource.name: resource for resource in instance.resources}
        for practical in instance.practicals:
            shared: list[Bounded] = [practical, *(resources[name] for name in practical.uses)]
            for site, ward in [(None, None), *((ward.name, ward) for ward in practical.sites)]:
                for owner in filter(None, (*shared, ward)):
                    if id(owner) not in self._capacity:
                        self._capacity[id(owner)] = owner.daily("capacity", self._timeline)
                    self._owners[practical.name, site].append(id(owner))

    def chosen(self) -> list[range]:
        chosen = [choices[0] if len(choices) == 1 else range(0) for _, choices in self._units]
        for (stay, _), days in zip(self._units, chosen, strict=True):
            self._count(stay, days, 1)
        for turn in range(_ROUNDS):
            for n, (stay, choices) in enumerate(self._units):
                if len(choices) > 1:
                    self._count(stay, chosen[n], -1)
                    faults = {days: self._faults(stay, days) for days in choices}
                    best = [days for days in choices if faults[days] == min(faults.values())]
                    # A unit in conflict moves on among equals, which may make way for another.
                    if chosen[n] not in best or faults[chosen[n]]:
                        chosen[n] = best[turn % len(best)]
                    self._count(stay, chosen[n], 1)
        return chosen

    def _count(self, stay: Stay, days: range, step: int) -> None:
        for owner in stay.group, *self._owners[stay.practical, stay.site]:
            for day in days:
                self._loads[owner, day] += step

    def _faults(self, stay: Stay, days: range) -> int:
        practical, first = self._practicals[stay.practical], self._timeline.days[days.start]
        may_start = practical.starts is None or first in practical.starts
        own = (not may_start) + (first in practical.no_start)
        own += not self._away[stay.group].isdisjoint(days)
        own -= (stay.group, stay.practical, first) in self._pinned
        full = sum(
            capacity is not None and self._loads[owner, day] >= capacity
            for owner in self._owners[stay.practical, stay.site]
            for day in days
            for capacity in [self._capacity[owner][day]]
        )
        return 100 * own + full + sum(self._loads[stay.group, day] for day in days)
