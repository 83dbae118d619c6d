"""Makes the edits of a cure in an instance, as a planner would in the file."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby
from typing import Any

from blockplan.blocks.explain.lookup import Named, bounded, named
from blockplan.blocks.instance import Bar, Change, Instance, MinMax, Practical
from blockplan.blocks.plan import Edit
from blockplan.calendar import DateRange, DaySet, Timeline


def date_ranges(timeline: Timeline, numbers: Iterable[int]) -> tuple[DateRange, ...]:
    """Ascending planning days as the fewest ranges that hold no other planning day."""
    neighbours = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    runs = ([timeline.days[number] for _, number in run] for _, run in neighbours)
    return tuple(DateRange(run[0], run[-1]) for run in runs)


def longer_term(instance: Instance, weeks: int) -> Edit | None:
    """None at the end of time."""
    last = max((period.last for period in instance.calendar.periods), default=date.max)
    if date.max - last < timedelta(weeks=weeks):
        return None
    added = DateRange(last + timedelta(1), last + timedelta(weeks=weeks))
    return Edit("periods", dates=(added,), value=weeks)


def edited(instance: Instance, edits: Iterable[Edit]) -> Instance:
    for edit in edits:
        instance = _edited(instance, edit)
    return instance


def _edited(old: Instance, edit: Edit) -> Instance:
    match edit.field:
        case "periods":
            periods = (*old.calendar.periods, *edit.dates)
            return replace(old, calendar=replace(old.calendar, periods=periods))
        case "capacity" | "min_load":
            return _with_bound(old, edit)
        case "fixed":
            unit = edit.group, edit.practical
            pins = tuple(pin for pin in old.fixed if (pin.group, pin.practical) != unit)
            return replace(old, fixed=pins)
        case "away":
            away = old.timeline.numbers(named(old.groups, edit.group).away)
            return replace(old, groups=_set(old.groups, edit.group, away=_less(old, away, edit)))
        case "barred":
            lifted = Bar(str(edit.site), edit.practical)
            bars = tuple(bar for bar in named(old.groups, edit.group).barred if bar != lifted)
            return replace(old, groups=_set(old.groups, edit.group, barred=bars))
        case "max_per_group":
            return replace(old, sites=_set(old.sites, edit.site, max_per_group=edit.value))
        case "take":
            return _with_fewer_electives(old, edit)
    value = _practical_field(old, named(old.practicals, edit.practical), edit)
    return replace(old, practicals=_set(old.practicals, edit.practical, **{edit.field: value}))


def _practical_field(old: Instance, practical: Practical, edit: Edit) -> object:
    match edit.field:
        case "after" | "requires":
            return tuple(name for name in getattr(practical, edit.field) if name != edit.value)
        case "starts":
            starts = practical.starts or DaySet()
            return replace(starts, dates=(*starts.dates, *edit.dates))
        case "no_start":
            barred = [n for n, day in enumerate(old.timeline.days) if day in practical.no_start]
            return DaySet(_less(old, barred, edit))
        case "start_days":
            wanted, allowed = practical.start_days or MinMax(), int(edit.value or 0)
            most = None if wanted.max is None else max(wanted.max, allowed)
            return MinMax(min(wanted.min, allowed), most)
        case "groups":
            return tuple(name for name in old.takers(practical) if name != edit.group)
        case "aligned":
            return False
        case "spans_breaks":
            return True
    return edit.value


def _with_bound(old: Instance, edit: Edit) -> Instance:
    bound: dict[str, Any] = {edit.field: edit.value}
    changes = (*bounded(old, edit).changes, *(Change(dates, **bound) for dates in edit.dates))
    if edit.resource is not None:
        return replace(old, resources=_set(old.resources, edit.resource, changes=changes))
    if edit.site is None:
        return replace(old, practicals=_set(old.practicals, edit.practical, changes=changes))
    wards = _set(named(old.practicals, edit.practical).sites, edit.site, changes=changes)
    return replace(old, practicals=_set(old.practicals, edit.practical, sites=wards))


def _with_fewer_electives(old: Instance, edit: Edit) -> Instance:
    most = int(edit.value or 0)
    groups = tuple(
        replace(
            group, take=tuple((k, min(n, most) if k == edit.pool else n) for k, n in group.take)
        )
        for group in old.groups
    )
    take = min(most, named(old.electives, edit.pool).take)
    return replace(old, groups=groups, electives=_set(old.electives, edit.pool, take=take))


def _less(old: Instance, days: list[int], edit: Edit) -> tuple[DateRange, ...]:
    lifted = set(old.timeline.numbers(edit.dates))
    return date_ranges(old.timeline, (day for day in days if day not in lifted))


def _set(things: tuple[Named, ...], name: str | None, /, **fields: object) -> tuple[Named, ...]:
    """The records, with new values in the one of that name."""
    records: tuple[Any, ...] = things
    return tuple(replace(one, **fields) if one.name == name else one for one in records)
