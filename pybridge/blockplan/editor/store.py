"""The files of an editing session, which others may change at any time."""

from __future__ import annotations

import os
import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path

from blockplan.files import write_atomically


class WatchedFile:
    """Knows what the file held when it was last read or written here."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.known = self.read()

    def read(self) -> bytes | None:
        try:
            return self.path.read_bytes()
        except FileNotFoundError:
            return None

    def has_changed(self) -> bool:
        """A file that is gone holds nothing that could be lost, and so has not changed."""
        return self.read() not in (self.known, None)

    def accept(self) -> None:
        self.known = self.read()

    def write(self, content: bytes) -> None:
        write_atomically(self.path, content)
        self.known = content

    def is_read_only(self) -> bool:
        return self.path.exists() and not os.access(self.path, os.W_OK)

    def lock_file(self) -> Path | None:
        """Excel and LibreOffice put one beside a file that they have open, and may save over."""
        locks = map(self.path.with_name, [f"~${self.path.name}", f".~lock.{self.path.name}#"])
        return next((lock for lock in locks if lock.exists()), None)

    def free_name(self, ending: str) -> Path:
        """For a copy that goes on in this file's place, with a draft of its own."""
        stems = (f"{self.path.stem}-changed{f'-{n}' if n > 1 else ''}" for n in count(1))
        names = [path.name for path in self.path.parent.iterdir()]
        stem = next(s for s in stems if not any(name.startswith(f"{s}.") for name in names))
        return self.path.with_name(stem + ending)

    def copy_to(self, copy: Path, content: bytes) -> None:
        """The copy is no more readable than the file, which may name students."""
        write_atomically(copy, content)
        with suppress(OSError):
            shutil.copymode(self.path, copy)

    def set_aside(self, content: bytes) -> Path:
        """Keep what is about to be replaced in a numbered file beside this one."""
        for number in count(1):
            copy = self.path.with_name(f"{self.path.stem}.{number}{self.path.suffix}")
            if not copy.exists():
                self.copy_to(copy, content)
            if copy.is_file() and copy.read_bytes() == content:
                break
        return copy
