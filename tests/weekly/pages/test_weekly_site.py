"""What the site of a weekly plan says, and the calendars and spreadsheets beside it."""

import json
from datetime import UTC, datetime

import openpyxl
import pytest
from icalendar import Calendar

from blockplan import WeeklyPlan, load, load_plan, render
from blockplan.publishing.rendering import InvalidPlanError
from blockplan.weekly.exports.zones import zone_of
from blockplan.weekly.pages.group_sets import group_sets
from support.inputs import fault
from support.published import HOSTILE_NAMES, Page, contents, events
from support.weekly_samples import MEETINGS, TERM, faculty, meeting, plan, term

MOVE = {"before": MEETINGS["second"] | {"day": "thu"}, "after": MEETINGS["second"]}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    instance = term(aims={"days": 2}, wishes=[{"group": "A", "times": "mon", "weight": -1}])
    return render(instance, plan() | {"moves": [MOVE]}, tmp_path_factory.mktemp("site")).parent


def test_every_link_leads_to_a_file_and_every_file_is_linked(site):
    pages = {path: Page(path) for path in site.rglob("*.html")}
    linked = set()
    for path, page in pages.items():
        for address in page.addresses:
            name, _, anchor = address.partition("#")
            if not address.startswith("data:"):
                linked.add(target := (path.parent / name).resolve() if name else path)
                assert not anchor or anchor in pages[target].ids
    assert linked == set(site.rglob("[!.]*.*"))


@pytest.mark.parametrize(
    ("name", "has", "lacks"),
    [
        (
            "groups/a",
            "Monday 08:00–09:30 Lecture Hall, North Anatomy staff 09:45–10:35",
            "even",
        ),
        ("groups/b", "12:00–14:00 even weeks Lab Room 1, North", "Ward"),
        ("groups/b", "now Wed 10:00–11:30, Hall (was Thu 10:00–11:30, Hall)", "Ward"),
        ("groups/b", "3 19 Oct 4 8 Nov", "Ward"),
        ("teachers/anatomy-staff", "10:00–11:30 changed Lecture Hall, North All groups", "Lab"),
        ("rooms/room-1", "odd weeks Lab Group A 12:00–14:00 even weeks Lab Group B", "Lecture"),
        ("courses/lab", "odd weeks 4 Oct 18 Oct dropped 15 Nov Group B", "1 Nov"),
        ("rooms", "Hall, 09:30–18:00 08:00–12:00 Room 1, 08:00–12:00 14:00–18:00", "12:00–14"),
        ("changes", "Lecture All groups Thu 10:00–11:30, Hall Wed 10:00–11:30, Hall", "Lab"),
        ("score", "Days with meetings 4 −2 −8 Avoid: Group A, Mon 3 −1 −3", "Gaps"),
    ],
)
def test_what_a_page_says(site, name, has, lacks):
    text = Page(site / f"{name}.html").text
    assert has in text
    assert lacks not in text


def test_a_room_is_free_in_the_weeks_in_which_it_is_neither_taken_nor_closed(tmp_path):
    instance = term(room={"closed": "mon from 16:00"})
    render(instance, plan(lab_b={"start": "13:00", "end": "15:00"}), tmp_path, "de")
    rows = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Freie Räume"].values
    assert [row[4:] for row in rows if (row[0], row[3]) == ("Room 1", "Mo")] == [
        ("08:00", "12:00", "Wochen 1-6"),
        ("12:00", "13:00", "Wochen 2, 4, 6"),
        ("14:00", "15:00", "Wochen 1, 3, 5"),
        ("15:00", "16:00", "Wochen 1-6"),
    ]


def test_semesters_keep_their_pages_though_one_lecture_joins_them():
    instance, _ = faculty(semesters=3, groups=20)
    semesters = group_sets(load(instance))
    assert [(own[0], len(own)) for own in semesters] == [(f"S{n}-01", 20) for n in (1, 2, 3)]
    instance["courses"].append({"name": "Welcome", "minutes": 45})
    assert group_sets(load(instance)) == semesters
    assert list(map(len, group_sets(load(faculty(1, 70)[0])))) == [24, 24, 22]


def test_an_invalid_plan_is_not_published_and_an_open_one_gets_one_page(tmp_path):
    with pytest.raises(InvalidPlanError, match="Lecture has 1 meeting"):
        render(TERM, plan(second=None), tmp_path)
    partial = load_plan(plan(second=None)).meetings
    page = render(TERM, WeeklyPlan("unknown", partial=partial), tmp_path)
    assert "4 of 5 meetings are placed" in Page(page).text
    assert load_plan(tmp_path / "plan.json").partial == partial
    assert "There is no plan" in Page(render(TERM, WeeklyPlan("infeasible"), tmp_path)).text


def starts(path, summary):
    return [event.start for event in events(path) if event["summary"] == summary]


def test_a_calendar_keeps_the_clock_time_and_skips_the_days_off(site):
    lectures = starts(site / "groups/b.ics", "Lecture")
    assert {(start.tzname(), start.strftime("%a %H:%M")) for start in lectures} == {
        (zone, when) for zone in ("CEST", "CET") for when in ("Mon 08:00", "Wed 10:00")
    }
    assert [f"{start:%m-%d}" for start in lectures if start.weekday() == 0] == [
        *("10-04", "10-11"),
        *("11-08", "11-15", "11-22"),
    ]
    assert [f"{start:%m-%d}" for start in starts(site / "rooms/room-1.ics", "Lab: Group A")] == [
        "10-04",
        "11-15",
    ]


def test_the_files_own_time_zone_is_right_on_both_sides_of_the_change(site):
    (definition,) = Calendar.from_ical((site / "groups/a.ics").read_bytes()).walk("VTIMEZONE")
    zone = definition.to_tz(lookup_tzid=False)
    for month, day, hour in (10, 30, 6), (10, 31, 7), (3, 27, 7), (3, 28, 6):
        assert datetime(2027, month, day, 8, tzinfo=zone).astimezone(UTC).hour == hour


def test_with_no_zone_times_are_local_and_a_day_may_end_at_midnight(tmp_path):
    instance = term(days={"region": None}, hours={"from": "08:00", "to": "24:00", "step": 5})
    render(instance, plan(ward={"start": "23:10", "end": "24:00"}), tmp_path)
    first = events(tmp_path / "courses/ward.ics")[0]
    assert (first.start, first.end) == (datetime(2027, 10, 4, 23, 10), datetime(2027, 10, 5))
    assert load_plan(tmp_path / "plan.csv").meetings[-1].end == 24 * 60


@pytest.mark.parametrize(
    ("calendar", "zone"),
    [
        ({"region": "DE"}, "Europe/Berlin"),
        ({"region": "CH-ZH"}, "Europe/Zurich"),
        ({"region": "US-IL"}, "America/Chicago"),
        ({"region": "CA-NT"}, "America/Edmonton"),
        ({"region": "ES-MD"}, "Europe/Madrid"),
        ({"region": "US"}, None),
        ({"region": "US", "timezone": "america/new york"}, "America/New_York"),
    ],
)
def test_the_time_zone_of_a_region(calendar, zone):
    assert zone_of(load(term(days=calendar)).calendar) == zone


def test_uids_outlast_a_move_and_are_never_shared(site, tmp_path):
    def uids(folder, pattern):
        return [event["uid"] for path in folder.glob(pattern) for event in events(path)]

    render(TERM, plan(lab_b={"day": "fri", "room": "Hall", "weeks": [1, 3, 5]}), tmp_path)
    assert starts(tmp_path / "groups/b.ics", "Lab") != starts(site / "groups/b.ics", "Lab")
    assert set(uids(tmp_path, "groups/b.ics")) == set(uids(site, "groups/b.ics"))
    assert len(set(uids(site, "*/*.ics"))) == len(uids(site, "*/*.ics"))


def test_the_plan_reads_back_from_json_and_from_a_list_made_by_hand(site, tmp_path):
    read = load_plan(site / "plan.json")
    assert read.to_dict() == json.loads((site / "plan.json").read_bytes())
    assert (read.score, len(read.moves)) == (-11, 1)
    text = "Plan\nTag;Von;Bis;Veranstaltung;Raum;Wochen\nMontag;8:00;09:30:00;Lecture;Hall;1-6\n"
    (tmp_path / "own.csv").write_text(text)
    assert load_plan(tmp_path / "own.csv").meetings == read.meetings[:1]
    (tmp_path / "own.csv").write_text(text.replace("Wochen", "Notiz"))
    assert "The header has no column “weeks”" in fault(tmp_path / "own.csv", load_plan)


@pytest.mark.parametrize("language", ["en", "de"])
def test_hostile_names_stay_text_and_read_back(tmp_path, language):
    names = list(HOSTILE_NAMES)
    own = [{"name": n, "minutes": 60, "groups": [n], "teachers": [n]} for n in names]
    instance = load(term(title=names[0], groups=names, teachers=names, rooms=names, courses=own))
    meetings = load_plan({"meetings": [meeting(n, "mon", "08:00", 60, n) for n in names]})
    render(instance, meetings, tmp_path, language)
    for name in "plan.csv", "plan.xlsx":
        assert load_plan(tmp_path / name).meetings == meetings.meetings
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    for name, content in contents(tmp_path).items():
        assert not name.endswith(".html") or not (b"<img" in content or b"<script>" in content)
    assert len(list(tmp_path.glob("rooms/*.ics"))) == len(names)
