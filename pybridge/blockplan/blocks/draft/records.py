"""What a draft holds, and what it answers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from blockplan.blocks.plan import Conflict, Move, Unit
from blockplan.errors import BlockplanError

Key = tuple[str, str]
"""A group and a practical."""

Hold = Literal["loose", "placed", "pinned"]
HOLDS: tuple[Hold, ...] = ("loose", "placed", "pinned")


class Entry(NamedTuple):
    unit: Unit
    hold: Hold


Entries = Mapping[Key, Entry]


class DraftError(BlockplanError, ValueError):
    """The step is not possible, and the draft is as it was."""


@dataclass(frozen=True)
class BrokenRule:
    """A rule that no further unit could mend, named as `check` names it, and the units at fault."""

    rule: str
    message: str
    units: tuple[Unit, ...]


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


@dataclass(frozen=True)
class Outcome:
    """What came of planning the rest. Only `solved` changes the draft.

    `moves` concern the units that were placed before. `clash` holds decisions that have no plan
    together, and is empty if the instance has none anyway. `conflict` adds the rules that they
    clash with.
    """

    status: Literal["solved", "infeasible", "unknown", "cancelled"]
    message: str
    moves: tuple[Move, ...] = ()
    clash: tuple[Unit, ...] = ()
    conflict: Conflict | None = None


def key_of(unit: Unit) -> Key:
    return unit.group, unit.practical


def moves_between(before: Iterable[Unit], after: Iterable[Unit]) -> tuple[Move, ...]:
    old, new = ({key_of(unit): unit for unit in units} for units in (before, after))
    return tuple(Move(old.get(k), new.get(k)) for k in old | new if old.get(k) != new.get(k))
