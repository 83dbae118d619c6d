"""`blockplan check`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from blockplan.blocks.check import check
from blockplan.blocks.formats import load, load_plan
from blockplan.blocks.score import score
from blockplan.cli.options import add_instance, add_plan
from blockplan.cli.terminal import Exit, counted, print_json


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add_plan(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(options: Namespace) -> int:
    instance, plan = load(options.file), load_plan(options.plan)
    broken = check(instance, plan)
    points = score(instance, plan.units).total if instance.is_scored and not broken else None
    if options.json:
        print_json({"valid": not broken, "violations": list(map(asdict, broken)), "score": points})
    elif broken:
        print(*(f"{violation.rule}: {violation}" for violation in broken), sep="\n")
        print(f"Invalid: {counted(len(broken), 'broken rule')}.")
    else:
        scored = "" if points is None else f" Score {points:,}."
        print(f"Valid: all rules hold for {counted(len(plan.units), 'unit')}.{scored}")
    return Exit.NO if broken else Exit.OK
