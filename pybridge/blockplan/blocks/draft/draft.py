"""`Draft`: an unfinished timetable and the steps that a planner takes on it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from datetime import date
from threading import Event
from typing import Any

from blockplan import arguments, files
from blockplan.blocks import formats
from blockplan.blocks.check import violations
from blockplan.blocks.draft import file
from blockplan.blocks.draft.catalogue import Catalogue
from blockplan.blocks.draft.position import Position, Units
from blockplan.blocks.draft.records import BrokenRule, Holds, Key, Place, Remaining, key_of
from blockplan.blocks.draft.steering import Found, Refuted, Steering
from blockplan.blocks.instance import Instance
from blockplan.blocks.past import Past
from blockplan.blocks.plan import Conflict, Move, Plan, Unit
from blockplan.blocks.score import score
from blockplan.drafting.draft import CommonDraft, Loaded, PlanSource
from blockplan.drafting.limit import Limit
from blockplan.drafting.outcome import Outcome
from blockplan.errors import DraftError
from blockplan.progress import Progress
from blockplan.wording import Wording

_SECONDS_PER_PLACE = 10

Day = date | str


class Draft(CommonDraft[Unit]):
    """A timetable in the making, which may have gaps and may break rules.

    It starts empty, or from a `plan` or a saved draft. What the planner places or pins is
    *decided*, and `plan_rest` never moves it. A pinned unit does not give way to others either.
    Each step is one `undo`, or raises `DraftError` and changes nothing.

    A unit is named by its group and its practical. Where the group has the practical several
    times, `on` gives a day of the unit that is meant.

    With `keep_before`, the units that start before that day have *begun*. No step changes them,
    and none puts a unit before that day.
    """

    def __init__(
        self,
        source: files.StrPath | dict[str, Any] | Instance,
        plan: PlanSource | None = None,
        *,
        language: str = "en",
        keep_before: Day | None = None,
    ) -> None:
        words = Wording(language)
        self._steering = Steering(formats.load(source), words)
        self._catalogue = Catalogue(self._steering)
        super().__init__(words, plan)
        self.keep_before = keep_before

    def _at_first(self) -> Holds:
        return dict.fromkeys(self.fixed, "loose")

    def _read(self, plan: PlanSource) -> Loaded[Unit]:
        held, warnings = file.read(plan, self.instance)
        return Loaded(*self._catalogue.fit(held), warnings)

    @property
    def keep_before(self) -> date | None:
        return self._keep_before

    @keep_before.setter
    def keep_before(self, day: Day | None) -> None:
        self._keep_before = None if day is None else self._catalogue.day(day)
        self._position = self._position_of(self._history.now, self._steering)

    @property
    def begun(self) -> frozenset[Unit]:
        """Those that start before `keep_before`."""
        return frozenset(filter(self._now.steering.has_begun, self.units))

    @property
    def instance(self) -> Instance:
        return self._steering.instance

    @property
    def units(self) -> tuple[Unit, ...]:
        """All that are placed, by group and then by start."""
        return self._now.units

    @property
    def fixed(self) -> frozenset[Unit]:
        """Those that the instance itself pins. They are always placed, and no step changes them."""
        return self._catalogue.fixed

    @property
    def unplaced(self) -> tuple[Key, ...]:
        """The group and practical of each unit still to place, with all choices in a pool."""
        return tuple(
            (group, practical)
            for group, left in self.remaining.items()
            for practical in (*left.must, *(p for p in left.choices if p not in left.must))
        )

    @property
    def remaining(self) -> Mapping[str, Remaining]:
        """What each group must and may still take."""
        return self._now.survey.remaining

    @property
    def broken(self) -> tuple[BrokenRule, ...]:
        """What is wrong, leaving aside what further units could mend."""
        return self._now.survey.broken

    @property
    def lacking(self) -> tuple[BrokenRule, ...]:
        """The rules that the draft does not keep yet, but that further units could mend."""
        return self._now.survey.lacking

    def unit(self, group: str, practical: str, on: Day | None = None) -> Unit | None:
        """Where the group has the practical, if it is placed."""
        self._catalogue.check_names(group, practical)
        units = self._now.taken((group, practical))
        if on is not None:
            day = self._catalogue.day(on)
            # Of two that overlap, the later one: so each unit is found by its start.
            units = tuple(unit for unit in units if unit.start <= day <= unit.end)[-1:]
        if len(units) > 1:
            raise self._ambiguous(units)
        return units[0] if units else None

    def is_repeated(self, group: str, practical: str) -> bool:
        """Whether the group may take the practical more than once."""
        return self._catalogue.most((group, practical)) > 1

    def places(
        self,
        group: str,
        practical: str,
        start: Day | None = None,
        site: str | None = None,
        *,
        on: Day | None = None,
        search: bool = True,
        explain: bool = True,
        cancel: Event | None = None,
    ) -> list[Place]:
        """Where `place` can put the unit, fewest moves of others first, and then where it can't.

        `start` and `site` narrow the choice. With `search=False` the answer comes at once, and
        counts only the units that are directly in the way. `explain=False` does not ask why a
        search found no plan. Once `cancel` is set, the places left are not searched.
        """
        first = None if start is None else self._catalogue.day(start)
        now, lifted = self._now, self._lifted(group, practical, first, on)
        for unit in filter(now.steering.has_begun, lifted):
            self._require_movable(unit)
        places = [
            place
            for place in now.places((group, practical), lifted)
            if first in (None, place.unit.start) and site in (None, place.unit.site)
        ]
        if search:
            places = [
                now.searched(place, lifted, Limit(_SECONDS_PER_PLACE, cancel), explain)
                for place in places
            ]
        return sorted(
            places,
            key=lambda p: (p.cost is None, search and p.moves is None, p.cost or 0, p.unit.start),
        )

    def place(
        self,
        group: str,
        practical: str,
        start: Day,
        site: str | None = None,
        *,
        on: Day | None = None,
        make_room: bool = False,
    ) -> tuple[Move, ...]:
        """Put the unit there, whatever rules that breaks. Without `on`, a repeat is added.

        With `make_room`, others move as `places` says, and their moves are returned.
        """
        unit = self._catalogue.unit(group, practical, start, site)
        return self._put(self._lifted(group, practical, unit.start, on), (unit,), make_room)

    def move(
        self,
        group: str,
        practical: str,
        start: Day | None = None,
        site: str | None = None,
        *,
        on: Day | None = None,
        make_room: bool = False,
    ) -> tuple[Move, ...]:
        """As `place`, for a placed unit, which keeps its start or its site if none is given."""
        unit = self._placed(group, practical, on)
        start, site = start or unit.start, site or unit.site
        return self.place(group, practical, start, site, on=unit.start, make_room=make_room)

    def swap(
        self,
        one: Key | tuple[str, str, Day | None],
        other: Key | tuple[str, str, Day | None],
        *,
        make_room: bool = False,
    ) -> tuple[Move, ...]:
        """Let two units, each a group, a practical and perhaps a day, trade their times.

        Units of one practical trade their sites too.
        """
        pair = self._placed(*one), self._placed(*other)
        if pair[0] == pair[1]:
            raise DraftError(self._words.t("A turn can't be swapped with itself."))
        if not (swapped := self._now.steering.swapped(self._now.without(pair), *pair)):
            message = self._words.t("These two don't fit into the calendar at each other's time.")
            raise DraftError(message)
        return self._put(pair, swapped, make_room)

    def pin(
        self, group: str | None = None, practical: str | None = None, on: Day | None = None
    ) -> None:
        """Pin a unit. Leave a name out to pin all of a group, of a practical, or of the draft."""
        self._hold((u for u in self._chosen(group, practical, on) if u not in self.fixed), "pinned")

    def unpin(
        self, group: str | None = None, practical: str | None = None, on: Day | None = None
    ) -> None:
        """Leave the units where they are, but take back the decision: the search may move them."""
        units = self._chosen(group, practical, on)
        if group is not None and practical is not None and self.fixed.issuperset(units):
            self._require_movable(units[0])
        self._hold(units, "loose")

    def remove(
        self, group: str | None = None, practical: str | None = None, on: Day | None = None
    ) -> None:
        """Take a unit off the timetable. With a name left out, all that are not pinned."""
        units, held = self._chosen(group, practical, on), self.pinned | self.fixed | self.begun
        if group is not None and practical is not None and held.issuperset(units):
            self._require_movable(units[0])
        self._step(unit for unit in units if unit not in held)

    def plan_rest(
        self,
        time_limit: float | None = 60,
        seed: int = 0,
        *,
        cancel: Event | None = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> Outcome[Unit, Move, Conflict]:
        """Make the plan whole. Decided units stay, and of the others as few as can be move.

        Setting `cancel` ends the search; if it was improving a plan, the best so far is kept.
        """
        t, now = self._words.t, self._now
        limit = Limit(arguments.seconds(time_limit), cancel)
        seed = arguments.seed(seed)
        match now.steering.rest(now.holds, seed, limit, progress):
            case Found(moves, _, bound):
                self._step(moves=moves)
                moved = tuple(move for move in moves if move.before)
                message = t("The plan is whole and keeps every rule.")
                if bound is not None:
                    points = score(self.instance, self.units).total
                    kept_loose = not moved and "loose" in now.holds.values()
                    message += " " + self._steering.say.nearness(points, bound, kept_loose)
                return Outcome("solved", message, moved)
            case Refuted(suspects):
                conflict, clash = now.clash(suspects, limit)
                message = self._steering.say.clash(conflict, clash)
                return Outcome("infeasible", message, clash=clash, conflict=conflict)
        return self._undecided(limit)

    def to_dict(self) -> dict[str, Any]:
        return file.to_dict(self.to_plan(), self._now.holds)

    def to_plan(self) -> Plan:
        """`solved` if it passes `check`; otherwise `unknown`, with the units as `partial`."""
        if violations(self.instance, self.units):
            return Plan("unknown", partial=self.units)
        points = score(self.instance, self.units).total if self.instance.is_scored else None
        return Plan("solved", self.units, score=points)

    @property
    def _now(self) -> Position:
        # Read once, as the editor asks for places in other threads.
        position, holds = self._position, self._history.now
        if position.holds is not holds:
            position = self._position = self._position_of(holds, position.steering)
        return position

    def _position_of(self, holds: Holds, steering: Steering) -> Position:
        past = None
        if (day := self._keep_before) is not None:
            begun = (unit for unit in holds if unit.start < day)
            past = Past.of(self.instance, sorted(begun, key=lambda u: (u.start, *key_of(u))), day)
        return Position(steering.keeping(past), holds, self.fixed)

    def _placed(self, group: str, practical: str, on: Day | None = None) -> Unit:
        if unit := self.unit(group, practical, on):
            return unit
        t, name = self._words.t, self._steering.say.name(group, practical)
        if on is None:
            raise DraftError(t("{unit} is not placed yet.", unit=name))
        day = self._words.day(self._catalogue.day(on), weekday=True)
        raise DraftError(t("There is no {unit} on {day}.", unit=name, day=day))

    def _ambiguous(self, units: Units) -> DraftError:
        text = self._words.t(
            "{unit} is placed {n} times: {places}. Name one by a day of it, as in on={day}.",
            unit=self._steering.say.name(*key_of(units[0])),
            n=len(units),
            places="; ".join(map(self._steering.say.where, units)),
            day=repr(units[0].start.isoformat()),
        )
        return DraftError(text)

    def _lifted(self, group: str, practical: str, start: date | None, on: Day | None) -> Units:
        """The unit, if any, that one from this start takes the place of."""
        self._catalogue.check_names(group, practical)
        if on is not None:
            return (self._placed(group, practical, on),)
        taken = self._now.taken((group, practical))
        if there := tuple(unit for unit in taken if unit.start == start):
            return there
        if len(taken) < self._catalogue.most((group, practical)):
            return ()
        return (self._placed(group, practical),)

    def _chosen(self, group: str | None, practical: str | None, on: Day | None) -> Units:
        self._catalogue.check_names(group, practical)
        if group is not None and practical is not None:
            taken = self._now.taken((group, practical))
            return taken if taken and on is None else (self._placed(group, practical, on),)
        day = None if on is None else self._catalogue.day(on)
        return tuple(
            unit
            for unit in self.units
            if group in (None, unit.group) and practical in (None, unit.practical)
            if day is None or unit.start <= day <= unit.end
        )

    def _require_movable(self, unit: Unit) -> None:
        t, name = self._words.t, self._steering.say.name(*key_of(unit))
        if unit in self.fixed:
            raise DraftError(t("{unit} is fixed in your file. Change it there.", unit=name))
        if self._now.steering.has_begun(unit):
            raise DraftError(t("{unit} has begun. Unlock the past to change it.", unit=name))
        if self._now.holds[unit] == "pinned":
            raise DraftError(t("{unit} is pinned. Unpin it first.", unit=name))

    def _put(self, lifted: Units, new: Units, make_room: bool) -> tuple[Move, ...]:
        for unit in lifted:
            self._require_movable(unit)
        for unit in new:
            if self._now.steering.has_begun(unit):
                text = "{day} has passed. Unlock the past to put something there."
                raise DraftError(self._words.t(text, day=self._words.day(unit.start)))
            if any(u.start == unit.start for u in self._now.taken(key_of(unit)) if u not in lifted):
                name, day = self._steering.say.name(*key_of(unit)), self._words.day(unit.start)
                raise DraftError(
                    self._words.t("Another {unit} starts on {day}.", unit=name, day=day)
                )
        moves = self._displaced(lifted, new) if make_room else ()
        self._step(lifted, moves, dict.fromkeys(new, "placed"))
        return moves

    def _displaced(self, lifted: Units, new: Units) -> tuple[Move, ...]:
        limit = Limit(_SECONDS_PER_PLACE, None)
        match self._now.displaced(lifted, new, limit):
            case Found(moves):
                return moves
            case Refuted(suspects):
                raise DraftError(self._steering.say.clash(*self._now.clash(suspects, limit)))
        raise DraftError(self._words.t("A short search found no way to make room."))
