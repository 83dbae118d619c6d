"""How the draft file names the units that the planner has decided on."""

from __future__ import annotations

from collections import Counter
from datetime import date
from typing import Any

from blockplan.blocks.draft.records import Holds, key_of
from blockplan.blocks.formats.plans import PLAN_FORMAT
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Plan, Unit
from blockplan.drafting.draft import PlanSource
from blockplan.drafting.file import Hold, read_decisions, with_decisions
from blockplan.errors import Fault
from blockplan.formats.dates import parse_date
from blockplan.formats.scalars import parse_name

_EXAMPLE = '{"group": "1", "practical": "Surgery"}, for a repeat with its "start": "2027-01-04"'


def to_dict(plan: Plan, holds: Holds) -> dict[str, Any]:
    times = Counter(map(key_of, holds))

    def name(unit: Unit) -> dict[str, str]:
        names = {"group": unit.group, "practical": unit.practical}
        return names | {"start": unit.start.isoformat()} if times[key_of(unit)] > 1 else names

    return with_decisions(plan.to_dict(), ((name(u), holds[u]) for u in plan.units or plan.partial))


def read(
    source: PlanSource, instance: Instance
) -> tuple[list[tuple[Unit, Hold]], tuple[Fault, ...]]:
    """The units of a plan or of a draft, whichever instance they were made for.

    With them come the warnings that reading it gave.
    """
    plan = PLAN_FORMAT.load(source, instance)
    holds = read_decisions(source, _parse, _EXAMPLE)

    def hold(unit: Unit) -> Hold:
        return holds.get((*key_of(unit), unit.start)) or holds.get((*key_of(unit), None), "loose")

    held = [(unit, hold(unit)) for unit in plan.units or plan.partial]
    return held, plan.reading_warnings


def _parse(entry: Any) -> tuple[str, str, date | None]:
    group, practical = parse_name(entry["group"]), parse_name(entry["practical"])
    return group, practical, parse_date(entry["start"]) if "start" in entry else None
