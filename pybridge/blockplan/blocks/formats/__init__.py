"""Instances and plans of block practicals from files, and instances back to files."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from blockplan.blocks.formats.doubts import warn_about
from blockplan.blocks.formats.fields import INSTANCE
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Plan
from blockplan.files import StrPath
from blockplan.formats.document import Document
from blockplan.formats.instance_format import InstanceFormat
from blockplan.formats.kinds import Reader
from blockplan.formats.sources import Source

if TYPE_CHECKING:
    from blockplan.formats.workbook.layout import SheetRows

_PROLOG_HEAD = """\
% Written by `blockplan convert`; prolog/blocks/problem.pl says what the facts mean.
% Planning days are numbered from 0; groups, practicals, sites and resources from 1.
"""


class _BlockFormat(InstanceFormat[Instance]):
    instance_type, record, starter = Instance, INSTANCE, "starter.yaml"

    def document(self, source: Source) -> Document:
        if source.is_workbook:
            from blockplan.blocks.formats.workbook import reading

            return reading.read(source.book, source.file)
        if source.ending == ".dzn":
            from blockplan.blocks.formats import dzn

            return dzn.read(source.text, source.file)
        return source.document

    def examine(self, instance: Instance, reader: Reader) -> None:
        warn_about(instance, reader)

    def workbook(self, data: dict[str, Any], language: str) -> bytes:
        from blockplan.blocks.formats.workbook import writing

        return writing.write(data, language)

    def sheet_rows(self, data: dict[str, Any]) -> SheetRows:
        from blockplan.blocks.formats.workbook import layout, writing
        from blockplan.formats.workbook.layout import SheetRows

        return SheetRows(layout.BOOK, writing.spread(data))

    def prolog(self, instance: Instance) -> str:
        from blockplan.blocks.terms import Terms
        from blockplan.engine.terms import program

        return program(_PROLOG_HEAD, Terms(instance).facts())


FORMAT = _BlockFormat()
load, read, save = FORMAT.load, FORMAT.read, FORMAT.save
to_dict, write_example = FORMAT.to_dict, FORMAT.write_example


def load_plan(source: StrPath | Mapping[str, Any] | Plan, instance: Instance | None = None) -> Plan:
    from blockplan.blocks.formats.plans import PLAN_FORMAT

    return PLAN_FORMAT.load(source, instance)
