"""The units of a plan, filed by group and by practical."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterable, Iterator, Sequence
from math import inf
from typing import NamedTuple

from blockplan.blocks.check.violation import Violation, about, when
from blockplan.blocks.instance import Instance, MinMax, Practical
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
        self.taken: dict[str, dict[str, list[Stay]]] = {name: {} for name in self.practicals}
        self.pooled = {name for pool in instance.electives for name in pool.practicals}
        self.week_of = [n for n, week in enumerate(self.timeline.weeks) for _ in week]
        self.past = {group.name: group.done for group in instance.groups}
        self.sizes = {group.name: group.head_count for group in instance.groups}
        leave = {group.name: self.timeline.among(group.leave) for group in instance.groups}
        self.leave = {name: days for name, days in leave.items() if days}

    def stays(self, group: str, practical: str) -> Sequence[Stay]:
        return self.taken[practical].get(group, ())

    def times_done(self, group: str, practicals: Container[str]) -> int:
        return sum(past.practical in practicals for past in self.past[group])

    def times(self, practical: Practical, group: str | None = None) -> tuple[int, float]:
        """The fewest and the most units still to take: by this group, or by one with no past."""
        times = practical.times or MinMax(int(practical.name not in self.pooled), 1)
        done = 0 if group is None else self.times_done(group, (practical.name,))
        return max(0, times.min - done), inf if times.max is None else max(0, times.max - done)

    def may_take_more(self, group: str, name: str) -> bool:
        """Whether a further unit of the practical could still come."""
        if self.complete:
            return False
        practical = self.practicals[name]
        is_taker = practical.groups is None or group in practical.groups
        return is_taker and len(self.stays(group, name)) < self.times(practical, group)[1]

    def leave_within(self, stay: Stay) -> Sequence[int]:
        days = self.leave.get(stay.unit.group)
        return days[bisect_left(days, stay.first) : bisect_left(days, stay.stop)] if days else ()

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
                stop = bisect_right(days, unit.end, first)
                stay = Stay(first, stop, unit)
                own = self.taken[unit.practical].setdefault(unit.group, [])
                if own and self.practicals[unit.practical].times is None:
                    also = when(own[0].unit.start, own[0].unit.end)
                    yield about(unit, "doubled", f"but already has it {also}")
                    is_copy = stay == own[0]
                else:
                    own.append(stay)
                    is_copy = False
                if stop > first and not is_copy:
                    self.rows[unit.group].append(stay)
                    self.columns[unit.practical].append(stay)
                elif stop == first:
                    backwards = unit.end < unit.start
                    why = "which ends before it starts" if backwards else "with no planning day"
                    yield about(unit, "calendar", why)
