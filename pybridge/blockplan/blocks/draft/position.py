"""One state of a draft. It never changes, so it keeps what the engine has said about it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from blockplan.blocks.draft.records import Entries, Entry, Key, Place, key_of
from blockplan.blocks.draft.steering import Answer, Found, Limit, Refuted, Steering, Survey
from blockplan.blocks.explain import clash
from blockplan.blocks.instance import Pin
from blockplan.blocks.plan import Conflict, Unit


class Position:
    def __init__(self, steering: Steering, entries: Entries) -> None:
        self.entries = entries
        self._steering = steering
        self._places: dict[Key, list[Place]] = {}
        self._rooms: dict[tuple[tuple[Unit, ...], int], Answer] = {}
        self._survey: Survey | None = None

    @cached_property
    def units(self) -> tuple[Unit, ...]:
        """By group, and then by start."""
        rank = {group.name: n for n, group in enumerate(self._steering.instance.groups)}
        units = (entry.unit for entry in self.entries.values())
        return tuple(sorted(units, key=lambda unit: (rank[unit.group], unit.start)))

    @property
    def survey(self) -> Survey:
        if self._survey is None:
            self._survey = self._steering.survey(self.units)
        return self._survey

    def others(self, *keys: Key) -> list[Entry]:
        return [entry for key, entry in self.entries.items() if key not in keys]

    def places(self, key: Key) -> list[Place]:
        if key not in self._places:
            self._places[key] = self._steering.places(self.others(key), key)
        return self._places[key]

    def room(self, new: tuple[Unit, ...], effort: int, limit: Limit) -> Answer:
        """Asked twice, it answers the same: what a planner was shown is what happens."""
        if (new, effort) not in self._rooms:
            answer = self._steering.room(self.others(*map(key_of, new)), new, effort, limit)
            if limit.cancelled:
                return answer
            self._rooms[new, effort] = answer
        return self._rooms[new, effort]

    def searched(self, place: Place, effort: int, limit: Limit, explain: bool) -> Place:
        """The place, with what a search finds out about it."""
        if place.cost is None:
            return place
        match self.room((place.unit,), effort, limit):
            case Found(moves, fewest):
                cost = sum(move.before is not None for move in moves)
                return replace(place, cost=cost, moves=moves, exact=fewest or cost <= place.cost)
            # If the pins or the instance leave no plan anyway, the place is not to blame.
            case Refuted(suspects) if not isinstance(self.room((), effort, limit), Refuted):
                return self._refuted(place, suspects, limit, explain)
        return place

    def _refuted(
        self, place: Place, suspects: Sequence[Unit], limit: Limit, explain: bool
    ) -> Place:
        if not explain or limit.is_set():
            return replace(place, cost=None, reason=self._steering.words.t("No plan has it there."))
        conflict, blamed = self.clash(suspects, limit)
        pins = tuple(unit for unit in blamed if unit != place.unit)
        say = self._steering.say
        return replace(
            place, cost=None, reason=say.with_pins(say.why(conflict, blamed), pins), pins=pins
        )

    def clash(self, suspects: Sequence[Unit], limit: Limit) -> tuple[Conflict, tuple[Unit, ...]]:
        """Why no plan has all the suspects, and which of them are to blame."""
        conflict = clash(
            self._steering.instance,
            [Pin(unit.group, unit.practical, unit.start, unit.site) for unit in suspects],
            limit.seconds_left,
            cancel=limit,
            language=self._steering.words.language,
        )
        blamed = {(rule.group, rule.practical) for rule in conflict.rules if rule.rule == "fixed"}
        return conflict, tuple(unit for unit in suspects if key_of(unit) in blamed)
