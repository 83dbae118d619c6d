"""A run that meets another in its folder, or is ended from outside."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from blockplan import render
from support.published import contents, rotation

BEFORE = rotation(["A", "B", "C"], ["Surgery", "Medicine"], "Before")
AFTER = rotation(["D", "E"], ["Surgery", "Neurology"], "After")

# Publishes AFTER. When half of the files are swapped, it waits for a line of input.
WRITER = """
import os, sys, threading
from blockplan import render
from blockplan.publishing.termination import undone_on_termination
from support.published import rotation

def replace(source, target, replace=os.replace):
    if os.path.basename(target) == "d.html":
        print("swapping", flush=True)
        os.read(0, 1)
    replace(source, target)

def publish():
    render(*rotation(["D", "E"], ["Surgery", "Neurology"], "After"), sys.argv[1])

os.replace = replace
if sys.argv[2:]:
    with undone_on_termination():
        threading.Thread(target=publish, daemon=True).start()
        threading.Event().wait()
publish()
"""


def start(*words):
    paths = os.pathsep.join([str(Path(__file__).parents[1]), *sys.path])
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    command = [sys.executable, "-c", WRITER, *words]
    return subprocess.Popen(command, env=os.environ | {"PYTHONPATH": paths}, text=True, **pipes)


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1800000000")
    return render(*BEFORE, tmp_path / "site").parent


@pytest.fixture
def new_site(site, tmp_path):
    render(*BEFORE, tmp_path / "undisturbed")
    return contents(render(*AFTER, tmp_path / "undisturbed").parent)


def test_a_second_run_waits_for_the_first(site, new_site):
    with start(site) as first:
        assert first.stdout.readline() == "swapping\n"
        with start(site) as second:
            assert "Waiting for another run" in second.stderr.readline()
            first.communicate("\n")
            second.communicate("\n")
    assert (first.returncode, second.returncode) == (0, 0)
    assert contents(site) == new_site


def test_sigterm_leaves_the_old_site(site):
    before = contents(site)
    with start(site) as run:
        assert run.stdout.readline() == "swapping\n"
        run.terminate()
        assert run.wait() == -signal.SIGTERM
    assert contents(site) == before


def test_sigterm_lets_the_editors_thread_finish_the_new_site(site, new_site):
    with start(site, "in a thread") as run:
        assert run.stdout.readline() == "swapping\n"
        run.terminate()
        run.communicate("\n")
    assert run.returncode == -signal.SIGTERM
    assert contents(site) == new_site


def test_the_run_after_a_hard_kill_cleans_up(site, new_site):
    with start(site) as run:
        assert run.stdout.readline() == "swapping\n"
        run.kill()
    assert list(site.glob(".blockplan-stage-*"))
    render(*AFTER, site)
    assert contents(site) == new_site
    assert not list(site.glob(".blockplan-stage-*"))
