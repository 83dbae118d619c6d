"""The cells of an .xlsx file as the planner sees them, read with care for broken and huge files."""

from __future__ import annotations

import re
import warnings
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from datetime import date, datetime
from io import BytesIO
from itertools import islice
from typing import Any
from zipfile import ZipFile

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import column_index_from_string, get_column_letter, range_boundaries

from blockplan.errors import InputError
from blockplan.formats import limits
from blockplan.formats.dates import MonthCell
from blockplan.formats.scalars import is_blank, shown
from blockplan.formats.text import refusal

_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"
_LAST_ROW = 1_048_576
_SAVE_AS_XLSX = "Open it in a spreadsheet program and save it as an Excel workbook (.xlsx)."
_TOO_MANY_CELLS = f"The workbook is over the limit of {limits.CELLS:,} cells."
_CELL = re.compile(rb'<c r="([A-Z]{1,3})')
_MERGED = rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"'
_UNCALCULATED = (
    rb'<c r="([A-Z]{1,3}\d{1,7})"(?: s="\d+"| t="n")*><f\b[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)
_TOTAL = (
    rb'<c r="(([A-Z]{1,3})\d{1,7})"[^>]*><f\b[^>]*>(?:SUM|COUNTA?|SUBTOTAL)\([\d,$]*\2\$?\d+:\$?\2'
)


@dataclass(frozen=True)
class Unreadable:
    """A cell that has no value, though it is not empty."""

    what: str

    def __str__(self) -> str:
        return self.what


@dataclass(frozen=True)
class Sheet:
    """`rows` are those that hold something, each with its number. An empty cell is None.

    By row and column, `widths` has the columns that a merged cell covers, and `totals` the cells
    whose formula sums or counts their own column.
    """

    title: str
    rows: list[tuple[int, list[Any]]]
    widths: dict[tuple[int, int], int] = field(default_factory=dict)
    totals: frozenset[tuple[int, int]] = frozenset()

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """Rows count from 1, as on the screen, and columns from 0."""
        sheet = f"sheet {shown(self.title).strip('“”')}"
        if row is None:
            return sheet
        if column is None:
            return f"{sheet}, row {row}"
        return f"{sheet}, cell {get_column_letter(column + 1)}{row}"


@dataclass(frozen=True)
class Book:
    sheets: list[Sheet]
    epoch: date


def read_sheets(data: bytes, file: str) -> Book:
    """Every worksheet. A cell merged over several rows counts for each of them."""
    if data.startswith(_OLD_OR_LOCKED):
        message = "This is an old Excel file (.xls), or a workbook with a password."
        raise refusal(file, message, "Save it as .xlsx, with no password.")
    try:
        with ZipFile(BytesIO(data)) as archive, warnings.catch_warnings():
            # openpyxl warns of each style and extension that it would not write back.
            warnings.simplefilter("ignore")
            _check_archive(archive, file)
            _check_cells(archive, file)
            return _Loader(archive, file).book(data)
    except InputError:
        raise
    except Exception:  # a damaged file makes zipfile and openpyxl raise nearly anything
        raise refusal(file, "This is not a workbook, or it is damaged.", _SAVE_AS_XLSX) from None


def _check_archive(archive: ZipFile, file: str) -> None:
    parts = archive.infolist()
    if "content.xml" in archive.namelist():
        raise refusal(file, "This is an OpenDocument file (.ods).", _SAVE_AS_XLSX)
    # zipfile never unpacks more of a part than the size stated here.
    size, packed = (sum(getattr(p, key) for p in parts) for key in ("file_size", "compress_size"))
    if size > min(limits.UNPACKED_BYTES, limits.FILE_BYTES + 100 * packed) or len(parts) > 5_000:
        raise _too_large(file, "Unpacked, the workbook is larger than the limit.")
    for part in parts:
        with archive.open(part) as stream:
            if b"<!ENTITY" in stream.read(10_000).replace(b"\0", b""):
                message = "The workbook declares XML entities, which no spreadsheet does."
                raise refusal(file, message, _SAVE_AS_XLSX)


def _check_cells(archive: ZipFile, file: str) -> None:
    """A count from the XML itself, as openpyxl takes most of a minute to reach the limit.

    A row counts up to its last cell.
    """
    cells = 0
    for part in archive.namelist():
        if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
            continue
        xml = archive.read(part)
        end = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), 0)
        stated, spanned, at = xml.count(b"<c ", 0, end) + xml.count(b"<c>", 0, end), 0, end
        while cells + max(stated, spanned) <= limits.CELLS and at > 0:
            if last := _CELL.match(xml, xml.rfind(b"<c ", 0, at)):
                spanned += column_index_from_string(last[1].decode())
            at = xml.rfind(b"<row", 0, last.start()) if last else 0
        cells += max(stated, spanned)
        if cells > limits.CELLS:
            raise _too_large(file, _TOO_MANY_CELLS)


def _too_large(file: str, message: str) -> InputError:
    return refusal(file, message, "Copy the filled cells into a new workbook.")


class _Loader:
    def __init__(self, archive: ZipFile, file: str) -> None:
        self._archive, self._file = archive, file
        self._cells = 0

    def book(self, data: bytes) -> Book:
        reader: Any = ExcelReader(BytesIO(data), read_only=True, data_only=True, keep_links=False)
        reader.read()
        parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
        sheets = [self._sheet(sheet, parts[sheet.title]) for sheet in reader.wb.worksheets]
        return Book(sheets, reader.wb.epoch.date())

    def _sheet(self, sheet: Any, part: str) -> Sheet:
        sheet.reset_dimensions()  # the stated ones are often wrong
        rows: dict[int, list[Any]] = {}
        xml = self._archive.read(part)
        last = _last_filled_row(xml)
        self._count(0, last or 0)
        # Asked for one more row, openpyxl would parse all the drop-downs that follow the cells.
        for number, cells in enumerate(islice(sheet.iter_rows(max_row=last), last), 1):
            self._count(len(cells) or 1, number)
            if any(cell.value is not None for cell in cells):
                rows[number] = [_value(cell) for cell in cells]
        # Reading row by row, openpyxl tells neither of these.
        for name in re.findall(_UNCALCULATED, xml):
            column, row, _, _ = _corners(name)
            self._put(rows, row, column, Unreadable("a formula that was never calculated"))
        numbers, widths = sorted(rows), {}
        for name in re.findall(_MERGED, xml):
            column, top, right, bottom = _corners(name)
            if column < len(rows.get(top, ())):
                for row in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
                    self._put(rows, row, column, rows[top][column])
                    widths[row, column] = right + 1 - column
        filled = [(n, rows[n]) for n in numbers if any(cell is not None for cell in rows[n])]
        totals = (_corners(name) for name, _ in re.findall(_TOTAL, xml))
        return Sheet(sheet.title, filled, widths, frozenset((at[1], at[0]) for at in totals))

    def _put(self, rows: dict[int, list[Any]], row: int, column: int, value: object) -> None:
        cells = rows.setdefault(row, [])
        self._count(max(1, column - len(cells)), row)
        cells += [None] * (column + 1 - len(cells))
        cells[column] = value

    def _count(self, cells: int, row: int) -> None:
        self._cells += cells
        if self._cells > limits.CELLS or row > _LAST_ROW:
            raise _too_large(self._file, _TOO_MANY_CELLS)


def _last_filled_row(xml: bytes) -> int | None:
    """Styled blank rows can go on to the millionth, and openpyxl would visit each."""
    last_value = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"))
    if last_value < 0:
        return 1 if b"<sheetData" in xml else None
    row = re.compile(rb'<row r="(\d+)"').match(xml, xml.rfind(b"<row", 0, last_value))
    return int(row[1]) if row else None


def _corners(name: bytes) -> tuple[int, int, int, int]:
    left, top, right, bottom = (edge or 1 for edge in range_boundaries(name.decode()))
    return left - 1, top, right - 1, bottom


def _value(cell: Any) -> object:
    value = cell.value
    if is_blank(value):
        return None
    if cell.data_type == "e":
        return Unreadable(f"the error {value}")
    if isinstance(value, str):
        return value.replace("_x000D_\n", "\n")
    if isinstance(value, datetime):
        shape = re.sub(r'\[[^]]*]|"[^"]*"', "", cell.number_format.lower())
        if "d" not in shape and "y" in shape and "m" in shape:
            return MonthCell(value.year, value.month, value.day)
    if type(value) is int and re.fullmatch("00+", cell.number_format):
        return f"{value:0{len(cell.number_format)}}"  # shown as 01, so its name is 01
    return value
