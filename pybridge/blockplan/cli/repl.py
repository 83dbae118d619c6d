"""`blockplan repl`"""

from __future__ import annotations

import signal
import subprocess
from argparse import ArgumentParser, Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from blockplan.api import load, module
from blockplan.engine import location, programs
from blockplan.errors import EngineMissingError
from blockplan.files import data_dir

# The file's name reaches Prolog as an argument, never as part of a query.
_OPENING = "current_prolog_flag(argv, Words), last(Words, File), use_instance(File), help_prompt"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the instance, in any format, or as .pl")


def run(options: Namespace) -> int:
    with TemporaryDirectory(prefix="blockplan-") as folder:
        facts = Path(options.file)
        if facts.suffix.lower() == ".pl":
            facts.open("rb").close()
        else:
            facts = Path(folder, "instance.pl")
            instance = load(options.file)
            module(instance.kind, "formats").save(instance, facts)
        swipl = location.find().swipl
        if swipl is None:
            raise EngineMissingError("The program swipl is missing. Run: blockplan setup")
        library = data_dir("prolog") / "blockplan.pl"
        command = swipl, "-q", "-g", _OPENING, library, "--", facts
        # Ctrl-C belongs to the prompt. A handler, unlike SIG_IGN, is not passed on to it.
        before = signal.signal(signal.SIGINT, lambda *_: None)
        try:
            return subprocess.call(command, env=programs.environment())
        finally:
            signal.signal(signal.SIGINT, before)
