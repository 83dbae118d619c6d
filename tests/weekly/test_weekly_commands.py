"""The commands and the public functions on weekly instances."""

import json
import subprocess
import sys

import pytest

import blockplan
from blockplan.cli import main
from blockplan.engine.runtime import EngineError
from blockplan.weekly.solving import WeeklySolver
from blockplan.weekly.terms import Terms
from support.inputs import ROOT, SMALL, fault, saved
from support.weekly_samples import TERM, plan, term


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder with term.json and its plan.json, and gives code and output."""
    monkeypatch.chdir(tmp_path)
    files = {"term": TERM, "plan": plan(), "blocks": SMALL, "units": {"units": []}}
    for name, data in files.items():
        saved(tmp_path, json.dumps(data), f"{name}.json")
    return lambda *words: (main(words), "".join(capsys.readouterr()))


@pytest.mark.parametrize("name", ["new.yaml", "new.xlsx"])
def test_from_the_example_to_a_site_and_back(run, name):
    assert run("example", name, "--weekly")[0] == 0
    code, text = run("solve", name, "--out", "out", "--strict")
    assert code == 0
    assert "All groups\n  Mon 08:15-09:45  Anatomy lecture (Lecture hall, Campus, Anatomy" in text
    assert "Solved and checked: 11 meetings for 3 groups" in text
    for file in "out/plan.json", "out/plan.csv", "out/plan.xlsx":
        code, text = run("check", name, file)
        assert (code, "Valid: all rules hold for 11 meetings." in text) == (0, True)


def test_the_faculty_is_solved_with_the_score_that_check_finds(run):
    file = str(ROOT / "instances" / "weekly" / "faculty.yaml")
    found = blockplan.solve(file, time_limit=3, explain=False)
    blockplan.render(file, found, "out")
    assert f"136 meetings. Score {found.score:,}." in run("check", file, "out/plan.csv")[1]


def test_check_and_render_name_what_is_broken(run, tmp_path):
    saved(tmp_path, json.dumps(plan(ward=None)), "plan.json")
    code, text = run("check", "term.json", "plan.json")
    assert (code, "missing: Ward has no meetings, but needs 1." in text) == (1, True)
    assert run("render", "term.json", "plan.json")[0] == 1
    assert not (tmp_path / "out").exists()


def test_planning_again_moves_only_what_must_move(run, tmp_path):
    saved(tmp_path, json.dumps(term(anatomy={"closed": "wed"})), "term.json")
    saved(tmp_path, json.dumps(plan(ward=None)), "plan.json")
    code, text = run("solve", "term.json", "--from", "plan.json", "--time-limit", "10")
    assert code == 0
    assert "1 meeting moved:\n  Lecture, class 1: Wed 10:00-11:30 in Hall, weeks 1-6 -> " in text
    assert "1 meeting added:\n  Ward, class 1:" in text


def test_an_infeasible_instance_ends_with_1_and_a_page(run, tmp_path):
    saved(tmp_path, json.dumps(term(hall={"seats": 37})), "term.json")
    assert run("solve", "term.json", "--out", "out")[0] == 1
    assert blockplan.load_plan("out/plan.json").to_dict()["meetings"] == []


def test_a_week_that_begins_on_wednesday_reaches_the_search_and_comes_back():
    pins = [{"course": "Ward", "day": "mon"}]
    found = blockplan.solve(term(days={"week_starts": "wed"}, fixed=pins, lab={"after": ["Ward"]}))
    days = {meeting.class_key: meeting.to_dict()["day"] for meeting in found.meetings}
    assert days["Ward", 1] == "mon"
    assert days["Lab", 1] in ("mon", "tue")


def test_a_wrong_answer_of_the_search_is_never_passed_on():
    terms = Terms(blockplan.load(TERM))
    meetings = list(map(terms.meeting_term, blockplan.load_plan(plan()).meetings))
    solver = WeeklySolver(terms)
    assert solver.checked_plan([("status", "solved"), ("meetings", meetings)]).status == "solved"
    with pytest.raises(EngineError, match="invalid plan"):
        solver.checked_plan([("status", "solved"), ("meetings", meetings[1:])])


def test_a_plan_becomes_a_solution_of_the_competition(run, tmp_path):
    saved(tmp_path, "alg big 1 3\n", "first.sol")
    saved(tmp_path, json.dumps(blockplan.load_plan("first.sol").to_dict()), "plan.json")
    assert run("convert", "plan.json", "again.sol")[0] == 0
    assert (tmp_path / "again.sol").read_text() == "alg big 1 3\n"


@pytest.mark.parametrize(
    ("words", "refusal"),
    [
        ("compare term.json", "term.json: This instance is for a weekly timetable"),
        ("solve term.json --strategy S3", "Give auto or paper"),
        ("solve term.json --variant a", "The option variant is for block practicals"),
        ("solve term.json --from plan.json --keep-before 2027-10-11", "keep_before is for block"),
        ("solve term.json --from units.json", "units.json: This plan is for block practicals"),
        ("check blocks.json plan.json", "plan.json: This plan is for a weekly timetable"),
        ("convert units.json a.sol", "This plan is for block practicals"),
    ],
)
def test_what_is_for_the_other_kind_is_refused(run, words, refusal):
    code, text = run(*words.split())
    assert (code, refusal in text) == (2, True)


def test_records_of_the_other_kind_are_refused_too():
    block_plan = blockplan.Plan("solved")
    assert "for block practicals" in fault(TERM, lambda data: blockplan.check(data, block_plan))
    assert "for a weekly timetable" in fault(blockplan.load(TERM), blockplan.compare)


@pytest.mark.parametrize(
    ("words", "other"), [("blocks.json units.json", "weekly"), ("term.json plan.json", "blocks")]
)
def test_a_command_imports_only_its_own_kind(run, words, other):
    code = "import sys, blockplan.cli; blockplan.cli.main(sys.argv[1:]); print(*sys.modules)"
    said = subprocess.check_output([sys.executable, "-c", code, "check", *words.split()], text=True)
    assert "blockplan.api" in said
    assert f"blockplan.{other}" not in said
