"""One term in real Chromium, from its publication to a closure in mid-term."""

import re
from datetime import timedelta

import openpyxl
import pytest

from blockplan import check, load, load_plan
from blockplan.blocks import formats
from support.browser import DESKTOP, PHONE, accessibility_faults, button, scrolls_sideways
from support.editing import editor_thread, week

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=60_000)

# Surgery has one place, and its three turns fill the six weeks.
TERM = {
    "title": "Winter term",
    "calendar": {"periods": [{"from": "2027-01-04", "to": "2027-02-12"}]},
    "groups": ["G1", "G2", "G3"],
    "sites": ["North"],
    "practicals": [
        {"name": "Surgery", "weeks": 2, "sites": [{"name": "North", "capacity": 1}]},
        {"name": "Medicine", "weeks": 1, "capacity": 1},
    ],
}
STUDENTS = {"G1": "Student A", "G2": "Student B", "G3": "Student C"}
TODAY = week(2) + timedelta(2)


@pytest.fixture
def book(tmp_path):
    formats.save(load(TERM), path := tmp_path / "term.xlsx")
    workbook = openpyxl.load_workbook(path)
    students = workbook.create_sheet("Students")
    students.append(["Name", "Id", "Group"])
    for number, (group, name) in enumerate(STUDENTS.items(), 1001):
        students.append([name, number, group])
    workbook.save(path)
    return path


def assert_plain_words(page):
    assert re.findall(r"(?i)\b(?:instance|unit)s?\b", page.inner_text("body")) == []


def test_a_term(page, problems, book):
    site, notice = book.with_name("out"), page.locator("#notice")

    # The planner plans the term and publishes it.
    with editor_thread(book) as address:
        page.goto(address)
        button(page, "Plan the rest").click()
        expect(page.locator("#summary")).to_contain_text("Whole and valid")
        button(page, "Export the site").click()
        expect(page.get_by_role("link", name="Open the site")).to_be_visible()
        page.goto("about:blank")
    before = load_plan(site / "plan.json").units
    due = next(u for u in before if (u.practical, u.start) == ("Surgery", week(3)))
    student = STUDENTS[due.group]

    # A student finds her page, on a phone.
    page.set_viewport_size(PHONE)
    page.goto((site / "index.html").as_uri())
    page.get_by_role("searchbox").fill(student)
    page.get_by_role("link", name=student).click()
    her_page = page.url
    expect(page.get_by_role("heading", level=1)).to_have_text(due.group)
    expect(page.locator(".entry", has_text="Surgery")).to_contain_text("18 Jan")
    assert not scrolls_sideways(page)
    assert_plain_words(page)

    # The ward prints its list for her turn.
    page.set_viewport_size(DESKTOP)
    page.goto(next(site.glob("wards/*.html")).as_uri())
    turn = page.locator("#visitors .entry", has_text=student)
    turn.get_by_role("link", name="Attendance sheet").click()
    expect(page.get_by_role("cell", name=student)).to_be_visible()
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 1

    # In the second week, the ward closes for the third. Only a cure gives a plan.
    with editor_thread(book, today=TODAY) as address:
        page.goto(address)
        expect(page.locator("#today")).to_contain_text("13 Jan 2027. What has begun stays")
        button(page, "Make a change …").click()
        page.get_by_text("A ward closes").click()
        form = page.locator("[data-change=bound]")
        form.get_by_label("Ward").select_option(label="Surgery (North)")
        form.get_by_label("First day").fill("2027-01-18")
        form.get_by_label("Last day").fill("2026-01-22")
        button(form, "Show what would move").click()
        expect(form).to_contain_text("The last day is before the first.")
        assert "422" in problems.pop()
        form.get_by_label("Last day").fill("2027-01-22")
        assert accessibility_faults(page) == []
        button(form, "Show what would move").click()

        cure = notice.get_by_role("listitem").filter(has_text="Extend the term")
        expect(cure).to_be_visible()
        assert accessibility_faults(page) == []
        assert_plain_words(page)
        button(cure, "Try this").click()
        expect(notice).to_contain_text(f"Surgery of {due.group}")
        listed = notice.locator(".moves li").count()
        expect(page.locator(".unit.would-move")).to_have_count(listed)
        assert load(book).practicals[0].sites[0].changes == ()
        button(page, "Accept").click()
        expect(notice).to_contain_text("term.xlsx is saved")
        assert_plain_words(page)
        button(page, "Export the site").click()
        expect(page.get_by_role("link", name="What changed")).to_be_visible()
        page.goto("about:blank")

    # The past has stayed, and the workbook has the closure and the cure.
    after = load_plan(site / "plan.json").units
    assert {u for u in after if u.start < TODAY} == {u for u in before if u.start < TODAY} != set()
    assert len(set(after) - set(before)) == listed
    assert check(book, site / "plan.json") == []
    assert check(book, site / "earlier" / "plan-1.json") != []
    assert load(book.with_name("term.1.xlsx")).practicals == load(TERM).practicals

    # The new site says what changed, to her and to the ward.
    page.goto(her_page)
    expect(page.locator(".entry", has_text="Surgery")).not_to_contain_text(
        re.compile("^Mon 18 Jan")
    )
    page.get_by_role("link", name="Changes", exact=True).click()
    expect(page.locator(".changes tbody", has_text=due.group)).to_contain_text("18 Jan")
    expect(page.locator(".ward-changes", has_text="Surgery, North")).to_contain_text(student)
    assert_plain_words(page)
