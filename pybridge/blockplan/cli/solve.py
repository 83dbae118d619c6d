"""`blockplan solve`"""

from __future__ import annotations

import shlex
import sys
import time
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from blockplan import files
from blockplan.api import load, module, published, solve
from blockplan.cli.options import add_instance, add_labelling, add_language, add_public
from blockplan.cli.terminal import (
    Exit,
    StatusLine,
    agrees,
    counted,
    is_interactive,
    print_json,
    say,
    width,
)
from blockplan.instances import CommonInstance
from blockplan.plans import CommonPlan
from blockplan.progress import Progress

if TYPE_CHECKING:
    from blockplan.publishing.rendering import Publication

_EXITS = {"solved": Exit.OK, "infeasible": Exit.NO, "unknown": Exit.UNKNOWN}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add_instance(parser)
    add("--out", metavar="DIR", help="write the site, plan.json, spreadsheets and calendars here")
    add_public(parser)
    add("--json", action="store_true", help="print the plan as JSON")
    add_language(parser)
    add("--time-limit", type=float, default=60, metavar="S", help="in seconds (60), or inf")
    add("--seed", type=int, default=0, metavar="N", help="another seed gives another plan (0)")
    add("--workers", type=int, default=1, metavar="N", help="run so many searches (1)")
    add("--gap", type=float, default=0, metavar="PERCENT", help="stop this near to the bound (0)")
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
    add("--variant", metavar="a-g", help="the paper's redundant constraints (d)")
    add_labelling(parser, "100 at first in a portfolio, else 1000")


def run(options: Namespace) -> int:
    began = time.monotonic()
    _check_options(options)
    with StatusLine("reading"):
        instance = load(options.file)
    if options.out is not None:
        files.require_writable_folder(options.out)
    limit = _left(options.time_limit, began)
    previous = _offered_plan(options, instance) if options.previous is None else options.previous
    with StatusLine("planning") as status:

        def show(progress: Progress) -> None:
            status.text = _describe(progress)

        plan = solve(
            instance,
            options.strategy,
            "d" if options.variant is None else options.variant,
            options.backtracks,
            limit,
            options.seed,
            options.workers,
            not options.no_explain,
            previous,
            keep_before=options.keep_before,
            retake=options.retake,
            progress=show if status.is_shown else None,
            order=options.order,
            values=options.values,
            additions=options.additions,
            gap=options.gap,
        )
    # Neither a closed pipe nor a full disk may lose the plan, so both outputs are always tried.
    publication = None
    try:
        if options.out is not None:
            publication = _publish(options, instance, plan)
    finally:
        _print(options, instance, plan)
    if publication is not None:
        if publication.reshuffled:
            say("To keep the published plan as far as can be, run:")
            say(f"  {_replanning_command(options, publication.reshuffled)}")
        say(f"Open {publication.page}")
    return _EXITS[plan.status]


def _check_options(options: Namespace) -> None:
    """An option that would do nothing is not passed over in silence."""
    if options.public and options.out is None:
        say("Warning: --public does nothing without --out.")
    names = "variant", "order", "values", "additions"
    given = [f"--{name}" for name in names if getattr(options, name) is not None]
    if given and options.strategy.lower() == "auto":
        say(f"Warning: The strategy auto ignores {', '.join(given)}. Add --strategy paper.")


def _offered_plan(options: Namespace, instance: CommonInstance) -> CommonPlan[Any] | None:
    """The published plan, if the planner wants to re-plan from it."""
    if options.out is None or not is_interactive():
        return None
    if (plan := published(instance, options.out)) is None:
        return None
    say(f"{options.out} holds a published plan for this term. Planning anew may move all of it.")
    return plan if agrees("Re-plan from it, and move as little as can be? [Y/n] ") else None


def _replanning_command(options: Namespace, kept: Path) -> str:
    words = ["blockplan", "solve", options.file, "--from", str(kept), "--out", options.out]
    words += ["--public"] if options.public else []
    words += ["--language", options.language] if options.language != "en" else []
    return shlex.join(words)


def _left(limit: float, began: float) -> float:
    """Reading counts towards the limit. One that is not valid stays, for `solve` to refuse."""
    return max(0.0, limit - (time.monotonic() - began)) if limit > 0 else limit


def _publish(options: Namespace, instance: CommonInstance, plan: CommonPlan[Any]) -> Publication:
    with StatusLine("writing the site"):
        publication: Publication = module(instance.kind, "rendering").render(
            instance, plan, options.out, options.language, Path(options.file), options.public
        )
    return publication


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
        if progress.bound is not None:
            parts[-1] += f" of at most {progress.bound:,}"
    if parts[1:]:
        return f"{', '.join(parts)} (Ctrl-C keeps the best plan so far)"
    if progress.overfull:
        parts.append(f"overfull in {counted(progress.overfull, 'place')}")
    if progress.backtracks:
        parts.append(counted(progress.backtracks, "backtrack"))
    return ", ".join(parts)
