"""How the draft file names the meetings that the planner has decided on."""

from __future__ import annotations

from typing import Any

from blockplan.drafting.draft import PlanSource
from blockplan.drafting.file import Hold, read_decisions, with_decisions
from blockplan.errors import Fault
from blockplan.formats import limits
from blockplan.formats.scalars import parse_name, parse_number
from blockplan.weekly.draft.catalogue import parse_day, parse_time
from blockplan.weekly.draft.records import Holds
from blockplan.weekly.formats.plans import PLAN_FORMAT
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.plan import Meeting, WeeklyPlan

_EXAMPLE = '{"course": "Anatomy", "class": 1, "day": "mon", "start": "08:15"}'
_NAMING = ("course", "class", "day", "start")


def to_dict(plan: WeeklyPlan, holds: Holds) -> dict[str, Any]:
    def name(meeting: Meeting) -> dict[str, Any]:
        return {key: value for key, value in meeting.to_dict().items() if key in _NAMING}

    decided = (one for one in plan.meetings or plan.partial if holds[one] != "loose")
    return with_decisions(plan.to_dict(), ((name(one), holds[one]) for one in decided))


def read(
    source: PlanSource, instance: WeeklyInstance
) -> tuple[list[tuple[Meeting, Hold]], tuple[Fault, ...]]:
    """The meetings of a plan or of a draft, and the warnings that reading it gave."""
    plan, holds = PLAN_FORMAT.load(source, instance), read_decisions(source, _parse, _EXAMPLE)
    held = [
        (one, holds.get((*one.class_key, one.day, one.start), "loose"))
        for one in plan.meetings or plan.partial
    ]
    return held, plan.reading_warnings


def _parse(entry: Any) -> tuple[str, int, int, int]:
    course = parse_name(entry["course"])
    number = parse_number(entry.get("class", 1), 1, limits.MEETINGS)
    return course, number, parse_day(entry["day"]), parse_time(entry["start"])
