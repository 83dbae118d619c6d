"""Plans as planners keep them: in another letter case, or as a grid of groups against weeks."""

from datetime import date

import openpyxl
import pytest

import blockplan
from blockplan import InputWarning, check, load, load_plan
from blockplan.blocks.editor.editing import BlockEditing
from blockplan.blocks.formats import save
from blockplan.cli import main
from blockplan.editor.settings import Today
from blockplan.wording import Wording
from support.inputs import fault, saved, small

TERM = load(
    {
        "calendar": {"periods": "2026-12-14 to 2027-01-22", "holidays": "21.12.-3.1."},
        "groups": ["A", "B"],
        "sites": ["North", "South"],
        "practicals": [
            {"name": "Surgery", "weeks": 2, "sites": ["North", "South"], "spans_breaks": True},
            {"name": "Ear/Nose", "weeks": 1},
            {"name": "Ultrasound", "days": 2, "capacity": 1},
        ],
    }
)
LIST = """\
group,practical,start,end,site
A,Surgery,2026-12-14,2027-01-08,North
A,Ear/Nose,2027-01-11,2027-01-15,
A,Ultrasound,2027-01-18,2027-01-19,
B,Ear/Nose,2026-12-14,2026-12-18,
B,Surgery,2027-01-04,2027-01-15,South
B,Ultrasound,2027-01-20,2027-01-21,
"""
WEEKS = ["KW 51", "KW 1", "KW 2", "KW 3"]
ROWS = [
    ["A", "Surgery @ North", "Surgery @ North", "Ear/Nose", "Ultrasound (Mon-Tue)"],
    ["Group B", "ear/nose", "Surgery (South)", "surgery", "Ultrasound (20.1.-21.1.)"],
]
OPEN = [[*row[:4], "Ultrasound"] for row in ROWS]


def grid(folder, heads=WEEKS, rows=ROWS, turned=False):
    lines = [["Group", *heads], *rows]
    lines = zip(*lines, strict=True) if turned else lines
    return saved(
        folder, "Winter\n" * (not turned) + "\n".join(map(";".join, lines)) + "\n\n", "grid.csv"
    )


@pytest.fixture
def units(tmp_path):
    path = saved(tmp_path, LIST, "list.csv")
    assert check(TERM, path) == []
    return set(load_plan(path).units)


def test_names_in_another_case_and_dates_with_no_year(tmp_path, units):
    path = saved(tmp_path, LIST.lower().replace("2027-01-19", "19.1."), "lower.csv")
    assert set(load_plan(path, TERM).units) == units
    assert check(TERM, load_plan(saved(tmp_path, LIST.upper(), "upper.csv"))) == []


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    "heads",
    [
        WEEKS,
        ["51", "1", "2", "3"],
        ["Week 1", "Week 2", "Week 3", "Week 4"],
        ["14.12.", "4.1.", "11.1.", "18.1."],
        ["12/14/2026", "1/4/2027", "1/11/2027", "1/18/2027"],
        ["14.-18.12.", "KW 1 (4.1.-8.1.)", "2027-W02", "18 Jan"],
    ],
)
def test_a_grid(tmp_path, units, heads, turned):
    plan = load_plan(grid(tmp_path, heads, turned=turned), TERM)
    assert (set(plan.units), plan.warnings) == (units, ())


def test_a_grid_in_a_workbook_with_merged_cells_and_holidays(tmp_path, units):
    book = openpyxl.Workbook()
    mondays = [date(2026, 12, 14), date(2026, 12, 21), *(date(2027, 1, n) for n in (4, 11, 18))]
    book.active.append([None, None, "December", None, "January"])
    book.active.append(["No.", "Group", *mondays])
    book.active.append([1, "A", "Surgery @ North", None, None, *ROWS[0][3:]])
    book.active.append([2, "B", "Ear/Nose", "Ferien", "Surgery @ South", None, ROWS[1][4]])
    book.active.merge_cells("C3:E3")
    book.active.merge_cells("E4:F4")
    plan = load_plan(saved(tmp_path, book), TERM)
    assert (set(plan.units), plan.warnings) == (units, ())


def test_numbered_groups_either_way_round_and_in_any_column(tmp_path):
    term = load(small(groups=3, practicals=[{"name": "X", "weeks": 1}]))
    for text in (
        "Group,1,2,3\n1,,X\n2,,,X\n3,X",
        "Week,1,2,3\nKW 1,,,X\nKW 2,X\nKW 3,,X",
        "KW 3,KW 1,Gruppe,KW 2\n,,1,X\nX,,2\n,X,3",
    ):
        units = load_plan(saved(tmp_path, text, "grid.csv"), term).units
        assert {(u.group, u.start.day) for u in units} == {("1", 11), ("2", 18), ("3", 4)}
    unclear = saved(tmp_path, "KW,1,2,3\n1,,,X\n2,X\n3,,X", "grid.csv")
    assert "the rows or the columns" in fault(unclear, lambda path: load_plan(path, term))


def test_a_list_that_lacks_a_column_is_not_taken_for_a_grid(tmp_path):
    path = saved(tmp_path, LIST.replace("practical", "what"), "list.csv")
    assert "no column “practical”" in fault(path, lambda path: load_plan(path, TERM))


def test_open_days_are_chosen_to_fit_and_named(tmp_path):
    with pytest.warns(InputWarning, match="line 3, column 5: The cell leaves open on which days"):
        assert check(TERM, grid(tmp_path, rows=OPEN)) == []


def test_what_a_grid_gets_wrong_is_not_mended(tmp_path):
    rows = [["A", "Surgery @ North", "Sugery", *ROWS[0][3:]], ["C", *ROWS[1][1:]]]
    with pytest.warns(InputWarning) as caught:
        assert check(TERM, grid(tmp_path, rows=rows))
    assert "Did you mean “Surgery”?" in str(caught[0].message)
    assert "there is no group “C”" in str(caught[0].message)
    outside = grid(tmp_path, [*WEEKS[:3], "KW 30"], ROWS[:1])
    assert "outside the calendar" in fault(outside, lambda path: load_plan(path, TERM))
    assert "with its instance" in fault(grid(tmp_path), load_plan)


def test_every_command_takes_a_grid(tmp_path, capsys):
    save(TERM, term := tmp_path / "term.yaml")
    old = grid(tmp_path, rows=OPEN)
    assert main(["render", str(term), str(old), "--out", str(tmp_path / "site")]) == 0
    assert "leaves open" in capsys.readouterr().err
    assert main(["check", str(term), str(old), "--strict"]) == 2
    plan = blockplan.solve(term, previous=old)
    assert plan.moves == ()
    assert "leaves open" in str(plan.warnings)
    editing = BlockEditing(term, old, Wording(), Today(date(2026, 12, 1)))
    assert set(editing.draft.units) == set(plan.units)
    assert "leaves open" in str(editing.warnings())
