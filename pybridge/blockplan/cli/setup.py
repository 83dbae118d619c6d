"""`blockplan setup`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from blockplan.cli.terminal import Exit, say
from blockplan.engine.installing import ENGINES, set_up


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--engine",
        choices=ENGINES,
        default="auto",
        help="where SWI-Prolog comes from (auto: this machine, else Debian, else conda-forge)",
    )


def run(options: Namespace) -> int:
    set_up(say, options.engine)
    return Exit.OK
