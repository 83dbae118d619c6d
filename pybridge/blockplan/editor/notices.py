"""What the editor tells the planner, and what a step can lead to."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from threading import Event
from typing import Any, Literal, NamedTuple

from blockplan.explain.report import Report
from blockplan.formats.instance_format import InstanceFormat
from blockplan.instances import CommonInstance
from blockplan.progress import Progress
from blockplan.wording import Wording

Key = dict[str, Any]
"""How a tab names a part of the timetable. Its fields depend on the kind of timetable."""


class Decision(NamedTuple):
    """A part of the timetable in a list: what it is, and where it is or would go."""

    name: str
    where: str
    key: Key


class Search(NamedTuple):
    """A step that goes on in a thread. It gets the time limit, `cancel` and `progress`."""

    run: Callable[[float | None, Event, Callable[[Progress], object]], Notice]


class Amendment(NamedTuple):
    """A step that changes the instance, and so its file. `draft` goes with the `new` one."""

    format: InstanceFormat[Any]
    old: CommonInstance
    new: CommonInstance
    draft: dict[str, Any]
    notice: Notice


Step = Callable[[], "Notice | Search | Amendment"]


class Offer(NamedTuple):
    """A button, and the step that it asks for: by its fields, or as a function.

    A function can be called only as long as its notice is the latest.
    """

    label: str
    step: dict[str, Any] | Step
    text: str = ""
    """What the button is for, if its label does not say."""


@dataclass(frozen=True)
class Notice:
    """The `clash` and what `would_move` are listed and marked; what has `changed` is only marked.

    The `report` says why there is no plan.
    """

    text: str
    kind: Literal["plain", "good", "warn", "bad"] = "plain"
    title: str = ""
    clash: tuple[Decision, ...] = ()
    changed: tuple[Key, ...] = ()
    selected: Key | None = None
    offers: tuple[Offer, ...] = ()
    links: tuple[tuple[str, str], ...] = ()
    would_move: tuple[Decision, ...] = ()
    report: Report | None = None


def discard(words: Wording) -> Offer:
    """The button that turns down what a notice proposes."""
    return Offer(words.t("Discard"), lambda: Notice(words.t("Nothing has changed.")))
