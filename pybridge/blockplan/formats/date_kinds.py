"""The kinds of value that name days: dates, ranges, weekdays, and regions with their holidays."""

from __future__ import annotations

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from blockplan.calendar import WEEKDAYS, DateRange, DaySet
from blockplan.formats import limits
from blockplan.formats.dates import ordered, parse_date, parse_range, parse_weekdays, weekdays_in
from blockplan.formats.document import Path
from blockplan.formats.kinds import Kind, ListOf, Reader, Schema
from blockplan.formats.records import Field, Record
from blockplan.formats.scalars import BadValue, closest, parse_name, shown, suggestion


class Day(Kind):
    def read(self, value: object, at: Path, reader: Reader) -> date:
        return parse_date(value, reader.document.epoch)

    def write(self, value: date) -> str:
        return value.isoformat()

    def schema(self) -> Schema:
        return {"type": "string", "format": "date"}


def range_of(values: Mapping[str, Any]) -> DateRange:
    return ordered(values["from"], values["to"])


FROM = Field("from", Day(), "The first day.", "von|start|beginn|first", required=True)
TO = Field("to", Day(), "The last day, which is included.", "bis|end|ende|until", required=True)
RANGE = Record("a range of dates", lambda **ends: range_of(ends), (FROM, TO))


class Dates(Kind):
    """One date or a range."""

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, Mapping):
            return RANGE.read(value, at, reader)
        return parse_range(value, reader.document.epoch)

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
        if isinstance(value, str) and not re.search(r"\d", value):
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


class Region(Kind):
    """A country or a part of one that the `holidays` package knows."""

    def read(self, value: object, at: Path, reader: Reader) -> str:
        import holidays  # slow to import, and most instances have no region

        typed = parse_name(value)
        country, _, part = re.sub(r"\s*[-–_/ ]\s*", "-", typed, count=1).upper().partition("-")
        unknown = f"There is no region {shown(typed)}."
        try:
            if not re.fullmatch("[A-Z]{2,3}", country):
                raise NotImplementedError
            known = holidays.country_holidays(country)
        except NotImplementedError:
            raise BadValue(unknown, _some_region(typed)) from None
        if not getattr(known, "country", None):
            raise BadValue(unknown, _some_region(typed))
        if not part:
            return str(known.country)
        parts = {code: code for code in known.subdivisions} | dict(known.subdivisions_aliases)
        regions = {name.upper(): f"{known.country}-{code}" for name, code in parts.items()}
        if part not in regions:
            codes = dict.fromkeys([*regions.values(), known.country])
            raise BadValue(unknown, suggestion(typed, codes))
        return regions[part]

    def schema(self) -> Schema:
        return {"type": "string", "pattern": "^[A-Z]{2}(-.+)?$", "examples": ["DE-BE", "AT"]}


def _some_region(typed: str) -> str:
    import holidays

    regions = {"Germany": "DE", "Deutschland": "DE", "Austria": "AT", "Österreich": "AT"}
    for country in "CH", "AT", "DE":
        aliases = holidays.country_holidays(country).subdivisions_aliases
        regions |= {name: f"{country}-{code}" for name, code in aliases.items()}
    if meant := closest(typed, regions, cutoff=0.8):
        return f"Did you mean “{regions[meant]}”?"
    return "Write the ISO code of a country or of a part of it, such as DE, DE-BE or US-IL."
