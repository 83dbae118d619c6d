"""Instances from files and back, for either kind of timetable.

Each file format's module is imported when such a file turns up, to keep start-up short.
"""

from __future__ import annotations

import os
import warnings
from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from blockplan.errors import InputWarning
from blockplan.files import StrPath, data_dir, write_atomically
from blockplan.formats.compound_kinds import Table
from blockplan.formats.document import Document
from blockplan.formats.kinds import Reader
from blockplan.formats.records import Record
from blockplan.formats.scalars import BadValue, is_blank
from blockplan.formats.sources import Source, ending, other_kind
from blockplan.formats.text import plan_for_instance, refusal
from blockplan.instances import CommonInstance

if TYPE_CHECKING:
    from blockplan.formats.workbook.layout import SheetRows

InstanceT = TypeVar("InstanceT", bound=CommonInstance)


class InstanceFormat(ABC, Generic[InstanceT]):
    """`record` is the table of fields, and `starter` the example's file in instances/."""

    instance_type: type[InstanceT]
    record: Record
    starter: str

    @abstractmethod
    def document(self, source: Source) -> Document: ...

    @abstractmethod
    def examine(self, instance: InstanceT, reader: Reader) -> None:
        """Note the warnings and the faults that show only in the whole instance."""

    @abstractmethod
    def workbook(self, data: dict[str, Any], language: str) -> bytes: ...

    @abstractmethod
    def prolog(self, instance: InstanceT) -> str: ...

    @abstractmethod
    def sheet_rows(self, data: dict[str, Any]) -> SheetRows:
        """The tables that `workbook` writes."""

    def load(self, source: StrPath | Mapping[str, Any] | CommonInstance) -> InstanceT:
        """As `blockplan.load`, for a caller that can't take the other kind of timetable."""
        if isinstance(source, self.instance_type):
            return source
        kind, file = self.instance_type.kind, ""
        if not isinstance(source, CommonInstance):
            opened = Source(source, "an Instance")
            if opened.instance_kind in (kind, None):
                return with_warnings_issued(self.read(opened))
            file = opened.file
        raise other_kind(file, "instance", kind, "`solve`, `check`, `render` and `edit` take it.")

    def read(self, source: Source) -> InstanceT:
        """The instance with its warnings, or an InputError with all that is wrong with it."""
        document, record = self.document(source), self.record
        reader = Reader(document)
        if isinstance(document.data, dict):
            if "status" in document.data and {"units", "meetings"} & document.data.keys():
                raise plan_for_instance(document.file)
            self._note_names(document.data, reader)
        instance = reader.read(record, document.data, ())
        document.raise_faults()
        if not instance.timeline.days:
            key = next(k for k in document.data if record.field(k) is record.field("calendar"))
            cure = "Check the periods, the workdays and the holidays."
            document.fault((key,), "The calendar has no planning day.", cure)
            document.raise_faults()
        self.examine(instance, reader)
        document.raise_faults()
        found = document.warnings()
        read: InstanceT = replace(instance, warnings=found) if found else instance
        return read

    def _note_names(self, data: dict[Any, Any], reader: Reader) -> None:
        given: dict[str, object] = {}
        for key, value in data.items():
            field = self.record.field(key) or (isinstance(key, str) and self.record.meant(key))
            if field and not is_blank(value):
                given.setdefault(field.key, value)
        for field in self.record.fields:
            table = field.kind
            if isinstance(table, Table) and table.declares:
                with suppress(BadValue):
                    names = table.names(given.get(field.key, ()), reader)
                    if names or (table.may_be_empty and (field.key in given or not field.required)):
                        reader.names[table.declares.noun] = names

    def to_dict(self, instance: InstanceT) -> dict[str, Any]:
        """The instance as JSON data that `load` reads back. Defaults are left out."""
        data: dict[str, Any] = self.record.write(instance)
        return data

    def save(self, instance: InstanceT, path: StrPath, language: str = "en") -> None:
        """Write the instance in the format that the ending names: .yaml, .json, .xlsx or .pl."""
        file = os.fspath(path)
        content: str | bytes
        match ending(file):
            case ".yaml" | ".yml":
                from blockplan.formats import yaml_file

                content = yaml_file.write(self.to_dict(instance))
            case ".json":
                from blockplan.formats import json_file

                content = json_file.write(self.to_dict(instance)) + "\n"
            case ".xlsx":
                content = self.workbook(self.to_dict(instance), language)
            case ".pl":
                content = self.prolog(instance)
            case _:
                cure = "End its name in .yaml, .json, .xlsx or .pl."
                raise refusal(file, "The ending names no format that can be written.", cure)
        write_atomically(file, content)

    def write_example(self, path: StrPath, language: str = "en") -> None:
        """Write an instance to start from; as YAML with comments."""
        starter = data_dir("instances") / self.starter
        if (translated := data_dir("html") / "locale" / language / self.starter).exists():
            starter = translated
        if ending(os.fspath(path)) in (".yaml", ".yml"):
            write_atomically(path, starter.read_bytes())
        else:
            self.save(self.load(starter), path, language)


def with_warnings_issued(instance: InstanceT) -> InstanceT:
    """They point at whoever called `load`."""
    if instance.warnings:
        warnings.warn(InputWarning(instance.warnings), stacklevel=3)
    return instance
