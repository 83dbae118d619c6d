"""The capacities and least loads of practicals, wards and resources."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from operator import gt, lt

from blockplan.blocks.check.timetable import Stay, Timetable
from blockplan.blocks.check.violation import Violation, counted, when
from blockplan.blocks.instance import Bounded


def load_violations(table: Timetable) -> Iterator[Violation]:
    for practical in table.instance.practicals:
        name, stays = practical.name, table.columns[practical.name]
        for rule, has in _load(table, practical, stays):
            yield Violation(rule, f"{name} {has}.", practical=name)
        for ward in practical.sites:
            for rule, has in _load(table, ward, [s for s in stays if s.unit.site == ward.name]):
                message = f"{name} at {ward.name} {has}."
                yield Violation(rule, message, practical=name, site=ward.name)
    for resource in table.instance.resources:
        users = [p.name for p in table.instance.practicals if resource.name in p.uses]
        for rule, has in _load(table, resource, [s for name in users for s in table.columns[name]]):
            yield Violation(rule, f"{resource.name} {has}.", resource=resource.name)


def _load(table: Timetable, owner: Bounded, stays: Sequence[Stay]) -> Iterator[tuple[str, str]]:
    """Each run of days on which the load is out of bounds in the same way."""
    days = table.timeline.days
    steps = [0] * (len(days) + 1)
    for first, stop, _ in stays:
        steps[first] += 1
        steps[stop] -= 1
    load = list(accumulate(steps[:-1]))
    limits = [("capacity", len(stays), gt, "has room for")]
    if table.complete:
        limits.append(("min_load", 0, lt, "needs at least"))
    for rule, unbound, breaks, words in limits:
        usual = getattr(owner, rule)
        bounds = [unbound if usual is None else usual] * len(days)
        for change in owner.changes:
            if (changed := getattr(change, rule)) is not None:
                within = table.timeline.within(change.dates)
                bounds[within.start : within.stop] = [changed] * len(within)
        if not any(map(breaks, load, bounds)):
            continue
        for (count, bound), run in groupby(
            zip(load, bounds, days, strict=True), lambda day: day[:2]
        ):
            if breaks(count, bound):
                dates = [day for _, _, day in run]
                has = f"has {counted(count, 'group')} {when(dates[0], dates[-1])}"
                yield rule, f"{has}, but {words} {bound}"
