"""One cell of a study, and the CSV file that holds them."""

from __future__ import annotations

import csv
import threading
import time
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, fields
from hashlib import sha256
from io import StringIO
from pathlib import Path
from typing import NamedTuple

from blockplan import __version__
from blockplan.blocks.instance import Instance
from blockplan.blocks.solving import BlockSolver
from blockplan.blocks.terms import Terms
from blockplan.engine.terms import Term
from blockplan.errors import Fault, InputError
from blockplan.files import write_atomically
from blockplan.formats.csv_text import guard, unguard


@dataclass(frozen=True)
class Trial:
    """One strategy and variant on one instance. `seconds` are CPU time, posting included.

    `limit` is what ended an `unknown` trial: `backtracks`, `time_limit` or `memory`.
    `fingerprint` stands for the instance's contents and the study's settings.
    """

    instance: str
    strategy: str
    variant: str
    status: str
    backtracks: int
    inferences: int
    seconds: float
    limit: str
    fingerprint: str


class Cell(NamedTuple):
    """What tells a trial from all others."""

    instance: str
    strategy: str
    variant: str
    fingerprint: str

    @classmethod
    def of(cls, trial: Trial) -> Cell:
        return cls(trial.instance, trial.strategy, trial.variant, trial.fingerprint)


COLUMNS = [field.name for field in fields(Trial)]


def fingerprint(instance: Instance, settings: Mapping[str, Term]) -> str:
    stated = repr((__version__, Terms(instance).facts(), sorted(settings.items())))
    # The letter keeps a spreadsheet from taking it for a number.
    return "f" + sha256(stated.encode()).hexdigest()[:11]


def run_trial(
    cell: Cell, instance: Instance, settings: Mapping[str, Term], cancel: threading.Event | None
) -> Trial:
    """May run in another process or on another machine."""
    terms = Terms(instance)
    options = {**settings, "strategy": cell.strategy.lower(), "variant": cell.variant}
    if "time_limit" in options:
        options["deadline"] = time.time() + options.pop("time_limit")
    solver = BlockSolver(terms)
    notes = solver.search(options | {"improve": "false"}, cancel=cancel)
    plan = solver.checked_plan(notes)
    return Trial(
        cell.instance,
        cell.strategy,
        cell.variant,
        plan.status,
        plan.stats.get("backtracks", 0),
        plan.stats.get("inferences", 0),
        round(plan.stats.get("cpu_seconds", 0.0), 3),
        plan.stats.get("stopped", "backtracks") if plan.status == "unknown" else "",
        cell.fingerprint,
    )


def write_trials(path: Path, trials: Iterable[Trial]) -> None:
    text = StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows((guard(trial.instance), *astuple(trial)[1:]) for trial in trials)
    write_atomically(path, text.getvalue())


def read_trials(path: Path) -> list[Trial]:
    """The trials of an earlier run. A damaged row is left out, and so is tried again."""
    if not path.exists():
        return []
    text = path.read_bytes().decode("utf-8-sig", "replace")
    header, *rows = list(csv.reader(StringIO(text, newline=""))) or [COLUMNS]
    if header != COLUMNS:
        message = "The file is not as `blockplan compare` writes it, and would be overwritten."
        raise InputError([Fault(str(path), "line 1", message, "Move it or choose another folder.")])
    trials = []
    for row in rows:
        try:
            name, strategy, variant, status, backtracks, inferences, seconds, limit, mark = row
            figures = int(backtracks), int(inferences), float(seconds)
        except ValueError:
            continue
        trials.append(Trial(unguard(name), strategy, variant, status, *figures, limit, mark))
    return trials
