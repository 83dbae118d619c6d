"""`blockplan render`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from blockplan.api import render
from blockplan.cli.options import add_instance, add_language, add_plan, add_public
from blockplan.cli.terminal import Exit, StatusLine, say
from blockplan.publishing.rendering import InvalidPlanError


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add_plan(parser)
    parser.add_argument("--out", default="out", metavar="DIR", help="the folder to write (out)")
    add_public(parser)
    add_language(parser)


def run(options: Namespace) -> int:
    try:
        with StatusLine("writing the site"):
            page = render(
                options.file, options.plan, options.out, options.language, public=options.public
            )
    except InvalidPlanError as error:
        say(str(error))
        return Exit.NO
    say(f"Open {page}")
    return Exit.OK
