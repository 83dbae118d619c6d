"""A plan from a spreadsheet: plan.csv or plan.xlsx, saved again or made by hand.

It is a list with a row for each unit or meeting, under a header in English or German.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from io import StringIO
from itertools import islice
from types import MappingProxyType
from typing import Any, NamedTuple

from blockplan.formats.csv_text import unguard
from blockplan.formats.dates import EPOCH
from blockplan.formats.document import Document, Path
from blockplan.formats.scalars import fold, is_blank, is_total, shown
from blockplan.formats.sources import Source
from blockplan.formats.text import refusal, unfenced

_OUR_SHEETS = ("list", "liste")
_HEADER_WITHIN = 100
_DELIMITERS = ",;\t|"

Rows = Sequence[tuple[int, Sequence[object]]]


class Columns(NamedTuple):
    """The columns of a list with a row for each `noun`.

    `headers` has the folded words for each. If a table has two of them, the earlier here counts.
    `names` are the columns that hold names.
    """

    noun: str
    headers: Mapping[str, str]
    required: Sequence[str]
    names: Sequence[str]

    @property
    def listed(self) -> str:
        return f"{', '.join(self.required[:-1])} and {self.required[-1]}"

    def lacking(self, source: Source) -> int:
        """How many of the required columns the best header of the file lacks."""
        return -self.likeness(source)[0]

    def likeness(self, source: Source) -> tuple[int, int]:
        """Higher if the file's best header lacks fewer of these columns, or else has more."""
        headers = (_header(table, self) for table in _tables(source, self))
        found = ((-len(header.missing), len(header.columns)) for header in headers)
        return max(found, default=(-len(self.required), 0))

    def document(self, source: Source) -> Document:
        rows: list[dict[str, Any]] = []
        origins: list[tuple[_Header, int]] = []
        for header in _complete_headers(_tables(source, self), source.file, self):
            for number, row in _rows(header, self.names):
                rows.append(row)
                origins.append((header, number))

        def locate(path: Path) -> str:
            if not path:
                return ""
            header, number = origins[path[0]]
            return header.table.place(number, header.columns[(*path[1:], self.required[0])[0]])

        epoch = source.book.epoch if source.is_workbook else EPOCH
        return Document(rows, source.file, locate, epoch)


class Table(NamedTuple):
    """Rows with their numbers, and the words for the place of a (row number, column index).

    `widths` has the number of columns that each merged cell covers.
    """

    rows: Rows
    place: Callable[[int, int], str]
    # Whether names may stand behind the apostrophe that plan.csv gives them.
    guarded: bool = True
    widths: Mapping[tuple[int, int], int] = MappingProxyType({})


class _Header(NamedTuple):
    """`at` is its place among the table's rows, and `columns` has each field's index."""

    table: Table
    at: int
    columns: dict[str, int]
    missing: Sequence[str]

    def place(self, column: int) -> str:
        return self.table.place(self.table.rows[self.at][0], column)


def _tables(source: Source, wanted: Columns) -> list[Table]:
    """Our own list if a workbook has it, and otherwise every sheet."""
    if not source.is_workbook:
        return [_delimited(unfenced(source.text), source.file, wanted)]
    sheets = source.book.sheets
    ours = [sheet for sheet in sheets if fold(sheet.title) in _OUR_SHEETS]
    return [Table(sheet.rows, sheet.place, guarded=not ours) for sheet in ours or sheets]


def all_tables(source: Source) -> Iterator[Table]:
    """Every sheet, or the text cut at each mark that it may be cut at."""
    if source.is_workbook:
        for sheet in source.book.sheets:
            yield Table(sheet.rows, sheet.place, widths=sheet.widths)
        return
    for delimiter in _DELIMITERS:
        with suppress(csv.Error):
            yield Table(list(_lines(source.text, delimiter)), _place)


def _place(line: int, column: int) -> str:
    return f"line {line}, column {column + 1}"


def _delimited(text: str, file: str, wanted: Columns) -> Table:
    """The text cut at whichever mark gives the best header."""

    def fields_found(delimiter: str) -> int:
        rows: list[tuple[int, list[str]]] = []
        with suppress(csv.Error):
            rows.extend(islice(_lines(text, delimiter), _HEADER_WITHIN))
        return len(_header(Table(rows, _place), wanted).columns)

    rows: list[tuple[int, list[str]]] = []
    try:
        rows.extend(_lines(text, max(_DELIMITERS, key=fields_found)))
    except csv.Error:
        line = f"line {rows[-1][0] + 1 if rows else 1}"
        cure = "Look for a quotation mark that is not closed."
        raise refusal(file, "A cell from here on has no end.", cure, line) from None
    return Table(rows, _place)


def _lines(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for cells in reader:
        yield line, cells
        line = reader.line_num + 1


def _header(table: Table, wanted: Columns) -> _Header:
    """The first of the rows that name the most columns."""

    def header(at: int, cells: Sequence[object]) -> _Header:
        labels = list(map(_label, cells))
        found = {
            key: [labels.index(word) for word in words.split() if word in labels]
            for key, words in wanted.headers.items()
        }
        columns = {key: indexes[0] for key, indexes in found.items() if indexes}
        return _Header(table, at, columns, [key for key in wanted.required if key not in columns])

    headers = (header(at, cells) for at, (_, cells) in enumerate(table.rows[:_HEADER_WITHIN]))
    return min(headers, key=lambda header: len(header.missing), default=header(0, ()))


def _label(cell: object) -> str:
    """A header, less a remark in brackets."""
    return fold(re.split(r"[(\[]", cell[:100])[0]) if isinstance(cell, str) else ""


def _complete_headers(tables: Sequence[Table], file: str, wanted: Columns) -> list[_Header]:
    headers = [_header(table, wanted) for table in tables]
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
    cure = f"A plan has a row for each {wanted.noun}, under the headers {wanted.listed}."
    best = min(headers, key=lambda header: len(header.missing), default=None)
    if best is None or len(best.missing) > 2:
        raise refusal(file, f"There is no list of {wanted.noun}s here.", cure)
    message = f"The header has no column {' and no column '.join(map(shown, best.missing))}."
    raise refusal(file, message, cure, best.place(min(best.columns.values())))


def _rows(header: _Header, names: Sequence[str]) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each row's number and fields. Blank rows, comments, totals and headers are left out."""

    def fields(cells: Sequence[object]) -> dict[str, Any]:
        return {key: cells[at] if at < len(cells) else None for key, at in header.columns.items()}

    table = header.table
    labels = fields(table.rows[header.at][1])
    for number, cells in table.rows[header.at + 1 :]:
        row = fields(cells)
        filled = [cell for cell in row.values() if not is_blank(cell)]
        is_comment = len(filled) == 1 and str(cells[0]).startswith("#")
        is_sum = 0 < len(filled) < 4 and is_total(str(filled[0]))
        if filled and row != labels and not (is_comment or is_sum):
            for key in names:
                if table.guarded and isinstance(name := row.get(key), str):
                    row[key] = unguard(name.strip())
            yield number, row
