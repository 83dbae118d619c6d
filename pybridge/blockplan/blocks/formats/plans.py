"""Plans from JSON data: all that `Plan.to_dict()` writes, or just the units, made by hand."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields
from decimal import Decimal
from typing import Any

from blockplan.blocks.plan import FORMAT, Conflict, Cure, Edit, Finding, Move, Plan, Rule, Unit
from blockplan.errors import Fault
from blockplan.formats import limits
from blockplan.formats.date_kinds import Dates, Day
from blockplan.formats.document import Document, Path
from blockplan.formats.kinds import Flag, Kind, ListOf, Number, Reader, Text
from blockplan.formats.records import Entry, Field, Record
from blockplan.formats.scalars import BadValue, fold, parse_name, shown, suggestion

_STATUSES = ("solved", "infeasible", "unknown")


class _Status(Kind):
    def read(self, value: object, at: Path, reader: Reader) -> str:
        if (status := fold(parse_name(value))) not in _STATUSES:
            raise BadValue(f"There is no status {shown(value)}.", suggestion(status, _STATUSES))
        return status


class _Format(Kind):
    def read(self, value: object, at: Path, reader: Reader) -> int:
        if Number(1).read(value, at, reader) > FORMAT:
            raise BadValue("A newer blockplan wrote this plan.", "Update blockplan to read it.")
        return FORMAT


@dataclass(frozen=True)
class _Plain(Kind):
    """JSON data that is taken as it is, if it has one of these types."""

    types: tuple[type, ...]
    words: str

    def omits(self, value: object, reader: Reader) -> bool:
        return value is None

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if not isinstance(value, self.types):
            raise BadValue(f"Expected {self.words}, but found {shown(value)}.", "Remove it.")
        return _with_floats(value, limits.DEPTH)


def _with_floats(value: object, depth: int) -> Any:
    if depth < 0:
        raise BadValue("This is nested too deeply.", "Remove it.")
    if isinstance(value, Mapping):
        return {str(key): _with_floats(item, depth - 1) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_floats(item, depth - 1) for item in value]
    return float(value) if isinstance(value, Decimal) else value


@dataclass(frozen=True)
class _ByName(Kind):
    item: Kind

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        named = _MAPPING.read(value, at, reader)
        return {name: reader.read(self.item, item, (*at, name)) for name, item in named.items()}


class _Open(Record):
    """Keys that it does not know are passed over: other tools and later versions may add some."""

    def unknown_key(self, entry: Entry, key: object) -> None:
        meant = self.meant(key) if isinstance(key, str) else None
        if meant and meant.required:
            super().unknown_key(entry, key)


_MAPPING = _Plain((Mapping,), "keys and values")
_SENTENCE = _Plain((str,), "text")
_POINTS = Number(-(10**30), 10**30)
_DATES = ListOf(Dates())


def _record(noun: str, build: Any, **kinds: Kind) -> Record:
    """The record for a dataclass, whose fields are names unless `kinds` says otherwise."""
    table = [
        Field(f.name, kinds.get(f.name, Text()), "", required=f.default is MISSING)
        for f in fields(build)
    ]
    return _Open(noun, build, table)


class _Conflict(Kind):
    """A conflict holds further conflicts, so its record can't name itself."""

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if len(at) > limits.DEPTH:
            raise BadValue("This is nested too deeply.", "Remove it.")
        return _CONFLICT.read(value, at, reader)


def _plan(status: Any = "solved", format: int = FORMAT, **values: Any) -> Plan:
    return Plan(status, **values)


def _move(before: Unit | None = None, after: Unit | None = None) -> Move:
    return Move(before, after)


def _warning(message: str = "") -> Fault:
    return Fault("", "", message)


def _check_plan(entry: Entry) -> None:
    if not entry.states("units") and entry.get("status") in (None, "solved"):
        cure = "A plan lists its “units”, each with a group, a practical, a start and an end."
        entry.refuse(None, "This is not a plan.", cure)


_UNIT = _record("a unit", Unit, start=Day(), end=Day())
_UNITS = ListOf(_UNIT, limits.GROUPS * limits.PRACTICALS)
_FINDINGS = ListOf(
    _record(
        "a finding",
        Finding,
        message=_SENTENCE,
        groups=ListOf(Text()),
        practicals=ListOf(Text()),
        dates=_DATES,
        needs=_POINTS,
        has=_POINTS,
    )
)
_EDIT = _record("an edit", Edit, dates=_DATES, value=_Plain((int, str), "a number or a name"))
_CONFLICT = _record(
    "a conflict",
    Conflict,
    message=_SENTENCE,
    minimal=Flag(),
    rules=ListOf(_record("a rule", Rule)),
    reasons=_FINDINGS,
    cures=ListOf(_record("a cure", Cure, message=_SENTENCE, edits=ListOf(_EDIT))),
    others=ListOf(_Conflict()),
)
_MOVE = _Open("a move", _move, [Field(key, _UNIT, "") for key in ("before", "after")])
_PLAN_KINDS: dict[str, Kind] = {
    "format": _Format(),
    "status": _Status(),
    "units": _UNITS,
    "conflict": _Conflict(),
    "stats": _MAPPING,
    "partial": _UNITS,
    "score": _POINTS,
    "optimal": Flag(),
    "moves": ListOf(_MOVE, _UNITS.most),
    "score_parts": _ByName(_POINTS),
    "group_scores": _ByName(_MAPPING),
    "no_slack": _FINDINGS,
    "bottlenecks": _FINDINGS,
    "warnings": ListOf(_Open("a warning", _warning, [Field("message", _SENTENCE, "")])),
}
_PLAN = _Open(
    "a plan", _plan, [Field(key, kind, "") for key, kind in _PLAN_KINDS.items()], _check_plan
)


def read_plan(document: Document) -> Plan:
    reader = Reader(document)
    if isinstance(document.data, list):
        plan = Plan("solved", reader.read(_UNITS, document.data, ()))
    else:
        plan = reader.read(_PLAN, document.data, ())
    document.raise_faults()
    return plan
