"""Which sheet holds which table. The columns come from the table of fields."""

from __future__ import annotations

import re
from dataclasses import replace

from blockplan.blocks.formats import fields
from blockplan.blocks.formats.kinds import PRACTICAL, RESOURCE
from blockplan.formats.common_fields import CALENDAR, GROUP, SITE
from blockplan.formats.records import Field
from blockplan.formats.scalars import fold
from blockplan.formats.sources import PRACTICALS
from blockplan.formats.workbook.layout import (
    BookLayout,
    Layout,
    Setting,
    common_settings,
    groups_layout,
    table_layout,
)

NESTED = {"changes": "Changes", "sites": "Wards"}
"""Lists within an entry, with the sheet that each has to itself."""

_ORDINALS = ("first|erst", "second|zweit", "third|dritt", "fourth|viert", "fifth|fuenft")


def choice_column(rank: int) -> Field:
    ending = (
        "th" if rank % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(rank % 10, "th")
    )
    help = "A practical, a site, or both (Surgery @ North). Add columns for further ranks."
    return Field(f"{rank}{ending} choice", fields.CHOICE, help, f"{rank}. Wahl")


def rank_of(column: str) -> int | None:
    header = fold(column)
    word = "(?:choice|wahl|wunsch|rank|rang)?"
    if found := re.fullmatch(f"{word}([1-9][0-9]{{0,3}})(?:st|nd|rd|th)?{word}", header):
        return int(found[1])
    ranks = (
        n for n, nth in enumerate(_ORDINALS, 1) if re.fullmatch(f"({nth})(er?)?{word}", header)
    )
    return next(ranks, None)


def _table(key: str, *aliases: str) -> Layout:
    return table_layout(fields.INSTANCE[key], aliases, NESTED)


TABLES = {
    "groups": groups_layout(fields.INSTANCE),
    "practicals": _table("practicals", PRACTICALS),
    "resources": _table("resources"),
    "fixed": _table("fixed", "pins"),
    "sites": _table("sites"),
    "quotas": replace(_table("quotas", "quota"), recent=("min", "max")),
    "electives": _table("electives", "pools"),
    "wishes": _table("wishes"),
}

_WARD_SITE = replace(fields.WARD["name"], key="site", aliases="name|standort")
WARDS = Layout(
    "Wards",
    "stationen",
    "Which practical is offered at which site, and for how many groups.",
    [
        Field("practical", PRACTICAL, "The practical that is offered.", "praktikum", True),
        _WARD_SITE,
        *(field for field in fields.WARD.fields if field.key not in ("name", *NESTED)),
    ],
)
CHANGES = Layout(
    "Changes",
    "änderungen",
    fields.WARD["changes"].help,
    [
        Field("practical", PRACTICAL, "The practical whose bounds change.", "praktikum"),
        Field("site", SITE, "Its site, if they change there only; or a whole site.", "standort"),
        Field("resource", RESOURCE, "Or the resource whose bounds change.", "ressource"),
        *fields.CHANGE.fields,
    ],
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

_SHEETS = (
    *(TABLES[key] for key in ("groups", "practicals", "resources")),
    CHANGES,
    *(TABLES[key] for key in ("fixed", "sites")),
    WARDS,
    TABLES["electives"],
    TABLES["quotas"],
    CHOICES,
    TABLES["wishes"],
)
BOOK = BookLayout(
    [*common_settings(CALENDAR), *(Setting(aim, "aims") for aim in fields.AIMS.fields)],
    TABLES,
    _SHEETS,
    needed=("periods", "groups", "practicals"),
)
