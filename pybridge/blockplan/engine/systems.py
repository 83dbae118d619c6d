"""What to run on each system where `blockplan setup` can't fetch what is missing."""

from __future__ import annotations

import platform
import sys
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from blockplan.engine import debian


class System(NamedTuple):
    """`suite` is set on a Debian whose packages set-up can unpack by itself.

    conda-forge builds SWI-Prolog only for x86-64 Linux with the GNU C library.
    """

    get_engine: str
    get_compiler: str
    suite: str | None = None
    has_conda_forge: bool = False


_APT_COMPILER = "sudo apt-get install gcc libc6-dev python3-dev"
_WINDOWS_COMPILER = "install Microsoft's Build Tools for Visual Studio, with C++"
_ELSEWHERE = System(
    "install it from https://www.swi-prolog.org/download/stable, and put swipl on PATH",
    "install a C compiler and Python's headers with your package manager",
)


def this_system() -> System:
    release: Mapping[str, str] = {}
    with suppress(OSError):
        release = platform.freedesktop_os_release()
    build = sys.platform, platform.machine(), platform.libc_ver()[0]
    fits = build == ("linux", "x86_64", "glibc")
    return system(sys.platform, release)._replace(has_conda_forge=fits)


def system(kind: str, release: Mapping[str, str]) -> System:
    """By `sys.platform` and the fields of /etc/os-release."""
    family = f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split()
    if kind == "darwin":
        return System("brew install swi-prolog", "xcode-select --install")
    if kind == "win32":
        return System("winget install --exact --id SWI-Prolog.SWI-Prolog", _WINDOWS_COMPILER)
    if "ubuntu" in family:
        archive = "sudo apt-add-repository --yes ppa:swi-prolog/stable"
        packages = "swi-prolog-nox gcc libc6-dev python3-dev"
        return System(f"{archive} && sudo apt-get install {packages}", _APT_COMPILER)
    if "debian" in family:
        suite = release.get("DEBIAN_CODENAME") or release.get("VERSION_CODENAME")
        if suite in ("buster", "bullseye"):
            return _ELSEWHERE._replace(get_compiler=_APT_COMPILER)
        own = suite if suite in debian.SUITES else None
        return System("sudo apt-get install swi-prolog-nox", _APT_COMPILER, own)
    return _ELSEWHERE
