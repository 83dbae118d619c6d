"""The meetings of a plan, by class and by whom they occupy."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from blockplan.weekly.check.violation import DAYS, Violation, between
from blockplan.weekly.instance import ClassKey, WeeklyInstance, Window
from blockplan.weekly.plan import Meeting


class Timetable:
    """`of_owner` is by noun (group, teacher, room or course) and name."""

    def __init__(self, instance: WeeklyInstance, partial: bool) -> None:
        self.instance, self.partial = instance, partial
        self.meetings: list[Meeting] = []
        self.of_class: dict[ClassKey, list[Meeting]] = defaultdict(list)
        self.of_owner: dict[tuple[str, str], list[Meeting]] = defaultdict(list)
        self._class_counts = Counter(course for course, _ in instance.classes)

    def enter(self, meetings: Iterable[Meeting]) -> Iterator[Violation]:
        """In the order of the week. One that names what the instance lacks is left out."""
        instance = self.instance
        for meeting in sorted(meetings, key=lambda one: (instance.rank(one.day), one.start)):
            if lacking := self._lacking(meeting):
                yield self.about(meeting, "unknown", f"but there is no {lacking}")
                continue
            of = instance.classes[meeting.class_key]
            self.meetings.append(meeting)
            self.of_class[meeting.class_key].append(meeting)
            owners = {
                "course": [meeting.course],
                "room": [] if meeting.room is None else [meeting.room],
                "group": of.groups,
                "teacher": of.teachers,
            }
            for noun, names in owners.items():
                for name in names:
                    self.of_owner[noun, name].append(meeting)

    def _lacking(self, meeting: Meeting) -> str:
        if meeting.class_key not in self.instance.classes:
            return "such class" if self._class_counts[meeting.course] else "such course"
        return "" if meeting.room is None or meeting.room in self.instance.room else "such room"

    def title(self, key: ClassKey) -> str:
        """The course, with the number of the class if it has several."""
        course, number = key
        is_only = number == 1 and self._class_counts[course] < 2
        return course if is_only else f"{course} (class {number})"

    def timed(self, meeting: Meeting) -> str:
        return f"{self.title(meeting.class_key)} {between(meeting.start, meeting.end)}"

    def about(self, meeting: Meeting, rule: str, why: str, room: str | None = None) -> Violation:
        """A sentence that says when the class meets, and then `why` that is wrong."""
        when = f"on {DAYS[meeting.day]} {between(meeting.start, meeting.end)}"
        where = "" if meeting.room is None else f" in {meeting.room}"
        message = f"{self.title(meeting.class_key)} meets {when}{where}, {why}."
        return Violation(rule, message, *meeting.class_key, room=room)


def touches(meeting: Meeting, windows: Iterable[Window]) -> Window | None:
    """The first of the windows in which the meeting has a minute."""
    for window in windows:
        if meeting.day in window.days and meeting.start < window.end and window.start < meeting.end:
            return window
    return None


def by_day(meetings: Iterable[Meeting]) -> dict[int, list[Meeting]]:
    days: dict[int, list[Meeting]] = defaultdict(list)
    for meeting in meetings:
        days[meeting.day].append(meeting)
    return days


def too_close(
    meetings: Iterable[Meeting], pause: Callable[[Meeting, Meeting], int] = lambda a, b: 0
) -> Iterator[tuple[Meeting, Meeting]]:
    """Pairs of one day and week of which the later starts before the earlier's pause is over.

    The meetings come in order. Each is the later of one pair at most, however many it meets.
    """
    for day in by_day(meetings).values():
        for position, later in enumerate(day):
            for before in range(position - 1, -1, -1):
                earlier = day[before]
                if later.start < earlier.end + pause(earlier, later) and shared(earlier, later):
                    yield earlier, later
                    break


def shared(one: Meeting, other: Meeting) -> set[int]:
    """The weeks that both have."""
    return set(one.weeks).intersection(other.weeks)


def by_weeks(meetings: list[Meeting]) -> Iterator[tuple[list[int], list[Meeting]]]:
    """The weeks that are alike, each time with the meetings that they have."""
    for present, weeks in _alike(frozenset(meeting.weeks for meeting in meetings)).items():
        yield weeks, [meeting for meeting in meetings if meeting.weeks in present]


@lru_cache(maxsize=256)
def _alike(week_sets: frozenset[tuple[int, ...]]) -> dict[frozenset[tuple[int, ...]], list[int]]:
    alike = defaultdict(list)
    for week in sorted(set[int]().union(*week_sets)):
        alike[frozenset(weeks for weeks in week_sets if week in weeks)].append(week)
    return dict(alike)
