"""What a caller hands in as a file, and in which format it is."""

from __future__ import annotations

import os

from blockplan.formats.document import Document
from blockplan.formats.text import decode, refusal, unfenced

_WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xltx")
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def is_workbook(data: bytes, file: str) -> bool:
    return data.startswith(_WORKBOOK_MARKS) or ending(file) in _WORKBOOK_ENDINGS


def file_name(source: object, record: str) -> str:
    if not isinstance(source, str | os.PathLike):
        message = f"Expected a path, a dict or {record}, but got {type(source).__name__}."
        raise refusal("", message)
    return os.fsdecode(source)


def ending(file: str) -> str:
    return os.path.splitext(file)[1].strip().lower()


def text_document(data: bytes, file: str) -> Document:
    text = unfenced(decode(data, file))
    if ending(file) == ".json":
        from blockplan.formats import json_file

        return json_file.read(text, file)
    from blockplan.formats import yaml_file

    return yaml_file.read(text, file)
