"""The sheet Students: a list as a faculty exports it, a row for each student."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from blockplan.formats.kinds import FAILED, Text
from blockplan.formats.records import Field
from blockplan.formats.workbook.cells import Sheet
from blockplan.formats.workbook.layout import Layout
from blockplan.formats.workbook.tables import Row, keys_in_header

# fmt: off
_PERSON = (
    Field("first_name", Text(), "", "given name|forename|vorname|vornamen"),
    Field("last_name", Text(), "", "surname|family name|nachname|familienname"),
    Field("id", Text(), "",
          "student id|student number|student no|id number|matriculation number|matrikelnummer"
          "|matrikelnr|matrikel|matr nr|mat nr|mtknr"),
    Field("email", Text(), "", "mail|email address|email adresse|mailadresse"),
)
STUDENTS = Layout("Students", "studierende", "Who is in which group.", (
    Field("name", Text(), "",
          "full name|student|student name|studierende|name vorname|nachname vorname"),
    *_PERSON,
    Field("group", Text(), "",
          "group name|group number|gruppe|gruppennummer|seminargruppe|kleingruppe"
          "|praktikumsgruppe"),
), is_export=True)
# fmt: on
PERSON_KEYS = tuple(field.key for field in _PERSON)


def list_of_members(sheets: Sequence[Sheet]) -> Sheet | None:
    """The sheet Students, if it puts students into groups. Otherwise it may stand for Groups."""
    for sheet in sheets:
        if STUDENTS.is_title(sheet.title):
            keys = keys_in_header(sheet, STUDENTS)
            if "group" in keys and keys & {"name", "last_name", "id"}:
                return sheet
    return None


def for_single_students(groups: Layout, sheet: Sheet) -> Layout:
    """The layout of a sheet that stands for Groups, and may have the columns of an export."""
    if not STUDENTS.is_title(sheet.title) or not keys_in_header(sheet, STUDENTS) & {*PERSON_KEYS}:
        return groups
    name, *others = groups.columns
    aliases = f"{name.aliases}|{STUDENTS.record['name'].aliases}"
    columns = replace(name, aliases=aliases, required=False), *others, *_PERSON
    return replace(groups, columns=columns)


def whole_name(row: Row) -> Any:
    """Beside a first name, "name" is the last one. With no name, the id stands for it."""
    first, last = row.get("first_name"), row.get("last_name")
    parts = [part for part in (first, last) if part is not None]
    if "name" in row:
        parts = [row["name"]] if last is not None else [*parts, row["name"]]
    parts = parts or [row.get("id")]
    if len(parts) == 1:
        return parts[0]
    return FAILED if any(part is FAILED for part in parts) else " ".join(map(str, parts))
