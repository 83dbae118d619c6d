"""Calls Prolog. Each call runs in a Prolog thread of its own, while Python waits and listens."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from blockplan.engine import cache, embedding, location
from blockplan.engine.terms import Term
from blockplan.errors import BlockplanError
from blockplan.files import data_dir

PROGRESS: Term = ("progress", (":", "bridge", "report"))
"""The option of a run that sends its events to the `progress` argument of `call`."""

Listener = Callable[[Term], object]

POLL_SECONDS = 0.05


class EngineError(BlockplanError, RuntimeError):
    """A fault of blockplan's own: its Prolog raised an error, failed, or gave a wrong answer."""


class CancelledError(BlockplanError):
    """`cancel` was set, and the predicate did not catch `interrupt`."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C. `result` is what the predicate gave if it caught `interrupt`, else None."""

    def __init__(self, result: Term) -> None:
        super().__init__()
        self.result = result


_starting = threading.Lock()
_janus: Any = None


def call(
    module_file: str,
    predicate: str,
    *terms: Term,
    cancel: threading.Event | None = None,
    progress: Listener | None = None,
) -> Term:
    """Call `predicate(Terms..., Result)` of prolog/<module_file>.pl once, and return Result.

    Ctrl-C and `cancel` raise `interrupt` in it. No thread outlives the call.
    """
    with _deferred_ctrl_c() as pressed, _engine() as janus:

        def should_stop() -> bool:
            return bool(pressed) or (cancel is not None and cancel.is_set())

        job = janus.apply_once("bridge", "start", module_file, predicate, list(terms))
        try:
            kind, value = _outcome(janus, job, should_stop, progress)
        finally:
            janus.cmd("bridge", "finish", job)
    if pressed:
        raise Interrupted(value if kind == "result" else None)
    if kind == "interrupted":
        raise CancelledError("The search was cancelled.")
    if kind == "error":
        raise EngineError(f"Internal error in {module_file}:{predicate}: {value}")
    return value


def _outcome(
    janus: Any, job: str, should_stop: Callable[[], bool], progress: Listener | None
) -> tuple[str, Term]:
    stopping = False
    while True:
        if not stopping and (stopping := should_stop()):
            janus.cmd("bridge", "interrupt", job)
        kind, value = janus.apply_once("bridge", "next_message", job, POLL_SECONDS)
        if kind not in ("progress", "silence"):
            return kind, value
        if kind == "progress" and progress is not None:
            progress(value)


@contextmanager
def _deferred_ctrl_c() -> Iterator[list[int]]:
    """Note Ctrl-C in a list, so that it can't strike while the engine or a job is half made."""
    pressed: list[int] = []
    in_main = threading.current_thread() is threading.main_thread()
    if not in_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield pressed
        return
    signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def _engine() -> Iterator[Any]:
    global _janus
    with _starting:
        if _janus is None:
            _janus = _start()
    _janus.attach_engine()
    try:
        yield _janus
    finally:
        _janus.detach_engine()


def _start() -> Any:
    engine = location.find()
    janus = embedding.start(engine.home, cache.folders(engine))
    janus.query_once("use_module(File, [])", {"File": str(data_dir("prolog") / "engine/bridge")})
    return janus
