"""A draft as the pieces of the page, and the keys by which a tab names its units.

A key has the numbers of a `group` and a `practical`. That of a repeat also has its start, as `on`;
without it, the key stands for a further unit.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import Any

from blockplan.blocks.draft import BrokenRule, Draft, Place
from blockplan.blocks.draft.sentences import Sentences
from blockplan.blocks.draft.steering import moves_between
from blockplan.blocks.pages.grid import Grid
from blockplan.blocks.plan import Move, Unit
from blockplan.blocks.score import score
from blockplan.editor.fields import Fields
from blockplan.editor.notices import Key
from blockplan.editor.pieces import Listed, Pieces
from blockplan.editor.settings import Today
from blockplan.editor.view import Address, CommonView
from blockplan.publishing.templates import environment
from blockplan.wording import Wording


class View(CommonView[Unit]):
    draft: Draft
    say: Sentences

    def __init__(self, draft: Draft, words: Wording, today: Today) -> None:
        instance = draft.instance
        super().__init__(draft, Sentences(instance, words))
        self.grid = Grid(instance, ())
        self.score: int | None = None
        self._today = today
        self._groups = {group.name: n for n, group in enumerate(instance.groups)}
        self._practicals = {practical.name: n for n, practical in enumerate(instance.practicals)}
        template = environment(words.language).get_template("blocks/editor/pieces.html")
        self._macros: Any = template.module

    def render(self, pieces: Pieces) -> None:
        draft = self.draft
        self.grid = Grid(draft.instance, draft.units)
        self.score = score(draft.instance, draft.units).total if draft.instance.is_scored else None
        self._render_rows(pieces)
        for n, load in enumerate(self.grid.loads):
            pieces.put(f"load-{n}", partial(self._macros.load, self.grid), load)
        missing = sum(left.missing for left in draft.remaining.values())
        broken, lacking = self._listed(draft.broken), self._listed(draft.lacking)
        has_past = any(unit.start < self._today.day for unit in draft.units)
        is_locked = draft.keep_before is not None
        pieces.put_today(self._today.day, has_past or is_locked, is_locked)
        pieces.put_status(len(draft.units), missing, broken, lacking, self.score)

    def _listed(self, rules: Iterable[BrokenRule]) -> list[Listed]:
        return [(rule.message, self.keys(rule.units)) for rule in rules]

    def _render_rows(self, pieces: Pieces) -> None:
        draft, render = self.draft, partial(self._macros.row, self.grid, self.key)
        holds: dict[str, dict[Unit, str]] = defaultdict(dict)
        held = {"placed": draft.decided, "pinned": draft.pinned, "fixed": draft.fixed}
        held["begun"] = draft.begun - draft.fixed
        for hold, units in held.items():
            for unit in units:
                holds[unit.group][unit] = hold
        today = self._column_of_today()
        at_fault = defaultdict(set)
        for rule in draft.broken:
            for unit in rule.units:
                at_fault[unit.group].add(unit)
        for n, row in enumerate(self.grid.rows):
            left = draft.remaining[row.group]
            due = {*left.must, *left.choices}
            tray = {
                "open": self._numbers([*left.must, *due.difference(left.must)]),
                "may": self._numbers(name for name in left.may if name not in due),
                "instead": self._numbers(name for name in left.instead if name not in due),
            }
            marks = holds[row.group], at_fault[row.group]
            pieces.put(f"row-{n}", render, row, n, *marks, left.missing, tray, today)

    def _column_of_today(self) -> int | None:
        """That of the next planning day, as long as the term lasts."""
        today, days = self._today.day, self.draft.instance.timeline.days
        if not days[0] <= today <= days[-1]:
            return None
        return self.grid.axis.column[days[bisect_left(days, today)]]

    def _numbers(self, practicals: Iterable[str]) -> list[int]:
        return sorted(self._practicals[name] for name in practicals)

    def key(self, part: Unit) -> Key:
        key: Key = {
            "group": self._groups[part.group],
            "practical": self._practicals[part.practical],
        }
        if self.draft.is_repeated(part.group, part.practical):
            key["on"] = part.start.isoformat()
        return key

    def parts(self) -> tuple[Unit, ...]:
        return self.draft.units

    def moves_to(self, draft: Draft) -> tuple[Move, ...]:
        return moves_between(self.draft.units, draft.units)

    def address(self, part: Unit) -> Address:
        return part.group, part.practical, part.start

    def named(self, fields: Fields) -> Address:
        return (
            fields.name_if_given("group", list(self._groups)),
            fields.name_if_given("practical", list(self._practicals)),
            fields.text_if_given("on"),
        )

    def title(self, address: Address) -> str:
        return self.say.name(*address[:2])

    def spot(self, fields: Fields) -> tuple[str, str | None]:
        return fields.text("start"), fields.text_if_given("site")

    def part_at(self, place: Place) -> Unit:
        return place.unit

    def may_force(self, address: Address, part: Unit) -> bool:
        return self.draft.keep_before is None or part.start >= self.draft.keep_before
