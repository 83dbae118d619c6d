"""The shipped instances, the schema and the manual agree with the code."""

import json
import re
import subprocess
import sys

import pytest
import yaml
from jsonschema import Draft7Validator

from blockplan import check, solve
from blockplan.blocks.formats import fields, load, save, to_dict, write_example
from blockplan.formats import common_fields
from blockplan.formats.records import Record
from support.inputs import DATA, ROOT, SMALL, saved, small

EXAMPLES = sorted((ROOT / "instances").glob("*.yaml"))
STARTER = ROOT / "instances" / "starter.yaml"
SCHEMA = ROOT / "docs" / "instance.schema.json"
MANUAL = (ROOT / "docs" / "instances.md").read_text("utf-8")
VALIDATOR = Draft7Validator(json.loads(SCHEMA.read_bytes()))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_is_solved(path):
    plan = solve(path, explain=False, gap=100)  # a first plan is enough
    assert plan.status == "solved"
    assert check(path, plan) == []
    assert f"`{path.name}`" in MANUAL


def test_the_day_blocks_leave_no_day_free():
    instance = load(ROOT / "instances" / "day-blocks.yaml")
    assert sum(practical.days for practical in instance.practicals) == len(instance.timeline.days)


def test_the_prolog_example_is_current(tmp_path):
    save(load(ROOT / "instances" / "charite.yaml"), fresh := tmp_path / "charite.pl")
    shipped = ROOT / "instances" / "charite.pl"
    assert shipped.read_bytes() == fresh.read_bytes(), "write it anew with `blockplan convert`"


@pytest.mark.parametrize("name", ["new.yaml", "new.json", "NEW.XLSX"])
def test_the_starter_in_each_format(tmp_path, name):
    write_example(tmp_path / name)
    assert load(tmp_path / name) == load(STARTER)


def test_what_the_starter_comments_out_can_be_switched_on(tmp_path):
    text = re.sub(r"(?m)^( *)# (?= *- | *\w+:)", r"\1", STARTER.read_text("utf-8"))
    instance = load(saved(tmp_path, text))
    assert instance.calendar.not_holidays and instance.electives and instance.is_scored


def test_the_published_schema_is_current(tmp_path, command_here):
    Draft7Validator.check_schema(VALIDATOR.schema)
    command_here("example", fresh := tmp_path / "schema.json")
    assert SCHEMA.read_bytes() == fresh.read_bytes(), "write it anew with `blockplan example`"


@pytest.mark.parametrize(
    "path", [*EXAMPLES, *sorted(DATA.glob("*.yaml"))], ids=lambda path: path.stem
)
def test_the_schema_accepts_the_examples(path):
    VALIDATOR.validate(json.loads(json.dumps(yaml.safe_load(path.read_bytes()), default=str)))
    VALIDATOR.validate(to_dict(load(path)))


@pytest.mark.parametrize(
    "data",
    [
        {"groups": 2},
        small(groups=0),
        small(colour="red"),
        small(surgery={"weeks": 1}),
        small(surgery={"days": None}),
        small(surgery={"capcity": 1}),
        small(surgery={"aligned": "maybe"}),
        small(calendar={"workdays": ["someday"]}),
    ],
)
def test_the_schema_refuses_faults(data):
    assert not VALIDATOR.is_valid(data)


def test_the_manual_names_every_field():
    tables = [*vars(fields).values(), *vars(common_fields).values()]
    records = [record for record in tables if isinstance(record, Record)]
    keys = {field.key for record in records for field in record.fields}
    assert len(keys) > 40
    assert {key for key in keys if f"`{key}`" not in MANUAL} == set()


def test_the_manuals_examples_load(tmp_path):
    plain, wishful = re.findall(r"(?s)```yaml\n(title:.*?)```", MANUAL)
    assert not load(saved(tmp_path, plain)).is_scored
    assert load(saved(tmp_path, wishful)).is_scored


def test_the_examples_of_the_curriculum_page_load_without_a_warning():
    page = (ROOT / "docs" / "curricula.md").read_text(encoding="utf-8")
    examples = re.findall(r"(?s)```yaml\n(.*?)```", page)
    assert len(examples) > 15
    for text in examples:
        data = {
            "calendar": {"periods": ["2027-07-05 to 2028-06-30"]},
            "groups": ["G1", "G2"],
            "sites": ["North"],
            "practicals": [],
        } | yaml.safe_load(text)
        stated = {practical["name"] for practical in data["practicals"]}
        for name in sorted({"Wards", "Surgery"} - stated):
            data["practicals"].append({"name": name, "weeks": 4, "sites": ["North"]})
        data["sites"].append("South")
        assert load(data).warnings == ()


def test_reading_json_imports_no_slow_library(tmp_path):
    path = saved(tmp_path, json.dumps(SMALL), "in.json")
    code = "import sys, blockplan; blockplan.load(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code, path], text=True).split()
    assert "blockplan.formats" in modules
    assert not {"yaml", "openpyxl", "xlsxwriter", "holidays", "difflib"} & set(modules)
