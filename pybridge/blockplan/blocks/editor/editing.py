"""The `Editing` of block practicals, which editor/editing.py describes."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from threading import Event
from typing import Any

from blockplan.blocks.draft import Draft, DraftError
from blockplan.blocks.editor.changes import Changes
from blockplan.blocks.editor.lanes import Lanes
from blockplan.blocks.editor.steps import Steps
from blockplan.blocks.editor.view import View
from blockplan.blocks.explain import explained
from blockplan.blocks.rendering import render
from blockplan.blocks.terms import Terms
from blockplan.editor.fields import Fields
from blockplan.editor.notices import Key, Notice, Search
from blockplan.editor.pieces import Pieces
from blockplan.editor.settings import Settings, Today
from blockplan.errors import Fault
from blockplan.wording import Wording

_SECONDS_FOR_SLACK = 5


class BlockEditing:
    template = "blocks/editor/page.html"

    def __init__(
        self, instance: Path, plan: Path | dict[str, Any] | None, words: Wording, today: Today
    ) -> None:
        self.draft = Draft(instance, plan, language=words.language)
        self.view = View(self.draft, words, today)
        self._words = words
        self._today = today
        self._steps = Steps(self.draft, self.view)
        self._changes = Changes(self.draft, self.view)
        self._keep_the_past(is_opening=True)

    def page(self) -> dict[str, Any]:
        instance = self.draft.instance
        return {"title": instance.title, "grid": self.view.grid, **self._changes.choices()}

    def render(self, pieces: Pieces) -> None:
        self._keep_the_past(is_opening=False)
        self.view.render(pieces)

    def _keep_the_past(self, is_opening: bool) -> None:
        """A running term may be planned from nothing, so its past is locked only once it has one.

        That is when the editor opens on some units, or when all are placed.
        """
        draft, today = self.draft, self._today
        if today.day <= draft.instance.timeline.days[0] or draft.fixed.issuperset(draft.units):
            today.is_locked = None
        elif today.is_locked is None and (is_opening or not draft.unplaced):
            today.is_locked = True
        if draft.keep_before != (day := today.day if today.is_locked else None):
            draft.keep_before = day

    def warnings(self) -> tuple[Fault, ...]:
        return (*self.draft.instance.warnings, *self.draft.plan_warnings)

    def left_out(self) -> str:
        if not (units := self.draft.left_out):
            return ""
        return self._words.count(
            len(units),
            "{n} turn no longer fits and was left out: {units}.",
            "{n} turns no longer fit and were left out: {units}.",
            units=self.view.say.listed(units),
        )

    def steps(self) -> dict[str, Callable[[Fields], Notice | Search]]:
        steps = self._steps
        return {
            "place": steps.place,
            "swap": steps.swap,
            "pin": steps.pin,
            "unpin": steps.unpin,
            "remove": steps.remove,
            "lock": lambda _: self._today.lock(self._words),
            "unlock": lambda _: self._today.unlock(self._words),
            **self._changes.steps(),
        }

    def changed_by(self, step: Callable[[], None]) -> tuple[Key, ...]:
        before = set(self.draft.units)
        step()
        return self.view.keys(unit for unit in self.draft.units if unit not in before)

    def marks(self, fields: Fields, cancel: Event) -> list[dict[str, Any]]:
        """All places at once with no search, or the one at `start` with a search."""
        group, practical, on = self.view.unit_named(fields)
        lanes = Lanes(self.draft, self.view, group, practical, on)
        if (start := fields.text_if_given("start")) is None:
            return lanes.all_marks(self.draft.places(group, practical, on=on, search=False))
        site, explain = fields.text_if_given("site"), fields.flag("explain")
        places = self.draft.places(
            group, practical, start, site, on=on, explain=explain, cancel=cancel
        )
        return [lanes.mark(place) for place in places]

    def plan_rest(self) -> Search:
        return self._changes.plan_rest()

    def publish(self, settings: Settings) -> None:
        instance = self.draft.instance
        if (plan := self.draft.to_plan()).status != "solved":
            raise DraftError(
                self._words.t(
                    "Only a whole plan that keeps every rule is published. Plan the rest first."
                )
            )
        notes = [("units", list(map(Terms(instance).unit_term, plan.units)))]
        plan = explained(instance, plan, notes, _SECONDS_FOR_SLACK)
        render(
            instance, plan, settings.out, settings.language, settings.instance, settings.is_public()
        )
