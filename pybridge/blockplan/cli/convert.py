"""`blockplan convert`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from blockplan.api import load, module
from blockplan.cli.options import add_force, add_instance, refuse_to_overwrite
from blockplan.cli.terminal import Exit, say
from blockplan.files import write_atomically
from blockplan.formats.sources import ending
from blockplan.formats.text import refusal


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    endings = "a new .yaml, .json, .xlsx or .pl file; or .sol, if FILE is the plan of a .ctt file"
    parser.add_argument("target", metavar="TARGET", help=endings)
    add_force(parser)


def run(options: Namespace) -> int:
    if ending(options.target) == ".sol":
        _write_solution(options)
    else:
        instance = load(options.file)
        refuse_to_overwrite(options.target, options.force)
        module(instance.kind, "formats").save(instance, options.target)
    say(f"Wrote {options.target}.")
    return Exit.OK


def _write_solution(options: Namespace) -> None:
    from blockplan.weekly.formats import ctt, load_plan

    if ending(options.file) in (".ctt", ".ectt"):
        cure = "Plan it with `solve --out DIR`, and convert DIR/plan.json."
        raise refusal(options.file, "This is an instance, but a solution is made of a plan.", cure)
    plan = load_plan(options.file)
    if plan.status != "solved":
        message = f"The plan holds no timetable: it is {plan.status}."
        raise refusal(options.file, message, "Name a solved plan.")
    refuse_to_overwrite(options.target, options.force)
    write_atomically(options.target, ctt.write_solution(plan.meetings, options.file))
