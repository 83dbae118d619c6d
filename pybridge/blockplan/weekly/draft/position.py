"""One state of a draft. It never changes, so it keeps what the engine has said about it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from blockplan.drafting.limit import Limit
from blockplan.weekly.draft.catalogue import Catalogue
from blockplan.weekly.draft.records import BrokenRule, Holds, Meetings, Place, when
from blockplan.weekly.draft.steering import Steering, Stuck, Wanted
from blockplan.weekly.instance import Class, ClassKey
from blockplan.weekly.plan import Meeting, Move
from blockplan.weekly.score import score


class Position:
    """In its questions, `lifted` are the meetings that the planner takes off for the new ones."""

    def __init__(self, steering: Steering, catalogue: Catalogue, holds: Holds) -> None:
        self.holds = holds
        self._steering, self._instance = steering, steering.instance
        order = {key: n for n, key in enumerate(self._instance.classes)}
        rank = self._instance.rank
        self.meetings = tuple(
            sorted(holds, key=lambda m: (order[m.class_key], rank(m.day), m.start))
        )
        self._of_class: dict[ClassKey, list[Meeting]] = defaultdict(list)
        for meeting in self.meetings:
            self._of_class[meeting.class_key].append(meeting)
        self._catalogue = catalogue
        self.fixed = catalogue.fixed(holds)
        self._held = self.fixed | {one for one, hold in holds.items() if hold == "pinned"}
        self._answers: dict[tuple[Meetings, Meetings], tuple[Move, ...] | Stuck | None] = {}

    def of_class(self, key: ClassKey) -> Meetings:
        """In the order of the week."""
        return tuple(self._of_class.get(key, ()))

    @cached_property
    def unplaced(self) -> tuple[ClassKey, ...]:
        return tuple(
            key
            for key, of in self._instance.classes.items()
            for _ in range(of.course.meetings - len(self.of_class(key)))
        )

    @cached_property
    def broken(self) -> tuple[BrokenRule, ...]:
        return self._steering.broken(self.meetings)

    @cached_property
    def score(self) -> int | None:
        return self._score(self.meetings)

    def _score(self, meetings: Iterable[Meeting]) -> int | None:
        return score(self._instance, meetings).total if self._instance.is_scored else None

    def without(self, lifted: Meetings) -> Holds:
        return {one: hold for one, hold in self.holds.items() if one not in lifted}

    def with_siblings(self, lifted: Meetings, meeting: Meeting) -> tuple[Meetings, Meetings]:
        """What is lifted and what is new, as the rest of its class follows it into other weeks."""
        siblings = self.of_class(meeting.class_key)
        behind = [one for one in siblings if one not in lifted and one.weeks != meeting.weeks]
        return (*lifted, *behind), (meeting, *(replace(one, weeks=meeting.weeks) for one in behind))

    def places(self, lifted: Meetings, of: Class, wanted: Iterable[Wanted]) -> list[Place]:
        found = self._steering.places(self.meetings, lifted, self._held, of, wanted)
        return [self._beside_siblings(lifted, place) for place in found]

    def is_taken(self, lifted: Meetings, meeting: Meeting) -> bool:
        """Whether another meeting of its class has the same day and start."""
        own = (one for one in self.of_class(meeting.class_key) if one not in lifted)
        return any((one.day, one.start) == (meeting.day, meeting.start) for one in own)

    def unfixed(self, lifted: Meetings, new: Meetings) -> Meeting | None:
        """A fixed meeting that the new ones would take from where the instance wants it."""
        if not (fixed := [one for one in lifted if one in self.fixed]):
            return None
        kept = {(one.class_key, when(one)) for one in self._catalogue.fixed(new)}
        return next((one for one in fixed if (one.class_key, when(one)) not in kept), None)

    def _beside_siblings(self, lifted: Meetings, place: Place) -> Place:
        """Other weeks are free only if they are so for each meeting of the class."""
        if unfixed := self.unfixed(lifted, (place.meeting,)):
            return Place(place.meeting, None, reason=self._steering.say.fixed(unfixed))
        if self.is_taken(lifted, place.meeting):
            reason = self._steering.say.words.t("The class has a meeting then already.")
            return Place(place.meeting, None, reason=reason)
        gone, new = self.with_siblings(lifted, place.meeting)
        if not new[1:]:
            return place
        meetings, of = (*self.without(gone), *new), self._instance.classes[new[0].class_key]
        own = [
            self._steering.places(meetings, (one,), {*self._held, *new}, of, [_just(one)])[0]
            for one in new
        ]
        if stuck := next((one for one in own if one.cost is None), None):
            return replace(stuck, meeting=place.meeting)
        others = tuple(dict.fromkeys(other for one in own for other in one.in_the_way))
        reason = " ".join(one.reason for one in own if one.reason)
        return Place(place.meeting, len(others), others, reason, None if others else ())

    def displaced(
        self, lifted: Meetings, new: Meetings, limit: Limit
    ) -> tuple[Move, ...] | Stuck | None:
        """Asked twice, it answers the same: what a planner was shown is what happens."""
        if (lifted, new) not in self._answers:
            answer = self._steering.displaced(self.without(lifted), self._held, new, limit)
            if limit.cancelled:
                return answer
            self._answers[lifted, new] = answer
        return self._answers[lifted, new]

    def searched(self, place: Place, lifted: Meetings, limit: Limit) -> Place:
        """The place, with what a search finds out about it."""
        gone, new = self.with_siblings(lifted, place.meeting)
        moves = self.displaced(gone, new, limit) if place.cost else place.moves
        if moves is None or isinstance(moves, Stuck):
            return place
        left = {*gone, *(move.before for move in moves)}
        come = (move.after for move in moves if move.after)
        after = [*new, *come, *(one for one in self.meetings if one not in left)]
        return replace(place, cost=len(moves), moves=moves, score=self._score(after))


def _just(meeting: Meeting) -> Wanted:
    return Wanted([meeting.day], [meeting.start], [meeting.room], [meeting.weeks])
