"""Repeats, leave, head counts, months and Sunday weeks in all that is published."""

from dataclasses import replace

import openpyxl
import pytest

from blockplan import load_plan, render
from blockplan.blocks.instance import Group, Practical
from blockplan.blocks.pages.grid import Grid
from blockplan.blocks.plan import Move
from blockplan.calendar import Calendar
from blockplan.cli.report import report
from support.browser import accessibility_faults
from support.published import (
    SUNDAYS,
    SUNDAYS_PLAN,
    Page,
    contents,
    dates,
    day,
    event_days,
    events,
    solved,
    unit,
)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return render(SUNDAYS, SUNDAYS_PLAN, tmp_path_factory.mktemp("site")).parent


def rows(site, sheet):
    book = openpyxl.load_workbook(site / "plan.xlsx")
    return list(book[sheet].iter_rows(min_row=2, values_only=True))


def test_a_repeated_practical_has_one_page(site):
    assert [path.name for path in (site / "practicals").glob("*.html")] == ["wards.html"]
    text = Page(site / "practicals/wards.html").text
    assert "2 groups, 3 turns in all" in text
    assert "Week 27 · 2 groups · 5 students" in text
    assert "Group A is on leave: every Tue; Wed 7 Jul 2027" in text


def test_a_group_sees_its_leave_its_members_and_its_past(site):
    text = Page(site / "groups/a.html").text
    assert "Week 27 · 3 days Leave: every Tue; Wed 7 Jul 2027" in text
    assert "Leave Sun 25 Jul – Mon 26 Jul 2027" in text
    assert "2 students Student A Student <B>" in text
    assert "Taken before Wards, North" in Page(site / "groups/b.html").text


def test_addresses_are_not_published_nor_ids_on_a_groups_page(site):
    assert rows(site, "Members") == [("A", "Student A"), ("A", "Student <B>")]
    assert not any(b"example.org" in data for data in contents(site).values())
    assert "4711" not in Page(site / "groups/a.html").text


def test_only_the_repeat_that_moved_is_marked(tmp_path):
    move = Move(unit("A", "Wards", "2027-07-11", "2027-07-15", "North"), SUNDAYS_PLAN.units[1])
    render(SUNDAYS, replace(SUNDAYS_PLAN, moves=(move,)), tmp_path)
    text = Page(tmp_path / "groups/a.html").text
    assert text.count(" changed ") == 1 and "22 Jul 2027 changed" in text


def test_calendars_leave_out_leave(site):
    assert [one.day for one in event_days(site / "groups/a.ics")] == [4, 5, 8, 18, 19, 21, 22]


def test_a_repeat_has_uids_of_its_own_and_leaves_those_of_the_first_unit(site, tmp_path):
    render(SUNDAYS, solved(*SUNDAYS_PLAN.units[::2]), tmp_path)
    for name in "groups/a.ics", "practicals/wards.ics":
        once, twice = ([event["uid"] for event in events(at / name)] for at in (tmp_path, site))
        assert len(set(twice)) == len(twice) == len(once) + 2
        assert set(once) < set(twice)


def test_seats_count_students_and_a_whole_site_has_its_load(site):
    first_week = [row for row in rows(site, "Loads") if row[3].date() == day("2027-07-04")]
    assert [(*row[:2], *row[5:7], row[-1]) for row in first_week] == [
        ("Wards", None, 5, 5, "Students"),
        ("Wards", "North", 5, 5, "Students"),
        (None, "North", 2, 2, "Groups"),
    ]
    assert "North Whole site, 2 places" in Page(site / "index.html").text


def test_a_group_on_leave_is_no_cover():
    instance = replace(SUNDAYS, practicals=(Practical(name="Wards", weeks=1, min_load=1),))
    load = Grid(instance, [unit("A", "Wards", "2027-07-04", "2027-07-08")]).loads[0]
    assert [level.state for level in load.levels[:5]] == ["open", "open", "under", "under", "open"]


def test_the_columns_of_a_week_begin_on_sunday():
    axis = Grid(SUNDAYS, ()).axis
    assert list(axis.column) == list(SUNDAYS.timeline.days)
    assert [(week.first.day, week.width) for week in axis.weeks][:2] == [(4, 5), (11, 5)]


def test_spreadsheets_read_back_with_their_repeats(site):
    for name in "plan.xlsx", "plan.csv", "plan.json":
        assert load_plan(site / name).units == SUNDAYS_PLAN.units


def test_two_months_share_no_cell_of_the_grid(tmp_path):
    practicals = (Practical(name="Wards", months=1), Practical(name="Clinic", months=1))
    calendar = Calendar((dates("2027-08-30", "2027-09-03"),))
    instance = replace(SUNDAYS, calendar=calendar, groups=(Group("A"),), practicals=practicals)
    wards = unit("A", "Wards", "2027-08-30", "2027-08-31")
    render(instance, solved(wards, unit("A", "Clinic", "2027-09-01", "2027-09-03")), tmp_path)
    assert ("A", "Wards", None, "Clinic", None, None) in rows(tmp_path, "Grid")
    assert "1 month" in Page(tmp_path / "practicals/wards.html").text


def test_the_terminal_shows_leave():
    instance = replace(SUNDAYS, practicals=(Practical(name="Wards", weeks=1),))
    plan = replace(SUNDAYS_PLAN, stats={"seconds": 0})
    assert "Wards at North (2 days of leave)" in report(instance, plan, None, "en")
    grid = [line.split() for line in report(instance, plan, 80, "en").splitlines()]
    assert ["A", "Wards*", ".*", "Wards*", ".*"] in grid


def test_a_member_finds_the_group(site, page):
    page.goto((site / "index.html").as_uri())
    assert accessibility_faults(page) == []
    page.get_by_role("searchbox").fill("student <b")
    page.get_by_role("link", name="A Student <B>").click()
    assert page.url.endswith("groups/a.html")
