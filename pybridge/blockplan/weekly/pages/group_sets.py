"""The sets of groups that share lectures, such as a semester, and the chart of each set's week."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import ceil

from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.pages.schedule import Entry, Schedule
from blockplan.weekly.pages.week import by_day

# So many rows fit a printed page.
MOST_GROUPS = 30
_FEWEST_IN_A_SEMESTER = 5


def group_sets(instance: WeeklyInstance) -> list[list[str]]:
    """Groups that are joined by classes, each in one set at most.

    A set that is too large for a page falls into the parts that its smaller classes join. If
    those are no more than a few groups each, it is cut into equal parts instead.
    """
    classes = {one.groups for one in instance.classes.values() if one.groups[1:]}
    small = [groups for groups in classes if len(groups) <= MOST_GROUPS]
    sets = []
    for whole in _joined([group.name for group in instance.groups], classes):
        parts = [whole] if len(whole) <= MOST_GROUPS else _joined(whole, small)
        if len(parts) * _FEWEST_IN_A_SEMESTER > len(whole):
            parts = [whole]
        for part in parts:
            size = ceil(len(part) / ceil(len(part) / MOST_GROUPS))
            sets += [part[n : n + size] for n in range(0, len(part), size)]
    return [groups for groups in sets if groups[1:]]


def _joined(names: Sequence[str], classes: Iterable[Sequence[str]]) -> list[list[str]]:
    """The connected components, by union-find. A class is wholly among the names, or not at all."""
    leader = {name: name for name in names}

    def found(name: str) -> str:
        while leader[name] != name:
            leader[name] = leader[leader[name]]
            name = leader[name]
        return name

    for first, *others in classes:
        for other in others if first in leader else ():
            leader[found(other)] = found(first)
    components = defaultdict(list)
    for name in names:
        components[found(name)].append(name)
    return list(components.values())


@dataclass
class Bar:
    """A meeting in a chart with a row for each group. `top` and `height` count rows."""

    entry: Entry
    top: float
    height: float


def bars(schedule: Schedule, groups: Sequence[str]) -> dict[int, list[Bar]]:
    """Each day's bars. One meeting of groups in neighbouring rows is one bar."""
    days: dict[int, list[Bar]] = {day: [] for day in schedule.instance.weekdays}
    last: dict[Entry, Bar] = {}
    for row, group in enumerate(groups):
        for day, bar in _row(schedule, group, row):
            above = last.get(bar.entry)
            if above and bar.height == 1 and above.height >= 1 and above.top + above.height == row:
                above.height += 1
            else:
                days.setdefault(day, []).append(bar)
                last[bar.entry] = bar
    return days


def _row(schedule: Schedule, group: str, row: int) -> Iterator[tuple[int, Bar]]:
    for day, placed in by_day((), schedule.of["group"][group]).items():
        for entry, lane, lanes in placed:
            yield day, Bar(entry, row + lane / lanes, 1 / lanes)
