"""What a draft does alike for both kinds of timetable: holding, undoing, loading and saving."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, Generic, NamedTuple, TypeVar

from blockplan import files
from blockplan.drafting.file import Hold, check_name, to_text
from blockplan.drafting.history import History
from blockplan.drafting.limit import Limit
from blockplan.drafting.outcome import Outcome
from blockplan.errors import Fault
from blockplan.plans import CommonMove, CommonPlan, Jsonable
from blockplan.wording import Wording

Part = TypeVar("Part", bound=Jsonable)
PlanSource = files.StrPath | dict[str, Any] | CommonPlan[Any]


class Loaded(NamedTuple, Generic[Part]):
    """A plan or a saved draft, fitted to the instance as it is today."""

    holds: Mapping[Part, Hold]
    left_out: tuple[Part, ...]
    warnings: tuple[Fault, ...]


class CommonDraft(ABC, Generic[Part]):
    def __init__(self, words: Wording, plan: PlanSource | None) -> None:
        self._words = words
        loaded = Loaded(self._at_first(), (), ()) if plan is None else self._read(plan)
        holds, self._left_out, self.plan_warnings = loaded
        self._history = History(holds, words)

    @abstractmethod
    def _at_first(self) -> Mapping[Part, Hold]:
        """What the instance itself places."""

    @abstractmethod
    def _read(self, plan: PlanSource) -> Loaded[Part]: ...

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The draft as `save` writes it."""

    @property
    def decided(self) -> frozenset[Part]:
        """Those that the planner placed or pinned."""
        return frozenset(part for part, hold in self._history.now.items() if hold != "loose")

    @property
    def pinned(self) -> frozenset[Part]:
        """Those that the planner pinned."""
        return frozenset(part for part, hold in self._history.now.items() if hold == "pinned")

    @property
    def left_out(self) -> tuple[Part, ...]:
        """Those of the plan last loaded for which the instance has no such place."""
        return self._left_out

    @property
    def can_undo(self) -> bool:
        return self._history.can_undo

    @property
    def can_redo(self) -> bool:
        return self._history.can_redo

    def undo(self) -> None:
        self._history.undo()

    def redo(self) -> None:
        self._history.redo()

    def load(self, plan: PlanSource) -> None:
        """Replace all with a plan or a saved draft, as one step."""
        holds, self._left_out, self.plan_warnings = self._read(plan)
        self._history.step(holds)

    def save(self, path: files.StrPath) -> None:
        """Write the timetable and the decisions as JSON, which `Draft(source, path)` reopens."""
        check_name(path)
        files.write_atomically(path, to_text(self.to_dict()))

    def _hold(self, parts: Iterable[Part], hold: Hold) -> None:
        self._history.step({**self._history.now, **dict.fromkeys(parts, hold)})

    def _step(
        self,
        gone: Iterable[Part] = (),
        moves: Iterable[CommonMove[Part]] = (),
        new: Mapping[Part, Hold] | None = None,
    ) -> None:
        """Where the search has moved a part, the planner has decided nothing."""
        moves = tuple(moves)
        left = {*gone, *(move.before for move in moves)}
        holds = {part: hold for part, hold in self._history.now.items() if part not in left}
        holds.update((move.after, "loose") for move in moves if move.after)
        self._history.step({**holds, **(new or {})})

    def _undecided(self, limit: Limit) -> Outcome[Any, Any, Any]:
        t = self._words.t
        if limit.cancelled:
            return Outcome("cancelled", t("The search was cancelled. Nothing has changed."))
        return Outcome(
            "unknown", t("The time is up, with no plan and no proof that there is none.")
        )
