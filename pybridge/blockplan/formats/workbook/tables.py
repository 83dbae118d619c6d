"""From sheets to rows of named cells, past title rows, blank rows and columns in any order."""

from __future__ import annotations

from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

from blockplan.formats.document import Document, Places
from blockplan.formats.kinds import FAILED, ListOf
from blockplan.formats.records import Field
from blockplan.formats.scalars import closest, fold, is_total, shown
from blockplan.formats.workbook.cells import Sheet, Unreadable
from blockplan.formats.workbook.layout import GUIDES, BookLayout, Layout

Row = dict[str, Any]
_ROWS_ABOVE_HEADER = 30


class Tables:
    """The rows of each known sheet. `places` gets the cell of each value."""

    def __init__(
        self, sheets: list[Sheet], book: BookLayout, document: Document, places: Places
    ) -> None:
        self._layouts, self._needed = book.sheets, [key.capitalize() for key in book.needed]
        self._document, self._places = document, places
        self.sheets: dict[str, Sheet] = {}
        self.unreadable: set[str] = set()
        guides = [sheet for sheet in sheets if fold(sheet.title) in map(fold, GUIDES.values())]
        self._described = {fold(str(cells[0])) for guide in guides for _, cells in guide.rows}
        by_title = {word: layout for layout in self._layouts for word in layout.spellings}
        stand_ins = {fold(title) for layout in self._layouts for title in layout.stand_ins}
        others = []
        for sheet in sorted(sheets, key=lambda sheet: fold(sheet.title) in stand_ins):
            if (layout := by_title.get(fold(sheet.title))) is None:
                others.append(sheet)
            elif layout.recent and (doubt := self._doubt_about_recent(sheet, layout)):
                self._pass_over(sheet, *doubt)
            elif (first := self.sheets.setdefault(layout.title, sheet)) is sheet:
                continue
            elif fold(sheet.title) in stand_ins:
                cure = (
                    "To list members, give it the columns “name” and “group”. "
                    "If it is your own, give it another name."
                )
                self._pass_over(sheet, f"{first.place()} has that table", cure)
            else:
                message = f"This is the same table as {first.place()}."
                document.add(sheet.place(), message, "Move its rows there, or rename it.")
        for sheet in others:
            if sheet.rows and sheet not in guides:
                self._check_other(sheet)

    def _pass_over(self, sheet: Sheet, why: str, cure: str) -> None:
        if sheet.rows:
            message = f"This sheet is not read, as {why}."
            self._document.warn("unread sheet", sheet.place(), message, cure)

    def _doubt_about_recent(self, sheet: Sheet, layout: Layout) -> tuple[str, str] | None:
        """Why a sheet with the title of a recent table may be the planner's own, and the cure.

        The guide of a workbook that blockplan wrote lists the tables that it had at the time.
        """
        is_described = bool(self._described.intersection(layout.spellings))
        if not is_described and {"periods", "groups", "settings"} <= self._described:
            cure = (
                f"If it holds {layout.title.lower()} for blockplan, delete the outdated sheet "
                f"“{GUIDES['en']}”. If it is your own, rename it."
            )
            return f"the workbook was made before there was a table {layout.title}", cure
        keys = keys_in_header(sheet, layout)
        is_table = _has_required(keys, layout) and keys.intersection(layout.recent)
        if not is_table or (None in keys and not is_described):
            names = ", ".join(column.key for column in layout.record.fields)
            cure = f"Name all its columns from {names}; or rename the sheet if it is your own."
            return f"it lacks the headers of {layout.title}", cure
        return None

    def _check_other(self, sheet: Sheet) -> None:
        """A planner's own sheet is passed over, but not in silence if it seems meant for us."""
        tables = [t for t in self._layouts if t.title not in self.sheets and not t.recent]
        absent = {word: table for table in tables for word in table.spellings}
        meant = absent.get(closest(fold(sheet.title), absent, cutoff=0.8) or "")
        alike = max(self._layouts, key=lambda table: _likeness(sheet, table))
        is_alike = _likeness(sheet, alike)[0] >= 2
        if not meant and is_alike and alike in tables and alike.title in self._needed:
            meant = alike
        if meant:
            self.sheets[meant.title] = sheet
            cure = f"Did you mean “{meant.title}”? Rename it, or remove it."
            self._document.add(sheet.place(), "No table has this name.", cure)
        elif is_alike:
            message = f"This sheet is not read, though it has the headers of {alike.title}."
            cure = (
                f"If its rows count, put them on the sheet {alike.title}. "
                "If not, remove it, or begin its name with “Notes”."
            )
            if not fold(sheet.title).startswith(("notes", "notiz")):
                self._document.warn("unread sheet", sheet.place(), message, cure)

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
            cure = "Add it to this row of headers, or give this name to the column that holds it."
            self._document.add(sheet.place(number), message, cure)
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
            if column is None and n in first_use and layout.is_export:
                self._check_exported_column(sheet.place(number, n), title)
            elif column is None and n in first_use:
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
                column = self._unknown_column(sheet.place(number, n), str(title), layout, header)
            if column and column is not layout.notes:
                yield n, column

    def _check_exported_column(self, place: str, title: object) -> None:
        """An export has many columns that are not for us. One that states a rule is not of them."""
        groups = next(table for table in self._layouts if table.title == "Groups")
        if (column := groups.column(title)) and column is not groups.notes:
            message = f"The column {shown(title)} is not read, as rules hold for whole groups."
            self._document.warn("unread column", place, message, "State it on the sheet Groups.")

    def _unknown_column(
        self, place: str, title: str, layout: Layout, header: list[Any]
    ) -> Field | None:
        """A misspelt column is a fault, but is read as it was meant, to spare further faults."""
        meant = layout.record.meant(title)
        # "students" beside "name" is not a slip for its other spelling "student".
        is_taken = meant and meant.required and meant in map(layout.column, header)
        if meant and not is_taken and any(_is_slip(title, word) for word in meant.spellings):
            message = f"{shown(title)} is not a column of this sheet."
            self._document.add(place, message, f"Did you mean “{meant.key}”?")
            return meant
        keys = ", ".join(known.key for known in layout.columns)
        cure = (
            f"If it is your own, head it {shown(f'notes ({title})')}. If not, choose from {keys}."
        )
        self._document.warn("unread column", place, f"The column {shown(title)} is not read.", cure)
        return None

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
            if key == "name" and (number, n) in sheet.totals and not is_total(str(cell)):
                message = f"{shown(cell)} is a total of its column, but is read as an entry."
                self._document.warn("total", sheet.place(number, n), message, "Remove it.")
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


def _is_slip(typed: str, word: str) -> bool:
    """Whether it is the word cut short, or with a letter or two wrong."""
    typed, word = fold(typed.partition("(")[0]), fold(word)
    steps = SequenceMatcher(None, typed, word).get_opcodes()
    wrong = sum(max(b - a, d - c) for step, a, b, c, d in steps if step != "equal")
    is_short = len(typed) > 2 and word.startswith(typed)
    return is_short or sorted(typed) == sorted(word) or wrong <= (1 if len(word) < 8 else 2)


def header_of(sheet: Sheet, layout: Layout) -> tuple[int, list[Any]]:
    """The number and the cells of the row that names the table's columns."""
    return sheet.rows[_header(sheet, layout)[1]]


def keys_in_header(sheet: Sheet, layout: Layout) -> set[str | None]:
    """None stands for any header that is not the table's."""
    header = header_of(sheet, layout)[1] if sheet.rows else []
    return {column.key if (column := layout.column(cell)) else None for cell in header if cell}


def _has_required(keys: set[str | None], layout: Layout) -> bool:
    return all(column.key in keys for column in layout.columns if column.required)


def _likeness(sheet: Sheet, layout: Layout) -> tuple[int, bool, int]:
    """How many of the table's headers stand above some row. A title like the table's adds one."""
    (known, by_key), position = _header(sheet, layout, layout.notes)
    if position == len(sheet.rows) - 1 or not known:
        return 0, False, 0
    is_named = any(word in fold(sheet.title) for word in layout.spellings if word)
    if known < 3 and not (is_named or _has_required(keys_in_header(sheet, layout), layout)):
        return 0, False, 0
    return known + is_named, is_named, by_key


def _header(
    sheet: Sheet, layout: Layout, without: Field | None = None
) -> tuple[tuple[int, int], int]:
    """The position of the row that names the most columns, with how many: in all, and by key."""

    def likeness(cells: list[Any]) -> tuple[int, int]:
        columns = ((layout.column(cell), cell) for cell in cells[:200])
        named = {c.key: cell for c, cell in columns if c and c is not without}
        return len(named), sum(fold(key) == fold(cell) for key, cell in named.items())

    scores = [likeness(cells) for _, cells in sheet.rows[:_ROWS_ABOVE_HEADER]]
    return max(scores), scores.index(max(scores))
