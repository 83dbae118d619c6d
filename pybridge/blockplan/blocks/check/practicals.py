"""The rules that a practical states about its own units, but for its loads."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from operator import attrgetter

from blockplan.blocks.check.timetable import Stay, Timetable
from blockplan.blocks.check.violation import Violation, about, counted, group_title, listed, when
from blockplan.blocks.instance import Practical
from blockplan.calendar import Timeline


def practical_violations(table: Timetable) -> Iterator[Violation]:
    electives = {name for pool in table.instance.electives for name in pool.practicals}
    for practical in table.instance.practicals:
        yield from _takers(table, practical, practical.name in electives)
        for rule in _dates, _sites, _order, _followed_by, _aligned, _start_days:
            yield from rule(table, practical)


def _takers(table: Timetable, practical: Practical, elective: bool) -> Iterator[Violation]:
    taken, takers = table.taken[practical.name], table.instance.takers(practical)
    if table.complete and not elective:
        for group in takers:
            if group not in taken:
                message = f"{practical.name} is missing for {group_title(group)}."
                yield Violation("missing", message, group, practical.name)
    if strangers := taken.keys() - takers:
        for group in sorted(strangers):
            yield about(taken[group].unit, "groups", "but is not among its groups")


def _dates(table: Timetable, practical: Practical) -> Iterator[Violation]:
    faults: dict[tuple[date, date], list[tuple[str, str]]] = {}
    for stay in table.columns[practical.name]:
        dates = stay.unit.start, stay.unit.end
        if dates not in faults:
            faults[dates] = list(_date_faults(table.timeline, practical, stay))
        for rule, why in faults[dates]:
            yield about(stay.unit, rule, why)


def _sites(table: Timetable, practical: Practical) -> Iterator[Violation]:
    names = [ward.name for ward in practical.sites]
    for _, _, unit in table.columns[practical.name]:
        if not names and unit.site is not None:
            yield about(unit, "sites", f"but {practical.name} has no sites")
        elif names and unit.site not in names:
            yield about(unit, "sites", f"but must take it at {listed(names, 'or')}")


def _order(table: Timetable, practical: Practical) -> Iterator[Violation]:
    stays = table.columns[practical.name]
    for rule, names in ("after", practical.after), ("requires", practical.requires):
        for name in names:
            for _, _, unit in stays:
                if before := table.taken[name].get(unit.group):
                    if before.unit.end >= unit.start:
                        why = f"but it must come after {name}, which ends on {before.unit.end}"
                        yield about(unit, rule, why)
                elif rule == "requires" and table.complete:
                    yield about(unit, rule, f"but does not take {name}, which it requires")


def _followed_by(table: Timetable, practical: Practical) -> Iterator[Violation]:
    if (name_next := practical.followed_by) is None:
        return
    for _, stop, unit in table.columns[practical.name]:
        if (successor := table.taken[name_next].get(unit.group)) is None:
            continue
        must = f"but {name_next} must follow on the next planning day"
        if successor.first != stop:
            yield about(unit, "followed_by", f"{must} and starts on {successor.unit.start}")
        elif stop in table.timeline.breaks:
            yield about(unit, "followed_by", f"{must} and a break lies between them")


def _aligned(table: Timetable, practical: Practical) -> Iterator[Violation]:
    if not practical.aligned:
        return
    name, days = practical.name, table.timeline.days
    starting = defaultdict(list)
    for stay in table.columns[name]:
        starting[stay.first].append(stay)
    firsts = sorted(starting)
    for first in firsts:
        running = max(starting[first], key=attrgetter("stop"))
        for later in firsts[bisect_right(firsts, first) : bisect_left(firsts, running.stop)]:
            message = (
                f"{name} is aligned, but {group_title(starting[later][0].unit.group)} starts it on "
                f"{days[later]}, while {group_title(running.unit.group)} has it "
                f"{when(running.unit.start, running.unit.end)}."
            )
            yield Violation("aligned", message, practical=name)


def _start_days(table: Timetable, practical: Practical) -> Iterator[Violation]:
    if (wanted := practical.start_days) is None:
        return
    name = practical.name
    count = len({stay.first for stay in table.columns[name]})
    has = f"{name} starts on {counted(count, 'day')}"
    if wanted.max is not None and count > wanted.max:
        message = f"{has}, but may start on at most {wanted.max}."
        yield Violation("start_days", message, practical=name)
    if table.complete and count < wanted.min:
        message = f"{has}, but must start on at least {wanted.min}."
        yield Violation("start_days", message, practical=name)


def _date_faults(timeline: Timeline, practical: Practical, stay: Stay) -> Iterator[tuple[str, str]]:
    """What is wrong with these dates for any group."""
    first, stop, unit = stay
    days = timeline.days
    for day in dict.fromkeys((unit.start, unit.end)):
        if day not in timeline.number:
            yield "calendar", f"but {day} is not a planning day"
    if practical.weeks:
        weeks = _weeks(timeline, first, stop)
        if len(weeks) != practical.weeks:
            lasts = counted(practical.weeks, "week")
            yield "length", f"which is {counted(len(weeks), 'week')}, but it lasts {lasts}"
        elif (weeks[0].start, weeks[-1].stop) != (first, stop):
            whole = when(days[weeks[0][0]], days[weeks[-1][-1]])
            yield "length", f"but it takes whole weeks, here {whole}"
    elif stop - first != practical.days:
        has = counted(stop - first, "planning day")
        yield "length", f"which is {has}, but it lasts {practical.days}"
    if not practical.spans_breaks:
        for resumed in timeline.breaks:
            if first < resumed < stop:
                between = f"between {days[resumed - 1]} and {days[resumed]}"
                yield "spans_breaks", f"but it may not span the break {between}"
    if practical.starts is not None and days[first] not in practical.starts:
        yield "starts", f"but {days[first]} is not among its start days"
    if days[first] in practical.no_start:
        yield "no_start", f"but it may not start on {days[first]}"


def _weeks(timeline: Timeline, first: int, stop: int) -> Sequence[range]:
    """The weeks in which these planning days lie."""
    weeks, start = timeline.weeks, attrgetter("start")
    return weeks[bisect_right(weeks, first, key=start) - 1 : bisect_left(weeks, stop, key=start)]
