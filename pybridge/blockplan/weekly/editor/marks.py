"""The places of a meeting as a tab draws them."""

from __future__ import annotations

from typing import Any

from blockplan.calendar import WEEKDAYS
from blockplan.editor.marks import listed_moves, verdict
from blockplan.weekly.draft import Place
from blockplan.weekly.editor.view import View
from blockplan.weekly.plan import Meeting
from blockplan.weekly.times import clock, week_ranges


def mark(view: View, place: Place, now_at: Meeting | None) -> dict[str, Any]:
    meeting, moves, say = place.meeting, place.moves or (), view.say
    texts = [f"{say.title(move.after)} → {say.where(move.after)}" for move in moves if move.after]
    details, is_listed = listed_moves(view.words, texts)
    details = details or ([place.reason] if place.reason else [])
    if place.score is not None and (old := view.draft.score) is not None:
        details.append(view.score_change(old, place.score))
    judged = verdict(view.words, meeting == now_at, place.cost, place.moves is not None)
    is_known = judged["state"] == "free" and not view.draft.instance.is_scored
    return judged | {
        "spot": {
            "day": WEEKDAYS[meeting.day],
            "start": clock(meeting.start),
            "room": meeting.room,
            "weeks": f"weeks {week_ranges(meeting.weeks)}",
        },
        **_in_the_grid(view, meeting),
        "when": say.phrases.when(meeting),
        "where": say.where(meeting),
        "weeks": say.weeks(meeting.weeks),
        "details": details,
        "pending": judged["pending"] and not is_known,
        "listed": place.moves is not None and is_listed,
        "inTheWay": view.keys(place.in_the_way),
        "moves": [
            {"key": view.key(move.before), **_in_the_grid(view, move.after)}
            for move in moves
            if move.before and move.after
        ],
    }


def _in_the_grid(view: View, meeting: Meeting) -> dict[str, int]:
    day = view.draft.instance.weekdays.index(meeting.day)
    return {"day": day, "at": meeting.start, "minutes": meeting.end - meeting.start}
