"""The parts of a draft, which are its units or its meetings, in a planner's words."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from typing import Generic, TypeVar

from blockplan.wording import Wording

MOST_NAMED = 6

Part = TypeVar("Part")


class CommonSentences(ABC, Generic[Part]):
    def __init__(self, words: Wording) -> None:
        self.words = words

    @abstractmethod
    def title(self, part: Part) -> str:
        """What it is, and whose."""

    @abstractmethod
    def where(self, part: Part) -> str: ...

    @abstractmethod
    def amount(self, n: int) -> str:
        """Such as "3 meetings"."""

    @abstractmethod
    def others(self, n: int) -> str:
        """Such as "3 other meetings"."""

    def count(self, n: int, one: str, many: str, /, **values: object) -> str:
        """A sentence about so many `{parts}`."""
        return self.words.count(n, one, many, parts=self.amount(n), **values)

    def listed(self, parts: Sequence[Part]) -> str:
        names = [f"{self.title(part)} ({self.where(part)})" for part in parts[:MOST_NAMED]]
        if more := len(parts) - len(names):
            names.append(self.words.t("and {n} more", n=more))
        return "; ".join(names)

    def with_pins(self, reason: str, pins: Sequence[Part]) -> str:
        if not pins:
            return reason
        return f"{reason} {self.words.t('Pinned: {units}.', units=self.listed(pins))}"

    def with_clash(self, why: str, decisions: Sequence[Part]) -> str:
        if not decisions:
            return why
        return f"{self.words.t('No plan has {units}.', units=self.listed(decisions))} {why}"

    def with_suggestion(self, message: str, name: object, known: Collection[str]) -> str:
        if not (close := get_close_matches(str(name), known, 1)):
            return message
        return f"{message} {self.words.t('Did you mean {name}?', name=repr(close[0]))}"
