"""Which sheet holds which table. The columns come from the table of fields."""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import replace

from blockplan.blocks.formats import fields
from blockplan.blocks.formats.kinds import GROUP, PRACTICAL, RESOURCE, SITE
from blockplan.formats.date_kinds import FROM, TO
from blockplan.formats.kinds import ListOf, Text
from blockplan.formats.records import Field, Record
from blockplan.formats.scalars import fold
from blockplan.formats.workbook.layout import NOTES, Layout

NESTED = {"changes": "Changes", "sites": "Wards"}
"""Lists within an entry, with the sheet that each has to itself."""

_RECENT_BOUNDS = ("seats", "min_to_run")
_ORDINALS = ("first|erst", "second|zweit", "third|dritt", "fourth|viert", "fifth|fuenft")


def choice_column(rank: int) -> Field:
    ending = (
        "th" if rank % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(rank % 10, "th")
    )
    help = "A practical, a site, or both (Surgery @ North). Add columns for further ranks."
    return Field(f"{rank}{ending} choice", fields.CHOICE, help)


def rank_of(column: str) -> int | None:
    header = fold(column)
    word = "(?:choice|wahl|wunsch|rank|rang)?"
    if found := re.fullmatch(f"{word}([1-9][0-9]{{0,3}})(?:st|nd|rd|th)?{word}", header):
        return int(found[1])
    ranks = (
        n for n, nth in enumerate(_ORDINALS, 1) if re.fullmatch(f"({nth})(er?)?{word}", header)
    )
    return next(ranks, None)


def _field(record: Record, key: str) -> Field:
    return next(field for field in record.fields if field.key == key)


def _flat(record: Record, without: Container[str] = NESTED) -> list[Field]:
    return [field for field in record.fields if field.key not in without]


def _has_own_sheet(field: Field) -> bool:
    kind = field.kind
    return field.key in NESTED and isinstance(kind, ListOf) and isinstance(kind.item, Record)


def _table(key: str, *aliases: str) -> Layout:
    field = _field(fields.INSTANCE, key)
    assert isinstance(field.kind, ListOf)
    assert isinstance(field.kind.item, Record)
    spellings = "|".join([field.aliases, *aliases])
    record = field.kind.item
    columns = [column for column in record.fields if not _has_own_sheet(column)]
    elsewhere = {other.key: NESTED[other.key] for other in record.fields if _has_own_sheet(other)}
    return Layout(key.capitalize(), spellings, field.help, columns, elsewhere=elsewhere)


def _dates(key: str, to: Field, *aliases: str) -> Layout:
    field = _field(fields.CALENDAR, key)
    first = replace(FROM, aliases=f"{FROM.aliases}|date|datum")
    notes = replace(NOTES, aliases=f"{NOTES.aliases}|name|reason|anlass|grund|bezeichnung")
    titles = "|".join([field.aliases, *aliases])
    return Layout(key.capitalize(), titles, field.help, [first, to], notes)


CALENDAR_TABLES = {
    "periods": _dates("periods", TO, "calendar", "kalender"),
    "holidays": _dates(
        "holidays", replace(TO, help="The last day. Leave it empty for one day.", required=False)
    ),
}
TABLES = {
    "groups": replace(
        _table("groups", "students", "studierende"), help="Who is planned, a row for each group."
    ),
    "practicals": _table("practicals", "fächer"),
    "resources": replace(_table("resources"), recent_columns=_RECENT_BOUNDS),
    "fixed": _table("fixed", "pins"),
    "sites": replace(_table("sites"), recent_columns=("capacity", "min_load", *_RECENT_BOUNDS)),
    "quotas": replace(_table("quotas", "quota"), recent=True),
    "electives": _table("electives", "pools"),
    "wishes": _table("wishes"),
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
SETTING_HOMES = {
    None: [f for f in _flat(fields.INSTANCE, list(TABLES)) if not isinstance(f.kind, Record)],
    "calendar": _flat(fields.CALENDAR, list(CALENDAR_TABLES)),
    "aims": _flat(fields.AIMS),
}
"""The settings, by the key of the instance under which they belong."""

_WARD_SITE = replace(_field(fields.WARD, "name"), key="site", aliases="name|standort")
WARDS = Layout(
    "Wards",
    "stationen",
    "Which practical is offered at which site, and for how many groups.",
    [
        Field("practical", PRACTICAL, "The practical that is offered.", "praktikum", True),
        _WARD_SITE,
        *_flat(fields.WARD, ("name", *NESTED)),
    ],
    recent_columns=_RECENT_BOUNDS,
)
CHANGES = Layout(
    "Changes",
    "änderungen",
    _field(fields.WARD, "changes").help,
    [
        Field("practical", PRACTICAL, "The practical whose bounds change.", "praktikum"),
        Field("site", SITE, "Its site, if they change there only; or a whole site.", "standort"),
        Field("resource", RESOURCE, "Or the resource whose bounds change.", "ressource"),
        *fields.CHANGE.fields,
    ],
    recent_columns=_RECENT_BOUNDS,
)
CHOICES = Layout(
    "Choices",
    "wahlen|rangfolge",
    "Ranked wishes, a row for each group. Ranks 1 to 5 earn 5 to 1 points, and later ones 1.",
    [
        Field("group", GROUP, "Who chooses.", "gruppe|student|name", required=True),
        *map(choice_column, (1, 2, 3)),
        Field(
            "practical", PRACTICAL, "If the choices are sites: for which practical.", "praktikum"
        ),
    ],
    numbered_column=lambda header: choice_column(rank) if (rank := rank_of(header)) else None,
)

SHEETS = (
    SETTINGS,
    *CALENDAR_TABLES.values(),
    *(TABLES[key] for key in ("groups", "practicals", "resources")),
    CHANGES,
    *(TABLES[key] for key in ("fixed", "sites")),
    WARDS,
    TABLES["electives"],
    TABLES["quotas"],
    CHOICES,
    TABLES["wishes"],
)
