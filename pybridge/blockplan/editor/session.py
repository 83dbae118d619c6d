"""One draft as all tabs see it: kept on disk, and watched for edits from outside."""

from __future__ import annotations

import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from blockplan.drafting.file import check_name, to_text
from blockplan.editor.editing import Editing, Opener
from blockplan.editor.notices import Notice, Offer
from blockplan.editor.pieces import Pieces
from blockplan.editor.store import WatchedFile
from blockplan.errors import BlockplanError, DraftError, Fault, InputError
from blockplan.wording import Wording


@dataclass(frozen=True)
class Settings:
    instance: Path
    draft: Path
    out: Path
    previous: Path | None = None
    language: str = "en"
    time_limit: float | None = 60


class RefusedError(BlockplanError):
    """The step was not taken, because it could overwrite what its sender has not seen."""


class Session:
    """Hold `lock` for all but reading `editing`.

    A revision is an epoch and a number. A new epoch means another instance, and so a new page.
    """

    def __init__(self, settings: Settings, opener: Opener) -> None:
        self.settings = settings
        self._opener = opener
        self.words = Wording(settings.language)
        self.lock = threading.RLock()
        self.busy = False
        self.notice: Notice | None = None
        self._unreadable = self._unsaved = ""
        self._contested = False
        self._source = WatchedFile(settings.instance)
        self._file = WatchedFile(settings.draft)
        resumed = self._file.known is not None
        start = settings.draft if resumed else settings.previous
        if start and start.resolve() == settings.instance.resolve():
            message = "The instance can't be its own plan or draft."
            raise InputError([Fault(str(start), "", message, "Name another file.")])
        check_name(settings.draft)
        editing = opener(settings.instance, start, self.words)
        if resumed and settings.previous:
            self.notice = self._resumed_notice(settings.previous)
        self._begin(editing)

    def _resumed_notice(self, previous: Path) -> Notice:
        t = self.words.t
        offer = Offer(t("Start again from {file}", file=previous.name), {"step": "restart"})
        text = t("This is your earlier work, from {file}.", file=self._file.path.name)
        return Notice(text, "warn", offers=(offer,))

    def _begin(self, editing: Editing) -> None:
        self.editing = editing
        self.pieces = Pieces(self.words.language)
        self._show()
        self._epoch = secrets.token_hex(4)
        if text := editing.left_out():
            if self._file.known is not None:
                copy = self._file.set_aside(self._file.known).name
                text += " " + self.words.t("The draft as it was is in {file}.", file=copy)
            self.notice = Notice(text, "warn")
        self._saved_number = self.pieces.number

    def _show(self) -> None:
        self.pieces.number += 1
        self.editing.render(self.pieces)

    @property
    def revision(self) -> str:
        return f"{self._epoch}.{self.pieces.number}"

    def state(self, since: str | None) -> dict[str, Any]:
        """What a tab at this revision lacks. With no revision, everything."""
        epoch, _, number = (since or f"{self._epoch}.0").partition(".")
        if epoch != self._epoch or not (number.isascii() and number.isdigit() and len(number) < 10):
            return {"reload": True}
        return {
            "pieces": self.pieces.since(int(number)),
            "canUndo": self.editing.draft.can_undo,
            "canRedo": self.editing.draft.can_redo,
            "revision": self.revision,
            "notice": self.pieces.notice(self.notice),
            "alert": self.pieces.notice(self._alert()),
            "saved": not (self._unsaved or self._contested),
        }

    def admit(self, revision: str, settling: bool = False) -> None:
        """Raise unless the sender has seen the draft as it is."""
        t = self.words.t
        self.look_outside()
        if self.busy:
            raise RefusedError(t("The search is running. Wait for it, or cancel it."))
        if revision != self.revision:
            raise RefusedError(t("The draft was changed elsewhere, so your step was not taken."))
        if self._contested and not settling:
            raise RefusedError(t("Choose first which version of the draft to go on with."))

    def take(self, step: Callable[[], Notice | None]) -> None:
        """Take a step, save, and show it. An error leaves all as it was."""
        self.notice = step()
        self._show()
        self._save()

    def look_outside(self) -> None:
        """Take in what others have done to the two files."""
        if self.busy:
            return
        self._save()
        if self._contested:
            return
        try:
            if self._source.has_changed():
                self._source.accept()
                editing = self._opener(self._source.path, self.editing.draft.to_dict(), self.words)
                text = self.words.t(
                    "{file} has changed and was read again.", file=self._source.path.name
                )
                self.notice, self._unreadable = Notice(text), ""
                self._begin(editing)
        except (InputError, OSError) as error:
            self._unreadable = str(error)

    def _content(self) -> bytes:
        return to_text(self.editing.draft.to_dict()).encode()

    def _save(self) -> None:
        try:
            self._contested = self._file.has_changed()
            if self._contested:
                return
            if self._saved_number != self.pieces.number or self._lost():
                self._file.write(self._content())
                self._saved_number = self.pieces.number
            self._unsaved = ""
        except OSError as error:
            self._unsaved = f"{self._file.path}: {error.strerror}."

    def _lost(self) -> bool:
        return self._file.known is not None and not self._file.path.exists()

    def settle(self, keep_mine: bool) -> Notice:
        """End a contest for the draft's file. The version that loses is set aside."""
        t, theirs = self.words.t, self._file.read()
        if not self._contested or theirs is None:
            raise DraftError(t("There is nothing to choose any more."))
        copy = self._file.set_aside(theirs if keep_mine else self._content())
        if not keep_mine:
            self.editing.draft.load(self._file.path)
            if self.editing.left_out():
                self._file.set_aside(theirs)
        self._file.known = theirs
        return Notice(t("The other version is kept in {file}.", file=copy.name))

    def restart(self) -> Notice:
        """Load the plan that the command named. The work so far is set aside."""
        t = self.words.t
        if self.settings.previous is None:
            raise DraftError(t("There is no plan to start from."))
        return self.replace_with(self.settings.previous)

    def replace_with(self, plan: Path) -> Notice:
        """Undo ends with the server, so the work so far also goes into a file."""
        t, before = self.words.t, self._content() if self.editing.draft.decided else None
        self.editing.draft.load(plan)
        left_out = self.editing.left_out()
        parts = [t("Opened {file}.", file=plan.name), left_out]
        if before not in (None, self._content()):
            copy = self._file.set_aside(before or b"").name
            parts.append(t("The draft as it was is in {file}.", file=copy))
        return Notice(" ".join(filter(None, parts)), "warn" if left_out else "plain")

    def _alert(self) -> Notice | None:
        t = self.words.t
        if self._contested:
            return Notice(
                t("Which version shall go on? The other is kept in a file beside it."),
                "bad",
                t("{file} was changed outside this editor.", file=self._file.path.name),
                offers=(
                    Offer(t("Keep what I see here"), {"step": "keep_mine"}),
                    Offer(t("Load the file"), {"step": "take_theirs"}),
                ),
            )
        if self._unsaved:
            return Notice(self._unsaved, "bad", t("Your work is not saved. Save a copy."))
        if self._unreadable:
            title = t("The instance has errors, so its last good version is still in use.")
            return Notice(self._unreadable, "warn", title)
        return None
