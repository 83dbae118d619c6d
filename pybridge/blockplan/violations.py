"""A broken rule of either kind of timetable, and phrases for its sentence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class CommonViolation:
    rule: str
    message: str

    def __str__(self) -> str:
        return self.message

    def to_dict(self) -> dict[str, object]:
        return dict(vars(self))


def group_title(name: str, word: str = "group") -> str:
    return name if name.lower().startswith(("group", "gruppe")) else f"{word} {name}"


def counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], word: str) -> str:
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if names[1:] else names[0]
