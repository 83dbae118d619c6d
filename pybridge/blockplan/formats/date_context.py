"""What the rest of a file says about a date: its year, and whether its day or month comes first."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property

from blockplan.calendar import Calendar, DateRange, Timeline
from blockplan.formats.dates import Written, ordered, parse_ends, parse_written, settled_order
from blockplan.formats.scalars import BadValue, shown

_HALF_A_YEAR, _YEAR = timedelta(183), timedelta(365)
_ADD_THE_YEAR = "Add the year, as in 4.1.2027 or KW 1/2027."


class DateContext:
    """`data` is all that the file holds. `calendar` grows as it is read, until `is_complete`."""

    def __init__(self, data: object, epoch: date) -> None:
        self._data, self._epoch = data, epoch
        self.calendar = Calendar(())
        self.span: DateRange | None = None
        self.is_complete = False

    def use(self, calendar: Calendar) -> None:
        self.calendar = calendar
        self.__dict__.pop("timeline", None)
        if periods := calendar.periods:
            self.span = DateRange(min(periods).first, max(period.last for period in periods))

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline.of(self.calendar)

    @cached_property
    def _day_first(self) -> bool | None:
        return settled_order(_texts(self._data))

    def written(self, value: object) -> Written:
        try:
            return parse_written(value, self._epoch)
        except BadValue:
            return parse_written(value, self._epoch, self._day_first)

    def ends(self, value: object) -> tuple[Written, Written]:
        try:
            return parse_ends(value, self._epoch, None)
        except BadValue:
            return parse_ends(value, self._epoch, self._day_first)

    def range(self, first: Written, last: Written) -> DateRange:
        """From the first day of one to the last day of the other, if that has one meaning."""
        text = shown(first.text if first is last else f"{first.text} – {last.text}")
        if first.year is not None or last.year is not None:
            return self._joined(first, last)
        if self.span is None:
            raise BadValue(f"{text} has no year.", _ADD_THE_YEAR)
        self._rule_out_other_readings(first, last, self.span)
        fitting = self.readings(first, last)
        if len(fitting) > 1:
            years = " or ".join(str(dates.first.year) for dates in fitting)
            raise BadValue(f"{text} has no year, and may be in {years}.", _ADD_THE_YEAR)
        if not fitting:
            message = f"{text} has no year, and lies outside the calendar, {_runs(self.span)}."
            raise BadValue(message, f"Correct it. {_ADD_THE_YEAR}")
        return fitting[0]

    def readings(self, first: Written, last: Written) -> list[DateRange]:
        """The meanings of a range with no year that touch the calendar, the earliest first."""
        assert self.span is not None
        found, faults = [], []
        for year in range(self.span.first.year - 1, self.span.last.year + 2):
            try:
                dated = replace(first, year=year)
                dates = self._joined(dated, dated if first is last else last)
            except BadValue as bad:
                faults += [bad] * (self.span.first.year <= year <= self.span.last.year)
                continue
            if _overlap(dates, self.span):
                found.append(dates)
        if faults and not found:
            raise faults[-1]
        return found

    def _joined(self, first: Written, last: Written) -> DateRange:
        """An end with no year takes that of the other, or the next if New Year lies between."""
        year = first.year if first.year is not None else last.year
        assert year is not None
        weekday = self.calendar.first_weekday

        def between(first_year: int, last_year: int) -> DateRange:
            begin = first.days_in(first_year, weekday).first
            return ordered(begin, last.days_in(last_year, weekday).last)

        if first.year is not None and last.year is not None:
            return between(first.year, last.year)
        if _place_in_year(last) < _place_in_year(first):
            dates = between(year - 1, year) if first.year is None else between(year, year + 1)
            # A long way round the year is more likely two dates in the wrong order.
            is_planned = self.span is None or (dates.first in self.span and dates.last in self.span)
            length = dates.last - dates.first
            if length <= _HALF_A_YEAR or (is_planned and first.month != last.month):
                return dates
        return between(year, year)

    def _rule_out_other_readings(self, first: Written, last: Written, span: DateRange) -> None:
        years = range(span.first.year, span.last.year + 1)
        if all(end.might_be == "month" and 2000 + end.number in years for end in (first, last)):
            message = f"{shown(first.text)} is ambiguous: it may be a day or a month."
            raise BadValue(message, "Write the year in full, as in June 2027 or 27 June 2027.")
        may_count_term = first.might_be == "week of term" and span.first.isocalendar().week != 1
        if may_count_term and first.number <= (span.last - span.first).days // 7 + 1:
            message = f"{shown(first.text)} is ambiguous: a week of the year, or of the term?"
            cure = f"Write CW {first.number} for the calendar week, or give the dates."
            raise BadValue(message, cure)

    def planning_day(self, dates: DateRange, at_end: bool) -> date:
        """The first or last planning day of a week or month; with none, its first or last day."""
        days = [self.timeline.days[n] for n in self.timeline.within(dates)]
        return (days or [dates.first, dates.last])[-1 if at_end else 0]

    def doubt(self, dates: DateRange) -> tuple[str, str] | None:
        """The message and the cure, if the dates seem to have the wrong year."""
        span, periods = self.span, self.calendar.periods
        if span is None:
            return None
        when = f"{dates.first} to {dates.last}" if dates.first < dates.last else dates.first
        if any(_overlap(dates, period) for period in periods):
            is_year_too_long = _YEAR <= dates.last - dates.first < _YEAR + timedelta(92)
            if is_year_too_long and (dates.first in span) != (dates.last in span):
                year = dates.first.year if dates.first in span else dates.last.year
                message = f"{when} lasts over a year, and runs out of the calendar."
                return message, f"Did you mean the year {year} for both?"
            return None
        years = range(span.first.year - 1, span.last.year + 1)
        moved = ((year, _in_year(dates, year)) for year in years)
        likely = [year for year, other in moved if any(_overlap(other, p) for p in periods)]
        # A list of holidays may well be that of the whole year.
        if not likely and (_overlap(dates, span) or not self.is_complete):
            return None
        where = "between the periods of" if _overlap(dates, span) else "outside"
        message = f"{when} lies {where} the calendar, {_runs(span)}."
        if not likely:
            return message, "Correct it, or remove it."
        return (
            message,
            f"Did you mean the year {min(likely, key=lambda y: abs(y - dates.first.year))}?",
        )


def _runs(span: DateRange) -> str:
    return f"which runs from {span.first} to {span.last}"


def _overlap(one: DateRange, other: DateRange) -> bool:
    return one.first <= other.last and other.first <= one.last


def _in_year(dates: DateRange, year: int) -> DateRange:
    first = date(year, dates.first.month, 1) + timedelta(dates.first.day - 1)
    return DateRange(first, first + min(dates.last - dates.first, _YEAR))


def _place_in_year(end: Written) -> tuple[int, int]:
    if end.unit == "week":
        with suppress(ValueError):
            return date.fromisocalendar(2020, end.number, 4).timetuple()[1:3]
    return end.month, end.number


def _texts(data: object) -> Iterator[str]:
    """A list or mapping that stands in several places is visited once."""
    waiting, seen = [data], set()
    while waiting:
        value = waiting.pop()
        if isinstance(value, str):
            yield value
        elif isinstance(value, Mapping | list | tuple) and id(value) not in seen:
            seen.add(id(value))
            waiting += value.values() if isinstance(value, Mapping) else value
