"""The tutorial and the task pages work as they are written."""

import json
import re
import shutil

import pytest

from blockplan import check, load_plan
from blockplan.files import data_dir
from support.manual import DOCS, follow

TASKS = sorted(f"tasks/{path.name}" for path in (DOCS / "tasks").glob("*.md"))


@pytest.fixture(scope="module")
def tutorial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tutorial")
    follow("tutorial.md", folder)
    return folder


def test_the_tutorial_ends_with_a_site_for_the_planner_and_one_for_students(tutorial):
    assert check(tutorial / "term.xlsx", tutorial / "public" / "plan.json") == []
    own, public = ((tutorial / site / "groups/b.html").read_text() for site in ("site", "public"))
    assert "Student C" in own
    assert "Student C" not in public
    assert "Ward 3, second floor" in public or "Main entrance" in public


@pytest.mark.parametrize("page", TASKS)
def test_a_task_leaves_every_site_with_a_valid_plan(tutorial, tmp_path, page):
    folder = shutil.copytree(tutorial, tmp_path / "term")
    assert follow(page, folder, with_editor=page == "tasks/ward-closes.md")
    for book in folder.glob("term*.xlsx"):
        plan = load_plan(folder / book.stem.replace("term", "site") / "plan.json")
        assert (plan.status, check(book, plan)) == ("solved", [])


@pytest.mark.parametrize("page", TASKS)
def test_the_buttons_that_a_task_names_exist(page):
    labels = json.loads((data_dir("html") / "locale/de/editor.json").read_bytes())
    text = " ".join((DOCS / page).read_text(encoding="utf-8").split())
    for label in re.findall(r"(?<!sheet )\*\*(\w.*?)\*\*", text):
        pattern = ".*".join(map(re.escape, label.split("…")))
        assert any(re.match(pattern, known) for known in labels), label


def test_the_index_lists_every_task_and_every_link_leads_somewhere():
    def targets(page):
        found = re.findall(r'(?:\]\(|src=")([^)"#:]+)[)"#]', page.read_text(encoding="utf-8"))
        return {(page.parent / target).resolve() for target in found}

    assert targets(DOCS / "README.md") >= {(DOCS / page).resolve() for page in TASKS}
    for page in "README.md", "tutorial.md", *TASKS:
        assert [target for target in targets(DOCS / page) if not target.exists()] == []
