"""`Draft`: an unfinished timetable and the steps that a planner takes on it."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from datetime import date
from threading import Event
from typing import Any

from blockplan import arguments, files
from blockplan.blocks import formats
from blockplan.blocks.check import violations
from blockplan.blocks.draft import file
from blockplan.blocks.draft.catalogue import Catalogue
from blockplan.blocks.draft.position import Position
from blockplan.blocks.draft.records import (
    BrokenRule,
    DraftError,
    Entries,
    Entry,
    Hold,
    Key,
    Outcome,
    Place,
    key_of,
)
from blockplan.blocks.draft.steering import Found, Limit, Refuted, Steering
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Move, Plan, Unit
from blockplan.blocks.score import score
from blockplan.progress import Progress
from blockplan.wording import Wording

_EFFORT = 2
_SECONDS_PER_PLACE = 10
_MOST_UNDOS = 200


class Draft:
    """A timetable in the making, which may have gaps and may break rules.

    It starts empty, or from a `plan` or a saved draft. What the planner places or pins is
    *decided*, and `plan_rest` never moves it. A pinned unit does not give way to others either.
    Each step is one `undo`, or raises `DraftError` and changes nothing.
    """

    def __init__(
        self,
        source: files.StrPath | dict[str, Any] | Instance,
        plan: file.PlanSource | None = None,
        *,
        language: str = "en",
    ) -> None:
        self._words = Wording(language)
        self._steering = Steering(formats.load(source), self._words)
        self._catalogue = Catalogue(self.instance, self._steering.ends, self._words)
        entries, self._left_out = self._catalogue.fit(() if plan is None else file.read(plan))
        self._now = Position(self._steering, entries)
        self._past: deque[Entries] = deque(maxlen=_MOST_UNDOS)
        self._future: list[Entries] = []

    @property
    def instance(self) -> Instance:
        return self._steering.instance

    @property
    def units(self) -> tuple[Unit, ...]:
        """All that are placed, by group and then by start."""
        return self._now.units

    @property
    def decided(self) -> frozenset[Unit]:
        """Those that the planner placed or pinned."""
        return frozenset(e.unit for e in self._now.entries.values() if e.hold != "loose")

    @property
    def pinned(self) -> frozenset[Unit]:
        """Those that the planner pinned."""
        return frozenset(e.unit for e in self._now.entries.values() if e.hold == "pinned")

    @property
    def fixed(self) -> frozenset[Unit]:
        """Those that the instance itself pins. They are always placed, and no step changes them."""
        return frozenset(self._catalogue.fixed.values())

    @property
    def unplaced(self) -> tuple[Key, ...]:
        """Each group and practical still to place, with all choices in a pool that is not full."""
        return self._now.survey.unplaced

    @property
    def broken(self) -> tuple[BrokenRule, ...]:
        """What is wrong, leaving aside what further units could mend."""
        return self._now.survey.broken

    @property
    def left_out(self) -> tuple[Unit, ...]:
        """The units of the plan last loaded for which the instance has no such place."""
        return self._left_out

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def unit(self, group: str, practical: str) -> Unit | None:
        """Where the group has the practical, if it is placed."""
        self._catalogue.check_names(group, practical)
        entry = self._now.entries.get((group, practical))
        return entry.unit if entry else None

    def places(
        self,
        group: str,
        practical: str,
        start: date | str | None = None,
        site: str | None = None,
        *,
        search: bool = True,
        explain: bool = True,
        cancel: Event | None = None,
    ) -> list[Place]:
        """Where the unit can go, fewest moves of others first, and then where it can't.

        `start` and `site` narrow the choice. With `search=False` the answer comes at once, and
        counts only the units that are directly in the way. `explain=False` does not ask why a
        search found no plan. Once `cancel` is set, the places left are not searched.
        """
        self._catalogue.check_names(group, practical)
        first = None if start is None else self._catalogue.day(start)
        now = self._now
        places = [
            place
            for place in now.places((group, practical))
            if first in (None, place.unit.start) and site in (None, place.unit.site)
        ]
        if search:
            places = [
                now.searched(place, _EFFORT, Limit(_SECONDS_PER_PLACE, cancel), explain)
                for place in places
            ]
        return sorted(
            places, key=lambda p: (p.cost is None, search and p.moves is None, p.cost or 0)
        )

    def place(
        self,
        group: str,
        practical: str,
        start: date | str,
        site: str | None = None,
        *,
        make_room: bool = False,
    ) -> tuple[Move, ...]:
        """Put the unit there, whatever rules that breaks.

        With `make_room`, others move as `places` says, and their moves are returned.
        """
        return self._put((self._catalogue.unit(group, practical, start, site),), make_room)

    def move(
        self,
        group: str,
        practical: str,
        start: date | str | None = None,
        site: str | None = None,
        *,
        make_room: bool = False,
    ) -> tuple[Move, ...]:
        """As `place`, for a placed unit, which keeps its start or its site if none is given."""
        unit = self._placed(group, practical)
        start, site = start or unit.start, site or unit.site
        return self.place(group, practical, start, site, make_room=make_room)

    def swap(self, one: Key, other: Key, *, make_room: bool = False) -> tuple[Move, ...]:
        """Let two units, each a group and a practical, trade their times.

        Units of one practical trade their sites too.
        """
        pair = self._placed(*one), self._placed(*other)
        if pair[0] == pair[1]:
            raise DraftError(self._words.t("A unit can't be swapped with itself."))
        others = (entry.unit for entry in self._now.others(*map(key_of, pair)))
        if not (swapped := self._steering.swapped(others, *pair)):
            message = self._words.t("These two don't fit into the calendar at each other's time.")
            raise DraftError(message)
        return self._put(swapped, make_room)

    def pin(self, group: str | None = None, practical: str | None = None) -> None:
        """Pin a unit. Leave a name out to pin all of a group, of a practical, or of the draft."""
        self._hold(group, practical, "pinned")

    def unpin(self, group: str | None = None, practical: str | None = None) -> None:
        """Leave the units where they are, but take back the decision: the search may move them."""
        self._hold(group, practical, "loose")

    def remove(self, group: str | None = None, practical: str | None = None) -> None:
        """Take a unit off the timetable. With a name left out, all that are not pinned."""
        if group is not None and practical is not None:
            self._require_movable(self._placed(group, practical))
        gone = {key for key, e in self._chosen(group, practical).items() if e.hold != "pinned"}
        self._step({key: e for key, e in self._now.entries.items() if key not in gone})

    def plan_rest(
        self,
        time_limit: float | None = 60,
        seed: int = 0,
        *,
        cancel: Event | None = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> Outcome:
        """Make the plan whole. Decided units stay, and of the others as few as can be move.

        Setting `cancel` ends the search; if it was improving a plan, the best so far is kept.
        """
        t, now = self._words.t, self._now
        limit = Limit(arguments.seconds(time_limit), cancel)
        seed = arguments.seed(seed)
        match self._steering.rest(list(now.entries.values()), seed, limit, progress):
            case Found(moves):
                self._step(_moved(now.entries, moves))
                moved = tuple(move for move in moves if move.before)
                return Outcome("solved", t("The plan is whole and keeps every rule."), moved)
            case Refuted(suspects):
                conflict, clash = now.clash(suspects, limit)
                message = self._steering.say.clash(conflict, clash)
                return Outcome("infeasible", message, clash=clash, conflict=conflict)
        if limit.cancelled:
            return Outcome("cancelled", t("The search was cancelled. Nothing has changed."))
        return Outcome(
            "unknown", t("The time is up, with no plan and no proof that there is none.")
        )

    def undo(self) -> None:
        if not self._past:
            raise DraftError(self._words.t("There is nothing to undo."))
        self._future.append(self._now.entries)
        self._now = Position(self._steering, self._past.pop())

    def redo(self) -> None:
        if not self._future:
            raise DraftError(self._words.t("There is nothing to redo."))
        self._past.append(self._now.entries)
        self._now = Position(self._steering, self._future.pop())

    def load(self, plan: file.PlanSource) -> None:
        """Replace all with a plan or a saved draft, as one step."""
        entries, self._left_out = self._catalogue.fit(file.read(plan))
        self._step(entries)

    def save(self, path: files.StrPath) -> None:
        """Write the units and the decisions as JSON, which `Draft(source, path)` reopens."""
        file.check_name(path)
        files.write_atomically(path, file.to_text(self.to_dict()))

    def to_dict(self) -> dict[str, Any]:
        """The draft as `save` writes it."""
        return file.to_dict(self.to_plan(), self._now.entries)

    def to_plan(self) -> Plan:
        """`solved` if it passes `check`; otherwise `unknown`, with the units as `partial`."""
        if violations(self.instance, self.units):
            return Plan("unknown", partial=self.units)
        points = score(self.instance, self.units).total if self.instance.is_scored else None
        return Plan("solved", self.units, score=points)

    def _placed(self, group: str, practical: str) -> Unit:
        if (unit := self.unit(group, practical)) is None:
            name = self._steering.say.name(group, practical)
            raise DraftError(self._words.t("{unit} is not placed yet.", unit=name))
        return unit

    def _require_movable(self, unit: Unit) -> None:
        t, key = self._words.t, key_of(unit)
        name = self._steering.say.name(*key)
        if key in self._catalogue.fixed:
            raise DraftError(t("{unit} is fixed in the instance. Change it there.", unit=name))
        if key in self._now.entries and self._now.entries[key].hold == "pinned":
            raise DraftError(t("{unit} is pinned. Unpin it first.", unit=name))

    def _chosen(self, group: str | None, practical: str | None) -> dict[Key, Entry]:
        self._catalogue.check_names(group, practical)
        return {
            key: entry
            for key, entry in self._now.entries.items()
            if group in (None, key[0]) and practical in (None, key[1])
            if key not in self._catalogue.fixed
        }

    def _hold(self, group: str | None, practical: str | None, hold: Hold) -> None:
        if group is not None and practical is not None:
            unit = self._placed(group, practical)
            if hold == "loose" and key_of(unit) in self._catalogue.fixed:
                self._require_movable(unit)
        held = {key: Entry(e.unit, hold) for key, e in self._chosen(group, practical).items()}
        self._step({**self._now.entries, **held})

    def _put(self, new: tuple[Unit, ...], make_room: bool) -> tuple[Move, ...]:
        for unit in new:
            self._require_movable(unit)
        moves = self._room(new) if make_room else ()
        placed = {key_of(unit): Entry(unit, "placed") for unit in new}
        self._step(_moved(self._now.entries, moves) | placed)
        return moves

    def _room(self, new: tuple[Unit, ...]) -> tuple[Move, ...]:
        limit = Limit(_SECONDS_PER_PLACE, None)
        match self._now.room(new, _EFFORT, limit):
            case Found(moves):
                return moves
            case Refuted(suspects):
                raise DraftError(self._steering.say.clash(*self._now.clash(suspects, limit)))
        raise DraftError(self._words.t("A short search found no way to make room."))

    def _step(self, entries: Entries) -> None:
        if entries != self._now.entries:
            self._past.append(self._now.entries)
            self._future.clear()
            self._now = Position(self._steering, entries)


def _moved(entries: Entries, moves: Iterable[Move]) -> dict[Key, Entry]:
    """Where the search has put a unit, the planner has decided nothing."""
    result = dict(entries)
    for move in moves:
        if move.after:
            result[key_of(move.after)] = Entry(move.after, "loose")
        elif move.before:
            del result[key_of(move.before)]
    return result
