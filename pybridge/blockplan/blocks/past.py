"""What `keep_before` settles: the units that have begun, and that no others can."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from blockplan.blocks.instance import Instance, Pin
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange

Start = tuple[str | None, str | None, date | None]
"""A unit by its group, its practical and its first day."""


@dataclass(frozen=True)
class Past:
    """The units that start before `day` are those that have `begun`, each as a pin says."""

    day: date
    begun: tuple[Pin, ...]

    @classmethod
    def of(cls, instance: Instance, previous: Iterable[Unit], day: date) -> Past:
        """A unit keeps its first planning day, and its site if that is still on offer."""
        timeline = instance.timeline
        offered = {p.name: {ward.name for ward in p.sites} for p in instance.practicals}
        pins = []
        for unit in previous:
            if unit.start < day:
                days = timeline.within(DateRange(unit.start, unit.end))
                start = timeline.days[days[0]] if days else unit.start
                site = unit.site if unit.site in offered[unit.practical] else None
                pins.append(Pin(unit.group, unit.practical, start, site))
        return cls(day, tuple(pins))

    @property
    def starts(self) -> list[Start]:
        return [(pin.group, pin.practical, pin.start) for pin in self.begun]

    def without(self, retaken: Iterable[Start]) -> Past:
        """As if these units had never begun."""
        gone = set(retaken)
        pairs = zip(self.begun, self.starts, strict=True)
        return Past(self.day, tuple(pin for pin, start in pairs if start not in gone))

    def changed_by(self, units: Iterable[Unit]) -> list[str]:
        """How a plan rewrites the past, if it does. This is to `keep_before` what `check` is."""
        sites: dict[Start, str | None] = {(u.group, u.practical, u.start): u.site for u in units}
        starts = self.starts
        moved = {
            start
            for pin, start in zip(self.begun, starts, strict=True)
            if start not in sites or pin.site not in (None, sites[start])
        }
        new = {start for start in sites if start[2] and start[2] < self.day} - set(starts)
        return [f"It changes the past of {group} in {name}." for group, name, _ in moved | new]
