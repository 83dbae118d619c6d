"""`blockplan convert`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from blockplan.blocks import formats
from blockplan.cli.options import add_force, add_instance, refuse_to_overwrite
from blockplan.cli.terminal import Exit, say


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    parser.add_argument("target", metavar="TARGET", help="a new .yaml, .json, .xlsx or .pl file")
    add_force(parser)


def run(options: Namespace) -> int:
    instance = formats.load(options.file)
    refuse_to_overwrite(options.target, options.force)
    formats.save(instance, options.target)
    say(f"Wrote {options.target}.")
    return Exit.OK
