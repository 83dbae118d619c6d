"""The fields of a block plan in JSON, and its columns in a spreadsheet."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from blockplan.blocks.plan import Conflict, Cure, Edit, Finding, Move, Plan, Rule, Unit
from blockplan.formats import limits
from blockplan.formats.date_kinds import Dates, Day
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

_SLASHED = re.compile(r"\s*(\d\d?)([/-])(\d\d?)\2(\d{4}|\d\d)((?: .*)?)")
_DATES, _NAMES = ListOf(Dates()), ListOf(Text())


def _settle_day_and_month(units: Sequence[dict[str, Any]]) -> None:
    """Excel saves 2027-01-04 as 1/4/2027 or 04/01/2027, by the country, but all dates alike.

    So one date such as 1/15/2027 says how all are meant. With none, they stay ambiguous.
    """
    slashed = [
        (unit, key, found)
        for unit in units
        for key in ("start", "end")
        if isinstance(unit[key], str) and (found := _SLASHED.fullmatch(unit[key]))
    ]
    day_first = any(int(found[1]) > 12 for _, _, found in slashed)
    month_first = any(int(found[3]) > 12 for _, _, found in slashed)
    if day_first != month_first:
        for unit, key, found in slashed:
            day, month = found.group(1, 3) if day_first else found.group(3, 1)
            unit[key] = f"{day}.{month}.{found[4]}{found[5]}"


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
    settle=_settle_day_and_month,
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

PLAN_FORMAT = PlanFormat(
    Plan,
    Move,
    ListOf(record_of("a unit", Unit, start=Day(), end=Day()), limits.GROUPS * limits.PRACTICALS),
    conflict_record(Conflict, Cure, record_of("a rule", Rule), _FINDING, _EDIT),
    _FINDING,
    COLUMNS,
)
