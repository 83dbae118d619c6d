"""Timed runs of blockplan and of the peer. Every plan is checked, outside the measured time."""

import hashlib
import json
import statistics
import time
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import ortools

import blockplan
from bench import peer
from bench.families import generate
from blockplan.blocks.check import violations
from blockplan.blocks.instance import Aims
from blockplan.files import write_atomically

SETUPS = (("grid", 8), ("grid", 2), ("interval", 8))
REPEAT_BELOW_SECONDS = 1


class WrongResultError(Exception):
    """A plan breaks a rule, or two verdicts contradict each other."""


@dataclass(frozen=True)
class Run:
    """A time-out counts as the limit. `by` is our strategy, or the peer's model and workers."""

    status: str
    seconds: float
    by: str


def warm_up():
    """Start the engine and load all that a search may need, and the peer too."""
    instance = blockplan.load(generate("small", 1))
    blockplan.solve(instance, explain=False)
    blockplan.solve(instance, strategy="paper", explain=False, time_limit=2)
    peer.solve(instance)


def without_aims(instance):
    groups = tuple(replace(g, idle_weeks=None, site_changes=None) for g in instance.groups)
    return replace(instance, groups=groups, wishes=(), aims=Aims())


def checked(instance, plan):
    if plan.status == "solved" and (broken := violations(instance, plan.units)):
        raise WrongResultError(f"{instance.title}: {broken[0]}")
    return plan


def agree(name, *verdicts):
    if {"solved", "infeasible"} <= set(verdicts):
        raise WrongResultError(f"{name}: the verdicts differ: {verdicts}")


def timed(function, *arguments, **options):
    began = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - began


def ours(case, limit):
    def run():
        instance = without_aims(case.load())
        plan, seconds = timed(blockplan.solve, instance, explain=False, time_limit=limit)
        return _run(checked(instance, plan), seconds, limit, plan.stats["strategy"])

    return median(run)


class Peer:
    """The peer's times. All are kept in `folder`, and with `reuse` they are not measured again."""

    def __init__(self, folder, reuse):
        self.folder, self.reuse = folder, reuse

    def best(self, case, limit, setups):
        """Once a set-up has a verdict, the others get only the time in which they could beat it."""
        runs = []
        for model, workers in setups:
            to_beat = min([limit] + [run.seconds for run in runs])
            runs.append(self.run(case, model, workers, to_beat))
        agree(case.name, *(run.status for run in runs))
        decided = [run for run in runs if run.status != "unknown"]
        return min(decided, key=lambda run: run.seconds, default=runs[0])

    def run(self, case, model, workers, limit):
        source = case.path.read_bytes() + Path(peer.__file__).read_bytes()
        digest = hashlib.sha256(source + ortools.__version__.encode()).hexdigest()[:16]
        path = self.folder / f"{case.name}-{model}-{workers}-{digest}.json"
        if self.reuse and path.exists():
            kept = Run(**json.loads(path.read_text()))
            if kept.seconds >= limit:
                return Run("unknown", limit, kept.by)
            if kept.status != "unknown":
                return kept

        def run():
            instance = case.load()
            plan, seconds = timed(peer.solve, instance, model, workers, limit)
            return _run(checked(instance, plan), seconds, limit, f"{model} {workers}")

        measured = median(run)
        self.folder.mkdir(parents=True, exist_ok=True)
        write_atomically(path, json.dumps(asdict(measured)))
        return measured


def _run(plan, seconds, limit, by):
    return Run(plan.status, limit if plan.status == "unknown" else seconds, by)


def median(run):
    """Short runs are made three times, as noise weighs most on them."""
    runs = [run()]
    if runs[0].seconds < REPEAT_BELOW_SECONDS:
        runs += [run(), run()]
    middle = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == middle)
