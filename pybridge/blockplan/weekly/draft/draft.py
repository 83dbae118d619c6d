"""`WeeklyDraft`: an unfinished weekly timetable and the steps that a planner takes on it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from threading import Event
from typing import Any

from blockplan import arguments, files
from blockplan.drafting.draft import CommonDraft, Loaded, PlanSource
from blockplan.drafting.limit import Limit
from blockplan.drafting.outcome import Outcome
from blockplan.errors import DraftError
from blockplan.progress import Progress
from blockplan.weekly import formats
from blockplan.weekly.check import violations
from blockplan.weekly.draft import file
from blockplan.weekly.draft.catalogue import Catalogue, Day, Start, Weeks
from blockplan.weekly.draft.position import Position
from blockplan.weekly.draft.records import BrokenRule, Holds, Meetings, Place, when
from blockplan.weekly.draft.steering import Refuted, Steering, Stuck, Wanted
from blockplan.weekly.explain import explained
from blockplan.weekly.instance import Class, ClassKey, WeeklyInstance
from blockplan.weekly.plan import Conflict, Meeting, Move, WeeklyPlan

_SECONDS_PER_PLACE = 10
_SECONDS_FOR_A_CLASH = 15

On = Day | None
"""One of a class's meetings, by its day or as in "tue 10:15"."""


class WeeklyDraft(CommonDraft[Meeting]):
    """A weekly timetable in the making, which may have gaps and may break rules.

    It starts from a `plan` or a saved draft, or else with just the meetings that the instance
    fixes. What the planner places or pins is *decided*, and `plan_rest` never moves it. A pinned
    meeting does not give way to others either. Each step is one `undo`, or raises `DraftError`
    and changes nothing.

    A meeting is named by its course and the number of its class. Where the class meets several
    times a week, `on` gives the day of the one that is meant, or the day and the start.
    """

    def __init__(
        self,
        source: files.StrPath | dict[str, Any] | WeeklyInstance,
        plan: PlanSource | None = None,
        *,
        language: str = "en",
    ) -> None:
        self._steering = Steering(formats.load(source), language)
        self._say = self._steering.say
        self._catalogue = Catalogue(self.instance, self._say)
        super().__init__(self._say.words, plan)
        self._position = Position(self._steering, self._catalogue, self._history.now)

    def _read(self, plan: PlanSource) -> Loaded[Meeting]:
        held, warnings = file.read(plan, self.instance)
        return Loaded(*self._catalogue.fit(held), warnings)

    def _at_first(self) -> Holds:
        """A pin may leave the room and the weeks open, so a short search picks them."""
        pins = [pin for pin in self.instance.fixed if None not in (pin.day, pin.start)]
        classes = {(pin.course, pin.class_number) for pin in pins}
        options = [("effort", 2), ("improve", "false"), ("look_ahead", "false")]
        moves = pins and self._steering.rest({}, classes, Limit(_SECONDS_PER_PLACE, None), options)
        found = () if not moves or isinstance(moves, Refuted) else moves
        return dict.fromkeys(self._catalogue.fixed(m.after for m in found if m.after), "loose")

    @property
    def instance(self) -> WeeklyInstance:
        return self._steering.instance

    @property
    def meetings(self) -> Meetings:
        """All that are placed, class by class and then in the order of the week."""
        return self._now.meetings

    @property
    def fixed(self) -> frozenset[Meeting]:
        """Those whose day and start the instance pins. Only their rooms and weeks may change."""
        return self._now.fixed

    @property
    def unplaced(self) -> tuple[ClassKey, ...]:
        """The course and the class of each meeting that is still to be placed."""
        return self._now.unplaced

    @property
    def broken(self) -> tuple[BrokenRule, ...]:
        """What is wrong, leaving aside what further meetings could mend."""
        return self._now.broken

    @property
    def score(self) -> int | None:
        """Of what is placed, if the instance has wishes or aims."""
        return self._now.score

    @property
    def lectures(self) -> tuple[str, ...]:
        """The courses that have a single class."""
        counts = Counter(course for course, _ in self.instance.classes)
        return tuple(course for course, count in counts.items() if count == 1)

    def meeting(self, course: str, class_number: int = 1, on: On = None) -> Meeting | None:
        """Where the class meets, if that is placed."""
        found = self._on(self._now.of_class(self._catalogue.of(course, class_number).key), on)
        if len(found) > 1:
            text = '{unit} meets {n} times: {places}. Name one, as in on="tue" or on="tue 10:15".'
            about = {"unit": self._say.title(found[0]), "n": len(found)}
            raise DraftError(
                self._words.t(text, places="; ".join(map(self._say.where, found)), **about)
            )
        return found[0] if found else None

    def places(
        self,
        course: str,
        class_number: int = 1,
        day: Day | None = None,
        start: Start | None = None,
        room: str | None = None,
        weeks: Weeks | None = None,
        *,
        on: On = None,
        search: bool = False,
        cancel: Event | None = None,
    ) -> list[Place]:
        """For each day and start, the room and the weeks with which the fewest others must move.

        The cheapest come first, and those where it can't go last. What is given narrows the
        choice. With `search`, new places are sought for those in the way, until `cancel` is set.
        """
        now, of = self._now, self._catalogue.of(course, class_number)
        lifted = self._lifted(of, on)
        places = now.places(lifted, of, [self._wanted(of, lifted, day, start, room, weeks)])
        if search:
            places = [now.searched(p, lifted, Limit(_SECONDS_PER_PLACE, cancel)) for p in places]
        return sorted(
            places, key=lambda p: (p.cost is None, search and p.moves is None, p.cost or 0)
        )

    def variants(self, course: str, class_number: int = 1, on: On = None) -> list[Place]:
        """A placed meeting at its time: in each of its rooms, and in each other set of weeks."""
        meeting = self._placed(course, class_number, on)
        of, time = self.instance.classes[meeting.class_key], ([meeting.day], [meeting.start])
        rooms = self._catalogue.rooms(of, [meeting])
        wanted = [Wanted(*time, [room], [meeting.weeks]) for room in rooms]
        wanted += [Wanted(*time, rooms, [one]) for one in of.week_sets if one != meeting.weeks]
        return self._now.places((meeting,), of, wanted)

    def place(
        self,
        course: str,
        class_number: int,
        day: Day,
        start: Start,
        room: str | None = None,
        weeks: Weeks | None = None,
        *,
        on: On = None,
        make_room: bool = False,
    ) -> tuple[Move, ...]:
        """Put a meeting there, whatever rules that breaks. With no room or weeks, `places` picks.

        Without `on`, it is added if the class lacks one. With `make_room`, others move as
        `places` says, and their moves are returned.
        """
        of = self._catalogue.of(course, class_number)
        lifted = self._lifted(of, on)
        if not (places := self.places(course, class_number, day, start, room, weeks, on=on)):
            raise DraftError(self._words.t("It can't go there"))
        if self._now.is_taken(lifted, places[0].meeting):
            raise DraftError(places[0].reason)
        return self._put(*self._now.with_siblings(lifted, places[0].meeting), make_room)

    def move(
        self,
        course: str,
        class_number: int = 1,
        day: Day | None = None,
        start: Start | None = None,
        room: str | None = None,
        weeks: Weeks | None = None,
        *,
        on: On = None,
        make_room: bool = False,
    ) -> tuple[Move, ...]:
        """As `place`, for a placed meeting, which keeps whatever is not given.

        The other meetings of its class follow it into other weeks.
        """
        old = self._placed(course, class_number, on)
        time = old.day if day is None else day, old.start if start is None else start
        spot = *time, room or old.room, old.weeks if weeks is None else weeks
        return self.place(course, class_number, *spot, on=when(old), make_room=make_room)

    def swap(
        self,
        one: ClassKey | tuple[str, int, On],
        other: ClassKey | tuple[str, int, On],
        *,
        make_room: bool = False,
    ) -> tuple[Move, ...]:
        """Let two meetings, each a course, a class and perhaps an `on`, trade their times.

        They trade their rooms and weeks too, unless that breaks more rules.
        """
        for named in one, other:
            if not isinstance(named, tuple | list) or len(named) not in (2, 3):
                arguments.refuse("meeting to swap", named, 'a course and a class, as ("Lab", 2)')
        t, pair = self._words.t, (self._placed(*one), self._placed(*other))
        if pair[0].class_key == pair[1].class_key:
            raise DraftError(t("Choose meetings of two classes."))
        if not (swapped := self._steering.swapped(self._now.without(pair), *pair)):
            raise DraftError(t("These two don't fit at each other's time."))
        return self._put(pair, swapped, make_room)

    def pin(
        self, course: str | None = None, class_number: int | None = None, on: On = None
    ) -> None:
        """Pin a meeting. Leave out what is not to count: `pin("Anatomy")` pins a whole course."""
        self._hold(self._chosen(course, class_number, on), "pinned")

    def unpin(
        self, course: str | None = None, class_number: int | None = None, on: On = None
    ) -> None:
        """Leave the meetings where they are, but take back the decision."""
        self._hold(self._chosen(course, class_number, on), "loose")

    def remove(
        self, course: str | None = None, class_number: int | None = None, on: On = None
    ) -> None:
        """Take meetings off the timetable, but not those that are pinned or fixed."""
        meetings, held = self._chosen(course, class_number, on), self.pinned | self.fixed
        if class_number is not None and meetings and held.issuperset(meetings):
            self._require_movable(meetings[0])
            raise DraftError(self._say.fixed(meetings[0]))
        self._step(one for one in meetings if one not in held)

    def plan_rest(
        self,
        time_limit: float | None = 60,
        seed: int = 0,
        *,
        courses: Iterable[str] | None = None,
        groups: Iterable[str] | None = None,
        cancel: Event | None = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> Outcome[Meeting, Move, Conflict]:
        """Place all meetings, or those of some `courses` that some of the `groups` attend.

        Decided meetings stay, and of the others as few as can be move. Setting `cancel` ends the
        search; if it was improving a plan, the best so far is kept.
        """
        t, now, chosen = self._words.t, self._now, self._classes(courses, groups)
        limit = Limit(arguments.seconds(time_limit), cancel)
        options = [("seed", arguments.seed(seed))]
        is_done = chosen.isdisjoint(now.unplaced) and not now.broken
        moves = () if is_done else self._steering.rest(now.holds, chosen, limit, options, progress)
        if moves is None:
            return self._undecided(limit)
        if isinstance(moves, Refuted):
            return self._no_plan(moves, limit)
        self._step(moves=moves)
        message = t("The plan is whole and keeps every rule.")
        if self.unplaced:
            left = self._say.amount(len(self.unplaced))
            message = t(
                "The selection is planned. Outside it, still to place: {parts}.", parts=left
            )
        elif is_done and self.instance.is_scored:
            message += " " + t("To seek a better score, first clear what may move.")
        return Outcome("solved", message, tuple(move for move in moves if move.before))

    def to_dict(self) -> dict[str, Any]:
        return file.to_dict(self.to_plan(), self._now.holds)

    def to_plan(self) -> WeeklyPlan:
        """`solved` if it passes `check`; otherwise `unknown`, with the meetings as `partial`."""
        if self.unplaced or violations(self.instance, self.meetings):
            return WeeklyPlan("unknown", partial=self.meetings)
        return WeeklyPlan("solved", self.meetings, score=self.score)

    @property
    def _now(self) -> Position:
        # Read once, as the editor asks for places in other threads.
        position, holds = self._position, self._history.now
        if position.holds is not holds:
            position = self._position = Position(self._steering, self._catalogue, holds)
        return position

    def _no_plan(self, refuted: Refuted, limit: Limit) -> Outcome[Meeting, Move, Conflict]:
        seconds = min(_SECONDS_FOR_A_CLASH, limit.seconds_left or _SECONDS_FOR_A_CLASH)
        decided = [one for one in self.meetings if self._now.holds[one] != "loose"]
        found = self._steering.clash(refuted, decided, Limit(seconds, limit)) if decided else None
        if decided and found is None:
            return self._undecided(limit)
        if found and (clash := found[1]):
            # Where the decisions break a rule themselves, its sentence says most.
            own = [rule.message for rule in self.broken if {*rule.meetings} <= {*clash}]
            conflict = replace(found[0], message=" ".join(own) or self._say.why(found[0]))
            message = self._say.with_clash(conflict.message, clash)
            return Outcome("infeasible", message, clash=clash, conflict=conflict)
        plan = explained(self.instance, WeeklyPlan("infeasible"), [], limit.seconds_left, 0, limit)
        assert plan.conflict, "an infeasible plan is given one"
        return Outcome("infeasible", plan.conflict.message, conflict=plan.conflict)

    def _classes(
        self, courses: Iterable[str] | None, groups: Iterable[str] | None
    ) -> set[ClassKey]:
        def named(given: Iterable[str] | None, check: Callable[[str], None]) -> set[str] | None:
            if given is None:
                return None
            names = (
                [given] if isinstance(given, str) or not isinstance(given, Iterable) else [*given]
            )
            for name in names:
                check(name)
            return set(names)

        taught = named(courses, self._catalogue.check_course)
        attending = named(groups, self._catalogue.check_group)
        return {
            key
            for key, of in self.instance.classes.items()
            if taught is None or of.course.name in taught
            if attending is None or not attending.isdisjoint(of.groups)
        }

    def _on(self, meetings: Meetings, on: On) -> Meetings:
        if on is None:
            return meetings
        day, *time = (on.split(maxsplit=1) or [on]) if isinstance(on, str) else [on]
        number, starts = self._catalogue.day(day), list(map(self._catalogue.time, time))
        return tuple(one for one in meetings if one.day == number and starts in ([], [one.start]))

    def _placed(self, course: str, class_number: int, on: On = None) -> Meeting:
        if meeting := self.meeting(course, class_number, on):
            return meeting
        t, name = self._words.t, self._say.name((course, class_number))
        if on is None:
            raise DraftError(t("{unit} is not placed yet.", unit=name))
        raise DraftError(t("There is no {unit} on {day}.", unit=name, day=on))

    def _chosen(self, course: str | None, class_number: int | None, on: On) -> Meetings:
        if course is not None and class_number is not None:
            own = self._now.of_class(self._catalogue.of(course, class_number).key)
            return self._on(own, on) or (self._placed(course, class_number, on),)
        if course is not None:
            self._catalogue.check_course(course)
        return tuple(
            one
            for one in self._on(self.meetings, on)
            if course in (None, one.course) and class_number in (None, one.class_number)
        )

    def _lifted(self, of: Class, on: On) -> Meetings:
        """The meeting, if any, that a new one takes the place of."""
        if on is None and len(self._now.of_class(of.key)) < of.course.meetings:
            return ()
        return (self._placed(*of.key, on),)

    def _wanted(
        self,
        of: Class,
        lifted: Meetings,
        day: Day | None,
        start: Start | None,
        room: str | None,
        weeks: Weeks | None,
    ) -> Wanted:
        """Unless the planner says otherwise, a class that has further meetings keeps its weeks."""
        catalogue = self._catalogue
        siblings = [one for one in self._now.of_class(of.key) if one not in lifted]
        own = [*lifted, *siblings]
        week_sets = [*dict.fromkeys(one.weeks for one in own)]
        week_sets += [] if siblings else [one for one in of.week_sets if one not in week_sets]
        return Wanted(
            self.instance.weekdays if day is None else [catalogue.day(day)],
            catalogue.starts(of) if start is None else [catalogue.start(of, start)],
            catalogue.rooms(of, own) if room is None else [catalogue.room(of, room)],
            week_sets if weeks is None else [catalogue.weeks(of, weeks)],
        )

    def _require_movable(self, meeting: Meeting) -> None:
        if self._now.holds[meeting] == "pinned":
            name = self._say.title(meeting)
            raise DraftError(self._words.t("{unit} is pinned. Unpin it first.", unit=name))

    def _put(self, lifted: Meetings, new: Meetings, make_room: bool) -> tuple[Move, ...]:
        t, now = self._words.t, self._now
        for meeting in lifted:
            self._require_movable(meeting)
        if unfixed := now.unfixed(lifted, new):
            raise DraftError(self._say.fixed(unfixed))
        moves = now.displaced(lifted, new, Limit(_SECONDS_PER_PLACE, None)) if make_room else ()
        if moves is None:
            raise DraftError(t("A short search found no way to make room."))
        if isinstance(moves, Stuck):
            raise DraftError(moves.reason)
        self._step(lifted, moves, dict.fromkeys(new, "placed"))
        return moves
