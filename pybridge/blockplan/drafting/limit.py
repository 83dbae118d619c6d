"""When a search for a draft has to end, and running one that ends then."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Sequence

from blockplan.engine import runtime
from blockplan.engine.terms import Term
from blockplan.progress import Progress, reporter


class Limit(threading.Event):
    """Counts as set once `cancel` is, or the time is up."""

    def __init__(self, seconds: float | None, cancel: threading.Event | None) -> None:
        super().__init__()
        self._deadline = time.monotonic() + (float("inf") if seconds is None else seconds)
        self._cancel = cancel

    @property
    def cancelled(self) -> bool:
        return self._cancel is not None and self._cancel.is_set()

    @property
    def seconds_left(self) -> float | None:
        return None if self._deadline == float("inf") else self._deadline - time.monotonic()

    def is_set(self) -> bool:
        return self.cancelled or time.monotonic() >= self._deadline

    def search(
        self,
        file: str,
        predicate: str,
        terms: Sequence[Term],
        options: Sequence[Term] = (),
        progress: Callable[[Progress], object] | None = None,
    ) -> Term:
        """What a predicate that takes the options of a run answers, or "unknown"."""
        if self.is_set():
            return "unknown"
        report = None if progress is None else reporter(progress)
        # So a search that is cut short still hands in the best plan so far.
        given = [*options, ("interruptible", "true"), *([runtime.PROGRESS] if report else [])]
        try:
            return runtime.call(file, predicate, *terms, given, cancel=self, progress=report)
        except runtime.CancelledError:
            return "unknown"
