"""Writes tables to fill in, with help and drop-downs for every column."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from functools import cache
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from blockplan.formats import limits
from blockplan.formats.date_kinds import Day, Region, Weekday, Weekdays
from blockplan.formats.kinds import Flag, Keyword, Kind, ListOf, Number, Reference, Text, Weight
from blockplan.formats.records import Field
from blockplan.formats.workbook.layout import (
    CALENDAR_TABLES,
    GUIDE,
    NOTES,
    SETTINGS,
    BookLayout,
    Layout,
)

Row = dict[str, Any]

_CELL_LENGTH = 30_000  # a cell holds 32,767 characters
_SPARE_ROWS = 2_000
_AS_THEY_ARE = (Number, Weight, Text, Region)
_INK, _NEEDED, _OPTIONAL, _QUIET = "#14304f", "#14304f", "#dde6f0", "#535d6c"
_FIRST_HINT = "Replace the rows with your own, save, and run: blockplan solve FILE.xlsx --out site"
_LAST_HINTS = (
    "An empty cell means the default. Write dates as 2027-01-04 or 4.1.2027, and ranges as "
    "2027-01-04 to 2027-01-08. Put a semicolon between the items of a list. [] is the empty list.",
    "You may reorder columns, and add title rows and sheets of your own. "
    "Select a cell to see what its column means.",
)
_STATES = "BW BY BE BB HB HH HE MV NI NW RP SL SN ST SH TH"


def write_book(
    layout: BookLayout, data: dict[str, Any], rows: Mapping[str, list[Row]], *hints: str
) -> bytes:
    """The workbook for an instance's data, with these `rows` on each sheet, by its title."""
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": data.get("title", "")[:255]})
        writer = _Writer(book)
        writer.guide([_FIRST_HINT, *hints, *_LAST_HINTS], layout.sheets, SETTINGS)
        writer.settings(SETTINGS, _settings(layout, data))
        for table in layout.sheets[1:]:
            writer.table(table, rows[table.title])
    return content.getvalue()


def table_rows(layout: BookLayout, data: dict[str, Any]) -> dict[str, list[Row]]:
    """The rows of the calendar's sheets and of the instance's lists, by title."""
    rows: dict[str, list[Row]] = defaultdict(list)
    for key, table in CALENDAR_TABLES.items():
        rows[table.title] = records(data["calendar"].get(key, []), "from")
    for key, table in layout.tables.items():
        rows[table.title] = records(data.get(key, []))
    return rows


def records(items: int | list[Any], short: str = "name") -> list[Row]:
    names = map(str, range(1, items + 1)) if isinstance(items, int) else items
    return [item if isinstance(item, dict) else {short: item} for item in names]


def _settings(layout: BookLayout, data: dict[str, Any]) -> Iterator[tuple[Field, Any]]:
    for setting in layout.settings:
        values = data.get(setting.home, {}) if setting.home else data
        yield setting.field, values.get(setting.key or setting.field.key)


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._format = cache(lambda **style: book.add_format({"valign": "top", **style}))

    def guide(self, hints: Sequence[str], tables: Sequence[Layout], settings: Layout) -> None:
        sheet = self._sheet(GUIDE)
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 16)
        sheet.set_column(1, 1, 100, self._format(text_wrap=True))
        title = self._format(bold=True, font_size=16, font_color=_INK)
        sheet.write_string(0, 0, "An instance for blockplan", title)
        for row, hint in enumerate(hints, 2):
            sheet.merge_range(row, 0, row, 1, hint, self._format(text_wrap=True))
            sheet.set_row(row, 34 if len(hint) > 115 else 20)
        row = len(hints) + 3
        for table in tables:
            head = {"bold": True, "font_color": _INK, "bg_color": _OPTIONAL}
            link = self._format(underline=1, **head)
            sheet.write_url(row, 0, f"internal:'{table.title}'!A1", link, table.title)
            sheet.write_string(row, 1, table.help, self._format(**head))
            for column in () if table is settings else table.columns:
                row += 1
                sheet.write_string(row, 0, column.key, self._format(bold=column.required))
                sheet.write_string(row, 1, column.help)
            row += 2

    def settings(self, table: Layout, values: Iterable[tuple[Field, Any]]) -> None:
        sheet = self._sheet(table.title)
        for n, (column, width) in enumerate(zip(table.columns, (16, 42, 80), strict=True)):
            sheet.set_column(n, n, width)
            self._header(sheet, n, column.key, column)
        for row, (field, value) in enumerate(values, 1):
            sheet.write_string(row, 0, field.key, self._format(bold=True))
            sheet.write_string(row, 2, field.help, self._format(font_color=_QUIET))
            cell = None if value is None else _cell(field.kind, value)
            self._put(sheet, row, 1, cell, self._style(field.kind))
            sheet.data_validation(row, 1, row, 1, _validation(field))

    def table(self, table: Layout, rows: list[Row]) -> None:
        sheet = self._sheet(table.title)
        for n, (header, column, cells) in enumerate(_columns(table, rows)):
            style = self._style(column.kind)
            longest = max(len(str(cell)) for cell in [header + "  ", *cells])
            least = 12 if isinstance(column.kind, Number | Flag | Weight | Day) else 18
            sheet.set_column(n, n, min(45, max(least, longest + 2)), style)
            self._header(sheet, n, header, column)
            for row, cell in enumerate(cells, 1):
                if cell is not None:
                    self._put(sheet, row, n, cell, style)
            sheet.data_validation(1, n, len(rows) + _SPARE_ROWS, n, _validation(column))
        sheet.freeze_panes(1, 1)

    def _sheet(self, title: str) -> Any:
        sheet = self._book.add_worksheet(title)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:Z1048576"})
        return sheet

    def _header(self, sheet: Any, n: int, header: str, column: Field) -> None:
        ink, paper = ("#ffffff", _NEEDED) if column.required else (_INK, _OPTIONAL)
        sheet.write_string(0, n, header, self._format(bold=True, font_color=ink, bg_color=paper))
        sheet.write_comment(0, n, column.help, {"x_scale": 2, "author": "blockplan"})

    def _style(self, kind: Kind) -> Any:
        # In a text cell, a spreadsheet leaves 01, 1.10 and 6-8 as they are typed.
        shape = "0" if isinstance(kind, Number | Weight) else "@"
        return self._format(
            num_format="yyyy-mm-dd" if isinstance(kind, Day) else shape, align="left"
        )

    def _put(self, sheet: Any, row: int, column: int, cell: object, style: Any) -> None:
        if not isinstance(cell, str):
            sheet.write(row, column, cell, style)
        elif cell.startswith("<r>") and cell.endswith("</r>"):
            # xlsxwriter takes such a string for its own markup.
            sheet.write_rich_string(row, column, cell[:1], cell[1:2], cell[2:], style)
        else:
            sheet.write_string(row, column, cell, style)


def _columns(table: Layout, rows: list[Row]) -> Iterator[tuple[str, Field, list[Any]]]:
    """Each column's header, field and cells. A list too long for a cell goes on in another."""
    for column in *table.columns, NOTES:
        parts = [_parts(column.kind, row.get(column.key)) for row in rows]
        for n in range(max([1, *map(len, parts)])):
            header = f"{column.key} ({n + 1})" if n else column.key
            yield header, column, [part[n] if n < len(part) else None for part in parts]


def _parts(kind: Kind, value: Any) -> list[Any]:
    if value is None:
        return []
    cell = _cell(kind, value)
    if isinstance(value, list) and len(cell) > _CELL_LENGTH:
        return _parts(kind, value[: len(value) // 2]) + _parts(kind, value[len(value) // 2 :])
    return [cell]


def _cell(kind: Kind, value: Any) -> Any:
    if isinstance(kind, Flag):
        return "yes" if value else "no"
    if isinstance(kind, Day):
        return date.fromisoformat(value)
    if (isinstance(kind, _AS_THEY_ARE) or _table_of(kind)) and not isinstance(value, dict):
        return value
    return kind.text(value)


def _table_of(kind: Kind) -> str | None:
    """The table whose names a kind of value is made of."""
    return getattr(kind, "table", None)


def _validation(column: Field) -> dict[str, Any]:
    """A hint while the cell is selected and, where one helps, a drop-down or a check."""
    kind = column.kind
    rule: dict[str, Any] = {"input_title": column.key, "input_message": column.help[:255]}
    item = kind.item if isinstance(kind, ListOf) else kind
    if isinstance(kind, Number):
        bounds = {"criteria": "between", "minimum": kind.least, "maximum": kind.most}
        error = f"Write a whole number from {kind.least:,} to {kind.most:,}."
        return rule | {"validate": "integer", "error_message": error, **bounds}
    source: str | list[str]
    if table := _table_of(item):
        source = f"={table.capitalize()}!$A$2:$A${limits.GROUPS + 1}"
    elif isinstance(kind, Flag | Weight):
        source = ["yes", "no"]
    elif isinstance(kind, Keyword):
        source = list(kind.spellings)
    elif isinstance(kind, Weekday):
        source = kind.schema()["enum"]
    elif isinstance(kind, Weekdays):
        source = ["mon-fri", "mon-sat", "mon-sun"]
    elif isinstance(kind, Region):
        source = [*(f"DE-{state}" for state in _STATES.split()), "DE", "AT", "CH"]
    else:
        return rule | {"validate": "any"}
    # Only where the drop-down holds every right answer is another one refused.
    strict = isinstance(kind, Reference | Flag)
    return rule | {"validate": "list", "source": source, "show_error": strict}
