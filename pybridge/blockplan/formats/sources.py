"""What a caller hands in as an instance or a plan: in which format it is, and of which kind."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from blockplan.errors import InputError
from blockplan.formats.document import Document
from blockplan.formats.scalars import fold
from blockplan.formats.text import decode, read_bytes, refusal, unfenced
from blockplan.instances import TimetableKind

if TYPE_CHECKING:
    from blockplan.formats.workbook.cells import Book

PRACTICALS = "praktika|fächer"
COURSES = "kurse|veranstaltungen|lehrveranstaltungen"
"""Other words for the tables by which the kinds of instance are told apart."""

_WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xltx")
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_IMPORTED: dict[str, TimetableKind] = {".dzn": "blocks", ".ctt": "weekly", ".ectt": "weekly"}
_KIND_NAMES = {"blocks": "block practicals", "weekly": "a weekly timetable"}


class Source:
    """A file or a dict, which is read only once. `record` is what else the caller may give."""

    def __init__(self, given: object, record: str) -> None:
        self.file, self.data = "", b""
        if isinstance(given, Mapping):
            self.document = Document(dict(given))
        elif isinstance(given, str | os.PathLike):
            self.file = os.fsdecode(given)
            self.data = read_bytes(self.file)
        else:
            message = f"Expected a path, a dict or {record}, but got {type(given).__name__}."
            raise refusal("", message)
        self.ending = ending(self.file)
        self.is_workbook = self.data.startswith(_WORKBOOK_MARKS) or self.ending in _WORKBOOK_ENDINGS
        self.is_imported = self.ending in _IMPORTED
        self.is_table = self.is_workbook or self.ending in (".csv", ".tsv", ".txt")

    @cached_property
    def text(self) -> str:
        return decode(self.data, self.file)

    @cached_property
    def book(self) -> Book:
        from blockplan.formats.workbook.cells import read_sheets

        return read_sheets(self.data, self.file)

    @cached_property
    def document(self) -> Document:
        """The file as JSON or YAML."""
        if self.ending == ".json":
            from blockplan.formats import json_file

            return json_file.read(unfenced(self.text), self.file)
        from blockplan.formats import yaml_file

        return yaml_file.read(unfenced(self.text), self.file)

    @cached_property
    def instance_kind(self) -> TimetableKind | None:
        """None if nothing tells."""
        if self.is_workbook:
            # Beside Practicals, a sheet named Courses may be the planner's own.
            titles = {fold(sheet.title): sheet.title for sheet in self.book.sheets}
            if _among(f"practicals|{PRACTICALS}", titles):
                return "blocks"
            return "weekly" if _among(f"courses|{COURSES}|teachers", titles) else None
        if self.ending in (".csv", ".tsv", ".pl", ".sol"):
            cure = "Give a YAML, JSON or .xlsx file; `blockplan example FILE` writes one."
            raise refusal(self.file, f"An instance can't be read from a {self.ending} file.", cure)
        if self.ending in _IMPORTED:
            return _IMPORTED[self.ending]
        keys = _keys(self.document.data)
        courses = _among(f"courses|{COURSES}", keys)
        if _among(f"practicals|{PRACTICALS}", keys):
            if courses:
                message = "An instance can't have both “courses” and “practicals”."
                cure = "Give the weekly timetable and the block practicals a file each."
                raise refusal(self.file, message, cure, self.document.locate((courses,)))
            return "blocks"
        return "weekly" if courses or _among("hours|teachers", keys) else None

    @cached_property
    def plan_kind(self) -> TimetableKind | None:
        """None if nothing tells, and for a table."""
        if self.is_table:
            return None
        if self.ending == ".sol":
            return "weekly"
        data = self.document.data
        keys = _keys(data[0] if isinstance(data, list) and data else data)
        if _among("units|practical", keys):
            return "blocks"
        return "weekly" if _among("meetings|course", keys) else None


def ending(file: str) -> str:
    return os.path.splitext(file)[1].strip().lower()


def other_kind(file: str, noun: str, wanted: TimetableKind, cure: str) -> InputError:
    """The error for an instance or a plan that is not of the `wanted` kind."""
    (found,) = (name for kind, name in _KIND_NAMES.items() if kind != wanted)
    return refusal(file, f"This {noun} is for {found}, not for {_KIND_NAMES[wanted]}.", cure)


def _keys(data: object) -> dict[str, str]:
    keys: Iterable[object] = data if isinstance(data, Mapping) else ()
    return {fold(str(key)): key for key in keys if isinstance(key, str)}


def _among(words: str, typed: Mapping[str, str]) -> str | None:
    """One of the words, which are split by `|`, as it was typed."""
    return next((typed[word] for word in map(fold, words.split("|")) if word in typed), None)
