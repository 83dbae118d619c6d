"""`blockplan example`"""

from __future__ import annotations

import shlex
from argparse import ArgumentParser, Namespace

from blockplan.api import module
from blockplan.cli.options import add_force, add_language, refuse_to_overwrite
from blockplan.cli.terminal import Exit, say
from blockplan.files import write_atomically


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        default="example.yaml",
        metavar="FILE",
        help="the file to write: .yaml, .xlsx or .json (example.yaml); schema.json gets the schema",
    )
    parser.add_argument("--weekly", action="store_true", help="a weekly timetable of courses")
    add_language(parser, "of the file")
    add_force(parser)


def run(options: Namespace) -> int:
    refuse_to_overwrite(options.file, options.force)
    if options.file.lower().endswith("schema.json"):
        from blockplan.formats import json_file
        from blockplan.schema import schema

        write_atomically(options.file, json_file.write(schema()) + "\n")
        say(f"Wrote {options.file}.")
        return Exit.OK
    module("weekly" if options.weekly else "blocks", "formats").write_example(
        options.file, options.language
    )
    then = f"blockplan solve {shlex.quote(options.file)} --out out"
    say(f"Wrote {options.file}. Plan it with: {then}")
    return Exit.OK
