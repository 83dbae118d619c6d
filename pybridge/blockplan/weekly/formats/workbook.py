"""A weekly instance as a workbook: which sheet holds what, and the classes on a sheet apart."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from blockplan.formats.document import Document
from blockplan.formats.kinds import FAILED
from blockplan.formats.records import Field, Record
from blockplan.formats.workbook.cells import Book
from blockplan.formats.workbook.joiner import Joiner, by_name
from blockplan.formats.workbook.layout import (
    BookLayout,
    Layout,
    Setting,
    SheetRows,
    common_settings,
    groups_layout,
    table_layout,
)
from blockplan.weekly.formats.fields import AIMS, CALENDAR, CLASS, HOURS, INSTANCE, LUNCH
from blockplan.weekly.formats.kinds import COURSE

_HINTS = (
    "Only Periods, Groups and Courses are needed, in them only the columns with a dark header, "
    "and in Settings the hours.",
    "Write times as 08:15, windows as mon-wed 08:00-13:00 or fri from 13:00, and weeks as odd, "
    "as 1-7, or as a choice such as odd or even.",
)


def _settings_of(home: str, record: Record) -> Iterator[Setting]:
    """Named as in `lunch_from`, since the hours and lunch have keys in common."""
    for field in record.fields:
        words = [f"{a} {b}" for a in INSTANCE[home].spellings for b in field.spellings]
        alone = field.spellings if field.key == "step" else []
        named = replace(field, key=f"{home}_{field.key}", aliases="|".join([*words, *alone]))
        yield Setting(named, home, field.key)


_TABLES = {
    "groups": groups_layout(INSTANCE),
    **{key: table_layout(INSTANCE[key]) for key in ("courses", "teachers", "rooms", "sites")},
    "travel": table_layout(INSTANCE["travel"]),
    "fixed": table_layout(INSTANCE["fixed"], ["pins"]),
    "wishes": table_layout(INSTANCE["wishes"]),
}
_CLASSES = Layout(
    "Classes",
    "klassen",
    "For a course whose groups meet neither together nor each alone: its classes, in order.",
    [Field("course", COURSE, "Whose class it is.", "kurs|veranstaltung", True), *CLASS.fields],
)
_SHEETS = list(_TABLES.values())
_BOOK = BookLayout(
    [
        *common_settings(CALENDAR),
        *_settings_of("hours", HOURS),
        *_settings_of("lunch", LUNCH),
        *(Setting(aim, "aims") for aim in AIMS.fields),
    ],
    _TABLES,
    [*_SHEETS[:2], _CLASSES, *_SHEETS[2:]],
    needed=("periods", "courses"),
)


def read(book: Book, file: str) -> Document:
    return _WeeklyJoiner(book, file, _BOOK).joined()


class _WeeklyJoiner(Joiner):
    def _join_own_sheets(self) -> None:
        self._require_settings("hours", HOURS)
        if "lunch" in self._data:
            self._require_settings("lunch", LUNCH)
        if not {"Groups", "Students"} & self._tables.sheets.keys():
            cure = "Give it a row of headers (name, size, …) and a row for each group."
            self._document.add("", "The sheet Groups is missing.", cure)
            self._data["groups"] = FAILED
        if self._data["courses"] is FAILED:
            return
        courses = by_name(self._data["courses"])
        for row in self._tables.rows(_CLASSES):
            if (course := self._owner(row, "course", courses)) is None:
                continue
            if isinstance(classes := course.setdefault("classes", []), list):
                classes.append(row)
            else:
                message = "The sheet Classes lists the classes of this course."
                self._fault(course, "classes", message, "Leave this cell empty.")

    def _require_settings(self, home: str, record: Record) -> None:
        values, sheet = self._data.setdefault(home, {}), self._tables.sheets.get("Settings")
        for field in record.fields:
            if field.required and field.key not in values:
                values[field.key] = FAILED
                message = f"The setting “{home}_{field.key}” is missing."
                cure = f"Give it a row of the sheet Settings. {field.help}"
                self._document.add(sheet.place() if sheet else "", message, cure)


def sheet_rows(data: dict[str, Any]) -> SheetRows:
    from blockplan.formats.workbook.writer import records, table_rows

    rows = table_rows(_BOOK, data)
    for course in rows["Courses"]:
        if isinstance(course.get("classes"), list) and course["classes"]:
            classes = records(course.pop("classes"), "groups")
            rows[_CLASSES.title] += [{"course": course["name"], **one} for one in classes]
    for wish in rows["Wishes"]:
        wish.setdefault("weight", 1)  # or one that names nothing would be an empty row
    return SheetRows(_BOOK, rows)


def write(data: dict[str, Any], language: str) -> bytes:
    from blockplan.formats.workbook.writer import write_book

    return write_book(_BOOK, data, sheet_rows(data).rows, language, *_HINTS)
