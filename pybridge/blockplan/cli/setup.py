"""`blockplan setup`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from blockplan.cli.terminal import Exit, say
from blockplan.engine.installing import set_up


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none."""


def run(options: Namespace) -> int:
    set_up(say)
    return Exit.OK
