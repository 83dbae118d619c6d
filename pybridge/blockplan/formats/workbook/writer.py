"""Writes tables to fill in, with help and drop-downs for every column."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from functools import cache
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from blockplan import regions
from blockplan.calendar import WEEKDAYS
from blockplan.formats import limits
from blockplan.formats.date_kinds import Day, Weekday, Weekdays
from blockplan.formats.kinds import Flag, Keyword, Kind, ListOf, Number, Reference, Text, Weight
from blockplan.formats.records import Field
from blockplan.formats.region_kind import Region
from blockplan.formats.workbook.headers import header
from blockplan.formats.workbook.layout import (
    CALENDAR_TABLES,
    GUIDES,
    NOTES,
    SETTINGS,
    BookLayout,
    Layout,
)
from blockplan.wording import Wording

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
_GERMAN_WORDS = dict(zip(WEEKDAYS, ("Mo", "Di", "Mi", "Do", "Fr", "Sa", "So"), strict=True))
_GERMAN_WORDS |= {"to": "bis", "at least": "mindestens", "at most": "höchstens"}
_GERMAN_WORDS |= {"yes": "ja", "no": "nein", "from": "ab", "or": "oder", "odd": "ungerade"}
_GERMAN_WORDS |= {"even": "gerade", "each": "einzeln", "together": "gemeinsam"}
_GERMAN_WORDS |= {"units": "Einheiten", "weeks": "Wochen", "week": "Woche"}


def write_book(
    layout: BookLayout,
    data: dict[str, Any],
    rows: Mapping[str, list[Row]],
    language: str,
    *hints: str,
) -> bytes:
    """The workbook for an instance's data, with these `rows` on each sheet, by its title."""
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": data.get("title", "")[:255]})
        writer = _Writer(book, Wording(language), layout.sheets)
        for table in layout.sheets:
            if table is SETTINGS:
                writer.settings(table, _settings(layout, data))
            else:
                writer.table(table, rows[table.title])
        writer.guide([_FIRST_HINT, *hints, *_LAST_HINTS])
        for sheet in book.worksheets()[:3]:
            sheet.set_tab_color(_NEEDED)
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
    def __init__(self, book: Any, words: Wording, tables: Sequence[Layout]) -> None:
        self._book, self._tables = book, tables
        self._t, self._language = words.t, words.language
        self._format = cache(lambda **style: book.add_format({"valign": "top", **style}))
        self._titles = {
            table.title: table.aliases.partition("|")[0].capitalize()
            if words.language == "de"
            else table.title
            for table in tables
        }

    def guide(self, hints: Sequence[str]) -> None:
        sheet, t = self._sheet(GUIDES[self._language]), self._t
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 28)
        sheet.set_column(1, 1, 100, self._format(text_wrap=True))
        sheet.set_column(2, 2, 18, self._format(font_color=_QUIET))
        title = self._format(bold=True, font_size=16, font_color=_INK)
        sheet.write_string(0, 0, t("How to fill in this workbook"), title)
        for row, hint in enumerate(map(t, hints), 2):
            sheet.merge_range(row, 0, row, 1, hint, self._format(text_wrap=True))
            sheet.set_row(row, 34 if len(hint) > 125 else 20)
        row = len(hints) + 3
        sheet.write_string(row - 1, 2, t("In messages"))
        for table in self._tables:
            head = {"bold": True, "font_color": _INK, "bg_color": _OPTIONAL}
            link, name = self._format(underline=1, **head), self._titles[table.title]
            sheet.write_url(row, 0, f"internal:'{name}'!A1", link, name)
            sheet.write_string(row, 1, t(table.help), self._format(**head))
            for column in () if table is SETTINGS else table.columns:
                row += 1
                label = header(column, self._language)
                sheet.write_string(row, 0, label, self._format(bold=column.required))
                sheet.write_string(row, 1, t(column.help))
                sheet.write_string(row, 2, column.key)
            row += 2

    def settings(self, table: Layout, values: Iterable[tuple[Field, Any]]) -> None:
        sheet = self._sheet(self._titles[table.title])
        for n, (column, width) in enumerate(zip(table.columns, (28, 36, 100), strict=True)):
            sheet.set_column(n, n, width)
            self._header(sheet, n, header(column, self._language), column)
        for row, (field, value) in enumerate(values, 1):
            sheet.write_string(row, 0, header(field, self._language), self._format(bold=True))
            sheet.write_string(row, 2, self._t(field.help), self._format(font_color=_QUIET))
            cell = None if value is None else self._worded(field.kind, cell_of(field.kind, value))
            self._put(sheet, row, 1, cell, self._style(field.kind))
            sheet.data_validation(row, 1, row, 1, self._validation(field))

    def table(self, table: Layout, rows: list[Row]) -> None:
        sheet = self._sheet(self._titles[table.title])
        for n, (label, column, cells) in enumerate(_columns(table, rows, self._language)):
            style = self._style(column.kind)
            cells = [cell and self._worded(column.kind, cell) for cell in cells]
            # A header may take two lines.
            longest = max(len(str(cell)) for cell in [*label.split(), *cells])
            least = 12 if isinstance(column.kind, Number | Flag | Weight | Day) else 18
            sheet.set_column(n, n, min(45, max(least, longest + 3, len(label) // 2 + 5)), style)
            self._header(sheet, n, label, column)
            for row, cell in enumerate(cells, 1):
                if cell is not None:
                    self._put(sheet, row, n, cell, style)
            sheet.data_validation(1, n, len(rows) + _SPARE_ROWS, n, self._validation(column))
        sheet.set_row(0, 32)
        sheet.freeze_panes(1, 1)

    def _sheet(self, title: str) -> Any:
        sheet = self._book.add_worksheet(title)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:Z1048576"})
        return sheet

    def _header(self, sheet: Any, n: int, label: str, column: Field) -> None:
        ink, paper = ("#ffffff", _NEEDED) if column.required else (_INK, _OPTIONAL)
        style = self._format(
            bold=True,
            font_color=ink,
            bg_color=paper,
            text_wrap=True,
            right=1,
            right_color="#ffffff",
        )
        sheet.write_string(0, n, label, style)
        sheet.write_comment(0, n, self._t(column.help), {"x_scale": 2, "author": "blockplan"})

    def _style(self, kind: Kind) -> Any:
        # In a text cell, a spreadsheet leaves 01, 1.10 and 6-8 as they are typed.
        shape = "0" if isinstance(kind, Number | Weight) else "@"
        day = "dd.mm.yyyy" if self._language == "de" else "yyyy-mm-dd"
        return self._format(num_format=day if isinstance(kind, Day) else shape, align="left")

    def _worded(self, kind: Kind, cell: Any) -> Any:
        """The cell in the workbook's language, if it is of a kind that holds no names."""
        if self._language != "de" or not isinstance(cell, str) or kind.holds_names:
            return cell
        cell = re.sub(r"(\d{4})-(\d\d)-(\d\d)", r"\3.\2.\1", cell)
        return re.sub(r"\b(at )?[a-z]+\b", lambda word: _GERMAN_WORDS.get(word[0], word[0]), cell)

    def _validation(self, column: Field) -> dict[str, Any]:
        """A hint while the cell is selected and, where one helps, a drop-down or a check."""
        kind, t = column.kind, self._t
        title = header(column, self._language)[:32]
        rule: dict[str, Any] = {"input_title": title, "input_message": t(column.help)[:255]}
        item = kind.item if isinstance(kind, ListOf) else kind
        if isinstance(kind, Number):
            bounds = {"criteria": "between", "minimum": kind.least, "maximum": kind.most}
            error = t("Write a whole number of {least} or more.", least=kind.least)
            return rule | {"validate": "integer", "error_message": error, **bounds}
        if table := _table_of(item):
            source: Any = f"={self._titles[table.capitalize()]}!$A$2:$A${limits.GROUPS + 1}"
        elif offers := _offers(kind):
            source = [self._worded(kind, offer) for offer in offers]
        elif isinstance(kind, Region):
            source = self._region_list()
        else:
            return rule | {"validate": "any"}
        # Only where the drop-down holds every right answer is another one refused.
        strict = isinstance(kind, Reference | Flag)
        return rule | {"validate": "list", "source": source, "show_error": strict}

    def _region_list(self) -> list[str]:
        """A drop-down holds 255 characters, which is just enough for these."""
        states = (part for part in regions.country("DE").subdivisions if len(part) == 2)
        cantons = (part for part in regions.country("CH").subdivisions if len(part) == 2)
        return [*(f"DE-{part}" for part in states), "AT", *(f"CH-{part}" for part in cantons)]

    def _put(self, sheet: Any, row: int, column: int, cell: object, style: Any) -> None:
        if not isinstance(cell, str):
            sheet.write(row, column, cell, style)
        elif cell.startswith("<r>") and cell.endswith("</r>"):
            # xlsxwriter takes such a string for its own markup.
            sheet.write_rich_string(row, column, cell[:1], cell[1:2], cell[2:], style)
        else:
            sheet.write_string(row, column, cell, style)


def _columns(
    table: Layout, rows: list[Row], language: str
) -> Iterator[tuple[str, Field, list[Any]]]:
    """Each column's header, field and cells. A list too long for a cell goes on in another."""
    for column in *table.columns, NOTES:
        parts = [_parts(column.kind, row.get(column.key)) for row in rows]
        for n in range(max([1, *map(len, parts)])):
            label = header(column, language) + (f" ({n + 1})" if n else "")
            yield label, column, [part[n] if n < len(part) else None for part in parts]


def _parts(kind: Kind, value: Any) -> list[Any]:
    if value is None:
        return []
    cell = cell_of(kind, value)
    if isinstance(value, list) and len(cell) > _CELL_LENGTH:
        return _parts(kind, value[: len(value) // 2]) + _parts(kind, value[len(value) // 2 :])
    return [cell]


def cell_of(kind: Kind, value: Any) -> Any:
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


def _offers(kind: Kind) -> Sequence[str]:
    if isinstance(kind, Flag | Weight):
        return "yes", "no"
    if isinstance(kind, Keyword):
        return list(kind.spellings)
    if isinstance(kind, Weekday):
        return WEEKDAYS
    return ("mon-fri", "mon-sat", "mon-sun") if isinstance(kind, Weekdays) else ()
