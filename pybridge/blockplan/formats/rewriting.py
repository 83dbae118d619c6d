"""Writes a changed instance into the planner's own file, and keeps all else that the file has."""

from __future__ import annotations

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from blockplan.errors import BlockplanError, InputError
from blockplan.formats import json_file, yaml_file
from blockplan.formats.instance_format import InstanceFormat
from blockplan.formats.patching import PatchError, patched
from blockplan.formats.sources import Source, ending


class Rewritten(NamedTuple):
    """A file that has been read back as the new instance, and the `ending` for its name.

    It `is_faithful` if it can take the old file's place with nothing lost. `before` is the old
    instance in the same format.
    """

    content: bytes
    before: bytes
    ending: str
    is_faithful: bool


def rewritten(
    form: InstanceFormat[Any], path: Path, content: bytes, old: Any, new: Any, language: str
) -> Rewritten:
    """`content` is what the file at `path` holds, which is the `old` instance.

    New headers in a workbook are in the `language`.
    """
    own, before, after = ending(path.name), form.to_dict(old), form.to_dict(new)
    with TemporaryDirectory() as folder:

        def opened(data: bytes, file_ending: str) -> Source:
            (file := Path(folder, path.stem + file_ending)).write_bytes(data)
            return Source(file, "an Instance")

        source = opened(content, own)
        with suppress(PatchError, InputError):
            changed, is_faithful = _patched(form, source, before, after, language)
            if _comparable(form.read(opened(changed, own))) == _comparable(new):
                return Rewritten(changed, content, path.suffix, is_faithful)
        own = ".xlsx" if source.is_workbook else ".yaml"
        first, second = (
            form.workbook(data, language) if source.is_workbook else yaml_file.write(data).encode()
            for data in (before, after)
        )
        if _comparable(form.read(opened(second, own))) != _comparable(new):
            raise BlockplanError(f"The change can't be written to {path.name}. Make it by hand.")
        return Rewritten(second, first, own, False)


def _patched(
    form: InstanceFormat[Any],
    source: Source,
    old: dict[str, Any],
    new: dict[str, Any],
    language: str,
) -> tuple[bytes, bool]:
    if source.is_workbook:
        from blockplan.formats.workbook.patching import patched_book

        before, after = form.sheet_rows(old), form.sheet_rows(new)
        return patched_book(source.data, source.book, before, after, language)
    if source.is_imported:
        raise PatchError
    if source.ending == ".json":
        try:
            data = json.loads(source.text)
        except ValueError:
            raise PatchError from None
        text = json_file.write(patched(data, old, new, form.record)) + "\n"
        return text.encode(), True
    from blockplan.formats.yaml_patching import patched_yaml

    text, is_faithful = patched_yaml(source.text, old, new, form.record)
    text = text.replace("\n", "\r\n") if b"\r\n" in source.data else text
    mark = "\ufeff" if source.data.startswith("\ufeff".encode()) else ""
    return (mark + text).encode(), is_faithful


def _comparable(instance: Any) -> Any:
    """A list of students keeps its order when one of them changes her group."""
    groups = (replace(g, members=tuple(sorted(g.members, key=repr))) for g in instance.groups)
    return replace(instance, groups=tuple(groups))
