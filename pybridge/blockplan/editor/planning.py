"""Runs a search in a thread, so that the tabs can watch and cancel."""

from __future__ import annotations

import threading

from blockplan.editor.notices import Notice, Search
from blockplan.editor.session import Session
from blockplan.errors import BlockplanError
from blockplan.progress import Progress

# A search that ends this soon is answered in the request that started it.
_SHORT_SECONDS = 0.3


class Planning:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._cancel = threading.Event()
        self._thread: threading.Thread | None = None
        self._progress = Progress()

    def start(self, search: Search) -> None:
        """Call with the session's lock held."""
        self._session.busy = True
        self._cancel.clear()
        self._progress = Progress()
        self._thread = threading.Thread(target=self._run, args=[search], name="search")
        self._thread.start()

    def cancel(self) -> None:
        self._cancel.set()

    def wait(self, seconds: float | None = _SHORT_SECONDS) -> None:
        if self._thread is not None:
            self._thread.join(seconds)

    def state(self) -> dict[str, str] | None:
        """What a running search has got to, and what its button says."""
        if not self._session.busy:
            return None
        words, progress = self._session.words, self._progress
        if progress.moves or (progress.moves == 0 and progress.score is None):
            text = words.count(
                progress.moves,
                "The best plan so far makes {n} move.",
                "The best plan so far makes {n} moves.",
            )
        elif progress.score is not None:
            text = words.t("The best plan so far scores {n}.", n=words.number(progress.score))
        else:
            return {"text": words.t("Searching …"), "button": words.t("Cancel")}
        return {"text": text, "button": words.t("Stop and keep it")}

    def _run(self, search: Search) -> None:
        session = self._session
        notice = Notice(session.words.t("The search failed. See the terminal."), "bad")
        try:
            notice = search.run(session.settings.time_limit, self._cancel, self._note)
        except BlockplanError as error:
            notice = Notice(str(error), "bad")
        finally:
            with session.lock:
                session.busy = False
                session.take(lambda: notice)

    def _note(self, progress: Progress) -> None:
        self._progress = progress
