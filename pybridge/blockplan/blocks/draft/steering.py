"""Puts a draft's questions to prolog/blocks/editor/steering.pl, and reads the answers."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from blockplan.blocks.check import violations
from blockplan.blocks.draft.records import HOLDS, BrokenRule, Entry, Hold, Key, Place, moves_between
from blockplan.blocks.draft.sentences import Sentences
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Move, Unit
from blockplan.blocks.terms import Terms
from blockplan.engine import runtime
from blockplan.engine.terms import Term
from blockplan.progress import Progress, reporter
from blockplan.wording import Wording


@dataclass(frozen=True)
class Survey:
    broken: tuple[BrokenRule, ...]
    unplaced: tuple[Key, ...]


@dataclass(frozen=True)
class Found:
    """A whole plan has these moves."""

    moves: tuple[Move, ...]
    fewest: bool


@dataclass(frozen=True)
class Refuted:
    """No plan has all these units."""

    suspects: tuple[Unit, ...]


Answer = Found | Refuted | None


class Limit(threading.Event):
    """Counts as set once `cancel` is, or the time is up."""

    def __init__(self, seconds: float | None, cancel: threading.Event | None) -> None:
        super().__init__()
        self._deadline = time.monotonic() + (float("inf") if seconds is None else seconds)
        self._cancel = cancel

    @property
    def cancelled(self) -> bool:
        return self._cancel is not None and self._cancel.is_set()

    @property
    def seconds_left(self) -> float | None:
        return None if self._deadline == float("inf") else self._deadline - time.monotonic()

    def is_set(self) -> bool:
        return self.cancelled or time.monotonic() >= self._deadline


class Steering:
    def __init__(self, instance: Instance, words: Wording) -> None:
        self.instance = instance
        self._terms = Terms(instance)
        self._facts = self._terms.facts()
        self.words = words
        self.say = Sentences(self._terms, words)
        days = instance.timeline.days
        self.ends: dict[str, dict[date, date]] = {
            practical.name: {days[start]: days[end - 1] for _, start, end in spans}
            for practical, spans in zip(instance.practicals, self._ask("spans"), strict=True)
        }
        """For each practical, the last day that goes with each first day."""

    def survey(self, units: Iterable[Unit]) -> Survey:
        _, faults, unplaced = self._ask("survey", self._to_terms(units))
        groups, practicals = self.instance.groups, self.instance.practicals
        return Survey(
            self._broken(faults),
            tuple((groups[g - 1].name, practicals[p - 1].name) for _, g, p in unplaced),
        )

    def places(self, others: Sequence[Entry], key: Key) -> list[Place]:
        """As far as they can be judged without a search."""
        numbers = self._terms.group[key[0]], self._terms.practical[key[1]]
        pinned = [entry.unit for entry in others if entry.hold == "pinned"]
        answers = self._ask("places", self._held(others, *HOLDS), self._to_terms(pinned), *numbers)
        return [self._place(answer, set(pinned)) for answer in answers]

    def _place(self, term: Term, pinned: set[Unit]) -> Place:
        _, unit_term, faults, least = term
        unit, broken = self._terms.unit(unit_term), self._broken(faults)
        if isinstance(least, int):
            return Place(unit, least, broken=broken, reason=broken[0].message if broken else "")
        stuck = self.say.broken_rule(least[1])
        pins = tuple(other for other in stuck.units if other in pinned)
        reason = self.say.with_pins(stuck.message, pins)
        return Place(unit, None, broken=broken, reason=reason, pins=pins)

    def swapped(self, others: Iterable[Unit], one: Unit, other: Unit) -> tuple[Unit, ...]:
        answer = self._ask("swapped", self._to_terms(others), *self._to_terms([one, other]))
        return self._to_units(answer)

    def room(
        self, others: Sequence[Entry], new: Sequence[Unit], effort: int, limit: Limit
    ) -> Answer:
        """The moves of the others, with which a whole plan has the new units."""
        held = self._held(others, "pinned"), self._held(others, "placed")
        terms = self._held(others, *HOLDS), *held, self._to_terms(new)
        match self._search("room", terms, [("effort", effort)], limit):
            case "room", gone, come, fewest:
                moves = moves_between(self._to_units(gone), self._to_units(come))
                return Found(moves, fewest == "true")
            case "infeasible", suspects:
                return Refuted(self._to_units(suspects))
        return None

    def rest(
        self,
        entries: Sequence[Entry],
        seed: int,
        limit: Limit,
        progress: Callable[[Progress], object] | None,
    ) -> Answer:
        """The moves that make a whole plan; a new unit is a move from nowhere."""
        terms = self._held(entries, "loose"), self._held(entries, "placed", "pinned")
        options = [("seed", seed), ("interruptible", "true"), runtime.PROGRESS]
        match self._search("rest", terms, options, limit, progress):
            case "solved", found, fewest:
                units = self._to_units(found)
                if broken := violations(self.instance, units):
                    raise runtime.EngineError(f"Internal error: an invalid plan. {broken[0]}")
                return Found(
                    moves_between((entry.unit for entry in entries), units), fewest == "true"
                )
            case "infeasible", suspects:
                return Refuted(self._to_units(suspects))
        return None

    def _search(
        self,
        predicate: str,
        terms: Sequence[Term],
        options: list[Term],
        limit: Limit,
        progress: Callable[[Progress], object] | None = None,
    ) -> Term:
        report = None if progress is None else reporter(progress)
        if limit.is_set():
            return "unknown"
        arguments = self._facts, *terms, options
        try:
            return runtime.call(
                "blocks/editor/steering", predicate, *arguments, cancel=limit, progress=report
            )
        except runtime.CancelledError:
            return "unknown"

    def _ask(self, predicate: str, *terms: Term) -> Term:
        return runtime.call("blocks/editor/steering", predicate, self._facts, *terms)

    def _held(self, entries: Sequence[Entry], *holds: Hold) -> list[Term]:
        return self._to_terms(entry.unit for entry in entries if entry.hold in holds)

    def _broken(self, faults: Iterable[Term]) -> tuple[BrokenRule, ...]:
        return tuple(map(self.say.broken_rule, faults))

    def _to_terms(self, units: Iterable[Unit]) -> list[Term]:
        return [self._terms.unit_term(unit) for unit in units]

    def _to_units(self, terms: Iterable[Term]) -> tuple[Unit, ...]:
        return tuple(map(self._terms.unit, terms))
