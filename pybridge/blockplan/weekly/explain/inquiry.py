"""Asks Prolog about a verdict, and makes sure of each cure."""

from __future__ import annotations

import threading
from collections.abc import Iterable
from dataclasses import replace

from blockplan.calendar import WEEKDAYS
from blockplan.engine.runtime import Listener
from blockplan.engine.terms import Term
from blockplan.explain.inquiry import Inquiry, report_bug
from blockplan.weekly.check import violations
from blockplan.weekly.explain import records
from blockplan.weekly.explain.edits import edited
from blockplan.weekly.explain.findings import sentences
from blockplan.weekly.explain.phrases import Phrases
from blockplan.weekly.explain.report import case
from blockplan.weekly.explain.rules import RULES, cure_lines
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.plan import Conflict, Cure, Edit, Finding, WeeklyPlan
from blockplan.weekly.terms import Terms


def explained(
    instance: WeeklyInstance,
    plan: WeeklyPlan,
    notes: Iterable[Term],
    seconds: float | None,
    seed: int = 0,
    cancel: threading.Event | None = None,
    progress: Listener | None = None,
) -> WeeklyPlan:
    """The plan with its `conflict` or its `bottlenecks`. `notes` are the search's."""
    if plan.status == "solved":
        return plan
    inquiry = _WeeklyInquiry(instance, seconds, cancel)
    if plan.status == "unknown":
        pressure: Term = next((note[1] for note in notes if note[0] == "pressure"), [])
        found = *records.contested(instance, pressure), *records.unplaced(instance, plan.partial)
        return replace(plan, bottlenecks=inquiry.worded(found))
    conflict = inquiry.conflict(seed, progress)
    stopped = {"stopped": inquiry.stopped} if inquiry.stopped else {}
    return replace(plan, conflict=conflict, stats={**plan.stats, **stopped})


class _WeeklyInquiry(Inquiry):
    def __init__(
        self, instance: WeeklyInstance, seconds: float | None, cancel: threading.Event | None
    ) -> None:
        super().__init__(seconds, cancel)
        self.instance, self.say = instance, Phrases(instance, "en")

    def worded(self, findings: Iterable[Finding]) -> tuple[Finding, ...]:
        return tuple(replace(f, message=" ".join(sentences(self.say, f))) for f in findings)

    def conflict(self, seed: int, progress: Listener | None) -> Conflict:
        try:
            facts, options = self._question()
            file = "weekly/explain/weekly_explain"
            if answer := self.why_not(file, facts, [("seed", seed), *options], progress):
                return replace(
                    self._conflict(*answer.conflict),
                    cures=tuple(filter(None, (self._cure(*cure) for cure in answer.cures))),
                    others=tuple(self._conflict(*other) for other in answer.others),
                )
        except KeyboardInterrupt:
            self.stopped = "interrupt"
        # Nothing was narrowed down, but the verdict holds for the rules as a whole.
        stated = (fact for fact in Terms(self.instance).facts() if fact[0] in RULES)
        keys = dict.fromkeys(f[0] if f[0] in ("lunch", "travel") else f[:2] for f in stated)
        return self._conflict(keys, "false" if keys else "true", [])

    def _question(self) -> tuple[list[Term], list[Term]]:
        """The facts, with windows on the first free day too, and the option that names that day."""
        instance = self.instance
        for day in sorted(set(range(6)) - set(instance.weekdays))[:1]:
            longer = edited(instance, [Edit("workdays", day=WEEKDAYS[day])])
            if longer.weeks == instance.weeks:
                spare = ("weekday", instance.rank(day), WEEKDAYS[day])
                facts = [fact for fact in Terms(longer).facts() if fact != spare]
                return facts, [("spare_day", instance.rank(day))]
        return Terms(instance).facts(), []

    def _conflict(self, keys: Iterable[Term], minimal: str, reasons: Iterable[Term]) -> Conflict:
        rules = tuple(records.rule(self.instance, key) for key in keys)
        found = self.worded(records.reason(self.instance, term) for term in reasons)
        conflict = Conflict("", minimal == "true", rules, found)
        words = case(self.say, conflict)
        parts = words.headline, *words.remarks, *(line.sentence for line in words.rules), words.rest
        return replace(conflict, message=" ".join(filter(None, parts)))

    def _cure(self, terms: Iterable[Term], meetings: Iterable[Term]) -> Cure | None:
        """The cure, if its plan passes the check on the instance as the user would edit it."""
        edits = tuple(edit for term in terms for edit in records.edits(self.instance, term))
        cured = edited(self.instance, edits)
        if broken := violations(cured, map(Terms(cured).meeting, meetings)):
            report_bug(f"Internal error: a cure was left out, as its plan is wrong. {broken[0]}")
            return None
        return Cure(" ".join(line.sentence for line in cure_lines(self.say, edits)), edits)
