"""What `solve` returns, and its JSON form."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from blockplan.calendar import DateRange
from blockplan.errors import Fault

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
    quota: str | None = None
    pool: str | None = None

    def to_dict(self) -> dict[str, str]:
        return _stated(self)


@dataclass(frozen=True)
class Finding:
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

    def to_dict(self) -> dict[str, Any]:
        return _stated(self)


@dataclass(frozen=True)
class Edit:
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

    def to_dict(self) -> dict[str, Any]:
        return _stated(self)


@dataclass(frozen=True)
class Cure:
    """Edits that were tried together on the whole instance, and gave a plan."""

    message: str
    edits: tuple[Edit, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"message": self.message, "edits": [edit.to_dict() for edit in self.edits]}


@dataclass(frozen=True)
class Conflict:
    """Rules that have no plan on their own; if `minimal`, dropping any one gives a plan.

    `reasons` are the counts behind it, where there are any. `others` are further conflicts, which
    share no rule with this one or with each other.
    """

    message: str
    minimal: bool
    rules: tuple[Rule, ...]
    reasons: tuple[Finding, ...] = ()
    cures: tuple[Cure, ...] = ()
    others: tuple[Conflict, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {
            "message": self.message,
            "minimal": self.minimal,
            "rules": [rule.to_dict() for rule in self.rules],
            "reasons": [reason.to_dict() for reason in self.reasons],
            "cures": [cure.to_dict() for cure in self.cures],
            "others": [other.to_dict() for other in self.others],
        }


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
    `score_parts` add up to the score, and `group_scores` holds each group's share, with its wishes
    `met` and `unmet`. `moves` is set when the plan was made from a previous one.
    A solved plan says where it has `no_slack`, and an unknown one has `bottlenecks`.
    `warnings` are about the instance, and each one's `message` has its place and its cure too.
    """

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
        if self.score_parts:
            data["score_parts"] = dict(self.score_parts)
        if self.group_scores:
            data["group_scores"] = {name: dict(own) for name, own in self.group_scores.items()}
        if self.moves is not None:
            data["moves"] = [move.to_dict() for move in self.moves]
        if self.no_slack:
            data["no_slack"] = [finding.to_dict() for finding in self.no_slack]
        if self.bottlenecks:
            data["bottlenecks"] = [finding.to_dict() for finding in self.bottlenecks]
        if self.warnings:
            data["warnings"] = [{"message": str(warning)} for warning in self.warnings]
        return data


def _stated(record: Rule | Finding | Edit) -> dict[str, Any]:
    """The fields that are set, as JSON."""
    return {key: _json(value) for key, value in vars(record).items() if value not in (None, ())}


def _json(value: object) -> object:
    if isinstance(value, DateRange):
        return {"from": value.first.isoformat(), "to": value.last.isoformat()}
    return [_json(item) for item in value] if isinstance(value, tuple) else value
