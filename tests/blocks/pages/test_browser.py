"""The site in real Chromium. The fixture `page` fails a test on any console error."""

import threading
from datetime import datetime
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from blockplan import render
from blockplan.blocks.instance import Group, Instance, Practical
from blockplan.blocks.plan import Plan
from blockplan.calendar import Calendar
from support.browser import DESKTOP, PHONE, accessibility_faults, scrolls_sideways
from support.published import (
    HOSTILE_NAMES,
    REPLANNED,
    WINTER,
    WINTER_PLAN,
    dates,
    rotation,
    solved,
    students,
    unit,
)

KINDS = (
    "winter/index.html",
    "winter/groups/b.html",
    "winter/practicals/surgery.html",
    "winter/changes.html",
    "winter/score.html",
    "partial/index.html",
)


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    root = tmp_path_factory.mktemp("sites")
    render(WINTER, REPLANNED, root / "winter")
    render(WINTER, Plan("unknown", partial=WINTER_PLAN.units[:3]), root / "partial", "de")
    render(*students(250), root / "large")
    render(*rotation(HOSTILE_NAMES[-2:], HOSTILE_NAMES, title=HOSTILE_NAMES[0]), root / "names")
    return root


@pytest.fixture
def server(sites):
    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=sites)) as http:
        threading.Thread(target=http.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{http.server_port}"
        http.shutdown()


def test_each_kind_of_page_is_accessible_and_fits_a_phone(page, sites):
    for name in KINDS:
        page.goto((sites / name).as_uri())
        for size, scheme in (DESKTOP, "light"), (PHONE, "dark"):
            page.set_viewport_size(size)
            page.emulate_media(color_scheme=scheme)
            assert not scrolls_sideways(page), name
            assert accessibility_faults(page) == [], name


def test_every_colour_bears_its_text_in_light_and_dark(page, sites):
    """axe gives no verdict on text over a gradient, as in the grids, so this works it out."""
    page.goto((sites / "names/index.html").as_uri())
    colours = """units => units.map(getComputedStyle).map(s => [s.color, s.backgroundColor])"""
    fills = set()
    for scheme in "light", "dark":
        page.emulate_media(color_scheme=scheme)
        for ink, fill in page.eval_on_selector_all(".unit", colours):
            darker, lighter = sorted((luminance(ink), luminance(fill)))
            assert (lighter + 0.05) / (darker + 0.05) >= 4.5
            fills.add(fill)
    assert len(fills) == 2 * 24


def luminance(rgb):
    """As WCAG 2 defines it."""
    channels = [int(part) / 255 for part in rgb.removeprefix("rgb(").removesuffix(")").split(",")]
    r, g, b = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return 0.2126 * r + 0.7152 * g + 0.0722 * b


def test_a_unit_sits_under_its_days(page, sites):
    page.goto((sites / "winter/index.html").as_uri())
    grid = page.get_by_role("region", name="Timetable")
    bar = grid.locator(".unit[title*='Fri 15 Jan']").bounding_box()
    first = grid.locator(".date", has_text="F15").bounding_box()
    last = grid.locator(".date", has_text="M18").bounding_box()
    assert bar["x"] == pytest.approx(first["x"], abs=2)
    assert bar["x"] + bar["width"] == pytest.approx(last["x"] + last["width"], abs=2)


def test_a_student_gets_from_the_overview_to_the_calendar_without_javascript(browser, sites):
    with browser.new_context(java_script_enabled=False, viewport=PHONE) as context:
        tab = context.new_page()
        tab.goto((sites / "large/index.html").as_uri())
        assert not tab.get_by_role("searchbox").is_visible()
        tab.locator("summary", has_text="Student 201").click()
        tab.locator("#groups").get_by_role("link", name="Student 222").click()
        assert tab.locator("h1").inner_text() == "Student 222"
        link = tab.get_by_role("link", name="Add to your calendar").get_attribute("href")
        assert (sites / "large/groups" / link).read_bytes().startswith(b"BEGIN:VCALENDAR")
        tab.get_by_role("link", name="Surgery").click()
        assert tab.locator("h1").inner_text() == "Surgery"


def test_from_a_web_server_a_student_searches_and_subscribes(page, server):
    page.goto(f"{server}/large/")
    page.get_by_role("searchbox").fill("nobody")
    assert page.get_by_role("status").inner_text() == "No group has that name."
    page.get_by_role("searchbox").fill("STUDENT 22")
    page.keyboard.press("Enter")
    page.wait_for_url("**/student-22.html")
    address = page.get_by_role("link", name="Subscribe").get_attribute("href")
    assert address == server.replace("http", "webcal") + "/large/groups/student-22.ics"


def test_what_is_under_way_or_comes_next_is_marked(page, sites):
    for today, mark in ("2026-12-18", "18 Dec 2026 now"), ("2026-12-19", "7 Jan 2027 next"):
        page.clock.set_fixed_time(datetime.fromisoformat(f"{today}T12:00"))
        page.goto((sites / "winter/groups/b.html").as_uri())
        assert mark in page.locator(".entry:has(.now)").inner_text()


def test_long_and_hostile_names_run_nothing_and_fit_a_phone(page, sites, problems):
    page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
    page.set_viewport_size(PHONE)
    for pattern in "index.html", "groups/long*.html", "practicals/long*.html":
        page.goto(next((sites / "names").glob(pattern)).as_uri())
        assert HOSTILE_NAMES[0] in page.title()
        assert not scrolls_sideways(page)


def test_in_print_the_grid_is_whole_and_the_page_is_light(page, sites):
    page.set_viewport_size({"width": 1000, "height": 700})
    page.emulate_media(media="print", color_scheme="dark")
    page.goto((sites / "large/index.html").as_uri())
    hidden = "grid => [grid.scrollWidth - grid.clientWidth, grid.scrollHeight - grid.clientHeight]"
    assert page.eval_on_selector(".grid", hidden) == [0, 0]
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(255, 255, 255)"
    assert not page.locator("#groups").is_visible()


def test_a_year_of_days_is_printed_in_parts_that_hold_every_unit(page, tmp_path):
    year = Calendar((dates("2027-01-04", "2027-12-17"),))
    instance = Instance(year, (Group("1"), Group("2")), (Practical(name="Ultrasound", days=2),))
    units = [unit("1", "Ultrasound", "2027-01-04", "2027-01-05")]
    units += [unit("2", "Ultrasound", "2027-12-16", "2027-12-17")]
    page.goto(render(instance, solved(*units), tmp_path).as_uri())
    timetables = page.get_by_role("region", name="Timetable")
    assert timetables.count() == 1
    page.emulate_media(media="print")
    assert [part.locator(".unit").count() for part in timetables.all()] == [1, 0, 1]
