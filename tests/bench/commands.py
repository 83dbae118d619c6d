"""Whole commands, start-up included, with their peak memory."""

import json
import multiprocessing
import os
import resource
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

SOURCES = [Path(__file__).parents[2] / folder for folder in ("tests", "pybridge")]


@dataclass(frozen=True)
class Outcome:
    plan: dict
    seconds: float
    megabytes: float


def ours(path, limit):
    command = Path(sys.executable).with_name("blockplan")
    return _measured([command, "solve", path, "--json", "--no-explain", "--time-limit", limit])


def peer(path, setup, limit):
    return _measured([sys.executable, "-m", "bench.peer", path, *setup.split(), limit])


def _measured(command):
    # A child inherits its parent's peak memory, so a small new process has to be the parent.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_run, [str(word) for word in command]).result()


def _run(command):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, SOURCES))}
    began = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    seconds = time.perf_counter() - began
    if not done.stdout:
        raise RuntimeError(f"{' '.join(command)} printed no plan:\n{done.stderr}")
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return Outcome(
        json.loads(done.stdout), seconds, peak / 1024 ** (2 if sys.platform == "darwin" else 1)
    )
