"""The kinds of value that name days: dates, ranges and weekdays."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from blockplan.calendar import WEEKDAYS, DateRange, DaySet
from blockplan.formats import limits
from blockplan.formats.dates import MonthCell, Written, is_month, parse_weekdays, weekdays_in
from blockplan.formats.document import Path
from blockplan.formats.kinds import FAILED, Kind, ListOf, Reader, Schema
from blockplan.formats.records import Entry, Field, Record
from blockplan.formats.scalars import BadValue, shown


@dataclass(frozen=True)
class Day(Kind):
    """A week or a month stands for its first planning day or, `at_end`, for its last."""

    at_end: bool = False

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        written = reader.dates.written(value)
        dates = _range(written, written, at, reader)
        _warn_of_month_cell(value, at, reader)
        if written.unit == "day":
            return dates.first
        reader.seen["stands for a day", at] = written.unit
        return reader.dates.planning_day(dates, self.at_end)

    def write(self, value: date) -> str:
        return value.isoformat()

    def schema(self) -> Schema:
        return {"type": "string", "format": "date"}


class _End(Day):
    """One end of a range, whose year may follow from the other."""

    def read(self, value: object, at: Path, reader: Reader) -> Written:
        written = reader.dates.written(value)
        if written.year is not None:
            written.days_in(written.year)  # so that a fault is named at this end
        if self.at_end:
            _warn_of_month_cell(value, at, reader)
        return written


def _range(first: Written, last: Written, at: Path, reader: Reader) -> DateRange:
    dates = reader.dates.range(first, last)
    if reader.doubts_dates and (doubt := reader.dates.doubt(dates)):
        reader.warn_at("outside the calendar", at, *doubt)
    return dates


def _warn_of_month_cell(value: object, at: Path, reader: Reader) -> None:
    if isinstance(value, MonthCell):
        month = Written("", "month", value.year, value.month).days_in(value.year)
        message = f"The cell shows a month, but holds the one day {value.date()}."
        cure = (
            f"For the whole month, write {month.first} to {month.last}, or the dates as “from” "
            "and “to”. For the one day, format the cell as a full date."
        )
        reader.warn_at("month cell", at, message, cure)


FROM = Field("from", _End(), "The first day.", "von|start|beginn|first", required=True)
TO = Field(
    "to", _End(at_end=True), "The last day, which is included.", "bis|end|ende|until", required=True
)


class Dated(Record):
    """A record with the fields FROM and TO, which it reads together."""

    def read_fields(
        self, entry: Entry, mapping: Mapping[Any, object], fields: Sequence[Field]
    ) -> None:
        super().read_fields(entry, mapping, fields)
        if (first := entry.get("from")) and (last := entry.get("to")):
            at = (*entry.at, entry.keys["from"])
            try:
                dates = _range(first, last, at, entry.reader)
                entry.values |= {"from": dates.first, "to": dates.last}
            except BadValue as bad:
                entry.refuse(None, bad.message, bad.cure)
                entry.values["from"] = FAILED


def range_of(values: Mapping[str, Any]) -> DateRange:
    return DateRange(values["from"], values["to"])


RANGE = Dated("a range of dates", lambda **ends: range_of(ends), (FROM, TO))


class CalendarRecord(Record):
    """Each part, once it is read, helps to read the dates that follow."""

    def read_fields(
        self, entry: Entry, mapping: Mapping[Any, object], fields: Sequence[Field]
    ) -> None:
        dates = entry.reader.dates
        for field in sorted(fields, key=lambda field: field.key not in ("workdays", "week_starts")):
            super().read_fields(entry, mapping, [field])
            if hasattr(dates.calendar, field.key) and (value := entry.get(field.key)) is not None:
                dates.use(replace(dates.calendar, **{field.key: value}))
        dates.is_complete = True


class Dates(Kind):
    """One date or a range."""

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, Mapping):
            return RANGE.read(value, at, reader)
        _warn_of_month_cell(value, at, reader)
        return _range(*reader.dates.ends(value), at, reader)

    def write(self, value: DateRange) -> Any:
        first, last = value.first.isoformat(), value.last.isoformat()
        return first if first == last else {"from": first, "to": last}

    def text(self, data: Any) -> str:
        return data if isinstance(data, str) else f"{data['from']} to {data['to']}"

    def schema(self) -> Schema:
        return {"anyOf": [Day().schema(), RANGE.schema()]}


class Periods(ListOf):
    def read(self, value: object, at: Path, reader: Reader) -> Any:
        # "[first, last]" looks like a range, but would be two periods of one day.
        items = [item for _, item in self.entries(value, at, reader)]
        periods = super().read(value, at, reader)
        lone = [dates.first == dates.last for dates in periods]
        if lone == [True, True] and not any(isinstance(item, Mapping) for item in items):
            cure = f"Write {{from: {periods[0].first}, to: {periods[1].first}}}."
            raise BadValue("Two lone dates are ambiguous: they may be the ends of a period.", cure)
        if periods:
            first, last = min(periods).first, max(dates.last for dates in periods)
            if (last - first).days > limits.YEARS * 366 or last.year > 2199:
                limit = f"The limit is {limits.YEARS} years, before 2200."
                raise BadValue(f"They run from {first} to {last}. {limit}", "Check the years.")
        return periods

    def write(self, value: Any) -> Any:
        return [{"from": dates.first.isoformat(), "to": dates.last.isoformat()} for dates in value]


class _WeekdayRange(Kind):
    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, str) and len(words := value.split()) > 1 and not weekdays_in(value):
            return [day for word in words for day in parse_weekdays(word)]
        return parse_weekdays(value)

    def write(self, value: int) -> str:
        return WEEKDAYS[value]

    def schema(self) -> Schema:
        return {"enum": list(WEEKDAYS)}


class Weekday(_WeekdayRange):
    def read(self, value: object, at: Path, reader: Reader) -> int:
        first, *others = super().read(value, at, reader)
        if others:
            raise BadValue(f"{shown(value)} is more than one weekday.", "Write one, such as sun.")
        return int(first)

    def schema(self) -> Schema:
        return {"type": "string", **super().schema()}


class Weekdays(ListOf):
    def __init__(self, may_be_empty: bool = False) -> None:
        super().__init__(_WeekdayRange(), limits.DATES, may_be_empty)

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        return tuple(sorted({day for days in super().read(value, at, reader) for day in days}))


class _DatesOrWeekday(Dates):
    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, str) and not re.search(r"\d", value) and not is_month(value):
            return _WeekdayRange().read(value, at, reader)
        return super().read(value, at, reader)

    def schema(self) -> Schema:
        return {"anyOf": [_WeekdayRange().schema(), *super().schema()["anyOf"]]}


class Days(ListOf):
    """Dates, ranges and weekdays in one list."""

    def __init__(self) -> None:
        super().__init__(_DatesOrWeekday(), limits.DATES)

    def read(self, value: object, at: Path, reader: Reader) -> DaySet:
        items = super().read(value, at, reader)
        weekdays = {day for item in items if isinstance(item, list) for day in item}
        dates = tuple(item for item in items if isinstance(item, DateRange))
        return DaySet(dates, tuple(sorted(weekdays)))

    def write(self, value: DaySet) -> Any:
        return [*(WEEKDAYS[day] for day in value.weekdays), *super().write(value.dates)]
