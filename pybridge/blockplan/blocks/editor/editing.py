"""The `Editing` of block practicals."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from threading import Event
from typing import Any

from blockplan.blocks.draft import Draft
from blockplan.blocks.editor.changes import Changes
from blockplan.blocks.editor.everyday import BlockEveryday
from blockplan.blocks.editor.lanes import Lanes
from blockplan.blocks.editor.view import View
from blockplan.blocks.explain import explained
from blockplan.blocks.plan import Plan
from blockplan.blocks.rendering import render
from blockplan.blocks.terms import Terms
from blockplan.editor.editing import Editing
from blockplan.editor.fields import Fields
from blockplan.editor.notices import Notice, Search
from blockplan.editor.pieces import Pieces
from blockplan.editor.settings import Settings, Today
from blockplan.wording import Wording

_SECONDS_FOR_SLACK = 5


class BlockEditing(Editing):
    template = "blocks/editor/page.html"
    draft: Draft

    def __init__(
        self, instance: Path, plan: Path | dict[str, Any] | None, words: Wording, today: Today
    ) -> None:
        draft = Draft(instance, plan, language=words.language)
        self.view = View(draft, words, today)
        super().__init__(self.view, Changes(self.view, BlockEveryday(draft.instance, words)))
        self._today = today
        self._keep_the_past(is_opening=True)

    def page(self) -> dict[str, Any]:
        return super().page() | {"grid": self.view.grid}

    def render(self, pieces: Pieces) -> None:
        self._keep_the_past(is_opening=False)
        super().render(pieces)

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

    def steps(self) -> dict[str, Callable[[Fields], Notice | Search]]:
        return super().steps() | {
            "lock": lambda _: self._today.lock(self._words),
            "unlock": lambda _: self._today.unlock(self._words),
        }

    def marks(self, fields: Fields, cancel: Event) -> list[dict[str, Any]]:
        """All places at once with no search, or the one at `start` with a search."""
        group, practical, on = self.view.one_named(fields)
        lanes = Lanes(self.draft, self.view, group, practical, on)
        if fields.text_if_given("start") is None:
            return lanes.all_marks(self.draft.places(group, practical, on=on, search=False))
        spot, explain = self.view.spot(fields), fields.flag("explain")
        places = self.draft.places(group, practical, *spot, on=on, explain=explain, cancel=cancel)
        return [lanes.mark(place) for place in places]

    def plan_rest(self, fields: Fields) -> Search:
        return self._changes.plan_rest()

    def write_site(self, plan: Plan, settings: Settings) -> None:
        instance = self.draft.instance
        notes = [("units", list(map(Terms(instance).unit_term, plan.units)))]
        plan = explained(instance, plan, notes, _SECONDS_FOR_SLACK)
        render(
            instance, plan, settings.out, settings.language, settings.instance, settings.is_public()
        )
