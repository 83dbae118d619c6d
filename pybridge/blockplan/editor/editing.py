"""What the editor needs of a kind of timetable."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from threading import Event
from typing import Any, Protocol

from blockplan.editor.fields import Fields
from blockplan.editor.notices import Key, Notice, Search
from blockplan.editor.pieces import Pieces
from blockplan.editor.settings import Settings, Today
from blockplan.errors import Fault
from blockplan.wording import Wording


class AnyDraft(Protocol):
    """The part of `Draft` that is the same for all kinds."""

    @property
    def decided(self) -> Collection[object]: ...
    def load(self, plan: Path | dict[str, Any]) -> None: ...
    def to_dict(self) -> dict[str, Any]: ...


class Editing(Protocol):
    """A draft as the tabs see it and change it."""

    template: str
    """The page, which extends editor/page.html."""

    @property
    def draft(self) -> AnyDraft: ...

    def page(self) -> dict[str, Any]:
        """What the template needs beside the pieces, with the instance's `title`."""

    def render(self, pieces: Pieces) -> None:
        """Put the pieces of the page, as the draft is now."""

    def warnings(self) -> Sequence[Fault]:
        """Those that reading the instance gave."""

    def left_out(self) -> str:
        """A sentence on what the instance had no place for in the plan last loaded, if anything."""

    def steps(self) -> dict[str, Callable[[Fields], Notice | Search]]:
        """The steps of this kind, by their names."""

    def changed_by(self, step: Callable[[], None]) -> tuple[Key, ...]:
        """Take the step, and say what it has put in a new place."""

    def marks(self, fields: Fields, cancel: Event) -> list[dict[str, Any]]:
        """Where what the fields name can go. It may search, so it runs beside other requests."""

    def plan_rest(self) -> Search: ...

    def publish(self, settings: Settings) -> None:
        """Raises `DraftError` unless the plan is whole and valid."""


Opener = Callable[[Path, Path | dict[str, Any] | None, Wording, Today], Editing]
"""Reads an instance, and the plan or the draft to start from."""
