"""The parts from which sentences are made: names and dates, in one language.

A phrase for groups is always singular, such as "every group", so that one verb fits all.
"""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from blockplan.calendar import DateRange, Timeline
from blockplan.wording import Wording

WEEKDAYS = "Mondays Tuesdays Wednesdays Thursdays Fridays Saturdays Sundays"

_MOST_NAMES, _MOST_RANGES = 6, 3


class CommonPhrases(Wording):
    def __init__(self, timeline: Timeline, group_count: int, language: str) -> None:
        super().__init__(language)
        self.timeline, self._group_count = timeline, group_count
        self._years = {day.year for day in timeline.days}

    def listed(self, items: Sequence[str], most: int = _MOST_NAMES) -> str:
        if len(items) > most:
            rest = self.t("{n} more", n=self.number(len(items) - most + 1))
            items = [*items[: most - 1], rest]
        if len(items) < 2:
            return "".join(items)
        return self.t("{first} and {last}", first=", ".join(items[:-1]), last=items[-1])

    def any_of(self, items: Sequence[str]) -> str:
        if len(items) < 2:
            return "".join(items) or self.t("none")
        return self.t("{first} or {last}", first=", ".join(items[:-1]), last=items[-1])

    def who(self, groups: Sequence[str]) -> dict[str, str]:
        """The fields `who`, and `Who` for the start of a sentence."""
        if len(groups) == 1:
            if self.group(groups[0]) == groups[0]:
                return {"who": groups[0], "Who": groups[0]}
            who = self.t("group {name}", name=groups[0])
        elif len(groups) == self._group_count:
            who = self.t("every group")
        else:
            who = self.t("each of the groups {names}", names=self.listed(groups))
        return {"who": who, "Who": who[0].upper() + who[1:]}

    def date(self, day: date) -> str:
        """With the year only where it is not that of the whole term."""
        text = self.t("{day} {month}", day=day.day, month=self.full_month(day))
        return text if self._years == {day.year} else f"{text} {day.year}"

    def when(self, ranges: Sequence[DateRange]) -> str:
        """Such as "on 12 January" or "from 4 January to 26 February"."""
        if len(ranges) <= _MOST_RANGES:
            return self.listed([self._range(dates) for dates in ranges])
        return self.t(
            "on {n} days between {first} and {last}",
            n=self.number(len(self.timeline.numbers(ranges))),
            first=self.date(ranges[0].first),
            last=self.date(ranges[-1].last),
        )

    def on_weekdays(self, weekdays: Sequence[int]) -> str:
        names = self.t(WEEKDAYS).split()
        return self.t("on {weekdays}", weekdays=self.listed([names[n] for n in weekdays], 7))

    def _range(self, dates: DateRange) -> str:
        first, last = dates.first, dates.last
        if first == last:
            return self.t("on {day}", day=self.date(first))
        if (first.year, first.month) == (last.year, last.month):
            return self.t("from {day} to {last}", day=first.day, last=self.date(last))
        return self.t("from {first} to {last}", first=self.date(first), last=self.date(last))
