"""The folders that hold compiled Prolog. A folder's name changes whenever its sources do."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from contextlib import suppress
from hashlib import blake2s
from pathlib import Path

from blockplan.engine.location import Engine, janus_extension, state_dir
from blockplan.files import data_dir

# A process may still be about to load from a folder that has just gone stale.
GRACE_SECONDS = 600


def folders(engine: Engine) -> list[tuple[Path, Path]]:
    """Pairs of a source folder and its cache. There are none if nothing can be written."""
    own, janus = data_dir("prolog"), janus_extension()
    libraries = engine, _stamp(own / "engine/compiled.pl")
    # Modules expand each other's goals, so one change makes all of ours stale.
    caches = [
        (Path(engine.home), _folder("library", libraries)),
        (janus and janus.parent, _folder("janus", (libraries, janus))),
        (own, _folder("blockplan", (engine, sorted(_stamps(own))))),
    ]
    return [(sources, cache) for sources, cache in caches if sources and cache]


def clear() -> None:
    for root in _roots():
        _remove(root.glob("*"))


def _roots() -> Iterator[Path]:
    yield state_dir() / "compiled"
    if not os.access(state_dir(), os.W_OK):
        own = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        if os.path.isabs(own):
            yield Path(own, "blockplan", "compiled")


def _folder(kind: str, contents: object) -> Path | None:
    name = f"{kind}-{blake2s(ascii(contents).encode(), digest_size=8).hexdigest()}"
    for root in _roots():
        with suppress(OSError):
            if not (root / name).is_dir():
                (root / name).mkdir(parents=True, exist_ok=True)
                long_ago = time.time() - GRACE_SECONDS
                alike = root.glob(f"{kind}-*")
                _remove(folder for folder in alike if folder.stat().st_mtime < long_ago)
            return root / name
    return None


def _remove(stale: Iterator[Path]) -> None:
    import shutil

    with suppress(OSError):
        for folder in list(stale):
            shutil.rmtree(folder, ignore_errors=True)


def _stamps(folder: Path) -> Iterator[tuple[str, int, int]]:
    for parent, _, names in os.walk(folder):
        for name in names:
            if name.endswith(".pl"):
                with suppress(OSError):
                    yield _stamp(os.path.join(parent, name))


def _stamp(path: Path | str) -> tuple[str, int, int]:
    """The time of the last change, unlike that of the last write, can't be set back."""
    status = os.stat(path)
    return str(path), status.st_size, status.st_ctime_ns
