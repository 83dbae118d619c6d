"""Mappings of named fields, read into the records of an instance or a plan."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import zip_longest
from typing import Any

from blockplan.formats import lists
from blockplan.formats.document import Path
from blockplan.formats.kinds import FAILED, Kind, Reader, Schema, Text
from blockplan.formats.measures import units_in
from blockplan.formats.scalars import (
    BadValue,
    closest,
    fold,
    is_total,
    shown,
)

_SPACE = r"\s"


@dataclass(frozen=True)
class Field:
    """`key` names it in files, and in the record too unless that calls it `attribute`.

    `aliases` are other words for it, split by `|`.
    """

    key: str
    kind: Kind
    help: str
    aliases: str = ""
    required: bool = False
    attribute: str = ""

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
        if "enum" in schema:
            schema["enum"] = [*schema["enum"], None]
        types = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
        return {"description": self.help, **schema, "type": [*types, "null"]}


LENGTH = Field("length", Text(), "A length with its unit, such as 3 weeks.", "duration|dauer|länge")
"""It is read as the field that its unit names, and never written."""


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
    the attributes of a dataclass. Of the fields in `lengths`, exactly one must be given.
    A record is `located` if warnings can point at it; those with a name always are.
    """

    noun: str
    build: Callable[..., Any]
    fields: Sequence[Field]
    check: Callable[[Entry], None] | None = None
    short: str | None = None
    parts: Callable[[Any], Mapping[str, Any]] | None = None
    lengths: Sequence[str] = ()
    located: bool = False

    @cached_property
    def _by_spelling(self) -> dict[str, Field]:
        fields = [LENGTH, *self.fields] if self.lengths else self.fields
        folded = {fold(word): field for field in fields for word in field.spellings}
        return folded | {field.key: field for field in self.fields}

    @cached_property
    def _attributes(self) -> dict[str, str]:
        return {field.key: field.attribute or field.key for field in self.fields}

    @property
    def holds_names(self) -> bool:
        return any(field.kind.holds_names for field in self.fields)

    def __getitem__(self, key: str) -> Field:
        return self._by_spelling[key]

    def field(self, key: object) -> Field | None:
        if not isinstance(key, str):
            return None
        return self._by_spelling.get(key) or self._by_spelling.get(fold(str(key)))

    def meant(self, key: str) -> Field | None:
        """The field that an unknown key is closest to."""
        return self.field(self._closest(fold(key)))

    @cached_property
    def _closest(self) -> Callable[[str], str | None]:
        # The same stray key may stand in each of thousands of entries.
        return lru_cache(maxsize=64)(lambda key: closest(key, self._by_spelling, cutoff=0.7))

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
        if self.lengths:
            self._check_length(entry)
        if self.check:
            self.check(entry)
        if not complete:
            return FAILED
        names = self._attributes
        record = self.build(**{names[key]: v for key, v in entry.values.items() if v is not FAILED})
        # Entries with no name, such as wishes and units, can be too many to keep track of.
        if self.located or "name" in self._by_spelling or len(at) == 1:
            reader.origins[id(record)] = {None: at}
            reader.origins[id(record)].update(
                (key, (*at, typed)) for key, typed in entry.keys.items()
            )
        return record

    def _fill(self, entry: Entry, mapping: Mapping[Any, object]) -> None:
        reader, keys = entry.reader, entry.keys
        for key in mapping:
            if (field := self.field(key)) is None:
                self.unknown_key(entry, key)
            elif field.key in keys:
                reader.fault((*entry.at, key), "This key is given twice.", "Remove one.")
            else:
                keys[field.key] = key
        if self.lengths and LENGTH.key in keys:
            self._sort_length(entry, mapping)
        self.read_fields(entry, mapping, self.fields)

    def _sort_length(self, entry: Entry, mapping: Mapping[Any, object]) -> None:
        if LENGTH.kind.omits(value := mapping[entry.keys[LENGTH.key]], entry.reader):
            return
        _, units = units_in(value if isinstance(value, str) else "")
        unit = next((unit for unit in units if unit in self.lengths), None)
        if unit is None:
            entry.misspelt.add(self.lengths[0])
            cure = f"Write the number with {' or '.join(self.lengths)}, as in 3 {self.lengths[0]}."
            entry.refuse(LENGTH.key, f"{shown(value)} has no unit that a length can have.", cure)
        elif unit in entry.keys and not LENGTH.kind.omits(mapping[entry.keys[unit]], entry.reader):
            entry.refuse(LENGTH.key, f"The {unit} are given twice.", "Remove one.")
        else:
            entry.keys[unit] = entry.keys[LENGTH.key]

    def read_fields(
        self, entry: Entry, mapping: Mapping[Any, object], fields: Sequence[Field]
    ) -> None:
        """In the order of the table, so that a check can rely on the fields before it."""
        reader, keys = entry.reader, entry.keys
        for field in fields:
            if (key := keys.get(field.key)) and not field.kind.omits(mapping[key], reader):
                entry.values[field.key] = reader.read(field.kind, mapping[key], (*entry.at, key))

    def unknown_key(self, entry: Entry, key: object) -> None:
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

    def _check_length(self, entry: Entry) -> None:
        name = entry.get("name")
        called = "This" if name is None else shown(name)
        given = [key for key in self.lengths if entry.get(key) is not None]
        if len(given) != 1 and name is not None and is_total(name):
            entry.refuse("name", f"{called} seems to be a total, not an entry.", "Remove it.")
        elif len(given) > 1:
            message = f"{called} has both {given[0]} and {given[1]}."
            entry.refuse(given[1], message, "Keep one of them.")
        elif not any(map(entry.states, self.lengths)):
            keys = " or ".join(f"its “{key}”" for key in self.lengths)
            entry.refuse(None, f"{called} has no length.", f"Give {keys}.")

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
            own = values.get(name := self._attributes[field.key])
            stated = own is not None and own != self._defaults.get(name)
            if stated and (written := field.kind.write(own)) != {}:
                data[field.key] = written
        return data[self.short] if self.short and list(data) == [self.short] else data

    def schema(self) -> Schema:
        properties = {field.key: field.schema() for field in self.fields}
        full: Schema = {"type": "object", "properties": properties, "additionalProperties": False}
        if required := [field.key for field in self.fields if field.required]:
            full["required"] = required
        if self.lengths:
            full["oneOf"] = [
                {"required": [key], "properties": {key: {"type": "integer"}}}
                for key in self.lengths
            ]
        return {"anyOf": [properties[self.short], full]} if self.short else full


class Inline(Record):
    """A small record that fits a list in one cell: `Wards: 4 weeks`, `Student A: id 17`.

    The first field stands before the colon, and each other one after it with its key.
    """

    def whole_names(self, reader: Reader) -> Mapping[str, None]:
        return self.fields[0].kind.whole_names(reader)

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if isinstance(value, str) and not self.short:
            (value,) = self.from_text(value, reader)
        return super().read(value, at, reader)

    def from_text(self, item: str, reader: Reader) -> Iterable[object]:
        first = self.fields[0].key
        if item in self.whole_names(reader):
            return [{first: item}]
        head, *tails = lists.cut(item, ":")
        values, words = {first: lists.unquoted(head)}, lists.words(" ".join(tails))
        for one, other in zip_longest(words[::2], words[1::2], fillvalue=""):
            key, value = (one, other) if self.field(one) else (other, one)
            field = self.field(key)
            if field is None or field.key in values or not value:
                keys = " or ".join(known.key for known in self.fields[1:])
                cure = f"After the colon, give each value with the word {keys}."
                raise BadValue(f"{shown(item)} can't be read as {self.noun}.", cure)
            values[field.key] = value
        return [values]

    def text(self, data: Any) -> str:
        if isinstance(data, str):
            return lists.quoted(data)
        (_, head), *others = data.items()
        details = (
            f"{value} {key}" if isinstance(value, int) else f"{key} {lists.quoted(value, _SPACE)}"
            for key, value in others
        )
        return f"{lists.quoted(head)}: {' '.join(details)}"
