"""The steps that a tab asks for, as calls of `Draft`, and what the planner is told of each."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Literal

from blockplan.blocks.draft import Draft, DraftError
from blockplan.blocks.editor.moves import counted, listed, new_keys
from blockplan.blocks.editor.view import View
from blockplan.blocks.plan import Move
from blockplan.editor.fields import Fields
from blockplan.editor.notices import Notice, Offer, Step, discard

_ANYWAY = {"anyway": True, "makeRoom": False}


class Steps:
    """Others move only if the tab says that it has `shown` their moves. Else they are listed."""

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
            has_passed = draft.keep_before and place.unit.start < draft.keep_before
            offers = () if has_passed else (anyway,)
            return Notice(place.reason, "warn", t("It can't go there"), offers=offers)
        way, name = place.moves if place else None, self._say.name(group, practical)
        if place and way and not fields.flag("shown"):
            title = t("Put {unit} at {where}?", unit=name, where=self._say.where(place.unit))
            return self._asking(title, way, fields)
        moves = draft.place(*spot, on=on, make_room=way is not None)
        assert place, "the draft refuses what is no place"
        text = t("{unit} is now at {where}.", unit=name, where=self._say.where(place.unit))
        if search and way is None:
            text += " " + t("A short search found no way to make room.")
        return replace(self._with_moves(text, moves), selected=self._view.key(place.unit))

    def swap(self, fields: Fields) -> Notice:
        t, draft = self._words.t, self._draft
        one, other = (self._view.unit_named(part) for part in (fields, fields.part("other")))
        self._refuse_fixed(*one)
        self._refuse_fixed(*other)
        names = {"one": self._say.name(*one[:2]), "other": self._say.name(*other[:2])}
        moves = None
        if fields.flag("makeRoom"):
            with suppress(DraftError):
                moves = draft.swap(one, other, make_room=True)
        if moves is None:
            moves = draft.swap(one, other)
        done = self._with_moves(t("Swapped {one} and {other}.", **names), moves)
        if not moves:
            return done
        draft.undo()

        def accept() -> Notice:
            draft.redo()
            return done

        return self._asking(t("Swap {one} and {other}?", **names), moves, fields, accept)

    def _asking(
        self, title: str, moves: Sequence[Move], fields: Fields, accept: Step | None = None
    ) -> Notice:
        t, n = self._words.t, len(moves)
        label = self._words.count(n, "Move {n} other to make room", "Move {n} others to make room")
        offers = (
            Offer(label, accept or fields.data | {"shown": True}),
            Offer(t("Move no others"), fields.data | _ANYWAY),
            discard(self._words),
        )
        text = t("Others would have to move. Nothing has changed yet.")
        return Notice(text, "warn", title, offers=offers, would_move=listed(self._view, moves))

    def _with_moves(self, text: str, moves: Sequence[Move]) -> Notice:
        parts = [text, *counted(self._words, moves)]
        if self._draft.broken:
            parts.append(
                self._words.t("“Plan the rest” mends what is broken, if it can be mended.")
            )
        kind: Literal["warn", "plain"] = "warn" if self._draft.broken else "plain"
        return Notice(" ".join(parts), kind, changed=new_keys(self._view, moves))

    def _refuse_fixed(self, group: str | None, practical: str | None, on: str | None) -> None:
        """`Draft` refuses it too, but in a programmer's words."""
        if group and practical and self._draft.unit(group, practical, on) in self._draft.fixed:
            name = self._say.name(group, practical)
            text = self._words.t("{unit} is fixed in your file. Change it there.", unit=name)
            raise DraftError(text)

    def pin(self, fields: Fields) -> Notice:
        before = self._draft.pinned
        self._draft.pin(*self._view.named(fields))
        n = len(self._draft.pinned - before)
        return Notice(self._words.count(n, "Pinned {n} turn.", "Pinned {n} turns."))

    def unpin(self, fields: Fields) -> Notice:
        before = self._draft.decided
        self._refuse_fixed(*self._view.named(fields))
        self._draft.unpin(*self._view.named(fields))
        return Notice(
            self._words.count(
                len(before - self._draft.decided),
                "Released {n} turn. The search may move it.",
                "Released {n} turns. The search may move them.",
            )
        )

    def remove(self, fields: Fields) -> Notice:
        before = len(self._draft.units)
        self._refuse_fixed(*self._view.named(fields))
        self._draft.remove(*self._view.named(fields))
        n = before - len(self._draft.units)
        return Notice(self._words.count(n, "Removed {n} turn.", "Removed {n} turns."))
