"""Input that is legal but probably not meant is read as it stands, with a warning."""

import json
import warnings

import openpyxl
import pytest

import blockplan
from blockplan import InputError, InputWarning, load
from blockplan.blocks.formats import save
from blockplan.cli import main
from support.inputs import ROOT, saved, small

FROM_WEDNESDAY = """\
groups: 2
calendar:
  periods: [{from: 2027-09-01, to: 2027-09-24}]
practicals: [{name: Wards, weeks: 2}]
"""
QUOTA = {"name": "Early", "min": 1}
TWO_GROUPS = [{"name": "A", "members": ["Student A"]}, {"name": "B", "members": ["Student A"]}]


def warned(source):
    with pytest.warns(InputWarning) as caught:
        instance = load(source)
    assert [one.message.faults for one in caught] == [instance.warnings]
    return list(map(str, instance.warnings))


def quiet(source):
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputWarning)
        return load(source)


def test_a_year_from_a_wednesday(tmp_path):
    (warning,) = warned(saved(tmp_path, FROM_WEDNESDAY))
    for part in "in.yaml, line 3", "2 days short", "week_starts: wed", "min_days":
        assert part in warning


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("calendar:", "calendar:\n  week_starts: wed"),
        ("calendar:", "calendar:\n  week_starts: mon"),
        ("calendar:", "calendar:\n  holidays: [2027-08-30, 2027-08-31]"),
        ("weeks: 2", "weeks: 2, min_days: 10"),
        ("weeks: 2", "weeks: 2, starts: [mon]"),
        ("weeks: 2", "days: 2"),
    ],
)
def test_no_warning_where_no_week_is_cut_by_mistake(tmp_path, old, new):
    assert quiet(saved(tmp_path, FROM_WEDNESDAY.replace(old, new))).warnings == ()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (small(surgery={"capacity": 1, "min_to_run": 2}), "min_to_run: “Surgery” runs only"),
        (small(surgery={"same_site": ["Surgery"]}), "has no sites"),
        (small(groups=TWO_GROUPS), "groups[1].members: “Student A” is already a member of “A”"),
        (small(groups=[{"name": "A", "members": ["a", "b"], "size": 1}]), "has 2 members"),
        (small(groups=[{"name": "A", "members": "Student, A"}]), "read as two students"),
        (small(groups=[{"name": "A", "urlaub": "2026-01-12"}]), "urlaub: 2026-01-12 lies outside"),
        (small(quotas=[QUOTA | {"dates": ["2028-01-12"]}]), "Did you mean the year 2027?"),
        (small(quotas=[QUOTA | {"dates": ["2027-01-09"]}]), "none of its dates"),
        (small(quotas=[QUOTA | {"sites": ["North"]}], sites=["North"]), "offered at its sites"),
        (small(quotas=[QUOTA | {"groups": []}]), "none of its groups"),
    ],
)
def test_each_kind(data, words):
    (warning,) = warned(data)
    assert words in warning


def test_many_of_a_kind_are_summed_up():
    groups = [{"name": f"G{n}", "leave": ["2026-01-12"]} for n in range(50)]
    (warning,) = warned(small(groups=groups))
    assert "49 more like it (groups[1].leave[0]; " in warning


@pytest.mark.parametrize("path", sorted((ROOT / "instances").rglob("*.yaml")), ids=lambda p: p.stem)
def test_no_example_warns(path):
    assert quiet(path).warnings == ()


def test_the_command_says_it_once_and_the_plan_keeps_it(tmp_path, capsys):
    path = saved(tmp_path, FROM_WEDNESDAY)
    assert main(["solve", str(path), "--json", "--out", str(tmp_path)]) == 0
    out, err = capsys.readouterr()
    assert err.count(f"Warning: {path}, line 3: ") == 1
    (warning,) = json.loads(out)["warnings"]
    assert warning["message"].startswith("in.yaml, line 3: ")
    assert blockplan.load_plan(tmp_path / "plan.json").to_dict()["warnings"] == [warning]


def test_strict_stops_before_anything_is_written(tmp_path, capsys):
    path = saved(tmp_path, FROM_WEDNESDAY)
    assert main(["solve", str(path), "--strict", "--out", str(tmp_path / "out")]) == 2
    assert "week_starts" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
    with pytest.raises(InputError, match="min_days"):
        quiet(path)


def with_own_sheet(folder, title, *rows):
    """A workbook from before there were quotas or bounds on sites."""
    save(load(small()), path := folder / "in.xlsx")
    book = openpyxl.load_workbook(path)
    del book["Quotas"], book["Sites"]
    sheet = book.create_sheet(title)
    for row in rows:
        sheet.append(row)
    book.save(path)
    return path


def test_a_planners_own_sheet_named_quotas_is_still_not_read(tmp_path):
    path = with_own_sheet(tmp_path, "Quotas", ["Name", "Budget"], ["Surgery", 3])
    (warning,) = warned(path)
    assert "sheet Quotas: This sheet is not read" in warning


@pytest.mark.parametrize("heads", [["Name", "Seats"], ["Name", "Capacity"], ["Min", "Max"]])
def test_nor_is_one_with_the_headers_of_newer_fields(tmp_path, heads):
    assert load(with_own_sheet(tmp_path, "Halls", heads, ["Hall", 3])) == load(small())
