"""SWI-Prolog and a compiler from Debian's packages, with no root and no change to the system."""

from __future__ import annotations

import os
import shlex
import shutil
import sys
from pathlib import Path

from blockplan.engine.programs import run
from blockplan.errors import EngineMissingError

# The releases on which the packages of ENGINE_SUITE run.
SUITES = ("bookworm", "trixie")
ENGINE_SUITE = "trixie"
ENGINE_PACKAGES = ("swi-prolog-core", "swi-prolog-core-packages", "swi-prolog-nox")
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
# The machine's hooks and its preferred release are meant for its own apt state.
APT_SETTINGS = """
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
#clear APT::Default-Release;
#clear APT::Architectures;
Acquire::Languages "none";
Acquire::Retries "3";
Acquire::IndexTargets::deb::Contents-deb::DefaultEnabled "false";
APT::Install-Recommends "false";
"""
# Left to itself, swipl aborts in a folder whose name is not ASCII.
LAUNCHER = """#!/bin/sh
here=$(readlink -f "$0")
export SWI_HOME_DIR="${here%/bin/swipl}/lib/swi-prolog"
[ "$(locale charmap 2>/dev/null)" = UTF-8 ] || export LC_ALL=C.UTF-8
exec "$SWI_HOME_DIR/bin/PLATFORM/swipl" "$@"
"""


class Archive:
    """One suite on the machine's own mirror, with all of apt's state in `folder`."""

    def __init__(self, suite: str, folder: Path) -> None:
        self.suite = suite
        self.folder = folder
        self._has_lists = False

    def unpack(self, packages: tuple[str, ...], prefix: Path, *, whole: bool = False) -> None:
        """If `whole`, with all that they depend on."""
        if not self._has_lists:
            self._fetch_lists()
        verb = ("install", "--download-only", "--yes") if whole else ("download",)
        self._apt(f"download {', '.join(packages)}", *verb, *packages)
        prefix.mkdir(parents=True, exist_ok=True)
        for package in sorted(self.folder.glob("cache/archives/*.deb")):
            run(f"unpack {package.name}", "dpkg-deb", "--extract", package, prefix)
            package.unlink()

    def _fetch_lists(self) -> None:
        for name in "lists/partial", "cache/archives/partial", "none":
            (self.folder / name).mkdir(parents=True, exist_ok=True)
        (self.folder / "status").touch()
        (self.folder / "apt.conf").write_text(APT_SETTINGS)
        failures = []
        for mirror in mirrors():
            line = f"deb [signed-by={KEYRING}] {mirror} {self.suite} main\n"
            (self.folder / "sources.list").write_text(line)
            try:
                self._apt(f"fetch the list of Debian {self.suite}", "update", "--error-on=any")
            except EngineMissingError as failure:
                failures.append(failure)
            else:
                self._has_lists = True
                return
        cure = "Add one to /etc/apt/sources.list, then run: blockplan setup"
        raise failures[0] if failures else EngineMissingError(f"apt has no Debian mirror. {cure}")

    def _apt(self, purpose: str, *words: str) -> None:
        places = {
            "Dir::Etc::sourcelist": "sources.list",
            "Dir::Etc::sourceparts": "none",
            "Dir::Etc::preferences": "none/preferences",
            "Dir::Etc::preferencesparts": "none",
            "Dir::State::lists": "lists",
            "Dir::State::status": "status",
            "Dir::State::extended_states": "extended_states",
            "Dir::Cache": "cache",
            "Dir::Cache::archives": "cache/archives",
        }
        options = [f"--option={name}={self.folder / place}" for name, place in places.items()]
        command = "apt-get", "--quiet", f"--config-file={self.folder}/apt.conf", *options, *words
        run(purpose, *command, cwd=self.folder / "cache/archives")


def mirrors() -> list[str]:
    """Where the machine gets Debian's `main` from. This needs none of its package lists."""
    fields = "--format=$(REPO_URI) $(RELEASE) $(COMPONENT)"
    targets = run("read apt's sources", "apt-get", "indextargets", "--no-release-info", fields)
    releases = (*SUITES, "stable", "oldstable")
    rows = (line.split() for line in targets.splitlines())
    found = (row[0] for row in rows if len(row) == 3 and row[1] in releases and row[2] == "main")
    return list(dict.fromkeys(found))


class Debian:
    """`suite` is the machine's own. All that is downloaded stays in `scratch`."""

    name = "Debian's packages"

    def __init__(self, suite: str, scratch: Path) -> None:
        self._own = Archive(suite, scratch / "own")
        self._scratch = scratch

    def unpack_engine(self, draft: Path, prefix: Path) -> None:
        """Make `draft`/usr/bin/swipl, which runs wherever `draft` is moved."""
        Archive(ENGINE_SUITE, self._scratch / "engine").unpack(ENGINE_PACKAGES, draft)
        home = draft / "usr/lib/swi-prolog"
        launcher = draft / "usr/bin/swipl"
        program = launcher.resolve()
        libraries = home / "lib" / program.parent.name
        libraries.mkdir(parents=True, exist_ok=True)
        for library in draft.glob("usr/lib/*-linux-*/libswipl*"):
            library.rename(libraries / library.name)

        patchelf = shutil.which("patchelf")
        if patchelf is None:
            self._own.unpack(("patchelf",), self._scratch / "patchelf")
            patchelf = str(self._scratch / "patchelf/usr/bin/patchelf")
        purpose = "adapt swipl to its folder"
        run(purpose, patchelf, "--set-rpath", f"$ORIGIN/../../lib/{libraries.name}", program)
        # It runs as well on the C library's own allocator, as it does inside Python.
        run(purpose, patchelf, "--remove-needed", "libtcmalloc_minimal.so.4", program)
        launcher.unlink()
        launcher.write_text(LAUNCHER.replace("PLATFORM", libraries.name))
        launcher.chmod(0o755)
        index = "-f", "none", "-g", "make_library_index('.')", "-t", "halt"
        run("index Prolog's library", launcher, *index, cwd=home / "library")

    def unpack_compiler(self, root: Path) -> dict[str, str]:
        """The environment in which pip builds with a compiler in `root`."""
        self._own.unpack(("gcc", "libc6-dev"), root, whole=True)
        libraries = os.pathsep.join(map(str, root.glob("usr/lib/*-linux-*")))
        compiler = root / "cc"
        command = [str(root / "usr/bin/gcc"), f"--sysroot={root}", f"-B{root}/usr/bin"]
        setting = f"LD_LIBRARY_PATH={shlex.quote(libraries)}"
        compiler.write_text(f'#!/bin/sh\n{setting} exec {shlex.join(command)} "$@"\n')
        compiler.chmod(0o755)
        return {
            "CC": shlex.quote(str(compiler)),
            "LDSHARED": shlex.join([str(compiler), "-shared"]),
        }

    def unpack_python_headers(self, root: Path) -> dict[str, str]:
        """The environment in which pip builds with Python's headers in `root`."""
        python = f"python3.{sys.version_info.minor}"
        self._own.unpack((f"lib{python}-dev",), root)
        return {"CPATH": os.pathsep.join([f"{root}/usr/include/{python}", f"{root}/usr/include"])}
