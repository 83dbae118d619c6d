"""`solve` for block practicals: from an instance through Prolog to a checked plan."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from blockplan import arguments
from blockplan.blocks import formats, replanning
from blockplan.blocks.check import violations
from blockplan.blocks.instance import Instance
from blockplan.blocks.past import Past
from blockplan.blocks.plan import Move, Plan, Unit
from blockplan.blocks.terms import Terms
from blockplan.engine.runtime import Listener
from blockplan.engine.terms import Term
from blockplan.errors import Fault, InputError
from blockplan.files import StrPath
from blockplan.formats.dates import parse_date
from blockplan.formats.scalars import BadValue
from blockplan.plans import Points
from blockplan.solving import Request, Solver, timetable_of

_SECONDS_TO_CHECK_A_UNIT = 2e-5


def solve(
    instance: Instance,
    request: Request,
    previous: StrPath | Mapping[str, Any] | Plan | None,
    keep_before: object,
    retake: object,
) -> Plan:
    today = _day_to_keep_before(keep_before, previous)
    old = None if previous is None else formats.load_plan(previous, instance)
    earlier = None if old is None else timetable_of(old, previous)
    past = None
    if today is not None:
        past = Past.of(instance, replanning.still_wanted(instance, earlier or ()), today)
    plan = BlockSolver(Terms(instance, _without_retaken(past, retake)), earlier).solve(request)
    return plan if old is None else plan.changed(warnings=(*plan.warnings, *old.reading_warnings))


class BlockSolver(Solver[Plan]):
    plan_type, search_file = Plan, "blocks/search/workers"
    instance: Instance

    def __init__(self, terms: Terms, earlier: Sequence[Unit] | None = None) -> None:
        self._terms, self._earlier = terms, earlier or ()
        self.instance = instance = terms.instance
        size = len(instance.groups) * len(instance.practicals)
        self.seconds_to_check = size * _SECONDS_TO_CHECK_A_UNIT
        if earlier is not None:
            wanted = replanning.still_wanted(instance, earlier)
            self.previous = list(filter(None, map(terms.unit_term, wanted)))

    def facts(self) -> list[Term]:
        return self._terms.facts()

    def parts(self, terms: Sequence[Term]) -> tuple[Unit, ...]:
        """By group, and then by start."""
        return tuple(map(self._terms.unit, sorted(terms, key=lambda unit: (unit[1], unit[4]))))

    def violations(self, plan: Plan) -> Sequence[object]:
        rewritten = past.changed_by(plan.units) if (past := self._terms.past) else []
        return violations(self.instance, plan.units) or rewritten

    def score(self, plan: Plan) -> Points | None:
        if not self.instance.is_scored:
            return None
        from blockplan.blocks.score import score

        return score(self.instance, plan.units)

    def moves(self, plan: Plan) -> tuple[Move, ...]:
        return replanning.moves(self._earlier, plan.units)

    def explained(
        self,
        plan: Plan,
        notes: list[Term],
        seconds: float | None,
        seed: int,
        report: Listener | None,
    ) -> Plan:
        from blockplan.blocks.explain import explained

        return explained(self.instance, plan, notes, seconds, seed, None, report, self._terms.past)


def _day_to_keep_before(day: object, previous: object) -> date | None:
    if day is None:
        return None
    if previous is None:
        cure = "Name it with --from, or with previous= in Python."
        raise InputError([Fault("", "", "Keeping what has begun needs the previous plan.", cure)])
    return _date(day, "The day to keep before")


def _without_retaken(past: Past | None, retake: object) -> Past | None:
    if not isinstance(retake, list | tuple) or not all(
        isinstance(unit, list | tuple) and len(unit) == 3 for unit in retake
    ):
        arguments.refuse("list to retake", retake, "a list of (group, practical, first day)")
    if past is None:
        if not retake:
            return None
        cure = "Give --from and --keep-before too, or previous= and keep_before= in Python."
        raise InputError([Fault("", "", "Only a unit that has begun can be taken again.", cure)])
    named = [(str(g), str(p), _date(day, "The unit to retake")) for g, p, day in retake]
    for group, practical, day in set(named) - set(past.starts):
        begun = [f"{pin.practical} on {pin.start}" for pin in past.begun if pin.group == group]
        cure = f"It began {', '.join(begun)}." if begun else "It has begun no unit. Check its name."
        message = f"In the previous plan, {group} did not begin {practical} on {day}."
        raise InputError([Fault("", "The unit to retake", message, cure)])
    return past.without(named)


def _date(value: object, place: str) -> date:
    try:
        return parse_date(value)
    except BadValue as error:
        raise InputError([Fault("", place, *error.args)]) from None
