"""What the instances of both kinds of timetable have in common."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

from blockplan.calendar import Calendar, Timeline
from blockplan.errors import Fault

TimetableKind = Literal["blocks", "weekly"]
"""Each is also the name of the package that plans it."""


@dataclass(frozen=True)
class Member:
    """A student of a group."""

    name: str
    id: str | None = None
    email: str | None = None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.id else self.name


@dataclass(frozen=True, kw_only=True)
class Students:
    """Who is in a group."""

    members: tuple[Member, ...] = ()
    size: int | None = None

    @property
    def head_count(self) -> int:
        """The seats that it takes."""
        return (len(self.members) or 1) if self.size is None else self.size

    def with_public_members(self) -> Self:
        """By id where they have one. Their order goes too, for it may be that of their names."""
        # An id or a name may itself be an e-mail address.
        known_by = (member.id or member.name for member in self.members)
        members = tuple(Member(name) for name in sorted(known_by) if "@" not in name)
        return replace(self, members=members, size=self.head_count)


class CommonInstance:
    """A whole planning problem, in which every name that is referred to exists.

    `warnings` are those that reading it gave.
    """

    kind: ClassVar[TimetableKind]
    calendar: Calendar
    groups: Sequence[Any]
    title: str
    warnings: tuple[Fault, ...]

    @cached_property
    def timeline(self) -> Timeline:
        """The calendar worked out: planning days, weeks, breaks and holidays."""
        return Timeline.of(self.calendar)

    @property
    def is_scored(self) -> bool:
        raise NotImplementedError

    def for_students(self) -> Self:
        """Without what a public site must not show."""
        raise NotImplementedError


def numbered(names: Iterable[str]) -> dict[str, int]:
    """Prolog knows each name by its number, from 1 and in file order."""
    return {name: number for number, name in enumerate(names, 1)}
