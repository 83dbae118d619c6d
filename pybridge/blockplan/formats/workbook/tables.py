"""From sheets to rows of named cells, past title rows, blank rows and columns in any order."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from typing import Any

from blockplan.formats.document import Document, Places
from blockplan.formats.kinds import FAILED, ListOf
from blockplan.formats.records import Field
from blockplan.formats.scalars import closest, fold, shown
from blockplan.formats.workbook.cells import Sheet, Unreadable
from blockplan.formats.workbook.layout import GUIDE, Layout

Row = dict[str, Any]
_ROWS_ABOVE_HEADER = 30


class Tables:
    """The rows of each known sheet. `places` gets the cell of each value."""

    def __init__(
        self, sheets: list[Sheet], layouts: Sequence[Layout], document: Document, places: Places
    ) -> None:
        self._layouts = layouts
        self._document, self._places = document, places
        self.sheets: dict[str, Sheet] = {}
        self.unreadable: set[str] = set()
        by_title = {spelling: layout for layout in layouts for spelling in layout.spellings}
        others = []
        for sheet in sheets:
            if (layout := by_title.get(fold(sheet.title))) is None:
                others.append(sheet)
            elif layout.recent and not _has_headers_of(sheet, layout):
                self._pass_over(sheet, layout)
            elif (first := self.sheets.setdefault(layout.title, sheet)) is not sheet:
                message = f"This is the same table as {first.place()}."
                document.add(sheet.place(), message, "Move its rows there, or rename it.")
        for sheet in others:
            if sheet.rows and fold(sheet.title) != fold(GUIDE):
                self._check_other(sheet)

    def _pass_over(self, sheet: Sheet, layout: Layout) -> None:
        if sheet.rows:
            keys = ", ".join(column.key for column in layout.columns)
            message = f"This sheet is not read, as it lacks the headers of {layout.title}."
            cure = f"Name its columns from {keys}; or rename the sheet if it is your own."
            self._document.warn("unread sheet", sheet.place(), message, cure)

    def _check_other(self, sheet: Sheet) -> None:
        """A planner's own sheet is passed over, but not one that seems meant for us."""
        tables = [t for t in self._layouts if t.title not in self.sheets and not t.recent]
        absent = {word: table for table in tables for word in table.spellings}
        meant = absent.get(closest(fold(sheet.title), absent, cutoff=0.8) or "")
        if not meant and absent:
            likeness = [_header(sheet, table, table.recent_columns)[0] for table in tables]
            meant = tables[likeness.index(max(likeness))] if max(likeness) >= (2, 0) else None
        if meant:
            self.sheets[meant.title] = sheet
            cure = f"Did you mean “{meant.title}”? Rename it, or remove it."
            self._document.add(sheet.place(), "No table has this name.", cure)

    def rows(self, layout: Layout) -> list[Row]:
        sheet = self.sheets.get(layout.title)
        if sheet is None or not sheet.rows:
            return []
        (known, _), position = _header(sheet, layout)
        number, header = sheet.rows[position]
        if not known:
            keys = ", ".join(column.key for column in layout.columns)
            cure = f"Add a row above the table that names its columns: {keys}."
            self._document.add(sheet.place(number), "The sheet has no header.", cure)
            self.unreadable.add(layout.title)
            return []
        body = [row for row in sheet.rows[position + 1 :] if known < 2 or row[1] != header]
        columns = dict(self._columns(sheet, layout, (number, header), body))
        lacking = {c.key for c in layout.columns if c.required} - {c.key for c in columns.values()}
        if lacking and body:
            message = f"The column “{min(lacking)}” is missing."
            self._document.add(sheet.place(number), message, "Add it to this row of headers.")
            self.unreadable.add(layout.title)
            return []
        rows = (self._row(sheet, columns, *row) for row in body)
        return [row for row in rows if row]

    def _columns(
        self, sheet: Sheet, layout: Layout, head: tuple[int, list[Any]], body: list[Any]
    ) -> Iterator[tuple[int, Field]]:
        number, header = head
        first_use: dict[int, int] = {}
        for row, cells in reversed(body):
            first_use |= {n: row for n, cell in enumerate(cells) if cell is not None}
        for n in sorted(first_use.keys() | range(len(header))):
            title = header[n] if n < len(header) else None
            column = layout.column(title)
            if column is None and n in first_use:
                if title is None:
                    cure = "Name the column in the row of headers: “notes” if it is your own."
                    self._document.add(sheet.place(first_use[n], n), "This has no header.", cure)
                    continue
                if own_sheet := layout.elsewhere.get(fold(str(title))):
                    message, cure = (
                        f"{shown(title)} can't stand here.",
                        f"Use the sheet {own_sheet}.",
                    )
                    self._document.add(sheet.place(number, n), message, cure)
                    continue
                # Reading it as what was meant spares the faults that would follow.
                column = layout.record.meant(str(title))
                keys = ", ".join(known.key for known in layout.record.fields)
                cure = f"Did you mean “{column.key}”?" if column else f"Choose from {keys}."
                message = f"{shown(title)} is not a column of this sheet."
                self._document.add(sheet.place(number, n), message, cure)
            if column and column is not layout.notes:
                yield n, column

    def _row(self, sheet: Sheet, columns: dict[int, Field], number: int, cells: list[Any]) -> Row:
        row: Row = {}
        places = self._places.of(row)
        places[None] = sheet, number, min(columns, default=None)
        for n, column in columns.items():
            cell, key = cells[n] if n < len(cells) else None, column.key
            if key not in row:
                places[key] = sheet, number, n
            if cell is None:
                continue
            if isinstance(cell, Unreadable):
                cure = "Type the value, or mend the formula and save the file in a spreadsheet."
                self._document.add(sheet.place(number, n), f"The cell holds {cell}.", cure)
                row[key] = FAILED
            elif key not in row:
                row[key] = cell
            elif isinstance(column.kind, ListOf) and row[key] is not FAILED:
                row[key] = f"{row[key]}; {cell}"  # a list may go on in a further column
            else:
                message = f"Two columns give “{key}”."
                self._document.add(sheet.place(number, n), message, "Remove one.")
        return row


def _has_headers_of(sheet: Sheet, layout: Layout) -> bool:
    """Whether a row names three of the columns, or two and nothing else."""
    if not sheet.rows:
        return False
    (known, _), position = _header(sheet, layout)
    filled = sum(cell is not None for cell in sheet.rows[position][1])
    return known >= 3 or known == filled == 2


def _header(
    sheet: Sheet, layout: Layout, without: Container[str] = ()
) -> tuple[tuple[int, int], int]:
    """The position of the row that names the most columns, with how many: in all, and by key."""

    def likeness(cells: list[Any]) -> tuple[int, int]:
        columns = ((layout.column(cell), cell) for cell in cells[:200])
        named = {c.key: cell for c, cell in columns if c and c.key not in without}
        return len(named), sum(fold(key) == fold(cell) for key, cell in named.items())

    scores = [likeness(cells) for _, cells in sheet.rows[:_ROWS_ABOVE_HEADER]]
    return max(scores), scores.index(max(scores))
