"""The commands of version 0.1.0, with their options and exit codes."""

import json
import re
import subprocess
import sys
from urllib.request import urlopen

import pytest


@pytest.fixture
def run(saved, command_here, full, crowded):
    """`run(line, code)` runs a command among the saved files, and expects that exit code."""
    for name, instance in {"full.json": full, "crowded.json": crowded}.items():
        (saved / name).write_text(json.dumps(instance), encoding="utf-8")

    def run(line, code=0):
        result = command_here(*line.split())
        assert result.returncode == code, result.stderr
        return result.stdout

    return run


def test_setup_example_and_convert(saved, run, command):
    assert command("setup").returncode == 0
    run("example")
    run("example example.yaml", 2)
    run("example term.json --force")
    run("convert example.yaml term.pl", 2)
    run("convert example.yaml term.pl --force")
    run("example schema.json")
    assert "practicals" in json.loads((saved / "schema.json").read_bytes())["properties"]


def test_solve(saved, run):
    first = "solve term.xlsx --json --time-limit inf --seed 3 --workers 2 --no-explain"
    assert json.loads(run(first))["score"] == 17
    run("solve term.yaml --from site/plan.csv --keep-before 2027-03-20 --out out --language de")
    for name in ("index.html", "score.html", "plan.json", "plan.csv", "plan.xlsx", "groups/b.ics"):
        assert (saved / "out" / name).is_file()
    assert "Surgery" in run("solve crowded.json", 1)
    run("solve full.json --time-limit 0", 3)


@pytest.mark.parametrize(
    "options",
    [
        "--strategy S3 --variant a --backtracks 50 --order domain --additions none",
        "--strategy S5 --values emptiest --additions counts",
        "--strategy paper --additions propagators,counts,rows,symmetry,chain_first",
    ],
)
def test_the_papers_strategies(run, options):
    assert json.loads(run(f"solve full.json --json {options}"))["status"] == "solved"


def test_check_and_render(saved, run):
    run("check term.yaml site/plan.xlsx")
    verdict = json.loads(run("check term.yaml term.draft.json --json", 1))
    assert (verdict["valid"], verdict["violations"][0]["rule"]) == (False, "missing")
    run("render term.yaml site/plan.csv --out out --language de")
    assert 'lang="de"' in (saved / "out/index.html").read_text(encoding="utf-8")


def test_compare(saved, run):
    run(
        "compare full.json --out study --strategies S1,S3 --variants a,d --workers 1 --seed 1"
        " --backtracks 50 --time-limit 30 --order group --values smallest --additions counts"
        " --language de"
    )
    assert (saved / "study/results.csv").read_text(encoding="utf-8").count("solved") == 4
    assert (saved / "study/index.html").is_file()


def test_repl(saved, command):
    done = command("repl", "term.xlsx", cwd=saved, input="timetable.\n")
    assert (done.returncode, "Chirurgie" in done.stdout) == (0, True)


def test_edit(saved):
    line = (
        "edit term.yaml --from site/plan.json --draft term.draft.json --out out --time-limit 5"
        " --port 0 --no-browser --language de"
    )
    words = [sys.executable, "-m", "blockplan", *line.split()]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as editor:
        try:
            addresses = (re.search(rb"http://127\.0\.0\.1:\d+/", said) for said in editor.stdout)
            with urlopen(next(filter(None, addresses))[0].decode()) as response:
                page = response.read().decode()
        finally:
            editor.kill()
    assert 'lang="de"' in page
    assert "Chirurgie" in page
