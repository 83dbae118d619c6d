"""What a draft holds, and what it answers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from blockplan.blocks.plan import Move, Unit
from blockplan.drafting.file import Hold

Key = tuple[str, str]
"""A group and a practical."""

Holds = Mapping[Unit, Hold]
"""The units of a draft. A group's units of one practical differ in their starts."""


@dataclass(frozen=True)
class BrokenRule:
    """A rule that the draft does not keep, named as `check` names it, and the units at fault."""

    rule: str
    message: str
    units: tuple[Unit, ...]


@dataclass(frozen=True)
class Remaining:
    """The practicals that a group has left to take.

    `must` lists one for each unit that it needs. `choices` are those of the pools that it has yet
    to fill, and `missing` counts the units that it needs of both kinds. It `may` add a unit of
    all these and perhaps of others, and could take some `instead` of one that it has.
    """

    must: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    missing: int = 0
    may: tuple[str, ...] = ()
    instead: tuple[str, ...] = ()


@dataclass(frozen=True)
class Place:
    """One start and site for a unit, and what it takes to put it there.

    `cost` is the number of other units that must move, or None if the unit can't go there.
    If `moves` is None, no search has made room, and `cost` is a lower bound. `exact` says that
    a whole plan was found and that none moves fewer. `broken` is what would be broken if nothing
    else moved. `reason` says what is in the way, and `pins` which pinned units are.
    """

    unit: Unit
    cost: int | None
    exact: bool = False
    moves: tuple[Move, ...] | None = None
    broken: tuple[BrokenRule, ...] = ()
    reason: str = ""
    pins: tuple[Unit, ...] = ()


def key_of(unit: Unit) -> Key:
    return unit.group, unit.practical
