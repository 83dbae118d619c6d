"""Lets work be undone before a signal ends the process, as it is after Ctrl-C."""

from __future__ import annotations

import atexit
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_other_threads_work = threading.RLock()


@atexit.register
def _wait_for_other_threads() -> None:
    with _other_threads_work:
        pass


@contextmanager
def undone_on_termination() -> Iterator[None]:
    """In here, SIGTERM and SIGHUP raise SystemExit. On leaving, they end the process as usual.

    A program's own handlers stay. Python lets only the main thread set any, so the work of
    another thread is finished instead, if the main thread is in here too.
    """
    received: list[int] = []

    def stop(number: int, _: object) -> None:
        received.append(number)
        # A second signal must not break into the undoing.
        if len(received) == 1:
            raise SystemExit(128 + number)

    is_main = threading.current_thread() is threading.main_thread()
    ours = [n for n in _SIGNALS if is_main and signal.getsignal(n) == signal.SIG_DFL]
    try:
        for number in ours:
            signal.signal(number, stop)
        with nullcontext() if is_main else _other_threads_work:
            yield
    finally:
        for number in ours:
            signal.signal(number, signal.SIG_DFL)
        if received:
            _wait_for_other_threads()
            signal.raise_signal(received[0])
