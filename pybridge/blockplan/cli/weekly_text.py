"""The meetings of a weekly plan as text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.phrases import DASH, Phrases
from blockplan.weekly.plan import Meeting
from blockplan.weekly.times import clock, week_ranges
from blockplan.wording import Wording


def timetable(
    instance: WeeklyInstance, meetings: Sequence[Meeting], columns: int | None, words: Wording
) -> list[str]:
    """Each meeting once, under the groups that have it: those of the most groups come first."""
    say = Phrases(instance, words.language)
    order = {group.name: number for number, group in enumerate(instance.groups)}
    of_groups: dict[tuple[str, ...], list[Meeting]] = defaultdict(list)
    for meeting in sorted(meetings, key=lambda one: (instance.rank(one.day), one.start)):
        groups = instance.classes[meeting.class_key].groups
        of_groups[tuple(sorted(groups, key=order.__getitem__))].append(meeting)
    lines: list[str] = []
    for groups in sorted(of_groups, key=lambda own: (-len(own), [order[name] for name in own])):
        heading = say.groups(groups, most=len(groups)).replace(f" {DASH} ", f" {words.t('to')} ")
        heading = heading or words.t("No group")
        lines += ["", heading, *(_row(say, meeting) for meeting in of_groups[groups])]
    return lines[1:]


def whose(meeting: Meeting, words: Wording) -> str:
    return words.t("{course}, class {n}", course=meeting.course, n=meeting.class_number)


def place(meeting: Meeting, words: Wording) -> str:
    room = "" if meeting.room is None else f" in {meeting.room}"
    weeks = words.t("weeks {weeks}", weeks=week_ranges(meeting.weeks))
    return f"{_when(meeting, words)}{room}, {weeks}"


def score_parts(instance: WeeklyInstance, words: Wording) -> dict[str, str]:
    return Phrases(instance, words.language).part_names()


def _when(meeting: Meeting, words: Wording) -> str:
    # Day 1 of year 1 is a Monday.
    day = words.weekday(date.fromordinal(meeting.day + 1))
    return f"{day} {clock(meeting.start)}-{clock(meeting.end)}"


def _row(say: Phrases, meeting: Meeting) -> str:
    of = say.instance.classes[meeting.class_key]
    site = say.instance.site_of(of.course, meeting.room)
    weeks = say.some_weeks(meeting.weeks).replace(DASH, "-")
    details = ", ".join(filter(None, [meeting.room, site, *of.teachers, weeks]))
    return f"  {_when(meeting, say)}  {meeting.course}" + (f" ({details})" if details else "")
