"""A broken rule, and the phrases that its sentence is made of."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

from blockplan.blocks.plan import Unit
from blockplan.violations import CommonViolation, group_title


@dataclass(frozen=True)
class Violation(CommonViolation):
    """A broken rule, and whom it concerns.

    `rule` is the instance field that states it, or `missing`, `doubled`, `unknown`, `calendar`,
    `length`, `overlap` or `quota`.
    """

    group: str | None = None
    practical: str | None = None
    resource: str | None = None
    site: str | None = None
    quota: str | None = None


def about(unit: Unit, rule: str, why: str) -> Violation:
    """A sentence that says what the group has, and then `why` that is wrong."""
    site = "" if unit.site is None else f" at {unit.site}"
    who = group_title(unit.group, "Group")
    has = f"{who} has {unit.practical}{site} {when(unit.start, unit.end)}"
    return Violation(rule, f"{has}, {why}.", unit.group, unit.practical, site=unit.site)


def when(first: date, last: date) -> str:
    return f"on {first}" if first == last else f"from {first} to {last}"


def besides(done: int) -> str:
    return f", besides {done} done before" if done else ""
