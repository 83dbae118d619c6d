"""Users' names as file names that work on every system and in every address, and in order."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from hashlib import sha256
from typing import Any

_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "æ": "ae", "ł": "l"})
# Windows has devices of these names, and a web server shows index.html for the folder.
_RESERVED = re.compile(r"|con|prn|aux|nul|com\d|lpt\d|index")


def addresses(folder: str, names: Iterable[str]) -> dict[str, str]:
    """Names that would share a file all get a checksum, so that no order decides whose it is."""
    slugs = {name: _slug(name) for name in names}
    uses = Counter(slugs.values())
    return {
        name: f"{folder}/{slug}"
        if uses[slug] == 1 and not _RESERVED.fullmatch(slug)
        else f"{folder}/{slug}_{sha256(name.encode()).hexdigest()[:12]}"
        for name, slug in slugs.items()
    }


def _slug(name: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", _plain(name.casefold().translate(_SPELT_OUT))))[:60]


def _plain(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def natural_order(name: str) -> list[str]:
    """A sort key with 9 before 10, and Ä beside A."""
    parts = re.split(r"([0-9]+)", _plain(name.casefold()))
    return [part.zfill(20) if n % 2 else part for n, part in enumerate(parts)]


def by_name(entries: Iterable[Any]) -> list[Any]:
    return sorted(entries, key=lambda entry: natural_order(entry.name))
