"""A changed instance goes into the planner's own file, and all else in that file stays."""

import difflib
from dataclasses import replace
from datetime import date
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill

from blockplan import load
from blockplan.blocks import formats
from blockplan.blocks.explain.edits import edited, longer_term
from blockplan.blocks.plan import Edit
from blockplan.calendar import DateRange
from blockplan.files import data_dir
from blockplan.formats.rewriting import rewritten

STARTER = data_dir("instances") / "starter.yaml"
DATA = Path(__file__).with_name("data")
WEEK = (DateRange(date(2027, 5, 10), date(2027, 5, 14)),)
CLOSURE = Edit("capacity", practical="Ultrasound", dates=WEEK, value=0)
EDITS = [
    CLOSURE,
    Edit("capacity", practical="Surgery", dates=WEEK, value=0),
    Edit("capacity", resource="Skills Lab", value=2),
    Edit("weeks", practical="Surgery", value=1),
    Edit("aligned", practical="Internal Medicine"),
    Edit("uses", practical="Ultrasound"),
    Edit("after", practical="Neurology", value="Internal Medicine"),
    Edit("start_days", practical="Neurology", value=5),
    Edit("spans_breaks", practical="Ultrasound"),
    Edit("groups", "A", "Anaesthesia"),
    Edit("away", "F", dates=(DateRange(date(2027, 6, 14), date(2027, 6, 15)),)),
    Edit("away", "F"),
    Edit("fixed", "A", "Surgery"),
    longer_term(load(STARTER), 1),
]


def rewrite(path, *edits, change=lambda instance: instance):
    old = load(path)
    new = change(edited(old, edits))
    result = rewritten(formats.FORMAT, path, path.read_bytes(), old, new, "en")
    return result, new


def changed_lines(before, after):
    lines = difflib.ndiff(before.splitlines(), after.splitlines())
    return [line for line in lines if line[0] in "+-"]


@pytest.fixture(scope="module")
def starter_book(tmp_path_factory):
    path = tmp_path_factory.mktemp("book") / "starter.xlsx"
    formats.write_example(path)
    return path


@pytest.mark.parametrize("edit", EDITS, ids=lambda edit: edit.field)
def test_each_kind_of_edit_is_made_in_place(tmp_path, starter_book, edit):
    for path in STARTER, starter_book:
        result, new = rewrite(path, edit)
        assert result.is_faithful, path
        (written := tmp_path / path.name).write_bytes(result.content)
        assert load(written) == new
    assert len(changed_lines(STARTER.read_text(), (tmp_path / STARTER.name).read_text())) <= 3


def test_what_is_added_stands_above_the_comments_that_follow():
    text = rewrite(STARTER, CLOSURE)[0].content.decode()
    added = "    changes: [{from: 2027-05-10, to: 2027-05-14, capacity: 0}]\n"
    assert text == STARTER.read_text().replace(
        "\n  # With the sites", f"{added}\n  # With the sites"
    )


@pytest.mark.parametrize("name", ["charite", "hospitals", "peoria", "residency", "seats"])
def test_a_holiday_touches_no_other_line(name):
    def with_holiday(instance):
        day = instance.timeline.days[3]
        holidays = (*instance.calendar.holidays, DateRange(day, day))
        return replace(instance, calendar=replace(instance.calendar, holidays=holidays))

    path = STARTER.with_stem(name)
    result, _ = rewrite(path, change=with_holiday)
    assert result.is_faithful
    assert len(changed_lines(path.read_text(), result.content.decode())) <= 2


def test_spellings_line_ends_and_what_an_anchor_shares_stay(tmp_path):
    typed = (
        "\ufeffKalender:\r\n"
        "    Zeiträume: [12.4.2027 - 18.6.2027]\r\n"
        "Gruppen: [ 01, NO,\r\n"
        "           1.10 ]\r\n"
        "Standorte: [North]\r\n"
        "Praktika:\r\n"
        "- name: 'Surgery'   # theatre\r\n"
        "  Wochen: 2\r\n"
        "  sites: &wards [{name: North, capacity: 2}]\r\n"
        "- name: Medicine\r\n"
        "  Wochen: 2\r\n"
        "  sites: *wards\r\n"
    )
    (path := tmp_path / "term.yaml").write_bytes(typed.encode())
    result, _ = rewrite(
        path,
        Edit("weeks", practical="Surgery", value=1),
        Edit("capacity", practical="Medicine", site="North", value=3),
    )
    assert result.is_faithful
    assert result.content.decode() == typed.replace("Wochen: 2", "Wochen: 1", 1).replace(
        "*wards", "[{name: North, capacity: 3}]"
    )


def test_a_workbook_keeps_its_notes_formats_drop_downs_and_other_sheets(tmp_path, starter_book):
    book = openpyxl.load_workbook(starter_book)
    book["Practicals"]["A3"].comment = Comment("Ask the theatre", "Planner")
    book["Practicals"]["A3"].fill = PatternFill("solid", fgColor="FFFF00")
    book.create_sheet("Budget").append(["Tutors", 3, "=B1*2"])
    del book["Changes"]
    book.save(path := tmp_path / "own.xlsx")

    result, _ = rewrite(path, CLOSURE)

    after = openpyxl.load_workbook(BytesIO(result.content))
    assert result.is_faithful
    assert after.sheetnames == [*book.sheetnames, "Changes"]
    assert after["Practicals"]["A3"].comment.text == "Ask the theatre"
    assert after["Practicals"]["A3"].fill.fgColor.rgb == "00FFFF00"
    for sheet in book:
        assert list(after[sheet.title].values) == list(sheet.values)
        assert after[sheet.title].data_validations.count == sheet.data_validations.count


def test_drop_downs_as_excel_saves_them_are_kept(tmp_path, starter_book):
    extension = (
        '<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}" xmlns:x="urn:x">'
        '<x:dataValidations><x:dataValidation type="list" allowBlank="1">'
        "<x:formula1><x:f>Groups!$A$2:$A$9</x:f></x:formula1><x:sqref>H2:H9</x:sqref>"
        "</x:dataValidation></x:dataValidations></ext></extLst></worksheet>"
    )
    with ZipFile(starter_book) as old, ZipFile(path := tmp_path / "excel.xlsx", "w") as new:
        for name in old.namelist():
            part = old.read(name)
            is_first = name.endswith("/sheet1.xml")
            new.writestr(
                name, part.replace(b"</worksheet>", extension.encode()) if is_first else part
            )
    result, _ = rewrite(path, CLOSURE)
    sheet = openpyxl.load_workbook(BytesIO(result.content)).worksheets[0]
    assert result.is_faithful
    assert sheet.data_validations.dataValidation[-1].formula1 == "Groups!$A$2:$A$9"


def test_a_workbook_with_a_chart_is_only_fit_for_a_copy(tmp_path, starter_book):
    book, chart = openpyxl.load_workbook(starter_book), BarChart()
    chart.add_data(Reference(book["Practicals"], 2, 1, 2, 5))
    book.create_sheet("Chart").add_chart(chart)
    book.save(path := tmp_path / "chart.xlsx")
    result, new = rewrite(path, CLOSURE)
    assert not result.is_faithful
    path.write_bytes(result.content)
    assert load(path) == new


@pytest.mark.parametrize(
    ("name", "is_faithful"),
    [("everything-libreoffice.xlsx", True), ("german-libreoffice.xlsx", True), ("tiny.dzn", False)],
)
def test_files_of_other_programs(tmp_path, name, is_faithful):
    instance = load(DATA / name)
    dates = (DateRange(*instance.timeline.days[:2]),)
    edit = Edit("capacity", practical=instance.practicals[0].name, dates=dates, value=0)
    result, new = rewrite(DATA / name, edit)
    (written := tmp_path / f"written{result.ending}").write_bytes(result.content)
    assert (load(written), result.is_faithful) == (new, is_faithful)


def book_with_students(folder, *rows):
    book = openpyxl.Workbook()
    book.remove(book.active)
    periods = [["from", "to"], ["2027-04-12", "2027-06-18"]]
    sheets = {"Periods": periods, "Practicals": [["name", "weeks"], ["Surgery", 1]]}
    for title, table in (sheets | {"Students": rows}).items():
        sheet = book.create_sheet(title)
        for row in table:
            sheet.append(row)
    book.save(path := folder / "students.xlsx")
    return path


def with_first_group_away(instance):
    first, *others = instance.groups
    return replace(instance, groups=(replace(first, away=WEEK), *others))


def test_in_a_list_of_students_only_the_group_cell_changes(tmp_path):
    header = ("Matrikelnummer", "Vorname", "Name", "Semester", "Gruppe")
    rows = [(n, "Student", "A", 7, group) for n, group in enumerate("XXY", 1)]
    path = book_with_students(tmp_path, header, *rows)

    def with_the_second_moved(instance):
        x, y = instance.groups
        moved = replace(x, members=x.members[:1]), replace(y, members=(*y.members, x.members[1]))
        return replace(instance, groups=moved)

    result, _ = rewrite(path, change=with_the_second_moved)
    after = openpyxl.load_workbook(BytesIO(result.content))
    assert result.is_faithful
    assert list(after["Students"].values) == [header, rows[0], (2, "Student", "A", 7, "Y"), rows[2]]
    assert "Groups" not in after
    assert rewrite(path, change=with_first_group_away)[0].is_faithful


def test_a_student_who_is_planned_alone_gets_her_absence_in_her_own_row(tmp_path):
    header, rows = ("First name", "Last name", "id"), [("Student", "A", 1), ("Student", "B", 2)]
    result, _ = rewrite(book_with_students(tmp_path, header, *rows), change=with_first_group_away)
    after = openpyxl.load_workbook(BytesIO(result.content))["Students"]
    assert result.is_faithful
    assert [cell.value for cell in after["D"]] == ["away", "2027-05-10 to 2027-05-14", None]
