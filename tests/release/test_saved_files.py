"""Instances, plans, drafts and sites of version 0.1.0 open, and nothing in them is lost."""

import json
import re
from pathlib import Path

import pytest

import blockplan


def read(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


def holds(data, part):
    """Whether the JSON `data` has all of `part`. It may have further keys."""
    if isinstance(part, dict):
        return all(key in data and holds(data[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(data) == len(part) and all(map(holds, data, part))
    return data == part


def events(site):
    """The UID and the dates of each event, by calendar file."""
    pattern = re.compile(r"^(?:UID|DTSTART|DTEND)\b.*", re.MULTILINE)
    return {
        file.relative_to(site): pattern.findall(file.read_text(encoding="utf-8"))
        for file in site.rglob("*.ics")
    }


@pytest.mark.parametrize("ending", ["yaml", "json", "xlsx"])
def test_an_instance_keeps_every_field(saved, command_here, ending):
    assert command_here("convert", f"term.{ending}", "again.json", cwd=saved).returncode == 0
    assert read("again.json") == read("term.json")
    assert blockplan.load(f"term.{ending}") == blockplan.load(read("term.json"))


def test_the_prolog_terms_mean_what_they_meant(saved, swipl):
    goal = f"use_instance('{saved / 'term.pl'}'), post([score(S)]), timetable, S #> 17"
    better = "(solve([], solved) -> writeln(better) ; writeln(best))"
    run = swipl("-g", f"forall(({goal}), {better})", "-t", "halt", "prolog/blockplan.pl")
    assert (run.returncode, run.stderr) == (0, "")
    assert "Hals, Nase, Ohr" in run.stdout
    assert "better" not in run.stdout


@pytest.mark.parametrize("file", ["site/plan.json", "infeasible.json"])
def test_a_plan_keeps_every_field(saved, file):
    assert holds(blockplan.load_plan(file).to_dict(), read(file))


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_a_plan_is_valid_and_planning_again_moves_nothing(saved, ending):
    file, original = f"site/plan.{ending}", read("site/plan.json")
    assert blockplan.load_plan(file).to_dict()["units"] == original["units"]
    assert blockplan.check("term.yaml", file) == []
    again = blockplan.solve("term.yaml", previous=file).to_dict()
    assert again["moves"] == []
    for key in ("units", "score", "score_parts"):
        assert holds(again[key], original[key])


def test_a_draft_keeps_its_units_and_decisions(saved):
    draft = blockplan.Draft("term.yaml", "term.draft.json")
    assert holds(draft.to_dict(), read("term.draft.json"))
    assert not draft.left_out
    assert draft.pinned == {draft.unit("NO", "Chirurgie")}
    assert draft.decided == draft.pinned | {draft.unit("B", "Hals, Nase, Ohr")}


def test_a_site_is_written_over_with_the_same_files_and_events(saved):
    site = saved / "site"
    files, before = set(site.rglob("*")), events(site)
    blockplan.render("term.yaml", "site/plan.json", site)
    assert len(before) == 6
    assert before.items() <= events(site).items()
    assert files <= set(site.rglob("*"))
    assert not list(site.rglob("*.kept*"))


def test_a_moved_unit_keeps_its_event(saved):
    calendar = saved / "site/groups/b.ics"
    [uid] = re.findall("UID:.*", calendar.read_text(encoding="utf-8"))
    draft = blockplan.Draft("term.yaml", "site/plan.json")
    draft.move("B", "Hals, Nase, Ohr", "2027-04-26")
    blockplan.render("term.yaml", draft.to_plan(), "site")
    text = calendar.read_text(encoding="utf-8")
    assert re.findall("UID:.*", text) == [uid]
    assert "20270426" in text
    assert "26 Apr" in (saved / "site/changes.html").read_text(encoding="utf-8")
