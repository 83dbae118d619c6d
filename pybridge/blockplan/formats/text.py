"""From a path to bytes and on to text, in whichever encoding the file was saved."""

from __future__ import annotations

import codecs
import os
import re

from blockplan.errors import Fault, InputError
from blockplan.formats import limits
from blockplan.formats.scalars import closest

# UTF-32 comes first, because its mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_UTF8_LETTER = rb"[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]"
# What the umlauts of DOS and of the old Mac, or a whole other alphabet, look like in cp1252.
_OTHER_CODE_PAGE = r"[A-Za-z][„”™‚†€ˆ§][a-z]|[a-z][ŠŸŽ]|[À-ÿ]{5}"
_SAVE_AS_UTF8 = "Save the file as UTF-8."


def refusal(file: str, message: str, cure: str = "", place: str = "") -> InputError:
    """The error for a fault after which reading can't go on."""
    return InputError([Fault(file, place, message, cure)])


def read_bytes(file: str) -> bytes:
    """The content of a file that exists, is not empty and is not too large."""
    try:
        with open(file, "rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise refusal(file, "There is no such file.", _similar_file(file)) from None
    except (OSError, ValueError) as error:
        if os.path.isdir(file):
            raise refusal(file, "This is a folder.", _file_within(file)) from None
        reason = getattr(error, "strerror", None) or error
        cure = "Check its name and permissions, and that no other program locks it."
        raise refusal(file, f"The file can't be read: {reason}.", cure) from None
    if len(data) > limits.FILE_BYTES:
        message = f"The file is larger than the limit of {limits.FILE_BYTES // 10**6} MB."
        raise refusal(file, message, "Check that it is the right file, or split it.")
    if not data:
        raise empty_file(file)
    return data


def empty_file(file: str) -> InputError:
    cure = "Check that it was saved. `blockplan example FILE` writes an instance to start from."
    return refusal(file, "The file is empty.", cure, "" if ".xls" in file.lower() else "line 1")


def plan_for_instance(file: str) -> InputError:
    cure = "Name the instance that it was made from; a command takes that first, then the plan."
    return refusal(file, "This is a plan, not an instance.", cure)


def too_deep(file: str, place: str = "") -> InputError:
    message = f"The nesting is deeper than the limit of {limits.DEPTH} levels."
    return refusal(file, message, "Check the brackets and the indentation.", place)


def decode(data: bytes, file: str) -> str:
    """The text, with no byte-order mark and with `\\n` for each line end."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or re.search(_UTF8_LETTER, data):
            before = data[: error.start].decode(encoding or "utf-8", "replace")
            message = f"The file is {error.encoding.upper()}, but this line is not."
            cure = f"Retype the line's special letters. {_SAVE_AS_UTF8}"
            raise refusal(file, message, cure, line_at(before, len(before))) from None
        text = _as_cp1252(data, file)
    if "\0" in text.rstrip("\0"):
        raise refusal(file, "This is not a text file.", "Check the file and its ending.")
    # Old editors and broken copies leave padding or an end-of-file mark behind.
    return text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")


def unfenced(text: str) -> str:
    """The text without the ``` lines that come along when it is copied from a page or a chat."""
    fenced = re.fullmatch(r"(?s)(\s*)```\w*(\n.*\n)```\s*", text)
    return fenced[1] + fenced[2] if fenced else text


def line_at(text: str, offset: int) -> str:
    line = text.count("\n", 0, offset) + 1
    return f"line {line}"


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 with no mark shows in the zero byte of each Latin letter.
    for encoding, high_bytes in ("utf-16-le", data[1:200:2]), ("utf-16-be", data[0:200:2]):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def _as_cp1252(data: bytes, file: str) -> str:
    text = data.decode("cp1252", "replace")
    if "\0" not in text and (odd := re.search(f"\ufffd|{_OTHER_CODE_PAGE}", text)):
        message = f"The encoding is neither UTF-8 nor Windows-1252, which would give “{odd[0]}”."
        raise refusal(file, message, _SAVE_AS_UTF8, line_at(text, odd.start()))
    return text


def _file_within(folder: str) -> str:
    plan = os.path.join(folder, "plan.json")
    return (
        f"Name a file in it; its plan is {plan}." if os.path.isfile(plan) else "Name a file in it."
    )


def _similar_file(file: str) -> str:
    folder, name = os.path.split(file)
    try:
        similar = closest(name, os.listdir(folder or "."), cutoff=0.75)
    except OSError:
        return "Check the name of its folder."
    return f"Did you mean {os.path.join(folder, similar)}?" if similar else "Check its name."
