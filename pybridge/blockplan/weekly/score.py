"""How good a weekly plan is, worked out apart from the search.

The aims look at the weekly grid with all weeks laid over each other. A step that a meeting uses
only in part is busy, and time outside the hours is free.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from blockplan.weekly.check.timetable import touches
from blockplan.weekly.instance import Class, ClassKey, Hours, WeeklyInstance, Wish
from blockplan.weekly.plan import Meeting

GROUP_AIMS = ("gaps", "isolated", "days")


@dataclass(frozen=True)
class GroupScore:
    """One group's share: the wishes that name it, and the aims that count for each group."""

    parts: Mapping[str, int]
    counts: Mapping[str, int]

    @property
    def total(self) -> int:
        return sum(self.parts.values())

    def to_dict(self) -> dict[str, Any]:
        return {"score": self.total, "parts": dict(self.parts)}


@dataclass(frozen=True)
class Score:
    """`parts` are the points of the `wishes` and of each stated aim, which has its `counts` too.

    `fitting` says for each wish of the instance how many meetings fit it.
    """

    total: int
    parts: Mapping[str, int]
    counts: Mapping[str, int]
    fitting: Sequence[int]
    groups: Mapping[str, GroupScore]


def score(instance: WeeklyInstance, meetings: Iterable[Meeting]) -> Score:
    """The score of these meetings of the instance's classes. They need not be a valid plan."""
    of_class: dict[ClassKey, list[Meeting]] = defaultdict(list)
    of_name: dict[tuple[str, str | None], list[Meeting]] = defaultdict(list)
    for meeting in meetings:
        of_class[meeting.class_key].append(meeting)
        for name in _names(instance.classes[meeting.class_key], meeting):
            of_name[name].append(meeting)
    fitting = [_fitting(instance, wish, of_name) for wish in instance.wishes]
    wished: Counter[str | None] = Counter()
    for wish, count in zip(instance.wishes, fitting, strict=True):
        wished[wish.group] += wish.weight * count

    weights = instance.aims.stated
    own_aims = [aim for aim in GROUP_AIMS if aim in weights]

    def points(wishes: int, counts: Counter[str], aims: Iterable[str]) -> dict[str, int]:
        earned = {"wishes": wishes} if instance.wishes else {}
        return earned | {aim: -weights[aim] * counts[aim] for aim in aims}

    counts: Counter[str] = Counter()
    groups = {}
    for group in instance.groups:
        own = _group_counts(instance.hours, of_name["group", group.name])
        groups[group.name] = GroupScore(points(wished[group.name], own, own_aims), own)
        counts.update(own)
    for key, held in of_class.items():
        counts.update(_class_counts(instance, instance.classes[key], held))
    parts = points(wished.total(), counts, weights)
    return Score(sum(parts.values()), parts, counts, fitting, groups)


def _names(of: Class, meeting: Meeting) -> Iterator[tuple[str, str | None]]:
    """Each field of a wish, with a value that the meeting fits."""
    yield from (("any", None), ("course", meeting.course), ("room", meeting.room))
    yield from (("group", name) for name in of.groups)
    yield from (("teacher", name) for name in of.teachers)


def _fitting(
    instance: WeeklyInstance, wish: Wish, of_name: Mapping[tuple[str, str | None], list[Meeting]]
) -> int:
    fields = ("course", "group", "teacher", "room")
    named = [(key, name) for key in fields if (name := getattr(wish, key)) is not None]
    fewest = min((of_name[name] for name in [("any", None), *named]), key=len)
    timely = [one for one in fewest if wish.times is None or touches(one, wish.times)]
    if len(named) < 2:
        return len(timely)
    return sum(set(named) <= {*_names(instance.classes[one.class_key], one)} for one in timely)


def _group_counts(hours: Hours, meetings: Iterable[Meeting]) -> Counter[str]:
    days: dict[int, list[range]] = defaultdict(list)
    for meeting in meetings:
        first, last = (
            (minute - hours.start) // hours.step for minute in (meeting.start, meeting.end - 1)
        )
        days[meeting.day].append(range(first, last + 1))
    gaps = isolated = 0
    for taken in days.values():
        busy = set[int]().union(*taken)
        gaps += max(busy) + 1 - min(busy) - len(busy)
        isolated += sum(steps.start - 1 not in busy and steps.stop not in busy for steps in taken)
    return Counter(gaps=gaps, isolated=isolated, days=len(days))


def _class_counts(instance: WeeklyInstance, of: Class, held: Sequence[Meeting]) -> dict[str, int]:
    seats = (instance.room[meeting.room].seats for meeting in held if meeting.room is not None)
    return {
        "spread": max(0, of.course.spread - len({meeting.day for meeting in held})),
        "room_changes": len({meeting.room for meeting in held}) - 1,
        "overfull": sum(max(0, of.size - count) for count in seats if count is not None),
    }
