"""The steps of `solve` that both kinds of timetable take: search, check, compare, explain."""

from __future__ import annotations

import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any, Generic, NamedTuple, TypeVar

from blockplan import arguments, regions
from blockplan.engine import runtime
from blockplan.engine.runtime import Listener
from blockplan.engine.terms import Term
from blockplan.errors import Fault, InputError
from blockplan.instances import CommonInstance
from blockplan.plans import CommonMove, CommonPlan, Part, Points

PlanT = TypeVar("PlanT", bound=CommonPlan[Any])

_TRY_FIELDS = ("strategy", "variant", "order", "values", "limit", "backtracks", "outcome")
_NOT_STATS = ("status", "score", "optimal", "bound")


class Request(NamedTuple):
    """What the caller of `solve` asked for. `options` are those of the search in Prolog."""

    began: float
    strategy: str
    options: Mapping[str, Term]
    time_limit: float | None
    explain: bool
    report: Listener | None
    executor: Executor | None = None


class Solver(ABC, Generic[PlanT]):
    """One instance on its way to a plan.

    `search_file` is the Prolog file with `search_facts/3`. `previous` has the terms of an earlier
    plan's parts, or is None. `seconds_to_check` are kept back from the time limit.
    """

    plan_type: type[PlanT]
    search_file: str
    instance: CommonInstance
    previous: list[Term] | None = None
    seconds_to_check: float

    @abstractmethod
    def facts(self) -> list[Term]: ...

    @abstractmethod
    def parts(self, terms: Sequence[Term]) -> tuple[Any, ...]:
        """The units or meetings that the search's terms stand for, in the order of a plan."""

    @abstractmethod
    def violations(self, plan: PlanT) -> Sequence[object]: ...

    @abstractmethod
    def score(self, plan: PlanT) -> Points | None: ...

    @abstractmethod
    def moves(self, plan: PlanT) -> Sequence[CommonMove[Any]]: ...

    @abstractmethod
    def explained(
        self,
        plan: PlanT,
        notes: list[Term],
        seconds: float | None,
        seed: int,
        report: Listener | None,
    ) -> PlanT:
        """The plan with its `conflict`, its `bottlenecks` or where it has `no_slack`."""

    def solve(self, request: Request) -> PlanT:
        options, limit = dict(request.options), request.time_limit
        if limit is not None:
            options["deadline"] = request.began + limit - min(limit / 4, self.seconds_to_check)
        if self.previous is not None:
            options["previous"] = self.previous
        if request.executor is None:
            notes = self.search(options, request.report)
        else:
            notes = self._search_on(request.executor, options, request.report)
        plan = self.checked_plan(notes)
        if self.previous is not None and plan.status == "solved":
            # The proof is about the moves, and beside a score would be taken to be about that.
            optimal = plan.optimal and plan.score is None
            plan = plan.changed(moves=tuple(self.moves(plan)), optimal=optimal)
        elif plan.score is not None and (plan.optimal or plan.bound == plan.score):
            plan = plan.changed(optimal=True, bound=plan.score)
        if request.explain and plan.stats.get("stopped") != "interrupt":
            left = None if limit is None else options["deadline"] - time.time()
            plan = self.explained(plan, notes, left, options["seed"], request.report)
        seconds = round(time.time() - request.began, 3)
        stats = {"seconds": seconds, "strategy": request.strategy, "backtracks": 0, **plan.stats}
        if region := self.instance.calendar.region:
            stats["region"] = regions.in_words(region)
        return plan.changed(
            stats=stats,
            warnings=tuple(warning.for_publishing() for warning in self.instance.warnings),
        )

    def search(
        self,
        options: Mapping[str, Term],
        report: Listener | None = None,
        cancel: threading.Event | None = None,
    ) -> list[Term]:
        """The notes of `search_facts/3`. Ctrl-C is raised unless there is a plan to keep."""
        given = [*options.items(), ("interruptible", "true")]
        if report is not None:
            given.append(runtime.PROGRESS)
        try:
            goal = (self.search_file, "search_facts", self.facts(), given)
            return list(runtime.call(*goal, progress=report, cancel=cancel))
        except runtime.Interrupted as interruption:
            if ("status", "solved") not in (interruption.result or ()):
                raise KeyboardInterrupt from None
            return [*interruption.result, ("stopped", "interrupt")]

    def _search_on(
        self, executor: Executor, options: Mapping[str, Term], report: Listener | None
    ) -> list[Term]:
        from blockplan.spreading import Job, search_on

        improving = self.instance.is_scored or bool(self.previous)
        job = Job(self.search_file, self.facts(), options, self.plan_type.parts_field, improving)
        return search_on(executor, job, report)

    def checked_plan(self, noted: Sequence[Term]) -> PlanT:
        """The plan that the notes describe, with a score that does not come from the search."""
        notes = {name: values[0] for name, *values in noted if len(values) == 1}
        build: Callable[..., PlanT] = self.plan_type
        parts = self.parts(notes[self.plan_type.parts_field])
        plan = build(notes["status"], parts, stats=_stats(notes))
        if plan.status == "unknown":
            return plan.changed(partial=self.parts(notes.get("partial", [])))
        if plan.status == "infeasible":
            return plan
        if broken := self.violations(plan):
            message = f"Internal error: the search gave an invalid plan. {broken[0]}"
            raise runtime.EngineError(message)
        plan = plan.changed(optimal=notes.get("optimal") == "true")
        if (points := self.score(plan)) is None:
            return plan
        claimed = notes.get("score", points.total)
        return plan.changed(score=claimed, bound=notes.get("bound")).scored(points)


def timetable_of(previous: CommonPlan[Part], source: object) -> tuple[Part, ...]:
    """The parts of the plan to start from, which was read from `source`."""
    if previous.status != "solved" and not previous.parts and not previous.partial:
        file = "" if isinstance(source, Mapping | CommonPlan) else str(source)
        message = f"The previous plan holds no timetable: it is {previous.status}."
        raise InputError([Fault(file, "", message, "Start from a solved plan.")])
    return previous.parts or previous.partial


def _stats(notes: Mapping[str, Term]) -> dict[str, Any]:
    stats = {
        name: _as_named(value)
        for name, value in notes.items()
        if name not in _NOT_STATS and isinstance(value, int | float | str)
    }
    if "tries" in notes:
        stats["tries"] = [
            dict(zip(_TRY_FIELDS, map(_as_named, fields), strict=True))
            for _, *fields in notes["tries"]
        ]
    return stats


def _as_named(value: Term) -> Term:
    """Prolog writes the strategies S1 to S7 in lower case."""
    is_strategy = isinstance(value, str) and value.upper() in arguments.SINGLE_STRATEGIES
    return value.upper() if is_strategy else value
