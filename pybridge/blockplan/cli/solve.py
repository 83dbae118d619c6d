"""`blockplan solve`"""

from __future__ import annotations

import sys
import time
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from blockplan import files
from blockplan.api import load, render, solve
from blockplan.cli.options import add_instance, add_labelling, add_language
from blockplan.cli.terminal import Exit, StatusLine, counted, print_json, say, width
from blockplan.instances import CommonInstance
from blockplan.plans import CommonPlan
from blockplan.progress import Progress

_EXITS = {"solved": Exit.OK, "infeasible": Exit.NO, "unknown": Exit.UNKNOWN}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add_instance(parser)
    add("--out", metavar="DIR", help="write the site, plan.json, spreadsheets and calendars here")
    add("--json", action="store_true", help="print the plan as JSON")
    add_language(parser)
    add("--time-limit", type=float, default=60, metavar="S", help="in seconds (60), or inf")
    add("--seed", type=int, default=0, metavar="N", help="another seed gives another plan (0)")
    add("--workers", type=int, default=1, metavar="N", help="race so many searches (1)")
    add("--no-explain", action="store_true", help="stop at the verdict")
    add("--from", dest="previous", metavar="PLAN", help="move as little of this plan as can be")
    add("--keep-before", metavar="DATE", help="with --from: freeze what began before this day")
    add(
        "--retake",
        nargs=3,
        action="append",
        default=[],
        metavar=("GROUP", "PRACTICAL", "DATE"),
        help="with --keep-before: plan anew the unit that began on this day",
    )
    add("--strategy", default="auto", metavar="X", help="auto (default), paper, or S1 to S7")
    add("--variant", default="d", metavar="a-g", help="the paper's redundant constraints (d)")
    add_labelling(parser, "100 at first in a portfolio, else 1000")


def run(options: Namespace) -> int:
    with StatusLine("reading") as status:

        def show(progress: Progress) -> None:
            status.text = _describe(progress)

        began = time.monotonic()
        instance = load(options.file)
        if options.out is not None:
            files.require_writable_folder(options.out)
        status.text = "planning"
        plan = solve(
            instance,
            options.strategy,
            options.variant,
            options.backtracks,
            _left(options.time_limit, began),
            options.seed,
            options.workers,
            not options.no_explain,
            options.previous,
            keep_before=options.keep_before,
            retake=options.retake,
            progress=show if status.is_shown else None,
            order=options.order,
            values=options.values,
            additions=options.additions,
        )
    # Neither a closed pipe nor a full disk may lose the plan, so both outputs are always tried.
    page = None
    try:
        if options.out is not None:
            page = _publish(options, instance, plan)
    finally:
        _print(options, instance, plan)
    if page is not None:
        say(f"Open {page}")
    return _EXITS[plan.status]


def _left(limit: float, began: float) -> float:
    """Reading counts towards the limit. One that is not valid stays, for `solve` to refuse."""
    return max(0.0, limit - (time.monotonic() - began)) if limit > 0 else limit


def _publish(options: Namespace, instance: CommonInstance, plan: CommonPlan[Any]) -> Path:
    # Told the file's name, `render` will not let an output take its place.
    lies_within = Path(options.file).resolve().is_relative_to(Path(options.out).resolve())
    source = options.file if lies_within else instance
    with StatusLine("writing the site"):
        return render(source, plan, options.out, options.language)


def _print(options: Namespace, instance: CommonInstance, plan: CommonPlan[Any]) -> None:
    if options.json:
        print_json(plan.to_dict())
    else:
        from blockplan.cli.report import report

        print(report(instance, plan, width(sys.stdout), options.language), flush=True)


def _describe(progress: Progress) -> str:
    parts = [progress.phase.replace("_", " ")]
    if progress.moves is not None:
        parts.append(f"{progress.moves:,} moved")
    if progress.score is not None:
        parts.append(f"score {progress.score:,}")
    if parts[1:]:
        return f"{', '.join(parts)} (Ctrl-C keeps the best plan so far)"
    if progress.overfull:
        parts.append(f"overfull in {counted(progress.overfull, 'place')}")
    if progress.backtracks:
        parts.append(counted(progress.backtracks, "backtrack"))
    return ", ".join(parts)
