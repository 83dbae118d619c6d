"""Puts a draft's questions to prolog/weekly/editor/weekly_steering.pl, and reads the answers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from blockplan.drafting.limit import Limit
from blockplan.engine import runtime
from blockplan.engine.terms import Term
from blockplan.progress import Progress
from blockplan.weekly import replanning
from blockplan.weekly.check import violations
from blockplan.weekly.draft.records import BrokenRule, Holds, Meetings, Place
from blockplan.weekly.draft.sentences import Sentences
from blockplan.weekly.explain import records
from blockplan.weekly.instance import Class, ClassKey, WeeklyInstance
from blockplan.weekly.plan import Conflict, Meeting, Move
from blockplan.weekly.terms import NONE, Terms

_FILE = "weekly/editor/weekly_steering"
_MEETINGS_REMEMBERED = 2**16


class Wanted(NamedTuple):
    """For each day and start, the best of these rooms and weeks. The first are preferred."""

    days: Sequence[int]
    starts: Sequence[int]
    rooms: Sequence[str | None]
    week_sets: Sequence[tuple[int, ...]]


class Stuck(NamedTuple):
    """Meetings that can't be moved are in the way or, with none, a rule is."""

    in_the_way: Meetings
    reason: str


class Refuted(NamedTuple):
    """These classes, as terms, have no timetable with the decisions on them."""

    classes: list[Term]


class Steering:
    def __init__(self, instance: WeeklyInstance, language: str) -> None:
        self.instance = instance
        self.say = Sentences(instance, language)
        self._terms = Terms(instance)
        self._facts = self._terms.facts()
        self._term = lru_cache(_MEETINGS_REMEMBERED)(self._terms.meeting_term)

    def broken(self, meetings: Meetings) -> tuple[BrokenRule, ...]:
        # The check is much quicker, but does not say which meetings are at fault.
        if not violations(self.instance, meetings, partial=True):
            return ()
        found = self._ask("broken", self._to_terms(meetings))
        return self.say.broken((why, self._to_meetings(terms)) for _, why, _, terms in found)

    def places(
        self,
        meetings: Meetings,
        lifted: Meetings,
        held: Collection[Meeting],
        of: Class,
        wanted: Iterable[Wanted],
    ) -> list[Place]:
        """As far as they can be judged without a search."""
        course, rank = self._terms.course[of.course.name], self.instance.rank
        asked = [
            (
                *("wanted", course, of.number, list(map(rank, days)), list(starts)),
                [NONE if room is None else self._terms.room[room] for room in rooms],
                list(map(list, week_sets)),
            )
            for days, starts, rooms, week_sets in wanted
        ]
        staying = sum(1 << n for n, meeting in enumerate(meetings) if meeting in held)
        terms = self._to_terms(meetings), self._to_terms(lifted), staying, asked

        @cache
        def numbered(bits: int) -> Meetings:
            return tuple(meetings[n] for n in _positions(bits))

        def place(spot: Sequence[Term], verdict: str, bits: int, why: Term) -> Place:
            meeting = self._terms.meeting(("meeting", course, of.number, *spot))
            others = numbered(bits)
            if verdict == "stuck":
                return Place(meeting, None, others, self.say.kept_out(why, others))
            if not others:
                return Place(meeting, 0, moves=())
            return Place(meeting, len(others), others, self.say.in_the_way(why, others))

        return [place(spot, *verdict) for _, *spot, verdict in self._ask("places", *terms)]

    def swapped(self, others: Iterable[Meeting], one: Meeting, other: Meeting) -> Meetings:
        pair = self._to_terms([one, other])
        return self._to_meetings(self._ask("swapped", self._to_terms(others), *pair))

    def displaced(
        self, others: Holds, held: Collection[Meeting], new: Meetings, limit: Limit
    ) -> tuple[Move, ...] | Stuck | None:
        """The moves of the others, after which the new meetings break no rule."""
        staying = (one for one in others if one in held)
        placed = (one for one, hold in others.items() if hold == "placed")
        terms = self._facts, *map(self._to_terms, (others, staying, placed, new))
        match limit.search(_FILE, "displaced", terms):
            case "moved", gone, come:
                return replanning.moves(self.instance, *map(self._to_meetings, (gone, come)))
            case "stuck", culprits, why:
                in_the_way = self._to_meetings(culprits)
                return Stuck(in_the_way, self.say.kept_out(why, in_the_way))
        return None

    def rest(
        self,
        holds: Holds,
        chosen: Collection[ClassKey],
        limit: Limit,
        options: Sequence[Term],
        progress: Callable[[Progress], object] | None = None,
    ) -> tuple[Move, ...] | Refuted | None:
        """The moves that give the chosen classes all their meetings. A new one has no `before`."""
        loose = [one for one, hold in holds.items() if hold == "loose"]
        decided = [one for one, hold in holds.items() if hold != "loose"]
        classes = sorted(("class", self._terms.course[course], n) for course, n in chosen)
        terms = self._facts, classes, self._to_terms(loose), self._to_terms(decided)
        match limit.search(_FILE, "rest", terms, [*options, *_time_left(limit)], progress):
            case "solved", found:
                meetings = self._to_meetings(found)
                moves = replanning.moves(self.instance, holds, meetings)
                undone = [move for move in moves if move.before and holds[move.before] != "loose"]
                if broken := violations(self.instance, meetings, partial=True) or undone:
                    raise runtime.EngineError(f"Internal error: an invalid plan. {broken[0]}")
                return tuple(
                    m for m in moves if m.before or (m.after and m.after.class_key in chosen)
                )
            case "infeasible", refuted:
                return Refuted(refuted)
        return None

    def clash(
        self, refuted: Refuted, decided: Iterable[Meeting], limit: Limit
    ) -> tuple[Conflict, Meetings] | None:
        """The rules and the decisions that leave no plan."""
        terms = self._facts, refuted.classes, self._to_terms(decided)
        match limit.search(_FILE, "why_no_rest", terms):
            case "conflict", keys, reasons:
                blamed = self._to_meetings(key[1] for key in keys if key[0] == "decided")
                rules = (records.rule(self.instance, key) for key in keys if key[0] != "decided")
                counts = (records.reason(self.instance, term) for term in reasons)
                return Conflict("", False, tuple(rules), tuple(counts)), blamed
        return None

    def _ask(self, predicate: str, *terms: Term) -> Term:
        return runtime.call(_FILE, predicate, self._facts, *terms)

    def _to_terms(self, meetings: Iterable[Meeting]) -> list[Term]:
        return list(map(self._term, meetings))

    def _to_meetings(self, terms: Iterable[Term]) -> Meetings:
        return tuple(map(self._terms.meeting, terms))


def _time_left(limit: Limit) -> list[Term]:
    return [] if limit.seconds_left is None else [("time_limit", limit.seconds_left)]


def _positions(bits: int) -> Iterable[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
