"""A region, given by its code or its name, and the doubts about one."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from functools import cache

from blockplan import regions
from blockplan.calendar import public_holidays
from blockplan.formats.document import Path
from blockplan.formats.kinds import Kind, Reader, Schema
from blockplan.formats.scalars import BadValue, closest, fold, parse_name, shown, suggestion

# Where people write the code of their state or canton alone, and it may be that of a country.
_SHORT_CODES_IN = ("DE", "CH", "US")
_NEVER_A_STATE = ("DE", "FR")
_EVERYDAY_NAMES = {
    "NRW": "DE-NW",
    "Bavaria": "DE-BY",
    "Hesse": "DE-HE",
    "Lower Saxony": "DE-NI",
    "North Rhine-Westphalia": "DE-NW",
    "Rhineland-Palatinate": "DE-RP",
    "Saxony": "DE-SN",
    "Saxony-Anhalt": "DE-ST",
    "Thuringia": "DE-TH",
    "Vienna": "AT-9",
    "Zurich": "CH-ZH",
    "St. Gallen": "CH-SG",
    "Geneva": "CH-GE",
    "Great Britain": "GB",
}


class Region(Kind):
    """A country or a part of one that the `holidays` package knows."""

    def read(self, value: object, at: Path, reader: Reader) -> str:
        typed = parse_name(value)
        region = _by_code(typed) or _by_name(typed)
        # A week from Sunday says that IL is Israel.
        is_bare = typed.upper() == region and reader.dates.calendar.first_weekday != 6
        if is_bare and (alike := _look_alikes(region)):
            name = regions.in_words(region)
            cure = (
                f"Did you mean {' or '.join(map(regions.in_words, alike))}? "
                f"If not, write “{regions.long_code(region)}” or the country's name."
            )
            reader.warn_at("region", at, f"This is the code of a country: {name}.", cure)
        elif "-" not in region:
            _warn_of_holidays_in_parts(region, at, reader)
        return region

    def schema(self) -> Schema:
        return {"type": "string", "examples": ["DE-BE", "AT", "Bayern"]}


def _by_code(typed: str) -> str | None:
    code, _, part = re.sub(r"\s*[-–_/ ]\s*", "-", typed, count=1).upper().partition("-")
    if (known := regions.country(code)) is None:
        return None
    if not part:
        return str(known.country)
    parts = {code: code for code in known.subdivisions} | dict(known.subdivisions_aliases)
    own = {name.upper(): f"{known.country}-{code}" for name, code in parts.items()}
    if part in own:
        return own[part]
    if fold(typed) in _codes_by_name():  # such as "St. Gallen"
        return None
    if named := _codes_by_name().get(fold(part), set()) & set(own.values()):
        return min(named)
    codes = dict.fromkeys([*own.values(), known.country])
    raise BadValue(f"There is no region {shown(typed)}.", suggestion(typed, codes))


def _by_name(typed: str) -> str:
    """A name, or the names of a part and of its country in either order."""
    known = _codes_by_name()
    codes = known.get(fold(typed), set())
    if not codes and len(both := re.split(r"[,/(]| - ", typed)) == 2:
        one, other = (known.get(fold(name), {name.strip(" )").upper()}) for name in both)
        pairs = (one, other), (other, one)
        codes = {c for parts, lands in pairs for c in parts if c[2:3] == "-" and c[:2] in lands}
    if len(codes) == 1:
        return min(codes)
    if codes:
        cure = f"Write the code of {' or '.join(map(regions.in_words, sorted(codes)))}."
        raise BadValue(f"{shown(typed)} is the name of several regions.", cure)
    meant = _parts_with_code(typed.upper()) or known.get(closest(fold(typed), known, 0.8) or "")
    cure = "Write the name or ISO code of a country or of a part of it, such as DE-BE or US-IL."
    if meant and len(typed) > 1:
        cure = f"Did you mean {' or '.join(map(regions.in_words, sorted(meant)))}?"
    raise BadValue(f"There is no region {shown(typed)}.", cure)


@cache
def _codes_by_name() -> dict[str, set[str]]:
    codes = defaultdict(set)
    for name, code in *regions.names(), *_EVERYDAY_NAMES.items():
        codes[fold(name)].add(code)
    for land in "AT", "CH", "DE", "GB":
        for name, part in regions.country(land).subdivisions_aliases.items():
            if len(name) > 3:
                codes[fold(name)].add(f"{land}-{part}")
    return dict(codes)


def _parts_with_code(code: str) -> list[str]:
    lands = (land for land in _SHORT_CODES_IN if code in regions.country(land).subdivisions)
    return [f"{land}-{code}" for land in lands]


def _look_alikes(region: str) -> list[str]:
    return [] if region in _NEVER_A_STATE or "-" in region else _parts_with_code(region)


def _warn_of_holidays_in_parts(region: str, at: Path, reader: Reader) -> None:
    """A country alone has only the holidays that all its parts share, and that may be few."""
    parts, span = regions.country(region).subdivisions, reader.dates.span
    if not parts or span is None:
        return
    years = [span.first.year]
    national = public_holidays(region, years)
    further = Counter(
        holiday
        for part in parts
        for holiday in public_holidays(f"{region}-{part}", years).items()
        if holiday[0] not in national
    )
    if further.total() > len(national) * len(parts):
        usual = ", ".join(name for (_, name), _ in further.most_common(3))
        noun = "cantons" if region == "CH" else "states or provinces"
        message = (
            f"In {regions.in_words(region)}, most holidays belong to the {noun}, "
            f"so these are planning days: {usual} and others."
        )
        example = f"{region}-{min(reversed(parts), key=len)}"
        cure = f"Name yours, as in {regions.in_words(example)}."
        reader.warn_at("region", at, message, cure)
