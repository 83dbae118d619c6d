"""The layout of a sheet that holds one table."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from blockplan.formats.kinds import Text
from blockplan.formats.records import Field, Record
from blockplan.formats.scalars import fold

GUIDE = "Read me"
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

    Workbooks that are older than a sheet or a column may have sheets of the planner's own that
    look like it. So a `recent` sheet is known by its title and its headers together, and
    `recent_columns` are no sign that a sheet was meant to be this one.
    """

    title: str
    aliases: str
    help: str
    columns: Sequence[Field]
    notes: Field = NOTES
    numbered_column: Callable[[str], Field | None] = lambda header: None
    elsewhere: Mapping[str, str] = field(default_factory=dict)
    recent: bool = False
    recent_columns: tuple[str, ...] = ()

    @property
    def spellings(self) -> list[str]:
        return [fold(title) for title in (self.title, *self.aliases.split("|"))]

    @cached_property
    def record(self) -> Record:
        return Record(f"the sheet {self.title}", dict, [*self.columns, self.notes])

    def column(self, header: object) -> Field | None:
        """The column that a header names, whatever stands in brackets after it."""
        if not isinstance(header, str) or len(header) > 200:
            return None
        if numbered := self.numbered_column(header):
            return numbered
        return self.record.field(header) or self.record.field(header.partition("(")[0])
