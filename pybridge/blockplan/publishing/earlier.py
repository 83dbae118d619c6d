"""The plan that a folder holds, and those that it held before, which are kept in `earlier/`."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from blockplan.calendar import DateRange
from blockplan.errors import InputError
from blockplan.instances import CommonInstance
from blockplan.plans import CommonMove, CommonPlan
from blockplan.publishing.folder import Folder

_KEPT = re.compile(r"earlier/plan-(\d+)\.json")
_FOR_STUDENTS = ("format", "status", "units", "meetings")

Moves = tuple[CommonMove[Any], ...]


class Comparison(NamedTuple):
    """How a kind of timetable reads an earlier plan, and sets it against the present instance."""

    load: Callable[[Path], CommonPlan[Any]]
    is_same_term: Callable[[Any], bool]
    moves: Callable[[Any, Any], Moves]


class EarlierPlans:
    """`published` is the folder's plan, if that is one for the same term."""

    def __init__(self, folder: Folder, instance: CommonInstance, comparison: Comparison) -> None:
        self._folder, self._comparison = folder, comparison
        periods = instance.calendar.periods
        self.term = DateRange(min(periods).first, max(period.last for period in periods))
        self._kept = sorted(filter(_KEPT.fullmatch, folder.written()), key=_number)
        # A planner may have edited plan.json, to publish that.
        self._replaced = self._read("plan.json") or self._read("plan.csv")
        self.published = self._replaced if self._is_same_term(self._replaced) else None

    def _read(self, name: str) -> CommonPlan[Any] | None:
        with suppress(InputError):
            if self._folder.published(name):
                plan = self._comparison.load(self._folder.path / name)
                return plan if plan.status == "solved" else None
        return None

    def _is_same_term(self, plan: CommonPlan[Any] | None) -> bool:
        before = self._folder.edition.term if self._folder.edition else self.term
        overlaps = before.first <= self.term.last and self.term.first <= before.last
        return overlaps and plan is not None and self._comparison.is_same_term(plan.parts)

    def changes(self, plan: CommonPlan[Any]) -> tuple[Moves | None, bool]:
        """What readers are told has changed, and whether the plan's own moves don't tell that."""
        if self.published is None:
            return plan.moves, False
        moves = self._comparison.moves(self.published.parts, plan.parts)
        if not moves:
            return self.published.moves or plan.moves, False
        if plan.moves is not None and set(plan.moves) != set(moves) and self._undoes(plan):
            return plan.moves, False
        return moves, set(plan.moves or ()) != set(moves)

    def _undoes(self, plan: CommonPlan[Any]) -> bool:
        """Whether it was made from the plan kept last, as the warning about a reshuffle advises."""
        last = self._read(self._kept[-1]) if self._kept else None
        if last is None or not self._is_same_term(last):
            return False
        return set(self._comparison.moves(last.parts, plan.parts)) == set(plan.moves or ())

    def new_name(self) -> str:
        present = (f"earlier/{path.name}" for path in self._folder.path.glob("earlier/*"))
        last = max(map(_number, filter(_KEPT.fullmatch, present)), default=0)
        return f"earlier/plan-{last + 1}.json"

    def files(self, plan: CommonPlan[Any], public: bool) -> Iterator[tuple[str, bytes]]:
        """The plans that are kept once `plan` is published."""
        kept = {name: self._folder.published(name) for name in self._kept}
        if self._replaced is None:
            # It may be a plan for the other kind of timetable.
            other = self._folder.published("plan.json")
            if other and json.loads(other)["status"] == "solved":
                kept[self.new_name()] = other
        elif set(self._replaced.parts) != set(plan.parts):
            whole = self._folder.published("plan.json")
            kept[self.new_name()] = whole or to_json(self._replaced.to_dict())
        for name, data in kept.items():
            if data:
                yield name, _for_students(data) if public else data


def to_json(plan: dict[str, Any]) -> bytes:
    return (json.dumps(plan, indent=1, ensure_ascii=False) + "\n").encode()


def _for_students(data: bytes) -> bytes:
    return to_json({key: value for key, value in json.loads(data).items() if key in _FOR_STUDENTS})


def _number(name: str) -> int:
    return int(_KEPT.sub(r"\1", name))
