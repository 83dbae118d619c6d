"""A draft as pieces of the page. Each is rendered only when it changes, and sent only then."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from blockplan.blocks.draft import Draft
from blockplan.blocks.draft.records import key_of
from blockplan.blocks.draft.sentences import Sentences
from blockplan.blocks.pages.grid import Grid
from blockplan.blocks.plan import Unit
from blockplan.blocks.score import score
from blockplan.blocks.terms import Terms
from blockplan.editor.notices import Notice
from blockplan.publishing.templates import environment
from blockplan.wording import Wording

_MOST_BROKEN = 30


@dataclass(frozen=True)
class _Piece:
    made_from: object
    html: str
    number: int


class View:
    """`number` counts the updates."""

    def __init__(self, draft: Draft, words: Wording) -> None:
        instance = draft.instance
        self.words = words
        self.say = Sentences(Terms(instance), words)
        self.groups = {group.name: n for n, group in enumerate(instance.groups)}
        self.practicals = {practical.name: n for n, practical in enumerate(instance.practicals)}
        self.number = 0
        self._draft = draft
        self._macros: Any = environment(words.language).get_template("editor/pieces.html").module
        self._pieces: dict[str, _Piece] = {}
        self._pools = {name: pool for pool in instance.electives for name in pool.practicals}
        self._electives = {
            practical.name: set(instance.takers(practical))
            for practical in instance.practicals
            if practical.name in self._pools
        }
        self.update()

    def update(self) -> None:
        draft = self._draft
        self.number += 1
        self.grid = Grid(draft.instance, draft.units)
        self._history = {"canUndo": draft.can_undo, "canRedo": draft.can_redo}
        missing = self._update_rows()
        for n, load in enumerate(self.grid.loads):
            self._put(f"load-{n}", load, partial(self._macros.load, self.grid, load))
        self.score = score(draft.instance, draft.units).total if draft.instance.is_scored else None
        summary = len(draft.units), missing, len(draft.broken), self.score
        self._put("summary", summary, partial(self._macros.summary, *summary))
        shown = [(rule.message, self.numbers(rule.units)) for rule in draft.broken[:_MOST_BROKEN]]
        broken = shown, len(draft.broken)
        self._put("broken", broken, partial(self._macros.broken, *broken))

    def _update_rows(self) -> int:
        """Returns how many units are missing."""
        draft = self._draft
        holds = {key_of(unit): "placed" for unit in draft.decided}
        holds |= {key_of(unit): "pinned" for unit in draft.pinned}
        holds |= {key_of(unit): "fixed" for unit in draft.fixed}
        at_fault = {unit for rule in draft.broken for unit in rule.units}
        unplaced = defaultdict(list)
        for group, practical in draft.unplaced:
            unplaced[group].append(practical)
        total = 0
        for n, row in enumerate(self.grid.rows):
            marks = {
                unit.practical: {
                    "number": self.practicals[unit.practical],
                    "hold": holds.get(key_of(unit), "loose"),
                    "at_fault": unit in at_fault,
                }
                for unit in row.units
            }
            still, placed = unplaced[row.group], marks.keys()
            missing = self._missing(n, still, placed)
            instead = [p for p, takers in self._electives.items() if row.group in takers]
            tray = {
                "open": [self.practicals[p] for p in still],
                "instead": [self.practicals[p] for p in instead if p not in {*still, *placed}],
            }
            parts = row, n, marks, missing, tray
            self._put(f"row-{n}", parts, partial(self._macros.row, self.grid, *parts))
            total += missing
        return total

    def _missing(self, group: int, unplaced: list[str], placed: Iterable[str]) -> int:
        """Of a pool, only so many are missing as the group has yet to take."""
        own = dict(self._draft.instance.groups[group].take)
        pools = {self._pools[name] for name in unplaced if name in self._pools}
        return sum(name not in self._pools for name in unplaced) + sum(
            own.get(pool.name, pool.take) - sum(name in pool.practicals for name in placed)
            for pool in pools
        )

    def _put(self, name: str, made_from: object, render: Callable[[], str]) -> None:
        if name not in self._pieces or self._pieces[name].made_from != made_from:
            self._pieces[name] = _Piece(made_from, render(), self.number)

    def since(self, number: int) -> dict[str, Any]:
        pieces = {name: piece.html for name, piece in self._pieces.items() if piece.number > number}
        return {"pieces": pieces, **self._history}

    def numbers(self, units: Iterable[Unit]) -> list[dict[str, int]]:
        return [
            {"group": self.groups[unit.group], "practical": self.practicals[unit.practical]}
            for unit in units
        ]

    def notice(self, notice: Notice) -> dict[str, Any]:
        named = [
            {"name": self.say.name(*key_of(unit)), "where": self.say.where(unit), "key": key}
            for unit, key in zip(notice.units, self.numbers(notice.units), strict=True)
        ]
        return {
            "html": self._macros.notice(notice, named),
            "clash": self.numbers(notice.units),
            "changed": self.numbers(notice.changed),
        }
