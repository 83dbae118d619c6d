"""The holidays and the breaks of a calendar, by name."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

from blockplan.calendar import DateRange, public_holidays
from blockplan.instances import CommonInstance
from blockplan.wording import Wording


@dataclass(frozen=True)
class TimeOff:
    dates: DateRange
    name: str


def time_off(instance: CommonInstance, words: Wording) -> list[TimeOff]:
    """In order. A break runs from the first day of a week to the last day of a week."""
    days, week_of = instance.timeline.days, instance.calendar.week_of
    breaks = (
        DateRange(week_of(days[n - 1]) + timedelta(7), week_of(days[n]) - timedelta(1))
        for n in instance.timeline.breaks
    )
    entries = [*_holidays(instance, words), *(TimeOff(dates, words.t("Break")) for dates in breaks)]
    return sorted(entries, key=lambda off: off.dates)


def _holidays(instance: CommonInstance, words: Wording) -> list[TimeOff]:
    """The workdays lost to holidays. Neighbours with one name, or with none, are joined."""
    timeline, region = instance.timeline, instance.calendar.region
    names = dict(timeline.holidays)
    if region and any(names.values()):
        # The package has English for most countries; German it has only where it is spoken.
        dialect = _dialect(region, words.language)
        spoken = public_holidays(region, {day.year for day in names}, dialect)
        names = {day: name and spoken.get(day, name) for day, name in names.items()}

    def stretch(day: date) -> tuple[int, int, str]:
        period = sum(dates.first <= day for dates in instance.calendar.periods)
        return period, bisect_left(timeline.days, day), names[day]

    joined = [list(same) for _, same in groupby(names, stretch)]
    return [
        TimeOff(DateRange(days[0], days[-1]), names[days[0]] or words.t("Day off"))
        for days in joined
    ]


def _dialect(region: str, language: str) -> str | None:
    from holidays import country_holidays

    supported = country_holidays(region.partition("-")[0]).supported_languages
    return next((code for code in supported if code.partition("_")[0] == language), None)
