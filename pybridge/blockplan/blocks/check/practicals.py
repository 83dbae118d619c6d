"""The rules that a practical states about its own units, but for its loads and pairs."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from operator import attrgetter

from blockplan.blocks.check.pairs import PAIR_RULES
from blockplan.blocks.check.timetable import Stay, Timetable
from blockplan.blocks.check.violation import Violation, about, besides, when
from blockplan.blocks.instance import Practical
from blockplan.calendar import Timeline
from blockplan.violations import counted, group_title, listed

_START = attrgetter("start")


def practical_violations(table: Timetable) -> Iterator[Violation]:
    for practical in table.instance.practicals:
        for rule in _times, _dates, _leave, _sites, *PAIR_RULES, _aligned, _start_days:
            yield from rule(table, practical)


def _times(table: Timetable, practical: Practical) -> Iterator[Violation]:
    name = practical.name
    taken, takers = table.taken[name], table.instance.takers(practical)
    usual = table.times(practical)
    for group in takers:
        least, most = table.times(practical, group) if table.past[group] else usual
        count = len(taken.get(group, ()))
        if count > most or (table.complete and count < least):
            yield _wrong_count(table, practical, group, count, too_many=count > most)
    for group in sorted(taken.keys() - takers):
        yield about(taken[group][0].unit, "groups", "but is not among its groups")


def _wrong_count(
    table: Timetable, practical: Practical, group: str, count: int, too_many: bool
) -> Violation:
    name, times = practical.name, practical.times
    if not count:
        return Violation("missing", f"{name} is missing for {group_title(group)}.", group, name)
    if times is None:
        return about(table.stays(group, name)[0].unit, "done", "but has done it before")
    has = f"{counted(count, 'unit')} of {name}{besides(table.times_done(group, (name,)))}"
    bound = f"may have at most {times.max}" if too_many else f"needs at least {times.min}"
    return Violation("times", f"{group_title(group, 'Group')} has {has}, but {bound}.", group, name)


def _dates(table: Timetable, practical: Practical) -> Iterator[Violation]:
    faults: dict[tuple[date, date], list[tuple[str, str]]] = {}
    for stay in table.columns[practical.name]:
        dates = stay.unit.start, stay.unit.end
        if dates not in faults:
            faults[dates] = list(_date_faults(table.timeline, practical, stay))
        for rule, why in faults[dates]:
            yield about(stay.unit, rule, why)


def _sites(table: Timetable, practical: Practical) -> Iterator[Violation]:
    names = dict.fromkeys(ward.name for ward in practical.sites)
    for _, _, unit in table.columns[practical.name]:
        if not names and unit.site is not None:
            yield about(unit, "sites", f"but {practical.name} has no sites")
        elif names and unit.site not in names:
            yield about(unit, "sites", f"but must take it at {listed(list(names), 'or')}")


def _leave(table: Timetable, practical: Practical) -> Iterator[Violation]:
    for stay in table.columns[practical.name]:
        if stay.unit.group not in table.leave and practical.min_days <= 1:
            continue
        days, off = stay.stop - stay.first, len(table.leave_within(stay))
        most = days // 2 if practical.max_leave is None else practical.max_leave
        if off > most:
            rule = "leave" if practical.max_leave is None else "max_leave"
            why = f"with {counted(off, 'day')} of leave, but may miss at most {most} of its {days}"
            yield about(stay.unit, rule, why)
        if days - off < practical.min_days:
            has = f"{counted(days - off, 'planning day')}{' without leave' if off else ''}"
            why = f"which is {has}, but it needs at least {practical.min_days}"
            yield about(stay.unit, "min_days", why)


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
    if unit.start != days[first]:
        yield "calendar", f"but {unit.start} is not a planning day"
    if unit.end != days[stop - 1]:
        yield "calendar", f"but {unit.end} is not a planning day"
    measure, length = practical.length
    if measure != "days":
        parts = _touched(timeline.weeks if practical.weeks else timeline.months, first, stop)
        if len(parts) != length:
            noun = measure.removesuffix("s")
            lasts = counted(length, noun)
            yield "length", f"which is {counted(len(parts), noun)}, but it lasts {lasts}"
        elif (parts[0].start, parts[-1].stop) != (first, stop):
            whole = when(days[parts[0][0]], days[parts[-1][-1]])
            yield "length", f"but it takes whole {measure}, here {whole}"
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


def _touched(parts: Sequence[range], first: int, stop: int) -> Sequence[range]:
    """The weeks or months in which these planning days lie."""
    return parts[bisect_right(parts, first, key=_START) - 1 : bisect_left(parts, stop, key=_START)]
