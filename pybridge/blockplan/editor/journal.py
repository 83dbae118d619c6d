"""The editor's undo history, which outlives the server in a folder beside the draft.

The folder has each version of the instance's file and of the draft once, packed and named by its
checksum. `steps.json` puts them in order.
"""

from __future__ import annotations

import gzip
import json
import re
import zlib
from contextlib import suppress
from functools import cache, lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from blockplan.drafting.history import History
from blockplan.files import write_atomically
from blockplan.wording import Wording

_INDEX = "steps.json"
_VERSION_NAME = re.compile(r"[0-9a-f]{24}\.gz")


class _Version(NamedTuple):
    name: str
    packed: bytes


# Most steps leave the instance as it is, and so share its version.
@lru_cache(maxsize=4)
def _version(content: bytes) -> _Version:
    return _Version(f"{sha256(content).hexdigest()[:24]}.gz", gzip.compress(content, 1, mtime=0))


class Snapshot(NamedTuple):
    """What the two files hold after a step."""

    instance_version: _Version
    draft_version: _Version

    @classmethod
    def of(cls, instance: bytes, draft: bytes) -> Snapshot:
        return cls(_version(instance), _version(draft))

    @property
    def instance(self) -> bytes:
        return gzip.decompress(self.instance_version.packed)

    @property
    def draft(self) -> bytes:
        return gzip.decompress(self.draft_version.packed)

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = json.loads(self.draft)
        return data


class Journal(History[Snapshot]):
    def __init__(self, draft: Path, now: Snapshot, words: Wording, *steps: list[Snapshot]) -> None:
        super().__init__(now, words, *steps)
        self._folder = draft.with_suffix(".undo")
        self._sound: set[str] = set()

    @classmethod
    def resumed(cls, draft: Path, now: Snapshot, words: Wording) -> Journal:
        """The saved history, unless it is damaged or the instance's file was edited since."""
        folder = draft.with_suffix(".undo")

        @cache
        def read(name: str) -> _Version:
            return _version(gzip.decompress((folder / Path(name).name).read_bytes()))

        with suppress(OSError, EOFError, ValueError, LookupError, TypeError, zlib.error):
            index = json.loads((folder / _INDEX).read_bytes())
            past, (last,), future = (
                [Snapshot(*map(read, names)) for names in index[part]]
                for part in ("past", "now", "future")
            )
            if last.instance == now.instance:
                journal = cls(draft, last, words, past, future)
                journal.step(now)
                return journal
        return cls(draft, now, words)

    def save(self) -> None:
        parts = {"past": [*self._past], "now": [self.now], "future": self._future}
        versions = dict(version for part in parts.values() for one in part for version in one)
        self._folder.mkdir(0o700, exist_ok=True)
        saved = {p.name for p in self._folder.iterdir() if _VERSION_NAME.fullmatch(p.name)}
        for name in versions.keys() - (saved & self._sound):
            write_atomically(self._folder / name, versions[name])
        self._sound = set(versions)
        index = {key: [[v.name for v in one] for one in part] for key, part in parts.items()}
        write_atomically(self._folder / _INDEX, json.dumps(index))
        for name in saved - versions.keys():
            (self._folder / name).unlink()
