"""Words and dates in the reader's language.

Text is written in English where it is used. The JSON files in html/locale/<language>/ map it to
another language; text that they lack stays English.
"""

from __future__ import annotations

import json
import re
from datetime import date
from functools import cache

from blockplan import files, regions
from blockplan.errors import Fault, InputError

LANGUAGES = ("en", "de")

MONTHS = {
    "en": "January February March April May June July August September October November December",
    "de": "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
}
_WEEKDAYS = {"en": "Mon Tue Wed Thu Fri Sat Sun", "de": "Mo Di Mi Do Fr Sa So"}
_BARE = re.compile(r"[\W\d]+[^\W\d]?|[^\W\d]{1,2}")


class Wording:
    def __init__(self, language: str = "en") -> None:
        if language not in LANGUAGES:
            cure = f"Choose {' or '.join(LANGUAGES)}."
            raise InputError([Fault("", "", f"There are no pages in {language!r}.", cure)])
        self.language = language
        self._catalogue = catalogue(language)
        self._full_months = MONTHS[language].split()
        self._months = [_abbreviated(month, language) for month in self._full_months]
        self._weekdays = _WEEKDAYS[language].split()
        self._ordinal = "." if language == "de" else ""

    def t(self, text: str, /, **values: object) -> str:
        """The text translated, with its `{fields}` filled in."""
        translated = self._catalogue.get(text, text)
        return translated.format(**values) if values else translated

    def count(self, n: int, one: str, many: str, /, **values: object) -> str:
        """Singular or plural, with `{n}` filled in."""
        return self.t(one if abs(n) == 1 else many, n=self.number(n), **values)

    def number(self, n: int) -> str:
        text = f"{n:,}".replace("-", "\N{MINUS SIGN}")
        return text.replace(",", ".") if self.language == "de" else text

    def group(self, name: str) -> str:
        """A bare number or letter makes a poor heading, so it becomes "Group 7"."""
        return self.t("Group {name}", name=name) if _BARE.fullmatch(name) else name

    def region(self, code: str) -> str:
        return regions.in_words(code, self.language)

    def month(self, day: date) -> str:
        return self._months[day.month - 1]

    def full_month(self, day: date) -> str:
        return self._full_months[day.month - 1]

    def weekday(self, day: date) -> str:
        return self._weekdays[day.weekday()]

    def day(self, day: date, year: bool = True, weekday: bool = False) -> str:
        """Such as "Mon 4 Jan 2027"."""
        text = f"{day.day}{self._ordinal} {self.month(day)}"
        if weekday:
            text = f"{self.weekday(day)} {text}"
        return f"{text} {day.year}" if year else text

    def dates(self, first: date, last: date, weekday: bool = False) -> str:
        """Such as "4 Jan - 12 Feb 2027", with a dash."""
        end = self.day(last, weekday=weekday)
        if first == last:
            return end
        return f"{self.day(first, first.year != last.year, weekday)} \N{EN DASH} {end}"

    def within_week(self, first: date, last: date) -> str:
        """The shortest form, such as "4-8 Jan", with a dash."""
        end = self.day(last, year=False)
        if first == last:
            return end
        same = first.month == last.month
        begin = f"{first.day}{self._ordinal}" if same else self.day(first, year=False)
        return f"{begin}\N{EN DASH}{end}"

    def weeks(self, first: date, last: date) -> str:
        """The ISO week numbers of a range."""
        a, b = first.isocalendar(), last.isocalendar()
        if a[:2] == b[:2]:
            return self.t("Week {n}", n=a.week)
        return self.t("Weeks {range}", range=f"{a.week}\N{EN DASH}{b.week}")


def _abbreviated(month: str, language: str) -> str:
    if language == "en":
        return month[:3]
    return month if len(month) <= 4 else "Sept." if month == "September" else f"{month[:3]}."


@cache
def catalogue(language: str) -> dict[str, str]:
    entries: dict[str, str] = {}
    for path in sorted((files.data_dir("html") / "locale" / language).glob("*.json")):
        entries |= json.loads(path.read_text(encoding="utf-8"))
    return entries
