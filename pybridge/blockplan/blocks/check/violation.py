"""A broken rule, and the phrases that its sentence is made of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from blockplan.blocks.plan import Unit


@dataclass(frozen=True)
class Violation:
    """A broken rule, and whom it concerns.

    `rule` is the instance field that states it, or `missing`, `doubled`, `unknown`, `calendar`,
    `length`, `overlap` or `quota`.
    """

    rule: str
    message: str
    group: str | None = None
    practical: str | None = None
    resource: str | None = None
    site: str | None = None
    quota: str | None = None

    def __str__(self) -> str:
        return self.message


def about(unit: Unit, rule: str, why: str) -> Violation:
    """A sentence that says what the group has, and then `why` that is wrong."""
    site = "" if unit.site is None else f" at {unit.site}"
    who = group_title(unit.group, "Group")
    has = f"{who} has {unit.practical}{site} {when(unit.start, unit.end)}"
    return Violation(rule, f"{has}, {why}.", unit.group, unit.practical, site=unit.site)


def group_title(name: str, word: str = "group") -> str:
    return name if name.lower().startswith(("group", "gruppe")) else f"{word} {name}"


def when(first: date, last: date) -> str:
    return f"on {first}" if first == last else f"from {first} to {last}"


def counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


def besides(done: int) -> str:
    return f", besides {done} done before" if done else ""


def listed(names: Sequence[str], word: str) -> str:
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if names[1:] else names[0]
