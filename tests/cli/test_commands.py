"""The command line: what goes to which stream, and the exit codes."""

import json
import os
from pathlib import Path

import pytest

import blockplan
from blockplan.cli import COMMANDS
from blockplan.cli.report import report
from support.samples import crowded, rotation
from support.terminal import Terminal

ENDLESS = ("--strategy=S1", "--variant=g", "--additions=none", "--backtracks=1000000000")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("term.json").write_text(json.dumps(rotation(names=["Gynäkologie", "Medicine"])))
    Path("crowded.json").write_text(json.dumps(crowded()))
    return tmp_path


@pytest.fixture
def run(command_here):
    """The exit code, the output and the messages of a command run in this process."""

    def run(*words):
        done = command_here(*words)
        return done.returncode, done.stdout, done.stderr

    return run


def test_version_and_help(run):
    assert run("--version") == (0, f"blockplan {blockplan.__version__}\n", "")
    assert run()[0] == 2
    for name in COMMANDS:
        code, out, _ = run(name, "--help")
        assert (code, out.split()[:3]) == (0, ["usage:", "blockplan", name])


def test_a_newcomers_way_from_the_example_to_the_site(run):
    assert run("example")[0] == 0
    assert run("convert", "example.yaml", "example.xlsx")[0] == 0
    code, out, said = run("solve", "example.xlsx", "--out", "site", "--json")
    assert (code, said) == (0, f"Open {Path('site/index.html')}\n")
    assert json.loads(out)["units"] == json.loads(Path("site/plan.json").read_bytes())["units"]
    assert run("check", "example.yaml", "site/plan.json")[0] == 0
    assert run("render", "example.yaml", "site/plan.csv", "--out=de", "--language=de")[0] == 0
    assert 'lang="de"' in Path("de/index.html").read_text()


def test_the_timetable_lists_each_unit(run):
    code, out, said = run("solve", "term.json")
    assert (code, said) == (0, "")
    for unit in blockplan.solve("term.json").units:
        row = out.split(f"Group {unit.group}\n")[1].split("\n\n")[0]
        assert f"Mon {unit.start} to Fri {unit.end}  {unit.practical}" in row


def test_on_a_terminal_the_timetable_is_a_grid_with_labels_that_differ():
    instance = blockplan.load(rotation(1, 3, ["Medicine I", "Medicine II", "Medicine III"]))
    lines = report(instance, blockplan.solve(instance), 24, "en").splitlines()
    assert lines[1].split() == ["Day", "4", "11", "18"]
    assert len(set(lines[2].split()[1:])) == 3
    assert max(map(len, lines[:3])) <= 24


def test_a_beginning_that_several_names_share_labels_none_of_them():
    instance = blockplan.load(rotation(1, 3, ["Module 1", "Module 2", "Surgery"]))
    lines = report(instance, blockplan.solve(instance), 24, "en").splitlines()
    assert sorted(lines[2].split()[1:]) == ["M1", "M2", "Surge"]


def test_exit_codes_of_the_verdicts(run):
    code, out, _ = run("solve", "crowded.json")
    assert (code, "13" in out, "Infeasible" in out) == (1, True, True)
    code, out, _ = run("solve", "crowded.json", *ENDLESS, "--backtracks=1", "--json")
    assert (code, json.loads(out)["status"]) == (3, "unknown")


def test_check_names_a_missing_unit_and_render_refuses_the_plan(run):
    plan = blockplan.solve("term.json").to_dict()
    lost = plan["units"].pop()
    Path("plan.json").write_text(json.dumps(plan))
    code, out, _ = run("check", "term.json", "plan.json")
    assert (code, out.startswith("missing: "), lost["practical"] in out) == (1, True, True)
    assert run("render", "term.json", "plan.json")[0] == 1
    assert not Path("out").exists()


def test_replanning_lists_what_changed(run):
    Path("plan.json").write_text(run("solve", "term.json", "--json")[1])
    assert "Nothing moved." in run("solve", "term.json", "--from", "plan.json")[1]
    Path("fewer.json").write_text(json.dumps(rotation(names=["Medicine"])))
    assert "3 units dropped:" in run("solve", "fewer.json", "--from", "plan.json")[1]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("solve nowhere.yaml", "nowhere.yaml"),
        ("solve term.json --time-limit nan", "time limit"),
        ("solve term.json --time-limit=-1", "time limit"),
        ("solve term.json --strategy best", "one of auto"),
        ("solve term.json --out term.json/site", "can't be a folder"),
        ("solve term.json --from nowhere.json", "nowhere.json"),
        ("solve term.json --keep-before 2027-01-11", "--from"),
        ("check term.json term.json", "term.json"),
        ("example term.json", "--force"),
        ("example term.json/new.yaml", "term.json/new.yaml"),
        ("convert crowded.json term.json", "--force"),
        ("convert term.json term.doc", ".yaml"),
        ("repl nowhere.pl", "nowhere.pl"),
        ("compare term.json --variants z", "one of a, b"),
    ],
)
def test_bad_input_exits_with_2_and_loses_nothing(run, words, said):
    before = Path("term.json").read_bytes()
    code, out, message = run(*words.split())
    assert (code, out) == (2, "")
    assert said in message
    assert Path("term.json").read_bytes() == before


def test_a_closed_pipe_is_silent_and_the_site_is_still_written(command, folder):
    reading, writing = os.pipe()
    os.close(reading)
    streams = {"capture_output": False, "stdout": writing, "stderr": -1}
    done = command("solve", "term.json", "--out", "site", cwd=folder, **streams)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, "")
    assert Path("site/plan.json").exists()


def test_repl_opens_on_the_instance(command, folder):
    done = command("repl", "term.json", cwd=folder, input="timetable.\n")
    assert done.returncode == 0
    assert "Medicine" in done.stdout


def test_a_terminal_shows_progress_and_takes_ctrl_c():
    with Terminal("-m", "blockplan", "solve", "crowded.json", *ENDLESS) as terminal:
        terminal.expect(" s  ")
        terminal.type("\x03")
        terminal.expect("Interrupted.")
        assert terminal.exit_code() == 130
