"""What came of planning the rest."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

Part = TypeVar("Part")
MoveT = TypeVar("MoveT")
ConflictT = TypeVar("ConflictT")


@dataclass(frozen=True)
class Outcome(Generic[Part, MoveT, ConflictT]):
    """Only `solved` changes the draft.

    `moves` concern the units or meetings that were placed before. `clash` holds decisions that
    have no plan together, and is empty if the instance has none anyway. `conflict` adds the rules
    that they clash with.
    """

    status: Literal["solved", "infeasible", "unknown", "cancelled"]
    message: str
    moves: tuple[MoveT, ...] = ()
    clash: tuple[Part, ...] = ()
    conflict: ConflictT | None = None
