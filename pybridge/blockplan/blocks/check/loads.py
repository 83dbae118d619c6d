"""The bounds across groups: of practicals, wards, resources and whole sites."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, groupby
from math import inf
from operator import gt, lt

from blockplan.blocks.check.timetable import Stay, Timetable
from blockplan.blocks.check.violation import Violation, when
from blockplan.blocks.instance import Bounded
from blockplan.violations import counted

# A rule, when a load breaks its bound, what it counts, and how the bound is said.
_Limit = tuple[str, Callable[[int, float], bool], str, str]
_MOST: list[_Limit] = [
    ("capacity", gt, "group", "has room for {}"),
    ("seats", gt, "student", "has seats for {}"),
]
_LEAST: list[_Limit] = [
    ("min_load", lt, "group", "needs at least {}"),
    ("min_to_run", lambda load, least: 0 < load < least, "group", "runs only with {} or more"),
]


def load_violations(table: Timetable) -> Iterator[Violation]:
    for practical in table.instance.practicals:
        name, stays = practical.name, table.columns[practical.name]
        for rule, has in _load(table, practical, stays):
            yield Violation(rule, f"{name} {has}.", practical=name)
        at = _by_site(stays if practical.sites else ())
        for ward in practical.sites:
            for rule, has in _load(table, ward, at[ward.name]):
                message = f"{name} at {ward.name} {has}."
                yield Violation(rule, message, practical=name, site=ward.name)
    for resource in table.instance.resources:
        users = [p.name for p in table.instance.practicals if resource.name in p.uses]
        for rule, has in _load(table, resource, [s for name in users for s in table.columns[name]]):
            yield Violation(rule, f"{resource.name} {has}.", resource=resource.name)
    if table.instance.sites:
        at = _by_site(stay for stays in table.columns.values() for stay in stays)
        for site in table.instance.sites:
            for rule, has in _load(table, site, at[site.name]):
                yield Violation(rule, f"{site.name} {has}.", site=site.name)


def _by_site(stays: Iterable[Stay]) -> dict[str | None, list[Stay]]:
    at = defaultdict(list)
    for stay in stays:
        at[stay.unit.site].append(stay)
    return at


def _load(table: Timetable, owner: Bounded, stays: Sequence[Stay]) -> Iterator[tuple[str, str]]:
    """Each run of days on which the load breaks the same bound."""
    days = table.timeline.days
    for rule, breaks, noun, words in _MOST + _LEAST if table.complete else _MOST:
        if (bounds := _bounds(table, owner, rule)) is None:
            continue
        load = _totals(table, stays, in_students=rule == "seats")
        on_leave = [0] * len(days)
        for stay in stays if rule == "min_load" and table.leave else ():
            for day in table.leave_within(stay):
                on_leave[day] += 1
                load[day] -= 1
        if not any(map(breaks, load, bounds)):
            continue
        broken = [b if breaks(count, b) else None for count, b in zip(load, bounds, strict=True)]
        for bound, same in groupby(range(len(days)), broken.__getitem__):
            if bound is None:
                continue
            run = list(same)
            counts, off = {load[day] for day in run}, max(on_leave[day] for day in run)
            amount = counted(max(counts), noun)
            if len(counts) > 1:
                amount = f"{min(counts)} to {amount}"
            leave = f" besides {off} on leave" if off else ""
            has = f"has {amount} {when(days[run[0]], days[run[-1]])}"
            yield rule, f"{has}{leave}, but {words.format(bound)}"


def _bounds(table: Timetable, owner: Bounded, rule: str) -> list[float] | None:
    """The bound on each day, or None where the rule is not stated."""
    usual = getattr(owner, rule)
    changes = [change for change in owner.changes if getattr(change, rule, None) is not None]
    if not changes and (usual is None or (usual == 0 and rule.startswith("min_"))):
        return None
    bounds = [inf if usual is None else usual] * len(table.timeline.days)
    for change in changes:
        within = table.timeline.within(change.dates)
        bounds[within.start : within.stop] = [getattr(change, rule)] * len(within)
    return bounds


def _totals(table: Timetable, stays: Sequence[Stay], in_students: bool) -> list[int]:
    steps = [0] * (len(table.timeline.days) + 1)
    for first, stop, unit in stays:
        weight = table.sizes[unit.group] if in_students else 1
        steps[first] += weight
        steps[stop] -= weight
    return list(accumulate(steps[:-1]))
