"""Joins the sheets that only block practicals have to their entries."""

from __future__ import annotations

from dataclasses import replace

from blockplan.blocks.formats.workbook import layout
from blockplan.formats import lists
from blockplan.formats.document import Document
from blockplan.formats.kinds import FAILED
from blockplan.formats.scalars import fold, parse_name, shown
from blockplan.formats.sources import COURSES
from blockplan.formats.workbook.cells import Book
from blockplan.formats.workbook.joiner import Joiner, by_name
from blockplan.formats.workbook.tables import Row

_WEEKLY_SHEETS = {fold(title) for title in f"courses|{COURSES}|rooms|räume".split("|")}


def read(book: Book, file: str) -> Document:
    weekly = [sheet for sheet in book.sheets if fold(sheet.title) in _WEEKLY_SHEETS]
    own = [sheet for sheet in book.sheets if sheet not in weekly]
    document = _BlockJoiner(replace(book, sheets=own), file, layout.BOOK).joined()
    for sheet in weekly:
        message = "This sheet is not read, as the workbook is for block practicals."
        cure = "Give a weekly timetable a workbook of its own, or rename the sheet if it is yours."
        document.warn("unread sheet", sheet.place(), message, cure)
    return document


class _BlockJoiner(Joiner):
    def _join_own_sheets(self) -> None:
        data = self._data
        practicals, resources = by_name(data["practicals"]), by_name(data["resources"])
        if data["practicals"] is not FAILED:
            self._wards(practicals)
            self._changes(practicals, resources)
        data["wishes"][:0] = filter(None, map(self._choices, self._tables.rows(layout.CHOICES)))

    def _wards(self, practicals: dict[str, Row]) -> None:
        for row in self._tables.rows(layout.WARDS):
            if (practical := self._owner(row, "practical", practicals)) is not None:
                practical.setdefault("sites", []).append(row)

    def _changes(self, practicals: dict[str, Row], resources: dict[str, Row]) -> None:
        wards = {name: by_name(row.get("sites", []), "site") for name, row in practicals.items()}
        names = {"practical": practicals, "site": by_name(self._data["sites"])}
        names["resource"] = resources
        for row in self._tables.rows(layout.CHANGES):
            for key, known in names.items():
                if row.get(key) in lists.NOTHING and row[key] not in known:
                    del row[key]
            if row.keys() & names.keys() == {"site"}:
                owner = self._owner(row, "site", names["site"])
            elif "resource" not in row:
                owner = self._owner(row, "practical", practicals)
                if owner is not None and "site" in row:
                    name = parse_name(owner["name"])
                    owner = self._owner(row, "site", wards[name], f" for {shown(name)} in Wards")
            elif "practical" in row or "site" in row:
                message = "A change is for a practical or for a resource, not for both."
                self._fault(row, "resource", message, "Give each a row of its own.")
                continue
            else:
                owner = self._owner(row, "resource", resources)
            if owner is not None:
                owner.setdefault("changes", []).append(row)

    def _choices(self, row: Row) -> Row | None:
        """The row as a wish, or None for a group that chose nothing."""
        columns = {rank: key for key in row if (rank := layout.rank_of(key))}
        if not columns:
            return None
        if "group" not in row:
            self._fault(row, "group", "The group is missing.", "Fill it in, or clear the row.")
        places, choices = self._places.of(row), [None] * max(columns)
        for rank, key in columns.items():
            choices[rank - 1] = row.pop(key)
            self._places.of(choices)[rank - 1] = places[key]
        row["choices"] = choices
        return row
