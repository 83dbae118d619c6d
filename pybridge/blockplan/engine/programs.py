"""Runs the programs that set-up needs, and turns their failures into words."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Mapping

from blockplan.errors import EngineMissingError
from blockplan.files import StrPath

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
        raise EngineMissingError("\n".join([*lines, "Once that is mended, run: blockplan setup"]))
    return os.fsdecode(done.stdout)
