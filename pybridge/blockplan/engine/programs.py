"""Runs the programs that set-up needs, and turns their failures into words."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from importlib.util import find_spec

from blockplan.errors import EngineMissingError
from blockplan.files import StrPath

RUN_AGAIN = "Once that is mended, run: blockplan setup"
_LINES_SHOWN = 12


def environment() -> dict[str, str]:
    """This process's, less what would lead one SWI-Prolog to the files of another."""
    kept = {k: v for k, v in os.environ.items() if k not in ("SWI_HOME_DIR", "SWIPL")}
    # In the C locale, swipl aborts at an argument that is not ASCII.
    return kept | {"LC_ALL": "C.UTF-8"} if kept.get("LC_ALL") in ("C", "POSIX") else kept


def run(
    purpose: str,
    *command: StrPath,
    cwd: StrPath | None = None,
    more: Mapping[str, str] | None = None,
) -> str:
    """The program's output. `purpose` completes "Could not ..."; `more` joins its environment."""
    try:
        done = subprocess.run(
            command,
            cwd=cwd,
            env=environment() | dict(more or {}),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
    except OSError as error:
        raise EngineMissingError(f"Could not {purpose}: {command[0]}: {error.strerror}.") from error
    if done.returncode != 0:
        said = (done.stderr or done.stdout).decode(errors="replace").strip().splitlines()
        lines = [f"Could not {purpose}:", *(f"  {line}" for line in said[-_LINES_SHOWN:])]
        raise EngineMissingError("\n".join([*lines, RUN_AGAIN]))
    return os.fsdecode(done.stdout)


def pip() -> list[str]:
    """The command that installs packages for this Python, anew and from no cache."""
    if find_spec("pip") is None:
        if uv := shutil.which("uv"):
            return [uv, "pip", "install", "--python", sys.executable, "--no-cache", "--reinstall"]
        run("install pip", sys.executable, "-m", "ensurepip")
    options = "--no-cache-dir", "--force-reinstall", "--disable-pip-version-check", "--no-input"
    return [sys.executable, "-m", "pip", "install", *options]
