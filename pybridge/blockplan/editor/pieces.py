"""The parts of the page that change. Each is rendered only when it changes, and sent only then."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any, NamedTuple

from blockplan.editor.notices import Key, Notice
from blockplan.publishing.templates import environment

_MOST_LISTED = 30

Listed = tuple[str, Sequence[Key]]
"""A sentence, and what it is about."""


class _Piece(NamedTuple):
    made_from: object
    html: str
    number: int


class Pieces:
    """`number` counts the updates."""

    def __init__(self, language: str) -> None:
        self.number = 0
        self._macros: Any = environment(language).get_template("editor/pieces.html").module
        self._pieces: dict[str, _Piece] = {}

    def put(self, name: str, render: Callable[..., str], *made_from: object) -> None:
        """`name` is the id of the element that the piece replaces."""
        if name not in self._pieces or self._pieces[name].made_from != made_from:
            self._pieces[name] = _Piece(made_from, render(*made_from), self.number)

    def put_status(
        self,
        placed: int,
        missing: int,
        broken: Sequence[Listed],
        lacking: Sequence[Listed],
        score: int | None,
    ) -> None:
        """`lacking` are the rules that are not kept yet, but that more placing could mend."""
        self.put("summary", self._macros.summary, placed, missing, len(broken), len(lacking), score)
        self.put("broken", self._macros.broken, broken[:_MOST_LISTED], len(broken))
        self.put("lacking", self._macros.lacking, lacking[:_MOST_LISTED], len(lacking), not missing)

    def put_today(self, day: date, has_past: bool, is_locked: bool) -> None:
        self.put("today", self._macros.today, day, has_past, is_locked)

    def since(self, number: int) -> dict[str, str]:
        return {name: piece.html for name, piece in self._pieces.items() if piece.number > number}

    def notice(self, notice: Notice | None) -> dict[str, Any] | None:
        if notice is None:
            return None
        return {
            "html": self._macros.notice(notice),
            "clash": [decision.key for decision in notice.clash],
            "changed": notice.changed,
            "wouldMove": [decision.key for decision in notice.would_move],
            "selected": notice.selected,
        }
