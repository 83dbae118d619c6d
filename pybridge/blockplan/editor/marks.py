"""What the mark of a place says, for both kinds of timetable. html/editor/marks.js draws it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from blockplan.drafting.sentences import MOST_NAMED
from blockplan.wording import Wording


def verdict(words: Wording, is_here: bool, cost: int | None, is_found: bool) -> dict[str, Any]:
    """A mark is `pending` as long as a search could tell more. One has `found` who moves where."""
    t, count = words.t, words.count
    if is_here:
        state, sign, text = "here", "●", t("It is here now")
    elif cost is None:
        state, sign, text = "blocked", "×", t("It can't go there")
    elif cost == 0:
        state, sign, text = "free", "✓", t("Nothing else moves")
    elif is_found:
        state, sign, text = "moves", str(cost), count(cost, "{n} other moves", "{n} others move")
    else:
        state, sign = "moves", f"{cost}+"
        text = count(cost, "At least {n} other must move", "At least {n} others must move")
    said = {"state": state, "sign": sign, "verdict": text}
    return said | {"cost": cost, "found": is_found, "pending": state in ("free", "moves")}


def listed_moves(words: Wording, moves: Sequence[str]) -> tuple[list[str], bool]:
    """The lines of a tip, and whether they name all the moves."""
    if (more := len(moves) - MOST_NAMED) <= 0:
        return list(moves), True
    return [*moves[:MOST_NAMED], words.t("and {n} more", n=more)], False
