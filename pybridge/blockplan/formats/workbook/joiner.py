"""Joins a workbook's tables into the same data that a YAML file holds."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from contextlib import suppress
from typing import Any

from blockplan.formats.document import Document, Path, Places
from blockplan.formats.kinds import FAILED
from blockplan.formats.records import Record
from blockplan.formats.scalars import BadValue, parse_name, shown, suggestion
from blockplan.formats.text import plan_for_instance, refusal
from blockplan.formats.workbook import students
from blockplan.formats.workbook.cells import Book, Sheet
from blockplan.formats.workbook.headers import with_headers
from blockplan.formats.workbook.layout import CALENDAR_TABLES, SETTINGS, BookLayout, Layout
from blockplan.formats.workbook.tables import Row, Tables

_FIRST_SHEETS_OF_A_PLAN = (["Grid", "List"], ["Raster", "Liste"])


class Joiner(ABC):
    def __init__(self, book: Book, file: str, layout: BookLayout) -> None:
        titles = [sheet.title for sheet in book.sheets]
        needed = [key.capitalize() for key in layout.needed]
        if titles[:2] in _FIRST_SHEETS_OF_A_PLAN and not {needed[0], needed[-1]} & set(titles):
            raise plan_for_instance(file)
        self._layout = layout
        self._data: dict[str, Any] = {"calendar": {}}
        self._places = Places()
        self._document = Document(self._data, file, self._locate, book.epoch, in_cells=True)
        self._document.sheets = [sheet.place() for sheet in book.sheets]
        members = students.list_of_members(book.sheets)
        sheets = [sheet for sheet in book.sheets if sheet is not members]
        self._tables = Tables(sheets, layout, self._document, self._places)
        if members:
            self._tables.sheets[students.STUDENTS.title] = members
        if not self._tables.sheets:
            names = f"{', '.join(needed[:-1])} and {needed[-1]}"
            cure = "`blockplan example FILE.xlsx` writes one to fill in."
            raise refusal(file, f"This workbook has none of the sheets {names}.", cure)

    def joined(self) -> Document:
        data = self._data
        self._settings()
        for home, tables in (data["calendar"], CALENDAR_TABLES), (data, self._layout.tables):
            for key, table in tables.items():
                self._table(home, key, table)
        self._places.of(data)["calendar"] = self._places.of(data["calendar"])["periods"]
        holidays = data["calendar"]["holidays"]
        for n, holiday in enumerate(holidays):
            if list(holiday) == ["from"]:  # one day, or a whole range in one cell
                holidays[n] = holiday["from"]
                self._places.of(holidays)[n] = self._places.of(holiday)["from"]
        self._join_own_sheets()
        return self._document

    @abstractmethod
    def _join_own_sheets(self) -> None:
        """Add the rows of the sheets that are no list of the instance to their entries."""

    def _locate(self, path: Path) -> str:
        place = self._places.find(self._data, path)
        return Sheet.place(*place) if place else ""

    def _fault(self, row: Row, key: str | None, message: str, cure: str) -> None:
        places = self._places.of(row)
        self._document.add(Sheet.place(*places.get(key, places[None])), message, cure)

    def _table(self, home: dict[str, Any], key: str, table: Layout) -> None:
        home[key] = self._groups(table) if key == "groups" else self._tables.rows(table)
        sheet = self._tables.sheets.get(table.title)
        self._places.of(home)[key] = sheet and (sheet,)
        if key in self._layout.needed and not home[key]:
            home[key] = FAILED
            if table.title not in self._tables.unreadable:
                columns = ", ".join(column.key for column in table.columns[:2])
                cure = f"Give it a row of headers ({columns}, …) and a row for each entry."
                message = f"The sheet {table.title} is {'empty' if sheet else 'missing'}."
                self._document.add(sheet.place() if sheet else "", message, cure)

    def _groups(self, table: Layout) -> list[Row]:
        """With their members. If no sheet lists the groups, they are those that students name."""
        if sheet := self._tables.sheets.get(table.title):
            layout = students.for_single_students(table, sheet)
            groups = self._tables.rows(layout)
            for group in groups if layout is not table else ():
                member = self._member(group)
                group["name"] = member["name"]
                group.setdefault("members", [member])
        else:
            groups = []
        rows = self._tables.rows(students.STUDENTS)
        if not groups:
            for name, row in by_name(rows, "group").items():
                groups.append({"name": name})
                self._places.of(groups[-1])[None] = self._places.of(row)["group"]
            groups.sort(key=lambda group: re.sub(r"\d+", lambda n: n[0].zfill(9), group["name"]))
        named = by_name(groups)
        for row in rows:
            self._enrol(row, named)
        return groups

    def _enrol(self, row: Row, groups: dict[str, Row]) -> None:
        if "group" not in row:
            place = Sheet.place(*self._places.of(row)["group"])
            message, cure = "This student is in no group.", "Fill it in, or remove the row."
            self._document.warn("no group", place, message, cure)
        elif (group := self._owner(row, "group", groups)) is None:
            return
        elif isinstance(members := group.setdefault("members", []), list):
            members.append(self._member(row))
            self._places.of(group)["members"] = self._places.of(row)[None]
        elif members is not FAILED:
            message = "The sheet Students lists the members of this group."
            self._fault(group, "members", message, "Leave this cell empty.")
            group["members"] = FAILED

    def _member(self, row: Row) -> Row:
        """Takes the person's cells out of the row."""
        name = students.whole_name(row)
        member = {key: row.pop(key) for key in students.PERSON_KEYS if key in row}
        member = {key: member[key] for key in ("id", "email") if key in member} | {"name": name}
        self._places.of(member).update(self._places.of(row))
        return member

    def _settings(self) -> None:
        settings = {setting.field.key: setting for setting in self._layout.settings}
        known = Record("", dict, [with_headers(one.field) for one in self._layout.settings])
        for row in self._tables.rows(SETTINGS):
            if "value" not in row:
                continue
            name = row.get("setting", "")
            if (field := known.field(name)) is None:
                cure = suggestion(str(name), settings)
                self._fault(row, "setting", f"There is no setting {shown(name)}.", cure)
                continue
            setting, place = settings[field.key], self._places.of(row)["value"]
            home = self._data.setdefault(setting.home, {}) if setting.home else self._data
            if (key := setting.key or field.key) in home:
                self._fault(row, "setting", f"{shown(name)} is set twice.", "Remove one row.")
            home[key], self._places.of(home)[key] = row["value"], place
            self._places.of(self._data).setdefault(setting.home or key, place)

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


def by_name(rows: list[Row], key: str = "name") -> dict[str, Row]:
    named = {}
    for row in () if rows is FAILED else rows:
        with suppress(BadValue):
            named[parse_name(row.get(key))] = row
    return named
