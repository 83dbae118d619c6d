"""What the commands share: exit codes, messages, and the line that shows progress."""

from __future__ import annotations

import json
import os
import sys
import threading
import time
from contextlib import suppress
from enum import IntEnum
from typing import TYPE_CHECKING, TextIO

from blockplan import regions

if TYPE_CHECKING:
    from blockplan.instances import CommonInstance
from blockplan.wording import Wording


class Exit(IntEnum):
    OK = 0
    NO = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    NO_ENGINE = 4
    INTERNAL = 70
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def say(text: str) -> None:
    """Progress and errors go to standard error."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(text, file=sys.stderr, flush=True)


def print_json(data: object) -> None:
    takes_utf8 = getattr(sys.stdout, "encoding", "").lower() == "utf-8"
    print(json.dumps(data, indent=1, ensure_ascii=not takes_utf8))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def width(stream: TextIO | None) -> int | None:
    """The columns of a terminal, or None if the stream is not one."""
    if stream is None or not stream.isatty():
        return None
    return os.get_terminal_size(stream.fileno()).columns or 80


def is_interactive() -> bool:
    return all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stderr))


def agrees(question: str) -> bool:
    print(question, end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline()
    return bool(answer) and answer.strip().lower() in ("", "y", "yes", "j", "ja")


class StatusLine:
    """Shows the seconds gone and `text` on a terminal, once a run turns out to be long."""

    PATIENCE = 0.7
    REFRESH = 0.2

    def __init__(self, text: str) -> None:
        self.text = text
        self.is_shown = width(sys.stderr) is not None
        self._done = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)

    def __enter__(self) -> StatusLine:
        if self.is_shown:
            self._painter.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self.is_shown:
            self._painter.join()

    def _paint(self) -> None:
        began = time.monotonic()
        if self._done.wait(self.PATIENCE):
            return
        with suppress(OSError):
            while not self._done.is_set():
                self._overwrite(f"{time.monotonic() - began:3.0f} s  {self.text}")
                self._done.wait(self.REFRESH)
            self._overwrite("")

    def _overwrite(self, line: str) -> None:
        room = (width(sys.stderr) or 80) - 1
        print(f"\r{line[:room]:{room}}\r", end="", file=sys.stderr, flush=True)


def region_line(instance: CommonInstance, words: Wording | None = None) -> list[str]:
    """In words, as a code may stand for another region than the planner thinks."""
    region = instance.calendar.region
    label = (words or Wording()).t("Public holidays")
    return [f"{label}: {regions.in_words(region)}."] if region else []
