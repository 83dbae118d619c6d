"""Workbooks as planners keep them."""

from datetime import date

import openpyxl
import pytest
from openpyxl.styles import PatternFill
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from blockplan.blocks.formats import load, write_example
from blockplan.blocks.instance import Wish
from support.inputs import DATA, SMALL, SMALL_SHEETS, fault, faults, saved, small, workbook

PRACTICALS = SMALL_SHEETS["Practicals"]


def test_the_fewest_sheets_and_columns_will_do(tmp_path):
    assert load(saved(tmp_path, workbook(), "IN.XLSX")) == load(SMALL)


def test_a_title_an_empty_cell_styled_blank_rows_and_a_serial_number(tmp_path):
    book = workbook(
        Periods=[["Winter term"], [], [None, "TO ", " From"], [None, date(2027, 2, 26), 46391]],
        Practicals=[["Practical"], *PRACTICALS[:2], [], [" "], *PRACTICALS[2:]],
    )
    for row in range(7, 40):
        book["Practicals"].cell(row, 2).fill = PatternFill("solid", fgColor="FFFF00")
    instance = load(saved(tmp_path, book))
    assert instance.calendar.periods[0].first == date(2027, 1, 4)
    assert instance == load(SMALL)


def test_serial_numbers_from_1904(tmp_path):
    book = workbook(Periods=[["from", "to"], [46391 - 1462, date(2027, 2, 26)]])
    book.epoch = CALENDAR_MAC_1904
    assert load(saved(tmp_path, book)) == load(SMALL)


def test_our_workbook_after_libreoffice_saved_it():
    assert load(DATA / "everything-libreoffice.xlsx") == load(DATA / "everything.yaml")


def test_a_german_workbook_with_formulas_and_merged_cells_saved_by_libreoffice():
    clean = small(
        title="Wintersemester",
        calendar={"workdays": ["mon", "tue", "wed", "thu"], "holidays": ["2027-02-01"]},
        groups=["01", {"name": "02", "away": [{"from": "2027-01-11", "to": "2027-01-12"}]}],
        surgery={"capacity": 1, "aligned": True, "starts": ["mon", "wed"]},
    )
    assert load(DATA / "german-libreoffice.xlsx") == load(clean)


def test_ranked_choices(tmp_path):
    rows = [["Gruppe", "2. Wahl", "First choice", "4th"], ["A", "Surgery", "Gynäkologie"]]
    rows += [["B"], ["B", "-", None, "Surgery"]]
    assert load(saved(tmp_path, workbook(Choices=rows))).wishes == (
        Wish("A", "Gynäkologie", weight=5, rank=1),
        Wish("A", "Surgery", weight=4, rank=2),
        Wish("B", "Surgery", weight=2, rank=4),
    )


def test_a_name_with_commas_needs_no_quotes(tmp_path):
    rows = [*PRACTICALS, ["Ear, nose", 1], ["Last", 1, None, None, "Ear, nose, Surgery"]]
    instance = load(saved(tmp_path, workbook(Practicals=rows)))
    assert instance.practicals[-1].after == ("Ear, nose", "Surgery")


def test_own_sheets_and_notes_are_passed_over(tmp_path):
    groups = [["name", "Notes"], ["A", "small"], ["B"]]
    book = workbook(Groups=groups, Phones=[["name", "phone"], ["Ward 3", 1234]])
    assert load(saved(tmp_path, book)) == load(SMALL)


def test_all_faults_with_sheet_and_cell(tmp_path):
    book = workbook(
        Settings=[["setting", "value"], ["regoin", "DE"], ["workdays", "someday"]],
        Holidays=[["from", "to"], ["04/01/2027"]],
        Groups=[["name"], ["A"], ["A"], [date(2027, 1, 2)], ["B", "stray"]],
        Practicals=[["name", "weeks", "capcity"], ["X", "two", 1], [None, 1], ["Y", "#REF!"]],
        Changes=[["practical", "from", "to", "capacity"], ["Z", 46391, 46392, 1]],
        Choices=[["group", "1st", "2nd"], ["B", "X", "Q"], [None, "X"]],
    )
    assert {
        found.place.replace("sheet ", "").replace(", cell", "")
        for found in faults(saved(tmp_path, book))
    } == {
        *("Settings A2", "Settings B3", "Holidays A2", "Groups A3", "Groups A4", "Groups B5"),
        *("Practicals C1", "Practicals B2", "Practicals A3", "Practicals B4"),
        *("Changes A2", "Choices C2", "Choices A3"),
    }


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Groups": None}, "The sheet Groups is missing"),
        ({"Groups": [["name"]]}, "The sheet Groups is empty"),
        ({"Groups": [["A"], ["B"]]}, "sheet Groups, row 1: The sheet has no header"),
        ({"Periods": [["from"], [46391]]}, "The column “to” is missing"),
        ({"Practicals": None, "Practcals": PRACTICALS}, "Did you mean “Practicals”?"),
        ({"Practicals": None, "Sheet1": PRACTICALS}, "Did you mean “Practicals”?"),
        ({"Practicals": [["name", "days", "sites"], ["X", 1, "North"]]}, "Use the sheet Wards"),
        ({"Gruppen": [["name"], ["C"]]}, "the same table as sheet Groups"),
        ({"Practicals": [["name", "weeks", "weeks"], ["X", 1, 2]]}, "cell C2: Two columns"),
        (
            {"Practicals": [["name", "weeks", "capacity"], ["X", 1, "=1+1"]]},
            "cell C2: The cell holds a formula that was never calculated",
        ),
        (dict.fromkeys(SMALL_SHEETS) | {"Budget": [[1]]}, "none of the sheets"),
    ],
)
def test_faults_of_whole_sheets_and_columns(tmp_path, sheets, words):
    assert words in fault(saved(tmp_path, workbook(**sheets)))


def test_the_example_explains_every_column_and_has_drop_downs(tmp_path):
    write_example(path := tmp_path / "example.xlsx")
    book = openpyxl.load_workbook(path)
    assert all(cell.comment.text for sheet in book.worksheets[:-1] for cell in sheet[1])
    sheet = book["Practicals"]
    sources = {
        sheet.cell(1, next(iter(rule.sqref)).min_col).value: rule.formula1
        for rule in sheet.data_validations.dataValidation
        if rule.type == "list"
    }
    assert sources["groups start together"] == '"yes,no"'
    assert sources["followed by"].startswith("Practicals!$A$2")
    assert sources["uses"].startswith("Resources!$A$2")
