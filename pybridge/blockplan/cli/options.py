"""Arguments that several commands take."""

from __future__ import annotations

import os
from argparse import ArgumentParser

from blockplan import arguments
from blockplan.errors import Fault, InputError


def add_instance(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="the instance: .yaml, .json, .xlsx, .dzn, .ctt"
    )
    add_strict(parser)


def add_strict(parser: ArgumentParser) -> None:
    parser.add_argument("--strict", action="store_true", help="treat warnings as bad input")


def add_plan(parser: ArgumentParser) -> None:
    parser.add_argument("plan", metavar="PLAN", help="the plan: .json, .csv or .xlsx")


def add_language(parser: ArgumentParser, help: str = "of the pages") -> None:
    parser.add_argument("--language", type=str.lower, choices=("en", "de"), default="en", help=help)


def add_public(parser: ArgumentParser) -> None:
    parser.add_argument("--public", action="store_true", help="write only what students may see")


def add_labelling(parser: ArgumentParser, limit: str) -> None:
    group = parser.add_argument_group("the paper's strategies")
    group.add_argument("--backtracks", type=int, metavar="N", help=f"the limit of a try ({limit})")
    group.add_argument("--order", help=f"of the units: {', '.join(arguments.ORDERS)}")
    group.add_argument("--values", help=f"which start first: {', '.join(arguments.VALUES)}")
    group.add_argument(
        "--additions", metavar="A,B", help=f"none, or some of {', '.join(arguments.ADDITIONS)}"
    )


def add_force(parser: ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace the file if it exists")


def refuse_to_overwrite(path: str, force: bool) -> None:
    if not force and os.path.isfile(path) and os.path.getsize(path):
        cure = "Choose another name, or replace it with --force."
        raise InputError([Fault(path, "", "The file exists already.", cure)])
