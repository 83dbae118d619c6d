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
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import NamedTuple, TypeVar

from blockplan.engine import location, runtime
from blockplan.engine.conda_forge import CondaForge
from blockplan.engine.debian import Debian
from blockplan.engine.programs import RUN_AGAIN, pip, run
from blockplan.engine.systems import System, this_system
from blockplan.errors import EngineMissingError
from blockplan.files import data_dir
from blockplan.locking import locked

JANUS = "janus-swi>=1.5.3,<2"
OLDEST_VERSION = 90112

ENGINES = ("auto", "conda-forge")

Say = Callable[[str], object]
Source = Debian | CondaForge
T = TypeVar("T")


class Swipl(NamedTuple):
    program: str
    home: str
    version: int


def set_up(say: Say, choice: str = "auto") -> None:
    """`choice` is one of ENGINES. Raises `EngineMissingError` with what to do, if it can't help."""
    with _one_at_a_time(say):
        engine = None
        with suppress(EngineMissingError):
            engine = location.find()
        if engine is None or (choice == "conda-forge" and not engine.is_from_conda_forge):
            engine = _install(this_system(), say, choice)
        _link_program(engine)
        _compile()
    say(f"Ready: SWI-Prolog {_dotted(engine.version)} in {engine.home}")


def _install(system: System, say: Say, choice: str = "auto") -> location.Engine:
    if choice == "conda-forge" and not system.has_conda_forge:
        lack = "conda-forge has SWI-Prolog only for x86-64 Linux with the GNU C library."
        raise EngineMissingError(f"{lack} Run: blockplan setup")
    swipl = next(filter(None, map(usable, _candidates())), None) if choice == "auto" else None
    with TemporaryDirectory(prefix="blockplan-") as name:
        scratch = Path(name)
        scratch.chmod(0o755)  # run by root, apt downloads as a user of its own
        sources: list[Source] = []
        if system.suite and choice == "auto":
            sources.append(Debian(system.suite, scratch))
        if system.has_conda_forge:
            sources.append(CondaForge(scratch))
        if swipl is None:
            needed = f"SWI-Prolog {_dotted(OLDEST_VERSION)} or later"
            swipl = _fetch(needed, _private_engine, sources, system.get_engine, say)
        building = _build_tools(system, sources, scratch, say)
        say(f"Installing janus for SWI-Prolog {_dotted(swipl.version)} ...")
        _install_janus(system, {**building, "SWIPL": swipl.program})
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


def _fetch(
    needed: str, fetch: Callable[[Source], T], sources: list[Source], command: str, say: Say
) -> T:
    """From the first source that gives it. `command` gets it where there is no source."""
    for source in sources:
        say(f"Fetching {needed} from {source.name} ...")
        try:
            return fetch(source)
        except EngineMissingError as failure:
            say(str(failure).removesuffix(f"\n{RUN_AGAIN}"))
    if sources:
        raise EngineMissingError(f"blockplan could not fetch {needed}. {RUN_AGAIN}")
    raise _left_to_user(needed, command)


def _private_engine(source: Source) -> Swipl:
    prefix = location.private_prefix()
    draft = prefix.with_suffix(".draft")
    shutil.rmtree(draft, ignore_errors=True)
    source.unpack_engine(draft, prefix)
    shutil.rmtree(prefix, ignore_errors=True)
    draft.rename(prefix)
    swipl = usable(str(prefix / "usr/bin/swipl"))
    if swipl is None:
        raise EngineMissingError(f"The SWI-Prolog in {prefix} does not run on this machine.")
    return swipl


def _build_tools(system: System, sources: list[Source], scratch: Path, say: Say) -> dict[str, str]:
    """The environment in which janus can be compiled. On Windows, pip looks for the compiler."""
    if sys.platform == "win32":
        return {}
    lacks_compiler = not _has_compiler(scratch)
    lacks_headers = not Path(sysconfig.get_path("include"), "Python.h").exists()
    if not lacks_compiler and not lacks_headers:
        return {}

    def unpack(source: Source) -> dict[str, str]:
        root = Path(mkdtemp(dir=scratch))
        compiler = source.unpack_compiler(root / "compiler") if lacks_compiler else {}
        headers = source.unpack_python_headers(root / "headers") if lacks_headers else {}
        return compiler | headers

    return _fetch("a C compiler and Python's headers", unpack, sources, system.get_compiler, say)


def _has_compiler(scratch: Path) -> bool:
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    (scratch / "trial.c").write_text("#include <stdio.h>\n")
    try:
        run("compile", *compiler, "-shared", "-o", "trial.so", "trial.c", cwd=scratch)
    except EngineMissingError:
        return False
    return True


def _install_janus(system: System, environment: dict[str, str]) -> None:
    if sys.platform != "win32":
        # From version 15, GCC takes C23 by default, which refuses the header of SWI-Prolog 9.
        environment = environment | {"CPPFLAGS": f"-std=gnu11 {os.environ.get('CPPFLAGS', '')}"}
    try:
        run("install janus", *pip(), JANUS, more=environment)
    except EngineMissingError as failure:
        if "Microsoft Visual C++" in str(failure):
            raise _left_to_user("a C compiler", system.get_compiler) from failure
        raise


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
    with ExitStack() as stack:
        try:
            stack.enter_context(locked(folder, lambda: say("Waiting for another set-up ...")))
        except OSError as error:
            problem = f"Can't write in {folder}: {error.strerror}."
            cure = "Install blockplan in a virtual environment of your own."
            raise EngineMissingError(f"{problem} {cure}") from error
        yield


def _left_to_user(needed: str, command: str) -> EngineMissingError:
    steps = f"    {command}\n    blockplan setup"
    return EngineMissingError(f"blockplan needs {needed}. On this system:\n{steps}")


def _dotted(version: int) -> str:
    return f"{version // 10000}.{version // 100 % 100}.{version % 100}"
