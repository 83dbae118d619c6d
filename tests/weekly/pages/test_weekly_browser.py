"""The weekly site in real Chromium. The fixture `page` fails a test on any console error."""

import re

import pytest

from blockplan import WeeklyPlan, load_plan, render
from support.browser import DESKTOP, PHONE, accessibility_faults, scrolls_sideways
from support.weekly_samples import MEETINGS, faculty, plan, term

KINDS = (
    "small/index.html",
    "small/groups/a.html",
    "small/courses/lab.html",
    "small/rooms.html",
    "small/changes.html",
    "small/score.html",
    "large/index.html",
    "large/sets/s1-01-s1-30.html",
    "partial/index.html",
)


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    root = tmp_path_factory.mktemp("sites")
    moves = {"moves": [{"after": MEETINGS["ward"]}]}
    render(term(aims={"gaps": 1}), plan() | moves, root / "small")
    render(*faculty(semesters=3, groups=30), root / "large", "de")
    render(term(), WeeklyPlan("unknown", partial=load_plan(plan()).meetings[1:]), root / "partial")
    return root


def test_each_kind_of_page_is_accessible_and_fits_a_phone(page, sites):
    for number, name in enumerate(KINDS):
        page.goto((sites / name).as_uri())
        page.set_viewport_size(PHONE)
        assert not scrolls_sideways(page), name
        # axe is slow, so the pages take turns at the two looks.
        page.set_viewport_size(PHONE if number % 2 else DESKTOP)
        page.emulate_media(color_scheme="dark" if number % 2 else "light")
        assert accessibility_faults(page) == [], name


def test_meetings_stand_at_their_time_and_those_of_other_weeks_side_by_side(page, sites):
    page.goto((sites / "small/rooms/room-1.html").as_uri())
    noon = page.locator(".hours span", has_text="12:00").bounding_box()
    odd, even = (one.bounding_box() for one in page.locator(".meeting").all())
    assert odd["y"] == pytest.approx(noon["y"], abs=1)
    assert odd["height"] == pytest.approx(2 * noon["height"], abs=1)
    for size in DESKTOP, PHONE:
        page.set_viewport_size(size)
        odd, even = (one.bounding_box() for one in page.locator(".meeting").all())
        assert (even["x"], even["y"]) == pytest.approx((odd["x"] + odd["width"], odd["y"]), abs=1)


def test_in_the_chart_a_lecture_spans_its_groups_and_a_seminar_sits_in_its_row(page, sites):
    page.goto((sites / "large/sets/s2-01-s2-30.html").as_uri())
    row = page.locator(".rows li", has_text="S2-17").first.bounding_box()
    seminar = page.locator(".bar", has_text="S2-17").bounding_box()
    lecture = page.locator(".bar", has_text="Lecture 2").bounding_box()
    assert seminar["y"] == pytest.approx(row["y"], abs=2)
    assert lecture["height"] == pytest.approx(30 * row["height"], abs=2)


def test_a_week_is_printed_whole_on_one_page(page, sites):
    page.emulate_media(media="print")
    for name in "small/groups/a.html", "large/sets/s1-01-s1-30.html":
        page.goto((sites / name).as_uri())
        pdf = page.pdf(format="A4", prefer_css_page_size=True)
        assert len(re.findall(rb"/Type /Page\b", pdf)) == 1
        assert page.evaluate("document.body.scrollHeight - document.body.clientHeight") == 0
