"""Which SWI-Prolog janus runs on. Importing janus aborts the process if that is not there."""

from __future__ import annotations

import json
import os
import site
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from blockplan.errors import EngineMissingError
from blockplan.files import write_atomically

RECORD = "engine.json"


class Engine(NamedTuple):
    """A SWI-Prolog that janus was seen to start on. `stamp` changes when either of them does."""

    home: str
    version: int
    stamp: str

    @property
    def swipl(self) -> str | None:
        """The program that goes with this engine."""
        import shutil

        home = Path(self.home)
        folders: list[Path | str] = [*home.glob("bin/*/"), home / "bin", *os.get_exec_path()]
        if self.is_private:
            folders.insert(0, private_prefix() / "usr/bin")
        return shutil.which("swipl", path=os.pathsep.join(map(str, folders)))

    @property
    def is_private(self) -> bool:
        return Path(self.home).resolve().is_relative_to(private_prefix().resolve())

    @property
    def is_from_conda_forge(self) -> bool:
        return self.is_private and (private_prefix() / "usr/conda-meta").is_dir()


def state_dir() -> Path:
    """Where this Python environment keeps its private engine and its compiled Prolog."""
    shared = Path(sys.prefix, "share", "blockplan")
    in_venv = sys.prefix != sys.base_prefix
    if in_venv or (shared / RECORD).exists() or os.access(sys.prefix, os.W_OK):
        return shared
    return Path(site.getuserbase(), "share", "blockplan", sys.implementation.cache_tag)


def private_prefix() -> Path:
    return state_dir() / "swipl"


def janus_extension() -> Path | None:
    """The compiled part of janus, found without importing it."""
    spec = find_spec("janus_swi")
    if spec is None or spec.origin is None:
        return None
    parts = Path(spec.origin).parent.glob("_swipl.*")
    return next((part for part in parts if part.suffix in (".so", ".pyd")), None)


def find() -> Engine:
    """The engine on record, else one that janus starts on in a process of its own."""
    if janus_extension() is None:
        raise EngineMissingError("The Prolog engine is not set up. Run: blockplan setup")
    recorded = _recorded()
    if recorded and recorded.stamp == _stamp(recorded.home):
        return recorded
    homes = [recorded.home] if recorded else []
    homes += [str(boot.parent) for boot in private_prefix().glob("usr/lib/swi*/boot.prc")]
    engine = next(filter(None, map(probe, [*homes, None])), None)
    if engine is None:
        raise EngineMissingError("The Prolog engine does not start. Run: blockplan setup")
    return engine


def probe(home: str | None) -> Engine | None:
    """Try janus where an abort does no harm, and put the engine on record if it starts."""
    import subprocess

    from blockplan.engine import programs

    environment = programs.environment()
    environment["PYTHONPATH"] = os.pathsep.join(filter(None, sys.path))
    trial = subprocess.run(
        [sys.executable, "-P", "-m", "blockplan.engine.embedding", *filter(None, [home])],
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        check=False,
    )
    if trial.returncode != 0:
        return None
    found, version = json.loads(trial.stdout.splitlines()[-1])
    engine = Engine(found, version, _stamp(found))
    with suppress(OSError):  # in a read-only environment, each process has to try for itself
        write_atomically(state_dir() / RECORD, json.dumps(engine._asdict()))
    return engine


def _recorded() -> Engine | None:
    try:
        return Engine(**json.loads((state_dir() / RECORD).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def _stamp(home: str) -> str:
    def stamp(path: Path | None) -> str:
        with suppress(OSError):
            if path is not None:
                status = path.stat()
                return f"{status.st_size}@{status.st_mtime_ns}"
        return "none"

    parts = janus_extension(), Path(home, "boot.prc"), Path(home, "library", "INDEX.pl")
    return " ".join(map(stamp, parts))
