"""The public functions, which hand each kind of timetable to its package.

`blocks` and `weekly` have modules and functions of the same names. Only those that a call needs
are imported.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from datetime import date
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from blockplan import arguments
from blockplan.files import StrPath
from blockplan.formats.instance_format import with_warnings_issued
from blockplan.formats.sources import Source
from blockplan.instances import CommonInstance, TimetableKind
from blockplan.plans import CommonPlan

if TYPE_CHECKING:
    from blockplan.progress import Progress

InstanceSource = StrPath | Mapping[str, Any] | CommonInstance
PlanSource = StrPath | Mapping[str, Any] | CommonPlan[Any]


def module(kind: TimetableKind, name: str) -> Any:
    """Such as `blockplan.weekly.check`."""
    return import_module(f"blockplan.{kind}.{name}")


def load(source: InstanceSource) -> Any:
    """The `Instance` or `WeeklyInstance` in a YAML, JSON, .xlsx, .dzn or .ctt file, or in a dict.

    Raises InputError, which lists every fault with its place and its cure. What is legal but
    probably not meant is issued as an InputWarning, and kept in the instance's `warnings`.
    """
    if isinstance(source, CommonInstance):
        return source
    opened = Source(source, "an Instance")
    return with_warnings_issued(module(opened.instance_kind or "blocks", "formats").read(opened))


def load_plan(source: PlanSource, instance: InstanceSource | None = None) -> Any:
    """The `Plan` or `WeeklyPlan` in a JSON, CSV, .xlsx or .sol file, or in a dict.

    Only its units or meetings are required. With the `instance` that it is for, it may be a grid
    of groups against weeks, leave out years, and have names in another letter case.
    """
    if instance is not None:
        instance = load(instance)
        return module(instance.kind, "formats").load_plan(source, instance)
    if isinstance(source, CommonPlan):
        return source
    opened = Source(source, "a Plan")
    kind = opened.plan_kind or "blocks"
    if opened.is_table:
        kinds: list[TimetableKind] = ["blocks", "weekly"]
        kind = max(kinds, key=lambda one: module(one, "formats.plans").COLUMNS.likeness(opened))
    return module(kind, "formats.plans").PLAN_FORMAT.read(opened)


def solve(
    source: InstanceSource,
    strategy: str = "auto",
    variant: str = "d",
    backtracks: int | None = None,
    time_limit: float | None = 60,
    seed: int = 0,
    workers: int = 1,
    explain: bool = True,
    previous: PlanSource | None = None,
    *,
    keep_before: date | str | None = None,
    retake: Sequence[tuple[str, str, date | str]] = (),
    progress: Callable[[Progress], object] | None = None,
    order: str | None = None,
    values: str | None = None,
    additions: Sequence[str] | None = None,
    gap: float = 0,
    executor: Executor | None = None,
) -> Any:
    """Plan the instance. A `solved` plan has passed `check`, and `infeasible` is proved.

    It returns a `Plan` for block practicals, and a `WeeklyPlan` for a weekly timetable.
    `time_limit` is in seconds and counts the whole call. `backtracks` bounds one try.
    `explain=False` stops at the verdict. With a `previous` plan, as few of its units or meetings
    move as can be. `progress` is called in the caller's thread.

    The search stops at a score within `gap` percent of its bound. With an `executor`, the `workers`
    searches are submitted to it, and so may run on other machines.

    For block practicals only: units that began before `keep_before` never move, and nothing new is
    placed before that day. `retake` names, by group, practical and first day, those that are to be
    taken again instead. `variant`, `order`, `values` and `additions` steer the paper's strategies.

    Ctrl-C returns the best plan so far, and raises `KeyboardInterrupt` if there is none.
    Raises `InputError` for bad input and `EngineMissingError` before `blockplan setup`.
    """
    began = time.time()
    from blockplan.progress import reporter
    from blockplan.solving import Request

    strategy = arguments.choice("strategy", strategy, arguments.STRATEGIES)
    options = {
        "strategy": strategy.lower(),
        "variant": arguments.choice("variant", variant, arguments.VARIANTS),
        "seed": arguments.seed(seed),
        "workers": arguments.workers(workers),
        "gap": arguments.gap(gap),
        **arguments.labelling(backtracks, order, values, additions),
    }
    limit = arguments.seconds(time_limit)
    if progress is not None and not callable(progress):
        arguments.refuse("progress callback", progress, "a function")
    if executor is not None and not isinstance(executor, Executor):
        arguments.refuse("executor", executor, "an Executor, such as Dask's client.get_executor()")
    report = None if progress is None else reporter(progress)
    request = Request(began, strategy, options, limit, explain, report, executor)
    instance = load(source)
    return module(instance.kind, "solving").solve(instance, request, previous, keep_before, retake)


def check(source: InstanceSource, plan: PlanSource) -> list[Any]:
    """Every rule of the instance that the plan breaks: none if it is valid."""
    instance = load(source)
    broken: list[Any] = module(instance.kind, "check").check(instance, plan)
    return broken


def render(
    source: InstanceSource,
    plan: PlanSource,
    out: StrPath,
    language: str = "en",
    *,
    public: bool = False,
) -> Path:
    """Write the site, `plan.json`, `plan.csv`, `plan.xlsx` and the calendars into the folder `out`.

    Returns the page to open. A plan that the folder held is kept in `earlier/`, and if it was for
    the same term, `changes.html` says what has moved. With `public`, no file has more than students
    may see: members by id, and no absence, wish, score or report for the planner.

    A plan that is not `solved` gets one page that says why, and its `plan.json`; these go to
    `no-plan/` if the folder holds a published plan, which stays as it is.
    Raises `InvalidPlanError` for a solved plan that fails `check`.
    """
    instance = load(source)
    spare = None if isinstance(source, Mapping | CommonInstance) else Path(source)
    rendering = module(instance.kind, "rendering")
    page: Path = rendering.render(instance, plan, out, language, spare, public).page
    return page


def published(instance: CommonInstance, out: StrPath) -> CommonPlan[Any] | None:
    """The plan for the same term that the folder holds, if any."""
    from blockplan.publishing.earlier import EarlierPlans
    from blockplan.publishing.folder import Folder

    folder = Folder(Path(out))
    if not folder.written():
        return None
    comparison = module(instance.kind, "rendering").comparison(instance)
    return EarlierPlans(folder, instance, comparison).published
