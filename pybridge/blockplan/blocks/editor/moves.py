"""Moves as the editor tells of them: listed before they are made, and counted afterwards."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from blockplan.blocks.editor.view import View
from blockplan.blocks.plan import Move
from blockplan.editor.notices import Decision, Key
from blockplan.wording import Wording


def listed(view: View, moves: Sequence[Move]) -> tuple[Decision, ...]:
    t, say = view.words.t, view.say
    return tuple(
        Decision(
            say.name(unit.group, unit.practical),
            f"{say.where(move.before) if move.before else t('not placed')} → "
            f"{say.where(move.after) if move.after else t('given up')}",
            view.key(unit),
        )
        for move in moves
        if (unit := move.before or move.after)
    )


def counted(words: Wording, moves: Sequence[Move]) -> Iterator[str]:
    if n := sum(move.before is None for move in moves):
        yield words.count(n, "{n} turn was placed.", "{n} turns were placed.")
    if n := sum(bool(move.before and move.after) for move in moves):
        yield words.count(n, "{n} other turn moved.", "{n} other turns moved.")
    if n := sum(move.after is None for move in moves):
        yield words.count(n, "{n} turn was given up.", "{n} turns were given up.")


def new_keys(view: View, moves: Sequence[Move]) -> tuple[Key, ...]:
    return view.keys(move.after for move in moves if move.after)
