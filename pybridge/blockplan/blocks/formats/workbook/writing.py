"""Spreads an instance's data over the sheets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from blockplan.blocks.formats.workbook import layout
from blockplan.formats.records import Field
from blockplan.formats.workbook.layout import Layout
from blockplan.formats.workbook.writer import Row, Writer

_HINTS = (
    "Replace the rows with your own, save, and run: blockplan solve FILE.xlsx --out site",
    "Only Periods, Groups and Practicals are needed, and in them only the columns with a dark "
    "header and each practical's length. An empty cell means the default.",
    "Write dates as 2027-01-04 or 4.1.2027, and ranges as 2027-01-04 to 2027-01-08. "
    "Put a semicolon between the items of a list. [] is the empty list.",
    "You may reorder columns, and add title rows and sheets of your own. "
    "Select a cell to see what its column means.",
)


def write(data: dict[str, Any]) -> bytes:
    rows = _spread(data)
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": data.get("title", "")[:255]})
        writer = Writer(book)
        writer.guide(_HINTS, layout.SHEETS, layout.SETTINGS)
        writer.settings(layout.SETTINGS, _settings(data))
        for table in layout.SHEETS[1:]:
            own = rows[table.title]
            writer.table(_with_all_ranks(own) if table is layout.CHOICES else table, own)
    return content.getvalue()


def _settings(data: dict[str, Any]) -> Iterator[tuple[Field, Any]]:
    for home, fields in layout.SETTING_HOMES.items():
        values = data.get(home, {}) if home else data
        yield from ((field, values.get(field.key)) for field in fields)


def _with_all_ranks(choices: list[Row]) -> Layout:
    """The sheet Choices, with a column for each rank beyond the third."""
    columns = list(layout.CHOICES.columns)
    ranks = max((len(row["choices"]) for row in choices), default=0)
    columns[4:4] = map(layout.choice_column, range(4, ranks + 1))
    return replace(layout.CHOICES, columns=columns)


def _spread(data: dict[str, Any]) -> dict[str, list[Row]]:
    """The rows of each sheet, by its title."""
    rows: dict[str, list[Row]] = defaultdict(list)
    for key, table in layout.CALENDAR_TABLES.items():
        rows[table.title] = _records(data["calendar"].get(key, []), "from")
    for key, table in layout.TABLES.items():
        rows[table.title] = _records(data.get(key, []))

    def add_changes(owner: Row, **names: str) -> None:
        rows[layout.CHANGES.title] += [names | change for change in owner.get("changes", [])]

    for practical in _records(data["practicals"]):
        add_changes(practical, practical=practical["name"])
        for ward in _records(practical.get("sites", [])):
            names = {"practical": practical["name"], "site": ward["name"]}
            rows[layout.WARDS.title].append(names | ward)
            add_changes(ward, **names)
    for noun, table_key in ("resource", "resources"), ("site", "sites"):
        for owner in _records(data.get(table_key, [])):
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


def _records(items: int | list[Any], short: str = "name") -> list[Row]:
    names = map(str, range(1, items + 1)) if isinstance(items, int) else items
    return [item if isinstance(item, dict) else {short: item} for item in names]
