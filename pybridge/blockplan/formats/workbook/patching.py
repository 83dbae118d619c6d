"""Changes cells of a planner's workbook with openpyxl, and says whether all else was kept."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from datetime import date
from functools import cache, partial
from io import BytesIO
from typing import Any
from xml.etree import ElementTree
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import load_workbook
from openpyxl.cell import MergedCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.datavalidation import DataValidation

from blockplan.formats.document import Document, Places
from blockplan.formats.patching import PatchError
from blockplan.formats.records import Field
from blockplan.formats.scalars import BadValue, parse_name
from blockplan.formats.workbook import students
from blockplan.formats.workbook.cells import Book
from blockplan.formats.workbook.headers import header
from blockplan.formats.workbook.layout import Layout, SheetRows
from blockplan.formats.workbook.tables import Row, Tables, header_of
from blockplan.formats.workbook.writer import cell_of, records

# openpyxl writes these parts back, or they hold nothing that a planner made. It would lose or
# alter any other, such as a chart, a picture, a macro or a thread of comments.
_KEPT_PARTS = re.compile(
    r".*/|\[Content_Types\]\.xml|.*\.rels|docProps/[^/]*|xl/(workbook|styles|sharedStrings"
    r"|calcChain|comments\d*|comments/\w+|persons/person|(theme|worksheets|tables)/\w+)\.xml"
    r"|xl/drawings/\w+\.vml|xl/printerSettings/.*"
)
_LOST_ELEMENTS = ("ext", "controls", "oleObjects", "legacyDrawingHF", "picture", "customSheetViews")
_FORMULA = re.compile(
    r'(?P<start><c r="(?P<name>\w+)"(?: s="\d+")?)>(?P<formula><f\b[^<]*(?:</f>)?)'
    r"(?:<v ?/>|<v></v>)</c>"
)
_GROUPS = "Groups"
_NAMES = ("name", "id", "group", "practical", "site", "resource", "course")


def patched_book(
    data: bytes, cells: Book, old: SheetRows, new: SheetRows, language: str
) -> tuple[bytes, bool]:
    """`cells` were read from the file's `data`. New headers are in the `language`."""
    places = Places()
    members = students.list_of_members(cells.sheets)
    sheets = [sheet for sheet in cells.sheets if sheet is not members]
    tables = Tables(sheets, old.book, Document({}), places)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of the extensions, which are looked at here
        book, is_faithful = _opened(data)
    layouts = list(old.book.sheets)
    if members:
        tables.sheets[students.STUDENTS.title] = members
        layouts.append(students.STUDENTS)
        old, new = _with_students_listed(old), _with_students_listed(new)
    for layout in layouts:
        before, after = (_own(layout, one.rows.get(layout.title, [])) for one in (old, new))
        if layout.title == _GROUPS and (sheet := tables.sheets.get(_GROUPS)):
            layout = students.for_single_students(layout, sheet)
        if before != after:
            _Table(book, layout, tables, places, language).change(before, after)
    content = BytesIO()
    book.calculation.fullCalcOnLoad = True
    book.save(content)
    return _with_results(content, data), is_faithful


def _with_students_listed(spread: SheetRows) -> SheetRows:
    """The members go from their groups' rows to rows of their own."""
    groups = [dict(group) for group in spread.rows[_GROUPS]]
    listed = [
        {"name": member["name"], "id": member.get("id"), "group": group["name"]}
        for group in groups
        for member in records(group.pop("members", []))
    ]
    return spread._replace(rows={**spread.rows, _GROUPS: groups, students.STUDENTS.title: listed})


def _with_results(saved: BytesIO, original: bytes) -> bytes:
    """openpyxl drops the result of each formula, which only a spreadsheet program could restore."""

    @cache
    def results() -> Any:
        with warnings.catch_warnings(action="ignore"):
            return load_workbook(BytesIO(original), data_only=True)

    def restored(sheet: int, formula: re.Match[str]) -> str:
        cell = results().worksheets[sheet][formula["name"]]
        if (value := cell.value) is None:
            value, kind = "", "str"
        elif cell.is_date:
            value, kind = to_excel(value, results().epoch), "n"  # type: ignore[no-untyped-call]
        else:
            kind = {"s": "str"}.get(cell.data_type, cell.data_type)
        text = escape(str(int(value) if kind == "b" else value))
        return f'{formula["start"]} t="{kind}">{formula["formula"]}<v>{text}</v></c>'

    whole = BytesIO()
    with ZipFile(saved) as old, ZipFile(whole, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            part = old.read(name)
            if sheet := re.fullmatch(r"xl/worksheets/sheet(\d+)\.xml", name):
                part = _FORMULA.sub(partial(restored, int(sheet[1]) - 1), part.decode()).encode()
            new.writestr(name, part)
    return whole.getvalue()


def _opened(data: bytes) -> tuple[Any, bool]:
    with ZipFile(BytesIO(data)) as archive:
        try:
            has_macros = "xl/vbaProject.bin" in archive.namelist()
            reader: Any = ExcelReader(BytesIO(data), keep_vba=has_macros, rich_text=True)
            reader.read()
        except Exception:  # on parts that reading only the cells has passed over
            raise PatchError from None
        is_faithful = all(map(_KEPT_PARTS.fullmatch, archive.namelist()))
        for sheet, link in reader.parser.find_sheets():
            xml = ElementTree.fromstring(archive.read(link.target))
            lost = [e for name in _LOST_ELEMENTS for e in xml.iterfind(f".//{{*}}{name}")]
            for element in lost:
                drop_downs = list(_drop_downs(element))
                is_faithful &= bool(drop_downs)
                for drop_down in drop_downs:
                    reader.wb[sheet.name].add_data_validation(drop_down)
    return reader.wb, is_faithful


def _drop_downs(extension: ElementTree.Element) -> Iterator[DataValidation]:
    """Excel saves those that point at another sheet as an extension, but reads the plain form."""
    for rule in extension.iterfind("{*}dataValidations/{*}dataValidation"):
        known: dict[str, Any] = {k: v for k, v in rule.items() if not k.startswith("{")}
        for name in "formula1", "formula2":
            known[name] = rule.findtext(f"{{*}}{name}/{{*}}f")
        yield DataValidation(sqref=rule.findtext("{*}sqref", ""), **known)


class _Table:
    """Rows and columns count from 1. Rows are never inserted or deleted, as formulas may point
    at them: a new one goes below the last, and one that is gone is emptied.
    """

    def __init__(
        self, book: Any, layout: Layout, tables: Tables, places: Places, language: str
    ) -> None:
        self._layout, self._language = layout, language
        self._rows = {places.of(row)[None][1]: row for row in tables.rows(layout)}
        sheet = tables.sheets.get(layout.title)
        self._sheet = book[sheet.title] if sheet else book.create_sheet(layout.title)
        rows = sheet.rows if sheet else []
        self._header, headers = header_of(sheet, layout) if sheet and rows else (1, [])
        self._last_row = rows[-1][0] if rows else 1
        self._last_column = max(
            (n for _, cells in rows for n, cell in enumerate(cells, 1) if cell is not None),
            default=0,
        )
        self._columns: dict[str, list[int]] = {}
        for n, title in enumerate(headers, 1):
            if column := layout.column(title):
                self._columns.setdefault(column.key, []).append(n)

    def change(self, old: list[Row], new: list[Row]) -> None:
        # With no sheet for them, the groups were those that the students name.
        old = old if self._rows else []
        gone, come = _only_in(old, new), _only_in(new, old)
        for before in gone:
            number = self._number_of(before)
            # A student is known by her name and id, whatever group she is in.
            identity = _NAMES[:2] if "name" in before else _NAMES
            after = next((row for row in come if _is_same(row, before, identity)), {})
            self._write(number, before, after)
            come = [row for row in come if row is not after]
        for after in come:
            self._add_row()
            self._write(self._last_row, {}, after)

    def _number_of(self, row: Row) -> int:
        for number, typed in self._rows.items():
            named = typed | {"name": students.whole_name(typed)} if "name" in row else typed
            if _is_same(named, row, _NAMES):
                return int(number)
        raise PatchError

    def _add_row(self) -> None:
        self._last_row += 1
        above = self._last_row - 1
        for n in range(1, self._last_column + 1) if above > self._header else ():
            self._style_like(self._sheet.cell(self._last_row, n), self._sheet.cell(above, n))
        for table in self._sheet.tables.values():
            table.ref = re.sub(rf"(?<=[A-Z]){above}$", str(self._last_row), table.ref)
            if table.autoFilter:
                table.autoFilter.ref = table.ref

    def _style_like(self, cell: Any, model: Any) -> None:
        if not cell.has_style:
            cell._style = copy(model._style)

    def _write(self, number: int, old: Row, new: Row) -> None:
        for column in self._layout.columns:
            before, after = old.get(column.key), new.get(column.key)
            if before == after:
                continue
            first, *further = (self._sheet.cell(number, n) for n in self._columns_of(column))
            value = None if after is None else cell_of(column.kind, after)
            if (added := _added(before, after)) and _is_list(first.value):
                value = f"{first.value}; {column.kind.text(added)}"
            else:
                for cell in further:
                    _put(cell, None)
            _put(first, value)

    def _columns_of(self, column: Field) -> list[int]:
        if column.key not in self._columns:
            self._last_column += 1
            self._columns[column.key] = [self._last_column]
            cell = self._sheet.cell(self._header, self._last_column)
            _put(cell, header(column, self._language))
            self._style_like(cell, self._sheet.cell(self._header, max(1, self._last_column - 1)))
        return self._columns[column.key]


def _own(layout: Layout, rows: list[Row]) -> list[Row]:
    """Without what stands on other sheets."""
    return [{c.key: row[c.key] for c in layout.columns if c.key in row} for row in rows]


def _put(cell: Any, value: object) -> None:
    if isinstance(cell, MergedCell) or cell.data_type == "f":
        raise PatchError
    cell.value = value
    if isinstance(value, str):
        cell.data_type = "s"  # even if it begins with =
    elif isinstance(value, date) and not cell.is_date:
        cell.number_format = "yyyy-mm-dd"


def _added(old: object, new: object) -> list[Any]:
    """The items that follow those of the old list, if that is all that has changed."""
    if isinstance(old, list) and isinstance(new, list) and new[: len(old)] == old:
        return new[len(old) :]
    return []


def _is_list(value: object) -> bool:
    """Whether the text stays what it is if a semicolon and more items follow."""
    return isinstance(value, str) and "," not in value


def _is_same(one: Row, other: Row, keys: Sequence[str]) -> bool:
    return all(_name(one.get(key)) == _name(other[key]) for key in keys if key in other)


def _name(cell: object) -> str | None:
    try:
        return None if cell is None else parse_name(cell)
    except BadValue:
        return None


def _only_in(rows: list[Row], others: list[Row]) -> list[Row]:
    unmatched, only = Counter(map(repr, others)), []
    for row in rows:
        unmatched[repr(row)] -= 1
        if unmatched[repr(row)] < 0:
            only.append(row)
    return only
