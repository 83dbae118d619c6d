"""Names, numbers and truth values as people type them, in any format."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from datetime import date, time, timedelta
from decimal import Decimal
from functools import lru_cache
from numbers import Integral

from blockplan.formats import limits

_YES = {"true", "yes", "y", "on", "ja", "j", "wahr", "x", "1", "✓", "✔"}
_NO = {"false", "no", "n", "off", "nein", "falsch", "0"}
_SUM = (
    r"(?:(?:grand |sub-?)?totals?|sum|(?:gesamt|zwischen)?summe|(?:ins)?gesamt|(?:gesamt)?anzahl"
    r"|gesamt(?:zahl|ergebnis|dauer)|ergebnis|count|in all|in total|overall|[σ∑])"
)
_COUNTED = (
    r"(?:groups|gruppen|students|studierende|practicals|praktika|weeks|wochen|days|tage|sites"
    r"|standorte|courses|kurse|rooms|räume|teachers|seats|plätze|number|of|der|all|aller?)"
)
_TOTAL = (
    rf"\W*(?:(?:\d+|{_COUNTED})\W+)*{_SUM}(?:\W+(?:\d+|{_COUNTED}|{_SUM}))*\W*"
    rf"|\d+ (?:groups|gruppen|practicals|praktika)"
)
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\u00ad"
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


class BadValue(Exception):
    """What is wrong with one value, and the cure. The catcher knows the file and the place."""

    def __init__(self, message: str, cure: str = "") -> None:
        super().__init__(message, cure)
        self.message, self.cure = message, cure


def is_blank(value: object) -> bool:
    """An empty cell or value, which is as if left out. Data frames hold NaN for one."""
    if isinstance(value, str):
        return not trimmed(value)
    return value is None or (isinstance(value, float) and value != value)


def trimmed(text: str) -> str:
    text = text.strip()
    return text if text.isascii() else text.strip(_INVISIBLE).strip()


@lru_cache(maxsize=1024)
def fold(key: str) -> str:
    """A key, a header or a word, without regard to case, spaces and punctuation."""
    plain = unicodedata.normalize("NFKC", key).casefold().translate(_UMLAUTS)
    return "".join(filter(str.isalnum, plain))


def caseless(name: str) -> str:
    """A name without regard to letter case and to the number of spaces."""
    return " ".join(name.casefold().split())


def is_total(name: str) -> bool:
    """Whether it reads like the line under a list, such as "Total: 6" or "6 Gruppen"."""
    return len(name) < 60 and bool(re.fullmatch(_TOTAL, name.casefold()))


def shown(value: object) -> str:
    """A value for a message: short, and harmless on a terminal."""
    if isinstance(value, Mapping):
        return "a set of keys and values"
    if isinstance(value, list | tuple | set | frozenset):
        return "a list"
    if isinstance(value, int) and abs(value) > 10**40:
        return "a huge number"
    text = str(value).lower() if isinstance(value, bool) else str(value)
    printable = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:60])
    return f"“{printable}{'…' if len(text) > 60 else ''}”"


def closest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that was most likely meant."""
    from difflib import get_close_matches

    by_lower = {name.casefold()[:60]: name for name in known}
    word = unicodedata.normalize("NFKC", word[:60]).casefold()
    # Among thousands, only those that begin or end alike are worth the comparison.
    alike = list(by_lower)
    if len(alike) > 300:
        alike = [name for name in alike if name[-2:] == word[-2:]][:150] + [
            name for name in alike if name[:3] == word[:3]
        ][:150]
    found = get_close_matches(word, alike, 1, cutoff)
    found = found or [name for name in alike if len(word) > 2 and name.startswith(word)]
    return by_lower[found[0]] if found else None


def suggestion(word: str, known: Collection[str]) -> str:
    """The cure for a word that is not among the known ones."""
    if meant := closest(word, known):
        return f"Did you mean {shown(meant)}?"
    some = ", ".join(shown(name) for name, _ in zip(known, range(20), strict=False))
    return f"Choose from {some}{' and others' if len(known) > 20 else ''}."


def parse_name(value: object) -> str:
    """Text as typed, less the spaces around it, with each letter in its composed form."""
    if not isinstance(value, str):
        return _number_as_name(value)
    name = trimmed(value)
    if len(name) > limits.NAME_LENGTH:
        message = f"{shown(name)} is longer than the limit of {limits.NAME_LENGTH:,} characters."
        raise BadValue(message, "Shorten it.")
    if not name.isprintable():
        name = name.replace("\r\n", "\n").replace("\r", "\n")
        name = re.sub("[\xa0\u2007\u202f]", " ", name)  # no-break spaces look like any other
        if re.search("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", name):
            raise BadValue(f"{shown(name)} holds a control character.", "Type it again.")
    return unicodedata.normalize("NFC", str(name))


def _number_as_name(value: object) -> str:
    if isinstance(value, bool | date | time | timedelta):
        what = "a truth value" if isinstance(value, bool) else "a date or a time"
        cure = "Put it in quotes; in a spreadsheet, format the cell as text and type it again."
        raise BadValue(f"{shown(value)} is {what}, where a name belongs.", cure)
    if isinstance(value, Decimal):
        return parse_name(str(value))
    if isinstance(value, float) or (isinstance(value, Integral) and abs(int(value)) < 10**40):
        return str(value).removesuffix(".0")
    raise BadValue(f"Expected a name, but found {shown(value)}.", "Write one name.")


def parse_number(value: object, least: int, most: int) -> int:
    """A whole number within bounds; 2.0 and "2,0" are 2."""
    number = value if type(value) is int else _exact(value)
    if number < least:
        raise BadValue(f"{shown(value)} is too small.", f"Write {least:,} or more.")
    if number > most:
        raise BadValue(f"{shown(value)} is over the limit.", f"Write {most:,} or less.")
    if number != int(number):
        raise BadValue(f"{shown(value)} is not a whole number.", "Round it up or down.")
    return int(number)


def _exact(value: object) -> int | Decimal:
    if isinstance(value, str):
        text = unicodedata.normalize("NFKC", trimmed(value)).replace("−", "-").removeprefix("'")
        if text.isascii() and text.isdigit() and len(text) < 20:
            return int(text)
        if re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", text):
            message = f"{shown(value)} is ambiguous: the mark may set off thousands or decimals."
            raise BadValue(message, "Write the number with digits only.")
        if re.fullmatch(r"[-+]?\d+([.,]\d*)?([eE][-+]?\d{1,3})?", text):
            return Decimal(text.replace(",", "."))
    elif isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    elif isinstance(value, float | Decimal):
        # A formula's result can be off in the last digit.
        number = Decimal(f"{value:.14g}") if isinstance(value, float) else value
        if number.is_finite():
            return number
    cure = "Write one in digits, such as 2."
    raise BadValue(f"Expected a whole number, but found {shown(value)}.", cure)


def parse_flag(value: object) -> bool:
    if isinstance(value, bool):
        return value
    if isinstance(value, str) and (word := trimmed(value).lower()) in _YES | _NO:
        return word in _YES
    with suppress(BadValue):
        return bool(parse_number(value, 0, 1))
    raise BadValue(f"Expected yes or no, but found {shown(value)}.", "Write true or false.")
