"""How a tab names the parts of a draft, and how it is told of their moves.

A part is a unit or a meeting. Both kinds of draft take an `Address` for one in `pin`, `unpin`,
`remove` and `swap`, and its two names before a spot in `place` and `places`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Generic, TypeVar

from werkzeug.exceptions import BadRequest

from blockplan.drafting.sentences import CommonSentences
from blockplan.editor.fields import Fields
from blockplan.editor.notices import Decision, Key
from blockplan.editor.pieces import Pieces
from blockplan.plans import CommonMove, Jsonable

Part = TypeVar("Part", bound=Jsonable)

Address = tuple[Any, Any, Any]
"""Two names, such as a group and a practical, and which of several it is `on`. None is all."""


class CommonView(ABC, Generic[Part]):
    def __init__(self, draft: Any, say: CommonSentences[Part]) -> None:
        self.draft = draft
        self.say = say
        self.words = say.words

    @abstractmethod
    def render(self, pieces: Pieces) -> None:
        """Put the pieces of the page, as the draft is now."""

    @abstractmethod
    def parts(self) -> Sequence[Part]:
        """All that are placed."""

    @abstractmethod
    def moves_to(self, draft: Any) -> Sequence[CommonMove[Part]]:
        """How another draft differs from this one."""

    @abstractmethod
    def key(self, part: Part) -> Key: ...

    @abstractmethod
    def address(self, part: Part) -> Address: ...

    @abstractmethod
    def named(self, fields: Fields) -> Address:
        """Of a key, which may leave any field out."""

    @abstractmethod
    def title(self, address: Address) -> str: ...

    @abstractmethod
    def spot(self, fields: Fields) -> tuple[Any, ...]:
        """Where a tab wants a part to be."""

    @abstractmethod
    def part_at(self, place: Any) -> Part:
        """As one of the draft's `places` would have it."""

    @abstractmethod
    def may_force(self, address: Address, part: Part) -> bool:
        """Whether the planner may put it there against the rules."""

    def one_named(self, fields: Fields) -> Address:
        if None in (address := self.named(fields))[:2]:
            raise BadRequest("Name one part of the timetable.")
        return address

    def keys(self, parts: Iterable[Part]) -> tuple[Key, ...]:
        return tuple(map(self.key, parts))

    def decision(self, part: Part, where: str = "") -> Decision:
        return Decision(self.say.title(part), where or self.say.where(part), self.key(part))

    def listed(self, moves: Sequence[CommonMove[Part]]) -> tuple[Decision, ...]:
        """For the planner to see before they are made."""
        t, where = self.words.t, self.say.where
        return tuple(
            self.decision(
                part,
                f"{where(move.before) if move.before else t('not placed')} → "
                f"{where(move.after) if move.after else t('given up')}",
            )
            for move in moves
            if (part := move.before or move.after)
        )

    def counted(self, moves: Sequence[CommonMove[Part]]) -> Iterator[str]:
        say = self.say
        if n := sum(move.before is None for move in moves):
            yield say.count(n, "{parts} was placed.", "{parts} were placed.")
        if n := sum(bool(move.before and move.after) for move in moves):
            yield self.words.t("{parts} moved.", parts=say.others(n))
        if n := sum(move.after is None for move in moves):
            yield say.count(n, "{parts} was given up.", "{parts} were given up.")

    def new_keys(self, moves: Iterable[CommonMove[Part]]) -> tuple[Key, ...]:
        return self.keys(move.after for move in moves if move.after)

    def score_change(self, old: int, new: int) -> str:
        number = self.words.number
        change = f"{'+' if new > old else '±' if new == old else ''}{number(new - old)}"
        return f"{self.words.t('Score')} {number(old)} → {number(new)} ({change})"
