"""What a sentence about one rule, or about an edit of it, can mention."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from blockplan.blocks.explain.lookup import date_ranges, owner_record
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.plan import Edit, Rule
from blockplan.calendar import DateRange, DaySet

Sentence = str | Callable[["Topic"], str]
"""A text for `Topic.t`, or a function where the wording depends on the figures."""


class Topic:
    """One field of one owner, said of `groups` or those of the `alike` rules or edits.

    `stated` is the field's value in the instance, and `counts` what its numbers count.
    """

    def __init__(
        self,
        say: Phrases,
        alike: Sequence[Rule | Edit],
        counts: str = "",
        groups: Sequence[str] = (),
    ) -> None:
        self.say, self.alike, self.counts = say, alike, counts
        self.groups = groups or [one.group or "" for one in alike]
        self.about = about = alike[0]
        self.edit = about if isinstance(about, Edit) else Edit(about.rule)
        self.field = self.edit.field
        self.number = self.edit.value if isinstance(self.edit.value, int) else 0
        self.record = owner_record(say.instance, about)
        self.stated: Any = getattr(self.record, self.field, None)

    def word(self, sentence: Sentence) -> str:
        return self.t(sentence) if isinstance(sentence, str) else sentence(self)

    def t(self, text: str, /, **more: object) -> str:
        """Translated, and filled in with `more` and with these fields:

        {owner}, {who} and {Who}: whose rule it is. {stated}: what the instance says.
        {value} and {when}: what the edit says.
        """
        say, about, timeline = self.say, self.about, self.say.timeline
        always = len(timeline.numbers(self.edit.dates)) == len(timeline.days)
        names = tuple(str(one.value) for one in self.alike if isinstance(one, Edit))
        owner = say.owner(about.practical, about.site, about.resource)
        fields = {
            **say.who(self.groups),
            "owner": owner or about.quota or about.pool,
            "stated": self.words(self.stated),
            "value": self.words(names if isinstance(self.edit.value, str) else self.number),
            "when": say.t("throughout") if always else say.when(self.edit.dates),
        }
        return say.t(text, **fields | more)

    def words(self, value: Any) -> str:
        """A number, some names or some days."""
        say, timeline = self.say, self.say.timeline
        match value:
            case int():
                return say.amount(value, self.counts) if self.counts else say.number(value)
            case (str(), *_):
                return say.listed(value)
            case (DateRange(), *_):
                return self.words(DaySet(tuple(value)))
            case DaySet(dates, weekdays):
                ranges = date_ranges(timeline, timeline.numbers(dates)) or dates
                parts = weekdays and say.on_weekdays(sorted(weekdays)), say.when(ranges)
                return ", ".join(part for part in parts if part)
        return ""
