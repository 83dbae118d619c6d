"""A plan as a coloured grid in a notebook. Styles are inline, as the page is not ours."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from html import escape
from itertools import cycle
from typing import NamedTuple

from blockplan.colours import palette

MOST_ROWS = 60
_BOX = "position:absolute;top:1px;bottom:1px;box-sizing:border-box;overflow:hidden;padding:0 3px;"


class Bar(NamedTuple):
    """It runs from `start` up to `stop`, in any measure. Bars of one `name` have one colour."""

    row: str
    name: str
    about: str
    start: int
    stop: int


def grid(caption: str, bars: Sequence[Bar], ticks: Mapping[int, str]) -> str:
    """`ticks` are the labels of the scale, by where they stand."""
    if not bars:
        return f"<pre>{escape(caption)}</pre>"
    first, last = min(*ticks, *(bar.start for bar in bars)), max(bar.stop for bar in bars)
    names = sorted({bar.name for bar in bars})
    fills = dict(zip(names, cycle(fill for _, fill in palette()), strict=False))

    def share(length: int) -> str:
        return f"{100 * length / max(1, last - first):.2f}%"

    rows: dict[str, list[str]] = defaultdict(list)
    for bar in bars:
        place = f"left:{share(bar.start - first)};width:{share(bar.stop - bar.start)}"
        look = f"background:{fills[bar.name]};color:#1a2230;border-right:1px solid #fff"
        name, about = escape(bar.name), escape(bar.about)
        rows[bar.row].append(
            f'<div style="{_BOX}{place};{look}" title="{name}: {about}">{name}</div>'
        )
    scale = [
        f'<div style="{_BOX}left:{share(at - first)};border-left:1px solid">{escape(label)}</div>'
        for at, label in ticks.items()
    ]
    lines = [_line(row, boxes) for row, boxes in [("", scale), *rows.items()][: MOST_ROWS + 1]]
    if len(rows) > MOST_ROWS:
        lines.append(f"<div>… and {len(rows) - MOST_ROWS:,} more rows.</div>")
    return f'<div style="font:12px/22px sans-serif"><b>{escape(caption)}</b>{"".join(lines)}</div>'


def _line(name: str, boxes: Sequence[str]) -> str:
    return (
        '<div style="display:flex;height:24px;white-space:nowrap">'
        f'<div style="width:12em;overflow:hidden;text-overflow:ellipsis">{escape(name)}</div>'
        f'<div style="position:relative;flex:1;overflow:hidden">{"".join(boxes)}</div></div>'
    )
