"""When a search for a draft has to end."""

from __future__ import annotations

import threading
import time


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
