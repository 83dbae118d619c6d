"""The steps that a tab asks for, as calls of `Draft`, and what the planner is told of each."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from threading import Event

from blockplan.blocks.draft import Draft, DraftError
from blockplan.blocks.editor.view import View
from blockplan.blocks.plan import Move
from blockplan.editor.fields import Fields
from blockplan.editor.notices import Decision, Notice, Offer
from blockplan.progress import Progress

# A unit may be dropped before its moves are shown. More than these are not made unasked.
_MOST_UNSEEN_MOVES = 8
_ANYWAY = {"anyway": True, "makeRoom": False}


class Steps:
    def __init__(self, draft: Draft, view: View) -> None:
        self._draft = draft
        self._view = view
        self._say = view.say
        self._words = view.words

    def place(self, fields: Fields) -> Notice:
        t, draft = self._words.t, self._draft
        group, practical, on = self._view.unit_named(fields)
        spot = group, practical, fields.text("start"), fields.text_if_given("site")
        search = fields.flag("makeRoom")
        place = next(iter(draft.places(*spot, on=on, search=search)), None)
        if place and place.cost is None and not fields.flag("anyway"):
            anyway = Offer(t("Put it there anyway"), fields.data | _ANYWAY)
            return Notice(place.reason, "warn", t("It can't go there"), offers=(anyway,))
        way = place.moves if place else None
        agreed = way is not None and (fields.flag("shown") or len(way) <= _MOST_UNSEEN_MOVES)
        moves = draft.place(*spot, on=on, make_room=agreed)
        assert place, "the draft refuses what is no place"
        name, key = self._say.name(group, practical), self._view.key(place.unit)
        text = t("{unit} is now at {where}.", unit=name, where=self._say.where(place.unit))
        if way and not agreed:
            label = t("Move {n} others to make room", n=place.cost)
            offer = Offer(label, {**fields.data, **key, "shown": True})
            return Notice(text, "warn", offers=(offer,), selected=key)
        if search and way is None:
            text += " " + t("A short search found no way to make room.")
        return replace(self._with_moves(text, moves), selected=key)

    def swap(self, fields: Fields) -> Notice:
        one, other = map(self._view.unit_named, (fields, fields.part("other")))
        moves = None
        if fields.flag("makeRoom"):
            with suppress(DraftError):
                moves = self._draft.swap(one, other, make_room=True)
        if moves and len(moves) > _MOST_UNSEEN_MOVES:
            self._draft.undo()
            moves = None
        if moves is None:
            moves = self._draft.swap(one, other)
        names = {"one": self._say.name(*one[:2]), "other": self._say.name(*other[:2])}
        return self._with_moves(self._words.t("Swapped {one} and {other}.", **names), moves)

    def _with_moves(self, text: str, moves: Sequence[Move]) -> Notice:
        parts = [text, *self._counted(moves, sum(move.before is None for move in moves))]
        if self._draft.broken:
            parts.append(
                self._words.t("“Plan the rest” mends what is broken, if it can be mended.")
            )
        changed = self._view.keys(move.after for move in moves if move.after)
        return Notice(" ".join(parts), "warn" if self._draft.broken else "plain", changed=changed)

    def _counted(self, moves: Sequence[Move], added: int) -> Iterator[str]:
        count = self._words.count
        if added:
            yield count(added, "{n} unit was placed.", "{n} units were placed.")
        if n := sum(bool(move.before and move.after) for move in moves):
            yield count(n, "{n} other unit moved.", "{n} other units moved.")
        if n := sum(move.after is None for move in moves):
            yield count(n, "{n} unit was given up.", "{n} units were given up.")

    def pin(self, fields: Fields) -> Notice:
        before = self._draft.pinned
        self._draft.pin(*self._view.named(fields))
        n = len(self._draft.pinned - before)
        return Notice(self._words.count(n, "Pinned {n} unit.", "Pinned {n} units."))

    def unpin(self, fields: Fields) -> Notice:
        before = self._draft.decided
        self._draft.unpin(*self._view.named(fields))
        return Notice(
            self._words.count(
                len(before - self._draft.decided),
                "Released {n} unit. The search may move it.",
                "Released {n} units. The search may move them.",
            )
        )

    def remove(self, fields: Fields) -> Notice:
        before = len(self._draft.units)
        self._draft.remove(*self._view.named(fields))
        n = before - len(self._draft.units)
        return Notice(self._words.count(n, "Removed {n} unit.", "Removed {n} units."))

    def plan_rest(
        self, time_limit: float | None, cancel: Event, progress: Callable[[Progress], object]
    ) -> Notice:
        say, before = self._say, set(self._draft.units)
        outcome = self._draft.plan_rest(time_limit, cancel=cancel, progress=progress)
        if outcome.status == "solved":
            moved = self._view.keys(move.after for move in outcome.moves if move.after)
            added = len(set(self._draft.units) - before) - len(moved)
            text = " ".join([outcome.message, *self._counted(outcome.moves, added)])
            return Notice(text, "good", changed=moved)
        if outcome.conflict is None:
            return Notice(outcome.message, "warn")
        if not outcome.clash:
            return Notice(outcome.message, "bad", self._words.t("The instance itself has no plan"))
        title = self._words.count(
            len(outcome.clash), "This decision leaves no plan", "These {n} decisions clash"
        )
        clash = tuple(
            Decision(say.name(unit.group, unit.practical), say.where(unit), self._view.key(unit))
            for unit in outcome.clash
        )
        return Notice(say.why(outcome.conflict, outcome.clash), "bad", title, clash)
