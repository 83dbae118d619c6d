"""The regions whose public holidays the `holidays` package knows: their codes and their names.

Both packages are slow to import, and most instances need neither.
"""

from __future__ import annotations

import gettext
import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any


@cache
def country(code: str) -> Any:
    """The package's entry for a code of two or three letters, or None."""
    import holidays

    try:
        known = holidays.country_holidays(code) if re.fullmatch("[A-Z]{2,3}", code) else None
    except NotImplementedError:
        return None
    return known if getattr(known, "country", None) else None


def long_code(code: str) -> str:
    """A country's code of three letters."""
    from holidays.registry import COUNTRIES

    return next(str(codes[2]) for codes in COUNTRIES.values() if codes[1] == code)


def in_words(region: str, language: str = "en") -> str:
    """Such as "DE-BY (Bayern, Germany)"."""
    from holidays.registry import COUNTRIES

    code, _, part = region.partition("-")
    entry = next((codes[0] for codes in COUNTRIES.values() if codes[1] == code), code)
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", entry)
    if language != "en":
        import pycountry

        if found := pycountry.countries.get(alpha_2=code):
            name = _translator("iso3166-1", language)(found.name)
    aliases = country(code).subdivisions_aliases if part else {}
    own = next((alias for alias, other in aliases.items() if other == part), part)
    return f"{region} ({own}, {name})" if part else f"{region} ({name})"


def names() -> Iterator[tuple[str, str]]:
    """Each name in ISO 3166, in English and in German, with the code of its region."""
    import holidays
    import pycountry

    supported = holidays.list_supported_countries(include_aliases=False)
    entries: Any = pycountry.countries
    for entry in entries:
        if entry.alpha_2 in supported:
            for name in entry.name, getattr(entry, "common_name", entry.name):
                for spelling in name, name.partition(",")[0], _translator("iso3166-1", "de")(name):
                    yield spelling, entry.alpha_2
    entries = pycountry.subdivisions
    for entry in entries:
        if entry.code.partition("-")[2] in supported.get(entry.country_code, ()):
            yield entry.name.partition(" [")[0], entry.code
            for language in "en", "de":
                yield _translator("iso3166-2", language)(entry.name), entry.code


@cache
def _translator(domain: str, language: str) -> Callable[[str], str]:
    import pycountry

    return gettext.translation(domain, pycountry.LOCALES_DIR, [language], fallback=True).gettext
