"""A public site has only what students may see."""

import json
from dataclasses import replace

import pytest

from blockplan import check, load, render, solve
from blockplan.blocks.instance import Group
from blockplan.blocks.plan import Finding, Plan
from blockplan.cli import main
from blockplan.errors import Fault
from blockplan.instances import Member
from blockplan.publishing.templates import stylesheet
from support.published import WINTER, WINTER_PLAN, Page, all_text, contents, dates, solved, unit
from support.samples import weekly

MEMBERS = (
    Member("Secret Name", "4711", "secret@example.org"),
    Member("Student B"),
    Member("secret.too@example.org"),
)
A, B = WINTER.groups
PRIVATE = replace(
    WINTER,
    groups=(
        replace(A, members=MEMBERS, leave=replace(A.leave, dates=(dates("2026-12-16"),))),
        B,
    ),
)
PLAN = replace(
    WINTER_PLAN,
    no_slack=(Finding("full", "A secret finding.", practicals=("Gynäkologie",)),),
    warnings=(Fault("", "", "A secret warning."),),
    stats={"strategy": "secret"},
)
MOVED = solved(*WINTER_PLAN.units[:3], unit("B", "Gynäkologie", "2027-01-11", "2027-01-12"))
NO_PLAN = Plan("unknown", partial=WINTER_PLAN.units[:1], warnings=PLAN.warnings)
PRIVATE_WORDS = "secret", "example.org", "away", "leave", "wish", "score", "slack"


def leaks(site):
    """The style sheet has the same words for every plan."""
    text = all_text(site).replace(stylesheet(), "").lower()
    return [word for word in PRIVATE_WORDS if word in text]


def test_a_site_for_planners_has_all_that_a_public_one_lacks(tmp_path):
    own = render(PRIVATE, PLAN, tmp_path / "own").parent
    assert leaks(own) == list(PRIVATE_WORDS)
    assert leaks(render(PRIVATE, PLAN, tmp_path / "public", public=True).parent) == []


def test_members_are_shown_by_id_and_all_are_counted(tmp_path):
    render(PRIVATE, PLAN, tmp_path, public=True)
    assert "3 students 4711 Student B" in Page(tmp_path / "groups/a.html").text
    assert check(PRIVATE, tmp_path / "plan.json") == check(PRIVATE, tmp_path / "plan.xlsx") == []


def test_no_file_shows_when_a_group_is_absent(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1800000000")
    present = replace(PRIVATE, groups=(Group("A", members=MEMBERS), Group("B")), wishes=())
    render(PRIVATE, PLAN, tmp_path / "one", public=True)
    render(present, WINTER_PLAN, tmp_path / "other", public=True)
    assert contents(tmp_path / "one") == contents(tmp_path / "other")


@pytest.mark.parametrize("record", ["kept", "lost"])
def test_nothing_of_earlier_runs_stays_and_no_edit_is_lost(tmp_path, record):
    site = render(PRIVATE, PLAN, tmp_path / "site").parent
    (site / "plan.csv").write_text("secret edit 1")
    render(PRIVATE, MOVED, site)
    render(PRIVATE, NO_PLAN, site)
    (site / "score.html").write_text("secret edit 2")
    (site / "groups/a.html").write_text("secret edit 3")
    (site / "CNAME").write_text("theirs")
    if record == "lost":
        (site / ".blockplan-site.json").unlink()
    render(PRIVATE, PLAN, site, public=True)
    assert leaks(site) == []
    assert (site / "CNAME").exists()
    edits = {f"secret edit {n}".encode() for n in (1, 2, 3)}
    assert edits <= set(contents(tmp_path / "site-private").values())


def test_a_failed_run_tells_a_public_site_nothing(tmp_path):
    render(PRIVATE, NO_PLAN, tmp_path, public=True)
    assert leaks(tmp_path) == []
    render(PRIVATE, PLAN, tmp_path, public=True)
    assert render(PRIVATE, NO_PLAN, tmp_path) == tmp_path / "no-plan/index.html"
    assert leaks(tmp_path) == []


def test_forgetting_the_flag_gives_a_warning(tmp_path, caplog):
    render(PRIVATE, PLAN, tmp_path, public=True)
    render(PRIVATE, PLAN, tmp_path)
    assert "was public" in caplog.text


def test_a_group_with_a_students_name_gives_a_warning(tmp_path, caplog):
    named = replace(WINTER, groups=(replace(A, members=(Member("A", "4711"),)), B))
    render(named, PLAN, tmp_path, public=True)
    assert "Name these groups by their ids" in caplog.text


def test_a_weekly_site_can_be_public(tmp_path):
    member = {"name": "Secret Name", "id": "4711", "email": "secret@example.org"}
    data = weekly(groups=[{"name": "A", "members": [member]}], aims={"days": 1})
    (tmp_path / "term.json").write_text(json.dumps(data))
    site = render(data, solve(load(data)), tmp_path / "site").parent
    assert {"secret", "score"} <= set(leaks(site))
    words = [tmp_path / "term.json", site / "plan.json", "--out", site, "--public"]
    assert main(["render", *map(str, words)]) == 0
    assert not {"secret", "example.org", "score"} & set(leaks(site))
    assert "4711" in Page(site / "groups/a.html").text
