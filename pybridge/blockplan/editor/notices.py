"""What the editor tells the planner."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

Key = dict[str, Any]
"""How a tab names a part of the timetable. Its fields depend on the kind of timetable."""


class Decision(NamedTuple):
    name: str
    where: str
    key: Key


class Offer(NamedTuple):
    """A button, and the step that it asks for."""

    label: str
    step: dict[str, Any]


@dataclass(frozen=True)
class Notice:
    """The `clash` is listed and marked in the timetable; what has `changed` is only marked."""

    text: str
    kind: Literal["plain", "good", "warn", "bad"] = "plain"
    title: str = ""
    clash: tuple[Decision, ...] = ()
    changed: tuple[Key, ...] = ()
    selected: Key | None = None
    offers: tuple[Offer, ...] = ()
    link: str = ""
