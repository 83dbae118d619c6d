"""`blockplan setup`: find or fetch SWI-Prolog, build janus on it, and compile our sources.

Each step looks at what is there, and replaces it whole. So set-up can be run again at any point.
"""

from __future__ import annotations

import compileall
import importlib
import os
import re
import shlex
import shutil
import sys
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from blockplan.engine import debian, location, runtime
from blockplan.engine.programs import run
from blockplan.engine.systems import System, this_system
from blockplan.errors import EngineMissingError
from blockplan.files import data_dir

JANUS = "janus-swi>=1.5.3,<2"
OLDEST_VERSION = 90112

Say = Callable[[str], object]


class Swipl(NamedTuple):
    program: str
    home: str
    version: int


def set_up(say: Say) -> None:
    """Raises `EngineMissingError` with what to do, where it can't help."""
    with _one_at_a_time(say):
        try:
            engine = location.find()
        except EngineMissingError:
            engine = _install(this_system(), say)
        _link_program(engine)
        _compile()
    say(f"Ready: SWI-Prolog {_dotted(engine.version)} in {engine.home}")


def _install(system: System, say: Say) -> location.Engine:
    swipl = next(filter(None, map(usable, _candidates())), None)
    with TemporaryDirectory(prefix="blockplan-") as name:
        scratch = Path(name)
        scratch.chmod(0o755)  # run by root, apt downloads as a user of its own
        archive = debian.Archive(system.suite, scratch / "own") if system.suite else None
        if swipl is None:
            if archive is None:
                needed = f"SWI-Prolog {_dotted(OLDEST_VERSION)} or later"
                raise _left_to_user(needed, system.get_engine)
            say("Fetching SWI-Prolog from Debian's packages ...")
            swipl = _fetch_private(archive, scratch)
        building = _build_tools(system, archive, scratch, say)
        say(f"Installing janus for SWI-Prolog {_dotted(swipl.version)} ...")
        run("install janus", *_installer(), JANUS, more={**building, "SWIPL": swipl.program})
    importlib.invalidate_caches()
    engine = location.probe(swipl.home)
    if engine is None:
        trial = shlex.join([sys.executable, "-m", "blockplan.engine.embedding", swipl.home])
        raise EngineMissingError(f"janus does not start on {swipl.program}. To see why: {trial}")
    return engine


def _candidates() -> Iterator[str]:
    yield from filter(None, [os.environ.get("SWIPL")])
    yield from filter(None, (shutil.which("swipl", path=path) for path in os.get_exec_path()))
    yield str(location.private_prefix() / "usr/bin/swipl")
    yield "/Applications/SWI-Prolog.app/Contents/MacOS/swipl"
    yield os.path.join(os.environ.get("PROGRAMFILES", "/"), "swipl", "bin", "swipl.exe")


def usable(program: str) -> Swipl | None:
    """The program, if it runs and janus can be built on it."""
    try:
        dump = run("ask swipl", program, "--dump-runtime-variables", more={"LC_ALL": "C.UTF-8"})
        facts = dict(re.findall(r'^(\w+)="(.*)";', dump, re.MULTILINE))
        swipl = Swipl(program, facts["PLBASE"], int(facts["PLVERSION"]))
    except (EngineMissingError, KeyError, ValueError):
        return None
    has_header = Path(swipl.home, "include", "SWI-Prolog.h").exists()
    return swipl if swipl.version >= OLDEST_VERSION and has_header else None


def _fetch_private(archive: debian.Archive, scratch: Path) -> Swipl:
    prefix = location.private_prefix()
    draft = prefix.with_suffix(".draft")
    shutil.rmtree(draft, ignore_errors=True)
    debian.unpack_engine(draft, archive, scratch)
    shutil.rmtree(prefix, ignore_errors=True)
    draft.rename(prefix)
    swipl = usable(str(prefix / "usr/bin/swipl"))
    if swipl is None:
        raise EngineMissingError(f"The SWI-Prolog in {prefix} does not run on this machine.")
    return swipl


def _build_tools(
    system: System, archive: debian.Archive | None, scratch: Path, say: Say
) -> dict[str, str]:
    """The environment in which janus can be compiled. For Windows it comes ready made."""
    if sys.platform == "win32":
        return {}
    lacks_compiler = not _has_compiler(scratch)
    lacks_headers = not Path(sysconfig.get_path("include"), "Python.h").exists()
    if not lacks_compiler and not lacks_headers:
        return {}
    if archive is None:
        raise _left_to_user("a C compiler and Python's headers", system.get_compiler)
    say("Fetching what it takes to compile janus, for this once ...")
    compiler = debian.unpack_compiler(scratch / "compiler", archive) if lacks_compiler else {}
    headers = debian.unpack_python_headers(scratch / "headers", archive) if lacks_headers else {}
    return compiler | headers


def _has_compiler(scratch: Path) -> bool:
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    (scratch / "trial.c").write_text("#include <stdio.h>\n")
    try:
        run("compile", *compiler, "-shared", "-o", "trial.so", "trial.c", cwd=scratch)
    except EngineMissingError:
        return False
    return True


def _installer() -> list[str]:
    """A cached build of janus may belong to another SWI-Prolog, so none is used."""
    if find_spec("pip") is None:
        if uv := shutil.which("uv"):
            return [uv, "pip", "install", "--python", sys.executable, "--no-cache", "--reinstall"]
        run("install pip", sys.executable, "-m", "ensurepip")
    options = "--no-cache-dir", "--force-reinstall", "--disable-pip-version-check", "--no-input"
    return [sys.executable, "-m", "pip", "install", *options]


def _link_program(engine: location.Engine) -> None:
    """In a virtual environment, a private swipl goes beside the `blockplan` command."""
    link = Path(sysconfig.get_path("scripts"), "swipl")
    if engine.is_private and sys.prefix != sys.base_prefix:
        with suppress(OSError):
            link.symlink_to(location.private_prefix() / "usr/bin/swipl")


def _compile() -> None:
    """Load each module once, so that even the first command finds it compiled."""
    compileall.compile_dir(Path(__file__).parents[1], quiet=2)
    root = data_dir("prolog")
    for file in sorted(root.rglob("*.pl")):
        if b":- module(" in file.read_bytes():
            runtime.call(file.relative_to(root).with_suffix("").as_posix(), "=", "loaded")


@contextmanager
def _one_at_a_time(say: Say) -> Iterator[None]:
    folder = location.state_dir()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = (folder / "setup.lock").open("w")
    except OSError as error:
        cure = "Install blockplan in a virtual environment of your own."
        raise EngineMissingError(f"Can't write in {folder}: {error.strerror}. {cure}") from error
    with lock:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                say("Waiting for another set-up to end ...")
                fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _left_to_user(needed: str, command: str) -> EngineMissingError:
    steps = f"    {command}\n    blockplan setup"
    return EngineMissingError(f"blockplan needs {needed}. On this system:\n{steps}")


def _dotted(version: int) -> str:
    return f"{version // 10000}.{version // 100 % 100}.{version % 100}"
