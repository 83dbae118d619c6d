"""What `solve` returns, and its JSON form."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any, Literal

FORMAT = 1

Status = Literal["solved", "infeasible", "unknown"]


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
class Rule:
    """A rule of the instance, by its field and by whom it belongs to."""

    rule: str
    group: str | None = None
    practical: str | None = None
    resource: str | None = None
    site: str | None = None

    def to_dict(self) -> dict[str, str]:
        return {key: value for key, value in asdict(self).items() if value is not None}


@dataclass(frozen=True)
class Conflict:
    """Rules that have no plan on their own; if `minimal`, dropping any one gives a plan."""

    message: str
    minimal: bool
    rules: tuple[Rule, ...]

    def to_dict(self) -> dict[str, Any]:
        rules = [rule.to_dict() for rule in self.rules]
        return {"message": self.message, "minimal": self.minimal, "rules": rules}


@dataclass(frozen=True)
class Move:
    """A difference from the previous plan. A new unit has no `before`, a dropped one no `after`."""

    before: Unit | None
    after: Unit | None

    def to_dict(self) -> dict[str, Any]:
        return {
            "before": self.before and self.before.to_dict(),
            "after": self.after and self.after.to_dict(),
        }


@dataclass(frozen=True)
class Plan:
    """`units` is empty unless `solved`. `score` is set where the instance has wishes or aims.

    `optimal` says that no plan is better, and is true only where that was proved.
    `moves` is set when the plan was made from a previous one.
    """

    status: Status
    units: tuple[Unit, ...] = ()
    conflict: Conflict | None = None
    stats: Mapping[str, Any] = field(default_factory=dict)
    partial: tuple[Unit, ...] = ()
    score: int | None = None
    optimal: bool = False
    moves: tuple[Move, ...] | None = None

    def to_dict(self) -> dict[str, Any]:
        """The plan as `plan.json` holds it."""
        data: dict[str, Any] = {
            "format": FORMAT,
            "status": self.status,
            "units": [unit.to_dict() for unit in self.units],
            "conflict": self.conflict and self.conflict.to_dict(),
            "stats": dict(self.stats),
        }
        if self.partial:
            data["partial"] = [unit.to_dict() for unit in self.partial]
        if self.score is not None:
            data |= {"score": self.score, "optimal": self.optimal}
        if self.moves is not None:
            data["moves"] = [move.to_dict() for move in self.moves]
        return data
