"""Undo and redo."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from typing import Generic, TypeVar

from blockplan.errors import DraftError
from blockplan.wording import Wording

_MOST_UNDOS = 200

State = TypeVar("State")


class History(Generic[State]):
    """The states that a draft has been in. A state itself never changes.

    The last of `past` and the last of `future` are the two next to `now`.
    """

    def __init__(
        self, now: State, words: Wording, past: Iterable[State] = (), future: Iterable[State] = ()
    ) -> None:
        self.now = now
        self._words = words
        self._past = deque(past, maxlen=_MOST_UNDOS)
        self._future = list(future)

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def step(self, state: State) -> None:
        if state != self.now:
            self._past.append(self.now)
            self._future.clear()
            self.now = state

    def undo(self) -> None:
        if not self._past:
            raise DraftError(self._words.t("There is nothing to undo."))
        self._future.append(self.now)
        self.now = self._past.pop()

    def redo(self) -> None:
        if not self._future:
            raise DraftError(self._words.t("There is nothing to redo."))
        self._past.append(self.now)
        self.now = self._future.pop()
