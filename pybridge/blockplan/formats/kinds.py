"""The kinds of value that fields are made of. Each reads, writes and describes itself."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from blockplan.formats import limits, lists
from blockplan.formats.document import Document, Path
from blockplan.formats.scalars import (
    BadValue,
    closest,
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
    `seen` is for checks that span several entries.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.names: dict[str, dict[str, None]] = {}
        self.seen: dict[tuple[Any, ...], Any] = {}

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


class Kind:
    """`read` raises BadValue. `write` gives JSON data, and `text` turns that into a list's item."""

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
    def read(self, value: object, at: Path, reader: Reader) -> str:
        return parse_name(value)

    def omits(self, value: object, reader: Reader) -> bool:
        return is_blank(value)

    def schema(self) -> Schema:
        return {"type": ["string", "number"], "maxLength": limits.NAME_LENGTH}


@dataclass(frozen=True)
class Number(Kind):
    least: int = 0
    most: int = limits.NUMBER

    def read(self, value: object, at: Path, reader: Reader) -> int:
        return parse_number(value, self.least, self.most)

    def schema(self) -> Schema:
        return {"type": "integer", "minimum": self.least, "maximum": self.most}


class Flag(Kind):
    def read(self, value: object, at: Path, reader: Reader) -> bool:
        return parse_flag(value)

    def schema(self) -> Schema:
        return {"type": "boolean"}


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

    def entries(self, value: object, at: Path, reader: Reader) -> list[tuple[Path, object]]:
        items: list[tuple[Path, object]]
        if isinstance(value, str):
            items = []
            for text in lists.split(value, self.item.whole_names(reader)):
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


@dataclass(frozen=True)
class Field:
    """`key` names it in files and in the record. `aliases` are other words for it, split by `|`."""

    key: str
    kind: Kind
    help: str
    aliases: str = ""
    required: bool = False

    @property
    def spellings(self) -> list[str]:
        return [self.key, *filter(None, self.aliases.split("|"))]

    def schema(self) -> Schema:
        """An optional field may be null, which is as if left out."""
        schema = self.kind.schema()
        if self.required:
            return {"description": self.help, **schema}
        if "anyOf" in schema:
            return {"description": self.help, "anyOf": [*schema["anyOf"], {"type": "null"}]}
        types = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
        return {"description": self.help, **schema, "type": [*types, "null"]}


class Entry:
    """The values read for one record, for its checks to look at and to complete."""

    def __init__(self, at: Path, reader: Reader) -> None:
        self.at, self.reader = at, reader
        self.values: dict[str, Any] = {}
        self.keys: dict[str, object] = {}
        self.misspelt: set[str] = set()
        self._faults_before = len(reader.document.faults)

    @property
    def is_sound(self) -> bool:
        return len(self.reader.document.faults) == self._faults_before

    def states(self, key: str) -> bool:
        """Whether the field is there, if perhaps misspelt or with a faulty value."""
        return (key in self.keys and key in self.values) or key in self.misspelt

    def get(self, key: str) -> Any:
        value = self.values.get(key)
        return None if value is FAILED else value

    def refuse(self, key: str | None, message: str, cure: str) -> None:
        at = self.at if key is None else (*self.at, self.keys.get(key, key))
        self.reader.fault(at, message, cure)


@dataclass(frozen=True)
class Record(Kind):
    """A mapping that becomes `build(**values)`, once `check` has seen it.

    A lone value stands for the field `short`. `parts` gives the values to write, if they are not
    the attributes of a dataclass.
    """

    noun: str
    build: Callable[..., Any]
    fields: Sequence[Field]
    check: Callable[[Entry], None] | None = None
    short: str | None = None
    parts: Callable[[Any], Mapping[str, Any]] | None = None

    @cached_property
    def _by_spelling(self) -> dict[str, Field]:
        folded = {fold(word): field for field in self.fields for word in field.spellings}
        return folded | {field.key: field for field in self.fields}

    def field(self, key: object) -> Field | None:
        if not isinstance(key, str):
            return None
        return self._by_spelling.get(key) or self._by_spelling.get(fold(str(key)))

    def meant(self, key: str) -> Field | None:
        """The field that an unknown key is closest to."""
        return self.field(closest(fold(key), self._by_spelling, cutoff=0.7))

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        entry = Entry(at, reader)
        if isinstance(value, dict | Mapping):
            self._fill(entry, value)
        elif self.short and not isinstance(value, list | tuple):
            entry.values[self.short] = self._by_spelling[self.short].kind.read(value, at, reader)
        else:
            keys = ", ".join(f"{field.key}: …" for field in self.fields[:2])
            message = f"Expected the keys and values of {self.noun}, but found {shown(value)}."
            raise BadValue(message, f"Write {{{keys}}}, with a space after each colon.")
        complete = True
        for field in self.fields:
            if field.required and entry.values.get(field.key, FAILED) is FAILED:
                complete = False
                if not entry.states(field.key):
                    self._missing(entry, field)
        if self.check:
            self.check(entry)
        if not complete:
            return FAILED
        return self.build(**{key: v for key, v in entry.values.items() if v is not FAILED})

    def _fill(self, entry: Entry, mapping: Mapping[Any, object]) -> None:
        reader, keys = entry.reader, entry.keys
        for key in mapping:
            if (field := self.field(key)) is None:
                self._unknown(entry, key)
            elif field.key in keys:
                reader.fault((*entry.at, key), "This key is given twice.", "Remove one.")
            else:
                keys[field.key] = key
        # In the order of the table, so that a check can rely on the fields before it.
        for field in self.fields:
            if (key := keys.get(field.key)) and not field.kind.omits(mapping[key], reader):
                entry.values[field.key] = reader.read(field.kind, mapping[key], (*entry.at, key))

    def _unknown(self, entry: Entry, key: object) -> None:
        word = str(key) if isinstance(key, str) else shown(key)
        if not entry.at and (word == "$schema" or word.startswith("x-")):
            return
        if meant := self.meant(word.partition(":")[0]):
            entry.misspelt.add(meant.key)
        if ":" in word:
            cure = "Put a space after the colon."
        elif meant:
            cure = f"Did you mean “{meant.key}”?"
        else:
            keys = ", ".join(field.key for field in self.fields)
            cure = f"Check the indentation, or choose from {keys}."
        message = f"{shown(key)} is not a key of {self.noun}."
        entry.reader.document.fault((*entry.at, key), message, cure)

    def _missing(self, entry: Entry, field: Field) -> None:
        at = (*entry.at, entry.keys.get(field.key, field.key))
        message = f"“{field.key}” is missing from {self.noun}."
        entry.reader.document.fault(at, message, f"Add it. {field.help}")

    @cached_property
    def _defaults(self) -> dict[str, Any]:
        if not dataclasses.is_dataclass(self.build):
            return {}
        return {field.name: field.default for field in dataclasses.fields(self.build)}

    def write(self, value: Any) -> Any:
        values = self.parts(value) if self.parts else vars(value)
        data = {}
        for field in self.fields:
            own = values.get(field.key)
            stated = own is not None and own != self._defaults.get(field.key)
            if stated and (written := field.kind.write(own)) != {}:
                data[field.key] = written
        return data[self.short] if self.short and list(data) == [self.short] else data

    def schema(self) -> Schema:
        properties = {field.key: field.schema() for field in self.fields}
        full: Schema = {"type": "object", "properties": properties, "additionalProperties": False}
        if required := [field.key for field in self.fields if field.required]:
            full["required"] = required
        return {"anyOf": [properties[self.short], full]} if self.short else full
