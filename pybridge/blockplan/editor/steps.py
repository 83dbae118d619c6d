"""The steps that a tab asks for, from JSON to calls of `Draft`.

A tab names groups and practicals by their numbers in the instance, from 0.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from werkzeug.exceptions import BadRequest

from blockplan.blocks.draft import DraftError
from blockplan.blocks.draft.records import Key
from blockplan.blocks.instance import Group, Instance, Practical
from blockplan.blocks.plan import Move
from blockplan.blocks.rendering import render
from blockplan.editor.notices import Notice, Offer
from blockplan.editor.session import Session

SETTLING = ("keep_mine", "take_theirs")

# A unit may be dropped before its moves are shown. More than these are not made unasked.
_MOST_UNSEEN_MOVES = 8
_ANYWAY = {"anyway": True, "makeRoom": False}


class Fields:
    """The fields of a request. One that is missing or wrong is a `BadRequest`."""

    def __init__(self, data: object, instance: Instance) -> None:
        if not isinstance(data, dict):
            raise BadRequest("Send a JSON object.")
        self.data: dict[str, Any] = data
        self._instance = instance

    def text(self, field: str) -> str:
        if not isinstance(value := self.data.get(field), str):
            raise BadRequest(f"The field {field} must be text.")
        return value

    def text_if_given(self, field: str) -> str | None:
        return None if self.data.get(field) is None else self.text(field)

    def flag(self, field: str) -> bool:
        return self.data.get(field) is True

    def names(self) -> tuple[str | None, str | None]:
        instance = self._instance
        return self._name("group", instance.groups), self._name("practical", instance.practicals)

    def key(self) -> Key:
        group, practical = self.names()
        if group is None or practical is None:
            raise BadRequest("Name a group and a practical.")
        return group, practical

    def part(self, field: str) -> Fields:
        return Fields(self.data.get(field), self._instance)

    def _name(self, field: str, named: Sequence[Group | Practical]) -> str | None:
        if (number := self.data.get(field)) is None:
            return None
        if type(number) is not int or not 0 <= number < len(named):
            raise BadRequest(f"There is no such {field}.")
        return named[number].name


class Steps:
    def __init__(self, session: Session, fields: Fields) -> None:
        self._session = session
        self._fields = fields
        self._draft = session.draft
        self._say = session.view.say
        self._words = session.words

    def take(self) -> Notice:
        steps: dict[str, Callable[[], Notice]] = {
            "place": self._place,
            "swap": self._swap,
            "pin": self._pin,
            "unpin": self._unpin,
            "remove": self._remove,
            "undo": lambda: self._travel(self._draft.undo, self._words.t("Undone.")),
            "redo": lambda: self._travel(self._draft.redo, self._words.t("Redone.")),
            "export": self._export,
            "restart": self._session.restart,
            "keep_mine": lambda: self._session.settle(keep_mine=True),
            "take_theirs": lambda: self._session.settle(keep_mine=False),
        }
        if (name := self._fields.text("step")) not in steps:
            raise BadRequest("There is no such step.")
        return steps[name]()

    def _place(self) -> Notice:
        t, fields = self._words.t, self._fields
        key, start, site = fields.key(), fields.text("start"), fields.text_if_given("site")
        search = fields.flag("makeRoom")
        place = next(iter(self._draft.places(*key, start, site, search=search)), None)
        if place and place.cost is None and not fields.flag("anyway"):
            anyway = Offer(t("Put it there anyway"), fields.data | _ANYWAY)
            return Notice(place.reason, "warn", t("It can't go there"), offers=(anyway,))
        way = place.moves if place else None
        agreed = way is not None and (fields.flag("shown") or len(way) <= _MOST_UNSEEN_MOVES)
        moves = self._draft.place(*key, start, site, make_room=agreed)
        where = self._say.where(place.unit) if place else ""
        text = t("{unit} is now at {where}.", unit=self._say.name(*key), where=where)
        if place and way and not agreed:
            label = t("Move {n} others to make room", n=place.cost)
            return Notice(text, "warn", offers=(Offer(label, fields.data | {"shown": True}),))
        if search and way is None:
            text += " " + t("A short search found no way to make room.")
        return self._with_moves(text, moves)

    def _swap(self) -> Notice:
        one, other = self._fields.key(), self._fields.part("other").key()
        moves = self._swap_with_room(one, other) if self._fields.flag("makeRoom") else None
        if moves is None:
            moves = self._draft.swap(one, other)
        names = {"one": self._say.name(*one), "other": self._say.name(*other)}
        return self._with_moves(self._words.t("Swapped {one} and {other}.", **names), moves)

    def _swap_with_room(self, one: Key, other: Key) -> tuple[Move, ...] | None:
        try:
            moves = self._draft.swap(one, other, make_room=True)
        except DraftError:
            return None
        if len(moves) > _MOST_UNSEEN_MOVES:
            self._draft.undo()
            return None
        return moves

    def _with_moves(self, text: str, moves: Sequence[Move]) -> Notice:
        if n := sum(move.before is not None for move in moves):
            text += " " + self._words.count(n, "{n} other unit moved.", "{n} other units moved.")
        if self._draft.broken:
            text += " " + self._words.t(
                "“Plan the rest” mends what is broken, if it can be mended."
            )
        changed = tuple(move.after for move in moves if move.after)
        return Notice(text, "warn" if self._draft.broken else "plain", changed=changed)

    def _pin(self) -> Notice:
        before = self._draft.pinned
        self._draft.pin(*self._fields.names())
        n = len(self._draft.pinned - before)
        return Notice(self._words.count(n, "Pinned {n} unit.", "Pinned {n} units."))

    def _unpin(self) -> Notice:
        before = self._draft.decided
        self._draft.unpin(*self._fields.names())
        return Notice(
            self._words.count(
                len(before - self._draft.decided),
                "Released {n} unit. The search may move it.",
                "Released {n} units. The search may move them.",
            )
        )

    def _remove(self) -> Notice:
        before = len(self._draft.units)
        self._draft.remove(*self._fields.names())
        n = before - len(self._draft.units)
        return Notice(self._words.count(n, "Removed {n} unit.", "Removed {n} units."))

    def _travel(self, step: Callable[[], None], text: str) -> Notice:
        before = set(self._draft.units)
        step()
        return Notice(text, changed=tuple(u for u in self._draft.units if u not in before))

    def _export(self) -> Notice:
        t, plan, out = self._words.t, self._draft.to_plan(), self._session.settings.out
        if plan.status != "solved":
            raise DraftError(
                t("Only a whole plan that keeps every rule is published. Plan the rest first.")
            )
        render(self._draft.instance, plan, out, self._words.language)
        text = t(
            "The site, the calendars and the spreadsheets are in {folder}.", folder=out.absolute()
        )
        return Notice(text, "good", link="site/index.html")
