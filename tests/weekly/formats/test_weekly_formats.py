"""Weekly instances in each format: whole, as typed, and with faults."""

import json
import re
from datetime import datetime, time, timedelta
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

from blockplan import load
from blockplan.formats import limits
from blockplan.formats.records import Record
from blockplan.weekly.formats import fields, save, to_dict
from blockplan.weekly.instance import OneOf, Window
from support.inputs import ROOT, SMALL, SMALL_SHEETS, fault, saved, workbook
from support.weekly_samples import TERM, term

EVERYTHING = Path(__file__).with_name("everything.yaml")
EXAMPLES = sorted((ROOT / "instances" / "weekly").glob("*.yaml"))
MANUAL = (ROOT / "docs" / "weekly.md").read_text("utf-8")
KEYS = {
    field.key
    for record in vars(fields).values()
    if isinstance(record, Record)
    for field in record.fields
}
SHEETS = {
    "Practicals": None,
    "Settings": [["setting", "value"], ["hours_from", time(8)], ["hours_to", "18:00"]],
    "Courses": [["name", "minutes"], ["Lecture", 90]],
}


def book(folder, **sheets):
    return saved(folder, workbook(**SHEETS | sheets))


def refusal(source):
    return fault(source, load)


def warnings_of(source):
    return [str(warning) for warning in load(source).warnings]


@pytest.mark.parametrize("name", ["a.yaml", "a.json", "a.xlsx", "de.xlsx"])
def test_every_field_outlasts_each_format(tmp_path, name):
    instance = load(EVERYTHING)
    save(instance, tmp_path / name, "de" if name.startswith("de") else "en")
    assert load(tmp_path / name) == instance


def test_the_sample_states_every_field_and_the_manual_names_it():
    assert KEYS - set(re.findall(r"(\w+):", EVERYTHING.read_text("utf-8"))) == set()
    common = {"periods", "workdays", "region", "holidays", "not_holidays"}
    assert {key for key in KEYS - common if f"`{key}`" not in MANUAL} == set()


def test_the_schema_takes_one_kind_at_a_time():
    schema = Draft7Validator(json.loads((ROOT / "docs" / "instance.schema.json").read_bytes()))
    for path in EVERYTHING, *EXAMPLES:
        schema.validate(json.loads(json.dumps(yaml.safe_load(path.read_bytes()), default=str)))
        schema.validate(to_dict(load(path)))
    for data in (
        term(practicals=SMALL["practicals"]),
        SMALL | {"rooms": ["Hall"]},
        term(a={"away": []}),
        term(hours={"from": "8", "to": "18:00"}),
        term(lab={"weeks": "often"}),
        term(lab={"minutes": None}),
    ):
        assert not schema.is_valid(data)


def test_the_examples_and_the_manual_load_with_no_warning(tmp_path):
    (shown,) = re.findall(r"(?s)```yaml\n(title:.*?)```", MANUAL)
    starter = (ROOT / "instances" / "weekly" / "starter.yaml").read_text("utf-8")
    switched_on = saved(tmp_path, re.sub(r"(?m)^# (?= *- |\w+:)", "", starter), "on.yaml")
    for path in saved(tmp_path, shown), switched_on, *EXAMPLES:
        assert warnings_of(path) == []
    assert load(switched_on).is_scored


def test_a_class_takes_what_it_does_not_state_from_its_course():
    classes = load(EVERYTHING).classes
    assert [(c.groups, c.size, c.week_sets) for c in classes.values() if c.key[0] == "Ward"] == [
        (("01", "NO"), 19, ((2, 4, 6, 8),)),
        ((), 0, ((2, 4, 6, 8),)),
        (("=1+1",), 3, ((2,),)),
        (("01", "NO", "=1+1"), 5, ((2, 4, 6, 8),)),
    ]


@pytest.mark.parametrize(
    ("typed", "minutes"),
    [
        *((text, 495) for text in ("08:15", "8:15", " 08:15:00", "8.15 Uhr", "8:15 AM")),
        *((text, 780) for text in ("1 pm", "13 Uhr", "1:00 p.m.")),
        ("12:30 am", 30),
        (time(8, 15), 495),
        (timedelta(hours=24), 1440),
        (datetime(1900, 1, 1), 1440),
    ],
)
def test_a_time_as_typed(typed, minutes):
    assert load(term(fixed=[{"course": "Lab", "start": typed}])).fixed[0].start == minutes


@pytest.mark.parametrize(
    "typed", ["8", "8.50", "8:60", "24:01", "13 pm", "8:15:30", "noon", 780, True, [8, 15]]
)
def test_a_malformed_time(typed):
    text = refusal(term(fixed=[{"course": "Lab", "start": typed}]))
    assert text.startswith("fixed[0].start: Expected a time of day")


@pytest.mark.parametrize(
    ("typed", "windows"),
    [
        ("wed", [((2,), 0, 1440)]),
        ("Mo, Mi 8:00–10:00 Uhr, Fr ab 13:00", [((0, 2), 480, 600), ((4,), 780, 1440)]),
        ("mon to wed from 9:00 to 10:00; sat until 12:00", [((0, 1, 2), 540, 600), ((5,), 0, 720)]),
        ("bis 13:00", [(tuple(range(7)), 0, 780)]),
    ],
)
def test_windows_as_typed(typed, windows):
    assert load(term(a={"closed": typed})).groups[0].closed == tuple(Window(*w) for w in windows)


@pytest.mark.parametrize(
    ("typed", "weeks"),
    [
        ("Wochen 1–3, 5", (1, 2, 3, 5)),
        ("week 4", (4,)),
        ([3, "1-2", 3], (1, 2, 3)),
        ("ungerade", "odd"),
        ("all", None),
        ("1-3 oder even", OneOf(((1, 2, 3), "even"))),
    ],
)
def test_weeks_as_typed(typed, weeks):
    assert load(term(lab={"weeks": typed})).courses[1].weeks == weeks


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (term(practicals=SMALL["practicals"]), "can't have both “courses” and “practicals”"),
        (term(lab={"weeks": 6}), "it may be a number of weeks or one week"),
        (term(lab={"weeks": [0]}), "“0” is too small"),
        (term(lab={"weeks": "5-3"}), "end before they begin"),
        (term(lab={"rooms": ["Hal"]}), "There is no room “Hal”. Did you mean “Hall”?"),
        (term(lab={"rooms": "-"}), "it may mean none, or the default"),
        (term(lab={"teachers": ["Nobody"]}), "There is no teacher “Nobody”"),
        (term(lab={"after": ["Lectur"]}), "Did you mean “Lecture”?"),
        (term(lab={"classes": [["A"], ["C"]]}), "classes[1][0]: There is no group “C”"),
        (term(lab={"classes": "apart"}), "Write together or each, or list the classes"),
        (term(lab={"meetings": 0}), "“0” is too small"),
        (term(lab={"closed": "fri 13:00"}), "can't be read as a window"),
        (term(hours={"from": "08:00", "to": "6:00"}), "ends before it begins"),
        (term(hours=None), "“hours” is missing"),
        (term(travel=[{"between": ["North"], "minutes": 5}]), "between two sites"),
        (term(fixed=[{"course": "Lab", "class": 3, "day": "mon"}]), "“Lab” has no class 3"),
        (term(days={"timezone": "Berlin"}), "Did you mean “Europe/Berlin”?"),
        (term(groups=[], ward={"groups": None}) | {"courses": []}, "The list is empty"),
        ({"status": "solved", "meetings": []}, "This is a plan, not an instance"),
    ],
)
def test_bad_input(data, words):
    assert words in refusal(data)


def test_a_short_file_that_stands_for_too_many_meetings_is_refused():
    courses = [{"name": f"C{n}", "minutes": 5, "classes": "each"} for n in range(5000)]
    text = refusal(term(groups=limits.GROUPS, courses=courses))
    assert text.startswith("courses[5]: With “C5”, there are more than 50,000 meetings")
    together = [course | {"classes": "together"} for course in courses]
    assert "more than 1,000,000" in refusal(term(groups=limits.GROUPS, courses=together))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (term(lab={"days_apart": 2}), "courses[1].days_apart: “Lab” meets once a week"),
        (term(lecture={"spread": 2}), "no aim counts it"),
        (term(aims={"spread": 1}), "no course has a “spread”"),
        (term(lab={"site": "North"}), "its own “site” has no effect"),
        (term(lab={"weeks": [5, 41, 42]}), "names week 41-42, but the calendar has 6"),
        (term(lab={"weeks": []}), "has no week to meet in"),
        (term(lab={"classes": []}), "has no class, so it never meets"),
        (term(lab={"groups": ["A", "B"], "classes": [["A"]]}), "no class for the group “B”"),
        (term(lab={"groups": ["B"], "after": ["Ward"]}), "shares no group with “Ward”"),
        (term(a={"closed": "sat"}), "lies outside the hours and workdays"),
        (term(lunch={"from": "12:00", "to": "12:30", "minutes": 45}), "does not fit"),
        (term(lunch={"from": "07:00", "to": "12:30", "minutes": 45}), "has no effect"),
        (term(fixed=[{"course": "Lab"}]), "fixes nothing"),
        (term(fixed=[{"course": "Lab", "start": "08:05"}]), "No meeting can start at 08:05"),
        (term(travel=[{"between": "North; South", "minutes": 5}] * 2), "listed twice"),
        (term(wishes=[{"group": "A"}]), "counts the same in every plan"),
        (term(lecture={"groups": ["A"]}, lab={"groups": ["A"]}), "“B” has no course"),
    ],
)
def test_a_rule_that_is_probably_not_meant(data, words):
    assert warnings_of(TERM) == []
    (only,) = warnings_of(data)
    assert words in only


def test_a_german_workbook_made_by_hand(tmp_path):
    sheets = {
        "Settings": None,
        "Courses": None,
        "Einstellungen": [["Einstellung", "Wert"], ["Zeiten von", 1 / 3], ["Zeiten bis", time(18)]],
        "Räume": [["Raum", "Plätze", "Gesperrt"], ["Hörsaal", 50, "Fr ab 13:00"]],
        "Veranstaltungen": [["Name", "Dauer", "Wochen"], ["Anatomie", 90, "gerade oder ungerade"]],
        "Klassen": [["Veranstaltung", "Gruppen"], ["Anatomie", "B"], ["Anatomie", "A"]],
    }
    instance = load(book(tmp_path, **sheets))
    assert (instance.hours.start, instance.hours.end) == (480, 1080)
    assert instance.rooms[0].closed == (Window((4,), 780),)
    assert [(one.groups, len(one.week_sets)) for one in instance.classes.values()] == [
        (("B",), 2),
        (("A",), 2),
    ]


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Settings": SHEETS["Settings"][:2]}, "sheet Settings: The setting “hours_to” is missing"),
        ({"Settings": [*SHEETS["Settings"][:2], ["hours_to", 18]]}, "Settings, cell B3: to:"),
        ({"Groups": None}, "The sheet Groups is missing"),
        ({"Classes": [["course", "groups"], ["Lectur", "A"]]}, "Classes, cell A2: There is no"),
        ({"Classes": [["course", "groups"], ["Lecture", "C"]]}, "Classes, cell B2: groups:"),
        (
            {
                "Courses": [["name", "minutes", "classes"], ["Lecture", 90, "each"]],
                "Classes": [["course", "groups"], ["Lecture", "A"]],
            },
            "sheet Courses, cell C2: The sheet Classes lists",
        ),
    ],
)
def test_a_fault_in_a_workbook_has_its_cell(tmp_path, sheets, words):
    assert words in refusal(book(tmp_path, **sheets))


@pytest.mark.parametrize("title", ["Courses", "Rooms"])
def test_a_block_workbook_keeps_its_meaning_beside_a_weekly_sheet(tmp_path, title):
    instance = load(saved(tmp_path, workbook(**SMALL_SHEETS, **{title: SHEETS["Courses"]})))
    assert instance == load(SMALL)
    assert [warning.place for warning in instance.warnings] == [f"sheet {title}"]
