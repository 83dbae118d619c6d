"""JSON in and out. Line numbers are worked out only when there is a fault to report."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any

from blockplan.formats import limits
from blockplan.formats.document import Document, Path, RepeatedKey
from blockplan.formats.text import empty_file, line_at, refusal, too_deep

_TOKEN = r'"(?:[^"\\]|\\.)*+"|[][{}]|[^][{}:,"\s]+'
_WIDTH = 100


def read(text: str, file: str) -> Document:
    if not text.strip():
        raise empty_file(file)
    try:
        # A decimal keeps its digits, so that the name 1.10 stays as typed.
        data = json.loads(
            text, object_pairs_hook=_mapping, parse_float=Decimal, parse_constant=str, strict=False
        )
    except json.JSONDecodeError as error:
        message = f"This is not valid JSON: {error.msg.removesuffix(' at').lower()}."
        place = f"line {error.lineno}, column {error.colno}"
        raise refusal(file, message, _cure(text, error.pos), place) from None
    except RecursionError:
        raise too_deep(file) from None
    except (ValueError, ArithmeticError):
        raise refusal(file, "A number is far too long.", "Shorten it.") from None
    return Document(data, file, _Locator(text, data).place)


def write(data: Any, indent: str = "", used: int = 0) -> str:
    """JSON with each list or mapping on one line, if it fits there."""
    line = json.dumps(data, ensure_ascii=False)
    if not isinstance(data, dict | list) or len(indent) + used + len(line) < _WIDTH:
        return line
    inner = indent + "  "
    if isinstance(data, list):
        items = [write(item, inner) for item in data]
    else:
        items = [f"{write(k)}: {write(item, inner, len(k) + 4)}" for k, item in data.items()]
    return f"{line[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{line[-1]}"


def _mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        mapping = {}
        for key, value in pairs:
            mapping[RepeatedKey(key) if key in mapping else key] = value
    return mapping


class _Locator:
    """Scans the text only as far as the value that is asked for."""

    def __init__(self, text: str, data: Any) -> None:
        self._text, self._data = text, data
        self._scan = _offsets(text)
        self._found: dict[Path, int] = {}

    def place(self, path: Path) -> str:
        path = self._present(path)
        repeated = any(isinstance(step, RepeatedKey) for step in path)
        path = tuple(str(step) if isinstance(step, str) else step for step in path)
        while (repeated or path not in self._found) and (value := next(self._scan, None)):
            self._found[value[0]] = value[1]
        offset = self._found.get(path, 0)
        column = offset - self._text.rfind("\n", 0, offset)
        return line_at(self._text, offset) + (f", column {column}" if column > _WIDTH else "")

    def _present(self, path: Path) -> Path:
        data = self._data
        for depth, step in enumerate(path):
            if not (isinstance(data, list) and isinstance(step, int)) and not (
                isinstance(data, dict) and step in data
            ):
                return path[:depth]
            data = data[step]
        return path


def _offsets(text: str) -> Iterator[tuple[Path, int]]:
    """Where each value of valid JSON begins, or its key."""
    path: list[int | str | None] = []  # None stands for a key that is yet to come
    for found in islice(re.finditer(_TOKEN, text, re.DOTALL), limits.VALUES):
        token, is_wanted = found[0], len(path) <= limits.DEPTH
        if token in ("]", "}"):
            path.pop()
        elif path and path[-1] is None:
            path[-1] = json.loads(token, strict=False)
            if is_wanted:
                yield tuple(path), found.start()
            continue
        else:
            if is_wanted and (not path or isinstance(path[-1], int)):
                yield tuple(path), found.start()
            if token in ("[", "{"):
                path.append(0 if token == "[" else None)
                continue
        if path:
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None


def _cure(text: str, offset: int) -> str:
    before, after = text[:offset].rstrip(), text[offset:].lstrip()
    if (before.endswith(",") and after.startswith(("]", "}"))) or re.match(r",\s*[]}]", after):
        return "Remove the comma before the closing bracket."
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments: remove this one, or use YAML."
    if after.startswith(("'", "“", "„", "”", "‘")):
        return 'Use straight double quotes: "text".'
    if not after:
        return "The file ends too early: close its brackets, or check that it was saved whole."
    return "Check the commas, quotes and brackets here and just before."
