"""The parts of sentences that belong to block practicals: amounts and owners."""

from __future__ import annotations

from blockplan.blocks.instance import Instance
from blockplan.explain.phrases import CommonPhrases

AMOUNTS = {
    "places": ("{n} place", "{n} places"),
    "seats": ("{n} seat", "{n} seats"),
    "groups": ("{n} group", "{n} groups"),
    "weeks": ("{n} week", "{n} weeks"),
    "days": ("{n} day", "{n} days"),
    "practicals": ("{n} practical", "{n} practicals"),
    "months": ("{n} month", "{n} months"),
    "students": ("{n} student", "{n} students"),
    "units": ("{n} turn", "{n} turns"),
}


class Phrases(CommonPhrases):
    def __init__(self, instance: Instance, language: str) -> None:
        super().__init__(instance.timeline, len(instance.groups), language)
        self.instance = instance

    def amount(self, n: int, unit: str) -> str:
        return self.count(n, *AMOUNTS[unit])

    def owner(self, practical: str | None, site: str | None, resource: str | None) -> str:
        if practical is not None and site is not None:
            return self.t("{practical} at {site}", practical=practical, site=site)
        return resource or practical or site or ""
