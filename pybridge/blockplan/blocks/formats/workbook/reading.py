"""Joins a workbook's tables into the same data that a YAML file holds."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from blockplan.blocks.formats.workbook import layout
from blockplan.formats import lists
from blockplan.formats.document import Document, Path, Places
from blockplan.formats.kinds import FAILED
from blockplan.formats.records import Record
from blockplan.formats.scalars import BadValue, parse_name, shown, suggestion
from blockplan.formats.text import plan_for_instance, refusal
from blockplan.formats.workbook.cells import Book, Sheet, read_sheets
from blockplan.formats.workbook.layout import Layout
from blockplan.formats.workbook.tables import Row, Tables

_NEEDED = ("periods", "groups", "practicals")
_FIRST_SHEETS_OF_A_PLAN = (["Grid", "List"], ["Raster", "Liste"])


def read(data: bytes, file: str) -> Document:
    book = read_sheets(data, file)
    titles = [sheet.title for sheet in book.sheets]
    if titles[:2] in _FIRST_SHEETS_OF_A_PLAN and not {"Periods", "Practicals"} & set(titles):
        raise plan_for_instance(file)
    return _Joiner(book, file).joined()


class _Joiner:
    def __init__(self, book: Book, file: str) -> None:
        self._data: dict[str, Any] = {"calendar": {}, "aims": {}}
        self._places = Places()
        self._document = Document(self._data, file, self._locate, book.epoch, in_cells=True)
        self._tables = Tables(book.sheets, layout.SHEETS, self._document, self._places)

    def joined(self) -> Document:
        if not self._tables.sheets:
            message = "This workbook has none of the sheets Periods, Groups and Practicals."
            cure = "`blockplan example FILE.xlsx` writes one to fill in."
            raise refusal(self._document.file, message, cure)
        data = self._data
        self._settings()
        for home, tables in (data["calendar"], layout.CALENDAR_TABLES), (data, layout.TABLES):
            for key, table in tables.items():
                self._table(home, key, table)
        self._places.of(data)["calendar"] = self._places.of(data["calendar"])["periods"]
        for holiday in data["calendar"]["holidays"]:
            if "from" in holiday and "to" not in holiday:
                holiday["to"] = holiday["from"]
                self._places.of(holiday)["to"] = self._places.of(holiday)["from"]
        practicals, resources = _by_name(data["practicals"]), _by_name(data["resources"])
        if data["practicals"] is not FAILED:
            self._wards(practicals)
            self._changes(practicals, resources)
        data["wishes"][:0] = filter(None, map(self._choices, self._tables.rows(layout.CHOICES)))
        return self._document

    def _locate(self, path: Path) -> str:
        place = self._places.find(self._data, path)
        return Sheet.place(*place) if place else ""

    def _fault(self, row: Row, key: str | None, message: str, cure: str) -> None:
        places = self._places.of(row)
        self._document.add(Sheet.place(*places.get(key, places[None])), message, cure)

    def _table(self, home: dict[str, Any], key: str, table: Layout) -> None:
        home[key] = self._tables.rows(table)
        sheet = self._tables.sheets.get(table.title)
        self._places.of(home)[key] = sheet and (sheet,)
        if key in _NEEDED and not home[key]:
            home[key] = FAILED
            if table.title not in self._tables.unreadable:
                columns = ", ".join(column.key for column in table.columns[:2])
                cure = f"Give it a row of headers ({columns}, …) and a row for each entry."
                message = f"The sheet {table.title} is {'empty' if sheet else 'missing'}."
                self._document.add(sheet.place() if sheet else "", message, cure)

    def _settings(self) -> None:
        homes = {f.key: home for home, own in layout.SETTING_HOMES.items() for f in own}
        known = Record("", dict, [field for own in layout.SETTING_HOMES.values() for field in own])
        for row in self._tables.rows(layout.SETTINGS):
            if "value" not in row:
                continue
            name = row.get("setting", "")
            if (field := known.field(name)) is None:
                cure = suggestion(str(name), homes)
                self._fault(row, "setting", f"There is no setting {shown(name)}.", cure)
                continue
            home = self._data.get(homes[field.key] or "", self._data)
            if field.key in home:
                self._fault(row, "setting", f"{shown(name)} is set twice.", "Remove one row.")
            home[field.key] = row["value"]
            self._places.of(home)[field.key] = self._places.of(row)["value"]

    def _wards(self, practicals: dict[str, Row]) -> None:
        for row in self._tables.rows(layout.WARDS):
            if (practical := self._owner(row, "practical", practicals)) is not None:
                practical.setdefault("sites", []).append(row)

    def _changes(self, practicals: dict[str, Row], resources: dict[str, Row]) -> None:
        wards = {name: _by_name(row.get("sites", []), "site") for name, row in practicals.items()}
        names = {"practical": practicals, "site": _by_name(self._data["sites"])}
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

    def _owner(self, row: Row, key: str, owners: dict[str, Row], where: str = "") -> Row | None:
        """The row that this one belongs to, whose name is taken out of it."""
        if (cell := row.pop(key, None)) is FAILED:
            return None
        try:
            if cell is None:
                raise BadValue(f"The {key} is missing.", "Fill it in, or clear the row.")
            if (name := parse_name(cell)) not in owners:
                cure = suggestion(name, owners) if owners else "Add it first."
                raise BadValue(f"There is no {key} {shown(name)}{where}.", cure)
        except BadValue as bad:
            self._fault(row, key, bad.message, bad.cure)
            return None
        return owners[name]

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


def _by_name(rows: list[Row], key: str = "name") -> dict[str, Row]:
    named = {}
    for row in () if rows is FAILED else rows:
        with suppress(BadValue):
            named[parse_name(row.get(key))] = row
    return named
