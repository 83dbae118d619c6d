"""The meetings of a weekly plan as text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from blockplan.calendar import WEEKDAYS
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.plan import Meeting
from blockplan.weekly.times import clock, week_ranges


def timetable(
    instance: WeeklyInstance, meetings: Sequence[Meeting], columns: int | None
) -> list[str]:
    """Each meeting once, under the groups that have it: those of the most groups come first."""
    order = {group.name: number for number, group in enumerate(instance.groups)}
    of_groups: dict[tuple[int, ...], list[Meeting]] = defaultdict(list)
    for meeting in meetings:
        groups = instance.classes[meeting.class_key].groups
        of_groups[tuple(sorted(map(order.__getitem__, groups)))].append(meeting)
    lines: list[str] = []
    for numbers in sorted(of_groups, key=lambda numbers: (-len(numbers), numbers)):
        lines += ["", _heading(instance, numbers), *_rows(instance, of_groups[numbers])]
    return lines[1:]


def whose(meeting: Meeting) -> str:
    return f"{meeting.course}, class {meeting.class_number}"


def place(meeting: Meeting) -> str:
    room = "" if meeting.room is None else f" in {meeting.room}"
    return f"{_when(meeting)}{room}, weeks {week_ranges(meeting.weeks)}"


def _when(meeting: Meeting) -> str:
    return f"{WEEKDAYS[meeting.day].capitalize()} {clock(meeting.start)}-{clock(meeting.end)}"


def _heading(instance: WeeklyInstance, numbers: Sequence[int]) -> str:
    names = [instance.groups[number].name for number in numbers]
    if len(names) < 2:
        return f"Group {names[0]}" if names else "No group"
    if len(names) == len(instance.groups):
        return "All groups"
    is_run = len(names) > 2 and numbers[-1] - numbers[0] + 1 == len(names)
    return f"Groups {f'{names[0]} to {names[-1]}' if is_run else ', '.join(names)}"


def _rows(instance: WeeklyInstance, meetings: Iterable[Meeting]) -> Iterator[str]:
    every = instance.weeks
    usual = {every[::2]: "odd weeks", every[1::2]: "even weeks", every: ""}
    for meeting in sorted(meetings, key=lambda one: (instance.rank(one.day), one.start)):
        of = instance.classes[meeting.class_key]
        site = instance.site_of(of.course, meeting.room)
        weeks = usual.get(meeting.weeks, f"weeks {week_ranges(meeting.weeks)}")
        details = ", ".join(filter(None, [meeting.room, site, *of.teachers, weeks]))
        yield f"  {_when(meeting)}  {meeting.course}" + (f" ({details})" if details else "")
