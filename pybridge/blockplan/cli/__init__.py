"""The `blockplan` command.

Each command is a module here with `add_arguments(parser)` and `run(options) -> exit code`.
Only the one that is asked for is imported.
"""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from types import ModuleType
from typing import Any

from blockplan import __version__
from blockplan.cli.terminal import Exit, agrees, is_interactive, say
from blockplan.errors import BlockplanError, EngineMissingError, Fault, InputError, InputWarning

COMMANDS = {
    "setup": "install the Prolog engine",
    "example": "write an instance to start from",
    "solve": "plan an instance",
    "check": "name every rule that a plan breaks",
    "render": "write the site, calendars and spreadsheets of a plan",
    "convert": "write an instance in another format",
    "repl": "open a Prolog prompt on an instance",
    "compare": "run the paper's strategies and variants side by side",
    "edit": "steer the planning in a browser",
}

EPILOGUE = (
    "Exit codes: 0 solved or valid, 1 infeasible or invalid, 2 bad input, 3 unknown, "
    "4 engine missing."
)


def main(words: Sequence[str] | None = None) -> int:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        code = _run(sys.argv[1:] if words is None else words)
        if sys.stdout is not None:
            sys.stdout.flush()
    except KeyboardInterrupt:
        say("Interrupted.")
        return Exit.INTERRUPTED
    except BrokenPipeError:
        _drop_output()
        return Exit.CLOSED_PIPE
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        return _report(error)
    return code


def _run(words: Sequence[str]) -> int:
    parser = _parser(words)
    options = parser.parse_args(words)
    if options.command is None:
        parser.print_help(sys.stderr)
        return Exit.BAD_INPUT
    try:
        return _run_command(options)
    except EngineMissingError as error:
        if options.command == "setup" or not is_interactive():
            raise
        say(str(error))
        if not agrees("Run it now? [Y/n] "):
            return Exit.NO_ENGINE
    from blockplan.engine.installing import set_up

    set_up(say)
    return _run_command(options)


def _run_command(options: argparse.Namespace) -> int:
    """Each warning about the input is said once or, with --strict, raised."""
    said: set[Fault] = set()
    show_others = warnings.showwarning

    def show(message: Warning | str, *details: Any, **more: Any) -> None:
        if not isinstance(message, InputWarning):
            show_others(message, *details, **more)
            return
        for fault in message.faults:
            if fault not in said:
                said.add(fault)
                say(f"Warning: {fault}")

    with warnings.catch_warnings():
        is_strict = getattr(options, "strict", False)
        warnings.simplefilter("error" if is_strict else "always", InputWarning)
        warnings.showwarning = show
        return int(options.run(options))


def _parser(words: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="blockplan",
        description="Timetables for block practicals and for weekly courses.",
        epilog=EPILOGUE,
    )
    parser.add_argument("--version", action="version", version=f"blockplan {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    asked = next((word for word in words if not word.startswith("-")), None)
    for name, summary in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        own = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        if name == asked:
            module = _command_module(name)
            module.add_arguments(own)
            own.set_defaults(run=module.run)
    return parser


def _command_module(name: str) -> ModuleType:
    """What importing makes lives to the end, so the garbage collector need never look at it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        return import_module(f"blockplan.cli.{name}")
    finally:
        gc.freeze()
        if was_enabled:
            gc.enable()


def _report(error: Exception) -> int:
    if isinstance(error, InputError | EngineMissingError):
        say(str(error))
        return Exit.BAD_INPUT if isinstance(error, InputError) else Exit.NO_ENGINE
    if isinstance(error, OSError):
        say(f"{error.filename or 'Output'}: {error.strerror or error}.")
        _drop_output()
        return Exit.BAD_INPUT
    say(str(error) if isinstance(error, BlockplanError) else f"Internal error: {error!r}")
    say("This is a fault of blockplan. Set PYTHONDEVMODE=1 to see where it happened.")
    return Exit.INTERNAL


def _drop_output() -> None:
    """Python flushes standard output as it ends, and would complain a second time."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
