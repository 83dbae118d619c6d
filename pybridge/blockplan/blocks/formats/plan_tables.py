"""A plan from a spreadsheet: plan.csv or plan.xlsx, saved again or made by hand.

It is a list with a row for each unit, under a header that names the columns in English or German.
"""

from __future__ import annotations

import csv
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from io import StringIO
from itertools import islice
from typing import Any

from blockplan.blocks.formats import plans
from blockplan.blocks.plan import Plan
from blockplan.files import StrPath
from blockplan.formats.csv_text import unguard
from blockplan.formats.dates import EPOCH
from blockplan.formats.document import Document, Path
from blockplan.formats.scalars import fold, is_blank, shown
from blockplan.formats.text import decode, read_bytes, refusal

# The headers of each column, folded. If a table has two of one column, the earlier here counts.
_HEADERS = {
    "group": "group gruppe groups gruppen student students studierende studentin",
    "practical": "practical praktikum practicals praktika blockpraktikum rotation clerkship fach",
    "start": "start beginn startdate startdatum begin anfang from von",
    "end": "end ende enddate enddatum until to bis",
    "site": "site standort hospital klinik ort",
}
_REQUIRED = ("group", "practical", "start", "end")
_OUR_SHEETS = ("list", "liste")
_HEADER_WITHIN = 100
_SLASHED = re.compile(r"\s*(\d\d?)([/-])(\d\d?)\2(\d{4}|\d\d)((?: .*)?)")

Rows = Sequence[tuple[int, Sequence[object]]]


@dataclass(frozen=True)
class _Table:
    """Rows with their numbers, and the words for the place of a (row number, column index)."""

    rows: Rows
    place: Callable[[int, int], str]
    # Whether names may stand behind the apostrophe that plan.csv gives them.
    guarded: bool = True


@dataclass(frozen=True)
class _Header:
    """`at` is its place among the table's rows, and `columns` has each field's index."""

    table: _Table
    at: int
    columns: dict[str, int]

    @property
    def missing(self) -> list[str]:
        return [key for key in _REQUIRED if key not in self.columns]

    def place(self, column: int) -> str:
        return self.table.place(self.table.rows[self.at][0], column)


def read_plan(path: StrPath) -> Plan:
    file = os.fsdecode(path)
    data = read_bytes(file)
    if data.startswith(b"PK\x03\x04") or file.lower().endswith((".xlsx", ".xlsm", ".xls")):
        tables, epoch = _sheets(data, file)
    else:
        tables, epoch = [_delimited(decode(data, file), file)], EPOCH
    units: list[dict[str, Any]] = []
    origins: list[tuple[_Header, int]] = []
    for header in _complete_headers(tables, file):
        for number, unit in _units(header):
            units.append(unit)
            origins.append((header, number))
    _settle_day_and_month(units)

    def locate(path: Path) -> str:
        if not path:
            return ""
        header, number = origins[path[0]]
        return header.table.place(number, header.columns[path[1] if path[1:] else "group"])

    return plans.read_plan(Document(units, file, locate, epoch))


def _sheets(data: bytes, file: str) -> tuple[list[_Table], date]:
    """Our own list if the workbook has it, and otherwise every sheet."""
    from blockplan.formats.workbook.cells import read_sheets

    book = read_sheets(data, file)
    ours = [sheet for sheet in book.sheets if fold(sheet.title) in _OUR_SHEETS]
    tables = [_Table(sheet.rows, sheet.place, guarded=not ours) for sheet in ours or book.sheets]
    return tables, book.epoch


def _delimited(text: str, file: str) -> _Table:
    """The text cut at whichever mark gives the best header."""

    def place(line: int, column: int) -> str:
        return f"line {line}, column {column + 1}"

    def fields_found(delimiter: str) -> int:
        rows: list[tuple[int, list[str]]] = []
        with suppress(csv.Error):
            rows.extend(islice(_lines(text, delimiter), _HEADER_WITHIN))
        return len(_header(_Table(rows, place)).columns)

    rows: list[tuple[int, list[str]]] = []
    try:
        rows.extend(_lines(text, max(",;\t|", key=fields_found)))
    except csv.Error:
        line = f"line {rows[-1][0] + 1 if rows else 1}"
        cure = "Look for a quotation mark that is not closed."
        raise refusal(file, "A cell from here on has no end.", cure, line) from None
    return _Table(rows, place)


def _lines(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for cells in reader:
        yield line, cells
        line = reader.line_num + 1


def _header(table: _Table) -> _Header:
    """The first of the rows that name the most columns."""
    rows = enumerate(table.rows[:_HEADER_WITHIN])
    headers = (_Header(table, at, _columns(cells)) for at, (_, cells) in rows)
    return min(headers, key=lambda header: len(header.missing), default=_Header(table, 0, {}))


def _columns(cells: Sequence[object]) -> dict[str, int]:
    labels = list(map(_label, cells))
    found = {
        key: [labels.index(word) for word in words.split() if word in labels]
        for key, words in _HEADERS.items()
    }
    return {key: indexes[0] for key, indexes in found.items() if indexes}


def _label(cell: object) -> str:
    """A header, less a remark in brackets."""
    return fold(re.split(r"[(\[]", cell[:100])[0]) if isinstance(cell, str) else ""


def _complete_headers(tables: Sequence[_Table], file: str) -> list[_Header]:
    headers = list(map(_header, tables))
    complete = [header for header in headers if not header.missing]
    for header in complete:
        cells = header.table.rows[header.at][1]
        used = {_label(cells[column]): column for column in header.columns.values()}
        for column, cell in enumerate(cells):
            if used.get(_label(cell), column) != column:
                message = f"There are two columns {shown(cell)}."
                raise refusal(file, message, "Rename or remove one.", header.place(column))
    if complete:
        return complete
    cure = "A plan has a row for each unit, under the headers group, practical, start and end."
    best = min(headers, key=lambda header: len(header.missing), default=None)
    if best is None or len(best.missing) > 2:
        raise refusal(file, "There is no list of units here.", cure)
    message = f"The header has no column {' and no column '.join(map(shown, best.missing))}."
    raise refusal(file, message, cure, best.place(min(best.columns.values())))


def _units(header: _Header) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each row's number and fields. Blank rows, comments and repeats of the header are left out."""

    def fields(cells: Sequence[object]) -> dict[str, Any]:
        return {key: cells[at] if at < len(cells) else None for key, at in header.columns.items()}

    table = header.table
    labels = fields(table.rows[header.at][1])
    for number, cells in table.rows[header.at + 1 :]:
        unit = fields(cells)
        filled = [cell for cell in unit.values() if not is_blank(cell)]
        is_comment = len(filled) == 1 and str(cells[0]).startswith("#")
        if filled and unit != labels and not is_comment:
            for key in "group", "practical", "site":
                if table.guarded and isinstance(name := unit.get(key), str):
                    unit[key] = unguard(name.strip())
            yield number, unit


def _settle_day_and_month(units: Sequence[dict[str, Any]]) -> None:
    """Excel saves 2027-01-04 as 1/4/2027 or 04/01/2027, by the country, but all dates alike.

    So one date such as 1/15/2027 says how all are meant. With none, they stay ambiguous.
    """
    slashed = [
        (unit, key, found)
        for unit in units
        for key in ("start", "end")
        if isinstance(unit[key], str) and (found := _SLASHED.fullmatch(unit[key]))
    ]
    day_first = any(int(found[1]) > 12 for _, _, found in slashed)
    month_first = any(int(found[3]) > 12 for _, _, found in slashed)
    if day_first != month_first:
        for unit, key, found in slashed:
            day, month = found.group(1, 3) if day_first else found.group(3, 1)
            unit[key] = f"{day}.{month}.{found[4]}{found[5]}"
