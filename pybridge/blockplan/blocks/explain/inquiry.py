"""Asks Prolog about a verdict, and makes sure of each cure."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from blockplan.blocks.check import violations
from blockplan.blocks.explain import records, witnesses
from blockplan.blocks.explain.changes import cure_sentence
from blockplan.blocks.explain.edits import edited, longer_term
from blockplan.blocks.explain.findings import finding_sentence
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.explain.report import conflict_message
from blockplan.blocks.explain.rules import RULES
from blockplan.blocks.instance import Instance, Pin
from blockplan.blocks.past import Past
from blockplan.blocks.plan import Conflict, Cure, Edit, Finding, Plan
from blockplan.blocks.terms import Terms
from blockplan.engine.runtime import Listener
from blockplan.engine.terms import Term
from blockplan.explain.inquiry import Inquiry, report_bug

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
    progress: Listener | None = None,
    past: Past | None = None,
) -> Plan:
    """The plan with its `conflict`, its `bottlenecks` or where it has `no_slack`.

    `notes` are the search's. The time limit, Ctrl-C, `cancel` and an internal error end the
    inquiry but keep the verdict, and `stats["stopped"]` says so.
    """
    if seconds is not None and plan.status != "infeasible":
        seconds = max(seconds, 0) + _GRACE
    inquiry = _BlockInquiry(Terms(instance, past), "en", seconds, cancel)
    noted = {note[0]: note[1] for note in notes if len(note) == 2}
    if plan.status == "infeasible":
        plan = replace(plan, conflict=inquiry.conflict(seed, progress=progress))
    elif plan.status == "unknown":
        cells, partial = noted.get("pressure", []), noted.get("partial", [])
        plan = replace(plan, bottlenecks=inquiry.findings(("bottlenecks", cells, partial)))
    else:
        plan = replace(plan, no_slack=inquiry.findings(("no_slack", noted["units"])))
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
    past: Past | None = None,
) -> Conflict:
    """Why further pins were proved to leave no plan. Cures only release some of these pins.

    With no pins, the conflict and its cures are those that `solve` gives.
    """
    terms = Terms(replace(instance, fixed=(*instance.fixed, *pins)), past)
    keys = [("fixed", terms.group[pin.group], terms.practical[pin.practical]) for pin in pins]
    return _BlockInquiry(terms, language, seconds, cancel).conflict(seed, only_drop=keys or None)


class _BlockInquiry(Inquiry):
    def __init__(
        self, terms: Terms, language: str, seconds: float | None, cancel: threading.Event | None
    ) -> None:
        super().__init__(seconds, cancel)
        self.terms, self.instance = terms, terms.instance
        self.say = Phrases(self.instance, language)

    def findings(self, question: Term) -> tuple[Finding, ...]:
        try:
            facts = self.terms.facts()
            return self._findings(self.ask("blocks/explain/slack", "findings", [facts, question]))
        except KeyboardInterrupt:
            self.stopped = "interrupt"
            return ()

    def conflict(
        self, seed: int, only_drop: list[Term] | None = None, progress: Listener | None = None
    ) -> Conflict:
        try:
            if only_drop is None:
                cures = ("longer", list(self._longer_terms()))
            else:
                cures = ("only_drop", only_drop)
            options = [("seed", seed), cures]
            answer = self.why_not("blocks/explain/explain", self.terms.facts(), options, progress)
            if answer is not None:
                return replace(
                    self._conflict(*answer.conflict),
                    cures=tuple(cure for found in answer.cures if (cure := self._cure(*found))),
                    others=tuple(self._conflict(*other) for other in answer.others),
                )
        except KeyboardInterrupt:
            self.stopped = "interrupt"
        # All the rules together are a conflict too.
        keys = [fact for fact in self.terms.facts() if fact[0] in RULES]
        return self._conflict(keys, "false" if keys else "true", [])

    def _longer_terms(self) -> Iterator[Term]:
        for weeks in _MORE_WEEKS:
            if self.has_time and (edit := longer_term(self.instance, weeks)):
                yield ("term", weeks, Terms(edited(self.instance, [edit]), self.terms.past).facts())

    def _findings(self, terms: Iterable[Term]) -> tuple[Finding, ...]:
        found = (witnesses.finding(self.instance, term) for term in terms)
        return tuple(replace(f, message=finding_sentence(self.say, f)) for f in found)

    def _conflict(self, keys: Iterable[Term], minimal: str, reasons: Iterable[Term]) -> Conflict:
        rules = records.rules(self.instance, keys)
        conflict = Conflict("", minimal == "true", rules, self._findings(reasons))
        return replace(conflict, message=conflict_message(self.say, conflict))

    def _cure(self, terms: Iterable[Term], unit_terms: Sequence[Term]) -> Cure | None:
        """The cure, if its plan passes the check on the instance as the user would edit it."""
        edits: list[Edit] = []
        cured = self.instance
        for term in terms:
            edits += (more := records.edits(cured, term, unit_terms))
            cured = edited(cured, more)
        units = list(map(Terms(cured).unit, unit_terms))
        broken = list(map(str, violations(cured, units)))
        if past := self.terms.past:
            retaken = [
                (e.group, e.practical, e.dates[0].first) for e in edits if e.field == "retake"
            ]
            broken += past.without(retaken).changed_by(units)
        if broken:
            report_bug(f"Internal error: a cure was left out, as its plan is wrong. {broken[0]}")
            return None
        return Cure(cure_sentence(self.say, edits), tuple(edits))
