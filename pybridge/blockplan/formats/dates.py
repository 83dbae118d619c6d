"""Days, weeks, months, ranges and weekdays as people type them, in English and German."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Literal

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
_SLASHED = r"(?<![\d./])(\d\d?)([-/])(\d\d?)\2(\d{4}|\d\d)(?![\d/])"
_WEEK = r"(?P<word>kw|cw|kalenderwoche|calendar week|week|woche|wk|w)"
_WEEK_FORMS = (
    rf"{_WEEK}\.? ?(?P<week>\d\d?)(?:(?:[ ,/.-]+(?=\d{{4}})|/)(?P<year>\d{{4}}|\d\d))?",
    rf"(?P<week>\d\d?)\.? ?{_WEEK}(?:[ ,/]+(?P<year>\d{{4}}))?",
    rf"(?P<year>\d{{4}})[-/ ]?{_WEEK} ?(?P<week>\d\d?)",
)
_MONTH_FORMS = (
    r"(?P<month>[^\W\d]+)\.?(?:[-/ ]*(?P<year>\d{4}))?",
    r"(?P<month>\d\d?)[./](?P<year>\d{4})",
    r"(?P<year>\d{4})-(?P<month>\d\d)",
)


class MonthCell(datetime):
    """A date cell that shows no day, such as "Jun-27". It holds the first of the month."""


@dataclass(frozen=True)
class Written:
    """A day, a calendar week or a month as it is written, perhaps without its year.

    `number` is that of the day or the week. `might_be` names another reading, which only the
    calendar can rule out: "Jun 27" may be a month, and "week 3" the third week of the term.
    """

    text: str
    unit: Literal["day", "week", "month"]
    year: int | None
    month: int = 1
    number: int = 1
    weekday: int | None = None
    might_be: Literal["month", "week of term"] | None = None

    def days_in(self, year: int, first_weekday: int = 0) -> DateRange:
        """A calendar week is the week that holds its Thursday, whichever day weeks begin on."""
        try:
            if self.unit == "week":
                thursday = date.fromisocalendar(year, self.number, 4)
                first = thursday - timedelta((3 - first_weekday) % 7)
                return DateRange(first, first + timedelta(6))
            first = date(year, self.month, self.number)
            last = _last_of_month(year, self.month) if self.unit == "month" else first
        except (ValueError, OverflowError):
            if self.unit == "week":
                message = f"There is no such week as {shown(self.text)}."
                raise BadValue(message, "A year has 52 or 53 weeks.") from None
            message = f"There is no such date as {shown(self.text)}."
            raise BadValue(message, _mend(year, self.month)) from None
        if self.weekday not in (None, first.weekday()):
            message = f"{shown(self.text)} contradicts itself: {first} is a {first:%A}."
            raise BadValue(message, "Correct the weekday or the date.")
        if year < 1950:
            raise BadValue(f"{shown(self.text)} lies before 1950.", f"Check the year. {_WRITE_ISO}")
        return DateRange(first, last)


def parse_date(value: object) -> date:
    """A date that is complete in itself. What is ambiguous is refused."""
    day = parse_written(value)
    if day.year is None or day.unit != "day":
        raise _no_date(value)
    return day.days_in(day.year).first


def parse_written(value: object, epoch: date = EPOCH, day_first: bool | None = None) -> Written:
    """From a date cell, a serial number or text. `day_first` says how 04/01/2027 is meant."""
    if isinstance(value, date):
        return _day(str(value), value)
    if isinstance(value, str):
        return _from_text(value, epoch, day_first)
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        # As a number, 16.10 can't be told from 16.1.
        found = _from_text(shown(value).strip("“”"), epoch, day_first)
        if found.year is not None and found.unit == "day":
            return found
    raise _no_date(value)


def parse_ends(value: object, epoch: date, day_first: bool | None) -> tuple[Written, Written]:
    """Both ends of a range with "to", "bis", ".." or a dash; or else the one date twice."""
    if not isinstance(value, str) or _is_iso(value) or not (ends := _ends(_plain(value))):
        only = parse_written(value, epoch, day_first)
        return only, only
    one, other = ends
    # In "4.-8.1.2027", "47-49 KW", "KW 47-49" and "Jan 4-8", one end borrows from the other.
    if re.fullmatch(r"\d\d?\.?", one):
        last = parse_written(other, epoch, day_first)
        if last.unit == "month" or (last.might_be == "month" and f"{one}.." in value):
            only = parse_written(value, epoch, day_first)
            return only, only
        year = None if last.unit == "week" else last.year
        return replace(last, text=one, number=int(one.strip(".")), year=year, weekday=None), last
    first = parse_written(one, epoch, day_first)
    if word := re.match(r"[^\W\d]+\.? ?(?=\d\d?$)", one):
        other = word[0] + other if re.fullmatch(r"\d\d?([ ,/]+\d{4}|/\d\d)?", other) else other
    return first, parse_written(other, epoch, day_first)


def settled_order(texts: Iterable[str]) -> bool | None:
    """Whether the day comes first in all dates such as 04/01/2027; None if they don't show it.

    Excel saves 2027-01-04 as 1/4/2027 or as 04/01/2027, by the country, but all dates alike.
    """
    dates = [found.groups() for text in texts for found in re.finditer(_SLASHED, text[:10_000])]
    firsts, seconds, years = ({int(parts[n]) for parts in dates} for n in (0, 2, 3))
    day_first, month_first = max(firsts, default=0) > 12, max(seconds, default=0) > 12
    # In 27-01-04 and 27-02-26, what stays the same is the year.
    year_first = day_first and len(firsts) < len(years) and max(years) <= 31
    is_alone = len(set(dates)) == 1 and day_first and max(years) <= 31
    return None if day_first == month_first or year_first or is_alone else day_first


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


def is_month(text: str) -> bool:
    """Whether the text begins with the name of a month."""
    return fold(re.split(r"\W", text.strip()[:40])[0]) in _MONTH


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
        or re.fullmatch(rf"(?i)({_WEEK}\.? ?\d\d?(?:/\d+)?) ?-(?! ?\d{{4}})([^-]+)", text)
        or re.fullmatch(r"(\d\d?\.?(?: ?[^\W\d]+\.?(?: \d{4})?)?)-(\d\d?\.? ?[^\W\d][^-]*)", text)
        or re.fullmatch(r"([^\W\d]+\.? \d\d?)-((?:[^\W\d]+\.? )?\d\d?(?:,? \d{4})?)", text)
        or re.fullmatch(r"([^\W\d]{3,})-([^\W\d]{3,}(?: \d{4})?)", text)
    ):
        ends = [joined[1], joined.groups()[-1]]
    return [end.strip() for end in ends] if len(ends) == 2 else None


def _is_iso(text: str) -> bool:
    return len(text) == 10 and text[4] == text[7] == "-"


def _day(text: str, day: date) -> Written:
    return Written(text, "day", day.year, day.month, day.day)


def _from_text(typed: str, epoch: date, day_first: bool | None) -> Written:
    if _is_iso(typed):
        with suppress(ValueError):
            return _day(typed, date.fromisoformat(typed))
    text = _without_time(_plain(typed))
    if serial := re.fullmatch(r"([3-7]\d{4})([.,]\d+)?", text):
        return _day(typed, epoch + timedelta(int(serial[1])))
    if longer := _week(text) or _month(text):
        return longer
    named = re.fullmatch(r"([^\W\d]+)\.?,? (.+)", text)
    weekday = _WEEKDAY.get(fold(named[1])) if named else None
    year, month, day = _parts(named[2] if named and weekday is not None else text, day_first)
    is_like_a_month = re.fullmatch(r"[^\W\d]+[-. ]+\d\d", text)
    return Written(typed, "day", year, month, day, weekday, "month" if is_like_a_month else None)


def _week(text: str) -> Written | None:
    for form in _WEEK_FORMS:
        if found := re.fullmatch(form, text.lower()):
            year = _year(found["year"])
            if found["year"] == f"{int(found['week']) + 1:02}":
                message = f"{shown(text)} is ambiguous: it may be two weeks, or a week and a year."
                raise BadValue(message, "Write KW 47-48, or KW 47/2026.")
            week = Written(text, "week", year, number=int(found["week"]))
            is_clear = year or found["word"].startswith(("k", "c"))
            return week if is_clear else replace(week, might_be="week of term")
    return None


def _month(text: str) -> Written | None:
    for form in _MONTH_FORMS:
        if found := re.fullmatch(form, text):
            name = found["month"]
            month = int(name) if name.isdecimal() else _MONTH.get(fold(name), -1) + 1
            if 1 <= month <= 12:
                return Written(text, "month", _year(found["year"]), month)
    return None


def _without_time(text: str) -> str:
    if not (clock := re.search(_TIME, text)):
        return text
    if clock[2] and int(clock[1].replace(":", "")):
        message = f"{shown(text)} is ambiguous: its day depends on the time zone."
        raise BadValue(message, _WRITE_ISO)
    return text[: clock.start()]


def _parts(text: str, day_first: bool | None) -> tuple[int | None, int, int]:
    """Year, month and day."""
    if found := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(20\d\d)(\d\d)(\d\d)", text):
        year, month, day = (int(part) for part in found.groups() if part)
        return year, month, day
    if found := re.fullmatch(r"(\d\d?)\. ?(\d\d?)(?:\. ?(\d{4}|\d\d)?)?", text):
        return _year(found[3]), int(found[2]), int(found[1])
    if found := re.fullmatch(r"(\d\d?)(?:/|-(?=.*[-/]))(\d\d?)(?:[-/](\d{4}|\d\d))?", text):
        one, other = int(found[1]), int(found[2])
        if len(found[3] or "") != 2 and (one == other or max(one, other) > 12):
            day_first = one >= other
        if day_first is None:
            message = f"{shown(text)} is ambiguous: the day or the month may come first."
            raise BadValue(message, _WRITE_ISO)
        return (_year(found[3]), other, one) if day_first else (_year(found[3]), one, other)
    day_pattern, month_pattern = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>[^\W\d]+)"
    for pattern in f"{day_pattern}[-. ]*{month_pattern}", f"{month_pattern}[-. ]+{day_pattern}":
        found = re.fullmatch(pattern + r"(?:[-., ]+(?P<year>\d{4}|\d\d)|\.)?", text)
        if found and fold(found["month"]) in _MONTH:
            return _year(found["year"]), _MONTH[fold(found["month"])] + 1, int(found["day"])
    raise _no_date(text)


def _year(digits: str | None) -> int | None:
    return None if digits is None else int(digits) + (2000 if len(digits) == 2 else 0)


def _last_of_month(year: int, month: int) -> date:
    return date(year + month // 12, month % 12 + 1, 1) - timedelta(1)


def _mend(year: int, month: int) -> str:
    if not (1 <= month <= 12 and 1 <= year < 9999):
        return _WRITE_ISO
    return f"The last day of that month is {_last_of_month(year, month)}."


def _no_date(value: object) -> BadValue:
    return BadValue(f"Expected a date, but found {shown(value)}.", _WRITE_ISO)
