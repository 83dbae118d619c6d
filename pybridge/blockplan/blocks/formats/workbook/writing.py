"""Spreads an instance's data over the sheets."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from blockplan.blocks.formats.workbook import layout
from blockplan.formats.workbook.layout import Layout
from blockplan.formats.workbook.writer import Row, records, table_rows, write_book

_NEEDED = (
    "Only Periods, Groups and Practicals are needed, and in them only the columns with a dark "
    "header and each practical's length."
)


def write(data: dict[str, Any], language: str) -> bytes:
    rows = spread(data)
    choices = _with_all_ranks(rows[layout.CHOICES.title])
    sheets = [choices if sheet is layout.CHOICES else sheet for sheet in layout.BOOK.own_sheets]
    return write_book(replace(layout.BOOK, own_sheets=sheets), data, rows, language, _NEEDED)


def _with_all_ranks(choices: list[Row]) -> Layout:
    """The sheet Choices, with a column for each rank beyond the third."""
    columns = list(layout.CHOICES.columns)
    ranks = max((len(row["choices"]) for row in choices), default=0)
    columns[4:4] = map(layout.choice_column, range(4, ranks + 1))
    return replace(layout.CHOICES, columns=columns)


def spread(data: dict[str, Any]) -> dict[str, list[Row]]:
    """The rows of each sheet, by its title."""
    rows = table_rows(layout.BOOK, data)

    def add_changes(owner: Row, **names: str) -> None:
        rows[layout.CHANGES.title] += [names | change for change in owner.get("changes", [])]

    for practical in records(data["practicals"]):
        add_changes(practical, practical=practical["name"])
        for ward in records(practical.get("sites", [])):
            names = {"practical": practical["name"], "site": ward["name"]}
            rows[layout.WARDS.title].append(names | ward)
            add_changes(ward, **names)
    for noun, table_key in ("resource", "resources"), ("site", "sites"):
        for owner in records(data.get(table_key, [])):
            add_changes(owner, **{noun: owner["name"]})
    # Choices are read before Wishes, so only those that come first can go there and keep the order.
    wishes = rows[layout.TABLES["wishes"].title]
    count = next((n for n, wish in enumerate(wishes) if not _is_ranking(wish)), len(wishes))
    for wish in wishes[:count]:
        ranked = {layout.choice_column(n).key: c for n, c in enumerate(wish["choices"], 1)}
        rows[layout.CHOICES.title].append(wish | ranked)
    del wishes[:count]
    return rows


def _is_ranking(wish: Row) -> bool:
    return "group" in wish and "choices" in wish
