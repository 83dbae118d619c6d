"""plan.csv: a row for each unit."""

from __future__ import annotations

import csv
from functools import cache
from io import StringIO

from blockplan.blocks.pages.grid import Grid
from blockplan.formats.csv_text import guard

COLUMNS = ("group", "practical", "start", "end", "site")


def to_csv(grid: Grid) -> bytes:
    """With a byte-order mark, without which Excel takes UTF-8 for its own code page."""
    text = StringIO()
    guarded = cache(guard)
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    writer.writerows(
        (guarded(u.group), guarded(u.practical), u.start, u.end, guarded(u.site or ""))
        for row in grid.rows
        for u in row.units
    )
    return text.getvalue().encode("utf-8-sig")
