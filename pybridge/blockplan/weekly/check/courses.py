"""The rules about the meetings of a class or a course together, and the pins."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from blockplan.violations import counted
from blockplan.weekly.check.timetable import Timetable, by_day, by_weeks, too_close
from blockplan.weekly.check.violation import DAYS, Violation, in_weeks
from blockplan.weekly.instance import Class, ClassKey, Course, Pin
from blockplan.weekly.times import clock


def course_violations(table: Timetable) -> Iterator[Violation]:
    instance = table.instance
    for of in instance.classes.values():
        yield from _class(table, of)
    yield from _after(table)
    for course in instance.courses:
        yield from _parallel(table, course)
    for pin in instance.fixed:
        yield from _fixed(table, pin)


def _is_open(table: Timetable, key: ClassKey) -> bool:
    """Whether the class may still get a meeting."""
    wanted = table.instance.classes[key].course.meetings
    return table.partial and len(table.of_class[key]) < wanted


def _class(table: Timetable, of: Class) -> Iterator[Violation]:
    held, course, rank = table.of_class[of.key], of.course, table.instance.rank
    title = table.title(of.key)
    if len(held) != course.meetings and not _is_open(table, of.key):
        rule = "missing" if len(held) < course.meetings else "doubled"
        message = f"{title} has {counted(len(held), 'meeting')}, but needs {course.meetings}."
        yield Violation(rule, message, *of.key)
    if other := next((one for one in held if set(one.weeks) != set(held[0].weeks)), None):
        why = f"{in_weeks(other.weeks)}, but its first meeting is {in_weeks(held[0].weeks)}"
        yield table.about(other, "weeks", why)
    # Where the class has a group or a teacher, the overlap is named as theirs.
    if not of.groups and not of.teachers:
        for earlier, later in too_close(held):
            why = f"but its meeting from {clock(earlier.start)} is not over by then"
            yield table.about(later, "overlap", why)
    for earlier, later in pairwise(held):
        if rank(later.day) - rank(earlier.day) < course.days_apart:
            apart = counted(course.days_apart, "day")
            why = f"and on {DAYS[earlier.day]} too, but its meetings must be {apart} apart"
            yield table.about(later, "days_apart", why)


def _after(table: Timetable) -> Iterator[Violation]:
    instance, rank = table.instance, table.instance.rank
    named = {name for course in instance.courses for name in course.after}
    classes_of: dict[tuple[str, str], list[ClassKey]] = defaultdict(list)
    for key, of in instance.classes.items():
        for group in of.groups if of.course.name in named else ():
            classes_of[of.course.name, group].append(key)
    for key, of in instance.classes.items():
        if not (of.course.after and table.of_class[key]):
            continue
        first = table.of_class[key][0]
        pairs = ((name, group) for name in of.course.after for group in of.groups)
        for other in dict.fromkeys(other for pair in pairs for other in classes_of[pair]):
            ends = [(rank(one.day), one.end) for one in table.of_class[other]]
            if ends and min(ends) > (rank(first.day), first.start) and not _is_open(table, other):
                yield table.about(first, "after", f"but must come after {table.title(other)}")


def _parallel(table: Timetable, course: Course) -> Iterator[Violation]:
    if course.parallel is None:
        return
    for day, meetings in by_day(table.of_owner["course", course.name]).items():
        for weeks, held in by_weeks(meetings):
            running = (
                (start, sum(one.start <= start < one.end for one in held))
                for start in dict.fromkeys(one.start for one in held)
            )
            start, count = max(running, key=lambda pair: pair[1])
            if count > course.parallel:
                when = f"on {DAYS[day]} at {clock(start)} {in_weeks(weeks)}"
                has = f"{course.name} has {counted(count, 'meeting')} at once {when}"
                yield Violation("parallel", f"{has}, but may have {course.parallel}.", course.name)
                break


def _fixed(table: Timetable, pin: Pin) -> Iterator[Violation]:
    key = pin.course, pin.class_number
    if _is_open(table, key) or any(
        pin.day in (None, one.day)
        and pin.start in (None, one.start)
        and pin.room in (None, one.room)
        for one in table.of_class[key]
    ):
        return
    place = [
        "" if pin.day is None else f" on {DAYS[pin.day]}",
        "" if pin.start is None else f" at {clock(pin.start)}",
        "" if pin.room is None else f" in {pin.room}",
    ]
    message = f"{table.title(key)} is fixed to meet{''.join(place)}, but does not."
    yield Violation("fixed", message, *key, room=pin.room)
