"""Benchmarks against OR-Tools CP-SAT. docs/benchmarks.md gives the method."""

import argparse
import sys
from importlib import import_module
from pathlib import Path

from bench import cases, runs, weekly
from bench.families import FAMILIES, MIXED, SCORED, STRESS, TYPICAL
from bench.report import Report
from bench.sizes import STUDENTS
from blockplan import BlockplanError

# suite: (families, instances of each, time limit in seconds)
DEFAULTS = {
    "speed": ([*TYPICAL, *STRESS], 3, 45),
    "sizes": (["year"], 1, 45),
    "soundness": ([*MIXED], 1000, 10),
    "replanning": (["term"], 10, 60),
    "scores": ([*SCORED], 3, 60),
    "weekly": ([], 4, 60),
    "generate": ([*TYPICAL, *STRESS], 3, None),
}
WITHOUT_FOLDER = ["speed", "sizes", "soundness", "replanning"]


def parser():
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    add = parser.add_argument
    add("suite", nargs="?", choices=DEFAULTS, help="default: all that apply")
    add("--folder", type=Path, help="take these instances, and generate none")
    add("--families", type=lambda names: names.split(","), help=f"some of {','.join(FAMILIES)}")
    add("--count", type=int, help="generated instances of each family")
    add("--groups", type=int, help="groups in each generated instance")
    add("--seed", type=int, default=1, help="of the first generated instance")
    add("--limit", type=float, help="seconds for one run")
    add("--quick", action="store_true", help="one set-up of the peer from 100 groups on")
    add("--reuse-peer", action="store_true", help="take the peer's times from earlier runs")
    add("--out", type=Path, default=Path("out/bench"), help="default: %(default)s")
    return parser


def suites(options):
    if options.suite:
        return [options.suite]
    if options.folder is None:
        return WITHOUT_FOLDER
    scored = all(case.load().is_scored for case in cases.in_folder(options.folder))
    return ["scores" if scored else "speed"]


def with_defaults(given, suite):
    defaults = dict(zip(("families", "count", "limit"), DEFAULTS[suite], strict=True))
    missing = {name: value for name, value in defaults.items() if getattr(given, name) is None}
    return argparse.Namespace(**vars(given) | missing)


def work(suite, given, options):
    """The suite's cases or, for `soundness`, its seeds."""
    if suite == "weekly":
        return weekly.found(options)
    if options.folder and suite not in ("soundness", "generate"):
        found = cases.in_folder(options.folder)
        return [case for case in found if given.families is None or case.family in given.families]
    if unknown := sorted(set(options.families) - FAMILIES.keys()):
        sys.exit(f"There is no family {', '.join(unknown)}. Choose from {', '.join(FAMILIES)}.")
    seeds = range(options.seed, options.seed + options.count)
    if suite == "soundness":
        return seeds
    return [
        cases.generated(options.out / "instances", family, seed, groups)
        for family in options.families
        for seed in seeds
        for groups in (STUDENTS if suite == "sizes" else [options.groups])
    ]


def main(arguments=None):
    given = parser().parse_args(arguments)
    files = weekly.found if given.suite == "weekly" else lambda _: cases.in_folder(given.folder)
    if given.folder and not (given.folder.is_dir() and files(given)):
        sys.exit(f"{given.folder} is not a folder with instance files.")
    for suite in suites(given):
        options = with_defaults(given, suite)
        if not (found := work(suite, given, options)):
            sys.exit("No instance is of these families.")
        if suite == "generate":
            print(f"Wrote {len(found)} instances to {options.out / 'instances'}.")
        else:
            runs.warm_up()
            import_module(f"bench.{suite}").run(found, options, Report(options.out, suite))


if __name__ == "__main__":
    try:
        main()
    except (BlockplanError, runs.WrongResultError) as error:
        sys.exit(str(error))
