"""A plan in print(), in a notebook, in a data frame and on a German terminal."""

import json
from datetime import date

import pytest

from blockplan import check, solve
from blockplan.cli import main
from support.published import HOSTILE_NAMES, rotation, solved, students, unit
from support.samples import crowded, weekly
from support.samples import rotation as term


@pytest.fixture
def run(tmp_path, capsys):
    def run(data, *words):
        (tmp_path / "term.json").write_text(json.dumps(data))
        main(["solve", str(tmp_path / "term.json"), *words])
        return capsys.readouterr()

    return run


def test_a_large_plan_prints_short():
    plan = students(2000)[1]
    assert repr(plan) == "<Plan: solved, 4000 units>"
    lines = str(plan).splitlines()
    assert lines[2].split() == ["Student", "1", "Surgery", "2027-01-04", "2027-01-08"]
    assert (len(lines), lines[-1]) == (9, "... and 3,994 more, which rows() has.")
    assert "1,940 more rows" in plan._repr_html_()


def test_without_a_plan_it_prints_why():
    plan = solve(crowded())
    assert all("Surgery" in text for text in (str(plan), plan._repr_html_()))


def test_the_notebooks_grid_is_coloured_and_names_stay_text():
    html = rotation(HOSTILE_NAMES[:2], HOSTILE_NAMES[:2])[1]._repr_html_()
    assert html.count("background:#b0d5ff") == html.count("background:#ffc898") == 2
    assert "<script" not in html and "<img" not in html


def test_rows_are_flat_and_alike():
    first, last = date(2027, 1, 4), date(2027, 1, 8)
    row = {"group": "Student 1", "practical": "Surgery", "start": first, "end": last, "site": None}
    assert students(1)[1].rows()[0] == row
    plan = solve(weekly())
    assert (plan.rows()[0]["weeks"], "Anatomy" in plan._repr_html_()) == ("1-4", True)


def test_a_german_run_is_german(run):
    out = run(term(groups=["Gruppe 2"], aims={"idle_weeks": 1}), "--language", "de").out
    assert out.startswith("Gruppe 2\n  Mo 2027-01-04 bis Fr 2027-01-08")
    assert "Gelöst und geprüft" in out
    out = run(crowded(), "--language", "de").out
    assert "[Kapazität]" in out and "Unlösbar" in out and "capacity" not in out
    assert "Group Gruppe" not in run(term(groups=["Gruppe 2"])).out


def test_an_option_that_does_nothing_gets_a_warning(run):
    assert "ignores --variant" in run(term(), "--variant", "a").err
    assert run(term(), "--variant", "a", "--strategy", "S1").err == ""


def test_one_closure_is_one_broken_rule():
    closed = {"from": "2027-01-04", "to": "2027-01-15", "capacity": 0}
    data = term(practicals=[{"name": "Surgery", "weeks": 1, "changes": [closed]}])
    weeks = [("2027-01-04", "2027-01-08")] * 2 + [("2027-01-11", "2027-01-15")]
    (broken,) = check(data, solved(*(unit(str(n), "Surgery", *w) for n, w in enumerate(weeks, 1))))
    assert "has 1 to 2 groups" in str(broken)
