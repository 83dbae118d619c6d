"""Which rules a weekly plan breaks. Plain Python that shares no logic with the model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from blockplan.files import StrPath
from blockplan.weekly.check.courses import course_violations
from blockplan.weekly.check.meetings import meeting_violations
from blockplan.weekly.check.people import people_violations, room_violations
from blockplan.weekly.check.timetable import Timetable
from blockplan.weekly.check.violation import Violation
from blockplan.weekly.formats import load_plan
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.plan import Meeting, WeeklyPlan

__all__ = ["Violation", "check", "violations"]


def check(
    instance: WeeklyInstance, plan: StrPath | Mapping[str, Any] | WeeklyPlan
) -> list[Violation]:
    plan = load_plan(plan, instance)
    if plan.status != "solved" and not plan.meetings:
        return [Violation("missing", f"The plan holds no timetable: it is {plan.status}.")]
    return violations(instance, plan.meetings)


def violations(
    instance: WeeklyInstance, meetings: Iterable[Meeting], *, partial: bool = False
) -> list[Violation]:
    """The rules that the meetings break. If `partial`, what more of them could mend is left out."""
    table = Timetable(instance, partial)
    misfits = list(table.enter(meetings))
    return [
        *misfits,
        *meeting_violations(table),
        *course_violations(table),
        *people_violations(table),
        *room_violations(table),
    ]
