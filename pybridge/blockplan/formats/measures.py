"""Numbers that are typed with what they count, such as `3 Wochen` or `1,5 h`."""

from __future__ import annotations

import re
from decimal import Decimal

from blockplan.formats.scalars import BadValue, fold, shown, trimmed

_WORDS = {
    "months": "month months mon mos monat monate monaten",
    "weeks": "week weeks wk wks w woche wochen wo",
    "days": "day days d workdays workingdays tag tage tagen t tg arbeitstage werktage",
    "hours": "hour hours hr hrs h stunde stunden std",
    "minutes": "minute minutes min mins minuten",
    "groups": "group groups gruppe gruppen places plaetze platz",
    "students": "student students people seats studierende studenten personen places plaetze",
}


def units_in(text: str) -> tuple[str, list[str]]:
    """The number, and the units that the word after it may mean. With none, the text as it is."""
    found = re.fullmatch(r"(\d{1,9}(?:[.,]\d{1,9})?)[\s-]*([^\W\d]\D{0,20})", trimmed(text))
    units = [unit for unit, words in _WORDS.items() if found and fold(found[2]) in words.split()]
    return (found[1], units) if found and units else (text, [])


def without_unit(text: str, unit: str) -> object:
    number, units = units_in(text)
    if not units or unit in units:
        return number
    if (unit, units) == ("minutes", ["hours"]):
        return Decimal(number.replace(",", ".")) * 60
    message = f"{shown(text)} counts {units[0]}, where {unit} belong."
    raise BadValue(message, f"Give the number of {unit}, or move it to the field for {units[0]}.")
