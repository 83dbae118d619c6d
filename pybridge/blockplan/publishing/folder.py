"""Replacing our files in a folder that may hold other people's too.

A record in the folder lists what we wrote, with checksums. A file is ours only while it matches:
any other is never removed, and is set aside under a new name if it is in the way. Before a site
becomes public, such leftovers of earlier sites move to a folder beside it.
"""

from __future__ import annotations

import json
import logging
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import date, datetime
from hashlib import sha256
from itertools import count
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from blockplan import files
from blockplan.calendar import DateRange
from blockplan.errors import Fault, InputError
from blockplan.locking import locked
from blockplan.publishing.termination import undone_on_termination

RECORD = ".blockplan-site.json"
_STAGE = ".blockplan-stage-"
# Files that were set aside, and the planner's, which are known even without a record.
_LEFTOVER = re.compile(r".*\.kept-\d+\.\w+|(score|why)\.html|no-plan/.*|earlier/plan-\d+\.json")
_OUR_PAGE = b'<meta name="generator" content="blockplan">'
_log = logging.getLogger("blockplan")

# For each file's name, the checksums by which it is ours. There are two while it is replaced.
Record = dict[str, list[str]]


class Edition(NamedTuple):
    """When the site in a folder was published, whether for everyone, and for which term."""

    time: datetime
    public: bool
    term: DateRange


class _Swap(NamedTuple):
    """The target moves to `old`, and `fresh`, if there is one, into its place."""

    fresh: Path | None
    target: Path
    old: Path


class Folder:
    def __init__(self, path: Path, spare: Path | None = None) -> None:
        """`spare` is a file that must stay where it is: the instance."""
        self.path = path
        self._spare = spare
        self._record, self.edition = _read_record(path / RECORD)

    def written(self) -> list[str]:
        return list(self._record)

    def has_written(self, name: str) -> bool:
        return name in self._record and (self.path / name).exists()

    def has_written_this(self, name: str, content: str | bytes) -> bool:
        return _checksum(_bytes(content)) in self._record.get(name, ())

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
                self._record, self.edition = _read_record(self.path / RECORD)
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

    def publish(
        self,
        contents: Iterable[tuple[str, str | bytes]],
        edition: Edition | None,
        within: str = "",
        only_ours: bool = False,
    ) -> None:
        """Write all of the files or none, and remove our other ones whose names begin `within`.

        With `only_ours`, what an earlier site left and we may not remove leaves the folder.
        """
        with tempfile.TemporaryDirectory(prefix=_STAGE, dir=self.path) as temporary:
            stage = Path(temporary)
            new, fresh = self._stage(contents, stage)
            stale = {name for name in self._record if name not in new and name.startswith(within)}
            going = {name for name in stale if only_ours or self._is_ours(name)}
            if only_ours:
                going |= self._leftovers() - set(new)
            swaps = [
                _Swap(fresh.get(name), self.path / name, self._old(name, stage / str(n), only_ours))
                for n, name in enumerate([*fresh, *filter(self._is_file, sorted(going))])
            ]
            record = {n: sums for n, sums in self._record.items() if n not in stale} | new
            if swaps or (record, edition) != (self._record, self.edition):
                self._swap(swaps, new, stage)
                self._record, self.edition = record, edition
                self._write_record(record, stage)
        for parent in {(self.path / name).parent for name in stale | going} - {self.path}:
            with suppress(OSError):
                parent.rmdir()
        for _, target, old in swaps:
            if old.parent != stage:
                kept = old.name if old.parent == target.parent else old
                _log.warning(
                    "%s was edited or written by someone else, and is kept as %s.", target, kept
                )

    def _stage(
        self, contents: Iterable[tuple[str, str | bytes]], stage: Path
    ) -> tuple[Record, dict[str, Path]]:
        """The new record, and where each file that differs from the present one is waiting."""
        new: Record = {}
        fresh: dict[str, Path] = {}
        for name, content in contents:
            data = _bytes(content)
            new[name] = [_checksum(data)]
            self._refuse_if_blocked(self.path / name)
            if _checksum_of(self.path / name) not in new[name]:
                fresh[name] = stage / f"new-{len(fresh)}"
                fresh[name].write_bytes(data)
        return new, fresh

    def _is_ours(self, name: str) -> bool:
        return _checksum_of(self.path / name) in self._record.get(name, ())

    def _is_file(self, name: str) -> bool:
        return (self.path / name).is_file() and not self._is_spare(self.path / name)

    def _leftovers(self) -> set[str]:
        """A folder with a record of its own holds another site."""
        inner = [one for one in self.path.glob("[!.]*/") if not (one / RECORD).exists()]
        paths = (path for folder in (self.path, *inner) for path in folder.glob("*"))
        named = {path.relative_to(self.path).as_posix(): path for path in paths if path.is_file()}
        return {name for name, path in named.items() if self._is_leftover(name, path)}

    def _is_leftover(self, name: str, path: Path) -> bool:
        is_unlisted_page = path.suffix == ".html" and name not in self._record
        return bool(_LEFTOVER.fullmatch(name)) or (
            is_unlisted_page and _OUR_PAGE in path.read_bytes()
        )

    def _old(self, name: str, staged: Path, outside: bool) -> Path:
        """Where the present file goes: ours onto the stage, and any other to a free name."""
        if self._is_ours(name) or not os.path.lexists(self.path / name):
            return staged
        folder = Path(f"{self.path.resolve()}-private") if outside else self.path
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        return _free_name(folder / name)

    def _swap(self, swaps: list[_Swap], new: Record, stage: Path) -> None:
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
            data: dict[str, object] = {"format": 1, "files": dict(sorted(record.items()))}
            if self.edition:
                time, public, term = self.edition
                days = [term.first.isoformat(), term.last.isoformat()]
                data |= {
                    "published": time.isoformat(timespec="minutes"),
                    "public": public,
                    "term": days,
                }
            files.write_atomically(stage / RECORD, json.dumps(data))
            os.replace(stage / RECORD, self.path / RECORD)
        else:
            (self.path / RECORD).unlink(missing_ok=True)


def _keep(target: Path, old: Path) -> None:
    """By a second link where possible, so that a reader never finds the page missing."""
    try:
        os.link(target, old, follow_symlinks=False)
    except (OSError, NotImplementedError):
        shutil.move(target, old)


def _read_record(path: Path) -> tuple[Record, Edition | None]:
    """With a damaged record, nothing in the folder counts as ours."""
    try:
        data = json.loads(path.read_bytes())
        record = {name: list(sums) for name, sums in data["files"].items() if _stays_inside(name)}
        if "published" not in data:
            return record, None
        term = DateRange(*map(date.fromisoformat, data["term"]))
        return record, Edition(datetime.fromisoformat(data["published"]), data["public"], term)
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}, None


def _bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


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
