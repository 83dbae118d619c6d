"""What the pages say, read as text."""

import json
from dataclasses import replace
from urllib.parse import urlsplit

import pytest

from blockplan import InputError, render
from blockplan.blocks.instance import Group, Instance, Practical
from blockplan.blocks.plan import Plan
from blockplan.calendar import Calendar
from blockplan.publishing.looks import short_names
from blockplan.publishing.rendering import InvalidPlanError
from support.published import (
    HOSTILE_NAMES,
    REPLANNED,
    WINTER,
    WINTER_PLAN,
    Page,
    contents,
    dates,
    day,
    event_days,
    rotation,
    solved,
    students,
    unit,
)


@pytest.fixture(scope="module")
def winter(tmp_path_factory):
    return render(WINTER, REPLANNED, tmp_path_factory.mktemp("winter")).parent


def one_unit(calendar, start, end, **length):
    instance = Instance(calendar, (Group("1"),), (Practical(name="Surgery", **length),))
    return instance, solved(unit("1", "Surgery", start, end))


def assert_links_hold(site):
    """Every address is relative and leads to a file and anchor, and every file is linked."""
    pages = {path: Page(path) for path in site.rglob("*.html")}
    reached = set()
    for path, page in pages.items():
        for address in map(urlsplit, page.addresses):
            if address.scheme != "data":
                assert not address.scheme and not address.path.startswith("/")
                target = (path.parent / address.path).resolve() if address.path else path
                assert not address.fragment or address.fragment in pages[target].ids
                reached.add(target.relative_to(site).as_posix())
    assert reached == set(contents(site)) - {".blockplan-site.json"}


def test_links_hold(winter):
    assert_links_hold(winter)


def test_a_group_page_accounts_for_the_whole_term_and_tells_away_from_free(winter):
    assert (
        "Surgery South Mon 7 Dec – Fri 18 Dec 2026 changed Weeks 50–51 · 10 days "
        "Break Mon 21 Dec 2026 – Sun 3 Jan 2027 Weeks 52–53 "
        "Free Mon 4 Jan 2027 Week 1 · 1 day "
        "Gynäkologie Tue 5 Jan – Thu 7 Jan 2027 Week 1 · 2 days Off: Wed 6 Jan 2027 "
        "Free Fri 8 Jan – Tue 19 Jan 2027 Weeks 1–3 · 8 days "
        "Away Wed 20 Jan – Fri 22 Jan 2027 Week 3 · 3 days"
    ) in Page(winter / "groups/b.html").text


def test_a_practical_page_says_who_comes_when_and_what_is_free(winter):
    text = Page(winter / "practicals/surgery.html").text
    assert "Mon 7 Dec – Fri 18 Dec 2026 South Weeks 50–51 · 1 group Group B" in text
    assert "South Dates Taken Free 7 Dec – 18 Dec 2026 1/2 1 4 Jan – 22 Jan 2027 0/2 2" in text
    assert "14 Dec – 18 Dec 2026 1/1 full" in text


def test_a_closed_ward_and_a_shared_resource_are_shown(winter):
    text = Page(winter / "practicals/gynaekologie.html").text
    assert "7 Dec – 11 Dec 2026 0 closed" in text
    assert "Resource: Skills Lab" in text


def test_the_score_and_its_parts_are_on_the_pages_and_in_the_json(winter):
    assert "Wishes 5 Idle weeks −1 Score 4" in Page(winter / "index.html").text
    assert "A 4 1/1 1 0 B 0 1/2 0 0" in Page(winter / "score.html").text
    wishes = "Met Avoid: 18 Jan 2027 weight 2 Not met Surgery, North choice 1"
    assert wishes in Page(winter / "groups/b.html").text
    assert json.loads((winter / "plan.json").read_bytes())["score"] == 4


@pytest.mark.parametrize(("claimed", "optimal"), [(4, True), (9, False)])
def test_a_proof_of_optimality_holds_for_its_own_score_only(tmp_path, claimed, optimal):
    index = render(WINTER, replace(WINTER_PLAN, score=claimed, optimal=True), tmp_path)
    assert ("optimal" in Page(index).text) == optimal
    assert json.loads((tmp_path / "plan.json").read_bytes())["optimal"] == optimal


def test_moves_are_listed_and_each_group_sees_its_own(winter):
    text = Page(winter / "changes.html").text
    assert "A Gynäkologie 7 Dec – 8 Dec 2026 15 Jan – 18 Jan 2027" in text
    assert "B Surgery new 7 Dec – 18 Dec 2026, South" in text
    assert "Left Surgery 7 Dec – 18 Dec 2026, South dropped" in text
    own = Page(winter / "groups/a.html").text
    assert "Gynäkologie: now 15 Jan – 18 Jan 2027 (was 7 Dec – 8 Dec 2026)" in own
    assert "Surgery:" not in own


def test_the_week_of_easter_monday_runs_from_tuesday_to_friday(tmp_path):
    calendar = Calendar((dates("2027-03-29", "2027-04-02"),), region="DE-BE")
    render(*one_unit(calendar, "2027-03-30", "2027-04-02", weeks=1), tmp_path)
    for name in "groups/1", "practicals/surgery":
        assert "Tue 30 Mar – Fri 2 Apr 2027" in Page(tmp_path / f"{name}.html").text
        assert event_days(tmp_path / f"{name}.ics") == list(dates("2027-03-30", "2027-04-02"))
    assert "Easter Monday Mon 29 Mar 2027" in Page(tmp_path / "index.html").text


@pytest.mark.parametrize(
    ("changes", "end", "listed"),
    [
        ({}, "2028-08-15", "Day Tue 3 Oct 2028 Public"),
        ({"holidays": (dates("2028-08-15"),)}, "2028-08-16", "Day off Tue 15 Aug 2028 German"),
        ({"not_holidays": (dates("2028-10-03"),)}, "2028-08-15", "There are none in this plan."),
    ],
)
def test_the_holidays_used_are_listed(tmp_path, changes, end, listed):
    calendar = Calendar((dates("2028-08-14", "2028-10-06"),), region="DE-BY", **changes)
    text = Page(render(*one_unit(calendar, "2028-08-14", end, days=2), tmp_path)).text
    assert listed in text
    assert "region DE-BY" in text
    off = "holidays" in changes
    assert ("Tue 15 Aug 2028" in text) == off
    assert (day("2028-08-15") not in event_days(tmp_path / "groups/1.ics")) == off


def test_2026_has_a_week_53(tmp_path):
    calendar = Calendar((dates("2026-12-21", "2027-01-08"),))
    index = render(*one_unit(calendar, "2027-01-01", "2027-01-01", days=1), tmp_path)
    assert "Week 52 Week 53 Week 1" in Page(index).text
    assert "Fri 1 Jan 2027 Week 53" in Page(tmp_path / "groups/1.html").text


def test_pages_in_german(tmp_path):
    index = render(WINTER, WINTER_PLAN, tmp_path, "de")
    assert '<html lang="de">' in index.read_text(encoding="utf-8")
    assert "Heilige Drei Könige Mi 6. Jan. 2027" in Page(index).text
    assert "Abwesend Mi 20. Jan. – Fr 22. Jan. 2027 KW 3" in Page(tmp_path / "groups/b.html").text


def test_an_unknown_language_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="Choose en or de"):
        render(WINTER, WINTER_PLAN, tmp_path, "fr")


@pytest.mark.parametrize(("folder", "other"), [("groups", "practicals"), ("practicals", "groups")])
def test_names_stay_text_and_never_share_a_file(tmp_path, folder, other):
    site = tmp_path / "site"
    names = {folder: HOSTILE_NAMES, other: HOSTILE_NAMES[:2]}
    render(*rotation(**names, title="</title><img src=x>"), site)
    assert list(tmp_path.iterdir()) == [site]
    assert_links_hold(site)
    pages = list((site / folder).glob("*.html"))
    assert len({path.name.casefold() for path in pages}) == len(HOSTILE_NAMES)
    assert not {path.stem for path in pages} & {"con", "index"}
    for path in site / "index.html", next((site / other).glob("*.html")):
        page = Page(path)
        assert "img" not in page.tags
        assert all(name in page.text for name in HOSTILE_NAMES)


def test_an_address_does_not_depend_on_the_order_of_the_groups(tmp_path):
    def headings(groups, site):
        render(*rotation(groups, ["Surgery"]), site)
        return {path.name: Page(path).text[:4] for path in site.glob("groups/*.html")}

    assert headings(["a b", "A-B"], tmp_path / "1") == headings(["A-B", "a b"], tmp_path / "2")


def test_short_names_differ_where_the_names_do():
    names = ["Kleintiermedizin", "Kleintierchirurgie", "Innere Medizin", "Modul 12", "?", "??"]
    assert list(short_names(names).values()) == ["Kle", "Klc", "IM", "M12", "?", "??"]


def test_with_2000_students_each_has_a_page_and_no_page_is_heavy(tmp_path):
    render(*students(2000), tmp_path)
    assert len(list(tmp_path.glob("groups/*.html"))) == 2000
    assert max(path.stat().st_size for path in tmp_path.rglob("*.html")) < 250_000
    assert "Student 2000" in Page(tmp_path / "overview-20.html").text


def test_an_invalid_plan_is_not_published(tmp_path):
    with pytest.raises(InvalidPlanError, match="Gynäkologie"):
        render(WINTER, solved(*WINTER_PLAN.units[:3]), tmp_path)
    assert contents(tmp_path) == {}


def test_a_partial_plan_is_marked_and_gets_no_calendars(tmp_path):
    index = render(WINTER, Plan("unknown", partial=WINTER_PLAN.units[:3]), tmp_path)
    assert "Partial plan not valid, not for publication" in Page(index).text
    assert set(contents(tmp_path)) == {"index.html", "plan.json", ".blockplan-site.json"}


def test_a_calendar_with_no_planning_day_still_gets_its_page(tmp_path):
    weekend = replace(WINTER, calendar=Calendar((dates("2027-01-09", "2027-01-10"),)))
    assert "There is no plan" in Page(render(weekend, Plan("infeasible"), tmp_path)).text
