"""Several items in one cell or one line of text: `Surgery; "Ear, nose and throat" @ North`."""

from __future__ import annotations

import re
from collections.abc import Container

from blockplan.formats import limits
from blockplan.formats.scalars import BadValue, trimmed

NONE = "[]"
"""The empty list, where an empty cell would mean the default."""

NOTHING = ("-", "–", "—")
"""What people type to say that a cell is empty on purpose."""

_QUOTED = r'"(?:[^"]|"")*+"'


def split(text: str, names: Container[str] = (), *, at_commas: bool = True) -> list[str]:
    """The items between semicolons, commas or line ends. Each keeps its quotes.

    One of `names` stays whole though it holds a comma, and so does "January 4, 2027".
    """
    text = trimmed(text)
    if text == NONE:
        return []
    if len(text) > limits.LIST_LENGTH:
        message = f"The text is longer than the limit of {limits.LIST_LENGTH:,} characters."
        raise BadValue(message, "Write it as a list.")
    items = []
    for part in cut(text, ";\n"):
        pieces, start = cut(part, ",") if at_commas else [part], 0
        while start < len(pieces):
            end = start + _belonging_together(pieces[start : start + 6], names)
            items.append(trimmed(",".join(pieces[start:end])))
            start = end
    if text in names and not all(item in names for item in items):
        return [text]
    return [item for item in items if item]


def _belonging_together(pieces: list[str], names: Container[str]) -> int:
    for count in range(len(pieces), 1, -1):
        joined = trimmed(",".join(pieces[:count]))
        if joined in names or (not names and re.fullmatch(r"[A-Za-z]+\.? \d\d?, \d{4}", joined)):
            return count
    return 1


def cut(text: str, marks: str) -> list[str]:
    """The text between those of the marks that are not in quotes."""
    pieces, start = [], 0
    for found in re.finditer(f"{_QUOTED}|([{marks}])", text):
        if found[1]:
            pieces.append(text[start : found.start()])
            start = found.end()
    return [*pieces, text[start:]]


def words(text: str) -> list[str]:
    """The text between spaces that are not in quotes, with the quotes taken off."""
    return [unquoted(word) for word in re.findall(rf"{_QUOTED}|\S+", text)]


def quoted(name: str, marks: str = "@") -> str:
    """The name as an item, in quotes if it could be taken for anything else or has these marks."""
    if re.search(f'[;,\n":{marks}]', name) or name in (NONE, *NOTHING):
        return '"' + name.replace('"', '""') + '"'
    return name


def unquoted(item: str) -> str:
    item = trimmed(item)
    return item[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, item) else item
