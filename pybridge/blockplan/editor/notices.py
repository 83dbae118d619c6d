"""What the editor tells the planner."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from blockplan.blocks.plan import Unit


class Offer(NamedTuple):
    """A button, and the step that it asks for."""

    label: str
    step: dict[str, Any]


@dataclass(frozen=True)
class Notice:
    """`units` are named in a list and marked in the timetable; `changed` are only marked."""

    text: str
    kind: Literal["plain", "good", "warn", "bad"] = "plain"
    title: str = ""
    units: tuple[Unit, ...] = ()
    changed: tuple[Unit, ...] = ()
    offers: tuple[Offer, ...] = ()
    link: str = ""
