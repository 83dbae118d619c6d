"""The fields of a weekly plan in JSON, and its columns in a spreadsheet."""

from __future__ import annotations

from functools import partial

from blockplan.formats import limits
from blockplan.formats.date_kinds import Weekday
from blockplan.formats.document import Document
from blockplan.formats.kinds import ListOf, Number, Text
from blockplan.formats.plan_format import (
    NUMBER_OR_NAME,
    POINTS,
    SENTENCE,
    Open,
    PlanFormat,
    conflict_record,
    record_of,
)
from blockplan.formats.plan_tables import Columns
from blockplan.formats.records import Field
from blockplan.formats.sources import Source
from blockplan.weekly.formats.kinds import Time, WeekNumbers
from blockplan.weekly.plan import Conflict, Cure, Edit, Finding, Meeting, Move, Rule, WeeklyPlan

COLUMNS = Columns(
    "meeting",
    {
        "course": "course kurs veranstaltung lehrveranstaltung",
        "class": "class klasse",
        "day": "day tag weekday wochentag",
        "start": "start beginn begin anfang from von",
        "end": "end ende until to bis",
        "room": "room raum",
        "weeks": "weeks wochen",
    },
    required=("course", "day", "start", "end", "weeks"),
    names=("course", "room"),
)

_MEETING = Open(
    "a meeting",
    partial(Meeting, class_number=1, room=None),
    [
        Field("course", Text(), "", required=True),
        Field("class", Number(1), "", attribute="class_number"),
        Field("day", Weekday(), "", required=True),
        Field("start", Time(), "", required=True),
        Field("end", Time(), "", required=True),
        Field("room", Text(), ""),
        Field("weeks", WeekNumbers(), "Write them as in “weeks 1-14”.", required=True),
    ],
)
_NAMES, _NUMBERS = ListOf(Text()), ListOf(Number(1))
_FINDING = record_of(
    "a finding",
    Finding,
    message=SENTENCE,
    courses=_NAMES,
    classes=_NUMBERS,
    needs=POINTS,
    has=POINTS,
    rooms=_NAMES,
    weeks=_NUMBERS,
)
_EDIT = record_of("an edit", Edit, value=NUMBER_OR_NAME, sites=_NAMES)


class _WeeklyPlanFormat(PlanFormat[WeeklyPlan]):
    def document(self, source: Source, instance: object) -> Document:
        if source.ending == ".sol":
            from blockplan.weekly.formats import ctt

            return ctt.read_solution(source.text, source.file)
        return super().document(source, instance)


PLAN_FORMAT = _WeeklyPlanFormat(
    WeeklyPlan,
    Move,
    ListOf(_MEETING, limits.MEETINGS),
    conflict_record(Conflict, Cure, record_of("a rule", Rule), _FINDING, _EDIT),
    _FINDING,
    COLUMNS,
    lambda instance: {"course": instance.courses, "room": instance.rooms},
)
