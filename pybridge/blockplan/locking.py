"""Keeps two processes from working in one folder at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

LOCK = ".blockplan-lock"


@contextmanager
def locked(folder: Path, on_wait: Callable[[], object]) -> Iterator[None]:
    """Makes the folder, and waits for its lock. The system frees that of a killed process."""
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / LOCK)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        on_wait()
        lock.acquire()
    try:
        yield
    finally:
        # A process that waits on the removed file notices, and makes a new one.
        with suppress(OSError):
            (folder / LOCK).unlink()
        lock.release()
