"""Weekdays, times, weeks and sets of groups in the reader's language."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import date

from blockplan.runs import runs
from blockplan.weekly.instance import WeeklyInstance, Window, Wish
from blockplan.weekly.plan import Meeting
from blockplan.weekly.times import MIDNIGHT, clock, week_ranges
from blockplan.wording import Wording

DASH = "\N{EN DASH}"
_A_MONDAY = date(2024, 1, 1)


class Phrases(Wording):
    def __init__(self, instance: WeeklyInstance, language: str = "en") -> None:
        super().__init__(language)
        self.instance = instance
        self._order = {group.name: number for number, group in enumerate(instance.groups)}
        self._days = self.t("Monday Tuesday Wednesday Thursday Friday Saturday Sunday").split()

    def day_name(self, day: int) -> str:
        return self._days[day]

    def short_day(self, day: int) -> str:
        return self.weekday(_A_MONDAY.replace(day=day + 1))

    def times(self, start: int, end: int) -> str:
        return f"{clock(start)}{DASH}{clock(end)}"

    def when(self, meeting: Meeting) -> str:
        """Such as "Tue 10:15-11:45", with a dash."""
        return f"{self.short_day(meeting.day)} {self.times(meeting.start, meeting.end)}"

    def place(self, meeting: Meeting) -> str:
        """When and where it is, and in which weeks if not in all."""
        parts = self.when(meeting), meeting.room, self.some_weeks(meeting.weeks)
        return ", ".join(filter(None, parts))

    def some_weeks(self, weeks: tuple[int, ...]) -> str:
        """Nothing if they are all the weeks."""
        every = self.instance.weeks
        if weeks == every:
            return ""
        if len(weeks) > 2 and weeks in (every[::2], every[1::2]):
            return self.t("odd weeks") if weeks[0] == 1 else self.t("even weeks")
        return self.numbered_weeks(weeks, DASH) if weeks else self.t("in no week")

    def numbered_weeks(self, weeks: Sequence[int], dash: str) -> str:
        ranges = week_ranges(weeks, dash)
        return self.t("weeks {range}", range=ranges) if weeks[1:] else self.t("week {n}", n=ranges)

    def groups(self, names: Sequence[str], most: int = 6) -> str:
        """Three or more that follow each other in the instance are named by their ends."""
        if len(names) < 2:
            return "".join(map(self.group, names))
        if len(names) == len(self._order):
            return self.t("All groups")
        position = self._order.__getitem__
        parts: list[str] = []
        for run in runs(sorted(names, key=position), position):
            parts += [f"{run[0]} {DASH} {run[-1]}"] if run[2:] else run
        if len(parts) > most:
            return self.count(len(names), "{n} group", "{n} groups")
        return self.t("Groups {names}", names=", ".join(parts))

    def windows(self, windows: Iterable[Window]) -> str:
        def text(window: Window) -> str:
            days = ", ".join(map(self.short_day, window.days)) if len(window.days) < 7 else ""
            if (window.start, window.end) == (0, MIDNIGHT):
                return days or self.t("any time")
            if window.end == MIDNIGHT:
                return f"{days} {self.t('from')} {clock(window.start)}".strip()
            if window.start == 0:
                return f"{days} {self.t('until')} {clock(window.end)}".strip()
            return f"{days} {self.times(window.start, window.end)}".strip()

        return "; ".join(map(text, windows))

    def wish(self, wish: Wish) -> str:
        """Such as "Avoid: Group A, Fri from 13:00"."""
        group = wish.group and self.group(wish.group)
        parts = wish.course, group, wish.teacher, wish.room, self.windows(wish.times or ())
        what = ", ".join(filter(None, parts)) or self.t("any meeting")
        return self.t("Avoid: {what}", what=what) if wish.weight < 0 else what

    def part_names(self) -> dict[str, str]:
        """A name for each part that the instance's score has."""
        t, stated = self.t, self.instance.aims.stated
        aims = {
            "gaps": t("Gaps between meetings"),
            "isolated": t("Isolated meetings"),
            "days": t("Days with meetings"),
            "spread": t("Days short of the spread"),
            "room_changes": t("Changes of room"),
            "overfull": t("Students without a seat"),
        }
        wishes = {"wishes": t("Wishes")} if self.instance.wishes else {}
        return wishes | {aim: aims[aim] for aim in stated}
