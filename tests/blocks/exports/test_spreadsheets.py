"""plan.csv and plan.xlsx: what they hold, and that they read back as the same plan."""

import csv
import random
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook

from blockplan import InputError, check, load_plan, render
from support.published import HOSTILE_NAMES, REPLANNED, WINTER, WINTER_PLAN, contents, rotation

HOSTILE = rotation(HOSTILE_NAMES, HOSTILE_NAMES[3:6], title="=1+1")
BY_HAND = """group,practical,start,end,site
A,Surgery,2026-12-14,2027-01-08,North
A,Gynäkologie,2027-01-15,2027-01-18,
B,Surgery,2026-12-07,2026-12-18,South
B,Gynäkologie,2027-01-05,2027-01-07,
"""


@pytest.fixture(scope="module")
def winter(tmp_path_factory):
    return render(WINTER, REPLANNED, tmp_path_factory.mktemp("winter")).parent


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    return render(*HOSTILE, tmp_path_factory.mktemp("hostile"), "de").parent


def rows(folder, sheet):
    return [
        tuple(f"{cell:%F}" if isinstance(cell, datetime) else cell for cell in row)
        for row in load_workbook(folder / "plan.xlsx")[sheet].values
    ]


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "plan.csv").write_bytes(text.encode(encoding))
    return load_plan(tmp_path / "plan.csv")


def with_dates(pattern, text=BY_HAND):
    header, *lines = [line.split(",") for line in text.splitlines()]
    for cells in lines:
        cells[2:4] = (pattern.format(d=datetime.fromisoformat(cell)) for cell in cells[2:4])
    return "\n".join(map(",".join, [header, *lines]))


def test_the_csv_is_plain(winter):
    assert (winter / "plan.csv").read_text(encoding="utf-8-sig") == BY_HAND


def test_the_grid_has_each_unit_under_its_days_in_its_colour(winter):
    sheet = load_workbook(winter / "plan.xlsx")["Grid"]
    blocks = {
        (sheet.cell(5, block.min_col).value, sheet.cell(5, block.max_col).value): cell
        for block in sheet.merged_cells.ranges
        if (cell := sheet.cell(block.min_row, block.min_col)).row == 7
    }
    assert {f"{a:%d.%m.}-{b:%d.%m.}": cell.value for (a, b), cell in blocks.items()} == {
        "07.12.-18.12.": "Surgery\nSouth",
        "05.01.-07.01.": "Gyn",
        "20.01.-22.01.": "Away",
    }
    assert len({cell.fill.fgColor.rgb for cell in blocks.values()}) == 3


def test_the_workbook_lists_loads_holidays_moves_scores_and_wishes(winter):
    loads = rows(winter, "Loads")
    assert ("Surgery", "South", None, "2026-12-07", "2026-12-18", 1, 2, 1, None) in loads
    assert rows(winter, "Holidays and breaks")[1:] == [
        ("2026-12-21", "2027-01-03", "Break"),
        ("2027-01-06", "2027-01-06", "Epiphany"),
    ]
    assert [row[:4] + row[6:7] for row in rows(winter, "Changes")[1:]] == [
        ("A", "Gynäkologie", "moved", "2026-12-07", "2027-01-15"),
        ("B", "Surgery", "new", None, "2026-12-07"),
        ("Left", "Surgery", "dropped", "2026-12-07", None),
    ]
    assert rows(winter, "Score")[1] == ("The whole plan", 4, 5, -1, 0, 0, 0)
    assert ("B", "Surgery, North", 1, 5, "Not met") in rows(winter, "Wishes")


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.xlsx"])
def test_an_export_reads_back_as_the_same_plan(winter, hostile, name):
    assert load_plan(winter / name).units == WINTER_PLAN.units
    assert load_plan(hostile / name).units == HOSTILE[1].units


def test_rendering_plan_json_again_gives_the_same_site(tmp_path_factory, tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1800000000")
    winter = render(WINTER, REPLANNED, tmp_path_factory.mktemp("first")).parent
    render(WINTER, winter / "plan.json", tmp_path)
    again = {name: data for name, data in contents(tmp_path).items() if name.endswith("html")}
    assert "changes.html" in again and again.items() <= contents(winter).items()


def test_no_name_becomes_a_formula_or_a_link(hostile):
    for sheet in load_workbook(hostile / "plan.xlsx"):
        assert not [c for row in sheet.rows for c in row if c.data_type == "f" or c.hyperlink]
    lines = (hostile / "plan.csv").read_text(encoding="utf-8-sig").splitlines()
    for delimiter in ",;":
        cells = [cell for row in csv.reader(lines, delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv", "from-csv.xlsx"])
def test_a_file_saved_by_libreoffice_reads_back(name):
    """The files of the fixture `hostile`, after `soffice --convert-to` has saved them again."""
    saved = Path(__file__).parent / "saved_by_libreoffice" / name
    assert load_plan(saved).units == HOSTILE[1].units


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (with_dates("{d:%d.%m.%Y}").replace(",", ";").replace("\n", "\r\n"), "cp1252"),
        (with_dates("{d.month}/{d.day}/{d.year}"), "utf-8-sig"),
        (with_dates("{d.month}/{d.day}/{d:%y}"), "utf-8"),
        (with_dates("{d:%d/%m/%Y} 00:00"), "utf-8"),
        (BY_HAND.replace(",", "\t"), "utf-16"),
        ("sep=;\n" + BY_HAND.replace(",", ";"), "utf-8"),
        ("Plan; winter,,,,\n\n" + BY_HAND.replace(",", " , ") + ",,,,\n# checked\n", "utf-8"),
        (BY_HAND.replace(",\n", "\n").replace("ä", "a\N{COMBINING DIAERESIS}"), "utf-8"),
        (BY_HAND.replace("B,Surgery", "group,practical,start,end,site\nB,Surgery"), "utf-8"),
    ],
)
def test_a_csv_as_excel_or_a_person_saves_it(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding).units == WINTER_PLAN.units


def test_a_workbook_made_by_hand_can_be_checked(tmp_path):
    book = Workbook()
    book.active.append(["Notes, and no list"])
    for name, units in ("A", WINTER_PLAN.units[:2]), ("B", WINTER_PLAN.units[2:]):
        sheet = book.create_sheet(name)
        sheet.append(["Einteilung"])
        sheet.append([None, "BIS ", "Von (Datum)", "Bemerkung", "Praktikum", "Standort", "Gruppe"])
        for unit in units:
            serial = (unit.start - datetime(1899, 12, 30).date()).days
            sheet.append([None, unit.end, serial, "ok", unit.practical, unit.site, unit.group])
    book.save(tmp_path / "Plan.XLSX")
    assert check(WINTER, tmp_path / "Plan.XLSX") == []
    book["B"]["F3"] = "North"
    book.save(tmp_path / "Plan.XLSX")
    assert [violation.rule for violation in check(WINTER, tmp_path / "Plan.XLSX")] == ["capacity"]
    book["B"]["B4"] = "31.2.2027"
    book.save(tmp_path / "Plan.XLSX")
    with pytest.raises(InputError, match=r"B4: .*no such date"):
        check(WINTER, tmp_path / "Plan.XLSX")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("group,practical,start,end\nA,B,04/01/2027,08/01/2027", "line 2, column 3: .* ambiguous"),
        ("group,practical,start,end\nA,B,13/01/2027,1/14/2027\nA,C,1/2/2027,1/2/2027", "ambiguous"),
        ("Plan\ngroup,practical,start\nA,B,2027-01-04", "line 2, .* no column “end”"),
        ("group,practical,start,end,Start\n", "column 5: There are two columns “Start”"),
        ("group,practical,start,end\n\nA,,2027-01-04,2027-01-08", "line 3, .*practical"),
        ("Week,1,2\nA,Surgery,Surgery", "no list of units.*under the headers"),
        pytest.param('group,practical,start,end\n"' + "x" * 200_000, "line 2: .*quot", id="open"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_a_damaged_csv_gives_a_plan_or_an_input_error(tmp_path):
    dice, plans = random.Random(0), 0
    for _ in range(300):
        letters = list(with_dates("{d:%d/%m/%Y}"))
        for _ in range(dice.randint(1, 3)):
            letters[dice.randrange(len(letters))] = dice.choice(['"', *",;\n\0'/9#(", "", "٣"])
        with suppress(InputError):
            plans += read(tmp_path, "".join(letters)).status == "solved"
    assert 0 < plans < 300
