"""Starts SWI-Prolog inside this process. No other module imports janus.

Run as a program, it tries the start and prints the engine's home and version.
"""

from __future__ import annotations

import locale
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

from blockplan.engine.location import janus_extension
from blockplan.errors import EngineMissingError
from blockplan.files import data_dir


def start(home: str | None, caches: Sequence[tuple[Path, Path]] = ()) -> Any:
    """Import janus on the engine in `home`, untouched by the user's init.pl, packs and locale.

    `caches` pairs folders of sources with folders for their compiled form.
    """
    if "janus_swi" not in sys.modules:
        with _utf8_file_names():
            _initialise(home, caches)
    import janus_swi

    return janus_swi


def _initialise(home: str | None, caches: Sequence[tuple[Path, Path]]) -> None:
    """Importing janus starts Prolog and takes no options, so start it first, with ours."""
    path = janus_extension()
    spec = spec_from_file_location("janus_swi._swipl", path)
    if path is None or spec is None or spec.loader is None:
        raise ImportError("janus_swi has no compiled part")
    words = _arguments(home, path.parent, caches)
    _offer_libraries(home)
    with _shared_symbols():
        extension: Any = module_from_spec(spec)
    spec.loader.exec_module(extension)
    sys.modules[spec.name] = extension
    initialize, extension.initialize = extension.initialize, lambda *_: True
    initialize("swipl", *words)


def _arguments(home: str | None, janus: Path, caches: Sequence[tuple[Path, Path]]) -> list[str]:
    words = [
        *("--no-packs", "--no-signals", "--no-tty", "--quiet"),
        *([f"--home={home}"] if home else []),
        *("-p", f"library={janus}"),
        *("-f", str(data_dir("prolog") / "engine/compiled.pl"), "-g", "compiled:keep_compiled"),
        "--",
        *(str(folder) for pair in caches for folder in pair),
    ]
    # janus hands them over as UTF-8, and Prolog ends the process if it can't find the files.
    for word in words:
        if os.fsencode(word) != word.encode(errors="replace"):
            cure = "Set LC_ALL=C.UTF-8, or install blockplan in a folder with a plain name."
            raise EngineMissingError(f"Prolog can't read the path {word!a}. {cure}")
    return words


def _offer_libraries(home: str | None) -> None:
    """On Windows, Python does not search PATH for libswipl.dll, which lies beside swipl.exe.

    janus does search PATH, for swipl.exe, as it is imported.
    """
    if sys.platform != "win32":
        return
    import shutil

    program = shutil.which("swipl")
    if folder := os.path.join(home, "bin") if home else program and os.path.dirname(program):
        os.add_dll_directory(os.path.abspath(folder))
        os.environ["PATH"] = os.pathsep.join([folder, *os.get_exec_path()])


@contextmanager
def _shared_symbols() -> Iterator[None]:
    """Debian's foreign libraries for Prolog expect the engine's symbols in the process."""
    if sys.platform == "win32":
        yield
        return
    before = sys.getdlopenflags()
    sys.setdlopenflags(before | os.RTLD_GLOBAL)
    try:
        yield
    finally:
        sys.setdlopenflags(before)


@contextmanager
def _utf8_file_names() -> Iterator[None]:
    """Prolog takes the whole locale from the environment, and decodes file names by LC_CTYPE."""
    before, setting = locale.setlocale(locale.LC_ALL), os.environ.get("LC_ALL")
    if sys.platform != "win32" and sys.getfilesystemencoding() == "utf-8":
        for name in "C.UTF-8", "en_US.UTF-8":
            with suppress(locale.Error):
                if locale.nl_langinfo(locale.CODESET) != "UTF-8":
                    locale.setlocale(locale.LC_CTYPE, name)
    characters = os.environ["LC_ALL"] = locale.setlocale(locale.LC_CTYPE)
    try:
        yield
    finally:
        if setting is None:
            del os.environ["LC_ALL"]
        else:
            os.environ["LC_ALL"] = setting
        locale.setlocale(locale.LC_ALL, before)
        locale.setlocale(locale.LC_CTYPE, characters)


if __name__ == "__main__":
    import json

    janus = start(sys.argv[1] if sys.argv[1:] else None)
    flags = janus.query_once("current_prolog_flag(home, H), current_prolog_flag(version, V)")
    print(json.dumps([flags["H"], flags["V"]]))
