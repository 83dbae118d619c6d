"""The rules about one group's own timetable."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from operator import attrgetter

from blockplan.blocks.check.timetable import Timetable
from blockplan.blocks.check.violation import Violation, about, besides, when
from blockplan.blocks.instance import Group
from blockplan.violations import counted, group_title, listed


def group_violations(table: Timetable) -> Iterator[Violation]:
    most_at = {site.name: site.max_per_group for site in table.instance.sites}
    for group in table.instance.groups:
        yield from _overlaps(table, group)
        yield from _absences(table, group)
        if most_at:
            yield from _visits(table, group, most_at)
    yield from _electives(table)
    yield from _pins(table)


def _overlaps(table: Timetable, group: Group) -> Iterator[Violation]:
    """Each unit that starts too early, against the earlier one that ends last."""
    days, running = table.timeline.days, None
    for stay in sorted(table.rows[group.name], key=attrgetter("first")):
        if running and stay.first < running.stop:
            both = when(days[stay.first], days[min(running.stop, stay.stop) - 1])
            yield about(stay.unit, "overlap", f"but also has {running.unit.practical} {both}")
        if not running or stay.stop > running.stop:
            running = stay


def _absences(table: Timetable, group: Group) -> Iterator[Violation]:
    days = table.timeline.days
    for dates in group.away:
        away = table.timeline.within(dates)
        for first, stop, unit in table.rows[group.name]:
            if lost := range(max(first, away.start), min(stop, away.stop)):
                yield about(unit, "away", f"but is away {when(days[lost[0]], days[lost[-1]])}")


def _visits(
    table: Timetable, group: Group, most_at: Mapping[str, int | None]
) -> Iterator[Violation]:
    units = [stay.unit for stay in table.rows[group.name]]
    bars = {(bar.site, bar.practical) for bar in group.barred}
    for unit in units if bars else ():
        if (unit.site, None) in bars or (unit.site, unit.practical) in bars:
            yield about(unit, "barred", f"but is barred from {unit.site}")
    for site, count in Counter(unit.site for unit in units if unit.site).items():
        done = sum(past.site == site for past in group.done)
        if (most := most_at.get(site)) is not None and count + done > most:
            message = (
                f"{group_title(group.name, 'Group')} has {counted(count, 'practical')} "
                f"at {site}{besides(done)}, but may have at most {most} there."
            )
            yield Violation("max_per_group", message, group.name, site=site)


def _electives(table: Timetable) -> Iterator[Violation]:
    for pool in table.instance.electives:
        for group in table.instance.groups:
            take = dict(group.take).get(pool.name, pool.take)
            done = table.times_done(group.name, pool.practicals)
            wanted = max(0, take - done)
            chosen = [name for name in pool.practicals for _ in table.stays(group.name, name)]
            if len(chosen) > wanted or (table.complete and len(chosen) < wanted):
                which = f" ({listed(chosen, 'and')})" if chosen else ""
                message = (
                    f"{group_title(group.name, 'Group')} has {counted(len(chosen), 'elective')} "
                    f"from {pool.name}{which}{besides(done)}, but must take {take}."
                )
                yield Violation("electives", message, group.name)


def _pins(table: Timetable) -> Iterator[Violation]:
    for pin in table.instance.fixed:
        units = [stay.unit for stay in table.stays(pin.group, pin.practical)]
        fits = any(pin.start in (None, u.start) and pin.site in (None, u.site) for u in units)
        if fits or table.may_take_more(pin.group, pin.practical):
            continue
        pinned = f"{pin.practical} is pinned for {group_title(pin.group)}"
        if len(units) == 1:
            if pin.start not in (None, units[0].start):
                yield about(units[0], "fixed", f"but it is pinned to start on {pin.start}")
            if pin.site not in (None, units[0].site):
                yield about(units[0], "fixed", f"but it is pinned to {pin.site}")
        elif units:
            start = f" to start on {pin.start}" if pin.start else ""
            site = f" at {pin.site}" if pin.site else ""
            message = f"{pinned}{start}{site}, but none of its {len(units)} units fits that."
            yield Violation("fixed", message, pin.group, pin.practical)
        elif table.complete:
            yield Violation("fixed", f"{pinned}, but is not planned.", pin.group, pin.practical)
