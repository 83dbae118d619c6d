"""Units, and the decisions that clash, in a planner's words."""

from __future__ import annotations

from collections.abc import Sequence

from blockplan.blocks.explain import rule_sentence
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Conflict, Rule, Unit
from blockplan.gaps import nearness
from blockplan.wording import Wording

_MOST_NAMED = 6


class Sentences:
    def __init__(self, instance: Instance, words: Wording) -> None:
        self._instance = instance
        self._words = words

    def name(self, group: str, practical: str) -> str:
        group = self._words.group(group)
        return self._words.t("{practical} of {group}", practical=practical, group=group)

    def where(self, unit: Unit) -> str:
        dates = self._words.dates(unit.start, unit.end)
        return f"{dates}, {unit.site}" if unit.site else dates

    def listed(self, units: Sequence[Unit]) -> str:
        names = [
            f"{self.name(u.group, u.practical)} ({self.where(u)})" for u in units[:_MOST_NAMED]
        ]
        if more := len(units) - len(names):
            names.append(self._words.t("and {n} more", n=more))
        return "; ".join(names)

    def with_pins(self, reason: str, pins: Sequence[Unit]) -> str:
        if not pins:
            return reason
        return f"{reason} {self._words.t('Pinned: {units}.', units=self.listed(pins))}"

    def nearness(self, score: int, bound: int, kept_loose: bool) -> str:
        """A bound holds only for the plans that keep what its search had to keep."""
        t = self._words.t
        near = t("the best possible") if score == bound else nearness(score, bound, self._words)
        if kept_loose:
            return t("Given the turns that were already placed, its score is {near}.", near=near)
        return t("Given your decisions, its score is {near}.", near=near)

    def why(self, conflict: Conflict, decisions: Sequence[Unit]) -> str:
        """What the decisions run into: the counts, and the rules other than themselves."""
        if not decisions:
            return conflict.message
        own = {Rule("fixed", unit.group, unit.practical) for unit in decisions}
        own -= {Rule("fixed", pin.group, pin.practical) for pin in self._instance.fixed}
        sentences = [reason.message for reason in conflict.reasons]
        for rule in conflict.rules:
            if rule not in own:
                sentences.append(rule_sentence(self._instance, rule, self._words.language))
        return " ".join(sentences) or self._words.t("The group's turns would not fit side by side.")

    def clash(self, conflict: Conflict, decisions: Sequence[Unit]) -> str:
        why = self.why(conflict, decisions)
        if not decisions:
            return why
        return f"{self._words.t('No plan has {units}.', units=self.listed(decisions))} {why}"
