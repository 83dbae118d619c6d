"""Weekly instances and plans from files, and instances back to files."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from blockplan.files import StrPath
from blockplan.formats.document import Document
from blockplan.formats.instance_format import InstanceFormat
from blockplan.formats.kinds import Reader
from blockplan.formats.sources import Source
from blockplan.weekly.formats import doubts
from blockplan.weekly.formats.fields import INSTANCE
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.plan import WeeklyPlan

if TYPE_CHECKING:
    from blockplan.formats.workbook.layout import SheetRows

_PROLOG_HEAD = """\
% Written by `blockplan convert`; prolog/weekly/ says what the facts mean.
% Names are numbered from 1, weekdays from 0, and times are minutes after midnight.
"""


class _WeeklyFormat(InstanceFormat[WeeklyInstance]):
    instance_type, record, starter = WeeklyInstance, INSTANCE, "weekly/starter.yaml"

    def document(self, source: Source) -> Document:
        if source.is_workbook:
            from blockplan.weekly.formats import workbook

            return workbook.read(source.book, source.file)
        if source.ending in (".ctt", ".ectt"):
            from blockplan.weekly.formats import ctt

            return ctt.read(source.text, source.file)
        return source.document

    def examine(self, instance: WeeklyInstance, reader: Reader) -> None:
        doubts.examine(instance, reader)

    def workbook(self, data: dict[str, Any], language: str) -> bytes:
        from blockplan.weekly.formats import workbook

        return workbook.write(data, language)

    def sheet_rows(self, data: dict[str, Any]) -> SheetRows:
        from blockplan.weekly.formats import workbook

        return workbook.sheet_rows(data)

    def prolog(self, instance: WeeklyInstance) -> str:
        from blockplan.engine.terms import program
        from blockplan.weekly.terms import Terms

        return program(_PROLOG_HEAD, Terms(instance).facts())


FORMAT = _WeeklyFormat()
load, read, save = FORMAT.load, FORMAT.read, FORMAT.save
to_dict, write_example = FORMAT.to_dict, FORMAT.write_example


def load_plan(
    source: StrPath | Mapping[str, Any] | WeeklyPlan, instance: WeeklyInstance | None = None
) -> WeeklyPlan:
    from blockplan.weekly.formats.plans import PLAN_FORMAT

    return PLAN_FORMAT.load(source, instance)
