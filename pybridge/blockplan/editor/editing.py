"""A draft as the tabs see it and change it. Each kind of timetable supplies the abstract parts."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from threading import Event
from typing import Any

from werkzeug.exceptions import NotFound

from blockplan.editor.changes import CommonChanges
from blockplan.editor.fields import Fields
from blockplan.editor.notices import Key, Notice, Search
from blockplan.editor.pieces import Pieces
from blockplan.editor.settings import Settings, Today
from blockplan.editor.steps import Steps
from blockplan.editor.view import CommonView
from blockplan.errors import DraftError, Fault
from blockplan.wording import Wording


class Editing(ABC):
    template: str
    """The page, which extends editor/page.html."""

    def __init__(self, view: CommonView[Any], changes: CommonChanges) -> None:
        self.draft = view.draft
        self._view = view
        self._words = view.words
        self._changes = changes

    @abstractmethod
    def marks(self, fields: Fields, cancel: Event) -> list[dict[str, Any]]:
        """Where what the fields name can go. It may search, so it runs beside other requests."""

    @abstractmethod
    def plan_rest(self, fields: Fields) -> Search: ...

    @abstractmethod
    def write_site(self, plan: Any, settings: Settings) -> None: ...

    def page(self) -> dict[str, Any]:
        """What the template needs beside the pieces."""
        return {"title": self.draft.instance.title, **self._changes.everyday.choices()}

    def render(self, pieces: Pieces) -> None:
        self._view.render(pieces)

    def sheet(self, fields: Fields) -> dict[str, Any]:
        """The part of the timetable that one tab has chosen, unless all tabs show the whole."""
        raise NotFound

    def warnings(self) -> tuple[Fault, ...]:
        return (*self.draft.instance.warnings, *self.draft.plan_warnings)

    def left_out(self) -> str:
        """A sentence on what the instance had no place for in the plan last loaded, if anything."""
        if not (parts := self.draft.left_out):
            return ""
        return self._view.say.count(
            len(parts),
            "{parts} no longer fits and was left out: {units}.",
            "{parts} no longer fit and were left out: {units}.",
            units=self._view.say.listed(parts),
        )

    def steps(self) -> dict[str, Callable[[Fields], Notice | Search]]:
        """By their names."""
        steps = Steps(self._view)
        return {
            "place": steps.place,
            "swap": steps.swap,
            "pin": steps.pin,
            "unpin": steps.unpin,
            "remove": steps.remove,
            **self._changes.steps(),
        }

    def changed_by(self, step: Callable[[], None]) -> tuple[Key, ...]:
        """Take the step, and say what it has put in a new place."""
        before = set(self._view.parts())
        step()
        return self._view.keys(part for part in self._view.parts() if part not in before)

    def publish(self, settings: Settings) -> None:
        if (plan := self.draft.to_plan()).status != "solved":
            text = "Only a whole plan that keeps every rule is published. Plan the rest first."
            raise DraftError(self._words.t(text))
        self.write_site(plan, settings)


Opener = Callable[[Path, Path | dict[str, Any] | None, Wording, Today], Editing]
"""Reads an instance, and the plan or the draft to start from."""
