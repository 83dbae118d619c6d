"""Where meetings stand in a week's grid. Those that share a time stand side by side."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from blockplan.weekly.pages.schedule import Entry
from blockplan.weekly.times import clock

_HOUR = 60


@dataclass(frozen=True)
class Axis:
    """The times of day that a grid shows."""

    start: int
    end: int

    @classmethod
    def around(cls, times: Iterable[tuple[int, int]]) -> Axis:
        """From a full hour to a half hour, around these starts and ends."""
        starts, ends = zip(*times, strict=True)
        return cls(min(starts) // _HOUR * _HOUR, -(-max(ends) // (_HOUR // 2)) * (_HOUR // 2))

    @property
    def minutes(self) -> int:
        return self.end - self.start

    @property
    def hours(self) -> list[str]:
        return [clock(minute) for minute in range(self.start, self.end, _HOUR)]

    def style(self, start: int, end: int) -> str:
        """The CSS variables that place a stretch of time, in minutes."""
        return f"--at:{start - self.start};--for:{end - start}"


class Placed(NamedTuple):
    """An entry in one of so many lanes, counted from 0."""

    entry: Entry
    lane: int
    lanes: int


def by_day(days: Iterable[int], entries: Iterable[Entry]) -> dict[int, list[Placed]]:
    """The entries come in the order of the week."""
    of_day: dict[int, list[Entry]] = {day: [] for day in days}
    for entry in entries:
        of_day.setdefault(entry.meeting.day, []).append(entry)
    return {
        day: [placed for cluster in _clusters(own) for placed in _in_lanes(cluster)]
        for day, own in of_day.items()
    }


def _clusters(entries: Iterable[Entry]) -> Iterator[list[Entry]]:
    """Runs of meetings that are joined by their times."""
    cluster: list[Entry] = []
    end = 0
    for entry in entries:
        if cluster and end <= entry.meeting.start:
            yield cluster
            cluster = []
        cluster.append(entry)
        end = max(end, entry.meeting.end)
    if cluster:
        yield cluster


def _in_lanes(cluster: Sequence[Entry]) -> list[Placed]:
    ends: list[int] = []
    lanes = []
    in_order = sorted(cluster, key=lambda entry: (entry.meeting.start, entry.meeting.weeks))
    for entry in in_order:
        lane = next((n for n, end in enumerate(ends) if end <= entry.meeting.start), len(ends))
        ends[lane : lane + 1] = [entry.meeting.end]
        lanes.append(lane)
    return [Placed(entry, lane, len(ends)) for entry, lane in zip(in_order, lanes, strict=True)]
