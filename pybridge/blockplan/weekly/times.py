"""Times of day, which are minutes after midnight, and weeks, which are numbered from 1."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

MIDNIGHT = 24 * 60


def clock(minutes: int) -> str:
    """Such as "08:15"."""
    return f"{minutes // 60:02}:{minutes % 60:02}"


def week_ranges(weeks: Iterable[int], dash: str = "-") -> str:
    """Such as "1-3, 5"."""
    pairs = enumerate(sorted(set(weeks)))
    runs = ([week for _, week in run] for _, run in groupby(pairs, lambda p: p[1] - p[0]))
    return ", ".join(f"{run[0]}{dash}{run[-1]}" if run[1:] else str(run[0]) for run in runs)
