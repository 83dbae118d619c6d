"""Runs each .plt file of this folder in plain swipl. A leftover choice point fails it."""

from pathlib import Path

import pytest

FILES = sorted(Path(__file__).parent.rglob("*.plt"))
# plunit only warns of a choice point, and `run_tests` succeeds where there are no tests.
GOAL = "once(current_test(_, _, _, _, _)), run_tests"
OPTIONS = ("--on-warning=status", "--on-error=status", "-g", GOAL, "-t", "halt")


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_plunit(swipl, file):
    done = swipl(*OPTIONS, file)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("test", "passes"),
    [
        ("test(a) :- true.", True),
        ("test(a) :- fail.", False),
        ("test(a) :- assertion(fail).", False),
        ("test(a) :- member(_, [1, 2]).", False),
        ("test(a) :- true.\ntest(b) :- (.", False),
        ("", False),
    ],
    ids=["passing", "failing", "assertion", "choice point", "syntax error", "no tests"],
)
def test_what_fails_a_file(swipl, tmp_path, test, passes):
    file = tmp_path / "sample.plt"
    file.write_text(f":- begin_tests(sample).\n{test}\n:- end_tests(sample).\n")
    assert (swipl(*OPTIONS, file).returncode == 0) == passes
