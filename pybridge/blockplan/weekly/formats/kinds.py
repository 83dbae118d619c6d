"""The kinds of value that only weekly timetables have: times, windows, weeks and classes."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any

from blockplan.calendar import WEEKDAYS
from blockplan.formats import limits, lists
from blockplan.formats.compound_kinds import Takers, is_number
from blockplan.formats.document import Path
from blockplan.formats.kinds import Keyword, Kind, ListOf, Number, Reader, Reference, Schema
from blockplan.formats.records import Record
from blockplan.formats.scalars import (
    BadValue,
    fold,
    is_blank,
    parse_name,
    parse_number,
    shown,
    suggestion,
    trimmed,
)
from blockplan.weekly.instance import OneOf
from blockplan.weekly.times import MIDNIGHT, clock, week_ranges

COURSE = Reference("course", "courses")
TEACHER = Reference("teacher", "teachers")
ROOM = Reference("room", "rooms")

_TIME = re.compile(r"'?(\d\d?)(?:([:.])(\d\d)(?::00)?)? ?(uhr|[ap]\.?m\.?)?")
_UNTIL = r" ?(?:-|–|—|\.\.|\bto\b|\bbis\b|\buntil\b) ?"
_WEEK_RUN = re.compile(rf"(\d{{1,9}})(?:{_UNTIL}(\d{{1,9}}))?")


class Time(Kind):
    """A time of day, as text or as a spreadsheet holds it. It becomes minutes after midnight."""

    def read(self, value: object, at: Path, reader: Reader) -> int:
        minutes = _minutes(value, reader.document.in_cells)
        if minutes is None or minutes != int(minutes) or not 0 <= minutes <= MIDNIGHT:
            cure = 'Write hours and minutes from "00:00" to "24:00", such as "08:15".'
            raise BadValue(f"Expected a time of day, but found {shown(value)}.", cure)
        return int(minutes)

    def write(self, value: int) -> str:
        return clock(value)

    def text(self, data: Any) -> str:
        return str(data)

    def schema(self) -> Schema:
        return {"type": "string", "pattern": "^(([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00)$"}


def _minutes(value: object, in_cells: bool) -> float | None:
    if isinstance(value, datetime):
        # A spreadsheet keeps 24:00 as its first day.
        is_midnight = value.year < 1905 and value.time() == time()
        return MIDNIGHT if is_midnight else None
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, float) and in_cells and 0 < value < 1:
        return round(value * MIDNIGHT, 2)
    if isinstance(value, timedelta):
        return round(value.total_seconds()) / 60
    if not isinstance(value, str) or not (found := _TIME.fullmatch(_plain(value[:100]))):
        return None
    hour, mark, minute, word = int(found[1]), found[2], int(found[3] or 0), found[4] or ""
    # Alone, 8 and 8.50 may be numbers of hours.
    if minute > 59 or (mark != ":" and not word):
        return None
    if word.startswith(("a", "p")):
        return (hour % 12 + 12 * word.startswith("p")) * 60 + minute if 1 <= hour <= 12 else None
    return hour * 60 + minute


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", trimmed(text)).lower().split())


class Stretch(Record):
    """A record with the times `from` and `to`, and perhaps `days`; as text "mon 08:00-13:00"."""

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, str):
            value = self._fields_in(value)
        return super().read(value, at, reader)

    def _fields_in(self, text: str) -> dict[str, str]:
        plain = _plain(text[:200])
        first = re.search(r"(?:\b(?:from|von|ab|to|bis|until) )?\d|$", plain)
        assert first is not None
        days, times = plain[: first.start()].strip(" :,"), plain[first.start() :]
        ends = re.split(_UNTIL, re.sub(r"^(from|von|ab) ", "", times))
        is_lone_time = len(ends) == 1 and times[:1].isdigit()
        if len(ends) > 2 or is_lone_time or len(text) > 200 or re.search(r"(to|bis)$", days):
            cure = "Write mon-wed 08:00-13:00, fri from 13:00, or just the days or the times."
            raise BadValue(f"{shown(text)} can't be read as {self.noun}.", cure)
        fields = {"days": days, **dict(zip(("from", "to"), ends, strict=False))}
        return {key: value for key, value in fields.items() if value}

    def from_text(self, item: str, reader: Reader) -> Iterable[object]:
        return [item]

    def text(self, data: Any) -> str:
        days = "" if "days" not in data else ", ".join(data["days"]) or lists.NONE
        if "from" in data and "to" in data:
            return f"{days} {data['from']}-{data['to']}".strip()
        times = [f"{key} {data[key]}" for key in ("from", "to") if key in data]
        return " ".join([days, *times]).strip() or f"{WEEKDAYS[0]}-{WEEKDAYS[-1]}"


class Windows(ListOf):
    """In text, a comma between weekdays belongs to the window: "mon, wed 08:00-10:00"."""

    def split(self, text: str, reader: Reader) -> list[str]:
        return lists.split(re.sub(r"(?i)(\d|uhr|[ap]m) ?,", r"\1;", text), at_commas=False)


class WeekNumbers(Kind):
    """A list of numbers; as text "1-7, 9", or as calendar weeks "KW 15-21, 23"."""

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if is_number(value):
            message = f"{shown(value)} is ambiguous: it may be a number of weeks or one week."
            raise BadValue(message, "Write the weeks as in “weeks 1-7” or “week 7”.")
        items = value if isinstance(value, list | tuple | range | set | frozenset) else [value]
        return tuple(sorted({week for item in items for week in self._in(item, reader)}))

    def _in(self, item: object, reader: Reader) -> Iterable[int]:
        if not isinstance(item, str):
            yield parse_number(item, 1, limits.WEEKS)
            return
        if word := re.match(r"kw|cw", _plain(item)):
            for run in filter(None, map(str.strip, re.split("[,;]", _plain(item)))):
                yield from _calendar_weeks(f"{word[0]} {run.removeprefix(word[0])}", reader)
            return
        text = re.sub(r"^'?(weeks?|wochen?)\b", "", _plain(item)).strip("[] ")
        for run in dict.fromkeys(filter(None, map(str.strip, re.split("[,;]", text)))):
            if not (found := _WEEK_RUN.fullmatch(run)):
                cure = "Write numbers and ranges, such as 1-7, 9."
                raise BadValue(f"Expected weeks, but found {shown(item)}.", cure)
            first, last = (parse_number(n, 1, limits.WEEKS) for n in (found[1], found[2] or run))
            if last < first:
                raise BadValue(f"The weeks {shown(run)} end before they begin.", "Swap them.")
            yield from range(first, last + 1)

    def write(self, value: Any) -> Any:
        return list(value)

    def text(self, data: Any) -> str:
        # The word keeps a spreadsheet from taking 1-7 for a date.
        return f"week{'s' * (len(data) > 1)} {week_ranges(data)}" if data else lists.NONE

    def schema(self) -> Schema:
        numbers = {"type": "array", "items": Number(1, limits.WEEKS).schema()}
        return {"anyOf": [numbers, {"type": "string", "pattern": "^[0-9][-0-9, ]*$"}]}


def _calendar_weeks(text: str, reader: Reader) -> list[int]:
    """The numbers of the planning weeks that are meant by "KW 15-20"."""
    timeline = reader.dates.timeline
    days = timeline.within(reader.dates.range(*reader.dates.ends(text)))
    if not days:
        raise BadValue(f"{shown(text)} has no planning day.", "Correct it, or remove it.")
    return [number for number, week in enumerate(timeline.weeks, 1) if week.start in days]


_PARITY = {"odd": "odd", "ungerade": "odd", "even": "even", "gerade": "even"}


class WeekSet(WeekNumbers):
    """Numbers, `odd` or `even`."""

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, str) and not re.search(r"\d|\[", value):
            if (word := re.sub("(weeks|wochen)$", "", fold(value[:100]))) not in _PARITY:
                cure = "Write odd, even, or numbers and ranges such as 1-7, 9."
                raise BadValue(f"Expected weeks, but found {shown(value)}.", cure)
            return _PARITY[word]
        return super().read(value, at, reader)

    def write(self, value: Any) -> Any:
        return value if isinstance(value, str) else super().write(value)

    def text(self, data: Any) -> str:
        return data if isinstance(data, str) else super().text(data)

    def schema(self) -> Schema:
        return {"anyOf": [{"enum": ["odd", "even"]}, *super().schema()["anyOf"]]}


class Weeks(Record):
    """A set of weeks, or `{one_of: [...]}` of them; as text "odd or even"."""

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, str):
            if fold(value[:100]) in ("all", "alle"):
                return None
            options = re.split(r"(?i)\b(?:or|oder)\b", value)
            value = {"one_of": list(filter(str.strip, options))} if options[1:] else value
        if isinstance(value, Mapping):
            return super().read(value, at, reader)
        return WeekSet().read(value, at, reader)

    def write(self, value: Any) -> Any:
        if isinstance(value, OneOf):
            return {"one_of": list(map(WeekSet().write, value.one_of))}
        return WeekSet().write(value)

    def text(self, data: Any) -> str:
        if not isinstance(data, dict):
            return WeekSet().text(data)
        options = list(map(WeekSet().text, data["one_of"]))
        return " or ".join(options) + " or" * (len(options) < 2)

    def schema(self) -> Schema:
        return {"anyOf": [*WeekSet().schema()["anyOf"], super().schema()]}


class Names(ListOf):
    """One that is given twice counts once. A dash could mean none as well as all, so is refused."""

    def omits(self, value: object, reader: Reader) -> bool:
        return is_blank(value)

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, str) and value.strip() in lists.NOTHING:
            message = f"{shown(value)} is ambiguous: it may mean none, or the default."
            raise BadValue(message, f"Write {lists.NONE} for none, or leave it empty.")
        names = super().read(value, at, reader)
        return names and tuple(dict.fromkeys(names))


class GroupNames(Names, Takers):
    pass


class ClassOfCourse(Record):
    """A list of groups, or a record that differs from its course in more."""

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, Mapping):
            return super().read(value, at, reader)
        return self.build(self["groups"].kind.read(value, at, reader))

    def write(self, value: Any) -> Any:
        data = super().write(value)
        return data["groups"] if list(data) == ["groups"] else data

    def schema(self) -> Schema:
        return {"anyOf": [*self["groups"].kind.schema()["anyOf"], super().schema()]}


@dataclass(frozen=True)
class Classes(Keyword):
    """A keyword, or a list."""

    listed: ListOf

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, list | tuple) or value == lists.NONE:
            return self.listed.read(value, at, reader)
        try:
            return super().read(value, at, reader)
        except BadValue as bad:
            where = "on the sheet Classes" if reader.document.in_cells else "as in [[A, B], [C]]"
            raise BadValue(bad.message, f"{bad.cure[:-1]}, or list the classes {where}.") from None

    def write(self, value: Any) -> Any:
        return value if isinstance(value, str) else self.listed.write(value)

    def text(self, data: Any) -> str:
        return data or lists.NONE

    def schema(self) -> Schema:
        return {"anyOf": [super().schema(), self.listed.schema()]}


class Timezone(Kind):
    def read(self, value: object, at: Path, reader: Reader) -> str:
        from zoneinfo import available_timezones

        typed, zones = parse_name(value), sorted(available_timezones())
        for zone in zones:
            if zone.casefold() == typed.casefold().replace(" ", "_"):
                return zone
        cities = [zone for zone in zones if fold(zone.rpartition("/")[2]) == fold(typed)]
        cure = suggestion(cities[0] if cities else typed, zones)
        if not cure.startswith("Did"):
            cure = "Write a name such as Europe/Berlin."
        raise BadValue(f"There is no time zone {shown(typed)}.", cure)

    def schema(self) -> Schema:
        return {"type": "string", "examples": ["Europe/Berlin"]}
