"""`blockplan example`"""

from __future__ import annotations

import shlex
from argparse import ArgumentParser, Namespace

from blockplan.blocks import formats
from blockplan.cli.options import add_force, refuse_to_overwrite
from blockplan.cli.terminal import Exit, say


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        default="example.yaml",
        metavar="FILE",
        help="the file to write: .yaml, .xlsx or .json (example.yaml); schema.json gets the schema",
    )
    add_force(parser)


def run(options: Namespace) -> int:
    refuse_to_overwrite(options.file, options.force)
    formats.write_example(options.file)
    then = f" Plan it with: blockplan solve {shlex.quote(options.file)} --out out"
    say(f"Wrote {options.file}.{'' if options.file.lower().endswith('schema.json') else then}")
    return Exit.OK
