"""JSON in and out. Line numbers are worked out only when there is a fault to report."""

from __future__ import annotations

import json
import re
from decimal import Decimal
from functools import cache
from typing import Any

from blockplan.formats import limits
from blockplan.formats.document import Document, Path, RepeatedKey
from blockplan.formats.text import empty_file, line_at, refusal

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
    offsets = cache(lambda: _offsets(text, file))

    def locate(path: Path) -> str:
        path = tuple(step if isinstance(step, int) else str(step) for step in path)
        while path not in offsets():
            path = path[:-1]
        offset = offsets()[path]
        column = offset - text.rfind("\n", 0, offset)
        return line_at(text, offset) + (f", column {column}" if column > _WIDTH else "")

    return Document(data, file, locate)


def too_deep(file: str, place: str = "") -> Exception:
    message = f"The nesting is deeper than the limit of {limits.DEPTH} levels."
    return refusal(file, message, "Check the brackets and the indentation.", place)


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


def _offsets(text: str, file: str) -> dict[Path, int]:
    """Where each value of valid JSON begins, or its key."""
    offsets: dict[Path, int] = {(): 0}
    path: list[int | str | None] = []  # None stands for a key that is yet to come
    for count, found in enumerate(re.finditer(_TOKEN, text, re.DOTALL)):
        token = found[0]
        if count > limits.VALUES:
            break
        if len(path) > limits.DEPTH:
            raise too_deep(file, line_at(text, found.start()))
        if token in ("]", "}"):
            path.pop()
        elif path and path[-1] is None:
            path[-1] = json.loads(token, strict=False)
            offsets[tuple(path)] = found.start()
            continue
        else:
            if not path or isinstance(path[-1], int):
                offsets[tuple(path)] = found.start()
            if token in ("[", "{"):
                path.append(0 if token == "[" else None)
                continue
        if path:
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None
    return offsets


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
