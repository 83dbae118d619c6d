"""The files of an editing session, which others may change at any time."""

from __future__ import annotations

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

    def set_aside(self, content: bytes) -> Path:
        """Keep what is about to be replaced in a numbered file beside this one."""
        for number in count(1):
            copy = self.path.with_name(f"{self.path.stem}.{number}{self.path.suffix}")
            if not copy.exists():
                write_atomically(copy, content)
            if copy.is_file() and copy.read_bytes() == content:
                break
        return copy
