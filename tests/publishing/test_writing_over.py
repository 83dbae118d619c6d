"""Writing over a published plan: what is kept, what is said, and the time on the pages."""

import json
import shlex
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook

from blockplan import load_plan, render, solve
from blockplan.cli import main
from support.published import WINTER, WINTER_PLAN, Page, contents, solved, unit
from support.samples import rotation, weekly
from support.terminal import Terminal

MOVED = solved(*WINTER_PLAN.units[:3], unit("B", "Gynäkologie", "2027-01-11", "2027-01-12"))
SOLVE = ["solve", "my term.json", "--out", "site"]


def stamps(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def closed_ward(tmp_path, monkeypatch):
    """A published plan, of which one unit is no longer possible."""
    monkeypatch.chdir(tmp_path)
    term = rotation(groups=4, weeks=8)
    plan = solve(
        term | {"fixed": [{"group": "1", "practical": "Surgery", "start": "2027-02-22"}]}, seed=5
    )
    render(term, plan, "site")
    term["practicals"][0]["changes"] = [{"from": "2027-02-22", "to": "2027-02-26", "capacity": 0}]
    Path("my term.json").write_text(json.dumps(term))
    return plan


def test_a_reshuffle_is_told_with_the_command_that_undoes_it(closed_ward, capsys, caplog):
    assert main(SOLVE) == 0
    moved = set(closed_ward.units) - set(load_plan("site/plan.json").units)
    assert len(moved) > 1
    assert f"{len(moved)} of the 8 units published in site have moved" in caplog.text
    assert f"{len(moved)} changes" in Page(Path("site/changes.html")).text
    assert load_plan("site/earlier/plan-1.json").units == closed_ward.units

    command = next(line for line in capsys.readouterr().err.splitlines() if "--from" in line)
    caplog.clear()
    assert main(shlex.split(command)[1:]) == 0
    assert len(set(closed_ward.units) - set(load_plan("site/plan.json").units)) == 1
    assert "1 change since" in Page(Path("site/changes.html")).text
    assert caplog.text == ""


@pytest.mark.parametrize(("answer", "outcome"), [("\n", "1 unit moved"), ("n\n", "--from")])
def test_a_terminal_is_offered_to_plan_from_the_published_one(closed_ward, answer, outcome):
    with Terminal("-m", "blockplan", *SOLVE) as terminal:
        terminal.expect("Re-plan from it")
        terminal.type(answer)
        terminal.expect(outcome)
        terminal.expect("Open site")
        assert terminal.exit_code() == 0


def test_every_replaced_plan_is_kept(tmp_path):
    for plan in WINTER_PLAN, MOVED, MOVED, WINTER_PLAN:
        render(WINTER, plan, tmp_path)
    kept = [load_plan(path).units for path in sorted(tmp_path.glob("earlier/*"))]
    assert kept == [WINTER_PLAN.units, MOVED.units]


def test_a_plan_edited_in_its_folder_gets_its_changes_too(tmp_path):
    render(WINTER, WINTER_PLAN, tmp_path)
    (tmp_path / "plan.json").write_text(json.dumps(MOVED.to_dict()))
    render(WINTER, tmp_path / "plan.json", tmp_path)
    assert "1 change since" in Page(tmp_path / "changes.html").text
    assert set(load_plan(tmp_path / "earlier/plan-1.json").units) == set(WINTER_PLAN.units)


@pytest.mark.parametrize("term", [rotation(), weekly()], ids=["blocks", "weekly"])
def test_another_term_has_no_changes_but_the_old_plan_is_kept(tmp_path, caplog, term):
    render(rotation(), solve(rotation()), tmp_path)
    render(term, solve(term), tmp_path)
    later = term | {"calendar": {"periods": [{"from": "2028-01-03", "to": "2028-01-28"}]}}
    if "courses" in term:
        later["fixed"] = [{"course": "Anatomy", "start": "10:45"}]
    render(later, solve(later), tmp_path)
    assert not (tmp_path / "changes.html").exists()
    assert load_plan(tmp_path / "earlier/plan-1.json").units == solve(rotation()).units
    assert caplog.text == ""


def test_a_weekly_site_has_its_changes_too(tmp_path, caplog):
    for day in "mon", "tue":
        term = weekly(fixed=[{"course": "Anatomy", "day": day}])
        render(term, solve(term), tmp_path)
    assert "1 of the 1 meetings" in caplog.text
    assert all(text in Page(tmp_path / "changes.html").text for text in ("1 change", "Published"))


def test_pages_say_when_they_were_published_which_is_when_one_last_changed(tmp_path, monkeypatch):
    def publish(epoch, plan):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(epoch))
        render(WINTER, plan, tmp_path)

    publish(1_700_000_000, WINTER_PLAN)
    publish(1_800_000_000, replace(MOVED, stats={"seconds": 1}))
    before = stamps(tmp_path)
    publish(1_900_000_000, replace(MOVED, stats={"seconds": 2}))
    assert stamps(tmp_path) == before
    said = "Published 15 Jan 2027, 08:00"
    pages = [name for name in contents(tmp_path) if name.endswith(".html")]
    assert "changes.html" in pages
    assert [name for name in pages if said not in Page(tmp_path / name).text] == []
    assert all(sheet.oddFooter.left.text == said for sheet in load_workbook(tmp_path / "plan.xlsx"))
