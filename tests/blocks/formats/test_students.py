"""The sheet Students as a faculty exports it, and what students are told of a practical."""

from datetime import time

import pytest

from blockplan import load
from blockplan.blocks.formats import save
from blockplan.blocks.instance import Details
from blockplan.instances import Member
from support.inputs import SMALL_YAML, fault, saved, small, workbook

EXPORT = [
    ["Exported on 1 October"],
    [],
    ["Nr.", "Seminargruppe", "E-Mail", "Semester", "Nachname", "Vorname", "Matr.-Nr.", "Notizen"],
    [1, "B", "b@example.org", 7, "B", "Student", 4712, "x"],
    [2, "A", None, 7, "A", "Student", "0815"],
    [3, "B", None, 8, "C", "Student"],
]
MEMBERS = {
    "A": (Member("Student A", "0815"),),
    "B": (Member("Student B", "4712", "b@example.org"), Member("Student C")),
}


def members(instance):
    return {group.name: group.members for group in instance.groups}


@pytest.mark.parametrize("groups", [{}, {"Groups": None}, {"Groups": [["name"]]}])
def test_an_export_gives_the_members_and_if_need_be_the_groups(tmp_path, groups):
    instance = load(saved(tmp_path, workbook(Studierende=EXPORT, **groups)))
    assert (list(members(instance).items()), instance.warnings) == ([*MEMBERS.items()], ())


@pytest.mark.parametrize(
    ("heads", "cells", "member"),
    [
        (["Student ID", "Name"], [17, "A, Student"], Member("A, Student", "17")),
        (["Name", "Vorname"], ["A", "Student"], Member("Student A")),
        (["name", "first name", "last name"], ["S. A", "Student", "A"], Member("S. A")),
        (["id"], [17], Member("17", "17")),
    ],
)
def test_names_come_whole_or_in_parts(tmp_path, heads, cells, member):
    book = workbook(Students=[[*heads, "group"], [*cells, "A"]])
    assert members(load(saved(tmp_path, book))) == {"A": (member,), "B": ()}


def test_without_groups_each_student_is_planned_alone(tmp_path):
    rows = [["Name", "id", "away"], ["Student A", 17, "2027-01-04"], ["Student B"]]
    instance = load(saved(tmp_path, workbook(Groups=None, Students=rows)))
    assert members(instance) == {
        "Student A": (Member("Student A", "17"),),
        "Student B": (Member("Student B"),),
    }
    assert instance.groups[0].away


def test_a_column_group_alone_still_names_the_groups(tmp_path):
    book = workbook(Groups=None, Students=[["group", "size"], ["A", 3], ["B", 4]])
    assert [group.head_count for group in load(saved(tmp_path, book)).groups] == [3, 4]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["Student A", "a"], "Students, cell B2: There is no group “a”. Did you mean “A”?"),
        ([None, "A"], "Students, cell A2"),
    ],
)
def test_a_fault_names_its_cell(tmp_path, row, message):
    assert message in fault(saved(tmp_path, workbook(Students=[["name", "group"], row])))


def test_members_in_two_places_are_refused(tmp_path):
    book = workbook(Groups=[["name", "members"], ["A", "Student D"], ["B"]], Students=EXPORT)
    assert "The sheet Students lists the members" in fault(saved(tmp_path, book))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["name", "group"], ["Student A"]], "cell B2: This student is in no group"),
        ([["name", "group", "away"], ["Student A", "A", "2027-01-04"]], "“away” is not read"),
        ([["name", "group"], ["Student A", "A"], ["Student A", "B"]], "already a member"),
        ([["name", "id"], ["Student A", 17]], "give it the columns “name” and “group”"),
    ],
)
def test_what_would_be_lost_gets_a_warning(tmp_path, rows, message):
    (warning,) = load(saved(tmp_path, workbook(Students=rows))).warnings
    assert message in str(warning)


@pytest.mark.parametrize("suffix", ["yaml", "json", "xlsx"])
def test_details_survive_every_format_and_a_ward_overrides_them(tmp_path, suffix):
    ward = {"name": "North", "place": "=House 4", "time": "7:30"}
    own = {"place": "Hall", "contact": "Office; 030 1234", "info": "A coat.\nA coin."}
    instance = load(small(sites=["North"], surgery=own | {"sites": [ward]}))
    save(instance, tmp_path / f"term.{suffix}")
    assert load(tmp_path / f"term.{suffix}") == instance
    details = instance.practicals[1].details_at("North")
    assert details == Details(**own | {"place": "=House 4", "time": "7:30"})


def test_a_time_stays_as_it_was_typed(tmp_path):
    book = workbook(Practicals=[["name", "weeks", "Uhrzeit"], ["Surgery", 1, time(8, 30)]])
    assert load(saved(tmp_path, book)).practicals[0].time == "08:30"
    assert load(saved(tmp_path, f"{SMALL_YAML}    time: 8:30\n")).practicals[1].time == "8:30"
    assert "“times”" in str(load(small(surgery={"time": 2})).warnings[0])
