"""What would be misread in silence gets a warning, and keeps the meaning that it has."""

import re
import time
from datetime import date
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest

from blockplan import load, render, solve
from blockplan.blocks.formats import save
from blockplan.cli import main
from support.inputs import DATA, ROOT, SMALL, SMALL_SHEETS, fault, faults, saved, small, workbook

LAST_YEAR = {"from": "2026-01-11", "to": "2026-01-22"}
CLOSED = {"changes": [LAST_YEAR | {"capacity": 0}]}
PINS = [["group", "practical", "start"], ["A", "Surgery", date(2027, 2, 1)]]
QUOTAS = [["Name", "Practicals", "Max"], ["Budget", "Surgery", 0]]


def warning(source):
    (only,) = load(source).warnings
    return str(only)


@pytest.mark.parametrize(
    "data",
    [
        *(small(calendar={key: [LAST_YEAR]}) for key in ("holidays", "not_holidays")),
        *(small(groups=[{"name": "A", key: [LAST_YEAR]}]) for key in ("away", "leave")),
        *(small(surgery={key: [LAST_YEAR]}) for key in ("starts", "no_start")),
        *(small(**{key: [{"name": "North"} | CLOSED]}) for key in ("sites", "resources")),
        small(surgery=CLOSED),
        small(sites=["North"], surgery={"sites": [{"name": "North"} | CLOSED]}),
        small(fixed=[{"group": "A", "practical": "Surgery", "start": "2028-01-11"}]),
        small(wishes=[{"dates": [LAST_YEAR]}]),
        small(quotas=[{"name": "Early", "max": 1, "dates": [LAST_YEAR]}]),
        small(groups=[{"name": "A", "away": "2026-01-11 to 2027-01-22"}]),
    ],
)
def test_every_dated_field_with_the_wrong_year(data):
    assert "Did you mean the year 2027" in warning(data)


@pytest.mark.parametrize(
    ("typed", "region"),
    [
        *[(name, "DE-BY") for name in ("Bayern", "bavaria", "Bayern, Deutschland", "DE Bavaria")],
        *[(name, "BE") for name in ("Belgium", "Belgien", "BEL")],
        *[("Baden-Wuerttemberg", "DE-BW"), ("NRW", "DE-NW"), ("Österreich", "AT"), ("DE", "DE")],
        *[("Zürich", "CH-ZH"), ("St. Gallen", "CH-SG"), ("Illinois", "US-IL"), ("FR", "FR")],
        *[("Scotland", "GB-SCT"), ("United States", "US"), ("New York", "US-NY")],
    ],
)
def test_regions_by_name(typed, region):
    instance = load(small(calendar={"region": typed}))
    assert (instance.calendar.region, instance.warnings) == (region, ())


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("BY", "(Belarus). Did you mean DE-BY"),
        ("sn", "DE-SN"),
        ("IL", "US-IL"),
        ("CH", "canton"),
    ],
)
def test_regions_in_doubt(typed, words):
    data = small(calendar={"region": typed})
    assert words in warning(data)
    assert load(data).calendar.region == typed.upper()


@pytest.mark.parametrize(("typed", "words"), [("Georgia", "US-GA"), ("HH", "Hamburg")])
def test_regions_that_are_refused(typed, words):
    assert words in fault(small(calendar={"region": typed}))


def test_a_run_names_its_region(tmp_path, capsys):
    save(load(small(calendar={"region": "DE-BY"})), path := tmp_path / "in.yaml")
    main(["solve", str(path), "--out", str(tmp_path), "--language", "de"])
    assert "DE-BY (Bayern, Germany)" in capsys.readouterr().out
    assert "Bayern, Deutschland" in (tmp_path / "index.html").read_text("utf-8")
    main(["check", str(path), str(tmp_path / "plan.json")])
    assert "DE-BY (Bayern, Germany)" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Fixed": PINS[:1], "Fixed (2)": PINS}, "sheet Fixed (2): This sheet is not read"),
        ({"Tabelle1": PINS}, "the headers of Fixed"),
        ({"Groups old": [["name"], ["C"]]}, "the headers of Groups"),
        ({"Students": [["Name", "Phone"], ["Student A", 1]]}, "sheet Students: This sheet is not"),
        ({"Quotas": [["Name", "Max", "Phone"], ["X", 1, 2]]}, "sheet Quotas: This sheet is not"),
        *[
            ({"Groups": [["name", own], ["A", 4], ["B", 5]]}, f"cell B1: The column “{own}” is not")
            for own in ("E-Mail", "students", "Status")
        ],
    ],
)
def test_what_is_not_read_is_named(tmp_path, sheets, words):
    path = saved(tmp_path, workbook(**sheets))
    assert words in warning(path)
    assert load(path) == load(SMALL)


@pytest.mark.parametrize("header", ["capcity", "Cap.", "Kapazitat", "dyas", "group"])
def test_a_column_that_is_close_to_a_field_is_a_fault(tmp_path, header):
    rows = [["name", "weeks", header], ["X", None if header == "dyas" else 1, 1]]
    assert "Did you mean" in str(faults(saved(tmp_path, workbook(Practicals=rows)))[0])


def test_students_alone_stand_for_groups(tmp_path):
    book = workbook(Groups=None, Students=SMALL_SHEETS["Groups"])
    assert load(saved(tmp_path, book)) == load(SMALL)


def test_a_workbook_from_before_quotas_keeps_its_own_sheet_of_that_name(tmp_path):
    book = openpyxl.load_workbook(DATA / "everything-libreoffice.xlsx")
    sheet = book.create_sheet("Quotas")
    for row in QUOTAS:
        sheet.append(row)
    instance = load(saved(tmp_path, book))
    assert instance.quotas == ()
    assert "made before there was a table Quotas" in str(instance.warnings)
    assert load(saved(tmp_path, workbook(Quotas=QUOTAS))).quotas[0].name == "Budget"


@pytest.mark.parametrize("name", ["Total: 6", "Summe", "gesamt (2)", "2 Gruppen", "Anzahl Gruppen"])
def test_a_total_under_a_list(tmp_path, name):
    path = saved(tmp_path, workbook(Groups=[["name"], ["A"], ["B"], [], [name]]))
    assert f"sheet Groups, cell A5: “{name}” looks like a total" in warning(path)
    assert len(load(path).groups) == 3


def test_totals_and_names_alike_in_any_table():
    assert "a total" in warning(small(practicals=[{"name": "Total", "weeks": 6}]))
    assert "a total" in fault(small(practicals=[{"name": "Total", "weeks": 6, "days": 5}]))
    assert "only in case" in warning(small(sites=["North", "NORTH"]))
    assert not load(small(sites=["Total hip unit", "Summerfield", "County"])).warnings


def test_a_cell_that_shows_a_month(tmp_path):
    book = workbook(Groups=[["name", "away"], ["A", date(2027, 2, 1)]])
    book["Groups"]["B2"].number_format = "mmm-yy"
    path = saved(tmp_path, book)
    assert "cell B2: The cell shows a month" in warning(path)
    assert "2027-02-01 to 2027-02-28" in warning(path)
    assert len(list(load(path).groups[0].away[0])) == 1


def test_faults_come_in_the_order_of_the_sheets(tmp_path):
    groups = [["name", "size", "away"], *([f"G{n}"] for n in range(8)), ["X", 1, "?"], ["X", "?"]]
    book = workbook(Groups=groups, Settings=[["setting", "value"], ["region", "XX"]])
    book.move_sheet("Practicals", -2)
    book["Practicals"]["B2"] = "two"
    places = [found.place.removeprefix("sheet ") for found in faults(saved(tmp_path, book))]
    assert [place.replace(", cell", "") for place in places] == [
        *("Practicals B2", "Groups C10", "Groups A11", "Groups B11", "Settings B2")
    ]


@pytest.mark.parametrize(("rows", "column"), [(400, "XFD"), (200_000, "Z")])
def test_a_workbook_over_the_limit_of_cells_is_refused_at_once(tmp_path, rows, column):
    row = f'<row r="%d"><c r="{column}%d"><v>1</v></c></row>'
    xml = f"<worksheet><sheetData>{''.join(row % (n, n) for n in range(1, rows))}</sheetData>"
    content = BytesIO()
    with ZipFile(saved(tmp_path, workbook())) as old, ZipFile(content, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, xml if name.endswith("sheet2.xml") else old.read(name))
    path, began = saved(tmp_path, content.getvalue(), "big.xlsx"), time.process_time()
    assert "over the limit of 5,000,000 cells" in fault(path)
    assert time.process_time() - began < 2


@pytest.mark.parametrize(
    ("language", "sheets", "starter"),
    [
        ("en", ["Periods", "Groups", "Practicals"], "instances/starter.yaml"),
        ("de", ["Zeiträume", "Gruppen", "Praktika"], "html/locale/de/starter.yaml"),
    ],
)
def test_the_starter_workbook(tmp_path, language, sheets, starter):
    path = tmp_path / "term.xlsx"
    assert main(["example", str(path), "--language", language]) == 0
    book = openpyxl.load_workbook(path)
    assert (book.sheetnames[:3], book.active.title) == (sheets, sheets[0])
    headers = [cell for sheet in book.worksheets[:-1] for cell in sheet[1]]
    assert not [cell.value for cell in headers if "_" in cell.value]
    assert any("Default" in cell.comment.text for cell in headers) == (language == "en")
    (offered,) = (
        rule.formula1
        for rule in book.worksheets[3].data_validations.dataValidation
        if "DE-BY" in (rule.formula1 or "")
    )
    assert "CH-ZH" in offered
    assert (load(path), load(path).warnings) == (load(ROOT / starter), ())


@pytest.mark.parametrize("kind", [[], ["--weekly"]])
def test_the_german_examples_are_german_throughout(tmp_path, kind):
    paths = [tmp_path / name for name in ("de.yaml", "de.xlsx", "en.xlsx")]
    for path in paths:
        main(["example", str(path), "--language", path.stem, *kind])
    assert load(paths[0]) == load(paths[1])
    assert (load(paths[1]).title, load(paths[1]).warnings) == ("Sommersemester 2027", ())
    german, english = (
        {cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row}
        for path in paths[1:]
    )
    assert not [text for text in german & english if str(text).endswith(".")]


def test_sites_have_one_natural_order(tmp_path):
    wards = [{"name": name, "capacity": 1} for name in ("H100", "H11", "H2")]
    practical = {"name": "X", "weeks": 1, "starts": ["2027-01-04"], "sites": wards}
    data = small(groups=3, sites=["H11", "H100", "H2"], practicals=[practical])
    render(data, solve(data), tmp_path)
    page = (tmp_path / "practicals" / "x.html").read_text("utf-8")
    for part in page.split("Who comes when")[1].split("Free places")[:2]:
        assert list(dict.fromkeys(re.findall(r"\bH\d+\b", part))) == ["H2", "H11", "H100"]
