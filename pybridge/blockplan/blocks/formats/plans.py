"""The fields of a block plan in JSON, and its columns in a spreadsheet."""

from __future__ import annotations

from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Conflict, Cure, Edit, Finding, Move, Plan, Rule, Unit
from blockplan.formats import limits
from blockplan.formats.date_kinds import Dates, Day
from blockplan.formats.document import Document
from blockplan.formats.kinds import ListOf, Text
from blockplan.formats.plan_format import (
    NUMBER_OR_NAME,
    POINTS,
    SENTENCE,
    PlanFormat,
    conflict_record,
    record_of,
)
from blockplan.formats.plan_tables import Columns
from blockplan.formats.sources import Source

_DATES, _NAMES = ListOf(Dates()), ListOf(Text())

COLUMNS = Columns(
    "unit",
    {
        "group": "group gruppe groups gruppen student students studierende studentin",
        "practical": (
            "practical praktikum practicals praktika blockpraktikum rotation clerkship fach"
        ),
        "start": "start beginn startdate startdatum begin anfang from von",
        "end": "end ende enddate enddatum until to bis",
        "site": "site standort hospital klinik ort",
    },
    required=("group", "practical", "start", "end"),
    names=("group", "practical", "site"),
)

_FINDING = record_of(
    "a finding",
    Finding,
    message=SENTENCE,
    groups=_NAMES,
    practicals=_NAMES,
    dates=_DATES,
    needs=POINTS,
    has=POINTS,
)
_EDIT = record_of("an edit", Edit, dates=_DATES, value=NUMBER_OR_NAME)


class _BlockPlanFormat(PlanFormat[Plan]):
    def document(self, source: Source, instance: Instance | None) -> Document:
        if source.is_table and self.columns.lacking(source) > 1:
            from blockplan.blocks.formats import plan_grid

            if grid := plan_grid.read(source, instance):
                return grid
        return super().document(source, instance)


PLAN_FORMAT = _BlockPlanFormat(
    Plan,
    Move,
    ListOf(
        record_of("a unit", Unit, start=Day(), end=Day(at_end=True)),
        limits.GROUPS * limits.PRACTICALS,
    ),
    conflict_record(Conflict, Cure, record_of("a rule", Rule), _FINDING, _EDIT),
    _FINDING,
    COLUMNS,
    lambda one: {"group": one.groups, "practical": one.practicals, "site": one.sites},
)
