"""The steps that a tab asks for, as calls of `Draft`, and what the planner is told of each."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

from blockplan.editor.fields import Fields
from blockplan.editor.notices import Notice, Offer, Step, discard
from blockplan.editor.view import CommonView
from blockplan.errors import DraftError
from blockplan.plans import CommonMove

Moves = Sequence[CommonMove[Any]]

_ANYWAY = {"anyway": True, "makeRoom": False}


class Steps:
    """Others move only if the tab says that it has `shown` their moves. Else they are listed."""

    def __init__(self, view: CommonView[Any]) -> None:
        self._draft = view.draft
        self._view = view
        self._say = view.say
        self._words = view.words

    def place(self, fields: Fields) -> Notice:
        t, draft, view = self._words.t, self._draft, self._view
        *names, on = address = view.one_named(fields)
        spot, search = (*names, *view.spot(fields)), fields.flag("makeRoom")
        if (place := next(iter(draft.places(*spot, on=on, search=search)), None)) is None:
            draft.place(*spot, on=on)  # which says why that is no place
            raise DraftError(t("It can't go there"))
        part = view.part_at(place)
        if place.cost is None and not fields.flag("anyway"):
            anyway = Offer(t("Put it there anyway"), fields.data | _ANYWAY)
            offers = (anyway,) if view.may_force(address, part) else ()
            return Notice(place.reason, "warn", t("It can't go there"), offers=offers)
        about = {"unit": self._say.title(part), "where": self._say.where(part)}
        if place.moves and not fields.flag("shown"):
            return self._asking(t("Put {unit} at {where}?", **about), place.moves, fields)
        moves = draft.place(*spot, on=on, make_room=place.moves is not None)
        text = t("{unit} is now at {where}.", **about)
        if search and place.moves is None:
            text += " " + t("A short search found no way to make room.")
        return replace(self._with_moves(text, moves), selected=view.key(part))

    def swap(self, fields: Fields) -> Notice:
        t, draft = self._words.t, self._draft
        one, other = map(self._view.one_named, (fields, fields.part("other")))
        names = {"one": self._view.title(one), "other": self._view.title(other)}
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
        self, title: str, moves: Moves, fields: Fields, accept: Step | None = None
    ) -> Notice:
        t, n = self._words.t, len(moves)
        label = self._words.count(n, "Move {n} other to make room", "Move {n} others to make room")
        offers = (
            Offer(label, accept or fields.data | {"shown": True}),
            Offer(t("Move no others"), fields.data | _ANYWAY),
            discard(self._words),
        )
        text = t("Others would have to move. Nothing has changed yet.")
        return Notice(text, "warn", title, offers=offers, would_move=self._view.listed(moves))

    def _with_moves(self, text: str, moves: Moves) -> Notice:
        parts = [text, *self._view.counted(moves)]
        if self._draft.broken:
            parts.append(
                self._words.t("“Plan the rest” mends what is broken, if it can be mended.")
            )
        kind: Literal["warn", "plain"] = "warn" if self._draft.broken else "plain"
        return Notice(" ".join(parts), kind, changed=self._view.new_keys(moves))

    def pin(self, fields: Fields) -> Notice:
        before = self._draft.pinned
        self._draft.pin(*self._view.named(fields))
        n = len(self._draft.pinned - before)
        return self._done(n, self._words.t("Pinned {parts}.", parts=self._say.amount(n)))

    def unpin(self, fields: Fields) -> Notice:
        before = self._draft.decided
        self._draft.unpin(*self._view.named(fields))
        n = len(before - self._draft.decided)
        text = self._say.count(
            n,
            "Released {parts}. The search may move it.",
            "Released {parts}. The search may move them.",
        )
        return self._done(n, text)

    def remove(self, fields: Fields) -> Notice:
        before = len(self._view.parts())
        self._draft.remove(*self._view.named(fields))
        n = before - len(self._view.parts())
        if not n and before:
            return Notice(self._words.t("Nothing was removed. What is pinned or fixed stays."))
        return self._done(n, self._words.t("Removed {parts}.", parts=self._say.amount(n)))

    def _done(self, n: int, text: str) -> Notice:
        return Notice(text if n else self._words.t("Nothing has changed."))
