"""plan.xlsx: the coloured grid, then a sheet for each list. Names are always text cells."""

from __future__ import annotations

from datetime import date
from functools import cached_property
from math import ceil
from typing import Any

from blockplan.blocks.exports.listings import listings
from blockplan.blocks.pages.grid import Grid, Row
from blockplan.blocks.plan import Plan
from blockplan.blocks.score import Score
from blockplan.publishing.spreadsheets import HEAD, PlanBook, column_width, write_text
from blockplan.wording import Wording

_BREAK, _AWAY = "#dddcd6", "#f0efea"
_BOX = {"align": "center", "valign": "vcenter", "border": 1, "border_color": "#ffffff"}
_LEAVE_MARK = "*"
_SCALE_TOP, _GRID_TOP = 2, 5
# The letters across a printed page that can still be read.
_PAPER = 260


class Workbook(PlanBook):
    def __init__(self, title: str, grid: Grid, words: Wording, published: str) -> None:
        super().__init__(title, words, published)
        self._grid = grid
        self._timeline = grid.axis.timeline
        # Months begin in mid-week, and a cell can't be shared.
        self._by_day = grid.axis.by_day or grid.axis.by_month

    def of_plan(self, plan: Plan, score: Score | None) -> bytes:
        self._draw_grid()
        return self.finished(listings(self._grid, self._words, score, plan))

    def _draw_grid(self) -> None:
        sheet = self._grid_sheet()
        sheet.set_column(0, 0, column_width(row.group for row in self._grid.rows))
        column = self._columns(sheet)
        if self._by_day:
            self._scale_of_days(sheet, column)
        else:
            self._scale_of_weeks(sheet, column)
        for number, row in enumerate(self._grid.rows, _GRID_TOP):
            sheet.set_row(number, 32 if self._grid.short_sites else 21)
            write_text(sheet, number, 0, row.group, self._format(bold=True, valign="vcenter"))
            self._bars(sheet, number, row, column)
        self._key(sheet, _GRID_TOP + len(self._grid.rows) + 1)
        sheet.freeze_panes(_GRID_TOP, 1)
        sheet.repeat_rows(_SCALE_TOP, _GRID_TOP - 1)
        sheet.repeat_columns(0)
        sheet.fit_to_pages(ceil(max(column.values(), default=1) * self._column_width / _PAPER), 0)

    def _columns(self, sheet: Any) -> dict[date, int]:
        """Makes a column for each week or day, and for each break. Gives each day's column."""
        timeline = self._timeline
        days = (range(n, n + 1) for n in range(len(timeline.days)))
        columns: dict[date, int] = {}
        column = 0
        for numbers in days if self._by_day else timeline.weeks:
            column += 1
            if numbers[0] in timeline.breaks:
                sheet.set_column(column, column, 3)
                style = self._format(bg_color=_BREAK, rotation=90, **_BOX)
                label = self._words.t("Break")
                sheet.merge_range(_SCALE_TOP, column, _GRID_TOP - 1, column, label, style)
                column += 1
            sheet.set_column(column, column, self._column_width)
            columns |= {timeline.days[n]: column for n in numbers}
        return columns

    @cached_property
    def _column_width(self) -> float:
        if self._by_day:
            return 4.5 if any(p.days == 1 for p in self._grid.instance.practicals) else 3
        return 7 if self._grid.axis.dense else 13

    def _scale_of_weeks(self, sheet: Any, column: dict[date, int]) -> None:
        t = self._words.t
        sheet.write_column(_SCALE_TOP, 0, (t("Week"), t("From"), t("To")), self._format(**HEAD))
        short_date = self._head("dd.mm." if self._words.language == "de" else "d mmm")
        for week in self._grid.axis.weeks:
            at = column[week.first]
            number = self._grid.axis.midweek(week.first).isocalendar().week
            sheet.write_number(_SCALE_TOP, at, number, self._head("0"))
            sheet.write_column(_SCALE_TOP + 1, at, (week.first, week.last), short_date)

    def _scale_of_days(self, sheet: Any, column: dict[date, int]) -> None:
        words, axis, text = self._words, self._grid.axis, self._head("@")
        labels = words.t("Month"), words.t("Week"), words.t("Day")
        sheet.write_column(_SCALE_TOP, 0, labels, self._format(**HEAD))
        for month in axis.months:
            for at in axis.between(month.first, month.last):
                name = f"{words.month(at.first)} {at.first.year}"
                _write_across(sheet, _SCALE_TOP, column[at.first], column[at.last], name, text)
        for at in axis.weeks:
            number = str(axis.midweek(at.first).isocalendar().week)
            _write_across(sheet, _SCALE_TOP + 1, column[at.first], column[at.last], number, text)
        for day, index in column.items():
            sheet.write_datetime(_SCALE_TOP + 2, index, day, self._head("d"))

    def _head(self, number_format: str) -> Any:
        return self._format(num_format=number_format, **HEAD, **_BOX)

    def _key(self, sheet: Any, top: int) -> None:
        entries = [(look.short, look.name, look.fill) for look in self._grid.looks.values()]
        entries += [(short, name, "#ffffff") for name, short in self._grid.short_sites.items()]
        if any(self._grid.leave.values()):
            note = self._words.t("With days of leave, which the sheet “Leave” lists.")
            entries.append((_LEAVE_MARK, note, "#ffffff"))
        for number, (short, name, fill) in enumerate(entries, top):
            write_text(sheet, number, 0, short, self._format(bg_color=fill, **_BOX))
            write_text(sheet, number, 1, name, self._format())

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
                width = (last - first + 1) * self._column_width
                text = look.name if len(look.name) <= width else look.short
                if any(at.first <= bar.at.last and bar.at.first <= at.last for at in row.leave):
                    text += _LEAVE_MARK
                if unit.site:
                    site = (
                        unit.site if len(unit.site) <= width else self._grid.short_sites[unit.site]
                    )
                    text = f"{text}\n{site}"
                style = self._format(bg_color=look.fill, font_size=10, text_wrap=True, **_BOX)
            else:
                text = self._words.t("Away")
                style = self._format(italic=True, bg_color=_AWAY, font_size=10, **_BOX)
            _write_across(sheet, number, first, last, text, style)


def _write_across(sheet: Any, row: int, first: int, last: int, text: str, style: Any) -> None:
    if first < last:
        sheet.merge_range(row, first, row, last, "", style)
    write_text(sheet, row, first, text, style)
