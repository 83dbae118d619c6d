"""`solve`: from an instance through Prolog to a checked plan."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from blockplan import arguments
from blockplan.blocks import formats, replanning
from blockplan.blocks.check import violations
from blockplan.blocks.instance import Instance
from blockplan.blocks.past import Past
from blockplan.blocks.plan import Plan, Unit
from blockplan.blocks.terms import Terms
from blockplan.engine import runtime
from blockplan.engine.terms import Term
from blockplan.errors import Fault, InputError
from blockplan.files import StrPath
from blockplan.formats.dates import parse_date
from blockplan.formats.scalars import BadValue
from blockplan.progress import Progress, reporter

_TRY_FIELDS = ("strategy", "variant", "order", "values", "limit", "backtracks", "outcome")
_SECONDS_TO_CHECK_A_UNIT = 2e-5
_NOT_STATS = ("status", "units", "partial", "pressure", "score", "optimal")


def solve(
    source: StrPath | dict[str, Any] | Instance,
    strategy: str = "auto",
    variant: str = "d",
    backtracks: int | None = None,
    time_limit: float | None = 60,
    seed: int = 0,
    workers: int = 1,
    explain: bool = True,
    previous: StrPath | dict[str, Any] | Plan | None = None,
    *,
    keep_before: date | str | None = None,
    retake: Sequence[tuple[str, str, date | str]] = (),
    progress: Callable[[Progress], object] | None = None,
    order: str | None = None,
    values: str | None = None,
    additions: Sequence[str] | None = None,
) -> Plan:
    """Plan the instance. A `solved` plan has passed `check`, and `infeasible` is proved.

    `time_limit` is in seconds and counts the whole call. `backtracks` bounds one try.
    `explain=False` stops at the verdict. With a `previous` plan, as few of its units move as can
    be; those that began before `keep_before` never do, and nothing new is placed before that day.
    `retake` names, by group, practical and first day, those that are to be taken again instead.
    `progress` is called in the caller's thread. `order`, `values` and `additions` steer the
    paper's strategies.

    Ctrl-C returns the best plan so far, and raises `KeyboardInterrupt` if there is none.
    Raises `InputError` for bad input and `EngineMissingError` before `blockplan setup`.
    """
    began = time.time()
    strategy = arguments.choice("strategy", strategy, arguments.STRATEGIES)
    options: dict[str, Term] = {
        "strategy": strategy.lower(),
        "variant": arguments.choice("variant", variant, arguments.VARIANTS),
        "seed": arguments.seed(seed),
        "workers": arguments.workers(workers),
        **arguments.labelling(backtracks, order, values, additions),
    }
    limit = arguments.seconds(time_limit)
    if progress is not None and not callable(progress):
        arguments.refuse("progress callback", progress, "a function")
    today = _day_to_keep_before(keep_before, previous)

    instance = formats.load(source)
    earlier = None if previous is None else _previous_units(previous)
    wanted = replanning.still_wanted(instance, earlier or ())
    past = None if today is None else Past.of(instance, wanted, today)
    terms = Terms(instance, _without_retaken(past, retake))
    if limit is not None:
        size = len(instance.groups) * len(instance.practicals)
        options["deadline"] = began + limit - min(limit / 4, size * _SECONDS_TO_CHECK_A_UNIT)
    if earlier is not None:
        options["previous"] = list(filter(None, map(terms.unit_term, wanted)))

    report = None if progress is None else reporter(progress)
    notes = search(terms, options, report)
    plan = checked_plan(terms, notes)
    if earlier is not None and plan.status == "solved":
        # The proof is about the moves, and beside a score would be taken to be about that.
        optimal = plan.optimal and plan.score is None
        plan = replace(plan, moves=replanning.moves(earlier, plan.units), optimal=optimal)
    if explain and plan.stats.get("stopped") != "interrupt":
        from blockplan.blocks.explain import explained

        left = None if limit is None else options["deadline"] - time.time()
        plan = explained(instance, plan, notes, left, options["seed"], None, report, terms.past)
    stats = {"seconds": round(time.time() - began, 3), "strategy": strategy, "backtracks": 0}
    warnings = tuple(warning.for_publishing() for warning in instance.warnings)
    return replace(plan, stats={**stats, **plan.stats}, warnings=warnings)


def search(
    terms: Terms,
    options: Mapping[str, Term],
    report: Callable[[Term], object] | None = None,
    cancel: threading.Event | None = None,
) -> list[Term]:
    """The notes of `search_facts/3`. Ctrl-C is raised unless there is a plan to keep."""
    given = [*options.items(), ("interruptible", "true")]
    if report is not None:
        given.append(runtime.PROGRESS)
    try:
        goal = ("blocks/search/workers", "search_facts", terms.facts(), given)
        return list(runtime.call(*goal, progress=report, cancel=cancel))
    except runtime.Interrupted as interruption:
        if ("status", "solved") not in (interruption.result or ()):
            raise KeyboardInterrupt from None
        return [*interruption.result, ("stopped", "interrupt")]


def checked_plan(terms: Terms, noted: Sequence[Term]) -> Plan:
    """The plan that the notes describe, with a score that does not come from the search."""
    notes = {name: values[0] for name, *values in noted if len(values) == 1}
    instance = terms.instance
    plan = Plan(notes["status"], _units(terms, notes["units"]), stats=_stats(notes))
    if plan.status == "unknown":
        return replace(plan, partial=_units(terms, notes.get("partial", [])))
    if plan.status == "infeasible":
        return plan
    rewritten = terms.past.changed_by(plan.units) if terms.past else []
    if broken := violations(instance, plan.units) or rewritten:
        raise runtime.EngineError(f"Internal error: the search gave an invalid plan. {broken[0]}")
    optimal = notes.get("optimal") == "true"
    if not instance.is_scored:
        return replace(plan, optimal=optimal)
    from blockplan.blocks.score import score

    points = score(instance, plan.units)
    return replace(
        plan,
        score=points.total,
        # A proof holds only for the score that the search had in mind.
        optimal=optimal and notes.get("score", points.total) == points.total,
        score_parts=points.parts,
        group_scores={name: own.to_dict() for name, own in points.groups.items()},
    )


def _units(terms: Terms, units: Sequence[Term]) -> tuple[Unit, ...]:
    """By group, and then by start."""
    return tuple(map(terms.unit, sorted(units, key=lambda unit: (unit[1], unit[4]))))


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


def _previous_units(previous: StrPath | dict[str, Any] | Plan) -> tuple[Unit, ...]:
    plan = formats.load_plan(previous)
    if plan.status != "solved" and not plan.units and not plan.partial:
        file = "" if isinstance(previous, dict | Plan) else str(previous)
        message = f"The previous plan holds no timetable: it is {plan.status}."
        raise InputError([Fault(file, "", message, "Start from a solved plan.")])
    return plan.units or plan.partial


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
