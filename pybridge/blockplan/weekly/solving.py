"""`solve` for a weekly timetable: from an instance through Prolog to a checked plan."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from blockplan import arguments
from blockplan.engine.runtime import Listener
from blockplan.engine.terms import Term
from blockplan.errors import Fault, InputError
from blockplan.files import StrPath
from blockplan.plans import Points
from blockplan.solving import Request, Solver, timetable_of
from blockplan.weekly import explain, formats, replanning
from blockplan.weekly.check import violations
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.plan import Meeting, Move, WeeklyPlan
from blockplan.weekly.score import score
from blockplan.weekly.terms import Terms

_SECONDS_TO_CHECK_AN_ATTENDANCE = 2e-5


def solve(
    instance: WeeklyInstance,
    request: Request,
    previous: StrPath | Mapping[str, Any] | WeeklyPlan | None,
    keep_before: object,
    retake: object,
) -> WeeklyPlan:
    if request.strategy in arguments.SINGLE_STRATEGIES:
        arguments.refuse("strategy of a weekly timetable", request.strategy, "auto or paper")
    given = {
        "keep_before": keep_before is not None,
        "retake": bool(retake),
        "variant": request.options["variant"] != "d",
        **{name: name in request.options for name in ("order", "values", "additions")},
    }
    if name := next((name for name, is_given in given.items() if is_given), None):
        message = f"The option {name} is for block practicals, but this is a weekly timetable."
        raise InputError([Fault("", "", message, "Leave it out.")])
    earlier = (
        None if previous is None else timetable_of(formats.load_plan(previous, instance), previous)
    )
    return WeeklySolver(Terms(instance), earlier).solve(request)


class WeeklySolver(Solver[WeeklyPlan]):
    plan_type, search_file = WeeklyPlan, "weekly/search/weekly_search"
    instance: WeeklyInstance

    def __init__(self, terms: Terms, earlier: Sequence[Meeting] | None = None) -> None:
        self._terms, self._earlier = terms, earlier or ()
        self.instance = terms.instance
        attendances = sum(
            one.course.meetings * (len(one.groups) + len(one.teachers) + 1)
            for one in self.instance.classes.values()
        )
        self.seconds_to_check = attendances * _SECONDS_TO_CHECK_AN_ATTENDANCE
        if earlier is not None:
            self.previous = list(filter(None, map(terms.meeting_term, dict.fromkeys(earlier))))

    def facts(self) -> list[Term]:
        return self._terms.facts()

    def parts(self, terms: Sequence[Term]) -> tuple[Meeting, ...]:
        """Class by class, and then in the order of the week."""
        return tuple(map(self._terms.meeting, sorted(terms)))

    def violations(self, plan: WeeklyPlan) -> Sequence[object]:
        return violations(self.instance, plan.meetings)

    def score(self, plan: WeeklyPlan) -> Points | None:
        return score(self.instance, plan.meetings) if self.instance.is_scored else None

    def moves(self, plan: WeeklyPlan) -> tuple[Move, ...]:
        return replanning.moves(self.instance, self._earlier, plan.meetings)

    def explained(
        self,
        plan: WeeklyPlan,
        notes: list[Term],
        seconds: float | None,
        seed: int,
        report: Listener | None,
    ) -> WeeklyPlan:
        return explain.explained(self.instance, plan, notes, seconds, seed, progress=report)
