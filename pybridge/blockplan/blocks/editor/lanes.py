"""The places of a unit as a tab draws them: a mark for each start, in a lane for each site."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import Any

from blockplan.blocks.draft import Draft, Place
from blockplan.blocks.draft.records import key_of
from blockplan.blocks.editor.view import View
from blockplan.blocks.pages.axis import Stretch
from blockplan.blocks.plan import Move, Unit
from blockplan.blocks.score import score
from blockplan.editor.marks import listed_moves, verdict
from blockplan.publishing.names import by_name


class Lanes:
    def __init__(self, draft: Draft, view: View, group: str, name: str, on: str | None) -> None:
        self._view = view
        self._words = view.words
        is_further = on is None and draft.is_repeated(group, name)
        self._now_at = None if is_further else draft.unit(group, name, on)
        self._practical = practical = next(p for p in draft.instance.practicals if p.name == name)
        self._repeats = {unit.start for unit in draft.units if key_of(unit) == (group, name)}
        self._axis = axis = view.grid.axis
        timeline, days = axis.timeline, axis.timeline.days
        single_days = [range(n, n + 1) for n in range(len(days))]
        periods = {"days": single_days, "weeks": timeline.weeks, "months": timeline.months}
        self._starts = {
            days[period[0]]: axis.stretch(days[period[0]], days[period[-1]])
            for period in periods[practical.length[0]]
        }

    def all_marks(self, places: Sequence[Place]) -> list[dict[str, Any]]:
        """By site and start, with a mark too where the calendar has no place."""
        by_spot = {(place.unit.site, place.unit.start): place for place in places}
        return [
            self.mark(by_spot[site, start]) if (site, start) in by_spot else self._gap(site, start)
            for site in tuple(ward.name for ward in by_name(self._practical.sites)) or (None,)
            for start in self._starts
        ]

    def mark(self, place: Place) -> dict[str, Any]:
        unit, moves = place.unit, place.moves or ()
        judged = verdict(self._words, unit == self._now_at, place.cost, place.moves is not None)
        if judged["state"] == "free" and (n := len(moves)):
            added = self._words.count(n, "{n} turn is added", "{n} turns are added")
            judged |= {"state": "moves", "sign": f"+{n}", "verdict": added}
        details, is_listed = listed_moves(self._words, list(map(self._move, moves)))
        if place.moves is not None and self._view.score is not None:
            details.append(self._new_score(unit, place.moves, self._view.score))
        return judged | {
            **self._spot(unit.site, unit.start),
            "when": self._words.dates(unit.start, unit.end),
            "details": details or ([place.reason] if place.reason else []),
            "listed": place.moves is not None and is_listed,
            "columns": self._columns(unit),
            "pins": self._view.keys(place.pins),
            "moves": [
                self._view.key(moved) | {"columns": move.after and self._columns(move.after)}
                for move in moves
                if (moved := move.before or move.after)
            ],
        }

    def _new_score(self, unit: Unit, moves: Sequence[Move], old: int) -> str:
        grid = self._view.grid
        gone = {self._now_at, *(move.before for move in moves)}
        come = [move.after for move in moves if move.after]
        new = score(grid.instance, [unit, *come, *(u for u in grid.units if u not in gone)]).total
        return self._view.score_change(old, new)

    def _gap(self, site: str | None, start: date) -> dict[str, Any]:
        t, is_taken = self._words.t, start in self._repeats
        if is_taken:
            why = t("The group has this practical there already.")
        else:
            why = t("It would run into a break or past the last day.")
        return self._spot(site, start) | {
            "state": "taken" if is_taken else "gap",
            "sign": "",
            "when": self._words.day(start),
            "verdict": t("It can't go there"),
            "details": [why],
            "cost": None,
            "columns": None,
            "pins": [],
            "moves": [],
        }

    def _spot(self, site: str | None, start: date) -> dict[str, Any]:
        return {"spot": {"start": start.isoformat(), "site": site}, "at": _css(self._starts[start])}

    def _columns(self, unit: Unit) -> str:
        return _css(self._axis.stretch(unit.start, unit.end))

    def _move(self, move: Move) -> str:
        say = self._view.say
        if move.after:
            to = self._words.day(move.after.start, year=False), move.after.site
            change = "→" if move.before else "+"
            return f"{say.name(*key_of(move.after))} {change} {', '.join(filter(None, to))}"
        name = say.name(*key_of(move.before)) if move.before else ""
        return self._words.t("{unit} is given up", unit=name)


def _css(stretch: Stretch) -> str:
    return f"{stretch.column} / span {stretch.width}"
