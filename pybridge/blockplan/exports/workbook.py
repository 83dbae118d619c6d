"""plan.xlsx: the coloured grid, then a sheet for each list. Names are always text cells."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import date, datetime
from functools import cache
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from blockplan.exports.listings import Listing, listings
from blockplan.plan import Plan
from blockplan.score import Score
from blockplan.site.grid import Grid, Row
from blockplan.site.wording import Wording

_BANNER, _QUIET, _BREAK = "#14304f", "#535d6c", "#dddcd6"
_HEAD = {"bold": True, "font_color": "#ffffff", "bg_color": _BANNER}
_BOX = {"align": "center", "valign": "vcenter", "border": 1, "border_color": "#ffffff"}
_GRID_TOP = 5
_CONTROL = re.compile(r"[\x00-\x1f\ufffe\uffff]")
# The same plan gives the same bytes, so the file does not say when it was made.
_CREATED = datetime(2000, 1, 1)


def to_xlsx(grid: Grid, title: str, words: Wording, score: Score | None, plan: Plan) -> bytes:
    data = BytesIO()
    with Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"title": _CONTROL.sub(" ", title), "created": _CREATED})
        writer = _Writer(book, grid, words)
        writer.grid(title)
        for listing in listings(grid, words, score, plan):
            writer.table(listing)
    return data.getvalue()


class _Writer:
    def __init__(self, book: Any, grid: Grid, words: Wording) -> None:
        self._book, self._grid, self._words = book, grid, words
        self._timeline = grid.axis.timeline
        self._format = cache(lambda **style: book.add_format({"num_format": "@", **style}))
        self._dates = "dd.mm.yyyy" if words.language == "de" else "yyyy-mm-dd"

    def grid(self, title: str) -> None:
        t = self._words.t
        sheet = self._sheet(t("Grid"))
        sheet.hide_gridlines(2)
        _write_text(sheet, 0, 0, title, self._format(bold=True, font_size=16, font_color=_BANNER))
        note = t("This grid is a picture. To change the plan, edit the sheet “List”.")
        _write_text(sheet, 1, 0, note, self._format(font_color=_QUIET))
        for row, label in enumerate((t("Week"), t("From"), t("To")), _GRID_TOP - 3):
            _write_text(sheet, row, 0, label, self._format(**_HEAD))
        sheet.set_column(0, 0, _width(row.group for row in self._grid.rows))
        column = self._scale(sheet)
        for number, row in enumerate(self._grid.rows, _GRID_TOP):
            sheet.set_row(number, 32 if self._grid.short_sites else 21)
            _write_text(sheet, number, 0, row.group, self._format(bold=True, valign="vcenter"))
            self._bars(sheet, number, row, column)
        key = _GRID_TOP + len(self._grid.rows) + 1
        for number, look in enumerate(self._grid.looks.values(), key):
            _write_text(sheet, number, 0, look.short, self._format(bg_color=look.fill, **_BOX))
            _write_text(sheet, number, 1, look.name, self._format())
        sheet.freeze_panes(_GRID_TOP, 1)
        sheet.repeat_rows(_GRID_TOP - 3, _GRID_TOP - 1)
        sheet.set_landscape()
        # Only the list is read back, so an edit here would be lost on `check` unnoticed.
        sheet.protect(options={"format_columns": True, "format_rows": True})

    def _scale(self, sheet: Any) -> dict[date, int]:
        """Writes a column's head for each week or day and each break. Gives each day's column."""
        timeline, top = self._timeline, _GRID_TOP - 3
        head = {**_HEAD, "align": "center"}
        short_date = "dd.mm." if self._words.language == "de" else "d mmm"
        days = (range(n, n + 1) for n in range(len(timeline.days)))
        columns: dict[date, int] = {}
        column = 0
        for numbers in days if self._grid.axis.by_day else timeline.weeks:
            column += 1
            if numbers[0] in timeline.breaks:
                sheet.set_column(column, column, 3)
                style = self._format(bg_color=_BREAK, rotation=90, **_BOX)
                sheet.merge_range(top, column, top + 2, column, self._words.t("Break"), style)
                column += 1
            first, last = timeline.days[numbers[0]], timeline.days[numbers[-1]]
            sheet.set_column(column, column, self._column_width)
            week = first.isocalendar().week
            sheet.write_number(top, column, week, self._format(num_format="0", **head))
            for row, day in enumerate((first, last), top + 1):
                sheet.write_datetime(row, column, day, self._format(num_format=short_date, **head))
            columns |= {timeline.days[n]: column for n in numbers}
        return columns

    @property
    def _column_width(self) -> int:
        return 8 if self._grid.axis.by_day or self._grid.axis.dense else 13

    def _bars(self, sheet: Any, number: int, row: Row, column: dict[date, int]) -> None:
        filled = 0
        for bar in row.bars:
            # Two absences can share a week, and so a column.
            first, last = max(filled + 1, column[bar.at.first]), column[bar.at.last]
            if first > last:
                continue
            filled = last
            if unit := bar.unit:
                look = self._grid.looks[unit.practical]
                room = (last - first + 1) * self._column_width
                text = look.name if len(look.name) <= room else look.short
                if unit.site:
                    site = (
                        unit.site if len(unit.site) <= room else self._grid.short_sites[unit.site]
                    )
                    text = f"{text}\n{site}"
                style = self._format(bg_color=look.fill, font_size=10, text_wrap=True, **_BOX)
            else:
                text = self._words.t("Away")
                style = self._format(italic=True, font_color=_QUIET, font_size=10, **_BOX)
            if first < last:
                sheet.merge_range(number, first, number, last, "", style)
            _write_text(sheet, number, first, text, style)

    def table(self, listing: Listing) -> None:
        sheet, heads, rows = self._sheet(listing.name), listing.heads, listing.rows
        text, day = self._format(), self._format(num_format=self._dates, align="left")
        whole = self._format(num_format="0")
        for column, head in enumerate(heads):
            cells = [row[column] for row in rows]
            dated = any(isinstance(cell, date) for cell in cells)
            # The column's format is for what the planner types there: 01 must stay 01.
            width = _width([f"{head}   ", *(str(cell) for cell in set(cells) if cell)])
            sheet.set_column(column, column, width, day if dated else text)
            _write_text(sheet, 0, column, head, self._format(**_HEAD))
            for number, cell in enumerate(cells, 1):
                if isinstance(cell, str):
                    _write_text(sheet, number, column, cell, text)
                elif isinstance(cell, date):
                    sheet.write_datetime(number, column, cell, day)
                elif cell is not None:
                    sheet.write_number(number, column, cell, whole)
        sheet.autofilter(0, 0, len(rows), len(heads) - 1)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)

    def _sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.fit_to_pages(1, 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return sheet


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for rich text in XML, and write it out unescaped.
        sheet.write_rich_string(row, column, "<", "r", text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _width(texts: Iterable[str]) -> int:
    return min(50, max([10, *map(len, texts)]) + 2)
