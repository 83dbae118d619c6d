"""The sets of groups that share lectures, such as a semester, and the chart of each set's week."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil

from blockplan.publishing.looks import short_names
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.pages.schedule import Entry, Schedule
from blockplan.weekly.pages.week import by_day
from blockplan.weekly.phrases import DASH, Phrases

# So many rows fit a printed page.
MOST_GROUPS = 30
_MOST_SIDE_BY_SIDE = 4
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


class GroupSet:
    """The week of some groups. `entries` are in the order of the week."""

    def __init__(self, schedule: Schedule, groups: Sequence[str], say: Phrases) -> None:
        self._schedule, self._say, self.groups = schedule, say, groups
        self._takers = Counter(entry for group in groups for entry in schedule.of["group"][group])
        rank = schedule.instance.rank
        self.entries = sorted(self._takers, key=lambda e: (rank(e.meeting.day), e.meeting.start))
        self.is_small = len(groups) <= _MOST_SIDE_BY_SIDE

    @cached_property
    def title(self) -> str:
        say, groups = self._say, self.groups
        named, counted = (
            say.groups(groups, most=3),
            say.count(len(groups), "{n} group", "{n} groups"),
        )
        return f"{counted}, {groups[0]} {DASH} {groups[-1]}" if named == counted else named

    @property
    def shared(self) -> list[Entry]:
        """The meetings that most of the groups have."""
        return [entry for entry in self.entries if 2 * self._takers[entry] > len(self.groups)]

    @cached_property
    def shorts(self) -> dict[str, str]:
        """An abbreviation for each of their courses."""
        shown = {entry.meeting.course for entry in self.entries}
        return short_names(name for name in self._schedule.of["course"] if name in shown)

    @cached_property
    def bars(self) -> dict[int, list[Bar]]:
        """For each day. One meeting of groups in neighbouring rows is one bar."""
        days: dict[int, list[Bar]] = defaultdict(list)
        growing: dict[tuple[Entry, int], Bar] = {}
        for row, group in enumerate(self.groups):
            for day, placed in by_day((), self._schedule.of["group"][group]).items():
                for entry, lane, lanes in placed:
                    if lanes == 1 and (bar := growing.pop((entry, row), None)):
                        bar.height += 1
                    else:
                        days[day].append(bar := Bar(entry, row + lane / lanes, 1 / lanes))
                    if lanes == 1:
                        growing[entry, row + 1] = bar
        return days
