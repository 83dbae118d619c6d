"""When each room is free."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from blockplan.weekly.instance import Room
from blockplan.weekly.pages.schedule import Schedule


class Free(NamedTuple):
    """A room is free from `start` to `end` in these weeks."""

    start: int
    end: int
    weeks: tuple[int, ...]


def free_times(schedule: Schedule, room: Room, day: int) -> Iterator[Free]:
    """Within the hours, in order. The room is taken or closed in between."""
    hours, every = schedule.instance.hours, schedule.instance.weeks
    meetings = [one.meeting for one in schedule.of["room"][room.name] if one.meeting.day == day]
    taken = [
        *((meeting.start, meeting.end, meeting.weeks) for meeting in meetings),
        *((window.start, window.end, every) for window in room.closed if day in window.days),
    ]
    inner = {time for start, end, _ in taken for time in (start, end)}
    times = sorted({hours.start, hours.end, *(t for t in inner if hours.start < t < hours.end)})

    def free_weeks(stretch: tuple[int, int]) -> tuple[int, ...]:
        used = {week for start, end, weeks in taken if start <= stretch[0] < end for week in weeks}
        return tuple(week for week in every if week not in used)

    for weeks, same in groupby(pairwise(times), free_weeks):
        if weeks:
            stretches = list(same)
            yield Free(stretches[0][0], stretches[-1][1], weeks)
