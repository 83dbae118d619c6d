"""Fixtures for running the real programs, and what the workers of one run share."""

import gc
import logging
import os
import signal
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pytest

from blockplan.cli import main
from blockplan.engine import location
from blockplan.engine.terms import clause
from support import tiny

pytest_plugins = ["support.browser"]

ROOT = Path(__file__).parents[1]


def pytest_configure():
    """A shell starts background jobs with Ctrl-C ignored, and their subprocesses inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT, signal.SIGALRM})


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers():
    """Many tests wait for a browser or a time limit, so one more keeps the cores busy."""
    return (yield) + 1


def pytest_collection_modifyitems(items):
    """Installing waits for downloads, so it begins first, while other tests can use the cores."""
    items.sort(key=lambda item: item.path.name != "test_installed.py")


def pytest_collection_finish():
    """The collector need not walk through the tests' code and instances again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session", autouse=True)
def shared_folder(tmp_path_factory):
    """One for all workers of this run, so that they make each slow thing only once."""
    own = tmp_path_factory.getbasetemp()
    tiny.folder = folder = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "shared"
    folder.mkdir(exist_ok=True)
    return folder


def _run(command, **options):
    defaults = {"cwd": ROOT, "timeout": 240, "capture_output": True, "encoding": "utf-8"}
    if "stdin" not in options:
        defaults["input"] = ""
    done = subprocess.run(list(map(str, command)), check=False, **defaults | options)
    assert "Internal error" not in str(done.stderr)
    return done


@pytest.fixture(scope="session")
def swipl(shared_folder, tmp_path_factory):
    """`swipl(*arguments, input="")` runs it at the project's top, without the user's init.pl.

    Modules are compiled once for all tests, unless a test asks for them `from_source`.
    """
    engine, cache = location.find(), str(shared_folder)
    init = tmp_path_factory.mktemp("swipl") / "init.pl"
    goals = [
        ("use_module", str(ROOT / "prolog/engine/compiled")),
        (":", "compiled", ("keep_compiled", [engine.home, cache, str(ROOT / "prolog"), cache])),
    ]
    init.write_text("".join(f":- {clause(goal)}" for goal in goals), encoding="utf-8")

    def run(*words, from_source=False, **options):
        return _run(
            [engine.swipl, "-f", "none" if from_source else init, "--no-packs", *words], **options
        )

    return run


@pytest.fixture(scope="session")
def command():
    """`command("solve", file, cwd=...)` runs `blockplan` in a process of its own."""
    return lambda *words, **options: _run([sys.executable, "-m", "blockplan", *words], **options)


@pytest.fixture
def command_here(capsys):
    """As `command`, but in this process, which spares the start of Python and Prolog."""

    def run(*words, cwd="."):
        capsys.readouterr()
        with chdir(cwd):
            try:
                code = main(list(map(str, words)))
            except SystemExit as exit:
                code = exit.code
        done = subprocess.CompletedProcess(words, code, *capsys.readouterr())
        assert "Internal error" not in done.stderr
        return done

    return run


@pytest.fixture(autouse=True)
def _no_internal_error(caplog):
    """An error while explaining leaves the user the verdict, and is only logged."""
    yield
    logged = [r for r in caplog.get_records("call") if r.name == "blockplan"]
    assert [r.getMessage() for r in logged if r.levelno >= logging.ERROR] == []


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Continuous integration skips nothing."""
    report = yield
    if report.skipped and os.environ.get("CI", "").lower() == "true":
        report.outcome = "failed"
    return report
