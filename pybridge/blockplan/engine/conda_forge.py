"""SWI-Prolog and a compiler from conda-forge, with no root and no conda.

The library py-rattler solves and installs the packages. It is large and needed only here, so it
goes into a temporary folder, and this module runs on it as a program.
"""

from __future__ import annotations

import os
import shlex
import sys
from pathlib import Path

from blockplan.engine import programs

RATTLER = "py-rattler>=0.28,<0.29"
ENGINE = "swi-prolog >=9.1.12"


class CondaForge:
    """All that is downloaded stays in `scratch`."""

    name = "conda-forge"

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch / "conda-forge"

    def unpack_engine(self, draft: Path, prefix: Path) -> None:
        """Make `draft`/usr/bin/swipl, which runs once `draft` is renamed to `prefix`."""
        self._install(ENGINE, draft / "usr", prefix / "usr")

    def unpack_compiler(self, root: Path) -> dict[str, str]:
        """The environment in which pip builds with a compiler in `root`."""
        self._install("gcc_impl_linux-64", root, root)
        compiler = str(root / "bin/x86_64-conda-linux-gnu-gcc")
        return {"CC": shlex.quote(compiler), "LDSHARED": shlex.join([compiler, "-shared"])}

    def unpack_python_headers(self, root: Path) -> dict[str, str]:
        """The environment in which pip builds with Python's headers in `root`."""
        version = f"3.{sys.version_info.minor}"
        self._install(f"python {version}.*", root, root)
        return {"CPATH": f"{root}/include/python{version}"}

    def _install(self, package: str, folder: Path, final_folder: Path) -> None:
        library = self._scratch / "rattler"
        if not library.exists():
            programs.run("install py-rattler", *programs.pip(), "--target", library, RATTLER)
        command = sys.executable, "-P", "-m", __name__
        programs.run(
            f"fetch {package} from conda-forge",
            *(*command, package, folder, final_folder, self._scratch / "cache"),
            more={"PYTHONPATH": os.pathsep.join([str(library), *filter(None, sys.path)])},
        )


async def _solve_and_install(package: str, folder: str, final_folder: str, cache: str) -> None:
    import rattler

    # This is conda's own setting for a mirror.
    mirror = os.environ.get("CONDA_CHANNEL_ALIAS")
    records = await rattler.solve(
        [f"{mirror.rstrip('/')}/conda-forge" if mirror else "conda-forge"],
        [package],
        gateway=rattler.Gateway(cache_dir=Path(cache, "lists")),
        virtual_packages=rattler.VirtualPackage.detect(),
    )
    await rattler.install(
        records,
        folder,
        cache_dir=Path(cache, "packages"),
        show_progress=False,
        alternative_target_prefix=final_folder,
    )


if __name__ == "__main__":
    import asyncio

    status = 0
    try:
        asyncio.run(_solve_and_install(*sys.argv[1:]))
    except Exception as error:  # the library's errors have no base class of their own
        print(error, file=sys.stderr, flush=True)
        status = 1
    # The library's threads can crash an interpreter that is shutting down.
    os._exit(status)
