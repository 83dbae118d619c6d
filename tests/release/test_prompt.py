"""The predicates of version 0.1.0 at the Prolog prompt."""

from pathlib import Path

HERE = Path(__file__).parent


def test_each_predicate_and_option(swipl):
    goal = f"use_instance('{HERE / 'saved/term.pl'}'), run_tests"
    run = swipl("-g", goal, "-t", "halt", "prolog/blockplan.pl", HERE / "prompt.pl")
    assert run.returncode == 0, run.stdout + run.stderr
    assert "tests passed" in run.stdout + run.stderr


def test_an_instance_loads_as_a_program(swipl):
    files = "prolog/blockplan.pl", HERE / "saved/term.pl"
    run = swipl("-g", "timetable", "-t", "halt", *files, from_source=True)
    assert (run.returncode, run.stderr) == (0, "")
    assert "Hals, Nase, Ohr" in run.stdout
