"""What has moved since an earlier plan."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from blockplan.plans import nearest_pairs
from blockplan.weekly.instance import ClassKey, WeeklyInstance
from blockplan.weekly.plan import Meeting, Move
from blockplan.weekly.times import MIDNIGHT


def moves(
    instance: WeeklyInstance, previous: Iterable[Meeting], meetings: Iterable[Meeting]
) -> tuple[Move, ...]:
    """Each meeting that is new or was moved, and then each that was dropped.

    A meeting whose length or weeks the instance has changed did not move for that.
    """

    def is_kept(old: Meeting, new: Meeting) -> bool:
        had_choice = old.weeks in instance.classes[new.class_key].week_sets
        same_place = (old.day, old.start, old.room) == (new.day, new.start, new.room)
        return same_place and (old.weeks == new.weeks or not had_choice)

    def distance(new: Meeting, old: Meeting) -> int:
        days = abs(instance.rank(old.day) - instance.rank(new.day))
        return days * MIDNIGHT + abs(old.start - new.start)

    gone: dict[ClassKey, list[Meeting]] = defaultdict(list)
    for old in dict.fromkeys(previous):
        gone[old.class_key].append(old)
    come = []
    for new in meetings:
        if kept := [old for old in gone[new.class_key] if is_kept(old, new)]:
            gone[new.class_key].remove(kept[0])
        else:
            come.append(new)
    origin = nearest_pairs([(new, old) for new in come for old in gone[new.class_key]], distance)
    moved = set(origin.values())
    return (
        *(Move(origin.get(new), new) for new in come),
        *(Move(old, None) for olds in gone.values() for old in olds if old not in moved),
    )


def is_same_term(instance: WeeklyInstance, previous: Iterable[Meeting]) -> bool:
    """Whether any of the meetings' classes is still there."""
    return any(meeting.class_key in instance.classes for meeting in previous)
