"""The rules about one group's own timetable."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from operator import attrgetter

from blockplan.blocks.check.timetable import Timetable
from blockplan.blocks.check.violation import Violation, about, counted, group_title, listed, when
from blockplan.blocks.instance import Group


def group_violations(table: Timetable) -> Iterator[Violation]:
    for group in table.instance.groups:
        yield from _overlaps(table, group)
        yield from _absences(table, group)
        if table.instance.sites:
            yield from _visits(table, group)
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


def _visits(table: Timetable, group: Group) -> Iterator[Violation]:
    units = [stay.unit for stay in table.rows[group.name]]
    bars = {(bar.site, bar.practical) for bar in group.barred}
    for unit in units if bars else ():
        if (unit.site, None) in bars or (unit.site, unit.practical) in bars:
            yield about(unit, "barred", f"but is barred from {unit.site}")
    visits = Counter(unit.site for unit in units)
    for site in table.instance.sites:
        if site.max_per_group is not None and visits[site.name] > site.max_per_group:
            message = (
                f"{group_title(group.name, 'Group')} has {counted(visits[site.name], 'practical')} "
                f"at {site.name}, but may have at most {site.max_per_group} there."
            )
            yield Violation("max_per_group", message, group.name, site=site.name)


def _electives(table: Timetable) -> Iterator[Violation]:
    for pool in table.instance.electives:
        for group in table.instance.groups:
            wanted = dict(group.take).get(pool.name, pool.take)
            chosen = [name for name in pool.practicals if group.name in table.taken[name]]
            if len(chosen) > wanted or (table.complete and len(chosen) < wanted):
                which = f" ({listed(chosen, 'and')})" if chosen else ""
                message = (
                    f"{group_title(group.name, 'Group')} has {counted(len(chosen), 'elective')} "
                    f"from {pool.name}{which}, but must take {wanted}."
                )
                yield Violation("electives", message, group.name)


def _pins(table: Timetable) -> Iterator[Violation]:
    for pin in table.instance.fixed:
        if stay := table.taken[pin.practical].get(pin.group):
            if pin.start not in (None, stay.unit.start):
                yield about(stay.unit, "fixed", f"but it is pinned to start on {pin.start}")
            if pin.site not in (None, stay.unit.site):
                yield about(stay.unit, "fixed", f"but it is pinned to {pin.site}")
        elif table.complete:
            message = f"{pin.practical} is pinned for {group_title(pin.group)}, but is not planned."
            yield Violation("fixed", message, pin.group, pin.practical)
