"""`compare`: the paper's study of strategies and variants, on any instances."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing
from itertools import chain, count, product
from pathlib import Path
from typing import Any

from blockplan import arguments
from blockplan.blocks import formats
from blockplan.blocks.instance import Instance
from blockplan.blocks.study.page import MARK, heat_map
from blockplan.blocks.study.trials import (
    Cell,
    Trial,
    fingerprint,
    read_trials,
    run_trial,
    write_trials,
)
from blockplan.engine.terms import Term
from blockplan.errors import Fault, InputError
from blockplan.files import StrPath, require_writable_folder, write_atomically
from blockplan.instances import CommonInstance
from blockplan.wording import Wording

__all__ = ["Trial", "compare"]

RESULTS = "results.csv"
EARLIER = "earlier.csv"
PAGE = "index.html"

Source = StrPath | dict[str, Any] | Instance


def compare(
    sources: Iterable[Source],
    out: StrPath | None = None,
    *,
    strategies: Iterable[str] = arguments.SINGLE_STRATEGIES,
    variants: Iterable[str] = arguments.VARIANTS,
    backtracks: int = 1000,
    time_limit: float | None = None,
    seed: int = 0,
    order: str | None = None,
    values: str | None = None,
    additions: Iterable[str] | None = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], object] | None = None,
    language: str = "en",
) -> list[Trial]:
    """Try each strategy with each variant on each instance. The limits are those of one trial.

    A source may be a folder of instances. `out` gets `results.csv` and a heat map, `index.html`;
    trials that it holds already are not run again. Trials run on `executor`, by default on all
    cores. `progress` is told how many are done, and how many there are.
    """
    chosen = (
        arguments.several("strategy", strategies, arguments.SINGLE_STRATEGIES),
        arguments.several("variant", variants, arguments.VARIANTS),
    )
    settings = arguments.labelling(backtracks, order, values, additions)
    settings["seed"] = arguments.seed(seed)
    if (limit := arguments.seconds(time_limit)) is not None:
        settings["time_limit"] = limit
    words = Wording(language)
    instances = _named_instances(sources)
    marks = {name: fingerprint(instance, settings) for name, instance in instances.items()}
    cells = [Cell(name, s, v, marks[name]) for name, s, v in product(instances, *chosen)]
    if not cells:
        cure = "Name at least one instance, one strategy and one variant."
        raise InputError([Fault("", "", "There is nothing to compare.", cure)])
    done = {} if out is None else _resume(Path(out), cells)
    missing = {cell: instances[cell.instance] for cell in cells if cell not in done}

    def results() -> list[Trial]:
        return [done[cell] for cell in cells if cell in done]

    def record() -> None:
        if out is not None:
            write_trials(Path(out, RESULTS), results())
        if progress is not None:
            progress(len(done), len(cells))

    try:
        record()
        with closing(_run(missing, settings, executor)) as trials:
            for trial in trials:
                done[Cell.of(trial)] = trial
                record()
    finally:
        if out is not None:
            write_atomically(Path(out, PAGE), heat_map(cells, done, settings, words))
    return results()


def _run(
    cells: Mapping[Cell, Instance], settings: Mapping[str, Term], executor: Executor | None
) -> Generator[Trial, None, None]:
    """The trials as they end. Once this is closed, no more of them start."""
    with ExitStack() as stack:
        cancel = None
        if executor is None:
            # Prolog runs outside Python's lock, so threads are enough to use all cores.
            executor = stack.enter_context(ThreadPoolExecutor(cores()))
        if isinstance(executor, ThreadPoolExecutor):
            cancel = threading.Event()
            stack.callback(cancel.set)
        futures = []
        for cell, instance in cells.items():
            futures.append(executor.submit(run_trial, cell, instance, settings, cancel))
            stack.callback(futures[-1].cancel)
        for future in as_completed(futures):
            yield future.result()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _resume(folder: Path, cells: Iterable[Cell]) -> dict[Cell, Trial]:
    """What the folder holds of these cells. Its other trials are put aside, not lost."""
    require_writable_folder(folder)
    page = folder / PAGE
    if page.exists() and MARK not in page.read_bytes():
        message = "This page is not from a comparison, and would be overwritten."
        raise InputError([Fault(str(page), "", message, "Choose another folder.")])
    known = {Cell.of(t): t for name in (EARLIER, RESULTS) for t in read_trials(folder / name)}
    done = {cell: known[cell] for cell in cells if cell in known}
    if len(known) > len(done):
        write_trials(folder / EARLIER, known.values())
    return done


def _named_instances(sources: Iterable[Source]) -> dict[str, Instance]:
    if isinstance(sources, str | os.PathLike | dict | CommonInstance):
        sources = [sources]
    instances: dict[str, Instance] = {}
    faults: list[Fault] = []
    for source in _unfolded(sources):
        try:
            instance = formats.load(source)
        except InputError as error:
            faults += error.faults
            continue
        base = instance.title if isinstance(source, dict | Instance) else Path(source).stem
        base = base or "Instance"
        names = chain([base], (f"{base} ({number})" for number in count(2)))
        instances[next(name for name in names if name not in instances)] = instance
    if faults:
        raise InputError(faults)
    return instances


def _unfolded(sources: Iterable[Source]) -> Iterator[Source]:
    endings = (".yaml", ".yml", ".json", ".xlsx", ".dzn")
    for source in sources:
        if isinstance(source, str | os.PathLike) and os.path.isdir(source):
            paths = sorted(Path(source).iterdir())
            yield from (p for p in paths if p.suffix.lower() in endings and p.name[0] not in ".~")
        else:
            yield source
