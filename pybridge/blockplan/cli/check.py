"""`blockplan check`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from blockplan.api import check, load, module
from blockplan.cli.options import add_instance, add_plan
from blockplan.cli.terminal import Exit, counted, print_json, region_line


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add_plan(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(options: Namespace) -> int:
    instance = load(options.file)
    plan = module(instance.kind, "formats").load_plan(options.plan, instance)
    broken = check(instance, plan)
    points = None
    if instance.is_scored and not broken:
        points = module(instance.kind, "score").score(instance, plan.parts).total
    if options.json:
        found = [violation.to_dict() for violation in broken]
        print_json({"valid": not broken, "violations": found, "score": points})
    elif broken:
        print(*(f"{violation.rule}: {violation}" for violation in broken), sep="\n")
        print(f"Invalid: {counted(len(broken), 'broken rule')}.", *region_line(instance))
    else:
        scored = "" if points is None else f" Score {points:,}."
        parts = counted(len(plan.parts), plan.part_noun)
        print(f"Valid: all rules hold for {parts}.{scored}", *region_line(instance))
    return Exit.NO if broken else Exit.OK
