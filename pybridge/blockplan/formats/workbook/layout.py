"""Which sheet of a workbook holds which table. The columns come from the table of fields."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from blockplan.formats.common_fields import CALENDAR, TITLE
from blockplan.formats.date_kinds import FROM, TO
from blockplan.formats.kinds import ListOf, Text
from blockplan.formats.records import Field, Record
from blockplan.formats.scalars import fold
from blockplan.formats.workbook.headers import with_headers

GUIDES = {"en": "Read me", "de": "Anleitung"}
NOTES = Field(
    "notes",
    Text(),
    "For your own use: blockplan does not read this column.",
    "note|comment|comments|remark|remarks|notiz|notizen|bemerkung|bemerkungen|kommentar|anmerkung",
)


@dataclass(frozen=True)
class Layout:
    """One sheet. `aliases` are other titles for it, split by `|`.

    `numbered_column` knows the headers of which there can be any number, such as "4th choice".
    `elsewhere` has the keys that can't be columns, each with the sheet that it has to itself.

    A sheet with a title among the `stand_ins` is this table only if there is no other for it.
    Workbooks that are older than a `recent` table may have a sheet of the planner's own with its
    title; `recent` has the telling columns, of which the table needs one. `lengths` are those of
    the table's record. A sheet that `is_export` of another program may have any further columns.
    """

    title: str
    aliases: str
    help: str
    columns: Sequence[Field]
    notes: Field = NOTES
    numbered_column: Callable[[str], Field | None] = lambda header: None
    elsewhere: Mapping[str, str] = field(default_factory=dict)
    recent: Sequence[str] = ()
    stand_ins: Sequence[str] = ()
    lengths: Sequence[str] = ()
    is_export: bool = False

    @property
    def spellings(self) -> list[str]:
        return [fold(title) for title in (self.title, *self.aliases.split("|"), *self.stand_ins)]

    def is_title(self, title: str) -> bool:
        return fold(title) in self.spellings

    @cached_property
    def record(self) -> Record:
        columns = [*map(with_headers, self.columns), self.notes]
        return Record(f"the sheet {self.title}", dict, columns, lengths=self.lengths)

    def column(self, header: object) -> Field | None:
        """The column that a header names, whatever stands in brackets after it."""
        if not isinstance(header, str) or len(header) > 200:
            return None
        if numbered := self.numbered_column(header):
            return numbered
        return self.record.field(header) or self.record.field(header.partition("(")[0])


@dataclass(frozen=True)
class Setting:
    """A row of the sheet Settings, for a field of the instance or of its record `home`.

    `key` is the field's key there, if the row calls it otherwise.
    """

    field: Field
    home: str | None = None
    key: str = ""


@dataclass(frozen=True)
class BookLayout:
    """`tables` are the sheets for lists of the instance, by key; the `needed` ones can't be empty.

    `own_sheets` are these and any others, in order. Everyone needs the first two.
    """

    settings: Sequence[Setting]
    tables: Mapping[str, Layout]
    own_sheets: Sequence[Layout]
    needed: Sequence[str]

    @property
    def sheets(self) -> list[Layout]:
        periods, holidays = CALENDAR_TABLES.values()
        return [periods, *self.own_sheets[:2], SETTINGS, holidays, *self.own_sheets[2:]]


class SheetRows(NamedTuple):
    """An instance spread over a workbook: the rows of each sheet, by its title."""

    book: BookLayout
    rows: Mapping[str, list[dict[str, Any]]]


def table_layout(
    table: Field, aliases: Sequence[str] = (), nested: Mapping[str, str] | None = None
) -> Layout:
    """The sheet for a list of records. `nested` names the sheets of lists within an entry."""
    assert isinstance(table.kind, ListOf)
    assert isinstance(table.kind.item, Record)
    columns, elsewhere = [], {}
    for column in table.kind.item.fields:
        kind = column.kind
        holds_records = isinstance(kind, ListOf) and isinstance(kind.item, Record)
        if holds_records and nested and column.key in nested:
            elsewhere[column.key] = nested[column.key]
        else:
            columns.append(column)
    titles = "|".join([table.aliases, *aliases])
    title, lengths = table.key.capitalize(), table.kind.item.lengths
    return Layout(title, titles, table.help, columns, elsewhere=elsewhere, lengths=lengths)


def groups_layout(instance: Record) -> Layout:
    help, stand_ins = "Who is planned, a row for each group.", ("students", "studierende")
    return replace(table_layout(instance["groups"]), help=help, stand_ins=stand_ins)


def common_settings(calendar: Record) -> list[Setting]:
    rules = [rule for rule in calendar.fields if rule.key not in CALENDAR_TABLES]
    return [Setting(TITLE), *(Setting(rule, "calendar") for rule in rules)]


def _dates(key: str, to: Field, *aliases: str) -> Layout:
    first = replace(FROM, aliases=f"{FROM.aliases}|date|datum")
    notes = replace(NOTES, aliases=f"{NOTES.aliases}|name|reason|anlass|grund|bezeichnung")
    titles = "|".join([CALENDAR[key].aliases, *aliases])
    return Layout(key.capitalize(), titles, CALENDAR[key].help, [first, to], notes)


CALENDAR_TABLES = {
    "periods": _dates("periods", TO, "calendar", "kalender"),
    "holidays": _dates(
        "holidays", replace(TO, help="The last day. Leave it empty for one day.", required=False)
    ),
}
SETTINGS = Layout(
    "Settings",
    "einstellungen|general|allgemein",
    "The title, the calendar's rules and the aims.",
    [
        Field("setting", Text(), "The name of the setting.", "key|field|einstellung", True),
        Field("value", Text(), "Leave it empty for the default.", "wert", True),
        Field("meaning", Text(), "What the setting does.", "help|description|bedeutung"),
    ],
)
