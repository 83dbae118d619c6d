"""Spreads one search over an executor, whose workers may be on other machines.

A running task of an executor can't be asked for its plan, nor stopped. So each worker searches in
legs, which grow longer, and sets out on each from the best plan and the best bound so far.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from functools import partial
from math import inf
from typing import NamedTuple

from blockplan.engine import runtime
from blockplan.engine.terms import Term
from blockplan.gaps import gap

FIRST_LEG_SECONDS = 3
_GROWTH = 4
_SECONDS_TO_HAND_IN = 0.6

Notes = dict[str, Term]


class Job(NamedTuple):
    """`parts_field` names the timetable in the notes. If `improving`, some plans are better."""

    search_file: str
    facts: list[Term]
    options: Mapping[str, Term]
    parts_field: str
    improving: bool


class _Leg(NamedTuple):
    worker: int
    number: int
    value_at_start: tuple[float, ...]


def search_on(executor: Executor, job: Job, report: runtime.Listener | None) -> list[Term]:
    """The notes of the best search, with the best bound. Ctrl-C is raised if there is no plan."""
    legs = _Legs(executor, job, report)
    try:
        stopped = legs.run()
    except KeyboardInterrupt:
        stopped = "interrupt"
        legs.gather()
        if legs.best["status"] != "solved":
            raise
    finally:
        legs.cancel()
    ending = {"bound": legs.bound, "stopped": stopped}
    return [note for note in (legs.best | ending).items() if note[1] is not None]


class _Legs:
    def __init__(self, executor: Executor, job: Job, report: runtime.Listener | None) -> None:
        self._executor, self._job, self._report = executor, job, report
        self._deadline: float = job.options.get("deadline", inf)
        self._cancel = threading.Event() if isinstance(executor, ThreadPoolExecutor) else None
        self._running: dict[Future[Notes], _Leg] = {}
        self.best: Notes = {"status": "unknown", job.parts_field: []}
        self.bound: int | None = None

    def run(self) -> str | None:
        """Returns what cut the search short, if anything."""
        for worker in range(1, self._job.options["workers"] + 1):
            self._submit(worker, 0)
        stopped = None
        while self._running:
            left = self._deadline + _SECONDS_TO_HAND_IN - time.time()
            done, _ = wait(self._running, None if left == inf else left, FIRST_COMPLETED)
            if not done:
                return "time_limit"
            ended = [(self._running.pop(future), self._take(future.result())) for future in done]
            if self._is_decided():
                return None
            for leg, why in ended:
                if why != "time_limit" and _value(self.best) == leg.value_at_start:
                    stopped = stopped or why
                elif self._deadline - time.time() > _SECONDS_TO_HAND_IN:
                    self._submit(leg.worker, leg.number + 1)
                else:
                    stopped = "time_limit"
        return stopped

    def cancel(self) -> None:
        for future in self._running:
            future.cancel()
        if self._cancel is not None:
            self._cancel.set()

    def gather(self) -> None:
        """Threads of this process can be stopped, and then hand in what they have."""
        self.cancel()
        for future in wait(self._running, _SECONDS_TO_HAND_IN if self._cancel else 0).done:
            if not future.cancelled() and future.exception() is None:
                self._take(future.result())

    def _submit(self, worker: int, number: int) -> None:
        options = {**self._job.options, "workers": 1, "worker": worker}
        options["seed"] = (options["seed"] + number) % 2**63
        if "score" in self.best:
            timetable = self.best[self._job.parts_field]
            options["start"] = ("best", self.best["score"], timetable)
        if self.bound is not None:
            options["bound"] = self.bound
        seconds = FIRST_LEG_SECONDS * _GROWTH**number
        if self._deadline - time.time() < 2 * seconds:
            seconds = inf
        # As one callable, so that Dask does not look through the terms for its own tasks.
        task = partial(_search_leg, self._job._replace(options=options), seconds, self._cancel)
        self._running[self._executor.submit(task)] = _Leg(worker, number, _value(self.best))

    def _take(self, notes: Notes) -> str | None:
        """Returns what cut that leg short, if anything."""
        news = []
        if "bound" in notes and (self.bound is None or notes["bound"] < self.bound):
            self.bound = notes["bound"]
            news.append(("bound", self.bound))
        if _rank(notes) >= _rank(self.best):
            self.best = notes
            news += [(name, notes[name]) for name in ("moves", "score") if name in notes]
        if self._report is not None:
            for event in news:
                self._report(event)
        stopped: str | None = notes.get("stopped")
        return stopped

    def _is_decided(self) -> bool:
        best, options = self.best, self._job.options
        if best["status"] != "solved":
            return bool(best["status"] == "infeasible")
        if not self._job.improving or "optimal" in best:
            return True
        if self.bound is None or "score" not in best or options.get("previous"):
            return False
        return bool(gap(best["score"], self.bound) <= options["gap"])


def _search_leg(job: Job, seconds: float, cancel: threading.Event | None) -> Notes:
    """May run in another process or on another machine."""
    options = {**job.options, "interruptible": "true"}
    if seconds < inf:
        options["deadline"] = min(options.get("deadline", inf), time.time() + seconds)
    goal = job.search_file, "search_facts", job.facts, list(options.items())
    noted = runtime.call(*goal, cancel=cancel)
    return {name: values[0] for name, *values in noted if len(values) == 1}


def _value(notes: Notes) -> tuple[float, ...]:
    return notes["status"] != "unknown", -notes.get("moves", inf), notes.get("score", -inf)


def _rank(notes: Notes) -> tuple[float, ...]:
    return *_value(notes), "optimal" in notes, len(notes.get("partial", ()))
