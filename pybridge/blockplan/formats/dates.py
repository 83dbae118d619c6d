"""Dates, ranges and weekdays as people type them, in English and German."""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal

from blockplan.calendar import WEEKDAYS, DateRange
from blockplan.formats.scalars import BadValue, fold, shown, suggestion, trimmed
from blockplan.wording import MONTHS

EPOCH = date(1899, 12, 30)
"""Day 0 of a spreadsheet's serial numbers, unless the workbook counts from 1904."""

_WEEKDAY_NAMES = (
    "monday montag",
    "tuesday dienstag",
    "wednesday mittwoch",
    "thursday donnerstag",
    "friday freitag",
    "saturday samstag sonnabend",
    "sunday sonntag",
)
_MONTH_NAMES = tuple(
    " ".join(map(fold, names)) for names in zip(*map(str.split, MONTHS.values()), strict=True)
)


def _by_beginning(names: tuple[str, ...], shortest: int, plural: str = "") -> dict[str, int]:
    """The number for each name and each abbreviation. Of two, the later name wins."""
    return {
        (name + plural)[:length]: number
        for number, spellings in enumerate(names)
        for name in spellings.split()
        for length in range(shortest, len(name) + 2)
    }


_WEEKDAY = _by_beginning(_WEEKDAY_NAMES, 2, "s") | {"weds": 2}
_MONTH = _by_beginning(("jaenner", "", "mrz"), 3) | _by_beginning(_MONTH_NAMES, 3)
_TIME = r"(?:T|,? )(\d\d?:\d\d)(?::\d\d(?:\.\d+)?)? ?(?:[AP]M|Uhr)? ?(Z|UTC|[-+]\d\d:?\d\d)?$"
_UNTIL = r"(?i) (?:to|bis|until|through|-) |\.\.+(?!\.)|[–—…]|--"
_WRITE_ISO = "Write it as year-month-day, such as 2027-01-04."


def parse_date(value: object, epoch: date = EPOCH) -> date:
    """A date from a date cell, a serial number or text. What is ambiguous is refused."""
    if isinstance(value, str):
        day = _from_text(value, epoch)
    elif isinstance(value, datetime):
        day = value.date()
    elif isinstance(value, date):
        day = value
    elif isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        day = _from_text(shown(value).strip("“”"), epoch)
    else:
        raise _no_date(value)
    if not day.year >= 1950:
        raise BadValue(f"{shown(value)} lies before 1950.", f"Check the year. {_WRITE_ISO}")
    return day


def parse_range(value: object, epoch: date = EPOCH) -> DateRange:
    """One date, or two with "to", "bis", ".." or a dash between them."""
    if isinstance(value, str) and len(value) > 10 and (ends := _ends(_plain(value))):
        last = parse_date(ends[1], epoch)
        first = ends[0]
        # In "4.-8.1.2027" and "4.1.-8.1.2027", the first date borrows from the second.
        if re.fullmatch(r"\d\d?\.", first):
            first += f"{last.month}."
        if re.fullmatch(r"\d\d?\. ?\d\d?\.", first):
            first += str(last.year)
        return ordered(parse_date(first, epoch), last)
    day = parse_date(value, epoch)
    return DateRange(day, day)


def ordered(first: date, last: date) -> DateRange:
    if last < first:
        message = f"The range from {first} to {last} ends before it begins."
        raise BadValue(message, "Check the years, or swap the dates.")
    return DateRange(first, last)


def weekdays_in(value: object) -> list[int] | None:
    """The weekdays that "tue", "Dienstag" or "Mo-Fr" names; None for anything else."""
    if not isinstance(value, str) or len(value) > 40:
        return None
    ends = [_WEEKDAY.get(fold(end)) for end in re.split(f"{_UNTIL}|-", _plain(value))]
    first, last = ends[0], ends[-1]
    if first is None or last is None or len(ends) > 2:
        return None
    return [(first + n) % 7 for n in range((last - first) % 7 + 1)]


def parse_weekdays(value: object) -> list[int]:
    if (weekdays := weekdays_in(value)) is None:
        word = value if isinstance(value, str) else ""
        raise BadValue(f"Expected a weekday, but found {shown(value)}.", suggestion(word, WEEKDAYS))
    return weekdays


def _plain(text: str) -> str:
    if len(text) > 100:
        raise _no_date(text)
    text = unicodedata.normalize("NFKC", trimmed(text)).replace("‐", "-").replace("−", "-")
    text = re.sub(r"(\d{4})–(\d\d)–(\d\d)", r"\1-\2-\3", text)
    return " ".join(text.removeprefix("'").split())


def _ends(text: str) -> list[str] | None:
    text = re.sub(r"(?i)^(from|vom|von) ", "", text)
    ends = re.split(_UNTIL, text)
    if len(ends) == 1 and (
        joined := re.fullmatch(r"(\d{4}-\d\d-\d\d) ?[-/] ?(\d{4}-\d\d-\d\d)", text)
        or re.fullmatch(r"(\d+[./][\d./ ]*)-( ?\d+[./][\d./ ]+)", text)
    ):
        ends = list(joined.groups())
    return [end.strip() for end in ends] if len(ends) == 2 else None


def _from_text(typed: str, epoch: date) -> date:
    if len(typed) == 10 and typed[4] == typed[7] == "-":
        with suppress(ValueError):
            return date.fromisoformat(typed)
    text = _without_time(_plain(typed))
    if serial := re.fullmatch(r"([3-7]\d{4})([.,]\d+)?", text):
        return epoch + timedelta(int(serial[1]))
    named = re.fullmatch(r"([^\W\d]+)\.?,? (.+)", text)
    weekday = _WEEKDAY.get(fold(named[1])) if named else None
    year, month, day = _parts(named[2] if named and weekday is not None else text)
    try:
        found = date(year, month, day)
    except ValueError:
        raise BadValue(f"There is no such date as {shown(typed)}.", _mend(year, month)) from None
    if weekday not in (None, found.weekday()):
        message = f"{shown(typed)} contradicts itself: {found} is a {found:%A}."
        raise BadValue(message, "Correct the weekday or the date.")
    return found


def _without_time(text: str) -> str:
    if not (clock := re.search(_TIME, text)):
        return text
    if clock[2] and int(clock[1].replace(":", "")):
        message = f"{shown(text)} is ambiguous: its day depends on the time zone."
        raise BadValue(message, _WRITE_ISO)
    return text[: clock.start()]


def _parts(text: str) -> tuple[int, int, int]:
    """Year, month and day."""
    if found := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(20\d\d)(\d\d)(\d\d)", text):
        year, month, day = (int(part) for part in found.groups() if part)
        return year, month, day
    if found := re.fullmatch(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4}|\d\d)", text):
        return _year(found[3]), int(found[2]), int(found[1])
    if found := re.fullmatch(r"(\d\d?)[-/](\d\d?)[-/](\d{4}|\d\d)", text):
        one, other, year = int(found[1]), int(found[2]), _year(found[3])
        if len(found[3]) == 2 or (one != other and max(one, other) <= 12):
            message = f"{shown(text)} is ambiguous: the day or the month may come first."
            raise BadValue(message, _WRITE_ISO)
        return year, min(one, other), max(one, other)
    day_pattern, month_pattern = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>[^\W\d]+)"
    for pattern in f"{day_pattern}[-. ]*{month_pattern}", f"{month_pattern}[. ]+{day_pattern}":
        found = re.fullmatch(pattern + r"[-., ]+(?P<year>\d{4}|\d\d)", text)
        if found and fold(found["month"]) in _MONTH:
            return _year(found["year"]), _MONTH[fold(found["month"])] + 1, int(found["day"])
    raise _no_date(text)


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _mend(year: int, month: int) -> str:
    if not (1 <= month <= 12 and 1 <= year < 9999):
        return _WRITE_ISO
    last = date(year + month // 12, month % 12 + 1, 1) - timedelta(1)
    return f"The last day of that month is {last}."


def _no_date(value: object) -> BadValue:
    return BadValue(f"Expected a date, but found {shown(value)}.", _WRITE_ISO)
