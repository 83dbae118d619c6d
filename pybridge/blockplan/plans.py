"""What the plans of both kinds of timetable have in common, and their JSON form.

A part of a plan is a unit of a block practical, or a meeting of a weekly timetable.
"""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Generic, Literal, Protocol, Self, TypeVar

from blockplan.calendar import DateRange
from blockplan.errors import Fault
from blockplan.instances import TimetableKind
from blockplan.notebook import Bar, grid
from blockplan.violations import counted

FORMAT = 1
_SHOWN, _CELL = 6, 24

Status = Literal["solved", "infeasible", "unknown"]


class Jsonable(Protocol):
    def to_dict(self) -> dict[str, Any]: ...


class Points(Protocol):
    """A score. Higher is better, and `parts` add up to `total`."""

    @property
    def total(self) -> int: ...
    @property
    def parts(self) -> Mapping[str, int]: ...
    @property
    def groups(self) -> Mapping[str, Jsonable]: ...


T = TypeVar("T")
Part = TypeVar("Part", bound=Jsonable, covariant=True)
EditT = TypeVar("EditT", bound=Jsonable)


class Sparse:
    """A record whose JSON has only the fields that are set."""

    def to_dict(self) -> dict[str, Any]:
        return {key: _json(value) for key, value in vars(self).items() if value not in (None, ())}


@dataclass(frozen=True)
class CommonCure(Sparse, Generic[EditT]):
    """Edits that were tried together on the whole instance, and gave a plan."""

    message: str
    edits: tuple[EditT, ...]


@dataclass(frozen=True)
class CommonConflict:
    """Rules that have no plan on their own; if `minimal`, dropping any one gives a plan.

    `reasons` are the counts behind it, where there are any. `others` are further conflicts, which
    share no rule with this one or with each other.
    """

    message: str
    minimal: bool
    rules: tuple[Jsonable, ...]
    reasons: tuple[Jsonable, ...] = ()
    cures: tuple[Jsonable, ...] = ()
    others: tuple[CommonConflict, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {key: _json(value) for key, value in vars(self).items()}


@dataclass(frozen=True)
class CommonMove(Generic[Part]):
    """A difference from the previous plan. A new part has no `before`, a dropped one no `after`."""

    before: Part | None
    after: Part | None

    def to_dict(self) -> dict[str, Any]:
        return {"before": _json(self.before), "after": _json(self.after)}


class CommonPlan(Generic[Part]):
    """The timetable is empty unless `solved`. `score` is set where the instance has wishes or aims.

    `optimal` says that no plan is better, and is true only where that was proved.
    `bound` is a proved upper limit on the score of any plan, where the search gave one.
    `score_parts` add up to the score, and `group_scores` holds each group's share.
    `moves` is set when the plan was made from a previous one.
    A solved plan says where it has `no_slack`, and an unknown one has `bottlenecks`.
    `warnings` are about the instance, and each one's `message` has its place and its cure too.
    """

    kind: ClassVar[TimetableKind]
    part_noun: ClassVar[str]
    parts_field: ClassVar[str]

    status: Status
    conflict: CommonConflict | None
    stats: Mapping[str, Any]
    partial: tuple[Part, ...]
    score: int | None
    optimal: bool
    bound: int | None
    moves: tuple[CommonMove[Part], ...] | None
    score_parts: Mapping[str, int]
    group_scores: Mapping[str, Mapping[str, Any]]
    no_slack: tuple[Jsonable, ...]
    bottlenecks: tuple[Jsonable, ...]
    warnings: tuple[Fault, ...]

    @property
    def parts(self) -> tuple[Part, ...]:
        """The units or the meetings."""
        parts: tuple[Part, ...] = getattr(self, self.parts_field)
        return parts

    @property
    def reading_warnings(self) -> tuple[Fault, ...]:
        """Those about a plan made by hand. A plan that was searched has only its instance's."""
        return () if self.stats else self.warnings

    def rows(self) -> list[dict[str, Any]]:
        """A flat dict for each unit or meeting, all with the same keys, as for a DataFrame."""
        raise NotImplementedError

    def _drawn(self) -> tuple[list[Bar], dict[int, str]]:
        """The bars and the ticks of the grid in a notebook."""
        raise NotImplementedError

    def _summary(self) -> str:
        facts = [self.status, counted(len(self.parts or self.partial), self.part_noun)]
        facts[1] += " placed" if self.partial else ""
        if self.score is not None:
            facts.append(f"score {self.score:,}" + (" (optimal)" if self.optimal else ""))
        if self.moves is not None:
            facts.append(counted(len(self.moves), "change"))
        if self.warnings:
            facts.append(counted(len(self.warnings), "warning"))
        return f"{type(self).__name__}: {', '.join(facts)}"

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    def __str__(self) -> str:
        """The summary, and the first rows or why there are none."""
        lines = [self._summary()]
        if self.conflict:
            lines += textwrap.wrap(self.conflict.message, 100, max_lines=_SHOWN)
        if rows := self.rows():
            table = [rows[0], *(row.values() for row in rows[:_SHOWN])]
            cells = [[_short(cell) for cell in row] for row in table]
            widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
            lines += ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        if len(rows) > _SHOWN:
            lines.append(f"... and {len(rows) - _SHOWN:,} more, which rows() has.")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        if not self.parts:
            return grid(str(self), [], {})
        return grid(self._summary(), *self._drawn())

    def changed(self, **fields: object) -> Self:
        return replace(self, **fields)  # type: ignore[type-var]

    def for_students(self) -> Self:
        """Only the timetable and what has moved."""
        build: Callable[..., Self] = type(self)
        if self.status != "solved":
            return build(self.status)
        return build(self.status, self.parts, moves=self.moves)

    def scored(self, points: Points | None) -> Self:
        """The plan with this score. A proof holds only for the score that it was made for."""
        if points is None:
            return self.changed(
                score=None, optimal=False, bound=None, score_parts={}, group_scores={}
            )
        holds = self.score == points.total
        is_bounded = holds and self.bound is not None and self.bound >= points.total
        return self.changed(
            score=points.total,
            optimal=self.optimal and holds,
            bound=self.bound if is_bounded else None,
            score_parts=points.parts,
            group_scores={name: own.to_dict() for name, own in points.groups.items()},
        )

    def to_dict(self) -> dict[str, Any]:
        """The plan as `plan.json` holds it."""
        data: dict[str, Any] = {
            "format": FORMAT,
            "status": self.status,
            self.parts_field: _json(self.parts),
            "conflict": _json(self.conflict),
            "stats": dict(self.stats),
        }
        if self.partial:
            data["partial"] = _json(self.partial)
        if self.score is not None:
            data |= {"score": self.score, "optimal": self.optimal}
        if self.bound is not None:
            data["bound"] = self.bound
        if self.score_parts:
            data["score_parts"] = dict(self.score_parts)
        if self.group_scores:
            data["group_scores"] = {name: dict(own) for name, own in self.group_scores.items()}
        if self.moves is not None:
            data["moves"] = _json(self.moves)
        if self.no_slack:
            data["no_slack"] = _json(self.no_slack)
        if self.bottlenecks:
            data["bottlenecks"] = _json(self.bottlenecks)
        if self.warnings:
            data["warnings"] = [{"message": str(warning)} for warning in self.warnings]
        return data


def nearest_pairs(pairs: Iterable[tuple[T, T]], distance: Callable[[T, T], Any]) -> dict[T, T]:
    """Where each new part came from, given its pairs with old ones. The nearest go first."""
    origin: dict[T, T] = {}
    used = set()
    for new, old in sorted(pairs, key=lambda pair: distance(*pair)):
        if new not in origin and old not in used:
            origin[new] = old
            used.add(old)
    return origin


def _short(cell: object) -> str:
    text = "" if cell is None else " ".join(str(cell).split())
    return text if len(text) <= _CELL else f"{text[: _CELL - 3]}..."


def _json(value: Any) -> Any:
    if isinstance(value, DateRange):
        return {"from": value.first.isoformat(), "to": value.last.isoformat()}
    if hasattr(value, "to_dict"):
        return value.to_dict()
    return [_json(item) for item in value] if isinstance(value, tuple | list) else value
