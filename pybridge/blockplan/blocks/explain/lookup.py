"""Finds in an instance what a rule or an edit names."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol, TypeVar

from blockplan.blocks.instance import Bounded, Instance
from blockplan.blocks.plan import Edit, Rule
from blockplan.errors import Fault, InputError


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


def bounded(instance: Instance, about: Rule | Edit) -> Bounded:
    """The resource, the practical or the practical at one site."""
    if about.resource is not None:
        return named(instance.resources, about.resource)
    practical = named(instance.practicals, about.practical)
    return practical if about.site is None else named(practical.sites, about.site)


def daily_bounds(instance: Instance, about: Rule | Edit, field: str) -> list[int | None]:
    """The `capacity` or the `min_load` on each planning day."""
    return bounded(instance, about).daily(field, instance.timeline)
