"""Where the package's own files are, and how a user's files are replaced."""

from __future__ import annotations

import os
import stat
from contextlib import suppress
from pathlib import Path
from typing import Literal

from blockplan.errors import Fault, InputError

StrPath = str | os.PathLike[str]


def data_dir(name: Literal["prolog", "html", "instances"]) -> Path:
    """A folder that a wheel carries inside the package, and a checkout at its top."""
    package = Path(__file__).resolve().parent
    packed = package / "data" / name
    return packed if packed.is_dir() else package.parents[1] / name


def write_atomically(path: StrPath, data: bytes | str) -> None:
    """Replace the file whole or not at all, keeping its permissions and any link to it.

    Text is written as UTF-8, with its line ends as they are. Missing folders are made.
    """
    content = data.encode() if isinstance(data, str) else data
    if os.path.exists(path) and not os.path.isfile(path):
        Path(path).write_bytes(content)  # a pipe or a device must not be replaced
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".blockplan-{os.urandom(6).hex()}.tmp")
    try:
        with suppress(FileExistsError):  # `open` has the clearer words for a file in the way
            target.parent.mkdir(parents=True, exist_ok=True)
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def require_writable_folder(path: StrPath) -> None:
    """Refuse a folder that can't be made or written, before long work goes into its contents."""
    folder = Path(path).absolute()
    nearest = next(place for place in (folder, *folder.parents) if os.path.lexists(place))
    if not os.fspath(path):
        message = "The folder's name is empty."
    elif not nearest.is_dir():
        message = f"This can't be a folder, because {nearest} is not one."
    elif not os.access(nearest, os.W_OK | os.X_OK):
        message = f"You may not write in {nearest}."
    else:
        return
    raise InputError([Fault(os.fspath(path), "", message, "Choose another folder.")])
