"""How a practical or a course is told from the others: by colour, and by a few letters."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count, cycle
from math import ceil

from blockplan.colours import palette

_JOINERS = frozenset({"and", "und", "of", "für", "der", "the"})


@dataclass(frozen=True)
class Look:
    """`colour` is a class of site.css, and `fill` that class's light background."""

    name: str
    short: str
    colour: str
    fill: str

    def ems(self, lines: int) -> int:
        """About how many ems the name needs on so many lines. A very long one is cut short."""
        return min(16, ceil(len(self.name) * (0.5 if lines == 1 else 0.3)))


def looks(names: Iterable[str]) -> dict[str, Look]:
    shorts = short_names(names)
    return {
        name: Look(name, short, *colour)
        for (name, short), colour in zip(shorts.items(), cycle(palette()), strict=False)
    }


def short_names(names: Iterable[str]) -> dict[str, str]:
    """A different abbreviation for each name."""
    shorts: dict[str, str] = {}
    taken: set[str] = set()
    for name in names:
        candidates = _abbreviations(
            name, max((_shared(name, other) for other in shorts), default=0)
        )
        shorts[name] = next(short for short in candidates if short.casefold() not in taken)
        taken.add(shorts[name].casefold())
    return shorts


def _shared(name: str, other: str) -> int:
    return next((n for n, letter in enumerate(name) if other[n : n + 1] != letter), len(name))


def _abbreviations(name: str, shared: int) -> Iterator[str]:
    """The best first. `shared` letters at its beginning don't tell it from an earlier name."""
    words = [word for word in re.findall(r"\d+|[^\W\d_]+", name) if word not in _JOINERS] or [name]
    if len(name) <= 3:
        yield name
    if words[-1].isdigit() and len(words) > 1:
        yield words[0][0] + words[-1]
    elif len(words) > 1:
        yield "".join(word[0] for word in words[:3]).upper()
    letters = "".join(words)
    yield letters[:3]
    yield from (letters[:2] + letter for letter in name[shared:] + letters[3:] if letter.isalnum())
    yield from (f"{letters[:1]}{n}" for n in count(2))
