"""Prolog terms as Python data, and as the text of a file.

A term is a number, a str (an atom), a list, or a tuple whose first item names the functor.
"""

from __future__ import annotations

import re
from typing import Any

Term = Any

_WIDTH = 96


def program(head: str, facts: list[Term]) -> str:
    """A file of facts, under the comment `head`."""
    # Facts of one predicate stand together, or consulting the file would warn.
    sections: dict[str, list[str]] = {}
    for fact in facts:
        sections.setdefault(fact[0], []).append(clause(fact))
    return "\n".join([head, ":- encoding(utf8).\n", *map("".join, sections.values())])


def clause(fact: Term) -> str:
    from textwrap import fill  # slow to import, and only files need it

    # Lines may break only after the commas between arguments, never within a quoted name.
    text = _term(fact, ",\0").replace(" ", "\1").replace("\0", " ") + "."
    lines = fill(
        text, _WIDTH, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )
    return lines.replace("\1", " ") + "\n"


def _term(term: Term, comma: str) -> str:
    if isinstance(term, tuple):
        return f"{_atom(term[0])}({comma.join(_term(part, comma) for part in term[1:])})"
    if isinstance(term, list):
        return f"[{comma.join(_term(item, comma) for item in term)}]"
    return _atom(term) if isinstance(term, str) else str(term)


def _atom(text: str) -> str:
    if re.fullmatch(r"[a-z][a-z_]*", text):
        return text
    escaped = (
        f"\\{c}" if c in "'\\" else c if c.isprintable() else f"\\x{ord(c):x}\\" for c in text
    )
    return f"'{''.join(escaped)}'"
