"""Replacing our files in a folder that may hold other people's too.

A record in the folder lists what we wrote, with checksums. A file is ours only while it matches:
any other is never removed, and is set aside under a new name if it is in the way.
"""

from __future__ import annotations

import json
import logging
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from itertools import count
from pathlib import Path, PurePosixPath

from blockplan import files
from blockplan.errors import Fault, InputError
from blockplan.locking import locked
from blockplan.publishing.termination import undone_on_termination

RECORD = ".blockplan-site.json"
_STAGE = ".blockplan-stage-"
_log = logging.getLogger("blockplan")

# For each file's name, the checksums by which it is ours. There are two while it is replaced.
Record = dict[str, list[str]]


class Folder:
    def __init__(self, path: Path, spare: Path | None = None) -> None:
        """`spare` is a file that must stay where it is: the instance."""
        self.path = path
        self._spare = spare
        self._record = _read_record(path / RECORD)

    def has_written(self, name: str) -> bool:
        return name in self._record and (self.path / name).exists()

    def published(self, name: str) -> bytes | None:
        """What we wrote under this name last time, if it is still as we left it."""
        try:
            data = (self.path / name).read_bytes() if name in self._record else None
        except OSError:
            return None
        return data if data and _checksum(data) in self._record[name] else None

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Whoever publishes does so in here, where no other run changes the folder."""

        def on_wait() -> None:
            _log.warning("Waiting for another run that writes into %s ...", self.path)

        try:
            with undone_on_termination(), locked(self.path, on_wait):
                self._record = _read_record(self.path / RECORD)
                # Only a run that was killed leaves these behind.
                for stage in self.path.glob(f"{_STAGE}*"):
                    shutil.rmtree(stage, ignore_errors=True)
                yield
        except OSError as error:
            place = error.filename2 or error.filename or self.path
            place = self.path if _STAGE in str(place) else place
            message = f"The site can't be written here ({error.strerror or error})."
            cure = "Close programs that hold its files open, or choose another folder."
            raise InputError([Fault(str(place), "", message, cure)]) from error

    def publish(self, contents: Iterable[tuple[str, str | bytes]], within: str = "") -> None:
        """Write all of the files or none, and remove our other ones whose names begin `within`."""
        with tempfile.TemporaryDirectory(prefix=_STAGE, dir=self.path) as name:
            self._publish(contents, within, Path(name))

    def _publish(
        self, contents: Iterable[tuple[str, str | bytes]], within: str, stage: Path
    ) -> None:
        new: Record = {}
        swaps: list[tuple[Path | None, Path, Path]] = []
        set_aside = []
        for name, content in contents:
            data = content.encode() if isinstance(content, str) else content
            new[name] = [_checksum(data)]
            target = self.path / name
            self._refuse_if_blocked(target)
            present = _checksum_of(target)
            if present in new[name]:
                continue
            fresh, old = stage / f"new-{len(swaps)}", stage / f"old-{len(swaps)}"
            fresh.write_bytes(data)
            if os.path.lexists(target) and present not in self._record.get(name, ()):
                old = _free_name(target)
                set_aside.append((target, old))
            swaps.append((fresh, target, old))
        stale = [name for name in self._record if name not in new and name.startswith(within)]
        for name in stale:
            if _checksum_of(self.path / name) in self._record[name]:
                swaps.append((None, self.path / name, stage / f"old-{len(swaps)}"))

        self._swap(swaps, new, stage)
        gone = set(stale)
        self._record = {n: sums for n, sums in self._record.items() if n not in gone} | new
        self._write_record(self._record, stage)
        for parent in {(self.path / name).parent for name in stale} - {self.path}:
            with suppress(OSError):
                parent.rmdir()
        for target, old in set_aside:
            message = "%s was edited or written by someone else, and is kept as %s."
            _log.warning(message, target, old.name)

    def _swap(self, swaps: list[tuple[Path | None, Path, Path]], new: Record, stage: Path) -> None:
        """For each (fresh, target, old), move the target to `old` and `fresh` into its place."""
        begun = []
        # Should the process be killed from here on, the next run knows both versions as ours.
        self._write_record(self._record | {n: new[n] + self._record.get(n, []) for n in new}, stage)
        try:
            for fresh, target, old in swaps:
                existed = os.path.lexists(target)
                begun.append((target, old, existed))
                if existed:
                    _keep(target, old)
                if fresh is None:
                    target.unlink()
                else:
                    target.parent.mkdir(exist_ok=True)
                    os.replace(fresh, target)
        except BaseException:
            for target, old, existed in reversed(begun):
                with suppress(OSError):
                    if existed:
                        os.replace(old, target)
                        old.unlink()  # renaming one link of a file onto another leaves both
                    else:
                        target.unlink()
            self._write_record(self._record, stage)
            raise

    def _refuse_if_blocked(self, target: Path) -> None:
        if target.is_dir():
            message, cure = "This folder is in the way of a file of the site.", "Rename it."
        elif target.parent == self.path and self._is_spare(target):
            message = "The instance would be overwritten by the site's file of this name."
            cure = "Rename it, or choose another folder."
        else:
            return
        raise InputError([Fault(str(target), "", message, cure)])

    def _is_spare(self, target: Path) -> bool:
        return self._spare is not None and target.exists() and target.samefile(self._spare)

    def _write_record(self, record: Record, stage: Path) -> None:
        if record:
            files.write_atomically(stage / RECORD, json.dumps({"format": 1, "files": record}))
            os.replace(stage / RECORD, self.path / RECORD)
        else:
            (self.path / RECORD).unlink(missing_ok=True)


def _keep(target: Path, old: Path) -> None:
    """By a second link where possible, so that a reader never finds the page missing."""
    try:
        os.link(target, old, follow_symlinks=False)
    except (OSError, NotImplementedError):
        os.replace(target, old)


def _read_record(path: Path) -> Record:
    """With a damaged record, nothing in the folder counts as ours."""
    try:
        entries = json.loads(path.read_bytes())["files"].items()
        return {name: list(sums) for name, sums in entries if _stays_inside(name)}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def _stays_inside(name: str) -> bool:
    path = PurePosixPath(name)
    return not (path.is_absolute() or ".." in path.parts or set(name) & set("\\:\0"))


def _checksum(data: bytes) -> str:
    # Git and FTP clients change line ends, which makes a page no less ours.
    return sha256(data.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _checksum_of(path: Path) -> str | None:
    return _checksum(path.read_bytes()) if path.is_file() else None


def _free_name(path: Path) -> Path:
    names = (path.with_name(f"{path.stem}.kept-{n}{path.suffix}") for n in count(1))
    return next(name for name in names if not os.path.lexists(name))
