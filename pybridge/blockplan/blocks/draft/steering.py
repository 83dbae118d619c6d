"""Puts a draft's questions to prolog/blocks/editor/steering.pl, and reads the answers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from datetime import date
from functools import cache

from blockplan.blocks import replanning
from blockplan.blocks.check import violations
from blockplan.blocks.draft.broken import BrokenRules
from blockplan.blocks.draft.records import BrokenRule, Holds, Key, Place, Remaining, key_of
from blockplan.blocks.draft.sentences import Sentences
from blockplan.blocks.instance import Instance
from blockplan.blocks.past import Past
from blockplan.blocks.plan import Move, Unit
from blockplan.blocks.terms import ANY, Terms
from blockplan.drafting.file import Hold
from blockplan.drafting.limit import Limit
from blockplan.engine import runtime
from blockplan.engine.terms import Term
from blockplan.progress import Progress
from blockplan.wording import Wording

_FILE = "blocks/editor/steering"


@dataclass(frozen=True)
class Survey:
    broken: tuple[BrokenRule, ...]
    lacking: tuple[BrokenRule, ...]
    remaining: Mapping[str, Remaining]


@dataclass(frozen=True)
class Found:
    """A whole plan has these moves. `bound` limits the scores that the search could reach."""

    moves: tuple[Move, ...]
    fewest: bool
    bound: int | None = None


@dataclass(frozen=True)
class Refuted:
    """No plan has all these units."""

    suspects: tuple[Unit, ...]


Answer = Found | Refuted | None


class Steering:
    def __init__(self, instance: Instance, words: Wording) -> None:
        self.instance = instance
        self.past: Past | None = None
        self._terms = Terms(instance)
        self._facts = self._terms.facts()
        self.words = words
        self.say = Sentences(instance, words)
        self._rules = BrokenRules(self._terms, words)
        self._unit_term = cache(self._terms.unit_term)
        self._groups = dict(enumerate(self._terms.group, 1))
        self._practicals = dict(enumerate(self._terms.practical, 1))

    def keeping(self, past: Past | None) -> Steering:
        """One whose searches leave this past as it is."""
        if past == self.past:
            return self
        other = copy(self)
        other.past, other._facts = past, Terms(self.instance, past).facts()
        return other

    def has_begun(self, unit: Unit) -> bool:
        return self.past is not None and unit.start < self.past.day

    def catalogue(self) -> tuple[dict[str, dict[date, date]], dict[Key, float]]:
        """Each practical's last day for each first day, and how often a group may take it."""
        _, spans, enrolments = self._ask("catalogue")
        days = self.instance.timeline.days
        ends: dict[str, dict[date, date]] = {name: {} for name in self._terms.practical}
        for _, p, start, end in spans:
            ends[self._practicals[p]][days[start]] = days[end - 1]
        most = {
            (self._groups[g], self._practicals[p]): float(times)
            for _, who, p, times in enrolments
            for g in (self._groups if who == ANY else who)
        }
        return ends, most

    def survey(self, units: Iterable[Unit]) -> Survey:
        _, faults, lacks, left = self._ask("survey", self._to_terms(units))
        own: dict[int, list[Term]] = defaultdict(list)
        for kind, g, *about in left:
            own[g].append((kind, *about))
        remaining = {name: self._remaining(own[g]) for g, name in self._groups.items()}
        return Survey(self._rules.of(faults), self._rules.of(lacks), remaining)

    def _remaining(self, terms: Iterable[Term]) -> Remaining:
        lists: dict[str, list[int]] = defaultdict(list)
        chosen = 0
        for term in terms:
            match term:
                case "must", p, n:
                    lists["must"] += [p] * n
                case "choose", ps, n:
                    # A unit that the group must take anyway helps to fill its pool.
                    if (free := n - sum(p in ps for p in lists["must"])) > 0:
                        lists["choices"] += ps
                        chosen += free
                case kind, p:
                    lists[kind].append(p)
        names = {kind: tuple(self._practicals[p] for p in ps) for kind, ps in lists.items()}
        return Remaining(missing=len(lists["must"]) + chosen, **names)

    def places(self, others: Holds, fixed: Collection[Unit], key: Key) -> list[Place]:
        """As far as they can be judged without a search."""
        numbers = self._terms.group[key[0]], self._terms.practical[key[1]]
        pinned = {unit for unit, hold in others.items() if hold == "pinned"}
        held = self._to_terms(u for u in others if u in pinned or u in fixed or self.has_begun(u))
        answers = self._ask("places", self._to_terms(others), held, *numbers)
        return [self._place(answer, pinned) for answer in answers]

    def _place(self, term: Term, pinned: set[Unit]) -> Place:
        _, unit_term, faults, least = term
        unit = self._terms.unit(unit_term)
        broken = self._rules.of(faults, unit)
        if isinstance(least, int):
            return Place(unit, least, broken=broken, reason=broken[0].message if broken else "")
        (stuck,) = self._rules.of([least[1]], unit)
        pins = tuple(other for other in stuck.units if other in pinned)
        reason = self.say.with_pins(stuck.message, pins)
        if begun := [other for other in stuck.units if other != unit and self.has_begun(other)]:
            reason += " " + self.words.t("Already begun: {units}.", units=self.say.listed(begun))
        return Place(unit, None, broken=broken, reason=reason, pins=pins)

    def swapped(self, others: Iterable[Unit], one: Unit, other: Unit) -> tuple[Unit, ...]:
        answer = self._ask("swapped", self._to_terms(others), *self._to_terms([one, other]))
        return self._to_units(answer)

    def displaced(self, others: Holds, new: Sequence[Unit], effort: int, limit: Limit) -> Answer:
        """The moves of the others, with which a whole plan has the new units."""
        held = self._held(others, "pinned"), self._held(others, "placed")
        terms = self._facts, self._to_terms(others), *held, self._to_terms(new)
        match limit.search(_FILE, "displaced", terms, [("effort", effort)]):
            case "moved", gone, come, fewest, whole:
                moves = moves_between(self._to_units(gone), self._to_units(come))
                # In an unfinished draft, what is still to be placed is left to the planner.
                return Found(
                    tuple(m for m in moves if m.before or whole == "true"), fewest == "true"
                )
            case "infeasible", suspects:
                return Refuted(self._to_units(suspects))
        return None

    def rest(
        self,
        holds: Holds,
        seed: int,
        limit: Limit,
        progress: Callable[[Progress], object] | None,
    ) -> Answer:
        """The moves that make a whole plan; a new unit is a move from nowhere."""
        terms = self._facts, self._held(holds, "loose"), self._held(holds, "placed", "pinned")
        match limit.search(_FILE, "rest", terms, [("seed", seed)], progress):
            case "solved", found, fewest, bound:
                units = self._to_units(found)
                rewritten = self.past.changed_by(units) if self.past else []
                if broken := violations(self.instance, units) or rewritten:
                    raise runtime.EngineError(f"Internal error: an invalid plan. {broken[0]}")
                moves = moves_between(holds, units)
                return Found(moves, fewest == "true", None if bound == "none" else bound)
            case "infeasible", suspects:
                return Refuted(self._to_units(suspects))
        return None

    def _ask(self, predicate: str, *terms: Term) -> Term:
        return runtime.call(_FILE, predicate, self._facts, *terms)

    def _held(self, holds: Holds, *wanted: Hold) -> list[Term]:
        """What has begun is kept by a rule, and so is no decision that could be taken back."""
        return self._to_terms(
            unit
            for unit, hold in holds.items()
            if ("loose" if self.has_begun(unit) else hold) in wanted
        )

    def _to_terms(self, units: Iterable[Unit]) -> list[Term]:
        return list(map(self._unit_term, units))

    def _to_units(self, terms: Iterable[Term]) -> tuple[Unit, ...]:
        return tuple(map(self._terms.unit, terms))


def moves_between(before: Collection[Unit], after: Collection[Unit]) -> tuple[Move, ...]:
    """Unlike in re-planning, a unit that only ends on another day has moved too."""
    ends = {(*key_of(unit), unit.start, unit.site): unit for unit in before}
    same = ((ends.get((*key_of(unit), unit.start, unit.site), unit), unit) for unit in after)
    return (*replanning.moves(before, after), *(Move(old, new) for old, new in same if old != new))
