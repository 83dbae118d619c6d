"""The editor's server on a weekly timetable: selections, changes to the instance, and exports."""

import json

import pytest
from openpyxl import load_workbook

from blockplan import WeeklyDraft, load
from blockplan.weekly import formats
from blockplan.weekly.instance import Window
from support.editing import (
    Tab,
    editor_thread,
    make_searches_last_until_cancelled,
    saved,
    write_semester,
)

ANATOMY_STAFF, SEMINAR_ROOM = 0, 3


@pytest.fixture
def file(tmp_path):
    return write_semester(tmp_path)


def close(tab, owner, day, start="", end=""):
    return tab.step("closed", owner=owner, day=day, **{"from": start, "to": end})


@pytest.mark.parametrize("ending", [".yaml", ".xlsx"])
def test_a_teacher_loses_a_day_and_the_export_says_what_moved(file, ending):
    room = "{name: Lab, closed: [{days: [mon]}]}"
    file.write_text(file.read_text().replace("Seminar room, Lab]", f"Seminar room, {room}]"))
    if ending == ".xlsx":
        formats.save(load(file), file := file.with_suffix(ending))
        book = load_workbook(file)
        book.create_sheet("Notes")["A1"] = "mine"
        book.save(file)
    with editor_thread(file) as address:
        tab = Tab(address)
        tab.plan()
        tab.step("export")
        before = saved(file).meetings
        close(tab, ANATOMY_STAFF, before[0].day)
        assert "would move" in tab.told("notice")
        assert saved(file).meetings == before
        tab.click("Accept")
        tab.step("export")
    assert load(file).teachers[0].closed[-1] == Window((before[0].day,), 0, 1440)
    assert before[0] not in saved(file).meetings
    assert saved(file).to_plan().status == "solved"
    assert "Anatomy" in (file.with_name("out") / "changes.html").read_text(encoding="utf-8")
    if ending == ".xlsx":
        assert load_workbook(file)["Notes"]["A1"].value == "mine"
    else:
        assert file.read_text().startswith("# The comments")
        assert room in file.read_text()


def test_where_the_rules_leave_no_plan_a_cure_can_be_tried(file):
    file.write_text(file.read_text().replace("days_apart: 1", "days_apart: 3"))
    with editor_thread(file) as address:
        tab = Tab(address)
        tab.plan()
        assert "There is no plan" in tab.told("notice")
        tab.click("Try this", after="2 days apart instead")
        tab.click("Accept")
    assert load(file).courses[0].days_apart == 2
    assert saved(file).to_plan().status == "solved"


def test_one_semester_is_planned_and_a_search_is_cancelled(file, monkeypatch):
    data = formats.to_dict(load(file))
    data["courses"] = [
        {"name": name, "minutes": 60, "groups": groups}
        for name, groups in (("First", ["G1", "G2", "G3"]), ("Second", ["G4", "G5", "G6"]))
    ]
    file.write_text(json.dumps(data | {"teachers": []}))
    with editor_thread(file) as address:
        tab = Tab(address)
        assert "<option>Groups G4 – G6</option>" in tab.page
        tab.post("plan", selection=2)
        tab.wait()
        make_searches_last_until_cancelled(monkeypatch, WeeklyDraft)
        tab.post("plan")
        tab.post("cancel")
        tab.wait()
        assert "cancelled" in tab.told("notice")
    assert [meeting.course for meeting in saved(file).meetings] == ["Second"]


def test_bad_requests_are_refused_and_change_nothing(file):
    spot = {"course": 1, "class": 0, "day": "mon", "start": "08:00"}
    with editor_thread(file) as address:
        tab = Tab(address)
        for wrong in {"course": 4}, {"class": -1}, {"class": None}, {"day": 0}:
            assert tab.step("place", **spot | wrong) == 400
        for wrong in (
            {"class": 1},
            {"day": "sun"},
            {"start": "8:30"},
            {"room": "x"},
            {"weeks": "odd"},
        ):
            assert tab.step("place", **spot | wrong) == 422
        assert tab.post("plan", selection=99) == 400
        assert close(tab, SEMINAR_ROOM, 0, "12:00", "11:00") == 422
        assert tab.post("sheet", sheet="room/99") == 200
        assert tab.state["sheet"] == "set/0"
        assert not tab.state["canUndo"]
