"""Bad input lists all its faults, each with the file, the line and a cure."""

import json

import pytest

from blockplan.blocks.formats import load
from support.inputs import SMALL, SMALL_YAML, fault, faults, saved, small

MANY_FAULTS = """\
calendar:
  periods:
    - {from: 2027-01-04, to: 2027-02-30}
  workdays: [mon, tusday]
groups: [A, B, A]
practicals:
  - name: Surgery
    weeks: two
    capcity: 3
    after: [Nuerology]
  - name: Neurology
    days: 2
    days: 3
  - name: Urology
fixed:
  - {group: C, practical: Surgery, start: 2027-01-04}
"""
EXPECTED = [
    (3, "2027-02-30", "2027-02-28"),
    (4, "tusday", "“tue”"),
    (5, "“A” is listed twice", "Remove"),
    (8, "“two”", "digits"),
    (9, "capcity", "“capacity”"),
    (10, "Nuerology", "“Neurology”"),
    (13, "given twice", "Remove"),
    (14, "no length", "weeks"),
    (16, "no group “C”", "“A”, “B”"),
]


def test_all_faults_of_a_yaml_file_at_once(tmp_path):
    path = saved(tmp_path, MANY_FAULTS)
    for found, (line, message, cure) in zip(faults(path), EXPECTED, strict=True):
        assert (found.file, found.place) == (str(path), f"line {line}")
        assert message in found.message
        assert cure in found.cure


def test_all_faults_of_a_json_file_at_once(tmp_path):
    text = """{
      "calendar": {"periods": [{"from": "2027-01-04",
                                "to": "2027-02-30"}]},
      "groups": ["A", "[{,\\"",
                 "A"],
      "practicals": [
        {"name": "Surgery", "weeks": 1, "after": [],
         "weeks": 2},
        {"days": 1}
      ],
      "titel ": [1]
    }"""
    places = [found.place for found in faults(saved(tmp_path, text, "in.json"))]
    assert places == ["line 3", "line 5", "line 8", "line 9", "line 11"]


def test_a_long_line_of_json_gets_a_column(tmp_path):
    text = json.dumps(small(surgery={"aligned": "maybe"}))
    column = text.index('"aligned"') + 1
    assert f"line 1, column {column}: aligned:" in fault(saved(tmp_path, text, "in.json"))


def test_a_dict_gets_the_path_to_the_value():
    assert fault(small(surgery={"days": 0})).startswith("practicals[1].days: “0” is too small.")


def test_the_command_exits_with_2_and_lists_them(tmp_path, command_here):
    run = command_here("convert", saved(tmp_path, MANY_FAULTS), tmp_path / "out.json")
    assert (run.returncode, run.stdout) == (2, "")
    assert len(run.stderr.splitlines()) == len(EXPECTED)
    assert not (tmp_path / "out.json").exists()


PIN = {"group": "A", "practical": "Surgery", "start": "2027-01-04"}
POOL = {"name": "Pool", "practicals": ["Surgery"]}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (small(groups=0), "too small"),
        (small(groups=[]), "empty"),
        (small(groups="twenty"), "number of groups in digits"),
        (small(groups=[False]), "truth value"),
        (small(groups=["A\0"]), "control character"),
        (small(groups=["\ud800"]), "control character"),
        (small(practicals={"Surgery": {"weeks": 1}}), "- name:"),
        (small(practicals=["Surgery"]), "keys and values of a practical"),
        (small(title=["a"]), "found a list"),
        (small(surgery={"weeks": 1}), "both weeks and days"),
        (small(surgery={"days": 1.5}), "not a whole number"),
        (small(surgery={"capacity": True}), "Expected a whole number"),
        (small(surgery={"capacity": -1}), "too small"),
        (small(surgery={"capacity": "1.000"}), "ambiguous"),
        (small(surgery={"groups": 2}), "ambiguous"),
        (small(surgery={"groups": ["A", "A"]}), "listed twice"),
        (small(surgery={"after": ["gynäkologie"]}), "Did you mean “Gynäkologie”?"),
        (small(surgery={"followed_by": [["Gynäkologie"]]}), "Write one name"),
        (small(surgery={"uses": ["Lab"]}), "Add it to the resources"),
        (small(surgery={"start_days": {"min": 3, "max": 2}}), "more than the most"),
        (small(surgery={"changes": [{"from": "4.1.27", "to": "5.1.27"}]}), "changes nothing"),
        (small(surgery={"changes": [{"from": "4.1.27", "capacity": 1}]}), "“to” is missing"),
        (small(calendar={"holidays": ["8.1.2027 - 4.1.2027"]}), "ends before it begins"),
        (small(calendar={"holidays": ["Tue 4.1.2027"]}), "is a Monday"),
        (small(calendar={"holidays": [2027]}), "Expected a date"),
        (small(calendar={"holidays": ["2027-01-01 to 2027-12-31"]}), "no planning day"),
        (small(calendar={"periods": ["2027-01-04", "2027-02-26"]}), "ends of a period"),
        (small(calendar={"region": "Berlien"}), "Did you mean DE-BE (Berlin, Germany)?"),
        (small(calendar={"region": "DE-BER"}), "Did you mean “DE-BE”?"),
        (small(calendar={"region": "XX"}), "ISO code"),
        (small(fixed=[PIN, PIN]), "listed twice"),
        (small(fixed=[PIN], surgery={"groups": ["B"]}), "does not take"),
        (small(fixed=[PIN | {"start": None}]), "fixes nothing"),
        (small(fixed=[PIN | {"site": "North"}], sites=["North"]), "not offered at"),
        (small(electives=[POOL, POOL | {"name": "Other"}]), "already in the pool “Pool”"),
        (small(wishes=[{"group": "A", "weight": 2}]), "for nothing"),
        (small(wishes=[{"choices": ["Surgery", "Surgery"]}]), "chosen twice"),
        (small(wishes=[{"choices": ["Surgery"], "weight": 2}]), "from their order"),
        (small(wishes=[{"choices": ["Surgery"]}], sites=["Surgery"]), "both a practical and"),
        (small(aims={"fairness": -1}), "too small"),
    ],
)
def test_each_fault_is_named_once(data, words):
    assert words in fault(data)


@pytest.mark.parametrize("key", ["calendar", "groups", "practicals", "name", "weeks", "periods"])
def test_a_misspelt_key_is_one_fault(tmp_path, key):
    text = SMALL_YAML.replace(key, key[:-1] + "x" + key[-1], 1).replace("after: [Gynäkologie]", "")
    assert f"Did you mean “{key}”?" in fault(saved(tmp_path, text))


@pytest.mark.parametrize(
    "surgery",
    [{"after": ["Surgery"]}, {"days": 500}, {"capacity": 1, "min_load": 2}, {"starts": "sun"}],
)
def test_rules_that_cannot_hold_are_not_bad_input(surgery):
    assert load(small(surgery=surgery)) != load(SMALL)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("in.yaml", "", "empty"),
        ("in.yaml", "# nothing\n---\n", "empty"),
        ("in.json", " \n", "empty"),
        ("in.yaml", "just words", "line 1: Expected the keys and values of an instance"),
        ("in.yaml", SMALL_YAML.replace("    days", "\tdays"), "not with tabs"),
        ("in.yaml", SMALL_YAML.replace("[A, B]", "[A, B"), "line 3: This is not valid YAML"),
        ("in.yaml", SMALL_YAML + "title: Term: 5\n", "holds a colon in quotes"),
        ("in.yaml", SMALL_YAML + "---\ntitle: x\n", "line 12: A second document"),
        ("in.yaml", SMALL_YAML + "title: !!python/name:int x\n", "line 11: YAML tags"),
        ("in.yaml", SMALL_YAML + "title: \x07\n", "line 11: This line holds a control"),
        ("in.yaml", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        ("in.json", '{"groups": 2,\n}', "Remove the comma"),
        ("in.json", '// note\n{"groups": 2}', "no comments"),
        ("in.json", '{"groups": [', "ends too early"),
        ("in.csv", "name,weeks\n", "YAML, JSON or .xlsx"),
        ("in.xlsx", "name,weeks\n", "not a workbook"),
        ("in.xls", b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as .xlsx"),
    ],
)
def test_files_that_cannot_be_read(tmp_path, name, content, words):
    path = saved(tmp_path, content, name)
    assert fault(path).startswith(str(path))
    assert words in fault(path)


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    meant = saved(tmp_path, SMALL_YAML, "winter.yaml")
    assert f"no such file. Did you mean {meant}?" in fault(tmp_path / "winter.yml")
    assert "a folder" in fault(tmp_path)
