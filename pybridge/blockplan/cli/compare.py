"""`blockplan compare`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from blockplan import arguments
from blockplan.blocks import study
from blockplan.cli.options import add_labelling, add_language, add_strict
from blockplan.cli.terminal import Exit, StatusLine, counted, say


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="instances, or folders of them")
    add("--out", default="comparison", metavar="DIR", help="resumes if run before (comparison)")
    add("--strategies", "--strategy", nargs="+", metavar="S", help="such as S1,S3 (S1 to S7)")
    add("--variants", "--variant", nargs="+", metavar="V", help="such as a,d (a to g)")
    add("--time-limit", type=float, metavar="S", help="seconds for one trial (no limit)")
    add("--seed", type=int, default=0, metavar="N", help="of the search (0)")
    add("--workers", type=int, default=study.cores(), metavar="N", help="at once (all cores)")
    add_language(parser)
    add_strict(parser)
    add_labelling(parser, "1000")


def run(options: Namespace) -> int:
    workers = arguments.workers(options.workers)
    tenths_said = -1
    with StatusLine("reading") as status, ThreadPoolExecutor(workers) as executor:

        def show(done: int, total: int) -> None:
            nonlocal tenths_said
            status.text = f"{done:,} of {counted(total, 'trial')} done"
            if not status.is_shown and 10 * done // total > tenths_said:
                tenths_said = 10 * done // total
                say(status.text)

        try:
            trials = study.compare(
                options.files,
                options.out,
                strategies=",".join(options.strategies or arguments.SINGLE_STRATEGIES),
                variants=",".join(options.variants or arguments.VARIANTS),
                backtracks=1000 if options.backtracks is None else options.backtracks,
                time_limit=options.time_limit,
                seed=options.seed,
                order=options.order,
                values=options.values,
                additions=options.additions,
                executor=executor,
                progress=show,
                language=options.language,
            )
        except KeyboardInterrupt:
            trials = None
    if trials is None:
        say("Interrupted. The same command goes on from here.")
        return Exit.INTERRUPTED
    decided = sum(trial.status != "unknown" for trial in trials)
    print(f"{decided:,} of {counted(len(trials), 'trial')} reached a verdict.")
    say(f"Open {Path(options.out, study.PAGE)}; the figures are in {study.RESULTS} beside it.")
    return Exit.OK
