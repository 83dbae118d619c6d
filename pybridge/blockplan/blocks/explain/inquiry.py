"""Asks Prolog about a verdict, and makes sure of each cure."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from blockplan.blocks.check import violations
from blockplan.blocks.explain import records
from blockplan.blocks.explain.changes import cure_sentence
from blockplan.blocks.explain.edits import edited, longer_term
from blockplan.blocks.explain.findings import finding_sentence
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.explain.report import conflict_message
from blockplan.blocks.explain.rules import RULES
from blockplan.blocks.instance import Instance, Pin
from blockplan.blocks.plan import Conflict, Cure, Edit, Finding, Plan
from blockplan.blocks.terms import Terms
from blockplan.engine import runtime
from blockplan.engine.terms import Term

Progress = Callable[[Term], object]

_MORE_WEEKS = (1, 2, 3, 4)
# Seconds past the time limit for bottlenecks and slack, as a search may have used it all.
_GRACE = 0.6


def explained(
    instance: Instance,
    plan: Plan,
    notes: Iterable[Term],
    seconds: float | None,
    seed: int = 0,
    cancel: threading.Event | None = None,
    progress: Progress | None = None,
) -> Plan:
    """The plan with its `conflict`, its `bottlenecks` or where it has `no_slack`.

    `notes` are the search's. The time limit, Ctrl-C and `cancel` end the inquiry but keep the
    verdict, and `stats["stopped"]` says so.
    """
    inquiry = _Inquiry(instance, "en", cancel)
    if plan.status == "infeasible":
        conflict = inquiry.conflict(seconds, {"seed": seed}, progress)
        plan = replace(plan, conflict=conflict)
    elif plan.status == "unknown":
        noted = {note[0]: note[1] for note in notes if len(note) == 2}
        cells, partial = noted.get("pressure", []), noted.get("partial", [])
        plan = replace(plan, bottlenecks=inquiry.findings(("bottlenecks", cells, partial), seconds))
    else:
        units = next(note[1] for note in notes if note[0] == "units")
        plan = replace(plan, no_slack=inquiry.findings(("no_slack", units), seconds))
    if inquiry.stopped:
        plan = replace(plan, stats={**plan.stats, "stopped": inquiry.stopped})
    return plan


def clash(
    instance: Instance,
    pins: Sequence[Pin],
    seconds: float | None,
    seed: int = 0,
    cancel: threading.Event | None = None,
    language: str = "en",
) -> Conflict:
    """Why further pins were proved to leave no plan. Cures only release some of these pins."""
    inquiry = _Inquiry(replace(instance, fixed=(*instance.fixed, *pins)), language, cancel)
    terms = inquiry.terms
    keys = [("fixed", terms.group[pin.group], terms.practical[pin.practical]) for pin in pins]
    return inquiry.conflict(seconds, {"seed": seed, "only_drop": keys})


class _Inquiry:
    def __init__(self, instance: Instance, language: str, cancel: threading.Event | None) -> None:
        self.began = time.monotonic()
        self.instance = instance
        self.terms = Terms(instance)
        self.language = language
        self.say = Phrases(instance, language)
        self.cancel = cancel
        self.stopped = ""

    def findings(self, question: Term, seconds: float | None) -> tuple[Finding, ...]:
        try:
            facts = self.terms.facts()
            options = self._time_limit(None if seconds is None else max(seconds, 0) + _GRACE)
            return self._findings(self._call("slack", "findings", facts, question, options))
        except KeyboardInterrupt:
            self.stopped = "interrupt"
            return ()

    def conflict(
        self, seconds: float | None, options: Mapping[str, Term], progress: Progress | None = None
    ) -> Conflict:
        try:
            if (conflict := self._inquire(seconds, options, progress)) is not None:
                return conflict
        except KeyboardInterrupt:
            self.stopped = "interrupt"
        # All the rules together are a conflict too.
        keys = [fact for fact in self.terms.facts() if fact[0] in RULES]
        return self._conflict(keys, "false" if keys else "true", [])

    def _inquire(
        self, seconds: float | None, options: Mapping[str, Term], progress: Progress | None
    ) -> Conflict | None:
        facts = self.terms.facts()
        given = [*options.items(), ("interruptible", "true")]
        if "only_drop" not in options and (seconds is None or seconds > 0):
            given.append(("longer", list(self._longer_terms())))
        if progress is not None:
            given.append(runtime.PROGRESS)
        given += self._time_limit(seconds)
        notes = self._call("explain", "facts_why_not", facts, given, progress=progress)
        if not notes:
            return None
        (_, *conflict), (_, cures), (_, others), *stopped = notes
        for _, why in stopped:
            self.stopped = self.stopped or why
        return replace(
            self._conflict(*conflict),
            cures=tuple(cure for _, *found in cures if (cure := self._cure(*found))),
            others=tuple(self._conflict(*other) for _, *other in others),
        )

    def _call(
        self, module: str, predicate: str, *terms: Term, progress: Progress | None = None
    ) -> Term:
        """A list, which is empty if the predicate was interrupted or broke down."""
        file = f"blocks/explain/{module}"
        try:
            return runtime.call(file, predicate, *terms, cancel=self.cancel, progress=progress)
        except (runtime.Interrupted, runtime.CancelledError) as stop:
            self.stopped = "interrupt"
            return getattr(stop, "result", None) or []
        except runtime.EngineError as error:
            _warn(f"The verdict stands, but could not be explained. {error}")
            return []

    def _time_limit(self, seconds: float | None) -> list[Term]:
        spent = time.monotonic() - self.began
        return [] if seconds is None else [("time_limit", seconds - spent)]

    def _longer_terms(self) -> Iterator[Term]:
        for weeks in _MORE_WEEKS:
            if edit := longer_term(self.instance, weeks):
                yield ("term", weeks, Terms(edited(self.instance, [edit])).facts())

    def _findings(self, terms: Iterable[Term]) -> tuple[Finding, ...]:
        found = (records.finding(self.instance, term) for term in terms)
        return tuple(replace(f, message=finding_sentence(self.say, f)) for f in found)

    def _conflict(self, keys: Iterable[Term], minimal: str, reasons: Iterable[Term]) -> Conflict:
        rules = records.rules(self.instance, keys)
        conflict = Conflict("", minimal == "true", rules, self._findings(reasons))
        return replace(conflict, message=conflict_message(self.say, conflict))

    def _cure(self, terms: Iterable[Term], units: Iterable[Term]) -> Cure | None:
        """The cure, if its plan passes the check on the instance as the user would edit it."""
        edits: list[Edit] = []
        cured = self.instance
        for term in terms:
            edits += (more := records.edits(cured, term))
            cured = edited(cured, more)
        if broken := violations(cured, map(Terms(cured).unit, units)):
            _warn(f"Internal error: a cure was left out, as its plan is not valid. {broken[0]}")
            return None
        return Cure(cure_sentence(self.say, edits), tuple(edits))


def _warn(message: str) -> None:
    import logging  # slow to import, and never needed if all is well

    logging.getLogger("blockplan").warning("%s", message)
