"""Units, and the decisions that clash, in a planner's words."""

from __future__ import annotations

from collections.abc import Sequence

from blockplan.blocks.explain import rule_sentence
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Conflict, Rule, Unit
from blockplan.drafting.sentences import CommonSentences
from blockplan.gaps import nearness
from blockplan.wording import Wording


class Sentences(CommonSentences[Unit]):
    def __init__(self, instance: Instance, words: Wording) -> None:
        super().__init__(words)
        self._instance = instance

    def name(self, group: str, practical: str) -> str:
        group = self.words.group(group)
        return self.words.t("{practical} of {group}", practical=practical, group=group)

    def title(self, part: Unit) -> str:
        return self.name(part.group, part.practical)

    def where(self, part: Unit) -> str:
        dates = self.words.dates(part.start, part.end)
        return f"{dates}, {part.site}" if part.site else dates

    def amount(self, n: int) -> str:
        return self.words.count(n, "{n} turn", "{n} turns")

    def others(self, n: int) -> str:
        return self.words.count(n, "{n} other turn", "{n} other turns")

    def nearness(self, score: int, bound: int, kept_loose: bool) -> str:
        """A bound holds only for the plans that keep what its search had to keep."""
        t = self.words.t
        near = t("the best possible") if score == bound else nearness(score, bound, self.words)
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
                sentences.append(rule_sentence(self._instance, rule, self.words.language))
        return " ".join(sentences) or self.words.t("The group's turns would not fit side by side.")

    def clash(self, conflict: Conflict, decisions: Sequence[Unit]) -> str:
        return self.with_clash(self.why(conflict, decisions), decisions)
