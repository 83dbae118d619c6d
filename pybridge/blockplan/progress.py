"""How a search stands, from the events that Prolog reports."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from blockplan.engine.terms import Term


@dataclass(frozen=True)
class Progress:
    """How a search stands. A figure is None until the search has reported it."""

    phase: str = "starting"
    score: int | None = None
    moves: int | None = None
    backtracks: int | None = None
    overfull: int | None = None
    bound: int | None = None


def reporter(progress: Callable[[Progress], object]) -> Callable[[Term], None]:
    """Turns the events of a run into calls of `progress`."""
    standing = Progress()

    def report(event: Term) -> None:
        nonlocal standing
        if hasattr(standing, event[0]):
            standing = replace(standing, **{event[0]: event[1]})
            progress(standing)

    return report
