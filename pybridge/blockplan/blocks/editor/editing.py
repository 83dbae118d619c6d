"""The `Editing` of block practicals, which editor/editing.py describes."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from threading import Event
from typing import Any

from blockplan.blocks.draft import Draft, DraftError
from blockplan.blocks.editor.lanes import Lanes
from blockplan.blocks.editor.steps import Steps
from blockplan.blocks.editor.view import View
from blockplan.blocks.rendering import render
from blockplan.editor.fields import Fields
from blockplan.editor.notices import Key, Notice
from blockplan.editor.pieces import Pieces
from blockplan.errors import Fault
from blockplan.progress import Progress
from blockplan.wording import Wording


class BlockEditing:
    template = "blocks/editor/page.html"

    def __init__(self, instance: Path, plan: Path | dict[str, Any] | None, words: Wording) -> None:
        self.draft = Draft(instance, plan, language=words.language)
        self.view = View(self.draft, words)
        self._words = words
        self._steps = Steps(self.draft, self.view)

    def page(self) -> dict[str, Any]:
        return {"title": self.draft.instance.title, "grid": self.view.grid}

    def render(self, pieces: Pieces) -> None:
        self.view.render(pieces)

    def warnings(self) -> tuple[Fault, ...]:
        return (*self.draft.instance.warnings, *self.draft.plan_warnings)

    def left_out(self) -> str:
        if not (units := self.draft.left_out):
            return ""
        return self._words.count(
            len(units),
            "{n} unit has no such place in the instance and was left out: {units}.",
            "{n} units have no such place in the instance and were left out: {units}.",
            units=self.view.say.listed(units),
        )

    def steps(self) -> dict[str, Callable[[Fields], Notice]]:
        steps = self._steps
        return {
            "place": steps.place,
            "swap": steps.swap,
            "pin": steps.pin,
            "unpin": steps.unpin,
            "remove": steps.remove,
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

    def plan_rest(
        self, time_limit: float | None, cancel: Event, progress: Callable[[Progress], object]
    ) -> Notice:
        return self._steps.plan_rest(time_limit, cancel, progress)

    def publish(self, folder: Path) -> None:
        if (plan := self.draft.to_plan()).status != "solved":
            raise DraftError(
                self._words.t(
                    "Only a whole plan that keeps every rule is published. Plan the rest first."
                )
            )
        render(self.draft.instance, plan, folder, self._words.language)
