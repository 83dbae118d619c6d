"""Plans from files: all that `to_dict()` writes, or just the units or meetings, made by hand."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, dataclass, fields, replace
from decimal import Decimal
from functools import partial
from typing import Any, Generic, TypeVar

from blockplan.errors import Fault, InputWarning
from blockplan.formats import limits
from blockplan.formats.document import Document, Path
from blockplan.formats.kinds import Flag, Kind, ListOf, Number, Reader, Text
from blockplan.formats.plan_tables import Columns
from blockplan.formats.records import Entry, Field, Record
from blockplan.formats.scalars import BadValue, caseless, fold, parse_name, shown, suggestion
from blockplan.formats.sources import Source, other_kind
from blockplan.plans import FORMAT, CommonPlan

PlanT = TypeVar("PlanT", bound=CommonPlan[Any])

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


class _Plain(Kind):
    """JSON data that is taken as it is, if it has one of these types."""

    def __init__(self, types: tuple[type, ...], words: str) -> None:
        self.types, self.words = types, words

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


class _ByName(Kind):
    def __init__(self, item: Kind) -> None:
        self.item = item

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        named = _MAPPING.read(value, at, reader)
        return {name: reader.read(self.item, item, (*at, name)) for name, item in named.items()}


class Open(Record):
    """Keys that it does not know are passed over: other tools and later versions may add some."""

    def unknown_key(self, entry: Entry, key: object) -> None:
        meant = self.meant(key) if isinstance(key, str) else None
        if meant and meant.required:
            super().unknown_key(entry, key)


_MAPPING = _Plain((Mapping,), "keys and values")
SENTENCE = _Plain((str,), "text")
NUMBER_OR_NAME = _Plain((int, str), "a number or a name")
POINTS = Number(-(10**30), 10**30)


def record_of(noun: str, build: Any, **kinds: Kind) -> Record:
    """The record for a dataclass, whose fields are names unless `kinds` says otherwise."""
    table = [
        Field(f.name, kinds.get(f.name, Text()), "", required=f.default is MISSING)
        for f in fields(build)
    ]
    return Open(noun, build, table)


class _Nested(Kind):
    """A record within itself, which can be named only once it is made."""

    def __init__(self, record: Callable[[], Record]) -> None:
        self.record = record

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if len(at) > limits.DEPTH:
            raise BadValue("This is nested too deeply.", "Remove it.")
        return self.record().read(value, at, reader)


def conflict_record(conflict: type, cure: type, rule: Kind, finding: Kind, edit: Kind) -> Record:
    record: Record = record_of(
        "a conflict",
        conflict,
        message=SENTENCE,
        minimal=Flag(),
        rules=ListOf(rule),
        reasons=ListOf(finding),
        cures=ListOf(record_of("a cure", cure, message=SENTENCE, edits=ListOf(edit))),
        others=ListOf(_Nested(lambda: record)),
    )
    return record


def _renamed(part: Any, key: str, meant: Mapping[str, str]) -> Any:
    name = getattr(part, key)
    return replace(part, **{key: meant[name]}) if name in meant else part


def _warning(message: str = "") -> Fault:
    return Fault("", "", message)


@dataclass(frozen=True)
class PlanFormat(Generic[PlanT]):
    """`parts` reads the list of units or meetings, and `columns` finds it in a spreadsheet.

    `names` gives, for each field of a part that holds a name, those of an instance.
    """

    plan_type: type[PlanT]
    move_type: type
    parts: ListOf
    conflict: Kind
    finding: Kind
    columns: Columns
    names: Callable[[Any], Mapping[str, Iterable[Any]]]

    def load(self, source: object, instance: Any = None) -> PlanT:
        """As `blockplan.load_plan`, but a plan of the other kind of timetable is refused."""
        if isinstance(source, self.plan_type):
            return self._with_names_of(instance, source)
        kind, file = self.plan_type.kind, ""
        if not isinstance(source, CommonPlan):
            opened = Source(source, "a Plan")
            if opened.plan_kind in (kind, None):
                return self.read(opened, instance)
            file = opened.file
        raise other_kind(file, "plan", kind, "Name a plan that was made for this instance.")

    def document(self, source: Source, instance: Any) -> Document:
        return self.columns.document(source) if source.is_table else source.document

    def read(self, source: Source, instance: Any = None) -> PlanT:
        """With its instance, a plan may leave out years, and have names in another letter case."""
        document = self.document(source, instance)
        reader = Reader(document)
        reader.doubts_dates = False
        if instance is not None:
            reader.dates.use(instance.calendar)
        if isinstance(document.data, list):
            parts = reader.read(self.parts, document.data, ())
            plan = self._plan(**{self.plan_type.parts_field: parts})
        else:
            plan = reader.read(self._record(), document.data, ())
        document.raise_faults()
        if found := document.warnings():
            warnings.warn(InputWarning(found), stacklevel=3)
            published = (warning.for_publishing() for warning in found)
            plan = plan.changed(warnings=(*plan.warnings, *published))
        return self._with_names_of(instance, plan)

    def _with_names_of(self, instance: Any, plan: PlanT) -> PlanT:
        """A name that fits just one of the instance's, but for its case and spaces, becomes it."""
        for key, entries in self.names(instance).items() if instance is not None else ():
            known = {entry.name for entry in entries}
            typed = {getattr(part, key) for part in (*plan.parts, *plan.partial)} - known - {None}
            alike: dict[str, list[str]] = {}
            for name in known if typed else ():
                alike.setdefault(caseless(name), []).append(name)
            fits = {name: alike.get(caseless(name), []) for name in typed}
            if meant := {name: names[0] for name, names in fits.items() if len(names) == 1}:
                lists = {plan.parts_field: plan.parts, "partial": plan.partial}
                renamed: dict[str, Any] = {
                    field: tuple(_renamed(part, key, meant) for part in parts)
                    for field, parts in lists.items()
                }
                plan = plan.changed(**renamed)
        return plan

    def _plan(self, status: str = "solved", format: int = FORMAT, **values: Any) -> PlanT:
        build: Callable[..., PlanT] = self.plan_type
        return build(status, **values)

    def _record(self) -> Record:
        ends = [Field(key, self.parts.item, "") for key in ("before", "after")]
        move = Open("a move", partial(self.move_type, before=None, after=None), ends)
        kinds: dict[str, Kind] = {
            "format": _Format(),
            "status": _Status(),
            self.plan_type.parts_field: self.parts,
            "conflict": self.conflict,
            "stats": _MAPPING,
            "partial": self.parts,
            "score": POINTS,
            "optimal": Flag(),
            "bound": POINTS,
            "moves": ListOf(move, self.parts.most),
            "score_parts": _ByName(POINTS),
            "group_scores": _ByName(_MAPPING),
            "no_slack": ListOf(self.finding),
            "bottlenecks": ListOf(self.finding),
            "warnings": ListOf(Open("a warning", _warning, [Field("message", SENTENCE, "")])),
        }
        table = [Field(key, kind, "") for key, kind in kinds.items()]
        return Open("a plan", self._plan, table, self._check)

    def _check(self, entry: Entry) -> None:
        parts = self.plan_type.parts_field
        if not entry.states(parts) and entry.get("status") in (None, "solved"):
            cure = f"A plan lists its “{parts}”, each with its {self.columns.listed}."
            entry.refuse(None, "This is not a plan.", cure)
        score, bound = entry.get("score"), entry.get("bound")
        if isinstance(score, int) and isinstance(bound, int) and bound < score:
            entry.refuse("bound", "The bound is below the score.", "Remove the bound.")
