"""The calendar files."""

import re
from dataclasses import replace
from datetime import date

import pytest
from icalendar import Calendar as CalendarFile

from blockplan import render
from blockplan.blocks.instance import Group, Instance, Practical
from blockplan.calendar import Calendar
from support.published import (
    HOSTILE_NAMES,
    WINTER,
    WINTER_PLAN,
    dates,
    day,
    event_days,
    events,
    rotation,
    solved,
    students,
    unit,
)


def assert_rfc_5545(path):
    data = path.read_bytes()
    lines = data.split(b"\r\n")
    assert (lines[0], *lines[-2:]) == (b"BEGIN:VCALENDAR", b"END:VCALENDAR", b"")
    for line in lines:
        assert len(line) <= 75
        assert not re.search(r"[\x00-\x08\x0a-\x1f\x7f]", line.decode())
    calendar = CalendarFile.from_ical(data)
    assert calendar["version"] == "2.0" and calendar["prodid"] and calendar.subcomponents
    for event in calendar.events:
        assert not event.errors
        assert event["dtstamp"].to_ical().endswith(b"Z")
        assert type(event.start) is type(event.end) is date and event.start < event.end
    assert len(re.findall(rb"^DT(START|END);VALUE=DATE:\d{8}\r$", data, re.MULTILINE)) == 2 * len(
        {event["uid"] for event in calendar.events}
    )


@pytest.fixture(scope="module")
def winter(tmp_path_factory):
    return render(WINTER, WINTER_PLAN, tmp_path_factory.mktemp("winter")).parent


def test_each_group_and_practical_has_a_valid_file_and_no_uid_is_shared(winter):
    paths = list(winter.rglob("*.ics"))
    hosts = {"gynaekologie", "surgery", "north", "south", "surgery-north", "surgery-south"}
    assert sorted(path.stem for path in paths) == sorted({"a", "b", *hosts})
    for path in paths:
        assert_rfc_5545(path)
    uids = [event["uid"] for path in paths for event in events(path)]
    assert len(set(uids)) == len(uids)


def test_no_event_falls_in_a_break_on_a_holiday_or_on_a_weekend(winter):
    surgery = [*dates("2026-12-14", "2026-12-18"), *dates("2027-01-04", "2027-01-05")]
    surgery += dates("2027-01-07", "2027-01-08")
    assert event_days(winter / "groups/a.ics") == [*surgery, day("2027-01-15"), day("2027-01-18")]


def test_events_name_the_site_and_for_a_ward_the_group(winter):
    assert {(e["summary"], e["location"]) for e in events(winter / "practicals/surgery.ics")} == {
        ("Surgery: Group A", "North"),
        ("Surgery: Group B", "South"),
    }


def test_uids_differ_between_terms_and_outlast_a_move(tmp_path, monkeypatch):
    def publish(term, start, end, now):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(now))
        instance = Instance(Calendar((term,)), (Group("1"),), (Practical(name="A", weeks=1),))
        render(instance, solved(unit("1", "A", start, end)), tmp_path)
        return events(tmp_path / "groups/1.ics") + events(tmp_path / "practicals/a.ics")

    winter, summer = dates("2027-01-04", "2027-01-15"), dates("2027-04-12", "2027-04-23")
    first = publish(winter, "2027-01-04", "2027-01-08", 1_800_000_000)
    moved = publish(winter, "2027-01-11", "2027-01-15", 1_800_000_060)
    other = publish(summer, "2027-04-12", "2027-04-16", 1_800_000_120)
    assert not {event["uid"] for event in first} & {event["uid"] for event in other}
    for old, new in zip(first, moved, strict=True):
        assert new["uid"] == old["uid"]
        assert new["sequence"] > old["sequence"]
        assert new.start == day("2027-01-11")


def test_names_stay_text(tmp_path):
    names = [*HOSTILE_NAMES, "x\nEND:VEVENT\nBEGIN:VEVENT"]
    render(*rotation(["1"], names, title="a,b;\r\nX-EVIL:1"), tmp_path)
    for path in tmp_path.rglob("*.ics"):
        assert_rfc_5545(path)
        assert b"\nX-EVIL" not in path.read_bytes()
    # Older versions of icalendar misread an escaped backslash before an N.
    assert b"SUMMARY:C:\\\\New\r\n" in (tmp_path / "groups/1.ics").read_bytes()
    read = [
        event["summary"].replace("C:\\new", "C:\\New")
        for event in events(tmp_path / "groups/1.ics")
    ]
    assert read == names


def test_a_group_with_nothing_to_do_has_a_valid_empty_calendar(tmp_path):
    instance, plan = rotation(["1"], ["A"])
    only = replace(instance.practicals[0], groups=("1",))
    render(replace(instance, groups=(Group("1"), Group("2")), practicals=(only,)), plan, tmp_path)
    assert_rfc_5545(tmp_path / "groups/2.ics")
    assert events(tmp_path / "groups/2.ics") == []


def test_a_crowded_practical_gets_rosters(tmp_path):
    render(*students(102), tmp_path)
    assert_rfc_5545(tmp_path / "practicals/surgery.ics")
    first, second = events(tmp_path / "practicals/surgery.ics")
    assert first["summary"] == "Surgery: 51 groups"
    assert second["description"].split("\n") == [f"Student {n}" for n in range(2, 103, 2)]
