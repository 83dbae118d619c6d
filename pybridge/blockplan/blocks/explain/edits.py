"""Makes the edits of a cure in an instance, as a planner would in the file."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import fields, replace
from datetime import date, timedelta
from typing import Any

from blockplan.blocks.explain.lookup import date_ranges, named, owner_path, owner_record
from blockplan.blocks.instance import Bar, Change, Gap, Instance, MinMax, Quota
from blockplan.blocks.plan import Edit
from blockplan.calendar import DateRange, DaySet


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
        case "fixed":
            unit = edit.group, edit.practical
            pins = tuple(pin for pin in old.fixed if (pin.group, pin.practical) != unit)
            return replace(old, fixed=pins)
        case "groups":
            takers = old.takers(named(old.practicals, edit.practical))
            others = tuple(name for name in takers if name != edit.group)
            return _set(old, [("practicals", str(edit.practical))], groups=others)
        case "retake":
            return old
        case "take":
            return _with_fewer_electives(old, edit)
    return _set(old, owner_path(edit), **_new_values(old, edit))


def _new_values(old: Instance, edit: Edit) -> dict[str, Any]:
    """The fields that change in the edit's owner. The form of the edit says how."""
    record, field = owner_record(old, edit), edit.field
    stated: Any = getattr(record, field, None)
    match edit.value:
        case int(bound) if edit.dates:
            added = (Change(dates, **{field: bound}) for dates in edit.dates)
            return {"changes": (*record.changes, *added)}
        case int(number) if edit.other:
            return {field: tuple(_shortened(gap, edit.other, number) for gap in stated)}
        case int(number) if isinstance(record, Quota):
            return _widened(record, number)
        case int(number) if isinstance(stated, MinMax):
            return {field: MinMax(**_widened(stated, number))}
        case int(number):
            return {field: number}
        case str(name):
            return {field: tuple(entry for entry in stated if entry != name)}
    match field:
        case "starts":
            return {field: replace(stated, dates=(*stated.dates, *edit.dates))}
        case "barred":
            lifted = Bar(str(edit.site), edit.practical)
            return {field: tuple(bar for bar in stated if bar != lifted)}
        case "spans_breaks":
            return {field: True}
    if edit.dates:
        return {field: _without_dates(old, stated, edit.dates)}
    return {one.name: one.default for one in fields(record) if one.name == field}


def _shortened(gap: Gap, other: str, most: int) -> Gap:
    measure, length = gap.length
    return Gap(other, **{measure: min(length, most)}) if gap.practical == other else gap


def _widened(bounds: MinMax | Quota, number: int) -> dict[str, Any]:
    least, most = bounds.min, bounds.max
    return {"min": least and min(least, number), "max": None if most is None else max(most, number)}


def _without_dates(
    old: Instance, days: DaySet | tuple[DateRange, ...], dates: Iterable[DateRange]
) -> DaySet | tuple[DateRange, ...]:
    timeline = old.timeline
    listed = timeline.among(days if isinstance(days, DaySet) else DaySet(days))
    left = date_ranges(timeline, sorted(set(listed) - set(timeline.numbers(dates))))
    return DaySet(left) if isinstance(days, DaySet) else left


def _with_fewer_electives(old: Instance, edit: Edit) -> Instance:
    most = int(edit.value or 0)
    groups = tuple(
        replace(
            group, take=tuple((k, min(n, most) if k == edit.pool else n) for k, n in group.take)
        )
        for group in old.groups
    )
    take = min(most, named(old.electives, edit.pool).take)
    return _set(replace(old, groups=groups), owner_path(edit), take=take)


def _set(instance: Instance, path: list[tuple[str, str]], /, **values: object) -> Instance:
    """The instance with new values in the record at the end of the path."""

    def changed(record: Any, steps: list[tuple[str, str]]) -> Any:
        if not steps:
            return replace(record, **values)
        (table, name), *rest = steps
        listed = (changed(one, rest) if one.name == name else one for one in getattr(record, table))
        return replace(record, **{table: tuple(listed)})

    result: Instance = changed(instance, path)
    return result
