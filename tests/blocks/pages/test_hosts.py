"""What students and wards find: their pages, calendars, attendance sheets and changes."""

import re
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

import pytest

from blockplan import load, render
from blockplan.blocks.plan import Move
from support.browser import PHONE, accessibility_faults, scrolls_sideways
from support.published import Page, events, solved, unit

TERM = {
    "calendar": {"periods": [{"from": "2027-01-04", "to": "2027-03-26"}]},
    "groups": [
        {"name": "A", "members": [{"name": "Stüdent A", "id": "4711"}, "Student B"]},
        {"name": "B", "size": 3, "leave": ["wed"]},
    ],
    "sites": ["North", "South"],
    "practicals": [
        {
            "name": "Surgery",
            "weeks": 2,
            "time": "7:30",
            "info": "Bring <a> coat.",
            "sites": [{"name": "North", "place": "House 4", "contact": "Ward office"}, "South"],
        }
    ],
}
FIRST = unit("A", "Surgery", "2027-01-04", "2027-01-15", "North")
SECOND = unit("B", "Surgery", "2027-01-11", "2027-01-22", "North")
MOVED = Move(replace(SECOND, site="South"), SECOND)
PLAN = replace(solved(FIRST, SECOND), moves=(MOVED,))
SHEET = "attendance/wards-surgery-north-2027-01-04-2027-01-15.html"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return render(TERM, PLAN, tmp_path_factory.mktemp("site")).parent


def printed_pages(page, paper):
    return len(re.findall(rb"/Type /Page\b", page.pdf(format=paper)))


def test_a_student_is_told_where_and_when_on_her_page_and_in_her_calendar(site):
    told = "Place House 4 Time 7:30 Contact Ward office Info Bring <a> coat."
    assert told in Page(site / "groups/a.html").text
    event = events(site / "groups/a.ics")[0]
    assert event["location"] == "North, House 4"
    assert event["description"].endswith("Time: 7:30\nContact: Ward office\nBring <a> coat.")


def test_a_calendar_keeps_its_address_and_events_when_members_change(site, tmp_path):
    render(TERM | {"groups": ["A", TERM["groups"][1]]}, PLAN, tmp_path)
    uids = [[event["uid"] for event in events(top / "groups/a.ics")] for top in (site, tmp_path)]
    assert uids[0] == uids[1] != []


@pytest.mark.parametrize("host", ["sites/north", "wards/surgery-north"])
def test_a_site_and_a_ward_see_their_students(site, host):
    text = Page(site / f"{host}.html").text
    assert "Group A Stüdent A · Student B" in text
    assert "11 Jan – 15 Jan 2027 2 groups · 5 students" in text
    assert "Stüdent A" in events(site / f"{host}.ics")[0]["description"]
    assert events(site / f"{host.replace('north', 'south')}.ics") == []


def test_each_ward_is_told_just_its_changes(site):
    by_ward = Page(site / "changes.html").text.rpartition("By ward")[2]
    assert "Surgery, North Group B: new, 11 Jan – 22 Jan 2027" in by_ward
    assert "Surgery, South Group B: no longer comes 11 Jan – 22 Jan 2027" in by_ward
    assert (
        "../changes.html#wards/surgery-south" in Page(site / "wards/surgery-south.html").addresses
    )
    assert "1 change since" in Page(site / "practicals/surgery.html").text
    assert {"groups/b", "wards/surgery-south"} <= Page(site / "changes.html").ids


def test_lower_choices_are_not_shown_as_unmet(tmp_path):
    wishes = [
        {"group": "A", "practical": "Surgery", "choices": ["North", "South"]},
        {"group": "B", "practical": "Surgery", "choices": ["South", "North"]},
    ]
    render(TERM | {"wishes": wishes}, PLAN, tmp_path)
    assert "Not met" not in Page(tmp_path / "groups/a.html").text
    assert "Not met Surgery, South" in Page(tmp_path / "groups/b.html").text
    assert re.search("A 5 1/1 .* B 4 1/2", Page(tmp_path / "score.html").text)


def test_electives_below_those_taken_are_not_shown_as_unmet(tmp_path):
    names = ["P", "Q", "R", "S"]
    term = TERM | {
        "groups": ["A"],
        "practicals": [{"name": name, "weeks": 1} for name in names],
        "electives": [{"name": "Pool", "practicals": names, "take": 2}],
        "wishes": [{"group": "A", "choices": names}],
    }
    units = unit("A", "P", "2027-01-04", "2027-01-08"), unit("A", "R", "2027-01-11", "2027-01-15")
    render(term, solved(*units), tmp_path)
    assert "Not met Q choice 2 Wishes" in Page(tmp_path / "groups/a.html").text


@pytest.mark.parametrize("typed", ["4711", "a, student"])
def test_on_a_phone_a_student_finds_her_page(page, site, typed):
    page.set_viewport_size(PHONE)
    page.goto((site / "index.html").as_uri())
    page.get_by_role("searchbox").fill(typed)
    page.get_by_role("link", name="Stüdent A").click()
    assert page.locator("h1").inner_text() == "Group A"


def test_a_ward_sees_this_week_and_next_and_prints_its_list(page, site):
    page.set_viewport_size(PHONE)
    page.clock.set_fixed_time(datetime(2027, 1, 10, 23))
    page.goto((site / "wards/surgery-north.html").as_uri())
    this, following = page.locator(".weeks section").all_inner_texts()
    assert "1 group · 2 students" in this and "Group B" not in this
    assert "2 groups · 5 students" in following and "Group B" in following
    assert (scrolls_sideways(page), accessibility_faults(page)) == (False, [])
    page.get_by_role("link", name="Attendance sheet").first.click()
    page.wait_for_url(f"**/{SHEET}")
    assert page.locator(".paper tbody .who").all_inner_texts() == ["Stüdent A 4711", "Student B"]
    assert page.locator(".paper thead th").count() == 2 + 10
    assert (scrolls_sideways(page), accessibility_faults(page)) == (False, [])


@pytest.mark.parametrize(
    ("students", "weeks", "end", "sheets"), [(45, 6, "2027-02-12", 1), (46, 12, "2027-03-26", 2)]
)
def test_the_fullest_sheet_prints_on_one_page(page, tmp_path, students, weeks, end, sheets):
    members = [f"Student {n} {'long ' * 20}" for n in range(students)]
    practical = {"name": "Surgery " * 30, "weeks": weeks}
    groups = [{"name": "A long name of a group", "members": members}]
    term = load(TERM | {"title": "Term " * 50, "groups": groups, "practicals": [practical]})
    turn = unit(term.groups[0].name, term.practicals[0].name, "2027-01-04", end)
    render(term, solved(turn), tmp_path)
    page.goto(next(tmp_path.glob("attendance/*")).as_uri())
    assert [printed_pages(page, paper) for paper in ("A4", "Letter")] == [sheets, sheets]


def test_day_numbers_do_not_run_together(page, tmp_path):
    term = TERM | {"practicals": [{"name": "Ultrasound", "days": 2, "groups": []}]}
    term["calendar"] = {"periods": [{"from": "2027-01-04", "to": "2027-04-23"}]}
    page.goto(render(term, solved(), tmp_path).as_uri())
    days = page.locator(".grid").first.locator(".date span:visible").all()
    boxes = [day.bounding_box() for day in days[:12]]
    gaps = [b["x"] - a["x"] - a["width"] for a, b in pairwise(boxes)]
    assert min(gaps) >= 3
