"""What the editor was started with, and which day it is."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from blockplan.editor.notices import Notice
from blockplan.publishing.folder import Folder
from blockplan.wording import Wording


@dataclass(frozen=True)
class Settings:
    """`today` stands in for the real day."""

    instance: Path
    draft: Path
    out: Path
    previous: Path | None = None
    language: str = "en"
    time_limit: float | None = 60
    today: date | None = None
    public: bool = False

    def current_day(self) -> date:
        return self.today or date.today()

    def is_public(self) -> bool:
        """A site that was written for students only stays so."""
        edition = Folder(self.out).edition
        return self.public or bool(edition and edition.public)


def draft_of(instance: Path) -> Path:
    return instance.parent / f"{instance.stem}.draft.json"


@dataclass
class Today:
    """The day, and whether what began before it is kept. That is None while there is no past."""

    day: date
    is_locked: bool | None = None

    def lock(self, words: Wording) -> Notice:
        self.is_locked = True
        return Notice(words.t("What has begun stays as it is."))

    def unlock(self, words: Wording) -> Notice:
        self.is_locked = False
        return Notice(words.t("You and the search may now change the past."), "warn")
