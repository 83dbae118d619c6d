"""What plan.csv and plan.xlsx are made of, for either kind of timetable. Names stay text."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from io import BytesIO, StringIO
from typing import Any

from xlsxwriter import Workbook

from blockplan.formats.csv_text import guard
from blockplan.instances import CommonInstance
from blockplan.plans import CommonMove, CommonPlan
from blockplan.publishing.time_off import time_off
from blockplan.wording import Wording

_BANNER, _QUIET = "#14304f", "#535d6c"
HEAD = {"bold": True, "font_color": "#ffffff", "bg_color": _BANNER}
_A4 = 9
_CONTROL = re.compile(r"[\x00-\x1f\ufffe\uffff]")
# The same plan gives the same bytes, so the file's own date is fixed.
_CREATED = datetime(2000, 1, 1)

Cell = str | int | date | None


@dataclass(frozen=True)
class Listing:
    name: str
    heads: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def to_csv(heads: Sequence[str], rows: Iterable[Sequence[Cell]], names: Sequence[str]) -> bytes:
    """The columns `names` hold users' text. Without the byte-order mark, Excel misreads UTF-8."""
    text, guarded = StringIO(), cache(guard)
    is_name = [head in names for head in heads]
    writer = csv.writer(text)
    writer.writerow(heads)
    writer.writerows(
        [guarded(cell) if name and cell else cell for cell, name in zip(row, is_name, strict=True)]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


class PlanBook:
    """plan.xlsx: the grid, which a subclass draws, and then a sheet for each list."""

    def __init__(self, title: str, words: Wording, published: str) -> None:
        """`published` says when, at the foot of each printed page."""
        self._title, self._words, self._published = title, words, published
        self._data = BytesIO()
        self._book = book = Workbook(self._data, {"in_memory": True})
        book.set_properties({"title": _CONTROL.sub(" ", title), "created": _CREATED})
        self._format = cache(lambda **style: book.add_format({"num_format": "@", **style}))
        self._dates = "dd.mm.yyyy" if words.language == "de" else "yyyy-mm-dd"

    def finished(self, listings: Iterable[Listing]) -> bytes:
        for listing in listings:
            self._table(listing)
        self._book.close()
        return self._data.getvalue()

    def _grid_sheet(self) -> Any:
        """Its first two rows are taken."""
        t = self._words.t
        sheet = self._sheet(t("Grid"))
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        style = self._format(bold=True, font_size=16, font_color=_BANNER)
        write_text(sheet, 0, 0, self._title, style)
        note = t("This grid is a picture. To change the plan, edit the sheet “List”.")
        write_text(sheet, 1, 0, f"{self._published}. {note}", self._format(font_color=_QUIET))
        # Only the list is read back, so an edit here would go unnoticed.
        sheet.protect(options={"format_columns": True, "format_rows": True})
        return sheet

    def _table(self, listing: Listing) -> None:
        sheet, heads, rows = self._sheet(listing.name), listing.heads, listing.rows
        text, day = self._format(), self._format(num_format=self._dates, align="left")
        whole = self._format(num_format="0")
        for column, head in enumerate(heads):
            cells = [row[column] for row in rows]
            dated = any(isinstance(cell, date) for cell in cells)
            # The column's format is for what the planner types there: 01 must stay 01.
            width = column_width([f"{head}   ", *(str(cell) for cell in set(cells) if cell)])
            sheet.set_column(column, column, width, day if dated else text)
            write_text(sheet, 0, column, head, self._format(**HEAD))
            for number, cell in enumerate(cells, 1):
                if isinstance(cell, str):
                    write_text(sheet, number, column, cell, text)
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
        sheet.set_paper(_A4)
        sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        sheet.set_footer(f"&L{self._published}&R&P/&N")
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return sheet


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for rich text in XML, and write it out unescaped.
        sheet.write_rich_string(row, column, "<", "r", text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def column_width(texts: Iterable[str]) -> int:
    return min(50, max([10, *map(len, texts)]) + 2)


def days_off(instance: CommonInstance, words: Wording) -> Listing:
    t = words.t
    rows = [(off.dates.first, off.dates.last, off.name) for off in time_off(instance, words)]
    return Listing(t("Holidays and breaks"), (t("From"), t("To"), t("Holiday")), rows)


def members(groups: Iterable[Any], words: Wording) -> Listing:
    t = words.t
    rows = [(group.name, member.name) for group in groups for member in group.members]
    return Listing(t("Members"), (t("Group"), t("Name")), rows)


def scores(plan: CommonPlan[Any], names: Mapping[str, str], words: Wording) -> Listing:
    """The whole plan, then each group, in the points that each of the named parts gives."""
    t = words.t
    whole = f"{t('The whole plan')} ({t('optimal')})" if plan.optimal else t("The whole plan")
    rows: list[Sequence[Cell]] = [(whole, plan.score, *map(plan.score_parts.get, names))]
    rows += [
        (name, own["score"], *map(own["parts"].get, names))
        for name, own in plan.group_scores.items()
    ]
    return Listing(t("Score"), (t("Group"), t("Score"), *names.values()), rows)


def change_name(move: CommonMove[Any], words: Wording) -> str:
    t = words.t
    return t("dropped") if not move.after else t("moved") if move.before else t("new")
