"""The units of a plan, filed by group and by practical."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from blockplan.blocks.check.violation import Violation, about, when
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Unit


class Stay(NamedTuple):
    """A unit with the numbers of its planning days; `stop` is the one after the last."""

    first: int
    stop: int
    unit: Unit


class Timetable:
    """`rows` are by group, `columns` by practical, and `taken` by practical and then by group.

    Unless it is `complete`, what more units could mend is no fault.
    """

    def __init__(self, instance: Instance, partial: bool) -> None:
        self.instance = instance
        self.timeline = instance.timeline
        self.complete = not partial
        self.practicals = {practical.name: practical for practical in instance.practicals}
        self.rows: dict[str, list[Stay]] = {group.name: [] for group in instance.groups}
        self.columns: dict[str, list[Stay]] = {name: [] for name in self.practicals}
        self.taken: dict[str, dict[str, Stay]] = {name: {} for name in self.practicals}

    def enter(self, units: Iterable[Unit]) -> Iterator[Violation]:
        """File each unit under its group and its practical, as far as its names allow."""
        days = self.timeline.days
        for unit in units:
            if unit.group not in self.rows:
                yield about(unit, "unknown", f"but the instance has no group {unit.group}")
            elif unit.practical not in self.practicals:
                yield about(unit, "unknown", f"but the instance has no practical {unit.practical}")
            else:
                first = bisect_left(days, unit.start)
                stay = Stay(first, max(first, bisect_right(days, unit.end)), unit)
                earlier = self.taken[unit.practical].setdefault(unit.group, stay)
                if earlier is not stay:
                    also = when(earlier.unit.start, earlier.unit.end)
                    yield about(unit, "doubled", f"but already has it {also}")
                if stay.stop > first and (earlier is stay or earlier != stay):
                    self.rows[unit.group].append(stay)
                    self.columns[unit.practical].append(stay)
                elif stay.stop == first:
                    backwards = unit.end < unit.start
                    why = "which ends before it starts" if backwards else "with no planning day"
                    yield about(unit, "calendar", why)
