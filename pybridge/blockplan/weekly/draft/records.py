"""What the draft of a weekly timetable holds, and what it answers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from blockplan.calendar import WEEKDAYS
from blockplan.drafting.file import Hold
from blockplan.weekly.plan import Meeting, Move
from blockplan.weekly.times import clock

Meetings = tuple[Meeting, ...]

Holds = Mapping[Meeting, Hold]
"""The meetings of a draft. Those of one class have the same weeks, and differ in day or start."""


@dataclass(frozen=True)
class BrokenRule:
    """A rule that the draft does not keep, named as `check` names it, and the meetings at fault."""

    rule: str
    message: str
    meetings: Meetings


@dataclass(frozen=True)
class Place:
    """A time, a room and weeks for a meeting, and what it takes to put it there.

    `cost` is the number of others that must move, or None if the meeting can't go there.
    `in_the_way` are the fewest that would have to, or those that stay and so keep it out.
    `reason` says that in words. If `moves` is None, no search has found new places for them, and
    more may have to move. `score` is the draft's after the step, once the place was searched.
    """

    meeting: Meeting
    cost: int | None
    in_the_way: Meetings = ()
    reason: str = ""
    moves: tuple[Move, ...] | None = None
    score: int | None = None


def when(meeting: Meeting) -> str:
    """Such as "tue 10:15", which tells it from the other meetings of its class."""
    return f"{WEEKDAYS[meeting.day]} {clock(meeting.start)}"
