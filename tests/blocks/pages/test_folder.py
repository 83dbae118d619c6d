"""Writing into a folder again."""

import json
import os

import pytest

from blockplan import InputError, render
from blockplan.blocks import formats
from blockplan.blocks.pages.site import Pages
from blockplan.blocks.plan import Plan
from support.published import contents, rotation

BEFORE = rotation(["A", "B", "C"], ["Surgery", "Medicine"])
AFTER = rotation(["B", "A", "D"], ["Surgery", "Neurology"])


@pytest.fixture
def site(tmp_path):
    return render(*BEFORE, tmp_path / "site").parent


def test_our_stale_files_go_and_nothing_else(site, tmp_path):
    theirs = {"notes.txt": b"1", "groups/photo.html": b"2", "practicals/medicine.html": b"edited"}
    for name, data in theirs.items():
        (site / name).write_bytes(data)
    render(*AFTER, site)
    fresh = render(*AFTER, tmp_path / "fresh").parent
    assert set(contents(site)) == {*contents(fresh), *theirs, "changes.html", "earlier/plan-1.json"}
    assert theirs.items() <= contents(site).items()


def test_a_file_that_is_not_ours_is_kept_under_another_name(site, caplog):
    (site / "plan.xlsx").write_bytes(b"an hour of work")
    render(*AFTER, site)
    assert (site / "plan.kept-1.xlsx").read_bytes() == b"an hour of work"
    assert "plan.kept-1.xlsx" in caplog.text


def test_the_same_plan_later_changes_no_file(site, monkeypatch):
    before = contents(site)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "4000000000")
    render(*BEFORE, site)
    assert contents(site) == before


def test_a_failure_while_pages_are_made_leaves_the_old_site(site, monkeypatch):
    def fail(_):
        yield "site.css", "new"
        raise KeyboardInterrupt

    before = contents(site)
    monkeypatch.setattr(Pages, "files", fail)
    with pytest.raises(KeyboardInterrupt):
        render(*AFTER, site)
    assert contents(site) == before


@pytest.mark.parametrize("locked", ["plan.xlsx", "d.ics", "index.html"])
def test_a_file_that_cannot_be_replaced_leaves_the_old_site(site, monkeypatch, locked):
    def replace(source, target, replace=os.replace):
        if os.path.basename(target) == locked:
            raise PermissionError(13, "Permission denied", str(source), None, str(target))
        replace(source, target)

    (site / "plan.csv").write_bytes(b"edited")
    before = contents(site)
    monkeypatch.setattr(os, "replace", replace)
    with pytest.raises(InputError, match=f"{locked}: .*Permission denied"):
        render(*AFTER, site)
    assert contents(site) == before


def test_a_run_without_a_plan_leaves_the_published_one(site):
    def published():
        files = contents(site).items()
        return {name: data for name, data in files if not name.startswith(("no-plan/", "."))}

    before = published()
    assert render(AFTER[0], Plan("infeasible"), site) == site / "no-plan/index.html"
    assert published() == before
    render(*BEFORE, site)
    assert not (site / "no-plan").exists()


@pytest.mark.parametrize("obstacle", ["site", "site/groups", "site/index.html/file"])
def test_something_in_the_way_is_named_and_left(tmp_path, obstacle):
    (tmp_path / obstacle).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / obstacle).write_bytes(b"theirs")
    with pytest.raises(InputError, match=obstacle.removesuffix("/file")):
        render(*BEFORE, tmp_path / "site")
    assert contents(tmp_path) == {obstacle: b"theirs"}


def test_the_instance_is_never_overwritten(tmp_path):
    formats.save(BEFORE[0], tmp_path / "plan.json")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="The instance would be overwritten"):
        render(tmp_path / "plan.json", BEFORE[1], tmp_path)
    assert contents(tmp_path) == before


def test_a_record_cannot_remove_what_lies_outside_the_folder(site):
    record = json.loads((site / ".blockplan-site.json").read_bytes())
    outside = site.parent / "copy.css"
    outside.write_bytes((site / "site.css").read_bytes())
    for name in "../copy.css", str(outside):
        record["files"][name] = record["files"]["site.css"]
    (site / ".blockplan-site.json").write_text(json.dumps(record))
    render(*AFTER, site)
    assert outside.exists()


def test_with_a_damaged_record_nothing_is_lost(site):
    (site / ".blockplan-site.json").write_text("{")
    before = set(contents(site).values()) - {b"{"}
    render(*AFTER, site)
    assert before <= set(contents(site).values())
