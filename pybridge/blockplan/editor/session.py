"""One draft as all tabs see it: kept on disk, and watched for edits from outside."""

from __future__ import annotations

import secrets
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from blockplan.drafting.file import check_name, to_text
from blockplan.editor.editing import Editing, Opener
from blockplan.editor.fields import Fields
from blockplan.editor.journal import Journal, Snapshot
from blockplan.editor.notices import Amendment, Notice, Offer, Search, Step
from blockplan.editor.pieces import Pieces
from blockplan.editor.settings import Settings, Today, draft_of
from blockplan.editor.store import WatchedFile
from blockplan.errors import BlockplanError, DraftError, Fault, InputError
from blockplan.wording import Wording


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
        self._today = Today(settings.current_day())
        self._source = WatchedFile(settings.instance)
        self._file = WatchedFile(settings.draft)
        resumed = self._file.known is not None
        start = settings.draft if resumed else settings.previous
        if start and start.resolve() == settings.instance.resolve():
            message = "The instance can't be its own plan or draft."
            raise InputError([Fault(str(start), "", message, "Name another file.")])
        check_name(settings.draft)
        editing = opener(settings.instance, start, self.words, self._today)
        if resumed and settings.previous:
            self.notice = self._resumed_notice(settings.previous)
        self._begin(editing)
        self._journal = Journal.resumed(settings.draft, self._snapshot(), self.words)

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

    def _reopen(self, draft: dict[str, Any]) -> None:
        self._begin(self._opener(self._source.path, draft, self.words, self._today))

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
            "canUndo": self._journal.can_undo,
            "canRedo": self._journal.can_redo,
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

    def take(self, step: Step) -> Search | None:
        """Take a step, save, and show it. An error leaves all as it was.

        A search is handed back, for the caller to start.
        """
        result = step()
        if isinstance(result, Search):
            return result
        self.notice = self._amend(result) if isinstance(result, Amendment) else result
        self._show()
        self._journal.step(self._snapshot())
        self._save()
        return None

    def offered(self, fields: Fields) -> Step:
        offers = self.notice.offers if self.notice else ()
        step = offers[fields.number("offer", offers)].step
        if not callable(step):
            raise DraftError(self.words.t("There is nothing to choose any more."))
        return step

    def _amend(self, amendment: Amendment) -> Notice:
        """Write the changed instance into its file or, if that would lose something, a copy."""
        from blockplan.formats.rewriting import rewritten

        t, source = self.words.t, self._source
        self._require_writable_source()
        form, old, new, *_ = amendment
        result = rewritten(form, source.path, source.known or b"", old, new, self.words.language)
        if result.is_faithful:
            kept = source.set_aside(source.known or b"").name
            source.write(result.content)
            text = t(
                "{file} is saved. Its old version is {kept}.", file=source.path.name, kept=kept
            )
        else:
            self._move_to(source.free_name(result.ending), result.before, result.content)
            text = t(
                "{file} can't be changed without losing some of its layout or content, so it "
                "stays as it was. The change is in the copy {copy}. Work with that from now on.",
                file=source.path.name,
                copy=self._source.path.name,
            )
        self._reopen(amendment.draft)
        kind = amendment.notice.kind if result.is_faithful else "warn"
        return replace(amendment.notice, text=f"{amendment.notice.text}\n{text}", kind=kind)

    def _move_to(self, copy: Path, before: bytes, content: bytes) -> None:
        """The first file keeps its draft. Undo turns the copy into what it was `before`."""
        self._source.copy_to(copy, content)
        self.settings = replace(self.settings, instance=copy, draft=draft_of(copy))
        self._source, self._file = WatchedFile(copy), WatchedFile(self.settings.draft)
        self._journal = Journal(self._file.path, Snapshot.of(before, self._content()), self.words)

    def _require_writable_source(self) -> None:
        t, name = self.words.t, self._source.path.name
        if self._unreadable:
            raise DraftError(t("Mend the errors in {file} first.", file=name))
        if self._source.is_read_only():
            raise DraftError(t("{file} is read-only, so nothing was changed.", file=name))
        if lock := self._source.lock_file():
            text = "Close {file} in your spreadsheet program first. If it is closed, delete {lock}."
            raise DraftError(t(text, file=name, lock=lock.name))

    def undo(self) -> Notice:
        return self._travel(self._journal.undo, self._journal.redo, self.words.t("Undone."))

    def redo(self) -> Notice:
        return self._travel(self._journal.redo, self._journal.undo, self.words.t("Redone."))

    def _travel(self, go: Callable[[], None], go_back: Callable[[], None], text: str) -> Notice:
        left = self._journal.now
        go()
        now, editing = self._journal.now, self.editing
        try:
            if now.instance == left.instance:
                changed = editing.changed_by(lambda: editing.draft.load(now.to_dict()))
                return Notice(text, changed=changed)
            self._require_writable_source()
            self._source.write(now.instance)
        except (BlockplanError, OSError):
            go_back()
            raise
        self._reopen(now.to_dict())
        saved = self.words.t("{file} is saved.", file=self._source.path.name)
        return Notice(f"{text} {saved}")

    def look_outside(self) -> None:
        """Take in what others have done to the two files, and that another day has come."""
        if self.busy:
            return
        self._save()
        if self._contested:
            return
        if self._today.day != (day := self.settings.current_day()):
            self._today.day, self.notice = day, None
            self._show()
        try:
            if self._source.has_changed():
                self._source.accept()
                text = self.words.t(
                    "{file} has changed and was read again.", file=self._source.path.name
                )
                draft = self.editing.draft.to_dict()
                editing = self._opener(self._source.path, draft, self.words, self._today)
                self.notice, self._unreadable = Notice(text), ""
                self._begin(editing)
                # Undo would now take back what was typed into the file.
                self._journal = Journal(self._file.path, self._snapshot(), self.words)
        except (InputError, OSError) as error:
            self._unreadable = str(error)

    def _snapshot(self) -> Snapshot:
        in_use = self._journal.now.instance if self._unreadable else self._source.known
        return Snapshot.of(in_use or b"", self._content())

    def _content(self) -> bytes:
        return to_text(self.editing.draft.to_dict()).encode()

    def _save(self) -> None:
        try:
            self._contested = self._file.has_changed()
            if self._contested:
                return
            if self._saved_number != self.pieces.number or self._lost():
                self._file.write(self._journal.now.draft)
                self._journal.save()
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
        """Undo goes back only so far, so the work so far also goes into a file."""
        t, before = self.words.t, self._content() if self.editing.draft.decided else None
        known = self.editing.warnings()
        self.editing.draft.load(plan)
        new = [str(warning) for warning in self.editing.warnings() if warning not in known]
        doubts = " ".join(filter(None, [self.editing.left_out(), *new]))
        parts = [t("Opened {file}.", file=plan.name), doubts]
        if before not in (None, self._content()):
            copy = self._file.set_aside(before or b"").name
            parts.append(t("The draft as it was is in {file}.", file=copy))
        return Notice(" ".join(filter(None, parts)), "warn" if doubts else "plain")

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
            title = t(
                "{file} has errors, so its last good version is still in use.",
                file=self._source.path.name,
            )
            return Notice(self._unreadable, "warn", title)
        return None
