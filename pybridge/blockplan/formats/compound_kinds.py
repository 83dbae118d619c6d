"""Kinds of value with a short form of their own, such as `6 to 8` or `all`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import time
from typing import Any

from blockplan.formats import limits, lists
from blockplan.formats.document import Path
from blockplan.formats.kinds import FAILED, ListOf, Number, Reader, Reference, Schema, Text
from blockplan.formats.records import Record
from blockplan.formats.scalars import (
    BadValue,
    caseless,
    fold,
    is_blank,
    is_total,
    parse_name,
    parse_number,
    shown,
)


def is_number(value: object) -> bool:
    if isinstance(value, str):
        return bool(re.fullmatch(r"\s*[-+]?\d+([.,]\d+)?\s*", value))
    return not isinstance(value, Iterable)


@dataclass(frozen=True)
class Table(ListOf):
    """Records that declare the names to which `declares` refers."""

    declares: Reference | None = None

    def entries(self, value: object, at: Path, reader: Reader) -> list[tuple[Path, object]]:
        if isinstance(value, str) and value.strip() != lists.NONE and len(lists.split(value)) < 2:
            raise BadValue(f"Expected a list, but found {shown(value)}.", self._how_to_list())
        if isinstance(value, Mapping) and not any(fold(str(key)) == "name" for key in value):
            raise BadValue(f"Expected a list, but found {shown(value)}.", self._how_to_list())
        if is_number(value):
            raise BadValue(f"Expected a list, but found {shown(value)}.", self._how_to_list())
        return super().entries(value, at, reader)

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        records = super().read(value, at, reader)
        first_of: dict[str, str] = {}
        for record in records:
            name = record.name
            if is_total(name):
                message = f"{shown(name)} looks like a total, but is read as an entry."
                reader.warn("total", record, "name", message, "Remove it, or rename it.")
            if (first := first_of.setdefault(caseless(name), name)) != name:
                message = f"{shown(name)} differs from {shown(first)} only in case or spaces."
                cure = "They are read as two. Remove one, or name them more clearly."
                reader.warn("alike names", record, "name", message, cure)
        return records

    def _how_to_list(self) -> str:
        return "Begin each entry on a line of its own, with `- name:`."

    def names(self, value: object, reader: Reader) -> dict[str, None]:
        """The names alone, which are needed before anything that refers to them is read."""
        assert isinstance(self.item, Record)
        if value is FAILED:
            raise BadValue("The table could not be read.")
        names: dict[str, None] = {}
        for _, item in self.entries(value, (), reader):
            if isinstance(item, Mapping):
                fields = {key: self.item.field(key) for key in item}
                item = next((item[k] for k, f in fields.items() if f and f.key == "name"), None)
            with suppress(BadValue):
                names[parse_name(item)] = None
        return names


class Takers(ListOf):
    """Some of the groups, as a list or as text such as "A01-A50; E01"; or "all"."""

    def omits(self, value: object, reader: Reader) -> bool:
        return is_blank(value)  # a dash could mean nobody as well as no restriction

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        names = self.item.whole_names(reader)
        if isinstance(value, str) and fold(value) in ("all", "alle"):
            items = self.split(value, reader)
            if not all(item in names or lists.unquoted(item) in names for item in items):
                return None
        if is_number(value) and not reader.document.in_cells:
            message = f"{shown(value)} is ambiguous: it may be a number of groups or a name."
            raise BadValue(message, "List the groups that take it, as in [1, 2].")
        return super().read(value, at, reader)

    def schema(self) -> Schema:
        return {"anyOf": [super().schema(), {"type": "string", "examples": ["1-10; 15"]}]}


class TimeOfDay(Text):
    """Free text such as "8:00 to 14:00", of which a spreadsheet may have made a time."""

    def read(self, value: object, at: Path, reader: Reader) -> str:
        if isinstance(value, time):
            return f"{value:%H:%M}"
        if is_number(value):
            message = f"{shown(value)} is shown to students as the time of day."
            cure = "Write it as in 8:00. How often a practical is taken is “times”."
            reader.warn_at("time", at, message, cure)
        return super().read(value, at, reader)


class Members(ListOf):
    """Students. Where semicolons or line ends part them, a comma belongs to a name."""

    def split(self, text: str, reader: Reader) -> list[str]:
        return lists.split(text, at_commas=len(lists.cut(text.strip(), ";\n")) == 1)

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if is_number(value):
            message = f"{shown(value)} is ambiguous: it may be a number of students or a name."
            raise BadValue(message, "List their names, or give the number as “size”.")
        if isinstance(value, str) and re.fullmatch(r"\s*[\w'’-]+,\s*[\w'’-]+\s*", value):
            message = f"{shown(value)} is read as two students."
            cure = "Put a semicolon between two students, and quotes around one name."
            reader.warn_at("comma", at, message, cure)
        return super().read(value, at, reader)

    def text(self, data: Any) -> str:
        text = super().text(data)
        return f'"{text}"' if is_number(text) else text


class Bounds(Record):
    """`min` and `max`; one number for both; or text such as "6 to 8" and "at least 6"."""

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, str) and not is_number(value):
            text = " ".join(value.lower().split())
            forms = (
                r"(?P<min>\d+) ?(?:-|–|\.\.|to|bis) ?(?P<max>\d+)",
                r"(?:at least|mindestens|min[.:]?|>=|≥) ?(?P<min>\d+)",
                r"(?:at most|höchstens|max[.:]?|<=|≤) ?(?P<max>\d+)",
            )
            found = next(filter(None, (re.fullmatch(form, text) for form in forms)), None)
            if not found:
                cure = "Write 6, 6 to 8, at least 6 or at most 8."
                raise BadValue(f"Expected a number or bounds, but found {shown(value)}.", cure)
            value = found.groupdict()
        elif is_number(value):
            value = dict.fromkeys(("min", "max"), parse_number(value, 0, limits.LENGTH))
        return super().read(value, at, reader)

    def write(self, value: Any) -> Any:
        return value.min if value.min == value.max else super().write(value) or {"min": 0}

    def text(self, data: Any) -> str:
        if isinstance(data, int):
            return str(data)
        if len(data) == 2:
            return f"{data['min']} to {data['max']}"
        return f"at least {data['min']}" if "min" in data else f"at most {data['max']}"

    def schema(self) -> Schema:
        return {"anyOf": [Number(0, limits.LENGTH).schema(), super().schema()]}


class Switches(Record):
    """Weights, where a list of keys turns each one on."""

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        keys = lists.split(value) if isinstance(value, str) else value
        if isinstance(keys, list | tuple) and all(isinstance(key, str) for key in keys):
            value = dict.fromkeys(keys, True)
        return super().read(value, at, reader)
