"""From dates to planning days, weeks and breaks."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


@dataclass(frozen=True, order=True)
class DateRange:
    """Both ends are included; one date is a range with `first == last`."""

    first: date
    last: date

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __iter__(self) -> Iterator[date]:
        return map(date.fromordinal, range(self.first.toordinal(), self.last.toordinal() + 1))


@dataclass(frozen=True)
class DaySet:
    """Days named by date or by weekday (0 is Monday)."""

    dates: tuple[DateRange, ...] = ()
    weekdays: tuple[int, ...] = ()

    def __contains__(self, day: date) -> bool:
        return day.weekday() in self.weekdays or any(day in dates for dates in self.dates)


@dataclass(frozen=True)
class Calendar:
    """The calendar as the planner states it. `not_holidays` takes holidays of the region back."""

    periods: tuple[DateRange, ...]
    workdays: tuple[int, ...] = (0, 1, 2, 3, 4)
    region: str | None = None
    holidays: tuple[DateRange, ...] = ()
    not_holidays: tuple[DateRange, ...] = ()
    week_starts: int | None = None

    @property
    def first_weekday(self) -> int:
        """As stated, or Monday; but a working week that runs from Sunday into Monday is not cut."""
        if self.week_starts is not None:
            return self.week_starts
        free = set(range(7)) - set(self.workdays)
        return max(free) + 1 if free and not free & {0, 6} else 0

    def week_of(self, day: date) -> date:
        """The first day of the week that holds this day."""
        return day - timedelta((day.weekday() - self.first_weekday) % 7)


@dataclass(frozen=True)
class Timeline:
    """Planning days, numbered from 0 by their place in `days`.

    `weeks` holds each week's day numbers, and `breaks` the numbers of the days that come right
    after a break. `holidays` are the workdays within the periods that are lost, each with the
    region's name for it or "".
    """

    days: tuple[date, ...]
    weeks: tuple[range, ...]
    breaks: tuple[int, ...]
    holidays: Mapping[date, str]

    @classmethod
    def of(cls, calendar: Calendar) -> Timeline:
        workdays = sorted(
            {
                day
                for dates in calendar.periods
                for day in dates
                if day.weekday() in calendar.workdays
            }
        )
        holidays = _holidays(calendar, workdays)
        days = tuple(day for day in workdays if day not in holidays)
        week = [calendar.week_of(day).toordinal() for day in days]
        firsts = [n for n in range(len(days)) if n == 0 or week[n] != week[n - 1]]
        weeks = tuple(map(range, firsts, [*firsts[1:], len(days)]))
        breaks = tuple(n for n in firsts[1:] if week[n] > week[n - 1] + 7)
        return cls(days, weeks, breaks, holidays)

    @cached_property
    def number(self) -> Mapping[date, int]:
        """The number of each planning day."""
        return {day: n for n, day in enumerate(self.days)}

    @cached_property
    def months(self) -> tuple[range, ...]:
        """The day numbers of each calendar month that has a planning day."""
        months = groupby(range(len(self.days)), lambda n: self.days[n].replace(day=1))
        return tuple(range(days[0], days[-1] + 1) for days in (list(same) for _, same in months))

    def within(self, dates: DateRange) -> range:
        """The numbers of the planning days in a range."""
        return _within(self.days, dates)

    def numbers(self, ranges: Iterable[DateRange]) -> list[int]:
        """The numbers of the planning days in any of the ranges, ascending."""
        return sorted({n for dates in ranges for n in self.within(dates)})

    def among(self, days: DaySet) -> list[int]:
        """The numbers of the planning days in the set, ascending."""
        numbers = self.numbers(days.dates)
        if not days.weekdays:
            return numbers
        by_weekday = (n for n, day in enumerate(self.days) if day.weekday() in days.weekdays)
        return sorted({*numbers, *by_weekday})


def _within(days: list[date] | tuple[date, ...], dates: DateRange) -> range:
    return range(bisect_left(days, dates.first), bisect_right(days, dates.last))


def _holidays(calendar: Calendar, workdays: list[date]) -> dict[date, str]:
    def among(ranges: Iterable[DateRange]) -> set[date]:
        return {workdays[n] for dates in ranges for n in _within(workdays, dates)}

    public = public_holidays(calendar.region, {d.year for d in workdays}) if calendar.region else {}
    lost = (public.keys() - among(calendar.not_holidays)) | among(calendar.holidays)
    return {day: public.get(day, "") for day in workdays if day in lost}


def public_holidays(
    region: str, years: Iterable[int], language: str | None = None
) -> dict[date, str]:
    """The public holidays of a region such as "DE" or "DE-BE", by default in its own language."""
    import holidays  # slow to import, and most instances have no region

    country, _, subdivision = region.partition("-")
    # With no language the package would follow the machine's locale.
    language = language or holidays.country_holidays(country).default_language
    return dict(holidays.country_holidays(country, subdivision or None, years, language=language))
