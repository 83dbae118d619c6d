"""Finds in an instance what a rule or an edit names."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Protocol, TypeVar

from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Edit, Rule
from blockplan.calendar import DateRange, Timeline
from blockplan.errors import Fault, InputError
from blockplan.runs import runs

TABLES = {
    "group": "groups",
    "practical": "practicals",
    "resource": "resources",
    "site": "sites",
    "quota": "quotas",
    "pool": "electives",
}
"""The instance's list for each name that a rule may have. Its first name is that of its owner."""


class HasName(Protocol):
    @property
    def name(self) -> str: ...


Named = TypeVar("Named", bound=HasName)


def named(things: Iterable[Named], name: str | None) -> Named:
    for thing in things:
        if thing.name == name:
            return thing
    raise stale(f"names {name!r}, which the instance does not have")


def stale(why: str) -> InputError:
    """For a saved plan whose instance has been edited since."""
    cure = "Solve the instance again."
    return InputError([Fault("", "", f"The plan's explanation {why}.", cure)])


def owner_path(about: Rule | Edit) -> list[tuple[str, str]]:
    """The lists and names that lead from the instance to the record that holds the field."""
    for key, table in TABLES.items():
        if (name := getattr(about, key)) is not None:
            ward = [("sites", about.site)] if key == "practical" and about.site else []
            return [(table, name), *ward]
    return []


def owner_record(instance: Instance, about: Rule | Edit) -> Any:
    record: Any = instance
    for table, name in owner_path(about):
        record = named(getattr(record, table), name)
    return record


def date_ranges(timeline: Timeline, numbers: Iterable[int]) -> tuple[DateRange, ...]:
    """Ascending planning days as the fewest ranges that hold no other planning day."""
    days = timeline.days
    return tuple(DateRange(days[run[0]], days[run[-1]]) for run in runs(numbers))
