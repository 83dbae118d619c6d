"""Which rules a plan breaks. Plain Python that shares no logic with the model, on purpose."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from blockplan.blocks.check.groups import group_violations
from blockplan.blocks.check.loads import load_violations
from blockplan.blocks.check.practicals import practical_violations
from blockplan.blocks.check.quotas import quota_violations
from blockplan.blocks.check.timetable import Timetable
from blockplan.blocks.check.violation import Violation
from blockplan.blocks.formats import load_plan
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Plan, Unit
from blockplan.files import StrPath

__all__ = ["Violation", "check", "violations"]

_MONDAY_WEEKS = (
    "If its weeks were meant to begin on Monday, add `week_starts: mon` to the calendar."
)


def check(instance: Instance, plan: StrPath | Mapping[str, Any] | Plan) -> list[Violation]:
    plan = load_plan(plan, instance)
    if plan.status != "solved" and not plan.units:
        return [Violation("missing", f"The plan holds no timetable: it is {plan.status}.")]
    return violations(instance, plan.units)


def violations(
    instance: Instance, units: Iterable[Unit], *, partial: bool = False
) -> list[Violation]:
    """The rules that the units break. If `partial`, what more units could mend is left out."""
    units = tuple(units)
    broken = _violations(instance, units, partial)
    calendar = instance.calendar
    if not broken or calendar.week_starts is not None or calendar.first_weekday == 0:
        return broken
    # Version 0.1.0 began every week on Monday, and its plans may depend on that.
    from_monday = replace(instance, calendar=replace(calendar, week_starts=0))
    anyway = set(_violations(from_monday, units, partial))
    return [
        one if one in anyway else replace(one, message=f"{one.message} {_MONDAY_WEEKS}")
        for one in broken
    ]


def _violations(instance: Instance, units: Iterable[Unit], partial: bool) -> list[Violation]:
    table = Timetable(instance, partial)
    misfits = list(table.enter(units))
    return [
        *misfits,
        *practical_violations(table),
        *group_violations(table),
        *quota_violations(table),
        *load_violations(table),
    ]
