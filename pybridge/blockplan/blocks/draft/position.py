"""One state of a draft. It never changes, so it keeps what the engine has said about it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

from blockplan.blocks.draft.records import Holds, Key, Place, key_of
from blockplan.blocks.draft.steering import Answer, Found, Refuted, Steering, Survey
from blockplan.blocks.explain import clash
from blockplan.blocks.instance import Pin
from blockplan.blocks.plan import Conflict, Unit
from blockplan.drafting.limit import Limit

_EFFORT = 2
_FEW = 5

Units = tuple[Unit, ...]


class Position:
    """In its questions, `lifted` are the units that the planner takes off for the new ones."""

    def __init__(self, steering: Steering, holds: Holds, fixed: Collection[Unit]) -> None:
        self.holds = holds
        self.steering = steering
        self._fixed = fixed
        self._places: dict[tuple[Key, Units], list[Place]] = {}
        self._answers: dict[tuple[Units, Units], Answer] = {}
        self._survey: Survey | None = None

    @cached_property
    def units(self) -> Units:
        """By group, and then by start."""
        rank = {group.name: n for n, group in enumerate(self.steering.instance.groups)}
        return tuple(sorted(self.holds, key=lambda u: (rank[u.group], u.start, u.practical)))

    @cached_property
    def _by_key(self) -> dict[Key, list[Unit]]:
        units = defaultdict(list)
        for unit in self.units:
            units[key_of(unit)].append(unit)
        return units

    def taken(self, key: Key) -> Units:
        """The group's units of the practical, by start."""
        return tuple(self._by_key.get(key, ()))

    @property
    def survey(self) -> Survey:
        if self._survey is None:
            self._survey = self.steering.survey(self.units)
        return self._survey

    def without(self, lifted: Units) -> Holds:
        others = dict(self.holds)
        for unit in lifted:
            del others[unit]
        return others

    def places(self, key: Key, lifted: Units) -> list[Place]:
        if (key, lifted) not in self._places:
            others = self.without(lifted)
            self._places[key, lifted] = self.steering.places(others, self._fixed, key)
        return self._places[key, lifted]

    def displaced(self, lifted: Units, new: Units, limit: Limit) -> Answer:
        """Asked twice, it answers the same: what a planner was shown is what happens."""
        if (lifted, new) not in self._answers:
            answer = self.steering.displaced(self.without(lifted), new, _EFFORT, limit)
            if limit.cancelled:
                return answer
            self._answers[lifted, new] = answer
        return self._answers[lifted, new]

    def searched(self, place: Place, lifted: Units, limit: Limit, explain: bool) -> Place:
        """The place, with what a search finds out about it."""
        if place.cost is None:
            return place
        match self.displaced(lifted, (place.unit,), limit):
            case Found(moves, fewest):
                cost = sum(move.before is not None for move in moves)
                return replace(place, cost=cost, moves=moves, exact=fewest or cost <= place.cost)
            # If the pins or the instance leave no plan anyway, the place is not to blame.
            case Refuted(suspects) if not isinstance(self.displaced((), (), limit), Refuted):
                return self._refuted(place, suspects, limit, explain)
        return place

    def _refuted(
        self, place: Place, suspects: Sequence[Unit], limit: Limit, explain: bool
    ) -> Place:
        if not explain or limit.is_set():
            return replace(place, cost=None, reason=self.steering.words.t("No plan has it there."))
        conflict, blamed = self.clash(suspects, limit)
        pins = tuple(unit for unit in blamed if unit != place.unit)
        say = self.steering.say
        return replace(
            place, cost=None, reason=say.with_pins(say.why(conflict, blamed), pins), pins=pins
        )

    def clash(self, suspects: Sequence[Unit], limit: Limit) -> tuple[Conflict, Units]:
        """Why no plan has all the suspects, and which of them are to blame."""
        conflict = clash(
            self.steering.instance,
            [Pin(unit.group, unit.practical, unit.start, unit.site) for unit in suspects],
            limit.seconds_left,
            cancel=limit,
            language=self.steering.words.language,
            past=self.steering.past,
        )
        keys = {(rule.group, rule.practical) for rule in conflict.rules if rule.rule == "fixed"}
        blamed = tuple(unit for unit in suspects if key_of(unit) in keys)
        needed = self._needed(blamed, limit)
        # Where no suspect is to blame, the cures must be looked for among the rules.
        is_settled = needed == blamed and (blamed or not suspects)
        return (conflict, blamed) if is_settled else self.clash(needed, limit)

    def _needed(self, blamed: Units, limit: Limit) -> Units:
        """A conflict is minimal only under its own rules, and has all pins on one group and
        practical as one. So each of those is tried by itself, and each of a few.
        """
        pins = Counter((pin.group, pin.practical) for pin in self.steering.instance.fixed)
        pins.update(map(key_of, blamed))
        for unit in [unit for unit in blamed if len(blamed) <= _FEW or pins[key_of(unit)] > 1]:
            fewer = tuple(other for other in blamed if other != unit)
            if isinstance(self.steering.displaced({}, fewer, _EFFORT, limit), Refuted):
                blamed = fewer
        return blamed
