"""The kinds of value that fields are made of. Each reads, writes and describes itself."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from blockplan.formats import limits, lists
from blockplan.formats.date_context import DateContext
from blockplan.formats.document import Document, Path
from blockplan.formats.measures import without_unit
from blockplan.formats.scalars import (
    BadValue,
    fold,
    is_blank,
    parse_flag,
    parse_name,
    parse_number,
    shown,
    suggestion,
)

Schema = dict[str, Any]
FAILED: Any = object()
"""Stands for a value whose fault is reported, so that no second fault follows from it."""


class Reader:
    """One reading of a document.

    `names` holds the names that it declares, by noun; a noun whose table is unreadable is absent.
    `seen` is for checks that span several entries. `origins` has, by a record's id, the path to
    each of its fields and (for None) to itself. If it `doubts_dates`, it warns of those that lie
    outside the calendar.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.dates = DateContext(document.data, document.epoch)
        self.doubts_dates = True
        self.names: dict[str, dict[str, None]] = {}
        self.seen: dict[tuple[Any, ...], Any] = {}
        self.origins: dict[int, dict[str | None, Path]] = {}

    def read(self, kind: Kind, value: object, at: Path) -> Any:
        """The value, or FAILED once its fault is noted."""
        if value is FAILED:
            return FAILED
        try:
            return kind.read(value, at, self)
        except BadValue as bad:
            self.fault(at, bad.message, bad.cure)
            return FAILED

    def fault(self, at: Path, message: str, cure: str) -> None:
        keys = [step.strip() for step in at if isinstance(step, str)]
        if keys and self.document.file:
            message = f"{shown(keys[-1]).strip('“”')}: {message}"
        self.document.fault(at, message, cure)

    def warn_at(self, kind: str, at: Path, message: str, cure: str) -> None:
        self.document.warn(kind, self.document.locate(at), message, cure)

    def warn(self, kind: str, record: object, key: str | None, message: str, cure: str) -> None:
        """A warning about a record that has been read, at one of its fields if that is stated."""
        self.document.warn(kind, self._place(record, key), message, cure)

    def refuse(self, record: object, key: str | None, message: str, cure: str) -> None:
        """Likewise a fault."""
        self.document.add(self._place(record, key), message, cure)

    def _place(self, record: object, key: str | None) -> str:
        paths = self.origins[id(record)]
        return self.document.locate(paths.get(key, paths[None]))


class Kind:
    """`read` raises BadValue. `write` gives JSON data, and `text` turns that into a list's item."""

    @property
    def holds_names(self) -> bool:
        """Whether some of its text is the user's own, which no writer may translate."""
        return False

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        raise NotImplementedError

    def schema(self) -> Schema:
        raise NotImplementedError

    def write(self, value: Any) -> Any:
        return value

    def text(self, data: Any) -> str:
        return lists.quoted(str(data))

    def omits(self, value: object, reader: Reader) -> bool:
        """Whether the value is as if left out: blank, or a cell with just a dash."""
        if reader.document.in_cells and isinstance(value, str) and value.strip() in lists.NOTHING:
            return value.strip() not in self.whole_names(reader)
        return is_blank(value)

    def whole_names(self, reader: Reader) -> Mapping[str, None]:
        """The names that must not be split at their commas."""
        return {}

    def from_text(self, item: str, reader: Reader) -> Iterable[object]:
        """The values that one item of a list in text stands for."""
        return [item if item in self.whole_names(reader) else lists.unquoted(item)]


class Text(Kind):
    holds_names = True

    def read(self, value: object, at: Path, reader: Reader) -> str:
        return parse_name(value)

    def omits(self, value: object, reader: Reader) -> bool:
        return is_blank(value)

    def schema(self) -> Schema:
        return {"type": ["string", "number"], "maxLength": limits.NAME_LENGTH}


@dataclass(frozen=True)
class Number(Kind):
    """`unit` is what it counts. The word for that may follow the number."""

    least: int = 0
    most: int = limits.NUMBER
    unit: str | None = None

    def read(self, value: object, at: Path, reader: Reader) -> int:
        if self.unit and isinstance(value, str):
            value = without_unit(value, self.unit)
        return parse_number(value, self.least, self.most)

    def schema(self) -> Schema:
        return {"type": "integer", "minimum": self.least, "maximum": self.most}


class Flag(Kind):
    def read(self, value: object, at: Path, reader: Reader) -> bool:
        return parse_flag(value)

    def schema(self) -> Schema:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Keyword(Kind):
    """One of a few words. `spellings` has each with its aliases, split by `|`."""

    spellings: Mapping[str, str]

    def read(self, value: object, at: Path, reader: Reader) -> str:
        typed = fold(parse_name(value))
        for word, aliases in self.spellings.items():
            if typed in map(fold, (word, *aliases.split("|"))):
                return word
        raise BadValue(f"{shown(value)} can't stand here.", f"Write {' or '.join(self.spellings)}.")

    def schema(self) -> Schema:
        return {"type": "string", "enum": list(self.spellings)}


class Weight(Kind):
    """A number, or yes for the weight 1."""

    def read(self, value: object, at: Path, reader: Reader) -> int:
        try:
            return int(parse_flag(value))
        except BadValue:
            return parse_number(value, 0, limits.WEIGHT)

    def schema(self) -> Schema:
        return {"type": ["integer", "boolean"], "minimum": 0, "maximum": limits.WEIGHT}


@dataclass(frozen=True)
class Reference(Kind):
    """The name of a group, a practical or another thing that the instance declares in `table`."""

    noun: str
    table: str
    holds_names = True

    def read(self, value: object, at: Path, reader: Reader) -> str:
        names = reader.names.get(self.noun)
        if type(value) is str and names and value in names:
            return value
        name = parse_name(value)
        if names is None:
            return name
        for spelling in name, " ".join(name.split()), re.sub(r"(?<=\d)\.0+$", "", name):
            if spelling in names:
                return spelling
        cure = suggestion(name, names) if names else f"Add it to the {self.table}."
        raise BadValue(f"There is no {self.noun} {shown(name)}.", cure)

    def whole_names(self, reader: Reader) -> Mapping[str, None]:
        return reader.names.get(self.noun, {})

    def schema(self) -> Schema:
        return Text().schema()

    def from_text(self, item: str, reader: Reader) -> Iterable[object]:
        names = self.whole_names(reader)
        run = re.fullmatch(r"(\D*)(\d{1,5}) ?(?:-|–|\.\.|to|bis) ?(?:\1)?(\d{1,5})", item)
        if run and item not in names:
            numbers = range(int(run[2]), int(run[3]) + 1)[: len(names) + 1]
            meant = [f"{run[1]}{number:0{len(run[2])}}" for number in numbers]
            if meant and all(name in names for name in meant):
                return meant
        return super().from_text(item, reader)


@dataclass(frozen=True)
class ListOf(Kind):
    """One item may stand for a list of one, and text for the items in it.

    `distinct` gives the names that no two items may share.
    """

    item: Kind
    most: int = limits.ENTRIES
    may_be_empty: bool = True
    distinct: Callable[[Any], tuple[str, ...]] | None = None

    @property
    def holds_names(self) -> bool:
        return self.item.holds_names

    def split(self, text: str, reader: Reader) -> list[str]:
        return lists.split(text, self.item.whole_names(reader))

    def entries(self, value: object, at: Path, reader: Reader) -> list[tuple[Path, object]]:
        items: list[tuple[Path, object]]
        if isinstance(value, str):
            items = []
            for text in self.split(value, reader):
                items += [(at, item) for item in self.item.from_text(text, reader)]
                self._check_count(len(items))
        elif isinstance(value, list | tuple | range | set | frozenset):
            self._check_count(len(value))
            ordered = sorted(value, key=str) if isinstance(value, set | frozenset) else value
            items = [((*at, n), item) for n, item in enumerate(ordered)]
        else:
            items = [(at, value)]
        return [(path, item) for path, item in items if not self.item.omits(item, reader)]

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        entries = self.entries(value, at, reader)
        if not entries and not self.may_be_empty:
            raise BadValue("The list is empty.", "Give at least one.")
        items, seen = [], set()
        for path, raw in entries:
            if (item := reader.read(self.item, raw, path)) is FAILED:
                continue
            if self.distinct:
                if (identity := self.distinct(item)) in seen:
                    what = " with ".join(map(shown, identity))
                    reader.fault(path, f"{what} is listed twice.", "Remove or change one.")
                seen.add(identity)
            items.append(item)
        return tuple(items)

    def write(self, value: Any) -> Any:
        return [self.item.write(item) for item in value]

    def text(self, data: Any) -> str:
        return "; ".join(map(self.item.text, data)) or lists.NONE

    def schema(self) -> Schema:
        least = {} if self.may_be_empty else {"minItems": 1}
        return {"type": "array", "items": self.item.schema(), "maxItems": self.most, **least}

    def _check_count(self, count: int) -> None:
        if count > self.most:
            message = f"The list is longer than the limit of {self.most:,} entries."
            raise BadValue(message, "Shorten it, or split the instance.")


class OneOrMore(ListOf):
    """Names, of which a single one is kept as text rather than as a list."""

    def whole_names(self, reader: Reader) -> Mapping[str, None]:
        return self.item.whole_names(reader)

    def split(self, text: str, reader: Reader) -> list[str]:
        with suppress(BadValue):
            if (name := self.item.read(text, (), reader)) in self.item.whole_names(reader):
                return [name]
        return super().split(text, reader)

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        names = tuple(dict.fromkeys(super().read(value, at, reader)))
        return names[0] if len(names) == 1 else names or None

    def write(self, value: Any) -> Any:
        return value if isinstance(value, str) else super().write(value)

    def text(self, data: Any) -> str:
        return data if isinstance(data, str) else super().text(data)

    def schema(self) -> Schema:
        return {"anyOf": [self.item.schema(), super().schema()]}
