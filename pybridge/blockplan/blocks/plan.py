"""What `solve` returns, and its JSON form."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from blockplan.calendar import DateRange
from blockplan.errors import Fault
from blockplan.notebook import Bar
from blockplan.plans import CommonConflict, CommonCure, CommonMove, CommonPlan, Sparse, Status


@dataclass(frozen=True)
class Unit:
    """One group's turn at one practical, from its first planning day to its last."""

    group: str
    practical: str
    start: date
    end: date
    site: str | None = None

    def to_dict(self) -> dict[str, str]:
        fields = {
            "group": self.group,
            "practical": self.practical,
            "start": self.start.isoformat(),
            "end": self.end.isoformat(),
        }
        return fields if self.site is None else {**fields, "site": self.site}


@dataclass(frozen=True)
class Rule(Sparse):
    """A rule of the instance, by its field and by whom it belongs to."""

    rule: str
    group: str | None = None
    practical: str | None = None
    resource: str | None = None
    site: str | None = None
    quota: str | None = None
    pool: str | None = None


@dataclass(frozen=True)
class Finding(Sparse):
    """A fact about places or time, as a sentence and as data. Its `kind` gives the numbers their
    meaning, and docs/explanations.md lists the kinds. They count `unit`: places, days or weeks.
    """

    kind: str
    message: str = ""
    groups: tuple[str, ...] = ()
    practicals: tuple[str, ...] = ()
    resource: str | None = None
    site: str | None = None
    pool: str | None = None
    dates: tuple[DateRange, ...] = ()
    needs: int | None = None
    has: int | None = None
    unit: str | None = None
    quota: str | None = None


@dataclass(frozen=True)
class Edit(Sparse):
    """One change to the instance: to the `field` of whatever is named, for `dates` if given.

    `value` is the new number, or the practical to take off a list. `other` is the practical at the
    far end of a gap.
    """

    field: str
    group: str | None = None
    practical: str | None = None
    resource: str | None = None
    site: str | None = None
    pool: str | None = None
    dates: tuple[DateRange, ...] = ()
    value: int | str | None = None
    quota: str | None = None
    other: str | None = None


class Cure(CommonCure[Edit]):
    pass


@dataclass(frozen=True)
class Conflict(CommonConflict):
    rules: tuple[Rule, ...]
    reasons: tuple[Finding, ...] = ()
    cures: tuple[Cure, ...] = ()
    others: tuple[Conflict, ...] = ()


class Move(CommonMove[Unit]):
    pass


@dataclass(frozen=True, repr=False)
class Plan(CommonPlan[Unit]):
    """A plan of block practicals. `group_scores` have each group's wishes, `met` and `unmet`."""

    kind, part_noun, parts_field = "blocks", "unit", "units"

    status: Status
    units: tuple[Unit, ...] = ()
    conflict: Conflict | None = None
    stats: Mapping[str, Any] = field(default_factory=dict)
    partial: tuple[Unit, ...] = ()
    score: int | None = None
    optimal: bool = False
    moves: tuple[Move, ...] | None = None
    score_parts: Mapping[str, int] = field(default_factory=dict)
    group_scores: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    no_slack: tuple[Finding, ...] = ()
    bottlenecks: tuple[Finding, ...] = ()
    warnings: tuple[Fault, ...] = ()
    bound: int | None = None

    def rows(self) -> list[dict[str, Any]]:
        return [dict(vars(unit)) for unit in self.units]

    def _drawn(self) -> tuple[list[Bar], dict[int, str]]:
        bars = [
            Bar(
                unit.group,
                unit.practical,
                ", ".join(filter(None, [f"{unit.start} to {unit.end}", unit.site])),
                unit.start.toordinal(),
                unit.end.toordinal() + 1,
            )
            for unit in self.units
        ]
        first = min(unit.start for unit in self.units)
        length = (max(unit.end for unit in self.units) - first).days
        step = 7 * (length // 70 + 1)
        days = (first + timedelta(offset) for offset in range(0, length + 1, step))
        return bars, {day.toordinal(): f"{day.day} {day:%b %Y}" for day in days}
