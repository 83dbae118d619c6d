"""Asks Prolog about a verdict, which stands whatever becomes of the question."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterable
from typing import NamedTuple

from blockplan.engine import runtime
from blockplan.engine.runtime import Listener
from blockplan.engine.terms import Term


class Answer(NamedTuple):
    """The arguments of the conflict/3 and cure/2 terms of prolog/engine/explain/inquiry.pl."""

    conflict: Term
    cures: list[Term]
    others: list[Term]


class Inquiry:
    """The time counts from now. `stopped` says what cut it short, as a plan's `stats` do."""

    def __init__(self, seconds: float | None, cancel: threading.Event | None) -> None:
        self._deadline = None if seconds is None else time.monotonic() + seconds
        self._cancel = cancel
        self.stopped = ""

    @property
    def has_time(self) -> bool:
        return self._deadline is None or time.monotonic() < self._deadline

    def why_not(
        self, file: str, facts: Term, options: Iterable[Term], progress: Listener | None
    ) -> Answer | None:
        """What `facts_why_not/3` of a Prolog file says."""
        given = [*options, ("interruptible", "true"), *([runtime.PROGRESS] if progress else [])]
        if not (notes := self.ask(file, "facts_why_not", [facts], given, progress)):
            return None
        (_, *conflict), (_, cures), (_, others), *stopped = notes
        for _, why in stopped:
            self.stopped = self.stopped or why
        return Answer(conflict, [cure[1:] for cure in cures], [other[1:] for other in others])

    def ask(
        self,
        file: str,
        predicate: str,
        terms: Iterable[Term],
        options: Iterable[Term] = (),
        progress: Listener | None = None,
    ) -> Term:
        """A list, which is empty if the predicate was interrupted or broke down."""
        given = list(options)
        if self._deadline is not None:
            given.append(("time_limit", self._deadline - time.monotonic()))
        try:
            arguments = *terms, given
            return runtime.call(file, predicate, *arguments, cancel=self._cancel, progress=progress)
        except (runtime.Interrupted, runtime.CancelledError) as stop:
            self.stopped = "interrupt"
            return getattr(stop, "result", None) or []
        except runtime.EngineError as error:
            self.stopped = "error"
            report_bug(f"The verdict stands, but could not be explained. {error}")
            return []


def report_bug(message: str) -> None:
    """Tell the user of an internal error that costs no verdict. The tests fail on any."""
    import logging  # slow to import, and never needed if all is well

    logging.getLogger("blockplan").error("%s", message)
