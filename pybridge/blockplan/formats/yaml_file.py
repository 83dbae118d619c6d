"""YAML in and out. Scalars stay text until their field is known, so `NO` and `01` stay names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any

import yaml

from blockplan.formats import limits
from blockplan.formats.document import Document, Places, RepeatedKey
from blockplan.formats.text import empty_file, line_at, refusal, too_deep

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULL = ("", "~", "null")
_MERGE = "<<"
_WIDTH = 100
_NOT_TEXT = ("y", "n", "yes", "no", "on", "off", "true", "false", "null")
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}


def read(text: str, file: str) -> Document:
    if text.count(",") + text.count("\n") > limits.VALUES:
        message = f"The file is over the limit of {limits.VALUES:,} values."
        raise refusal(file, message, "Split the instance.")
    # Text pasted from a mail or a web page is indented with no-break spaces.
    if "\xa0" in text:
        text = re.sub(r"(?m)^[- \xa0]+|[:,]\xa0", lambda f: f[0].replace("\xa0", " "), text)
    builder = _Builder(yaml.parse(text, _LOADER), file)
    try:
        data = builder.only_document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, file) from None
    except yaml.reader.ReaderError as error:
        place = line_at(text, text.find(chr(max(0, int(error.character)))))
        raise refusal(file, "This line holds a control character.", "Retype it.", place) from None
    except (UnicodeError, OverflowError):
        raise refusal(file, "This is not valid YAML.", "Check its \\ and % escapes.") from None
    return Document(data, file, lambda path: f"line {builder.places.find(data, path) or 1}")


class _Builder:
    """Builds data from the parser's events, counting what each alias would expand to."""

    def __init__(self, events: Iterator[Any], file: str) -> None:
        self.places = Places()
        self._events, self._file = events, file
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._size = 0

    def only_document(self) -> Any:
        data = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent) and (value := self._value(event, 0)) is not None:
                if data is not None:
                    cure = "Remove the `---` before it, or put it in a file of its own."
                    raise self._refusal(event, "A second document begins here.", cure)
                data = value
        if data is None:
            raise empty_file(self._file)
        return data

    def _value(self, event: Any, depth: int) -> Any:
        size_before = self._size
        self._size += 1
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if depth > limits.DEPTH:
            raise too_deep(self._file, f"line {_line(event)}")
        if event.tag and not re.fullmatch(r"!|tag:yaml\.org,2002:[a-z]+", event.tag):
            cure = "If the text begins with !, put it in quotes."
            raise self._refusal(event, "YAML tags can't be used here.", cure)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if event.value in _NULL and not event.style else event.value
            self._size += len(event.value) // 10
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._list(depth + 1)
        else:
            value = self._mapping(event, depth + 1)
        if event.anchor:
            self._anchors[event.anchor] = value, self._size - size_before
        self._check_size(event)
        return value

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            cure = "If the text begins with *, put it in quotes."
            raise self._refusal(event, f"No complete &{event.anchor} comes before this.", cure)
        value, size = self._anchors[event.anchor]
        self._size += size
        self._check_size(event)
        return value

    def _list(self, depth: int) -> list[Any]:
        items: list[Any] = []
        lines = self.places.of(items)
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            lines[len(items)] = _line(event)
            value = self._value(event, depth)
            # Nobody lists a null, so among other items it is a name.
            items.append("null" if getattr(event, "value", None) == "null" else value)
        return items

    def _mapping(self, start: Any, depth: int) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        lines = self.places.of(mapping)
        lines[None] = _line(start)
        inherited: list[Any] = []
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key, value = self._value(event, depth) or "", self._value(next(self._events), depth)
            if not isinstance(key, str):
                cure = "Check the brackets and colons here."
                raise self._refusal(event, "A key must be plain text.", cure)
            bases = value if isinstance(value, list) else [value]
            if key == _MERGE and all(isinstance(base, dict) for base in bases):
                inherited += bases
            else:
                key = RepeatedKey(key) if key in mapping else key
                mapping[key], lines[key] = value, _line(event)
        for base in inherited:
            for key in [key for key in base if key not in mapping]:
                mapping[key], lines[key] = base[key], self.places.of(base)[key]
        return mapping

    def _check_size(self, event: Any) -> None:
        if self._size > limits.VALUES:
            message = f"With any aliases, the file is over the limit of {limits.VALUES:,} values."
            raise self._refusal(event, message, "Use fewer aliases, or split the instance.")

    def _refusal(self, event: Any, message: str, cure: str) -> Exception:
        return refusal(self._file, message, cure, f"line {_line(event)}")


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _syntax_error(error: yaml.MarkedYAMLError, text: str, file: str) -> Exception:
    lines, problem = text.rstrip("\n").split("\n"), error.problem or ""
    number = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    began = error.context_mark.line if error.context_mark else number
    if "nesting" in problem:
        return too_deep(file, f"line {number + 1}")
    if "\t" in lines[number]:
        cure = "Indent with spaces, not with tabs."
    elif "mapping values" in problem:
        cure = "Check the indentation, and put text that holds a colon in quotes."
    elif "simple key" in (error.context or ""):
        number, cure = began, "Write `key: value`, with a space after the colon."
    elif re.search("flow|quoted", error.context or "") and began < number:
        number, cure = began, "Close the bracket or the quote that opens in this line."
    else:
        cure = "Check the indentation, brackets and quotes. Put text with odd characters in quotes."
    return refusal(file, f"This is not valid YAML: {problem}.", cure, f"line {number + 1}")


def write(data: dict[str, Any]) -> str:
    """YAML with each list or mapping on one line, if it fits there."""
    return "".join(f"{line}\n" for line in _block(data, ""))


def _block(data: dict[str, Any] | list[Any], indent: str) -> Iterator[str]:
    entries = (
        [(f"{_flow(key)}:", value) for key, value in data.items()]
        if isinstance(data, dict)
        else [("-", item) for item in data]
    )
    for lead, value in entries:
        line = f"{indent}{lead} {_flow(value)}"
        # The tables at the top read best with an entry to a line.
        is_table = not indent and isinstance(value, dict | list) and "{" in line
        if not isinstance(value, dict | list) or (len(line) <= _WIDTH and not is_table):
            yield line
            continue
        lines = _block(value, indent + "  ")
        yield f"{indent}- {next(lines).lstrip()}" if lead == "-" else indent + lead
        yield from lines


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(k)}: {_flow(item)}" for k, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if not isinstance(value, str):
        return str(value).lower()
    if is_plain(value):
        return value
    escaped = (
        c if c.isprintable() and c not in '"\\' else _ESCAPES.get(c) or f"\\U{ord(c):08x}"
        for c in value
    )
    return f'"{"".join(escaped)}"'


def is_plain(text: str) -> bool:
    """Whether, with no quotes, every YAML reader takes it for this text, or for this date."""
    if re.fullmatch(r"[^\W\d_][-\w ./()]*", text) and text == text.strip():
        return text.lower() not in _NOT_TEXT
    with suppress(ValueError):
        return date.fromisoformat(text).isoformat() == text
    return False
